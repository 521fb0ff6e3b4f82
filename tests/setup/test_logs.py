"""Logs as historians, LabVIEW, spreadsheets and programs give them, and what may be claimed from them."""

import os
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime, time, timedelta

import numpy as np
import openpyxl
import pandas
import polars
import pytest
from openpyxl.styles import PatternFill
from pint import Quantity
from pytest import approx

import hxsize
from hxsize.setup.variation import setups
from hxsize.tables import table as table_module
from tests.studies.test_reduce import log_of
from tests.support import CASES, CONSTANT, GLYCOL, codes, example, ideal, run, run_json, single
from tests.tools.made_up_rigs import band_holds, plain

POUND = 0.45359237
TAGS = {"F": "tube.flow", "T": "tube.inlet_temperature"}


def inputs(result):
    """Each row's flow in kg/h and inlet in C."""
    assert result.errors == {}
    return np.column_stack([3600 * result.si.tube.flow, result.si.tube.inlet_temperature - 273.15]).ravel().tolist()


def from_text(tmp_path, text, **changes):
    (tmp_path / "log.txt").write_text(text, encoding="utf-8")
    return hxsize.batch(example(**changes), tmp_path / "log.txt")


def workbook(tmp_path, rows, edit=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(tmp_path / "log.xlsx")
    return tmp_path / "log.xlsx"


SEGMENT = "Channels\t2\t\nSamples\t1\t1\nY_Unit_Label\t{}\tDeg C\n***End_of_Header***\t\nX_Value\tF\tT\tComment\n"
TEXTS = {
    "wrapped headers": ('"time\nstamp";"F\n[kg/h]";"T\r\n[C]"\na;300;10\nb;400;25\n', [300, 10, 400, 25]),
    "a second header": ("t,F [kg/h],T [C]\na,300,10\nT [F],F [lb/h],t\n77,900,b\n", [300, 10, 900 * POUND, 25]),
    "more keys later, of the same": ("F [kg/h],T [C]\n300,10\n\nn,F [kg/s],T [C]\nx,0.1,25\n", [300, 10, 360, 25]),
    "units far below": ("Tag,F,T\nText,Flow,Inlet\nUnits,LB/HR,DEGF\nType,R,R\nx,900,50\n", [900 * POUND, 10]),
    "units above": ("site 1\n,kg/h,degF\nt,F,T\nx,300,50\n", [300, 10]),
    "units that change": ("F,T\nkg/h,C\n300,10\nlb/h,F\n900,77\n", [300, 10, 900 * POUND, 25]),
    "LabVIEW": (f"{SEGMENT.format('kg/h')}0\t300\t10\n{SEGMENT.format('kg/s')}1\t0.1\t25\tok\n", [300, 10, 360, 25]),
    "a note of two lines": ('F [kg/h],T [C],note\n300,10,"a,\nb, c"\n400,25,\n', [300, 10, 400, 25]),
}


@pytest.mark.parametrize(("text", "expected"), TEXTS.values(), ids=TEXTS)
def test_text_as_it_is_saved(tmp_path, text, expected):
    columns = {"Fl": TAGS["F"], "T": TAGS["T"]}
    text = text.replace("F,T", "Fl,T").replace("F [", "Fl [").replace('"F\n', '"Fl\n').replace("\tF\t", "\tFl\t")
    assert inputs(from_text(tmp_path, text, columns=columns)) == approx(expected)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("n,F,T\nText,a,b\nUnits,kg/h,DEGF\nx,300,68\n", "given as both"),
        ("n,F,T\nUnits,MLB/HR,C\nx,300,68\n", "ambiguous"),
        ("F [kg/h],T,annulus.flow [kg/s]\n300,10,1\nF [kg/h],T\n300,10\n", "only some of the headers"),
        ('F [kg/h],T,n\n300,10,"a\n400,20,b"\n', "swallows"),
    ],
)
def test_text_that_is_in_doubt(tmp_path, text, said):
    with pytest.raises(hxsize.CaseError, match=said):
        from_text(tmp_path, text, columns=TAGS | {"T": "tube.inlet_temperature [C]"})


