"""A tube or an annulus as concentric rings."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq


class Liquid(NamedTuple):
    density: float
    specific_heat: float
    conductivity: float
    viscosity: object  # a function of temperature


class Rings:
    """From radius `inner` to `outer`, fine toward the heated wall: a tube's outer one, and an annulus's inner one."""

    def __init__(self, inner, outer, count=80):
        share = np.linspace(0.0, 1.0, count + 1) ** 2
        self.faces = inner + (outer - inner) * (share if inner else 1.0 - share[::-1])
        self.centres = (self.faces[1:] + self.faces[:-1]) / 2
        self.heated = 0 if inner else count - 1

    def conductances(self, conductivity):
        """For a metre: between neighbours, and from the heated wall to the ring beside it."""
        wall = self.faces[0] or self.faces[-1]
        beside = 2 * np.pi * conductivity / abs(np.log(self.centres[self.heated] / wall))
        return 2 * np.pi * conductivity / np.diff(np.log(self.centres)), beside

    def flow(self, viscosity):
        """Each ring's share of the flow, and the pressure gradient for each m3/s.

        The stress is r mu du/dr = c - r^2/2 for a unit gradient, with c set by no slip on an annulus's two walls.
        """
        r = np.interp(np.arange(2 * len(self.faces) - 1) / 2, np.arange(len(self.faces)), self.faces)
        viscosity = np.repeat(viscosity, 2)
        rise = -np.diff(r**2) / 4 / viscosity
        if r[0]:
            slip = np.diff(np.log(r)) / viscosity
            rise -= slip * rise.sum() / slip.sum()
        flux = 2 * np.pi * r * (np.r_[0.0, rise.cumsum()] - rise.sum())
        flows = (flux[:-1:2] + 4 * flux[1::2] + flux[2::2]) * np.diff(self.faces) / 6
        return flows / flows.sum(), 1.0 / flows.sum()


def extrapolated(march, steps):
    """Richardson's limit of a first-order march."""
    return 2 * np.array(march(2 * steps)) - np.array(march(steps))


class PowerLawRings(Rings):
    """For a liquid whose stress is K rate^n. `flow` then takes each ring's K, and holds for one volume flow."""

    def __init__(self, inner, outer, index, volume_flow):
        super().__init__(inner, outer)
        self.index, self.volume_flow = index, volume_flow

    def flow(self, viscosity):
        r = np.interp(np.arange(2 * len(self.faces) - 1) / 2, np.arange(len(self.faces)), self.faces)
        middle, consistency = (r[1:] + r[:-1]) / 2, np.repeat(viscosity, 2)

        def rise(peak):
            """Of the velocity across each half ring, at a unit gradient. The stress is zero at radius `peak`."""
            stress = (peak**2 / middle - middle) / 2
            return np.sign(stress) * np.abs(stress / consistency) ** (1 / self.index) * np.diff(r)

        steps = rise(brentq(lambda peak: rise(peak).sum(), r[0], r[-1], xtol=1e-14) if r[0] else 0.0)
        flux = 2 * np.pi * r * (np.r_[0.0, steps.cumsum()] - steps.sum())
        flows = (flux[:-1:2] + 4 * flux[1::2] + flux[2::2]) * np.diff(self.faces) / 6
        return flows / flows.sum(), (self.volume_flow / flows.sum()) ** self.index / self.volume_flow
