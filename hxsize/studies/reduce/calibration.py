"""What the rows say together: a fouling, a factor on h, which of them they can tell apart, and how surely."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, Number
from hxsize.records import mapped, present
from hxsize.results.reduction import Calibration, Evidence, Reduced

_SURE = 0.1  # the standard error within which a factor counts as found
_WILD = 5.0  # robust deviations, beyond which a row is an outlier
_PROVEN = 2.0  # deviations of the correlations, beyond which they do not explain a resistance


class _Fit(NamedTuple):
    values: Array
    errors: Array
    residual: Array
    doubt: Array  # of the fitted line, at each row


def _fit(terms: Array, found: Array, noise: Array) -> _Fit:
    """Weighted least squares. The rows' scatter, beside the instruments' stated `noise`, tells what is left in doubt.

    Scatter that the instruments explain averages out. What they do not explain is the model's misfit, and stays.
    What they would explain, but the rows do not show, may be a bias of theirs, and stays too.
    """
    from scipy.special import chdtri, ndtri, stdtrit

    def weighted(rows: Index) -> tuple[Array, Array]:
        inverse = np.linalg.pinv(terms[rows] / noise[rows, None])
        return inverse @ (found / noise)[rows], inverse @ inverse.T

    rows = np.arange(len(found))
    for _ in range(2 * (len(found) > 5)):
        miss = (found - terms @ weighted(rows)[0]) / noise
        miss = np.abs(miss - np.median(miss))
        rows = np.flatnonzero(miss <= _WILD * max(1.4826 * float(np.median(miss)), 1.0))
    (values, covariance), free = weighted(rows), len(rows) - terms.shape[1]
    residual, leverage = found - terms @ values, ((terms @ covariance) * terms).sum(axis=1)
    if free < 2:
        return _Fit(values, np.sqrt(np.diag(covariance)), residual, np.maximum(noise, np.abs(residual).max()))
    ratio = float(np.square(residual / noise)[rows].sum()) / free
    if chdtri(free, 0.98) <= ratio * free <= chdtri(free, 0.02):
        return _Fit(values, np.sqrt(np.diag(covariance)), residual, np.sqrt(leverage))
    averaged = ratio * (stdtrit(free, 0.95) / ndtri(0.95)) ** 2
    return _Fit(
        values,
        np.sqrt(averaged * np.diag(covariance)),
        residual,
        np.sqrt(averaged * leverage + abs(ratio - 1.0) * noise**2),
    )


class _Rows(NamedTuple):
    """The rows that a fit can use, in the order of time."""

    extra: Array  # beyond the clean model's resistance
    factors: Array
    noise: Array
    known: Evidence

    def fit(self, found: Array, *terms: Number) -> _Fit:
        return _fit(np.column_stack([each + 0.0 * found for each in terms]), found, self.noise)

    def misfit(self, fit: _Fit) -> float:
        return float(np.sqrt(np.square(fit.residual / self.known.whole).sum() / max(len(self.extra) - 2, 1)))


def _rows(figures: Reduced, order: Index) -> _Rows | None:
    if not present(figures.tube_fouling):
        return None
    evidence = figures.evidence
    if not len(
        order := order[np.isfinite(figures.tube_fouling * evidence.film * evidence.surplus * evidence.doubt)[order]]
    ):
        return None
    known: Evidence = mapped(evidence, lambda values: values[order])
    extra = figures.tube_fouling[order]
    # The doubt of a resistance goes with its reading. Taken at the usual reading, a weight does not follow its error.
    clean = known.whole - np.maximum(extra, 0.0)
    usual = clean * np.median(1.0 + extra / clean)
    noise = np.maximum(known.doubt * np.minimum(usual / (clean + extra), 2.0), 1e-4 * known.whole)
    return _Rows(extra, figures.coefficient_factor[order], noise, known)


def _one_factor(rows: _Rows) -> tuple[float, _Fit] | None:
    """The factor on the tube's h that alone explains the rows. Fitted as a resistance, it has no bias."""
    film = rows.known.scaled_film
    if (known := np.isfinite(rows.factors * film)).mean() < 0.8:
        return None
    found = _fit((film * rows.factors)[known, None], film[known], rows.noise[known])
    residual = np.zeros_like(film)
    residual[known] = found.residual
    return 1.0 / float(found.values[0]), found._replace(residual=residual)