def test_a_short_row_fails_if_a_number_could_have_slipped(tmp_path):
    assert list(from_text(tmp_path, "tube.flow [kg/h],level\n300,5\n7\n").errors) == [1]


def test_headers_that_differ_only_in_case_and_a_log_with_no_geometry(tmp_path):
    columns = {"Q": "tube.flow [L/h]", "q": "annulus.flow [L/h]"}
    for tag, side in (("T", "tube"), ("t", "annulus")):
        columns |= {f"{tag}_1": f"{side}.inlet_temperature [C]", f"{tag}_2": f"{side}.outlet_temperature [C]"}
    case = hxsize.Case(tube={"fluid": CONSTANT}, annulus={"fluid": CONSTANT}, columns=columns)
    (tmp_path / "log.csv").write_text("Q,q,T_1,T_2,t_1,t_2\n360,720,80,60,20,30\n")
    (row,) = hxsize.reduce(case, tmp_path / "log.csv").to_dict()["rows"]
    assert (row["duty_W"], row["ua_W_K"], row["effectiveness"]) == approx((8000, 800 * np.log(50 / 40), 1 / 3))
    assert (row["u_W_m2K"], row["fouling_m2K_W"], row["nu"], row["notices"]) == (None, None, None, [])
    other = from_text(tmp_path, "q,Q\n9,300\n", columns={"Q": "tube.flow [kg/h]"})
    assert (inputs(other)[0], other.to_dict()["rows"][0]["columns"]) == (approx(300), {"q": "9"})


def test_a_workbooks_percentages_notes_styles_and_formulas(tmp_path):
    def edit(sheet):
        sheet["B2"].number_format, sheet["B3"].number_format, sheet["F3"] = "0%", '0"%"', "valve moved"
        sheet["XFD2"].fill = PatternFill("solid", fgColor="FFFF00")

    rows = [["tube.flow [kg/h]", "tube.coefficient_factor [%]"], [432, 0.9], [432, 90], ["=A2+1", 90]]
    found = hxsize.batch(example(), workbook(tmp_path, rows, edit))
    assert found.si.duty[:2] == approx(hxsize.rate(example(tube__coefficient_factor=0.9)).duty.m)
    assert "formula with no stored value. Open the workbook" in found.errors[2]
    assert found.to_dict()["rows"][1]["columns"] == {"column 6": "valve moved"}


def test_a_hidden_sheet_is_only_read_by_name(tmp_path):
    def edit(sheet):
        sheet.title, sheet.sheet_state, sheet.parent.active = "Old", "hidden", 1
        for row in (["tube.flow [kg/h]"], [430]):
            (sheet.parent["New"] if "New" in sheet.parent else sheet.parent.create_sheet("New")).append(row)

    path = workbook(tmp_path, [["tube.flow [kg/h]", "tube.inlet_temperature [C]"], [100, 5]], edit)
    flows = [
        run_json("batch", GLYCOL, path, *more)["rows"][0]["tube"]["flow_kg_s"] for more in ((), ("--sheet", "old"))
    ]
    assert flows == approx([430 / 3600, 100 / 3600])
    assert "It has Old, New" in run("batch", GLYCOL, path, "--sheet", "x").stderr


def test_whatever_was_read_can_be_written_to_a_workbook(tmp_path):
    rows = [
        ["t", "tube.flow [kg/h]"],
        [time(6), datetime(2026, 1, 5)],
        [timedelta(1), True],
        ["a", "430,5"],
        ["b", 400],
    ]
    (tmp_path / "log.csv").write_text("n,tube.flow [kg/h]\na\uffffb,430\n", encoding="utf-8")
    for source, count in ((workbook(tmp_path, rows), 5), (tmp_path / "log.csv", 2)):
        assert run("batch", GLYCOL, source, "--out", tmp_path / "out.xlsx").exit_code == 0
        assert openpyxl.load_workbook(tmp_path / "out.xlsx").active.max_row == count


