"""The names of the solver's stages, and the points on their way through them."""

import logging
from dataclasses import dataclass
from enum import IntFlag, auto

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.core import thresholds
from hxsize.core.exchanger import Exchanger, Iteration
from hxsize.core.problem import Problem
from hxsize.core.solver.warm_start import WarmStart
from hxsize.records import remade

log = logging.getLogger("hxsize.solver")


class Stage(IntFlag):
    """What the solver has done to a point."""

    WARM_START = auto()  # it started from an earlier solution
    ROUGH_START = auto()  # a gas was first solved roughly, at its inlet's pressure
    CONVERGE = auto()
    RECOVER = auto()  # the iterations did not converge, so a slower and surer method was used
    GIVE_UP = auto()  # it did not converge in an all but endless unit, where no method would
    HOLD_PRESSURE = auto()  # a stream ran out of pressure, so it was solved at its inlet's
    REFINE = auto()
    SECOND_STATE = auto()  # it was started again from the extremes
    CHANGE_AT_THE_WALL = auto()  # a wall was past saturation, so the stream was solved again as one that changes phase
    SLIGHT_EFFECTS = auto()  # it was solved again with an effect that most units can do without


@dataclass(frozen=True)
class Block:
    """Points that are solved together, on one grid. Each array has an entry for each of them."""

    problem: Problem
    points: Index  # their places in the problem that the caller gave
    segments: int
    stages: Index  # the stages that each has taken so far, as the flags of `Stage`
    warm_start: WarmStart | None
    start: Array | None = None  # the states that an earlier stage found
    coarser_duty: Array | None = None  # the duties on half as many segments
    accepted_roughness: Array | None = None  # of the plain solution, if the points now have their slight effects

    def take(self, places: Index) -> "Block":
        if len(places) == len(self.points):
            return self
        return Block(
            self.problem.take(places),
            self.points[places],
            self.segments,
            self.stages[places],
            self.warm_start and self.warm_start.take(places),
            None if self.start is None else self.start[places],
            None if self.coarser_duty is None else self.coarser_duty[places],
            None if self.accepted_roughness is None else self.accepted_roughness[places],
        )

    def afresh(self, problem: Problem) -> "Block":
        """Returns the same points with another problem, to be solved again from the beginning."""
        segments, stages = problem.segments or thresholds.SEGMENTS, self.stages & ~Stage.GIVE_UP
        return Block(problem, self.points, segments, stages, self.warm_start)

    def through(self, stage: Stage, where: Mask | bool = True) -> "Block":
        """Records, and logs, that some of the points take a stage."""
        if log.isEnabledFor(logging.DEBUG) and np.any(where):
            chosen = self.points[np.broadcast_to(where, len(self.points))]
            log.debug("%s, on %d segments a leg: points %s", stage.name, self.segments, chosen)
        return remade(self, stages=self.stages | int(stage) * where)


@dataclass(frozen=True)
class Attempt:
    """A block, and how far the solver has come with it."""

    block: Block
    exchanger: Exchanger
    start: Array
    iteration: Iteration
    iterations: Array  # how many each point needed; infinite where they did not converge

    @property
    def converged(self) -> Mask:
        return has_converged(self.iteration, self.block.problem)

    @property
    def has_a_state(self) -> Mask:
        """Where the point has converged, if only as closely as a start for a finer grid must."""
        return self.converged | np.isfinite(self.iterations)

    def take(self, places: Index) -> "Attempt":
        if len(places) == len(self.iterations):
            return self
        exchanger = self.exchanger.take(places)
        iteration = exchanger.iterate(self.iteration.guess[places])
        return Attempt(self.block.take(places), exchanger, self.start[places], iteration, self.iterations[places])


def has_converged(iteration: Iteration, problem: Problem) -> Mask:
    return iteration.error <= max(thresholds.ACCEPTED_RESIDUAL, problem.tolerance)
