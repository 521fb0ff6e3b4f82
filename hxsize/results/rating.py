"""A rating: what an exchanger does at one operating point."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

import numpy as np

from hxsize.arrays import Array
from hxsize.case.case import Case
from hxsize.case.schema.keys import plain
from hxsize.core.sides import SIDES, Side
from hxsize.correlations.methods import REGIMES
from hxsize.correlations.sources import SOURCES
from hxsize.readout.details import Details
from hxsize.readout.figures import Figures, OutsideFigures, StreamFigures
from hxsize.results.assumed import assumed
from hxsize.results.base import Tabular, finite, listed, whole
from hxsize.results.causes import Found, cautioned, notice_of
from hxsize.results.checks import Check, UnitStatus, check_flags, explained
from hxsize.results.input_notices import input_notices
from hxsize.results.notices import Notice, gravest_first
from hxsize.results.reported import Reported, as_json
from hxsize.results.zones import Zone, zones_of
from hxsize.setup.setup import Setup
from hxsize.units import kinds
from hxsize.units.measure import quantity

if TYPE_CHECKING:
    from pint import Quantity

Value = TypeVar("Value", float, Array)

PROFILE = {
    "temperature": kinds.TEMPERATURE,
    "wall_temperature": kinds.TEMPERATURE,
    **dict.fromkeys(("re", "pr", "gr", "nu"), kinds.NUMBER),
    "h": kinds.COEFFICIENT,
    "f": kinds.NUMBER,
    "pressure": kinds.PRESSURE,
    "quality": kinds.NUMBER,
    "saturation_temperature": kinds.TEMPERATURE,
}


@dataclass(frozen=True)
class Labels:
    """The words that all points of a setup share."""

    fluids: dict[Side, str]
    methods: dict[Side, str]
    phases: dict[Side, str]  # of a stream that has but one zone
    notices: tuple[Notice, ...]

    @classmethod
    def of(cls, setup: Setup) -> "Labels":
        fluids: dict[Side, str] = {}
        methods: dict[Side, str] = {}
        for side, stream in setup.problem.streams.items():
            substance = setup.case.streams[side].fluid.substance
            name, method = substance.name, stream.method
            fluids[side] = (
                f"{name} (gas)" if stream.fluid.gas and not (name == "air" or substance.is_meant_as_a_gas) else name
            )
            fluids[side] += setup.case.streams[side].form.label
            named = method if isinstance(method, str) else getattr(method, "__name__", "custom")
            given = "fixed" if setup.problem.hardware.overall_coefficient is None else "given U"
            methods[side] = named if stream.coefficient is None else given
        phases = {
            side: "two-phase" if each.holds_temperature else "vapour" if each.fluid.gas else "liquid"
            for side, each in setup.problem.streams.items()
        }
        return cls(fluids, methods, phases, tuple(input_notices(setup)))


class _StreamAttributes(Generic[Value]):
    si: StreamFigures[Value]

    flow: "Reported[Quantity[Value]]" = Reported("Of the whole stream.", kinds.MASS_FLOW)
    inlet_temperature: "Reported[Quantity[Value]]" = Reported("Of the bulk.", kinds.TEMPERATURE)
    outlet_temperature: "Reported[Quantity[Value]]" = Reported("After the branches mix.", kinds.TEMPERATURE)
    fouling: "Reported[Quantity[Value]]" = Reported("As stated, or as its service gives it.", kinds.FOULING)
    inlet_pressure: "Reported[Quantity[Value]]" = Reported("Behind any valve that throttles it.", kinds.PRESSURE)
    outlet_pressure: "Reported[Quantity[Value] | None]" = Reported("Less the drop and the head.", kinds.PRESSURE)
    inlet_quality: Reported[Value | None] = Reported("The vapour's share by mass, in two phases.")
    outlet_quality: Reported[Value | None] = Reported("Likewise.")
    subcooling: "Reported[Quantity[Value] | None]" = Reported("At the outlet, with `phase_change`.", kinds.DIFFERENCE)
    superheat: "Reported[Quantity[Value] | None]" = Reported("Likewise.", kinds.DIFFERENCE)
    wall_temperature: "Reported[Quantity[Value] | None]" = Reported("The mean over the length.", kinds.TEMPERATURE)
    min_wall_temperature: "Reported[Quantity[Value] | None]" = Reported("The coldest.", kinds.TEMPERATURE)
    max_wall_temperature: "Reported[Quantity[Value] | None]" = Reported("The hottest.", kinds.TEMPERATURE)
    pressure_drop: "Reported[Quantity[Value] | None]" = Reported("Of the worst branch.", kinds.PRESSURE_DROP)
    pressure_rating: "Reported[Quantity[Value] | None]" = Reported(
        "Of the pipe that holds it, over the atmosphere's; by a screening.", kinds.GAUGE_PRESSURE
    )
    static_head: "Reported[Quantity[Value] | None]" = Reported("It is not in the pressure drop.", kinds.PRESSURE_DROP)
    velocity: "Reported[Quantity[Value] | None]" = Reported("The highest along the length.", kinds.VELOCITY)
    re_in: Reported[Value | None] = Reported("The Reynolds number at the inlet.")
    re_out: Reported[Value | None] = Reported("The Reynolds number at the outlet.")
    dean_number: Reported[Value | None] = Reported("In a coil: the mean over the length.")
    wall_shear_rate: "Reported[Quantity[Value] | None]" = Reported("Of a thick liquid; the mean.", kinds.SHEAR_RATE)
    apparent_viscosity: "Reported[Quantity[Value] | None]" = Reported("Likewise. It is that in Re.", kinds.VISCOSITY)
    start_pressure: "Reported[Quantity[Value] | None]" = Reported("To overcome its yield stress.", kinds.PRESSURE_DROP)
    h: "Reported[Quantity[Value] | None]" = Reported("The film coefficient's mean over the length.", kinds.COEFFICIENT)

    @property
    def pressure_drop_parts(self) -> "dict[str, Quantity[Value]]":
        """Friction, entry, exit, bends, nozzles and acceleration."""
        parts = vars(self.si.drop_parts).items()
        return {name: quantity(np.array(values)[()], kinds.PRESSURE_DROP) for name, values in parts}


def regime_names(regimes: Array) -> list[str | None]:
    return [None if place is None else REGIMES[int(place)] for place in listed(regimes)]


class ReynoldsRange(NamedTuple):
    start: float
    end: float


def regimes_met(least: float, greatest: float, first: float) -> tuple[str, ...]:
    """The regimes of a stream, in the order in which it meets them."""
    if np.isnan(first):
        return ()
    met = REGIMES[int(least) : int(greatest) + 1]
    return met[::-1] if first == greatest else met


@dataclass(frozen=True, eq=False)
class StreamRatings(_StreamAttributes[Array]):
    """One stream's figures, at each of many points."""

    si: StreamFigures[Array] = field(repr=False)


