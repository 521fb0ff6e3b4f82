"""A stream of one phase, as the solver takes it."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hxsize.arrays import Array, Index, column
from hxsize.case.catalogue.materials import FRESH_WATER_VELOCITIES, SEA_WATER_VELOCITIES, USUAL_VELOCITY, Material
from hxsize.case.rules.changing_phase import may_change_phase
from hxsize.case.values import Values
from hxsize.core.sides import Side
from hxsize.core.streams.base import Feed
from hxsize.core.streams.one_phase import OnePhase
from hxsize.core.unit.hardware import Hardware
from hxsize.errors import CaseError
from hxsize.properties.bands import shared_table
from hxsize.properties.expansion import expansion_of
from hxsize.properties.names import Named
from hxsize.properties.table import Fluid, PropertyTable
from hxsize.properties.two_phase import TwoPhaseFluid, two_phase_fluid
from hxsize.setup.streams.common import film_keys, has_a_channel, inlet_of, mass_flow

_SLOW_WATER = 0.9  # m/s


def _gas_weight(values: Values, side: Side) -> Array:
    stream = values.case.streams[side]
    return stream.fluid.substance.gas_weight(float(stream.pressure), inlet_of(values, side))


def _phases(values: Values, side: Side) -> Index:
    stream = values.case.streams[side]
    return stream.fluid.substance.phase(float(stream.pressure), inlet_of(values, side))


def one_phase_kinds(values: Values, side: Side) -> list[NDArray[Any]]:
    """One feed holds points of one phase. All or none are wholly a gas, expand, or are held to their boiling point."""
    phases, lowered = _phases(values, side), inlet_of(values, side) < values[f"{side}.inlet_temperature"]
    if not phases.any():
        return [phases, lowered]
    follows = values.case.streams[side].fluid.substance.expansion_weight(
        values[f"{side}.pressure"], inlet_of(values, side)
    )
    return [_gas_weight(values, side) == 1.0, follows > 0.0, phases, lowered]


def _erosion_limits(fluid: Fluid, wall: Material | None) -> tuple[tuple[float, float], ...]:
    for water, limits in (("water", FRESH_WATER_VELOCITIES), ("seawater", SEA_WATER_VELOCITIES)):
        if wall and fluid.name.startswith(water) and wall.name in limits:
            return limits[wall.name]
    return USUAL_VELOCITY


def _two_phases(values: Values, hardware: Hardware, side: Side, table: PropertyTable) -> TwoPhaseFluid | None:
    """Returns the two phases of a stream that may meet a wall past saturation, if it could have `phase_change`.

    A liquid with no stated pressure gets no credit for boiling, since its true pressure is likely higher.
    """
    given, far, pressure = values.case.streams[side], values.far(side), values[f"{side}.pressure"]
    if far is None:
        return None
    may_condense = table.low.boundary == "condense" and (far < table.low.temperature).any()
    may_boil = table.high.boundary == "boil" and given.has("pressure") and (far > table.high.temperature).any()
    if not (may_condense or may_boil) or np.ptp(pressure):
        return None
    if film_keys(values, side)["coefficient"] is not None or not has_a_channel(hardware, side):
        return None
    with suppress(CaseError):
        substance = two_phase_fluid(given.fluid.substance, pressure[0, 0].item())
        return substance if may_change_phase(values.case, side) and (may_condense or substance.can_boil) else None
    return None


def one_phase_feed(values: Values, hardware: Hardware, side: Side) -> Feed:
    given, inlet = values.case.streams[side], inlet_of(values, side)
    phase = int(_phases(values, side).flat[0])
    fluid, pressure = given.fluid.substance, values[f"{side}.pressure"]
    table = (
        shared_table(fluid, pressure, inlet, phase)
        if pressure.size > 1 and np.ptp(pressure)
        else fluid.table(pressure[0, 0].item(), phase)
    )
    # The density that a user gives with no pressure is not known to be that at 1 atm.
    expands = table.gas and table.complete and (given.has("pressure") or isinstance(given.fluid, Named))
    follows = fluid.expansion_weight(pressure, inlet) if expands and has_a_channel(hardware, side) else column(0.0)
    return OnePhase(
        fluid=table,
        pressure=pressure,
        pressure_is_stated=given.has("pressure"),
        flow=mass_flow(values, hardware, side, lambda: table.at("density", inlet)),
        inlet_temperature=inlet,
        **film_keys(values, side),
        method=given.method,
        transition=given.transition,
        erodes_over=() if table.gas else _erosion_limits(fluid, values.case.geometry.wall),
        fouls_under=_SLOW_WATER * (not table.gas and fluid.name.startswith(("water", "seawater"))),
        radiating_share=fluid.radiating_share,
        two_phases=_two_phases(values, hardware, side, table),
        gas_weight=weight if table.gas and (weight := _gas_weight(values, side)).max() < 1.0 else None,
        expansion=expansion_of(fluid, pressure.max().item()) if (follows > 0.0).any() else None,
        expansion_weight=follows if (follows < 1.0).any() else None,
    )
