"""Solved points: temperatures, heat and status, read off the last iteration."""

from enum import IntEnum
from functools import cached_property

import numpy as np

from hxsize.arrays import Array, Index, Mask, Number, column
from hxsize.core.problem import Problem, Reached
from hxsize.core.sides import Side
from hxsize.core.solver.stages import Attempt, Stage
from hxsize.core.streams.base import Bulk, Passage
from hxsize.core.unit.ambient import Exposure
from hxsize.correlations.joins import Use

_ROUNDING = 2e-4  # K; a unit that is sized to reach an edge may pass it by the solver's tolerance


class Status(IntEnum):
    """Whether a point has an answer, or else why not. LOW and HIGH are the ends of a stream's property table."""

    SOLVED = 0
    NOT_CONVERGED = 1
    TUBE_LOW = 2
    TUBE_HIGH = 3
    ANNULUS_LOW = 4
    ANNULUS_HIGH = 5
    WALL_BELOW_ZERO = 6
    SUPPLY_EXHAUSTED = 7
    CONDENSES_RISING = 8


class Solution:
    """Some solved points of a problem, all on grids of one shape. `points` are their places in that problem."""

    def __init__(self, attempt: Attempt, too_coarse: Mask, higher_duty: Array) -> None:
        exchanger, iteration = attempt.exchanger, attempt.iteration
        self.points, self.exchanger, self.iteration = attempt.block.points, exchanger, iteration
        self.converged, self._stages = attempt.converged, attempt.block.stages
        self.too_coarse = too_coarse  # where the grid may still be too coarse for the profile
        self.higher_duty = higher_duty  # the duty of a second steady state, or NaN
        self.problem, self.grid = exchanger.problem, exchanger.grid
        self.sides = list(zip(exchanger.passages, iteration.films, strict=True))
        self.duty = exchanger.duty(iteration)
        self._uses: dict[Side, list[Use]] = {}
        self._gains = {passage.side: exchanger.gain(passage, iteration)[:, None] for passage in exchanger.passages}

    def stages(self, place: int = 0) -> list[Stage]:
        """Returns the stages that the solver took for one of these points."""
        return list(Stage(int(self._stages[place])))

    @cached_property
    def conductance(self) -> Array:
        """Each point's UA."""
        return self.conductance_with(0.0)

    def conductance_with(self, added: Number) -> Array:
        """Returns the UA that each point would have, if this resistance of a metre were added in each cell."""
        per_train = (self.grid.width / (self.iteration.resistance + added)).sum(axis=1)
        return np.asarray(per_train * self.problem.hardware.trains)

    @cached_property
    def _resistance_weights(self) -> Array:
        weights = self.grid.width / np.square(self.iteration.resistance)
        return np.asarray(weights * (self.problem.hardware.trains / self.conductance[:, None]))

    def share_of(self, resistance: Number) -> Array:
        """Returns one layer's share of each point's whole resistance. Each cell counts as much as it adds to UA."""
        return np.asarray((self._resistance_weights * resistance).sum(axis=1))

    @cached_property
    def bulks(self) -> list[Bulk]:
        return self.exchanger.bulks(self.iteration.state)

    @cached_property
    def exposure(self) -> Exposure | None:
        return self.exchanger.exposure(self.iteration.films)

    def uses(self, passage: Passage) -> list[Use]:
        """Returns the correlations that a stream's h rests on."""
        if passage.side not in self._uses:
            self._uses[passage.side] = passage.uses(self.iteration.films[passage.side == "annulus"].conditions)
        return self._uses[passage.side]

    def gain(self, passage: Passage) -> Array:
        """Returns the heat that a whole stream takes up, as a column."""
        return self._gains[passage.side]

    def friction_heat(self, passage: Passage) -> Number:
        """Returns the part of a stream's gain that friction gives it."""
        return self.exchanger.friction_heat(passage, self.iteration)

    def flow(self, passage: Passage) -> Array:
        """Returns the mass flow of the whole stream."""
        return passage.stream.flow_for(self.gain(passage))[:, 0]

    def bulk(self, passage: Passage) -> Bulk:
        return self.bulks[passage.side == "annulus"]

    def outlet_ratio(self, passage: Passage) -> Number:
        """Returns the worst branch's outlet pressure over the inlet's, or 1 if the stream's pressure is held."""
        if (ratio := self.bulk(passage).ratio) is None:
            return 1.0
        ends = ratio[:, :, 0 if passage.backward else -1]
        return ends[:, -1:] if passage.in_series else ends.min(axis=1, keepdims=True)

    def choking(self, passage: Passage) -> Array:
        """Returns how near a stream that follows its pressure comes to choking, which it does at 1."""
        return self.exchanger.marches[passage.side == "annulus"].choking(self.bulk(passage))

    @cached_property
    def reached(self) -> Reached | None:
        """The figures that move the heat which a goal asks for, or None if it asks for what was planned."""
        if not (self.problem.goals and (self.exchanger.marches or self.problem.slight)):
            return None
        ratios = {passage.side: self.outlet_ratio(passage) for passage in self.exchanger.passages}
        friction = {passage.side: column(self.friction_heat(passage)) for passage in self.exchanger.passages}
        return Reached(ratios, self.exchanger.delivered(self.iteration), self.least_difference, friction)

    def share_of_target(self, problem: Problem) -> Array:
        """Returns the heat that counts toward the target, over that which the goals of these points ask for.

        `problem` has the whole streams, of which this solution may be for only the part that passes a valve.
        """
        planned, reached = np.max(problem.heats_asked(), axis=0), self.reached
        asked = planned if reached is None else np.max(problem.heats_asked(reached), axis=0)
        return np.asarray(self.exchanger.delivered(self.iteration) / np.maximum(asked, 1e-3 * np.abs(planned) + 1e-300))

    @property
    def heat_toward_target(self) -> Array:
        """The heat that counts toward the target. It is less if friction or a fall in pressure makes a goal harder."""
        if self.reached is None:
            return self.exchanger.delivered(self.iteration)
        return np.asarray(self.share_of_target(self.problem) * np.max(self.problem.heats_asked(), axis=0))

    def nodes(self, passage: Passage) -> Array:
        """Returns the bulk temperatures over (points, sections, nodes)."""
        return self.bulk(passage).nodes

    @cached_property
    def least_difference(self) -> Array:
        """The least temperature difference between the two sides, anywhere along the unit."""
        return self.exchanger.least_difference(self.bulks)

    def outlet(self, passage: Passage) -> Array:
        """Returns the outlet temperature, after the branches mix."""
        outlet = passage.stream.temperature_after(self.gain(passage), self.outlet_ratio(passage))
        return self.exchanger.bounded(outlet)[:, 0]

    def extreme_branch(self, passage: Passage) -> tuple[Array, Array]:
        """Returns the outlet of the branch that went furthest from the inlet, and its heat over the mean branch's."""
        bulk, end = self.bulk(passage), 0 if passage.backward else -1
        heats = np.abs(bulk.heat[:, :, end]) + 1e-300
        return bulk.nodes[np.arange(len(heats)), heats.argmax(axis=1), end], heats.max(axis=1) / heats.mean(axis=1)

    def status(self) -> Index:
        """Returns each point's `Status`."""
        status = np.zeros(len(self.points), dtype=np.intp)
        status[self.iteration.films[0].wall.min(axis=1) <= 0.0] = Status.WALL_BELOW_ZERO
        for passage, low in zip(self.exchanger.passages, (Status.TUBE_LOW, Status.ANNULUS_LOW), strict=False):
            below, above = passage.beyond_edges(self.bulk(passage))
            status[below > _ROUNDING], status[above > _ROUNDING] = low, low + 1
            status[passage.condenses_rising(self.bulk(passage))] = Status.CONDENSES_RISING
            if (supply := passage.stream.supply) is not None:
                # A valve meets the supply only as closely as the problem is solved.
                slack = 1e-5 + 3.0 * self.problem.tolerance * (not self.problem.outer.imposes_heat)
                status[self.flow(passage) > supply[:, 0] * (1.0 + slack)] = Status.SUPPLY_EXHAUSTED
        status[~self.converged] = Status.NOT_CONVERGED
        return status
