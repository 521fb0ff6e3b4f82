"""Margins, against closed forms and against plain ratings."""

from functools import cache

import numpy as np
import pytest
from pint import Quantity
from pytest import approx
from scipy.stats import norm

import hxsize
from hxsize.studies.shared.samples import SampledCase
from hxsize.studies.shared.uncertainty import draws
from tests.support import codes, example, ideal, rated, single

CERTAIN = {f"{side}.{name}": "0 %" for side in ("tube", "annulus") for name in ("correlation", "transition")}


@cache
def glycol():
    return hxsize.margin(example(), remedies=False)


def test_the_same_seed_gives_the_same_output():
    first, second, other = (
        hxsize.margin(
            ideal(target__duty="15 kW", uncertainty={"tube.flow": "5 %"}), samples=64, seed=seed, remedies=False
        ).to_dict()
        for seed in (3, 3, 4)
    )
    assert first == second
    assert first["duty_percentiles_W"] != other["duty_percentiles_W"]


def test_with_no_deviation_every_percentile_is_the_rating():
    found = hxsize.margin(example(uncertainty=CERTAIN), samples=16, remedies=False).to_dict()
    assert list(found["duty_percentiles_W"].values()) == approx([rated(example())["duty_W"]] * 3, rel=1e-9)
    assert (found["verdict"], found["probability"]) == ("adequate", 1)
    assert found["length_at_confidence_m"] == approx(found["required_length_m"], rel=1e-4)


def test_an_uncertain_coefficient_against_the_closed_form():
    case = single(
        {"temperature": "400 K"},
        tube__coefficient="100 W/m2K",
        target__duty="2 kW",
        uncertainty={"tube.coefficient": "10 %"},
    )
    found, ntu = hxsize.margin(case, remedies=False).to_dict(), 100 * np.pi * 0.1 / 40
    expected = [4000 * -np.expm1(-ntu * (1 + 0.1 * norm.ppf(p))) for p in (0.05, 0.5, 0.95)]
    assert list(found["duty_percentiles_W"].values()) == approx(expected, rel=0.005)
    assert found["probability"] == approx(norm.cdf((1 - np.log(2) / ntu) / 0.1), abs=0.003)
    assert found["length_at_confidence_m"] == approx(5 * np.log(2) / ntu / (1 + 0.1 * norm.ppf(0.05)), rel=0.005)
    assert found["sensitivity"]["tube.coefficient"] == approx(1)


def test_classic_margins_against_the_closed_form():
    """Equal capacity rates need NTU 0.25 for 8 kW; fouled U is 500, and clean U 1000."""
    found, needed = (
        hxsize.margin(ideal(target__duty="8 kW", tube__fouling="1e-3 m2K/W"), samples=8, remedies=False),
        100 / (np.pi * 0.02),
    )
    assert found.required_length.m == approx(needed / 500)
    assert (found.overdesign, found.oversurface) == approx((2500 / needed - 1, 5000 / needed - 1), rel=1e-5)
    assert found.allowable_fouling.m == approx(5 / needed - 1 / 500, rel=1e-5)
    assert found.clean.duty.m == approx(rated(ideal())["duty_W"])


@pytest.mark.slow
def test_the_length_at_confidence_holds_for_another_seed_and_more_length_never_hurts():
    found = glycol()
    assert (found.verdict, found.overdesign > 0.1) == ("marginal", True)
    others = SampledCase(example().replace({"geometry.length": found.length_at_confidence}), draws(6, 1024, 7))
    assert others.rate().passes.mean() == approx(0.95, abs=0.02)
    assert hxsize.size(example(), 0.95).length.m == approx(found.length_at_confidence.m, rel=1e-3)
    trials = SampledCase(example(), draws(6, 128, 0))
    assert (np.diff([trials.verdicts(length).meets.mean() for length in np.linspace(3, 10, 15)]) >= 0).all()


@pytest.mark.slow
def test_the_band_is_wider_in_transition():
    def band(found):
        low, middle, high = found.to_dict()["duty_percentiles_W"].values()
        return (high - low) / middle

    assert band(glycol()) > 2 * band(hxsize.margin(example(tube__flow="1.5 kg/s"), samples=128, remedies=False))


