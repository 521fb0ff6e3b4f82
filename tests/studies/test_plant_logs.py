"""Logs as plants keep them: noisy, short of a meter, with totals, and with dead instruments."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import hxsize
from tests.support import CASES, codes, example, run, said, single
from tests.tools.steady_logs import found_steady

WATER = CASES / "water_water.toml"
HEADER, *ROWS = (CASES / "water_water_log.csv").read_text(encoding="utf-8").splitlines()[1:]


def written(folder, *lines):
    (path := folder / "log.csv").write_text("\n".join(lines), encoding="utf-8")
    return path


def enthalpy(celsius):
    return PropsSI("H", "T", celsius + 273.15, "P", 3e5, "Water")


def test_noise_on_a_flow_is_steady_and_a_drifting_outlet_is_not():
    assert np.mean([found_steady(seed, drift=0.0) for seed in range(40)]) >= 0.95
    assert np.mean([found_steady(seed, drift=0.06) for seed in range(40)]) <= 0.05


@pytest.mark.parametrize("side", ["tube", "annulus"])
def test_the_balance_gives_the_flow_that_has_no_meter(side):
    """The log is a rating's own, so the flow and the fouling must be those that were rated."""
    case = example("water_water", target=None)
    true = hxsize.rate(case).si
    log = {f"{each}.outlet_temperature [K]": [true.stream(each).outlet_temperature] for each in case.streams}
    metered, found = hxsize.reduce(case, log), hxsize.reduce(case.replace({f"{side}.flow": None}), log)
    assert found[f"{side}_flow"].m_as("kg/s") == approx([true.stream(side).flow], rel=1e-4)
    assert found.si.fouling == approx(metered.si.fouling, rel=2e-3)
    assert found.si.duty_uncertainty > metered.si.duty_uncertainty
    assert "heat_balance_error" not in found.to_dict()["rows"][0]
    assert "flow-from-balance" in codes(found, side)


def test_a_balance_with_no_geometry_and_a_row_that_gives_no_flow(tmp_path):
    streams = {side: {"fluid": "water", "pressure": "3 bar"} for side in ("tube", "annulus")}
    hxsize.Case.draft(streams).save(case := tmp_path / "case.toml")
    ends = ",".join(f"{side}.{end}_temperature [C]" for side in streams for end in ("inlet", "outlet"))
    log = written(tmp_path, f"tube.flow [kg/s],{ends}", "0.2,80,70,20,25", "0.2,80,70,20,19.9")
    found = hxsize.reduce(hxsize.load(case), log)
    assert found.si.annulus_flow[0] == approx(0.2 * (enthalpy(80) - enthalpy(70)) / (enthalpy(25) - enthalpy(20)), 1e-4)
    assert "gives no flow" in found.errors[1]
    assert run("reduce", case, log, "--out", tmp_path / "out.csv").exit_code == 0
    assert hxsize.reduce(hxsize.load(case), tmp_path / "out.csv").si.duty[0] == approx(found.si.duty[0])


def test_a_velocity_needs_only_its_own_channel():
    case = example("water_water", geometry__shell_size=None, tube__pressure="3 bar", target=None)
    inlet, bore = case.tube.inlet_temperature - 273.15, case.geometry.tube_size.inner
    found = hxsize.reduce(case, {"tube.flow [m/s]": [1.5], "tube.outlet_temperature [C]": [50]})
    flow = 1.5 * np.pi / 4 * bore**2 * PropsSI("D", "T", inlet + 273.15, "P", 3e5, "Water")
    assert found.si.duty == approx([flow * (enthalpy(50) - enthalpy(inlet))], rel=1e-4)
    with pytest.raises(hxsize.CaseError, match=r"shell_size.*given as a velocity"):
        hxsize.reduce(case, {"annulus.flow [m/s]": [1.5], "tube.outlet_temperature [C]": [50]})


@pytest.mark.parametrize("label", ["Total", "Average", "Monthly mean:", "Max", "Summe", ""])
def test_a_row_of_totals_is_skipped_and_the_trend_is_kept(label, tmp_path):
    sums = np.array([row.split(",")[1:] for row in ROWS[:8]], dtype=float).sum(axis=0)
    plain = hxsize.reduce(hxsize.load(WATER), written(tmp_path, HEADER, *ROWS[:8]))
    found = hxsize.reduce(plain.case, written(tmp_path, HEADER, *ROWS[:8], ",".join([label, *map(str, sums)])))
    assert (len(found), found.trend) == (8, plain.trend) and plain.trend
    assert "Line 10 sums up other rows" in said(found)


def test_a_footer_and_full_width_digits_keep_the_trend(tmp_path):
    plain = hxsize.reduce(hxsize.load(WATER), written(tmp_path, HEADER, *ROWS[:8]))
    rows = [ROWS[0].replace("3.41", "３．４１"), *ROWS[1:8], "End of report"]
    assert hxsize.reduce(plain.case, written(tmp_path, HEADER, *rows)).trend == plain.trend


def test_operating_points_may_be_named_as_statistics_are():
    points = {"case": ["Min", "Normal", "Average", "Max"], "tube.flow [kg/s]": [0.05, 0.12, 0.09, 0.2]}
    assert len(hxsize.batch(example(), points)) == 4


