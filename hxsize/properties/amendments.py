"""What is taken in place of CoolProp's data where the other sources outvote it, and where it stays in doubt.

`python -m tests.tools.make_amendments` writes the file, so that no other library is loaded for CoolProp's fluids.
"""

import json
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np

from hxsize.arrays import Array
from hxsize.properties.table import Doubt


class Replacement(NamedTuple):
    """Of the saturated liquid, or of the dilute gas."""

    name: str
    gas: bool
    temperature: Array
    values: Array
    source: str


@cache
def _amendments() -> dict[str, Any]:
    found: dict[str, Any] = json.loads((files(__package__) / "amendments.json").read_text(encoding="utf-8"))
    return found


def replacements(key: str) -> list[Replacement]:
    """`key` is as CoolProp spells it, with its backend."""
    entries = _amendments().get(key, {}).get("replaced", ())
    return [Replacement(name, gas, np.array(t), np.array(values), source) for name, gas, t, values, source in entries]


def doubts(key: str, gas: bool) -> tuple[Doubt, ...]:
    return tuple(Doubt(*entry) for phase, *entry in _amendments().get(key, {}).get("doubts", ()) if phase == gas)
