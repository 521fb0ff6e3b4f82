"""A pure vapour in a drained space: it holds its temperature, and draws as much as condenses."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.sides import Side
from hxsize.core.streams.base import Bulk, Feed, Local, Passage, middle
from hxsize.core.unit.grid import Grid
from hxsize.core.unit.hardware import Hardware
from hxsize.correlations import sources
from hxsize.correlations.condensing import VAPOUR_SHARE, chato, falling_film, nusselt_horizontal
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.friction import friction_factor
from hxsize.correlations.inlets import INLETS
from hxsize.correlations.joins import Use
from hxsize.correlations.scatter import CONDENSING_F, CONDENSING_H
from hxsize.properties.scaled import SCALABLE
from hxsize.properties.table import GRAVITY
from hxsize.properties.vapour import SaturationLine

_LEAST_DIFFERENCE = 1e-9  # K; with none, h would be infinite
_FALL_EXPONENT = 2.8  # friction goes as the 1.8th power of the vapour that is left, which condenses about evenly
MEAN_FALL = _FALL_EXPONENT / (_FALL_EXPONENT + 1.0)  # along the unit, as a share of that by the outlet
_PASSES = 14  # each leaves about a quarter of the last one's error in the film's Re


@dataclass(frozen=True, kw_only=True)
class DrainedVapour(Feed):
    """A heating vapour. Its `inlet_temperature` is that of saturation, and its `fluid` is its condensate."""

    holds_temperature = True

    line: SaturationLine
    entering_temperature: Array
    superheat: Array  # in each kilogram
    stated_pressure: Array  # before any valve
    fall: Array | None = None  # of its temperature by the outlet; the solver sets this, where the drop makes it matter

    @cached_property
    def heat_of_a_kilogram(self) -> Array:
        return self.line.latent_heat(self.inlet_temperature) + self.superheat

    def heat_to_reach(self, temperature: Array, ratio: Number = 1.0) -> Array:
        rise = temperature - self.inlet_temperature
        return np.where(np.abs(rise) > _LEAST_DIFFERENCE, np.copysign(np.inf, rise), 0.0)

    def temperature_after(self, heat: Array, ratio: Number = 1.0) -> Array:
        return self.inlet_temperature + np.zeros_like(heat)

    def throttled(self, temperature: Array) -> Self:
        """The vapour keeps its enthalpy through the valve, and its condensate leaves colder."""
        liquid, line = self.fluid.enthalpy, self.line
        heat = self.heat_of_a_kilogram + liquid(self.inlet_temperature) - liquid(temperature)
        pressure = self.pressure * line.pressure(temperature) / line.pressure(self.inlet_temperature)
        superheat = heat - line.latent_heat(temperature)
        return replace(self, inlet_temperature=temperature, pressure=pressure, superheat=superheat)

    def falling(self, fall: Array) -> Self:
        return replace(self, fall=fall)

    def flow_for(self, gain: Array) -> Array:
        return -gain / self.heat_of_a_kilogram

    def passage(self, hardware: Hardware, side: Side, grid: Grid, heated: bool, uniform_flux: bool) -> Passage:
        return CondensingPassage(self, hardware, side, grid, heated, uniform_flux)


class CondensingPassage(Passage):
    """A drained vapour in its channel. Its Re and its regime are NaN, as those of one phase do not apply."""

    stream: DrainedVapour

    def __init__(
        self, stream: DrainedVapour, hardware: Hardware, side: Side, grid: Grid, heated: bool, uniform_flux: bool
    ) -> None:
        super().__init__(stream, hardware, side, grid, heated, uniform_flux)
        line, saturation = stream.line, stream.inlet_temperature
        self._latent, self._vapour = line.latent_heat(saturation), line.vapour_density(saturation)
        self._starts_at_top = (-self.rising if self.backward else self.rising)[:: grid.segments, None] < 0.0

    def bulk(self, heat: Array, ratio: Array | None = None) -> Bulk:
        nodes = self.stream.inlet_temperature[:, :, None] - self._fallen + np.zeros_like(heat)
        return Bulk(heat, None, nodes, middle(nodes))

    @cached_property
    def _fallen(self) -> Number:
        """How far friction has lowered the saturation temperature at each node."""
        if self.stream.fall is None:
            return 0.0
        passed = self.since_inlet(self.grid.from_zero(self.grid.accumulated(self.grid.width)))
        ahead = np.maximum(1.0 - passed / passed.max(axis=(1, 2), keepdims=True), 0.0)
        return np.asarray(self.stream.fall[:, :, None] * (1.0 - ahead**_FALL_EXPONENT))

    def isobaric_rise(self, bulk: Bulk) -> Array:
        return np.zeros_like(bulk.mean)

    def vapour_left(self, given: Array) -> Array:
        """Returns the mass flux that is still to condense at each node, from the heat that is given in each cell."""
        flux = given / (self.stream.heat_of_a_kilogram * self.channel.area)
        taken = self.since_inlet(self.grid.from_zero(self.grid.accumulated(flux)))
        ends = taken[:, :, 0 if self.backward else -1, None]
        return np.maximum((ends[:, -1:] if self.in_series else ends) - taken, 1e-15)

    def entering_flux(self, left: Array) -> Array:
        """Returns the mass flux at the inlet of the branch that draws most."""
        return np.asarray(left[:, :, -1 if self.backward else 0].max(axis=1, keepdims=True))

    def pressure_drop(self, mass_flux: Array) -> Array:
        """The drop is that of friction alone, with no credit for the vapour's slowing down."""
        stream, diameter, hardware = self.stream, self.channel.diameter, self.channel.hardware
        line, t, length = stream.line, stream.inlet_temperature, hardware.length / hardware.branches_of(self.side)
        developed = self.fixed_conditions.but(inlet=INLETS["developed"], onset=1.0, gas=True)

        def friction(density: Array, viscosity: Array) -> Array:
            c = developed.but(re=mass_flux * diameter / viscosity, x_over_d=1e6)
            return friction_factor(c, hardware.roughness / diameter) * length / diameter * mass_flux**2 / (2 * density)

        drop = VAPOUR_SHARE * friction(line.vapour_density(t), line.vapour_viscosity(t))
        drop = drop + (1.0 - VAPOUR_SHARE) * friction(stream.fluid.at("density", t), stream.fluid.at("viscosity", t))
        drop = drop if stream.friction_scale is None else drop * stream.friction_scale
        return drop if stream.friction_error is None else drop * np.exp(stream.friction_error * CONDENSING_F)

    def saturation_fall(self, drop: Array) -> Array:
        """Returns how far a pressure drop lowers the saturation temperature."""
        line, pressure = self.stream.line, self.stream.pressure
        return line.temperature(pressure) - line.temperature(np.maximum(pressure - np.nan_to_num(drop), 1e-9))

    def fall_in_temperature(self, given: Array) -> Array:
        """A vapour that would lose over half of its pressure cannot flow, and is rated at its inlet's pressure."""
        drop = self.pressure_drop(self.entering_flux(self.vapour_left(given)))
        return np.where(drop > 0.5 * self.stream.pressure, 0.0, self.saturation_fall(drop))

    def heat_between(self, first: Array, second: Array) -> Array:
        """The vapour holds its temperature, so its state holds no heat."""
        return np.zeros_like(first + second)

    def capacity_rate(self, specific_heat: Array) -> Array:
        return np.full_like(specific_heat, np.inf)

    def local(self, bulk: Bulk, wall: Array) -> Local:
        unknown = np.full_like(wall, np.nan)
        conditions = self.fixed_conditions.but(re=unknown, pr=unknown, gr=unknown)
        return Local(bulk.mean, wall, conditions, unknown, np.full_like(wall, 1e3))

    def correlations(self, c: Conditions) -> list[Use]:
        level = sources.CHATO if self.side == "tube" else sources.NUSSELT_FILM
        return [Use(level if c.horizontal else sources.FALLING_FILM, np.ones((1, 1), dtype=bool), c.re)]

    def scatter(self, c: Conditions) -> Number:
        return CONDENSING_H

    def wants_finer_grid(self) -> bool:
        return (
            not self.fixed_conditions.horizontal and self.grid.segments < 128
        )  # a falling film's error adds up along the leg

    def _from_top(self, cells: Array) -> Array:
        """Returns the integral from the top of each leg, which starts dry."""
        legs = (cells * self.grid.width).reshape(len(cells), -1, self.grid.segments)
        passed = np.where(self._starts_at_top, legs.cumsum(axis=2), legs[:, :, ::-1].cumsum(axis=2)[:, :, ::-1])
        return np.asarray((passed - 0.5 * legs).reshape(cells.shape))

    def coefficient(self, local: Local, conditions: Conditions) -> Array:
        stream, hardware = self.stream, self.channel.hardware
        dt = np.maximum(local.bulk - local.wall, _LEAST_DIFFERENCE)
        rho, cp, mu, k = (stream.fluid.at(name, local.bulk - 0.5 * dt) for name in SCALABLE)
        factor = stream.factor if stream.error is None else stream.factor * np.exp(stream.error * CONDENSING_H)
        if self.fixed_conditions.horizontal and self.side == "tube":
            return factor * chato(dt, hardware.bore, rho, self._vapour, mu, k, cp, self._latent)
        if self.fixed_conditions.horizontal:
            single = nusselt_horizontal(dt, hardware.outer_diameter, rho, self._vapour, mu, k, cp, self._latent)
            return factor * single * np.power(hardware.tubes, -1 / 8)
        scale = factor * k / np.cbrt(np.square(mu / rho) / GRAVITY)
        growth = scale * dt / (stream.heat_of_a_kilogram + 0.68 * cp * dt)
        re = np.power(16 / 3 * 1.10 * self._from_top(growth) / mu, 0.75)  # Nusselt's smooth film
        for _ in range(_PASSES):
            re = 4.0 * self._from_top(growth * falling_film(re, mu * cp / k)) / mu
        return scale * falling_film(re, mu * cp / k)
