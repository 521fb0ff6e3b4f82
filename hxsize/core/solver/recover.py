"""The stage for the points that the iterations leave over. Each is solved on its own, by a slower and surer method."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.core import thresholds
from hxsize.core.exchanger import exchanger_of
from hxsize.core.outer.driven import DrivenExchanger
from hxsize.core.solver.anderson import accelerate
from hxsize.core.solver.out_of_pressure import out_of_pressure
from hxsize.core.solver.pseudo_transient import pseudo_transient_continuation
from hxsize.core.solver.stages import Attempt, Stage
from hxsize.core.solver.wall_bisection import bisect_walls


def recover(attempt: Attempt) -> Attempt:
    exchanger, iteration, done = attempt.exchanger, attempt.iteration, np.isfinite(attempt.iterations)
    if done.all() or attempt.block.problem.may_swing(attempt.block.segments):
        return attempt
    hopeless = np.any([_is_endless(attempt), *out_of_pressure(exchanger, iteration, done).values()], axis=0)
    hard, state = ~done & ~hopeless, iteration.guess.copy()
    block = attempt.block.through(Stage.RECOVER, hard)
    for point in np.flatnonzero(hard):
        if (found := _solve_surely(attempt.take(np.array([point])))) is not None:
            state[point] = found[0]
    return replace(attempt, block=block, iteration=exchanger.iterate(state))


def give_up_if_endless(attempt: Attempt) -> Attempt:
    """Marks the points on which no more time is to be spent."""
    if not attempt.block.problem.changes_phase:
        return attempt
    return replace(attempt, block=attempt.block.through(Stage.GIVE_UP, _is_endless(attempt)))


def _is_endless(attempt: Attempt) -> Mask:
    """Returns where a change of phase has not converged in an all but endless unit.

    There the front between the phases can wander for many minutes. Nobody builds such a unit, but a search for a
    length or a flow may try dozens.
    """
    exchanger, iteration, problem = attempt.exchanger, attempt.iteration, attempt.block.problem
    if not problem.changes_phase or problem.outer.imposes_heat or attempt.converged.all():
        return np.zeros(problem.count, dtype=bool)
    resistance, wild = iteration.resistance, ~(iteration.error < thresholds.TOLERANCE_BEFORE_REFINING)
    if wild.any():  # their own resistances mean nothing, so they are judged by the first guess's
        resistance = np.where(wild[:, None], exchanger.iterate(exchanger.first_guess()).resistance, resistance)
    conductance = (exchanger.grid.width / resistance).sum(axis=1)
    return np.asarray(~attempt.converged & (conductance > thresholds.ENDLESS_NTU * exchanger.capacity_rate[:, 0]))


def _solve_surely(one: Attempt) -> Array | None:
    """Returns the steady state of a single point, or None if it is not reached."""
    if one.block.problem.changes_phase and one.block.problem.tolerance > thresholds.TOLERANCE:
        # These methods take differences, which a film that is only solved roughly would spoil.
        one = replace(
            one, exchanger=exchanger_of(one.block.problem.with_tolerance(thresholds.TOLERANCE), one.block.segments)
        )
    if one.exchanger.wall_links is not None or (one.block.problem.slight and one.block.problem.outer.imposes_heat):
        return _damped(one)
    if not isinstance(one.exchanger, DrivenExchanger):
        return bisect_walls(one.exchanger)
    is_fine = one.block.segments > thresholds.FINEST_DIRECT_RECOVERY
    return pseudo_transient_continuation(one.exchanger, _from_a_coarser_grid(one) if is_fine else one.start)


def _damped(one: Attempt) -> Array:
    """Takes short steps from the plain solution, which lies near, and tries to accelerate from time to time."""
    state = one.start
    for damping in thresholds.DAMPINGS:
        for _ in range(thresholds.DAMPED_STEPS):
            state = state + damping * (one.exchanger.iterate(state).state - state)
        iteration, needed = accelerate(one.exchanger, state)
        if np.isfinite(needed).all():
            return iteration.guess
    return _by_newton(one, state)


def _by_newton(one: Attempt, state: Array) -> Array:
    """Newton's method can still reach a state that repels every damped step."""
    from scipy.optimize import NoConvergence, newton_krylov

    def residual(guess: Any) -> Any:
        return one.exchanger.iterate(guess).state - guess

    with suppress(NoConvergence, ValueError):
        return cast(
            Array, newton_krylov(residual, state, maxiter=thresholds.MOST_ITERATIONS, f_tol=thresholds.TOLERANCE)
        )
    return state


def _from_a_coarser_grid(one: Attempt) -> Array:
    """The continuation moves a front by about a cell in each step, so on a fine grid it must start near its place."""
    fine, segments = one.block.segments, one.block.segments // 2
    exchanger = exchanger_of(one.block.problem, segments)
    start = exchanger.regridded(one.start, fine, segments)
    coarse = recover(Attempt(replace(one.block, segments=segments), exchanger, start, *accelerate(exchanger, start)))
    return exchanger.regridded(coarse.iteration.guess, segments, fine)
