"""What a straight, seamless pipe bears. It is a screening, and no code calculation.

The wall e is what is left after the mill's tolerance and corrosion, and D is the outside. Pressures are gauge.
"""

import numpy as np

from hxsize.arrays import Array, Number

THICK_WALL = 0.385  # of the stress: the formula holds no further


def pressure_rating(diameter: Number, wall: Number, stress: Number) -> Array:
    """2 S e/(D - 0.8 e), from ASME B31.3 304.1.2, and at most 0.385 S."""
    return np.asarray(stress * np.minimum(2.0 * wall / (diameter - 0.8 * wall), THICK_WALL))


def collapse_rating(diameter: Number, wall: Number, modulus: Number, yield_stress: Number) -> Array:
    """A third of the harmonic sum of the elastic and the plastic collapse pressures. It is hxsize's own rule."""
    elastic, plastic = 2.0 * modulus * np.power(wall / diameter, 3) / 0.91, 2.0 * yield_stress * wall / diameter
    return np.asarray(elastic * plastic / (3.0 * (elastic + plastic) + 1e-300))
