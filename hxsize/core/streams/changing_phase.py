"""A stream that flows through, and may condense or boil on the way. Its state is its enthalpy and its pressure."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from hxsize.arrays import Array, Mask, Number, collapse, column
from hxsize.core.numerics.roots import WORTH_PICKING, Improver, Picker, fixed_share, picker
from hxsize.core.sides import Side
from hxsize.core.streams.base import Bulk, Feed, Film, Local, Passage, Volumes, middle, steps
from hxsize.core.streams.one_phase import OnePhase, OnePhasePassage
from hxsize.core.unit.grid import Grid
from hxsize.core.unit.hardware import Hardware
from hxsize.correlations import sources, two_phase
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.friction import friction_factor
from hxsize.correlations.inlets import INLETS
from hxsize.correlations.joins import Use
from hxsize.correlations.scatter import BOILING_H, CONDENSING_F, CONDENSING_H, HARDER_H
from hxsize.properties.table import Edge, PropertyTable
from hxsize.properties.two_phase import FluidState, TwoPhaseFluid
from hxsize.records import ABSENT

_LEAST_REST = 1e-9  # m2 K/W; a surface that is held has none
_SLIGHT = 1e-3  # K


@dataclass(frozen=True, kw_only=True)
class ChangingPhase(Feed):
    """A stream that may condense or boil as it flows through. Its `fluid` is the table of its liquid."""

    changes_phase = True
    substance: TwoPhaseFluid
    inlet_enthalpy: Array
    transition: tuple[float, float] | None = None
    has_a_drop: bool = True  # else its channel is not known

    @property
    def follows_pressure(self) -> bool:
        return self.has_a_drop and not self.pressure_ran_out

    @property
    def has_one_capacity_rate(self) -> bool:
        return False

    @property
    def least_ratio(self) -> float:
        return self.substance.least_ratio

    @property
    def edges(self) -> tuple[Edge, Edge]:
        return self.substance.liquid.low, self.substance.vapour.high

    @property
    def phase_boundaries(self) -> tuple[Number, ...]:
        return self.substance.boundaries

    def heat_to_reach(self, temperature: Array, ratio: Number = 1.0) -> Array:
        return self.flow * (self.substance.enthalpy(temperature, self.inlet_enthalpy, ratio) - self.inlet_enthalpy)

    def heat_for(self, aim: str, value: Array, ratio: Number = 1.0) -> Array:
        if aim == "outlet_temperature":
            return self.heat_to_reach(value, ratio)
        quality, kelvins = {"subcooling": (0.0, -value), "superheat": (1.0, value)}.get(aim, (value, 0.0 * value))
        enthalpy = self.substance.at_quality(quality, ratio) + self.substance.beyond(kelvins, ratio)
        return np.asarray(self.flow * (enthalpy - self.inlet_enthalpy))

    def state_after(self, heat: Array, ratio: Number = 1.0) -> FluidState:
        return self.substance.state(self.inlet_enthalpy + heat / self.flow, ratio)

    def temperature_after(self, heat: Array, ratio: Number = 1.0) -> Array:
        return self.state_after(heat, ratio).temperature

    def after(self, heat: Array) -> Self:
        return replace(super().after(heat), inlet_enthalpy=self.inlet_enthalpy + heat / self.flow)

    def flow_for(self, gain: Array) -> Array:
        return self.flow

    def as_one_phase(self, table: PropertyTable, temperature: float) -> OnePhase:
        """Returns the whole flow as its liquid, or as its vapour."""
        shared = {each.name: getattr(self, each.name) for each in fields(Feed)}
        shared.update(fluid=table, inlet_temperature=column(temperature), transition=self.transition)
        return OnePhase(**shared)

    def passage(self, hardware: Hardware, side: Side, grid: Grid, heated: bool, uniform_flux: bool) -> Passage:
        return ChangingPassage(self, hardware, side, grid, heated, uniform_flux)


@dataclass(frozen=True, kw_only=True)
class ChangingAtTheWall(ChangingPhase):
    """A stream that the case gives as one phase, and that would stay so, but which condenses or boils on its wall."""

    plain: OnePhase  # its outlet is read from this, so that it agrees with what the target asks

    @classmethod
    def of(cls, plain: OnePhase) -> Self:
        assert plain.two_phases
        substance, shared = plain.two_phases, {each.name: getattr(plain, each.name) for each in fields(Feed)}
        enthalpy = substance.enthalpy(plain.inlet_temperature, substance.at_quality(1.0 * plain.fluid.gas))
        shared.update(fluid=substance.liquid, transition=plain.transition)
        return cls(**shared, substance=substance, inlet_enthalpy=enthalpy, plain=plain)

    @property
    def has_one_capacity_rate(self) -> bool:
        return not self.plain.fluid.gas

    def mean_rate(self, temperature: Array) -> Array:
        if self.has_one_capacity_rate:
            return replace(self.plain, flow=self.flow).mean_rate(temperature)
        return super().mean_rate(temperature)

    def heat_for(self, aim: str, value: Array, ratio: Number = 1.0) -> Array:
        return replace(self.plain, flow=self.flow).heat_for(aim, value, ratio)

    def temperature_after(self, heat: Array, ratio: Number = 1.0) -> Array:
        unchanged = replace(self.plain, flow=self.flow).temperature_after(heat, ratio)
        if not self.plain.fluid.gas:
            return np.minimum(unchanged, self.substance.bubble)
        state = self.state_after(heat, ratio)
        return np.where(state.quality > 1.0, unchanged, state.temperature)


class States(NamedTuple):
    nodes: FluidState
    samples: FluidState
    isobaric_rise: Array


class WithinCells(NamedTuple):
    """The state at even steps of the heat within each cell, over (points, cells, samples)."""

    state: FluidState
    liquid: Film  # of each cell, with the whole flow as that phase
    vapour: Film
    length: Array = ABSENT  # each step's share of the cell's
    flux: Array = ABSENT  # into the stream
    latent_flux: Array = ABSENT  # the part of that which boils it, or condenses it if negative
    wall: Array = ABSENT


def _solved_ratio(ratio_of: Callable[[Picker], Improver], guess: Array, tolerance: float, where: Mask) -> Array:
    """Returns the ratio of two resistances, where it depends on the second one's share of their sum.

    It is only right `where` it is asked for.
    """

    def improver(ratio: Improver) -> Improver:
        return lambda share: np.reciprocal(1.0 + ratio(share))

    if where.size > WORTH_PICKING and 4 * np.count_nonzero(where) < 3 * where.size:
        some, found = picker(where.shape, where.nonzero()), np.ones_like(guess)
        found[where] = _solved_ratio(
            lambda pick: ratio_of(lambda values: pick(some(values))), guess[where], tolerance, where[where]
        )
        return found
    ratio = ratio_of(lambda values: values)
    return ratio(fixed_share(improver(ratio), guess, tolerance, lambda pick: improver(ratio_of(pick))))


class ChangingPassage(Passage):
    """One law gives the heat flux from vapour to liquid.

    As that law has cliffs, a cell's h is the mean of several samples.
    """

    stream: ChangingPhase
    solves_its_wall = True
    samples = 4  # in each cell

    def __init__(
        self, stream: ChangingPhase, hardware: Hardware, side: Side, grid: Grid, heated: bool, uniform_flux: bool
    ) -> None:
        super().__init__(stream, hardware, side, grid, heated, uniform_flux)
        self.substance = substance = stream.substance
        phases = (substance.liquid, substance.bubble), (substance.vapour, substance.dew)
        self.liquid, self.vapour = (
            OnePhasePassage(stream.as_one_phase(*each), hardware, side, grid, heated, uniform_flux) for each in phases
        )
        self._line = stream.inlet_enthalpy[:, :, None], (self.sign / self.flow)[:, :, None]
        self._along = (np.arange(self.samples) + 0.5) / self.samples
        self.sizes = collapse(self.mass_flux[:, :, None]), collapse(self.heated_diameter[:, :, None])
        self._surface_diameter = collapse((hardware.bore if side == "tube" else hardware.outer_diameter)[:, :, None])
        # Boiling feeds on its own flux, so an early error grows. A second grid then shows how far.
        self.roughness_weight = 1.0 if heated and grid.segments <= 32 else 0.15
        self._harder = HARDER_H * (side == "annulus" or substance.saturated.glide > 1.0)

    def _enthalpy(self, heat: Array) -> Array:
        return self._line[0] + heat * self._line[1]

    def bulk(self, heat: Array, ratio: Array | None = None) -> Bulk:
        """Finds the states at the nodes, at the samples, and at each cell's end at the pressure of its start."""

        def together(nodes: Array, ends: Array) -> Array:
            return np.concatenate([each.reshape(len(nodes), -1) for each in (nodes, self.within(nodes), ends)], axis=1)

        enthalpy = together(nodes := self._enthalpy(heat), nodes[:, :, 1:])
        found = self.substance.state(enthalpy, 1.0 if ratio is None else together(ratio, ratio[:, :, :-1]))
        first, last = heat[0].size, -heat[0, :, 1:].size
        at_nodes = FluidState(*(each[:, :first].reshape(heat.shape) for each in found))
        within = FluidState(*(each[:, first:last].reshape(len(heat), -1, self.samples) for each in found))
        rise = found.temperature[:, last:] - at_nodes.temperature[:, :, :-1].reshape(len(heat), -1)
        return Bulk(heat, ratio, at_nodes.temperature, middle(at_nodes.temperature), States(at_nodes, within, rise))

    def isobaric_rise(self, bulk: Bulk) -> Array:
        states: States = bulk.state
        return states.isobaric_rise

    def heat_between(self, first: Array, second: Array) -> Array:
        enthalpy, near = self.substance.enthalpy, self.stream.inlet_enthalpy
        return np.abs(enthalpy(second, near) - enthalpy(first, near)) * self.flow

    def capacity_rate(self, specific_heat: Array) -> Array:
        return specific_heat * self.flow

    def within(self, nodes: Array) -> Array:
        """Interpolates from the nodes to the samples within each cell."""
        return nodes[:, :, :-1].reshape(len(nodes), -1, 1) + steps(nodes)[:, :, None] * self._along

    def local(self, bulk: Bulk, wall: Array) -> Local:
        """Each phase sees the wall held to its own side of saturation. Its groups are blended by the quality."""
        substance, (nodes, state, _) = self.substance, bulk.state
        cold, hot, rise = middle(nodes.in_liquid_table), middle(nodes.in_vapour_table), wall - bulk.mean
        liquid = self.liquid.between(cold, np.minimum(cold + rise, substance.bubble))
        vapour = self.vapour.between(hot, np.maximum(hot + rise, substance.dew))
        x = np.clip(state.quality, 0.0, 1.0).sum(axis=2) / self.samples
        within = np.clip(np.minimum(state.quality, 1.0 - state.quality) / 0.01, 0.0, 1.0)
        sensible = 1.0 - within.sum(axis=2) / self.samples

        def blend(first: Number, last: Number) -> Array:
            return np.asarray(first + x * (last - first))

        groups = {
            name: blend(getattr(liquid.conditions, name), getattr(vapour.conditions, name))
            for name in ("re", "pr", "gr")
        }
        conductivity, cp = (
            blend(liquid.conductivity, vapour.conductivity),
            blend(liquid.specific_heat, vapour.specific_heat),
        )
        return Local(
            bulk.mean, wall, liquid.conditions.but(**groups), conductivity, cp, sensible, (state, liquid, vapour)
        )

    def film(self, local: Local, flux_weight: Number) -> Film:
        """Until the film is `balanced`, its h is that of one phase."""
        state, *own = local.state
        liquid, vapour = (p.film(each, flux_weight) for p, each in zip((self.liquid, self.vapour), own, strict=True))
        shared = local.bulk, local.wall, local.conditions, local.conductivity, local.specific_heat
        return Film(*shared, *liquid[5:8], state=WithinCells(state, liquid, vapour))

    def coefficient(self, local: Local, conditions: Conditions) -> Array:
        return self.film(local, conditions.flux_weight).coefficient

    def _factor(self, deviation: float) -> Number:
        stream = self.stream
        factor = (
            stream.factor if stream.error is None else stream.factor * np.exp(stream.error * (deviation + self._harder))
        )
        return collapse(factor[:, :, None])

    def _latent_coefficient(
        self, inside: WithinCells, drive: Array, rest: Array, guess: Array, tolerance: float
    ) -> Array:
        """Returns the h of condensing or boiling.

        `drive` is the part of the temperature difference that lies beyond saturation, and `guess` is about the film's
        share of it.
        """
        s, x, horizontal = self.substance.saturated, inside.state.quality, self.fixed_conditions.horizontal
        liquid, vapour = inside.liquid.coefficient[:, :, None], inside.vapour.coefficient[:, :, None]
        size, cooled, heated = np.abs(drive) + 1e-12, self._factor(CONDENSING_H), self._factor(BOILING_H)

        def condenses(pick: Picker) -> Improver:
            """Returns the other resistances over the film's, as a function of the film's share of the difference."""
            own, flux, diameter, surface, plain = map(pick, (x, *self.sizes, self._surface_diameter, liquid / cooled))
            h = two_phase.condensation(s, own, flux, diameter, surface, plain, horizontal)
            behind, whole = pick(cooled * rest), pick(size)
            return lambda share: h(share * whole) * behind

        def boils(pick: Picker) -> Improver:
            """Returns the film's resistance over the others, as a function of their share of the difference."""
            own, flux, diameter, wet, dry = map(pick, (x, *self.sizes, liquid / heated, vapour / heated))
            h = two_phase.boiling(s, own, flux, diameter, wet, dry, horizontal)
            behind, most = pick(heated * rest), pick(size / rest)
            return lambda share: np.reciprocal(h(share * most) * behind)

        h, is_condensing, is_boiling = np.ones_like(drive), drive < 0.0, drive > 0.0
        if is_condensing.any():
            h = _solved_ratio(condenses, guess, tolerance, is_condensing) / rest
        if is_boiling.any():
            start = np.maximum(1.0 - guess, 1.0 / (1.0 + 1.0 / (liquid * rest)))
            h = np.where(is_boiling, 1.0 / (_solved_ratio(boils, start, tolerance, is_boiling) * rest), h)
        return h

    def balanced(self, film: Film, bulk: Bulk, ends: tuple[Array, Array], rest: Array, tolerance: float) -> Film:
        inside: WithinCells = film.state
        state, surface = inside.state, self.channel.bare_surface
        straight = ends[0][:, :, None] + (ends[1] - ends[0])[:, :, None] * self._along
        drive = straight + self.within(bulk.nodes) - state.temperature
        behind = np.maximum(rest * surface, _LEAST_REST)[:, :, None]
        own = np.where(
            state.quality > 0.5, inside.vapour.coefficient[:, :, None], inside.liquid.coefficient[:, :, None]
        )
        resistance, latent = 1.0 / own, np.zeros_like(drive)
        if self.stream.coefficient is None:
            # One phase carries the heat as far as saturation, if the wall lies beyond that.
            sensible = state.saturation - state.temperature
            left = drive - sensible * (1.0 + own * behind)
            left = left * np.where(left > 0.0, state.quality < 1.0, state.quality > 0.0)
            rise = (film.wall - film.bulk)[:, :, None] - sensible
            guess = np.clip(np.abs(rise) / (np.abs(left) + 1e-12), 1e-12, 1.0)
            h = self._latent_coefficient(inside, left, behind, guess, tolerance)
            latent = left / (1.0 / h + behind)
            in_two = left != 0.0
            resistance = np.where(
                in_two, (sensible + latent / h) / np.where(in_two, own * sensible + latent, 1.0), resistance
            )
        flux = drive / (whole := resistance + behind)
        if self.stream.coefficient is not None:
            latent = flux * ((state.quality > 0.0) & (state.quality < 1.0))
        weight = np.reciprocal(apart := np.abs(straight) + _SLIGHT)
        length = weight * whole * np.clip(apart / (np.maximum(drive * np.sign(straight), 0.0) + _SLIGHT), 0.5, 2.0)
        mean, total = np.vecdot(weight, resistance) / weight.sum(axis=2), length.sum(axis=2)
        inside = inside._replace(
            length=length / total[:, :, None], flux=flux, latent_flux=latent, wall=state.temperature + flux * resistance
        )
        return film._replace(
            coefficient=1.0 / mean,
            film_resistance=mean / surface,
            length_correction=total / np.vecdot(weight, whole),
            state=inside,
        )

    def volumes(self, bulk: Bulk) -> Volumes:
        state: FluidState = bulk.state.nodes
        x, rho_l, rho_v = np.clip(state.quality, 0.0, 1.0), state.rho_l, state.rho_v
        mixed = static = x / rho_v + (1.0 - x) / rho_l
        if not self.fixed_conditions.horizontal:
            static = 1.0 / (rho_l + two_phase.void_fraction(x, rho_l, rho_v) * (rho_v - rho_l))
        return Volumes(mixed, two_phase.momentum_volume(x, rho_l, rho_v), static)

    @cached_property
    def _developed(self) -> list[Array]:
        """The friction factors of the whole flow as each phase, developed and isothermal."""
        s, stream, channel = self.substance.saturated, self.stream, self.channel
        setting = self.fixed_conditions.but(inlet=INLETS["developed"], onset=1.0, gas=True, x_over_d=1e6)
        scale = (1.0 if stream.friction_scale is None else stream.friction_scale) * (
            1.0 if stream.friction_error is None else np.exp(stream.friction_error * CONDENSING_F)
        )
        conditions = (setting.but(re=self.mass_flux * channel.diameter / mu) for mu in (s.mu_l, s.mu_v))
        return [
            (scale * friction_factor(c, channel.hardware.roughness / channel.diameter))[:, :, None] for c in conditions
        ]

    @cached_property
    def _hidden(self) -> Array:
        sizes = self.mass_flux, self.channel.diameter, self._developed[1][:, :, 0], self.channel.hardware.roughness
        return two_phase.hidden_moisture(self.substance.saturated, *sizes)[:, :, None]

    def friction_gradient(self, film: Film, volume: Array) -> Array:
        """Within 0.02 of either end of the two phases, that phase's own friction factor takes over."""
        inside: WithinCells = film.state
        x, factors = np.clip(inside.state.quality, 0.0, 1.0), list(self._developed)
        for place, (passage, own, within) in enumerate(
            ((self.liquid, inside.liquid, x), (self.vapour, inside.vapour, 1.0 - x))
        ):
            if np.count_nonzero(weight := np.maximum(1.0 - within / two_phase.JOIN, 0.0)):
                factors[place] = factors[place] + weight * (
                    passage.friction_factor(own.conditions)[:, :, None] - factors[place]
                )
        state = inside.state
        heads = two_phase.friction_gradient(x, factors[0] / state.rho_l, factors[1] / state.rho_v, self._hidden)
        return np.asarray(np.vecdot(heads, inside.length) * (0.5 * self.mass_flux**2 / self.channel.diameter))

    def condenses_rising(self, bulk: Bulk) -> Mask | bool:
        if self.fixed_conditions.horizontal or self.sign > 0.0:
            return False
        x = np.clip(bulk.state.nodes.quality, 0.0, 1.0)
        return np.asarray(((np.abs(steps(x)) > 0.0) & (self.rising > 0.0)).any(axis=1))

    def correlations(self, c: Conditions) -> list[Use]:
        """The readout adds the correlations of each single phase, as it knows where each phase flows."""
        return [Use(sources.GUNGOR_WINTERTON if c.heated else sources.CAVALLINI, np.ones((1, 1), dtype=bool), c.re)]

    def scatter(self, c: Conditions) -> Number:
        return (BOILING_H if c.heated else CONDENSING_H) + self._harder

    def transition(self, c: Conditions) -> tuple[Number, Number]:
        return self.liquid.transition(c)

    def feels_wall_condition(self, c: Conditions) -> bool:
        return True
