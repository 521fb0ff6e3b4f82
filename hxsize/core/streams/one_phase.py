"""A liquid or a gas that keeps its phase: from local temperatures to the local film coefficient."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hxsize.arrays import Array, Number, collapse
from hxsize.core.sides import Side
from hxsize.core.streams.base import Feed, Local, Passage
from hxsize.core.unit.grid import Grid
from hxsize.core.unit.hardware import Hardware
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.friction import friction_factor
from hxsize.correlations.joins import PartGas, Use, well_turbulent
from hxsize.correlations.methods import join
from hxsize.correlations.scatter import friction_scatter, scatter


@dataclass(frozen=True, kw_only=True)
class OnePhase(Feed):
    transition: tuple[float, float] | None = None
    gas_weight: Array | None = None  # of a gas that is so near its critical point that it is partly a liquid
    erodes_over: tuple[tuple[float, float], ...] = ()  # a liquid's greatest velocity, up to each temperature
    fouls_under: float = 0.0  # the velocity below which it tends to foul

    @cached_property
    def inlet_enthalpy(self) -> Array:
        return self.fluid.enthalpy(self.inlet_temperature)

    def heat_to_reach(self, temperature: Array) -> Array:
        return self.flow * (self.fluid.enthalpy(temperature) - self.inlet_enthalpy)

    def temperature_after(self, heat: Array) -> Array:
        return self.fluid.temperature(self.inlet_enthalpy + heat / self.flow)

    def flow_for(self, gain: Array) -> Array:
        return self.flow

    def passage(self, hardware: Hardware, side: Side, grid: Grid, heated: bool, uniform_flux: bool) -> Passage:
        return OnePhasePassage(self, hardware, side, grid, heated, uniform_flux)


class OnePhasePassage(Passage):
    stream: OnePhase

    def __init__(
        self, stream: OnePhase, hardware: Hardware, side: Side, grid: Grid, heated: bool, uniform_flux: bool
    ) -> None:
        super().__init__(stream, hardware, side, grid, heated, uniform_flux)
        self.setting = self.setting.but(
            gas=stream.fluid.gas and stream.gas_weight is None, transition=stream.transition
        )
        _ = self.setting.place  # every copy then carries it
        self.join = join(stream.method, self.setting)
        if stream.gas_weight is not None:
            self.join = PartGas(join(stream.method, self.setting.as_gas()), self.join, stream.gas_weight)
        self._any_re_feels_w = callable(stream.method) or not self.setting.horizontal
        self._re_times_viscosity = collapse(self.mass_flux * self.channel.diameter)
        self._volume = collapse(self.channel.diameter**3)
        self._h_over_nu_k = collapse(stream.factor / self.channel.diameter)
        self._flow = collapse(self.flow)
        self._enthalpy_line = collapse(stream.inlet_enthalpy[:, :, None]), collapse((self.sign / self.flow)[:, :, None])

    def temperature(self, heat: Array) -> Array:
        return self.stream.fluid.temperature(self._enthalpy_line[0] + heat * self._enthalpy_line[1])

    def heat_between(self, first: Array, second: Array) -> Array:
        enthalpy = self.stream.fluid.enthalpy
        return np.abs(enthalpy(second) - enthalpy(first)) * self.flow

    def capacity_rate(self, specific_heat: Array) -> Array:
        return specific_heat * self._flow

    def local(self, bulk: Array, wall: Array) -> Local:
        fluid = self.stream.fluid
        viscosity, prandtl = fluid.viscous(bulk)
        conductivity, buoyancy = fluid.thermal(bulk)
        lift = buoyancy * (wall - bulk)
        groups = self.channel.local_conditions(conductivity)
        if fluid.gas:
            groups["temperature_ratio"] = bulk / wall
        if not self.setting.gas:
            groups["viscosity_ratio"], groups["prandtl_ratio"] = fluid.wall_ratios(bulk, wall, (viscosity, prandtl))
        if not self.setting.horizontal:
            groups["aided"] = 1.0 * (lift * self.rising > 0.0)
        re, gr = self._re_times_viscosity / viscosity, np.abs(lift) * self._volume
        conditions = self.setting.but(re=re, pr=prandtl, gr=gr, **groups)
        specific_heat = prandtl * conductivity / viscosity if fluid.complete else fluid.at("specific_heat", bulk)
        return Local(bulk, wall, conditions, conductivity, specific_heat)

    def coefficient(self, local: Local, conditions: Conditions) -> Array:
        coefficient = self.join.nusselt(conditions) * local.conductivity * self._h_over_nu_k
        if self.stream.error is None:
            return coefficient
        return np.asarray(coefficient * np.exp(self.stream.error * self.scatter(conditions)))

    def correlations(self, c: Conditions) -> list[Use]:
        return self.join.uses(c)

    def scatter(self, c: Conditions) -> Number:
        return scatter(self.join, c)

    def flow_exponent(self, c: Conditions) -> Number:
        gain = self.join.nusselt(c.but(re=1.01 * c.re)) / self.join.nusselt(c)
        return np.asarray(np.log(gain) / np.log(1.01))

    def transition(self, c: Conditions) -> tuple[Number, Number]:
        return self.join.limits(c)

    def feels_wall_condition(self, c: Conditions) -> bool:
        return self._any_re_feels_w or not well_turbulent(c)

    def friction_factor(self, c: Conditions) -> Array:
        stream, roughness = self.stream, collapse(self.channel.hardware.roughness / self.channel.diameter)
        factor = friction_factor(c, roughness)
        if isinstance(self.join, PartGas):
            factor = self.join.mean(friction_factor(c.as_gas(), roughness), factor)
        if stream.friction_error is not None:
            factor = factor * np.exp(stream.friction_error * friction_scatter(self.join, c))
        return factor if stream.friction_scale is None else factor * stream.friction_scale
