"""Pipes and tubes, by the sizes under which they are ordered."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from hxsize.case.readers import measured, text
from hxsize.errors import CaseError
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.numbers import DIAMETER_SIGN, split_number

_INCH = 0.0254
_SCHEDULES = "5 10 20 30 40 60 80 100 120 140 160 STD XS XXS 5S 10S 40S 80S"
# Nominal diameters in inches. From DN100 on, an inch is 25.
_DN = {6: 0.125, 8: 0.25, 10: 0.375, 15: 0.5, 20: 0.75, 25: 1, 32: 1.25, 40: 1.5, 50: 2, 65: 2.5, 80: 3, 90: 3.5}
_OUTSIDES = (
    0.405,
    0.54,
    0.675,
    0.84,
    1.05,
    1.315,
    1.66,
    1.9,
    2.375,
    2.875,
    3.5,
    4.5,
    5.563,
    6.625,
    8.625,
    10.75,
    12.75,
)
# Copper water tube (ASTM B88): nominal sizes, and each type's walls, in inches.
_COPPER_SIZES = (0.25, 0.375, 0.5, 0.625, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4)
_COPPER_WALLS = {
    "K": (0.035, 0.049, 0.049, 0.049, 0.065, 0.065, 0.065, 0.072, 0.083, 0.095, 0.109, 0.134),
    "L": (0.030, 0.035, 0.040, 0.042, 0.045, 0.050, 0.055, 0.060, 0.070, 0.080, 0.090, 0.110),
    "M": (None, 0.025, 0.028, None, 0.032, 0.035, 0.042, 0.049, 0.058, 0.065, 0.072, 0.095),
}
# The specified outside of each size of EN 10255 and BS 1387, in mm. `fluids` lists the greatest that is allowed.
_THREADED = {8: 13.5, 10: 17.2, 15: 21.3, 20: 26.9, 25: 33.7, 32: 42.4, 40: 48.3, 50: 60.3, 65: 76.1, 80: 88.9}
_THREADED |= {100: 114.3, 125: 139.7, 150: 165.1}
_SERIES = {"m": "medium", "h": "heavy", "l2": "light"}
_GAUGES = {"BWG": "BWG", "SWG": "BSWG"}  # to `fluids`, "SWG" is the US steel wire gauge
_SIZE = measured(kinds.DIAMETER, 1e-5, 10)
_INCHES = ("", "in", "in.", "inch", '"', "″", "”")


@dataclass(frozen=True)
class Pipe:
    text: str
    inner: float
    outer: float


def inches(size: float) -> str:
    """A nominal size as the trade writes it, such as 1-1/4."""
    whole, (top, bottom) = int(size), float(size % 1).as_integer_ratio()
    return "-".join(filter(None, (str(whole) if whole else "", f"{top}/{bottom}" if top else "")))


def _nominal(size: str) -> float:
    if match := re.fullmatch(r"dn ?-?(\d+)|(\d+) ?(?:mm )?nb", size):
        number = int(match[1] or match[2])
        if number not in _DN and (number < 100 or number % 25):
            raise CaseError(f"there is no DN{number}; the sizes are {', '.join(map(str, _DN))}, 100, 125 and so on")
        return _DN.get(number, number / 25)
    nominal, unit = split_number(re.sub(r"^nps ?| ?(nps|ips|nb)$", "", size))
    if unit not in _INCHES:
        raise CaseError("a nominal size is in inches, or a DN")
    return nominal


def _walled(name: str, outer: float, wall: float) -> Pipe:
    if 2 * wall >= outer:
        raise CaseError("that wall leaves no bore. Give the outside diameter, and then the wall")
    return Pipe(name, outer - 2 * wall, float(outer))


def _scheduled(size: str, schedule: str = "std") -> Pipe:
    from fluids.piping import schedule_lookup

    nominal, schedule = _nominal(size), schedule.upper()
    if schedule not in _SCHEDULES.split():
        raise CaseError(f"the schedules are {_SCHEDULES.replace(' ', ', ')}")
    sizes, inner, outer, _ = schedule_lookup[schedule]
    if nominal not in sizes:
        near = inches(min(sizes, key=lambda each: abs(each - nominal)))
        raise CaseError(f"schedule {schedule} has no such size; the nearest is {near} in")
    place = sizes.index(nominal)
    return Pipe(f"{inches(nominal)} in sch {schedule}", inner[place] / 1000, outer[place] / 1000)


def in_inch_tables(pipe: Pipe) -> Pipe:
    """Returns a pipe of a schedule with the sizes that ASME B36.10 gives in inches, and any other pipe as it is."""
    if " sch " not in pipe.text:
        return pipe
    outer = min((*_OUTSIDES, round(pipe.outer / _INCH)), key=lambda each: abs(each - pipe.outer / _INCH))
    wall = round((pipe.outer - pipe.inner) / 2 / _INCH, 3)
    return Pipe(pipe.text, (outer - 2 * wall) * _INCH, outer * _INCH)


def _threaded(size: str, standard: str, series: str | None) -> Pipe:
    from fluids.piping import schedule_lookup

    standard, nominal = f"{standard[:2].upper()} {standard[2:].strip(' -')}", _nominal(size)
    if not series or (series == "light" and standard.startswith("EN")):
        raise CaseError(f'{standard} has several walls. Write "medium" or "heavy" after it, or "L2" for the lightest')
    numbers, _, _, walls = schedule_lookup[f"BS1387{_SERIES.get(series, series).upper()}"]
    sizes = {_DN.get(int(each), each / 25): (int(each), wall) for each, wall in zip(numbers, walls, strict=True)}
    if nominal not in sizes:
        raise CaseError(f"that series comes in DN{', '.join(str(number) for number, _ in sizes.values())}")
    (number, wall), series = sizes[nominal], "L2" if series == "l2" else _SERIES.get(series, series)
    return _walled(f"DN{number} {standard} {series}", _THREADED[number] / 1000, wall / 1000)


def _gauged(size: str, gauge: str, standard: str) -> Pipe:
    from fluids.piping import t_from_gauge

    outer, standard = _SIZE(size), standard.upper()
    try:
        wall = float(t_from_gauge(int(gauge), schedule=_GAUGES[standard]))
    except ValueError:
        raise CaseError(f"{standard} has no gauge {gauge}") from None
    return _walled(f"{outer.text} {int(gauge)} {standard}", outer, wall)


def _copper(size: str, kind: str) -> Pipe:
    nominal, kind = _nominal(size), kind.upper()
    walls = {each: wall for each, wall in zip(_COPPER_SIZES, _COPPER_WALLS[kind], strict=True) if wall}
    if nominal not in walls:
        raise CaseError(f"type {kind} comes in {', '.join(map(inches, walls))} in, each 1/8 in under its outside")
    return _walled(f"{inches(nominal)} in type {kind}", (nominal + 0.125) * _INCH, walls[nominal] * _INCH)


def _by_ratio(size: str, ratio: str) -> Pipe:
    """Plastic pipe: in millimetres by its outside, and in inches as iron pipe, unless it says CTS for copper's."""
    if size.startswith("dn"):
        raise CaseError('makers differ on the DN of a plastic pipe. Give its outside, as in "32 mm SDR 11"')
    if size.endswith("cts"):
        nominal = _nominal(size.removesuffix("cts").strip())
        name, outer = f"{inches(nominal)} in CTS", (nominal + 0.125) * _INCH
    elif size.endswith(("mm", "od")):
        stated = _SIZE(size.removesuffix("od"))
        name, outer = f"{stated.text} OD", float(stated)
    else:
        name, outer = f"{inches(_nominal(size))} in", _scheduled(size).outer
    return _walled(f"{name} SDR {float(ratio):g}", outer, outer / max(float(ratio), 1.0))


