"""Anderson's acceleration of a fixed-point iteration, for many operating points at once."""

from collections.abc import Callable

import numpy as np

from hxsize.arrays import Array, Index, Number
from hxsize.core import thresholds
from hxsize.core.exchanger import Exchanger, Iteration

Tolerance = Callable[[Exchanger, Iteration], Number]  # gives the residual that each point is allowed
_DEPTH = thresholds.ANDERSON_DEPTH
_RIDGE, _FLOOR = 1.0 + 1e-8 * np.eye(_DEPTH), 1e-200 * np.eye(_DEPTH)  # these keep the least squares solvable


class _History:
    """The last few steps of each point's residual and of its improved state."""

    def __init__(self, residual: Array, improved: Array) -> None:
        self.residual, self.improved, self.steps_taken = residual, improved, 0
        self.residual_steps, self.state_steps = np.empty((2, len(residual), _DEPTH, residual.shape[1]))

    def extrapolate(self, residual: Array, improved: Array) -> Array:
        """Returns the improved state, less the blend of its last steps that best cancels the residual."""
        newest, self.steps_taken = self.steps_taken % _DEPTH, self.steps_taken + 1
        self.residual_steps[:, newest] = residual - self.residual
        self.state_steps[:, newest] = improved - self.improved
        self.residual, self.improved, known = residual, improved, min(self.steps_taken, _DEPTH)
        steps = self.residual_steps[:, :known]
        products = np.vecdot(steps[:, :, None], steps[:, None]) * _RIDGE[:known, :known] + _FLOOR[:known, :known]
        weights = np.linalg.solve(products, np.vecdot(steps, residual[:, None])[:, :, None])
        return np.asarray(improved - (weights.mT @ self.state_steps[:, :known])[:, 0])

    def keep(self, points: Index) -> None:
        self.residual, self.improved = self.residual[points], self.improved[points]
        self.residual_steps, self.state_steps = self.residual_steps[points], self.state_steps[points]


def _worth_dropping(left: int, count: int, cells: int, early: bool) -> bool:
    """Returns whether to go on with only the points that are left. Early on, most of those will soon be done too."""
    return (count - left) * cells > thresholds.CELLS_WORTH_DROPPING and left < (0.1 if early else 0.6) * count


def accelerate(whole: Exchanger, start: Array, tolerance: Tolerance | None = None) -> tuple[Iteration, Array]:
    """Returns each point's last iteration, and how many it needed. That is infinite if it did not converge.

    A point is held at the guess with which it first converges, so that its neighbours cannot change its answer.
    """
    problem, shape = whole.problem, start.shape[1:]
    # The first residuals only measure the starting guess, so the first steps are plain ones.
    plain_steps = 3 if problem.is_chained and not problem.changes_phase else 2
    exchanger, guess, history = whole, start.reshape(len(start), -1), None
    final, needed = guess.copy(), np.full(len(start), np.inf)
    points, waiting = np.arange(len(start)), np.ones(len(start), dtype=bool)
    most = thresholds.FIRST_LOOK_ITERATIONS if problem.may_swing(whole.grid.segments) else thresholds.MOST_ITERATIONS
    for count in range(1, most + 1):
        iteration = exchanger.iterate(guess.reshape(-1, *shape))
        allowed = tolerance(exchanger, iteration) if tolerance else problem.tolerance
        if count > thresholds.QUICK_ITERATIONS and not problem.is_chained:
            allowed = 0.5 * allowed
        finished = waiting & (iteration.error < allowed)
        if np.count_nonzero(finished):
            needed[points[finished]], waiting = count, waiting & ~finished
        if not (left := int(np.count_nonzero(waiting))):
            if exchanger is whole:
                return iteration, needed
            break
        residual, improved = iteration.residual.reshape(guess.shape), iteration.state.reshape(guess.shape)
        if history:
            improved = history.extrapolate(residual, improved).clip(exchanger.floor, exchanger.ceiling)
        elif count == plain_steps:
            history = _History(residual, improved)
        guess = improved if left == len(waiting) else np.where(waiting[:, None], improved, guess)
        is_early = exchanger is whole and count <= 5 and not problem.changes_phase
        if _worth_dropping(left, len(waiting), shape[1], is_early):
            final[points], keep = guess, np.flatnonzero(waiting)
            exchanger, points, waiting, guess = exchanger.take(keep), points[keep], waiting[keep], guess[keep]
            if history:
                history.keep(keep)
    final[points] = guess
    return whole.iterate(final.reshape(start.shape)), needed
