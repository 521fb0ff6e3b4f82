"""Finds the exchanger's fixed point by Anderson's acceleration, each operating point on its own."""

from collections.abc import Callable

import numpy as np

from hxsize.arrays import Array, Number, clip
from hxsize.core.exchanger import Exchanger, Iteration

TOLERANCE = 1e-6  # of a guess; the answer is read one iteration later, and is about ten times closer
ITERATIONS = 40
_DEPTH = 3
Tolerance = Callable[[Exchanger, Iteration], Number]  # of each point
_DIAGONAL = np.eye(_DEPTH)


def accelerate(exchanger: Exchanger, state: Array, tolerance: Tolerance | None = None) -> tuple[Iteration, Array]:
    """The last iteration of each point, and how many iterations it took: infinity if it did not converge.

    A point is taken at the iteration at which it first converges, so that its neighbours cannot change it.
    """
    whole, final, taken = exchanger, state.copy(), np.full(len(state), np.inf)
    points, waiting, shape = np.arange(len(state)), np.ones(len(state), dtype=bool), state.shape[1:]
    guess = state.reshape(len(state), -1)
    residual_steps, guess_steps = np.zeros((2, len(guess), _DEPTH, guess.shape[1]))
    last_residual = last_improved = guess
    ridge, floor = 1.0 + 1e-8 * _DIAGONAL, 1e-200 * _DIAGONAL  # they keep the least squares solvable
    for iteration in range(ITERATIONS):
        result = exchanger.iterate(guess.reshape(-1, *shape))
        improved = result.state.reshape(guess.shape)
        residual = result.residual.reshape(guess.shape)
        done = waiting & (result.error < (tolerance(exchanger, result) if tolerance else TOLERANCE))
        if np.count_nonzero(done):
            final[points[done]], taken[points[done]] = guess[done].reshape(-1, *shape), iteration + 1
            if exchanger is whole and done.all():
                return result, taken
            waiting &= ~done
            if not waiting.any():
                break
        guess = improved
        # The first residuals measure the starting guess, and are of no use to the secants.
        if iteration > 2:
            np.subtract(residual, last_residual, residual_steps[:, iteration % _DEPTH])
            np.subtract(improved, last_improved, guess_steps[:, iteration % _DEPTH])
            gram = residual_steps @ residual_steps.mT
            weights = np.linalg.solve(gram * ridge + floor, residual_steps @ residual[:, :, None])
            guess = clip(improved - (weights.mT @ guess_steps)[:, 0], exchanger.floor, exchanger.ceiling)
        last_residual, last_improved = residual, improved
        if len(waiting) > 8 and waiting.mean() < 0.75:
            keep = np.flatnonzero(waiting)
            exchanger, points, waiting, guess = exchanger.take(keep), points[keep], waiting[keep], guess[keep]
            residual_steps, guess_steps = residual_steps[keep], guess_steps[keep]
            last_residual, last_improved = last_residual[keep], last_improved[keep]
    final[points[waiting]] = guess[waiting].reshape(-1, *shape)
    return whole.iterate(final), taken
