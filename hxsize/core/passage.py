"""One stream in its channel: from local temperatures to the local film coefficient."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Number, lean
from hxsize.core.grid import Grid
from hxsize.core.problem import Flux, Hardware, Problem, Side
from hxsize.correlations.conditions import Conditions, Shape
from hxsize.correlations.fins import fin_efficiency
from hxsize.correlations.inlets import SHELL_INLET, Inlet, inlet, with_return_bends
from hxsize.correlations.methods import join
from hxsize.correlations.scatter import scatter


@dataclass(frozen=True)
class Channel:
    """A cross-section. Surfaces are the heated ones, for each metre of length."""

    shape: Shape
    area: Array
    diameter: Array
    bare_surface: Array
    fin_surface: Number = 0.0


def channel(hardware: Hardware, side: Side) -> Channel:
    tubes, outer, shell, fins = hardware.tubes, hardware.outer_diameter, hardware.shell_bore, hardware.fins
    if side == "tube" or shell is None:
        surface = tubes * np.pi * hardware.bore
        return Channel("tube", surface * hardware.bore / 4, hardware.bore, surface)
    area, bare = np.pi / 4 * (shell**2 - tubes * outer**2), tubes * np.pi * outer
    finned: Number = 0.0
    if fins:
        area = area - tubes * fins.count * fins.height * fins.thickness
        bare, finned = bare - tubes * fins.count * fins.thickness, 2.0 * tubes * fins.count * fins.height
    shape: Shape = "bundle" if fins or tubes.max() > 1 else "annulus"
    return Channel(shape, area, 4.0 * area / (finned + bare + np.pi * shell), bare, finned)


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
        self.fins = hardware.fins if side == "annulus" else None
        self.in_series, self._sections = hardware.in_series(side), grid.sections
        self.backward = side == "annulus" and hardware.counterflow
        self.flow = self.stream.flow / hardware.branches_of(side)
        self.mass_flux = self.flow / self.channel.area
        self.sign = 1.0 if heated else -1.0
        self.inlet_enthalpy = self.stream.fluid.enthalpy(self.stream.inlet_temperature)
        first = {"horizontal": 0.0, "upflow": 1.0, "downflow": -1.0}[hardware.orientation]
        self.rising = (-first if self.backward else first) * (1.0 - 2.0 * (grid.leg % 2))
        self.setting = Conditions(
            re=1.0,
            pr=1.0,
            x_over_d=(grid.from_end if self.backward else grid.from_start) / self.channel.diameter,
            heated=heated,
            gas=self.stream.fluid.gas,
            uniform_flux=isinstance(problem.other, Flux),
            horizontal=hardware.orientation == "horizontal",
            shape=self.channel.shape,
            diameter_ratio=1.0 if hardware.shell_bore is None else lean(hardware.outer_diameter / hardware.shell_bore),
            inlet=self._inlet(hardware, grid),
            transition=self.stream.transition,
            onset=1.0 if self.stream.onset is None else self.stream.onset,
        )
        self.join = join(self.stream.method, self.setting)
        self._re_times_viscosity = lean(self.mass_flux * self.channel.diameter)
        self._volume = lean(self.channel.diameter**3)
        self._h_over_nu_k = lean(self.stream.factor / self.channel.diameter)
        self._bare_surface, self._fouling = lean(self.channel.bare_surface), lean(self.stream.fouling)
        self._enthalpy_line = lean(self.inlet_enthalpy[:, :, None]), lean((self.sign / self.flow)[:, :, None])

    def _inlet(self, hardware: Hardware, grid: Grid) -> Inlet:
        if self.side == "annulus":
            return SHELL_INLET
        first = inlet(hardware.inlet, hardware.contraction_ratio)
        first_leg = (grid.leg == 0) & ((grid.section == 0) | (not self.in_series))
        return first if first_leg.all() else with_return_bends(first, first_leg)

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

    def film(self, bulk: Array, wall: Array) -> Film:
        fluid, stream = self.stream.fluid, self.stream
        viscosity, prandtl = fluid.viscous(bulk)
        conductivity, buoyancy = fluid.thermal(bulk)
        lift = buoyancy * (wall - bulk)
        local = {"re": self._re_times_viscosity / viscosity, "pr": prandtl, "gr": np.abs(lift) * self._volume}
        if fluid.gas:
            local["temperature_ratio"] = bulk / wall
        else:
            wall_viscosity, wall_prandtl = fluid.viscous(wall)
            local.update(viscosity_ratio=viscosity / wall_viscosity, prandtl_ratio=prandtl / wall_prandtl)
        if not self.setting.horizontal:
            local["aided"] = 1.0 * (lift * self.rising > 0.0)
        conditions = self.setting.but(**local)
        if stream.coefficient is None:
            coefficient = self.join.nusselt(conditions) * conductivity * self._h_over_nu_k
            if stream.error is not None:
                coefficient = coefficient * np.exp(stream.error * scatter(self.join, conditions))
        else:
            coefficient = stream.coefficient * stream.factor * np.ones_like(bulk)
        surface = self.surface(coefficient)
        specific_heat = prandtl * conductivity / viscosity
        resistances = 1.0 / surface / coefficient, self._fouling / surface
        return Film(bulk, wall, conditions, conductivity, specific_heat, coefficient, *resistances)

    def surface(self, coefficient: Array) -> Number:
        """The heated surface in a metre, with fins counted at their efficiency."""
        if not self.fins:
            return self._bare_surface
        fouled = 1.0 / (1.0 / coefficient + self.stream.fouling)
        efficiency = fin_efficiency(fouled, self.fins.conductivity, self.fins.height, self.fins.thickness)
        return self.channel.bare_surface + efficiency * self.channel.fin_surface
