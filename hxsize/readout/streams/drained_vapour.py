"""What is read off a drained vapour. Its flow is what condenses, and its velocity is at the inlet."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import cast

import numpy as np

from hxsize.arrays import Array
from hxsize.core.streams.drained_vapour import CondensingPassage
from hxsize.correlations.condensing import CHATO_RE, VAPOUR_SHARE
from hxsize.correlations.friction import friction_factor
from hxsize.correlations.inlets import INLETS
from hxsize.correlations.joins import Use
from hxsize.correlations.scatter import CONDENSING_F
from hxsize.readout.figures import DropParts, StreamFigures
from hxsize.readout.streams.base import Hydraulics, StreamReadout
from hxsize.readout.survey import Finding, Survey
from hxsize.records import ABSENT

SLIGHTEST_FALL = 0.1  # K; less matters to nobody, though the streams of a long unit may come closer
_ATMOSPHERE = 101325.0
_DRAIN_LEG = 1000.0  # Pa: a tenth of a metre of condensate, which any drain has


class DrainedVapourReadout(StreamReadout):
    passage: CondensingPassage

    @cached_property
    def _mass_flux(self) -> Array:
        """Of the branch that takes most."""
        solution, passage = self.solution, self.passage
        iteration, exchanger = solution.iteration, solution.exchanger
        heat = -passage.sign * iteration.heat * exchanger.drive
        heat = heat + iteration.loss if iteration.loss is not None and passage.side == "annulus" else heat
        sections = solution.grid.by_section(heat).sum(axis=2)
        most = sections.sum(axis=1) if passage.in_series else sections.max(axis=1)
        return np.asarray(np.maximum(most, 1e-12)[:, None] / (passage.stream.heat_of_a_kilogram * passage.channel.area))

    @cached_property
    def _inlet_re(self) -> Array:
        stream = self.passage.stream
        return self._mass_flux * self.passage.channel.diameter / stream.line.vapour_viscosity(stream.inlet_temperature)

    @cached_property
    def hydraulics(self) -> Hydraulics:
        """Friction alone, with no credit for slowing down."""
        passage = self.passage
        stream, channel, mass_flux = passage.stream, passage.channel, self._mass_flux
        line, t, hardware = stream.line, stream.inlet_temperature, channel.hardware
        developed = passage.setting.but(inlet=INLETS["developed"], onset=1.0, gas=True)

        def friction(density: Array, viscosity: Array) -> Array:
            c = developed.but(re=mass_flux * channel.diameter / viscosity, x_over_d=1e6)
            factor = friction_factor(c, hardware.roughness / channel.diameter)
            return (
                factor
                * hardware.length
                / (hardware.branches_of(passage.side) * channel.diameter)
                * mass_flux**2
                / (2 * density)
            )

        drop = VAPOUR_SHARE * friction(line.vapour_density(t), line.vapour_viscosity(t))
        drop = drop + (1.0 - VAPOUR_SHARE) * friction(stream.fluid.at("density", t), stream.fluid.at("viscosity", t))
        drop = drop if stream.friction_scale is None else drop * stream.friction_scale
        drop = drop if stream.friction_error is None else drop * np.exp(stream.friction_error * CONDENSING_F)
        velocity = mass_flux / line.vapour_density(t) * (stream.entering_temperature / t)
        mach = (velocity / line.sound_speed(t) * np.sqrt(t / stream.entering_temperature))[:, 0]
        total, none, absent = drop[:, 0], 0.0 * drop[:, 0], cast(Array, ABSENT)
        return Hydraulics(
            DropParts(total, *[none] * 5), total, none, velocity[:, 0], absent, np.nan * drop, mach, absent
        )

    @cached_property
    def _outlet_pressure(self) -> Array:
        return np.maximum(self.passage.stream.pressure - np.nan_to_num(self.hydraulics.total[:, None]), 1e-9)

    @cached_property
    def _saturation_fall(self) -> Array:
        """NaN under an imposed flux, whose heat does not depend on it."""
        stream, imposed = self.passage.stream, self.solution.problem.outer.imposes_heat
        fall = stream.line.temperature(stream.pressure) - stream.line.temperature(self._outlet_pressure)
        return fall * np.nan if imposed else fall + 0.0 * self.hydraulics.total[:, None]

    def figures(self) -> StreamFigures[Array]:
        return replace(
            super().figures(),
            inlet_temperature=self.passage.stream.entering_temperature[:, 0],
            re_in=self._inlet_re[:, 0],
            saturation_fall=self._saturation_fall[:, 0],
        )

    def findings(self, survey: Survey, uses: list[Use]) -> Iterator[Finding]:
        passage, left, fall = self.passage, self._outlet_pressure, self._saturation_fall
        stream, side, least = passage.stream, passage.side, self.solution.least_difference[:, None]
        yield from survey.find("vacuum", side, left < _ATMOSPHERE - _DRAIN_LEG, left, _ATMOSPHERE, variable="pressure")
        felt, severe = (fall > np.maximum(share * least, SLIGHTEST_FALL) for share in (0.05, 0.15))
        yield from survey.find(
            "saturation-falls", side, felt, fall, least, variable="fall in saturation", severe=severe
        )
        if side == "tube" and passage.setting.horizontal and stream.coefficient is None:
            re = self._inlet_re
            severe = survey.far_past(side, re, CHATO_RE)
            yield from survey.find("vapour-shear", side, re > CHATO_RE, re, CHATO_RE, variable="re", severe=severe)
        yield from self.past_edge(survey, stream.fluid.low, above=False)
        yield from self.erosion(survey, self._mass_flux * self.hydraulics.velocity[:, None])
        density = stream.line.vapour_density(stream.inlet_temperature)
        yield from self.impingement(survey, self._mass_flux * passage.channel.area, density, always=True)
