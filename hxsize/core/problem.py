"""The solver's plain input.

Every array is a column: one row for each operating point, or a single row that all points share.
Whatever is not an array is the same for all points.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Literal, NamedTuple, Self, cast

import numpy as np

from hxsize.arrays import Array, Index, Mask, Number, column
from hxsize.core.sides import Side
from hxsize.core.streams.base import Feed
from hxsize.core.thresholds import FIRST_LOOK_TOLERANCE, SEGMENTS, TOLERANCE
from hxsize.core.unit.ambient import Ambient
from hxsize.core.unit.hardware import Hardware
from hxsize.records import taken

PinchCause = Literal["no-flux", "surroundings", "bank", "parallel", "inside", "inlet"]


@dataclass(frozen=True)
class Pinch:
    """The duty of an endless exchanger, and the temperature at which its two sides meet."""

    duty: Array
    temperature: Array


class OuterSide(ABC):
    """What lies beyond the tube's wall. Each form is one module of `core.outer`."""

    imposes_heat: ClassVar[bool] = False  # the duty is known before anything is solved
    loses_heat: ClassVar[bool] = False  # the streams' duties differ, and more length need not pass more

    @property
    def streams(self) -> dict[Side, Feed]:
        return {}

    def with_stream(self, stream: Feed) -> Self:
        raise NotImplementedError

    @property
    @abstractmethod
    def driving_temperature(self) -> Array:
        """The temperature toward which the tube stream is driven; NaN if there is none."""

    def heats(self, tube: Feed) -> Array:
        """Returns a number that is not negative where the tube stream is heated."""
        return self.driving_temperature - tube.inlet_temperature

    def supplied(self, hardware: Hardware) -> Array:
        """Returns the heat that is imposed on the tube stream, or NaN if none is."""
        return column(np.nan)

    @abstractmethod
    def pinch(self, problem: "Problem", approach: Number) -> Pinch:
        """Returns the duty and the temperature at which the two sides come within `approach` of each other."""

    def rate_ratio(self, problem: "Problem") -> Array:
        """Returns the lesser capacity rate over the greater in plain counterflow, and otherwise zero."""
        return np.zeros(problem.count)

    @abstractmethod
    def pinch_cause(self, problem: "Problem", pinch: Pinch) -> PinchCause:
        """Returns why a single point can pass no more heat than its pinch."""


@dataclass(frozen=True)
class Goal:
    """One aim of the target. It is set on a stream's outlet or, if it has no side, on the duty or the approach."""

    side: Side | None
    aim: str
    value: Array


@dataclass(frozen=True)
class SlightEffects:
    """How far each point counts the effects that most units can do without. Each weight runs from 0 to 1."""

    friction: Array | None  # the weight of the liquids' heat of friction
    warming: Array  # about how far that can warm the streams
    conduction: Array | None  # the weight of conduction along the wall


class Control(NamedTuple):
    """The valve or the bypass that holds the target."""

    side: Side
    kind: str


class Reached(NamedTuple):
    """The figures of a solution on which the heat that its goals ask for depends."""

    ratios: Mapping[Side, Number]  # of each outlet's pressure to its inlet's, as columns
    heat: Array
    least_difference: Array
    friction_heat: Mapping[Side, Number]  # as columns


