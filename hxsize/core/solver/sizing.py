"""The length, fouling or film that passes a given heat."""

from collections.abc import Callable

import numpy as np

from hxsize.arrays import Array, Index, Mask, Number, clip
from hxsize.core.numerics.roots import rising_root
from hxsize.core.problem import TOLERANCE, Problem
from hxsize.core.solver.driver import duties

SHORTEST = 1e-6  # m


def log_transfer_units(duty: Array, most: Array) -> Array:
    """A measure of duty that grows about as fast as ln(length), however near the duty is to the most."""
    with np.errstate(divide="ignore", invalid="ignore"):
        units = -np.log1p(-clip(duty / most, 1e-300, 1.0 - 1e-13))
        return np.log(np.where(np.isinf(most), np.maximum(duty, 1e-300), units))


def _match(
    problem: Problem,
    duty: Array,
    most: Array,
    change: Callable[[Problem, Array, Index], Problem],
    lowest: Number,
    highest: Number,
    tolerance: float = 1e-7,
) -> Array:
    """The setting of a knob at which each point passes its duty. Duty rises with the knob, which starts at 0."""
    wanted = log_transfer_units(duty, most)
    if tolerance > TOLERANCE:  # else each trial starts afresh, just as the rating of the answer will
        problem = problem.remembering().within(tolerance)

    def excess(knob: Array, points: Index) -> Array:
        trial = change(problem.take(points), knob[:, None], points)
        return log_transfer_units(duties(trial), most[points]) - wanted[points]

    return rising_root(excess, np.zeros(problem.count), lowest, highest, tolerance)


def best_length(problem: Problem, duty: Array) -> tuple[Array, Array]:
    """Of a unit that loses heat: some length that delivers the duty or else the best one, and what it delivers."""
    start, longest = (problem.each(values) for values in (problem.hardware.length, problem.hardware.longest()))
    best, most = start.copy(), np.full(problem.count, -np.inf)

    def improves(lengths: Array, tried: Mask) -> Mask:
        better, points = np.zeros_like(tried), np.flatnonzero(tried & (most < duty))
        if len(points):
            lengths = clip(lengths, SHORTEST, longest)[points]
            delivered = duties(problem.take(points).with_length(lengths))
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


def required_length(problem: Problem, duty: Array, most: Array, tolerance: float = 1e-7) -> Array:
    """The length at which each point passes its duty: inf if none does, and NaN if a solve failed.

    The search starts from the problem's own length. `most` is the duty at its pinch.
    """
    length = np.where(duty <= 0.0, 0.0, np.inf)
    reachable = np.flatnonzero((duty > 0.0) & (duty < most * (1.0 - 1e-9)))
    longest = problem.each(problem.hardware.longest())
    if problem.outer.loses_heat:
        longest, delivered = best_length(problem, duty)
        problem, reachable = problem.with_length(longest), np.flatnonzero((duty > 0.0) & (delivered >= duty))
    if not len(reachable):
        return length
    problem = problem.take(reachable)
    start, longest = problem.each(problem.hardware.length), longest[reachable]

    def stretched(some: Problem, knob: Array, points: Index) -> Problem:
        return some.with_length(some.hardware.length * np.exp(knob))

    knob = _match(
        problem,
        duty[reachable],
        most[reachable],
        stretched,
        np.log(SHORTEST / start),
        np.log(longest / start),
        tolerance,
    )
    length[reachable] = start * np.exp(knob)
    return length


def required_fouling(problem: Problem, duty: Array, u: Array) -> Array:
    """The added resistance on the outer area that brings each point down to its duty; -inf if it is below it.

    `u` is the present overall coefficient, which scales the search.
    """

    def fouled(some: Problem, knob: Array, points: Index) -> Problem:
        added = np.expm1(-knob) / u[points, None] * some.hardware.bore / some.hardware.outer_diameter
        return some.with_stream("tube", fouling=some.tube.fouling + added)

    knob = _match(problem, duty, problem.pinch().duty, fouled, -20.0, 0.0)
    return np.where(knob > 0.0, -np.inf, np.expm1(-knob) / u)
