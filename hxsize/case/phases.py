"""The words for a fluid's edges, and the pressures that would move them."""

from math import ceil, floor, log10

import numpy as np

from hxsize.arrays import Number
from hxsize.core.feed import Side
from hxsize.properties.table import Edge, Fluid, PropertyTable
from hxsize.units.display import Phrase, phrase
from hxsize.units.kinds import PRESSURE, TEMPERATURE


def beyond(edge: Edge, fluid: Fluid, pressure: Number) -> Phrase:
    """What happens to a fluid at an edge of its table."""
    at = (edge.temperature, TEMPERATURE)
    if edge.boundary == "data":
        return phrase(f"the data for {fluid.name} end at ", at)
    under = () if edge.boundary == "freeze" else (" at ", (float(np.ravel(pressure)[0]), PRESSURE))
    return phrase(f"{fluid.name} {edge.boundary}s at ", at, *under)


def set_pressure(side: Side, pressure: float, rising: bool = True) -> Phrase:
    """The setting of a stream's pressure to a round figure a little beyond the one given."""
    pressure *= 1.03 if rising else 0.97
    step = 10.0 ** (floor(log10(pressure)) - 1)
    return phrase(f'{side}.pressure = "', (step * (ceil if rising else floor)(pressure / step), PRESSURE), '"')


def pressure_for(side: Side, table: PropertyTable, temperature: float, liquid: bool) -> Phrase | None:
    """Advice on the pressure at which the fluid is a liquid, or a vapour, at a temperature. None if it has none."""
    boiling = table.vapour_pressure(np.array(temperature)).item()
    if not boiling > 0.0:
        return None
    verb = "raise" if liquid else "lower"
    return phrase(f"{verb} the pressure, as with ", set_pressure(side, boiling, rising=liquid))
