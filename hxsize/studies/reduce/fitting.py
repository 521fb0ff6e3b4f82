"""Straight lines through the resistances of a log's rows."""

from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, Number
from hxsize.records import mapped, present
from hxsize.results.reduction import Evidence, Reduced

_WILD = 5.0  # robust deviations, beyond which a row is an outlier
_VARIES = 1.3  # the ratio over which a film must range for its part to be told from a constant


class Fitted(NamedTuple):
    values: Array
    errors: Array
    residual: Array
    doubt: Array  # of the fitted line, at each row


def fitted(terms: Array, found: Array, noise: Array) -> Fitted:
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
        return Fitted(values, np.sqrt(np.diag(covariance)), residual, np.maximum(noise, np.abs(residual).max()))
    ratio = float(np.square(residual / noise)[rows].sum()) / free
    if chdtri(free, 0.98) <= ratio * free <= chdtri(free, 0.02):
        return Fitted(values, np.sqrt(np.diag(covariance)), residual, np.sqrt(leverage))
    averaged = ratio * (stdtrit(free, 0.95) / ndtri(0.95)) ** 2
    return Fitted(
        values,
        np.sqrt(averaged * np.diag(covariance)),
        residual,
        np.sqrt(averaged * leverage + abs(ratio - 1.0) * noise**2),
    )


class Rows(NamedTuple):
    """The rows that a fit can use."""

    extra: Array  # beyond the clean model's resistance
    factors: Array
    noise: Array
    known: Evidence
    seconds: Array | None  # rising

    def fit(self, found: Array, *terms: Number) -> Fitted:
        return fitted(np.column_stack([each + 0.0 * found for each in terms]), found, self.noise)

    def misfit(self, fit: Fitted) -> float:
        return float(np.sqrt(np.square(fit.residual / self.known.whole).sum() / max(len(self.extra) - 2, 1)))

    def beats(self, fit: Fitted, other: Fitted) -> bool:
        """Whether one fit is plainly the better, judged by the scatter that it leaves."""
        own, others = (np.square(each.residual / self.noise).sum() for each in (fit, other))
        return bool((others - own) * (len(self.extra) - len(fit.values)) > 6.0 * own + 1e-6)

    @property
    def varying_layers(self) -> list[Array]:
        """Those that the operating point moves."""
        layers = self.known.film, self.known.outer_film, self.known.outside
        return [each for each in layers if each.max() > _VARIES * each.min() > 0.0]

    def grows_with_time(self) -> bool:
        """Whether time explains a rise that the operating point does not explain as well."""
        if self.seconds is None or len(self.extra) < 5 or not np.ptp(self.seconds):
            return False
        layers, time = self.varying_layers, (self.seconds - self.seconds.mean()) / np.ptp(self.seconds)
        steady, rising = self.fit(self.extra, 1.0, *layers), self.fit(self.extra, 1.0, *layers, time)
        return bool(rising.values[-1] > 0.0) and self.beats(rising, steady)


def usable_rows(figures: Reduced, order: Index, seconds: Array | None = None) -> Rows | None:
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
    return Rows(extra, figures.coefficient_factor[order], noise, known, None if seconds is None else seconds[order])
