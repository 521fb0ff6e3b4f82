"""The reduction of a table of measurements: row by row, and then as a whole."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.case.case import Case
from hxsize.case.readers import Flag
from hxsize.case.schema.keys import read_value
from hxsize.core.sides import Side
from hxsize.records import ABSENT, filled, mapped, present
from hxsize.results.notices import DESIGN_ALONE, Notice
from hxsize.results.reduction import (
    FLAGS,
    Calibration,
    MeasuredTransition,
    Reduced,
    Reduction,
    TubeFilm,
    flag_notice,
)
from hxsize.setup.logs.log import Log, TableSource, read_log
from hxsize.setup.operating_cases import as_stated
from hxsize.studies.reduce.instruments import ASSUMED, Instruments
from hxsize.studies.reduce.offer import Offer, nothing_offered, offer
from hxsize.studies.reduce.rig import area_of, readings_of, rig_of
from hxsize.studies.reduce.rows import Rig, reduce_rows, row_flags
from hxsize.studies.reduce.steadiness import settling_time, steady_means, unsteady_rows
from hxsize.studies.reduce.transition import find_transition
from hxsize.studies.reduce.trend import fouling_trend, since_cleaning
from hxsize.studies.reduce.unmetered import unmetered_side, with_inferred_flow
from hxsize.studies.shared.logs import check_complete, table_notices
from hxsize.studies.shared.points import chunks
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.studies.shared.workers import worker_count
from hxsize.units.messages import phrase

_OF_THE_WHOLE = (
    "clean_u",
    "fouling",
    "fouling_uncertainty",
    "fouling_scatter",
    "tube_fouling",
    "re",
    "pr",
    "coefficient_factor",
)


def _believed(rows: Reduced, flags: Mapping[str, Mask], seconds: Array | None) -> Index:
    """The rows that are steady and whose heat balance holds. If most fail, the others held only by chance.

    They are in the order of time or, with none, in one that does not depend on the table's.
    """
    reduced = np.isfinite(rows.duty) if seconds is None else np.isfinite(rows.duty + seconds)
    sound = reduced & ~(flags.get("heat-balance", ~reduced) | flags.get("unsteady", ~reduced))
    used = np.flatnonzero(sound & (2 * sound.sum() > reduced.sum()))
    return used[np.lexsort([rows.duty[used], *([] if seconds is None else [seconds[used]])])]


def _out_of_balance_alone(flags: Mapping[str, Mask]) -> int:
    return int(np.count_nonzero(flags.get("heat-balance", np.False_) & ~flags.get("unsteady", np.False_)))


def _set_aside(flags: Mapping[str, Mask], used: Index) -> Iterator[Notice]:
    fate = phrase(
        "Those rows have no part in <the lines to paste>." if len(used) else "So nothing is offered <to paste>."
    )
    if "heat-balance" in flags:
        yield Notice("unbalanced", None, "A row whose heat balance fails cannot be trusted. " + fate)
    if not len(used) and np.count_nonzero(flags.get("unsteady", False)) > _out_of_balance_alone(flags):
        yield nothing_offered(
            phrase("Most rows are not steady. Reduce the log's steady stretches alone, with <--steady>.")
        )


def _without_a_model(figures: Reduced, area: float | None, drop: bool) -> Reduced:
    names = (*vars(TubeFilm()), *_OF_THE_WHOLE, *(["f"] if drop else []))
    unknown: dict[str, Any] = dict.fromkeys(names, np.nan * figures.duty)
    return replace(
        figures, u=figures.ua / (area or np.nan), u_uncertainty=figures.ua_uncertainty / (area or np.nan), **unknown
    )


def _with_the_calibrated(figures: Reduced, found: Offer) -> Reduced:
    if found.rows is None or found.rated is None:
        return figures
    rated = Reduced(calibrated_duty=found.rated.calibrated_duty, calibrated_h=found.rated.calibrated_h)
    return filled(figures, len(figures.duty), found.rows, rated)


def _counted(flags: Mapping[str, Mask]) -> list[Notice]:
    return [
        flag_notice(code, f"In {raised.sum()} of {len(raised)} rows: {FLAGS[code]}", int(raised.sum()))
        for code, raised in flags.items()
    ]


def _lies_elsewhere(fit: Calibration, rows: Reduced, used: Index, log: Log) -> bool:
    """Whether an unstated deposit, or another layer's error, is so plain that the tube's film must not be blamed."""
    if fit.separable and fit.terms and "tube" not in fit.terms:
        return True
    if fit.drifting or not fit.tube_fouling:
        return fit.drifting
    unstated = fit.tube_fouling - np.nanmedian(rows.evidence.stated_fouling[used])
    return bool(fit.separable or log.dates) and bool(unstated > 0.1 * np.nanmedian(rows.evidence.film[used]))


def _transition(rows: Reduced, used: Index, heated_tube: bool) -> MeasuredTransition | str:
    rows = mapped(rows, lambda values: values[used])
    if not present(rows.re):
        return "no row gives a Re"
    if present(rows.f) and np.isnan(rows.nu).all():
        return find_transition(rows.re_in, rows.re_out, rows.f, "f", harmonic=False)
    return find_transition(rows.re_in, rows.re_out, rows.nu / np.cbrt(rows.pr), "nu", harmonic=heated_tube)


def _completed(case: Case, log: Log, unmetered: Side | None, rig: Rig, modelling: bool) -> Log:
    if unmetered is None:
        return log
    return with_inferred_flow(case, log, unmetered, readings_of(case, log, rig == "heated tube"), modelling)


def reduce(
    case: Case,
    table: TableSource,
    *,
    steady: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    workers: int = 1,
    progress: Progress = quiet,
) -> Reduction:
    """Finds what a table of measurements says about the exchanger, row by row and as a whole.

    Args:
        case: The rig. It gives every key that no column does, and the instruments' `[uncertainty]`.
        table: The path of a file, a mapping from headers to columns, a DataFrame, or a list of records.
        steady: Whether to reduce the mean of each steady stretch, in place of each row. The table must give the time.
        sheet: The name of a workbook's sheet. If it is left out, the visible sheet that names most keys is read.
        workers: The number of processes that share a long job. With 0 there is one on each core.
        decimal: The decimal mark, "." or ",". It is needed only if the table's numbers do not settle it.
        progress: A function that is called with the work done so far and the work in all.

    Returns:
        A `Reduction`. A row that makes no sense has its reason in `errors`.

    Raises:
        CaseError: The table cannot be read, or holds nothing to reduce.
        NoSolution: `steady` is asked for, and no stretch of the table is steady.
    """
    whole, case = case, as_stated(case)
    log = read_log(case, table, decimal, sheet)
    rigged, rig, notices = rig_of(case, log)
    notices += [DESIGN_ALONE] * (case is not whole)
    unmetered = unmetered_side(case, log)
    check_complete(rigged, log, [f"{unmetered}.flow"])
    readings_of(case, log, rig == "heated tube")  # a log with nothing to reduce is refused first
    settling = settling_time(case, _completed(rigged, log, unmetered, rig, modelling=False))
    as_read = steady_means(case, log, settling) if read_value("steady", steady, Flag()) else log
    log = _completed(rigged, as_read, unmetered, rig, modelling=rig == "exchanger")
    readings, workers = readings_of(case, log, rig == "heated tube"), worker_count(workers, case)
    if unmetered:
        words = f"The {unmetered} stream has no meter. The heat balance gives its flow, and so cannot also be a check."
        notices.append(Notice("flow-from-balance", unmetered, words))
    instruments, seconds = (
        replace(Instruments.of(case.uncertainty), scatter=log.scatter, unmetered=unmetered),
        log.clock.seconds,
    )
    notices += table_notices(log, readings) + [Notice("table", None, each) for each in log.clock.remarks]
    if not case.uncertainty.keys() & ASSUMED.keys():
        words = phrase("Flows are assumed good to 2 % and temperatures to 0.2 K. State your own in <[uncertainty]>.")
        notices.append(Notice("assumed-deviations", None, words))
    refusals = dict(log.refusals)
    for path in sorted(readings.keys() - {"tube.pressure_drop"}):
        refusals = log.unread[path] | refusals
    figures, errors = reduce_rows(
        rigged, rig, instruments, chunks(log.inputs, len(log), refusals, readings), workers, progress
    )
    flags = row_flags(figures)
    if not log.scatter and (unsteady := unsteady_rows(case, as_read, settling)).any():
        flags = {"unsteady": unsteady, **flags}
    if rig == "no geometry":
        figures = _without_a_model(figures, area_of(case), "tube.pressure_drop" in readings)
        return Reduction(whole, None, "", (*notices, *_counted(flags)), None, log, figures, flags, errors)

    def again(
        own: Instruments | None, known: Mapping[str, Array], changes: Mapping[str, object], rows: Index
    ) -> Reduced:
        inputs = {path: each[rows] for path, each in log.inputs.items()}
        jobs = chunks(inputs, len(rows), {}, {path: each[rows] for path, each in known.items()})
        return reduce_rows(case.varied(changes), rig, own and own.take(rows), jobs, 1 if own else workers, quiet)[0]

    used = _believed(figures, flags, seconds)
    measured = {name: each for name in ("duty", "h", "heat_flux") if present(each := getattr(figures, name))}
    measured |= {path: each for path, each in readings.items() if path == "position"}
    transition = _transition(figures, used, rig == "heated tube")
    notices += _set_aside(flags, used)
    if isinstance(transition, str) and len(used):
        notices.append(Notice("no-transition", "tube", f"The data do not show the transition: {transition}."))
    limits = None if isinstance(transition, str) else transition
    recent = used if seconds is None else since_cleaning(figures, used)
    if len(recent) and "fouling-untold" in flags and flags["fouling-untold"][recent].all():
        words = "No row can tell the fouling. Measure a greater change in temperature, or use finer instruments."
        found = Offer(notices=(nothing_offered(words),))
    else:
        reduce_again, rate_again = partial(again, instruments, readings), partial(again, None, measured)
        found = offer(case, figures, recent, seconds, limits, reduce_again, rate_again)
    figures = _with_the_calibrated(figures, found)
    if found.fit and rig == "exchanger" and _lies_elsewhere(found.fit, figures, recent, log):
        figures = replace(figures, **vars(figures.under_deposit))
        flags = {code: raised for code, raised in flags.items() if code not in ("h-uncertain", "no-film-match")}
        flags["film-from-model"] = np.isfinite(figures.h)
    if rig == "heated tube":  # what no run gives is left out
        figures = replace(
            mapped(figures, lambda values: values if np.isfinite(values).any() else ABSENT), duty=figures.duty
        )
    trend, dated = fouling_trend(case, log, figures, used, flags)
    said = (*dated, *notices, *found.notices, *_counted(flags))
    return Reduction(whole, limits, found.lines, said, found.fit, log, figures, flags, errors, trend)
