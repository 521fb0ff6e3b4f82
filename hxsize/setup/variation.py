"""A case with some keys varied from point to point, sorted into setups that the solver can take."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, Literal, cast

import numpy as np

from hxsize.arrays import Array, Index, groups
from hxsize.case.case import Case
from hxsize.case.readers import SATURATED, Amount, fold
from hxsize.case.rules.missing import flow_follows
from hxsize.case.rules.numbers import broken_rules
from hxsize.case.schema.alternatives import OUTLET_AIMS
from hxsize.case.schema.forms import CHANGING_PHASE
from hxsize.case.schema.keys import fault, read_value
from hxsize.case.schema.operating import split_case_path
from hxsize.case.schema.paths import INPUTS, numeric
from hxsize.case.values import Series, Values
from hxsize.core.sides import SIDES, Side
from hxsize.errors import CaseError, did_you_mean
from hxsize.properties.bands import bands
from hxsize.properties.shifted import rungs, two_phase_bands
from hxsize.setup.setup import Setup, build
from hxsize.units import kinds
from hxsize.units.measure import Measure, is_quantity, pint_conversion
from hxsize.units.messages import joined, phrase

Refusals = dict[int, str]
# Whether points at different pressures may share a table. "always" may put a boiling point too low for some.
Sharing = Literal["never", "clear of edges", "always"]


def input_path(written: str) -> str:
    path = fold(written)
    if own := split_case_path(written):
        words = "<{path}>: only a key of the design case can be varied. Vary <{key}>, and leave it out of that case."
        raise CaseError(phrase(words, path=written, key=own[1]))
    if path not in INPUTS:
        raise CaseError(phrase("<{path}>: there is no such key.{hint}", path=path, hint=did_you_mean(path, INPUTS)))
    return path


def _floats(given: Any) -> Array:
    """A masked value is NaN, and so a fault of its own point."""
    return np.atleast_1d(np.ma.array(given, dtype=float).filled(np.nan))


def _numbers(path: str, given: Any, reader: Amount) -> Series | None:
    if is_quantity(given):
        try:
            found = pint_conversion(given, *reader.kinds)
        except CaseError as error:
            raise CaseError(
                phrase("<{path}>: {error}. Expected {expected}.", path=path, error=error, expected=reader.expected)
            ) from None
        return Series(found.to_si(_floats(given.magnitude)), found.kind)
    if reader.kinds[0].name == "number" and np.asarray(given).dtype.kind in "iuf":
        return Series(_floats(given), reader.kinds[0])
    return None


def read_series(path: str, given: object) -> Series:
    """A key's values from a Pint array, or from a list of whatever the key takes."""
    reader = numeric(path)
    series = _numbers(path, given, reader) if reader else None
    if series is None:
        listed = list(given) if isinstance(given, Iterable) and not isinstance(given, str | Mapping) else [given]
        read = np.empty(len(listed), dtype=object)
        for place, each in enumerate(listed):
            read[place] = read_value(path, each, INPUTS[path])
        series = Series(read)
        if len(found := {getattr(each, "kind", None) for each in read}) == 1 and (kind := found.pop()):
            series = Series(read.astype(float), kind)
    if series.values.ndim != 1 or not len(series.values):
        raise CaseError(phrase("<{path}>: give one value for each point, in a flat list that is not empty.", path=path))
    return series


def varies_in_a_setup(case: Case, path: str) -> bool:
    """False for a key that changes the solver's structure or a fluid's table."""
    stream = case.streams.get(cast(Side, path.partition(".")[0]))
    if stream and path.endswith(".inlet_temperature") and stream.has("inlet_quality"):
        return False  # it sets the pressure
    return not (path.endswith((".pressure", "_branches", ".tubes", "segments")) or ".fluid." in path)


def _labels(series: Series) -> Index:
    if series.kind is not None:
        return np.unique(series.values, return_inverse=True)[1]
    seen: dict[str, int] = {}
    return np.array([seen.setdefault(repr(value), len(seen)) for value in series.values])


def with_values(case: Case, changes: Mapping[str, object]) -> Case:
    """A draft with keys replaced. A flow that the target would have given takes the place of that stream's outlet."""
    displaced = {
        f"target.{case.target.outlet_of(side)}": None
        for side, stream in case.streams.items()
        if stream.flow is None and f"{side}.flow" in changes and flow_follows(case, side)
    }
    return case.varied({**changes, **displaced})


