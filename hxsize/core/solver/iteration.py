"""Finds the exchanger's fixed point by Anderson's acceleration, each operating point on its own."""

from collections.abc import Callable

import numpy as np

from hxsize.arrays import Array, Number, anywhere, clip
from hxsize.core.exchanger import Exchanger, Iteration

ITERATIONS = 40
_DEPTH = 3
_QUICK = 7  # iterations; a point that takes more is further from its answer than its residual shows
Tolerance = Callable[[Exchanger, Iteration], Number]  # of each point
_WORTH_DROPPING = 2000  # cells that have converged; fewer cost less than a new exchanger does
_RIDGE, _FLOOR = 1.0 + 1e-8 * np.eye(_DEPTH), 1e-200 * np.eye(_DEPTH)  # they keep the least squares solvable


def _correction(steps: Array, guess_steps: Array, residual: Array) -> Array:
    """The blend of the guess's last steps whose `steps` in the residual best cancel it, by least squares."""
    count, along = steps.shape[1], np.vecdot(steps, residual[:, None])
    products = np.vecdot(steps[:, :, None], steps[:, None]) * _RIDGE[:count, :count] + _FLOOR[:count, :count]
    if count == 1:
        return np.asarray(along / products[:, 0] * guess_steps[:, 0])
    return np.asarray(np.linalg.solve(products, along[:, :, None]).mT @ guess_steps)[:, 0]


def accelerate(exchanger: Exchanger, state: Array, tolerance: Tolerance | None = None) -> tuple[Iteration, Array]:
    """The last iteration of each point, and how many iterations it took: infinity if it did not converge.

    A point is held at the guess with which it first converges, so that its neighbours cannot change it.
    """
    whole, final, taken = exchanger, state, np.full(len(state), np.inf)
    points, waiting, shape = np.arange(len(state)), np.ones(len(state), dtype=bool), state.shape[1:]
    guess = last_residual = last_improved = state.reshape(len(state), -1)
    residual_steps = guess_steps = np.empty(0)
    plain = 2 + exchanger.problem.is_chained  # iterations before the first secant
    slow = ITERATIONS if exchanger.problem.is_chained else _QUICK
    for iteration in range(ITERATIONS):
        result = exchanger.iterate(guess.reshape(-1, *shape))
        allowed = tolerance(exchanger, result) if tolerance else exchanger.problem.tolerance
        done = waiting & (result.error < (0.5 * allowed if iteration >= slow else allowed))
        if anywhere(done):
            taken[points[done]], waiting = iteration + 1, waiting & ~done
            if not anywhere(waiting):
                if exchanger is whole:
                    return result, taken
                break
        improved = better = result.state.reshape(guess.shape)
        residual = result.residual.reshape(guess.shape)
        # The first residuals measure the starting guess, and are of no use to the secants.
        if iteration == plain:
            residual_steps, guess_steps = np.empty((2, len(guess), _DEPTH, guess.shape[1]))
        if iteration >= plain:
            newest, known = (iteration - plain) % _DEPTH, iteration - plain + 1
            np.subtract(residual, last_residual, residual_steps[:, newest])
            np.subtract(improved, last_improved, guess_steps[:, newest])
            correction = _correction(residual_steps[:, :known], guess_steps[:, :known], residual)
            better = clip(improved - correction, exchanger.floor, exchanger.ceiling)
        left = np.count_nonzero(waiting)
        guess = better if left == len(waiting) else np.where(waiting[:, None], better, guess)
        last_residual, last_improved = residual, improved
        if (len(waiting) - left) * shape[1] > _WORTH_DROPPING and left < (
            0.1 if exchanger is whole and iteration < 5 else 0.6
        ) * len(waiting):
            final, keep = final.copy(), np.flatnonzero(waiting)
            final[points] = guess.reshape(-1, *shape)
            exchanger, points, waiting, guess = exchanger.take(keep), points[keep], waiting[keep], guess[keep]
            last_residual, last_improved = last_residual[keep], last_improved[keep]
            if iteration >= plain:
                residual_steps, guess_steps = residual_steps[keep], guess_steps[keep]
    final = final.copy()
    final[points] = guess.reshape(-1, *shape)
    return whole.iterate(final), taken
