"""Solved points: temperatures, heat and status, read off the last iteration."""

from enum import IntEnum
from functools import cached_property

import numpy as np

from hxsize.arrays import Array, Index, Mask, Number, least
from hxsize.core.exchanger import Exchanger, Iteration
from hxsize.core.problem import Reached
from hxsize.core.streams.base import Bulk, Passage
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
    CONDENSES_RISING = 8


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
        self._gains = {passage.side: exchanger.gain(passage, iteration)[:, None] for passage in exchanger.passages}

    @cached_property
    def bulks(self) -> list[Bulk]:
        return self.exchanger.bulks(self.iteration.state)

    @cached_property
    def exposure(self) -> Exposure | None:
        return self.exchanger.exposure(self.iteration.films)

    def gain(self, passage: Passage) -> Array:
        """The heat that a whole stream takes up, as a column."""
        return self._gains[passage.side]

    def flow(self, passage: Passage) -> Array:
        """Of the whole stream."""
        return passage.stream.flow_for(self.gain(passage))[:, 0]

    def bulk(self, passage: Passage) -> Bulk:
        return self.bulks[passage.side == "annulus"]

    def outlet_ratio(self, passage: Passage) -> Number:
        """The outlet's pressure over the inlet's, in the worst branch, as a column; 1 unless the stream follows it."""
        if (ratio := self.bulk(passage).ratio) is None:
            return 1.0
        ends = ratio[:, :, 0 if passage.backward else -1]
        return ends[:, -1:] if passage.in_series else ends.min(axis=1, keepdims=True)

    def choking(self, passage: Passage) -> Array:
        """Of a stream that follows its pressure. At 1 it can lose no more."""
        return self.exchanger.marches[passage.side == "annulus"].choking(self.bulk(passage))

    @property
    def counted(self) -> Array:
        """The heat that counts toward the target. A goal that the outlet's pressure makes harder counts against it."""
        delivered, problem = self.exchanger.delivered(self.iteration), self.problem
        if not (problem.goals and self.exchanger.marches):
            return delivered
        ratios = {passage.side: self.outlet_ratio(passage) for passage in self.exchanger.passages}
        planned, asked = (
            np.max(problem.asked(each), axis=0) for each in (None, Reached(ratios, delivered, self.least_difference))
        )
        return np.asarray(delivered * planned / np.maximum(asked, 1e-3 * np.abs(planned) + 1e-300))

    def nodes(self, passage: Passage) -> Array:
        """Bulk temperatures over (points, sections, nodes)."""
        return self.bulk(passage).nodes

    @cached_property
    def least_difference(self) -> Array:
        """Between the two sides, anywhere along the unit."""
        across = self.exchanger.across([bulk.nodes.reshape(len(bulk.nodes), -1) for bulk in self.bulks])
        return least(np.abs(across))

    def outlet(self, passage: Passage) -> Array:
        """The outlet temperature, after the branches mix."""
        return self.exchanger.bounded(passage.stream.temperature_after(self.gain(passage), self.outlet_ratio(passage)))[
            :, 0
        ]

    def status(self) -> Index:
        status = np.zeros(len(self.points), dtype=np.intp)
        status[least(self.iteration.films[0].wall) <= 0.0] = Status.WALL_BELOW_ZERO
        for passage, low in zip(self.exchanger.passages, (Status.TUBE_LOW, Status.ANNULUS_LOW), strict=False):
            below, above = passage.beyond_edges(self.bulk(passage))
            status[below > _ROUNDING], status[above > _ROUNDING] = low, low + 1
            status[passage.condenses_rising(self.bulk(passage))] = Status.CONDENSES_RISING
            if (supply := passage.stream.supply) is not None:
                # A valve meets the supply only as closely as the problem is solved.
                slack = 1e-5 + 3.0 * self.problem.tolerance * (not self.problem.outer.imposes_heat)
                status[self.flow(passage) > supply[:, 0] * (1.0 + slack)] = Status.SUPPLY_SPENT
        status[~self.converged] = Status.NOT_CONVERGED
        return status
