"""Writes a case, or a part of one, as TOML."""

import json
import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hxsize.case.case import Case
from hxsize.case.schema.keys import KeySet, plain
from hxsize.case.schema.stream import Stream


@dataclass(frozen=True)
class _Assumed:
    value: object


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else json.dumps(name, ensure_ascii=False)


def inline(value: Any) -> str:
    if isinstance(value, _Assumed):
        return f"{inline(value.value)}  # assumed"
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(name)} = {inline(each)}" for name, each in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(inline, value))}]"
    return json.dumps(
        getattr(value, "__name__", "a function") if callable(value) else value, ensure_ascii=False, default=str
    )


def toml(tables: Mapping[str, Any]) -> str:
    parts = ["\n".join(f"{name} = {inline(value)}" for name, value in tables.items() if not isinstance(value, Mapping))]
    for name, table in tables.items():
        if isinstance(table, Mapping) and table:
            parts.append("\n".join([f"[{name}]", *(f"{_key(key)} = {inline(value)}" for key, value in table.items())]))
    return "\n\n".join(filter(None, parts))


def understood(case: Case, confidence: float | None, free: tuple[str, ...] = ()) -> str:
    """The case with its defaults written out and marked, but for the `free` keys, which a study was left to choose.

    `confidence` is the one that was applied, if any was.
    """
    tables: dict[str, Any] = {"format": case.format} | case.to_dict()
    for name, table in case.given().items():
        if isinstance(table, KeySet):
            by_temperature = isinstance(table, Stream) and table.enters_saturated
            idle = name == "outside" and not table.has("temperature")
            tables[name] |= {
                key: _Assumed(plain(getattr(table, key)))
                for key, each in table.keys.items()
                if each.default is not None
                and not table.has(key)
                and key
                not in (*free, *(["pressure"] if by_temperature else []), *(["coefficient_factor"] if idle else []))
            }
    target = {key: value for key, value in tables.get("target", {}).items() if key != "confidence"}
    return toml(tables | {"target": target | ({"confidence": confidence} if confidence else {})})


def set_words(changes: Mapping[str, Any]) -> str:
    """Changes as the command takes them."""

    def quoted(value: Any) -> str:
        text = value if isinstance(value, str) else inline(value)
        return f'"{text}"' if re.fullmatch(r"[\w./+-]+( [\w./+-]+)+", text) else shlex.quote(text)

    return " ".join(f"--set {path}={quoted(value)}" for path, value in changes.items())
