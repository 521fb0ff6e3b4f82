"""Convection outside a pipe."""

from __future__ import annotations  # so that `help` shows the short names of the types

import numpy as np

from hxsize.arrays import Array, Number


def _churchill_chu(ra: Number, pr: Number, still: float, prandtl: float) -> Array:
    return np.square(still + 0.387 * np.power(ra, 1 / 6) / np.power(1.0 + np.power(prandtl / pr, 9 / 16), 8 / 27))


def churchill_chu_horizontal(ra: Number, pr: Number) -> Array:
    """Mean Nu of a horizontal cylinder in a still fluid, on its diameter, for Ra from 1e-5 to 1e12.

        Nu = {0.60 + 0.387 Ra^(1/6)/[1 + (0.559/Pr)^(9/16)]^(8/27)}^2

    Source: Churchill and Chu 1975, from textbooks.

    Args:
        ra: The Rayleigh number, Gr Pr.
        pr: The Prandtl number.

    >>> print(f"{churchill_chu_horizontal(5.073e6, 0.697):.1f}")
    23.1
    """
    return _churchill_chu(ra, pr, 0.60, 0.559)


def churchill_chu_vertical(ra: Number, pr: Number) -> Array:
    """Mean Nu of a vertical plate in a still fluid, on its height. It is low for a slender tube.

        Nu = {0.825 + 0.387 Ra^(1/6)/[1 + (0.492/Pr)^(9/16)]^(8/27)}^2

    Source: Churchill and Chu 1975, from textbooks.

    Args:
        ra: The Rayleigh number, Gr Pr.
        pr: The Prandtl number.

    >>> print(f"{churchill_chu_vertical(1.813e9, 0.69):.0f}")
    147
    """
    return _churchill_chu(ra, pr, 0.825, 0.492)


def churchill_bernstein(re: Number, pr: Number) -> Array:
    """Mean Nu of a cylinder in a flow across it, for Re Pr over 0.4.

        Nu = 0.3 + 0.62 Re^0.5 Pr^(1/3) [1 + (0.4/Pr)^(2/3)]^-0.25 [1 + (Re/282000)^(5/8)]^0.8

    Source: Churchill and Bernstein 1977, from textbooks.

    Args:
        re: The Reynolds number.
        pr: The Prandtl number.

    >>> print(f"{churchill_bernstein(4.219e4, 0.7202):.0f}")
    124
    """
    laminar = 0.62 * np.sqrt(re) * np.cbrt(pr) * np.power(1.0 + np.power(0.4 / pr, 2 / 3), -0.25)
    return 0.3 + laminar * np.power(1.0 + np.power(re / 282_000.0, 5 / 8), 0.8)
