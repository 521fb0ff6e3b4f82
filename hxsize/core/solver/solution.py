"""Solved points: temperatures, heat and status, read off the last iteration."""

from enum import IntEnum
from functools import cached_property

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.core.exchanger import Exchanger, Iteration
from hxsize.core.streams.base import Passage
from hxsize.core.unit.ambient import Exposure

_ROUNDING = 2e-4  # K; a unit that is sized to reach an edge may pass it by the solver's tolerance


class Status(IntEnum):
    """Why a point has no answer. LOW and HIGH are the edges of a stream's property table."""

    SOLVED = 0
    NOT_CONVERGED = 1
    TUBE_LOW = 2
    TUBE_HIGH = 3
    ANNULUS_LOW = 4
    ANNULUS_HIGH = 5
    WALL_BELOW_ZERO = 6
    SUPPLY_SPENT = 7


class Solution:
    """Some points of a problem, all on grids of one shape. `points` are their places in that problem."""

    def __init__(
        self,
        points: Index,
        exchanger: Exchanger,
        iteration: Iteration,
        converged: Mask,
        coarse: Mask,
        other_duty: Array,
    ) -> None:
        self.points, self.exchanger, self.iteration, self.converged = points, exchanger, iteration, converged
        self.coarse = coarse  # the grid may be too coarse for this profile
        self.other_duty = other_duty  # of a second steady state, or NaN
        self.problem, self.grid = exchanger.problem, exchanger.grid
        self.sides = list(zip(exchanger.passages, iteration.films, strict=True))
        self.duty = exchanger.duty(iteration)

    @cached_property
    def _nodes(self) -> list[Array]:
        heats = zip(self.exchanger.passages, self.exchanger.stream_heats(self.iteration.state), strict=True)
        return [passage.temperature(heat) for passage, heat in heats]

    @cached_property
    def exposure(self) -> Exposure | None:
        return self.exchanger.exposure(self.iteration.films)

    def gain(self, passage: Passage) -> Array:
        """The heat that a whole stream takes up, as a column."""
        return self.exchanger.gain(passage, self.iteration)[:, None]

    def flow(self, passage: Passage) -> Array:
        """Of the whole stream."""
        return passage.stream.flow_for(self.gain(passage))[:, 0]

    def nodes(self, passage: Passage) -> Array:
        """Bulk temperatures over (points, sections, nodes)."""
        return self._nodes[passage.side == "annulus"]

    @cached_property
    def least_difference(self) -> Array:
        """Between the two sides, anywhere along the unit."""
        across = self.exchanger.across([nodes.reshape(len(nodes), -1) for nodes in self._nodes])
        return np.asarray(np.abs(across).min(axis=1))

    def outlet(self, passage: Passage) -> Array:
        """The outlet temperature, after the branches mix."""
        return self.exchanger.bounded(passage.stream.temperature_after(self.gain(passage)))[:, 0]

    def status(self) -> Index:
        status = np.zeros(len(self.points), dtype=np.intp)
        status[self.iteration.films[0].wall.min(axis=1) <= 0.0] = Status.WALL_BELOW_ZERO
        for passage, low in zip(self.exchanger.passages, (Status.TUBE_LOW, Status.ANNULUS_LOW), strict=False):
            nodes, fluid = self.nodes(passage), passage.stream.fluid
            status[nodes.min(axis=(1, 2)) < fluid.low.temperature - _ROUNDING] = low
            status[nodes.max(axis=(1, 2)) > fluid.high.temperature + _ROUNDING] = low + 1
            if (supply := passage.stream.supply) is not None:
                status[self.flow(passage) > supply[:, 0] * (1.0 + 1e-5)] = Status.SUPPLY_SPENT
        status[~self.converged] = Status.NOT_CONVERGED
        return status
