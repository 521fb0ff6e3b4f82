"""A helical coil. r is the hydraulic diameter over that of the helix's curvature, and De is Re sqrt(r)."""

from __future__ import annotations  # so that `help` shows the short names of the types

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations.tube import petukhov_form

TURBULENT_RE = 22_000.0
MOST_DEAN = 400.0  # in an annulus


def coil_weight(r: Number) -> Array:
    """From 0 for a straight pipe to 1 for a coil."""
    return np.clip(np.divide(r, 1e-3), 0.0, 1.0)


def critical_re(r: Number) -> Array:
    """Schmidt 1967.

    >>> print(f"{critical_re(0.05):.0f}")
    7438
    """
    return 2300.0 * (1.0 + 8.6 * np.power(r, 0.45))


def swirl_cube(dean: Number, pr: Number, gz: Number, a: Number | None = None) -> Array:
    """What the secondary flow adds to the cube of the laminar Nu. `a` is an annulus's ratio of diameters.

    >>> print(f"{swirl_cube(200, 5, 50):.0f}, {swirl_cube(200, 5, 50, 0.6):.0f}")
    2291, 1280
    """
    if a is not None:
        return np.asarray(0.016 * (1.0 - a) * np.square(np.minimum(dean, MOST_DEAN)) * pr)
    weak = 0.03 * np.square(dean) * pr
    return np.asarray(weak / (1.0 + weak / (700.0 + np.power(dean, 1.5) + 0.5 * np.power(gz, 1.5))))


def laminar_friction_gain(dean: Number, a: Number | None = None) -> Array:
    """On the developed laminar f, after Mishra and Gupta.

    >>> print(f"{laminar_friction_gain(200):.3f}, {laminar_friction_gain(200, 0.6):.3f}")
    1.925, 1.217
    """
    return np.asarray(1.0 + 0.033 * np.log10(np.maximum(dean if a is None else 0.5 * (1.0 - a) * dean, 1.0)) ** 4)


def added_friction(r: Number) -> Array:
    """To the turbulent f."""
    return 0.03 * np.sqrt(r)


def _turbulent(re: Number, pr: Number, r: Number) -> Array:
    return petukhov_form(re, pr, 0.3164 * np.power(re, -0.25) + added_friction(r))


def turbulent_gain(re: Number, pr: Number, r: Number) -> Array:
    """On a tube's turbulent Nu.

    >>> print(f"{turbulent_gain(3e4, 5, 0.05):.3f}")
    1.190
    """
    return _turbulent(re, pr, r) / _turbulent(re, pr, 0.0)


def gnielinski_coil(re: Number, pr: Number, r: Number, onset: Number = 1.0) -> Array:
    """Developed Nu in a coiled tube, at any Re.

        Nu = 3.66 + 0.08 (1 + 0.8 r^0.9) Re^(0.5 + 0.2903 r^0.194) Pr^(1/3)        up to Re 2300 (1 + 8.6 r^0.45)
        Nu = (f/8) Re Pr / [1 + 12.7 sqrt(f/8) (Pr^(2/3) - 1)],  f = 0.3164 Re^-0.25 + 0.03 sqrt(r)    from 22,000

    Source: Gnielinski in the VDI Heat Atlas, from secondary sources. The line between the two is assumed.

    Args:
        re: The Reynolds number.
        pr: The Prandtl number.
        r: The bore over the diameter of the helix's curvature.
        onset: A factor on the Reynolds number of the transition.

    >>> print(f"{gnielinski_coil(1000, 5, 0.05):.2f}")
    17.65
    """
    start, end = critical_re(r) * onset, TURBULENT_RE * onset
    swirl = 0.08 * (1.0 + 0.8 * np.power(r, 0.9)) * np.power(np.minimum(re, start), 0.5 + 0.2903 * np.power(r, 0.194))
    laminar = 3.66 + swirl * np.cbrt(pr)
    share = np.clip((re - start) / (end - start), 0.0, 1.0)
    nusselt: Array = laminar + share * (_turbulent(np.maximum(re, end), pr, r) - laminar)
    return nusselt
