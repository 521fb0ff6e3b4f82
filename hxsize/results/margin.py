"""What a margin study returns."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from hxsize.arrays import Array
from hxsize.case.case import Case
from hxsize.readout.figures import Figures
from hxsize.results.base import Result, listed
from hxsize.results.notices import Notice
from hxsize.results.rating import Rating
from hxsize.results.reported import Reported, as_json
from hxsize.units import kinds
from hxsize.units.measure import Measure

if TYPE_CHECKING:
    from pint import Quantity

PERCENTILES = {"p05": 5, "p50": 50, "p95": 95}
TURNDOWN_RANGE = (0.1, 2.0)  # of the design flow


def percentiles(values: Array) -> dict[str, float | None]:
    """Over the samples that solved."""
    solved = values[np.isfinite(values)]
    return {name: float(np.percentile(solved, rank)) if len(solved) else None for name, rank in PERCENTILES.items()}


def wall_at_stake(case: Case) -> Literal["hottest_wall", "coldest_wall"] | None:
    """Under an imposed heat the duty cannot change, so a margin follows a wall. Returns that figure's name."""
    heat = case.outside and (case.outside.power or case.outside.heat_flux)
    return None if not heat else "hottest_wall" if heat > 0.0 else "coldest_wall"


@dataclass(frozen=True)
class Uncertainty:
    """One cause of the spread in a margin study.

    Attributes:
        name: The dotted path of an input, or of an error of the model, such as "tube.correlation".
        deviation: One standard deviation. It is None for a correlation that has its own in each regime.
        origin: "stated" if the case gives the deviation, and "assumed" if hxsize does.
    """

    name: str
    deviation: Measure | None
    origin: Literal["stated", "assumed"]

    def to_dict(self) -> dict[str, str]:
        deviation = "by regime" if self.deviation is None else self.deviation.text
        return {"source": self.name, "deviation": deviation, "origin": self.origin}


@dataclass(frozen=True)
class Alternative:
    """What the nominal unit would do under another method on one side, or with another inlet.

    Attributes:
        name: The name of the method or of the inlet.
        side: The side on which it was tried.
        duty_W: The unit's duty then.
        required_length_m: The length that the target would then need.
        in_range: Whether the method stays within the ranges of its correlations.
        ignores_the_entry: Whether its laminar formula is for developed flow, in a unit whose thermal entry rules.
        hottest_wall_K: The hottest wall on the tube's side.
        coldest_wall_K: The coldest wall on the tube's side.
    """

    name: str
    side: str
    duty_W: float | None
    required_length_m: float | None
    in_range: bool
    ignores_the_entry: bool
    hottest_wall_K: float | None
    coldest_wall_K: float | None

    def to_dict(self) -> dict[str, Any]:
        return dict(vars(self))


@dataclass(frozen=True, eq=False)
class Remedy:
    """One change that improves a unit whose margin is poor. On paper, the changed unit fails no check.

    Attributes:
        kind: A short name for what is changed, such as "length".
        description: The change in words.
        probability: The probability that the changed unit passes every check.
        adequate: Whether that reaches the confidence. If no remedy does, only the nearest is given.
        rating: The rating of the changed unit.
    """

    kind: str
    description: str
    probability: float
    adequate: bool
    rating: Rating
    _changes: Mapping[str, Any] = field(repr=False)

    @property
    def changes(self) -> dict[str, object]:
        """The changes that make the remedy, as `Case.replace` takes them."""
        return deepcopy(dict(self._changes))

    def to_dict(self) -> dict[str, Any]:
        """Returns the remedy as it stands in a margin's JSON."""
        figures = {name: getattr(self, name) for name in ("kind", "changes", "probability", "adequate")}
        return figures | {"description": str(self.description), "rating": self.rating.to_dict()}


class DutyCurve(NamedTuple):
    flow_kg_s: Array
    duty_W: Array
    required_duty_W: Array


class DutyBand(NamedTuple):
    """The 5th and the 95th percentile of the duty, at each flow."""

    flow_kg_s: Array
    low_W: Array
    high_W: Array


