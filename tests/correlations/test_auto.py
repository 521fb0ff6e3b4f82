"""`auto`, the laminar friction and the gas weight. Check values are from an independent calculation of each formula."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import hxsize
from hxsize.correlations import Conditions, auto, friction_factor, hausen_1959, inlet, length_factor_local, nusselt
from hxsize.correlations.fins import finned_section
from hxsize.correlations.friction import laminar_exponent
from tests.correlations.test_formulas import as_printed
from tests.support import CONSTANT, example, ideal, rated, single
from tests.tools.steps import greatest_step

HEATED = {"viscosity_ratio": 1.5, "prandtl_ratio": 1.5}
ANNULUS = {"shape": "annulus", "diameter_ratio": 0.6}


@pytest.mark.parametrize(
    ("re", "pr", "expected"),
    [
        (4000, 7, "29.02"),
        (1e4, 7, "73.35"),
        (3e4, 7, "199.88"),
        (1e5, 7, "594.12"),
        (1e4, 0.7, "29.09"),
        (1e4, 2, "45.10"),
        (1e4, 500, "347.39"),
    ],
)
def test_developed_turbulent_flow(re, pr, expected):
    assert nusselt("auto", Conditions(re, pr, x_over_d=1e12, heated=False)) == as_printed(expected)


def test_the_flux_weight():
    half = np.array(130.0)
    assert auto.flux_weight(0.6, half, 0.5, 0.0, counterflow=True) == approx(0.55)
    assert auto.flux_weight(0.6, half, 0.5, 0.0, counterflow=False) == approx(0.25)
    assert auto.flux_weight(0.6, half, 0.5, auto.entry_tilt(0.3, Conditions(500, 78)), True) == approx(0.775)


def test_laminar_check_values():
    assert nusselt("auto", Conditions(500, 20, flux_weight=0.5, **HEATED)) == as_printed("5.768")
    assert nusselt("auto", Conditions(500, 20, flux_weight=0.5, **HEATED, **ANNULUS)) == as_printed("7.770")
    assert (auto.plain_annulus(100, 0.5), auto.plain_annulus(100, 0.5, True)) == approx((7.278, 8.352), abs=6e-4)
    assert auto.plain_annulus(1000, 0.1) == as_printed("22.131")


@pytest.mark.parametrize(
    ("count", "height", "f_re", "expected"),
    [(36, 0.0127, "85.10", [3.735, 5.496, 10.743]), (12, 0.007, "82.57", [4.874]), (4, 0.001, "93.76", [5.446])],
)
def test_finned_check_values(count, height, f_re, expected):
    fins = finned_section(0.07792, 0.0483, count, height, 0.000889)
    gz = np.array([10.0, 100.0, 1000.0])[: len(expected)]
    # So great a Pr leaves no velocity entry.
    shell = {"shape": "bundle", "diameter_ratio": 48.3 / 77.92, "fins": fins, "conductivity_ratio": 385.0}
    assert nusselt("auto", Conditions(1.0, 1e12, x_over_d=1e12 / gz, **shell)) == approx(expected, abs=6e-4)
    assert 100 * friction_factor(Conditions(100.0, 7, inlet=inlet("developed"), **shell)) == as_printed(f_re)


@pytest.mark.parametrize(("ratio", "expected"), [(0.1, [-0.4453, -0.1902, -0.2520]), (10, [-0.5475, -0.0796, -0.2806])])
def test_the_laminar_friction_exponents(ratio, expected):
    c = Conditions(100, 100, viscosity_ratio=ratio, diameter_ratio=0.6)
    found = [laminar_exponent(c.but(shape=shape), 100) for shape in ("tube", "annulus", "bundle")]
    assert found == approx(expected, abs=6e-5)


def test_uniform_flux_is_a_flux_weight_of_one_and_a_function_gets_the_weight():
    assert Conditions(500, 20, uniform_flux=True).flux_weight == 1
    assert replace(Conditions(500, 20), uniform_flux=True).flux_weight == 1
    seen = []

    def four(c):
        seen.append(c.flux_weight)
        return 4.0

    hxsize.rate(single({"temperature": "350 K", "coefficient": "360 W/m2K"}, tube__method=four))
    assert seen[-1] == approx(0.25)  # the outside's share of 1/120 + 1/360


def test_the_hausen_method():
    c = Conditions(np.array([700.0, 1e4]), 7, x_over_d=49, viscosity_ratio=2)
    laminar, turbulent = nusselt("hausen", c)
    assert laminar == approx(hxsize.correlations.hausen_local(100))
    assert turbulent == approx(hausen_1959(1e4, 7) * 2**0.14 * length_factor_local(49))


def gas_cooler(**changes):
    base = {"tube__fluid": "CO2", "tube__pressure": "100 bar", "tube__flow": "0.05 kg/s", "geometry__length": "0.5 m"}
    return example(**base | {"annulus__inlet_temperature": "20 C", "target": None} | changes)


def test_near_the_critical_point_nu_is_the_weighted_mean_of_a_gas_and_a_liquid():
    """At 1.15 times its critical temperature, carbon dioxide is a quarter gas. Cooled, a gas has K = 1."""
    seen = []

    def by_phase(c):
        seen.append(c.gas and np.all(c.viscosity_ratio == 1))
        return 200.0 if c.gas else 100.0

    case = gas_cooler(tube__inlet_temperature=f"{1.15 * 304.1282} K", tube__method=by_phase)
    assert rated(case)["profile"]["tube_nu"] == approx([125] * 32, rel=1e-5)
    assert set(seen) == {True, False}


@pytest.mark.parametrize(
    ("case", "key", "low", "high", "unit"),
    [
        (lambda: gas_cooler(tube__inlet_temperature="90 C"), "tube.inlet_temperature", 305, 420, "K"),
        (example, "tube.flow", 0.02, 0.5, "kg/s"),
        (lambda: example(geometry__inlet="bell-mouth"), "tube.flow", 0.1, 0.5, "kg/s"),
        (example, "annulus.flow", 0.01, 0.2, "kg/s"),
        (example, "geometry.contraction_ratio", 2, 40, ""),
        (lambda: example("finned_gas_oil_cooler", annulus__flow="0.3 kg/s"), "geometry.fins.height", 0.1, 14, "mm"),
        (lambda: single({"temperature": "340 K"}, tube__fluid="water"), "geometry.tube_inner_diameter", 4, 80, "mm"),
    ],
)
def test_no_result_steps_as_an_input_crosses_a_limit(case, key, low, high, unit):
    assert greatest_step(case(), key, low, high, unit)[0] < 1e-3


def test_the_search_for_steps_finds_one():
    case = single({"temperature": "340 K"}, tube__method=lambda c: np.where(c.re > 900, 4.02, 4.0))
    assert greatest_step(case, "tube.flow", 0.01, 0.02, "kg/s") == approx((0.005, 900e-3 * np.pi * 0.005), rel=0.01)


@pytest.mark.parametrize(("inlet_temperature", "water"), [("60 C", "20 C"), ("5 C", "50 C")])
def test_no_result_steps_at_the_critical_pressure_though_the_wall_is_in_the_other_phase(inlet_temperature, water):
    case = gas_cooler(
        tube__inlet_temperature=inlet_temperature, annulus__inlet_temperature=water, tube__flow="0.2 kg/s"
    )
    below, above = (hxsize.rate(case.replace({"tube.pressure": f"{bar} bar"})).si for bar in (73.77, 73.776))
    assert (below.duty, below.tube.h) == approx((above.duty, above.tube.h), rel=1e-3)


def test_friction_spreads_as_tabulated_or_as_stated_and_h_has_percentiles():
    """Log-normal closed forms. Re is 64,000 in the tube, whose film is fixed."""
    case = ideal(tube__flow="1 kg/s", geometry__length="500 m", geometry__inlet="developed", target__duty="1 kW")
    for stated, deviation in (({}, 0.05), ({"tube.friction": "20 %", "tube.correlation": "10 %"}, 0.2)):
        found = hxsize.margin(
            case.replace({"uncertainty": stated, "segments": 8}), samples=256, remedies=False
        ).to_dict()
        low, _, high = found["tube_pressure_drop_percentiles_Pa"].values()
        assert np.log(high / low) == approx(2 * 1.645 * deviation, rel=0.03)
    assert list(found["tube_h_percentiles_W_m2K"].values()) == approx(2000 * np.exp([-0.1645, 0, 0.1645]), rel=0.01)


def test_axial_conduction_by_hand():
    case = ideal(geometry__tube_outer_diameter="30 mm", geometry__wall="copper", geometry__length="0.1 m")
    (wall,) = (n for n in hxsize.rate(case.replace({"tube.flow": "10 g/s"})).notices if n.code == "axial-conduction")
    assert wall.value == approx(385 * np.pi / 4 * (0.03**2 - 0.02**2) / (0.1 * 40))
    (fluid,) = (n for n in hxsize.rate(ideal(tube__flow="0.1 g/s")).notices if n.code == "axial-conduction")
    assert (fluid.side, fluid.value) == ("tube", approx(4 * 1e-4 * 4000 / (np.pi * 0.02 * 0.6)))
    assert "axial-conduction" not in [n.code for n in hxsize.rate(case).notices]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"geometry__tubes": 3, "geometry__shell_inner_diameter": "60 mm", "annulus__method": "gnielinski"}, "pitch"),
        ({"geometry__tubes": 3, "geometry__shell_inner_diameter": "120 mm"}, "gap to the shell"),
        ({"geometry__fins": {"count": 4, "height": "2 mm", "thickness": "1 mm"}}, "fin count"),
        (
            {"annulus__fluid": CONSTANT | {"temperature": ["0 C", "90 C"], "viscosity": ["1e8 cP", "5 cP"]}},
            "exponent is held",
        ),
    ],
)
def test_laminar_flow_beyond_the_fits_is_said(changes, words):
    notices = hxsize.rate(example(annulus__flow="0.02 kg/s", **changes)).notices
    assert any(each.code == "out-of-range" and words in each.message for each in notices)


@pytest.mark.parametrize("channel", [{}, {"heated": False}, ANNULUS, {"shape": "annulus", "diameter_ratio": 0.05}])
def test_leaving_out_the_laminar_floor_in_well_turbulent_flow_changes_nothing(channel):
    pr, ratio, x = (
        each.ravel()
        for each in np.meshgrid(
            np.geomspace(0.5, 1e4, 9),
            [0.01, 1, 300 if channel.get("heated", True) else 0.3],
            np.geomspace(0.01, 1e4, 13),
        )
    )
    c = Conditions(1.5e4, pr, 1e12, x, ratio, ratio, flux_weight=2.4, **channel)
    assert nusselt("auto", c) == approx(nusselt("auto", c.but(re=1.5e4 - 1e-6)))
