"""What the server does for the page, asked without a browser."""

import base64
import mimetypes
import re
from itertools import permutations
from math import log

import pytest
from pytest import approx
from starlette.requests import Request

import hxsize
from hxsize.app import server
from hxsize.app.form.entries import entries_of, tables_of
from hxsize.app.form.fields import KEYS, schema
from hxsize.app.page.asked import Asked
from hxsize.app.page.columns import columns
from hxsize.app.page.editing import opened
from hxsize.app.page.results import Studies
from hxsize.app.page.tabs import Tabs
from hxsize.case.schema.keys import read_value
from hxsize.tables.read import TableFile
from tests.serving import post
from tests.support import CASES, example

WATER = entries_of(example("water_water").to_dict())
ROWS = (CASES / "water_water_log.csv").read_text(encoding="utf-8").splitlines()[2:]
# That log's own headers.
LOGGED = [
    ("date", ""),
    ("tube.flow", "m3/h"),
    ("tube.outlet_temperature", "degC"),
    ("annulus.outlet_temperature", "degC"),
]


def test_every_hint_is_a_value_that_its_field_takes_in_its_own_units():
    for field in (each for each in schema() if each["path"] in KEYS):
        for si, us in field["hints"].values():
            assert not re.search(r"\d (mm|m|kg|kW|W|bar|C)\b", us), field["path"]
            for text in filter(None, re.split(", or ", f"{si}, or {us}")):
                read_value(field["path"], tables_of({"value": text})["value"], KEYS[field["path"]].reader)
        assert field["hints"]["any"][0] or not field["numeric"], field["path"]


def test_the_streams_come_before_the_pipes_and_an_outlet_follows_its_inlet():
    usual = [each["path"] for each in schema() if each["when"]]
    assert usual.index("target.tube_outlet_temperature") == usual.index("tube.inlet_temperature") + 1
    assert usual[0] == "tube.fluid"
    assert usual[-1].startswith("geometry.")


def read_columns(data, entries, **more):
    file = {"name": "log.csv", "data": base64.b64encode(data).decode()}
    return columns(Asked({"entries": entries, "file": file, **more}))


def suggested(lines, entries=WATER, answers=1):
    found = read_columns("\n".join(lines).encode(), entries)
    assert len(found["answers"]) == answers
    return [found["answers"][0]["keys"].get(place, each["clock"]) for place, each in enumerate(found["columns"])]


@pytest.mark.parametrize(
    "header",
    [None, "When,FT-101,TI-102,TI-103", "Stamp,cold flow,cold out,hot out", "d,Flow [m3/h],T1 [degC],T2 [degC]"],
)
def test_a_log_suggests_its_own_mapping(header):
    assert suggested([header, *ROWS] if header else ROWS) == LOGGED


def test_a_unit_is_told_from_the_values_and_a_strange_column_is_left_alone():
    rows = ["Elapsed (min),shell_in,tube flow,Level [%],TT-7", "0,194,16,55,140", "5,195,15.5,54,139"]
    assert suggested(rows) == [
        ("time", "min"),
        ("annulus.inlet_temperature", "F"),
        ("tube.flow", "gpm"),
        None,
        ("annulus.outlet_temperature", "F"),
    ]


VALUES = ("87.5", "57.4", "15.7", "59.1", "5.4", "3.6")  # the cold stream leaves warmer than the hot one
HOT_IN_THE_TUBE = [f"{side}.{end}let_temperature" for side in ("tube", "annulus") for end in ("in", "out")]
HOT_IN_THE_TUBE += ["tube.flow", "annulus.flow"]


@pytest.mark.parametrize(
    "header",
    [
        "Hot in (C),Hot out (C),Cold in (C),Cold out (C),Hot flow m3/h,Cold flow m3/h",
        "Thi,Tho,Tci,Tco,mh,mc",
        "Oil supply C,Oil return C,CW supply C,CW return C,Oil m3/h,CW m3/h",
        "Whey in [C],Whey out [C],Brine in [C],Brine out [C],Whey [t/h],Brine [t/h]",
        "TI-101 [C],TI-102 [C],TI-201 [C],TI-202 [C],FT-101 [t/h],FT-201 [t/h]",
    ],
)
def test_the_order_of_the_columns_has_no_part_in_the_suggestion(header):
    names = header.split(",")
    for order in list(permutations(range(6)))[::61]:
        lines = [",".join(each[place] for place in order) for each in (names, VALUES, VALUES)]
        assert [key for key, _ in suggested(lines, {}, answers=2)] == [HOT_IN_THE_TUBE[place] for place in order]


