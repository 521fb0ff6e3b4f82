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


@dataclass(frozen=True)
class Uncertainty:
    """One cause of spread. A correlation with no `deviation` has the one tabulated for each regime."""

    name: str
    deviation: Measure | None
    origin: Literal["stated", "assumed"]

    def to_dict(self) -> dict[str, str]:
        deviation = "by regime" if self.deviation is None else self.deviation.text
        return {"source": self.name, "deviation": deviation, "origin": self.origin}


@dataclass(frozen=True)
class Alternative:
    """The nominal unit under another method on one side, or with another inlet."""

    name: str
    side: str
    duty_W: float | None
    required_length_m: float | None
    in_range: bool

    def to_dict(self) -> dict[str, Any]:
        return dict(vars(self))


@dataclass(frozen=True, eq=False)
class Remedy:
    """One change to a unit whose margin is poor. It fails no check, but is not `adequate` if it is only the nearest."""

    kind: str
    description: str
    probability: float
    adequate: bool
    rating: Rating
    _changes: Mapping[str, Any] = field(repr=False)

    @property
    def changes(self) -> dict[str, object]:
        """As `Case.replace` takes them."""
        return deepcopy(dict(self._changes))

    def to_dict(self) -> dict[str, Any]:
        figures = {name: getattr(self, name) for name in ("kind", "changes", "probability", "adequate")}
        return figures | {"description": str(self.description), "rating": self.rating.to_dict()}


class DutyCurve(NamedTuple):
    flow_kg_s: Array
    duty_W: Array
    required_duty_W: Array


class DutyBand(NamedTuple):
    """The 5th and 95th percentiles."""

    flow_kg_s: Array
    low_W: Array
    high_W: Array


@dataclass(frozen=True, eq=False)
class Turndown:
    """Flows in kg/s. Rising, the stream enters transition somewhere, and later has left it everywhere."""

    design_flow_kg_s: float
    enters_transition_kg_s: float | None
    leaves_transition_kg_s: float | None
    steepest_kg_s: float | None  # where d ln(duty)/d ln(flow) is greatest
    steepest_slope: float | None
    ranges_kg_s: tuple[tuple[float, float], ...]  # that fail no check
    curve: DutyCurve = field(repr=False)
    band: DutyBand = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        figures = {name: value for name, value in vars(self).items() if name not in ("curve", "band")}
        curve = {name: listed(values) for name, values in self.curve._asdict().items()}
        return figures | {"ranges_kg_s": [list(each) for each in self.ranges_kg_s], "curve": curve}


@dataclass(frozen=True)
class MarginFigures:
    """In SI, and NaN where there is none."""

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
    probability: Reported[float] = Reported("The share of samples that fail no check.")
    thermal_probability: Reported[float | None] = Reported(
        "The share of samples that meet the target, if there is one."
    )
    confidence: Reported[float] = Reported("The probability that counts as adequate.")
    overdesign: Reported[float | None] = Reported("Installed length / length needed when fouled - 1.")
    oversurface: Reported[float | None] = Reported("Installed length / length needed when clean - 1.")
    required_length: "Reported[Quantity[float] | None]" = Reported("That just meets the target.", kinds.LENGTH)
    length_at_confidence: "Reported[Quantity[float] | None]" = Reported("The least that reaches it.", kinds.LENGTH)
    required_area: "Reported[Quantity[float] | None]" = Reported("That just meets the target.", kinds.AREA)
    area_at_confidence: "Reported[Quantity[float] | None]" = Reported("The least that reaches it.", kinds.AREA)
    allowable_fouling: "Reported[Quantity[float] | None]" = Reported("Further, on the outer area.", kinds.FOULING)


@dataclass(frozen=True, eq=False, repr=False)
class Margin(_MarginAttributes, Result):
    """How sure a unit is to do its job. `rating` is the nominal one, and `clean` the same with no fouling."""

    case: Case
    si: MarginFigures
    rating: Rating
    clean: Rating | None
    hairpins_at_confidence: int | None
    deviations: tuple[Uncertainty, ...]
    methods: tuple[Alternative, ...]
    inlets: tuple[Alternative, ...]
    notices: tuple[Notice, ...]
    samples: int
    failed_samples: int
    seed: int
    _sensitivity: Mapping[str, float]
    _turndown: Mapping[str, Turndown]
    _reason: str | None  # why no length reaches the confidence
    remedies: tuple[Remedy, ...] = ()
    remedies_were_sought: bool = False

    @property
    def verdict(self) -> Literal["adequate", "marginal", "inadequate"]:
        """Marginal if it does the job on paper, but not with the confidence."""
        if self.probability >= self.confidence:
            return "adequate"
        return "marginal" if self.rating.si.passes() else "inadequate"

    @property
    def check_probabilities(self) -> dict[str, float]:
        """The share of samples that keep each check that was made, by its name with any side before it."""
        samples = self.si.samples
        return {
            key.label: 1.0 if key.accepted else float(samples.keeps([key]).mean())
            for key, found in samples.checks.items()
            if np.isfinite(found.utilisation).any()
        }

    @property
    def sensitivity(self) -> dict[str, float]:
        """Each uncertainty's share of the variance, greatest first."""
        return dict(self._sensitivity)

    @property
    def turndown(self) -> dict[str, Turndown]:
        """For each side."""
        return dict(self._turndown)

    def _body(self) -> dict[str, Any]:
        samples, spreads = self.si.samples, {}
        for side in self.case.streams:
            spreads[f"{side}_outlet_temperature_percentiles_K"] = percentiles(samples.stream(side).outlet_temperature)
            spreads[f"{side}_pressure_drop_percentiles_Pa"] = percentiles(samples.stream(side).pressure_drop)
            spreads[f"{side}_h_percentiles_W_m2K"] = percentiles(samples.stream(side).h)
        return {
            "title": self.case.title,
            "verdict": self.verdict,
            **as_json(self),
            "check_probabilities": self.check_probabilities,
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
