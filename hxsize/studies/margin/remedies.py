"""Finds each remedy's least step that reaches the confidence."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Self

import numpy as np

from hxsize.case.case import Case
from hxsize.case.schema.paths import numeric
from hxsize.case.values import Series
from hxsize.errors import CaseError, NoSolution
from hxsize.readout.figures import CheckKey, Figures
from hxsize.results.margin import Margin, Remedy
from hxsize.results.rating import Rating
from hxsize.setup.streams.drained_vapour import condensing_all
from hxsize.setup.variation import read_series
from hxsize.studies.margin.steps import RemedySteps, Step
from hxsize.studies.rate import rate
from hxsize.studies.shared.outcome import Outcome
from hxsize.studies.shared.progress import Progress
from hxsize.studies.shared.sampled_cases import ON_PAPER, SampledCases, Sampling
from hxsize.studies.shared.workers import spread

_ROUGHLY_KEPT = 1.01  # a rough utilisation up to which a check may be kept
_WORTH_A_TRY = 1.02  # an expected utilisation up to which a step may yet prove enough
_MOST_TRIES = 12


@dataclass
class _Attempt:
    """One step, sampled only as far as has been asked."""

    option: RemedySteps
    step: Step
    case: Case
    sampling: Sampling
    confidence: float
    probability: float = 0.0
    utilisations: Mapping[CheckKey, float] = field(default_factory=dict)  # as the confidence must reach them
    whole: bool = False  # all samples are judged

    @cached_property
    def _trials(self) -> SampledCases:
        return SampledCases(self.case, self.sampling)

    def _take(self, outcome: Outcome) -> bool | None:
        self.probability, self.utilisations = float(outcome.passes.mean()), outcome.utilisations_at(self.confidence)
        return outcome.reaches(self.confidence)

    def finished(self) -> Self:
        if not self.whole:
            self._take(self._trials.verdicts())
        self.whole = True
        return self

    def __getstate__(self) -> dict[str, object]:
        """A worker hands back the answer, but not the samples."""
        return {name: value for name, value in vars(self).items() if name != "_trials"}

    def reaches(self) -> bool:
        """An overdesign is only asked on paper, so the samples cannot tell that it is short."""
        confidence = self.confidence
        at_a_glance = self._take(self._trials.glance(confidence))
        if not (self.finished().probability >= confidence if at_a_glance is None else at_a_glance):
            return False
        asks_for_one = self.case.without(["target.overdesign"]) is not self.case
        return not asks_for_one or (self.rating is not None and bool(self.rating.si.passes()))

    @cached_property
    def rating(self) -> Rating | None:
        with suppress(NoSolution):
            return rate(self.case)
        return None

    def helps(self, before: Figures[float]) -> bool:
        """Whether it passes on paper, and changes something."""
        return (
            self.rating is not None and bool(self.rating.si.passes()) and not _changes_nothing(self.rating.si, before)
        )

    def nearness(self) -> tuple[float, float]:
        return self.probability, -max(self.utilisations.values(), default=np.inf)

    def remedy(self) -> Remedy:
        assert self.rating
        probability = self.finished().probability
        return Remedy(
            self.option.name,
            self.step.description,
            probability,
            probability >= self.confidence,
            self.rating,
            self.step.changes,
        )


def _changes_nothing(rating: Figures[float], before: Figures[float]) -> bool:
    """Whether the duty, and every check that failed or nearly did, is as it was."""
    near = {key: utilisation for key, utilisation in before.utilisations().items() if utilisation > 0.7}
    now = [rating.duty, *(rating.utilisations().get(key, 0.0) for key in near)]
    return bool(np.allclose(now, [before.duty, *near.values()], rtol=1e-3, atol=0.0))


def _on_paper(case: Case, steps: list[Step]) -> list[dict[CheckKey, float]]:
    """Returns the rough utilisation of each check at each step. It is empty where the unit cannot be built, or run."""

    def rated(step: Step, given: dict[str, Series], count: int) -> list[dict[CheckKey, float]]:
        with suppress(CaseError, NoSolution):
            figures = SampledCases(condensing_all(case.replace(step.changes)), ON_PAPER, given).roughly().figures
            used = figures.utilisations().items()
            return [
                {key: each.item(place) for key, each in used} if np.isfinite(duty) else {}
                for place, duty in enumerate(figures.duty)
            ]
        return [{}] * count

    varied = [path for path, value in steps[-1].changes.items() if value != steps[0].changes.get(path)]
    if len(varied) == 1 and numeric(path := varied[0]) and len(case.target.aims) < 2 and condensing_all(case) is case:
        apart = [step for step in steps if path not in step.changes]  # which can only be the first
        series = read_series(path, [step.changes[path] for step in steps[len(apart) :]])
        if series.kind and any(together := rated(steps[-1], {path: series}, len(series.values))):
            return [rated(step, {}, 1)[0] for step in apart] + together
    return [rated(step, {}, 1)[0] for step in steps]


def _climb(
    option: RemedySteps, case: Case, shortfalls: Mapping[CheckKey, float], sampling: Sampling, confidence: float
) -> tuple[_Attempt | None, list[_Attempt]]:
    """Returns the least step that is enough, and all that were tried.

    Every step is first rated on paper. Those that were sampled show how much worse than that each check is in the
    sample that counts, and so which step to sample next. `shortfalls` are those amounts for the unit as it is.
    """
    on_paper, tried, worse_by = _on_paper(case, option.steps), dict[int, _Attempt](), {-1: shortfalls}
    left = [
        place for place, each in enumerate(on_paper) if each and not any(used > _ROUGHLY_KEPT for used in each.values())
    ]
    least: int | None = None

    def expected(place: int) -> float:
        known = sorted(worse_by)
        added = {
            key: np.interp(place, known, [worse_by[each].get(key, 0.0) for each in known]) for key in on_paper[place]
        }
        return float(np.fmax.reduce([0.0, *(used + added[key] for key, used in on_paper[place].items())]))

    while left and len(tried) < _MOST_TRIES:
        likely = next((place for place in left if expected(place) <= 1.0), None)
        if (
            likely is None
            and least is None
            and tried
            and min(map(expected, left)) > min(_WORTH_A_TRY, *map(expected, tried))
        ):
            break
        place = likely if likely is not None else min(left, key=expected) if least is None else left[-1]
        left.remove(place)
        with suppress(CaseError, NoSolution):
            changed = condensing_all(case.replace(option.steps[place].changes))
            if (attempt := _Attempt(option, option.steps[place], changed, sampling, confidence)).reaches():
                least, left = place, [each for each in left if each < place]
            elif least is not None:
                left = [each for each in left if each > place]
            tried[place], worse_by[place] = attempt, _shortfalls(attempt.utilisations, on_paper[place])
    return None if least is None else tried[least], list(tried.values())


def _shortfalls(sampled: Mapping[CheckKey, float], on_paper: Mapping[CheckKey, float]) -> dict[CheckKey, float]:
    return {key: float(np.nan_to_num(used - on_paper[key])) for key, used in sampled.items() if key in on_paper}


def _best_steps(
    case: Case, shortfalls: Mapping[CheckKey, float], sampling: Sampling, confidence: float, option: RemedySteps
) -> tuple[_Attempt | None, list[_Attempt]]:
    """Returns the least step that is enough, if there is one, and the three that came nearest."""
    least, tried = _climb(option, case, shortfalls, sampling, confidence)
    return least and least.finished(), sorted(tried, key=_Attempt.nearness)[-3:]


def remedies_of(margin: Margin, options: list[RemedySteps], workers: int, progress: Progress) -> tuple[Remedy, ...]:
    """Returns each remedy that reaches the confidence or, if none does, the nearest that helps. None fails a check."""
    confidence, before, enough, near = margin.confidence, margin.rating.si, list[_Attempt](), list[_Attempt]()
    shortfalls = _shortfalls(Outcome(margin.si.samples, {}).utilisations_at(confidence), before.utilisations())
    climb = partial(_best_steps, margin.case, shortfalls, Sampling(margin.samples, margin.seed), confidence)
    for place, (least, nearest) in enumerate(spread(climb, options, workers)):
        enough += [least] if least and least.probability >= confidence and least.helps(before) else []
        near += nearest
        progress(10 + 10 * (place + 1) // len(options), 20)
    if enough:  # a range of lengths may have been reached from both ends, and the shorter comes first
        surplus = [each for each in enough if each.option.name == "length"][1:]
        return tuple(each.remedy() for each in enough if not any(each is other for other in surplus))
    helpful = (
        each
        for each in sorted(near, key=_Attempt.nearness, reverse=True)
        if each.probability > 0.0 and each.helps(before)
    )
    remedy = next((each.remedy() for each in helpful), None)
    return (remedy,) if remedy and remedy.probability > margin.probability else ()
