"""How long must it be?"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from hxsize.case.case import Case
from hxsize.case.schema.stream import LIMIT_PATHS
from hxsize.errors import CaseError, NoSolution
from hxsize.results.checks import failures_in_words
from hxsize.results.notices import ALL_CONDENSES, RESTS_ON_DEVIATIONS, Notice, caution
from hxsize.results.rating import Rating
from hxsize.results.sizing import Sizing
from hxsize.setup.operating_cases import operating_cases
from hxsize.setup.setup import Setup, checked, set_up
from hxsize.setup.streams.drained_vapour import condensing_all
from hxsize.studies.rate import rate_cases
from hxsize.studies.shared.confidence import NeededLengths, confidence_of, unused_confidence
from hxsize.studies.shared.least_flow import OpenFlow, open_flow
from hxsize.studies.shared.length import NO_QUESTION, needed_lengths, whole_hairpins, with_overdesign
from hxsize.studies.shared.sampled_cases import SampledCases, Sampling
from hxsize.studies.shared.samples import with_length
from hxsize.studies.shared.uncertainty import SAMPLES
from hxsize.studies.solve.study import solve
from hxsize.units import kinds
from hxsize.units.display import rounded_text
from hxsize.units.messages import joined, phrase


@dataclass(frozen=True)
class _Found:
    """A length, with the whole hairpins that do its job and their own length. The setup is the design case's."""

    setup: Setup
    length: float
    cover: tuple[int, float] | None
    governing_case: str | None  # where a target sets the length
    notices: tuple[Notice, ...] = ()
    flow: Mapping[str, object] = field(default_factory=dict)  # as a change, if one was found
    needed: Mapping[str, float] = field(default_factory=dict)  # the length that each case needs on paper

    @property
    def installed(self) -> float:
        return self.cover[1] if self.cover else self.length


def _for_the_target(case: Case, confidence: float | None, sampling: Sampling) -> _Found:
    setup = set_up(case, length=False)
    needed = needed_lengths(cases := operating_cases(case))
    on_paper, governing = with_overdesign(cases, needed)
    if confidence is None:
        return _Found(setup, on_paper, whole_hairpins(setup, on_paper), governing, needed=needed)
    sampled = SampledCases(with_length(setup, nominal := max(needed.values())), sampling)
    length, reason = (lengths := NeededLengths(sampled, needed, confidence)).at_confidence()
    if length is None:
        raise NoSolution(reason)
    if overdesign_governs := on_paper > max(length, nominal):
        length = on_paper
    cover, notices = whole_hairpins(setup, length), _sized_surely(setup, on_paper, confidence)
    installed = cover[1] if cover else length
    if (cover or overdesign_governs) and not sampled.glance(confidence, installed).reaches(confidence):
        outcome = sampled.verdicts(installed)
        if outcome.passes.mean() < confidence:
            what = "whole hairpins" if cover else "its overdesign"
            words = f"With {what} the probability is only {outcome.passes.mean():.0%}: " + outcome.what_binds() + "."
            notices += (caution("installed-below-confidence", None, words),)
    return _Found(
        setup, length, cover, governing if overdesign_governs else lengths.governing_case(), notices, needed=needed
    )


def _sized_surely(setup: Setup, nominal: float, confidence: float) -> tuple[Notice, ...]:
    words = "Sized for a probability of {percent:g} %. On paper it needs {length}."
    sized = Notice("sized-at-confidence", None, phrase(words, percent=100 * confidence, length=setup.extent(nominal)))
    return sized, RESTS_ON_DEVIATIONS


def _keeps_its_limits(found: _Found, free: OpenFlow) -> bool:
    """Returns whether the unit as installed keeps the limits that set its flow, with any controller wide open."""
    case = found.setup.case.without(["tube.control", "annulus.control"])
    try:
        used = rate_cases(case, found.installed, False).si.utilisations()
    except NoSolution:
        return False
    return not any(each > 1.0 for key, each in used.items() if key.label in free.limits)


def _about_the_flow(case: Case, free: OpenFlow, flow: float, is_found: bool) -> Notice:
    words = phrase(
        "The flow of {flow} is the least that meets the target and keeps {limits} in the unit as installed."
        if is_found
        else "No flow was found that keeps {limits}. The unit is shown at {flow}.",
        flow=kinds.MASS_FLOW.of(flow),
        limits=joined((phrase("<{path}>", path=path) for path in free.limits if path in case.limits), " and "),
    )
    return Notice("flow-from-limit", free.side, words)


def _least_flow(case: Case, free: OpenFlow, confidence: float | None, sampling: Sampling) -> tuple[float, _Found]:
    """Returns the least flow that keeps the limits, and its unit. That is sized afresh for each flow that is tried.

    Whole hairpins need at least the flow that the exact length does. It is raised from there until they keep the
    limits too, or until fewer of them meet the target.
    With a confidence, a short duty and a broken limit are opposite tails. The length takes half of the risk.
    """
    unlimited, half = case.without(LIMIT_PATHS), confidence and (1.0 + confidence) / 2.0

    def sized(flow: Mapping[str, object]) -> _Found:
        return _for_the_target(unlimited.varied(flow), half, sampling)

    def built(cover: tuple[int, float] | None, flow: Mapping[str, object]) -> Case:
        unit = sized(flow)
        length = unit.installed if unit.cover == cover else unit.length
        return with_length(set_up(case.varied(flow), length=False), length)

    try:
        sized(free.changes(free.start))
    except NoSolution as error:
        raise free.out_of_reach(error, case) from None
    flow, cover = free.with_room_below().least_for(partial(built, None), sampling, confidence), None
    while (unit := sized(free.changes(flow))).cover != cover:
        cover, from_here = unit.cover, replace(free, start=flow, floor=flow)
        flow = from_here.least_for(partial(built, cover), sampling, confidence)
    return flow, unit


