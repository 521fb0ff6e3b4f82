"""One table for a band of pressures, so that a log need not have one for each row.

The table of one end is scaled to each point's own pressure, at its inlet temperature. That holds while the two ends'
properties keep the same ratio at every temperature that the stream can meet.
"""

from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.errors import CaseError
from hxsize.properties.scaled import SCALABLE, ScaledTable
from hxsize.properties.table import Edge, Fluid, PropertyTable

_RUNG = 0.02  # of ln p. Ends lie on a ladder, so that their tables serve again
_DRIFT = np.array([1e-3, 4e-4, 4e-4, 4e-4])  # the most by which each ratio's logarithm may vary with temperature
_FEW = 3  # pressures that may as well have their own tables


class _Band(NamedTuple):
    ends: tuple[float, float]
    tables: tuple[PropertyTable, PropertyTable]

    @property
    def edges(self) -> tuple[Edge, Edge]:
        """Those that hold at every pressure."""
        low = max((table.low for table in self.tables), key=lambda edge: edge.temperature)
        return low, min((table.high for table in self.tables), key=lambda edge: edge.temperature)

    def ratios(self, temperature: Array) -> Array:
        """The logarithm of each property at the high end over that at the low."""
        low, high = (np.array([table.at(name, temperature) for name in SCALABLE]) for table in self.tables)
        return np.nan_to_num(np.log(high / low))


def _band(fluid: Fluid, pressures: Array, phase: int) -> _Band:
    rungs = np.floor(np.log(pressures.min()) / _RUNG), np.ceil(np.log(pressures.max()) / _RUNG)
    low, high = (float(np.exp(_RUNG * rung)) for rung in rungs)
    return _Band((low, high), (fluid.table(low, phase), fluid.table(high, phase)))


def shared_table(fluid: Fluid, pressures: Array, inlet: Array, phase: int) -> PropertyTable:
    """For points that `bands` put together. Its edges are those of the worst pressure."""
    band = _band(fluid, pressures, phase)
    (low, high), gas, ratios = band.ends, band.tables[0].gas, band.ratios(inlet)
    linear, logarithmic = (pressures - low) / (high - low), np.log(pressures / low) / np.log(high / low)
    # The base is the end with the wider range. A gas's density follows the pressure's power, and all else a line.
    density, specific_heat, viscosity, conductivity = np.exp(ratios * (linear - (not gas)))
    density = np.exp(ratios[0] * logarithmic) if gas else density
    return ScaledTable(band.tables[not gas], density, specific_heat, viscosity, conductivity, band.edges)


def _sharing(fluid: Fluid, pressures: Array, inlet: Array, far: Array, near_edges: bool) -> Mask:
    """The points that one band can serve."""
    nothing = np.zeros(len(inlet), dtype=bool)
    try:
        phase = int(fluid.phase(float(pressures[0]), inlet[:1])[0])
        band = _band(fluid, pressures, phase)
    except CaseError:
        return nothing
    low, high = (edge.temperature for edge in band.edges)
    weights = [fluid.gas_weight(end, inlet) for end in band.ends]
    # Steam that is called "water" is refused near its boiling point, which is judged at each row's own pressure.
    lowest = low + 30.0 * (band.edges[0].boundary == "condense" and fluid.name.startswith("water"))
    fits = (inlet > lowest) & (inlet < high) & (weights[0] == weights[1]) & (weights[0] == band.tables[0].gas)
    # A wall that may be wet needs its own point's dew point.
    fits &= ((far > low) | (near_edges and band.edges[0].boundary != "condense")) & ((far < high) | near_edges)
    if not fits.any() or any(table.walls is not None for table in band.tables):
        return nothing
    span = np.linspace(
        max(min(inlet[fits].min(), far[fits].min()), low), min(max(inlet[fits].max(), far[fits].max()), high), 12
    )
    return np.asarray(fits & (np.ptp(band.ratios(span), axis=1) <= _DRIFT).all())


def bands(fluid: Fluid, pressures: Array, inlet: Array, far: Array, near_edges: bool) -> Index:
    """A label for each point. Those with the same one share a table; and at -1, each pressure needs its own.

    `far` is the temperature toward which the stream is driven. With `near_edges`, it may lie past a boiling point.
    """
    labels, waiting = np.full(len(inlet), -1), [np.arange(len(inlet))]
    while waiting:
        points = waiting.pop()
        if len(distinct := np.unique(pressures[points])) <= _FEW:
            continue
        # A wide band would be a liquid's chance to boil, or a gas's to bend.
        narrow = distinct[-1] < 4.0 * distinct[0]
        shares = _sharing(fluid, pressures[points], inlet[points], far[points], near_edges) if narrow else False
        labels[points[shares]] = labels.max() + 1
        if distinct[-1] > distinct[0] * np.exp(_RUNG):
            rest, middle = points[labels[points] < 0], np.sqrt(distinct[0] * distinct[-1])
            waiting += [rest[pressures[rest] <= middle], rest[pressures[rest] > middle]]
    return labels
