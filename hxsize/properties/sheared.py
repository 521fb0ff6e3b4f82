"""A thick liquid as it flows in a channel: its table, with the apparent viscosity in place of the consistency."""

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations.rheology import Shear, wall_stress
from hxsize.properties.table import Property, PropertyTable


class ShearedTable(PropertyTable):
    """That viscosity is the wall's stress over a Newtonian liquid's shear rate, which gives Metzner and Reed's Re."""

    def __init__(self, base: PropertyTable, mass_flux: Array, diameter: Array, slot: bool) -> None:
        vars(self).update(vars(base))
        self._base, self._slot = base, slot
        self._last: tuple[Number, tuple[Array, Shear]] | None = None
        self._rate_times_density = (12.0 if slot else 8.0) * mass_flux / diameter

    def newtonian_rate(self, temperature: Number) -> Array:
        along = self._rate_times_density.reshape(-1, *[1] * (np.ndim(temperature) - 1))
        return along / self._base.at("density", temperature)

    def sheared(self, temperature: Number) -> tuple[Array, Shear]:
        """Returns the apparent viscosity over the consistency, and how the liquid flows.

        An iteration asks three times for the same temperatures, so the last answer is kept.
        """
        if self._last is None or self._last[0] is not temperature:
            self._last = temperature, self._sheared(temperature)
        return self._last[1]

    def _sheared(self, temperature: Number) -> tuple[Array, Shear]:
        assert self.rheology
        (n, yield_stress), rate = self.rheology, self.newtonian_rate(temperature)
        consistency = self._base.at("viscosity", temperature)
        stress, shear = wall_stress(consistency * rate**n, n, yield_stress, self._slot)
        return stress / (rate * consistency), shear

    def temperature(self, enthalpy: Array) -> Array:
        return self._base.temperature(enthalpy)

    def enthalpy(self, temperature: Number) -> Array:
        return self._base.enthalpy(temperature)

    def viscous(self, temperature: Number) -> tuple[Array, Array]:
        (consistency, prandtl), factor = self._base.viscous(temperature), self.sheared(temperature)[0]
        return consistency * factor, prandtl * factor

    def wall_ratios(self, bulk: Array, wall: Array, at_bulk: tuple[Array, Array]) -> tuple[Array, Array]:
        return self._base.wall_ratios(bulk, wall, self._base.viscous(bulk))

    def thermal(self, temperature: Number) -> tuple[Array, Array]:
        conductivity, buoyancy = self._base.thermal(temperature)
        return conductivity, buoyancy / np.square(self.sheared(temperature)[0])

    def at(self, name: Property, temperature: Number) -> Array:
        return self.viscous(temperature)[0] if name == "viscosity" else self._base.at(name, temperature)
