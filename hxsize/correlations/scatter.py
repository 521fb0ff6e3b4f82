"""How far h and f may be out: the standard deviations of their logarithms, continuous in every input."""

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.friction import friction_limits
from hxsize.correlations.joins import Join, line

# Laminar, transition, turbulent. A plain tube's for h are its errors on the measured sets, rounded up;
# all the others are assumed.
TUBE_H, TUBE_F = (0.15, 0.15, 0.11), (0.08, 0.12, 0.05)
SHELL_H, SHELL_F = (0.25, 0.25, 0.12), (0.15, 0.15, 0.10)
TAPE_H = (0.25, 0.25, 0.15)
CONDENSING_H, CONDENSING_F, OUTSIDE_H = 0.20, 0.30, 0.20
BOILING_H, HARDER_H, SUPERCRITICAL_H = 0.35, 0.10, 0.20  # the second is added in an annulus, or with a glide over 1 K
ONSET = 0.12  # of ln Re, at which transition sets in; assumed


def _by_regime(deviations: tuple[float, float, float], re: Number, lower: Number, upper: Number) -> Array:
    laminar, transition, turbulent = map(np.asarray, deviations)
    # A wide blend at the top, or a falling deviation would make a sampled h fall as Re rises.
    return line(re, upper, 1.3 * upper, line(re, 0.9 * lower, lower, laminar, transition), turbulent)


def scatter(chosen: Join, c: Conditions) -> Array:
    usual = _by_regime(TAPE_H if c.tape else TUBE_H if c.shape == "tube" else SHELL_H, c.re, *chosen.limits(c))
    return usual + c.supercritical.weight * np.maximum(SUPERCRITICAL_H - usual, 0.0) if c.supercritical else usual


def friction_scatter(chosen: Join, c: Conditions) -> Array:
    """Friction's transition may start before heat transfer's."""
    lower, upper = chosen.limits(c)
    return _by_regime(
        TUBE_F if c.shape == "tube" and not c.tape else SHELL_F, c.re, np.minimum(lower, friction_limits(c)[0]), upper
    )
