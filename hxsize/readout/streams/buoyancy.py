"""What buoyancy does to a stream of one phase, and how far that was measured."""

from collections.abc import Iterator

import numpy as np

from hxsize.arrays import Number
from hxsize.core.sides import Side
from hxsize.core.streams.base import Film
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.correlations.buoyancy import buoyancy_number
from hxsize.correlations.methods import join
from hxsize.readout.survey import LEAST_SHARE, Finding, Survey

_FELT_IN_A_DUTY, _FELT_AT_A_WALL = 0.1, 5.0


def buoyancy_findings(
    survey: Survey, passage: OnePhasePassage, film: Film, lower: Number, upper: Number
) -> Iterator[Finding]:
    c, side = film.conditions, passage.side
    slow = np.less(c.re, upper)
    counted = passage.counts_buoyancy
    if slow.any():
        if not passage.stream.fluid.samples.expansion.any():
            yield from survey.find("no-expansion", side, slow, least=LEAST_SHARE)
        else:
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
        bo = buoyancy_number(c.gr, nusselt, c.re, c.pr)
        altered = ~laminar & (bo > 6e-7)
        if altered.any():
            lost = 1.0 - passage.join.nusselt(c) / passage.join.nusselt(c.but(aided=0.0))
            weakened, severe = altered & (lost > 0.02), (lost > 0.1) & survey.matters(side)
            yield from survey.find("turbulence-weakened", side, weakened, lost, variable="loss in Nu", severe=severe)
            altered = altered & ~weakened.any(axis=1, keepdims=True)
        yield from survey.find(
            "turbulence-altered",
            side,
            altered,
            bo,
            6e-7,
            variable="Gr Nu/(Re^3.425 Pr^0.8)",
            least=LEAST_SHARE,
            severe=survey.far_past(side, bo, 6e-7),
        )


def unmeasured_buoyancy(survey: Survey, side: Side, film: Film) -> Iterator[Finding]:
    """Where the answer leans on buoyancy beyond the data behind it, this gives the answer without buoyancy too."""
    if (without := survey.second_ratings.without_buoyancy.get(side)) is None:
        return
    if survey.solution.problem.outer.imposes_heat:
        wall, own = without.mean_wall_temperature, survey.grid.mean(film.wall)[:, None]
        severe = np.abs(wall - own) > _FELT_AT_A_WALL
        yield from survey.find(
            "buoyancy-cools-wall", side, without.cells, wall, own, variable="wall temperature", severe=severe
        )
    else:
        own = np.abs(survey.solution.duty)[:, None]
        severe = without.duty < (1.0 - _FELT_IN_A_DUTY) * own
        yield from survey.find(
            "buoyancy-carries", side, without.cells, without.duty, own, variable="duty", severe=severe
        )
