"""How wide the samples spread, and what spreads them."""

import numpy as np

from hxsize.case.case import Case
from hxsize.core.sides import Side
from hxsize.results.margin import TURNDOWN_RANGE, DutyBand, wall_at_stake
from hxsize.studies.shared.samples import SHARP, SampledCase
from hxsize.studies.shared.uncertainty import draws, levels, uncertainties


def sensitivity(case: Case) -> dict[str, float]:
    """Each cause's share of the variance, varied alone: of the duty less that needed, or else of the nearest limit.

    Where the heat is imposed and nothing moves the duty against its target, it is that of the wall's temperature.
    """
    names = [each.name for each in uncertainties(case)]
    figures = SampledCase(case, np.kron(np.eye(len(names)), levels()[:, None])).roughly(SHARP).figures
    scale, judged = np.fmax.reduce(figures.duty), figures.duty - figures.required_duty
    if not case.target.aims:
        scale, judged = 1.0, np.max(list(figures.utilisations("limit").values()), axis=0)
    elif (wall := wall_at_stake(case)) and not np.ptp(judged) > SHARP * scale:
        scale, judged = 100.0, getattr(figures.tube, wall)
    excess = np.ma.masked_invalid(judged).reshape(len(names), -1)
    variance = np.ma.filled(excess.var(axis=1), 0.0)
    # What is left of the solver's tolerance is no spread.
    variance[variance < (0.1 * SHARP * scale) ** 2] = 0.0
    shares = variance / variance.sum() if variance.any() else variance
    return dict(sorted(zip(names, shares.tolist(), strict=True), key=lambda item: -item[1]))


def turndown_band(case: Case, side: Side, design_flow: float, seed: int) -> DutyBand:
    """The spread of duty over the turndown range, from 32 rough samples at each flow."""
    shares, normal = np.linspace(*TURNDOWN_RANGE, 12), draws(len(uncertainties(case)), 32, seed)
    trials = SampledCase(case, np.tile(normal, (len(shares), 1)), {side: np.repeat(shares, len(normal))})
    low, high = np.percentile(trials.rough_duties().reshape(len(shares), -1), [5, 95], axis=1, method="hazen")
    return DutyBand(shares * design_flow, low, high)
