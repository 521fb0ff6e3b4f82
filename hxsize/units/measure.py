"""A quantity that has been read: an SI number that remembers its kind and how it was written."""

from numbers import Real
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np

from hxsize.errors import CaseError
from hxsize.units import kinds
from hxsize.units.kinds import Kind
from hxsize.units.numbers import DIAMETER_SIGN, split_number
from hxsize.units.spelling import Conversion, GaugeUnlessAVacuum, conversion, registry
from hxsize.units.vocabulary import STANDARD_VOLUMES

if TYPE_CHECKING:
    import pint

Quantity: TypeAlias = "pint.Quantity[Any]"
MAX_VALUE_LENGTH = 200


def quantity(value: Any, kind: Kind) -> Quantity:
    """An SI value as a new quantity of Pint's application registry."""
    made: Quantity = registry().Quantity(value, kind.unit)
    return made


class Measure(float):
    """A value in a case. As a float it is in SI; `to` gives a Pint quantity."""

    __slots__ = ("kind", "text")
    kind: Kind
    text: str

    def __new__(cls, value: float, kind: Kind, text: str | None = None) -> Self:
        self = super().__new__(cls, value)
        object.__setattr__(self, "kind", kind)
        unit = "" if kind.unit == "dimensionless" else " " + kind.unit.replace("**", "^")
        exact = f"{100 * float(value)!r} %" if kind == kinds.SHARE else f"{float(value)!r}{unit}"
        if kind.written and not text:
            exact = f"{conversion(kind.written, kind).from_si(float(value))!r} {kind.written}"
        object.__setattr__(self, "text", text or exact)
        return self

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Measure cannot be changed")

    def __reduce__(self) -> tuple[type[Self], tuple[float, Kind, str]]:
        return type(self), (float(self), self.kind, self.text)

    def __repr__(self) -> str:
        return self.text

    def to(self, unit: str) -> Quantity:
        converted: Quantity = quantity(float(self), self.kind).to(unit)
        return converted


def is_quantity(given: object) -> bool:
    """True for a quantity of any Pint registry."""
    return hasattr(given, "magnitude") and hasattr(given, "units")


def pint_conversion(given: Any, *wanted: Kind) -> Conversion:
    """The conversion for a Pint quantity's unit, worked out in that quantity's own registry."""
    unit = f"{given.units:D}"
    for kind in wanted:
        try:
            zero, one = (type(given)(number, given.units).m_as(kind.unit) for number in (0.0, 1.0))
        except TypeError:  # Pint's DimensionalityError
            continue
        if kind == kinds.TEMPERATURE and "delta" in unit:
            break
        if kind in (kinds.TEMPERATURE, kinds.DIFFERENCE) and zero:
            return conversion(unit, kind)  # exact, where one less zero would be rounded
        if kind == kinds.DESIGN_PRESSURE and not zero:
            return GaugeUnlessAVacuum(kind, float(one))
        is_absolute = kind in (kinds.PRESSURE, kinds.DESIGN_PRESSURE)
        return Conversion(kind, float(one - zero), float(zero) if is_absolute else 0.0)
    raise CaseError(
        f'"{unit}" is not a unit of ' + " or ".join(kind.name for kind in wanted if kind.name not in STANDARD_VOLUMES)
    )


def read_quantity(given: object, *wanted: Kind) -> Measure:
    """Text, a Pint quantity or a plain number, as the first of the wanted kinds that its unit fits."""
    text = None
    if isinstance(given, Measure):
        if given.kind in wanted:
            return given
        given = given.text
    if isinstance(given, str):
        if len(given) > MAX_VALUE_LENGTH:
            raise CaseError(f"it is longer than {MAX_VALUE_LENGTH} characters")
        given = DIAMETER_SIGN.sub("", given) if kinds.DIAMETER in wanted else given
        number, unit = split_number(given)
        found, text = conversion(unit, *wanted), " ".join(given.split())
    else:
        magnitude = getattr(given, "magnitude", given)
        magnitude = magnitude[()] if isinstance(magnitude, np.ndarray) else magnitude
        if isinstance(magnitude, bool) or not isinstance(magnitude, Real):
            raise CaseError("it is not a single number")
        found = pint_conversion(given, *wanted) if is_quantity(given) else conversion("", *wanted)
        number = float(magnitude) if abs(magnitude) < 1e300 else np.inf  # type: ignore[operator]
    if not np.isfinite(value := found.to_si(number)):
        raise CaseError("it is not a finite number")
    return Measure(value, found.kind, text)
