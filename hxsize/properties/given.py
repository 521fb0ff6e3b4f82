"""Fluids whose properties the user gives, as constants or a table, and the tables of those that are formulas."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from hxsize.arrays import Array
from hxsize.errors import CaseError
from hxsize.properties.scaled import SCALABLE
from hxsize.properties.table import Edge, Fluid, Property, PropertyTable, Samples, boiling_point
from hxsize.units.kinds import PRESSURE
from hxsize.units.messages import phrase

_ANY_TEMPERATURE = (1.0, 5000.0)


def _with_midpoints(knots: Array) -> Array:
    return np.interp(np.arange(2 * len(knots) - 1) / 2, np.arange(len(knots)), knots)


def tabulated(t: Array, *properties: Array, gas_pressure: float | None = None) -> PropertyTable:
    density, specific_heat, viscosity, conductivity, expansion = properties
    enthalpy = np.r_[0.0, np.cumsum(np.diff(t) * (specific_heat[1:] + specific_heat[:-1]) / 2)]
    sound = np.full_like(t, np.inf)
    if gas_pressure:
        # An ideal gas, whose cp/cv cannot pass a monatomic one's 5/3.
        ratio = 1.0 / (1.0 - np.minimum(gas_pressure / (density * t * specific_heat), 0.4))
        sound = np.sqrt(ratio * gas_pressure / density)
    samples = Samples(t, enthalpy, density, specific_heat, viscosity, conductivity, expansion, sound)
    return PropertyTable(samples, Edge(t[0], "data"), Edge(t[-1], "data"), gas=gas_pressure is not None)


@dataclass(frozen=True)
class TabulatedFluid(Fluid):
    """Each property has one value, or one for each temperature; NaN if it is not known. Viscosity is logarithmic."""

    name: str
    temperature: tuple[float, ...]
    density: tuple[float, ...]
    specific_heat: tuple[float, ...]
    viscosity: tuple[float, ...]
    conductivity: tuple[float, ...]
    expansion: tuple[float, ...] = ()
    gas: bool = False

    @property
    def lacks(self) -> tuple[Property, ...]:
        return tuple(name for name in SCALABLE if np.isnan(getattr(self, name)).any())

    def gas_weight(self, pressure: float, temperature: Array) -> Array:
        return np.full(temperature.shape, float(self.gas))

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure if self.gas else None)


@lru_cache(maxsize=256)
def _tabulate(fluid: TabulatedFluid, gas_pressure: float | None) -> PropertyTable:
    given = np.array(fluid.temperature or _ANY_TEMPERATURE)
    pieces = [np.linspace(low, high, 1 + min(64, 4096 // len(given)))[:-1] for low, high in pairwise(given)]
    t = _with_midpoints(np.concatenate([*pieces, given[-1:]]) if fluid.temperature else given)

    def along(values: tuple[float, ...] | Array) -> Array:
        return np.asarray(np.interp(t, given, np.broadcast_to(values, given.shape)))

    density = along(fluid.density)
    expansion = along(fluid.expansion) if fluid.expansion else -np.gradient(density - density[0], t) / density
    viscosity = np.exp(along(np.log(fluid.viscosity)))
    properties = density, along(fluid.specific_heat), viscosity, along(fluid.conductivity), expansion
    table = tabulated(t, *properties, gas_pressure=gas_pressure)
    table.end_steps = given[1] - given[0], given[-1] - given[-2]
    return table


def boils_below_its_data(name: str, pressure: float) -> CaseError:
    words = "{name} boils below its data at {pressure}. Raise the pressure."
    return CaseError(phrase(words, name=name, pressure=PRESSURE.of(pressure)))


def liquid_table(
    properties: Callable[[Array], Sequence[Array]], low: Edge, top: float, curve: tuple[Array, Array], pressure: float
) -> PropertyTable | None:
    """Density, cp, viscosity and conductivity from `low` to `top`, or to boiling. None if it boils below `low`."""
    boiling = boiling_point(curve, pressure)
    high = Edge(boiling, "boil") if boiling < top else Edge(top, "data")
    if high.temperature < low.temperature + 0.1:
        return None
    t = np.linspace(low.temperature, high.temperature, 2 * int(high.temperature - low.temperature) + 5)
    density, *others = properties(t)
    table = tabulated(t, density, *others, -np.gradient(density, t, edge_order=2) / density)
    table.low, table.high, table.boiling_curve = low, high, curve
    return table


def water_by_mole(share: float, molar_mass: float) -> float:
    """Returns the mole fraction of water in a solution, from the share by mass and the g/mol of what is dissolved."""
    return max((1.0 - share) / (1.0 - share + share * 18.015 / molar_mass), 1e-12)
