"""The length that reaches a confidence."""

import numpy as np

from hxsize.arrays import Array
from hxsize.case.case import Case
from hxsize.case.schema.keys import read_value
from hxsize.case.schema.target import Target
from hxsize.results.notices import Notice
from hxsize.studies.shared.sampled_cases import SampledCases
from hxsize.units.messages import phrase


def confidence_of(case: Case, given: object) -> float | None:
    """Returns the confidence that a search was given, or else that of `[search]`, if there is either."""
    confidence = case.search.confidence if given is None else given
    return None if confidence is None else float(read_value("confidence", confidence, Target.confidence.reader))


def length_at_confidence(trials: SampledCases, needed: Array, confidence: float) -> tuple[float | None, str | None]:
    """The least length at which enough samples fail no check, or why there is none."""
    rank, lengths = int(np.ceil(confidence * trials.count - 1e-9)) - 1, needed.copy()
    reason = f"no length meets the target in {np.isinf(needed).mean():.0%} of the samples"
    exact = np.zeros(trials.count, dtype=bool)
    for _ in range(60):
        length = float(np.sort(lengths)[rank])
        if np.isinf(length):
            break
        near = ~exact & (np.abs(lengths - length) < 0.02 * length)
        if near.any():
            lengths, exact = trials.exact_lengths(lengths, near), exact | near
            continue
        length = max(length * (1.0 + 5e-5), 1e-6)
        outcome = trials.verdicts(length)
        if outcome.passes.sum() > rank:
            return length, None
        # More length mends a short duty, but is not taken to mend another check.
        lengths = np.where(outcome.meets, lengths, np.maximum(lengths, length * 1.001))
        lengths[~outcome.figures.workable()] = np.inf
        reason = phrase(
            "the duty needs {length}, where {cause}",
            length=trials.extent(length),
            cause=outcome.what_binds("limit", "hazard"),
        )
    return None, phrase(
        "No length reaches a probability of {percent:g} %: {reason}.", percent=100 * confidence, reason=reason
    )


def unused_confidence(case: Case, applied: object) -> list[Notice]:
    words = phrase("<target.confidence> is not applied here, so this is on paper. To apply it, give <--confidence>.")
    return [Notice("key-unused", None, words)] if applied is None and case.target.has("confidence") else []
