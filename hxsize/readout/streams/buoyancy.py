"""What buoyancy does to a stream of one phase, and how far that was measured."""

from collections.abc import Iterator

import numpy as np

from hxsize.arrays import Array, Index, Number, anywhere
from hxsize.core.sides import Side
from hxsize.core.solver.driver import solve
from hxsize.core.solver.solution import Solution
from hxsize.core.streams.base import Film
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.correlations import sources
from hxsize.correlations.joins import Use
from hxsize.correlations.methods import join
from hxsize.correlations.tube import GRASHOF_MEASURED
from hxsize.properties.scaled import ScaledTable
from hxsize.readout.survey import LEAST_SHARE, Finding, Survey

_LEANS = 0.15  # of UA, as a laminar film's own scatter is
_FELT_IN_A_DUTY, _FELT_AT_A_WALL = 0.1, 5.0


def buoyancy_findings(
    survey: Survey, passage: OnePhasePassage, film: Film, lower: Number, upper: Number
) -> Iterator[Finding]:
    c, side = film.conditions, passage.side
    slow = np.less(c.re, upper)
    counted = passage.join.counts_buoyancy and (c.horizontal or passage.stream.method == "auto")
    if anywhere(slow):
        if not passage.stream.fluid.samples.expansion.any():
            yield from survey.find("no-expansion", side, slow, least=LEAST_SHARE)
        elif survey.in_full or not counted:
            # For a method that leaves buoyancy out, `auto` says what it would have added.
            known = counted or c.shape == "tube" or (c.shape == "annulus" and c.horizontal)
            judged = c if known else c.but(shape="tube", heated=False, fins=None)
            judge = passage.join if counted else join("auto", judged)
            own = counted and passage.stream.error is None
            nusselt = (
                film.coefficient * passage.channel.diameter / (film.conductivity * passage.stream.factor)
                if own
                else judge.nusselt(judged)
            )
            gain = nusselt / judge.nusselt(judged.but(gr=0.0)) - 1.0
            cause = "buoyancy-counted" if counted else "buoyancy-left-out"
            yield from survey.find(
                cause,
                side,
                slow & (gain > 0.1),
                gain,
                0.1,
                variable="gain in Nu",
                severe=known & (gain > 0.5) & survey.matters(side),
            )
    if not c.horizontal:
        nusselt = film.coefficient * passage.channel.diameter / film.conductivity
        laminar, group = np.less_equal(c.re, lower), c.gr * nusselt / c.re
        limit = np.where(np.greater(c.aided, 0.0), 2550.0, 418.0)
        for subject, chosen in (("aided", limit > 1000.0), ("opposed", limit < 1000.0)):
            reverses = laminar & chosen & (group > limit)
            yield from survey.find(
                "flow-reverses",
                side,
                reverses,
                group,
                limit,
                subject=subject,
                variable="Gr Nu/Re",
                least=LEAST_SHARE,
                severe=survey.far_past(side, group, limit),
            )
        group = c.gr * nusselt / (np.power(c.re, 3.425) * np.power(c.pr, 0.8))
        altered = ~laminar & (group > 6e-7)
        yield from survey.find(
            "turbulence-altered",
            side,
            altered,
            group,
            6e-7,
            variable="Gr Nu/(Re^3.425 Pr^0.8)",
            least=LEAST_SHARE,
            severe=survey.far_past(side, group, 6e-7),
        )


def _without_buoyancy(solution: Solution, side: Side, rows: Index) -> tuple[Array, Array]:
    """The duty and the tube's mean wall temperature of some points, solved again."""
    problem, one = solution.problem.take(rows), np.ones((1, 1))
    still = ScaledTable(problem.streams[side].fluid, one, one, one, one, expansion=0.0)
    duty, wall = np.full((2, len(solution.points), 1), np.nan)
    for found in solve(problem.with_stream(side, fluid=still)):
        duty[rows[found.points], 0] = np.where(found.converged, np.abs(found.duty), np.nan)
        wall[rows[found.points], 0] = found.grid.mean(found.iteration.films[0].wall)
    return duty, wall


def unmeasured_buoyancy(survey: Survey, passage: OnePhasePassage, film: Film, uses: list[Use]) -> Iterator[Finding]:
    """Where the answer leans on a buoyancy term beyond the data behind it, the answer without buoyancy too."""
    c, solution, side = film.conditions, survey.solution, passage.side
    (low, high), beyond = sources.BUOYANCY.ranges["pr"], np.zeros(survey.shape, dtype=bool)
    for use in uses:
        if use.source is sources.BUOYANCY:
            beyond |= use.where & (np.greater(c.gr, GRASHOF_MEASURED) | np.less(c.pr, low) | np.greater(c.pr, high))
        elif use.source is sources.AIDED_BUOYANCY:
            beyond |= use.where
    if not anywhere(beyond):
        return
    gain = passage.join.nusselt(c) / passage.join.nusselt(c.but(gr=0.0)) - 1.0
    resistance, width = solution.iteration.resistance, survey.grid.width
    left = (width / (resistance + beyond * gain * film.film_resistance)).sum(axis=1) / (width / resistance).sum(axis=1)
    if not len(rows := np.flatnonzero(left < 1.0 - _LEANS)):
        return
    duty, wall = _without_buoyancy(solution, side, rows)
    beyond &= (left < 1.0 - _LEANS)[:, None]
    if solution.problem.outer.imposes_heat:
        own = survey.grid.mean(film.wall)[:, None]
        severe = np.abs(wall - own) > _FELT_AT_A_WALL
        yield from survey.find(
            "buoyancy-cools-wall", side, beyond, wall, own, variable="wall temperature", severe=severe
        )
    else:
        own = np.abs(solution.duty)[:, None]
        severe = duty < (1.0 - _FELT_IN_A_DUTY) * own
        yield from survey.find("buoyancy-carries", side, beyond, duty, own, variable="duty", severe=severe)
