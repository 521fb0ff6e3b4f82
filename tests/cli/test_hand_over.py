"""What leaves hxsize needs no retyping: a saved case, and a workbook that stands alone."""

import shutil

import openpyxl
import pytest
from pytest import approx

import hxsize
from tests.support import CASES, example, run, run_json


@pytest.fixture
def cooler(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return shutil.copy(CASES / "product_cooler.toml", tmp_path / "cooler.toml")


def test_a_saved_case_keeps_its_comments_takes_any_set_and_passes(cooler):
    shown = run_json("size", cooler, "--set", "annulus.flow=2000 kg/h", "--save", "sized.toml")["installed"]
    text = cooler.with_name("sized.toml").read_text(encoding="utf-8")
    assert '"2000 kg/h"' in text
    assert all(line in text for line in cooler.read_text(encoding="utf-8").splitlines() if "#" in line)
    again = run_json("rate", "sized.toml", "--check")
    assert (again["hairpins"], again["duty_W"]) == (shown["hairpins"], approx(shown["duty_W"]))


def test_saving_never_writes_over_an_input(cooler):
    before = cooler.read_bytes()
    cooler.with_name("link.toml").hardlink_to(cooler)
    for name in ("cooler.toml", "./cooler.toml", "link.toml"):
        assert run("size", cooler, "--save", name).exit_code == 2
    assert cooler.read_bytes() == before


@pytest.mark.slow
def test_an_answer_of_solve_can_be_picked_and_is_rounded_to_the_side_that_passes(cooler):
    given = (CASES / "glycol_heater.toml", "tube.flow", "--set", "geometry.length=5 m")
    for number, answer in enumerate(run_json("solve", *given)["solutions"], start=1):
        run_json("solve", *given, "--pick", number, "--save", f"{number}.toml")
        assert hxsize.load(f"{number}.toml").tube.flow == approx(answer["value"], rel=1e-5)
        assert hxsize.rate(hxsize.load(f"{number}.toml")).meets_target
    assert (number, run("solve", *given, "--pick", 4).exit_code) == (3, 2)


@pytest.mark.slow
def test_a_swapped_unit_can_be_picked_and_its_cases_are_swapped_with_it(cooler):
    geometry = {"leg_length": "12 ft", "tube_branches": 1, "annulus_branches": 1}
    changes = {
        "geometry": geometry,
        "columns": {"FT-1": "tube.flow [kg/h]"},
        "search.fins": False,
        "check_clean": False,
    }
    example("product_cooler").replace(changes).save("open.toml")
    found = run_json("design", "open.toml", "--top", 1, "--pick", 2, "--save", "swapped.toml")
    saved = hxsize.load("swapped.toml")
    assert (saved.tube.control, list(saved.cases["summer"])) == ("bypass", ["annulus.inlet_temperature"])
    assert saved.to_dict()["columns"] == {"FT-1": "annulus.flow [kg/h]"}
    assert hxsize.rate(saved).si.duty == approx(found["swapped"]["rating"]["duty_W"])
    assert "tube" not in found["candidates"][0]["changes"]


def test_a_workbook_stands_alone_and_a_users_text_stays_text(cooler):
    run_json("rate", cooler, "--set", "title==1+1", "--report", "cooler.xlsx")
    book = openpyxl.load_workbook("cooler.xlsx")
    assert book.sheetnames == ["Specification", "Inputs", "Cases", "Checks", "Profile"]
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if "=1+1" in str(cell.value)} == {"s"}
    assert {"summer", "winter", "turndown"} <= {cell.value for row in book["Cases"].iter_rows() for cell in row}


def test_the_settings_of_a_search_are_kept_in_the_case_and_an_argument_wins():
    case = example(search={"confidence": 0.9})
    by_argument = hxsize.size(example(), 0.9, samples=64)
    assert hxsize.size(case, samples=64).si.length == by_argument.si.length
    assert hxsize.size(case, 0.6, samples=64).confidence == 0.6
    oil = example("oil_cooler", geometry={"tube_branches": 1, "annulus_branches": 1, "leg_length": "15 ft"})
    assert "fins" in hxsize.design(oil, top=1).chosen.geometry
    assert "fins" not in hxsize.design(oil.replace({"search.fins": False}), top=1).chosen.geometry
