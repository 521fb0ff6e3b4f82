"""A liquid's viscosity at a wall that lies beyond the end of its data."""

import numpy as np

from hxsize.arrays import Array

_MOST_FACTOR = 100.0  # either way; with no bound, a solver's first guess runs away
_OILY = 2e-6  # m2/s; above this a liquid follows the law for petroleum oils


def _walther(kinematic: Array) -> Array:
    return np.log(np.log(1e6 * kinematic + 0.7))


def viscosity_factor(t: Array, rows: Array, viscosity: Array, density: Array | None) -> Array:
    """Returns the viscosity at each temperature over that at the end of the data.

    `rows` are two temperatures, of which the second is that end, and the other arguments hold the values there. An
    oil follows ASTM D341, in which ln ln(nu/cSt + 0.7) is linear in ln T. Any other liquid, and a consistency, which
    is given no density, has a logarithm that is linear in 1/T.
    """
    if density is not None and ((kinematic := viscosity / density) > _OILY).all():
        inner, end = _walther(kinematic)
        walther = end + (end - inner) * np.log(t / rows[1]) / np.log(rows[1] / rows[0])
        factor = (np.exp(np.exp(np.minimum(walther, 4.0))) - 0.7) / (1e6 * kinematic[1])
    else:
        slope = np.log(viscosity[1] / viscosity[0]) / (1.0 / rows[1] - 1.0 / rows[0])
        factor = np.exp(np.clip(slope * (1.0 / t - 1.0 / rows[1]), -10.0, 10.0))
    return np.asarray(np.clip(factor, 1.0 / _MOST_FACTOR, _MOST_FACTOR))
