"""How long must it be?"""

from dataclasses import dataclass, replace
from typing import Any

from hxsize.case.build import build_one
from hxsize.case.schema import Schema
from hxsize.errors import NoSolution
from hxsize.studies.length import at_length, needed_length, whole_hairpins
from hxsize.studies.notices import Notice
from hxsize.studies.rate import rate_batch
from hxsize.studies.rating import Rating
from hxsize.studies.trials import (
    SAMPLES,
    Trials,
    draws,
    length_at_confidence,
    read_confidence,
    sources,
    with_known_flows,
    with_length,
)
from hxsize.units.display import phrase
from hxsize.units.kinds import LENGTH

RESTS_ON_DEVIATIONS = Notice(
    "assumed-deviations",
    None,
    "The probability rests on stated deviations, some of them assumed. Replace them in [uncertainty].",
)


@dataclass(frozen=True, eq=False, repr=False)
class Sizing(Rating):
    """The rating at the exact length. With a leg length, `installed` rates the whole hairpins that cover it."""

    installed: Rating | None = None
    confidence: float | None = None

    def _body(self) -> dict[str, Any]:
        return super()._body() | {
            "installed": self.installed and self.installed.to_dict(),
            "confidence": self.confidence,
        }


def size(case: Schema, confidence: float | str | None = None, *, samples: int = SAMPLES, seed: int = 0) -> Sizing:
    """The length that just meets the target or, given a confidence, meets it with that probability."""
    batch, notices = build_one(case, length=False), []
    length = nominal = needed_length(batch)
    cover = whole_hairpins(batch, length)
    if confidence is not None:
        confidence, known = read_confidence(confidence), with_length(with_known_flows(case), nominal)
        trials = Trials(known, draws(len(sources(known)), samples, seed))
        found, reason = length_at_confidence(trials, trials.needed_lengths(nominal), confidence)
        if found is None:
            raise NoSolution(reason)
        length, cover = found, whole_hairpins(batch, found)
        words = (f"Sized for a probability of {100 * confidence:g} %. The nominal length is ", (nominal, LENGTH), ".")
        notices += [Notice("sized-at-confidence", None, phrase(*words)), RESTS_ON_DEVIATIONS]
        if cover and (probability := trials.rate(cover[1]).passes.mean()) < confidence:
            message = f"With whole hairpins the limits are passed more often: the probability is {probability:.0%}."
            notices.append(Notice("installed-below-confidence", None, message))
    exact, installed = rate_batch(at_length(batch, length)), None
    if cover:
        try:
            installed = rate_batch(at_length(batch, cover[1]))
        except NoSolution as error:
            notices.append(Notice("installed-fails", None, phrase(f"With {cover[0]} whole hairpins: ", error.args[0])))
    exact = replace(exact, _remarks=tuple(notices))
    return Sizing(**vars(exact), installed=installed, confidence=confidence)
