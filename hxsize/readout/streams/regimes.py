"""Where one phase is in transition, or beyond the ranges of its correlations."""

from collections.abc import Iterable, Iterator

import numpy as np

from hxsize.arrays import Mask, Number
from hxsize.core.streams.base import Film, Passage
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.correlations.friction import friction_uses
from hxsize.correlations.inlets import CONTRACTING, CONTRACTION_RANGE
from hxsize.correlations.joins import Fade, Use
from hxsize.correlations.ranges import Excursion, excursions
from hxsize.correlations.sources import BUOYANCY
from hxsize.correlations.tape import laminar_terms
from hxsize.correlations.tube import GRASHOF_MEASURED
from hxsize.readout.streams.buoyancy import buoyancy_findings
from hxsize.readout.survey import LEAST_SHARE, Finding, Survey


def _transition(
    survey: Survey, passage: OnePhasePassage, film: Film, between: Mask, upper: Number
) -> Iterator[Finding]:
    c, side, re = film.conditions, passage.side, np.asarray(film.conditions.re)
    yield from survey.find("transition", side, between, re, upper, above=False, variable="re", least=0.0)
    ordered = passage.along_flow(re)
    falling = between & (ordered[:, -1:] < 0.99 * ordered[:, :1])
    yield from survey.find("reverse-transition", side, falling, re, upper, above=False, variable="re")
    if passage.stream.coefficient is not None or c.transition or c.tape or c.curvature is not None:
        return
    if isinstance(passage.join, Fade):
        yield from survey.find("inlet-assumed", side, between & np.greater(c.inlet.assumed, 0.0))
    else:
        yield from survey.find("inlet-ignored", side, between)
    if side == "tube":
        group = re * c.gr * c.pr * passage.channel.diameter / survey.grid.leg_length
        fades = between & (group > 1e6) & np.greater(c.gr, GRASHOF_MEASURED)
        yield from survey.find("inlet-effect-fades", side, fades, group, 1e6, variable="Re Ra D/L")
        ratio = survey.solution.problem.hardware.contraction_ratio
        if ratio is not None and c.inlet.name in CONTRACTING:
            for limit, passed in zip(CONTRACTION_RANGE, (np.less, np.greater), strict=True):
                held = between & passed(ratio, limit)
                yield from survey.find(
                    "contraction",
                    side,
                    held,
                    ratio,
                    limit,
                    variable="contraction_ratio",
                    severe=survey.far_past(side, ratio, limit, passed is np.greater),
                )


def _ranges(survey: Survey, passage: OnePhasePassage, film: Film, uses: list[Use]) -> Iterator[Finding]:
    c, computed = film.conditions, passage.stream.coefficient is None
    if computed and c.tape:
        start, end = passage.join.limits(c)
        entry, swirl = laminar_terms(np.minimum(c.re, start), c.pr, c.x_over_d, c.tape)
        yield from survey.find(
            "tape-entry",
            "tube",
            np.less(c.re, end) & ((1.0 + entry) ** 2.5 > swirl),
            least=0.5,
            severe=survey.matters("tube"),
        )
    if computed and c.shape == "bundle" and not c.fins:
        yield from survey.find(
            "pitch", passage.side, np.less(c.re, 4000.0), least=LEAST_SHARE, severe=survey.matters(passage.side)
        )
    others = {"mass_flux": passage.mass_flux}
    if c.shear:
        others["shear_ratio"] = np.power(c.viscosity_ratio, 1.0 / c.shear.n)
        others["leg_gz"] = c.re * c.pr * passage.channel.diameter / survey.grid.leg_length
    yield from out_of_range(survey, passage, excursions([*uses, *friction_uses(c)], c, **others))


def out_of_range(survey: Survey, passage: Passage, found: Iterable[Excursion]) -> Iterator[Finding]:
    for out in found:
        # An overrun of x/D is harmless. De and Gr are held, and buoyancy's own finding says how much rests on it.
        judged = out.variable not in ("x_over_d", "gr", "dean") and out.source is not BUOYANCY
        severe: Mask | bool = False
        if out.limit is None:
            severe = survey.matters(passage.side)
        elif judged:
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
    """Finds the transition, buoyancy, and any range that is left. `uses` are the correlations that h rests on."""
    lower, upper = passage.transition(film.conditions)
    between = np.greater(film.conditions.re, lower) & np.less(film.conditions.re, upper)
    if between.any():
        yield from _transition(survey, passage, film, between, upper)
    if passage.stream.coefficient is None:
        yield from buoyancy_findings(survey, passage, film, lower, upper)
    yield from _ranges(survey, passage, film, uses)
