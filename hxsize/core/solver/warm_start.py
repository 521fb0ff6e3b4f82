"""The states that earlier solves found, from which a later solve of nearly the same points converges sooner."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.core import thresholds
from hxsize.core.exchanger import Exchanger, Iteration

_Grid = tuple[int, int]  # the legs, and the segments in each
# One point's states: first by the shape of the problem, and then by the grid, with the newest last.
_States = dict[Hashable, dict[_Grid, Array]]


class _Known(NamedTuple):
    """What one point can start from. A state of its own is nearer than one of the point that it was copied from."""

    own: _States
    inherited: _States

    def nearest(self, shape: Hashable, grid: _Grid, on_any_grid: bool) -> Array | None:
        for states in (each[shape] for each in self if shape in each):
            if grid in states or on_any_grid:
                return states[grid if grid in states else next(reversed(states))]
        return None


def _shape(exchanger: Exchanger) -> Hashable:
    problem = exchanger.problem
    return tuple(exchanger.marches), exchanger.tube_heated, problem.changes_phase, not problem.slight


class WarmStart:
    """Holds the last states of each point of a problem. The solver starts from them, and then keeps its new ones."""

    def __init__(self, known: list[_Known]) -> None:
        self._known = known

    @classmethod
    def empty(cls, count: int) -> "WarmStart":
        return cls([_Known({}, {}) for _ in range(count)])

    def take(self, points: Index) -> "WarmStart":
        """Returns the warm start of some of the points. What the solver keeps in it is also kept in this one."""
        return WarmStart([self._known[point] for point in points.tolist()])

    def copies(self, count: int) -> "WarmStart":
        """Returns a warm start that has each of these points `count` times over. Each inherits its states."""
        states = (each.inherited | each.own for each in self._known)
        return WarmStart([_Known({}, each) for each in states for _ in range(count)])

    def beside(self, other: "WarmStart") -> "WarmStart":
        """Returns a warm start that has these points and then the other's."""
        return WarmStart(self._known + other._known)

    @property
    def knows_every_point(self) -> bool:
        return all(map(any, self._known))

    def needed(self, segments: int) -> Mask:
        """Returns the points that have been solved on at least so many segments in a leg."""
        return np.array(
            [
                any(own >= segments for states in known for grids in states.values() for _, own in grids)
                for known in self._known
            ]
        )

    def recall(self, exchanger: Exchanger, otherwise: Array, is_first_stage: bool) -> tuple[Array, Mask]:
        """Returns a start for each point, and which of them were recalled.

        In its first stage, a point starts from its last state on this grid, or else on any other. In a later
        stage it starts from the answer of the stage before, moved as far as this stage moved it the last time.
        """
        shape, grid = (_shape(exchanger), is_first_stage), exchanger.grid
        by_cells: dict[int, dict[int, Array]] = {}
        for point, known in enumerate(self._known):
            if (state := known.nearest(shape, (grid.legs, grid.segments), is_first_stage)) is not None:
                by_cells.setdefault(state.shape[1] // grid.sections, {})[point] = state
        start, recalled = otherwise.copy(), np.zeros(len(otherwise), dtype=bool)
        for cells, found in by_cells.items():
            kept = exchanger.regridded(np.array(list(found.values()), dtype=float), cells, grid.legs * grid.segments)
            start[list(found)], recalled[list(found)] = kept if is_first_stage else start[list(found)] + kept, True
        return start, recalled

    def keep(self, exchanger: Exchanger, iteration: Iteration, converged: Mask, given: Array | None = None) -> None:
        """`given` is the start that an earlier stage gave, if this is not the first.

        An exact solution keeps its very guess, so that a point with the same inputs gets the same figures.
        """
        shape, exact = _shape(exchanger), exchanger.problem.tolerance <= thresholds.TOLERANCE
        states = iteration.guess if exact else iteration.state.astype(np.float32)
        kept = {True: states} if given is None else {False: (states - given).astype(states.dtype)}
        if given is not None and not exchanger.problem.slight:  # a later solve may begin on this finer grid
            kept[True] = states
        grid = exchanger.grid.legs, exchanger.grid.segments
        for is_first_stage, own_states in kept.items():
            for point, state in zip(np.flatnonzero(converged).tolist(), own_states[converged], strict=True):
                own, key = self._known[point].own, (shape, is_first_stage)
                others = {each: old for each, old in own.get(key, {}).items() if each != grid and each[0] == grid[0]}
                own[key] = others | {grid: state}
