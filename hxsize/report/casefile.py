"""Shows a case as it was understood, and changes as the command line takes them."""

import re
import shlex
from collections.abc import Mapping
from typing import Any

from hxsize.case.case import Case
from hxsize.case.schema.keys import KeySet, plain
from hxsize.case.schema.stream import Stream
from hxsize.case.writing import AssumedValue, inline, toml
from hxsize.units.display import amount
from hxsize.units.kinds import System
from hxsize.units.measure import Measure
from hxsize.units.messages import PLAIN_LETTERS


def _in_system(value: object, system: System) -> Any:
    is_other = isinstance(value, Measure) and system == "us" and value.kind.us != value.kind.si
    return (
        amount(value, value.kind, system, 5).translate(PLAIN_LETTERS)
        if isinstance(value, Measure) and is_other
        else plain(value)
    )


def understood(case: Case, system: System, confidence: float | None, free: tuple[str, ...] = ()) -> str:
    """The case with its defaults written out and marked, but for the `free` keys, which a study was left to choose.

    `confidence` is the one that was applied, if any was.
    """
    tables: dict[str, Any] = {"format": case.format} | case.to_dict()
    for name, table in case.given().items():
        if isinstance(table, KeySet):
            by_temperature = isinstance(table, Stream) and table.enters_saturated
            idle = name == "outside" and not table.has("temperature")
            tables[name] |= {
                key: AssumedValue(_in_system(getattr(table, key), system))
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
        text = value if isinstance(value, str) else "none" if value is None else inline(value)
        return f'"{text}"' if re.fullmatch(r"[\w./+-]+( [\w./+-]+)+", text) else shlex.quote(text)

    return " ".join(f"--set {shlex.quote(path)}={quoted(value)}" for path, value in changes.items())
