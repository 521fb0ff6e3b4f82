"""Shows an SI figure as a typed attribute: a new Pint quantity, a bare number, or None where it does not apply."""

from functools import cache
from math import isfinite
from typing import Any, Generic, Self, TypeVar, overload

import numpy as np

from hxsize.results.base import finite
from hxsize.units.kinds import NUMBER, Kind
from hxsize.units.measure import quantity

Shown = TypeVar("Shown")


class Reported(Generic[Shown]):
    """Reads the field of the same name from its owner's `si`."""

    def __init__(self, meaning: str, kind: Kind = NUMBER) -> None:
        self.__doc__, self.kind = meaning, kind

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, result: None, owner: type) -> Self: ...

    @overload
    def __get__(self, result: object, owner: type) -> Shown: ...

    def __get__(self, result: Any, owner: type) -> Any:
        return self if result is None else shown(getattr(result.si, self.name), self.kind)

    def __set__(self, result: object, value: object) -> None:
        raise AttributeError("a result cannot be changed")


def shown(value: Any, kind: Kind) -> Any:
    if np.ndim(value) == 0 and not isfinite(value):
        return None
    value = np.array(value) if np.ndim(value) else float(value)
    return value if kind == NUMBER else quantity(value, kind)


@cache
def _reported(kind: type) -> list[Reported[Any]]:
    return [each for base in kind.__mro__ for each in vars(base).values() if isinstance(each, Reported)]


def as_json(result: Any) -> dict[str, float | None]:
    """All that a result reports, in SI and with the unit in each key."""
    kind: type = type(result)
    return {each.name + each.kind.suffix: finite(getattr(result.si, each.name)) for each in _reported(kind)}
