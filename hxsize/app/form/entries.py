"""A case as the form holds it: the text of each field, by its dotted path. And the same as a file again."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from typing import Any

from hxsize.case.case import Case
from hxsize.case.changes import changed
from hxsize.case.loading import parse
from hxsize.case.readers import fold
from hxsize.case.schema.fluids.form import with_listed_units
from hxsize.case.schema.keys import KeySet, plain
from hxsize.case.schema.operating import split_case_path
from hxsize.case.schema.paths import flatten
from hxsize.case.writing import edited, inline
from hxsize.errors import CaseError
from hxsize.units.messages import phrase

Entries = dict[str, str]
_OPEN_TABLES = ("uncertainty", "columns", "cases")
_WORDS = ("title", ".name")  # whose text is never a number or a list


def entries_of(tables: Mapping[str, Any]) -> Entries:
    entries = {}
    for written, given in flatten(tables):
        ((path, value),) = (with_listed_units({written: given}) if ".fluid." in written else {written: given}).items()
        head, dot, rest = path.partition(".")
        if own := split_case_path(path):
            path = "cases.{}.{}".format(*own)
        else:
            path = f"{fold(head)}{dot}{rest}" if fold(head) in ("columns", "cases") else fold(path)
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
            own = split_case_path(path)
            *parents, name = ("cases", *own) if own else path.split(".", 1 if path.startswith(_OPEN_TABLES) else 3)
            table = tables
            for parent in parents:
                table = table.setdefault(parent, {})
                if not isinstance(table, dict):
                    raise CaseError(
                        phrase(
                            "<{path}>: it is given both as one value and by its parts. Clear one of the two.",
                            path=".".join(parents),
                        )
                    )
            if name in table:
                raise CaseError(
                    phrase("<{path}>: it is given both as one value and by its parts. Clear one of the two.", path=path)
                )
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


def saved(entries: Entries, source: str) -> str:
    """The file that was opened, changed only where the form differs. So it keeps its comments and its order."""
    return edited(source, tables_of(entries), lambda tables: tables_of(entries_of(tables)))
