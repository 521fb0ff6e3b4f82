"""The margin study."""

from dataclasses import replace

import numpy as np

from hxsize.case.case import Case
from hxsize.errors import CaseError, NoSolution
from hxsize.results.base import finite
from hxsize.results.checks import failures_in_words
from hxsize.results.margin import Margin, MarginFigures
from hxsize.results.notices import ALL_CONDENSES, RESTS_ON_DEVIATIONS, Notice, Severity, caution, gravest_first
from hxsize.results.rating import Rating
from hxsize.setup.setup import Setup, checked, set_up
from hxsize.setup.streams.drained_vapour import condensing_all
from hxsize.studies.margin import classic, spread
from hxsize.studies.margin.remedies import remedies_of
from hxsize.studies.margin.steps import remedy_steps
from hxsize.studies.margin.turndown import turndown
from hxsize.studies.rate import rate_setup
from hxsize.studies.shared.confidence import length_at_confidence
from hxsize.studies.shared.length import NO_QUESTION, asked_duty, can_be_sized, try_length, whole_hairpins
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.studies.shared.samples import SampledCase, with_known_flows
from hxsize.studies.shared.uncertainty import SAMPLES, check_samples, draws, uncertainties
from hxsize.studies.shared.workers import worker_count
from hxsize.units.messages import phrase


def _when_clean(cleaned: Setup, fouled: Rating) -> tuple[Rating | None, list[Notice]]:
    """A clean unit transfers more heat, and may fail a check that the fouled one keeps."""
    try:
        clean = rate_setup(cleaned)
        failed = {check.label for check in fouled.checks if check.status == "fail"}
        reason = failures_in_words(each for each in clean.checks if each.label not in failed)
    except NoSolution as error:
        clean, reason = None, error.args[0]
    return clean, [caution("fails-when-clean", None, phrase("When clean: {reason}", reason=reason))] if reason else []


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
    known = with_known_flows(asked := condensing_all(checked(case)))
    setup, confidence = set_up(known), float(case.target.confidence)
    if setup.aims:
        asked_duty(setup)
    elif not case.limits:
        raise CaseError(NO_QUESTION)
    check_samples(setup, samples)
    normal, rating = draws(len(uncertainties(known)), samples, seed), rate_setup(setup)
    installed, notices = setup.problem.hardware.length.item(), [RESTS_ON_DEVIATIONS]
    if asked is not case:
        notices.append(ALL_CONDENSES)
    cleaned, setup = (
        replace(setup, problem=setup.problem.cleaned()),
        setup.with_a_warm_start(),
    )
    progress(0, 20)
    required, why_not = try_length(setup, installed)
    when_clean, _ = try_length(cleaned, installed)
    if why_not:
        notices.append(Notice("target-out-of-reach", None, why_not))
    clean, doubts = _when_clean(cleaned, rating)
    notices += doubts
    progress(1, 20)
    trials, guess = SampledCase(known, normal), required or installed
    outcome = trials.rate()
    progress(2, 20)
    needed = trials.needed_lengths(guess) if can_be_sized(setup) else np.full(len(normal), np.nan)
    at_confidence, reason = length_at_confidence(trials, needed, confidence) if can_be_sized(setup) else (None, None)
    cover = whole_hairpins(setup, at_confidence) if at_confidence else None
    progress(7, 20)
    if outcome.errors:
        severity: Severity = "caution" if len(outcome.errors) > 0.01 * len(normal) else "info"
        words = phrase(
            "{failed} of {samples} samples have no solution. "
            "They count as misses, and have no part in the percentiles. The first: {reason}",
            failed=len(outcome.errors),
            samples=len(normal),
            reason=outcome.errors[min(outcome.errors)],
        )
        notices.append(Notice("failed-samples", None, words, value=len(outcome.errors), severity=severity))
    if reason:
        notices.append(Notice("confidence-out-of-reach", None, reason))
    metres, per_length = rating.si.length / installed, rating.si.area / installed
    figures = MarginFigures(
        probability=outcome.passes.mean(),
        thermal_probability=outcome.meets.mean() if setup.aims else np.nan,
        confidence=confidence,
        overdesign=installed / (required or np.nan) - 1.0,
        oversurface=installed / (when_clean or np.nan) - 1.0,
        required_length=metres * (required or np.nan),
        length_at_confidence=metres * (at_confidence or np.nan),
        required_area=per_length * (required or np.nan),
        area_at_confidence=per_length * (at_confidence or np.nan),
        allowable_fouling=classic.further_fouling(setup, rating),
        samples=outcome.figures,
        needed_areas=per_length * needed,
    )
    methods, inlets = tuple(classic.methods(setup, rating, guess)), tuple(classic.inlets(setup, rating, guess))
    progress(9, 20)
    found = Margin(
        case=case,
        si=figures,
        rating=rating,
        clean=clean,
        hairpins_at_confidence=cover[0] if cover else None,
        deviations=tuple(uncertainties(case)),
        methods=methods,
        inlets=inlets,
        notices=gravest_first((*notices, *rating.notices)),
        samples=len(normal),
        failed_samples=len(outcome.errors),
        seed=int(seed),
        _sensitivity=spread.sensitivity(known),
        _turndown={
            side: turndown(setup, side, rating, seed)
            for side, each in known.streams.items()
            if not each.form.flow_is_a_result
        },
        _reason=reason,
    )
    return with_remedies(found, workers, progress) if remedies else found


def with_remedies(found: Margin, workers: int, progress: Progress) -> Margin:
    """The same margin with its remedies, if it needs any. A front end can show the verdict while they are sought."""
    if found.verdict == "adequate":
        return found
    setup, utilisations = set_up(found.rating.case), found.si.samples.utilisations("limit", "hazard")
    risky = [key for key, utilisation in utilisations.items() if (utilisation > 1.0).mean() > 0.01]
    needed = finite(setup.problem.hardware.length.item() * found.si.area_at_confidence / found.rating.si.area)
    options, count = remedy_steps(found.case, setup, needed, risky), worker_count(workers, found.case)
    return replace(found, remedies_were_sought=True, remedies=remedies_of(found, options, count, progress))
