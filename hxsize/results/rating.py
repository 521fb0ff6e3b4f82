"""A rating: what an exchanger does at one operating point."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar, cast

import numpy as np

from hxsize.arrays import Array
from hxsize.case.case import Case
from hxsize.case.schema.keys import plain
from hxsize.case.schema.operating import CLEAN, DESIGN
from hxsize.checks.cases import worst_of
from hxsize.core.sides import SIDES, Side
from hxsize.correlations.methods import REGIMES
from hxsize.correlations.sources import SOURCES
from hxsize.readout.details import Details
from hxsize.readout.figures import Figures, OutsideFigures, Reading, StreamFigures
from hxsize.records import remade
from hxsize.results.assumed import assumed
from hxsize.results.base import Tabular, finite, listed, whole
from hxsize.results.cases import further_notices, worst_checks
from hxsize.results.causes import Found, cautioned, notice_of
from hxsize.results.checks import Check, UnitStatus, check_flags, explained
from hxsize.results.control import ControlRating, TargetRating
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
    """The names and the notices that all points of a setup share."""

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

    flow: "Reported[Quantity[Value]]" = Reported(
        "The mass flow of the whole stream. For a heating vapour, it is what condenses.", kinds.MASS_FLOW
    )
    inlet_temperature: "Reported[Quantity[Value]]" = Reported(
        "The stream's temperature at its inlet.", kinds.TEMPERATURE
    )
    outlet_temperature: "Reported[Quantity[Value]]" = Reported(
        "The stream's temperature at its outlet, after any branches mix.", kinds.TEMPERATURE
    )
    extreme_branch_outlet_temperature: "Reported[Quantity[Value]]" = Reported(
        "The outlet temperature of the branch that went furthest from the inlet, before the branches mix.",
        kinds.TEMPERATURE,
    )
    fouling: "Reported[Quantity[Value]]" = Reported(
        "The fouling resistance on this stream's side, as stated or as its service gives it.", kinds.FOULING
    )
    inlet_pressure: "Reported[Quantity[Value]]" = Reported(
        "The absolute pressure at the inlet, behind any valve that throttles the stream.", kinds.PRESSURE
    )
    outlet_pressure: "Reported[Quantity[Value] | None]" = Reported(
        "The absolute pressure at the outlet, after the pressure drop and the static head.", kinds.PRESSURE
    )
    inlet_quality: Reported[Value | None] = Reported(
        "The vapour's share by mass at the inlet, if the stream enters in two phases."
    )
    outlet_quality: Reported[Value | None] = Reported(
        "The vapour's share by mass at the outlet, if the stream leaves in two phases."
    )
    subcooling: "Reported[Quantity[Value] | None]" = Reported(
        "How far the outlet lies below the bubble point, for a stream that may change phase.", kinds.DIFFERENCE
    )
    superheat: "Reported[Quantity[Value] | None]" = Reported(
        "How far the outlet lies above the dew point, for a stream that may change phase.", kinds.DIFFERENCE
    )
    wall_temperature: "Reported[Quantity[Value] | None]" = Reported(
        "The mean temperature of the surface that the stream touches.", kinds.TEMPERATURE
    )
    min_wall_temperature: "Reported[Quantity[Value] | None]" = Reported(
        "The lowest temperature of the surface that the stream touches.", kinds.TEMPERATURE
    )
    max_wall_temperature: "Reported[Quantity[Value] | None]" = Reported(
        "The highest temperature of the surface that the stream touches.", kinds.TEMPERATURE
    )
    pressure_drop: "Reported[Quantity[Value] | None]" = Reported(
        "The pressure that the stream loses in its worst branch, without the static head.", kinds.PRESSURE_DROP
    )
    pressure_rating: "Reported[Quantity[Value] | None]" = Reported(
        "The gauge pressure that the stream's pipe bears, by a screening of straight pipe.", kinds.GAUGE_PRESSURE
    )
    friction_heat: "Reported[Quantity[Value] | None]" = Reported(
        "The heat that a liquid gains from friction, if that is enough to be counted. It is no part of the duty.",
        kinds.POWER,
    )
    static_head: "Reported[Quantity[Value] | None]" = Reported(
        "The pressure that the stream loses by rising. It is not part of the pressure drop.", kinds.PRESSURE_DROP
    )
    velocity: "Reported[Quantity[Value] | None]" = Reported(
        "The stream's highest velocity along the unit.", kinds.VELOCITY
    )
    re_in: Reported[Value | None] = Reported("The Reynolds number at the inlet.")
    re_out: Reported[Value | None] = Reported("The Reynolds number at the outlet.")
    dean_number: Reported[Value | None] = Reported("The mean Dean number of a stream in a coil.")
    wall_shear_rate: "Reported[Quantity[Value] | None]" = Reported(
        "The mean shear rate at the wall, for a liquid that is not Newtonian.", kinds.SHEAR_RATE
    )
    apparent_viscosity: "Reported[Quantity[Value] | None]" = Reported(
        "The mean apparent viscosity of a liquid that is not Newtonian, as it stands in Re.", kinds.VISCOSITY
    )
    start_pressure: "Reported[Quantity[Value] | None]" = Reported(
        "The pressure that it takes to start a liquid which has a yield stress.", kinds.PRESSURE_DROP
    )
    h: "Reported[Quantity[Value] | None]" = Reported(
        "The stream's mean film coefficient over the length.", kinds.COEFFICIENT
    )

    @property
    def pressure_drop_parts(self) -> "dict[str, Quantity[Value]]":
        """The parts of the pressure drop, by their causes: friction, entry, exit, bends, nozzles and acceleration."""
        parts = vars(self.si.drop_parts).items()
        return {name: quantity(np.array(values)[()], kinds.PRESSURE_DROP) for name, values in parts}


def regime_names(regimes: Array) -> list[str | None]:
    return [None if place is None else REGIMES[int(place)] for place in listed(regimes)]


class ReynoldsRange(NamedTuple):
    """The Reynolds numbers at which a transition starts and ends."""

    start: float
    end: float


def regimes_met(least: float, greatest: float, first: float) -> tuple[str, ...]:
    """Returns the regimes of a stream, in the order in which it meets them."""
    if np.isnan(first):
        return ()
    met = REGIMES[int(least) : int(greatest) + 1]
    return met[::-1] if first == greatest else met


@dataclass(frozen=True, eq=False)
class StreamRatings(_StreamAttributes[Array]):
    """The figures of one stream, as arrays over many operating points. `si` holds them as bare SI numbers."""

    si: StreamFigures[Array] = field(repr=False)


@dataclass(frozen=True, eq=False)
class StreamRating(_StreamAttributes[float]):
    """The figures of one stream in a rating. A figure that does not apply to this stream is None.

    Attributes:
        si: The same figures as bare SI numbers, with NaN in place of None.
        fluid: The name of the fluid.
        method: The name of the method that gave the film coefficient.
        zones: The stretches in which the stream is a vapour, two phases or a liquid, in the order of flow.
        sources: The names of the correlations that the film coefficient rests on, as `hxsize.methods()` lists them.
    """

    si: StreamFigures[float] = field(repr=False)
    fluid: str
    method: str
    zones: tuple[Zone, ...]
    sources: tuple[str, ...] = field(repr=False)

    @property
    def transition_re(self) -> ReynoldsRange | None:
        """The Reynolds numbers at which the transition starts and ends, at their widest along the unit."""
        return (
            None
            if np.isnan(self.si.transition_end)
            else ReynoldsRange(self.si.transition_start, self.si.transition_end)
        )

    @property
    def regimes(self) -> tuple[str, ...]:
        """The regimes that the stream meets, in order. Each is "laminar", "transition" or "turbulent"."""
        return regimes_met(self.si.least_regime, self.si.greatest_regime, self.si.first_regime)

    def to_dict(self) -> dict[str, Any]:
        """Returns this stream's part of the rating's JSON."""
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
    h: "Reported[Quantity[Value] | None]" = Reported(
        "The mean heat transfer coefficient on the outermost surface, with radiation.", kinds.COEFFICIENT
    )
    surface_temperature: "Reported[Quantity[Value]]" = Reported(
        "The mean temperature of the outermost surface.", kinds.TEMPERATURE
    )
    max_surface_temperature: "Reported[Quantity[Value]]" = Reported(
        "The highest temperature of the outermost surface.", kinds.TEMPERATURE
    )


@dataclass(frozen=True, eq=False)
class OutsideRating(_OutsideAttributes[Value]):
    """The figures of the outermost surface, which faces the surroundings. `si` holds them as bare SI numbers."""

    si: OutsideFigures[Value] = field(repr=False)


class UnitAttributes(Generic[Value]):
    """The whole unit's figures, of one point or of many."""

    length: "Reported[Quantity[Value] | None]" = Reported("The whole heated length, over all branches.", kinds.LENGTH)
    coil_turns: Reported[Value | None] = Reported("The number of turns in each branch of a coil.")
    coil_height: "Reported[Quantity[Value] | None]" = Reported(
        "The height of a coil, which is its turns times its pitch.", kinds.LENGTH
    )
    area: "Reported[Quantity[Value]]" = Reported("The bare outer area of the tubes.", kinds.AREA)
    finned_area: "Reported[Quantity[Value] | None]" = Reported(
        "The whole outer area of finned tubes: the fins, and the tubes between them.", kinds.AREA
    )
    fin_efficiency: Reported[Value | None] = Reported("The mean efficiency of the fins, with any fouling on them.")
    duty: "Reported[Quantity[Value]]" = Reported(
        "The heat that passes through the tube's wall. It is never negative.", kinds.POWER
    )
    required_duty: "Reported[Quantity[Value] | None]" = Reported("The least duty that meets the target.", kinds.POWER)
    overdesign: Reported[Value | None] = Reported(
        "The installed length over the length that the target needs, less 1. It is None if no length meets the target."
    )
    least_nozzle_bore: "Reported[Quantity[Value] | None]" = Reported(
        "If the shell's nozzles are not counted, the least bore with which they would keep the allowed pressure drop.",
        kinds.DIAMETER,
    )
    loss: "Reported[Quantity[Value] | None]" = Reported(
        "The heat that the shell loses to its surroundings. It is negative if the shell gains heat.", kinds.POWER
    )
    u: "Reported[Quantity[Value]]" = Reported(
        "The mean overall heat transfer coefficient, on the bare outer area of the tubes.", kinds.COEFFICIENT
    )
    lmtd: "Reported[Quantity[Value] | None]" = Reported(
        "The log mean of the temperature differences at the unit's two ends.", kinds.DIFFERENCE
    )
    mean_temperature_difference: "Reported[Quantity[Value]]" = Reported(
        "The true mean temperature difference, which is the duty over UA.", kinds.DIFFERENCE
    )
    effectiveness: Reported[Value | None] = Reported(
        "The duty as a share of the most that the two inlet temperatures allow."
    )
    ntu: Reported[Value | None] = Reported("The number of transfer units, which is UA over the lesser capacity rate.")


