"""A broken rule: the points at which it is broken, and the fault of each."""

from collections.abc import Callable
from typing import LiteralString, NamedTuple

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.units.kinds import Kind
from hxsize.units.messages import phrase

Broken = tuple[Mask, Callable[[int], str]]


def value_at(values: Array, point: int) -> float:
    return float(values.flat[point if values.size > 1 else 0])


def everywhere(fault: str) -> Broken:
    return np.ones((1, 1), dtype=bool), lambda _: fault


class EachPoint(NamedTuple):
    """A message's field that has a value for each point."""

    values: Array
    kind: Kind
    digits: int = 3


def broken(where: Mask, sentence: LiteralString, /, **fields: object) -> Broken:
    """The sentence is only filled in for the points that break the rule."""

    def at(value: object, point: int) -> object:
        if isinstance(value, EachPoint):
            return value.kind.of(value_at(value.values, point), value.digits)
        return value_at(value, point) if isinstance(value, np.ndarray) else value

    return where, lambda point: phrase(sentence, **{name: at(value, point) for name, value in fields.items()})
