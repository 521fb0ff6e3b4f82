"""When the fouling of a dated log, going on as it has, uses up the margin."""

from collections.abc import Mapping
from datetime import date, timedelta

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.case.case import Case
from hxsize.case.rules.missing import lacking
from hxsize.core.operation.resistance import ResistanceSearch, required_fouling
from hxsize.errors import CaseError, NoSolution
from hxsize.records import present
from hxsize.results.notices import Notice
from hxsize.results.reduction import Reduced, Trend
from hxsize.setup.logs.clock import either_way_round
from hxsize.setup.logs.log import Log
from hxsize.setup.setup import set_up
from hxsize.studies.reduce.fitting import usable_rows
from hxsize.studies.shared.length import target_duty
from hxsize.tables.dates import EPOCH
from hxsize.units.kinds import FOULING
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase

_LEAST_ROWS = 5
_HORIZON = 36_525.0  # days


def _allowable(case: Case, log: Log, used: Index) -> float:
    """On the outer area, at the case's own flows and inlets. One that it leaves out is the log's median."""
    usual = {path: each for path, each in log.inputs.items() if path in lacking(case) and each.kind}
    medians = {path: Measure(np.median(each.values[used]), each.kind) for path, each in usual.items() if each.kind}
    setup = set_up(case.replace(medians))
    duty = np.array([target_duty(setup)])
    search = ResistanceSearch(setup.problem.pinch().duty, whole=np.array([1e-3]))
    return float(required_fouling(setup.problem.cleaned(), duty, search)[0])


def since_cleaning(rows: Reduced, used: Index) -> Index:
    """The rows after the last fall in fouling that is far beyond the scatter, and takes away half the deposit."""
    if not present(rows.fouling) or len(known := used[np.isfinite(rows.fouling[used])]) < _LEAST_ROWS:
        return used
    fouling, noise = rows.fouling[known], np.nanmedian(rows.fouling_uncertainty[known])
    smooth = np.median(np.lib.stride_tricks.sliding_window_view(np.pad(fouling, 1, "edge"), 3), axis=1)
    least = max(0.5 * np.ptp(smooth), 6.0 * np.median(np.abs(np.diff(fouling))), 3.0 * noise)
    falls = np.flatnonzero(-np.diff(smooth) > least)
    return known[falls[-1] + 1 :] if len(falls) else used


def _line(days: Array, values: Array, degree: int) -> tuple[Array, Array]:
    """A polynomial's terms, lowest first, and their covariance. Rows that are alike count for fewer."""
    terms = np.vander(days, degree + 1, increasing=True)
    inverse = np.linalg.pinv(terms)
    residual = values - terms @ (inverse @ values)
    squares = max(float(residual @ residual), 1e-30)
    alike = float(np.clip(residual[1:] @ residual[:-1] / squares, 0.0, 0.98))
    return inverse @ values, inverse @ inverse.T * squares / (len(days) - degree - 1) * (1.0 + alike) / (1.0 - alike)


def _date(day: float | None) -> date | None:
    return None if day is None else (EPOCH + timedelta(days=day)).date()


def _said(words: str, trend: Trend | None = None) -> tuple[Trend | None, list[Notice]]:
    return trend, [Notice("fouling-trend", None, words)]


def _left_out(flags: Mapping[str, Mask], count: int) -> str:
    reasons = {"heat-balance": "the heat balance fails", "unsteady": "the unit is not steady"}
    return " and ".join(
        f"{words} in {flags[code].sum()} of {count} rows" for code, words in reasons.items() if code in flags
    )


def fouling_trend(
    case: Case, log: Log, rows: Reduced, used: Index, flags: Mapping[str, Mask]
) -> tuple[Trend | None, list[Notice]]:
    """`used` are the rows that can be believed, in the order of time."""
    from scipy.special import stdtrit

    if log.dates is None or not case.target.aims or not np.isfinite(rows.fouling).any():
        return None, []
    if log.dates.ambiguous:
        return _said(either_way_round(log.dates, "no trend is given"))
    used = used[np.isfinite(rows.fouling + log.dates.days)[used]]
    every, used = used, since_cleaning(rows, used)
    since = f" since the cleaning by {_date(log.dates.days[used[0]])}" if len(used) < len(every) else ""
    if len(np.unique(log.dates.days[used])) < _LEAST_ROWS:
        if not since and len(np.unique(log.dates.days[np.isfinite(rows.fouling + log.dates.days)])) >= _LEAST_ROWS:
            return _said(f"No trend is given, since {_left_out(flags, len(log))}.")
        return _said(
            f"The data show no trend in the fouling{since}: that takes {_LEAST_ROWS} sound rows of different dates."
        )
    last = log.dates.days[used[-1]]
    days, fouling = log.dates.days[used] - last, rows.fouling[used]
    curve, covariance = _line(days, fouling, 2)
    if len(days) >= 2 * _LEAST_ROWS and abs(curve[2]) > 3.0 * np.sqrt(covariance[2, 2]):
        days, fouling, since = days[len(days) // 2 :], fouling[len(days) // 2 :], " of the later rows, as it bends"
    (level, rate), covariance = _line(days, fouling, 1)
    if not rate > stdtrit(len(days) - 2, 0.975) * np.sqrt(covariance[1, 1]) or rate * np.ptp(days) < 1e-4 / np.nanmax(
        rows.u
    ):
        return _said(f"The data show no trend toward more fouling{since}.")
    if (known := usable_rows(rows, used, log.dates.days)) and known.varying_layers and not known.grows_with_time():
        return _said(f"The data show no trend in the fouling{since}: the change in flow explains the rise as well.")
    try:
        allowable = _allowable(case, log, used)
    except (CaseError, NoSolution) as error:
        return _said(phrase("The fouling rises, but its limit is not known: {reason}", reason=error.args[0]))
    if not allowable > 0.0 or np.isinf(allowable):
        return _said(
            "The fouling rises, and even a clean unit misses the target." if allowable <= 0.0 else "The fouling rises."
        )
    # The days at which the line's 90 % band reaches the limit (Fieller).
    t, gap = stdtrit(len(days) - 2, 0.95), allowable - level
    roots = np.roots(
        [
            rate**2 - t**2 * covariance[1, 1],
            -2.0 * (rate * gap + t**2 * covariance[0, 1]),
            gap**2 - t**2 * covariance[0, 0],
        ]
    )
    when, earliest, latest = (
        _date(last + day) if abs(day) < _HORIZON else None for day in (gap / rate, *np.sort(roots.real))
    )
    words = phrase(
        "On its trend{since}, the fouling {verb} the {allowable} that the target allows {when}.",
        since=since,
        verb="exceeded" if gap < 0.0 else "reaches",
        allowable=FOULING.of(allowable),
        when=f"on {when} (90 % band: {earliest} to {latest or 'never'})" if when else "only after a century",
    )
    return _said(words, Trend(float(rate), allowable, when, earliest, latest))
