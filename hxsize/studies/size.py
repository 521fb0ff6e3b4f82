"""How long must it be?"""

from dataclasses import replace

from hxsize.case.case import Case
from hxsize.errors import NoSolution
from hxsize.results.notices import ALL_CONDENSES, RESTS_ON_DEVIATIONS, Notice
from hxsize.results.rating import Sizing
from hxsize.setup.setup import set_up
from hxsize.setup.streams.drained_vapour import condensing_all
from hxsize.studies.shared.length import at_length, needed_length, whole_hairpins
from hxsize.studies.shared.points import rate_setup
from hxsize.studies.shared.samples import (
    SAMPLES,
    SampledCase,
    draws,
    length_at_confidence,
    read_confidence,
    uncertainties,
    with_length,
)
from hxsize.units.messages import phrase


def size(case: Case, confidence: float | str | None = None, *, samples: int = SAMPLES, seed: int = 0) -> Sizing:
    """Finds the length that just meets the target.

    Args:
        case: It needs a target. Any `length` or `hairpins` is ignored.
        confidence: If given, the length is the least that meets the target with this probability.
        samples, seed: Of the Sobol points from which that probability is found.

    Returns:
        A `Sizing`: the rating at that length, and that of the whole hairpins which cover it.

    Raises:
        CaseError: The case lacks a target or a part of its geometry.
        NoSolution: No length does it. The message gives the reason, and the best that can be had.
    """
    setup = set_up(asked := condensing_all(case), length=False)
    notices = [ALL_CONDENSES] * (asked is not case)
    length = nominal = needed_length(setup)
    cover = whole_hairpins(setup, length)
    if confidence is not None:
        confidence, known = read_confidence(confidence), with_length(setup, nominal)
        trials = SampledCase(known, draws(len(uncertainties(known)), samples, seed))
        found, reason = length_at_confidence(trials, trials.needed_lengths(nominal), confidence)
        if found is None:
            raise NoSolution(reason)
        length, cover = found, whole_hairpins(setup, found)
        words = phrase(
            "Sized for a probability of {percent:g} %. On paper it needs {length}.",
            percent=100 * confidence,
            length=setup.extent(nominal),
        )
        notices += [Notice("sized-at-confidence", None, words), RESTS_ON_DEVIATIONS]
        if cover and (probability := trials.rate(cover[1]).passes.mean()) < confidence:
            message = f"With whole hairpins the limits are exceeded more often: the probability is {probability:.0%}."
            notices.append(Notice("installed-below-confidence", None, message))
    exact, installed = rate_setup(at_length(setup, length)), None
    if cover:
        try:
            installed = rate_setup(at_length(setup, cover[1]))
        except NoSolution as error:
            notices.append(
                Notice(
                    "installed-fails",
                    None,
                    phrase("With {count} whole hairpins: {reason}", count=cover[0], reason=error.args[0]),
                )
            )
    exact = replace(exact, _remarks=tuple(notices))
    return Sizing(**vars(exact), installed=installed, confidence=confidence)
