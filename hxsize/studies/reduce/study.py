"""The reduction of a table of measurements: row by row, and then as a whole."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.case.case import Case
from hxsize.case.rules.missing import geometry_lacks
from hxsize.case.schema.stream import LIMIT_KEYS
from hxsize.errors import CaseError
from hxsize.records import ABSENT, mapped, present
from hxsize.results.notices import Notice
from hxsize.results.reduction import (
    FLAGS,
    Calibration,
    MeasuredTransition,
    Reduced,
    Reduction,
    TubeFilm,
    as_changes,
    flag_notice,
)
from hxsize.setup.logs.log import Log, TableSource, read_log
from hxsize.studies.reduce.advice import covers, paste, what_data_tell
from hxsize.studies.reduce.calibration import calibrate, polished
from hxsize.studies.reduce.rows import Rig, reduce_rows, row_flags
from hxsize.studies.reduce.transition import find_transition
from hxsize.studies.reduce.trend import fouling_trend
from hxsize.studies.shared.logs import check_complete, table_notices
from hxsize.studies.shared.points import chunks
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.studies.shared.workers import worker_count
from hxsize.units import kinds
from hxsize.units.measure import Measure

_TEMPERATURES = ("tube.outlet_temperature", "annulus.outlet_temperature")
_OF_THE_WHOLE = (
    "u",
    "u_uncertainty",
    "clean_u",
    "fouling",
    "fouling_uncertainty",
    "fouling_scatter",
    "tube_fouling",
    "re",
    "pr",
    "coefficient_factor",
)
_MOST_REFITTED = 300  # rows
_ASSUMED = {
    f"{side}.{name}": deviation
    for side in ("tube", "annulus")
    for name, deviation in (
        ("flow", Measure(0.02, kinds.SHARE)),
        ("inlet_temperature", Measure(0.2, kinds.DIFFERENCE)),
        ("outlet_temperature", Measure(0.2, kinds.DIFFERENCE)),
    )
}


def _used(case: Case, log: Log, heated_tube: bool) -> dict[str, Array]:
    names = (_TEMPERATURES[0], "tube.wall_temperature", "position") if heated_tube else _TEMPERATURES
    readings = {path: log.measured[path].values for path in (*names, "tube.pressure_drop") if path in log.measured}
    telling = [side for side, stream in case.streams.items() if stream.form.keeps_its_phase]
    if not telling:
        raise CaseError(
            "tube: the temperatures of a stream that condenses or boils do not show its heat. "
            "reduce needs a second stream that keeps its phase, and its outlet."
        )
    for side in case.streams.keys() - telling:
        readings = {path: values for path, values in readings.items() if not path.startswith(side)}
    needs_outlet = not heated_tube or case.get("outside.temperature") is not None
    if not readings.keys() & (_TEMPERATURES if needs_outlet else {*names[:2], "tube.pressure_drop"}):
        raise CaseError(
            f'{log.table.name}: there is nothing to reduce. Add a column "{telling[0]}.outlet_temperature [degC]".'
        )
    return readings


def _rig(case: Case, log: Log) -> tuple[Case, Rig, list[Notice]]:
    """With no geometry, a stand-in lets the streams be set up. Nothing is then taken from it."""
    if case.annulus is None and (case.get("outside.temperature") is None or "tube.wall_temperature" in log.measured):
        return case, "heated tube", []
    lacks = [key for key, _ in geometry_lacks(case, length=True)]
    if not lacks or any(path.startswith("geometry.") and path != "geometry.arrangement" for path in log.inputs):
        return case, "exchanger", []
    if (case.annulus and case.outside) or any(
        getattr(each.flow, "kind", None) == kinds.VELOCITY for each in case.streams.values()
    ):
        return case, "exchanger", []  # a loss and a velocity need it
    piping = {key: value for key, value in case.geometry.given().items() if key.endswith(("arrangement", "branches"))}
    idle = {f"{side}.{key}": None for side in case.streams for key in ("coefficient", *LIMIT_KEYS)}
    outside = {"outside": {"temperature": case.get("outside.temperature")}} if case.outside else {}
    changes = {"geometry": piping | {"overall_coefficient": "1 W/m2K", "area": "1 m2"}, "uncertainty": None}
    words = (
        f"Without {', '.join(lacks)}, there are the duties, the balance, UA "
        "and the effectiveness, but no U, fouling or Nu."
    )
    return case.varied({**changes, **idle, **outside}), "no geometry", [Notice("no-geometry", None, words)]


def _believed(rows: Reduced, log: Log) -> Index:
    """The rows whose heat balance holds, in the order of time. If most fail, the others held only by chance."""
    reduced = np.isfinite(rows.duty)
    sound = reduced & ~row_flags(rows).get("heat-balance", np.zeros(len(log), dtype=bool))
    used = np.flatnonzero(sound & (2 * sound.sum() > reduced.sum()))
    dates = log.dates
    return used[np.argsort(dates.days[used], kind="stable")] if dates and not dates.ambiguous else used


def _counted(flags: Mapping[str, Mask]) -> list[Notice]:
    return [
        flag_notice(code, f"In {raised.sum()} of {len(raised)} rows: {FLAGS[code]}", int(raised.sum()))
        for code, raised in flags.items()
    ]


def _calibration(
    case: Case,
    figures: Reduced,
    used: Index,
    found: MeasuredTransition | str,
    again: Callable[[Mapping[str, object]], Reduced],
) -> tuple[Calibration | None, list[int] | None, bool]:
    """The fit; the transition's limits, if the case can take them; and whether they improve the fit."""
    own_factor, limits = (
        float(case.tube.coefficient_factor),
        None if isinstance(found, str) else [round(found.start), round(found.end)],
    )
    fit, helps = calibrate(figures, used, own_factor), True
    limits = None if limits and case.varied({"tube.transition": limits}).faults else limits
    if fit and limits:
        rows = again({"tube.transition": limits})
        refit = calibrate(rows, np.arange(len(rows.duty)), own_factor)
        helps = refit is not None and refit.misfit < fit.misfit
        fit = refit if helps else fit
    if fit and fit.linear and case.annulus:
        fit = polished(fit, again(as_changes(paste(case, fit, limits, helps, covered=False))))
    return fit, limits, helps


