"""Writes a case's tables as TOML, either afresh or into the file that they came from."""

import json
import re
import tomllib
from collections.abc import Callable, Mapping, MutableMapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from hxsize.case.readers import fold
from hxsize.case.schema.paths import flatten
from hxsize.errors import CaseError

Tables = Mapping[str, Any]


@dataclass(frozen=True)
class AssumedValue:
    """A value that is written with a comment which says that it is assumed."""

    value: object


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else json.dumps(name, ensure_ascii=False)


def inline(value: Any) -> str:
    if isinstance(value, AssumedValue):
        return f"{inline(value.value)}  # assumed"
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(name)} = {inline(each)}" for name, each in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(inline, value))}]"
    return json.dumps(
        getattr(value, "__name__", "a function") if callable(value) else value, ensure_ascii=False, default=str
    )


def _operating_case(name: str, changes: Tables) -> str:
    def written(path: str) -> str:
        """TOML takes a key beside the removal of its own table only if that key is quoted whole."""
        return _key(path) if path.rpartition(".")[0] in paths else ".".join(map(_key, path.split(".")))

    paths = dict(flatten(changes))
    lines = (f"{written(path)} = {inline(value)}" for path, value in paths.items())
    return "\n".join([f"[cases.{_key(name)}]", *lines])


def toml(tables: Tables) -> str:
    parts = ["\n".join(f"{name} = {inline(value)}" for name, value in tables.items() if not isinstance(value, Mapping))]
    for name, table in tables.items():
        if name == "cases" and isinstance(table, Mapping) and all(isinstance(each, Mapping) for each in table.values()):
            parts += [_operating_case(*each) for each in table.items()]
        elif isinstance(table, Mapping) and table:
            parts.append("\n".join([f"[{name}]", *(f"{_key(key)} = {inline(value)}" for key, value in table.items())]))
    return "\n\n".join(filter(None, parts))


def _leaves(value: Any) -> Any:
    """Returns a table in one form, whether its keys are dotted or nested."""
    return dict(flatten(value)) if isinstance(value, Mapping) else value


def _bring_into_line(table: MutableMapping[str, Any], before: Tables, after: Tables, depth: int = 0) -> None:
    """Edits a table of the file. A key whose value is the same `before` and `after` is left as it was typed."""
    import tomlkit

    def name_of(key: str) -> str:
        return key if key in before or key in after else fold(key.partition("[")[0])

    for key in [key for key in table if name_of(key) not in after]:
        del table[key]
    for name, value in after.items():
        key = next((key for key in table if name_of(key) == name), name)
        if key in table and _leaves(before.get(name)) == _leaves(value):
            continue
        if name == "cases" and not depth:
            _bring_cases_into_line(table.setdefault(key, tomlkit.table(True)), before.get(name, {}), value)
        elif isinstance(value, Mapping) and isinstance(table.get(key), MutableMapping):
            _bring_into_line(table[key], before.get(name, {}), value, depth + 1)
        elif not depth and isinstance(value, Mapping):
            table[key] = tomlkit.parse(toml({name: value}) + "\n").get(name, {})
        else:
            if "[" in key:  # its unit now stands beside each number
                del table[key]
            table[name if "[" in key else key] = tomlkit.value(inline(value))


def _bring_cases_into_line(cases: MutableMapping[str, Any], before: Tables, after: Tables) -> None:
    import tomlkit

    for name in [name for name in cases if name not in after]:
        del cases[name]
    for name, changes in after.items():
        if _leaves(before.get(name)) != _leaves(changes):
            written: Any = tomlkit.parse(_operating_case(name, changes) + "\n\n")
            cases[name] = written["cases"][name]


def _comments(text: str) -> list[str]:
    return [
        each.rstrip() for each in re.findall(r"""(?m)^(?:[^#"'\n]|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')*+(#.*)$""", text)
    ]


def edited(source: str, wanted: Tables, read: Callable[[Tables], Tables]) -> str:
    """Returns the file that holds the `wanted` tables, and differs from its source only where it must.

    `read` puts a file's tables into the form that `wanted` has. A comment that loses its place stands at the top.
    """
    import tomlkit
    from tomlkit.exceptions import TOMLKitError

    text, source = toml(wanted) + "\n", source.replace("\u00a0", " ")
    with suppress(TOMLKitError, tomllib.TOMLDecodeError, CaseError):
        document = tomlkit.parse(source)
        _bring_into_line(document, read(tomllib.loads(source)), wanted)
        if source and _leaves(read(tomllib.loads(changed := tomlkit.dumps(document)))) == _leaves(wanted):
            text = changed
    kept = _comments(text)
    return "\n".join([*(each for each in _comments(source) if each not in kept), text])
