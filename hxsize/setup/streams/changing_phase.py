"""A stream that flows through and may change phase, as the solver takes it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hxsize.case.values import Values
from hxsize.core.sides import Side
from hxsize.core.streams.base import Feed
from hxsize.core.streams.changing_phase import ChangingPhase
from hxsize.core.unit.hardware import Hardware
from hxsize.properties.shifted import ShiftedFluid, rungs
from hxsize.properties.two_phase import two_phase_fluid
from hxsize.setup.streams.common import film_keys, has_a_channel, inlet_of, mass_flow


def changing_kinds(values: Values, side: Side) -> list[NDArray[Any]]:
    """A pressure only varies within one setup where the points may share their fluid."""
    return [rungs(values.pressure(side)) if f"{side}.pressure" in values.series else values.pressure(side)]


def changing_feed(values: Values, hardware: Hardware, side: Side) -> Feed:
    given, inlet, quality = values.case.streams[side], inlet_of(values, side), values.quality(side)
    fluid, pressure = given.fluid.substance, values.pressure(side)
    pressure = pressure if (is_shared := np.ptp(pressure) > 0.0) else pressure[:1]
    substance = ShiftedFluid.of(fluid, pressure) if is_shared else two_phase_fluid(fluid, pressure.item())
    if quality is None:
        enthalpy = substance.enthalpy(inlet, substance.at_quality(1.0 * (inlet > substance.bubble)))
    else:
        enthalpy = substance.at_quality(quality)
    state = substance.state(enthalpy)
    x = np.clip(state.quality, 0.0, 1.0)
    return ChangingPhase(
        fluid=substance.liquid,
        pressure=pressure,
        pressure_is_stated=given.has("pressure") or given.enters_saturated,
        flow=mass_flow(values, hardware, side, lambda: 1.0 / (x / state.rho_v + (1.0 - x) / state.rho_l)),
        inlet_temperature=state.temperature if is_shared and quality is not None else inlet,
        **film_keys(values, side),
        method=given.method,
        transition=given.transition,
        substance=substance,
        inlet_enthalpy=enthalpy,
        has_a_drop=has_a_channel(hardware, side),
    )
