"""Reductions, against hand calculations and against rows made with known fouling, factors and limits."""

import tomllib

import numpy as np
import pytest
from pint import Quantity
from pytest import approx

import hxsize
from tests.support import CASES, codes, example, ideal, single

FLOWS = Quantity(np.geomspace(0.04, 0.6, 10), "kg/s")


def log_of(case, flows=FLOWS):
    many = hxsize.rate_many(case, {"tube.flow": flows})
    return {
        "tube.flow": flows,
        "tube.outlet_temperature": many.tube.outlet_temperature,
        "annulus.outlet_temperature": many.annulus.outlet_temperature,
    }


def row_of(case, tube, annulus):
    table = {"tube.outlet_temperature [K]": [tube], "annulus.outlet_temperature [K]": [annulus]}
    return hxsize.reduce(case, table).to_dict()["rows"][0]


def flags(row):
    return [notice["code"] for notice in row["notices"]]


@pytest.mark.parametrize(("side", "column"), [("annulus", "fouling"), ("tube", "tube_fouling")])
@pytest.mark.parametrize("changes", [{}, {"geometry__arrangement": "parallel"}, {"geometry__tube_branches": 2}])
def test_known_fouling_comes_back(side, column, changes):
    case = example(**changes)
    made = case.replace({f"{side}.fouling": "2e-4 m2K/W"})
    found = hxsize.reduce(case, log_of(made))
    assert found[column].m == approx(2e-4, rel=0.01)
    assert found["heat_balance_error"] == approx(0, abs=1e-6)
    pasted = case.replace({f"tube.{key}": value for key, value in tomllib.loads(found.paste)["tube"].items()})
    assert hxsize.rate(pasted).duty.m == approx(hxsize.rate(made).duty.m, rel=1e-3)


def test_a_double_pipe_row_by_hand():
    case = ideal(uncertainty={"tube.outlet_temperature": "0.1 K", "annulus.outlet_temperature": "0.3 K"})
    row, duty = row_of(case, 330, 368), (9 * 12000 + 12800) / 10
    u = duty / (np.pi * 0.1 * 2 / np.log(70 / 68))
    assert (row["tube_duty_W"], row["annulus_duty_W"], row["duty_W"]) == approx((12000, 12800, duty))
    assert row["duty_uncertainty_W"] == approx((40**-2 + 120**-2) ** -0.5, rel=1e-4)
    assert (row["heat_balance_error"], row["lmtd_K"], row["u_W_m2K"]) == approx((800 / 12400, 2 / np.log(70 / 68), u))
    matched = duty / (np.pi * 0.1 * (100 - duty / 400))
    assert row["fouling_m2K_W"] == approx(1 / matched - 1e-3, rel=1e-5)
    assert row["h_W_m2K"] == approx(1 / (1 / matched - 1 / 2000), rel=1e-5)
    assert row["nu"] == approx(row["h_W_m2K"] * 0.02 / 0.6)
    assert flags(row) == ["heat-balance"]


def test_flags_for_better_than_clean_and_for_fouling_within_the_scatter():
    better = hxsize.reduce(example(), log_of(example(tube__coefficient_factor=1.2)))
    assert (better["fouling"].m < 0).all()
    assert "better-than-clean" in codes(better)
    for fouling, within in (("1e-5", True), ("3e-3", False)):
        found = hxsize.reduce(example(), log_of(example(tube__fouling=f"{fouling} m2K/W")))
        assert ("fouling-within-scatter" in codes(found)) == within


@pytest.mark.parametrize(
    ("tube", "annulus", "words"),
    [(405, 368, "cross"), (330, 290, "cross"), (290, 410, "no heat"), ("Bad", 368, '"Bad"')],
)
def test_rows_that_make_no_sense(tube, annulus, words):
    assert words in row_of(ideal(), tube, annulus)["error"]


def test_fouling_and_a_factor_are_told_apart_only_over_a_range_of_flow():
    case = example("water_water", tube__fouling=None, annulus__fouling=None)
    made = case.replace({"tube.fouling": "3e-4 m2K/W", "annulus.fouling": None, "tube.coefficient_factor": 0.8})
    wide, narrow = (
        hxsize.reduce(case, log_of(made, Quantity(np.geomspace(0.5, top, 8), "kg/s"))).to_dict()["calibration"]
        for top in (2.5, 0.55)
    )
    assert (wide["separable"], narrow["separable"]) == (True, False)
    assert (wide["tube_fouling_m2K_W"], wide["coefficient_factor"]) == approx((3e-4, 0.8), rel=0.02)