@dataclass(frozen=True, eq=False)
class StreamRating(_StreamAttributes[float]):
    """One stream's figures."""

    si: StreamFigures[float] = field(repr=False)
    fluid: str
    method: str
    zones: tuple[Zone, ...]  # in the order of flow
    sources: tuple[str, ...] = field(repr=False)

    @property
    def transition_re(self) -> ReynoldsRange | None:
        """The widest limits of the transition along the length."""
        return (
            None
            if np.isnan(self.si.transition_end)
            else ReynoldsRange(self.si.transition_start, self.si.transition_end)
        )

    @property
    def regimes(self) -> tuple[str, ...]:
        """Laminar, transition or turbulent, in the order in which the stream meets them."""
        return regimes_met(self.si.least_regime, self.si.greatest_regime, self.si.first_regime)

    def to_dict(self) -> dict[str, Any]:
        return {
            "fluid": self.fluid,
            **as_json(self),
            "pressure_drop_parts_Pa": {name: finite(value) for name, value in vars(self.si.drop_parts).items()},
            "zones": [zone.to_dict() for zone in self.zones],
            "method": self.method,
            "regimes": list(self.regimes),
            "transition_re": self.transition_re and self.transition_re._asdict(),
            "sources": list(self.sources),
        }


class _OutsideAttributes(Generic[Value]):
    h: "Reported[Quantity[Value] | None]" = Reported("The mean, with radiation, on that surface.", kinds.COEFFICIENT)
    surface_temperature: "Reported[Quantity[Value]]" = Reported("The mean over the length.", kinds.TEMPERATURE)
    max_surface_temperature: "Reported[Quantity[Value]]" = Reported("The hottest.", kinds.TEMPERATURE)


