"""The first stage: choose where each point starts, and iterate to the exchanger's fixed point."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Index
from hxsize.core import thresholds
from hxsize.core.exchanger import exchanger_of
from hxsize.core.problem import Problem
from hxsize.core.solver.anderson import accelerate
from hxsize.core.solver.refine import may_refine, roughness, tolerance_before_refining
from hxsize.core.solver.stages import Attempt, Block, Stage
from hxsize.core.solver.warm_start import WarmStart


def first_grids(problem: Problem, warm_start: WarmStart | None) -> Index:
    """Returns each point's segments in a leg. A rough solve of a change of phase skips a grid that was too coarse."""
    is_rough = problem.changes_phase and problem.tolerance > thresholds.TOLERANCE
    if is_rough and warm_start and not problem.segments:
        return thresholds.SEGMENTS * np.where(warm_start.needed(2 * thresholds.SEGMENTS), 2, 1)
    return np.full(problem.count, problem.segments or thresholds.SEGMENTS)


def converge(block: Block) -> Attempt:
    exchanger, is_first_grid = exchanger_of(block.problem, block.segments), block.start is None
    start = exchanger.first_guess() if block.start is None else exchanger.with_own_rows(block.start)
    given = None if is_first_grid else start
    if block.warm_start:
        start, recalled = block.warm_start.recall(exchanger, start, is_first_grid)
        block = block.through(Stage.WARM_START, recalled)
    tolerance = tolerance_before_refining if is_first_grid and may_refine(block) else None
    iteration, iterations = accelerate(exchanger, start, tolerance)
    if block.warm_start:
        block.warm_start.keep(exchanger, iteration, np.isfinite(iterations), given)
    return Attempt(block.through(Stage.CONVERGE), exchanger, start, iteration, iterations)


def needs_a_rough_start(block: Block) -> bool:
    """Returns whether only a gas's falling pressure makes the problem costly, and no earlier solution is known."""
    problem = block.problem
    if not problem.follows_pressure or problem.changes_phase or problem.outer.loses_heat or problem.slight:
        return False
    return not (block.warm_start and block.warm_start.knows_every_point)


def roughly_started(block: Block) -> list[Block]:
    """Solves a gas roughly at its inlet's pressure, where an iteration costs half as much.

    Returns the points with that solution as their start. Those whose profile is rough go straight to a finer grid.
    """
    held = block.problem
    for side in held.streams:
        held = held.with_stream(side, pressure_ran_out=True)
    exchanger = exchanger_of(held.with_tolerance(thresholds.ROUGH_START_TOLERANCE), block.segments)
    iteration, _ = accelerate(exchanger, exchanger.first_guess())
    rough = (roughness(exchanger, iteration) > thresholds.SMOOTH_PROFILE) & may_refine(block)
    block, started = block.through(Stage.ROUGH_START).through(Stage.REFINE, rough), []
    for chosen, segments in ((~rough, block.segments), (rough, 2 * block.segments)):
        if chosen.any():
            start = np.nan_to_num(exchanger.regridded(iteration.state[chosen], block.segments, segments), nan=0.4)
            started.append(replace(block.take(np.flatnonzero(chosen)), segments=segments, start=start))
    return started
