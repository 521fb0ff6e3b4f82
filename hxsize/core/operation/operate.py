"""Solves a problem as the unit is operated, with any valve at its setting."""

from collections.abc import Iterator

import numpy as np

from hxsize.arrays import Array
from hxsize.core.operation.steam_valve import throttled_to_its_supply
from hxsize.core.problem import Problem
from hxsize.core.solver.solution import Solution
from hxsize.core.solver.solve import solve
from hxsize.core.solver.warm_start import WarmStart


def operate(problem: Problem, warm_start: WarmStart | None = None) -> Iterator[Solution]:
    """Yields a solution for every point of the problem, in blocks of no fixed order."""
    return solve(throttled_to_its_supply(problem, warm_start), warm_start)


def duties(problem: Problem, warm_start: WarmStart | None = None, must_flow: bool = False) -> Array:
    """Returns the heat that counts toward each point's target, or NaN where the solver did not converge.

    A stream that leaves its fluid's range still has a duty here, so that a search can pass through such points.
    So has one that runs out of pressure, unless it `must_flow`.
    """
    duty = np.empty(problem.count)
    for solution in operate(problem, warm_start):
        spent = must_flow and any(each.pressure_ran_out for each in solution.problem.streams.values())
        duty[solution.points] = np.where(solution.converged & (not spent), solution.heat_toward_target, np.nan)
    return duty
