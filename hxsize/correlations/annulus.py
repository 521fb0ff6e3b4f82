"""Gnielinski's Nusselt numbers for a concentric annulus whose outer wall is insulated.

`a` is the tube's outer diameter over the shell's bore. Re, Nu and Gz are on the hydraulic diameter.
"""

from __future__ import annotations  # so that `help` shows the short names of the types

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations import tube


def annulus_developed(a: Number) -> Array:
    """Nu of developed laminar flow in an annulus, at uniform wall temperature.

        Nu = 3.66 + 1.2 a^-0.8

    It is within 3.6 % of the exact value from a = 0.05. The outer wall is insulated.
    Source: Gnielinski, from textbooks.

    Args:
        a: The tube's outer diameter over the shell's bore.

    >>> print(f"{annulus_developed(1.0):.2f}")
    4.86
    """
    return 3.66 + 1.2 * np.power(a, -0.8)


def _cubes(gz: Number, pr: Number, a: Number) -> tuple[Array, Array, Array]:
    velocity_entry = tube.developing_velocity_mean(gz, pr)
    thermal_entry = (1.615 * (1.0 + 0.14 / np.sqrt(a))) ** 3 * gz
    return annulus_developed(a) ** 3, thermal_entry, velocity_entry**3


def annulus_laminar_mean(gz: Number, pr: Number, a: Number) -> Array:
    """Mean laminar Nu from the inlet of an annulus, at uniform wall temperature.

        Nu^3 = N1^3 + N2^3 + N3^3
        N1 = 3.66 + 1.2 a^-0.8,    N2 = 1.615 (1 + 0.14 a^-0.5) Gz^(1/3),    N3 = (2/(1 + 22 Pr))^(1/6) Gz^(1/2)

    Source: Gnielinski, from textbooks.

    Args:
        gz: The Graetz number, Re Pr D/x, on the hydraulic diameter.
        pr: The Prandtl number.
        a: The tube's outer diameter over the shell's bore.

    >>> print(f"{annulus_laminar_mean(50, 5, 0.5):.3f}")
    8.433
    """
    developed, thermal, velocity = _cubes(gz, pr, a)
    return np.cbrt(developed + thermal + velocity)


def annulus_laminar_local(gz: Number, pr: Number, a: Number) -> Array:
    """Local laminar Nu in an annulus, at uniform wall temperature.

        Nu = (N1^3 + (2/3) N2^3 + N3^3/2) / (N1^3 + N2^3 + N3^3)^(2/3)
        N1 = 3.66 + 1.2 a^-0.8,    N2 = 1.615 (1 + 0.14 a^-0.5) Gz^(1/3),    N3 = (2/(1 + 22 Pr))^(1/6) Gz^(1/2)

    Source: the derivative of x times Gnielinski's mean.

    Args:
        gz: The Graetz number, Re Pr D/x, on the hydraulic diameter.
        pr: The Prandtl number.
        a: The tube's outer diameter over the shell's bore.

    >>> print(f"{annulus_laminar_local(50, 5, 0.5):.3f}")
    6.401
    """
    developed, thermal, velocity = _cubes(gz, pr, a)
    mean = np.cbrt(developed + thermal + velocity)
    nusselt: Array = (developed + 2.0 / 3.0 * thermal + 0.5 * velocity) / (mean * mean)
    return nusselt


def annulus_reynolds(re: Number, a: Number) -> Array:
    """Re*, at which a round tube has the annulus's friction factor. In laminar flow f = 64/Re* is exact.

        Re* = Re [(1 + a^2) ln a + 1 - a^2] / [(1 - a)^2 ln a]

    Source: Gnielinski, from textbooks.

    Args:
        re: The Reynolds number on the hydraulic diameter.
        a: The tube's outer diameter over the shell's bore.

    >>> print(f"{64 / annulus_reynolds(1, 0.5):.2f}")
    95.25
    """
    # The form cancels badly in a thinner gap, where it has long reached the 2/3 of parallel plates.
    a = np.minimum(a, 0.997)
    log = np.log(a)
    equivalent: Array = re * (((1.0 + a * a) * log + 1.0 - a * a) / ((1.0 - a) ** 2 * log))
    return equivalent


def annulus_turbulent(re: Number, pr: Number, a: Number) -> Array:
    """Nu of developed turbulent flow in an annulus, from Re 10,000.

        Nu = 0.75 a^-0.17 (f/8) Re Pr / [k1 + 12.7 sqrt(f/8) (Pr^(2/3) - 1)]
        k1 = 1.07 + 900/Re - 0.63/(1 + 10 Pr),    f = (1.8 log10 Re* - 1.5)^-2

    Re* is the Reynolds number that `annulus_reynolds` gives.
    Source: Gnielinski, from textbooks.

    Args:
        re: The Reynolds number on the hydraulic diameter.
        pr: The Prandtl number.
        a: The tube's outer diameter over the shell's bore.

    >>> print(f"{annulus_turbulent(1e4, 5, 0.5):.1f}")
    66.0
    """
    k1 = 1.07 + 900.0 / re - 0.63 / (1.0 + 10.0 * pr)
    return 0.75 * a**-0.17 * tube.petukhov_form(re, pr, tube.konakov(annulus_reynolds(re, a)), k1)
