"""Numbers for people: in their units, and with the digits that they deserve."""

import re
from math import ceil, floor, isfinite, log10
from typing import Any

from hxsize.arrays import Number
from hxsize.units import kinds
from hxsize.units.kinds import Kind, System
from hxsize.units.spelling import conversion

BLANK = "–"


def figure(value: float | None, digits: int = 3) -> str:
    """A number to so many significant digits."""
    if value is None or not isfinite(value):
        return BLANK
    if value == 0.0:
        return "0"
    rounded = float(f"{value:.{digits - 1}e}")
    magnitude = floor(log10(abs(rounded)))
    if not -4 < magnitude < 7:
        mantissa, exponent = f"{rounded:.{min(digits, 3) - 1}e}".split("e")
        return f"{mantissa}e{int(exponent)}"
    return f"{rounded:{',' if magnitude > 3 else ''}.{max(digits - 1 - magnitude, 0)}f}"


def bound(value: float) -> str:
    """A stated limit, with no digit added or lost."""
    return (
        re.sub(r"\.?0*e", "e", figure(value))
        if value and not 1e-3 <= value < 1e6
        else f"{value:,g}"
        if value >= 1e4
        else f"{value:g}"
    )


def shown(value: Number, kind: Kind, system: System) -> Any:
    """An SI value in the unit that people see."""
    return conversion(kind.shown_in(system), kind).from_si(value)


def number(value: float | None, kind: Kind, system: System, digits: int = 3, unit: str | None = None) -> str:
    """A value as people see it, without its unit. That is the system's, unless another is named."""
    if value is None or not isfinite(value):
        return BLANK
    seen = conversion(unit or kind.shown_in(system), kind).from_si(float(value))
    if kind == kinds.TEMPERATURE:
        return f"{round(seen, digits - 2) + 0.0:.{digits - 2}f}"
    if kind == kinds.SHARE and abs(seen) < 1e4:
        return f"{round(seen, digits - 2) + 0.0:.{digits - 2}f}"
    return figure(seen, digits)


def amount(value: float | None, kind: Kind, system: System, digits: int = 3) -> str:
    """A value as people see it, with its unit."""
    if kind == kinds.POWER and system == "si" and value is not None and abs(value) < 999.5:
        return f"{figure(value, digits)} W"
    text = number(value, kind, system, digits)
    return text if text == BLANK else f"{text} {kind.shown_in(system)}".rstrip()


def rounded_text(value: float, kind: Kind, unit: str, up: bool, digits: int, step: float | None = None) -> str:
    """A value as a case takes it, rounded one way: to so many digits, or else to a step."""
    seen = conversion(unit, kind).from_si(float(value))
    step = step or 10.0 ** (floor(log10(abs(seen) or 1.0)) + 1 - digits)
    return f"{step * (ceil(seen / step - 1e-9) if up else floor(seen / step + 1e-9)):.{digits + 3}g} {unit}".strip()
