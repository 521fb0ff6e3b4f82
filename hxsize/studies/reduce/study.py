"""The reduction of a table of measurements: row by row, and then as a whole."""

from collections.abc import Mapping

import numpy as np

from hxsize.arrays import Array, Mask, fill
from hxsize.case.log import Log, TableSource, read_log
from hxsize.case.schema import Schema
from hxsize.case.variation import batches
from hxsize.errors import CaseError
from hxsize.studies.batch import check_complete, table_notices
from hxsize.studies.many import chunks
from hxsize.studies.notices import Notice
from hxsize.studies.reduce.calibration import calibrate, paste, what_data_tell
from hxsize.studies.reduce.exchanger import Deviations, reduce_exchanger
from hxsize.studies.reduce.heated_tube import reduce_heated_tube
from hxsize.studies.reduce.result import FLAGS, REDUCED, Reduction
from hxsize.studies.reduce.transition import Transition, find_transition
from hxsize.studies.result import Progress, quiet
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


def _used(case: Schema, log: Log, heated_tube: bool) -> dict[str, Array]:
    names = (_TEMPERATURES[0], "tube.wall_temperature", "position") if heated_tube else _TEMPERATURES
    readings = {path: log.measured[path].values for path in (*names, "tube.pressure_drop") if path in log.measured}
    needs_outlet = not heated_tube or case.get("outside.temperature") is not None
    if not readings.keys() & (_TEMPERATURES if needs_outlet else {*names[:2], "tube.pressure_drop"}):
        raise CaseError(
            f'{log.grid.name}: there is nothing to reduce. Add a column such as "{_TEMPERATURES[0]} [degC]".'
        )
    return readings


def _reduce_rows(
    case: Schema, log: Log, readings: dict[str, Array], deviations: Deviations, heated_tube: bool, progress: Progress
) -> tuple[dict[str, Array], dict[int, str]]:
    errors = dict(log.refusals)
    figures: dict[str, Array] = {"duty": np.full(len(log), np.nan)}
    for path in readings.keys() - {"tube.pressure_drop"}:
        errors = log.unread[path] | errors
    progress(0, len(log))
    for start, size, series, refused in chunks(log.inputs, len(log), errors):
        for batch in batches(case, series, size, refused):
            rows = start + batch.points
            # Readings that make no sense give NaN, and their rows get a reason.
            with np.errstate(all="ignore"):
                own = {path: values[rows] for path, values in readings.items()}
                found, faults = (reduce_heated_tube if heated_tube else reduce_exchanger)(batch, own, deviations)
            fill(figures, len(log), rows, found)
            refused.update({int(batch.points[at]): fault for at, fault in faults.items()})
        progress(start + size, len(log))
    for values in figures.values():
        values[list(errors)] = np.nan
        values[np.isinf(values)] = np.nan
    return figures, errors


def _flags(figures: Mapping[str, Array]) -> dict[str, Mask]:
    def get(name: str) -> Array:
        return figures.get(name, figures["duty"] * np.nan)

    def lacking(*names: str) -> Mask:
        return np.isfinite(figures["duty"]) & np.isnan(sum(figures.get(name, 0.0) for name in names))

    flags = {
        "heat-balance": np.abs(get("heat_balance_error")) > np.maximum(2.0 * get("heat_balance_uncertainty"), 1e-4),
        "better-than-clean": get("fouling") * get("clean_u") < -1e-3,
        "fouling-within-scatter": np.abs(get("fouling")) < get("fouling_scatter"),
        "h-uncertain": get("h_uncertainty") > 0.3 * get("h"),
        "no-match": lacking("fouling", "coefficient_factor"),
        "bad-measurement": lacking("f"),
    }
    return {code: raised for code, raised in flags.items() if raised.any()}


def _transition(figures: Mapping[str, Array], heated_tube: bool) -> Transition | str:
    if "re" not in figures:
        return "no row could be reduced"
    spans = figures["re_in"], figures["re_out"]
    if "f" in figures and np.isnan(figures["nu"]).all():
        return find_transition(*spans, figures["f"], "f", harmonic=False)
    return find_transition(*spans, figures["nu"] / np.cbrt(figures["pr"]), "nu", harmonic=heated_tube)


def reduce(case: Schema, table: TableSource, *, decimal: str | None = None, progress: Progress = quiet) -> Reduction:
    """What a table of measurements says about the exchanger, row by row and as a whole."""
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
    public = {
        name: figures[name]
        for name in REDUCED
        if name in figures and (name == "duty" or np.isfinite(figures[name]).any() or not heated_tube)
    }
    transition = None if isinstance(found, str) else found
    return Reduction(case, transition, paste(case, fit, limits, helps), tuple(notices), fit, log, public, flags, errors)
