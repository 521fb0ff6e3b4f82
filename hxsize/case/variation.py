"""A case with some keys varied from point to point, sorted into setups that the solver can take."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from hxsize.arrays import Index, groups
from hxsize.case.case import Case
from hxsize.case.keys import fault, read_value
from hxsize.case.needs import flow_follows
from hxsize.case.paths import INPUTS, numeric
from hxsize.case.readers import Amount, fold
from hxsize.case.rules import broken_rules
from hxsize.case.setup import Setup, build
from hxsize.case.values import Series, Values
from hxsize.errors import CaseError, did_you_mean
from hxsize.units.measure import is_quantity, pint_conversion

Refusals = dict[int, str]


def input_path(written: str) -> str:
    path = fold(written)
    if path not in INPUTS:
        raise CaseError(f"{path}: there is no such key.{did_you_mean(path, INPUTS)}")
    return path


def _numbers(path: str, given: Any, reader: Amount) -> Series | None:
    if is_quantity(given):
        try:
            found = pint_conversion(given, *reader.kinds)
        except CaseError as error:
            raise CaseError(f"{path}: {error}. Expected {reader.expected}.") from None
        return Series(found.to_si(np.array(given.magnitude, dtype=float, ndmin=1)), found.kind)
    if reader.kinds[0].name == "number" and np.asarray(given).dtype.kind in "iuf":
        return Series(np.array(given, dtype=float, ndmin=1), reader.kinds[0])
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
        raise CaseError(f"{path}: give one value for each point, in a flat list that is not empty.")
    return series


def varies_in_a_setup(path: str) -> bool:
    """False for a key that changes the solver's structure or a fluid's table."""
    return not (path.endswith((".pressure", "_branches", ".tubes", "segments")) or ".fluid." in path)


def _labels(series: Series) -> Index:
    if series.kind is not None:
        return np.unique(series.values, return_inverse=True)[1]
    seen: dict[str, int] = {}
    return np.array([seen.setdefault(repr(value), len(seen)) for value in series.values])


def with_values(case: Case, changes: Mapping[str, object]) -> Case:
    """A draft with keys replaced. A flow that the target would have given takes the place of that stream's outlet."""
    displaced = {
        f"target.{side}_outlet_temperature": None
        for side, stream in case.streams.items()
        if stream.flow is None and f"{side}.flow" in changes and flow_follows(case, side)
    }
    return case.varied({**changes, **displaced})


def setups(case: Case, varied: Mapping[str, Series], count: int, refusals: Refusals) -> Iterator[Setup]:
    """Setups of the points that are sound. Each of the others gets its fault in `refusals`."""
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
    flowing = {path: series for path, series in varied.items() if series.kind and varies_in_a_setup(path)}
    labels = [_labels(series[places]) for path, series in varied.items() if path not in flowing]
    for group in groups(np.zeros(len(places)), *labels):
        points = places[group]
        first = {path: series.at(points[0]) for path, series in varied.items()}
        shape = with_values(case, first)
        if faults := shape.faults or shape.lacks(length=True):
            refusals.update(dict.fromkeys(points.tolist(), " ".join(faults)))
            continue
        values = Values(shape, {path: series[points] for path, series in flowing.items()}, len(points))
        broken = broken_rules(values)
        refusals.update({int(points[place]): each[0] for place, each in broken.items()})
        keep = np.delete(np.arange(len(points)), list(broken))
        if len(keep):
            yield from build(values.take(keep) if broken else values, points[keep])
