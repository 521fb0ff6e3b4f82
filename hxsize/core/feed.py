"""A stream as it enters."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from hxsize.arrays import Array
from hxsize.correlations.methods import MethodChoice
from hxsize.properties.table import PropertyTable
from hxsize.properties.vapour import SaturationLine

Side = Literal["tube", "annulus"]
SIDES: tuple[Side, Side] = ("tube", "annulus")


@dataclass(frozen=True)
class Feed:
    fluid: PropertyTable
    pressure: Array
    pressure_is_stated: bool
    flow: Array
    inlet_temperature: Array
    fouling: Array
    factor: Array
    method: MethodChoice
    coefficient: Array | None = None
    transition: tuple[float, float] | None = None
    gas_weight: Array | None = None  # of a gas that is so near its critical point that it is partly a liquid
    error: Array | None = None  # of h, in its own standard deviations
    friction_error: Array | None = None  # of f, likewise
    friction_scale: Array | None = None  # multiplies f
    onset: Array | None = None  # scales the Re of the transition

    @cached_property
    def inlet_enthalpy(self) -> Array:
        return self.fluid.enthalpy(self.inlet_temperature)

    def mean_rate(self, temperature: Array) -> Array:
        """The whole stream's mean capacity rate from its inlet to a temperature, also where the two are equal."""
        rise = temperature - self.inlet_temperature
        rise = np.where(np.abs(rise) > 1e-5, rise, 1e-5)
        return self.heat_to_reach(self.inlet_temperature + rise) / rise

    def heat_to_reach(self, temperature: Array) -> Array:
        """The heat that takes the whole stream to a temperature; negative if it must be cooled."""
        return self.flow * (self.fluid.enthalpy(temperature) - self.inlet_enthalpy)

    def temperature_after(self, heat: Array) -> Array:
        return self.fluid.temperature(self.inlet_enthalpy + heat / self.flow)


ENDLESS = 1e12  # kg/s


@dataclass(frozen=True, kw_only=True)
class Vapour(Feed):
    """A pure vapour that condenses. It holds its temperature as an endless flow of its own liquid would.

    That is what the fields of `Feed` describe: `inlet_temperature` is where it is saturated.
    """

    line: SaturationLine
    entering_temperature: Array
    superheat: Array  # in each kilogram
    supply: Array | None  # the most that can condense

    @cached_property
    def heat_of_a_kilogram(self) -> Array:
        return self.line.latent_heat(self.inlet_temperature) + self.superheat

    def heat_to_reach(self, temperature: Array) -> Array:
        rise = temperature - self.inlet_temperature
        return np.asarray(np.where(np.abs(rise) > 1e-9, rise, 0.0) * (1e3 * self.flow))

    def temperature_after(self, heat: Array) -> Array:
        return self.inlet_temperature + 0.0 * heat