def _with_the_least_flow(case: Case, free: OpenFlow, confidence: float | None, sampling: Sampling) -> _Found:
    flow, unit = _least_flow(case, free, confidence, sampling)
    changes = free.changes(flow)
    on_paper = replace(_for_the_target(case.varied(changes), None, sampling), flow=changes)
    if confidence is None:
        return replace(on_paper, notices=(_about_the_flow(case, free, flow, _keeps_its_limits(on_paper, free)),))
    setup = on_paper.setup
    outcome = SampledCases(with_length(setup, unit.installed), sampling).verdicts()
    if outcome.passes.mean() < confidence:
        words = "No length reaches a probability of {percent:g} %: the duty needs {length}, where {cause}."
        cause = outcome.what_binds()
        raise NoSolution(phrase(words, percent=100 * confidence, length=setup.extent(unit.installed), cause=cause))
    notices = _about_the_flow(case, free, flow, True), *_sized_surely(setup, on_paper.length, confidence)
    return replace(on_paper, length=unit.length, cover=unit.cover, governing_case=unit.governing_case, notices=notices)


def _for_the_limits(case: Case, confidence: float | None, sampling: Sampling) -> _Found:
    """The greatest length that keeps them. Whole hairpins must then stop short of it."""
    setup = set_up(case, length=False)
    key, hardware = f"geometry.{setup.extent(1.0).kind.name}", setup.problem.hardware
    *_, last = (found := solve(case, key, None, confidence, samples=sampling.samples, seed=sampling.seed)).solutions
    if last.met == "above":
        words = "The limits are kept from {least} upward, so there is no greatest. Give a target, or use that length."
        raise NoSolution(phrase(words, least=last.si))
    length, cover = last.si / setup.extent(1.0), None
    notices = [Notice("greatest-length", None, "With no target, this is the greatest length that keeps the limits.")]
    if hardware.leg_length is not None:
        each = 2.0 * hardware.leg_length.item()
        if count := int(length / (each * hardware.branches)) * hardware.branches:
            cover = count, count * each
        else:
            notices.append(
                caution("installed-fails", None, phrase("Even one hairpin is too long. Shorten <geometry.leg_length>."))
            )
    return _Found(
        setup, length, cover, None, (*notices, *(each for each in found.notices if each.code != "range-ends"))
    )


def _installed(found: _Found) -> tuple[Rating | None, list[Notice]]:
    if found.cover is None:
        return None, []
    try:
        rating = rate_cases(found.setup.case, found.installed, needed=found.needed)
        reason = failures_in_words(rating.checks)
    except NoSolution as error:
        rating, reason = None, error.args[0]
    words = phrase("With {count} whole hairpins: {reason}", count=found.cover[0], reason=reason)
    return rating, [caution("installed-fails", None, words)] if reason else []


def size(case: Case, confidence: float | str | None = None, *, samples: int = SAMPLES, seed: int = 0) -> Sizing:
    """Finds the length that meets the target in every operating case, with any overdesign that it asks for.

    With limits and no target, it finds the greatest length that keeps them.

    Args:
        case: The exchanger, its streams and its target. Any `length` or `hairpins` in it is ignored. A flow may be
            left out if that stream's outlet has a limit.
        confidence: If given, the length is the least that fails no check with this probability. It takes the
            place of any in `[search]`.
        samples: The number of quasi-random (Sobol) samples from which a probability is found.
        seed: The seed of those samples. The same seed gives the same result.

    Returns:
        A `Sizing`: the rating at that length, and that of the whole hairpins. Its `status` says if a check fails.

    Raises:
        CaseError: The case lacks a target or a part of its geometry.
        NoSolution: No length does it. The message gives the reason, and the best that can be had.
    """
    asked, wanted, sampling = condensing_all(checked(case)), confidence_of(case, confidence), Sampling(samples, seed)
    if not asked.has_a_target and not asked.has_a_limit:
        raise CaseError(*asked.lacks(length=False), NO_QUESTION)
    if greatest := not asked.has_a_target:
        found = _for_the_limits(asked, wanted, sampling)
    elif free := open_flow(asked):
        found = _with_the_least_flow(asked, free, wanted, sampling)
    else:
        found = _for_the_target(asked, wanted, sampling)
    exact, (installed, fails) = rate_cases(found.setup.case, found.length, needed=found.needed), _installed(found)
    notices = [] if asked is case else [ALL_CONDENSES]
    notices += found.notices
    if not installed or exact.si.passes():
        notices += fails
    if not greatest:
        notices += unused_confidence(case, wanted)
    extent = found.setup.extent(found.length)
    size = rounded_text(extent, extent.kind, extent.kind.unit.replace("**", ""), not greatest, 7)
    changes = {"geometry.hairpins": found.cover[0]} if found.cover else {f"geometry.{extent.kind.name}": size}
    governing, exact = found.governing_case or exact.governing_case, replace(exact, _remarks=tuple(notices))
    return Sizing(
        **vars(exact),
        installed=installed,
        confidence=wanted,
        greatest=greatest,
        _governing_case=governing,
        _changes={**changes, **found.flow, **(case.held_foulings if found.flow else {})},
    )
