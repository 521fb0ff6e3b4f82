"""How far h and f may be out: the standard deviations of their logarithms, continuous in every input."""

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations.coil import coil_weight
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.friction import friction_limits
from hxsize.correlations.joins import Join, line

# Laminar, transition, turbulent. A plain tube's for h are its errors on the measured sets, rounded up;
# all the others are assumed.
TUBE_H, TUBE_F = (0.15, 0.15, 0.11), (0.08, 0.12, 0.05)
SHELL_H, SHELL_F = (0.25, 0.25, 0.12), (0.15, 0.15, 0.10)
TAPE_H = COILED_TUBE_H = (0.25, 0.25, 0.15)
COILED_SHELL_H = 0.30
THICK_MORE, THICK_FAST_H = 0.05, 0.30  # the first is added in laminar flow, and the second holds past it
CONDENSING_H, CONDENSING_F, OUTSIDE_H = 0.20, 0.30, 0.20
BOILING_H, HARDER_H, SUPERCRITICAL_H = 0.35, 0.10, 0.20  # the second is added in an annulus, or with a glide over 1 K
ONSET = 0.12  # of ln Re, at which transition sets in; assumed


def _by_regime(deviations: tuple[float, float, float], re: Number, lower: Number, upper: Number) -> Array:
    laminar, transition, turbulent = map(np.asarray, deviations)
    # A wide blend at the top, or a falling deviation would make a sampled h fall as Re rises.
    return line(re, upper, 1.3 * upper, line(re, 0.9 * lower, lower, laminar, transition), turbulent)


def scatter(chosen: Join, c: Conditions) -> Array:
    plain, limits = TAPE_H if c.tape else TUBE_H if c.shape == "tube" else SHELL_H, chosen.limits(c)
    usual = _by_regime(plain, c.re, *limits)
    if c.shear:
        own = _by_regime((plain[0] + THICK_MORE, THICK_FAST_H, THICK_FAST_H), c.re, *limits)
        return usual + c.shear.weight * (own - usual)
    if c.curvature is not None:
        coiled = _by_regime(COILED_TUBE_H, c.re, *limits) if c.shape == "tube" else COILED_SHELL_H
        usual = usual + coil_weight(c.curvature) * (coiled - usual)
    return usual + c.supercritical.weight * np.maximum(SUPERCRITICAL_H - usual, 0.0) if c.supercritical else usual


def friction_scatter(chosen: Join, c: Conditions) -> Array:
    """Friction's transition may start before heat transfer's."""
    lower, upper = chosen.limits(c)
    plain = TUBE_F if c.shape == "tube" and not c.tape else SHELL_F
    usual = _by_regime(plain, c.re, np.minimum(lower, friction_limits(c)[0]), upper)
    return usual + THICK_MORE * c.shear.weight if c.shear else usual
