"""How a viscosity follows temperature."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from hxsize.arrays import Array
from hxsize.properties.library import WATER
from hxsize.properties.table import GAS, Doubt, Fluid

_GAS_CONSTANT = 8.314


class ViscosityLaw(Protocol):
    @property
    def measured(self) -> tuple[float, float]:
        """The temperatures between which it rests on data."""

    def __call__(self, t: Array) -> Array: ...


def doubts_of(law: ViscosityLaw) -> tuple[Doubt, ...]:
    """Beyond its data."""
    (first, last), reason = law.measured, "it follows the trend of the measured values"
    return Doubt("viscosity", 0.0, first - 0.5, 0.2, reason), Doubt("viscosity", last + 0.5, np.inf, 0.2, reason)


@dataclass(frozen=True)
class Arrhenius:
    value: float
    temperature: float
    energy: float  # J/mol
    measured: tuple[float, float] = (0.0, np.inf)

    def __call__(self, t: Array) -> Array:
        return self.value * np.exp(np.minimum(self.energy / _GAS_CONSTANT * (1.0 / t - 1.0 / self.temperature), 30.0))


@dataclass(frozen=True)
class Listed:
    """Its logarithm is interpolated. Past the ends it goes on as Arrhenius's law does."""

    celsius: tuple[float, ...]
    values: tuple[float, ...]
    then_as_water: bool = False  # when hotter, it keeps its last ratio to water's

    @property
    def measured(self) -> tuple[float, float]:
        return self.celsius[0] + 273.15, np.inf if self.then_as_water else self.celsius[-1] + 273.15

    def __call__(self, t: Array) -> Array:
        knots, logs = np.array(self.celsius) + 273.15, np.log(self.values)
        slopes = np.diff(logs) / np.diff(1.0 / knots)
        colder, hotter = slopes[0] * (1.0 / np.minimum(t, knots[0]) - 1.0 / knots[0]), np.maximum(t, knots[-1])
        if self.then_as_water:
            water = WATER.table(1e6, 0)
            beyond = np.log(water.at("viscosity", hotter) / water.at("viscosity", knots[-1]))
        else:
            beyond = slopes[-1] * (1.0 / hotter - 1.0 / knots[-1])
        return np.asarray(np.exp(np.interp(t, knots, logs) + np.clip(colder + beyond, -30.0, 30.0)))


@dataclass(frozen=True)
class Sucrose:
    """Genotelle's formula, from secondary sources.

    >>> print(f"{1e3 * Sucrose(60)(293.15):.2f}")
    59.74
    """

    brix: float
    measured: tuple[float, float] = (273.15, 373.15)

    def __call__(self, t: Array) -> Array:
        x, celsius = self.brix / (1900.0 - 18.0 * self.brix), t - 273.15
        return np.asarray(
            1e-3 * 10.0 ** (22.46 * x - 0.114 + (1.1 + 43.1 * x**1.25) * (30.0 - celsius) / (91.0 + celsius))
        )


@dataclass(frozen=True)
class InProportion:
    """To that of another fluid, whose liquid is taken under pressure so that it reaches further."""

    value: float
    temperature: float
    like: Fluid
    measured: tuple[float, float] = (0.0, np.inf)

    def __call__(self, t: Array) -> Array:
        phase = GAS if self.like.is_meant_as_a_gas else int(self.like.phase(1e5, np.array([293.15]))[0])
        table = self.like.table(1e3 if phase == GAS else 2e6, phase)
        return np.asarray(self.value * table.at("viscosity", t) / table.at("viscosity", self.temperature))
