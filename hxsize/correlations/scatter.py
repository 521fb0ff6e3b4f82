"""How far h and f may be out: the standard deviations of their logarithms, continuous in every input."""

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations.buoyancy import MOST_RAYLEIGH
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
UNKNOWN_PITCH_H, UNKNOWN_PITCH_F = 0.35, 0.25  # along several tubes, short of turbulent flow
BELL_MOUTH_ONSET = 0.40  # where that inlet was not measured; cooled water has been seen to turn at Re 2100
ONSET = 0.12  # of ln Re, at which transition sets in; assumed


def _by_regime(deviations: tuple[float, float, float], re: Number, lower: Number, upper: Number) -> Array:
    laminar, transition, turbulent = map(np.asarray, deviations)
    # A wide blend at the top, or a falling deviation would make a sampled h fall as Re rises.
    return line(re, upper, 1.3 * upper, line(re, 0.9 * lower, lower, laminar, transition), turbulent)


def pitch_is_unknown(c: Conditions) -> bool:
    """Returns whether the shell holds several tubes whose pitch is not stated, or is not used."""
    return c.shape == "bundle" and not c.fins and not (c.bundle and c.bundle.pitch_is_known)


def unmeasured_buoyancy(c: Conditions) -> Number:
    """Returns 1 where neither measurement nor computation stands behind what buoyancy does, and 0 where one does."""
    if not c.horizontal:
        return 1.0
    # It rises over the last factor of two in Ra, so that a sampled h has no step.
    beyond = np.clip(2.0 * c.ra / MOST_RAYLEIGH - 1.0, 0.0, 1.0)
    return np.maximum(beyond, c.shear.weight) if c.shear else beyond


def buoyancy_scatter(chosen: Join, c: Conditions, nusselt: Array) -> Number:
    """Returns the least deviation of h: half of all that buoyancy does to it, wherever that is unmeasured."""
    unmeasured = unmeasured_buoyancy(c) * np.greater(c.gr, 0.0)
    if not (chosen.counts_buoyancy or c.shape == "annulus") or not np.any(unmeasured):
        return 0.0
    return np.asarray(0.5 * unmeasured * np.abs(np.log(nusselt / chosen.nusselt(c.but(gr=0.0)))))


def scatter(chosen: Join, c: Conditions) -> Array:
    plain, limits = TAPE_H if c.tape else TUBE_H if c.shape == "tube" else SHELL_H, chosen.limits(c)
    if pitch_is_unknown(c):
        plain = UNKNOWN_PITCH_H, UNKNOWN_PITCH_H, plain[2]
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
    if pitch_is_unknown(c):
        plain = UNKNOWN_PITCH_F, UNKNOWN_PITCH_F, plain[2]
    usual = _by_regime(plain, c.re, np.minimum(lower, friction_limits(c)[0]), upper)
    return usual + THICK_MORE * c.shear.weight if c.shear else usual
