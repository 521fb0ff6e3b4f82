"""The value of an input that just meets the target, against closed forms and fine scans."""

import numpy as np
import pytest
from pint import Quantity
from pytest import approx
from scipy.stats import norm

import hxsize
from tests.support import GLYCOL, codes, example, ideal, run_json, single, without_friction_heat
from tests.tools import random_solves

AREA = np.pi * 0.1


def bath(**changes):
    """From 300 K to 350 K in a bath at 400 K takes NTU = ln 2."""
    given = {"tube__coefficient": "100 W/m2K", "target__tube_outlet_temperature": "350 K"}
    return single({"temperature": "400 K"}, **given | changes)


DECAY = np.exp(-100 * AREA / 40)


@pytest.mark.parametrize(
    ("key", "value", "met"),
    [
        ("tube.flow", 100 * AREA / 4000 / np.log(2), "below"),
        ("tube.fouling", AREA / 40 / np.log(2) - 0.01, "below"),
        ("tube.coefficient", 40 * np.log(2) / AREA, "above"),
        ("geometry.length", 5 * 40 * np.log(2) / (100 * AREA), "above"),
        ("tube.inlet_temperature", 400 - 50 / DECAY, "above"),
        ("outside.temperature", (350 - 300 * DECAY) / (1 - DECAY), "above"),
        ("target.tube_outlet_temperature", 400 - 100 * DECAY, "below"),
        ("tube.fluid.specific_heat", 100 * AREA / 0.01 / np.log(2), "below"),
    ],
)
def test_against_the_closed_form(key, value, met):
    (answer,) = hxsize.solve(bath(), key).solutions
    assert (answer.value.m, answer.met) == (approx(value, rel=1e-4), met)
    assert answer.rating.meets_target


@pytest.mark.parametrize("key", ["tube.flow", "tube.inlet_temperature", "geometry.length"])
def test_with_no_key_it_finds_the_one_that_is_left_out(key):
    found = hxsize.solve(bath().replace({key: None}))
    assert (found.key, found.solutions[0].rating.tube.outlet_temperature.m) == (key, approx(350, abs=1e-3))


def test_the_glycol_heater_has_three_tube_flows_as_a_scan_finds():
    found = run_json("solve", GLYCOL, "tube.flow", "--set", "geometry.length=5 m")
    flows = np.geomspace(0.005, 3, 2000)
    outlets = hxsize.rate_many(
        example(geometry__length="5 m"), {"tube.flow": Quantity(flows, "kg/s")}
    ).tube.outlet_temperature
    crossed = flows[np.flatnonzero(np.diff(outlets.m > 315.15))]
    assert [each["value"] for each in found["solutions"]] == approx(crossed.tolist(), rel=0.004)
    assert [each["met"] for each in found["solutions"]] == ["below", "above", "below"]


def test_two_answers_close_together_are_both_found():
    case = example(geometry__length="5 m")
    peak = hxsize.sweep(case, "tube.flow", "0.13 kg/s", "0.3 kg/s", 400).tube.outlet_temperature.m.max()
    *_, rising, falling = hxsize.solve(
        case.replace({"target.tube_outlet_temperature": f"{peak - 0.001} K"}), "tube.flow"
    ).solutions
    assert (rising.met, falling.met) == ("above", "below")
    assert falling.value / rising.value < 1.05


@pytest.mark.parametrize("seed", range(8))
def test_random_cases(seed):
    _, worst, missed = random_solves.examine(seed, 300)
    assert (worst < 0.01, missed) == (True, 0)


def test_a_count_gives_the_least_whole_value():
    case = example("series_parallel_bank")
    (answer,) = hxsize.solve(case, "geometry.hairpins").solutions
    assert (answer.value, answer.met) == (hxsize.size(case).hairpins, "above")


def test_between_limits_the_search_and_sets_its_kind():
    (answer,) = hxsize.solve(example(geometry__length="5 m"), "tube.flow", ("6 lpm", "1 lpm")).solutions
    assert answer.value.check("m**3/s")
    assert answer.rating.tube.flow.m == approx(answer.value.m * 1065, rel=0.01)


def test_with_a_confidence_against_the_closed_form():
    case = bath(uncertainty={"tube.coefficient": "10 %"})
    (answer,) = hxsize.solve(case, "tube.flow", confidence=0.9, samples=256).solutions
    assert answer.value.m == approx(100 * (1 + 0.1 * norm.ppf(0.1)) * AREA / 4000 / np.log(2), rel=0.005)
    assert (
        hxsize.margin(case.replace({"tube.flow": answer.value}), samples=256, remedies=False).probability
        == answer.probability
        >= 0.9
    )


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        # With endless water the oil meets a wall at 300 K: 400 - 100 (1 - exp(-pi/4)).
        ({"target__annulus_outlet_temperature": "320 K"}, "tube.flow", r"not met .* best .* outlet is 72\.4 °C"),
        ({"target__duty": "1 kW"}, "geometry.roughness", "by more than is needed"),
    ],
)
@without_friction_heat()
def test_with_no_answer_the_nearest_is_given(changes, key, words):
    with pytest.raises(hxsize.NoSolution, match=words):
        hxsize.solve(ideal(**changes), key)


@pytest.mark.slow
def test_a_range_that_ends_in_boiling_is_said():
    case = single(
        {"temperature": "400 K"}, tube__fluid="water", tube__pressure="1 atm", target__tube_outlet_temperature="350 K"
    )
    found = hxsize.solve(case, "tube.flow")
    assert "range-ends" in codes(found)
    assert "would boil" in found.notices[0].message


@pytest.mark.parametrize(
    ("changes", "arguments", "words"),
    [
        ({}, (), "Name the key"),
        ({"tube__flow": None, "geometry__length": None}, (), "one numeric input"),
        ({"geometry__length": None}, ("tube.flow",), "geometry.length: it is missing"),
        ({"target": None}, ("tube.flow",), "target: it is missing"),
        ({}, ("tube.method",), "numeric"),
        ({}, ("tube.max_velocity",), "does not change"),
        ({}, ("tube.flow", ("1 kg/s", "1 lpm")), "one kind"),
        ({}, ("tube.flow", ("-2 kg/s", "-1 kg/s")), "takes no value"),
    ],
)
def test_refusals(changes, arguments, words):
    with pytest.raises(hxsize.CaseError, match=words):
        hxsize.solve(example(**changes), *arguments)


def test_an_inlet_temperature_is_sought_in_the_streams_own_phase():
    found = hxsize.solve(example(), "annulus.inlet_temperature")
    assert [each.rating.annulus.fluid for each in found.solutions] == ["water"]
    assert found.between[1] == approx(406.67, abs=0.01)  # steam tables, at 3 bar


def test_a_fixed_power_stays_as_it_is_at_the_length_that_is_found():
    """Expected: the stated power, and the outlet that it gives by the heat balance."""
    sized = hxsize.size(single({"power": "400 W"}, tube__max_pressure_drop="100 Pa")).si
    assert sized.length > 10 and sized.duty == approx(400)
    assert sized.tube.outlet_temperature == approx(hxsize.rate(single({"power": "400 W"})).si.tube.outlet_temperature)