def test_a_long_array_is_no_nested_key(tmp_path):
    fluid = {"temperature": [f"{t}.5 C" for t in range(90)], **CONSTANT}
    (tmp_path / "a.toml").write_text(
        hxsize.report.casefile.toml(example(tube__fluid=fluid).to_dict()).replace("= [", "= [\n")
    )
    assert hxsize.rate(hxsize.load(tmp_path / "a.toml")).duty.m > 0


DAYS = [datetime(2026, 1, day) for day in (1, 2, 3)]
PLAIN = {"day": DAYS, "tube.flow [kg/h]": [300.0, None, 400.0]}
PROGRAMS = {
    "lists": lambda: PLAIN,
    "masked": lambda: {
        "day": np.array(DAYS, "M8[ns]"),
        "tube.flow": Quantity(np.ma.masked_less([300, 7, 400], 9), "kg/h"),
    },
    "quantities": lambda: PLAIN | {"tube.flow [kg/h]": [Quantity(5, "kg/min"), np.nan, Quantity(400, "kg/h")]},
    "pandas": lambda: pandas.DataFrame(PLAIN).convert_dtypes().set_index("day"),
    "polars": lambda: polars.DataFrame(PLAIN),
    "records": lambda: [
        {"day": DAYS[0], "tube.flow [kg/h]": 300},
        {"day": DAYS[1]},
        {"tube.flow [kg/h]": 400, "day": DAYS[2]},
    ],
}


@pytest.mark.parametrize("make", PROGRAMS.values(), ids=PROGRAMS)
def test_a_programs_table_keeps_its_rows_and_its_dates(make):
    found = hxsize.batch(example(), make())
    assert (list(found.errors), found.si.tube.flow[[0, 2]] * 3600) == ([1], approx([300, 400]))
    frame = found.to_frame("us")
    assert list(frame["day"]) == DAYS
    assert frame["duty [Btu/h]"][0] == approx(found.si.duty[0] * 3.412142)


def test_a_quantity_is_converted_as_it_is_and_what_is_no_table_is_refused():
    flows = Quantity([80.0], "barrel/day")
    found = hxsize.batch(example(), {"tube.flow": flows})
    assert found.si.duty == approx(hxsize.rate(example(tube__flow=flows[0])).duty.m)
    assert list(hxsize.batch(example(), {"tube.flow [kg/h]": [None, 300]}).errors) == [0]
    for given in (7, [], [[1, 2]], polars.DataFrame(PLAIN).lazy(), {"tube.flow [kg/h]": np.ones((2, 2))}):
        with pytest.raises(hxsize.CaseError, match="table"):
            hxsize.batch(example(), given)


def test_a_measured_wall_against_the_closed_form():
    case = single(
        {"heat_flux": "1 kW/m2"},
        tube__coefficient="500 W/m2K",
        geometry__wall_thickness="2 mm",
        geometry__wall="1 W/m K",
    )
    at_inlet, rise = 300 + 2 + 1e3 * 0.01 * np.log(1.2), 1e3 * np.pi * 0.02 / 40
    mean = hxsize.batch(case, {"tube.wall_temperature [K]": [310]})
    assert mean.residuals[0].values == approx(310 - at_inlet - 2.5 * rise, abs=1e-3)
    rows = hxsize.batch(case, {"tube.wall_temperature [K]": [310, 310], "position [m]": [4, 6]}).to_dict()["rows"]
    assert rows[0]["residuals"]["tube_wall_temperature_K"] == approx(310 - at_inlet - 4 * rise, abs=0.01)
    assert "beyond the end" in rows[1]["notices"][-1]["message"]


