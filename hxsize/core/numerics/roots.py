"""A root finder for many rising functions at once, where each evaluation is a whole solve.

SciPy's array finder must be handed a bracket, and then bisects first. These functions have a slope near one,
so a guarded secant from one good guess takes half the solves.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from hxsize.arrays import Array, Index, Number

_STRIDE = 3.0
_PATIENCE = 8  # secants, after which a share that still creeps is bisected
WORTH_PICKING = 1000  # cells; with fewer, it costs less to work on all than to pick out some
Picker = Callable[[Any], Any]
Improver = Callable[[Array], Array]


def rising_root(
    function: Callable[[Array, Index], Array],
    guess: Array,
    lowest: Number,
    highest: Number,
    tolerance: float,
    slope: Number = 1.0,
    *,
    first: Array | None = None,
    stride: float = _STRIDE,
    near: float = 0.0,
    narrowest: float = 0.0,
) -> Array:
    """Returns the root of each function. `function(x, points)` evaluates the functions at the places `points`.

    The root is -inf or inf if it lies beyond `lowest` or `highest`, and NaN if the function gave NaN.
    At a step in the function, it is the step's upper side, to within any `narrowest` span. `slope` is a guess too.
    `first` are the functions' values at the guess, if they are known, and `stride` is the longest step. From a value
    that is as `near` as this to zero, one more step of the secant is taken as the root, and is not checked.
    """
    count, narrowest = len(guess), narrowest or tolerance / 100
    floor, ceiling = np.broadcast_to(lowest, count), np.broadcast_to(highest, count)
    root, points = np.full(count, np.nan), np.arange(count)
    x, last_x, last_y = np.clip(guess, floor, ceiling), np.full(count, np.nan), np.full(count, np.nan)
    below, above = np.full(count, -np.inf), np.full(count, np.inf)
    for attempt in range(100):
        y = first if first is not None and not attempt else function(x, points)
        with np.errstate(divide="ignore", invalid="ignore"):
            slope = slope if attempt == 0 else (y - last_y) / (x - last_x)
            step = np.where(slope > 0.0, -y / slope, -np.sign(y) * stride)
        below, above = np.where(y < 0.0, x, below), np.where(y >= 0.0, x, above)
        # A secant misses by about the product of its two values, times half of the function's curvature.
        error = np.abs(y * last_y) / 2.0 if attempt else np.abs(y)
        is_last_step = (np.abs(y) < near) & (error < tolerance) & (np.abs(step) < 10.0 * near)
        found = np.select(
            [is_last_step, np.abs(y) <= tolerance, below >= ceiling, above <= floor, above - below < narrowest],
            [x + step, x, np.inf, -np.inf, above],
            np.nan,
        )
        root[points] = found
        going = np.isnan(found) & ~np.isnan(y)
        if not going.any():
            break
        with np.errstate(divide="ignore", invalid="ignore"):
            trial = x + np.clip(step, -stride, stride)
            stalled = (attempt > 3) & (np.abs(y) > 0.5 * np.abs(last_y))
            astray = (trial <= below) | (trial >= above) | stalled
            trial = np.where(astray & np.isfinite(above - below), (below + above) / 2, trial)
        state = (points, np.clip(trial, floor, ceiling), x, y, below, above, floor, ceiling)
        points, x, last_x, last_y, below, above, floor, ceiling = (values[going] for values in state)
    return root


def fixed_share(
    improved: Improver, guess: Array, tolerance: float = 1e-12, narrowed: Callable[[Picker], Improver] | None = None
) -> Array:
    """Returns, for every cell, the share between 0 and 1 that improves to itself.

    It is found by a guarded secant in its logarithm.

    `narrowed(pick)` is the same function for only the cells that `pick` takes from an array, as most are soon done.
    """
    found = np.log(guess)
    y, slope, cells = found, np.ones_like(guess), None
    low, high, last_y, last_miss = np.full_like(y, -60.0), np.zeros_like(y), y, y
    for attempt in range(60):
        miss = y - np.log(improved(np.exp(y)))
        going = np.abs(miss) > tolerance
        if attempt > _PATIENCE:
            going &= high - low > 1e-12
        if not (left := np.count_nonzero(going)):
            y = np.clip(y - np.clip(miss / slope, -10.0 * tolerance, 10.0 * tolerance), low, high)
            break
        if narrowed and y.size > WORTH_PICKING and 2 * left < y.size:
            found[cells or ...] = y
            cells = going.nonzero() if cells is None else tuple(each[going] for each in cells)
            y, slope, low, high, last_y, last_miss, miss = (
                e[going] for e in (y, slope, low, high, last_y, last_miss, miss)
            )
            improved = narrowed(picker(guess.shape, cells))
        np.copyto(low, y, where=miss < 0.0)
        np.copyto(high, y, where=miss > 0.0)
        if attempt:
            step = y - last_y
            slope = np.clip(np.divide(miss - last_miss, step, out=slope, where=np.abs(step) > 1e-14), 0.05, 50.0)
        trial = y - miss / slope
        astray = (trial < low) | (trial > high)
        if attempt > _PATIENCE:
            astray |= np.abs(miss) > np.maximum(0.5 * np.abs(last_miss), tolerance)
        if astray.any():
            np.copyto(trial, 0.5 * (low + high), where=astray)
        y, last_y, last_miss = trial, y, miss
    found[cells or ...] = y
    return np.exp(found)


def picker(shape: tuple[int, ...], cells: tuple[Index, ...]) -> Picker:
    """Returns a function that takes these cells from any array which broadcasts to the shape."""
    return lambda values: np.broadcast_to(values, shape)[cells] if np.ndim(values) else values