def _by_wall(size: str, wall: str) -> Pipe:
    thickness = _SIZE(wall)
    outer: Measure = _SIZE(size if split_number(size)[1] else f"{size} {split_number(wall)[1]}")
    return _walled(f"{outer.text} x {thickness.text}", outer, thickness)


@lru_cache(maxsize=256)
def _pipe(written: str) -> Pipe:
    written = re.sub(r"(?<=[\d¼½¾])-(?=inch|in\b)", " ", written)
    if (plain := re.sub(r",? ?\b(hygienic|sanitary|dairy)( (tube|tubing|pipe))?,?", " ", written).strip()) != written:
        if not re.search(r"x|[bs]wg", plain):
            raise CaseError(
                'standards for hygienic tube differ. Give its outside and its wall, as in "1.5 x 0.065 in".'
            )
        written = " ".join(plain.split())
    if standard := re.search(r"(?:(?:bs|din) ?)?(en ?-?10255)|(bs ?-?1387)", written):
        rest = written.replace(standard[0], " ")
        series = re.search(r"\b(?:series )?(light|medium|heavy|l2|m|h)\b(?: series)?", rest)
        size = (rest.replace(series[0], " ") if series else rest).strip(" ,-")
        return _threaded(size, standard[1] or standard[2], series[1] if series else None)
    if match := re.fullmatch(r"(.+?)(?: ?od)?(?: ?x ?|[ ,]+)(?:(\d+) ?(bwg|swg)|(bwg|swg) ?(\d+))", written):
        return _gauged(match[1], match[2] or match[5], match[3] or match[4])
    if match := re.fullmatch(r"(.+?)[ ,]*(?:sch(?:edule|ed)?\.? ?-?(\w+)|\b(std|xs|xxs))", written):
        return _scheduled(match[1], match[2] or match[3])
    if match := re.fullmatch(r"(.+?)(?: copper)?[ ,]*type ?-?([klm])(?: copper)?", written):
        return _copper(match[1], match[2])
    if match := re.fullmatch(r"(.+?)[ ,]*s?dr ?-?(\d+(?:\.\d+)?)", written):
        return _by_ratio(match[1], match[2])
    if match := re.fullmatch(r"(?:od ?)?(.+?)(?: ?od)? ?x ?(.+?)(?: ?(?:wall|wt))?", written):
        return _by_wall(match[1], match[2])
    if written.endswith("ips"):
        return _scheduled(written)
    raise CaseError("it names no schedule, gauge or wall")


