"""What a wall's temperature does to h near the critical point. All of it is assumed, to keep results continuous."""

from typing import Any

import numpy as np

from hxsize.arrays import Array
from hxsize.properties.table import PropertyTable

_STEEPEST = 30.0  # d ln(property)/d ln T; three times cold water's
_NEAR = (-0.2, 0.4)  # ln(T/Tc); farther away nothing is changed


def _under(values: Array, reach: Array) -> Array:
    """The highest curve under `values` that moves no faster than `reach`."""
    rising = np.minimum.accumulate(values - reach) + reach
    return np.minimum(rising, np.minimum.accumulate((values + reach)[::-1])[::-1] - reach)


def wall_properties(
    table: PropertyTable, other: PropertyTable | None, weight: float, critical_temperature: float
) -> tuple[Array, Any] | None:
    """The viscosity and Pr from which a wall's ratios are taken, or None if the table's own will do.

    Just above the critical pressure a wall can have the other phase's properties, so just below it takes `weight` of
    them. And the spike in Pr is cut down: a layer that spans many kelvins does not feel it, and with it each
    segment would have several steady states.
    """
    temperature = table.samples.temperature
    logs = np.log(table.viscous(temperature))
    if other:
        edge, beyond = (0 if table.gas else -1), other.samples.temperature
        crossed = logs[:, [edge]] + weight * (np.log(other.viscous(beyond)) - logs[:, [edge]])
        order = np.argsort(temperature := np.r_[temperature, beyond])
        temperature, logs = temperature[order], np.hstack([logs, crossed])[:, order]
    reduced = np.log(temperature / critical_temperature)
    near = np.clip(reduced, *_NEAR)
    reach = _STEEPEST * near + 1e4 * (reduced - near)
    gentle = np.array([(_under(logs[0], reach) - _under(-logs[0], reach)) / 2.0, _under(logs[1], reach)])
    if other is None and np.abs(gentle - logs).max() < 1e-9:
        return None
    return temperature, np.exp(gentle[0]) + 1j * np.exp(gentle[1])
