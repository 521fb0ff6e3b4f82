"""The solve study."""

import numpy as np

from hxsize.case.case import Case
from hxsize.case.readers import count
from hxsize.case.rules.missing import lacking
from hxsize.case.schema.keys import read_value
from hxsize.case.schema.operating import DESIGN
from hxsize.errors import CaseError, NoSolution
from hxsize.results.notices import RESTS_ON_DEVIATIONS, Notice, caution
from hxsize.results.solutions import Answer, Response, Solutions
from hxsize.setup.setup import checked
from hxsize.setup.streams.drained_vapour import condensing_all
from hxsize.studies.rate import rate
from hxsize.studies.shared.confidence import confidence_of, unused_confidence
from hxsize.studies.shared.length import NO_QUESTION
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.studies.shared.samples import with_known_flows
from hxsize.studies.shared.uncertainty import SAMPLES, draws
from hxsize.studies.solve.crossings import crossings
from hxsize.studies.solve.excess import Excess, Judged
from hxsize.studies.solve.reach import first_scan
from hxsize.studies.solve.sure_excess import SureExcess
from hxsize.studies.solve.unknown import Unknown, own_phase, unknown_of
from hxsize.units import kinds
from hxsize.units.messages import Phrase, joined, phrase


def _binding(excess: Excess, value: float) -> Judged | None:
    """Returns the figure, and its case, that sets the excess at a value which was tried."""
    place = excess.tried[value][3]
    return excess.judged[int(place)] if np.isfinite(place) else None


def _response(excess: Excess) -> Response:
    """Of several figures, it is the one that comes nearest to its target or its limit, where that one governs."""
    values = np.array(sorted(excess.tried))
    excesses, reached, wanted, _ = np.array([excess.tried[value] for value in values]).T
    if (nearest := _binding(excess, values[np.nan_to_num(np.abs(excesses), nan=np.inf).argmin()])) is None:
        return Response("duty", kinds.POWER, values, reached, wanted)
    binds = [(each := _binding(excess, value)) is not None and each.label == nearest.label for value in values]
    return Response(nearest.label, nearest.kind, values, *(np.where(binds, each, np.nan) for each in (reached, wanted)))


def _which_case(excess: Excess, value: float) -> Phrase | None:
    if (binding := _binding(excess, value)) is None or binding.case.name == DESIGN:
        return None
    name, key = binding.case.name, excess.unknown.path
    if key in binding.case.changes and not binding.case.share_of(key):
        return phrase('That is in the case "{name}", which sets its own <{key}>. Change it there.', name=name, key=key)
    return phrase('That is in the case "{name}".', name=name)


def _span(unknown: Unknown, low: float, high: float) -> Phrase:
    return phrase(
        "<{key}> from {low} to {high}", key=unknown.path, low=unknown.measure(low), high=unknown.measure(high)
    )


