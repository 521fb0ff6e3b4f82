"""Each way in which work could be lost in the page."""

import json
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import hxsize
from hxsize.app.form.entries import tables_of
from tests.app.acting import HEATER, choose, downloaded, field, fill, holds, press, says, sheet, study
from tests.serving import post, served
from tests.support import GLYCOL, run_json

pytestmark = pytest.mark.slow


def test_undo_takes_back_one_edit_at_a_time_and_redo_restores_it(page):
    page.select_option("#examples", "glycol_heater")
    says(page, "Target met")
    field(page, "tube.flow").fill("")
    field(page, "tube.flow").press_sequentially("500 kg/h")
    fill(page, {"annulus.inlet_temperature": "85 C"})
    study(page, "size")
    page.locator(".offers button").click()
    expect(field(page, "geometry.length")).not_to_have_value("6 m")
    adopted = field(page, "geometry.length").input_value()
    page.keyboard.press("ControlOrMeta+Z")
    holds(page, {"geometry.length": "6 m", "annulus.inlet_temperature": "85 C", "tube.flow": "500 kg/h"})
    press(page, "Undo")
    holds(page, {"annulus.inlet_temperature": "80 degC", "tube.flow": "500 kg/h"})
    page.reload()
    press(page, "Undo")
    holds(page, {"tube.flow": "0.12 kg/s"})
    for _ in range(3):
        press(page, "Redo")
    holds(page, {"geometry.length": adopted, "annulus.inlet_temperature": "85 C", "tube.flow": "500 kg/h"})


def test_no_switch_or_menu_throws_an_entry_away(page):
    press(page, "Size a new unit")
    fill(page, HEATER)
    says(page, "5.21 m")
    for group, away, typed, back in (
        ("unit", "single", {"outside.temperature": "60 C"}, "double"),
        ("job", "loss", {"geometry.insulation.thickness": "30 mm"}, "size"),
        ("annulus-kind", "steam", {"annulus.pressure": "2 barg"}, "plain"),
        ("tube-kind", "changing", {"target.tube_superheat": "5 K"}, "plain"),
        ("tube-kind", "own", {"tube.fluid.like": "water"}, "plain"),
    ):
        choose(page, group, away)
        fill(page, typed)
        choose(page, group, back)
        holds(page, HEATER | dict.fromkeys(typed, ""))
        says(page, "5.21 m")
        choose(page, group, away)
        holds(page, typed)
        choose(page, group, back)
    page.select_option("#examples", "oil_cooler")
    expect(field(page, "tube.flow")).not_to_have_value(HEATER["tube.flow"])
    page.select_option("#examples", "-")
    for _ in range(2):
        press(page, "Undo")
    holds(page, HEATER)


def test_each_tab_has_its_own_case_and_a_closed_one_can_be_continued(page, address):
    page.select_option("#examples", "glycol_heater")
    fill(page, {"title": "The first tab"})
    says(page, "10.1 kW")
    other = page.context.new_page()
    other.goto(address)
    other.select_option("#examples", "glycol_heater")
    fill(other, {"title": "The second tab", "tube.flow": "2 gpm"})
    says(other, "11.6 kW")
    assert "The first tab" in sheet(page)
    page.reload()
    holds(page, {"title": "The first tab", "tube.flow": "0.12 kg/s"})
    other.close()
    third = page.context.new_page()
    third.goto(address)
    press(third, "The second tab")
    says(third, "11.6 kW")


def test_the_case_that_an_earlier_version_kept_is_offered(page):
    kept = {"case": {"name": "old.toml", "source": "", "entries": HEATER | {"title": "From before"}, "single": False}}
    page.evaluate("text => { localStorage.hxsize = text }", json.dumps(kept))
    page.reload()
    press(page, "From before")
    says(page, "5.21 m")


def test_a_tab_that_an_earlier_version_left_open_keeps_its_settings(page):
    doc = {"name": "a.toml", "source": "", "entries": HEATER, "job": "size", "single": False, "kinds": {}, "parked": {}}
    pin = {"answer": "Pass.", "figures": [], "single": False, "entries": HEATER, "changes": {"geometry.length": "6 m"}}
    arguments = {"no_fins": True, "key": "tube.flow", "start": "0.07 kg/s", "stop": "0.2 kg/s", "rangeOf": "sweep x"}
    kept = {"doc": doc, "past": [], "future": [], "study": "sweep", "arguments": arguments, "pins": [pin], "units": ""}
    page.evaluate("text => { sessionStorage.hxsize = text }", json.dumps(kept))
    page.reload()
    holds(page, HEATER | {"start": "0.07 kg/s"})
    expect(page.locator("#pinned")).to_contain_text("10.1 kW")
    assert hxsize.load(downloaded(page, "Save case")).search.fins is False


def test_no_key_or_choice_takes_away_what_was_typed(page):
    press(page, "Size a new unit")
    fill(page, {"annulus.pressure": "4 barg", "tube.flow": "1 kg/s"})
    fill(page, {"tube.flow": "2 kg/s"})
    press(page, "Undo")
    choose(page, "annulus-kind", "steam")
    page.focus("#examples")
    for key in ("ArrowDown", "Escape"):
        page.keyboard.press(key)
    holds(page, {"annulus.pressure": "4 barg", "tube.flow": "1 kg/s"})


def test_no_work_in_one_tab_pushes_out_the_case_of_another(page, address):
    other = page.context.new_page()
    other.goto(address)
    for tab in (other, page):
        tab.select_option("#examples", "glycol_heater")
        fill(tab, {"title": "Shared"})
    other.close()
    for number in range(25):
        fill(page, {"title": f"Try {number}"})
        page.select_option("#examples", "-")
        press(page, "Undo")
    page.select_option("#examples", "-")
    press(page, "Shared")
    says(page, "10.1 kW")


def test_what_was_typed_outlives_the_server_and_a_file_that_has_changed(page, tmp_path):
    (given := tmp_path / "heater.toml").write_text(text := Path(GLYCOL).read_text(encoding="utf-8"), encoding="utf-8")
    with served(given) as address:
        page.goto(address)
        says(page, "10.1 kW")
        field(page, "tube.flow").fill("2 gpm")
        says(page, "11.6 kW")
        file = downloaded(page, "Save case")
        entries = json.loads(page.evaluate("sessionStorage.hxsize"))["doc"]["entries"]
        by_app = post(address, "/api/rate", {"case": tables_of(entries)})[1]
    assert run_json("rate", file) == by_app
    assert '"2 gpm"                # or a volume flow' in file.read_text(encoding="utf-8")
    press(page, "Slider: Tube flow")
    field(page, "title").fill("Typed with no server")
    press(page, "Save case")
    expect(page.locator("#status")).to_contain_text("hxsize has stopped")
    expect(page.locator("#alert")).to_contain_text("hxsize has stopped")
    expect(page.locator("#result")).to_have_class("stale")
    given.write_text(text.replace('"0.12 kg/s"', '"0.1 kg/s"'), encoding="utf-8")
    with served(given, port=urlsplit(address).port):
        says(page, "11.6 kW")
        expect(page.locator("#alert")).to_be_hidden()
        expect(page.locator(".chart:not(.stale) svg, .plot:not(.stale) svg").nth(1)).to_be_visible()
        page.reload()
        holds(page, {"title": "Typed with no server"})
        press(page, "Open that file")
        holds(page, {"tube.flow": "0.1 kg/s"})