def _explained(rows: _Rows, own_factor: float) -> tuple[Calibration, _Fit]:
    """Fouling adds a fixed resistance and a factor scales the film's, so a line through the rows parts them."""
    extra, film, outer, count = rows.extra, rows.known.film, rows.known.outer_film, len(rows.extra)
    level, (factor, scaled) = rows.fit(extra, 1.0), _one_factor(rows) or (None, None)
    varies = count >= 5 and film.max() > 1.5 * film.min()
    line = rows.fit(extra, 1.0, film) if varies else level
    drift = (
        np.corrcoef(line.residual / rows.known.whole, np.arange(count))[0, 1]
        if count >= 5 and rows.misfit(line) > 0.01
        else 0.0
    )
    if abs(drift) > max(0.7, 2.6 / np.sqrt(count + 2.0)):
        last = slice(-max(3, count // 20), None)
        latest = _fit(np.ones((len(extra[last]), 1)), extra[last], rows.noise[last])
        return Calibration(max(float(latest.values[0]), 0.0), None, rows.misfit(line), drifting=True), latest
    stated = float(np.median(rows.known.stated_fouling))
    if varies and line.errors[1] < _SURE / 2 and line.values[1] > -0.9:
        constant, slope = line.values.tolist()
        gain = (
            np.square(scaled.residual / rows.noise).sum() - np.square(line.residual / rows.noise).sum()
            if scaled
            else np.inf
        )
        if scaled and (gain < 0.0 or abs(constant - stated) < 2.0 * line.errors[0]):
            return Calibration(stated, factor, rows.misfit(scaled), separable=True), scaled
        found = Calibration(
            max(constant, 0.0), own_factor / (1.0 + slope), rows.misfit(line), separable=True, linear=True
        )
        unstated, usual = constant - stated, float(np.median(outer))
        if (
            usual
            and unstated > -0.8 * usual
            and (constant < 0.0 or abs(unstated) < _PROVEN * np.median(rows.known.outer_scatter))
        ):
            return replace(found, tube_fouling=stated, annulus_factor=usual / (usual + unstated)), line
        if constant >= 0.0:
            return found, line
        if scaled:  # no deposit is negative
            return Calibration(stated, factor, rows.misfit(scaled), separable=True), scaled
    fouling = float(level.values[0])
    proven = fouling - stated > _PROVEN * np.median(rows.known.scatter)
    if (
        not proven
        and np.median(outer) > 2.0 * np.median(film)
        and (weak := rows.fit(rows.known.surplus, outer)).values[0] > -0.8
    ):
        return Calibration(
            None, None, rows.misfit(weak), linear=True, annulus_factor=1.0 / (1.0 + float(weak.values[0]))
        ), weak
    if scaled and not proven:
        return Calibration(None, factor, rows.misfit(scaled)), scaled
    return Calibration(max(fouling, 0.0), factor, rows.misfit(level)), level


def calibrate(figures: Reduced, order: Index, own_factor: float) -> Calibration | None:
    """From the rows in `order`, which is that of time."""
    if (rows := _rows(figures, order)) is None:
        return None
    found, fit = _explained(rows, own_factor)
    applied = found.coefficient_factor if found.separable or found.tube_fouling is None else None
    films = {
        "tube": float(np.median(rows.known.film)) * own_factor / (applied or own_factor),
        "annulus": float(np.median(rows.known.outer_film)) / (found.annulus_factor or 1.0),
    }
    greater = max(films, key=lambda side: films[side])
    doubt = float(np.median(fit.doubt))
    if not (found.separable or found.drifting) and len(rows.extra) >= 5:
        # One term was chosen where two might hold. What the second would add, beyond noise, is in doubt too.
        second = np.var(fit.residual - rows.fit(fit.residual, 1.0, rows.known.film).residual)
        doubt = float(np.sqrt(doubt**2 + np.maximum(second - np.median(rows.noise) ** 2 / len(rows.extra), 0.0)))
    return replace(found, doubt=doubt / (films[greater] or np.nan), greater_film=greater)


def polished(fit: Calibration, figures: Reduced) -> Calibration:
    """Resistances only nearly add. `figures` are of the calibrated case: what they leave is put right."""
    if (rows := _rows(figures, np.arange(len(figures.duty)))) is None or len(rows.extra) < 1 + fit.separable:
        return fit
    outer = rows.known.outer_film if fit.annulus_factor else 1.0
    left = rows.fit(rows.known.surplus, outer, *[rows.known.film] * fit.separable).values.tolist()
    if fit.separable and fit.coefficient_factor:
        fit = replace(fit, coefficient_factor=fit.coefficient_factor / (1.0 + max(left[1], -0.5)))
    if fit.annulus_factor:
        return replace(fit, annulus_factor=fit.annulus_factor / (1.0 + max(left[0], -0.5)))
    return replace(fit, tube_fouling=max((fit.tube_fouling or 0.0) + left[0], 0.0))
