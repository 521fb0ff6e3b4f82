"""Finds where transition starts and ends in a series of runs.

Bashir, Everts and Meyer put the start where j stops falling, and the end where the slope of Nu breaks, each from
three neighbouring points. Scatter defeats that, so both corners are fitted to all the runs at once: a power law, a
straight line, and another power law, averaged over the Re that each run spans.
"""

from itertools import combinations
from typing import Any

import numpy as np

from hxsize.arrays import Array
from hxsize.results.reduction import MeasuredTransition

LEAST_RUNS = 8
_MOST_RUNS = 2000
_ALONG = (np.arange(9) + 0.5) / 9
_FLANK = np.log(1.15)
_SIGNIFICANT = 10.0  # the F ratio by which two corners must beat one smooth curve


def _curve(parameters: Array, re: Array, harmonic: bool) -> Array:
    start, width, at_start, at_end = np.exp(parameters[:4])
    end = start * (1.0 + width)
    laminar = at_start * (np.minimum(re, start) / start) ** parameters[4]
    turbulent = at_end * (np.maximum(re, end) / end) ** parameters[5]
    local = laminar + np.clip((re - start) / (end - start), 0.0, 1.0) * (turbulent - laminar)
    log_mean: Array = -np.log((1.0 / local).mean(axis=1)) if harmonic else np.log(local.mean(axis=1))
    return log_mean


def _starts(x: Array, y: Array) -> list[Array]:
    """The best few fits of three straight pieces in the logarithms, with corners on a grid."""
    fits = []
    for first, second in combinations(np.unique(np.quantile(x, np.linspace(0.04, 0.96, 24))), 2):
        pieces = np.column_stack(
            [
                np.ones_like(x),
                np.minimum(x - first, 0.0),
                np.clip(x - first, 0.0, second - first),
                np.maximum(x - second, 0.0),
            ]
        )
        (level, laminar, middle, turbulent), *_ = np.linalg.lstsq(pieces, y)
        misfit = np.square(pieces @ [level, laminar, middle, turbulent] - y).sum()
        width = np.log(np.expm1(second - first))
        fits.append((misfit, np.array([first, width, level, level + middle * (second - first), laminar, turbulent])))
    return [start for _, start in sorted(fits, key=lambda fit: fit[0])[:5]]


def find_transition(re_in: Array, re_out: Array, values: Array, basis: str, harmonic: bool) -> MeasuredTransition | str:
    """The transition, or why the runs do not show it. `values` are Nu/Pr^(1/3), or f."""
    from scipy.optimize import least_squares

    usable = np.flatnonzero(np.isfinite(re_in * re_out * values) & (values > 0.0))
    usable = usable[np.argsort(re_in[usable])][:: 1 + len(usable) // _MOST_RUNS]
    if len(usable) < LEAST_RUNS:
        return f"it takes at least {LEAST_RUNS} runs with a Nu or an f"
    re = re_in[usable, None] + (re_out - re_in)[usable, None] * _ALONG
    x, y = np.log(re.mean(axis=1)), np.log(values[usable])
    if np.ptp(x) < 0.3 or len(np.unique(x.round(3))) < LEAST_RUNS:
        return "they cover too little range in Re"

    def misfit(parameters: Array) -> Any:
        with np.errstate(all="ignore"):  # a wild trial is simply a bad fit
            return np.nan_to_num(_curve(parameters, re, harmonic) - y, nan=9.0, posinf=9.0, neginf=9.0)

    fits = [least_squares(misfit, start) for start in _starts(x, y)]
    best = min(fits, key=lambda fit: fit.cost)
    start, end = np.exp(best.x[0]), np.exp(best.x[0]) * (1.0 + np.exp(best.x[1]))
    smooth = np.square(np.polynomial.Polynomial.fit(x, y, 2)(x) - y).sum()
    ratio = (smooth - 2.0 * best.cost) / 3.0 / max(2.0 * best.cost / (len(x) - 6), 1e-5)
    # Through the transition j, which goes as Nu/Re, must rise; so must f.
    rise = best.x[3] - best.x[2] - (np.log(end / start) if basis == "nu" else 0.0)
    level = 1.0 if basis == "nu" else 0.0
    flanks_fall = best.x[4] < level and best.x[5] < level + 0.4  # j still rises a little as turbulence matures
    if ratio < _SIGNIFICANT or rise <= 0.0 or not flanks_fall:
        return f"{'j' if basis == 'nu' else 'f'} does not fall, rise and level off by more than its scatter"
    before, after = (x < np.log(start)).sum(), (x > np.log(end)).sum()
    if min(before, after, len(x) - before - after) < 2 or min(np.log(start) - x.min(), x.max() - np.log(end)) < _FLANK:
        return "it takes two runs each before, inside and after it, reaching 15 % in Re beyond either end"
    return MeasuredTransition(float(start), float(end), basis)
