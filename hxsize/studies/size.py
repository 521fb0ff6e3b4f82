"""How long must it be?"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from hxsize.case.case import Case
from hxsize.errors import CaseError, NoSolution
from hxsize.results.checks import failures_in_words
from hxsize.results.notices import ALL_CONDENSES, RESTS_ON_DEVIATIONS, Notice, caution
from hxsize.results.rating import Rating
from hxsize.results.sizing import Sizing
from hxsize.setup.setup import Setup, checked, set_up
from hxsize.setup.streams.drained_vapour import condensing_all
from hxsize.studies.rate import rate_setup
from hxsize.studies.shared.confidence import length_at_confidence, read_confidence, unused_confidence
from hxsize.studies.shared.least_flow import OpenFlow, open_flow
from hxsize.studies.shared.length import NO_QUESTION, at_length, needed_length, whole_hairpins
from hxsize.studies.shared.samples import SampledCase, with_length
from hxsize.studies.shared.summary import solve_and_check
from hxsize.studies.shared.uncertainty import SAMPLES, draws, uncertainties
from hxsize.studies.solve.study import solve
from hxsize.units import kinds
from hxsize.units.display import rounded_text
from hxsize.units.messages import joined, phrase


@dataclass(frozen=True)
class _Found:
    """A length, with the whole hairpins that do its job and their own length."""

    setup: Setup
    length: float
    cover: tuple[int, float] | None
    notices: tuple[Notice, ...] = ()
    flow: Mapping[str, object] = field(default_factory=dict)  # as a change, if one was found

    @property
    def installed(self) -> float:
        return self.cover[1] if self.cover else self.length


def _for_the_target(case: Case, confidence: float | None, samples: int, seed: int) -> _Found:
    setup = set_up(case, length=False)
    nominal = needed_length(setup)
    if confidence is None:
        return _Found(setup, nominal, whole_hairpins(setup, nominal))
    known = with_length(setup, nominal)
    sampled = SampledCase(known, draws(len(uncertainties(known)), samples, seed))
    length, reason = length_at_confidence(sampled, sampled.needed_lengths(nominal), confidence)
    if length is None:
        raise NoSolution(reason)
    cover, notices = whole_hairpins(setup, length), _sized_surely(setup, nominal, confidence)
    if cover and (outcome := sampled.verdicts(cover[1])).passes.mean() < confidence:
        words = (
            f"With whole hairpins the probability is only {outcome.passes.mean():.0%}: " + outcome.what_binds() + "."
        )
        notices += (caution("installed-below-confidence", None, words),)
    return _Found(setup, length, cover, notices)


def _sized_surely(setup: Setup, nominal: float, confidence: float) -> tuple[Notice, ...]:
    words = "Sized for a probability of {percent:g} %. On paper it needs {length}."
    sized = Notice("sized-at-confidence", None, phrase(words, percent=100 * confidence, length=setup.extent(nominal)))
    return sized, RESTS_ON_DEVIATIONS


def _fewest_hairpins(
    case: Case, free: OpenFlow, flow: float, enough: tuple[int, float] | None
) -> tuple[float, tuple[int, float] | None]:
    """The flow that `enough` hairpins need may let fewer do the job. Returns the least flow for those, and them."""

    def with_flow(value: float) -> Setup:
        return set_up(case.varied(free.changes(value)), length=False)

    setup = with_flow(flow)
    fewer = enough and whole_hairpins(setup, needed_length(setup))
    if not (fewer and enough and fewer < enough):
        return flow, enough
    for each in sorted({flow, float(free.least(at_length(setup, fewer[1]), for_the_target_too=True)[0])}):
        if solve_and_check(at_length(with_flow(each), fewer[1]))[0].passes()[0]:
            return each, fewer
    return flow, enough


def _with_the_least_flow(case: Case, free: OpenFlow, confidence: float | None, samples: int, seed: int) -> _Found:
    """The length follows from the flow, and the flow from the unit as installed, until they come round again.

    With a confidence, a short duty and a broken limit are opposite tails. The length takes half of the risk.
    """
    unlimited, half = case.varied(dict.fromkeys(case.limits)), confidence and (1.0 + confidence) / 2.0
    flow, units = free.start, dict[float, _Found]()
    while len(units) < 12:
        try:
            unit = _for_the_target(unlimited.varied(free.changes(flow)), half, samples, seed)
        except NoSolution as error:
            raise free.out_of_reach(error, case) from None
        setup = at_length(set_up(case.varied(free.changes(flow)), length=False), unit.installed)
        if confidence is None:
            least = float(free.least(setup)[0])
        else:
            known = with_length(setup, unit.installed)
            least = free.sure(known, normal := draws(len(uncertainties(known)), samples, seed), confidence)
        settled = least in units or abs(least / flow - 1.0) < (0.01 if confidence else 1e-9)
        units[least], last, flow = unit, flow, least
        if settled:
            break
    flow = (
        flow
        if abs(flow / last - 1.0) < 0.01 and confidence
        else max(flow, last, key=lambda each: each * (each in units))
    )
    unit = units[flow]
    flow, cover = _fewest_hairpins(case, free, flow, unit.cover) if confidence is None else (flow, unit.cover)
    setup = set_up(case.varied(free.changes(flow)), length=False)
    words = "The flow of {flow} is the least that meets the target and keeps {limits} in the unit as installed."
    kept = joined((phrase("<{path}>", path=path) for path in free.limits if path in case.limits), " and ")
    notices = (Notice("flow-from-limit", free.side, phrase(words, flow=kinds.MASS_FLOW.of(flow), limits=kept)),)
    nominal = needed_length(setup)
    if confidence is None:
        built = solve_and_check(at_length(setup, cover[1] if cover else nominal), once=True)[0]
        if not built.keeps(key for key in built.checks if key.name in free.limits)[0]:
            words = "No flow was found that keeps {limits}. The unit is shown at {flow}."
            notices = (Notice("flow-from-limit", free.side, phrase(words, flow=kinds.MASS_FLOW.of(flow), limits=kept)),)
        return _Found(setup, nominal, cover, notices, free.changes(flow))
    outcome = SampledCase(with_length(setup, unit.installed), normal).verdicts()
    if outcome.passes.mean() < confidence:
        words = "No length reaches a probability of {percent:g} %: the duty needs {length}, where {cause}."
        cause = outcome.what_binds()
        raise NoSolution(phrase(words, percent=100 * confidence, length=setup.extent(unit.installed), cause=cause))
    return _Found(
        setup, unit.length, unit.cover, (*notices, *_sized_surely(setup, nominal, confidence)), free.changes(flow)
    )


def _for_the_limits(case: Case, confidence: float | None, samples: int, seed: int) -> _Found:
    """The greatest length that keeps them. Whole hairpins must then stop short of it."""
    setup = set_up(case, length=False)
    key, hardware = f"geometry.{setup.extent(1.0).kind.name}", setup.problem.hardware
    *_, last = (found := solve(case, key, None, confidence, samples=samples, seed=seed)).solutions
    if last.met == "above":
        words = "The limits are kept from {least} upward, so there is no greatest. Give a target, or use that."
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
    return _Found(setup, length, cover, (*notices, *(each for each in found.notices if each.code != "range-ends")))


def _installed(found: _Found) -> tuple[Rating | None, list[Notice]]:
    if found.cover is None:
        return None, []
    try:
        rating = rate_setup(at_length(found.setup, found.installed))
        reason = failures_in_words(rating.checks)
    except NoSolution as error:
        rating, reason = None, error.args[0]
    words = phrase("With {count} whole hairpins: {reason}", count=found.cover[0], reason=reason)
    return rating, [caution("installed-fails", None, words)] if reason else []


def size(case: Case, confidence: float | str | None = None, *, samples: int = SAMPLES, seed: int = 0) -> Sizing:
    """Finds the length that just meets the target or, with limits and no target, the greatest that keeps them.

    Args:
        case: The exchanger, its streams and its target. Any `length` or `hairpins` in it is ignored. A flow may be
            left out if that stream's outlet has a limit.
        confidence: If given, the length is the least that fails no check with this probability.
        samples: The number of quasi-random (Sobol) samples from which a probability is found.
        seed: The seed of those samples. The same seed gives the same result.

    Returns:
        A `Sizing`: the rating at that length, and that of the whole hairpins. Its `status` says if a check fails.

    Raises:
        CaseError: The case lacks a target or a part of its geometry.
        NoSolution: No length does it. The message gives the reason, and the best that can be had.
    """
    asked, wanted = condensing_all(checked(case)), None if confidence is None else read_confidence(confidence)
    if not asked.target.aims and not asked.limits:
        raise CaseError(*asked.lacks(length=False), NO_QUESTION)
    if not asked.target.aims:
        found = _for_the_limits(asked, wanted, samples, seed)
    elif free := open_flow(asked):
        found = _with_the_least_flow(asked, free, wanted, samples, seed)
    else:
        found = _for_the_target(asked, wanted, samples, seed)
    exact, (installed, fails) = rate_setup(at_length(found.setup, found.length)), _installed(found)
    notices = [] if asked is case else [ALL_CONDENSES]
    notices += found.notices
    if not installed or exact.si.passes():
        notices += fails
    if asked.target.aims:
        notices += unused_confidence(case, wanted)
    extent, greatest = found.setup.extent(found.length), not asked.target.aims
    size = rounded_text(extent, extent.kind, extent.kind.unit.replace("**", ""), not greatest, 7)
    changes = {"geometry.hairpins": found.cover[0]} if found.cover else {f"geometry.{extent.kind.name}": size}
    exact = replace(exact, _remarks=tuple(notices))
    return Sizing(
        **vars(exact),
        installed=installed,
        confidence=wanted,
        greatest=greatest,
        _changes={**changes, **found.flow, **(case.held_foulings if found.flow else {})},
    )
