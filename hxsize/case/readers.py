"""How each sort of value in a case is read. A reader returns the value, or raises CaseError with the cause."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, Final, Generic, Protocol, TypeVar

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.correlations.methods import METHODS, MethodChoice
from hxsize.errors import CaseError, nearest
from hxsize.units import kinds
from hxsize.units.display import amount
from hxsize.units.kinds import Kind
from hxsize.units.measure import MAX_VALUE_LENGTH, Measure, read_quantity
from hxsize.units.messages import Example, joined, phrase

SATURATED: Final = "saturated"
Value_co = TypeVar("Value_co", covariant=True)


class Reader(Protocol, Generic[Value_co]):
    @property
    def expected(self) -> str:
        """What to write, in words that follow "Expected"."""

    def __call__(self, given: object) -> Value_co: ...


def fold(name: object) -> str:
    """A name without its letter case, and with spaces and hyphens as underscores."""
    return re.sub(r"[\s\-\u2010-\u2014]+", "_", re.sub(r"\s*\.\s*", ".", str(name).strip().lower()))


@dataclass(frozen=True)
class Amount:
    """A quantity of one of some kinds, within SI limits that lie far outside real use."""

    kinds: tuple[Kind, ...]
    least: float
    most: float
    whole: bool = False

    @property
    def expected(self) -> str:
        if self.kinds == (kinds.NUMBER,):
            return f"a {'whole ' if self.whole else ''}number from {self.least:g} to {self.most:g}"
        words = '{article} {name} such as "{example}"'
        examples = (
            phrase(
                words,
                article="an" if kind.name[0] in "aeiou" else "a",
                name=kind.name,
                example=Example(kind, kind.example),
            )
            for kind in self.kinds
            if kind.example
        )
        return joined(examples, " or ")

    def allows(self, values: Array) -> Mask:
        within = (values >= self.least) & (values <= self.most)
        return within & (values == np.round(values)) if self.whole else within

    def why_not(self, value: float, kind: Kind) -> str:
        """Why a value is not allowed."""
        if not np.isfinite(value):
            return "it is not a finite number"
        if self.least <= value <= self.most:
            return "it is not a whole number"
        if value <= 0.0 <= self.least:
            zero = "absolute zero" if kind == kinds.TEMPERATURE else "zero"
            return f"it must be above {zero}" if self.least else "it must not be negative"
        word, limit = ("below", self.least) if value < self.least else ("above", self.most)
        return f"it is {word} the limit of " + (f"{limit:g}" if kind == kinds.NUMBER else amount(limit, kind, "si"))

    def __call__(self, given: object) -> Any:
        value = read_quantity(given, *self.kinds)
        if not self.allows(np.asarray(float(value))):
            raise CaseError(self.why_not(value, value.kind))
        return int(value) if self.whole else value


@dataclass(frozen=True)
class OrSaturated(Amount):
    """A temperature, or the word for the fluid's boiling point."""

    def __call__(self, given: object) -> Any:
        word = isinstance(given, str) and fold(given) in ("saturated", "saturation", "sat", "boiling", "boiling_point")
        return SATURATED if word else super().__call__(given)


def measured(kind: Kind, least: float, most: float, *others: Kind) -> Reader[Measure]:
    return Amount((kind, *others), least, most)


def count(most: int, least: int = 1) -> Reader[int]:
    return Amount((kinds.NUMBER,), least, most, whole=True)


def text(given: object, longest: int = MAX_VALUE_LENGTH) -> str:
    if not isinstance(given, str):
        raise CaseError("it is not text")
    if len(given) > longest:
        raise CaseError(f"it is longer than {longest} characters")
    return given.strip()


def pick(given: object, names: Collection[str], aliases: Mapping[str, str] | None = None) -> str:
    """The name that the text stands for, whatever its case, spaces and hyphens."""
    known = {
        fold(alias).replace("_", ""): name for alias, name in ({n: n for n in names} | dict(aliases or {})).items()
    }
    word = fold(text(given)).replace("_", "")
    if word in known:
        return known[word]
    hint = nearest(text(given), names)
    raise CaseError(f'it is not a known choice; the nearest is "{hint}"' if hint else "it is not a known choice")


@dataclass(frozen=True)
class Text:
    expected: str = "text in quotes"

    def __call__(self, given: object) -> str:
        return text(given, 1000)


@dataclass(frozen=True)
class Flag:
    expected: str = "true or false"

    def __call__(self, given: object) -> bool:
        if isinstance(given, bool | np.bool_):
            return bool(given)
        return pick(given, ("true", "false"), {"yes": "true", "no": "false"}) == "true"


@dataclass(frozen=True)
class Choice:
    names: tuple[str, ...]
    aliases: Mapping[str, str] | None = None

    @property
    def expected(self) -> str:
        return "one of " + ", ".join(self.names)

    def __call__(self, given: object) -> str:
        return pick(given, self.names, self.aliases)


@dataclass(frozen=True)
class MethodName:
    expected: str = "one of " + ", ".join(METHODS)

    def __call__(self, given: object) -> MethodChoice:
        return given if callable(given) else pick(given, METHODS)


@dataclass(frozen=True)
class ReynoldsLimits:
    expected: str = "[start, end]: two Reynolds numbers, the end above the start and at least 2300"

    def __call__(self, given: object) -> tuple[float, float]:
        if not isinstance(given, list | tuple) or len(given) != 2:
            raise CaseError("it is not a list of two numbers")
        start, end = (float(measured(kinds.NUMBER, 100, 1e6)(each)) for each in given)
        if not start < end or end < 2300:
            raise CaseError("its end is not above its start" if end <= start else "its end is below 2300")
        return start, end
