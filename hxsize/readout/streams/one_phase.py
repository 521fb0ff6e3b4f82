"""What is read off a liquid or a gas that keeps its phase."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from hxsize.arrays import Mask, Number
from hxsize.core.streams.base import Film
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.correlations.friction import friction_uses
from hxsize.correlations.inlets import CONTRACTING, CONTRACTION_RANGE
from hxsize.correlations.joins import Fade, Use
from hxsize.correlations.methods import join
from hxsize.correlations.ranges import excursions
from hxsize.correlations.tape import laminar_terms
from hxsize.correlations.tube import GRASHOF_MEASURED
from hxsize.readout.streams.base import Hydraulics, StreamReadout
from hxsize.readout.streams.pressure_drop import hydraulics
from hxsize.readout.survey import LEAST_SHARE, Finding, Survey


class OnePhaseReadout(StreamReadout):
    passage: OnePhasePassage

    @cached_property
    def hydraulics(self) -> Hydraulics:
        return hydraulics(self.solution, self.passage, self.film)

    def choking(self, survey: Survey) -> Iterator[Finding]:
        stream = self.passage.stream
        if stream.fluid.gas:
            return super().choking(survey)
        needed, cause = (
            self.hydraulics.needed_pressure[:, None],
            "flashes" if stream.pressure_is_stated else "needs-pressure",
        )
        short = needed > stream.pressure
        return survey.find(cause, self.passage.side, short, needed, stream.pressure, variable="inlet pressure")

    def findings(self, survey: Survey, uses: list[Use]) -> Iterator[Finding]:
        passage, film = self.passage, self.film
        lower, upper = passage.transition(film.conditions)
        between = np.greater(film.conditions.re, lower) & np.less(film.conditions.re, upper)
        if np.count_nonzero(between):
            yield from _transition(survey, passage, film, between, upper)
        if passage.stream.coefficient is None:
            yield from _buoyancy(survey, passage, film, lower, upper)
        yield from _ranges(survey, passage, film, uses)
        yield from _fluid(survey, passage, film, self.hydraulics)


def _transition(
    survey: Survey, passage: OnePhasePassage, film: Film, between: Mask, upper: Number
) -> Iterator[Finding]:
    c, side, re = film.conditions, passage.side, np.asarray(film.conditions.re)
    yield from survey.find("transition", side, between, re, upper, above=False, variable="re", least=0.0)
    ordered = passage.along_flow(re)
    falling = between & (ordered[:, -1:] < 0.99 * ordered[:, :1])
    yield from survey.find("reverse-transition", side, falling, re, upper, above=False, variable="re")
    if passage.stream.coefficient is not None or c.transition or c.tape:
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
                yield from survey.find("contraction", side, held, ratio, limit, variable="contraction_ratio")


def _buoyancy(survey: Survey, passage: OnePhasePassage, film: Film, lower: Number, upper: Number) -> Iterator[Finding]:
    c, side = film.conditions, passage.side
    slow = np.less(c.re, upper)
    nusselt = film.coefficient * passage.channel.diameter / film.conductivity
    if np.count_nonzero(slow):
        if not passage.stream.fluid.samples.expansion.any():
            yield from survey.find("no-expansion", side, slow, least=LEAST_SHARE)
        else:
            counted = passage.join.counts_buoyancy and (c.horizontal or passage.stream.method == "auto")
            # For a method that leaves buoyancy out, `auto` says what it would have added.
            known = counted or c.shape == "tube" or (c.shape == "annulus" and c.horizontal)
            judged = c if known else c.but(shape="tube", heated=False, fins=None)
            judge = passage.join if counted else join("auto", judged)
            gain = judge.nusselt(judged) / judge.nusselt(judged.but(gr=0.0)) - 1.0
            cause = "buoyancy-counted" if counted else "buoyancy-left-out"
            yield from survey.find(cause, side, slow & (gain > 0.1), gain, 0.1, variable="gain in Nu")
    if not c.horizontal:
        laminar, group = np.less_equal(c.re, lower), c.gr * nusselt / c.re
        limit = np.where(np.greater(c.aided, 0.0), 2550.0, 418.0)
        for subject, chosen in (("aided", limit > 1000.0), ("opposed", limit < 1000.0)):
            reverses = laminar & chosen & (group > limit)
            yield from survey.find(
                "flow-reverses", side, reverses, group, limit, subject=subject, variable="Gr Nu/Re", least=LEAST_SHARE
            )
        group = c.gr * nusselt / (np.power(c.re, 3.425) * np.power(c.pr, 0.8))
        altered = ~laminar & (group > 6e-7)
        yield from survey.find(
            "turbulence-altered", side, altered, group, 6e-7, variable="Gr Nu/(Re^3.425 Pr^0.8)", least=LEAST_SHARE
        )


def _ranges(survey: Survey, passage: OnePhasePassage, film: Film, uses: list[Use]) -> Iterator[Finding]:
    c, computed = film.conditions, passage.stream.coefficient is None
    if computed and c.tape:
        start, end = passage.join.limits(c)
        entry, swirl = laminar_terms(np.minimum(c.re, start), c.pr, c.x_over_d, c.tape)
        yield from survey.find("tape-entry", "tube", np.less(c.re, end) & ((1.0 + entry) ** 2.5 > swirl), least=0.5)
    if computed and c.shape == "bundle" and not c.fins:
        yield from survey.find("pitch", passage.side, np.less(c.re, 4000.0), least=LEAST_SHARE)
    for out in excursions([*uses, *friction_uses(c)], c):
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
        )


def _fluid(survey: Survey, passage: OnePhasePassage, film: Film, flow: Hydraulics) -> Iterator[Finding]:
    fluid, side = passage.stream.fluid, passage.side
    for edge, above, passed in ((fluid.low, False, np.less), (fluid.high, True, np.greater)):
        # A wall beyond the data matters only where a correlation asks for its properties.
        if edge.boundary != "data" or not film.conditions.gas:
            beyond = passed(film.wall, edge.temperature + (1e-6 if above else -1e-6))
            cause = f"wall-{edge.boundary}"
            yield from survey.find(
                cause, side, beyond, film.wall, edge.temperature, above=above, variable="wall temperature"
            )
    if fluid.caution:
        limit, doubt = fluid.caution
        yield from survey.find(doubt, side, film.bulk > limit, film.bulk, limit, variable="temperature")
    # A peak in cp counts if it lies along the stream, or between the bulk and the wall.
    met = np.hstack([film.specific_heat, fluid.mean_specific_heat(film.bulk, film.wall)])
    spread = met.max(axis=1, keepdims=True) / met.min(axis=1, keepdims=True)
    yield from survey.find("near-critical", side, spread > 2.0, spread, 2.0, variable="cp ratio")
    if fluid.gas:
        loss = flow.total[:, None] / passage.stream.pressure
        yield from survey.find("pressure-loss", side, loss > 0.1, loss, 0.1, variable="share of pressure lost")
        mach = passage.mass_flux / (fluid.at("density", film.bulk) * fluid.at("sound_speed", film.bulk))
        yield from survey.find("mach", side, mach > 0.3, mach, 0.3, variable="Mach number", least=0.0)
