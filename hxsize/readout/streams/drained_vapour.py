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

_ATMOSPHERE = 101325.0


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
        choking = np.fmax(mach, 2.0 * total / stream.pressure[:, 0])
        return Hydraulics(
            DropParts(total, *[none] * 5), total, none, velocity[:, 0], np.nan * drop, mach, absent, choking
        )

    def figures(self) -> StreamFigures[Array]:
        entering = self.passage.stream.entering_temperature
        return replace(super().figures(), inlet_temperature=entering[:, 0], re_in=self._inlet_re[:, 0])

    def findings(self, survey: Survey, uses: list[Use]) -> Iterator[Finding]:
        passage, film, flow = self.passage, self.film, self.hydraulics
        solution, stream, side = survey.solution, passage.stream, passage.side
        left = stream.pressure - np.nan_to_num(flow.total[:, None])
        yield from survey.find(
            "vacuum", side, left < _ATMOSPHERE, np.maximum(left, 0.0), _ATMOSPHERE, variable="pressure"
        )
        fall = stream.line.temperature(stream.pressure) - stream.line.temperature(np.maximum(left, 1e-9))
        least = np.abs(solution.exchanger.across([each.bulk for each in solution.iteration.films])).min(axis=1)[:, None]
        yield from survey.find(
            "saturation-falls", side, fall > 0.05 * least, fall, least, variable="fall in saturation"
        )
        if side == "tube" and passage.setting.horizontal and stream.coefficient is None:
            re = self._inlet_re
            yield from survey.find("vapour-shear", side, re > CHATO_RE, re, CHATO_RE, variable="re")
        edge = stream.fluid.low
        cold = film.wall < edge.temperature
        yield from survey.find(f"wall-{edge.boundary}", side, cold, film.wall, edge.temperature, above=False)
