"""A table whose properties are multiplied by other factors at each operating point."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.properties.table import Edge, Property, PropertyTable

SCALABLE: tuple[Property, ...] = ("density", "specific_heat", "viscosity", "conductivity")


def _along(factor: Array, values: Number) -> Array:
    """A column, shaped for values whose first axis runs over the points."""
    return factor.reshape(-1, *[1] * (np.ndim(values) - 1))


@dataclass(eq=False)
class ScaledTable(PropertyTable):
    base: PropertyTable
    density: Array
    specific_heat: Array
    viscosity: Array
    conductivity: Array
    edges: tuple[Edge, Edge] | None = None  # in place of the base's
    expansion: Number = 1.0

    def __post_init__(self) -> None:
        vars(self).update(vars(self.base) | vars(self))
        self.low, self.high = self.edges or (self.base.low, self.base.high)

    def temperature(self, enthalpy: Array) -> Array:
        return self.base.temperature(enthalpy / _along(self.specific_heat, enthalpy))

    def enthalpy(self, temperature: Number) -> Array:
        return self.base.enthalpy(temperature) * _along(self.specific_heat, temperature)

    def viscous(self, temperature: Number) -> tuple[Array, Array]:
        viscosity, prandtl = self.base.viscous(temperature)
        factor = self.viscosity * self.specific_heat / self.conductivity
        return viscosity * _along(self.viscosity, temperature), prandtl * _along(factor, temperature)

    def wall_ratios(self, bulk: Array, wall: Array, at_bulk: tuple[Array, Array]) -> tuple[Array, Array]:
        return self.base.wall_ratios(bulk, wall, self.base.viscous(bulk))

    def thermal(self, temperature: Number) -> tuple[Array, Array]:
        conductivity, buoyancy = self.base.thermal(temperature)
        factor = np.square(self.density / self.viscosity) * self.expansion
        return conductivity * _along(self.conductivity, temperature), buoyancy * _along(factor, temperature)

    def at(self, name: Property, temperature: Number) -> Array:
        values = self.base.at(name, temperature)
        return values * _along(getattr(self, name), temperature) if name in SCALABLE else values