def _why_none(excess: Excess, sure: str) -> CaseError | NoSolution:
    unknown, response = excess.unknown, _response(excess)
    values, excesses = response.values, excess(response.values)
    if np.isnan(excesses).all():
        fault = excess.faults[values[len(values) // 2]]
        span = _span(unknown, unknown.low, unknown.high)
        words = phrase(
            "No value of {span} can be rated. In the middle of the range, the reason is this: {fault}",
            span=span,
            fault=fault,
        )
        return NoSolution(words) if excess.any_sound else CaseError(words)
    rated, met = values[np.isfinite(excesses)], bool((excesses >= 0.0).any())
    best = int(np.nanargmin(np.abs(excesses)))
    if not met:  # near the best, less of the input is as good
        close = np.flatnonzero((excesses >= excesses[best] - 1e-4) & np.isfinite(response.reached))
        best = int(close[-1] if close[0] == np.flatnonzero(np.isfinite(excesses))[0] else close[0])
    words = phrase(
        "{subject} met{sure}, and by more than is needed, at every value that can be rated, with {span}. "
        "At the nearest, the {label} is {reached} against the {wanted} asked, at {value}."
        if met
        else "{subject} not met{sure} at any value of {span}. "
        "At the best that can be had, the {label} is {reached} against the {wanted} asked, at {value}.",
        subject="The target is" if excess.has_a_target else "The limits are",
        sure=sure,
        span=_span(unknown, rated[0], rated[-1]),
        label=response.label,
        reached=response.kind.of(response.reached[best]),
        wanted=response.kind.of(response.wanted[best]),
        value=unknown.measure(values[best]),
    )
    return NoSolution(joined([words, _which_case(excess, values[best]), *(each.message for each in _edges(excess))]))


def _edges(excess: Excess) -> list[Notice]:
    """Where a range that meets the target ends for another reason than the target."""
    values = np.array(sorted(excess.tried))
    excesses, notices = excess(values), []
    for gap in np.flatnonzero(np.isnan(excesses[1:]) != np.isnan(excesses[:-1]))[:4]:
        inside, beyond, word = (gap, gap + 1, "Above") if np.isnan(excesses[gap + 1]) else (gap + 1, gap, "Below")
        if excesses[inside] >= 0.0:
            edge = excess.unknown.measure(values[inside])
            words = phrase(
                "{word} {edge} there is no result. {fault}", word=word, edge=edge, fault=excess.faults[values[beyond]]
            )
            notices.append(Notice("range-ends", None, words, excess.unknown.path, float(edge)))
    return notices


def solve(
    case: Case,
    key: str | None = None,
    between: tuple[object, object] | None = None,
    confidence: float | str | None = None,
    *,
    pick: int | None = None,
    samples: int = SAMPLES,
    seed: int = 0,
    progress: Progress = quiet,
) -> Solutions:
    """Finds every value of one input at which the target is just met or, with no target, the limits are just kept.

    Every operating case counts, and any overdesign that the target asks for.

    Args:
        case: The exchanger, with a target or a limit, and every input but the one that is sought.
        key: A numeric dotted key, such as "annulus.flow". By default it is the one input that the case leaves out.
        between: The two ends of the search, as the key takes them. If they are left out, the range is very wide.
        confidence: If given, the target is to be met with this probability. It takes the place of any in `[search]`.
        pick: The number of the answer that a specification sheet is to describe, from 1.
        samples: The number of quasi-random (Sobol) samples from which a probability is found.
        seed: The seed of those samples. The same seed gives the same result.
        progress: A function that is called with the work done so far and an estimate of the work in all.

    Returns:
        `Solutions`, in rising order. Each says on which side of it the target is met, and has its rating.

    Raises:
        CaseError: The key cannot be solved for, or the case lacks something else.
        NoSolution: The target is met at no value, or at every value. The message gives the nearest.
    """
    case = case.varied(held) if (held := checked(case).held_foulings) else case
    unknown = unknown_of(case, key, between)
    if any(each.form.flow_is_a_result and unknown.path == f"{side}.flow" for side, each in case.streams.items()):
        raise CaseError(
            phrase("<{key}>: what condenses is a result. Leave it out, and use rate or size.", key=unknown.path)
        )
    if not unknown.path.startswith("target.") and not any(
        each.form.flow_is_a_result and unknown.path.startswith(side) for side, each in case.streams.items()
    ):
        case = condensing_all(case)
    if not (case.has_a_target or case.has_a_limit or unknown.path.startswith("target.")):
        raise CaseError(NO_QUESTION)
    whole = not lacking(case) and all(stream.flow_is_known for stream in case.streams.values())
    # A data sheet that states its duty twice is checked as it stands, and then held to the harder of the two.
    excess = Excess(
        with_known_flows(case) if whole and not unknown.path.startswith("target.") else case, unknown, progress
    )
    if faults := (first := excess.at(unknown.high)).faults or first.lacks(length=True):
        raise CaseError(*faults)
    notices = unused_confidence(case, wanted := confidence_of(case, confidence))
    if wanted:
        draws(1, samples, seed)  # which refuses either, if it is bad
        excess, notices = (
            SureExcess(**vars(excess), confidence=wanted, samples=samples, seed=seed),
            [RESTS_ON_DEVIATIONS],
        )
    answers, scanned = [], first_scan(excess, unknown.first_values(costly=bool(wanted)))
    for value, rises in crossings(excess, unknown, scanned, costly=bool(wanted)):
        solved, probability = excess.at(value), None
        if isinstance(excess, SureExcess):
            outcome = excess.trials(np.array([value])).verdicts()
            probability = float(outcome.passes.mean())
        if wanted and probability is not None and probability < wanted - 0.005:
            words = phrase(
                "At {value} the probability is only {probability:.0%}, as {cause}.",
                cause=outcome.what_binds(),
                value=unknown.measure(value),
                probability=probability,
            )
            notices.append(caution("limits-below-confidence", None, words))
        answers.append(Answer(unknown.measure(value), "above" if rises else "below", rate(solved), probability))
    if not answers:
        raise _why_none(excess, f" with a probability of {100 * wanted:g} %" if wanted else "")
    if between is None and (table := own_phase(case, unknown.path)):
        edge, word = (table.high, "Above") if answers[-1].met == "above" else (table.low, "Below")
        if edge.boundary != "data":
            ends = phrase(
                "{word} {edge} the stream would {change}.",
                word=word,
                edge=kinds.TEMPERATURE.of(edge.temperature),
                change=edge.boundary,
            )
            notices.append(Notice("range-ends", None, ends, unknown.path, edge.temperature))
    picked = None if pick is None else read_value("pick", pick, count(len(answers)))
    searched = float(scanned[0]), float(scanned[-1])
    return Solutions(
        case, unknown.path, tuple(answers), searched, wanted, (*_edges(excess), *notices), _response(excess), picked
    )
