"""A stream as it enters."""

from dataclasses import dataclass
from typing import Literal

from hxsize.arrays import Array
from hxsize.correlations.methods import MethodChoice
from hxsize.properties.table import PropertyTable

Side = Literal["tube", "annulus"]
SIDES: tuple[Side, Side] = ("tube", "annulus")


@dataclass(frozen=True)
class Feed:
    fluid: PropertyTable
    pressure: float
    flow: Array
    inlet_temperature: Array
    fouling: Array
    factor: Array
    method: MethodChoice
    coefficient: Array | None = None
    transition: tuple[float, float] | None = None
    error: Array | None = None  # of the correlation, in its own standard deviations
    onset: Array | None = None  # scales the Re of the transition

    def heat_to_reach(self, temperature: Array) -> Array:
        """The heat that takes the whole stream to a temperature; negative if it must be cooled."""
        return self.flow * (self.fluid.enthalpy(temperature) - self.fluid.enthalpy(self.inlet_temperature))

    def temperature_after(self, heat: Array) -> Array:
        return self.fluid.temperature(self.fluid.enthalpy(self.inlet_temperature) + heat / self.flow)
