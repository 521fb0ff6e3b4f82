"""Turns a case's values into the solver's plain input."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from hxsize.arrays import Array, Index, column, groups
from hxsize.case.case import Case
from hxsize.case.values import Values
from hxsize.core.feed import Feed, Side
from hxsize.core.hardware import FinSet, Hardware
from hxsize.core.outer.flux import ImposedFlux
from hxsize.core.outer.stream import ShellStream
from hxsize.core.outer.surroundings import Surroundings
from hxsize.core.problem import OuterSide, Problem
from hxsize.core.readout.figures import Figures, StreamFigures
from hxsize.errors import CaseError
from hxsize.records import ABSENT
from hxsize.units import kinds


@dataclass(frozen=True)
class Setup:
    """Points that one problem holds. `points` are their places in the whole study."""

    points: Index
    values: Values
    problem: Problem

    @property
    def case(self) -> Case:
        return self.values.case

    def aim(self) -> Side | None:
        """The stream whose outlet is the target. Of two, it is the one whose flow was given."""
        aims = [side for side in self.case.streams if self.case.target.has(f"{side}_outlet_temperature")]
        return next((side for side in aims if self.case.streams[side].has("flow")), None)

    def _demand(self, path: str) -> Array:
        values = self.values.find(path)
        return cast(Array, ABSENT) if values is None else self.problem.each(values)

    def required_duty(self) -> Array:
        """The least duty that meets the target. It is not above zero if the inlet is already past it."""
        side = self.aim()
        if side is None:
            return self._demand("target.duty")
        heat = self.problem.streams[side].heat_to_reach(self.values[f"target.{side}_outlet_temperature"])
        return self.problem.each(heat) * np.where(self.problem.tube_heated() == (side == "tube"), 1.0, -1.0)

    def with_demands(self, figures: Figures[Array]) -> Figures[Array]:
        """The figures, with the target and the limits beside them."""

        def limited(side: Side) -> StreamFigures[Array]:
            drop, velocity = self._demand(f"{side}.max_pressure_drop"), self._demand(f"{side}.max_velocity")
            if drop is velocity is ABSENT:
                return figures.stream(side)
            return replace(figures.stream(side), max_pressure_drop=drop, max_velocity=velocity)

        return replace(figures, required_duty=self.required_duty(), tube=limited("tube"), annulus=limited("annulus"))


def _hardware(values: Values) -> Hardware:
    geometry, (bore, outer, shell), length = values.case.geometry, values.diameters(), values.length()
    if bore is None or outer is None:
        raise CaseError(*values.case.lacks(length=False))
    wall, leg = values.find("geometry.wall"), values.find("geometry.leg_length")
    if wall is None:
        if (outer > bore * (1 + 1e-9)).any():
            raise CaseError(f"geometry.{geometry.missing('wall')}")
        wall = column(np.inf)
    fins = None
    if geometry.fins:
        material = values.find("geometry.fins.material")
        count, height, thickness = (values[f"geometry.fins.{name}"] for name in ("count", "height", "thickness"))
        fins = FinSet(count, height, thickness, wall if material is None else material)
    return Hardware(
        bore=bore,
        outer_diameter=np.maximum(outer, bore),
        length=column(np.nan) if length is None else length,
        wall_conductivity=wall,
        roughness=values["geometry.roughness"],
        tubes=values["geometry.tubes"],
        inlet=geometry.inlet,
        counterflow=geometry.arrangement == "counterflow",
        orientation=geometry.orientation,
        tube_branches=geometry.tube_branches,
        annulus_branches=geometry.annulus_branches if values.case.annulus else geometry.tube_branches,
        shell_bore=shell,
        leg_length=leg,
        contraction_ratio=values.find("geometry.contraction_ratio"),
        nozzle_diameter=values.find("geometry.nozzle_diameter"),
        fins=fins,
    )


def _gas_weight(values: Values, side: Side) -> Array:
    stream = values.case.streams[side]
    return stream.fluid.substance.gas_weight(float(stream.pressure), values[f"{side}.inlet_temperature"])


def _stream(values: Values, side: Side, phase: int) -> Feed:
    given, inlet, flow = (values.case.streams[side], values[f"{side}.inlet_temperature"], values.find(f"{side}.flow"))
    table = given.fluid.substance.table(float(given.pressure), phase)
    if flow is not None and given.flow is not None and given.flow.kind == kinds.VOLUME_FLOW:
        flow = flow * table.at("density", inlet)
    return Feed(
        fluid=table,
        pressure=float(given.pressure),
        flow=column(1.0) if flow is None else flow,
        inlet_temperature=inlet,
        fouling=values[f"{side}.fouling"],
        factor=values[f"{side}.coefficient_factor"],
        method=given.method,
        coefficient=values.find(f"{side}.coefficient"),
        transition=given.transition,
        gas_weight=weight if table.gas and (weight := _gas_weight(values, side)).max() < 1.0 else None,
    )


def _outside(values: Values, hardware: Hardware) -> OuterSide:
    if (power := values.find("outside.power")) is not None:
        return ImposedFlux(power / (np.pi * hardware.bore * hardware.tubes * hardware.length))
    if (heat_flux := values.find("outside.heat_flux")) is not None:
        return ImposedFlux(heat_flux)
    coefficient = values.find("outside.coefficient")
    return Surroundings(values["outside.temperature"], column(0.0) if coefficient is None else 1.0 / coefficient)


def _problem(values: Values, phases: dict[Side, int]) -> Problem:
    hardware, streams = (_hardware(values), {side: _stream(values, side, phase) for side, phase in phases.items()})
    for side, stream in values.case.streams.items():
        if stream.flow is None:
            # The stream stands at 1 kg/s, so the heat balance gives its flow as a ratio.
            heats = {each: s.heat_to_reach(values[f"target.{each}_outlet_temperature"]) for each, s in streams.items()}
            own = heats.pop(side)
            streams[side] = replace(streams[side], flow=-heats.popitem()[1] / own)
    outer = ShellStream(streams["annulus"]) if "annulus" in streams else _outside(values, hardware)
    return Problem(values.count, hardware, streams["tube"], outer, values.case.segments)


def build(values: Values, points: Index) -> Iterator[Setup]:
    """One setup for each combination of phases at the inlets. The values must keep the rules."""
    phases = {
        side: values.each(stream.fluid.substance.phase(float(stream.pressure), values[f"{side}.inlet_temperature"]))
        for side, stream in values.case.streams.items()
    }
    all_gas = [values.each(_gas_weight(values, side)) == 1.0 for side, phase in phases.items() if phase.any()]
    for group in groups(*phases.values(), *all_gas):
        some = values if len(group) == values.count else values.take(group)
        yield Setup(points[group], some, _problem(some, {side: int(p[group[0]]) for side, p in phases.items()}))


def set_up(case: Case, length: bool = True) -> Setup:
    """The case as a setup of one. Without `length`, the problem's length may be NaN."""
    if not isinstance(case, Case):
        raise CaseError("Give a Case, as hxsize.load(path) or hxsize.Case.from_dict(tables) returns.")
    if faults := case.lacks(length):
        raise CaseError(*faults)
    return next(build(Values(case), np.zeros(1, dtype=np.intp)))