def test_a_heated_tube_run_by_hand():
    fluid = {
        "density": "1000 kg/m3",
        "specific_heat": "4000 J/kg K",
        "viscosity": "1 cP",
        "conductivity": "0.6 W/m K",
        "expansion": "2e-4 1/K",
    }
    case = single(
        {"power": "420 W"}, tube__fluid=fluid, geometry__tube_outer_diameter="24 mm", geometry__wall="15 W/m K"
    )
    table = {"tube.outlet_temperature [K]": [310], "tube.wall_temperature [K]": [315], "tube.pressure_drop [Pa]": [13]}
    flux, wall, re = (400 / (np.pi * 0.1), 315 - 400 * np.log(1.2) / (2 * np.pi * 15 * 5), 0.04 / (np.pi * 2e-5))
    for position, bulk in (({}, 305), ({"position [m]": [4]}, 308)):
        (row,) = hxsize.reduce(case, table | position).to_dict()["rows"]
        nu, gr = flux / (wall - bulk) * 0.02 / 0.6, 9.80665 * 2e-4 * (wall - bulk) * 0.02**3 / 1e-12
        by_hand = {
            "heat_flux_W_m2": flux,
            "heat_balance_error": 20 / 420,
            "inner_wall_temperature_K": wall,
            "re": re,
            "nu": nu,
            "j": nu / (re * (4 / 0.6) ** (1 / 3)),
            "gr": gr,
            "gr_star": 9.80665 * 2e-4 * flux * 0.02**4 / (0.6 * 1e-12),
            "ra": gr * 4 / 0.6,
            "f": 13 * 1000 * np.pi**2 * 0.02**5 / (8 * 5 * 0.01**2),
        }
        assert {name: row[name] for name in by_hand} == approx(by_hand)


def runs(case, low, high, noise, seed=0, count=40):
    flows, random = Quantity(np.linspace(low, high, count), "L/min"), np.random.default_rng(seed)
    tube = hxsize.rate_many(case, {"tube.flow": flows}).tube
    film = tube.wall_temperature - (tube.inlet_temperature + tube.outlet_temperature) / 2
    wall = tube.wall_temperature + film * random.normal(0, noise, count)
    return {
        "tube.flow": flows * (1 + random.normal(0, noise, count)),
        "tube.outlet_temperature": tube.outlet_temperature,
        "tube.wall_temperature": wall,
    }


THIN = {"geometry": {"tube_inner_diameter": "10 mm", "length": "2 m"}}


@pytest.mark.parametrize(("noise", "tolerance", "seed"), [(0, 0.05, 0), *((0.02, 0.1, seed) for seed in range(6))])
def test_known_transition_limits_come_back(noise, tolerance, seed):
    case = example("heated_tube", **THIN)
    found = hxsize.reduce(case, runs(case.replace({"tube.transition": [2600, 3400]}), 0.5, 2.8, noise, seed))
    assert (found.transition.start, found.transition.end) == approx((2600, 3400), rel=tolerance)
    assert tomllib.loads(found.paste)["tube"]["transition"] == approx([2600, 3400], rel=tolerance)


@pytest.mark.parametrize(("low", "high"), [(0.2, 0.9), (2.5, 12), (0.4, 1.35), (1.3, 4)])
@pytest.mark.parametrize("noise", [0, 0.02])
def test_runs_that_do_not_span_the_transition_do_not_show_it(low, high, noise):
    case = example("heated_tube", **THIN)
    found = hxsize.reduce(case, runs(case.replace({"tube.transition": [2600, 3400]}), low, high, noise))
    assert found.transition is None
    assert "no-transition" in codes(found)


def test_the_shipped_logs():
    for path in CASES.glob("*.csv"):
        assert path.read_text().startswith("# Made by the model")
    assert hxsize.batch(example(), CASES / "glycol_heater_points.csv").to_dict()["summary"] == {
        "rows": 12,
        "rated": 11,
        "failed": 1,
    }
    fit = hxsize.reduce(example("water_water"), CASES / "water_water_log.csv").to_dict()["calibration"]
    assert fit["drifting"]
    assert fit["tube_fouling_m2K_W"] == approx(4e-4 * (1 - np.exp(-14 / 6)) + 1e-4 * 26.64 / 33.4, rel=0.03)
