"""Guesses what a log's columns are, from their headers and from how near their values lie to the case's own.

A guess is only shown. It counts once the user has accepted it.
"""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from math import inf, isfinite, log, nan
from typing import NamedTuple

from hxsize.case.case import Case
from hxsize.case.schema.paths import CLOCKS
from hxsize.core.sides import SIDES
from hxsize.errors import CaseError, NoSolution
from hxsize.setup.logs.headers import split_unit
from hxsize.studies.rate import rate
from hxsize.units import kinds
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure
from hxsize.units.spelling import conversion


class Unmapped(NamedTuple):
    header: str
    first: str  # of its cells
    median: float  # NaN if it does not hold numbers


class _Sort(NamedTuple):
    """A sort of reading: the words and instrument tags that name it, and the units that it is usually logged in."""

    words: str
    kinds: tuple[Kind, ...]
    units: tuple[str, ...]


_TEMPERATURE = _Sort(r"temp\w*|t[itec]?|tic|t[hc]?(in|out)", (kinds.TEMPERATURE,), ("C", "F", "K"))
_SORTS = {
    "inlet_temperature": _TEMPERATURE,
    "outlet_temperature": _TEMPERATURE,
    "flow": _Sort(
        r"flow\w*|f[ite]?|fic|mdot|m",
        (kinds.MASS_FLOW, kinds.VOLUME_FLOW),
        ("kg/s", "kg/h", "m3/h", "L/min", "gpm", "lb/h"),
    ),
    "pressure_drop": _Sort(r"dp[it]?|pd[it]|drop|δp", (kinds.PRESSURE_DROP,), ("kPa", "bar", "Pa", "psi", "mbar")),
}
_ENDS = {"inlet_temperature": r"t?[hc]?in|inlet|supply|feed", "outlet_temperature": r"t?[hc]?out|outlet|return|exit"}
_SIDES = {"tube": r"tube|inner", "annulus": r"annulus|shell|jacket|outer"}
_ELAPSED = {"s": "s|secs?|seconds?", "min": "mins?|minutes?", "h": "h|hrs?|hours?", "day": "days?"}


def _says(header: str, pattern: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in re.findall(r"[^\W\d_]+", header.lower()))


def _stated_unit(header: str) -> str:
    """In brackets, or after the last comma, space or underscore."""
    last = re.split("[ _,]", header)[-1]
    for unit in (split_unit(header)[1], *([last] if last != header and len(last) > 0 else [])):
        with suppress(CaseError):
            conversion(unit, *(kind for sort in _SORTS.values() for kind in sort.kinds))
            return unit
    return split_unit(header)[1]


def _expected(case: Case) -> dict[str, float]:
    """In SI: what the case does if it can be rated, and else what it states."""
    found = {f"{side}.{name}": case.get(f"{side}.{name}") for side in SIDES for name in _SORTS}
    found |= {f"{side}.outlet_temperature": case.get(f"target.{side}_outlet_temperature") for side in SIDES}
    expected = {path: float(value) for path, value in found.items() if isinstance(value, Measure)}
    with suppress(CaseError, NoSolution):
        rating = rate(case.replace({}))
        expected = {f"{side}.{name}": getattr(rating.si.stream(side), name) for side in case.streams for name in _SORTS}
        for side, stream in rating.details.streams.items() if rating.details else ():
            expected[f"{side}.density"] = float(stream.density[0])
    return expected


def _side_named(header: str, case: Case, expected: dict[str, float]) -> str | None:
    """By its passage, by its fluid, or as the hot or the cold one."""
    inlets = {side: expected.get(f"{side}.inlet_temperature", nan) for side in case.streams}
    words = {side: _SIDES[side] for side in case.streams}
    for side, stream in case.streams.items():
        words[side] += "".join(
            f"|{word}" for word in re.findall("[a-z]{3,}", getattr(stream.fluid, "text", "").lower())
        )
        if all(map(isfinite, inlets.values())) and len(inlets) > 1:
            words[side] += "|hot|th(in|out)" if inlets[side] == max(inlets.values()) else "|cold|tc(in|out)"
    named = [side for side in words if _says(header, words[side])]
    return named[0] if len(named) == 1 else None


def _misfit(column: Unmapped, path: str, unit: str, expected: dict[str, float]) -> float:
    """How far the column's values lie from the case's: 1 is 25 K, or a factor of two. Infinite for another kind."""
    side, _, name = path.partition(".")
    try:
        found = conversion(unit, *_SORTS[name].kinds)
    except CaseError:
        return inf
    value, wanted = found.to_si(column.median), expected.get(path, nan)
    value *= expected.get(f"{side}.density", 1000.0) if found.kind == kinds.VOLUME_FLOW else 1.0
    if not (value > 0.0 and wanted > 0.0):
        return 1.0
    return float(abs(value - wanted) / 25.0 if found.kind == kinds.TEMPERATURE else abs(log(value / wanted, 2)))


def _readings(column: Unmapped, case: Case, expected: dict[str, float]) -> Iterator[tuple[float, str, str]]:
    """Each key and unit that a column could have, with a cost that is lower the likelier it is."""
    name, stated = split_unit(column.header)[0], _stated_unit(column.header)
    named_side, nameless = _side_named(name, case, expected), name.startswith("#")
    ends = [end for end, words in _ENDS.items() if _says(name, words)]
    for side in [named_side] if named_side else case.streams:
        for key, sort in _SORTS.items():
            path, by_words = f"{side}.{key}", _says(name, sort.words) or key in ends
            typed = getattr(case.get(path) or case.get(f"{side}.inlet_temperature"), "text", "").partition(" ")[2]
            by_unit = stated and key != "pressure_drop"  # a unit alone does not tell a drop from a pressure
            if (key in _ENDS and ends and key not in ends) or not (by_words or by_unit or nameless):
                continue
            certain = bool(named_side) and by_words and (key not in _ENDS or key in ends)
            for unit in [stated] if stated else (typed, *sort.units):
                cost = _misfit(column, path, unit, expected) + 0.2 * (unit not in (stated, typed))
                if cost < (inf if certain else 0.6 if nameless else 2.5):
                    yield cost - 100.0 * certain, path, unit


def _clock(column: Unmapped) -> tuple[str, str] | None:
    if not isfinite(column.median):
        return ("date", "") if re.match(r"\d{1,4}[-/.]\d\d?[-/.]\d\d", column.first) else None
    name, unit = split_unit(column.header)
    timely = _says(name, r"time|elapsed|t") or re.fullmatch("|".join(_ELAPSED.values()), name.lower())
    found = next((each for each, words in _ELAPSED.items() if _says(unit or name, words)), None)
    return ("time", found) if timely and found else None


def suggestions(unmapped: list[Unmapped], taken: Collection[str], case: Case) -> dict[str, tuple[str, str]]:
    """A key and a unit, by header. The likeliest pairs are settled first, and no key is given twice."""
    expected, found = _expected(case), dict[str, tuple[str, str]]()
    options = [(-inf, column.header, *clock) for column in unmapped if (clock := _clock(column))]
    for column in (each for each in unmapped if isfinite(each.median)):
        options += [(cost, column.header, path, unit) for cost, path, unit in _readings(column, case, expected)]
    for _, header, path, unit in sorted(options, key=lambda each: each[0]):
        used = {*taken, *(key for key, _ in found.values())}
        if header not in found and path not in used and not (path in CLOCKS and used & {*CLOCKS}):
            found[header] = path, unit
    return found
