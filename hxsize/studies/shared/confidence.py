"""The length that reaches a confidence."""

from collections.abc import Mapping

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.case.case import Case
from hxsize.case.schema.keys import read_value
from hxsize.case.schema.target import Target
from hxsize.core.operation.length import SHORTEST
from hxsize.results.notices import Notice
from hxsize.studies.shared.sampled_cases import SampledCases
from hxsize.studies.shared.screening import Screen
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase

_ROUGH_ERROR = 0.02  # of a length that was found on a rough grid
_MAY_GOVERN = 0.05  # a case whose rough length is further than this below the greatest cannot need the most


def confidence_of(case: Case, given: object) -> float | None:
    """Returns the confidence that a search was given, or else that of `[search]`, if there is either."""
    confidence = case.search.confidence if given is None else given
    return None if confidence is None else float(read_value("confidence", confidence, Target.confidence.reader))


def _in_words(misses: list[tuple[Measure, str]]) -> str:
    """Says what fails at the length that the duty alone needs, and at the greatest that was then tried."""
    (first, cause), (last, last_cause) = misses[0], misses[-1]
    words = phrase("the duty needs {length}, where {cause}", length=first, cause=cause)
    if last < (1.0 + _ROUGH_ERROR) * first:
        return words
    return phrase(
        "{words}. More length does not help: at {length}, {cause}", words=words, length=last, cause=last_cause
    )


class NeededLengths:
    """The nominal length at which each sample meets every target. It is infinite for a sample that never does.

    The lengths are good to about 1 % near the one that reaches the confidence, and are estimates far from it.
    """

    def __init__(self, trials: SampledCases, guesses: Mapping[str, float], confidence: float) -> None:
        """`guesses` has about that length for each case that has a target."""
        self._trials, self._confidence = trials, confidence
        self._rank = int(np.ceil(confidence * trials.count - 1e-9)) - 1
        self._cases = {each.name: sampled for each, sampled in trials.each if each.name in guesses}
        self._logs = np.log([np.full(trials.count, guesses[name]) for name in self._cases])
        self._at_least = np.full(trials.count, -np.inf)  # what each is known to need, for any other check too
        self._screen = Screen(trials.normal, lambda chosen: self._solve(chosen, rough=True))

    def _solve(self, chosen: Mask, rough: bool) -> Array:
        logs, greatest = self._logs.copy(), self._logs.max(axis=0)
        for row, sampled in zip(logs, self._cases.values(), strict=True):
            if (own := chosen & (rough | (row >= greatest - _MAY_GOVERN))).any():
                guesses = np.exp(np.where(np.isfinite(row), row, np.max(row, where=np.isfinite(row), initial=-14.0)))
                row[own] = np.log(np.maximum(sampled.needed_lengths(guesses, own, rough)[own], SHORTEST))
        self._logs = logs
        return logs

    def _level(self, logs: Array) -> float:
        self._logs = logs  # the estimates are the guesses for the next samples
        return float(np.sort(np.maximum(logs.max(axis=0), self._at_least))[self._rank])

    @property
    def lengths(self) -> Array:
        return np.asarray(np.exp(self._logs.max(axis=0)))

    def governing_case(self) -> str:
        """Returns the name of the case that needs most length to reach the confidence."""
        return list(self._cases)[int(np.sort(self._logs)[:, self._rank].argmax())]

    def at_confidence(self) -> tuple[float | None, str | None]:
        """Returns the least length at which enough samples fail no check, or why there is none."""
        trials, exact, misses = self._trials, np.zeros(self._trials.count, dtype=bool), list[tuple[Measure, str]]()
        for _ in range(60):
            if np.isinf(level := self._level(self._screen.settled(self._level))):
                break
            near = ~exact & (np.abs(self._logs.max(axis=0) - level) < _ROUGH_ERROR) & (self._at_least <= level)
            if near.any():
                self._screen.values, exact = self._solve(near, rough=False), exact | near
                self._screen.solved |= near
                continue
            outcome = trials.verdicts(length := float(np.exp(level)) * (1.0 + 5e-5))
            if outcome.passes.sum() > self._rank:
                return length, None
            # More length mends a short duty, but is not taken to mend another check.
            self._at_least[~outcome.meets] = np.maximum(self._at_least[~outcome.meets], level + 1e-3)
            self._at_least[~outcome.figures.workable()] = np.inf
            misses.append((trials.extent(length), outcome.what_binds("limit", "hazard")))
        never = f"no length meets the target in {np.isinf(self.lengths).mean():.0%} of the samples"
        words = "No length reaches a probability of {percent:g} %: {reason}."
        return None, phrase(words, percent=100 * self._confidence, reason=_in_words(misses) if misses else never)


def unused_confidence(case: Case, applied: object) -> list[Notice]:
    words = phrase("<target.confidence> is not applied here, so this is on paper. To apply it, give <--confidence>.")
    return [Notice("key-unused", None, words)] if applied is None and case.target.has("confidence") else []
