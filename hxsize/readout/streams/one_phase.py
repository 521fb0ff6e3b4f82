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
from hxsize.correlations.ranges import excursions
from hxsize.correlations.sources import BUOYANCY
from hxsize.correlations.tape import laminar_terms
from hxsize.correlations.tube import GRASHOF_MEASURED
from hxsize.readout.streams.base import Hydraulics, StreamReadout
from hxsize.readout.streams.buoyancy import buoyancy_findings, unmeasured_buoyancy
from hxsize.readout.streams.pressure_drop import hydraulics
from hxsize.readout.survey import LEAST_SHARE, Finding, Survey

_KEEPS_A_FUEL_LIQUID = 3e5  # Pa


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
            yield from buoyancy_findings(survey, passage, film, lower, upper)
            yield from unmeasured_buoyancy(survey, passage, film, uses)
        yield from _ranges(survey, passage, film, uses)
        yield from self._fluid(survey)
        yield from self._velocities(survey)

    def _fluid(self, survey: Survey) -> Iterator[Finding]:
        film, stream, side = self.film, self.passage.stream, self.passage.side
        fluid = stream.fluid
        for edge, above in ((fluid.low, False), (fluid.high, True)):
            # A wall beyond the data matters only where a correlation asks for its properties.
            if edge.boundary != "data" or not film.conditions.gas:
                yield from self.past_edge(survey, edge, above)
        if fluid.caution:
            (limit, doubt), low = fluid.caution, stream.pressure < _KEEPS_A_FUEL_LIQUID
            yield from survey.find(doubt, side, film.bulk > limit, film.bulk, limit, variable="temperature", severe=low)
        # A peak in cp counts if it lies along the stream, or between the bulk and the wall.
        met = np.hstack([film.specific_heat, fluid.mean_specific_heat(film.bulk, film.wall)])
        spread = met.max(axis=1, keepdims=True) / met.min(axis=1, keepdims=True)
        yield from survey.find("near-critical", side, spread > 2.0, spread, 2.0, variable="cp ratio")

    def _velocities(self, survey: Survey) -> Iterator[Finding]:
        passage, film, stream, side = self.passage, self.film, self.passage.stream, self.passage.side
        fluid, tape = stream.fluid, film.conditions.tape
        density = fluid.at("density", film.bulk)
        velocity = passage.mass_flux / density * (tape.blockage if tape else 1.0)
        if fluid.gas:
            loss = self.hydraulics.total[:, None] / stream.pressure
            yield from survey.find("pressure-loss", side, loss > 0.1, loss, 0.1, variable="share of pressure lost")
            mach = passage.mass_flux / (density * fluid.at("sound_speed", film.bulk))
            yield from survey.find("mach", side, mach > 0.3, mach, 0.3, variable="Mach number", least=0.0)
            yield from self.erosion(survey, density * velocity**2)
        else:
            temperatures, limits = np.array(stream.erodes_over).T
            most, least = limits[temperatures.searchsorted(np.nan_to_num(film.bulk))], stream.fouls_under
            most = np.where(velocity > most, most, np.inf).min(axis=1, keepdims=True) * (velocity > most)
            yield from survey.find("liquid-erodes", side, most > 0.0, velocity, most, variable="velocity")
            yield from survey.find(
                "slow-water", side, velocity < least, velocity, least, above=False, variable="velocity"
            )
        if passage.channel.nozzle_diameter is not None:
            yield from self.impingement(
                survey, passage.flow, fluid.at("density", stream.inlet_temperature), always=False
            )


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
    for out in excursions([*uses, *friction_uses(c)], c):
        severe = survey.matters(passage.side)
        if out.limit is not None:
            # An overrun of x/D is harmless. Gr is held, and buoyancy's own finding says how much rests on it.
            judged = out.variable not in ("x_over_d", "gr") and out.source is not BUOYANCY
            severe = judged & survey.far_past(passage.side, out.values, out.limit, out.above)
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
