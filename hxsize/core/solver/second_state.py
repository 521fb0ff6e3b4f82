"""The stage that starts a doubtful point again from the extremes, in case it has a second steady state."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.core import thresholds
from hxsize.core.solver.anderson import accelerate
from hxsize.core.solver.stages import Attempt, Stage, has_converged

# Each is a share of the most heat, and each film's share of the resistance: no heat with each wall at its own
# bulk's temperature, no heat with each wall at the other bulk's, and all the heat.
EXTREME_STARTS = ((0.0, 0.0), (0.0, 1.0), (1.0, 1.0))


def _is_doubtful(attempt: Attempt) -> Mask:
    """Returns the points that were slow to converge, hold a sharp front, or follow a user's own method."""
    problem = attempt.block.problem
    slow = attempt.iterations > thresholds.EASY_ITERATIONS * (2 if problem.changes_phase else 1)
    refined_far = problem.segments is None and attempt.block.segments >= thresholds.SEGMENTS_OF_A_SHARP_FRONT
    own_method = any(callable(stream.method) for stream in problem.streams.values())
    slow |= (attempt.block.stages & Stage.SECOND_STATE) != 0  # it was in doubt before it had its slight effects
    if problem.changes_phase and problem.is_a_first_look:  # its grid makes it slow
        slow &= ~attempt.converged
    return (slow | own_method | (refined_far and not problem.changes_phase)) & (not problem.outer.imposes_heat)


def lowest_steady_state(attempt: Attempt) -> tuple[Attempt, Array]:
    """Returns each point in the steady state that has the lowest duty, and the duty of any higher one, or NaN.

    This also rescues a point for which only one of the new starts converges.
    """
    doubtful, higher_duty = _is_doubtful(attempt), np.full(len(attempt.iterations), np.nan)
    if not doubtful.any():
        return attempt, higher_duty
    attempt = replace(attempt, block=attempt.block.through(Stage.SECOND_STATE, doubtful))
    places = np.flatnonzero(doubtful)
    some = attempt.take(places)
    exchanger, problem, found = some.exchanger, some.block.problem, [some.iteration]
    for heat, wall in EXTREME_STARTS:
        # A plain iteration comes first, as acceleration alone could land on an unstable state between two stable ones.
        found.append(accelerate(exchanger, exchanger.iterate(exchanger.even_state(heat, wall)).state)[0])
    duty = np.array([np.where(has_converged(each, problem), exchanger.duty(each), np.nan) for each in found])
    lowest, highest = np.fmin.reduce(duty), np.fmax.reduce(duty)
    twofold = highest - lowest > (thresholds.DISTINCT_DUTIES + 5.0 * problem.tolerance) * np.abs(lowest) + 1e-9
    rescued = np.isnan(duty[0]) & np.isfinite(lowest)
    if not (twofold | rescued).any():
        return attempt, higher_duty
    state = attempt.iteration.guess.copy()
    for point in np.flatnonzero(twofold | rescued):
        state[places[point]] = found[np.nanargmin(duty[:, point])].guess[point]
    higher_duty[places[twofold]] = highest[twofold]
    return replace(attempt, iteration=attempt.exchanger.iterate(state)), higher_duty
