"""The figures of a rating, in SI: arrays over points, or the plain numbers of one. NaN where there is no answer."""

from collections.abc import Sequence
from dataclasses import dataclass, is_dataclass
from typing import Any, Generic, Literal, NamedTuple, TypeVar

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.core.sides import SIDES, Side
from hxsize.records import ABSENT, mapped

Value = TypeVar("Value", float, Array)
Limited = Literal["pressure_drop", "velocity"]
_ROUNDING = 1e-6  # a sized unit meets its target, though the root may be this far short


@dataclass(frozen=True)
class DropParts(Generic[Value]):
    friction: Value = ABSENT
    entry: Value = ABSENT
    exit: Value = ABSENT
    bends: Value = ABSENT
    nozzles: Value = ABSENT
    acceleration: Value = ABSENT


@dataclass(frozen=True)
class StreamFigures(Generic[Value]):
    """A regime is its place in `REGIMES`."""

    flow: Value = ABSENT
    inlet_temperature: Value = ABSENT
    outlet_temperature: Value = ABSENT
    wall_temperature: Value = ABSENT
    min_wall_temperature: Value = ABSENT
    max_wall_temperature: Value = ABSENT
    pressure_drop: Value = ABSENT
    drop_parts: DropParts[Value] = DropParts()
    static_head: Value = ABSENT
    velocity: Value = ABSENT
    re_in: Value = ABSENT
    re_out: Value = ABSENT
    h: Value = ABSENT
    transition_start: Value = ABSENT
    transition_end: Value = ABSENT
    choking: Value = ABSENT  # over 1, the stream cannot flow as stated
    least_regime: Value = ABSENT
    greatest_regime: Value = ABSENT
    first_regime: Value = ABSENT
    max_pressure_drop: Value = ABSENT
    max_velocity: Value = ABSENT


@dataclass(frozen=True)
class ResistanceShares(Generic[Value]):
    """From the tube stream outward."""

    tube_film: Value = ABSENT
    tube_fouling: Value = ABSENT
    wall: Value = ABSENT
    annulus_fouling: Value = ABSENT
    annulus_film: Value = ABSENT
    insulation: Value = ABSENT
    outside: Value = ABSENT
    given_u: Value = ABSENT


@dataclass(frozen=True)
class OutsideFigures(Generic[Value]):
    h: Value = ABSENT
    surface_temperature: Value = ABSENT
    max_surface_temperature: Value = ABSENT


class Limit(NamedTuple, Generic[Value]):
    """A figure beside the most that the case allows."""

    side: Side
    name: Limited
    value: Value
    most: Value

    @property
    def key(self) -> str:
        return f"{self.side}.max_{self.name}"

    @property
    def ratio(self) -> Value:
        return self.value / self.most


@dataclass(frozen=True)
class Figures(Generic[Value]):
    duty: Value = ABSENT
    required_duty: Value = ABSENT
    loss: Value = ABSENT
    delivered: Value = ABSENT  # with a loss: the heat that counts toward the target
    length: Value = ABSENT
    hairpins: Value = ABSENT
    area: Value = ABSENT
    u: Value = ABSENT
    mean_temperature_difference: Value = ABSENT
    lmtd: Value = ABSENT
    effectiveness: Value = ABSENT
    ntu: Value = ABSENT
    segments: Value = ABSENT
    probed_temperature: Value = ABSENT  # of the tube's outer surface
    resistance: ResistanceShares[Value] = ResistanceShares()
    tube: StreamFigures[Value] = StreamFigures()
    annulus: StreamFigures[Value] = StreamFigures()
    outside: OutsideFigures[Value] = OutsideFigures()

    def stream(self, side: Side) -> StreamFigures[Value]:
        return self.tube if side == "tube" else self.annulus

    def at(self, point: int) -> "Figures[float]":
        one: Figures[float] = mapped(self, lambda values: values.item(point))
        return one

    def limits(self) -> list[Limit[Value]]:
        """Those that the case sets."""
        found: list[Limit[Value]] = []
        for side in SIDES:
            stream = self.stream(side)
            found.append(Limit(side, "pressure_drop", stream.pressure_drop, stream.max_pressure_drop))
            found.append(Limit(side, "velocity", stream.velocity, stream.max_velocity))
        return [limit for limit in found if not np.isnan(limit.most).all()]

    def meets_target(self) -> Mask:
        return np.asarray(self.duty >= self.required_duty * (1.0 - _ROUNDING))

    def within_limits(self) -> Mask:
        """True where the point solved and no limit is exceeded."""
        kept: list[Mask] = [~np.greater(limit.ratio, 1.0) for limit in self.limits()]
        return np.asarray(np.all([np.isfinite(self.duty), *kept], axis=0))

    def feasible(self) -> Mask:
        """False where a stream cannot flow as stated."""
        return ~np.asarray((self.tube.choking > 1.0) | (self.annulus.choking > 1.0))

    def workable(self) -> Mask:
        return self.within_limits() & self.feasible()

    def passes(self) -> Mask:
        return self.meets_target() & self.workable()


def unsolved(count: int) -> Figures[Array]:
    """Figures for so many points, to be filled in."""
    return Figures(duty=np.full(count, np.nan))


def stacked(points: Sequence[Figures[float]]) -> Figures[Array]:
    """Single points' figures, as arrays over them."""

    def stack(parts: Sequence[Any]) -> Any:
        kind: Any = type(parts[0])
        if not is_dataclass(parts[0]):
            return np.array(parts)
        return kind(*map(stack, zip(*(vars(part).values() for part in parts), strict=True)))

    figures: Figures[Array] = stack(points)
    return figures
