"""Groups a log's readings into two streams, by their words, by their numbers, and by how near they lie to the case.

Each way to give out the columns has a cost, which is lower the likelier it is. The order of the columns has no
part in it.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations, product
from math import inf, isfinite, log, nan
from typing import NamedTuple

from hxsize.app.mapping.words import KINDS, LoggedColumn
from hxsize.case.case import Case
from hxsize.core.sides import SIDES
from hxsize.errors import CaseError, NoSolution
from hxsize.studies.rate import rate
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.spelling import conversion

_TEMPERATURES, _OTHERS = ("inlet_temperature", "outlet_temperature"), ("flow", "pressure_drop", "pressure")
_USUAL_UNITS = {
    "temperature": ("C", "F", "K"),
    "flow": ("kg/s", "kg/h", "m3/h", "L/min", "gpm", "lb/h"),
    "pressure_drop": ("kPa", "bar", "Pa", "psi", "mbar"),
    "pressure": (),
}
_USED, _AGAINST_ITS_WORDS, _AGAINST_THE_SECOND_LAW = -3.0, 9.0, 2.5  # costs
_MOST_OPTIONS, _MOST_KEPT = 6, 40  # columns for each key; and ways to give out the temperatures
_CLEAR = 0.5  # by so much must one way round cost less than the other, or the user is asked


class Option(NamedTuple):
    cost: float
    reading: LoggedColumn
    unit: str


class Grouping(NamedTuple):
    cost: float
    hot: str  # the side
    options: dict[str, Option]  # by key


def expected_of(case: Case) -> dict[str, float]:
    """Returns in SI what the case does if it can be rated, and else what it states."""
    names = (*_TEMPERATURES, "flow", "pressure_drop")
    found = {f"{side}.{name}": case.get(f"{side}.{name}") for side in SIDES for name in names}
    found |= {f"{side}.outlet_temperature": case.get(f"target.{side}_outlet_temperature") for side in SIDES}
    expected = {path: float(value) for path, value in found.items() if isinstance(value, Measure)}
    with suppress(CaseError, NoSolution):
        rating = rate(case.replace({}), overdesign=False)
        expected = {f"{side}.{name}": getattr(rating.si.stream(side), name) for side in case.streams for name in names}
        for side, stream in rating.details.streams.items() if rating.details else ():
            expected[f"{side}.density"] = float(stream.density[0])
    return expected


def _in_si(reading: LoggedColumn, unit: str, sort: str, density: float = 1000.0) -> float:
    """A flow becomes a mass flow. A number with no unit stays as it is."""
    with suppress(CaseError):
        found = conversion(unit, *KINDS[sort])
        return float(found.to_si(reading.median) * (density if found.kind == kinds.VOLUME_FLOW else 1.0))
    return reading.median


def _misfit(reading: LoggedColumn, path: str, unit: str, expected: Mapping[str, float]) -> float:
    """Returns how far the column's values lie from the case's, where 1 is 25 K or a factor of two; or NaN."""
    side, _, name = path.partition(".")
    sort = name.rpartition("let_")[2]
    value, wanted = _in_si(reading, unit, sort, expected.get(f"{side}.density", 1000.0)), expected.get(path, nan)
    if not (value > 0.0 and wanted > 0.0):
        return nan if value > 0.0 else inf
    return abs(value - wanted) / 25.0 if sort == "temperature" else abs(log(value / wanted, 2))


def _option(reading: LoggedColumn, path: str, hot: str, case: Case, expected: Mapping[str, float]) -> Option | None:
    side, _, name = path.partition(".")
    end, _, sort = name.rpartition("let_")
    stream = case.get(side)
    if reading.sort not in (sort, None) or (
        sort == "pressure" and not (stream and stream.form.is_saturated and reading.sort)
    ):
        return None
    typed = getattr(case.get(path) or case.get(f"{side}.inlet_temperature") if end else case.get(path), "text", "")
    units = [reading.unit] if reading.unit else [*filter(None, typed.split(" ", 1)[1:]), *_USUAL_UNITS[sort]]
    misfits = [(_misfit(reading, path, unit, expected) + 0.2 * bool(place), unit) for place, unit in enumerate(units)]
    misfit, unit = min((each for each in misfits if each[0] < 2.5), default=(nan, reading.unit))
    if reading.sort is None and not misfit < 0.6:
        return None
    cost = _USED + (min(misfit, 1.5) - 1.5 if isfinite(misfit) else 0.0)
    fluid = re.findall("[a-z]{3,}", getattr(getattr(stream, "fluid", None), "text", "").lower())
    says = (
        reading.end and end and reading.end.startswith(end),
        reading.side == side,
        (reading.heat == "hot") == (side == hot),
    )
    for stated, agrees in zip((end and reading.end, reading.side, reading.heat), says, strict=True):
        cost += 0.0 if not stated else -1.0 if agrees else _AGAINST_ITS_WORDS
    return Option(cost - 1.5 * bool(reading.labels.intersection(fluid)), reading, unit)


def _kinship(options: Mapping[str, Option], common: frozenset[str]) -> float:
    """Columns that share a word belong to one stream. A lone digit may name an end instead, as in T1 to T4."""
    cost = 0.0
    for (one, first), (other, second) in combinations(options.items(), 2):
        shared = (first.reading.labels & second.reading.labels) - common
        has_ends = bool(first.reading.end or second.reading.end)
        weight = min(sum(1.0 if word.isalpha() else 0.4 * (has_ends or len(word) > 1) for word in shared), 2.0)
        cost += -weight if one[0] == other[0] else weight
    return cost


def _physics(options: Mapping[str, Option], hot: str) -> float:
    """Heat passes from the hot stream to the cold one, and the two duties are about equal."""
    cold = "tube" if hot == "annulus" else "annulus"

    def value(side: str, name: str) -> float:
        own = options.get(f"{side}.{name}")
        return _in_si(own.reading, own.unit, name.rpartition("let_")[2]) if own else nan

    hot_in, hot_out, cold_in, cold_out = (value(side, name) for side in (hot, cold) for name in _TEMPERATURES)
    wrong = hot_in < hot_out, cold_out < cold_in, hot_in < cold_in, hot_in < cold_out, hot_out < cold_in
    duties = value(hot, "flow") * (hot_in - hot_out), value(cold, "flow") * (cold_out - cold_in)
    imbalance = min(abs(log(duties[0] / duties[1])), 1.5) if min(duties) > 0.0 and max(duties) > 0.0 else 0.75
    return _AGAINST_THE_SECOND_LAW * sum(wrong) + (imbalance if isfinite(imbalance) else 0.75)


def _ways(choices: Mapping[str, list[Option | None]], given: Mapping[str, Option]) -> Iterator[dict[str, Option]]:
    for chosen in product(*choices.values()):
        options = {**given, **{path: each for path, each in zip(choices, chosen, strict=True) if each}}
        if len({each.reading.place for each in options.values()}) == len(options):
            yield options


def _grouping(
    readings: Sequence[LoggedColumn],
    mapped: Mapping[str, LoggedColumn | None],
    hot: str,
    case: Case,
    expected: Mapping[str, float],
) -> Grouping:
    """The temperatures are given out first, and the best few ways to do that then get the other readings."""
    temperatures = [each.labels for each in readings if each.sort == "temperature"]
    telling = temperatures if len(temperatures) > 2 else [each.labels for each in readings]
    common = frozenset.intersection(*telling) if len(telling) > 2 else frozenset[str]()

    def choices(path: str) -> list[Option | None]:
        if path in mapped:
            own = mapped[path]
            return [own and Option(0.0, own, own.unit)]
        found = filter(None, (_option(each, path, hot, case, expected) for each in readings))
        ranked = sorted(found, key=lambda each: (each.cost, each.reading.median))
        return [*(each for each in ranked[:_MOST_OPTIONS] if each.cost < 0.0), None]

    def cost(options: Mapping[str, Option]) -> float:
        return sum(each.cost for each in options.values()) + _kinship(options, common) + _physics(options, hot)

    best: list[dict[str, Option]] = [{}]
    for names in (_TEMPERATURES, *((name,) for name in _OTHERS)):
        open_keys = {f"{side}.{name}": choices(f"{side}.{name}") for side in case.streams for name in names}
        best = sorted((way for given in best for way in _ways(open_keys, given)), key=cost)[:_MOST_KEPT]
    return Grouping(cost(best[0]), hot, {path: each for path, each in best[0].items() if path not in mapped})


def groupings(
    readings: Sequence[LoggedColumn], mapped: Mapping[str, LoggedColumn | None], case: Case
) -> list[Grouping]:
    """Returns the likeliest grouping. If nothing tells which stream is in the tube, there is one for each answer.

    `mapped` has the keys that columns already give.
    """
    expected, temperatures = expected_of(case), [each for each in readings if each.sort == "temperature"]
    if len(temperatures) > 2 and len({each.heat for each in temperatures}) == 1:  # as TC1 to TC4 are thermocouples
        readings = [each._replace(heat=None) for each in readings]
    first, second = sorted(
        (_grouping(readings, mapped, hot, case, expected) for hot in SIDES), key=lambda each: each.cost
    )
    alike = {path: each.reading for path, each in first.options.items()} == {
        path: each.reading for path, each in second.options.items()
    }
    return (
        [first]
        if alike or second.cost - first.cost > _CLEAR
        else sorted([first, second], key=lambda each: each.hot != "tube")
    )
