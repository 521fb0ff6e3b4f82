"""From the outermost pipe to its surroundings: any insulation, and then a film, a room or the soil."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.numerics.roots import fixed_share
from hxsize.correlations.radiation import STEFAN_BOLTZMANN
from hxsize.correlations.surroundings import churchill_bernstein, churchill_chu_horizontal, churchill_chu_vertical
from hxsize.properties.moisture import LATENT_HEAT, saturation_pressure, water_share
from hxsize.properties.table import PropertyTable


class Medium(ABC):
    """What touches the outermost surface."""

    @abstractmethod
    def coefficient(self, surface: Array, far: Array, diameter: Array, height: Array | None) -> Array:
        """Returns h on the outermost surface. Only a vertical pipe has a height."""


@dataclass(frozen=True)
class GivenFilm(Medium):
    """With an infinite h, the surface is held at the surroundings' temperature."""

    h: Array

    def coefficient(self, surface: Array, far: Array, diameter: Array, height: Array | None) -> Array:
        return self.h


@dataclass(frozen=True)
class Ground(Medium):
    conductivity: Array
    depth: Array  # to the axis

    def coefficient(self, surface: Array, far: Array, diameter: Array, height: Array | None) -> Array:
        return 2.0 * self.conductivity / (diameter * np.arccosh(2.0 * self.depth / diameter))


@dataclass(frozen=True)
class Room(Medium):
    """A fluid, still or moving across the pipe. Only a gas lets radiation through."""

    fluid: PropertyTable
    velocity: Array
    emissivity: Array
    moisture: Array | None = None  # of air: the pressure of its water vapour
    moisture_is_stated: bool = False  # an assumed humidity earns no heat

    def groups(self, surface: Array, far: Array, diameter: Array, height: Array | None) -> tuple[Array, ...]:
        """Returns Ra, Re, Pr and the fluid's conductivity."""
        mean = 0.5 * (surface + far)
        (viscosity, pr), (conductivity, buoyancy) = self.fluid.viscous(mean), self.fluid.thermal(mean)
        ra = np.abs(buoyancy * (surface - far)) * pr * (diameter if height is None else height) ** 3
        return ra, self.velocity * diameter * self.fluid.at("density", mean) / viscosity, pr, conductivity

    def coefficient(self, surface: Array, far: Array, diameter: Array, height: Array | None) -> Array:
        ra, re, pr, conductivity = self.groups(surface, far, diameter, height)
        h = churchill_chu_horizontal(ra, pr) / diameter if height is None else churchill_chu_vertical(ra, pr) / height
        if self.velocity.any():
            h = np.power(h**4 + (churchill_bernstein(re, pr) * (re > 0.0) / diameter) ** 4, 0.25)
        if self.moisture_is_stated:
            h = h * (1.0 + self.latent_share(surface, far))
        return h * conductivity + self.radiation(surface, far) if self.fluid.gas else h * conductivity

    def latent_share(self, surface: Array, far: Array) -> Array:
        """Returns the heat of the water that condenses over that of convection, by Lewis's analogy."""
        assert self.moisture is not None
        condensed = np.maximum(water_share(self.moisture) - water_share(saturation_pressure(surface)), 0.0)
        return LATENT_HEAT * condensed / (self.fluid.at("specific_heat", far) * np.maximum(far - surface, 1e-9))

    def radiation(self, surface: Array, far: Array) -> Array:
        return self.emissivity * STEFAN_BOLTZMANN * (surface**2 + far**2) * (surface + far)


@dataclass(frozen=True)
class InsulationLayer:
    thickness: Array
    conductivity: Array  # if there is no table
    table: tuple[tuple[float, float], ...] = ()  # of mean temperatures and conductivities
    limit: float = np.inf  # the highest temperature that it bears

    def conductivity_at(self, mean: Array) -> Array:
        """Past its table the conductivity goes on in a straight line, but it never falls below its first value."""
        if len(self.table) < 2:
            return self.conductivity
        t, k = np.array(self.table).T
        return np.asarray(np.interp(mean, t, k) + np.maximum(mean - t[-1], 0.0) * (k[-1] - k[-2]) / (t[-1] - t[-2]))


class Exposure(NamedTuple):
    """The state of the outermost surface in every cell. Resistances are for a metre of one pipe."""

    h: Array
    surface: Array  # the outermost one's temperature
    pipe: Array  # the temperature under the insulation
    insulation_resistance: Number
    film_resistance: Array

    @property
    def resistance(self) -> Array:
        return self.insulation_resistance + self.film_resistance


@dataclass(frozen=True)
class Ambient:
    temperature: Array
    diameter: Array  # of the bare pipe
    medium: Medium
    vertical: bool
    insulation: InsulationLayer | None = None
    factor: Array | None = None  # on h

    @property
    def outermost(self) -> Array:
        return self.diameter + 2.0 * self.insulation.thickness if self.insulation else self.diameter

    @property
    def is_linear(self) -> bool:
        """Whether its resistance is the same at every temperature."""
        return not isinstance(self.medium, Room) and not (self.insulation and self.insulation.table[1:])

    def expose(self, bulk: Array, inner: Number, leg: Array) -> Exposure:
        """Returns the steady state of a pipe whose stream, at `bulk`, lies behind the resistance `inner`."""
        far, outermost, drive = self.temperature, self.outermost, bulk - self.temperature

        def layers(share: Array) -> Exposure:
            """Returns the state in which this share of the temperature difference lies across the outside film."""
            surface = far + share * drive
            h = self.medium.coefficient(surface, far, outermost, leg if self.vertical else None)
            h = h if self.factor is None else h * self.factor
            film = 1.0 / (np.pi * outermost * np.minimum(h, 1e20))
            if self.insulation is None:
                return Exposure(h, surface, surface, 0.0, film)
            pipe = far + drive * np.clip(1.0 - share * inner / film, share, 1.0)
            conductivity = self.insulation.conductivity_at(0.5 * (pipe + surface))
            return Exposure(h, surface, pipe, np.log(outermost / self.diameter) / (2.0 * np.pi * conductivity), film)

        def improved(share: Array) -> Array:
            found = layers(share)
            return found.film_resistance / (inner + found.resistance) + 0.0 * share

        guess = improved(np.full_like(drive + inner, 0.5))
        return layers(guess if self.is_linear else fixed_share(improved, guess))
