"""Rates a unit with a little more of a stream that parallel paths share, to see whether they share it evenly."""

from dataclasses import dataclass, replace

import numpy as np

from hxsize.arrays import Index, Mask
from hxsize.core.solver.solution import Solution
from hxsize.core.solver.solve import solve
from hxsize.core.solver.warm_start import WarmStart
from hxsize.core.streams.base import Film, Passage
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.core.thresholds import TOLERANCE

STEP = 0.01  # of the flow
_CLOSELY = 3e-5  # the solver's tolerance, which must be far finer than the step
_HARMLESS_THICKENING = 2.0  # a liquid whose viscosity varies less than this comes nowhere near a falling drop


@dataclass(frozen=True)
class FlowStep:
    """Some points of a solution, rated again. The first half are as they were, and the second half have more flow."""

    rows: Index
    solutions: list[Solution]


def is_shared(passage: Passage) -> bool:
    """Returns whether a stream divides among parallel paths. Each path draws its own drained vapour."""
    return passage.channel.hardware.paths(passage.side) > 1 and not passage.stream.holds_temperature


def _in_doubt(solution: Solution, passage: Passage, film: Film) -> Mask:
    """Returns the points whose pressure drop might fall as the flow rises."""
    c, known = film.conditions, solution.converged & np.isfinite(passage.mass_flux[:, 0])
    if not isinstance(passage, OnePhasePassage):
        return np.asarray(known)
    lower, upper = passage.transition(c)
    in_doubt: Mask = known & np.less(c.re, upper).any(axis=1)
    if solution.problem.tolerance > TOLERANCE and not passage.stream.fluid.gas:  # a search wants only the verdict
        viscosity = passage.stream.fluid.viscous(np.hstack([film.bulk, film.wall]))[0]
        in_doubt &= viscosity.max(axis=1) > _HARMLESS_THICKENING * viscosity.min(axis=1)
        if c.heated:  # a laminar liquid that runs slower then gets thinner, which evens the flow out
            in_doubt &= np.greater(c.re, 0.5 * lower).any(axis=1)
    return in_doubt


def flow_step(solution: Solution, passage: Passage, film: Film) -> FlowStep:
    """Both ratings are on the solution's own grid and start from its state, so that only the step tells them apart."""
    if not len(rows := np.flatnonzero(_in_doubt(solution, passage, film))):
        return FlowStep(rows, [])
    twice, start = np.tile(rows, 2), WarmStart.empty(len(solution.points))
    start.keep(solution.exchanger, solution.iteration, solution.converged)
    problem = solution.problem.take(twice)
    flow = problem.streams[passage.side].flow * np.repeat([[1.0], [1.0 + STEP]], len(rows), axis=0)
    problem = replace(problem, segments=solution.grid.segments, tolerance=min(problem.tolerance, _CLOSELY))
    return FlowStep(rows, list(solve(problem.with_stream(passage.side, flow=flow), start.take(twice))))