def _is_fouling_log(fit: Calibration, rows: Reduced, used: Index, log: Log) -> bool:
    """Whether a deposit that the case does not state is so plain that the tube's film must not be blamed for it."""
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


def reduce(
    case: Case,
    table: TableSource,
    *,
    decimal: str | None = None,
    sheet: str | None = None,
    workers: int = 1,
    progress: Progress = quiet,
) -> Reduction:
    """Finds what a table of measurements says about the exchanger, row by row and as a whole.

    Args:
        case: The rig. It gives every key that no column does, and the instruments' `[uncertainty]`.
        table: The path of a file, a mapping from headers to columns, a DataFrame, or a list of records.
        sheet: Of a workbook; else the visible one that names most keys.
        workers: Processes to use for a long job; 0 for one on each core.
        decimal: "." or ",", if the table's numbers do not settle it.
        progress: Called with how much is done, and of how much.

    Returns:
        A `Reduction`. A row that makes no sense has its reason in `errors`.

    Raises:
        CaseError: The table cannot be read, or holds nothing to reduce.
    """
    log = read_log(case, table, decimal, sheet)
    rigged, rig, notices = _rig(case, log)
    check_complete(rigged, log)
    readings, deviations, workers = (
        _used(case, log, rig == "heated tube"),
        dict(case.uncertainty),
        worker_count(workers, case),
    )
    notices += table_notices(case, log, readings)
    if not deviations.keys() & _ASSUMED.keys():
        deviations = _ASSUMED | {"tube.wall_temperature": _ASSUMED["tube.inlet_temperature"]} | deviations
        words = "Flows are assumed good to 2 % and temperatures to 0.2 K. State your own in [uncertainty]."
        notices.append(Notice("assumed-deviations", None, words))
    refusals = dict(log.refusals)
    for path in sorted(readings.keys() - {"tube.pressure_drop"}):
        refusals = log.unread[path] | refusals
    jobs = chunks(log.inputs, len(log), refusals, readings)
    figures, errors = reduce_rows(rigged, rig, deviations, jobs, workers, progress)
    flags, used = row_flags(figures), _believed(figures, log)
    if rig == "no geometry":
        unknown: dict[str, Any] = {name: np.full(len(log), np.nan) for name in (*vars(TubeFilm()), *_OF_THE_WHOLE)}
        return Reduction(
            case, None, "", (*notices, *_counted(flags)), None, log, replace(figures, **unknown), flags, errors
        )
    if "heat-balance" in flags:
        words = "Those rows have no part in the lines to paste." if len(used) else "So nothing is offered to paste."
        notices.append(Notice("unbalanced", None, f"A row whose heat balance fails says nothing of the unit. {words}"))

    def again(changes: Mapping[str, object]) -> Reduced:
        """Some of the believed rows, reduced with another case."""
        rows = used[:: 1 + len(used) // _MOST_REFITTED]
        inputs, own = (
            {path: each[rows] for path, each in log.inputs.items()},
            {path: each[rows] for path, each in readings.items()},
        )
        return reduce_rows(case.varied(changes), rig, deviations, chunks(inputs, len(rows), {}, own), 1, quiet)[0]

    found = _transition(figures, used, rig == "heated tube")
    if isinstance(found, str):
        notices.append(Notice("no-transition", "tube", f"The data do not show the transition: {found}."))
    fit, limits, helps = _calibration(case, figures, used, found, again)
    if fit:
        notices.append(Notice("calibration", "tube", what_data_tell(fit, limits is not None and helps)))
    if fit and rig == "exchanger" and _is_fouling_log(fit, figures, used, log):
        figures = replace(figures, **vars(figures.under_deposit))
        flags = {code: raised for code, raised in flags.items() if code != "h-uncertain"} | {
            "film-from-model": np.isfinite(figures.h)
        }
    if rig == "heated tube":  # what no run gives is left out
        figures = replace(
            mapped(figures, lambda values: values if np.isfinite(values).any() else ABSENT), duty=figures.duty
        )
    trend, dated = fouling_trend(case, log, figures, used)
    lines = paste(case, fit, limits, helps, bool(fit) and covers(case, figures, used))
    transition = None if isinstance(found, str) else found
    return Reduction(
        case, transition, lines, (*dated, *notices, *_counted(flags)), fit, log, figures, flags, errors, trend
    )
