"""One stream in its channel: from local temperatures to the local film coefficient."""

from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Number, collapse
from hxsize.core.channels import channel
from hxsize.core.feed import Side
from hxsize.core.grid import Grid
from hxsize.core.problem import Problem
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.friction import friction_factor
from hxsize.correlations.joins import PartGas, Use, well_turbulent
from hxsize.correlations.methods import join
from hxsize.correlations.scatter import friction_scatter, scatter


class Local(NamedTuple):
    """One side's state in every cell, as far as its own temperatures give it."""

    bulk: Array
    wall: Array
    conditions: Conditions
    conductivity: Array
    specific_heat: Array


class Film(NamedTuple):
    """One side's state in every cell. Resistances are for a metre of length."""

    bulk: Array
    wall: Array
    conditions: Conditions
    conductivity: Array
    specific_heat: Array
    coefficient: Array
    film_resistance: Array
    fouling_resistance: Number


class Passage:
    def __init__(self, problem: Problem, side: Side, grid: Grid, heated: bool) -> None:
        hardware = problem.hardware
        self.side, self.stream, self.channel = side, problem.streams[side], channel(hardware, side)
        self.in_series, self._sections = hardware.in_series(side), grid.sections
        self.backward = side == "annulus" and hardware.counterflow
        self.flow = self.stream.flow / hardware.branches_of(side)
        self.mass_flux = self.flow / self.channel.area
        self.sign = 1.0 if heated else -1.0
        self.inlet_enthalpy = self.stream.inlet_enthalpy
        first = {"horizontal": 0.0, "upflow": 1.0, "downflow": -1.0}[hardware.orientation]
        self.rising = (-first if self.backward else first) * (1.0 - 2.0 * (grid.leg % 2))
        self.setting = Conditions(
            re=1.0,
            pr=1.0,
            x_over_d=(grid.from_end if self.backward else grid.from_start) / self.channel.diameter,
            heated=heated,
            gas=self.stream.fluid.gas and self.stream.gas_weight is None,
            uniform_flux=problem.outer.imposes_heat,
            horizontal=hardware.orientation == "horizontal",
            shape=self.channel.shape,
            diameter_ratio=1.0
            if hardware.shell_bore is None
            else collapse(hardware.outer_diameter / hardware.shell_bore),
            inlet=self.channel.inlet((grid.leg == 0) & ((grid.section == 0) | (not self.in_series))),
            transition=self.stream.transition,
            onset=1.0 if self.stream.onset is None else self.stream.onset,
            fins=self.channel.section,
            tape=self.channel.twist,
        )
        _ = self.setting.place  # every copy then carries it
        self.join = join(self.stream.method, self.setting)
        if self.stream.gas_weight is not None:
            self.join = PartGas(join(self.stream.method, self.setting.as_gas()), self.join, self.stream.gas_weight)
        self._any_re_feels_w = callable(self.stream.method) or not self.setting.horizontal
        self._re_times_viscosity = collapse(self.mass_flux * self.channel.diameter)
        self._volume = collapse(self.channel.diameter**3)
        self._h_over_nu_k = collapse(self.stream.factor / self.channel.diameter)
        self._fouling = collapse(self.stream.fouling)
        self._enthalpy_line = collapse(self.inlet_enthalpy[:, :, None]), collapse((self.sign / self.flow)[:, :, None])

    def along_flow(self, cells: Array) -> Array:
        """Cells in the order in which this stream meets them."""
        if not self.backward:
            return cells
        return cells.reshape(len(cells), self._sections, -1)[:, :, ::-1].reshape(cells.shape)

    def node_enthalpy(self, heat: Array) -> Array:
        """Enthalpy over (points, sections, nodes), from the heat passed since each section's tube inlet."""
        whole = heat[:, :, -1:]
        taken = whole - heat if self.backward else heat
        if self.in_series and heat.shape[1] > 1:
            taken = taken + (whole.cumsum(axis=1) - whole)
        return self._enthalpy_line[0] + taken * self._enthalpy_line[1]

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

    def feels_wall_condition(self, c: Conditions) -> bool:
        """False where w cannot matter, and is not worth working out."""
        return self._any_re_feels_w or not well_turbulent(c)

    def film(self, local: Local, flux_weight: Number) -> Film:
        stream, conditions = self.stream, local.conditions.but(flux_weight=flux_weight)
        if stream.coefficient is None:
            coefficient = self.join.nusselt(conditions) * local.conductivity * self._h_over_nu_k
            if stream.error is not None:
                coefficient = coefficient * np.exp(stream.error * scatter(self.join, conditions))
        else:
            coefficient = stream.coefficient * stream.factor * np.ones_like(local.bulk)
        surface = self.channel.surface(coefficient, stream.fouling)
        resistances = 1.0 / surface / coefficient, self._fouling / surface
        return Film(
            local.bulk, local.wall, conditions, local.conductivity, local.specific_heat, coefficient, *resistances
        )

    def uses(self, c: Conditions) -> list[Use]:
        """The correlations that h rests on."""
        return self.join.uses(c) if self.stream.coefficient is None else []

    def friction_factor(self, c: Conditions) -> Array:
        stream, roughness = self.stream, collapse(self.channel.hardware.roughness / self.channel.diameter)
        factor = friction_factor(c, roughness)
        if isinstance(self.join, PartGas):
            factor = self.join.mean(friction_factor(c.as_gas(), roughness), factor)
        if stream.friction_error is not None:
            factor = factor * np.exp(stream.friction_error * friction_scatter(self.join, c))
        return factor if stream.friction_scale is None else factor * stream.friction_scale