@dataclass(frozen=True)
class Problem:
    """Everything that the solver needs to know about `count` operating points of one kind of unit."""

    count: int
    hardware: Hardware
    tube: Feed
    outer: OuterSide
    segments: int | None = None
    probe: Array | None = None  # where along the tube its outer surface is to be read; infinite for the mean
    goals: dict[str, Goal] = field(default_factory=dict)  # by their keys in the target
    control: Control | None = None  # the solver leaves it wide open; `core.operation.control` closes it
    sizes_nozzles: bool = False  # whether what the shell's nozzles would lose is to be read, as none are given
    tolerance: float = TOLERANCE
    slight: SlightEffects | None = None  # the solver sets this, after a first solution has shown their size

    @property
    def streams(self) -> dict[Side, Feed]:
        return {"tube": self.tube, **self.outer.streams}

    @property
    def is_chained(self) -> bool:
        """Whether a temperature follows more than its stream's heat, so that the profile has no closed form."""
        return self.follows_pressure or self.changes_phase or self.slight is not None

    @property
    def is_a_first_look(self) -> bool:
        """Whether a search wants only a rough answer, to see where it must look more closely."""
        return self.tolerance > FIRST_LOOK_TOLERANCE

    def may_swing(self, segments: int) -> bool:
        """Returns whether this is a first look at a change of phase, on a grid that may be too coarse to converge."""
        return self.is_a_first_look and segments < SEGMENTS and self.changes_phase

    @property
    def boils_as_its_pressure_falls(self) -> Mask:
        """Where a stream's boiling point falls along the unit, so that more heat can pass than its inlet allows."""
        boiling = [side for side, each in self.streams.items() if each.changes_phase and each.follows_pressure]
        return np.equal(self.tube_heated(), "tube" in boiling) & (bool(boiling) and not self.outer.imposes_heat)

    @property
    def changes_phase(self) -> bool:
        return any(each.changes_phase for each in self.streams.values())

    @property
    def follows_pressure(self) -> bool:
        return any(each.follows_pressure for each in self.streams.values())

    def heats_asked(self, reached: Reached | None = None) -> list[Array]:
        """Returns the heat that each goal asks for.

        It is not above zero if the inlet is already past the goal. Without what a solution has `reached`, the pressures
        are taken to stay at those of the inlets, and friction to give no heat.
        """
        heats = []
        for goal in self.goals.values():
            heat = self.per_point(goal.value)
            if goal.side:
                ratio, friction = (
                    (reached.ratios[goal.side], reached.friction_heat[goal.side]) if reached else (1.0, 0.0)
                )
                heat = self.per_point(self.streams[goal.side].heat_for(goal.aim, goal.value, ratio) - friction)
                heat = np.where(self.tube_heated() == (goal.side == "tube"), heat, -heat)
            elif goal.aim == "approach":
                apart = self.per_point(np.abs(self.outer.heats(self.tube)))
                if reached:  # as if the difference closed in proportion to the heat
                    closing = (apart - heat) / np.maximum(apart - reached.least_difference, 1e-3 * (apart - heat))
                heat = np.where(apart > heat, reached.heat * closing if reached else self.pinch(column(heat)).duty, 0.0)
            heats.append(heat)
        return heats

    def tube_heated(self) -> Mask:
        return self.per_point(self.outer.heats(self.tube)) >= 0.0

    def pinch(self, approach: Number = 0.0) -> Pinch:
        return self.outer.pinch(self, approach)

    def rate_ratio(self) -> Array:
        return self.outer.rate_ratio(self)

    def per_point(self, values: Array) -> Array:
        """Returns a column as a flat array with one value for each point."""
        flat = values.reshape(-1)
        return flat if len(flat) == self.count else np.repeat(flat, self.count)

    def take(self, points: Index) -> "Problem":
        return self if self.count == len(points) == 1 else replace(taken(self, points), count=len(points))

    def with_tolerance(self, tolerance: float) -> "Problem":
        return replace(self, tolerance=tolerance)

    def with_length(self, length: Array) -> "Problem":
        return replace(self, hardware=replace(self.hardware, length=length.reshape(-1, 1)))

    @property
    def ambient(self) -> Ambient | None:
        return cast(Ambient | None, getattr(self.outer, "ambient", None))

    def with_outer(self, **changes: Any) -> "Problem":
        return replace(self, outer=replace(cast(Any, self.outer), **changes))

    def cleaned(self) -> "Problem":
        clean = self
        for side in self.streams:
            clean = clean.with_stream(side, fouling=np.zeros((1, 1)))
        return clean

    def with_stream(self, side: Side, **changes: Any) -> "Problem":
        return self.with_feed(side, replace(self.streams[side], **changes))

    def with_feed(self, side: Side, stream: Feed) -> "Problem":
        return replace(self, tube=stream) if side == "tube" else replace(self, outer=self.outer.with_stream(stream))
