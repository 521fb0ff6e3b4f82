"""The pressure along a stream that follows it. Kinetic energy is left out."""

from typing import NamedTuple, cast

import numpy as np

from hxsize.arrays import Array, Number, collapse
from hxsize.core.streams.base import Bulk, Film, Passage, middle, steps
from hxsize.core.thresholds import LEAST_PRESSURE_RATIO
from hxsize.correlations import friction
from hxsize.properties.table import GRAVITY

LEAST_ROW = 1.0 - 30.0**2  # of a state; a column of condensate can raise the pressure of a vacuum many times


class CellDrops(NamedTuple):
    """The pressure that each cell loses, by its cause. A fitting's loss is in the cell next to it."""

    friction: Array
    entry: Array
    exit: Array
    bends: Number
    nozzles: Number
    acceleration: Array
    static: Number


class PressureMarch:
    """The state holds the fall of (p/p_inlet)^2, which a gas's friction lowers at a rate that hardly depends on p."""

    def __init__(self, passage: Passage) -> None:
        self.passage, grid = passage, passage.grid
        order = passage.along_flow(np.arange(len(grid.leg), dtype=float)[None])[0]
        place = order.argsort() % (len(order) if passage.in_series else len(order) // grid.sections)
        leg_ends = place % grid.segments == grid.segments - 1
        self._mass_flux = collapse(passage.mass_flux)
        self._head = 0.5 * self._mass_flux**2
        self._entry = self._head * collapse(np.asarray(passage.fixed_conditions.inlet.entry_loss)) * (place == 0)
        self._exit = self._head * friction.EXIT_LOSS * (place == place.max())
        self._bends, self._leg_ends = leg_ends & (place < place.max()), leg_ends
        self._weight = GRAVITY * passage.rising * grid.width if not passage.fixed_conditions.horizontal else None
        self._push = (-2.0 if passage.backward else 2.0) * self._head

    def drops(self, bulk: Bulk, film: Film) -> CellDrops:
        passage, c, grid = self.passage, film.conditions, self.passage.grid
        volumes = passage.volumes(bulk)
        volume, bends, nozzles = middle(volumes.mixed), cast(Number, 0.0), cast(Number, 0.0)
        if self._bends.any():
            loss = passage.channel.bend_loss(np.asarray(c.re)[:, :, None])
            bends = self._head * (loss[:, :, 0] if isinstance(loss, np.ndarray) else loss) * self._bends * volume
        if (nozzle := passage.channel.nozzle_diameter) is not None:
            head = 0.5 * (passage.flow / (np.pi / 4 * nozzle**2)) ** 2 * np.ceil(grid.legs / 2) / grid.legs
            nozzles = head * friction.nozzle_loss(c.re, *friction.friction_limits(c)) * self._leg_ends * volume
        return CellDrops(
            passage.friction_gradient(film, volume) * grid.width,
            self._entry * volume,
            self._exit * volume,
            bends,
            nozzles,
            self._push * steps(volumes.momentum),
            0.0 if self._weight is None else self._weight / middle(volumes.static),
        )

    def ratio(self, row: Array) -> Array:
        """Returns the pressure over the inlet's at the nodes, from its row of a state."""
        fallen = self.passage.since_inlet(self.passage.grid.from_zero(row))
        return np.asarray(np.sqrt((1.0 - fallen).clip(LEAST_PRESSURE_RATIO**2, 1.0 - LEAST_ROW)))

    def row(self, bulk: Bulk, film: Film) -> Array:
        """Returns the improved row of the state, from the drops in each cell."""
        assert bulk.ratio is not None
        drops = self.drops(bulk, film)
        lost = (
            drops.friction
            + drops.entry
            + drops.exit
            + drops.acceleration
            + (drops.bends + drops.nozzles + drops.static)
        )
        fallen = lost * middle(bulk.ratio) * (2.0 / self.passage.stream.pressure)
        return self.passage.grid.accumulated(fallen).clip(LEAST_ROW, 1.0)

    def choking(self, bulk: Bulk) -> Array:
        """Returns G^2 |dV/dp| at each point's worst node. At 1 the stream chokes."""
        assert bulk.ratio is not None
        passage = self.passage
        if bulk.ratio.min() > 0.97:  # near choking, the exit alone costs more
            return np.zeros(len(bulk.ratio))
        here, lower = (passage.volumes(each).momentum for each in (bulk, passage.bulk(bulk.heat, 0.999 * bulk.ratio)))
        slope = (np.abs(lower - here) / (0.001 * bulk.ratio)).max(axis=(1, 2))
        choking = slope * (passage.mass_flux**2 / passage.stream.pressure)[:, 0]
        return np.where(bulk.ratio.min(axis=(1, 2)) > 0.97, 0.0, choking)
