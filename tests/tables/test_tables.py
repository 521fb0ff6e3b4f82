"""Tables as people save them, batches, and the files that come out."""

import csv
from datetime import datetime

import openpyxl
import pytest
from pytest import approx

import hxsize
from hxsize.tables.write import Dialect, write_table
from tests.support import GLYCOL, example, rated, run

CLEAN = "time,tube.flow [kg/h],annulus.inlet_temperature [°C]\nA,430.5,80.25\nB,1200,70\nC,215.125,60.5\n"
EUROPEAN = CLEAN.replace(",", ";").replace("0.", "0,").replace("5.", "5,")
BODY = CLEAN.partition("\n")[2]
TAGS = {"FT-101": "tube.flow [kg/h]", "TI.102": "annulus.inlet_temperature [degC]"}


def rows(tmp_path, data, case=None, **options):
    (tmp_path / "log.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    return hxsize.batch(case or example(), tmp_path / "log.csv", **options).to_dict()["rows"]


def expected():
    points = [(430.5, 80.25), (1200, 70), (215.125, 60.5)]
    return approx(
        [
            rated(example(tube__flow=f"{flow} kg/h", annulus__inlet_temperature=f"{t} C"))["duty_W"]
            for flow, t in points
        ],
        rel=1e-9,
    )


SAVED = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": EUROPEAN,
    "thousands dot": EUROPEAN.replace("1200", "1.200"),
    "quoted commas": "\n".join('"' + line.replace(";", '","') + '"' for line in EUROPEAN.splitlines()),
    "thousands comma": CLEAN.replace("1200", '"1,200"'),
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "windows-1252": CLEAN.encode("cp1252"),
    "title": 'Plant 2; log of E-101, "draft\n\n' + CLEAN,
    "units row": "time,tube.flow,annulus.inlet_temperature\n,kg/h,(°C)\n" + BODY,
    "round brackets": " Time , TUBE.FLOW (KG/H) ,Annulus.Inlet Temperature(degC)\n" + BODY,
    "empty rows": CLEAN.replace("\nB", "\n\n,,\n  \nB"),
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "units in cells": "time,tube.flow,annulus.inlet_temperature\n"
    "A,430.5 kg/h,80.25 C\nB,20 kg/min,158 F\nC,215.125 kg/h,60.5 C\n",
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_every_way_of_saving_gives_the_single_ratings(tmp_path, data):
    found = rows(tmp_path, data)
    assert [row["duty_W"] for row in found] == expected()
    assert [list(row["columns"].values()) for row in found] == [["A"], ["B"], ["C"]]


def test_ordinary_headers_pass_through(tmp_path):
    others = ["Timestamp", "Operator", "Composition", "Valve position (%)", "Ambient temperature [C]", "Comment", "run"]
    (row,) = rows(tmp_path, ",".join(others) + ",tube.flow [kg/s]\n" + "x," * len(others) + "0.1\n")
    assert list(row["columns"]) == others


def test_a_historians_tags(tmp_path):
    assert [
        row["duty_W"] for row in rows(tmp_path, "time,ft-101,TI.102 [C]\n" + BODY, example(columns=TAGS))
    ] == expected()


def test_a_workbook_with_a_title_dates_and_a_second_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet, day = book.create_sheet("log"), datetime(2026, 1, 5)
    for row in (
        ["E-101"],
        [],
        CLEAN.split("\n")[0].split(","),
        [day, 430.5, "80,25"],
        [day, 1200, 70],
        [],
        [day, 215.125, 60.5],
    ):
        sheet.append(row)
    book.save(tmp_path / "log.xlsx")
    found = hxsize.batch(example(), tmp_path / "log.xlsx").to_dict()["rows"]
    assert [row["duty_W"] for row in found] == expected()
    assert [row["line"] for row in found] == [4, 5, 7]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (CLEAN.replace("tube.flow", "tube.flwo"), 'nearly the key "tube.flow"'),
        (CLEAN.replace("tube.flow", "tube flow"), 'nearly the key "tube.flow"'),
        (CLEAN.replace("[kg/h]", "kg/h"), 'nearly the key "tube.flow"'),
        (CLEAN.replace(" [kg/h]", ""), "no unit"),
        (CLEAN.replace("kg/h", "m"), "not a unit of mass flow"),
        (CLEAN.replace("time", "tube.flow [kg/s]"), "two columns"),
        (CLEAN.replace("\nA", "\n,kg/s,C\nA"), "both"),
        ("a;tube.flow [kg/h]\nA;1,200\nB;430\n", "--decimal"),
        ("a;tube.flow [kg/h]\nA;1.200\nB;430\n", "--decimal"),
        (CLEAN.replace("\nA", '\n"A'), "quote"),
        ("a,b\n1,2\n", "no header"),
        ("tube.flow [kg/h]\n", "no rows"),
        (b"PK\x03\x04 damaged", "workbook"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_table_that_is_in_doubt_is_refused_with_the_cause(tmp_path, data, words):
    with pytest.raises(hxsize.CaseError, match=words):
        rows(tmp_path, data)


def test_a_quoted_cell_may_hold_a_line_break(tmp_path):
    found = rows(tmp_path, CLEAN.replace("\nA", '\n"pump 2, noisy\nsee log"'))
    assert [row["duty_W"] for row in found] == expected()
    assert [row["line"] for row in found] == [2, 4, 5]


def test_doubt_can_be_settled(tmp_path):
    assert rows(tmp_path, "a;tube.flow [kg/h]\nA;1.200\n", decimal=",")[0]["tube"]["flow_kg_s"] == approx(1 / 3)
    (row,) = rows(tmp_path, "tube.flow_sp,tube.flow [kg/s]\n9,0.1\n", example(columns={"tube.flow_sp": "ignore"}))
    assert row["columns"] == {"tube.flow_sp": "9"}
    with pytest.raises(hxsize.CaseError, match="no such header"):
        rows(tmp_path, "FT-107,TI.102\n1,50\n", example(columns=TAGS))


def test_a_bad_row_gets_its_reason_and_its_line_and_the_others_are_rated(tmp_path):
    bad = ["D,,80", "E,Bad,80", "F,#N/A,80", "G,0,80", "H,400,150", "I,400,5,80", "J,400", "K,nan,80", "L,5,330"]
    found = rows(tmp_path, CLEAN + "\n".join(bad))
    assert [row["duty_W"] for row in found[:3]] == expected()
    assert [row["line"] for row in found] == list(range(2, 14))
    reasons = ["empty", '"Bad"', "#N/A", "above zero", "", "more cells", "2 of 3", "nan", "boil"]
    assert [reason in row["error"] for reason, row in zip(reasons, found[3:], strict=True)] == [True] * 9


def test_residuals_are_measured_less_model(tmp_path):
    outlet = rated(example())["tube"]["outlet_temperature_K"]
    first, unread, crossed = rows(tmp_path, f"tag,tube.outlet_temperature [K]\nA,{outlet + 1.5}\nB,Bad\nC,360\n")
    assert first["residuals"] == approx({"tube_outlet_temperature_K": 1.5})
    assert (unread["residuals"], unread["notices"][-1]["code"]) == (
        {"tube_outlet_temperature_K": None},
        "bad-measurement",
    )
    assert crossed["notices"][-1]["code"] == "temperature-cross"


def test_rows_keep_their_order_across_chunks(tmp_path, monkeypatch):
    monkeypatch.setattr(hxsize.studies.shared.points, "CHUNK", 2)
    found = rows(tmp_path, CLEAN + "D,0,80\nE,400,-5\n" + BODY)
    assert [row["duty_W"] for row in found[:3]] == expected() == [row["duty_W"] for row in found[5:]]
    assert ["error" in row for row in found[3:5]] == [True, True]


def test_output_keeps_the_columns_and_text_stays_text(tmp_path):
    (tmp_path / "log.csv").write_text("=tag,tube.flow [kg/h],offset\n=1+1,432,-5.5\n@x,0,+cmd\n")
    for name in ("out.csv", "out.xlsx"):
        assert run("batch", GLYCOL, tmp_path / "log.csv", "--out", tmp_path / name, "--units", "us").exit_code == 0
    first, second = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert (first["'=tag"], first["offset"], second["'=tag"], second["offset"]) == ("'=1+1", "-5.5", "'@x", "'+cmd")
    assert float(first["duty [Btu/h]"]) == approx(rated(example())["duty_W"] * 3.412142)
    assert (second["duty [Btu/h]"], second["line"]) == ("", "3")
    assert "above zero" in second["error"]
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(cell.value, cell.data_type) for cell in (sheet["A1"], sheet["A2"], sheet["B2"])] == [
        ("=tag", "s"),
        ("=1+1", "s"),
        (432, "n"),
    ]


def test_output_is_in_the_inputs_dialect_and_can_be_read_again(tmp_path):
    (tmp_path / "log.csv").write_text(EUROPEAN, encoding="utf-8")
    run("batch", GLYCOL, tmp_path / "log.csv", "--out", tmp_path / "out.csv")
    again = hxsize.batch(example(), tmp_path / "out.csv").to_dict()["rows"]
    assert [row["residuals"]["tube_outlet_temperature_K"] for row in again] == approx([0, 0, 0], abs=1e-8)


def test_output_is_never_over_an_input_and_never_partial(tmp_path):
    log, link = tmp_path / "log.csv", tmp_path / "link.csv"
    log.write_text(CLEAN, encoding="utf-8")
    link.symlink_to(log)
    for out in (log, link, tmp_path / "none" / "out.csv", tmp_path / "out.txt"):
        assert run("batch", GLYCOL, log, "--out", out).exit_code == 2

    def failing():
        yield ["header"]
        raise KeyboardInterrupt

    for out in (log, tmp_path / "out.xlsx"):
        with pytest.raises(KeyboardInterrupt):
            write_table(out, failing(), Dialect())
    assert log.read_text(encoding="utf-8") == CLEAN
    assert sorted(path.name for path in tmp_path.iterdir()) == ["link.csv", "log.csv"]
