"""The valve of a heating vapour whose supply is limited."""

import numpy as np

from hxsize.arrays import Array, Index, column
from hxsize.core.numerics.roots import rising_root
from hxsize.core.problem import Problem
from hxsize.core.solver.solve import solve
from hxsize.core.solver.warm_start import WarmStart


def throttled_to_its_supply(problem: Problem, warm_start: WarmStart | None) -> Problem:
    """Where a vapour would draw more than its supply, lowers its temperature until it draws just that."""
    side = next((side for side, stream in problem.streams.items() if stream.supply is not None), None)
    if side is None or problem.outer.imposes_heat:
        return problem
    stream, known = problem.streams[side], warm_start or WarmStart.empty(problem.count)
    stated = problem.per_point(stream.inlet_temperature)
    span = stated - problem.per_point(
        problem.outer.driving_temperature if side == "tube" else problem.tube.inlet_temperature
    )

    def behind_the_valve(opening: Array, points: Index) -> Problem:
        """`opening` is the logarithm of the share of the temperature difference that the valve leaves."""
        some, temperature = problem.take(points), stated[points] + np.expm1(opening) * span[points]
        return some.with_feed(side, some.streams[side].throttled(column(temperature)))

    def overdraw(opening: Array, points: Index) -> Array:
        some, drawn = behind_the_valve(opening, points), np.empty(len(points))
        for solution in solve(some, known.take(points)):
            drawn[solution.points] = solution.flow(solution.exchanger.passages[side == "annulus"])
        return np.log(np.maximum(drawn, 1e-30) / some.per_point(np.asarray(some.streams[side].supply)))

    least = np.log(np.maximum(1.0 - (stated - stream.fluid.low.temperature) / span, 1e-6))
    opening = rising_root(overdraw, np.zeros(problem.count), least, 0.0, problem.tolerance / 10.0)
    return behind_the_valve(np.where(np.isfinite(opening), opening, 0.0), np.arange(problem.count))
