"""Standard pipes and tubes, and wall materials."""

import re
from dataclasses import dataclass
from functools import lru_cache

from hxsize.case.readers import Amount, measured, pick, text
from hxsize.errors import CaseError
from hxsize.units import kinds
from hxsize.units.numbers import split_number

# W/(m K) and kg/m3. Conductivities are handbook values but for stainless-316's, which is assumed.
# Densities are nominal, and only rank designs by mass.
MATERIALS = {
    "carbon-steel": (50.0, 7850.0),
    "stainless-304": (15.0, 8000.0),
    "stainless-316": (14.0, 8000.0),
    "copper": (385.0, 8940.0),
    "admiralty-brass": (111.0, 8530.0),
    "copper-nickel-90-10": (45.0, 8940.0),
    "copper-nickel-70-30": (29.0, 8940.0),
    "titanium": (21.6, 4510.0),
    "aluminium": (160.0, 2700.0),
}
_ALIASES = {
    "steel": "carbon-steel",
    "mild steel": "carbon-steel",
    "aluminum": "aluminium",
    "admiralty": "admiralty-brass",
    **{
        form.format(grade + low): f"stainless-{grade}"
        for grade in ("304", "316")
        for low in ("", "L")
        for form in ("stainless {}", "stainless steel {}", "{} stainless", "{} stainless steel", "ss{}", "{}ss")
    },
    **{
        form.format(alloy=alloy, share=share.replace("-", slash)): f"copper-nickel-{share}"
        for share in ("90-10", "70-30")
        for slash in "-/"
        for alloy in ("copper-nickel", "cupronickel", "CuNi")
        for form in ("{alloy} {share}", "{share} {alloy}")
    },
}


@dataclass(frozen=True)
class Material:
    text: str
    conductivity: float
    density: float = MATERIALS["carbon-steel"][1]


@dataclass(frozen=True)
class MaterialName:
    expected: str = f'a conductivity such as "16 W/m K", or one of {", ".join(MATERIALS)}'
    as_number = Amount((kinds.CONDUCTIVITY,), 1e-3, 1e15)

    def __call__(self, given: object) -> Material:
        if isinstance(given, Material):
            return given
        try:
            name = pick(given, MATERIALS, _ALIASES)
        except CaseError:
            if isinstance(given, str) and not re.match(r"\s*[-+.\d]", given):
                raise
            conductivity = self.as_number(given)
            return Material(conductivity.text, float(conductivity))
        return Material(name, *MATERIALS[name])


@dataclass(frozen=True)
class Pipe:
    text: str
    inner: float
    outer: float


_SCHEDULE = re.compile(r"(.+?)[ ,]*(?:sch(?:edule|ed)?\.? ?-?(\w+)|\b(std|xs|xxs))")
_GAUGE = re.compile(r"(.+?)(?: ?od)?(?: ?x ?|[ ,]+)(?:(\d+) ?(bwg|swg)|(bwg|swg) ?(\d+))")
_SCHEDULES = "5 10 20 30 40 60 80 100 120 140 160 STD XS XXS 5S 10S 40S 80S"


def inches(size: float) -> str:
    """A nominal size as the trade writes it, such as 1-1/4."""
    whole, (top, bottom) = int(size), (size % 1).as_integer_ratio()
    return "-".join(filter(None, (str(whole) if whole else "", f"{top}/{bottom}" if top else "")))


def _scheduled(size: str, schedule: str) -> Pipe:
    from fluids.piping import schedule_lookup

    nominal, unit = split_number(re.sub(r"^nps ?| ?(nps|ips)$", "", size))
    if unit not in ("", "in", "in.", "inch", '"', "″", "”"):
        raise CaseError("a nominal pipe size is in inches")
    if schedule not in _SCHEDULES.split():
        raise CaseError(f"the schedules are {_SCHEDULES.replace(' ', ', ')}")
    sizes, inner, outer, _ = schedule_lookup[schedule]
    if nominal not in sizes:
        near = inches(min(sizes, key=lambda each: abs(each - nominal)))
        raise CaseError(f"schedule {schedule} has no such size; the nearest is {near} in")
    place = sizes.index(nominal)
    return Pipe(f"{inches(nominal)} in sch {schedule}", inner[place] / 1000, outer[place] / 1000)


def _gauged(size: str, gauge: int, standard: str) -> Pipe:
    from fluids.piping import t_from_gauge

    outer = measured(kinds.DIAMETER, 1e-4, 10)(size)
    try:
        thickness = float(t_from_gauge(gauge, schedule=standard))
    except ValueError:
        raise CaseError(f"{standard} has no gauge {gauge}") from None
    if 2 * thickness >= outer:
        raise CaseError("that gauge leaves no bore")
    return Pipe(f"{outer.text} {gauge} {standard}", outer - 2 * thickness, float(outer))


@lru_cache(maxsize=256)
def _pipe(written: str) -> Pipe:
    if match := _GAUGE.fullmatch(written):
        return _gauged(match[1], int(match[2] or match[5]), (match[3] or match[4]).upper())
    if match := _SCHEDULE.fullmatch(written):
        return _scheduled(match[1], (match[2] or match[3]).upper())
    raise CaseError("it names no schedule or gauge")


@dataclass(frozen=True)
class PipeSize:
    expected: str = 'a pipe such as "1-1/4 in sch 40" or a tube such as "3/4 in 16 BWG"'

    def __call__(self, given: object) -> Pipe:
        return given if isinstance(given, Pipe) else _pipe(" ".join(text(given).lower().split()))
