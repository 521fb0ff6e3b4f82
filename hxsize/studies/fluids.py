"""Which fluids are there, and what are this one's properties?"""

import numpy as np

from hxsize.arrays import column
from hxsize.case.readers import Text
from hxsize.case.schema.keys import read_value
from hxsize.case.schema.stream import Stream
from hxsize.errors import CaseError
from hxsize.properties.catalogue import families, near_names
from hxsize.properties.names import Named, read_name
from hxsize.properties.scaled import SCALABLE
from hxsize.properties.table import GAS, Doubt
from hxsize.results.fluids import FlowCurve, FluidData, FluidIndex
from hxsize.results.notices import Notice
from hxsize.units.kinds import TEMPERATURE
from hxsize.units.messages import phrase


def _doubt(doubt: Doubt, low: float, high: float) -> Notice:
    words = phrase(
        "From {low} to {high}, its {name} is less sure: {reason}.",
        low=TEMPERATURE.of(max(doubt.low, low)),
        high=TEMPERATURE.of(min(doubt.high, high)),
        name=doubt.name.replace("_", " "),
        reason=doubt.reason,
    )
    return Notice("doubtful-property" if doubt.disputed else "out-of-range", None, words)


def _data(named: Named, pressure: float) -> FluidData:
    """In the phase that it has at room temperature, at round figures of Celsius."""
    fluid = named.substance
    table = fluid.table(pressure, GAS if fluid.is_meant_as_a_gas else int(fluid.phase(pressure, column(293.15)).item()))
    low, high = table.low.temperature, min(table.high.temperature, max(table.low.temperature, 273.15) + 500.0)
    step = next(each for each in (1, 2, 5, 10, 20, 50, 100) if (high - low) / each < 18)
    between = 273.15 + step * np.arange(np.ceil((low - 273.1) / step), (high - 273.2) / step)
    t = np.r_[low, between, high]
    values = {"temperature": t, **{str(name): table.at(name, t) for name in SCALABLE}, "prandtl": table.viscous(t)[1]}
    notices = tuple(Notice(code, None, words) for code, words in fluid.remarks.items())
    notices += (Notice("name-taken-for", None, named.remark),) if named.remark else ()
    notices += tuple(_doubt(each, low, high) for each in table.doubts if each.low < high and each.high > low)
    phase = "gas" if table.gas else "liquid"
    curve = None
    if table.rheology:
        (index, stress), rates = table.rheology, np.array([1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0])
        stresses = stress + table.at("viscosity", 293.15) * rates**index
        curve = FlowCurve(index, stress, values["viscosity"], 293.15, rates, stresses)
        values |= {"viscosity": np.nan * t, "prandtl": np.nan * t}  # they depend on the shear
    return FluidData(fluid.name, fluid.source, phase, pressure, (table.low, table.high), values, notices, curve)


def fluids(name: str | None = None, pressure: object = "1 atm") -> FluidIndex:
    """Lists the named fluids. For a fluid's name it gives the properties, and for any other word the nearest names.

    Args:
        name: A fluid's name, as a case's `fluid` takes it, or any word to search for.
        pressure: The pressure at which a fluid's properties and range are given.

    Returns:
        A `FluidIndex`. Its `fluid` is None unless the name is a fluid's.

    Raises:
        CaseError: The pressure cannot be read, or the fluid has no data at it.
    """
    stated = float(read_value("pressure", pressure, Stream.pressure.reader))
    if name is None:
        return FluidIndex({family: list(names) for family, names in families().items()})
    word = read_value("name", name, Text())
    try:
        named = read_name(word)
        if named.refusal:
            raise CaseError(named.refusal)
    except CaseError as error:
        return FluidIndex({"Near names": near_names(word, 30)}, advice=str(error))
    return FluidIndex({}, _data(named, stated))
