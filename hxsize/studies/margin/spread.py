"""How wide the samples spread, and what spreads them."""

import numpy as np

from hxsize.arrays import Array
from hxsize.case.schema import Schema
from hxsize.studies.trials import Trials, draws, levels, sources

PERCENTILES = {"p05": 5, "p50": 50, "p95": 95}


def percentiles(values: Array) -> dict[str, float | None]:
    """Over the samples that solved."""
    solved = values[np.isfinite(values)]
    return {name: float(np.percentile(solved, rank)) if len(solved) else None for name, rank in PERCENTILES.items()}


def sensitivity(case: Schema) -> dict[str, float]:
    """Each source's share of the variance of duty over needed duty, varied alone with the others nominal."""
    names = [source.name for source in sources(case)]
    figures = Trials(case, np.kron(np.eye(len(names)), levels()[:, None])).rate().figures
    excess = np.ma.masked_invalid(figures["duty"] - figures["required_duty"]).reshape(len(names), -1)
    variance = np.ma.filled(excess.var(axis=1), 0.0)
    # What is left of the solver's tolerance is no spread.
    variance[variance < (1e-7 * np.fmax.reduce(figures["duty"])) ** 2] = 0.0
    shares = variance / variance.sum() if variance.any() else variance
    return dict(sorted(zip(names, shares.tolist(), strict=True), key=lambda item: -item[1]))


def turndown_band(case: Schema, side: str, shares: Array, seed: int) -> Array:
    """The 5th and 95th percentiles of duty, from 64 samples at each share of the design flow."""
    normal = draws(len(sources(case)), 64, seed)
    trials = Trials(case, np.tile(normal, (len(shares), 1)), {side: np.repeat(shares, len(normal))})
    return np.percentile(trials.rate().figures["duty"].reshape(len(shares), -1), [5, 95], axis=1)
