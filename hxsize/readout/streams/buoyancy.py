"""What buoyancy does to a stream of one phase, and how far that was measured."""

from collections.abc import Iterator

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.core.sides import Side
from hxsize.core.streams.base import Film
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.correlations.buoyancy import buoyancy_number
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.methods import join
from hxsize.readout.survey import LEAST_SHARE, Finding, Survey

_FELT_IN_NU, _FELT_IN_A_DUTY, _FELT_AT_A_WALL = 0.1, 0.1, 5.0
_ALTERS_TURBULENCE = 6e-7  # the buoyancy number from which that has been seen


def _left_out(survey: Survey, passage: OnePhasePassage, c: Conditions) -> Iterator[Finding]:
    """`auto` says what buoyancy would have added. For a channel in which it has no law, a tube stands in."""
    if (slow := np.less(c.re, passage.transition(c)[1])).any():
        known = c.shape == "tube" or (c.shape == "annulus" and c.horizontal)
        judged = c if known else c.but(shape="tube", heated=False, fins=None)
        judge = join("auto", judged)
        gain = judge.nusselt(judged) / judge.nusselt(judged.but(gr=0.0)) - 1.0
        where, severe = slow & (gain > _FELT_IN_NU), known & (gain > 0.5) & survey.matters(passage.side)
        yield from survey.find(
            "buoyancy-left-out", passage.side, where, gain, _FELT_IN_NU, variable="gain in Nu", severe=severe
        )


def _reversal(survey: Survey, side: Side, c: Conditions, nusselt: Array, laminar: Mask) -> Iterator[Finding]:
    group, aided = c.gr * nusselt / c.re, np.greater(c.aided, 0.0)
    for subject, chosen, limit in (("aided", aided, 2550.0), ("opposed", ~aided, 418.0)):
        yield from survey.find(
            "flow-reverses",
            side,
            laminar & chosen & (group > limit),
            group,
            limit,
            subject=subject,
            variable="Gr Nu/Re",
            least=LEAST_SHARE,
            severe=survey.far_past(side, group, limit),
        )


def _altered_turbulence(
    survey: Survey, passage: OnePhasePassage, c: Conditions, nusselt: Array, laminar: Mask
) -> Iterator[Finding]:
    side, bo = passage.side, buoyancy_number(c.gr, nusselt, c.re, c.pr)
    if not (altered := ~laminar & (bo > _ALTERS_TURBULENCE)).any():
        return
    lost = 1.0 - passage.join.nusselt(c) / passage.join.nusselt(c.but(aided=0.0))
    weakened, severe = altered & (lost > 0.02), (lost > _FELT_IN_NU) & survey.matters(side)
    yield from survey.find("turbulence-weakened", side, weakened, lost, variable="loss in Nu", severe=severe)
    yield from survey.find(
        "turbulence-altered",
        side,
        altered & ~weakened.any(axis=1, keepdims=True),
        bo,
        _ALTERS_TURBULENCE,
        variable="Gr Nu/(Re^3.425 Pr^0.8)",
        least=LEAST_SHARE,
        severe=survey.far_past(side, bo, _ALTERS_TURBULENCE),
    )


def buoyancy_findings(survey: Survey, passage: OnePhasePassage, film: Film) -> Iterator[Finding]:
    """Finds where buoyancy is left out, or may upset a vertical flow."""
    c = film.conditions
    if not passage.counts_buoyancy:
        yield from _left_out(survey, passage, c)
    if not c.horizontal:
        nusselt = film.coefficient * passage.channel.diameter / film.conductivity
        laminar = np.less_equal(c.re, passage.transition(c)[0])
        yield from _reversal(survey, passage.side, c, nusselt, laminar)
        yield from _altered_turbulence(survey, passage, c, nusselt, laminar)


def buoyancy_remarks(survey: Survey, passage: OnePhasePassage, film: Film) -> Iterator[Finding]:
    """Finds how much buoyancy adds to Nu where it is counted, or that the fluid's data do not tell."""
    c, side = film.conditions, passage.side
    if not (slow := np.less(c.re, passage.transition(c)[1])).any():
        return
    if not passage.stream.fluid.samples.expansion.any():
        yield from survey.find("no-expansion", side, slow, least=LEAST_SHARE)
    elif passage.counts_buoyancy:
        nusselt = film.coefficient * passage.channel.diameter / (film.conductivity * passage.stream.factor)
        gain = nusselt / passage.join.nusselt(c.but(gr=0.0)) - 1.0
        where = slow & (gain > _FELT_IN_NU)
        yield from survey.find("buoyancy-counted", side, where, gain, _FELT_IN_NU, variable="gain in Nu")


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
