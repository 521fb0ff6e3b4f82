"""The reduction of a table of measurements: row by row, and then as a whole."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.case.case import Case
from hxsize.case.log import Log, TableSource, read_log
from hxsize.case.variation import setups
from hxsize.errors import CaseError
from hxsize.records import ABSENT, filled, mapped, present
from hxsize.results.notices import Notice
from hxsize.results.reduction import FLAGS, MeasuredTransition, Reduced, Reduction
from hxsize.studies.reduce.calibration import calibrate, paste, what_data_tell
from hxsize.studies.reduce.exchanger import Deviations, reduce_exchanger
from hxsize.studies.reduce.heated_tube import reduce_heated_tube
from hxsize.studies.reduce.transition import find_transition
from hxsize.studies.shared.logs import check_complete, table_notices
from hxsize.studies.shared.points import chunks
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.units import kinds
from hxsize.units.measure import Measure

_TEMPERATURES = ("tube.outlet_temperature", "annulus.outlet_temperature")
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
    for side in (side for side, stream in case.streams.items() if stream.condensing):
        if case.annulus is None:
            raise CaseError("tube.condensing: its temperatures do not show its heat, so reduce needs a second stream.")
        readings = {path: values for path, values in readings.items() if not path.startswith(side)}
    needs_outlet = not heated_tube or case.get("outside.temperature") is not None
    if not readings.keys() & (_TEMPERATURES if needs_outlet else {*names[:2], "tube.pressure_drop"}):
        raise CaseError(
            f'{log.table.name}: there is nothing to reduce. Add a column such as "{_TEMPERATURES[0]} [degC]".'
        )
    return readings


def _reduce_rows(
    case: Case, log: Log, readings: dict[str, Array], deviations: Deviations, heated_tube: bool, progress: Progress
) -> tuple[Reduced, dict[int, str]]:
    errors = dict(log.refusals)
    figures = Reduced(duty=np.full(len(log), np.nan))
    for path in sorted(readings.keys() - {"tube.pressure_drop"}):
        errors = log.unread[path] | errors
    progress(0, len(log))
    for start, size, series, refused in chunks(log.inputs, len(log), errors):
        for setup in setups(case, series, size, refused):
            rows = start + setup.points
            # Readings that make no sense give NaN, and their rows get a reason.
            with np.errstate(all="ignore"):
                own = {path: values[rows] for path, values in readings.items()}
                found, faults = (reduce_heated_tube if heated_tube else reduce_exchanger)(setup, own, deviations)
            figures = filled(figures, len(log), rows, found)
            refused.update({int(setup.points[at]): fault for at, fault in faults.items()})
        progress(start + size, len(log))
    failed = np.isin(np.arange(len(log)), list(errors))
    return mapped(figures, lambda values: np.where(failed | np.isinf(values), np.nan, values)), errors


def _flags(rows: Reduced) -> dict[str, Mask]:
    def lacking(figure: Array) -> Mask:
        lacks: Mask = np.isfinite(rows.duty) & np.isnan(figure) & present(figure)
        return lacks

    flags = {
        "heat-balance": np.abs(rows.heat_balance_error) > np.maximum(2.0 * rows.heat_balance_uncertainty, 1e-4),
        "better-than-clean": rows.fouling * rows.clean_u < -1e-3,
        "fouling-within-scatter": np.abs(rows.fouling) < rows.fouling_scatter,
        "h-uncertain": rows.h_uncertainty > 0.3 * rows.h,
        "no-match": lacking(rows.fouling) | lacking(rows.coefficient_factor),
        "bad-measurement": lacking(rows.f),
    }
    return {code: raised for code, raised in flags.items() if raised.any()}


def _transition(rows: Reduced, heated_tube: bool) -> MeasuredTransition | str:
    if not present(rows.re):
        return "no row could be reduced"
    if present(rows.f) and np.isnan(rows.nu).all():
        return find_transition(rows.re_in, rows.re_out, rows.f, "f", harmonic=False)
    return find_transition(rows.re_in, rows.re_out, rows.nu / np.cbrt(rows.pr), "nu", harmonic=heated_tube)


def reduce(case: Case, table: TableSource, *, decimal: str | None = None, progress: Progress = quiet) -> Reduction:
    """Finds what a table of measurements says about the exchanger, row by row and as a whole.

    Args:
        case: The rig. It gives every key that no column does, and the instruments' `[uncertainty]`.
        table: The path of a .csv, .tsv or .xlsx file, or a mapping from headers to columns.
        decimal: "." or ",", if the table's numbers do not settle it.
        progress: Called with how much is done, and of how much.

    Returns:
        A `Reduction`. A row that makes no sense has its reason in `errors`.

    Raises:
        CaseError: The table cannot be read, or holds nothing to reduce.
    """
    log = read_log(case, table, decimal)
    check_complete(case, log)
    heated_tube = case.annulus is None and (
        case.get("outside.temperature") is None or "tube.wall_temperature" in log.measured
    )
    readings = _used(case, log, heated_tube)
    notices, deviations = table_notices(log, readings), dict(case.uncertainty)
    if not deviations.keys() & _ASSUMED.keys():
        deviations |= _ASSUMED
        notices.append(
            Notice(
                "assumed-deviations",
                None,
                "Flows are assumed good to 2 % and temperatures to 0.2 K. State your own in [uncertainty].",
            )
        )
    own_factor = float(case.tube.coefficient_factor)
    figures, errors = _reduce_rows(case, log, readings, deviations, heated_tube, progress)
    found, fit = _transition(figures, heated_tube), calibrate(figures, own_factor)
    limits, helps = None, True
    if isinstance(found, str):
        notices.append(Notice("no-transition", "tube", f"The data do not show the transition: {found}."))
    else:
        limits = [round(found.start), round(found.end)]
        refit = case.varied({"tube.transition": limits})
        if refit.faults:
            limits = None
        elif fit:
            # The other lines must hold together with these limits, if the limits are an improvement.
            rows, _ = _reduce_rows(refit, log, readings, deviations, heated_tube, progress)
            again = calibrate(rows, own_factor)
            helps = again is not None and again.misfit < fit.misfit
            fit = again if helps else fit
    if fit:
        notices.append(Notice("calibration", "tube", what_data_tell(fit, limits is not None and helps)))
    flags = _flags(figures)
    notices += [
        Notice(code, None, f"In {raised.sum()} of {len(log)} rows: {FLAGS[code]}", value=int(raised.sum()))
        for code, raised in flags.items()
    ]
    if heated_tube:  # what no run gives is left out
        figures = replace(
            mapped(figures, lambda values: values if np.isfinite(values).any() else ABSENT), duty=figures.duty
        )
    transition = None if isinstance(found, str) else found
    return Reduction(
        case, transition, paste(case, fit, limits, helps), tuple(notices), fit, log, figures, flags, errors
    )