def _shared_pressures(case: Case, varied: Mapping[str, Series], side: Side, sharing: Sharing) -> Index | None:
    """A label for each point, if its pressure can vary within a setup; -1 where it cannot."""
    stream, series = case.streams.get(side), varied.get(f"{side}.pressure")
    if stream is None or series is None or series.kind is None or sharing == "never":
        return None
    given = {path: each for path, each in varied.items() if each.kind}
    own = (f"{side}.{name}" for name in ("fluid", "condensing", "phase_change", "inlet_quality"))
    shaping = (*own, *(f"target.{side}_{aim}" for aim in OUTLET_AIMS[1:]))
    if any(path.startswith(shaping) for path in varied) or (
        given.keys() != varied.keys() and any(path.endswith("temperature") for path in varied.keys() - given.keys())
    ):
        return None
    values, path = Values(case, given, len(series.values)), f"{side}.inlet_temperature"
    inlet, fluid = values.find(path), values.substance(side)
    if stream.form.is_saturated:  # only its superheat needs a table, which serves for a tenth of the pressure
        return np.zeros(values.count, dtype=np.intp) if inlet is None else (np.log(series.values) / 0.1).astype(np.intp)
    if fluid and not stream.form.keeps_its_phase and case.get(path) != SATURATED:
        return (
            None
            if stream.enters_saturated and inlet is not None
            else two_phase_bands(fluid, series.values, None if inlet is None else values.each(inlet))
        )
    if inlet is None or fluid is None or SATURATED in (case.get(path), case.get(f"target.{side}_outlet_temperature")):
        return None
    far = values.far(side)
    far = inlet + 100.0 if far is None or np.isinf(far).any() else far
    return bands(fluid, series.values, values.each(inlet), values.each(far), sharing == "always")


def _grouped(case: Case, varied: Mapping[str, Series], sharing: Sharing) -> Iterator[tuple[Index, list[str]]]:
    """The points of each setup, and the keys that vary within it."""
    flowing = [path for path, series in varied.items() if series.kind and varies_in_a_setup(case, path)]
    labels = {path: _labels(series) for path, series in varied.items() if path not in flowing}
    shared = {
        f"{side}.pressure": band
        for side in SIDES
        if (band := _shared_pressures(case, varied, side, sharing)) is not None
    }
    labels |= {path: np.where(band < 0, labels[path], -1 - band) for path, band in shared.items()}
    count = len(next(iter(varied.values())).values) if varied else 0
    for group in groups(np.zeros(count), *labels.values()) if varied else ():
        yield (
            group,
            flowing
            + [path for path, band in shared.items() if band[group[0]] >= 0 and np.ptp(varied[path].values[group])],
        )


def setups(
    case: Case,
    varied: Mapping[str, Series],
    count: int,
    refusals: Refusals,
    sharing: Sharing = "never",
    most: float = np.inf,
    named: Collection[str] = (),
) -> Iterator[Setup]:
    """Setups of the points that are sound. Each of the others gets its fault in `refusals`.

    Raises CaseError, before any is built, if there would be more than `most`. The keys in `named` keep the case's own
    material, whose conductivity alone then varies.
    """
    sound = np.ones(count, dtype=bool)
    sound[list(refusals)] = False
    for path, series in varied.items():
        if series.kind is not None and (reader := numeric(path)):
            for point in np.flatnonzero(sound & ~reader.allows(series.values)).tolist():
                cause = reader.why_not(series.values[point], series.kind)
                sound[point], refusals[point] = False, fault(path, series.at(point), cause, reader)
    if not sound.any():
        return
    places = np.flatnonzero(sound)
    found = list(_grouped(case, {path: series[places] for path, series in varied.items()}, sharing))
    if len(found) > most:
        keys = ", ".join(path for path in varied if not varies_in_a_setup(case, path))
        raise CaseError(
            phrase(
                "<uncertainty>: {keys} make {count} different fluids, and the limit is {most}. Remove some, or take "
                "fewer samples.",
                keys=keys,
                count=len(found),
                most=most,
            )
        )
    for group, flowing in found or [(np.arange(len(places)), [])]:
        points = places[group]
        first = {path: series.at(points[0]) for path, series in varied.items() if path not in named}
        for side, stream in case.streams.items():  # the rules then use the table that these points share
            if (path := f"{side}.pressure") in flowing and stream.form == CHANGING_PHASE:
                first[path] = Measure(rungs(varied[path].values[points[:1]]).item(), kinds.PRESSURE)
        shape = with_values(case, first)
        if faults := shape.faults or shape.lacks(length=True):
            refusals.update(dict.fromkeys(points.tolist(), joined(faults)))
            continue
        values = Values(shape, {path: varied[path][points] for path in flowing}, len(points))
        broken = broken_rules(values)
        refusals.update({int(points[place]): each[0] for place, each in broken.items()})
        keep = np.delete(np.arange(len(points)), list(broken))
        if len(keep):
            yield from build(shape, values.take(keep) if broken else values, points[keep])
