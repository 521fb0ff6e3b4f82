"""Where a point starts: from its own last solution, if its problem remembers one, or from a like point's."""

from typing import Any

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.core.exchanger import Exchanger, Iteration
from hxsize.core.problem import TOLERANCE, Problem


def regridded(state: Array, sections: int, sides: int, before: int, segments: int) -> Array:
    """The same state on a grid with another number of segments in each leg."""
    cells = state.shape[2] // sections
    ends = np.arange(1, cells // before * segments + 1) * before / segments  # of the new cells, counted in old ones
    old = np.minimum(ends - 0.5 * before / segments, cells - 1).astype(int)
    parts = state.reshape(len(state), state.shape[1], sections, -1)
    moved, rows = parts[..., old], state.shape[1] - sides  # those that build up along each section
    moved[:, :rows] += (ends - old - 1) * np.diff(parts[:, :rows], axis=3, prepend=0.0)[..., old]
    return moved.reshape(len(state), state.shape[1], -1)


def _shape(exchanger: Exchanger) -> tuple[Any, ...]:
    return exchanger.grid.legs, tuple(exchanger.marches), exchanger.tube_heated


def remembers(problem: Problem) -> bool:
    return problem.memory is not None and all(problem.memory)


def recalled(exchanger: Exchanger, otherwise: Array, any_grid: bool) -> Array:
    """The last state of each point that has one on this grid or, with `any_grid`, on the finest that it has."""
    memory, grid, shape = exchanger.problem.memory, exchanger.grid, _shape(exchanger)
    if memory is None:
        return otherwise
    by_grid: dict[int, tuple[list[int], list[Array]]] = {}
    for place, own in enumerate(memory.tolist() * (len(otherwise) // len(memory))):
        if (states := own.get(shape)) and (any_grid or grid.segments in states):
            segments = grid.segments if grid.segments in states else max(states)
            places, found = by_grid.setdefault(segments, ([], []))
            places.append(place)
            found.append(states[segments])
    for segments, (places, found) in by_grid.items():
        state = np.array(found, dtype=float)
        same = segments == grid.segments
        otherwise[places] = (
            state if same else regridded(state, grid.sections, len(exchanger.passages), segments, grid.segments)
        )
    return otherwise


def remember(exchanger: Exchanger, iteration: Iteration, converged: Mask) -> None:
    """An exact solution keeps its very guess, so that a point with the same inputs has the same figures."""
    problem, segments, shape = exchanger.problem, exchanger.grid.segments, _shape(exchanger)
    if problem.memory is not None and len(problem.memory) == len(converged):
        state = iteration.guess if problem.tolerance <= TOLERANCE else iteration.state.astype(np.float32)
        for own, found in zip(problem.memory[converged].tolist(), state[converged], strict=True):
            own[shape] = {**own.get(shape, {}), segments: found}
