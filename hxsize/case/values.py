"""A case's numbers as arrays, some of them replaced by one value for each operating point."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hxsize.arrays import Array, Index, column
from hxsize.case.catalogue.materials import Material
from hxsize.case.readers import SATURATED
from hxsize.case.schema.keys import plain
from hxsize.case.schema.standard import USUAL_PRESSURE, USUAL_TEMPERATURES
from hxsize.case.schema.tables import CaseTables
from hxsize.core.sides import Side
from hxsize.errors import CaseError
from hxsize.properties.table import GAS, LIQUID, SUPERHEAT, Fluid
from hxsize.properties.two_phase import boiling_range, saturation_pressure_at
from hxsize.properties.vapour import saturation_line
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure


@dataclass(frozen=True)
class Series:
    """One key's value at each point: SI numbers of one kind or, with no kind, whatever the key takes."""

    values: NDArray[Any]
    kind: Kind | None = None

    def __getitem__(self, points: Index | slice) -> "Series":
        return Series(self.values[points], self.kind)

    def at(self, point: int) -> object:
        """One value, as a case takes it."""
        return self.values[point] if self.kind is None else Measure(self.values[point], self.kind)

    def listed(self) -> Any:
        """The values for a table: the numbers or, with no kind, the text that a case file would have."""
        return self.values if self.kind else np.array([str(plain(each)) for each in self.values], dtype=object)


