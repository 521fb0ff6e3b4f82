"""A quick share of the common checks. `python -m tests.tools.common_checks` runs them all."""

from itertools import chain

import pytest

from hxsize.core.exchanger import Exchanger
from tests.common.capabilities import ALONE, PAIRS, drawn
from tests.common.checks import (
    PAGES,
    QUICK_CHECKS,
    REFUSALS,
    SEARCHES,
    Subject,
    a_sized_unit_meets_its_target,
    outcome,
    reason_of,
    the_energy_balance_closes,
)

# Checks that fail today, by the case's capabilities and the check's name, each with the reason.
KNOWN_FAULTS = {}
ONCE_WRONG = [("supercritical", "brine"), ("steam in the tube", "insulation")]


def hold(names, checks, address):
    subject = Subject(drawn(names, 0), address)
    reasons = {}
    for check in checks:
        if fault := KNOWN_FAULTS.get((names, check.__name__)):
            with pytest.raises(AssertionError):
                check(subject)
            reasons["known"] = fault
        else:
            reasons[check.__name__] = outcome(check, subject)
    if "known" in reasons:
        pytest.xfail(reasons["known"])
    return reasons


def named(value):
    return ", ".join(value) if isinstance(value, tuple) and isinstance(value[0], str) else ""


def every_fifth_quick(cases):
    return [pytest.param(names, marks=[pytest.mark.slow] * bool(place % 5)) for place, names in enumerate(cases)]


@pytest.mark.parametrize("names", every_fifth_quick(ALONE), ids=named)
def test_each_capability_alone(names, address):
    place = ALONE.index(names)
    reasons = hold(names, [*QUICK_CHECKS, *(SEARCHES[place // 4 % 4] if place % 4 == 0 else ())], address)
    assert reasons["a_sized_unit_meets_its_target"] is None or names == ("power",)


@pytest.mark.parametrize(
    "names",
    [*every_fifth_quick(PAIRS[7::120]), *ONCE_WRONG, *(names for names, _ in KNOWN_FAULTS if names[1:])],
    ids=named,
)
def test_some_pairs(names, address):
    try:
        hold(names, QUICK_CHECKS, address)
    except REFUSALS as error:
        assert reason_of(error)


@pytest.mark.slow
@pytest.mark.parametrize("names", ALONE[1::10], ids=named)
def test_the_searches_and_a_page(names, address):
    hold(names, [*chain(*SEARCHES), PAGES[ALONE.index(names) // 10 % len(PAGES)]], address)


def test_the_checks_notice_heat_that_is_lost_and_a_traceback(monkeypatch, address):
    case, gain = drawn(("plain",), 0), Exchanger.gain
    monkeypatch.setattr(Exchanger, "gain", lambda *given: 0.99 * gain(*given))
    with pytest.raises(AssertionError):
        outcome(the_energy_balance_closes, Subject(case, address))
    monkeypatch.setattr(Exchanger, "gain", None)
    with pytest.raises(TypeError):
        outcome(a_sized_unit_meets_its_target, Subject(case, address))
