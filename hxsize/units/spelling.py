"""Reads a unit. All that follows a slash is in the denominator, as engineers mean it in "kJ/kg K"."""

import re
import threading
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from hxsize.arrays import Number
from hxsize.errors import CaseError, quote
from hxsize.units import kinds
from hxsize.units.kinds import Kind
from hxsize.units.vocabulary import AMBIGUOUS, SCALES, STANDARD_VOLUMES, UNITS

ATMOSPHERE = 101325.0
Powers = list[tuple[str, int]]

_lock = threading.RLock()  # Pint loads its registry on first use, and not safely
_FOLDED = {word.lower(): unit for word, unit in UNITS.items()}
_DEGREE = re.compile(r"(?:°|deg(?:rees?)?[ _.]?) ?(celsius|fahrenheit|rankine|kelvin|[cfkr])(?![a-z])", re.I)
_TOKEN = re.compile(r"([^\W\d]+|\))(?: ?(?:\^|\*\*) ?(?:\((-?\d)\)|(-?\d))|(-?\d))?(?!\d)|([(/])|[ *.·⋅×-]|^1(?= ?/)")
_BASIS = re.compile(r"(.+?)[ _-]?\(?(g|gauge|gage|a|abs|absolute|d)\)?", re.I)


@dataclass(frozen=True)
class Conversion:
    """SI = factor x number + offset."""

    kind: Kind
    factor: float
    offset: float = 0.0

    def to_si(self, number: Any) -> Any:
        return number * self.factor + self.offset

    def from_si(self, value: Number) -> Any:
        return (value - self.offset) / self.factor


@dataclass(frozen=True)
class GaugeUnlessAVacuum(Conversion):
    """The conversion of a design pressure whose unit does not say whether it is gauge or absolute."""

    def to_si(self, number: Any) -> Any:
        return number * self.factor + ATMOSPHERE * (number * self.factor >= ATMOSPHERE * (1.0 - 1e-9))

    def from_si(self, value: Number) -> Any:
        return (value - ATMOSPHERE * (value >= ATMOSPHERE)) / self.factor


def registry() -> Any:
    """Pint's application registry, which hxsize reads and never alters."""
    with _lock:
        import pint

        loaded = pint.get_application_registry()  # type: ignore[no-untyped-call]
        loaded.Unit("meter")
        return loaded


def _tidy(unit: str) -> str:
    unit = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", unit).replace("″", '"'))
    unit = re.sub("[•∙・‧●]", "·", re.sub("[−–]", "-", unit))
    unit = re.sub(r"^(\"|''|”|“)$", "in", re.sub("^['′’]$", "ft", unit.strip()))
    unit = re.sub(r" ?(w\.[cg]\.|w[cg]\b)", "WC", re.sub(" ?H2O", "water", unit, flags=re.I), flags=re.I)
    unit = re.sub(r"\b(sq|cu)[. ]*(ft|in|m)\b", lambda m: m[2] + "23"[m[1].lower() == "cu"], unit, flags=re.I)
    unit = re.sub(r"(^| )per ", "/", unit, flags=re.I)
    unit = re.sub(r"\bfl(uid|\.)? ?(oz|ounces?)\b\.?", "floz", re.sub(r"^-(?=inch|in\b)", "", unit), flags=re.I)
    return " ".join(_DEGREE.sub(r" \1", unit).split())


def _known(word: str, kind: Kind) -> str | None:
    folded = word.lower()
    if folded in AMBIGUOUS:
        raise CaseError(f"{quote(word)} is ambiguous: {AMBIGUOUS[folded]}")
    if folded == "mpa":
        meant, other = ("mPa", "MPa") if kind == kinds.VISCOSITY else ("MPa", "mPa")
        if word == other:
            raise CaseError(f'"{word}" is a billion times off "{meant}". Write "{meant}" if that is meant')
        return UNITS[meant]
    if word not in UNITS and folded in ("mw", "mj", "ml"):
        raise CaseError(f"{quote(word)} could be milli or mega. Mind the letter case")
    return UNITS.get(word) or _FOLDED.get(folded)


def _full_name(word: str) -> str | None:
    for name in (word, word.lower(), word.lower().removesuffix("s")):
        name = name.replace("metre", "meter").replace("litre", "liter")
        try:
            if len(name) > 3 and registry().get_name(name) == name:
                return name
        except (AttributeError, TypeError, ValueError):  # Pint's errors derive from these
            continue
    return None


def _word(word: str, power: int, kind: Kind) -> Powers:
    if unit := _known(word, kind) or _full_name(word):
        return [(unit, power)]
    for cut in range(len(word) - 1, 0, -1):  # two words run together, as in W/mK or mPas
        first, second = word[:cut], word[cut:]
        if first.lower() in _FOLDED and second.lower() in _FOLDED:
            return [*_word(first, 1, kind), *_word(second, power, kind)]
    raise CaseError(f"{quote(word)} is not a unit that hxsize knows")


