"""The figures of a rating, in SI: arrays over points, or the plain numbers of one. NaN where there is no answer."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import methodcaller
from typing import Generic, Literal, NamedTuple, TypeVar, cast

import numpy as np

from hxsize.arrays import Array, Mask, Number, column
from hxsize.core.sides import Side
from hxsize.records import ABSENT, mapped, present

Value = TypeVar("Value", float, Array)


@dataclass(frozen=True)
class DropParts(Generic[Value]):
    friction: Value = ABSENT
    entry: Value = ABSENT
    exit: Value = ABSENT
    bends: Value = ABSENT
    nozzles: Value = ABSENT
    acceleration: Value = ABSENT


@dataclass(frozen=True)
class ZoneFigures(Generic[Value]):
    length: Value = ABSENT  # as a share of the unit's
    duty: Value = ABSENT
    place: Value = ABSENT  # it rises along the flow


@dataclass(frozen=True)
class Zones(Generic[Value]):
    """The stretches in which a stream that may change phase is a vapour, two phases, and a liquid."""

    vapour: ZoneFigures[Value] = ZoneFigures()
    two_phase: ZoneFigures[Value] = ZoneFigures()
    liquid: ZoneFigures[Value] = ZoneFigures()


@dataclass(frozen=True)
class StreamFigures(Generic[Value]):
    """The figures of one stream. A regime is given by its place in `REGIMES`."""

    flow: Value = ABSENT
    inlet_temperature: Value = ABSENT
    outlet_temperature: Value = ABSENT
    extreme_branch_outlet_temperature: Value = ABSENT  # of the branch that went furthest from the inlet
    branch_excess: Value = ABSENT  # that branch's heat over the mean branch's, if the branches differ
    fouling: Value = ABSENT
    gain: Value = ABSENT  # the heat that it takes up
    friction_heat: Value = ABSENT  # the part of that which friction gives it, where that is counted
    inlet_pressure: Value = ABSENT  # behind any valve
    outlet_pressure: Value = ABSENT
    outlet_ratio: Value = ABSENT  # the outlet's pressure over the inlet's, if its state follows its pressure
    inlet_quality: Value = ABSENT
    outlet_quality: Value = ABSENT
    subcooling: Value = ABSENT
    superheat: Value = ABSENT
    zones: Zones[Value] = Zones()
    wall_temperature: Value = ABSENT
    min_wall_temperature: Value = ABSENT
    max_wall_temperature: Value = ABSENT
    coldest_wall: Value = ABSENT  # these two leave out the first diameters after each inlet and bend
    hottest_wall: Value = ABSENT
    coldest_surface: Value = ABSENT  # of all that the stream touches, the shell included
    coldest_metal: Value = ABSENT  # these two are of the pipe that holds the stream
    hottest_metal: Value = ABSENT
    hottest_fin: Value = ABSENT
    pressure_rating: Value = ABSENT
    pressure_drop: Value = ABSENT
    drop_parts: DropParts[Value] = DropParts()
    drop_slope: Value = ABSENT  # d ln(drop)/d ln(flow), if parallel paths share it; infinite if it plainly rises
    nozzle_loss: Value = ABSENT  # what nozzles that are not counted would lose, if their bore were a metre
    static_head: Value = ABSENT
    velocity: Value = ABSENT
    least_velocity: Value = ABSENT
    re_in: Value = ABSENT
    re_out: Value = ABSENT
    dean_number: Value = ABSENT  # the mean, in a coil
    wall_shear_rate: Value = ABSENT  # the mean, for a liquid that is not Newtonian
    apparent_viscosity: Value = ABSENT
    start_pressure: Value = ABSENT  # the pressure that overcomes a yield stress
    h: Value = ABSENT
    transition_start: Value = ABSENT
    transition_end: Value = ABSENT
    mach: Value = ABSENT  # of a gas
    pressure_fraction_lost: Value = ABSENT  # by a gas; above 1, it chokes or has no pressure left
    flooding: Value = ABSENT  # Wallis's number, where a vapour rises against its condensate
    boiling_flux: Value = ABSENT  # the greatest
    critical_flux: Value = ABSENT
    past_film_boiling: Value = ABSENT  # how far a wet wall is above the temperature at which vapour would cover it
    needed_pressure: Value = ABSENT  # the least inlet pressure that keeps a liquid from flashing
    saturation_fall: Value = ABSENT  # how far the drop would lower the saturation temperature
    least_regime: Value = ABSENT
    greatest_regime: Value = ABSENT
    first_regime: Value = ABSENT

    @property
    def ratio_or_one(self) -> Number:
        """The `outlet_ratio` as a column, or 1 for a stream that is rated at its inlet's pressure."""
        ratio = self.outlet_ratio
        return column(np.where(np.isnan(ratio), 1.0, ratio)) if present(ratio) else 1.0


@dataclass(frozen=True)
class ResistanceShares(Generic[Value]):
    """Each layer's share of the whole resistance, from the tube stream outward."""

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
    hottest_insulation: Value = ABSENT


