"""Solves a problem of any size: it sorts the points into blocks, and takes each block through the stages."""

import math
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from hxsize.arrays import groups
from hxsize.core import thresholds
from hxsize.core.problem import Problem
from hxsize.core.solver.change_at_the_wall import with_a_change_at_the_wall
from hxsize.core.solver.converge import converge, first_grids, needs_a_rough_start, roughly_started
from hxsize.core.solver.out_of_pressure import at_the_inlet_pressure, out_of_pressure
from hxsize.core.solver.recover import give_up_if_endless, recover
from hxsize.core.solver.refine import grid_is_too_coarse, needs_a_finer_grid, on_a_finer_grid
from hxsize.core.solver.second_state import lowest_steady_state
from hxsize.core.solver.slight_effects import with_slight_effects
from hxsize.core.solver.solution import Solution
from hxsize.core.solver.stages import Block
from hxsize.core.solver.warm_start import WarmStart
from hxsize.core.unit.grid import cell_count

# A wild trial may overflow. It then fails to converge, which is reported.
_overflow_is_allowed = np.errstate(all="ignore")


def solve(problem: Problem, warm_start: WarmStart | None = None) -> Iterator[Solution]:
    """Yields a solution for every point of the problem, in blocks of no fixed order."""
    points, grids = np.arange(problem.count), first_grids(problem, warm_start)
    alike = groups(problem.tube_heated(), problem.per_point(problem.hardware.legs()), grids)
    blocks = (Block(problem, points, int(grids[each[0]]), 0 * points, warm_start).take(each) for each in alike)
    for block in _split(blocks):
        yield from _solve_blocks(_started(block))


def _solve_blocks(blocks: Iterable[Block]) -> Iterator[Solution]:
    for block in _split(blocks):
        finished, unfinished = _take_through_the_stages(block)
        yield from finished
        yield from _solve_blocks(unfinished)


@_overflow_is_allowed
def _started(block: Block) -> list[Block]:
    return roughly_started(block) if needs_a_rough_start(block) else [block]


@_overflow_is_allowed
def _take_through_the_stages(block: Block) -> tuple[list[Solution], list[Block]]:
    """Returns the solution of the points that are finished on this grid, and the blocks that must go round again."""
    attempt = converge(block)
    attempt = recover(attempt)
    attempt = give_up_if_endless(attempt)
    left, unfinished = np.ones(len(block.points), dtype=bool), []

    for side, ran_out in out_of_pressure(attempt.exchanger, attempt.iteration, attempt.has_a_state).items():
        if ran_out.any():
            unfinished.append(at_the_inlet_pressure(attempt.block, side, ran_out))
            left &= ~ran_out

    too_coarse = grid_is_too_coarse(attempt)
    if (finer := left & needs_a_finer_grid(attempt, too_coarse)).any():
        unfinished.append(on_a_finer_grid(attempt, finer))
        left &= ~finer

    if not left.any():
        return [], unfinished
    attempt, higher_duty = lowest_steady_state(attempt.take(left.nonzero()[0]))
    too_coarse = too_coarse[left]

    at_the_walls = [partial(with_a_change_at_the_wall, side) for side in block.problem.streams]
    for with_more_physics in (*at_the_walls, partial(with_slight_effects)):
        blocks, again = with_more_physics(attempt)
        unfinished += blocks
        if again.all():
            return [], unfinished
        if blocks:
            attempt, too_coarse, higher_duty = (
                attempt.take(np.flatnonzero(~again)),
                too_coarse[~again],
                higher_duty[~again],
            )
    return [Solution(attempt, too_coarse, higher_duty)], unfinished


def _split(blocks: Iterable[Block]) -> Iterator[Block]:
    """Yields the same points in blocks that are small enough to stay in the processor's cache."""
    for block in blocks:
        count, cells = len(block.points), cell_count(block.problem.hardware, block.segments)
        pieces = math.ceil(count / max(1, thresholds.BLOCK_CELLS // cells))
        yield from [block] if pieces == 1 else map(block.take, np.array_split(np.arange(count), pieces))
