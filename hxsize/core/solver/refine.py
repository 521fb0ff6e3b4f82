"""The stage that doubles the grid, for the points whose profile it does not resolve."""

import math
from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, Mask, Number
from hxsize.core import thresholds
from hxsize.core.exchanger import Exchanger, Iteration
from hxsize.core.solver.stages import Attempt, Block, Stage
from hxsize.core.unit.grid import MAX_CELLS, cell_count


def roughness(exchanger: Exchanger, iteration: Iteration) -> Array:
    """Returns how sharply each point's profile bends from cell to cell, weighted by where the heat passes."""
    by_leg = (len(iteration.heat), -1, exchanger.grid.segments)

    def curvature(resistance: Array) -> Array:
        log = np.log(resistance).reshape(by_leg)
        return np.asarray(np.abs(log[:, :, 2:] - 2.0 * log[:, :, 1:-1] + log[:, :, :-2]))

    heat = np.abs(iteration.heat).reshape(by_leg) + 1e-300
    weight = math.prod(passage.roughness_weight for passage in exchanger.passages)
    bend = weight * curvature(iteration.resistance)
    for passage, film in zip(exchanger.passages, iteration.films, strict=True):
        if passage.solves_its_wall:
            continue
        specific_heat = film.specific_heat.reshape(by_leg)
        bend += 4.0 * np.square(specific_heat[:, :, 2:] / specific_heat[:, :, 1:-1] - 1.0)
        if weight < 1.0:  # the other stream's profile counts for less, but this film's still counts in full
            share = (film.film_resistance / iteration.resistance).reshape(by_leg)[:, :, 1:-1]
            bend += share * curvature(film.film_resistance + 1e-300)
    return np.asarray((bend * heat[:, :, 1:-1]).sum(axis=(1, 2)) / heat.sum(axis=(1, 2)))


def may_refine(block: Block) -> bool:
    """Returns whether the case leaves the grid to the solver, and a finer one is within its limits."""
    fits = cell_count(block.problem.hardware, 2 * block.segments) <= MAX_CELLS
    return block.problem.segments is None and block.segments < thresholds.MOST_SEGMENTS and fits


def tolerance_before_refining(exchanger: Exchanger, iteration: Iteration) -> Number:
    """A point that is plainly too rough for this grid need only come near enough to start on the next."""
    tolerance, loose = exchanger.problem.tolerance, thresholds.TOLERANCE_BEFORE_REFINING
    if not np.count_nonzero(near := iteration.error < loose):
        return tolerance
    # A point that is nearer than this will converge in the next iteration or two anyway.
    if not np.count_nonzero(near := near & (iteration.error >= max(10.0 * tolerance, 0.1 * loose))):
        return tolerance
    return np.where(near & (roughness(exchanger, iteration) > thresholds.PLAINLY_ROUGH_PROFILE), loose, tolerance)


def grid_is_too_coarse(attempt: Attempt) -> Mask:
    """Returns where the profile is rough, or where doubling the grid still moved the duty."""
    exchanger, coarser = attempt.exchanger, attempt.block.coarser_duty
    before = attempt.block.accepted_roughness
    smooth = thresholds.SMOOTH_PROFILE if before is None else np.maximum(thresholds.SMOOTH_PROFILE, 1.5 * before)
    rough = ~(roughness(exchanger, attempt.iteration) <= smooth)
    if coarser is None:
        return rough
    change = np.abs(exchanger.duty(attempt.iteration) - coarser) / (np.abs(coarser) + 1e-300)
    pinched = (change < thresholds.DUTY_AT_ITS_LIMIT) & (not exchanger.problem.outer.imposes_heat)
    return np.asarray((rough | (change > thresholds.DUTY_STILL_MOVING)) & ~pinched)


def needs_a_finer_grid(attempt: Attempt, too_coarse: Mask) -> Mask:
    """A point that has not converged is also tried on a finer grid, unless it was given up."""
    wanted = too_coarse | ~attempt.converged | attempt.exchanger.wants_finer_grid(attempt.iteration)
    allowed = may_refine(attempt.block) | (~attempt.converged & attempt.block.problem.may_swing(attempt.block.segments))
    return np.asarray(wanted & ((attempt.block.stages & Stage.GIVE_UP) == 0) & allowed)


def on_a_finer_grid(attempt: Attempt, chosen: Mask) -> Block:
    """Returns the chosen points on twice as many segments, with their present state as their start."""
    block, exchanger, iteration = attempt.block, attempt.exchanger, attempt.iteration
    return replace(
        block.take(np.flatnonzero(chosen)).through(Stage.REFINE),
        segments=2 * block.segments,
        start=exchanger.regridded(iteration.guess[chosen], block.segments, 2 * block.segments),
        coarser_duty=exchanger.duty(iteration)[chosen],
    )
