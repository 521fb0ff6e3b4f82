"""The solver's plain input.

Every array is a column: one row for each operating point, or a single row that all points share.
Whatever is not an array is the same for the whole batch.
"""

from dataclasses import dataclass, is_dataclass, replace
from typing import Any, Literal, TypeVar, cast

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.correlations.methods import MethodChoice
from hxsize.properties.table import PropertyTable

Side = Literal["tube", "annulus"]
MAX_LEGS = 400
MAX_CELLS = 100_000


@dataclass(frozen=True)
class Fins:
    count: Array
    height: Array
    thickness: Array
    conductivity: Array


@dataclass(frozen=True)
class Hardware:
    bore: Array
    outer_diameter: Array
    length: Array  # of all branches together
    wall_conductivity: Array
    roughness: Array
    tubes: Array
    inlet: str
    counterflow: bool
    orientation: str
    tube_branches: int
    annulus_branches: int
    shell_bore: Array | None = None
    leg_length: Array | None = None
    contraction_ratio: Array | None = None
    nozzle_diameter: Array | None = None
    fins: Fins | None = None

    @property
    def branches(self) -> int:
        return max(self.tube_branches, self.annulus_branches)

    @property
    def trains(self) -> int:
        """Identical copies of the part that is solved."""
        return min(self.tube_branches, self.annulus_branches)

    @property
    def sections(self) -> int:
        """In one train, the branches of the split stream, which the other stream meets in turn."""
        return self.branches // self.trains

    def branches_of(self, side: Side) -> int:
        return self.tube_branches if side == "tube" else self.annulus_branches

    def in_series(self, side: Side) -> bool:
        return self.branches_of(side) == self.trains

    def area(self) -> Array:
        """The bare outer area of the tubes."""
        return np.pi * self.outer_diameter * self.tubes * self.length

    def legs(self) -> Array:
        """Legs in one section. The last may be short."""
        if self.leg_length is None:
            return np.ones_like(self.length)
        return np.maximum(np.ceil(self.length / (self.branches * self.leg_length) - 1e-7), 1.0)

    def longest(self) -> Array:
        """The greatest length that the solver takes."""
        if self.leg_length is None:
            return np.full((1, 1), 1e6)
        return self.leg_length * self.branches * (MAX_LEGS // self.sections)


@dataclass(frozen=True)
class Stream:
    fluid: PropertyTable
    pressure: float
    flow: Array
    inlet_temperature: Array
    fouling: Array
    factor: Array
    method: MethodChoice
    coefficient: Array | None = None
    transition: tuple[float, float] | None = None
    error: Array | None = None  # of the correlation, in its own standard deviations
    onset: Array | None = None  # scales the Re of the transition

    def heat_to_reach(self, temperature: Array) -> Array:
        """The heat that takes the whole stream to a temperature; negative if it must be cooled."""
        return self.flow * (self.fluid.enthalpy(temperature) - self.fluid.enthalpy(self.inlet_temperature))

    def temperature_after(self, heat: Array) -> Array:
        return self.fluid.temperature(self.fluid.enthalpy(self.inlet_temperature) + heat / self.flow)


@dataclass(frozen=True)
class Surroundings:
    """A fixed temperature outside a single tube, behind a resistance on the outer area."""

    temperature: Array
    resistance: Array


@dataclass(frozen=True)
class Flux:
    """An imposed heat flux on the bore; positive heats."""

    heat_flux: Array


@dataclass(frozen=True)
class Problem:
    count: int
    hardware: Hardware
    tube: Stream
    other: Stream | Surroundings | Flux
    segments: int | None = None

    @property
    def streams(self) -> dict[Side, Stream]:
        return {"tube": self.tube, "annulus": self.other} if isinstance(self.other, Stream) else {"tube": self.tube}

    def far_temperature(self) -> Array | None:
        """The temperature toward which the tube stream is driven."""
        if isinstance(self.other, Flux):
            return None
        return self.other.inlet_temperature if isinstance(self.other, Stream) else self.other.temperature

    def tube_heated(self) -> Mask:
        if isinstance(self.other, Flux):
            return self.each(self.other.heat_flux) >= 0.0
        return self.each(cast(Array, self.far_temperature()) - self.tube.inlet_temperature) >= 0.0

    def each(self, values: Array) -> Array:
        """A column as a flat array with one value for each point."""
        flat = values.reshape(-1)
        return flat if len(flat) == self.count else np.repeat(flat, self.count)

    def take(self, points: Index) -> "Problem":
        return self if self.count == len(points) == 1 else replace(_take(self, points), count=len(points))

    def with_length(self, length: Array) -> "Problem":
        return replace(self, hardware=replace(self.hardware, length=length.reshape(-1, 1)))

    def cleaned(self) -> "Problem":
        clean = self
        for side in self.streams:
            clean = clean.with_stream(side, fouling=np.zeros((1, 1)))
        return clean

    def with_stream(self, side: Side, **changes: Any) -> "Problem":
        stream = replace(self.streams[side], **changes)
        return replace(self, tube=stream) if side == "tube" else replace(self, other=stream)


Part = TypeVar("Part")


def _take(part: Part, points: Index) -> Part:
    changes: dict[str, object] = {}
    for name, value in vars(part).items():
        if isinstance(value, np.ndarray) and len(value) > 1:
            changes[name] = value[points]
        elif is_dataclass(value) and name != "method":
            changes[name] = _take(value, points)
    return cast(Part, replace(cast(Any, part), **changes)) if changes else part
