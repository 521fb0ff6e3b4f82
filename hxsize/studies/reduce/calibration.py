"""The lines that make a case match its measurements, and which of them the data can tell apart."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array

_SURE = 0.1  # the standard error within which a factor counts as found


@dataclass(frozen=True)
class Calibration:
    """If `separable`, the fouling and the factor hold together. If not, either one alone explains the data."""

    tube_fouling: float | None
    coefficient_factor: float | None
    separable: bool
    misfit: float  # of the resistance, as a share


def _median(values: Array) -> float | None:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else None


def calibrate(figures: Mapping[str, Array], own_factor: float) -> Calibration | None:
    """Fouling adds a fixed resistance and a factor scales the film's, so a line through the rows parts them."""
    if "tube_fouling" not in figures:
        return None
    known = np.isfinite(figures["tube_fouling"] * figures["film_resistance"])
    extra, film, whole = (figures[name][known] for name in ("tube_fouling", "film_resistance", "resistance"))
    if not len(extra):
        return None
    fouling, factor = float(np.median(extra)), _median(figures["coefficient_factor"])
    if len(extra) < 5 or film.max() < 1.5 * film.min():
        return Calibration(
            fouling if fouling > 0.0 else None, factor, False, float(np.std((extra - fouling) / whole))
        )
    terms = np.column_stack([np.ones_like(film), film]) / whole[:, None]
    (level, slope), *_ = np.linalg.lstsq(terms, extra / whole)
    misfit = float(np.sqrt(np.square(terms @ [level, slope] - extra / whole).sum() / (len(extra) - 2)))
    level_error, slope_error = misfit * np.sqrt(np.diag(np.linalg.inv(terms.T @ terms)))
    if slope_error > _SURE / 2 or slope <= -0.9:
        return Calibration(fouling if fouling > 0.0 else None, factor, False, misfit)
    if abs(slope) < max(2.0 * slope_error, 0.002):
        return Calibration(max(fouling, 0.0), own_factor, True, misfit)
    if level < 2.0 * level_error:
        return Calibration(0.0, own_factor / (1.0 + float(np.median(extra / film))), True, misfit)
    return Calibration(float(level), own_factor / (1.0 + float(slope)), True, misfit)
