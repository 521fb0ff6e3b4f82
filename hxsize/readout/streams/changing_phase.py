"""What is read off a stream that may condense or boil as it flows."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from hxsize.arrays import Array, Mask, Number
from hxsize.core.streams.base import Film, middle, steps
from hxsize.core.streams.changing_phase import ChangingAtTheWall, ChangingPassage, WithinCells
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.correlations import sources, two_phase
from hxsize.correlations.joins import Use
from hxsize.correlations.methods import regime_index
from hxsize.correlations.ranges import Excursion, excursions
from hxsize.properties.table import PropertyTable
from hxsize.properties.two_phase import FluidState
from hxsize.readout.figures import StreamFigures, ZoneFigures, Zones
from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.streams.hydraulics import Hydraulics, marched
from hxsize.readout.streams.regimes import out_of_range, regime_findings, regime_remarks
from hxsize.readout.survey import LEAST_SHARE, Finding, Survey
from hxsize.records import ABSENT

_SATURATED = 1e-5  # of the quality; a unit that is sized to reach saturation passes it by the solver's tolerance
_FILM_BOILS = 30.0  # K over saturation


def _in_two_phases(quality: Array) -> Array:
    return np.where(np.abs(quality - 0.5) <= 0.5 + _SATURATED, np.clip(quality, 0.0, 1.0), np.nan)


class ChangingReadout(StreamReadout):
    passage: ChangingPassage

    @property
    def _inside(self) -> WithinCells:
        inside: WithinCells = self.film.state
        return inside

    @cached_property
    def _nodes(self) -> FluidState:
        state: FluidState = self.solution.bulk(self.passage).state.nodes
        return state

    @cached_property
    def _quality(self) -> Array:
        """The quality in each cell."""
        return middle(self._nodes.quality)

    @cached_property
    def _ends(self) -> tuple[FluidState, FluidState]:
        stream, solution = self.passage.stream, self.solution
        gain = solution.gain(self.passage)
        return stream.state_after(0.0 * gain), stream.state_after(gain, solution.outlet_ratio(self.passage))

    @cached_property
    def _phases(self) -> list[tuple[OnePhasePassage, Film, Mask]]:
        """The liquid and the vapour, with the cells in which each flows alone."""
        passage, inside = self.passage, self._inside
        return [
            (passage.liquid, inside.liquid, self._quality < 0.0),
            (passage.vapour, inside.vapour, self._quality > 1.0),
        ]

    @cached_property
    def one_phase(self) -> Number:
        return np.where(np.abs(self._quality - 0.5) > 0.5, 1.0, np.nan)

    @cached_property
    def hydraulics(self) -> Hydraulics:
        """In two phases, the velocity is that of both together, and the Mach number the vapour's own."""
        nodes, passage = self._nodes, self.passage
        vapour = np.clip(nodes.quality, 0.0, 1.0) / (nodes.rho_v * passage.volumes(self.solution.bulk(passage)).mixed)
        sound = passage.substance.vapour.at("sound_speed", nodes.in_vapour_table)
        return marched(self.solution, passage, self.film, vapour / sound)

    @cached_property
    def _latent(self) -> list[Use]:
        flux, c = self._inside.latent_flux.sum(axis=2), self.film.conditions
        both = (sources.CAVALLINI, flux < 0.0), (sources.GUNGOR_WINTERTON, flux > 0.0)
        return [Use(source, where, c.re) for source, where in both if self.passage.stream.coefficient is None]

    @cached_property
    def uses(self) -> list[Use]:
        own = (
            replace(use, where=use.where & alone)
            for passage, film, alone in self._phases
            if alone.any()
            for use in passage.uses(film.conditions)
        )
        return [*self._latent, *own]

    def capacity_rate(self) -> Array:
        rise = np.abs(self._ends[1].temperature - self._ends[0].temperature) + 1e-3
        latent = np.abs(self.solution.gain(self.passage)) * self.passage.flow / (self.passage.stream.flow * rise)
        return np.maximum(latent, super().capacity_rate())

    def ends(self) -> list[tuple[PropertyTable, Array]]:
        substance = self.passage.substance
        return [
            (substance.vapour, end.in_vapour_table[:, 0])
            if end.quality.item() > 1.0 - _SATURATED
            else (substance.liquid, end.in_liquid_table[:, 0])
            for end in self._ends
        ]

    def phase_profile(self) -> tuple[Number, Number]:
        return _in_two_phases(self._quality), middle(self._nodes.saturation)

    def _zones(self) -> Zones[Array]:
        """A cell's quality runs evenly over its samples' steps, each of which has its own share of the length."""
        inside, grid, iteration = self._inside, self.solution.grid, self.solution.iteration
        step = np.abs(steps(self._nodes.quality))[:, :, None] / self.passage.samples + 1e-12
        liquid, vapour = (
            np.clip(0.5 + each / step, 0.0, 1.0) for each in (-inside.state.quality, inside.state.quality - 1.0)
        )
        width = grid.width / grid.width.sum(axis=1, keepdims=True)
        heat = iteration.heat * self.solution.exchanger.driving_difference * self.solution.problem.hardware.trains
        order = self.passage.along_flow(np.arange(len(grid.leg), dtype=float)[None])

        def zone(share: Array) -> ZoneFigures[Array]:
            length = (share * inside.length).sum(axis=2) * width
            place = (length * order).sum(axis=1) / length.sum(axis=1)
            duty = (share.mean(axis=2) * heat).sum(axis=1) * np.sign(self.solution.duty)
            return ZoneFigures(length.sum(axis=1), duty, place)

        return Zones(zone(vapour), zone(1.0 - liquid - vapour), zone(liquid))

    @cached_property
    def _boiling_flux(self) -> Array:
        """The greatest heat flux under which each cell boils, away from the inlets."""
        return self.walls.away_from_inlets((self._inside.flux * (self._inside.latent_flux > 0.0)).max(axis=2))

    def figures(self) -> StreamFigures[Array]:
        passage, c, (inlet, outlet) = self.passage, self.film.conditions, self._ends
        substance, own, scale = passage.substance, super().figures(), passage.mass_flux * passage.channel.diameter

        def reynolds(end: FluidState) -> Array:
            liquid = substance.liquid.viscous(end.in_liquid_table)[0]
            vapour = np.where(end.quality > 1.0 - _SATURATED, substance.vapour.viscous(end.in_vapour_table)[0], np.nan)
            return np.asarray(scale / np.where(end.quality < _SATURATED, liquid, vapour))[:, 0]

        regime = passage.along_flow(regime_index(c.re, *passage.transition(c)) * self.one_phase + 0.0 * scale)
        least, boils = np.fmin.reduce(regime, axis=1), passage.sign > 0.0 and substance.can_boil
        has_a_wall = passage.channel.hardware.overall_coefficient is None
        return replace(
            own,
            inlet_quality=_in_two_phases(inlet.quality)[:, 0],
            outlet_quality=_in_two_phases(outlet.quality)[:, 0],
            subcooling=(outlet.saturation - outlet.temperature).clip(0.0)[:, 0],
            superheat=(outlet.temperature - outlet.saturation).clip(0.0)[:, 0],
            zones=self._zones(),
            re_in=reynolds(inlet),
            re_out=reynolds(outlet),
            transition_start=own.transition_start + 0.0 * least,
            transition_end=own.transition_end + 0.0 * least,
            least_regime=least,
            greatest_regime=np.fmax.reduce(regime, axis=1),
            first_regime=regime[np.arange(len(regime)), np.isfinite(regime).argmax(axis=1)],
            boiling_flux=self._boiling_flux.max(axis=1) if boils else ABSENT,
            past_film_boiling=(self.wall - self._film_boils_at).max(axis=1) if boils and has_a_wall else ABSENT,
            critical_flux=np.array([substance.saturated.critical_flux]) if boils else ABSENT,
        )

    def _boiling(self, survey: Survey) -> Iterator[Finding]:
        passage, side, x = self.passage, self.passage.side, self._quality
        saturated, saturation, flux = passage.substance.saturated, middle(self._nodes.saturation), self._boiling_flux
        most, over, boils = saturated.critical_flux, self.wall - saturation, flux > 0.0
        for cause, share, least in (("burns-out", 1.0, 0.0), ("near-burnout", 0.5, LEAST_SHARE)):
            where = (flux > share * most) & ((share == 1.0) | (flux.max(axis=1, keepdims=True) <= most))
            yield from survey.find(cause, side, where, flux, most, variable="heat flux", least=least)
        if passage.channel.hardware.overall_coefficient is not None:
            return
        bubbles = (x < 0.0) & boils & (over > two_phase.boiling_onset(saturated, saturation, flux))
        if not isinstance(passage.stream, ChangingAtTheWall):
            yield from survey.find(
                "subcooled-boiling", side, bubbles, self.wall, saturation, variable="wall temperature"
            )
        starts, limit = self._dries_at, self._film_boils_at
        dries, imposed = boils & (x > starts) & (x < 1.0), self.solution.problem.outer.imposes_heat
        yield from survey.find("dry-out", side, dries, x, starts, variable="quality", severe=np.bool_(imposed) & dries)
        yield from survey.find(
            "film-boiling", side, self.wall > limit, self.wall, limit, variable="wall temperature", least=0.0
        )

    @cached_property
    def _dries_at(self) -> Array:
        """The quality at which the wall starts to dry out, in each cell."""
        passage, flux = self.passage, self._inside.flux.mean(axis=2)
        return two_phase.dry_out(passage.substance.saturated, passage.mass_flux, passage.heated_diameter)(flux)[0]

    @cached_property
    def _film_boils_at(self) -> Array:
        """The wall's temperature at which vapour would cover it. It is infinite where nothing boils on it."""
        limit = np.minimum(middle(self._nodes.saturation) + _FILM_BOILS, self.passage.substance.critical_temperature)
        return np.where((self._boiling_flux > 0.0) & ~(self._quality > self._dries_at), limit, np.inf)

    def _ranges(self, survey: Survey) -> Iterator[Finding]:
        passage, substance = self.passage, self.passage.substance
        variables: dict[str, Number] = {
            "diameter_mm": 1e3 * passage.heated_diameter,
            "mass_flux": passage.mass_flux,
            "saturation_K": substance.bubble,
            "reduced_pressure": substance.saturated.reduced_pressure,
        }
        unmeasured = (
            Excursion(use.source, "carbon dioxide", use.where) for use in self._latent if substance.carbon_dioxide
        )
        return out_of_range(
            survey, passage, [*excursions(self._latent, self.film.conditions, **variables), *unmeasured]
        )

    def remarks(self, survey: Survey) -> Iterator[Finding]:
        for own, film, alone in self._phases:
            if alone.any():
                yield from regime_remarks(survey.within(alone), own, film, own.uses(film.conditions))

    def _unasked_change(self, survey: Survey, stream: ChangingAtTheWall) -> Iterator[Finding]:
        side, wall, left, name = self.passage.side, self.wall, self._ends[1].quality, "wall temperature"
        bubble, dew = stream.phase_boundaries
        if stream.plain.fluid.gas:
            yield from survey.find("wet-wall", side, wall < dew, wall, dew, above=False, variable=name)
            yield from survey.find("wet-outlet", side, left < 1.0, 1.0 - np.maximum(left, 0.0), variable="condensed")
        else:
            yield from survey.find("boiling-wall", side, wall > bubble, wall, bubble, variable=name, least=0.0)
            yield from survey.find("boiled-outlet", side, left > 0.0, np.minimum(left, 1.0), variable="boiled")

    def findings(self, survey: Survey) -> Iterator[Finding]:
        passage, substance = self.passage, self.passage.substance
        for own, film, alone in self._phases:
            if alone.any():
                yield from regime_findings(survey.within(alone), own, film, own.uses(film.conditions))
        yield from self._ranges(survey)
        if passage.sign > 0.0 and substance.can_boil:
            yield from self._boiling(survey)
        if isinstance(passage.stream, ChangingAtTheWall):
            yield from self._unasked_change(survey, passage.stream)
        for edge in substance.liquid.cold_edges:
            yield from self.past_edge(survey, edge, above=False)
        yield from self.doubts(survey.within(self._quality < 1.0), substance.liquid)
        yield from self.doubts(survey.within(self._quality > 1.0), substance.vapour)
        yield from self.compression(survey)
        yield from self.erosion(survey.within(self._quality > 0.0), passage.mass_flux**2 * self.hydraulics.volume)
        if passage.channel.nozzle_diameter is not None:
            inlet = self._ends[0]
            x = np.clip(inlet.quality, 0.0, 1.0)
            density, wet = 1.0 / (x / inlet.rho_v + (1.0 - x) / inlet.rho_l), (x > 0.0) & (inlet.quality < 1.001)
            for always in (True, False):
                yield from self.impingement(survey.within(wet == always), passage.flow, density, always)