@pytest.mark.parametrize(
    ("name", "changes", "low", "high"),
    [
        ("glycol_heater", {}, 0.3, 9),  # some rows boil, or are steam
        (
            "glycol_heater",
            {"tube.fluid": "water", "annulus.fluid": "ISO VG 46", "annulus.inlet_temperature": "170 C"},
            1,
            9,
        ),
        ("air_cooler", {}, 3, 9),
        ("steam_heater", {}, 2, 6),
        ("glycol_heater", {"annulus.fluid": "CO2"}, 60, 90),
    ],
)
@pytest.mark.slow
def test_a_pressure_in_every_row_gives_each_rows_own_rating(name, changes, low, high):
    case, random = example(name).replace(changes), np.random.default_rng(0)
    count = 8 if high > 50 else 200
    pressures = {f"{side}.pressure": Quantity(random.uniform(low, high, count), "bar") for side in case.streams}
    found = hxsize.batch(case, pressures)
    for row in range(0, count, 1 + count // 12):
        try:
            alone = hxsize.rate(case.replace({path: each[row] for path, each in pressures.items()}))
        except (hxsize.CaseError, hxsize.NoSolution) as error:
            assert found.errors[row][:40] == str(error)[:40]
        else:
            assert (found[row].duty.m, found[row].feasible, codes(found[row])) == (
                approx(alone.duty.m, rel=5e-4),
                alone.feasible,
                codes(alone),
            )
            assert found[row].tube.pressure_drop.m == approx(alone.tube.pressure_drop.m, rel=2e-3)


def test_liquids_at_many_pressures_share_one_setup():
    varied = hxsize.batch(example(), {"annulus.pressure [bar]": np.linspace(2, 4, 50)}).varied
    assert len(list(setups(example(), varied, 50, {}, "always"))) == 1


@pytest.mark.slow
def test_workers_give_the_same_results(monkeypatch):
    monkeypatch.setattr(hxsize.studies.shared.points, "CHUNK", 2)
    monkeypatch.setattr(hxsize.studies.shared.workers, "_WORTH_STARTING", 0.0)
    log = log_of(example(tube__fouling="2e-4 m2K/W"))
    for study in (hxsize.batch, hxsize.reduce):
        assert study(example(), log, workers=2).to_dict() == study(example(), log).to_dict()


def test_rows_whose_balance_fails_give_nothing_to_paste():
    log = log_of(example(tube__coefficient_factor=0.9))
    for spoilt, expected in ((slice(2), approx(0.9, abs=1e-3)), (slice(7), None)):
        outlets = log["annulus.outlet_temperature"].m.copy()
        outlets[spoilt] -= 6
        found = hxsize.reduce(example(), log | {"annulus.outlet_temperature": Quantity(outlets, "K")})
        assert found.changes.get("tube.coefficient_factor") == expected
        assert "unbalanced" in codes(found)
    assert (found.paste, found.to_dict()["calibration"]) == ("", None)


@pytest.mark.parametrize(("factor", "both"), [(0.9, False), (0.5, True), (1.2, False)])
def test_only_what_the_correlations_cannot_explain_is_called_fouling(factor, both):
    flows = Quantity(np.linspace(0.4, 0.41, 4), "kg/s")
    found = hxsize.reduce(example(), log_of(example(tube__coefficient_factor=factor), flows))
    assert ("fouling =" in found.paste) == any("use one of the two" in each.message for each in found.notices) == both
    assert f"coefficient_factor = {factor:.3f}" in found.paste


def test_a_weak_annulus_is_not_called_fouling():
    case = example("water_water", tube__fouling=None, annulus__fouling=None)
    log = log_of(case.replace({"annulus.coefficient_factor": 0.88}), Quantity(np.geomspace(0.5, 2.5, 8), "kg/s"))
    changes = hxsize.reduce(case, log).changes
    assert (changes["tube.fouling"], changes["annulus.coefficient_factor"]) == ("0 m2K/W", approx(0.88, abs=0.02))


def test_a_calibration_narrows_the_margin_only_at_the_flows_that_were_tested():
    case = example(tube__flow="0.3 kg/s")
    for low, narrowed in ((0.25, True), (0.4, False)):
        lines = tomllib.loads(hxsize.reduce(case, log_of(case, Quantity(np.linspace(low, 0.5, 6), "kg/s"))).paste)
        assert ("uncertainty" in lines) == narrowed


@pytest.mark.slow
def test_bands_on_made_up_rigs_hold_the_truth_about_nine_times_in_ten():
    assert sum(bool(band_holds(plain, seed)) for seed in range(20)) >= 15  # the binomial's lower end


def fouling_log(rate, dates=lambda day: day.isoformat(), cleaned=False):
    random, days = np.random.default_rng(3), np.arange(0, 120, 6)
    age = np.where(cleaned & (days < 48), days + 400, days)
    log = hxsize.rate_many(ideal(), {"tube.fouling": Quantity(1e-4 + rate * age, "m**2*K/W")}).si
    outlets = {
        f"{side}.outlet_temperature [K]": random.normal(log.stream(side).outlet_temperature, 0.1)
        for side in ("tube", "annulus")
    }
    return {"when": [dates(date(2026, 1, 1) + timedelta(int(day))) for day in days], **outlets}


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%d-%b-%y 06:00:00.0", "%d.%m.%Y", "%m/%d/%Y 6:00 AM"])
@pytest.mark.parametrize("cleaned", [False, True])
def test_the_day_on_which_fouling_uses_up_the_margin(form, cleaned):
    # An NTU of pi/8 passes the target. That is a U of 500, which 1e-3 of fouling leaves: on day 225.
    case = ideal(target__duty=f"{4e4 * np.pi / (8 + np.pi)} W")
    found = hxsize.reduce(case, fouling_log(4e-6, lambda day: day.strftime(form), cleaned))
    trend, truth = found.trend, date(2026, 1, 1) + timedelta(225)
    assert trend.allowable_fouling_m2K_W == approx(1e-3, rel=1e-4)
    assert trend.earliest - timedelta(2) <= truth <= trend.latest + timedelta(2) < trend.earliest + timedelta(30)
    assert found["h"].m == approx(2000)  # as it is, however thick the deposit
    assert "Nu" not in found._repr_html_().partition("Notices")[0]


def test_a_log_with_no_trend_says_so():
    found = hxsize.reduce(ideal(target__duty="10 kW"), fouling_log(0.0))
    assert found.trend is None
    assert "no trend" in found.notices[0].message
    assert "fouling-trend" in codes(hxsize.reduce(example("water_water"), CASES / "water_water_log.csv"))


def test_products_of_inputs_are_bounded(tmp_path, monkeypatch):
    with pytest.raises(hxsize.CaseError, match=r"samples: 131,072 of them.*Take at most"):
        hxsize.margin(example(segments=10_000), samples=2**17)
    with pytest.raises(hxsize.CaseError, match="points: 100,000 of them"):
        hxsize.sweep(example(segments=10_000), "tube.flow", "0.1 kg/s", "1 kg/s", 100_000)
    monkeypatch.setattr(table_module, "MAX_TABLE_CELLS", 10_000)
    with pytest.raises(hxsize.CaseError, match="rows times columns"):
        from_text(tmp_path, "tube.flow [kg/h]," + ",".join(map(str, range(900))) + "\n" + "300\n" * 20)


@pytest.mark.slow
def test_a_report_whatever_the_settings_and_a_pipe_in_windows_1252(tmp_path):
    (tmp_path / "matplotlibrc").write_text("axes.formatter.use_mathtext: True\n")
    settings = {"MPLBACKEND": "inline-from-jupyter", "MATPLOTLIBRC": str(tmp_path), "PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-m", "hxsize", "rate", GLYCOL, f"--report={tmp_path / 'a.html'}"]
    done = subprocess.run(command, env=os.environ | settings, capture_output=True, check=True)
    assert "Mean dT" in done.stdout.decode("cp1252")
    assert b"?" not in done.stdout
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert not any(each in page for each in ("mathdefault", tmp_path.name, str(CASES)))


def test_plots_from_threads_leave_the_settings_as_they_were():
    import matplotlib

    before, index = dict(matplotlib.rcParams.items()), hxsize.methods()
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(lambda _: index.plot().axes, range(8)))
    assert dict(matplotlib.rcParams.items()) == before
