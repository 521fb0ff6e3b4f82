"""The margin study, and its result."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from hxsize.arrays import Array
from hxsize.case.build import build_one
from hxsize.case.schema import Schema
from hxsize.errors import NoSolution
from hxsize.studies.length import target_duty, try_length, whole_hairpins
from hxsize.studies.margin import classic, spread
from hxsize.studies.margin.classic import Alternative
from hxsize.studies.margin.turndown import Turndown, turndown
from hxsize.studies.notices import Notice
from hxsize.studies.rate import rate_batch
from hxsize.studies.rating import Rating
from hxsize.studies.result import Figures, Progress, Reported, Result, quiet, whole
from hxsize.studies.size import RESTS_ON_DEVIATIONS
from hxsize.studies.trials import SAMPLES, Outcome, Trials, draws, length_at_confidence, sources, with_known_flows
from hxsize.units import kinds
from hxsize.units.display import phrase


@dataclass(frozen=True, eq=False, repr=False)
class Margin(Figures, Result):
    case: Schema
    rating: Rating
    clean: Rating | None
    methods: tuple[Alternative, ...]
    inlets: tuple[Alternative, ...]
    notices: tuple[Notice, ...]
    samples: int
    seed: int
    _figures: Mapping[str, Any]
    _sensitivity: Mapping[str, float]
    _turndown: Mapping[str, Turndown]
    _outcome: Outcome
    _needed: Array  # the length that each sample needs
    _reason: str | None  # why no length reaches the confidence

    probability = Reported()
    thermal_probability = Reported()
    confidence = Reported()
    overdesign = Reported()
    oversurface = Reported()
    required_length = Reported(kinds.LENGTH)
    length_at_confidence = Reported(kinds.LENGTH)
    allowable_fouling = Reported(kinds.FOULING)

    @property
    def verdict(self) -> Literal["adequate", "marginal", "inadequate"]:
        if self.probability >= self.confidence:
            return "adequate"
        return "marginal" if self.rating.meets_target and self.rating.within_limits else "inadequate"

    @property
    def hairpins_at_confidence(self) -> int | None:
        return whole(self._si("hairpins_at_confidence"))

    @property
    def sensitivity(self) -> dict[str, float]:
        return dict(self._sensitivity)

    @property
    def turndown(self) -> dict[str, Turndown]:
        return dict(self._turndown)

    def _percentiles(self, name: str) -> dict[str, float | None]:
        return spread.percentiles(self._outcome.figures.get(name, np.zeros(0)))

    def _body(self) -> dict[str, Any]:
        deviations = [
            {
                "source": source.name,
                "deviation": source.deviation.text if source.deviation is not None else "by regime",
                "origin": source.origin,
            }
            for source in sources(self.case)
        ]
        return {
            "title": self.case.title,
            "verdict": self.verdict,
            **self._json("probability", "thermal_probability", "confidence", "overdesign", "oversurface"),
            **self._json("required_length", "length_at_confidence", "allowable_fouling"),
            "length_at_confidence_reason": self._reason and str(self._reason),
            "hairpins_at_confidence": self.hairpins_at_confidence,
            "duty_percentiles_W": self._percentiles("duty"),
            **{
                f"{side}_{name}_percentiles_{unit}": self._percentiles(f"{side}.{name}")
                for side in self.case.streams
                for name, unit in (("outlet_temperature", "K"), ("pressure_drop", "Pa"))
            },
            "samples": self.samples,
            "failed_samples": len(self._outcome.errors),
            "seed": self.seed,
            "deviations": deviations,
            "sensitivity": self.sensitivity,
            "methods": [each.to_dict() for each in self.methods],
            "inlets": [each.to_dict() for each in self.inlets],
            "turndown": {side: each.to_dict() for side, each in self._turndown.items()},
            "notices": [notice.to_dict() for notice in self.notices],
            "rating": self.rating.to_dict(),
            "clean": self.clean and self.clean.to_dict(),
        }

    def __repr__(self) -> str:
        return f"<Margin: {self.verdict}, probability {self.probability:.3f}>"


def margin(case: Schema, *, samples: int = SAMPLES, seed: int = 0, progress: Progress = quiet) -> Margin:
    """The classic margins, the probability of meeting the target, its causes, and the turndown."""
    known = with_known_flows(case)
    batch, confidence = build_one(known), float(case.target.confidence)
    target_duty(batch)
    normal, rating = draws(len(sources(known)), samples, seed), rate_batch(batch)
    installed, notices, clean = rating._si("length"), [RESTS_ON_DEVIATIONS], None
    cleaned = replace(batch, problem=batch.problem.cleaned())
    progress(0, 10)
    required, why_not = try_length(batch, installed)
    when_clean, _ = try_length(cleaned, installed)
    if why_not:
        notices.append(Notice("target-out-of-reach", None, why_not))
    try:
        clean = rate_batch(cleaned)
    except NoSolution as error:
        notices.append(Notice("fails-when-clean", None, phrase("When clean: ", error.args[0])))
    progress(1, 10)
    trials, guess = Trials(known, normal), required or installed
    outcome = trials.rate()
    progress(2, 10)
    needed = trials.needed_lengths(guess)
    at_confidence, reason = length_at_confidence(trials, needed, confidence)
    cover = whole_hairpins(batch, at_confidence) if at_confidence else None
    progress(7, 10)
    if outcome.errors:
        words = (
            f"{len(outcome.errors)} of {len(normal)} samples have no solution. "
            "They count as misses, and have no part in the percentiles. The first: "
        )
        notices.append(
            Notice(
                "failed-samples", None, phrase(words, outcome.errors[min(outcome.errors)]), value=len(outcome.errors)
            )
        )
    if reason:
        notices.append(Notice("confidence-out-of-reach", None, reason))
    figures = {
        "probability": outcome.passes.mean(),
        "thermal_probability": outcome.meets.mean(),
        "confidence": confidence,
        "overdesign": required and installed / required - 1.0,
        "oversurface": when_clean and installed / when_clean - 1.0,
        "required_length": required,
        "length_at_confidence": at_confidence,
        "hairpins_at_confidence": cover and cover[0],
        "allowable_fouling": classic.further_fouling(batch, rating),
    }
    methods, inlets = tuple(classic.methods(batch, guess)), tuple(classic.inlets(batch, guess))
    progress(9, 10)
    return Margin(
        case,
        rating,
        clean,
        methods,
        inlets,
        (*notices, *rating.notices),
        len(normal),
        int(seed),
        {name: value for name, value in figures.items() if value is not None},
        spread.sensitivity(known),
        {side: turndown(batch, side, rating) for side in known.streams},
        outcome,
        needed,
        reason,
    )
