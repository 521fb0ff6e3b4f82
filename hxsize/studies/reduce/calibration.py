"""The lines that make a case match its measurements, and which of them the data can tell apart."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Array
from hxsize.case.case import Case
from hxsize.records import present
from hxsize.results.reduction import Calibration, Reduced

_SURE = 0.1  # the standard error within which a factor counts as found


def _median(values: Array) -> float | None:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else None


def calibrate(figures: Reduced, own_factor: float) -> Calibration | None:
    """Fouling adds a fixed resistance and a factor scales the film's, so a line through the rows parts them."""
    if not present(figures.tube_fouling):
        return None
    known = np.isfinite(figures.tube_fouling * figures.film_resistance)
    extra, film, whole = figures.tube_fouling[known], figures.film_resistance[known], figures.resistance[known]
    if not len(extra):
        return None
    fouling = float(np.median(extra))
    misfit = float(np.std((extra - fouling) / whole))
    either = Calibration(fouling if fouling > 0.0 else None, _median(figures.coefficient_factor), misfit)
    if len(extra) < 5:
        return either
    varies = film.max() > 1.5 * film.min()
    terms = np.column_stack([np.ones_like(film), film][: 1 + varies]) / whole[:, None]
    fitted, *_ = np.linalg.lstsq(terms, extra / whole)
    residual = extra / whole - terms @ fitted
    misfit = float(np.sqrt(np.square(residual).sum() / (len(extra) - 2)))
    if misfit > 0.01 and abs(np.corrcoef(residual, np.arange(len(extra)))[0, 1]) > 0.7:
        latest = float(np.median(extra[-max(3, len(extra) // 20) :]))
        return Calibration(max(latest, 0.0), None, misfit, drifting=True)
    if not varies:
        return either
    (level, slope), (level_error, slope_error) = (fitted, misfit * np.sqrt(np.diag(np.linalg.inv(terms.T @ terms))))
    if slope_error > _SURE / 2 or slope <= -0.9:
        return replace(either, misfit=misfit)
    if level < 2.0 * level_error:
        level, slope = 0.0, np.median(extra / film)
    elif abs(slope) < max(2.0 * slope_error, 0.002):
        level, slope = max(fouling, 0.0), 0.0
    return Calibration(float(level), own_factor / (1.0 + float(slope)), misfit, separable=True)


def what_data_tell(fit: Calibration, limits: bool) -> str:
    if fit.drifting:
        return "The resistance drifts from row to row, as fouling does. The line given is for the last rows."
    also = " The transition limits stand apart from both, by the shape of Nu against Re." * limits
    if fit.separable:
        return f"The data tell fouling from a weak film, as the film's share of the resistance varies.{also}"
    return (
        "The data cannot tell fouling from a weak film: use one line, not both. "
        f"Runs over a wider range of tube flow would.{also}"
    )


def paste(case: Case, fit: Calibration | None, limits: list[int] | None, helps: bool) -> str:
    """Lines for the case file."""
    fouling, factor = (fit.tube_fouling, fit.coefficient_factor) if fit else (None, None)
    lines = [] if fouling is None else [f'fouling = "{fouling:.3g} m2K/W"']
    if fit and factor is not None:
        instead = "# or, with the fouling left as it is: " if lines and not fit.separable else ""
        lines.append(f"{instead}coefficient_factor = {factor:.3f}")
    if limits:
        lines.append(f"{'' if helps else '# the method fits better without: '}transition = {limits}")
    if fouling is not None and case.annulus and case.annulus.fouling:
        lines += ["", "[annulus]", 'fouling = "0 m2K/W"  # the tube\'s line stands for both sides']
    return "\n".join(["[tube]", *lines]) if lines else ""