@dataclass(frozen=True)
class ControlFigures(Generic[Value]):
    share: Value = ABSENT  # of the stated flow that passes through the unit; a heating vapour has none
    mixed_outlet_temperature: Value = ABSENT  # of the controlled stream, once any bypass has joined it again
    holds: Value = ABSENT  # 0 where it is wide open and still short of the target, and else 1
    wide_open_duty: Value = ABSENT


class CheckKey(NamedTuple):
    name: str  # the key's own path, or the hazard's name
    side: Side | None
    group: Literal["aim", "limit", "hazard"]
    accepted: bool = False

    @property
    def label(self) -> str:
        return f"{self.side}.{self.name}" if self.side and self.group == "hazard" else self.name


@dataclass(frozen=True)
class Reading(Generic[Value]):
    """What one check found."""

    value: Value = ABSENT
    limit: Value = ABSENT
    utilisation: Value = ABSENT  # it fails above 1, and runs on smoothly through there; NaN if it is not checked
    wording: Value = ABSENT  # the place of its words among the check's; NaN where it does not apply
    detail: Value = ABSENT  # a further figure for those words


@dataclass(frozen=True)
class Figures(Generic[Value]):
    """The figures of a whole unit, in SI."""

    duty: Value = ABSENT
    required_duty: Value = ABSENT
    duty_margin: Value = ABSENT  # of the heat that counts toward the target
    overdesign: Value = ABSENT
    least_nozzle_bore: Value = ABSENT  # that keeps the allowed drop, if the shell's nozzles are not counted
    loss: Value = ABSENT
    delivered: Value = ABSENT  # the heat that counts toward the target, if that need not be the duty
    length: Value = ABSENT
    hairpins: Value = ABSENT
    coil_turns: Value = ABSENT  # of each branch
    coil_height: Value = ABSENT
    area: Value = ABSENT
    finned_area: Value = ABSENT  # the whole outer surface, if the tubes have fins
    fin_efficiency: Value = ABSENT
    u: Value = ABSENT
    mean_temperature_difference: Value = ABSENT
    least_difference: Value = ABSENT
    lmtd: Value = ABSENT
    effectiveness: Value = ABSENT
    ntu: Value = ABSENT
    segments: Value = ABSENT
    probed_temperature: Value = ABSENT  # of the tube's outer surface
    resistance: ResistanceShares[Value] = ResistanceShares()
    tube: StreamFigures[Value] = StreamFigures()
    annulus: StreamFigures[Value] = StreamFigures()
    outside: OutsideFigures[Value] = OutsideFigures()
    control: ControlFigures[Value] = ControlFigures()
    checks: dict[CheckKey, Reading[Value]] = field(default_factory=dict)
    worst_cases: dict[CheckKey, Value] = field(default_factory=dict)  # where each check is worst, among several cases

    @property
    def wide_open_duty(self) -> Value:
        return self.duty if self.control.wide_open_duty is ABSENT else self.control.wide_open_duty

    @property
    def heat_toward_target(self) -> Value:
        """The heat that counts toward the target."""
        if self.delivered is ABSENT:
            return self.duty
        return cast(Value, np.where(np.isnan(self.delivered), self.duty, self.delivered)[()])

    def stream(self, side: Side) -> StreamFigures[Value]:
        return self.tube if side == "tube" else self.annulus

    def at(self, point: int) -> "Figures[float]":
        """Returns the figures of one point, as plain numbers."""
        one: Figures[float] = mapped(self, methodcaller("item", point))
        return one

    def utilisations(self, *groups: str) -> dict[CheckKey, Value]:
        """Returns the utilisation of each check in these groups, or in all. Accepted hazards are left out."""
        return {
            key: each.utilisation
            for key, each in self.checks.items()
            if not key.accepted and (not groups or key.group in groups)
        }

    def keeps(self, keys: Iterable[CheckKey]) -> Mask:
        """Returns where there is an answer, and none of these checks fails."""
        fails: Mask | bool = False
        for key in keys:
            fails = fails | (self.checks[key].utilisation > 1.0)
        return np.asarray(np.isfinite(self.duty) & np.logical_not(fails))

    def meets_target(self) -> Mask:
        return self.keeps(self.utilisations("aim"))

    def within_limits(self) -> Mask:
        return self.keeps(self.utilisations("limit"))

    def feasible(self) -> Mask:
        return self.keeps(key for key in self.checks if key.name == "cannot-flow")

    def workable(self) -> Mask:
        return self.keeps(self.utilisations("limit", "hazard"))

    def passes(self) -> Mask:
        return self.keeps(self.utilisations())

    def limit(self, name: str) -> Value:
        """Returns the limit that the case states at this path, or NaN if it states none."""
        return cast(Value, next((each.limit for key, each in self.checks.items() if key.name == name), ABSENT))


def unsolved(count: int) -> Figures[Array]:
    """Returns empty figures for so many points, which are then filled in."""
    return Figures(duty=np.full(count, np.nan))