@dataclass(frozen=True, eq=False)
class Turndown:
    """What a unit does as one stream's flow is varied, with all else held.

    Attributes:
        design_flow_kg_s: The flow that the case states.
        enters_transition_kg_s: The flow above which the stream is in transition somewhere along the unit.
        leaves_transition_kg_s: The flow above which it is turbulent all along.
        steepest_kg_s: The flow at which the duty is most sensitive to it.
        steepest_slope: The power of the flow with which the duty rises there.
        ranges_kg_s: The ranges of flow in which the unit fails no check.
        curve: The duty, and the duty that the target needs, at each flow.
        band: The spread of the duty at each flow.
        walls_K: The coldest and the hottest wall on the tube's side, at each flow of the curve.
    """

    design_flow_kg_s: float
    enters_transition_kg_s: float | None
    leaves_transition_kg_s: float | None
    steepest_kg_s: float | None
    steepest_slope: float | None
    ranges_kg_s: tuple[tuple[float, float], ...]
    curve: DutyCurve = field(repr=False)
    band: DutyBand = field(repr=False)
    walls_K: tuple[Array, Array] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        figures = {name: value for name, value in vars(self).items() if name not in ("curve", "band", "walls_K")}
        curve = {name: listed(values) for name, values in self.curve._asdict().items()}
        return figures | {"ranges_kg_s": [list(each) for each in self.ranges_kg_s], "curve": curve}


@dataclass(frozen=True)
class MarginFigures:
    """The figures of a margin study in SI. One that does not apply is NaN."""

    probability: float
    thermal_probability: float
    confidence: float
    overdesign: float
    oversurface: float
    required_length: float
    length_at_confidence: float
    required_area: float
    area_at_confidence: float
    allowable_fouling: float
    samples: Figures[Array]
    needed_areas: Array  # of each sample


class _MarginAttributes:
    probability: Reported[float] = Reported("The probability that the unit passes every check.")
    thermal_probability: Reported[float | None] = Reported(
        "The probability that the unit meets its target, if it has one."
    )
    confidence: Reported[float] = Reported("The probability from which the unit counts as adequate.")
    overdesign: Reported[float | None] = Reported(
        "The installed length over the length that the fouled unit needs in its governing case, less 1."
    )
    oversurface: Reported[float | None] = Reported(
        "The installed length over the length that the clean unit needs, less 1."
    )
    required_length: "Reported[Quantity[float] | None]" = Reported(
        "The length that just meets the target on paper.", kinds.LENGTH
    )
    length_at_confidence: "Reported[Quantity[float] | None]" = Reported(
        "The least length that passes every check with the confidence.", kinds.LENGTH
    )
    required_area: "Reported[Quantity[float] | None]" = Reported(
        "The area that just meets the target on paper.", kinds.AREA
    )
    area_at_confidence: "Reported[Quantity[float] | None]" = Reported(
        "The least area that passes every check with the confidence.", kinds.AREA
    )
    allowable_fouling: "Reported[Quantity[float] | None]" = Reported(
        "The further fouling, on the outer area, with which the target is just met.", kinds.FOULING
    )