_TUBE_INCHES = (0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 6)
_TUBE_MM = (6, 8, 10, 12, 14, 16, 20, 25, 32, 38, 42, 50, 63, 76, 89, 108, 133, 159)
_NOMINAL = (0.125, 0.25, 0.375, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12)


def usual_sizes() -> list[str]:
    """Some of each form, to choose from."""
    pipes = [f"{inches(each)} in sch {schedule}" for schedule in ("40", "10S", "80") for each in _NOMINAL[1:14]]
    tubes = [f"{inches(each)} in {gauge} BWG" for gauge in (16, 18) for each in _TUBE_INCHES[1:9]]
    copper = [f"{inches(each)} in type L" for each in _COPPER_SIZES]
    return [
        *pipes,
        *(f"DN{each} sch 40" for each in list(_DN)[3:]),
        *tubes,
        *copper,
        *(f"{each} x 1.5 mm" for each in _TUBE_MM[1:12]),
    ]


def _family(pipe: Pipe, in_inches: bool) -> Iterator[Pipe]:
    """Yields the rising sizes of the same schedule, gauge, type or ratio, or else with the same wall."""
    wall = (pipe.outer - pipe.inner) / 2
    walled = f"x {wall / _INCH:.3g} in" if in_inches else f"x {1e3 * wall:.3g} mm"
    family = re.search(r"(CTS )?(sch |type |SDR |EN |BS |\d+ [BS]WG).*", pipe.text)
    by_name = family and "WG" not in pipe.text and " OD " not in pipe.text
    sizes = [f"{inches(each)} in" for each in (_NOMINAL if by_name else _TUBE_INCHES)]
    for size in sizes if in_inches or by_name else [f"{each} mm" for each in _TUBE_MM]:
        with suppress(CaseError):
            yield PipeSize()(f"{size} {'OD ' * (' OD ' in pipe.text)}{family[0] if family else walled}")


def next_smaller(pipe: Pipe, in_inches: bool) -> Pipe | None:
    return next((each for each in reversed(list(_family(pipe, in_inches))) if each.inner < 0.93 * pipe.inner), None)


def larger(pipe: Pipe, in_inches: bool) -> list[Pipe]:
    return [each for each in _family(pipe, in_inches) if each.inner > 1.03 * pipe.inner]


def thicker(pipe: Pipe) -> list[Pipe]:
    """The same nominal pipe in the heavier of the usual schedules, or copper types, thinnest first."""
    size, kind = (*re.split(r" (sch|type|EN 10255|BS 1387) ", pipe.text), "")[:2]
    found = []
    for wall in {"sch": ("40", "80", "160", "XXS"), "type": ("L", "K"), "": ()}.get(kind, ("medium", "heavy")):
        with suppress(CaseError):
            found.append(PipeSize()(f"{size} {kind} {wall}"))
    return [each for each in found if each.inner < pipe.inner - 1e-5]


@dataclass(frozen=True)
class PipeSize:
    expected: str = (
        'a size such as "1-1/4 in sch 40", "DN25 sch 40", "3/4 in 16 BWG", "19 x 1.6 mm", "1/2 in type L", '
        '"1 in SDR 11", "DN50 EN 10255 medium"'
    )

    def __call__(self, given: object) -> Pipe:
        if isinstance(given, Pipe):
            return given
        return _pipe(" ".join(re.sub("[×хｘ✕*]", "x", DIAMETER_SIGN.sub("", text(given)).lower()).split()))
