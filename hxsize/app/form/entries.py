"""A case as the form holds it: the text of each field, by its dotted path. And the same as a file again."""

import re
import tomllib
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from datetime import date
from typing import Any

from hxsize.case.case import Case
from hxsize.case.changes import changed
from hxsize.case.loading import parse
from hxsize.case.readers import fold
from hxsize.case.schema.keys import KeySet, plain
from hxsize.case.schema.paths import flatten
from hxsize.errors import CaseError
from hxsize.report.casefile import inline, toml
from hxsize.units.messages import phrase

Entries = dict[str, str]
_OPEN_TABLES = ("uncertainty", "columns")
_WORDS = ("title", ".name")  # whose text is never a number or a list


def entries_of(tables: Mapping[str, Any]) -> Entries:
    entries = {}
    for path, value in flatten(tables):
        head, dot, rest = path.partition(".")
        path = f"columns{dot}{rest}" if fold(head) == "columns" else fold(path)
        if path in entries:
            raise CaseError(phrase("<{path}>: it is given twice. Keep one.", path=path))
        entries[path] = str(value) if isinstance(value, str | date) else inline(value)
    return entries


def _typed(path: str, text: str) -> object:
    is_text = path.endswith(_WORDS) or path.startswith("datasheet.")
    if not is_text and re.fullmatch(r"[\[{].*|true|false|-?\d+(\.\d+)?([eE][-+]?\d+)?", text, re.S):
        with suppress(CaseError):
            return parse(f"value = {text}", path)["value"]
    return text


def tables_of(entries: Mapping[str, str]) -> dict[str, Any]:
    tables: dict[str, Any] = {}
    for path, text in entries.items():
        if text := text.strip():
            *parents, name = path.split(".", 1 if path.startswith(_OPEN_TABLES) else 3)
            table = tables
            for parent in parents:
                table = table.setdefault(parent, {})
                if not isinstance(table, dict):
                    raise CaseError(
                        phrase("<{path}>: it is given whole and in parts. Clear one of them.", path=".".join(parents))
                    )
            if name in table:
                raise CaseError(phrase("<{path}>: it is given whole and in parts. Clear one of them.", path=path))
            table[name] = _typed(path, text)
    return tables


def _written(value: object) -> Any:
    """Like `plain`, but it keeps what could not be read."""
    given = value.given() if isinstance(value, KeySet) else value
    if isinstance(given, Mapping):
        return {name: _written(each) for name, each in given.items() if each is not None}
    return plain(given)


def adopted(entries: Entries, changes: Mapping[str, object]) -> Entries:
    """With changes made as `Case.replace` makes them. Every other field stays as it was typed."""
    case = Case.draft(tables_of(entries))
    before, after = entries_of(_written(case)), entries_of(_written(changed(case, changes)))
    return {path: entries.get(path, text) if before.get(path) == text else text for path, text in after.items()}


def _bring_into_line(table: MutableMapping[str, Any], wanted: Mapping[str, Any], depth: int) -> None:
    import tomlkit

    def same(key: str, name: str) -> bool:
        return key == name or (key not in wanted and fold(key) == name)

    for key in [key for key in table if not any(same(key, name) for name in wanted)]:
        del table[key]
    for name, value in wanted.items():
        key = next((key for key in table if same(key, name)), name)
        if isinstance(value, Mapping) and isinstance(table.get(key), MutableMapping):
            if entries_of({name: table[key].unwrap()}) != entries_of({name: value}):
                _bring_into_line(table[key], value, depth + 1)
        elif key not in table or table[key] != value:
            table[key] = tomlkit.value(inline(value)) if depth and isinstance(value, Mapping) else value


def saved(entries: Entries, source: str) -> str:
    """The file that was opened, changed only where the form differs. So it keeps its comments and its order."""
    import tomlkit
    from tomlkit.exceptions import TOMLKitError

    wanted = tables_of(entries)
    with suppress(TOMLKitError, tomllib.TOMLDecodeError):
        document = tomlkit.parse(source.replace("\u00a0", " "))
        _bring_into_line(document, wanted, 0)
        if entries_of(tomllib.loads(text := tomlkit.dumps(document))) == entries_of(wanted):
            return text
    # The file's layout could not take the changes, so its comments stand at the top.
    return "\n".join([*re.findall(r"(?m)(?:^|\s)(#.*)$", source), toml(wanted), ""])
