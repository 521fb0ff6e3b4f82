"""Finds each remedy's least step that reaches the confidence."""

from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from hxsize.case.case import Case
from hxsize.errors import CaseError, NoSolution
from hxsize.readout.figures import Figures
from hxsize.results.margin import Margin, Remedy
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
        for count in _GLANCES:
            self.draw(count)
            allowed = (1.0 - confidence) * self.drawn
            if abs(self.misses - allowed) > 2.0 * np.sqrt(allowed) + 1.0:
                return self.misses < allowed
        self.draw(self.samples)
        return self.probability >= confidence

    def nearness(self) -> tuple[float, float]:
        """Its probability, as far as it was sampled, and then how far it is from failing on paper."""
        return self.probability, -float(np.nanmax(list(self.rating.si.strains().values())))

    def remedy(self, confidence: float) -> Remedy:
        self.draw(self.samples)
        adequate = self.probability >= confidence
        return Remedy(
            self.option.name, self.step.description, self.probability, adequate, self.rating, self.step.changes
        )


def _changes_nothing(rating: Figures[float], before: Figures[float]) -> bool:
    """Whether the duty, and every check that failed or nearly did, is as it was."""
    near = {key: strain for key, strain in before.strains().items() if strain > 0.7}
    now = [rating.duty, *(rating.strains().get(key, 0.0) for key in near)]
    return bool(np.allclose(now, [before.duty, *near.values()], rtol=1e-3, atol=0.0))


def _climb(
    option: RemedySteps, case: Case, before: Figures[float], samples: int, seed: int
) -> tuple[_Attempt | None, list[_Attempt]]:
    """The least step that is enough, and all that pass on paper. A later step may fail a check, so it starts low."""
    confidence, tried = float(case.target.confidence), []

    @cache
    def enough(place: int) -> _Attempt | None:
        try:
            changed = condensing_all(case.replace(option.steps[place].changes))
            rating = rate_setup(set_up(changed))
            if not rating.si.passes() or _changes_nothing(rating.si, before):
                return None
            tried.append(_Attempt(option, option.steps[place], with_known_flows(changed), rating, samples, seed))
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


def _best_step(case: Case, before: Figures[float], samples: int, seed: int, option: RemedySteps) -> _Attempt | None:
    """The least step that is enough, or else the nearest."""
    least, tried = _climb(option, case, before, samples, seed)
    if least:
        least.draw(samples)
    return least or max(tried, key=_Attempt.nearness, default=None)


def remedies_of(margin: Margin, options: list[RemedySteps], workers: int, progress: Progress) -> tuple[Remedy, ...]:
    """Each remedy that reaches the confidence or, if none does, the nearest that helps. None fails a check."""
    confidence, samples, best = margin.confidence, margin.samples, []
    climb = partial(_best_step, margin.case, margin.rating.si, samples, margin.seed)
    for place, attempt in enumerate(spread(climb, options, workers)):
        best += [attempt] if attempt else []
        progress(10 + 10 * (place + 1) // len(options), 20)
    if found := [each for each in best if each.drawn == samples and each.probability >= confidence]:
        return tuple(each.remedy(confidence) for each in found)
    nearest = (each.remedy(confidence) for each in sorted(best, key=_Attempt.nearness)[-1:])
    return tuple(each for each in nearest if each.probability > margin.probability)
