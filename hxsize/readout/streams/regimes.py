"""Where one phase is in transition, or beyond the ranges of its correlations."""

from collections.abc import Iterable, Iterator

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.core.streams.base import Film, Passage
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.friction import friction_uses
from hxsize.correlations.inlets import CONTRACTING, CONTRACTION_RANGE
from hxsize.correlations.joins import Fade, Use
from hxsize.correlations.ranges import Excursion, excursions
from hxsize.correlations.sources import ANNULUS_BUOYANCY, BUOYANCY, Source
from hxsize.correlations.tube import GRASHOF_MEASURED
from hxsize.readout.streams.buoyancy import buoyancy_findings, buoyancy_remarks
from hxsize.readout.survey import LEAST_SHARE, Finding, Survey

_FELT = 0.05


def _in_transition(passage: OnePhasePassage, c: Conditions) -> Mask:
    lower, upper = passage.transition(c)
    return np.greater(c.re, lower) & np.less(c.re, upper)


def _inlet_matters(passage: OnePhasePassage, c: Conditions) -> bool:
    return passage.stream.coefficient is None and not (c.transition or c.tape or c.curvature is not None)


def _transition(survey: Survey, passage: OnePhasePassage, film: Film) -> Iterator[Finding]:
    c, side, re = film.conditions, passage.side, np.asarray(film.conditions.re)
    if not (between := _in_transition(passage, c)).any():
        return
    upper = passage.transition(c)[1]
    yield from survey.find("transition", side, between, re, upper, above=False, variable="re", least=0.0)
    ordered = passage.along_flow(re)
    falling = between & (ordered[:, -1:] < 0.99 * ordered[:, :1])
    yield from survey.find("reverse-transition", side, falling, re, upper, above=False, variable="re")
    if not _inlet_matters(passage, c):
        return
    if isinstance(passage.join, Fade):
        yield from survey.find("inlet-assumed", side, between & np.greater(c.inlet.assumed, 0.0))
    elif passage.stream.method == "auto" and c.inlet.name == "bell-mouth":
        yield from survey.find("inlet-assumed", side, between)
    else:
        yield from survey.find("inlet-ignored", side, between)
    if side == "tube":
        group = re * c.gr * c.pr * passage.channel.diameter / survey.grid.leg_length
        fades = between & (group > 1e6) & np.greater(c.gr, GRASHOF_MEASURED)
        yield from survey.find("inlet-effect-fades", side, fades, group, 1e6, variable="Re Ra D/L")


def _contraction(survey: Survey, passage: OnePhasePassage, c: Conditions, ratio: Array) -> Iterator[Finding]:
    """Finds where a transition rests on a contraction ratio beyond those that were measured."""
    if _inlet_matters(passage, c) and c.inlet.name in CONTRACTING:
        between = _in_transition(passage, c)
        for limit, passed in zip(CONTRACTION_RANGE, (np.less, np.greater), strict=True):
            held, severe = between & passed(ratio, limit), survey.far_past("tube", ratio, limit, passed is np.greater)
            yield from survey.find(
                "contraction", "tube", held, ratio, limit, variable="contraction_ratio", severe=severe
            )


def _pitch(survey: Survey, passage: OnePhasePassage, c: Conditions) -> Iterator[Finding]:
    """Finds where the flow along several tubes depends on a pitch that is not known, or is not used."""
    side, stream, slow = passage.side, passage.stream, np.less(c.re, 4000.0)
    severe = np.less(c.re, 2300.0) | survey.matters(side)
    if stream.coefficient is None and (c.bundle is None or stream.method != "auto"):
        yield from survey.find("pitch-ignored", side, slow, least=LEAST_SHARE, severe=survey.matters(side))
    elif c.bundle and passage.channel.hardware.tube_pitch is None:
        pitch, tight = c.bundle.pitch * passage.channel.hardware.outer_diameter, np.equal(c.bundle.is_too_tight, 1.0)
        for cause, where in (("pitch-assumed", slow & ~tight), ("pitch-too-tight", slow & tight)):
            yield from survey.find(cause, side, where, pitch, variable="tube_pitch", least=LEAST_SHARE, severe=severe)


