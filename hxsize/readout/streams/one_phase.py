"""What is read off a liquid or a gas that keeps its phase."""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain

import numpy as np

from hxsize.arrays import Array
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.core.thresholds import MOST_DROP
from hxsize.properties.table import GRAVITY
from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.streams.buoyancy import unmeasured_buoyancy
from hxsize.readout.streams.hydraulics import Hydraulics, marched
from hxsize.readout.streams.pressure_drop import hydraulics
from hxsize.readout.streams.regimes import regime_findings, regime_remarks
from hxsize.readout.survey import Finding, Survey

_KEEPS_A_FUEL_LIQUID = 3e5  # Pa


class OnePhaseReadout(StreamReadout):
    passage: OnePhasePassage

    @cached_property
    def hydraulics(self) -> Hydraulics:
        solution, passage = self.solution, self.passage
        if passage.stream.follows_pressure:
            sound = passage.stream.fluid.at("sound_speed", solution.bulk(passage).state[0])
            return marched(solution, passage, self.film, 1.0 / sound)
        return hydraulics(solution, passage, self.film)

    def cannot_flow(self, survey: Survey) -> Iterator[Finding]:
        stream = self.passage.stream
        if stream.fluid.gas:
            return super().cannot_flow(survey)
        needed, cause = (
            self.hydraulics.needed_pressure[:, None],
            "flashes" if stream.pressure_is_stated else "needs-pressure",
        )
        short = needed > stream.pressure
        if not stream.pressure_is_stated and (absurd := needed > MOST_DROP).any():
            side = self.passage.side
            return chain(
                survey.find("beyond-any-pump", side, absurd, needed, MOST_DROP, variable="inlet pressure"),
                survey.find(cause, side, short & ~absurd, needed, stream.pressure, variable="inlet pressure"),
            )
        return survey.find(cause, self.passage.side, short, needed, stream.pressure, variable="inlet pressure")

    def findings(self, survey: Survey) -> Iterator[Finding]:
        yield from regime_findings(survey, self.passage, self.film, self.uses)
        yield from unmeasured_buoyancy(survey, self.passage.side, self.film)
        yield from self._fluid(survey)
        yield from self._velocities(survey)

    def remarks(self, survey: Survey) -> Iterator[Finding]:
        yield from regime_remarks(survey, self.passage, self.film, self.uses)
        velocity, least = self._velocity, self.passage.stream.fouls_under
        yield from survey.find(
            "slow-water", self.passage.side, velocity < least, velocity, least, above=False, variable="velocity"
        )

    @cached_property
    def _velocity(self) -> Array:
        tape = self.film.conditions.tape
        return self.passage.mass_flux * self.hydraulics.volume * (tape.blockage if tape else 1.0)

    def _fluid(self, survey: Survey) -> Iterator[Finding]:
        film, stream, side = self.film, self.passage.stream, self.passage.side
        fluid = stream.fluid
        for edge in (*fluid.cold_edges, fluid.high):
            # A wall beyond the data matters only where a correlation asks for its properties.
            if edge.boundary != "data" or not film.conditions.gas:
                yield from self.past_edge(survey, edge, above=edge is fluid.high)
        yield from self.doubts(survey, fluid)
        if fluid.caution:
            (limit, doubt), low = fluid.caution, stream.pressure < _KEEPS_A_FUEL_LIQUID
            yield from survey.find(doubt, side, film.bulk > limit, film.bulk, limit, variable="temperature", severe=low)
        if fluid.cp_range <= 2.0 and film.conditions.supercritical is None:
            return
        # A peak in cp counts if it lies along the stream, or between the bulk and the wall.
        met = np.hstack([film.specific_heat, fluid.mean_specific_heat(film.bulk, film.wall)])
        spread = met.max(axis=1, keepdims=True) / met.min(axis=1, keepdims=True)
        if (near := film.conditions.supercritical) is None:
            yield from survey.find("near-critical", side, spread > 2.0, spread, 2.0, variable="cp ratio")
            return
        covered = (near.weight > 0.5) & np.greater(film.conditions.re, self.passage.transition(film.conditions)[0])
        beside_the_peak = np.abs(film.bulk / fluid.peak - 1.0) < 0.15
        severe = beside_the_peak & ~covered
        yield from survey.find("near-critical", side, spread > 2.0, spread, 2.0, variable="cp ratio", severe=severe)
        yield from self._supercritical(survey.within(near.weight > 0.0))

    def _supercritical(self, survey: Survey) -> Iterator[Finding]:
        passage, film, fluid, side = self.passage, self.film, self.passage.stream.fluid, self.passage.side
        across = (film.bulk < fluid.peak) & (film.wall > fluid.peak)
        yield from survey.find("deteriorates", side, across, film.wall, fluid.peak, variable="wall temperature")
        density = fluid.at("density", film.bulk)
        lift = GRAVITY * density * np.abs(fluid.at("density", film.wall) - density)
        group = lift * passage.channel.diameter / passage.mass_flux**2
        yield from survey.find(
            "dense-buoyancy", side, group > 0.2, group, 0.2, variable="Richardson number", severe=survey.matters(side)
        )

    def _velocities(self, survey: Survey) -> Iterator[Finding]:
        passage, film, stream, side = self.passage, self.film, self.passage.stream, self.passage.side
        fluid, velocity = stream.fluid, self._velocity
        if fluid.gas:
            yield from self.compression(survey)
            yield from self.erosion(survey, velocity**2 / self.hydraulics.volume)
        elif (velocity > min(limit for _, limit in stream.erodes_over)).any():
            temperatures, limits = np.array(stream.erodes_over).T
            most = limits[temperatures.searchsorted(np.nan_to_num(film.bulk))]
            most = np.where(velocity > most, most, np.inf).min(axis=1, keepdims=True) * (velocity > most)
            yield from survey.find("liquid-erodes", side, most > 0.0, velocity, most, variable="velocity")
        if passage.channel.nozzle_diameter is not None:
            yield from self.impingement(
                survey, passage.flow, fluid.at("density", stream.inlet_temperature), always=False
            )