@dataclass(frozen=True, eq=False, repr=False)
class Rating(UnitAttributes[float], Tabular):
    """What an exchanger does at one operating point, as `hxsize.rate` returns it.

    Its figures are Pint quantities, and one that does not apply to this unit is None. They are those of the design
    case, while its status, its checks and its cautions cover every operating case.

    Attributes:
        case: The case that was rated.
        si: The same figures as bare SI numbers, with NaN in place of None.
        name: The name of the operating case whose figures these are.
    """

    case: Case
    si: Figures[float]
    _labels: Labels
    _findings: tuple[Found, ...]
    _sources: tuple[tuple[Side, str], ...] = ()  # of a point among many; one alone has them in its details
    details: Details | None = None  # only a point that was solved alone has them
    _remarks: tuple[Notice, ...] = ()
    name: str = DESIGN
    _cases: Mapping[str, "Rating | str"] = field(
        default_factory=dict
    )  # if there are several; a text says why one has none

    @classmethod
    def of_cases(cls, ratings: Mapping[str, "Rating | str"]) -> "Rating":
        """Returns one rating from that of each operating case, or from the reason why a case has none."""
        design, *others = ratings.values()
        assert isinstance(design, Rating)
        if not others:
            return design if design.details else replace(design, _cases=ratings)
        figures = (Figures() if isinstance(each, str) else each.si for each in others)
        listed: Any = zip(figures, (name.endswith(CLEAN) for name in list(ratings)[1:]), strict=True)
        worst = worst_of(cast(Any, design.si), list(listed))
        checks = {key: Reading(*map(float, vars(each).values())) for key, each in worst.checks.items()}
        bores = [each.si.least_nozzle_bore for each in ratings.values() if isinstance(each, Rating)]
        bore = float(np.fmax.reduce(bores) + 0.0 * bores[0])
        si = remade(design.si, checks=checks, worst_cases=worst.worst_cases, least_nozzle_bore=bore)
        return replace(design, si=si, _cases=ratings)

    @property
    def cases(self) -> dict[str, "Rating | None"]:
        """Each operating case's own rating, by its name. It is None for a case that has no solution."""
        return {name: each if isinstance(each, Rating) else None for name, each in self._cases.items()} or {
            self.name: self
        }

    @property
    def governing_case(self) -> str:
        """The name of the operating case that fails worst or, if none fails, that has the least in hand."""
        names, places = list(self.cases), self.si.worst_cases
        utilisations = {key: each for key, each in self.si.utilisations().items() if np.isfinite(each)}
        spare = {name: each.si.overdesign for name, each in self.cases.items() if each and each.overdesign is not None}
        if self.si.passes() and spare:
            return min(spare, key=spare.__getitem__)
        stated = {key: each for key, each in utilisations.items() if each > 1.0 or key.group != "hazard"}
        return names[int(places.get(max(stated, key=stated.__getitem__), 0))] if stated else names[0]

    @cached_property
    def _explained(self) -> tuple[tuple[Check, ...], list[Notice]]:
        if self._cases:
            (_, design), *others = self._cases.items()
            notices = [*cast(Rating, design).notices, *further_notices(others)]
            return tuple(worst_checks(self.si, self._cases)), notices
        found = [*((each, 0) for each in (self.details.remarks if self.details else ())), *self._findings]
        found.sort(key=lambda each: (*SIDES, None).index(each[0].side))
        return explained(self.si, (*self._labels.notices, *(notice_of(*each) for each in found)), self.name)

    @property
    def checks(self) -> tuple[Check, ...]:
        """All that the unit must do: each aim of its target, each stated limit, and each hazard that can arise."""
        return self._explained[0]

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The remarks on what the figures rest on, with the gravest first."""
        return gravest_first((*self._remarks, *self._explained[1]))

    @property
    def cautions(self) -> tuple[Notice, ...]:
        """The notices which say that a figure may be well out, or that the unit may come to harm."""
        return tuple(notice for notice in self.notices if notice.severity == "caution")

    @cached_property
    def _has_a_caution(self) -> bool:
        """Whether a unit that fails no check has a caution. No notice is put into words to find that out."""
        return (
            any(notice.severity == "caution" for notice in (*self._remarks, *self._labels.notices))
            or any(each._has_a_caution for each in self._cases.values() if isinstance(each, Rating))
            or any(raised and caution for _, _, raised, caution in check_flags(self.si))
            or any(cautioned(finding)[row] for finding, row in self._findings)
        )

    @property
    def status(self) -> UnitStatus:
        """The verdict: "fail" if any check fails, else "caution" if any notice is a caution, and else "pass"."""
        return "fail" if not self.si.passes() else "caution" if self._has_a_caution else "pass"

    @property
    def assumed(self) -> dict[str, object]:
        """The values that hxsize assumed for keys which the case leaves out and which move the result.

        They are listed by their dotted paths. The rating of one point among many has none.
        """
        return assumed(self.case, self.si) if self.details else {}

    @property
    def streams(self) -> dict[Side, StreamRating]:
        """The figures of each stream, by its side: "tube" and, in a double pipe, "annulus"."""
        fluids, methods = self._labels.fluids, self._labels.methods
        sources = self.details.sources if self.details else self._sources
        return {
            side: StreamRating(
                self.si.stream(side),
                fluids[side],
                methods[side],
                zones_of(self.si, side, phase),
                tuple(name for name in SOURCES if (side, name) in sources),
            )
            for side, phase in self._labels.phases.items()
        }

    @property
    def feasible(self) -> bool:
        """Whether both streams can flow as stated. If not, the figures are those of a unit that cannot exist."""
        return bool(self.si.feasible())

    @property
    def tube(self) -> StreamRating:
        """The figures of the stream in the tube."""
        return self.streams["tube"]

    @property
    def annulus(self) -> StreamRating | None:
        """The figures of the stream in the annulus, or None for a single tube."""
        return self.streams.get("annulus")

    @property
    def outside(self) -> OutsideRating[float] | None:
        """The figures of the outermost surface, or None unless the unit has surroundings at a stated temperature."""
        return None if np.isnan(self.si.outside.surface_temperature) else OutsideRating(self.si.outside)

    @property
    def hairpins(self) -> int | None:
        """The number of whole hairpins that cover the length, or None if the case gives no leg length."""
        return whole(self.si.hairpins)

    @property
    def meets_target(self) -> bool | None:
        """Whether the unit meets the case's target, or None if there is no target to check."""
        return bool(self.si.meets_target()) if self.si.utilisations("aim") and np.isfinite(self.si.duty) else None

    @property
    def target(self) -> TargetRating | None:
        """How the unit stands against its target, or None if there is no target to check."""
        return None if self.meets_target is None else TargetRating(self.meets_target, self.si)

    @property
    def control(self) -> ControlRating | None:
        """The setting of the valve or the bypass, or None if the case has neither."""
        if (side := self.case.controlled_side) is None or np.isnan(self.si.control.holds):
            return None
        return ControlRating(side, str(self.case.streams[side].control), self.si.control)

    @property
    def title(self) -> str | None:
        """The title of the case, if it has one."""
        return self.case.title

    @property
    def format(self) -> int:
        """The version of the case format, and of the JSON."""
        return self.case.format

    @property
    def segments(self) -> int | None:
        """The number of segments in each leg on which the unit was solved."""
        return whole(self.si.segments)

    @property
    def within_limits(self) -> bool:
        """Whether each stream keeps every limit that the case states."""
        return bool(self.si.within_limits())

    @property
    def resistances(self) -> dict[str, float]:
        """Each layer's share of the whole thermal resistance, from the tube stream outward."""
        return {name: share for name, value in vars(self.si.resistance).items() if (share := finite(value)) is not None}

    @property
    def resistance_shares(self) -> dict[str, float]:
        """The same as `resistances`, under the name that the JSON has for it."""
        return self.resistances

    @property
    def profile(self) -> dict[str, Sequence[float | str | None]] | None:
        """The local figures along the tube stream, as lists in SI that are named as in the JSON.

        The rating of one point among many has no profile.
        """
        if self.details is None:
            return None
        cells = self.details.profile
        lists: dict[str, Sequence[float | str | None]] = {"x_m": listed(cells.x), "width_m": listed(cells.width)}
        lists["branch"] = cells.branch.astype(int).tolist()
        for side, stream in cells.streams.items():
            lists |= {f"{side}_{name}{kind.suffix}": listed(getattr(stream, name)) for name, kind in PROFILE.items()}
            lists[f"{side}_regime"] = regime_names(stream.regime)
        return lists

    def _figures_and_checks(self) -> dict[str, Any]:
        figures, streams = as_json(self), self.streams
        del figures["required_duty_W"]
        return {
            "title": self.title,
            "status": self.status,
            "feasible": self.feasible,
            **figures,
            "hairpins": self.hairpins,
            **{side: streams[side].to_dict() if side in streams else None for side in SIDES},
            "outside": self.outside and as_json(self.outside),
            "control": self.control and self.control.to_dict(),
            "target": self.target and self.target.to_dict(),
            "within_limits": self.within_limits,
            "resistance_shares": self.resistances,
            "segments": self.segments,
            "checks": [check.to_dict() for check in self.checks],
            "notices": [notice.to_dict() for notice in self.notices],
        }

    def _body(self) -> dict[str, Any]:
        body = self._figures_and_checks()
        if self.details or self._cases:  # a row of a table is one operating point, and is not given twice
            cases: dict[str, Any] = {
                name: {"status": "fail", "error": str(each)} if isinstance(each, str) else each._figures_and_checks()
                for name, each in self._cases.items()
            }
            body |= {"governing_case": self.governing_case, "cases": cases or {self.name: self._figures_and_checks()}}
        return body if self.details is None else body | {"assumed": plain(self.assumed), "profile": self.profile}

    def __repr__(self) -> str:
        extent = f"{self.si.area:.5g} m2" if np.isnan(self.si.length) else f"{self.si.length:.5g} m"
        status = self.status if self.feasible else "not feasible"
        return f"<{type(self).__name__}: {self.si.duty:.6g} W over {extent}, {status}>"
