"""The lines to paste. They are only offered if the case, with them, reproduces the log."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index
from hxsize.case.case import Case
from hxsize.results.notices import Notice, caution
from hxsize.results.reduction import Calibration, MeasuredTransition, Reduced, as_changes
from hxsize.studies.reduce.advice import covers, paste, what_data_tell
from hxsize.studies.reduce.calibration import calibrate, last_rows, polished
from hxsize.studies.reduce.fitting import Rows, usable_rows
from hxsize.units.messages import phrase

_MOST_REFITTED = 300  # rows
_BAND = 1.645  # deviations, for 90 %
_MOST_DOUBT = 0.25  # of the whole resistance; the correlations alone do as well

# The figures of some rows, with changes to the case.
Again = Callable[[Mapping[str, object], Index], Reduced]


class Offer(NamedTuple):
    lines: str = ""
    fit: Calibration | None = None
    notices: tuple[Notice, ...] = ()
    rows: Index | None = None  # that were rated again, with these figures
    rated: Reduced | None = None


def nothing_offered(reason: str) -> Notice:
    return caution("not-calibrated", None, phrase("Nothing is offered <to paste>. {reason}", reason=reason))


def _fitted(
    case: Case, rows: Rows, limits: list[int] | None, reduced: Callable[[Mapping[str, object]], Rows | None]
) -> tuple[Calibration, bool]:
    """The fit, and whether the transition's limits improve it."""
    own_factor = float(case.tube.coefficient_factor)
    fit, helps = calibrate(rows, own_factor), True
    if limits:
        refit = (within := reduced({"tube.transition": limits})) and calibrate(within, own_factor)
        fit, helps = (refit, True) if refit and refit.misfit < fit.misfit else (fit, False)
    if fit.terms and (case.annulus or fit.separable):
        fit = polished(fit, reduced(as_changes(paste(case, fit, limits, helps, covered=False))), own_factor)
    return fit, helps


def _why_not(fit: Calibration, measured: Reduced, rows: Index, surplus: Array, timed: bool) -> str | None:
    """Each row is held to the band that the lines claim, widened by its own instruments' doubt."""
    from scipy.special import bdtrc

    whole, noise = measured.evidence.whole[rows], measured.evidence.doubt[rows]
    claimed = fit.whole_doubt * min(1.0, 1.0 / fit.doubt) if fit.doubt > 0.0 else 0.0
    misses = np.nan_to_num(np.abs(surplus) / np.hypot(np.hypot(claimed, 2e-3) * whole, noise), nan=np.inf)
    outside = int((misses > _BAND).sum())
    hint = "" if timed else ' If the unit changed with time, add a column "time [s]" or "date".'
    if np.median(misses) > _BAND or (outside > 0.15 * len(rows) and bdtrc(outside - 1, len(rows), 0.1) < 0.005):
        return (
            f"The best calibration leaves {outside} of {len(rows)} rows outside the 90 % band that it would claim. "
            f"Check the case's sizes and fluids against the rig.{hint}"
        )
    if fit.whole_doubt > _MOST_DOUBT:
        return (
            f"The rows leave the resistance in doubt by {100 * fit.whole_doubt:.0f} %, which is worse than no test. "
            f"Take more rows, or measure a greater change in temperature.{hint}"
        )
    return None


def offer(
    case: Case,
    figures: Reduced,
    used: Index,
    seconds: Array | None,
    transition: MeasuredTransition | None,
    reduce_again: Again,
    rate_again: Again,
) -> Offer:
    """`used` are the rows that can be believed; with `seconds`, in the order of time."""
    limits = [round(transition.start), round(transition.end)] if transition else None
    limits = None if limits and case.varied({"tube.transition": limits}).faults else limits
    if (rows := usable_rows(figures, used, seconds)) is None:
        return Offer(paste(case, None, limits, True, False))
    some = used[:: 1 + len(used) // _MOST_REFITTED]

    def reduced(changes: Mapping[str, object]) -> Rows | None:
        return usable_rows(
            reduce_again(changes, some), np.arange(len(some)), None if seconds is None else seconds[some]
        )

    fit, helps = _fitted(case, rows, limits, reduced)
    lines = paste(case, fit, limits, helps, covers(case, figures, used))
    held = used[last_rows(len(used))] if fit.drifting else used
    rated = rate_again(as_changes(lines), held)
    judged = np.isfinite(figures.evidence.doubt * figures.evidence.whole)[held]
    surplus = np.broadcast_to(rated.evidence.surplus, len(held))[judged]
    if reason := _why_not(fit, figures, held[judged], surplus, seconds is not None):
        return Offer("", None, (nothing_offered(reason),), held, rated)
    notice = Notice("calibration", "tube", what_data_tell(fit, limits is not None and helps))
    return Offer(lines, fit, (notice,), held, rated)