@dataclass(frozen=True)
class Values:
    case: CaseTables
    series: Mapping[str, Series] = field(default_factory=dict)
    count: int = 1
    _inlets: dict[Side, Array | None] = field(default_factory=dict, init=False, compare=False)

    def take(self, points: Index) -> "Values":
        return Values(self.case, {path: each[points] for path, each in self.series.items()}, len(points))

    def find(self, path: str) -> Array | None:
        if path in self.series:
            return column(self.series[path].values)
        value = self.case.get(path)
        if isinstance(value, str) and value == SATURATED:
            value = self._saturated(path)
        if isinstance(value, Material):
            value = None if value.table[1:] else value.conductivity
        return None if value is None else column(value)

    def _saturated(self, path: str) -> float | None:
        """None if the fluid has no boiling point at its pressure."""
        side: Side = "tube" if "tube" in path else "annulus"
        if (fluid := self.substance(side)) is None:
            return None
        pressure = float(self.case.streams[side].pressure)
        try:
            if self.case.streams[side].form.is_saturated:
                return float(saturation_line(fluid).temperature(pressure))
            inlet = self.inlet(side) if path.startswith("target") else None
            phase = GAS if fluid.name == "steam" else LIQUID
            return fluid.saturated(pressure, phase if inlet is None else int(fluid.phase(pressure, inlet).flat[0]))
        except CaseError:
            return None

    def far(self, side: Side) -> Array | None:
        """The temperature toward which a stream is driven. Under an imposed heat it is infinite."""
        other: Side = "annulus" if side == "tube" else "tube"
        if stream := self.case.streams.get(other):
            return self.inlet(other) if stream.enters_saturated else self.find(f"{other}.inlet_temperature")
        for heat in map(self.find, ("outside.heat_flux", "outside.power")):
            if heat is not None:
                return np.copysign(np.inf, heat)
        return self.find("outside.temperature")

    def quality(self, side: Side) -> Array | None:
        """At the inlet of a stream that flows through.

        Steam that is "saturated" is a vapour and water a liquid. Another fluid is what the heat can change.
        """
        stream, fluid, path = self.case.streams[side], self.substance(side), f"{side}.inlet_temperature"
        if stream.enters_saturated or stream.form.keeps_its_phase or self.case.get(path) != SATURATED or not fluid:
            return self.find(f"{side}.inlet_quality")
        if fluid.name == "steam" or fluid.name.startswith("water"):
            return column(fluid.name == "steam")
        far, boiling = self.far(side), self.find(path)
        return None if far is None or boiling is None else 1.0 * (far < boiling)

    def pressure(self, side: Side) -> Array:
        """As stated, or else that at which a stream has its inlet quality; NaN if there is none."""
        stream, fluid, stated = self.case.streams[side], self.substance(side), self[f"{side}.pressure"]
        given = self.find(f"{side}.inlet_temperature"), self.find(f"{side}.inlet_quality")
        if stream.has("pressure") or fluid is None or given[0] is None or given[1] is None:
            return stated
        return column(np.vectorize(partial(saturation_pressure_at, fluid))(*given))

    def substance(self, side: Side) -> Fluid | None:
        """None if it, or its pressure, could not be read."""
        stream = self.case.streams.get(side)
        if stream is None or stream.fluid is None or getattr(stream.fluid, "faults", None):
            return None
        return None if any(fault.startswith("pressure") for fault in stream.faults) else stream.fluid.substance

    def inlet(self, side: Side) -> Array | None:
        """The inlet temperature as it is rated. Water at 100 C and 1 atm is just past boiling, but meant as liquid."""
        if side not in self._inlets:
            self._inlets[side] = self._inlet(side)
        return self._inlets[side]

    def _inlet(self, side: Side) -> Array | None:
        inlet, fluid, stream = self.find(f"{side}.inlet_temperature"), self.substance(side), self.case.streams[side]
        if fluid is not None and stream.form.is_saturated:
            by_pressure = stream.has("pressure") or f"{side}.pressure" in self.series
            return column(saturation_line(fluid).temperature(self[f"{side}.pressure"])) if by_pressure else inlet
        if fluid is not None and (quality := self.quality(side)) is not None:
            if not stream.has("pressure") and stream.enters_saturated:
                return inlet
            ends = boiling_range(fluid, float(stream.pressure))
            return None if ends is None else ends[0] + quality * (ends[1] - ends[0])
        if inlet is None or fluid is None or not fluid.name.startswith("water"):
            return inlet
        pressure = float(stream.pressure)
        boiling = fluid.saturated(pressure, LIQUID) if np.any(fluid.phase(pressure, inlet) > 0) else None
        return inlet if boiling is None else np.where(inlet <= boiling + SUPERHEAT, np.minimum(inlet, boiling), inlet)

    def __getitem__(self, path: str) -> Array:
        found = self.find(path)
        if found is None:
            raise KeyError(path)
        return found

    def standard_state(self, kind: Kind) -> tuple[Array, Array]:
        """The temperature and pressure at which a standard volume is measured."""
        temperature, pressure = (self.find(f"standard_conditions.{name}") for name in ("temperature", "pressure"))
        usual = column(USUAL_TEMPERATURES[kind]), column(USUAL_PRESSURE)
        return usual[0] if temperature is None else temperature, usual[1] if pressure is None else pressure

    def diameters(self) -> tuple[Array | None, Array | None, Array | None]:
        """The tube's bore and outside, and the shell's bore, however each was given."""
        return self._diameters

    @cached_property
    def _diameters(self) -> tuple[Array | None, Array | None, Array | None]:
        tube, shell = self.case.geometry.tube_size, self.case.geometry.shell_size
        bore = column(tube.inner) if tube else self.find("geometry.tube_inner_diameter")
        outer = column(tube.outer) if tube else self.find("geometry.tube_outer_diameter")
        if (wall := self.find("geometry.wall_thickness")) is not None:
            outer = bore + 2.0 * wall if outer is None and bore is not None else outer
            bore = outer - 2.0 * wall if bore is None and outer is not None else bore
        if bore is None and not self.case.geometry.has("overall_coefficient"):  # one diameter alone is a thin wall's
            bore = outer
        outer = bore if outer is None else outer
        return bore, outer, column(shell.inner) if shell else self.find("geometry.shell_inner_diameter")

    def outermost_pipe(self) -> Array | None:
        """The outside of the shell, or of a single tube."""
        _, outer, shell = self.diameters()
        if self.case.annulus is None:
            return outer
        size, given = self.case.geometry.shell_size, self.find("geometry.shell_outer_diameter")
        return column(size.outer) if size else shell if given is None else given

    def room_for_a_turn(self) -> Array | None:
        """The least pitch of a coil."""
        return self.diameters()[1] if (pipe := self.outermost_pipe()) is None else pipe

    def length(self) -> Array | None:
        """A tube that has no diameter is taken to be a metre round."""
        if (area := self.find("geometry.area")) is not None:
            outer = self.diameters()[1]
            return area / (self["geometry.tubes"] * (1.0 if outer is None else np.pi * outer))
        hairpins, leg = self.find("geometry.hairpins"), self.find("geometry.leg_length")
        return self.find("geometry.length") if hairpins is None or leg is None else 2.0 * hairpins * leg

    def each(self, values: NDArray[Any]) -> NDArray[Any]:
        return values[:, 0] if len(values) == self.count else values[:, 0].repeat(self.count)
