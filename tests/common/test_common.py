"""A quick share of the common checks. `python -m tests.tools.common_checks` runs them all."""

from itertools import chain
from math import inf

import pytest

import hxsize
from hxsize.core import thresholds
from hxsize.core.exchanger import Exchanger
from hxsize.core.solver import converge
from tests.common.capabilities import ALONE, PAIRS, drawn
from tests.common.checks import (
    PAGES,
    QUICK_CHECKS,
    SEARCHES,
    Subject,
    a_sized_unit_meets_its_target,
    outcome,
    subject_of,
    the_energy_balance_closes,
)

ONCE_WRONG = [("supercritical", "brine"), ("steam in the tube", "insulation")]


def hold(names, checks, address):
    if subject := subject_of(names, 0, address):
        for check in checks:
            outcome(check, subject)


def named(value):
    return ", ".join(value) if isinstance(value, tuple) and isinstance(value[0], str) else ""


def mostly_slow(cases):
    return [pytest.param(names, marks=[pytest.mark.slow] * bool(place % 24)) for place, names in enumerate(cases)]


@pytest.mark.parametrize("names", mostly_slow(ALONE), ids=named)
def test_each_capability_alone(names, address):
    place = ALONE.index(names)
    hold(names, [*QUICK_CHECKS, *(SEARCHES[place // 8 % 4] if place % 8 == 4 else ())], address)


@pytest.mark.parametrize("names", [*mostly_slow(PAIRS[7::480]), *ONCE_WRONG], ids=named)
def test_some_pairs(names, address):
    hold(names, QUICK_CHECKS, address)


@pytest.mark.slow
@pytest.mark.parametrize("names", ALONE[1::10], ids=named)
def test_the_searches_and_a_page(names, address):
    """The searches are costly, so the capabilities take turns at one half of them and the other."""
    place = ALONE.index(names) // 10
    hold(names, [*chain(*SEARCHES[1 - place % 2 :: 2]), PAGES[place % len(PAGES)]], address)


@pytest.mark.slow
@pytest.mark.parametrize("names", ALONE, ids=named)
def test_the_solvers_recovery_alone_finds_the_duty_that_its_iterations_do(names, monkeypatch):
    """Few points ever need that stage, so nothing else would show that a capability has broken it."""
    case = drawn(names, 0)
    expected = hxsize.rate(case, overdesign=False).si.duty
    monkeypatch.setattr(converge, "accelerate", lambda unit, start, _=None: (unit.iterate(start), start[:, 0, 0] + inf))
    assert hxsize.rate(case, overdesign=False).si.duty == pytest.approx(expected, rel=1e-4)


def test_the_checks_notice_heat_that_is_lost_and_a_traceback(monkeypatch, address):
    case, gain = drawn(("plain",), 0), Exchanger.gain
    monkeypatch.setattr(Exchanger, "gain", lambda *given: 0.99 * gain(*given))
    with pytest.raises(AssertionError):
        outcome(the_energy_balance_closes, Subject(("plain",), case, address))
    monkeypatch.setattr(Exchanger, "gain", None)
    with pytest.raises(TypeError):
        outcome(a_sized_unit_meets_its_target, Subject(("plain",), case, address))


@pytest.mark.parametrize("names", [("plain",), ("gas", "hairpins")], ids=named)
def test_the_checks_notice_a_solver_that_never_converges(names, monkeypatch, address):
    subject = subject_of(names, 0, address)
    for name, value in (("MOST_ITERATIONS", 1), ("PSEUDO_TIME_STEPS", 0), ("MOST_SEGMENTS", 32)):
        monkeypatch.setattr(thresholds, name, value)
    with pytest.raises(AssertionError, match="converge"):
        subject_of(names, 0, address)
    with pytest.raises(AssertionError, match=r"not expected.*converge"):
        outcome(the_energy_balance_closes, subject)
