"""Finds each remedy's least step that reaches the confidence."""

from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from hxsize.case.case import Case
from hxsize.errors import CaseError, NoSolution
from hxsize.results.margin import Remedy
from hxsize.results.rating import Rating
from hxsize.setup.setup import set_up
from hxsize.setup.streams.drained_vapour import condensing_all
from hxsize.studies.margin.steps import RemedySteps, Step
from hxsize.studies.shared.points import rate_setup
from hxsize.studies.shared.progress import Progress
from hxsize.studies.shared.samples import SampledCase, draws, uncertainties, with_known_flows
from hxsize.studies.shared.workers import spread

_GLANCES = (64, 256)  # samples after which a step that clearly fails, or clearly does, is settled


@dataclass
class _Attempt:
    """One step, sampled only as far as has been asked."""

    option: RemedySteps
    step: Step
    case: Case
    rating: Rating
    samples: int
    seed: int
    drawn: int = 0
    misses: int = 0

    def draw(self, count: int) -> None:
        if (count := min(count, self.samples)) > self.drawn:
            normal = draws(len(uncertainties(self.case)), self.samples, self.seed)[self.drawn : count]
            self.drawn, self.misses = count, self.misses + int((~SampledCase(self.case, normal).rate().passes).sum())

    @property
    def probability(self) -> float:
        return 1.0 - self.misses / self.drawn if self.drawn else 0.0

    def reaches(self, confidence: float) -> bool:
        if confidence > 0.6 and not self.rating.si.passes():
            return False
        for count in _GLANCES:
            self.draw(count)
            allowed = (1.0 - confidence) * self.drawn
            if abs(self.misses - allowed) > 2.0 * np.sqrt(allowed) + 1.0:
                return self.misses < allowed
        self.draw(self.samples)
        return self.probability >= confidence

    def nearness(self) -> tuple[float, float]:
        """Its probability, as far as it was sampled, and then how little it misses by on paper."""
        figures = self.rating.si
        strains = [figures.required_duty / max(figures.duty, 1e-30), *(limit.ratio for limit in figures.limits())]
        return self.probability, -max(strains) if figures.feasible() else -np.inf

    def remedy(self, confidence: float) -> Remedy:
        self.draw(self.samples)
        adequate = self.probability >= confidence
        return Remedy(
            self.option.name, self.step.description, self.probability, adequate, self.rating, self.step.changes
        )


def _climb(option: RemedySteps, case: Case, samples: int, seed: int) -> tuple[_Attempt | None, list[_Attempt]]:
    """The least step that is enough, and all that were tried. A later step may pass a limit, so it starts low."""
    confidence, tried = float(case.target.confidence), []

    @cache
    def enough(place: int) -> _Attempt | None:
        try:
            changed = with_known_flows(condensing_all(case.replace(option.steps[place].changes)))
            tried.append(_Attempt(option, option.steps[place], changed, rate_setup(set_up(changed)), samples, seed))
            return tried[-1] if tried[-1].reaches(confidence) else None
        except (CaseError, NoSolution):  # such a unit cannot be built, or run
            return None

    below = -1
    while below < len(option.steps) - 1:
        above = min(max(below + 1, int(1.4 * below)), len(option.steps) - 1)
        if enough(above):
            while above - below > 1:
                middle = (above + below) // 2
                below, above = (below, middle) if enough(middle) else (middle, above)
            return enough(above), tried
        below = above
    return None, tried


def _best_step(case: Case, samples: int, seed: int, option: RemedySteps) -> _Attempt | None:
    """The least step that is enough, or else the nearest."""
    least, tried = _climb(option, case, samples, seed)
    if least:
        least.draw(samples)
    return least or max(tried, key=_Attempt.nearness, default=None)


def remedies_of(
    case: Case, options: list[RemedySteps], samples: int, seed: int, workers: int, progress: Progress
) -> tuple[Remedy, ...]:
    """Each remedy that reaches the confidence within the limits or, if none does, the nearest."""
    confidence, best = float(case.target.confidence), []
    for place, attempt in enumerate(spread(partial(_best_step, case, samples, seed), options, workers)):
        best += [attempt] if attempt else []
        progress(10 + 10 * (place + 1) // len(options), 20)
    found = [each for each in best if each.drawn == samples and each.probability >= confidence]
    for each in [] if found else best:
        each.draw(_GLANCES[0])
    return tuple(each.remedy(confidence) for each in found or sorted(best, key=_Attempt.nearness)[-1:])