def test_methods_and_inlets_equal_plain_ratings():
    found = glycol()
    assert {each.name: each.duty_W for each in found.inlets}["bell-mouth"] == approx(7143, rel=0.002)
    (churchill,) = (each for each in found.methods if (each.side, each.name) == ("tube", "churchill"))
    assert churchill.required_length_m == approx(hxsize.size(example(tube__method="churchill")).length.m, rel=1e-4)
    assert sum(found.sensitivity.values()) == approx(1)


def test_every_range_of_flow_is_found_as_by_brute_force():
    case = example(target__tube_outlet_temperature="44 C")
    turndown, flows = hxsize.margin(case, samples=8, remedies=False).turndown["tube"], np.geomspace(0.012, 0.24, 2000)
    many = hxsize.rate_many(case, {"tube.flow": Quantity(flows, "kg/s")})
    edges = np.flatnonzero(np.diff(np.r_[False, many.tube.outlet_temperature.m >= 317.15, False]))
    assert len(turndown.ranges_kg_s) == 2
    assert np.ravel(turndown.ranges_kg_s) == approx(flows[edges], rel=0.002)
    assert turndown.steepest_kg_s == approx(flows[10::20][np.diff(np.log(many.duty.m[::20])).argmax()], rel=0.05)
    regimes = [
        hxsize.rate(case.replace({"tube.flow": f"{flow * shift} kg/s"})).tube.regimes
        for flow in (turndown.enters_transition_kg_s, turndown.leaves_transition_kg_s)
        for shift in (0.998, 1.002)
    ]
    assert ["transition" in each for each in regimes] == [False, True, True, False]


def test_a_pressure_drop_limit_can_forbid_the_length():
    found = hxsize.margin(example(tube__max_pressure_drop="2.6 kPa"), samples=128, remedies=False).to_dict()
    assert found["length_at_confidence_m"] is None
    assert "tube.max_pressure_drop" in found["length_at_confidence_reason"]
    assert found["probability"] < found["thermal_probability"]
    with pytest.raises(hxsize.NoSolution, match="max_pressure_drop"):
        hxsize.size(example(tube__max_pressure_drop="2.6 kPa"), 0.95, samples=128)


def test_a_sample_that_does_not_solve_is_a_reported_miss():
    found = hxsize.margin(ideal(target__duty="1 W", uncertainty={"tube.flow": "100 %"}), samples=256, remedies=False)
    assert found.to_dict()["failed_samples"] == approx(256 * norm.cdf(-1), abs=1)
    assert found.probability == approx(norm.cdf(1), abs=0.01)
    assert "failed-samples" in codes(found)


def test_a_target_out_of_reach_is_inadequate():
    found = hxsize.margin(ideal(target__duty="50 kW"), samples=8, remedies=False).to_dict()
    assert (found["verdict"], found["probability"], found["required_length_m"], found["allowable_fouling_m2K_W"]) == (
        "inadequate",
        0,
        None,
        0,
    )


@pytest.mark.slow
def test_any_input_can_be_uncertain():
    deviations = {
        "geometry": {"tube_inner_diameter": "0.1 mm", "wall": "5 %", "length": "1 %"},
        "tube": {"flow": "3 %", "fouling": "80 %", "pressure": "0.1 bar", "inlet_temperature": "1 F"},
        "annulus": {"fluid": {"viscosity_40": "5 %"}},
    }
    found = hxsize.margin(
        example("oil_cooler", geometry__hairpins=1, geometry__leg_length="12 m", uncertainty=deviations),
        samples=8,
        remedies=False,
    )
    assert not found.to_dict()["failed_samples"]
    assert found.sensitivity["annulus.fluid.viscosity_40"] > 0
    assert found.sensitivity["geometry.length"] > 0


@pytest.mark.slow
def test_a_throttled_vapour_solves_in_every_sample():
    """Samples are solved less closely than a rating, and the valve's small miss is not a lack of vapour."""
    heater = example("steam_heater")
    case = heater.replace({"annulus.flow": f"{0.9 * hxsize.rate(heater).si.annulus.flow} kg/s"})
    assert hxsize.margin(case, samples=64, remedies=False).failed_samples == 0
