"""The margin study."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from hxsize.case.case import Case
from hxsize.case.schema.operating import DESIGN
from hxsize.errors import CaseError, NoSolution
from hxsize.results.base import finite
from hxsize.results.checks import failures_in_words
from hxsize.results.margin import Margin, MarginFigures
from hxsize.results.notices import ALL_CONDENSES, RESTS_ON_DEVIATIONS, Notice, Severity, caution, gravest_first
from hxsize.results.rating import Rating
from hxsize.setup.operating_cases import operating_cases
from hxsize.setup.setup import Setup, checked, set_up
from hxsize.setup.streams.drained_vapour import condensing_all
from hxsize.studies.margin import classic, spread
from hxsize.studies.margin.remedies import remedies_of
from hxsize.studies.margin.steps import remedy_steps
from hxsize.studies.margin.turndown import turndown
from hxsize.studies.rate import rate, rate_setup
from hxsize.studies.shared.confidence import NeededLengths
from hxsize.studies.shared.length import NO_QUESTION, asked_duty, try_length, whole_hairpins, with_overdesign
from hxsize.studies.shared.operation import can_be_sized
from hxsize.studies.shared.outcome import Outcome
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.studies.shared.sampled_cases import SampledCases, Sampling, causes_of_spread
from hxsize.studies.shared.samples import with_known_flows
from hxsize.studies.shared.uncertainty import SAMPLES, check_samples
from hxsize.studies.shared.workers import worker_count
from hxsize.units.messages import phrase


def _when_clean(design: Setup, rating: Rating) -> tuple[Rating | None, list[Notice]]:
    """A clean unit transfers more heat, and may fail a check that the fouled one keeps.

    That is a caution where the case does not check the clean unit.
    """
    try:
        clean = rate_setup(replace(design, problem=design.problem.cleaned()), overdesign=False)
        failed = {check.label for check in rating.checks if check.status == "fail"}
        reason = failures_in_words(each for each in clean.checks if each.label not in failed)
    except NoSolution as error:
        clean, reason = None, "" if design.case.check_clean else error.args[0]
    return clean, [caution("fails-when-clean", None, phrase("When clean: {reason}", reason=reason))] if reason else []


def _confidence(case: Case) -> float:
    stated = case.target.confidence if case.target.has("confidence") else case.search.confidence
    return float(stated or case.target.confidence)


def _is_fouled(setup: Setup) -> bool:
    return any(stream.fouling.any() for stream in setup.problem.streams.values())


def _lengths(
    aimed: Mapping[str, Setup], rating: Rating, installed: float
) -> dict[str, tuple[float | None, str | None]]:
    """Returns the length that each case needs on paper, or else why there is none."""
    spare = {name: own.overdesign for name, own in rating.cases.items() if own}
    return {name: try_length(each, installed / (1.0 + (spare.get(name) or 0.0))) for name, each in aimed.items()}


def _greatest(lengths: Mapping[str, tuple[float | None, str | None]]) -> float:
    """Returns the greatest of the lengths, or NaN if any case has none."""
    return float(np.max([length or np.nan for length, _ in lengths.values()] or np.nan))


def _unsolved(outcome: Outcome, samples: int) -> list[Notice]:
    if not outcome.errors:
        return []
    severity: Severity = "caution" if len(outcome.errors) > 0.01 * samples else "info"
    words = phrase(
        "{failed} of {samples} samples have no solution. "
        "They count as misses, and have no part in the percentiles. The first: {reason}",
        failed=len(outcome.errors),
        samples=samples,
        reason=outcome.errors[min(outcome.errors)],
    )
    return [Notice("failed-samples", None, words, value=len(outcome.errors), severity=severity)]


def margin(
    case: Case,
    *,
    samples: int = SAMPLES,
    seed: int = 0,
    remedies: bool = True,
    workers: int = 1,
    progress: Progress = quiet,
) -> Margin:
    """Finds the classic margins, the probability of failing no check, its causes, and the turndown.

    A sample has the same errors in every operating case, and must pass in all of them.

    Args:
        case: The whole exchanger, with a target or a limit. Its `[uncertainty]` adds to the model's own errors.
        samples: The number of quasi-random (Sobol) samples from which a probability is found.
        seed: The seed of those samples. The same seed gives the same result.
        remedies: Whether to look for remedies, where the verdict is not adequate.
        workers: The number of processes that share a long job. With 0 there is one on each core.
        progress: A function that is called with the work done so far and the work in all.

    Returns:
        A `Margin`. A target that is missed is a verdict, not an error.

    Raises:
        CaseError: The case lacks a target or a part of its geometry.
        NoSolution: The nominal unit has no answer, or heat moves the stream away from its target.
    """
    asked, confidence = condensing_all(checked(case)), _confidence(case)
    design = set_up(with_known_flows(asked)).with_a_warm_start()
    cases = {each.name: each for each in operating_cases(asked)}
    aimed = {name: each.set_up().with_a_warm_start() for name, each in cases.items() if each.has_a_target}
    aimed |= {DESIGN: design} if DESIGN in aimed else {}
    for name, setup in aimed.items():
        with cases[name].naming_itself():
            asked_duty(setup)
    if not (aimed or case.has_a_limit):
        raise CaseError(NO_QUESTION)
    check_samples(design, samples)
    rating, installed = rate(asked), design.problem.hardware.length.item()
    notices = [RESTS_ON_DEVIATIONS, *([ALL_CONDENSES] if asked is not case else [])]
    progress(0, 20)
    sized = {name: setup for name, setup in aimed.items() if can_be_sized(setup)}
    on_paper = _lengths(sized, rating, installed)
    cleaned = {name: replace(each, problem=each.problem.cleaned()) for name, each in sized.items() if _is_fouled(each)}
    when_clean = on_paper | _lengths(cleaned, rating, installed)
    notices += [Notice("target-out-of-reach", None, why, case=name) for name, (_, why) in on_paper.items() if why]
    clean, doubts = _when_clean(set_up(design.case.without(["target.overdesign"])), rating)
    progress(1, 20)
    trials, guesses = (
        SampledCases(asked, Sampling(samples, seed)),
        {name: length or installed for name, (length, _) in on_paper.items()},
    )
    outcome = trials.rate()
    progress(2, 20)
    lengths = NeededLengths(trials, guesses, confidence) if sized else None
    at_confidence, reason = lengths.at_confidence() if lengths else (None, None)
    if at_confidence and any(each.stretch > 1.0 for each in cases.values()):
        at_confidence = max(at_confidence, with_overdesign(cases.values(), guesses)[0])
    cover = whole_hairpins(design, at_confidence) if at_confidence else None
    progress(7, 20)
    notices += doubts + _unsolved(outcome, trials.count)
    notices += [Notice("confidence-out-of-reach", None, reason)] if reason else []
    # The methods, the inlets and the causes of spread are those of the case that needs most length.
    rated = {name: own for name, own in rating.cases.items() if own and name in aimed}
    governing = max(rated, key=lambda name: guesses.get(name, 0.0), default=DESIGN)
    setup, nominal = aimed.get(governing, design).wide_open(), rated.get(governing, rating)
    required, metres, per_length = _greatest(on_paper), rating.si.length / installed, rating.si.area / installed
    foulings = [classic.further_fouling(aimed[name], own) for name, own in rated.items()]
    figures = MarginFigures(
        probability=outcome.passes.mean(),
        thermal_probability=outcome.meets.mean() if aimed else np.nan,
        confidence=confidence,
        overdesign=installed / required - 1.0,
        oversurface=installed / _greatest(when_clean) - 1.0,
        required_length=metres * required,
        length_at_confidence=metres * (at_confidence or np.nan),
        required_area=per_length * required,
        area_at_confidence=per_length * (at_confidence or np.nan),
        allowable_fouling=min(foulings, default=np.nan),
        samples=outcome.figures,
        needed_areas=per_length * (lengths.lengths if lengths else np.full(trials.count, np.nan)),
    )
    guess = guesses.get(governing, installed)
    methods, inlets = tuple(classic.methods(setup, nominal, guess)), tuple(classic.inlets(setup, nominal, guess))
    progress(9, 20)
    found = Margin(
        case=case,
        si=figures,
        rating=rating,
        clean=clean,
        governing_case=governing,
        hairpins_at_confidence=cover[0] if cover else None,
        deviations=tuple(causes_of_spread(trials.cases)),
        methods=methods,
        inlets=inlets,
        notices=gravest_first((*notices, *rating.notices)),
        samples=trials.count,
        failed_samples=len(outcome.errors),
        seed=int(seed),
        _case_probabilities={name: float(passes.mean()) for name, passes in outcome.cases.items()},
        _sensitivity=spread.sensitivity(setup.case.without(["target.overdesign", "tube.control", "annulus.control"])),
        _turndown={
            side: turndown(design, side, seed)
            for side, each in design.case.streams.items()
            if not each.form.flow_is_a_result
        },
        _reason=reason,
    )
    return with_remedies(found, workers, progress) if remedies else found


def with_remedies(found: Margin, workers: int, progress: Progress) -> Margin:
    """The same margin with its remedies, if it needs any. A front end can show the verdict while they are sought."""
    if found.verdict == "adequate":
        return found
    setup, utilisations = set_up(with_known_flows(found.rating.case)), found.si.samples.utilisations("limit", "hazard")
    risky = [key for key, utilisation in utilisations.items() if (utilisation > 1.0).mean() > 0.01]
    needed = finite(setup.problem.hardware.length.item() * found.si.area_at_confidence / found.rating.si.area)
    options, count = remedy_steps(found.case, setup, needed, risky), worker_count(workers, found.case)
    return replace(found, remedies_were_sought=True, remedies=remedies_of(found, options, count, progress))
