"""The second ratings that a check or a caution needs. They are solved with the first, so a result solves nothing."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.core.operation.operate import operate
from hxsize.core.operation.uneven_flow import FlowStep, flow_step, is_shared
from hxsize.core.sides import Side
from hxsize.core.solver.solution import Solution
from hxsize.core.streams.base import Film
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.correlations import sources
from hxsize.correlations.buoyancy import MOST_RAYLEIGH
from hxsize.correlations.scatter import unmeasured_buoyancy
from hxsize.properties.scaled import ScaledTable

_LEANS_ON_BUOYANCY = 0.15  # the share of UA from which it matters; a laminar film's own scatter is as great


@dataclass(frozen=True)
class WithoutBuoyancy:
    """The unit with no buoyancy in one stream. The columns are NaN for a point that did not need this rating."""

    cells: Mask  # where the stream's h leans on buoyancy that was neither measured nor computed
    duty: Array
    mean_wall_temperature: Array  # of the tube


@dataclass(frozen=True)
class SecondRatings:
    flow_steps: dict[Side, FlowStep]
    without_buoyancy: dict[Side, WithoutBuoyancy]


@np.errstate(all="ignore")  # a point that has no answer may hold anything
def second_ratings(solution: Solution, for_notices: bool = True) -> SecondRatings:
    """Returns the ratings that the checks need and, unless a search wants no notices, those that the cautions need."""
    found = SecondRatings({}, {})
    for passage, film in solution.sides:
        if is_shared(passage):
            found.flow_steps[passage.side] = flow_step(solution, passage, film)
        if not (for_notices and isinstance(passage, OnePhasePassage)):
            continue
        if (cells := _leaning_on_buoyancy(solution, passage, film)).any():
            found.without_buoyancy[passage.side] = _without_buoyancy(solution, passage.side, cells)
    return found


def _leaning_on_buoyancy(solution: Solution, passage: OnePhasePassage, film: Film) -> Mask:
    """Returns the cells in which nothing stands behind the buoyancy, of the points whose UA leans on them."""
    c, unmeasured = film.conditions, np.zeros(film.bulk.shape, dtype=bool)
    if c.horizontal and not c.shear and not np.count_nonzero(c.ra >= MOST_RAYLEIGH):
        return unmeasured
    for use in solution.uses(passage):
        if use.source in (sources.BUOYANCY, sources.ANNULUS_BUOYANCY, sources.AIDED_BUOYANCY):
            unmeasured |= use.where & np.equal(unmeasured_buoyancy(c), 1.0)
    if not unmeasured.any():
        return unmeasured
    gain = passage.join.nusselt(c) / passage.join.nusselt(c.but(gr=0.0)) - 1.0
    left = solution.conductance_with(unmeasured * gain * film.film_resistance) / solution.conductance
    return unmeasured & (left < 1.0 - _LEANS_ON_BUOYANCY)[:, None]


def _without_buoyancy(solution: Solution, side: Side, cells: Mask) -> WithoutBuoyancy:
    rows, one = np.flatnonzero(cells.any(axis=1)), np.ones((1, 1))
    problem = solution.problem.take(rows)
    still = ScaledTable(problem.streams[side].fluid, one, one, one, one, expansion=0.0)
    duty, wall = np.full((2, len(solution.points), 1), np.nan)
    for found in operate(problem.with_stream(side, fluid=still)):
        duty[rows[found.points], 0] = np.where(found.converged, np.abs(found.duty), np.nan)
        wall[rows[found.points], 0] = found.grid.mean(found.iteration.films[0].wall)
    return WithoutBuoyancy(cells, duty, wall)
