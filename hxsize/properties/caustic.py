"""Caustic soda in water, by the model of Laliberté 2009 as the thermo package has it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hxsize.arrays import Array
from hxsize.properties.given import boils_below_its_data, liquid_table
from hxsize.properties.library import WATER, boiling_curve
from hxsize.properties.table import Doubt, Edge, Fluid, Property, PropertyTable
from hxsize.units.kinds import TEMPERATURE
from hxsize.units.messages import phrase

STRONGEST = 0.50
_NUMBER = "1310-73-2"
# The ranges of the data that the model was fitted to.
_RANGE, _VISCOSITY_RANGE, _STRONGEST_FOR_SPECIFIC_HEAT = (277.15, 393.15), (285.65, 343.15), 0.304
# Shares by mass, and the temperatures in C at which ice or a hydrate forms (Pickering 1893, rounded).
_FREEZING = (0.0, 0.10, 0.19, 0.25, 0.30, 0.35, 0.39, 0.455, 0.50), (0, -10, -28, -17, 1, 12, 15.5, 5, 12)


@dataclass(frozen=True)
class CausticSoda(Fluid):
    name: str
    share: float  # by mass

    @property
    def source(self) -> str:
        return "Laliberté 2009, through the thermo package, with the conductivity of water"

    @property
    def remarks(self) -> dict[str, str]:
        words = "Caustic soda is given the conductivity of water. Its own is a few per cent higher."
        return {"typical-fluid": words}

    @property
    def scatter(self) -> dict[Property, float]:
        return {"conductivity": 0.05}

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure)


@lru_cache(maxsize=256)
def _tabulate(caustic: CausticSoda, pressure: float) -> PropertyTable:
    from thermo.electrochem import Laliberte_density, Laliberte_heat_capacity, Laliberte_viscosity

    def properties(t: Array) -> list[Array]:
        models = Laliberte_density, Laliberte_heat_capacity, Laliberte_viscosity
        found = [np.array([model(each, [caustic.share], [_NUMBER]) for each in t.tolist()]) for model in models]
        return [*found, WATER.table(1e6, 0).at("conductivity", t)]

    freezes, curve = 273.15 + float(np.interp(caustic.share, *_FREEZING)), boiling_curve(WATER)
    assert curve is not None
    low = Edge(freezes, "freeze") if freezes > _RANGE[0] else Edge(_RANGE[0], "data")
    if (table := liquid_table(properties, low, _RANGE[1], curve, pressure)) is None:
        raise boils_below_its_data(caustic.name, pressure)
    first, last = map(TEMPERATURE.of, _VISCOSITY_RANGE)
    carried: str = phrase("it was fitted from {first} to {last}, and is carried on beyond that", first=first, last=last)
    table.freezes_below = freezes
    table.doubts = (
        Doubt("viscosity", 0.0, _VISCOSITY_RANGE[0], 0.15, carried),
        Doubt("viscosity", _VISCOSITY_RANGE[1], np.inf, 0.15, carried),
    )
    if caustic.share > _STRONGEST_FOR_SPECIFIC_HEAT:
        carried = "it was fitted up to 30 wt%, and at 50 wt% it is about 6 % too high"
        table.doubts += (Doubt("specific_heat", 0.0, np.inf, 0.3 * (caustic.share - 0.3), carried, disputed=True),)
    return table
