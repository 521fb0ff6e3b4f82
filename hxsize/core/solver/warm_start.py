"""The states that earlier solves found, from which a later solve of nearly the same points converges sooner."""

from collections.abc import Hashable

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.core import thresholds
from hxsize.core.exchanger import Exchanger, Iteration

# One point's states: first by the shape of the problem, and then by the number of segments in a leg.
_States = dict[Hashable, dict[int, Array]]


def _shape(exchanger: Exchanger) -> Hashable:
    problem = exchanger.problem
    return (
        exchanger.grid.legs,
        tuple(exchanger.marches),
        exchanger.tube_heated,
        problem.changes_phase,
        not problem.slight,
    )


class WarmStart:
    """Holds the last states of each point of a problem. The solver starts from them, and then keeps its new ones."""

    def __init__(self, states: list[_States]) -> None:
        self._states = states

    @classmethod
    def empty(cls, count: int) -> "WarmStart":
        return cls([{} for _ in range(count)])

    def take(self, points: Index) -> "WarmStart":
        """Returns the warm start of some of the points. What the solver keeps in it is also kept in this one."""
        return WarmStart([self._states[point] for point in points.tolist()])

    def copies(self, count: int) -> "WarmStart":
        """Returns a warm start that has each of these points `count` times over, each with a copy of its states."""
        return WarmStart([dict(states) for states in self._states for _ in range(count)])

    def beside(self, other: "WarmStart") -> "WarmStart":
        """Returns a warm start that has these points and then the other's."""
        return WarmStart(self._states + other._states)

    @property
    def knows_every_point(self) -> bool:
        return all(self._states)

    def needed(self, segments: int) -> Mask:
        """Returns the points that were last solved on at least so many segments in a leg."""
        return np.array([any(max(grids) >= segments for grids in own.values()) for own in self._states])

    def recall(self, exchanger: Exchanger, otherwise: Array, is_first_stage: bool) -> tuple[Array, Mask]:
        """Returns a start for each point, and which of them were recalled.

        In its first stage, a point starts from its last state on this grid, or else on the finest other one. In a later
        stage it starts from the answer of the stage before, moved as far as this stage moved it the last time.
        """
        shape, wanted = (_shape(exchanger), is_first_stage), exchanger.grid.segments
        by_grid: dict[int, dict[int, Array]] = {}
        for point, own in enumerate(self._states):
            if (states := own.get(shape)) and (is_first_stage or wanted in states):
                segments = wanted if wanted in states else max(states)
                by_grid.setdefault(segments, {})[point] = states[segments]
        start, recalled = otherwise.copy(), np.zeros(len(otherwise), dtype=bool)
        for segments, found in by_grid.items():
            kept = exchanger.regridded(np.array(list(found.values()), dtype=float), segments, wanted)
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
        for is_first_stage, own_states in kept.items():
            for point, state in zip(np.flatnonzero(converged).tolist(), own_states[converged], strict=True):
                own, key = self._states[point], (shape, is_first_stage)
                own[key] = {**own.get(key, {}), exchanger.grid.segments: state}
