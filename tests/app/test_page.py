"""What the server does for the page, asked without a browser."""

import base64
import re

import pytest

from hxsize.app.form.entries import entries_of, tables_of
from hxsize.app.form.fields import KEYS, schema
from hxsize.app.page.asked import Asked
from hxsize.app.page.columns import columns
from hxsize.app.page.editing import opened
from hxsize.case.schema.keys import read_value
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


def suggested(lines, entries=WATER):
    file = {"name": "log.csv", "data": base64.b64encode("\n".join(lines).encode()).decode()}
    return [each["suggested"] for each in columns(Asked({"entries": entries, "file": file}))["columns"]]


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
