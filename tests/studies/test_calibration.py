"""A calibration must reproduce its log. Every log here is made by the model, from a known truth."""

import numpy as np
import pytest
from pytest import approx

import hxsize
from hxsize.case.writing import toml
from tests.support import codes, example, ideal, run_json, said
from tests.tools.made_up_rigs import logger, readings

RISING = np.geomspace(0.5, 2.5, 8)


def exact(truth, side="tube", shares=RISING):
    return readings(truth, side, shares, np.random.default_rng(0), noise=0.0)


@pytest.mark.parametrize("timed", [False, True])
def test_a_test_at_rising_flows_is_not_fouling_in_any_order(timed):
    case = example("water_water")
    log = exact(case.replace({"annulus.coefficient_factor": 0.7}), "annulus") | (
        {"time [h]": np.arange(8)} if timed else {}
    )
    found = hxsize.reduce(case, log)
    assert {key: each for key, each in found.changes.items() if "uncertainty" not in key} == {
        "annulus.coefficient_factor": approx(0.7, abs=2e-3)
    }
    assert found["calibrated_duty"].m == approx(found["duty"].m, rel=1e-3)
    shuffled = np.random.default_rng(1).permutation(8)
    assert hxsize.reduce(case, {header: values[shuffled] for header, values in log.items()}).paste == found.paste


def fouling_log(case, foulings):
    rows = [exact(case.replace({"tube.fouling": f"{each} m2K/W"}), shares=np.ones(1)) for each in foulings]
    return {header: np.concatenate([row[header] for row in rows]) for header in rows[0]}


def test_a_drift_needs_a_time_and_counts_from_the_last_cleaning():
    case = example("water_water", annulus__fouling=None)
    log = fouling_log(case, np.linspace(1e-4, 3e-4, 10))
    timed, untimed = (
        hxsize.reduce(case, log | more).to_dict()["calibration"] for more in ({"time [d]": range(10)}, {})
    )
    assert (timed["drifting"], timed["tube_fouling_m2K_W"]) == (True, approx(2.78e-4, rel=0.01))
    assert not (untimed and untimed["drifting"])
    cleaned = fouling_log(case, [8e-4] * 6 + [3e-4] * 4) | {"time [d]": range(10)}
    assert hxsize.reduce(case, cleaned)["calibrated_duty"].m[6:] == approx(
        hxsize.reduce(case, cleaned)["duty"].m[6:], 1e-3
    )


@pytest.mark.parametrize(
    ("truth", "key"),
    [
        ({"geometry.insulation.material": "0.07 W/m K"}, "geometry.insulation.material"),
        ({"outside.coefficient_factor": 1.6, "geometry.insulation": None}, "outside.coefficient_factor"),
    ],
)
def test_insulation_and_the_outside_are_calibrated(truth, key):
    case = example("lagged_line", tube__flow="0.2 kg/s").replace(
        {path: None for path, each in truth.items() if each is None}
    )
    found = hxsize.reduce(case, exact(true := case.replace(truth)))
    assert key in found.changes
    margin = hxsize.margin(case.replace(found.changes), samples=32, remedies=False)
    low, middle, high = margin.to_dict()["duty_percentiles_W"].values()
    assert middle == approx(hxsize.rate(true).duty.m, rel=5e-3)
    assert high > 1.005 * low


def test_a_log_that_no_calibration_reproduces_gets_none():
    case = example(geometry__overall_coefficient="600 W/m2K")
    found = hxsize.reduce(case, exact(example(), shares=np.geomspace(0.5, 4, 12)))
    assert (found.paste, found.to_dict()["calibration"]) == ("", None)
    assert "outside the 90 % band" in said(found)
    assert np.isfinite(found["calibrated_duty"].m).all()


