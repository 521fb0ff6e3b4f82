"""Finds the length at which a unit transfers a given heat."""

import numpy as np

from hxsize.arrays import Array, Index, Mask, column
from hxsize.core import thresholds
from hxsize.core.numerics.balance import log_transfer_units
from hxsize.core.numerics.roots import rising_root
from hxsize.core.operation.bounds import longest_to_try
from hxsize.core.operation.operate import duties
from hxsize.core.problem import Problem
from hxsize.core.solver.warm_start import WarmStart

SHORTEST = 1e-6  # m
# For an overdesign that is only shown: the solver's tolerance, the unchecked step, and the most times the length.
_ROUGH_SOLVE, _LAST_STEP, _FURTHEST = 1e-4, 3e-3, 30.0


def best_length(problem: Problem, duty: Array, warm_start: WarmStart | None = None) -> tuple[Array, Array]:
    """Where the heat has a peak, returns some length that delivers the duty or else the best one, and its heat."""
    start, longest = problem.per_point(problem.hardware.length), longest_to_try(problem)
    best, most = start.copy(), np.full(problem.count, -np.inf)

    def improves(lengths: Array, tried: Mask) -> Mask:
        better, points = np.zeros_like(tried), np.flatnonzero(tried & (most < duty))
        if len(points):
            lengths = np.clip(lengths, SHORTEST, longest)[points]
            trial = problem.take(points).with_length(lengths)
            delivered = duties(trial, warm_start and warm_start.take(points), must_flow=problem.changes_phase)
            better[points] = ahead = delivered > most[points] + 1e-7 * np.abs(delivered)
            best[points[ahead]], most[points[ahead]] = lengths[ahead], delivered[ahead]
        return better

    everywhere = np.ones(problem.count, dtype=bool)
    improves(start, everywhere)
    improves(1.5 * start, everywhere)
    # The heat rises to one peak. It is climbed from its foot, as the plain beyond it tells no direction.
    most[most < duty], rung, climbing = -np.inf, np.minimum(start, 1.0) / 100.0, everywhere
    while (climbing := climbing & (most < duty) & (rung < 3.0 * longest)).any():
        climbing, rung = improves(rung, climbing) | (climbing & (most <= 0.0)), 3.0 * rung
    for step in 3.0 ** (0.5 ** np.arange(1, 9)):
        improves(best / step, ~improves(best * step, everywhere))
    return best, most


def required_length(
    problem: Problem, duty: Array, most: Array, tolerance: float = 1e-7, warm_start: WarmStart | None = None
) -> Array:
    """Returns the length at which each point transfers its duty: infinity if none does, and NaN if a solve failed.

    The search starts from the problem's own length. `most` is the duty of an endless unit.
    """
    length, longest = np.where(duty <= 0.0, 0.0, np.inf), longest_to_try(problem)
    may_peak = duty > 0.0
    if not problem.outer.loses_heat:
        reachable = np.flatnonzero((duty > 0.0) & (duty < most * (1.0 - 1e-9)))
        length[reachable] = _root(problem, reachable, duty, most, longest, tolerance, warm_start)
        # Friction, or a falling pressure, may have undone at a great length what a lesser one would do.
        may_peak = ~np.isfinite(length) & (
            (duty < most) & (not problem.outer.imposes_heat) | problem.boils_as_its_pressure_falls
        )
    if len(points := np.flatnonzero(may_peak)):
        some, known = problem.take(points), warm_start and warm_start.take(points)
        best, delivered = best_length(some, duty[points], known)
        reachable, endless = np.flatnonzero(delivered >= duty[points]), np.full(len(points), np.inf)
        length[points[reachable]] = _root(
            some.with_length(best), reachable, duty[points], endless, best, tolerance, known
        )
    return length


def overdesign(problem: Problem, heat: Array, duty: Array, warm_start: WarmStart, exactly: bool) -> Array:
    """Returns each point's length over that which its duty needs, less 1. It is NaN where no length will do.

    `heat` is what each transfers at its own length. Unless it is wanted `exactly`, as `size` would find it, the answer
    is good to about 1e-4, and is only sought up to thirty times that length.
    """
    length, most = problem.per_point(problem.hardware.length), problem.pinch().duty
    duty = np.where(np.isfinite(heat) & _within_its_range(problem, duty), duty, 0.0)
    if exactly:
        needed = required_length(problem, duty, most)
    elif problem.outer.loses_heat:
        needed = required_length(problem, duty, most, _ROUGH_SOLVE, warm_start.copies(1))
    else:
        needed, reachable = np.full(problem.count, np.nan), np.flatnonzero((duty > 0.0) & (duty < most * (1.0 - 1e-9)))
        longest = np.minimum(problem.per_point(problem.hardware.longest()), _FURTHEST * length)
        needed[reachable] = _root(problem, reachable, duty, most, longest, _ROUGH_SOLVE, warm_start.copies(1), heat)
        if len(past := np.flatnonzero(problem.boils_as_its_pressure_falls & (duty >= most) & (heat >= duty))):
            known = warm_start.take(past).copies(1)
            needed[past] = required_length(problem.take(past), duty[past], most[past], _ROUGH_SOLVE, known)
    return np.where(np.isfinite(needed) & (needed > 0.0), length / np.maximum(needed, SHORTEST) - 1.0, np.nan)


def _within_its_range(problem: Problem, duty: Array) -> Mask:
    """Returns where neither stream would have to leave its fluid's range to exchange the duty."""
    within, gain = np.isfinite(duty), column(np.where(problem.tube_heated(), duty, -duty))
    for side, stream in problem.streams.items() if not problem.outer.loses_heat else ():
        outlet = stream.temperature_after(np.nan_to_num(gain if side == "tube" else -gain))[:, 0]
        low, high = stream.edges
        within &= (outlet >= low.temperature - 1e-6) & (outlet <= high.temperature + 1e-6)
    return within


def _root(
    problem: Problem,
    reachable: Index,
    duty: Array,
    most: Array,
    longest: Array,
    tolerance: float,
    warm_start: WarmStart | None,
    heat: Array | None = None,
) -> Array:
    """Returns the length for each of the `reachable` points, on the side of any peak on which the heat still rises.

    If the `heat` at the problem's own length is given, the search starts from that, and its last step is not checked.
    """
    if not len(reachable):
        return np.empty(0)
    problem, warm_start = problem.take(reachable), warm_start and warm_start.take(reachable)
    if tolerance > thresholds.TOLERANCE:  # else each trial starts afresh, just as the rating of the answer will
        problem, warm_start = problem.with_tolerance(tolerance), warm_start or WarmStart.empty(problem.count)
    start, most, ratio = problem.per_point(problem.hardware.length), most[reachable], problem.rate_ratio()
    wanted = log_transfer_units(duty[reachable], most, ratio)

    def excess(log_stretch: Array, points: Index) -> Array:
        trial = problem.take(points).with_length(start[points] * np.exp(log_stretch))
        found = duties(trial, warm_start and warm_start.take(points))
        return log_transfer_units(found, most[points], ratio[points]) - wanted[points]

    limits = np.log(SHORTEST / start), np.log(longest[reachable] / start)
    if heat is None:
        near = min(20.0 * tolerance, 0.03)  # from further off, the kink at a leg's end could spoil an unchecked step
        return np.asarray(start * np.exp(rising_root(excess, np.zeros(problem.count), *limits, tolerance, near=near)))
    first = log_transfer_units(heat[reachable], most, ratio) - wanted
    root = rising_root(excess, np.zeros(problem.count), *limits, _ROUGH_SOLVE, first=first, near=_LAST_STEP)
    return np.asarray(start * np.exp(root))
