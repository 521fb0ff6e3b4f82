"""The words for a fluid's edges, and the pressures that would move them."""

from math import ceil, floor, log10

import numpy as np

from hxsize.arrays import Number
from hxsize.case.schema.tables import CaseTables
from hxsize.core.sides import Side
from hxsize.properties.table import Edge, Fluid, PropertyTable
from hxsize.units.kinds import PRESSURE, TEMPERATURE
from hxsize.units.measure import Measure
from hxsize.units.messages import Phrase, phrase


def beyond(edge: Edge, fluid: Fluid, pressure: Number) -> Phrase:
    """What happens to a fluid at an edge of its table."""
    words = {"data": "the data for {fluid} end at {edge}", "freeze": "{fluid} freezes at {edge}"}
    return phrase(
        words.get(edge.boundary, "{fluid} {change}s at {edge} at {pressure}"),
        fluid=fluid.name,
        change=edge.boundary,
        edge=TEMPERATURE.of(edge.temperature),
        pressure=PRESSURE.of(float(np.ravel(pressure)[0])),
    )


def set_pressure(side: Side, pressure: float, rising: bool = True) -> Phrase:
    """The setting of a stream's pressure to a round figure a little beyond the one given."""
    pressure *= 1.03 if rising else 0.97
    step = 10.0 ** (floor(log10(pressure)) - 1)
    rounded = step * (ceil if rising else floor)(pressure / step)
    return phrase('<{side}.pressure> = "{pressure}"', side=side, pressure=PRESSURE.of(rounded))


def pressure_for(side: Side, table: PropertyTable, temperature: float, liquid: bool) -> Phrase | None:
    """Advice on the pressure at which the fluid is a liquid, or a vapour, at a temperature. None if it has none."""
    boiling = table.vapour_pressure(np.array(temperature)).item()
    if not boiling > 0.0:
        return None
    verb = "raise" if liquid else "lower"
    return phrase(
        "{verb} the pressure, as with {setting}", verb=verb, setting=set_pressure(side, boiling, rising=liquid)
    )


def to_flow_through(case: CaseTables, side: Side) -> str:
    """How to state a drained vapour as a stream that flows through."""
    stream = case.streams[side]
    superheated = stream.has("pressure") and isinstance(stream.inlet_temperature, Measure)
    setting = "write <{side}.phase_change = true>" if superheated else "write <{side}.inlet_quality> = 1"
    flow = "" if stream.has("flow") else phrase(", and give <{side}.flow>", side=side)
    return phrase(setting, side=side) + " in place of condensing" + flow
