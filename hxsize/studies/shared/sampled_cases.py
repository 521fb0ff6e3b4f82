"""All the operating cases of a unit under sampled errors. A sample has the same errors in every case."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from hxsize.case.case import Case
from hxsize.case.values import Series
from hxsize.checks.cases import worst_of
from hxsize.results.margin import Uncertainty
from hxsize.setup.operating_cases import OperatingCase, operating_cases
from hxsize.studies.shared.outcome import Outcome
from hxsize.studies.shared.samples import SampledCase, with_known_flows
from hxsize.studies.shared.uncertainty import draws, uncertainties


class Sampling(NamedTuple):
    """Which samples to take: the `first` so many of all that the seed gives, or else all of them."""

    samples: int
    seed: int
    first: int | None = None

    @property
    def size(self) -> int:
        return min(self.first or self.samples, self.samples)

    def glance(self, count: int) -> "Sampling":
        return self._replace(first=count)


ON_PAPER = Sampling(0, 0)  # one sample, which has no errors


def causes_of_spread(cases: list[OperatingCase]) -> list[Uncertainty]:
    """Returns those of the design case, and then any that only another case has."""
    causes: dict[str, Uncertainty] = {}
    for each in (each for each in cases if not each.is_clean):
        causes |= {cause.name: cause for cause in uncertainties(each.case) if cause.name not in causes}
    return list(causes.values())


class SampledCases:
    """An overdesign is asked of the unit on paper, and so not of its samples."""

    def __init__(self, case: Case, sampling: Sampling, given: Mapping[str, Series] | None = None) -> None:
        """With one key's `given` values, the samples are taken at each of them in turn."""
        self.cases = operating_cases(case.without(["target.overdesign"]))
        columns = [cause.name for cause in causes_of_spread(self.cases)]
        normal = (
            np.zeros((1, len(columns)))
            if sampling is ON_PAPER
            else draws(len(columns), *sampling[:2])[: sampling.first]
        )
        varied = {path: Series(each.values.repeat(len(normal)), each.kind) for path, each in (given or {}).items()}
        normal = np.tile(normal, (max([1, *(len(each.values) for each in (given or {}).values())]), 1))
        design, *others = self.cases
        self.design = SampledCase(with_known_flows(design.case), normal, None, varied, columns)
        self.each = [(design, self.design)]
        for each in others:
            with each.naming_itself():
                self.each.append((each, SampledCase(each.case, normal, None, each.following(varied), columns)))
        self.count, self.extent = self.design.count, self.design.extent
        self.normal = normal

    def _worst(self, design: Outcome, judged: Callable[[SampledCase], Outcome]) -> Outcome:
        outcomes = [(each, judged(sampled)) for each, sampled in self.each[1:]]
        others, in_doubt = [(each, own.figures) for each, own in outcomes], design.in_doubt
        for _, own in outcomes:
            in_doubt = in_doubt | own.in_doubt
        passes = {each.name: found.workable() if each.is_clean else found.passes() for each, found in others}
        figures = worst_of(design.figures, [(found, each.is_clean) for each, found in others])
        return Outcome(figures, design.errors, {self.cases[0].name: design.passes, **passes}, in_doubt)

    def rate(self) -> Outcome:
        """Every sample's figures in the design case, with its checks in all."""
        return self._worst(self.design.rate(), SampledCase.verdicts)

    def roughly(self) -> Outcome:
        """Returns the same to about 1 %."""
        return self._worst(self.design.roughly(), SampledCase.roughly)

    def glance(self, confidence: float, length: float | None = None) -> Outcome:
        """Returns an estimate of the verdicts, from a few samples that are solved roughly.

        If one case with a target cannot reach the confidence even alone, it is that case's own.
        """
        for _, sampled in (pair for pair in self.each if pair[0].has_a_target and self.each[1:]):
            if (own := sampled.glance(length)).reaches(confidence) is False:
                return own
        return self._worst(self.design.glance(length), lambda sampled: sampled.glance(length))

    def verdicts(self, length: float | None = None) -> Outcome:
        """Each check passes or fails as in `rate`, but the figures are only as exact near a limit."""
        return self._worst(self.design.verdicts(length), lambda sampled: sampled.verdicts(length))
