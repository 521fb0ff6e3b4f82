"""Files as rigs and loggers write them."""

import codecs
from datetime import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx

import hxsize
from hxsize.setup.logs.log import read_log
from hxsize.tables.read import TableFile
from tests.support import GLYCOL, example, run

NUMBERED = {"#2": "tube.flow [kg/s]", "#3": "tube.inlet_temperature [C]"}
TAGGED = {"m": "tube.flow [kg/s]", "t": "tube.inlet_temperature [C]"}


def read(text, columns=None, encoding="utf-8"):
    return read_log(example(columns=columns), TableFile("log", text.encode(encoding)))


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("0,0.1,20.5\n5,0.2,21.5\n", NUMBERED),
        ("0;0,1;20,5\n5;0,2;21,5\n", NUMBERED),
        ("  0   0.1  20.5\n  5   0.2  21.5\n", NUMBERED),
        ("Run 7\nwhen,flow,in\n0,0.1,20.5\n5,0.2,21.5\n", NUMBERED),
        ("n,tube.flow [kg/s],in\n0,0.1,20.5\n5,0.2,21.5\n", {"#3": NUMBERED["#3"]}),
        ("m t\n0,1\t20,5\n0,2\t21,5\n", TAGGED),
        ("m,t\n0.1\t20.5\n0.2\t21.5\n", TAGGED),
        ("m,t\n0,1;20,5\n0,2;21,5\n", TAGGED),
        ("m\tt\n0.1 20.5\n0.2 21.5\n", TAGGED),
        ("tube.flow [kg/s] tube.inlet_temperature (C)\n0.1,20.5\n0.2,21.5\n", None),
    ],
)
def test_with_no_header_or_one_that_is_parted_otherwise(text, columns):
    log = read(text, columns)
    assert not log.refusals
    assert [each.values for each in log.inputs.values()] == [approx([0.1, 0.2]), approx([293.65, 294.65])]


def test_numbers_map_the_columns_of_a_workbook_and_a_frame(tmp_path):
    frame = pd.DataFrame([[0, 0.1, 20.5], [5, 0.2, 21.5]])
    frame.to_excel(tmp_path / "log.xlsx", header=False, index=False)
    for table in (frame, tmp_path / "log.xlsx"):
        assert read_log(example(columns=NUMBERED), table).inputs["tube.flow"].values == approx([0.1, 0.2])


def test_two_columns_that_both_end_in_a_unit():
    assert read("tube.flow [kg/s],Level [%]\n0.1,50\n").origin(0)["columns"] == {"Level [%]": "50"}


@pytest.mark.parametrize(
    ("header", "cells", "hours"),
    [
        ("when", ["13/01/2026 11:00 a.m.", "13/01/2026 1:30 p.m."], 2.5),
        ("when", ["2026-03-29T01:00:00+01:00", "2026-03-29T03:00:00+02:00"], 1),
        ("when", ["2026-03-29 01:00Z", "2026-03-29 01:00 UTC-5"], 5),
        ("when", ["2026-01-01", "46024.5"], 36),  # a spreadsheet's 46023 is 2026-01-01
        ("Date", ["46023", "46024.5"], 36),
        ("Time [min]", ["0", "90"], 1.5),
        ("t", ["0", "5400"], 1.5),
        ("clock", ["23:30:00", "00:30:00"], 1),
        ("day;clock", ["2026-01-01;08:00", "2026-01-02;09:00"], 25),
    ],
)
def test_times(header, cells, hours):
    log = read(
        "\n".join([f"{header};tube.flow [kg/s]", *(f"{cell};0.1" for cell in cells)]),
        {"t": "time [s]"} if header == "t" else None,
    )
    assert np.diff(log.clock.seconds) == approx([3600 * hours])


@pytest.mark.parametrize(
    ("cells", "first", "said"),
    [
        (["26-01-20", "26-01-27", "26-02-03"], datetime(2026, 1, 20), "come first"),
        (["20-01-26", "27-01-26", "03-02-26"], datetime(2026, 1, 20), "come last"),
        (["26-01-05", "26-01-12", "26-01-19"], datetime(2005, 1, 26), "come last"),
    ],
)
def test_a_two_digit_year_stays_last_unless_only_the_other_way_is_in_order(cells, first, said):
    log = read("\n".join(["when,tube.flow [kg/s]", *(f"{cell},0.1" for cell in cells)]))
    assert log.dates.days[0] == (first - datetime(1970, 1, 1)).days
    assert said in log.clock.remarks[0]


def test_an_array_formula_with_no_value_and_a_padded_number(tmp_path):
    book = openpyxl.Workbook()
    book.calculation.fullCalcOnLoad = True
    for row in (["tube.flow [kg/h]", "tube.inlet_temperature [C]"], [400], [400, 0], [400, 20]):
        book.active.append(row)
    book.active["B2"] = openpyxl.worksheet.formula.ArrayFormula("B2:B3", "=A2:A3/20")
    book.active["A4"].number_format = "0.0_%"
    book.save(tmp_path / "log.xlsx")
    found = hxsize.batch(example(), tmp_path / "log.xlsx")
    assert ["no stored value" in each for each in found.errors.values()] == [True, True]
    assert found[2].si.tube.flow == approx(400 / 3600)


def test_a_filtered_frames_index_passes_through():
    frame = pd.DataFrame({"tube.flow [kg/s]": [0.1, 0.2, 0.3]})
    assert hxsize.batch(example(), frame[frame.iloc[:, 0] > 0.15]).to_frame()["index"].tolist() == [1, 2]
    assert "index" not in hxsize.batch(example(), frame).to_frame()


def test_windows_1252_is_read_and_a_csv_with_such_letters_gets_a_mark(tmp_path):
    for name, encoding in (("Kühler", "cp1252"), ("Kühler", "utf-8"), ("cooler", "cp1252")):
        (tmp_path / "in.csv").write_bytes(f"unit,tube.flow [kg/s]\n{name},0.1\n".encode(encoding))
        assert run("batch", GLYCOL, tmp_path / "in.csv", "--out", tmp_path / "out.csv").exit_code == 0
        assert name in (tmp_path / "out.csv").read_text(encoding="utf-8")
        assert (tmp_path / "out.csv").read_bytes().startswith(codecs.BOM_UTF8) == (name == "Kühler")
