"""Which rows of a timed log are steady, and the means of its steady stretches."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.case.case import Case
from hxsize.case.values import Series
from hxsize.core.unit.channels import channel
from hxsize.errors import CaseError, NoSolution
from hxsize.setup.logs.clock import either_way_round
from hxsize.setup.logs.log import Log
from hxsize.setup.setup import set_up
from hxsize.setup.variation import with_values
from hxsize.studies.shared.logs import unreadable_columns
from hxsize.tables.table import Table
from hxsize.units import kinds
from hxsize.units.messages import joined, phrase

_USUAL_SETTLING, _QUICKEST_SETTLING = 180.0, 30.0  # s
_METAL = 3.6e6  # J/(m3 K)
_LEAST_MOVE, _MOVE = 0.2, 0.03  # K; and a share of the change in temperature, or of any other reading
_NOISIEST_FLOW, _NOISIEST = 0.4, 2.5  # as a share; and in tolerances. Any more scatter is taken for a swing
_LEAST_ROWS = 5


def settling_time(case: Case, log: Log) -> float:
    """Three times the time in which the streams replace what the unit holds, and warm its tube."""
    if not len(sound := np.delete(np.arange(len(log)), list(log.refusals))):
        return _USUAL_SETTLING
    middle = {
        path: each.at(sound[np.argsort(each.values[sound])[len(sound) // 2] if each.kind else 0])
        for path, each in log.inputs.items()
    }
    with suppress(CaseError), np.errstate(all="ignore"):
        problem = set_up(with_values(case, middle)).problem
        hardware, feeds = (
            problem.hardware,
            {side: each for side, each in problem.streams.items() if not each.holds_temperature},
        )
        rate = sum(each.flow * each.fluid.at("specific_heat", each.inlet_temperature) for each in feeds.values())
        held = [
            channel(hardware, side).area * each.fluid.at("density", each.inlet_temperature) / each.flow
            for side, each in feeds.items()
            if not each.changes_phase
        ]
        metal = _METAL * np.pi / 4 * (hardware.outer_diameter**2 - hardware.bore**2) * hardware.tubes
        if held and np.isfinite(time := (3.0 * hardware.length * (np.max(held) + metal / rate)).item()):
            return max(float(time), _QUICKEST_SETTLING)
    return _USUAL_SETTLING


def _readings(log: Log) -> dict[str, Series]:
    idle = (*log.unreadable().keys() & log.measured, "pressure_drop")
    return {path: each for path, each in (log.inputs | log.measured).items() if not path.endswith(idle)}


def _tolerance(case: Case, log: Log, path: str, rows: Index) -> float:
    """How far a reading may move while the unit settles, and still count as steady."""

    def usual(key: str) -> float:
        series = log.inputs.get(key) or log.measured.get(key)
        given = np.median(series.values[rows]) if series and series.kind else case.get(key)
        return float(given) if isinstance(given, float) else np.nan

    if not path.endswith("temperature"):
        return _MOVE * abs(usual(path)) + 1e-300
    ends = [(f"{side}.inlet_temperature", f"{side}.outlet_temperature") for side in case.streams]
    ends = [(path, "tube.inlet_temperature")] if path.startswith("outside") else ends
    ends = [pair for pair in ends if pair[1] == path] or ends  # an outlet is held to its own stream's change
    return float(np.fmax.reduce([_LEAST_MOVE, *(_MOVE * abs(usual(one) - usual(other)) for one, other in ends)]))


def _smoothed(case: Case, log: Log, rows: Index, window: int) -> Iterator[tuple[Array, float]]:
    """Yields running means of each reading, each with the range that its own uncertainty and the tolerance allow.

    A short mean shows a step or a swing. Longer ones, up to half the settling time, show a drift that noise would hide.
    """
    from scipy.ndimage import uniform_filter1d

    for path, series in _readings(log).items():
        if series.kind is None:
            yield np.r_[0.0, np.cumsum(series.values[rows][1:] != series.values[rows][:-1])], 0.5
            continue
        values, tolerance, count = series.values[rows], _tolerance(case, log, path, rows), min(max(window // 5, 1), 5)
        noise = 0.605 * float(np.median(np.abs(np.diff(values, 2)))) * (1.0 + 2.0 / np.sqrt(len(rows)))
        noise = min(noise, tolerance * (_NOISIEST_FLOW / _MOVE if path.endswith("flow") else _NOISIEST))
        while True:
            # White noise reaches about this far either way, somewhere in so many independent means.
            reach = noise * np.sqrt(2.0 * np.log(4.0 * len(rows) / count) / count)
            yield uniform_filter1d(values, count, mode="reflect"), np.hypot(tolerance, 2.0 * reach) + 0.25 * reach
            if count >= window // 2 or reach < 0.2 * tolerance:
                break
            count = min(4 * count, window // 2)


def _runs(log: Log, seconds: Array, longest_gap: float) -> list[Index]:
    """The readable rows in the order of time, parted at each gap."""
    readable = np.isfinite(seconds + sum(each.values for each in _readings(log).values() if each.kind))
    readable[list(log.refusals)] = False
    rows = np.flatnonzero(readable)[np.argsort(seconds[readable], kind="stable")]
    return np.split(rows, np.flatnonzero(np.diff(seconds[rows]) > longest_gap) + 1)


def _settled(
    case: Case, log: Log, seconds: Array, run: Index, settling: float
) -> tuple[Mask, list[tuple[Array, float]]]:
    """Whether nothing moved in the settling time up to each row, and just after it. Also the smoothed readings."""
    from scipy.ndimage import maximum_filter1d, minimum_filter1d

    window = min(round(settling * (len(run) - 1) / np.ptp(seconds[run])) + 2, len(run))
    first = np.clip(np.arange(len(run)) - window + 2, 0, len(run) - window)
    smoothed = list(_smoothed(case, log, run, window))
    moves = (
        (maximum_filter1d(each, window) - minimum_filter1d(each, window))[first + window // 2] > most
        for each, most in smoothed
    )
    return ~np.any(list(moves), axis=0), smoothed


def unsteady_rows(case: Case, log: Log, settling: float) -> Mask:
    """Rows that lie further apart than the unit takes to settle are each taken as a steady point."""
    unsteady, seconds = np.zeros(len(log), dtype=bool), log.clock.seconds
    if seconds is not None:
        for run in _runs(log, seconds, settling):
            if len(run) > 2 and np.ptp(seconds[run]):
                unsteady[run] = ~_settled(case, log, seconds, run, settling)[0]
    return unsteady


def _stretches(case: Case, log: Log, seconds: Array, settling: float) -> Iterator[Index]:
    """A slow drift ends a stretch too."""
    for run in (each for each in _runs(log, seconds, settling) if len(each) >= _LEAST_ROWS and np.ptp(seconds[each])):
        steady, smoothed = _settled(case, log, seconds, run, settling)
        for start, end in np.flatnonzero(np.diff(np.r_[False, steady, False])).reshape(-1, 2).tolist():
            cuts = [start]
            while cuts[-1] < end:
                moved = np.any(
                    [np.abs(each[cuts[-1] : end] - each[cuts[-1]]) > most for each, most in smoothed], axis=0
                )
                cuts.append(cuts[-1] + int(moved.argmax()) if moved.any() else end)
            yield from (run[first:last] for first, last in pairwise(cuts) if last - first >= _LEAST_ROWS)


def _mean(values: Array) -> tuple[float, float]:
    """With its standard error. Neighbours that are alike count for fewer."""
    if len(values := values[np.isfinite(values)]) < 2:
        return np.nan, 0.0
    away = values - values.mean()
    alike = float(np.clip(away[1:] @ away[:-1] / max(away @ away, 1e-300), 0.0, 1.0 - 2.0 / (len(values) + 1)))
    return float(values.mean()), float(values.std(ddof=1) * np.sqrt((1.0 + alike) / (1.0 - alike) / len(values)))


def steady_means(case: Case, log: Log, settling: float) -> Log:
    """One row for each steady stretch. It keeps the line, and the other columns, of the stretch's first row."""
    if log.unreadable().keys() & log.inputs:
        raise NoSolution(joined(each.message for each in unreadable_columns(log)))
    if (seconds := log.clock.seconds) is None and log.dates:
        raise CaseError("steady: " + either_way_round(log.dates, "the times are not known"))
    if seconds is None:
        raise CaseError(
            phrase(
                'steady: {name} gives no times. Head a column "time [s]" or "date", or map one so in <[columns]>.',
                name=log.table.name,
            )
        )
    step = np.diff(np.unique(seconds[np.isfinite(seconds)]))
    settling = max(settling, (_LEAST_ROWS - 1) * float(np.median(step)))
    if not (stretches := list(_stretches(case, log, seconds, settling))):
        words = (
            "The log has no steady stretch: the readings never stay level for the {time} that it takes to "
            "settle. Log for longer."
        )
        raise NoSolution(phrase(words, time=kinds.DURATION.of(settling, 2)))
    firsts, series, scatter = np.array([each[0] for each in stretches]), {}, {}
    for path, each in (log.inputs | log.measured).items():
        series[path] = each[firsts]
        if each.kind:
            means, scatter[path] = np.array([_mean(each.values[rows]) for rows in stretches]).T
            series[path] = Series(means, each.kind)
    others = [place for place in range(len(log.table.headers)) if place not in log.paths]
    columns = {log.table.headers[place]: log.table.columns[place][firsts] for place in others}
    columns |= {
        "last line": log.table.lines[[each[-1] for each in stretches]],
        "rows in the mean": np.array(list(map(len, stretches))),
    }
    paths = dict(enumerate(series, start=len(columns)))
    for path, each in series.items():
        unit = each.kind and (each.kind.written or each.kind.unit.replace("**", ""))
        columns[f"{path} [{unit}]" if unit and each.kind != kinds.NUMBER else path] = np.array(
            [each.at(row) for row in range(len(firsts))], dtype=float if each.kind else object
        )
    table = Table(
        log.table.name,
        list(columns),
        list(columns.values()),
        log.table.lines[firsts],
        {},
        log.table.delimiter,
        log.table.remarks,
    )
    inputs, measured = ({path: series[path] for path in each} for each in (log.inputs, log.measured))
    means = replace(
        log,
        table=table,
        paths=paths,
        inputs=inputs,
        measured=measured,
        refusals={},
        unread={path: {} for path in measured},
        scatter=scatter,
    )
    vars(means)["clock"] = log.clock.of_rows(firsts)
    return means