def _unmixed_bends(survey: Survey, passage: OnePhasePassage, film: Film) -> Iterator[Finding]:
    """Finds how much of UA is lost because the return bends leave the thermal layer in place."""
    c, solution = film.conditions, survey.solution
    old = np.greater(c.age, _FELT * c.x_over_d)
    if passage.stream.coefficient is None and old.any() and np.less(c.re, 200.0).any():
        gain = passage.join.nusselt(c) / passage.join.nusselt(c.but(age=0.0)) - 1.0
        lost = 1.0 - solution.conductance / solution.conductance_with(survey.only(gain) * film.film_resistance)
        where = old & (lost > _FELT)[:, None]
        yield from survey.find("unmixed-bends", passage.side, where, c.re, above=False, variable="re", size=lost)


def _may_be_severe(source: Source, variable: str) -> bool:
    """An overrun of x/D is harmless. De and Gr are held, and buoyancy's own finding says how much rests on it."""
    return not variable or (
        variable not in ("x_over_d", "gr", "dean") and source is not BUOYANCY and source is not ANNULUS_BUOYANCY
    )


def _ranges(survey: Survey, passage: OnePhasePassage, film: Film, uses: list[Use], severe: bool) -> Iterator[Finding]:
    """Finds the ranges that are left: either those that may be `severe`, or the harmless ones."""
    c, others = film.conditions, {"mass_flux": passage.mass_flux}
    if c.shear or c.bundle:
        others["leg_gz"] = c.re * c.pr / (survey.grid.leg_length / passage.channel.diameter + c.age)
    if c.shear:
        others["shear_ratio"] = np.power(c.viscosity_ratio, 1.0 / c.shear.n)
    found = excursions([*uses, *friction_uses(c)], c, lambda *limit: _may_be_severe(*limit) == severe, **others)
    yield from out_of_range(survey, passage, found)


def out_of_range(survey: Survey, passage: Passage, found: Iterable[Excursion]) -> Iterator[Finding]:
    for out in found:
        severe: Mask | bool = False
        if out.limit is None:
            severe = survey.matters(passage.side)
        elif _may_be_severe(out.source, out.variable):
            severe = survey.far_past(passage.side, out.values, out.limit, out.above)
        yield from survey.find(
            "situation" if out.limit is None else "range",
            passage.side,
            out.where,
            out.values,
            np.nan if out.limit is None else out.limit,
            above=out.above,
            subject=out.source.name,
            variable=out.variable,
            least=10 * LEAST_SHARE if out.variable == "x_over_d" and not out.above else LEAST_SHARE,
            severe=severe,
        )


def regime_findings(survey: Survey, passage: OnePhasePassage, film: Film, uses: list[Use]) -> Iterator[Finding]:
    """Finds where h or f may be well out. `uses` are the correlations that h rests on."""
    c, ratio = film.conditions, survey.solution.problem.hardware.contraction_ratio
    if ratio is not None and passage.side == "tube":
        yield from _contraction(survey, passage, c, ratio)
    if passage.stream.coefficient is None:
        yield from buoyancy_findings(survey, passage, film)
    if c.shape == "bundle" and not c.fins:
        yield from _pitch(survey, passage, c)
    yield from _ranges(survey, passage, film, uses, severe=True)


def regime_remarks(survey: Survey, passage: OnePhasePassage, film: Film, uses: list[Use]) -> Iterator[Finding]:
    """Finds the transition, what buoyancy and the bends do to h, and the ranges that are left without harm."""
    yield from _transition(survey, passage, film)
    if passage.stream.coefficient is None:
        yield from buoyancy_remarks(survey, passage, film)
    yield from _unmixed_bends(survey, passage, film)
    yield from _ranges(survey, passage, film, uses, severe=False)
