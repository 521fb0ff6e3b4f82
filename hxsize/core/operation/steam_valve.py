"""The valve of a heating vapour whose supply is limited."""

import numpy as np

from hxsize.arrays import Array, Index, column
from hxsize.core.numerics.roots import rising_root
from hxsize.core.problem import Problem
from hxsize.core.sides import Side
from hxsize.core.solver.solve import solve
from hxsize.core.solver.warm_start import WarmStart


def _span(problem: Problem, side: Side) -> Array:
    """Returns the vapour's temperature less that of the other side's inlet."""
    other = problem.outer.driving_temperature if side == "tube" else problem.tube.inlet_temperature
    return problem.per_point(problem.streams[side].inlet_temperature - other)


def behind_the_valve(problem: Problem, side: Side, opening: Array) -> Problem:
    """`opening` is the logarithm of the share of the temperature difference that the valve leaves."""
    stream = problem.streams[side]
    temperature = stream.inlet_temperature + column(np.expm1(opening) * _span(problem, side))
    return problem.with_feed(side, stream.throttled(temperature))


def least_opening(problem: Problem, side: Side) -> Array:
    """Returns the opening at which the vapour is as cold as its data go, or all but as cold as the other side."""
    stream = problem.streams[side]
    room = problem.per_point(stream.inlet_temperature) - stream.fluid.low.temperature
    return np.log(np.maximum(1.0 - room / _span(problem, side), 1e-6))


def throttled_to_its_supply(problem: Problem, warm_start: WarmStart | None) -> Problem:
    """Where a vapour would draw more than its supply, lowers its temperature until it draws just that."""
    side = next((side for side, stream in problem.streams.items() if stream.supply is not None), None)
    if side is None or problem.outer.imposes_heat:
        return problem
    known = warm_start or WarmStart.empty(problem.count)

    def overdraw(opening: Array, points: Index) -> Array:
        some, drawn = behind_the_valve(problem.take(points), side, opening), np.empty(len(points))
        for solution in solve(some, known.take(points)):
            drawn[solution.points] = solution.flow(solution.exchanger.passages[side == "annulus"])
        return np.log(np.maximum(drawn / some.per_point(np.asarray(some.streams[side].supply)), 1e-30))

    least = least_opening(problem, side)
    opening = rising_root(overdraw, np.zeros(problem.count), least, 0.0, problem.tolerance / 10.0)
    return behind_the_valve(problem, side, np.where(np.isfinite(opening), opening, 0.0))