@dataclass(frozen=True, eq=False)
class OutsideRating(_OutsideAttributes[Value]):
    """The outermost surface's figures, of one point or of many."""

    si: OutsideFigures[Value] = field(repr=False)


class UnitAttributes(Generic[Value]):
    """The whole unit's figures, of one point or of many."""

    length: "Reported[Quantity[Value] | None]" = Reported("All heated length, over all branches.", kinds.LENGTH)
    coil_turns: Reported[Value | None] = Reported("Of each branch.")
    coil_height: "Reported[Quantity[Value] | None]" = Reported("Its turns times its pitch.", kinds.LENGTH)
    area: "Reported[Quantity[Value]]" = Reported("The bare outer area of the tubes.", kinds.AREA)
    duty: "Reported[Quantity[Value]]" = Reported("The heat through the tube's wall; never negative.", kinds.POWER)
    required_duty: "Reported[Quantity[Value] | None]" = Reported("The least that meets the target.", kinds.POWER)
    loss: "Reported[Quantity[Value] | None]" = Reported("From the shell; negative if it gains.", kinds.POWER)
    u: "Reported[Quantity[Value]]" = Reported("The mean overall coefficient, on `area`.", kinds.COEFFICIENT)
    lmtd: "Reported[Quantity[Value] | None]" = Reported("Of the terminal temperatures.", kinds.DIFFERENCE)
    mean_temperature_difference: "Reported[Quantity[Value]]" = Reported("Duty / (U area).", kinds.DIFFERENCE)
    effectiveness: Reported[Value | None] = Reported("The duty, over the most that the inlets allow.")
    ntu: Reported[Value | None] = Reported("U area, over the lesser capacity rate.")


