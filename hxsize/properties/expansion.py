"""How a table that was made at one pressure changes as the pressure falls. A ratio is of the pressure to that one."""

from functools import cached_property, lru_cache
from typing import Any, cast

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.properties import library
from hxsize.properties.library import LibraryFluid
from hxsize.properties.table import GAS, Fluid

_STEP, _FIRST, _LAST = 0.1, -35, 10  # of the fall: the share of the pressure that is lost, or else -ln(ratio)
_EVERY = 8  # of the table's samples


class Expansion:
    """An ideal gas's: its temperature stays, and its density follows the pressure."""

    pressure = 1e5  # of the table

    def at(self, temperature: Array, ratio: Number) -> tuple[Number, Number]:
        """The rise in temperature, and the factor on the density beside the usual one, from the table's own state."""
        return 0.0, 1.0

    def dew_fall(self, ratio: Array) -> Number:
        return 0.0

    def before(self, temperature: Array, ratio: Number) -> Array:
        """The table's temperature, from that at the lower pressure."""
        own = temperature
        for _ in range(8):
            own, last = temperature - self.at(own, ratio)[0], own
            if not np.any(np.abs(own - last) > 1e-6):
                break
        return own


class RealExpansion(Expansion):
    """At a constant enthalpy, with the usual density in proportion to the pressure.

    If `anchored`, it is at a constant enthalpy from saturation, and the usual changes are those of saturation.
    Each tenth of the pressure is sampled when it is first needed.
    """

    def __init__(self, fluid: Fluid, pressure: float, phase: int, anchored: bool) -> None:
        self._fluid, self.pressure, self._gas, self._anchored = fluid, pressure, phase == GAS, anchored
        sampled = fluid.table(pressure, phase).samples.temperature
        self._temperature = np.unique(np.r_[sampled[::_EVERY], sampled[-1]])
        self._places = np.arange(len(self._temperature)) * (1.0 - 1e-12)
        self._columns: Any = np.full((_LAST - _FIRST + 1, len(self._temperature)), np.nan, dtype=complex)

    def _saturation(self, ratio: float) -> tuple[float, ...]:
        """The temperature, enthalpy and density of its own phase."""
        pure = self._fluid if isinstance(self._fluid, LibraryFluid) else None
        state = (pure and library.saturated_state(pure, ratio * self.pressure)) or (np.nan,) * 6
        return state[3:] if self._gas else state[:3]

    @cached_property
    def _own(self) -> Array:
        return cast(Array, self._fluid.isobar(self.pressure, self._gas, self._temperature))

    def _column(self, place: int) -> Any:
        """Both changes, over the fall."""
        lost, (temperature, enthalpy, density) = min(place * _STEP or 1e-3, 0.97), self._own
        fall, shift = 0.0, 0.0
        usual = ratio = 1.0 - lost if lost > 0.0 else float(np.exp(-lost))
        if self._anchored:
            (t, h, rho), (t0, h0, rho0) = self._saturation(ratio), self._saturation(1.0)
            fall, shift, usual = t - t0, h - h0, rho / rho0
        found = cast(
            Array, self._fluid.isobar(ratio * self.pressure, self._gas, self._temperature + fall, enthalpy + shift)
        )
        changes = (found[0] - temperature - fall + 1j * (found[2] / (density * usual) - 1.0)) / lost
        if self._anchored:
            changes[0 if self._gas else -1] = 0.0
        known = np.isfinite(changes)
        return (
            np.interp(self._temperature, self._temperature[known], changes[known])
            if known.any()
            else np.zeros(len(known))
        )

    @cached_property
    def _first(self) -> tuple[Any, Any]:
        first, second = self._column(0), self._column(1)
        return first, (second - first) / _STEP

    def _anywhere(self, temperature: Array, lost: Number) -> Any:
        lost = np.where(np.less(lost, 0.0), -np.log1p(np.abs(lost)), lost)
        across = np.fmin(np.fmax(lost / _STEP, _FIRST), _LAST - 1e-6) - _FIRST
        along = np.fmax(np.interp(temperature, self._temperature, self._places), 0.0)
        column, row, columns = across.astype(np.intp), along.astype(np.intp), self._columns
        if np.isnan(columns[column.min() : column.max() + 2, 0]).any():
            for place in np.union1d(column, column + 1).tolist():
                columns[place] = self._column(place + _FIRST) if np.isnan(columns[place, 0]) else columns[place]
        width = columns.shape[1]
        corner, beyond = column * width + row, along - row
        near, far = columns.take(corner), columns.take(corner + width)
        near = near + beyond * (columns.take(corner + 1) - near)
        far = far + beyond * (columns.take(corner + (width + 1)) - far)
        return lost * (near + (across - column) * (far - near))

    def at(self, temperature: Array, ratio: Number) -> tuple[Number, Number]:
        lost = 1.0 - ratio
        if np.any(np.abs(lost - 0.5 * _STEP) > 0.5 * _STEP + 1e-12):
            changes = self._anywhere(temperature, lost)
        else:  # the same, at a third of the cost
            first, slope = (np.interp(temperature, self._temperature, each) for each in self._first)
            changes = lost * (first + lost * slope)
        return changes.real, 1.0 + changes.imag

    @cached_property
    def _dew_line(self) -> tuple[Array, Array]:
        logs = np.linspace(-3.6, 0.0, 73)
        dews = np.array([self._saturation(ratio)[0] for ratio in np.exp(logs)])
        return logs[np.isfinite(dews)], np.nan_to_num(dews[-1] - dews[np.isfinite(dews)])

    def dew_fall(self, ratio: Array) -> Number:
        return np.interp(np.log(ratio), *self._dew_line) if len(self._dew_line[0]) else 0.0


@lru_cache(maxsize=256)
def expansion_of(fluid: Fluid, pressure: float, phase: int = GAS, anchored: bool = False) -> Expansion:
    real = fluid.isobar(pressure, phase == GAS, np.zeros(0)) is not None
    return RealExpansion(fluid, pressure, phase, anchored) if real else Expansion()
