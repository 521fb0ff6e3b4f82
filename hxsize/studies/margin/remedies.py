"""Finds each remedy's least step that reaches the confidence."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Self

import numpy as np

from hxsize.case.case import Case
from hxsize.errors import CaseError, NoSolution
from hxsize.readout.figures import Figures
from hxsize.results.margin import Margin, Remedy
from hxsize.results.rating import Rating
from hxsize.setup.streams.drained_vapour import condensing_all
from hxsize.studies.margin.steps import RemedySteps, Step
from hxsize.studies.rate import rate
from hxsize.studies.shared.progress import Progress
from hxsize.studies.shared.sampled_cases import SampledCases, Sampling
from hxsize.studies.shared.samples import Outcome
from hxsize.studies.shared.workers import spread

_GLANCES = (64, 256)  # samples after which a step that clearly fails, or clearly does, is settled


@dataclass
class _Attempt:
    """One step, sampled only as far as has been asked."""

    option: RemedySteps
    step: Step
    case: Case
    sampling: Sampling
    confidence: float
    probability: float = 0.0
    utilisation: float = np.inf  # the worst check's, in the sample that the confidence must reach
    whole: bool = False  # all samples are judged

    def _draw(self, count: int) -> None:
        trials = SampledCases(self.case, self.sampling.glance(count))
        outcome, self.whole = (trials.verdicts(), True) if count >= self.sampling.samples else (trials.glance(), False)
        self.probability, self.utilisation = (
            float(outcome.passes.mean()),
            outcome.utilisation_at(self.confidence),
        )

    def finished(self) -> Self:
        if not self.whole:
            self._draw(self.sampling.samples)
        return self

    def reaches(self) -> bool:
        """An overdesign is only asked on paper, so the samples cannot tell that it is short."""
        confidence = self.confidence
        if self.case.without(["target.overdesign"]) is not self.case and self.rating:
            short = [each for key, each in self.rating.si.utilisations().items() if key.name == "target.overdesign"]
            if max(short, default=0.0) > 1.0:
                self.utilisation = max(short)
                return False
        for count in (each for each in _GLANCES if each < self.sampling.samples):
            self._draw(count)
            allowed = (1.0 - confidence) * count
            if abs((1.0 - self.probability) * count - allowed) > 2.0 * np.sqrt(allowed) + 1.0:
                return self.probability > confidence
        return self.finished().probability >= confidence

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
        return self.probability, -self.utilisation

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


def _next_place(utilisations: dict[int, float], below: int, above: int | None, last: int) -> int:
    """Returns the step at which the line through the nearest two utilisations reaches 1.

    A later step may fail another check, so the search rises warily.
    """
    usual = min(max(below + 1, int(1.4 * below)), last) if above is None else (above + below) // 2
    near = [below, above] if above is not None else sorted(utilisations)[-2:]
    if len(near) < 2 or not np.inf > utilisations.get(near[0], np.inf) > utilisations[near[1]]:
        return usual
    crossing = near[0] + (utilisations[near[0]] - 1.0) / (utilisations[near[0]] - utilisations[near[1]]) * (
        near[1] - near[0]
    )
    if above is not None:
        return int(np.clip(np.ceil(crossing), below + 1, above - 1)) if len(utilisations) < 12 else usual
    return int(np.clip(np.ceil(crossing), usual, min(4 * below + 8, last)))


def _climb(
    option: RemedySteps, case: Case, utilisation: float, sampling: Sampling, confidence: float
) -> tuple[_Attempt | None, list[_Attempt]]:
    """The least step that is enough, and all that were tried. `utilisation` is that of the unit as it is."""
    tried, utilisations = dict[int, _Attempt](), {-1: utilisation}
    below, last = -1, len(option.steps) - 1
    above: int | None = None
    while below < (last if above is None else above - 1):
        place, enough = _next_place(utilisations, below, above, last), False
        utilisations[place] = np.inf
        with suppress(CaseError, NoSolution):  # such a unit cannot be built, or run
            changed = condensing_all(case.replace(option.steps[place].changes))
            enough = (attempt := _Attempt(option, option.steps[place], changed, sampling, confidence)).reaches()
            tried[place], utilisations[place] = attempt, attempt.utilisation
        below, above = (below, place) if enough else (place, above)
    return None if above is None else tried[above], list(tried.values())


def _best_step(
    case: Case, before: Figures[float], utilisation: float, sampling: Sampling, confidence: float, option: RemedySteps
) -> _Attempt | None:
    """The least step that is enough, or else the nearest."""
    least, tried = _climb(option, case, utilisation, sampling, confidence)
    if least and least.helps(before):
        return least.finished()
    nearest = sorted(tried, key=_Attempt.nearness, reverse=True)[:3]
    return next((each for each in nearest if each.probability > 0.0 and each.helps(before)), None)


def remedies_of(margin: Margin, options: list[RemedySteps], workers: int, progress: Progress) -> tuple[Remedy, ...]:
    """Each remedy that reaches the confidence or, if none does, the nearest that helps. None fails a check."""
    confidence, best = margin.confidence, []
    climb = partial(
        _best_step,
        margin.case,
        margin.rating.si,
        Outcome(margin.si.samples, {}).utilisation_at(confidence),
        Sampling(margin.samples, margin.seed),
        confidence,
    )
    for place, attempt in enumerate(spread(climb, options, workers)):
        best += [attempt] if attempt else []
        progress(10 + 10 * (place + 1) // len(options), 20)
    if found := [each for each in best if each.whole and each.probability >= confidence]:
        return tuple(each.remedy() for each in found)
    nearest = (each.remedy() for each in sorted(best, key=_Attempt.nearness)[-1:])
    return tuple(each for each in nearest if each.probability > margin.probability)