@pytest.mark.parametrize(
    "top",
    [
        [",Hot side,,Cold side,,Hot,Cold", "Day,In [C],Out [C],In [C],Out [C],Flow [t/h],Flow [t/h]"],
        ["Day,Hot in,Hot out,Cold in,Cold out,Hot flow,Cold flow", ",C,C,C,C,t/h,t/h"],
        [",C,C,C,C,t/h,t/h", "Day,Hot in,Hot out,Cold in,Cold out,Hot flow,Cold flow"],
        ["Unit,E-7,Duty,Cold room,Site,South,Rev 2,By,QA", "Day,Thi C,Tho C,Tci C,Tco C,mh t/h,mc t/h"],
        [
            "Tag,A,B,C1,D,E,G",
            "Description,Oil inlet,Oil outlet,Water inlet,Water outlet,Oil flow,Water flow",
            "Units,C,C,C,C,t/h,t/h",
        ],
    ],
)
def test_rows_of_groups_units_and_titles_and_the_mapping_then_reads_the_log(top):
    data = "\n".join([*top, *(f"2026-03-0{day},{','.join(VALUES)}" for day in range(1, 5))]).encode()
    found = read_columns(data, {})
    keys = found["answers"][0]["keys"]
    assert [keys[place] for place in range(1, 7)] == list(zip(HOT_IN_THE_TUBE, ["C"] * 4 + ["t/h"] * 2, strict=True))
    mapping = {found["columns"][place]["tag"]: f"{key} [{unit}]" for place, (key, unit) in keys.items()}
    case = hxsize.Case.from_dict({"tube": {"fluid": "water"}, "annulus": {"fluid": "water"}, "columns": mapping})
    reduced = hxsize.reduce(case, TableFile("log.csv", data))
    assert reduced.si.lmtd == approx([(41.7 - 28.4) / log(41.7 / 28.4)] * 4)


def test_the_ambient_and_hxsizes_own_output_are_left_out_and_a_header_can_be_chosen():
    lines = ["A,B,C1,D,E", "Ambient C,Shell in C,Shell out C,model duty [kW],Tube pressure in (barg)", "12,80,60,5,3"]
    assert suggested(lines, {}) == [
        None,
        ("annulus.inlet_temperature", "C"),
        ("annulus.outlet_temperature", "C"),
        None,
        None,
    ]
    found = read_columns("\n".join(lines).encode(), {}, header="1")
    assert [each["header"] for each in found["columns"]] == lines[0].split(",")


def run(study, entries, **more):
    return Studies(None, Tabs()).run(Asked({"study": study, "entries": entries, **more}))


def marked(reply):
    return [each["path"] for each in reply["faults"]]


def test_a_slip_demands_nothing_that_the_study_is_to_find():
    slipped = WATER | {"tube.fouling": "0.0002"}
    no_flow = {path: text for path, text in slipped.items() if path != "annulus.flow"}
    assert marked(run("size", no_flow | {"annulus.min_outlet_temperature": "50 C"})) == ["tube.fouling"]
    assert marked(run("solve", no_flow, arguments={"key": "annulus.flow"})) == ["tube.fouling"]
    assert marked(run("reduce", no_flow, given=["annulus.flow"])) == ["tube.fouling"]
    assert marked(run("rate", no_flow)) == ["tube.fouling", "annulus.flow"]


def test_an_impossible_target_marks_its_field():
    reply = run("size", WATER | {"target.duty": "330 kW"})
    assert reply["refusal"] and marked(reply) == ["target.duty"]
    assert marked(run("size", WATER | {"target.tube_outlet_temperature": "85 C"})) == ["target.duty"]


def test_an_example_in_a_message_is_in_the_units_of_the_case():
    (fault,) = run("rate", WATER | {"tube.fouling": "0.001"}, units="us")["faults"]
    assert '"0.0011 h ft2 F/Btu"' in fault["text"] and "m2K/W" not in fault["text"]


def test_a_property_that_no_fluid_has_is_refused_by_its_row():
    oil = {"density": "870 kg/m3", "specific_heat": "2 kJ/kg K", "temperature": '["10 C", "90 C"]'}
    entries = {path: text for path, text in WATER.items() if path != "tube.fluid"}
    swapped = oil | {"viscosity": "0.13 cP", "conductivity": '["60 W/m K", "5 W/m K"]'}
    (fault,) = run("rate", entries | {f"tube.fluid.{name}": text for name, text in swapped.items()})["faults"]
    assert (fault["path"], "no real fluid" in fault["text"]) == ("tube.fluid.conductivity", True)
    slipped = oil | {"viscosity": '["60 cP", "5"]', "conductivity": "0.13 W/m K"}
    (fault,) = run("rate", entries | {f"tube.fluid.{name}": text for name, text in slipped.items()})["faults"]
    assert 'row 2 is "5"' in fault["text"] and "[" not in fault["text"]


def test_scripts_have_their_type_whatever_the_system_calls_them(monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    assert server._file(Request({"type": "http", "path_params": {"name": "main.js"}})).media_type == "text/javascript"


def test_a_file_in_windows_1252_keeps_its_letters():
    assert opened('title = "Kühler"'.encode("cp1252"), "case.toml")["entries"] == {"title": "Kühler"}


def test_one_tabs_runs_leave_anothers_result(address):
    def run(tab):
        return post(address, "/page/run", {"tab": tab, "study": "rate", "entries": WATER})[1]["result"]

    kept = run("first")
    for _ in range(40):
        run("second")
    asked = {"tab": "first", "result": kept, "suffix": ".csv"}
    assert post(address, "/page/download", asked)[0] == 200
    post(address, "/page/leave", {"tab": "first"})
    assert post(address, "/page/download", asked)[0] == 400
