"""A stream of one phase, as the solver takes it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hxsize.arrays import Array, Index, column
from hxsize.case.catalogue.materials import FRESH_WATER_VELOCITIES, SEA_WATER_VELOCITIES, USUAL_VELOCITY, Material
from hxsize.case.values import Values
from hxsize.core.sides import Side
from hxsize.core.streams.base import Feed
from hxsize.core.streams.one_phase import OnePhase
from hxsize.core.unit.channels import channel
from hxsize.core.unit.hardware import Hardware
from hxsize.properties.bands import shared_table
from hxsize.properties.table import Fluid
from hxsize.setup.streams.common import film_keys, inlet_of
from hxsize.units import kinds

_SLOW_WATER = 0.9  # m/s


def _gas_weight(values: Values, side: Side) -> Array:
    stream = values.case.streams[side]
    return stream.fluid.substance.gas_weight(float(stream.pressure), inlet_of(values, side))


def _phases(values: Values, side: Side) -> Index:
    stream = values.case.streams[side]
    return stream.fluid.substance.phase(float(stream.pressure), inlet_of(values, side))


def one_phase_kinds(values: Values, side: Side) -> list[NDArray[Any]]:
    """One feed holds points of one phase, all wholly a gas or none, and all held to their boiling point or none."""
    phases, lowered = _phases(values, side), inlet_of(values, side) < values[f"{side}.inlet_temperature"]
    return [*([_gas_weight(values, side) == 1.0] if phases.any() else []), phases, lowered]


def _erosion_limits(fluid: Fluid, wall: Material | None) -> tuple[tuple[float, float], ...]:
    for water, limits in (("water", FRESH_WATER_VELOCITIES), ("seawater", SEA_WATER_VELOCITIES)):
        if wall and fluid.name.startswith(water) and wall.name in limits:
            return limits[wall.name]
    return USUAL_VELOCITY


def one_phase_feed(values: Values, hardware: Hardware, side: Side) -> Feed:
    """A flow that is left out stands at 1 kg/s."""
    given, inlet = values.case.streams[side], inlet_of(values, side)
    phase = int(_phases(values, side).flat[0])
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
    return OnePhase(
        fluid=table,
        pressure=pressure,
        pressure_is_stated=given.has("pressure"),
        flow=flow,
        inlet_temperature=inlet,
        **film_keys(values, side),
        method=given.method,
        transition=given.transition,
        erodes_over=() if table.gas else _erosion_limits(fluid, values.case.geometry.wall),
        fouls_under=_SLOW_WATER * (not table.gas and fluid.name.startswith(("water", "seawater"))),
        gas_weight=weight if table.gas and (weight := _gas_weight(values, side)).max() < 1.0 else None,
    )