@dataclass(frozen=True, eq=False, repr=False)
class Margin(_MarginAttributes, Result):
    """How sure a unit is to do its job, as `hxsize.margin` returns it.

    Attributes:
        case: The case that was studied.
        si: The same figures as bare SI numbers, with NaN in place of None.
        rating: The rating of the unit on paper, with no error in any input or correlation.
        clean: The same rating with no fouling, or None if the clean unit has no answer.
        governing_case: The name of the operating case that needs most length. The methods, the inlets and the
            sensitivity are those of this case, with any controller wide open.
        hairpins_at_confidence: The number of whole hairpins that reach the confidence, if there is a leg length.
        deviations: Each cause of spread that was sampled.
        methods: What the unit would do under each other method, on one side at a time.
        inlets: What it would do with each shape of inlet.
        notices: The remarks on what the figures rest on, with the gravest first.
        samples: The number of samples that were drawn.
        failed_samples: The number of them that have no solution, and so count as misses.
        seed: The seed from which they were drawn.
        remedies: The single changes that would reach the confidence, if the unit does not.
        remedies_were_sought: Whether hxsize looked for any.
    """

    case: Case
    si: MarginFigures
    rating: Rating
    clean: Rating | None
    governing_case: str
    hairpins_at_confidence: int | None
    deviations: tuple[Uncertainty, ...]
    methods: tuple[Alternative, ...]
    inlets: tuple[Alternative, ...]
    notices: tuple[Notice, ...]
    samples: int
    failed_samples: int
    seed: int
    _case_probabilities: Mapping[str, float]
    _sensitivity: Mapping[str, float]
    _turndown: Mapping[str, Turndown]
    _reason: str | None  # why no length reaches the confidence
    remedies: tuple[Remedy, ...] = ()
    remedies_were_sought: bool = False

    @property
    def verdict(self) -> Literal["adequate", "marginal", "inadequate"]:
        """The verdict, which is "adequate" if the probability reaches the confidence.

        Otherwise it is "marginal". A unit that fails a check even on paper is "inadequate".
        """
        if not self.rating.si.passes():
            return "inadequate"
        return "adequate" if self.probability >= self.confidence else "marginal"

    @property
    def case_probabilities(self) -> dict[str, float]:
        """The probability of failing no check in each operating case, by the case's name."""
        return dict(self._case_probabilities)

    @property
    def check_probabilities(self) -> dict[str, float]:
        """The probability of keeping each check that could be made, by the check's label."""
        samples = self.si.samples
        return {
            key.label: 1.0 if key.accepted else float(samples.keeps([key]).mean())
            for key, found in samples.checks.items()
            if np.isfinite(found.utilisation + found.wording).any()  # with no wording, it does not apply to a sample
        }

    @property
    def sensitivity(self) -> dict[str, float]:
        """The share of the spread that each uncertainty causes, with the greatest first."""
        return dict(self._sensitivity)

    @property
    def turndown(self) -> dict[str, Turndown]:
        """What the unit does as each stream's flow is varied, by the stream's side."""
        return dict(self._turndown)

    def _body(self) -> dict[str, Any]:
        samples, spreads = self.si.samples, {}
        for side in self.case.streams:
            spreads[f"{side}_outlet_temperature_percentiles_K"] = percentiles(samples.stream(side).outlet_temperature)
            spreads[f"{side}_pressure_drop_percentiles_Pa"] = percentiles(samples.stream(side).pressure_drop)
            spreads[f"{side}_h_percentiles_W_m2K"] = percentiles(samples.stream(side).h)
            spreads[f"{side}_hottest_wall_percentiles_K"] = percentiles(samples.stream(side).hottest_wall)
            spreads[f"{side}_coldest_wall_percentiles_K"] = percentiles(samples.stream(side).coldest_wall)
        return {
            "title": self.case.title,
            "verdict": self.verdict,
            **as_json(self),
            "check_probabilities": self.check_probabilities,
            "case_probabilities": self.case_probabilities,
            "governing_case": self.governing_case,
            "length_at_confidence_reason": self._reason and str(self._reason),
            "hairpins_at_confidence": self.hairpins_at_confidence,
            "duty_percentiles_W": percentiles(samples.duty),
            **spreads,
            "samples": self.samples,
            "failed_samples": self.failed_samples,
            "seed": self.seed,
            "deviations": [each.to_dict() for each in self.deviations],
            "sensitivity": self.sensitivity,
            "methods": [each.to_dict() for each in self.methods],
            "inlets": [each.to_dict() for each in self.inlets],
            "remedies": [each.to_dict() for each in self.remedies],
            "turndown": {side: each.to_dict() for side, each in self._turndown.items()},
            "notices": [notice.to_dict() for notice in self.notices],
            "rating": self.rating.to_dict(),
            "clean": self.clean and self.clean.to_dict(),
        }

    def __repr__(self) -> str:
        return f"<Margin: {self.verdict}, probability {self.probability:.3f}>"