@pytest.mark.slow
def test_a_logger_is_called_unsteady_and_its_steady_stretches_are_found(tmp_path):
    case, shares = example("water_water"), np.array([0.7, 1.0, 1.4, 0.85])
    truth = case.replace({"tube.fouling": "4e-4 m2K/W"})
    log = logger(truth, shares, np.random.default_rng(0), noise=0.0)
    flagged = hxsize.reduce(case, log).flags["unsteady"]
    assert (flagged[:15].all(), flagged[200:205].all(), flagged[150:190].any()) == (True, True, False)
    found = hxsize.reduce(case, log, steady=True)
    assert found["duty"].m == approx(hxsize.reduce(case, exact(truth, shares=shares))["duty"].m, rel=3e-3)
    exactly = case.replace({"uncertainty": {"tube.flow": "0 %"}})
    assert (hxsize.reduce(exactly, log, steady=True)["duty_uncertainty"].m > 0).all()
    rows = (",".join(map(str, row)) for row in zip(*log.values(), strict=True))
    (tmp_path / "log.csv").write_text("\n".join([",".join(log), *rows]))
    (tmp_path / "case.toml").write_text(toml(case.to_dict()))
    files = "--out", tmp_path / "out.xlsx", "--report", tmp_path / "out.html"
    assert len(run_json("reduce", tmp_path / "case.toml", tmp_path / "log.csv", "--steady", *files)["rows"]) == 4
    assert "Measured against calibrated" in (tmp_path / "out.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "shape", [lambda t: -20 * np.exp(-t / 200), lambda t: 3 * np.sin(t / 10)], ids=["warms", "swings"]
)
def test_a_unit_that_never_settles_gets_nothing(shape):
    case, t = example("water_water"), np.arange(0.0, 300.0, 5.0)
    log = {"time [s]": t, "tube.outlet_temperature [K]": hxsize.rate(case).si.tube.outlet_temperature - 4 + shape(t)}
    found = hxsize.reduce(case, log)
    assert (found.paste, {"unsteady", "not-calibrated"} <= set(codes(found))) == ("", True)
    with pytest.raises(hxsize.NoSolution, match="no steady stretch"):
        hxsize.reduce(case, log, steady=True)
    with pytest.raises(hxsize.CaseError, match=r"time \[s\]"):
        hxsize.reduce(case, {header: each for header, each in log.items() if "time" not in header}, steady=True)


def test_a_vapours_meter_gives_a_balance_or_alone_the_duty():
    case = example("steam_heater", outside=None, geometry__insulation=None, geometry__emissivity=None)
    true = hxsize.rate(case.replace({"tube.fouling": "5e-4 m2K/W"})).si
    outlet = {"tube.outlet_temperature [K]": [true.tube.outlet_temperature]}
    found = hxsize.reduce(case, outlet | {"annulus.flow [kg/s]": [1.02 * true.annulus.flow]})
    assert (found["duty"].m, found["heat_balance_error"]) == (approx(true.duty), approx(0.02 / 1.01))
    alone = hxsize.reduce(case, {"annulus.flow [kg/s]": [true.annulus.flow]})
    assert alone["fouling"].m == approx(found["fouling"].m, rel=1e-4)


@pytest.mark.parametrize("given", [{}, {"overall_coefficient": "500 W/m2K"}])
def test_an_area_alone_gives_u_and_nothing_that_needs_a_tube(given):
    case = ideal(tube__coefficient=None, annulus__coefficient=None, geometry={"area": "2 m2", **given})
    (row,) = hxsize.reduce(case, {"tube.outlet_temperature [K]": [340], "tube.pressure_drop [Pa]": [9]}).to_dict()[
        "rows"
    ]
    assert (row["u_W_m2K"], row["re"], row["f"]) == (approx(400 * 40 / 60 / 2), None, None)
    assert {each["code"] for each in row["notices"]}.isdisjoint({"no-match", "bad-measurement"})


@pytest.mark.parametrize("seed", range(6))
def test_with_a_loss_a_row_gives_the_fouling_back_or_says_that_it_cannot(seed):
    random = np.random.default_rng(seed)
    outside = {"temperature": f"{random.uniform(0, 60)} C", "coefficient": f"{10 ** random.uniform(1, 3)} W/m2K"}
    case = example(outside=outside, annulus__flow=f"{10 ** random.uniform(-2, -0.5)} kg/s", target=None)
    true = hxsize.rate(case.replace({"tube.fouling": "5e-4 m2K/W"})).si
    for sides in (["tube"], ["annulus"], ["tube", "annulus"]):
        log = {f"{side}.outlet_temperature [K]": [true.stream(side).outlet_temperature] for side in sides}
        (row,) = hxsize.reduce(case, log).to_dict()["rows"]
        assert "cannot tell" in str(row) or row["tube_fouling_m2K_W"] == approx(5e-4, rel=0.02)
