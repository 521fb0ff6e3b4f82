"""What is read off a drained vapour. Its flow is what condenses, and its velocity is at the inlet."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import cast

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.streams.base import middle
from hxsize.core.streams.drained_vapour import CondensingPassage
from hxsize.correlations.condensing import CHATO_RE
from hxsize.correlations.two_phase import wallis
from hxsize.properties.table import ATMOSPHERE
from hxsize.readout.figures import DropParts, StreamFigures
from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.streams.hydraulics import Hydraulics, fraction_lost_at_inlet_density
from hxsize.readout.survey import Finding, Survey
from hxsize.records import ABSENT

SLIGHTEST_FALL = 0.1  # K; less matters to nobody, though the streams of a long unit may come closer
FLOODS = 0.5  # of Wallis's number
_DRAIN_LEG = 1000.0  # Pa: a tenth of a metre of condensate, which any drain has


class DrainedVapourReadout(StreamReadout):
    carries_viscosity_on = False
    passage: CondensingPassage

    @cached_property
    def _left(self) -> Array:
        """The mass flux of the vapour that is still to condense, at the nodes."""
        return self.passage.vapour_left(self.solution.exchanger.heat_given(self.passage, self.solution.iteration))

    @cached_property
    def _mass_flux(self) -> Array:
        return self.passage.entering_flux(self._left)

    @cached_property
    def _flooding(self) -> Array:
        """Wallis's number, at the place where most vapour enters a leg in which it rises."""
        passage, stream = self.passage, self.passage.stream
        if not (rises := passage.rising > 0.0).any():
            return cast(Array, ABSENT)
        entering = self._left[:, :, slice(1, None) if passage.backward else slice(-1)].reshape(self.film.bulk.shape)
        flux, t = entering[:, rises].max(axis=1, keepdims=True), stream.inlet_temperature
        return wallis(stream.fluid.at("density", t), stream.line.vapour_density(t), flux, passage.heated_diameter)[:, 0]

    @cached_property
    def _inlet_re(self) -> Array:
        stream = self.passage.stream
        return self._mass_flux * self.passage.channel.diameter / stream.line.vapour_viscosity(stream.inlet_temperature)

    @cached_property
    def hydraulics(self) -> Hydraulics:
        passage, stream, mass_flux = self.passage, self.passage.stream, self._mass_flux
        line, t, drop = stream.line, stream.inlet_temperature, passage.pressure_drop(mass_flux)
        velocity = mass_flux / line.vapour_density(t) * (stream.entering_temperature / t)
        mach = (velocity / line.sound_speed(t) * np.sqrt(t / stream.entering_temperature))[:, 0]
        total, none, absent = drop[:, 0], 0.0 * drop[:, 0], cast(Array, ABSENT)
        parts, fraction_lost = DropParts(total, *[none] * 5), fraction_lost_at_inlet_density(passage, total)
        return Hydraulics(parts, total, none, velocity[:, 0], absent, np.nan * drop, absent, mach, fraction_lost)

    @cached_property
    def _outlet_pressure(self) -> Array:
        return np.maximum(self.passage.stream.pressure - np.nan_to_num(self.hydraulics.total[:, None]), 1e-9)

    @cached_property
    def _saturation_fall(self) -> Array:
        """How far the drop lowers the saturation temperature. It is NaN under an imposed flux, as it is harmless."""
        drop = self.hydraulics.total[:, None]
        return self.passage.saturation_fall(drop) + (np.nan if self.solution.problem.outer.imposes_heat else 0.0) * drop

    def figures(self) -> StreamFigures[Array]:
        stream = self.passage.stream
        stated = stream.line.temperature(stream.stated_pressure)
        return replace(
            super().figures(),
            inlet_temperature=stream.entering_temperature[:, 0],
            re_in=self._inlet_re[:, 0],
            saturation_fall=self._saturation_fall[:, 0],
            flooding=self._flooding,
            inlet_quality=np.where(stream.entering_temperature > stated + 1e-3, np.nan, 1.0)[:, 0],
            outlet_quality=np.zeros(1),
        )

    def phase_profile(self) -> tuple[Number, Number]:
        drawn = self._left.max(axis=(1, 2) if self.passage.in_series else 2, keepdims=True)
        return middle(self._left / drawn), np.nan

    def _supply(self, survey: Survey) -> Iterator[Finding]:
        stream, side = self.passage.stream, self.passage.side
        if stream.supply is not None:
            drawn, stated = self.solution.flow(self.passage)[:, None], stream.stated_pressure
            limited = np.isfinite(stream.supply)  # a controller that closes further has lifted the limit
            throttled = limited & (stream.pressure < (1.0 - 1e-6) * stated)
            yield from survey.find("throttled", side, throttled, stream.pressure, stated, variable="pressure")
            cause = "undrawn-superheated" if (stream.superheat > 0.0).any() else "undrawn"
            yield from survey.find(
                cause, side, limited & (drawn < 0.5 * stream.supply), drawn, stream.supply, variable="flow"
            )

    def findings(self, survey: Survey) -> Iterator[Finding]:
        passage, left, fall = self.passage, self._outlet_pressure, self._saturation_fall
        stream, side, least = passage.stream, passage.side, self.solution.least_difference[:, None]
        yield from survey.find("vacuum", side, left < ATMOSPHERE - _DRAIN_LEG, left, ATMOSPHERE, variable="pressure")
        felt = fall > np.maximum(0.05 * least, SLIGHTEST_FALL)
        yield from survey.find("saturation-falls", side, felt, fall, least, variable="fall in saturation")
        if side == "tube" and passage.fixed_conditions.horizontal and stream.coefficient is None:
            re = self._inlet_re
            severe = survey.far_past(side, re, CHATO_RE)
            yield from survey.find("vapour-shear", side, re > CHATO_RE, re, CHATO_RE, variable="re", severe=severe)
        flooding = np.reshape(self._flooding, (-1, 1))
        yield from survey.find("floods", side, flooding > FLOODS, flooding, FLOODS, variable="Wallis number")
        yield from self._supply(survey)
        yield from self.doubts(survey, stream.fluid)
        for edge in stream.fluid.cold_edges:
            yield from self.past_edge(survey, edge, above=False)
        yield from self.erosion(survey, self._mass_flux * self.hydraulics.velocity[:, None])
        density = stream.line.vapour_density(stream.inlet_temperature)
        yield from self.impingement(survey, self._mass_flux * passage.channel.area, density, always=True)
