"""Fluids whose properties the user gives: constants, a table, or a mineral oil's data sheet."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from hxsize.arrays import Array
from hxsize.properties.table import Edge, Fluid, PropertyTable, Samples

_ANY_TEMPERATURE = (1.0, 5000.0)
OIL_RANGE = (233.15, 573.15)
OIL_EXPANSION = 7e-4


def _with_midpoints(knots: Array) -> Array:
    return np.interp(np.arange(2 * len(knots) - 1) / 2, np.arange(len(knots)), knots)


def _table(t: Array, *properties: Array, gas_pressure: float | None = None) -> PropertyTable:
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

    def gas_weight(self, pressure: float, temperature: Array) -> Array:
        return np.full(temperature.shape, float(self.gas))

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure if self.gas else None)


@lru_cache(maxsize=256)
def _tabulate(fluid: TabulatedFluid, gas_pressure: float | None) -> PropertyTable:
    given = np.array(fluid.temperature or _ANY_TEMPERATURE)
    pieces = [np.linspace(low, high, 65)[:-1] for low, high in pairwise(given)]
    t = _with_midpoints(np.concatenate([*pieces, given[-1:]]) if fluid.temperature else given)

    def along(values: tuple[float, ...] | Array) -> Array:
        return np.asarray(np.interp(t, given, np.broadcast_to(values, given.shape)))

    density = along(fluid.density)
    expansion = along(fluid.expansion) if fluid.expansion else -np.gradient(density - density[0], t) / density
    viscosity = np.exp(along(np.log(fluid.viscosity)))
    properties = density, along(fluid.specific_heat), viscosity, along(fluid.conductivity), expansion
    return _table(t, *properties, gas_pressure=gas_pressure)


@dataclass(frozen=True)
class MineralOil(Fluid):
    """Viscosity by ASTM D341 from its values at 40 and 100 C (in m2/s); cp and k by Cragoe 1929."""

    name: str
    viscosity_40: float
    viscosity_100: float
    density_15: float

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate_oil(self)


@lru_cache(maxsize=256)
def _tabulate_oil(oil: MineralOil) -> PropertyTable:
    t = np.linspace(*OIL_RANGE, 1361)
    celsius, gravity = t - 273.15, oil.density_15 / 999.0
    at_40, at_100 = np.log10(np.log10(np.array([oil.viscosity_40, oil.viscosity_100]) * 1e6 + 0.7))
    walther = at_40 + (at_100 - at_40) * np.log(t / 313.15) / np.log(373.15 / 313.15)
    decades = 10.0**walther
    # The table starts where the oil is thinner than 1e9 cSt: colder than that, it is a solid.
    first = 2 * int(np.ceil(np.count_nonzero(decades > 9.0) / 2))
    t, celsius, decades = t[first:], celsius[first:], decades[first:]
    density = oil.density_15 * np.exp(-OIL_EXPANSION * (celsius - 15.0))
    return _table(
        t,
        density,
        (1684.0 + 3.39 * celsius) / np.sqrt(gravity),
        (10.0**decades - 0.7) * 1e-6 * density,
        0.1172 * (1.0 - 0.00054 * celsius) / gravity,
        np.full_like(t, OIL_EXPANSION),
    )
