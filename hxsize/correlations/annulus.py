"""Gnielinski's Nusselt numbers for a concentric annulus whose outer wall is insulated.

`a` is the tube's outer diameter over the shell's bore. Re, Nu and Gz are on the hydraulic diameter.
"""

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations import tube


def annulus_developed(a: Number) -> Array:
    """Developed laminar flow."""
    return 3.66 + 1.2 * np.power(a, -0.8)


def _cubes(gz: Number, pr: Number, a: Number) -> tuple[Array, Array, Array]:
    velocity_entry = tube.developing_velocity(gz, pr)
    thermal_entry = (1.615 * (1.0 + 0.14 / np.sqrt(a))) ** 3 * gz
    return annulus_developed(a) ** 3, thermal_entry, velocity_entry * velocity_entry * velocity_entry


def annulus_laminar_mean(gz: Number, pr: Number, a: Number) -> Array:
    """Laminar flow, averaged from the inlet."""
    developed, thermal, velocity = _cubes(gz, pr, a)
    return np.cbrt(developed + thermal + velocity)


def annulus_laminar_local(gz: Number, pr: Number, a: Number) -> Array:
    """Local laminar flow."""
    developed, thermal, velocity = _cubes(gz, pr, a)
    mean = np.cbrt(developed + thermal + velocity)
    nusselt: Array = (developed + 2.0 / 3.0 * thermal + 0.5 * velocity) / (mean * mean)
    return nusselt


def annulus_reynolds(re: Number, a: Number) -> Array:
    """Re*, at which a round tube has the annulus's friction factor."""
    # The form cancels badly in a thinner gap, where it has long reached the 2/3 of parallel plates.
    a = np.minimum(a, 0.997)
    log = np.log(a)
    equivalent: Array = re * (((1.0 + a * a) * log + 1.0 - a * a) / ((1.0 - a) ** 2 * log))
    return equivalent


def annulus_turbulent(re: Number, pr: Number, a: Number) -> Array:
    """Developed turbulent flow."""
    constant = 1.07 + 900.0 / re - 0.63 / (1.0 + 10.0 * pr)
    root = tube.konakov_root(annulus_reynolds(re, a))
    return tube.petukhov_form(re, pr, root, constant) * (0.75 * np.power(a, -0.17))
