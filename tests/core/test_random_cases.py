"""Seeded property-based tests over the whole space of cases."""

import re

import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import hxsize
from hxsize.core.solver.wall_bisection import bisect_walls
from tests.support import without_friction_heat
from tests.tools.random_cases import check, random_case, varied_case
from tests.tools.stress import examine

SEEDS = st.integers(0, 2**32)


@settings(max_examples=60)
@given(SEEDS)
def test_a_sound_case_solves_and_keeps_the_laws(seed):
    case, fluids = random_case(seed)
    check(hxsize.rate(case), fluids)


@pytest.mark.slow
@settings(max_examples=30)
@given(SEEDS)
def test_any_case_solves_or_is_refused_for_a_fluids_true_limit(seed):
    try:
        case, fluids = random_case(seed, sound=False)
        rating = hxsize.rate(case)
    except (hxsize.CaseError, hxsize.NoSolution) as error:
        cause = str(error)
    else:
        check(rating, fluids)
        return
    assert re.search(r"(boils|freezes|condenses|end) at -?\d|absolute zero", cause)


@settings(max_examples=25)
@given(SEEDS)
def test_the_answer_depends_on_neither_the_units_nor_the_neighbours(seed):
    case, _ = random_case(seed)
    flow, inlet = case.tube.flow, case.tube.inlet_temperature
    typed = {"tube.flow": f"{flow * 3600 / 0.45359237!r} lb/h", "tube.inlet_temperature": f"{inlet * 1.8 - 459.67!r} F"}
    duty = approx(hxsize.rate(case).duty.m, rel=1e-5, abs=1e-6 * flow)
    assert hxsize.rate(case.replace(typed)).duty.m == duty
    assert hxsize.rate_many(case, {"tube.flow": [f"{flow * share} kg/s" for share in (3, 1, 1.1)]}).duty.m[1] == duty


@pytest.mark.parametrize("seed", [7570, 10832, 16050, 17290, 19631])
def test_the_hardest_cases_of_the_stress_run_agree_with_a_fine_grid(seed):
    """Fronts that feed on themselves, a pinch, and a wall that crosses the pseudo-critical point under a flux."""
    case, fluids = random_case(seed)
    check(rating := hxsize.rate(case), fluids)
    assert rating.duty.m == approx(hxsize.rate(case.replace({"segments": 2000})).duty.m, rel=1e-3)
    assert "coarse-grid" not in [notice.code for notice in rating.notices]


@pytest.mark.parametrize("seed", [9426, 10537])
@without_friction_heat()
def test_an_oil_from_which_heat_is_drawn_rests_at_the_wall_nearest_to_its_bulk(seed):
    """Expected: the wall that bisection finds from the bulk outward. It holds the bulk, so friction is left out."""
    rating = hxsize.rate(varied_case(seed)[0].replace({"geometry.wall": "1e6 W/m K", "segments": 32}))
    exchanger = rating.details._readout.solution.exchanger
    nearest = exchanger.iterate(bisect_walls(exchanger)).films[0].wall
    assert rating.si.tube.min_wall_temperature == approx(nearest.min(), abs=0.1)


def test_a_vapour_in_the_tube_settles_against_a_supercritical_stream():
    """Expected: at this NTU the carbon dioxide reaches the ammonia's temperature, by CoolProp's own enthalpies."""
    case = varied_case(443)[0]
    cold, hot = (
        PropsSI("H", "T", float(each.inlet_temperature), "P", 8e6, "CO2") for each in (case.annulus, case.tube)
    )
    assert hxsize.rate(case).duty.m == approx(case.annulus.flow * (hot - cold), rel=1e-4)


def test_streams_that_enter_alike_have_no_effectiveness_though_the_shell_loses_heat():
    rating = hxsize.rate(varied_case(4661)[0])
    assert (rating.duty.m > 0.0, rating.effectiveness) == (True, None)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [82, 6928, 8489, 11846, 19536])
def test_hard_cases_converge_conserve_energy_and_rest_at_the_lower_duty(seed):
    """A trickle that friction warms, a pinched bank, a sharp front, a conducting wall, and a near-critical gas.

    Expected: CoolProp's own enthalpies, and the duties from a cold and a hot start.
    """
    assert not any(mark.startswith("FAILED") for mark in examine(seed)[0])
