"""A twisted tape in a round tube, after Manglik and Bergles 1993. Re, Nu, Gr and f are those of the empty tube.

y is the length of a 180 degree twist over the bore, and t the tape's thickness over the bore.
"""

from __future__ import annotations  # so that `help` shows the short names of the types

from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Number

LAMINAR_SWIRL = 1400.0


class Twist(NamedTuple):
    y: Number
    t: Number

    @property
    def blockage(self) -> Number:
        """The empty tube's flow area over what the tape leaves."""
        return np.pi / (np.pi - 4.0 * self.t)

    @property
    def wetting(self) -> Number:
        """The bore over the hydraulic diameter."""
        return (np.pi + 2.0 - 2.0 * self.t) / (np.pi - 4.0 * self.t)

    @property
    def helix(self) -> Number:
        return 1.0 + (np.pi / (2.0 * self.y)) ** 2

    @property
    def swirl_per_re(self) -> Array:
        return np.asarray(self.blockage * np.sqrt(self.helix / self.y))


def _bracket(entry: Array, re: Number, pr: Number, tape: Twist, ra: Number) -> tuple[Array, Array]:
    """Returns the forced term and the whole bracket of the laminar law. `entry` is (Nu/4.612)^5 with no swirl."""
    forced = entry + 6.413e-9 * np.power(re * tape.swirl_per_re * np.power(pr, 0.391), 3.835)
    return forced, forced * forced + 2.132e-14 * np.power(re * tape.blockage * ra, 2.23)


def _laminar(re: Number, pr: Number, x_over_d: Number, tape: Twist, ra: Number) -> tuple[Array, Array]:
    """Returns the mean Nu, and the local one over that."""
    e = 0.0951 * np.power(np.pi / 4.0 * re * pr / x_over_d, 0.894)
    forced, whole = _bracket(np.power(1.0 + e, 2.5), re, pr, tape, ra)
    return 4.612 * np.power(whole, 0.1), 1.0 - 0.447 * forced * np.power(1.0 + e, 1.5) * e / whole


def half_tube(gz: Number) -> Array:
    """Returns the local laminar Nu with a flat tape, from a fit to the computed flow in half a tube.

    >>> print(f"{half_tube(30):.3f}, {half_tube(300):.3f}, {half_tube(30_000):.2f}")
    4.734, 7.925, 36.67
    """
    return np.power(4.612**7 + np.power(1.18 * np.cbrt(gz), 7), 1 / 7)


def laminar_with_computed_entry(re: Number, pr: Number, gz: Number, tape: Twist, ra: Number) -> Array:
    """Returns the local Nu of the published law, with `half_tube` in place of its entry term, which is too high."""
    return 4.612 * np.power(_bracket(np.power(half_tube(gz) / 4.612, 5), re, pr, tape, ra)[1], 0.1)


def tape_laminar_mean(re: Number, pr: Number, x_over_d: Number, y: Number, t: Number, ra: Number = 0.0) -> Array:
    """Mean laminar Nu with a tape, at a uniform wall temperature, up to Sw 1400.

        Nu = 4.612 {[(1 + 0.0951 Gm^0.894)^2.5 + 6.413e-9 (Sw Pr^0.391)^3.835]^2 + 2.132e-14 (Re phi Ra)^2.23}^0.1

    Gm = pi Gz/4, phi = pi/(pi - 4 t), and the swirl is Sw = Re phi sqrt{[1 + (pi/2y)^2]/y}.
    Source: Manglik and Bergles 1993, from handbooks.

    Args:
        re: The Reynolds number of the empty tube.
        pr: The Prandtl number.
        x_over_d: The distance from the inlet, in diameters.
        y: The length of a 180 degree twist, over the bore.
        t: The tape's thickness, over the bore.
        ra: The Rayleigh number, Gr Pr.

    >>> print(f"{tape_laminar_mean(500, 50, 200, 3, 0.05):.3f}")
    30.551
    """
    return _laminar(re, pr, x_over_d, Twist(y, t), ra)[0]


def tape_laminar_local(re: Number, pr: Number, x_over_d: Number, y: Number, t: Number, ra: Number = 0.0) -> Array:
    """Local laminar Nu with a tape, at a uniform wall temperature.

        Nu = d(x Nu_mean)/dx,    where Nu_mean is `tape_laminar_mean`

    Source: Manglik and Bergles 1993, differentiated.

    Args:
        re: The Reynolds number of the empty tube.
        pr: The Prandtl number.
        x_over_d: The distance from the inlet, in diameters.
        y: The length of a 180 degree twist, over the bore.
        t: The tape's thickness, over the bore.
        ra: The Rayleigh number, Gr Pr.

    >>> print(f"{tape_laminar_local(500, 50, 200, 3, 0.05):.3f}")
    30.443
    """
    mean, ratio = _laminar(re, pr, x_over_d, Twist(y, t), ra)
    return mean * ratio


def tape_turbulent(re: Number, pr: Number, y: Number, t: Number) -> Array:
    """Turbulent Nu with a tape, from Re 10,000.

        Nu = 0.023 Re^0.8 Pr^0.4 phi^0.8 psi^0.2 (1 + 0.769/y)
        phi = pi/(pi - 4 t),    psi = (pi + 2 - 2 t)/(pi - 4 t)

    Source: Manglik and Bergles 1993, from handbooks.

    Args:
        re: The Reynolds number of the empty tube.
        pr: The Prandtl number.
        y: The length of a 180 degree twist, over the bore.
        t: The tape's thickness, over the bore.

    >>> print(f"{tape_turbulent(1e4, 50, 3, 0.05):.2f}")
    257.08
    """
    tape = Twist(y, t)
    return 0.023 * np.power(re * tape.blockage, 0.8) * np.power(pr, 0.4) * tape.wetting**0.2 * (1.0 + 0.769 / y)


def friction_terms(re: Number, tape: Twist) -> tuple[Array, Array]:
    """The laminar and the turbulent Darcy f."""
    swirl = np.power(1.0 + 1e-6 * np.power(re * tape.swirl_per_re, 2.55), 1 / 6)
    laminar = 4.0 * 15.767 / re * tape.blockage * tape.wetting**2 * tape.helix * swirl
    return laminar, 4.0 * 0.0791 * np.power(re, -0.25) * tape.blockage**1.75 * tape.wetting**1.25 * (
        1.0 + 2.752 / tape.y**1.29
    )
