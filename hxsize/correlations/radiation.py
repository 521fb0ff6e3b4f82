"""Radiation to a tube: from the shell across a gas, and from a gas that holds water or carbon dioxide."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from hxsize.arrays import Array, Number

STEFAN_BOLTZMANN = 5.670374e-8
MEAN_BEAM = 0.9  # of the hydraulic diameter
# Smith, Shen and Friedman (1982): each grey gas's absorption, in 1/(m atm), and its weight as a cubic in kelvins.
_GREY_GASES = (
    (0.4303, (0.5150, -2.303e-4, 0.9779e-7, -1.494e-11)),
    (7.055, (0.07749, 3.399e-4, -2.297e-7, 3.770e-11)),
    (178.1, (0.1907, -1.824e-4, 0.5608e-7, -0.5122e-11)),
)
_FITTED = (600.0, 2400.0)  # K


class ShellRadiation(NamedTuple):
    """The gas warms the shell's bore, which radiates to the tube. Coefficients are on the tube's surface."""

    temperature: Array  # of the bore
    to_the_shell: Array  # by convection from the gas
    to_the_tube: Array  # by radiation from the bore

    @property
    def added(self) -> Array:
        """What the two steps together add to the film coefficient."""
        return self.to_the_shell * self.to_the_tube / (self.to_the_shell + self.to_the_tube)

    @property
    def share_from_the_tube(self) -> Array:
        """The share of any heat that the shell loses which the tube's surface makes good."""
        return self.to_the_tube / (self.to_the_shell + self.to_the_tube)


def shell_radiation(
    h: Array, bulk: Array, wall: Array, diameter_ratio: Number, emissivity: Number, lost: Number = 0.0
) -> ShellRadiation:
    """Balances the shell's bore by Newton's method. `lost` is what the shell loses, over the tube's surface."""
    exchange = STEFAN_BOLTZMANN / (1.0 / emissivity + diameter_ratio * (1.0 / emissivity - 1.0))
    convection, shell = h / diameter_ratio, np.maximum(bulk, wall)
    for _ in range(8):
        surplus = convection * (bulk - shell) - exchange * (shell**4 - wall**4) - lost
        shell = shell + (step := surplus / (convection + 4.0 * exchange * shell**3))
        if not np.count_nonzero(np.abs(step) > 0.01):  # the next step would be under a microkelvin
            break
    return ShellRadiation(shell, convection, exchange * (shell**2 + wall**2) * (shell + wall))


def gas_emissivity(temperature: Array, path: Number) -> Array:
    """`path` is the mean beam length times the partial pressures of water and carbon dioxide, in m atm."""
    held = np.clip(temperature, *_FITTED)
    return np.asarray(sum(polyval(held, weight) * -np.expm1(-absorption * path) for absorption, weight in _GREY_GASES))


def gas_radiation(bulk: Array, wall: Array, path: Number, emissivity: Number) -> Array:
    """Returns what a gas's own radiation adds to the film coefficient."""
    wall = np.where(np.abs(bulk - wall) > 1e-3, wall, bulk - 1e-3)
    own = gas_emissivity(bulk, path)
    flux = STEFAN_BOLTZMANN * (own * bulk**4 - gas_emissivity(wall, path) * wall**4)
    return np.asarray(flux / (1.0 + own * (1.0 / emissivity - 1.0)) / (bulk - wall))