@pytest.mark.parametrize("command", [["batch"], ["reduce"], ["reduce", "--steady"]])
def test_a_dead_input_is_named_and_no_row_is_a_failure(command, tmp_path):
    log = written(tmp_path, HEADER + ",tube.inlet_temperature [C]", *(f"{row},Bad" for row in ROWS))
    result = run(*command, WATER, log)
    words = " ".join((result.stdout + result.stderr).split())
    assert (result.exit_code, 'No cell of the column "tube.inlet_temperature [C]"' in words) == (3, True)


def test_a_dead_outlet_leaves_the_other_one(tmp_path):
    found = hxsize.reduce(
        hxsize.load(WATER), written(tmp_path, HEADER, *(row.rpartition(",")[0] + ",#N/A" for row in ROWS))
    )
    assert (found.errors, "unreadable-column" in codes(found)) == ({}, True)


def test_messages_name_the_real_cause(tmp_path):
    case = hxsize.load(WATER)
    assert {"no-match", "no-film-match"}.isdisjoint(codes(hxsize.reduce(case, CASES / "water_water_log.csv")))
    halved = case.replace({"annulus.flow": f"{0.7 * hxsize.rate(case).si.annulus.flow} kg/s"})
    unbalanced = said(hxsize.reduce(halved, CASES / "water_water_log.csv"))
    assert "No trend is given, since the heat balance fails in 16 of 16 rows" in unbalanced
    assert "each column is mapped" in unbalanced
    days = [
        f"0{day}/0{month}/2026," + ROWS[0].partition(",")[2] for day, month in ((1, 2), (3, 1), (2, 3), (1, 4), (4, 2))
    ]
    with pytest.raises(hxsize.CaseError, match="day and month could be either way round"):
        hxsize.reduce(case, written(tmp_path, HEADER, *days), steady=True)


@pytest.mark.parametrize("note", ["a\0b", "\0" * 40, "Kühler\0"])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_nul_in_a_note_is_read_past_or_named(note, encoding, tmp_path):
    lines = [HEADER + ",note", *(f"{row},{note * (place == 2)}" for place, row in enumerate(ROWS))]
    (log := tmp_path / "log.csv").write_bytes("\n".join(lines).encode(encoding))
    result = run("batch", WATER, log)
    assert "16 of 16 rows" in result.stdout or "line 4: there is a NUL" in result.stderr


def test_nothing_is_offered_where_no_row_can_tell_the_fouling():
    case = example("water_water", geometry__hairpins=None, geometry__length="0.05 m", target=None)
    true = hxsize.rate(case).si.tube.outlet_temperature
    found = hxsize.reduce(case, {"tube.outlet_temperature [K]": np.full(400, true - 0.02)})
    assert found.flags["fouling-untold"].all()
    assert (found.paste, "No row can tell the fouling" in said(found)) == ("", True)


def test_results_come_in_the_logs_units(tmp_path):
    log = written(tmp_path, "tube.outlet_temperature [F]", "140")
    assert "Btu/h" in run("reduce", WATER, log).stdout
    assert "Btu/h" not in run("reduce", WATER, log, "--units", "si").stdout


def pipes(tube, annulus):
    geometry = {"tube_size": "3/4 in sch 40", "shell_size": "1-1/2 in sch 40", "length": "12 m", "wall": "carbon steel"}
    return hxsize.Case.from_dict({"geometry": geometry, "tube": tube | {"fouling": "4e-4 m2K/W"}, "annulus": annulus})


def stream(fluid, flow, celsius, bar=5):
    return {"fluid": fluid, "flow": f"{flow} kg/s", "inlet_temperature": f"{celsius} C", "pressure": f"{bar} bar"}


def reduced_from_its_own_outlets(case, changes):
    rating = hxsize.rate(case)
    log = {f"{side}.outlet_temperature [K]": [each.si.outlet_temperature] for side, each in rating.streams.items()}
    return rating.si, hxsize.reduce(case.replace(changes), log).to_dict()["rows"][0]


@pytest.mark.parametrize(
    ("case", "changes"),
    [
        (pipes(stream("water", 0.54, 85), stream("ISO VG 46", 0.316, 15)), {}),
        (pipes(stream("ISO VG 1500", 0.8, 22, 150), stream("water", 0.39, 87)), {"tube.flow": None}),
    ],
    ids=["a little", "much of it, and no meter"],
)
def test_the_heat_of_friction_is_not_taken_for_less_fouling(case, changes):
    """Expected: the fouling with which the outlets were rated."""
    rated, row = reduced_from_its_own_outlets(case, changes)
    assert np.nansum([rated.tube.friction_heat, rated.annulus.friction_heat]) > 2e-3 * rated.duty
    assert row["duty_W"] == approx(rated.duty, rel=1e-4)
    assert row["tube_fouling_m2K_W"] == approx(4e-4, rel=0.01)


def test_a_heated_tube_balances_where_friction_gives_as_much_heat():
    """Expected: the stated power."""
    case = single({"power": "-600 W"}, tube=stream("ISO VG 1500", 1, 68, 150), geometry__length="9 m")
    rated, row = reduced_from_its_own_outlets(case, {})
    assert rated.tube.friction_heat > 500 and row["duty_W"] == approx(600, rel=1e-5)


def test_a_row_at_the_pinch_cannot_tell_the_fouling():
    air = stream("air", 0.032, 69, 8) | {"coefficient": "4700 W/m2K"}
    rated, row = reduced_from_its_own_outlets(pipes(stream("water", 0.46, 22), air), {})
    flags = {each["code"] for each in row["notices"]}
    assert rated.ntu > 20 and "fouling-untold" in flags and "no-match" not in flags
