"""How a check is declared."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, Literal, LiteralString

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.sides import Side
from hxsize.readout.figures import CheckKey, Figures, Reading
from hxsize.setup.setup import Setup
from hxsize.units import kinds
from hxsize.units.kinds import Kind

_SPAN = 30.0  # K; missing a temperature by this much counts as missing another figure twofold


@dataclass(frozen=True)
class Wording:
    """One way in which a check can turn out. Its sentences have the fields `side`, `value`, `limit` and `detail`."""

    kind: Kind
    kept: LiteralString  # the sentence for a check that is kept, or the reason why it cannot be made
    failed: LiteralString = ""  # it is empty where a notice of the check's own code says it all
    detail: Kind = kinds.TEMPERATURE
    caution: str = ""  # the code of a caution to give, where it is not checked but may well fail


@dataclass(frozen=True)
class Criterion:
    """The declaration of one check.

    An aim or a limit is read where the case states it. A hazard's `read` returns None for a unit in which it cannot
    arise.
    """

    name: str  # a key's own name, or the hazard's
    group: Literal["aim", "limit", "hazard"]
    sides: tuple[Side | None, ...]
    read: Callable[[Setup, Figures[Array], Any], Reading[Array] | None]
    wordings: tuple[Wording, ...]
    code: str = ""  # the code of the notice that its failure gives
    fault: str = ""  # what is wrong with a unit that fails it, in words that follow "the unit"
    advice: str = ""
    wide_open: int | None = None  # the place of its wording, if it must hold with a controller wide open too

    def key(self, side: Side | None, accepted: Collection[str]) -> CheckKey:
        table = {"aim": "target.", "limit": f"{side}.", "hazard": ""}[self.group]
        return CheckKey(table + self.name, side, self.group, self.name in accepted)


def reading(
    value: Number, limit: Number, utilisation: Number, wording: Any = 0, detail: Number = np.nan
) -> Reading[Array]:
    """Returns what a check found. Each argument is a number, or has one value for each point."""
    given: tuple[Any, ...] = value, limit, utilisation, wording, detail
    return Reading(*[each.ravel() if type(each) is np.ndarray else each for each in given])


def unchecked(wording: int) -> Reading[Array]:
    return reading(np.nan, np.nan, np.nan, wording)


def utilisation_of(value: Array, limit: Number, kind: Kind, at_most: bool) -> Array:
    """Returns how much of its limit a value uses. The check fails above 1."""
    if kind == kinds.TEMPERATURE:
        return np.asarray(1.0 + (value - limit) / (_SPAN if at_most else -_SPAN))
    return np.asarray(value / limit if at_most else limit / value)
