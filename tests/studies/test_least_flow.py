"""A coolant's flow from its outlet limit, against closed forms and plain ratings."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import hxsize
from tests.support import dotted, failed, ideal, said

FEW = hxsize.Catalogue(pairs=hxsize.Catalogue.pairs[:3], finned=(), tapes=(), legs=("15 ft",), branches=(1, 2))


def cooler(**changes):
    """10 kW into a liquid of 4 kJ/kg K that may rise by 21 K: 0.11905 kg/s."""
    return ideal(**{"tube__flow": None, "tube__max_outlet_temperature": "321 K", "target__duty": "10 kW"} | changes)


def toluene(**changes):
    common = {"pressure": "4 bar", "fouling": "2e-4 m2K/W", "max_pressure_drop": "0.7 bar"}
    return hxsize.Case(
        tube={"fluid": "toluene", "flow": "0.7 kg/s", "inlet_temperature": "90 C", **common},
        annulus={"fluid": "water", "inlet_temperature": "22 C", "max_outlet_temperature": "38 C", **common},
        target={"tube_outlet_temperature": "50 C"},
    ).replace(dotted(changes))


def test_it_is_the_heat_balances_rounded_up_to_three_digits():
    sized = hxsize.size(cooler())
    assert sized.changes["tube.flow"] == "0.12 kg/s"
    assert hxsize.rate(cooler().replace(sized.changes)).status == "pass"
    assert "The tube needs 0.1200 kg/s" in said(sized)
    fast = hxsize.size(cooler(tube__min_velocity="1 m/s"))
    assert (fast.changes["tube.flow"], fast.duty.m) == ("0.315 kg/s", approx(1e4))


def test_whole_hairpins_pass_more_heat_and_so_need_more_flow():
    """By effectiveness and NTU, for a UA of 80 pi W/K."""

    def rise(flow):
        ratio = 400 / (4000 * flow)
        decay = np.exp(-80 * np.pi / 400 * (1 - ratio))
        return 100 * ratio * (1 - decay) / (1 - ratio * decay)

    sized, exact = hxsize.size(cooler(geometry__leg_length="2 m")), brentq(lambda flow: rise(flow) - 21, 0.11, 1)
    assert sized.changes == {"geometry.hairpins": 1, "tube.flow": f"{np.ceil(1000 * exact) / 1000} kg/s"}
    assert sized.status_as_installed == "pass"


def brine_chiller(**changes):
    """The brine is at the start of the transition, where more of it raises h faster than its own capacity rate."""
    return hxsize.Case(
        geometry={"tube_size": "3/4 in sch 40", "shell_size": "1-1/2 in sch 40", "wall": "carbon-steel"},
        tube={"fluid": "water", "flow": "1.1 kg/s", "inlet_temperature": "20 C", "fouling": "1e-4 m2K/W"},
        annulus={"fluid": "calcium chloride 25%", "inlet_temperature": "-12.5 C", "max_outlet_temperature": "-4 C"},
        target={"duty": "15 kW"},
    ).replace(dotted(changes))


@pytest.mark.parametrize("changes", [{}, {"geometry__leg_length": "1.5 m"}], ids=["straight", "hairpins"])
def test_in_the_transition_no_unit_that_is_sized_for_less_flow_keeps_the_limit(changes):
    """Expected: by sizing for lesser flows, down to that of the heat balance."""
    case = brine_chiller(**changes)
    sized = hxsize.size(case)
    assert sized.status_as_installed != "fail"
    for flow in np.arange(0.61, sized.si.annulus.flow - 5e-4, 0.01):
        less = hxsize.size(case.replace({"annulus.flow": f"{flow:.3f} kg/s"}))
        assert "annulus.max_outlet_temperature" in failed(less.installed or less)
    assert sized.si.annulus.flow > 0.63  # so some were tried


def test_a_hot_oil_that_friction_warms_needs_less_flow_than_its_heat_balance_alone_would_give():
    """Expected: at the least flow, the oil leaves at its limit, to the three digits of that flow."""
    case = hxsize.Case(
        geometry={"tube_size": "1 in sch 40", "shell_size": "2 in sch 40", "wall": "carbon-steel"},
        tube={"fluid": "water", "flow": "1 kg/s", "inlet_temperature": "18 C"},
        annulus={"fluid": "ISO VG 1500", "inlet_temperature": "82 C", "min_outlet_temperature": "80 C"},
        target={"duty": "4 kW"},
    )
    oil = hxsize.size(case).si.annulus
    assert oil.friction_heat > 100
    assert oil.outlet_temperature == approx(353.15, abs=0.02)


@pytest.mark.slow
def test_with_a_confidence_the_length_is_no_more_than_its_own_flow_needs():
    case = toluene(geometry={"tube_size": "1 in sch 40", "shell_size": "3 in sch 40", "wall": "steel"})
    sized = hxsize.size(case, 0.9, samples=64)
    duty_alone = case.replace({"annulus.flow": sized.changes["annulus.flow"], "annulus.max_outlet_temperature": None})
    assert sized.si.length == approx(hxsize.size(duty_alone, 0.95, samples=64).si.length, rel=1e-3)


@pytest.mark.slow
def test_with_a_confidence_the_unit_does_its_whole_job_that_surely_and_less_flow_does_not():
    case = toluene(geometry={"tube_size": "1 in sch 40", "shell_size": "2 in sch 40", "wall": "steel"})
    changes = hxsize.size(case, 0.9, samples=64).changes
    less = {"annulus.flow": f"{0.985 * float(changes['annulus.flow'].split()[0])} kg/s"}
    found = [
        hxsize.margin(case.replace(each), samples=64, remedies=False).probability for each in (changes, changes | less)
    ]
    assert found[0] >= 0.9 > found[1]


@pytest.mark.parametrize("confidence", [None, 0.9])
@pytest.mark.slow
def test_each_candidate_has_its_own_least_flow(confidence):
    case = toluene()
    for candidate in hxsize.design(case, confidence, top=2, catalogue=FEW, samples=32).candidates:
        unit, less = (
            case.replace(candidate.changes),
            {"annulus.flow": f"{0.985 * candidate.rating.si.annulus.flow} kg/s"},
        )
        assert hxsize.rate(unit).status == "pass"
        if confidence:
            sure, unsure = (
                hxsize.margin(each, samples=32, remedies=False).probability for each in (unit, unit.replace(less))
            )
            assert sure == candidate.probability >= confidence > unsure
        else:
            assert failed(hxsize.rate(unit.replace(less))) == ["annulus.max_outlet_temperature"]


def test_with_neither_a_flow_nor_a_limit_both_are_offered_and_each_works():
    case = toluene(annulus__max_outlet_temperature=None)
    with pytest.raises(
        hxsize.CaseError, match=r'annulus\.flow.*"0.3 kg/s".*Or give annulus\.max_outlet_temperature'
    ) as raised:
        hxsize.design(case, catalogue=FEW)
    assert "solve" not in str(raised.value)  # which has no unit to solve for
    assert hxsize.design(case.replace({"annulus.flow": "0.3 kg/s"}), top=1, catalogue=FEW).candidates


def test_refusals():
    for study in (hxsize.rate, hxsize.margin):
        with pytest.raises(hxsize.CaseError, match=r"tube\.flow: it is missing.*Only size and design find it"):
            study(cooler())
    with pytest.raises(hxsize.CaseError, match="no flow can keep it"):
        hxsize.size(cooler(tube__max_outlet_temperature="290 K"))
    with pytest.raises(hxsize.NoSolution, match=r"would cross.*the least flow that keeps tube\.max_outlet"):
        hxsize.size(cooler(tube__max_outlet_temperature="420 K"))
