"""Turns a case's values into the solver's plain input."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, column
from hxsize.case.needs import has_diameter
from hxsize.case.surroundings import ambient_of
from hxsize.case.values import Values
from hxsize.case.vapour import vapour_of
from hxsize.core.channels import channel
from hxsize.core.feed import Feed, Side, Vapour
from hxsize.core.hardware import FinSet, Hardware, Ribbon
from hxsize.core.outer.flux import ImposedFlux
from hxsize.core.outer.losing import LosingShell
from hxsize.core.outer.stream import ShellStream
from hxsize.core.outer.surroundings import Surroundings
from hxsize.core.problem import OuterSide, Problem
from hxsize.errors import CaseError
from hxsize.properties.bands import shared_table
from hxsize.units import kinds


def hardware_of(values: Values) -> Hardware:
    geometry, (bore, outer, shell), length = values.case.geometry, values.diameters(), values.length()
    outer = column(1.0 / np.pi) if outer is None else outer
    wall, given_u = values.find("geometry.wall"), values.find("geometry.overall_coefficient")
    if wall is None and given_u is None and bore is not None and (outer > bore * (1 + 1e-9)).any():
        raise CaseError(f"geometry.{geometry.missing('wall')}")
    fins = None
    if geometry.fins:
        count, height, thickness = (values[f"geometry.fins.{name}"] for name in ("count", "height", "thickness"))
        material = "geometry.fins.material" if geometry.fins.has("material") else "geometry.wall"
        fins = FinSet(count, height, thickness, values[material])
    return Hardware(
        bore=outer if bore is None else bore,
        outer_diameter=outer if bore is None else np.maximum(outer, bore),
        length=column(np.nan) if length is None else length,
        wall_conductivity=column(np.nan if given_u is not None else np.inf) if wall is None else wall,
        roughness=values["geometry.roughness"],
        tubes=values["geometry.tubes"],
        inlet=geometry.inlet,
        counterflow=geometry.arrangement == "counterflow",
        orientation=geometry.orientation,
        tube_branches=geometry.tube_branches,
        annulus_branches=geometry.annulus_branches if values.case.annulus else geometry.tube_branches,
        shell_bore=shell,
        leg_length=values.find("geometry.leg_length"),
        contraction_ratio=values.find("geometry.contraction_ratio"),
        nozzle_diameter=values.find("geometry.nozzle_diameter"),
        fins=fins,
        tape=Ribbon(*(values[f"geometry.tape.{name}"] for name in geometry.tape.keys)) if geometry.tape else None,
        overall_coefficient=given_u,
        has_bore=bore is not None,
        has_length=has_diameter(geometry),
    )


def inlet_of(values: Values, side: Side) -> Array:
    inlet = values.inlet(side)
    assert inlet is not None, "the case was checked for what it lacks"
    return inlet


def gas_weight(values: Values, side: Side) -> Array:
    stream = values.case.streams[side]
    return stream.fluid.substance.gas_weight(float(stream.pressure), inlet_of(values, side))


def _feed(values: Values, hardware: Hardware, side: Side, phase: int) -> Feed:
    """A flow that is left out stands at 1 kg/s."""
    given, inlet = values.case.streams[side], inlet_of(values, side)
    # A given U holds the films, which then resist nothing of their own.
    coefficient = values.find(f"{side}.coefficient") if hardware.overall_coefficient is None else column(np.inf)
    if given.condensing:
        return vapour_of(values, side, coefficient)
    fluid, pressure, flow = given.fluid.substance, values[f"{side}.pressure"], column(1.0)
    table = (
        shared_table(fluid, pressure, inlet, phase)
        if pressure.size > 1 and np.ptp(pressure)
        else fluid.table(pressure[0, 0].item(), phase)
    )
    if given.flow is not None:
        flow = values[f"{side}.flow"]
        if given.flow.kind == kinds.VELOCITY:
            flow = flow * channel(hardware, side).area * hardware.branches_of(side)
        if given.flow.kind != kinds.MASS_FLOW:
            flow = flow * table.at("density", inlet)
    return Feed(
        fluid=table,
        pressure=pressure,
        pressure_is_stated=given.has("pressure"),
        flow=flow,
        inlet_temperature=inlet,
        fouling=values[f"{side}.fouling"],
        factor=values[f"{side}.coefficient_factor"],
        method=given.method,
        coefficient=coefficient,
        transition=given.transition,
        gas_weight=weight if table.gas and (weight := gas_weight(values, side)).max() < 1.0 else None,
    )


def _with_derived_flows(values: Values, feeds: dict[Side, Feed]) -> dict[Side, Feed]:
    """The heat balance gives each flow that is left out, from the other stream's heat or else the duty."""
    unknown = [side for side in feeds if values.case.streams[side].flow is None and not isinstance(feeds[side], Vapour)]
    if not unknown:
        return feeds
    outlets = {side: values.find(f"target.{side}_outlet_temperature") for side in feeds}
    heats = {side: np.abs(feeds[side].heat_to_reach(outlet)) for side, outlet in outlets.items() if outlet is not None}
    known = [heat for side, heat in heats.items() if side not in unknown] or [values["target.duty"]]
    return feeds | {side: replace(feeds[side], flow=known[0] / heats[side]) for side in unknown}


def _outside(values: Values, hardware: Hardware) -> OuterSide:
    if (power := values.find("outside.power")) is not None:
        return ImposedFlux(power / (np.pi * hardware.bore * hardware.tubes * hardware.length))
    if (heat_flux := values.find("outside.heat_flux")) is not None:
        per_metre = values.case.get("outside.heat_flux").kind == kinds.HEAT_PER_LENGTH
        return ImposedFlux(heat_flux / (np.pi * hardware.bore) if per_metre else heat_flux)
    return Surroundings(ambient_of(values, hardware.outer_diameter))


def _shell(values: Values, hardware: Hardware, feed: Feed) -> OuterSide:
    if values.case.outside is None or hardware.shell_bore is None or (pipe := values.outermost_pipe()) is None:
        return ShellStream(feed)
    counted: Side = "annulus" if values.case.target.has("annulus_outlet_temperature") else "tube"
    return LosingShell(feed, ambient_of(values, pipe), hardware.shell_bore, counted)


def problem_of(values: Values, phases: dict[Side, int]) -> Problem:
    hardware = hardware_of(values)
    feeds = _with_derived_flows(values, {side: _feed(values, hardware, side, phase) for side, phase in phases.items()})
    outer = _shell(values, hardware, feeds["annulus"]) if "annulus" in feeds else _outside(values, hardware)
    return Problem(values.count, hardware, feeds["tube"], outer, values.case.segments)
