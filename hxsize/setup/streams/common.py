"""What every form of stream takes from the case."""

from collections.abc import Callable
from typing import Any

import numpy as np

from hxsize.arrays import Array, column
from hxsize.case.schema.standard import USUAL_TEMPERATURES
from hxsize.case.values import Values
from hxsize.core.sides import Side
from hxsize.core.unit.channels import channel
from hxsize.core.unit.hardware import Hardware
from hxsize.properties.table import GAS_CONSTANT
from hxsize.units import kinds


def inlet_of(values: Values, side: Side) -> Array:
    inlet = values.inlet(side)
    assert inlet is not None, "the case was checked for what it lacks"
    return inlet


def film_keys(values: Values, side: Side) -> dict[str, Any]:
    """A given U holds the films, which then resist nothing of their own."""
    given_u = values.find("geometry.overall_coefficient") is not None
    return {
        "fouling": values[f"{side}.fouling"],
        "factor": values[f"{side}.coefficient_factor"],
        "coefficient": column(np.inf) if given_u else values.find(f"{side}.coefficient"),
    }


def has_a_channel(hardware: Hardware, side: Side) -> bool:
    return hardware.has_length and bool(np.isfinite(channel(hardware, side).area).all())


def mass_flow(values: Values, hardware: Hardware, side: Side, density: Callable[[], Array]) -> Array:
    """Returns the stream's mass flow, or 1 kg/s if it is left out. `density` gives the density at the inlet."""
    if (given := values.case.streams[side].flow) is None:
        return column(1.0)
    flow = values[f"{side}.flow"]
    if given.kind in USUAL_TEMPERATURES:  # an amount of gas, by the ideal gas law
        temperature, pressure = values.standard_state(given.kind)
        if molar_mass := values.case.streams[side].fluid.substance.molar_mass:
            return flow * pressure * molar_mass / (GAS_CONSTANT * temperature)
        return flow * density() * (pressure / values[f"{side}.pressure"]) * (inlet_of(values, side) / temperature)
    if given.kind == kinds.VELOCITY:
        flow = flow * channel(hardware, side).area * hardware.branches_of(side)
    return flow if given.kind == kinds.MASS_FLOW else flow * density()
