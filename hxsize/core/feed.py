"""A stream as it enters."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from hxsize.arrays import Array
from hxsize.correlations.methods import MethodChoice
from hxsize.properties.table import PropertyTable

Side = Literal["tube", "annulus"]
SIDES: tuple[Side, Side] = ("tube", "annulus")


@dataclass(frozen=True)
class Feed:
    fluid: PropertyTable
    pressure: float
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