def _powers(unit: str, kind: Kind) -> Powers:
    stack: list[tuple[Powers, int]] = []
    powers: Powers = []
    sign, place = 1, 0
    while place < len(unit):
        token = _TOKEN.match(unit, place)
        if not token or (token[1] == ")" and not stack):
            raise CaseError(f"{quote(unit)} is not a unit. Write one number and one unit, with no arithmetic")
        place, power = token.end(), int(token[2] or token[3] or token[4] or 1)
        if token[5] == "/":
            sign = -1
        elif token[5] == "(":
            stack.append((powers, sign))
            powers, sign = [], 1
        elif token[1] == ")":
            inner, (powers, sign) = powers, stack.pop()
            powers += [(name, each * power * sign) for name, each in inner]
        elif token[1]:
            powers += [(name, each * sign) for name, each in _word(token[1], power, kind)]
    if stack or not powers or unit[-1] in "/*-" or unit[0] in "*.-" or any(not 0 < abs(p) < 5 for _, p in powers):
        raise CaseError(f"{quote(unit)} is not a complete unit")
    return powers


def _factor(unit: str, kind: Kind) -> float | None:
    expression = "*".join(f"({name})**({power})" for name, power in _powers(unit, kind))
    with _lock:
        try:
            return float(registry().Quantity(1.0, expression).m_as(kind.unit))
        except (TypeError, ValueError, AttributeError, ArithmeticError):  # Pint's, for another dimension
            return None


def _pressure(unit: str, kind: Kind) -> Conversion | None:
    def weighed(text: str) -> str:
        return re.sub(r"^(kg|lb)(?=/)", r"\1f", text, flags=re.I)  # kg/cm2 and lb/in2 are forces

    is_absolute = kind in (kinds.PRESSURE, kinds.DESIGN_PRESSURE)
    try:
        if factor := _factor(weighed(unit), kind):
            if is_absolute and unit.endswith("WC"):  # a water gauge is open to the air
                return Conversion(kind, factor, ATMOSPHERE)
            return (GaugeUnlessAVacuum if kind == kinds.DESIGN_PRESSURE else Conversion)(kind, factor)
    except CaseError:
        if not _BASIS.fullmatch(unit):
            raise
    basis = _BASIS.fullmatch(unit)
    if not basis or not (factor := _factor(weighed(basis[1]), kind)):
        return None
    mark = basis[2][0].lower()
    if is_absolute and mark == "d":
        return None
    return Conversion(kind, factor, ATMOSPHERE if is_absolute and mark == "g" else 0.0)


def _convert(unit: str, kind: Kind) -> Conversion | None:
    if kind in (kinds.NUMBER, kinds.SHARE):
        factor = {"%": 0.01, "percent": 0.01, **({"": 1.0, "-": 1.0} if kind == kinds.NUMBER else {})}.get(unit.lower())
        return Conversion(kind, factor) if factor else None
    if kind != kinds.TEMPERATURE:
        unit = re.sub("(delta_?|Δ) ?", "", unit, flags=re.I)
    if kind in (kinds.TEMPERATURE, kinds.DIFFERENCE):
        scale = SCALES.get(unit.lower())
        return scale and Conversion(kind, scale[0], scale[1] if kind == kinds.TEMPERATURE else 0.0)
    if not unit or unit == "%":
        return None
    if kind in (kinds.PRESSURE, kinds.DESIGN_PRESSURE, kinds.PRESSURE_DROP, kinds.GAUGE_PRESSURE):
        return _pressure(unit, kind)
    factor = _factor(unit, kind)
    return Conversion(kind, factor) if factor else None


@lru_cache(maxsize=1024)
def conversion(unit: str, *wanted: Kind) -> Conversion:
    """How to turn numbers in this unit into SI, as the first of the wanted kinds that it fits."""
    tidy = _tidy(unit)
    head, slash, rest = (part.strip() for part in tidy.partition("/"))
    standard = next((name for name, heads in STANDARD_VOLUMES.items() if head.lower() in heads), None)
    tidy = STANDARD_VOLUMES[standard][head.lower()] + slash + rest if standard else tidy
    for kind in wanted:
        if (kind.name == standard if standard else kind.name not in STANDARD_VOLUMES) and (
            found := _convert(tidy, kind)
        ):
            return found
    names = " or ".join(kind.name for kind in wanted if kind.example)
    raise CaseError(f"{quote(unit)} is not a unit of {names}" if unit else "it has no unit")