@dataclass(frozen=True, eq=False, repr=False)
class Rating(UnitAttributes[float], Tabular):
    """What an exchanger does at one operating point. `si` holds the same figures as bare SI numbers."""

    case: Case
    si: Figures[float]
    _labels: Labels
    _findings: tuple[Found, ...]
    _sources: tuple[tuple[Side, str], ...]
    details: Details | None = None  # only a point that was solved alone has them
    _remarks: tuple[Notice, ...] = ()

    @cached_property
    def _explained(self) -> tuple[tuple[Check, ...], list[Notice]]:
        return explained(self.si, (*self._labels.notices, *(notice_of(*each) for each in self._findings)))

    @property
    def checks(self) -> tuple[Check, ...]:
        """All that the unit must do: each aim of its target, each limit, and each hazard that can arise."""
        return self._explained[0]

    @property
    def notices(self) -> tuple[Notice, ...]:
        """What the numbers rest on, the gravest first."""
        return gravest_first((*self._remarks, *self._explained[1]))

    @property
    def cautions(self) -> tuple[Notice, ...]:
        return tuple(notice for notice in self.notices if notice.severity == "caution")

    @cached_property
    def _has_a_caution(self) -> bool:
        """Of a unit that fails no check. No notice is put into words for it."""
        return (
            any(notice.severity == "caution" for notice in (*self._remarks, *self._labels.notices))
            or any(raised and caution for _, _, raised, caution in check_flags(self.si))
            or any(cautioned(finding)[row] for finding, row in self._findings)
        )

    @property
    def status(self) -> UnitStatus:
        """It fails if a check does. If none does, it passes unless a notice is a caution."""
        return "fail" if not self.si.passes() else "caution" if self._has_a_caution else "pass"

    @property
    def assumed(self) -> dict[str, object]:
        """What the case leaves out and moves the result, by its path. It is empty for one point among many."""
        return assumed(self.case, self.si) if self.details else {}

    @property
    def streams(self) -> dict[Side, StreamRating]:
        fluids, methods = self._labels.fluids, self._labels.methods
        return {
            side: StreamRating(
                self.si.stream(side),
                fluids[side],
                methods[side],
                zones_of(self.si, side, phase),
                tuple(name for name in SOURCES if (side, name) in self._sources),
            )
            for side, phase in self._labels.phases.items()
        }

    @property
    def feasible(self) -> bool:
        """False if a stream cannot flow as stated. The figures are then those of a unit that cannot exist."""
        return bool(self.si.feasible())

    @property
    def tube(self) -> StreamRating:
        return self.streams["tube"]

    @property
    def annulus(self) -> StreamRating | None:
        return self.streams.get("annulus")

    @property
    def outside(self) -> OutsideRating[float] | None:
        """None unless there are surroundings at a temperature."""
        return None if np.isnan(self.si.outside.surface_temperature) else OutsideRating(self.si.outside)

    @property
    def hairpins(self) -> int | None:
        """The whole hairpins that cover the length, where there is a leg length."""
        return whole(self.si.hairpins)

    @property
    def meets_target(self) -> bool | None:
        """None if there is no target to check."""
        return bool(self.si.meets_target()) if self.si.required_duty > 0.0 else None

    @property
    def within_limits(self) -> bool:
        """Whether each stream keeps every limit that the case states."""
        return bool(self.si.within_limits())

    @property
    def resistances(self) -> dict[str, float]:
        """Each layer's share of the resistance, from the tube stream outward."""
        return {name: share for name, value in vars(self.si.resistance).items() if (share := finite(value)) is not None}

    @property
    def profile(self) -> dict[str, Sequence[float | str | None]] | None:
        """Lists along the tube stream, in SI, named as in the JSON. One point among many has none."""
        if self.details is None:
            return None
        cells = self.details.profile
        lists: dict[str, Sequence[float | str | None]] = {"x_m": listed(cells.x), "width_m": listed(cells.width)}
        lists["branch"] = cells.branch.astype(int).tolist()
        for side, stream in cells.streams.items():
            lists |= {f"{side}_{name}{kind.suffix}": listed(getattr(stream, name)) for name, kind in PROFILE.items()}
            lists[f"{side}_regime"] = regime_names(stream.regime)
        return lists

    def _body(self) -> dict[str, Any]:
        figures, streams, target = as_json(self), self.streams, None
        required = figures.pop("required_duty_W")
        if self.meets_target is not None:
            target = {"met": self.meets_target, "required_duty_W": required, "duty_margin": finite(self.si.duty_margin)}
        body: dict[str, Any] = {
            "title": self.case.title,
            "status": self.status,
            "feasible": self.feasible,
            **figures,
            "hairpins": self.hairpins,
            **{side: streams[side].to_dict() if side in streams else None for side in SIDES},
            "outside": self.outside and as_json(self.outside),
            "target": target,
            "within_limits": self.within_limits,
            "resistance_shares": self.resistances,
            "segments": whole(self.si.segments),
            "checks": [check.to_dict() for check in self.checks],
            "notices": [notice.to_dict() for notice in self.notices],
        }
        return body if self.details is None else body | {"assumed": plain(self.assumed), "profile": self.profile}

    def __repr__(self) -> str:
        extent = f"{self.si.area:.5g} m2" if np.isnan(self.si.length) else f"{self.si.length:.5g} m"
        status = self.status if self.feasible else "not feasible"
        return f"<{type(self).__name__}: {self.si.duty:.6g} W over {extent}, {status}>"
