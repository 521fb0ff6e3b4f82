"""The app, as a user meets it in Chromium."""

import json
import os
import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from hxsize.app.entries import tables_of
from tests.serving import post, served
from tests.support import CASES, GLYCOL, run_json

pytestmark = pytest.mark.slow
expect.set_options(timeout=60_000)
HEATER = {
    "geometry.tube_size": "19 x 1.6 mm",
    "geometry.shell_inner_diameter": "32 mm",
    "geometry.wall": "16 W/m K",
    "tube.fluid": "ethylene glycol 50 wt%",
    "tube.flow": "0.12 kg/s",
    "tube.inlet_temperature": "20 C",
    "annulus.fluid": "water",
    "annulus.flow": "0.3 kg/s",
    "annulus.inlet_temperature": "80 C",
    "target.tube_outlet_temperature": "42 C",
}


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as driver:
        installed = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
        try:
            launched = driver.chromium.launch(executable_path=installed)
        except Error:
            if os.environ.get("HXSIZE_NEEDS_BROWSER"):
                raise
            pytest.skip("There is no Chromium. Install it, or run: playwright install chromium")
        yield launched
        launched.close()


@pytest.fixture
def page(browser, address):
    """At an empty start. It must raise no error, and ask nothing of another host."""
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        opened, faults = context.new_page(), []
        opened.on("pageerror", lambda error: faults.append(error))
        opened.on(
            "request",
            lambda request: faults.extend([request.url] * (urlsplit(request.url).hostname not in ("127.0.0.1", None))),
        )
        opened.goto(address)
        says(opened, "Fill in the marked fields")
        yield opened
        assert faults == []


def says(page, words):
    expect(page.locator("#result:not(.stale) .answer")).to_contain_text(words)


def field(page, path):
    return page.locator(f'[name="{path}"]')


def fill(page, entries):
    for path, text in entries.items():
        field(page, path).fill(text)


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def downloaded(page, name):
    with page.expect_download() as waiting:
        press(page, name)
    return Path(waiting.value.path())


def test_size_a_double_pipe_and_file_its_datasheet(page):
    page.click("[data-study=size]")
    fill(page, HEATER)
    says(page, "A length of 5.19 m meets the target")
    expect(page.locator("#drawing svg")).to_contain_text("15.80 mm")
    expect(page.locator(".plot:not(.stale) svg").nth(1)).to_be_visible()
    expect(field(page, "geometry.tube_inner_diameter")).to_be_hidden()
    assert "A length of 5.19 m" in downloaded(page, "Datasheet").read_text(encoding="utf-8")
    assert downloaded(page, "CSV").read_text(encoding="utf-8").startswith("x [m],")
    page.select_option("#units", "us")
    says(page, "17.0 ft")
    page.click("[data-study=design]")
    press(page, "1. 1 hairpin")
    expect(field(page, "geometry.hairpins")).to_have_value("1")


def test_rate_a_tube_at_low_flow_and_slide_it_by_keyboard_on_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.get_by_label("Single tube").check()
    fill(page, {"geometry.tube_inner_diameter": "10 mm", "geometry.length": "2 m", "tube.fluid": "water"})
    fill(page, {"tube.flow": "1 L/min", "tube.inlet_temperature": "20 C", "outside.temperature": "60 C"})
    says(page, "It transfers")
    expect(field(page, "annulus.flow")).to_be_hidden()
    press(page, "Pin")
    field(page, "tube.flow").focus()
    for key in ("Tab", "Enter", "Home"):
        page.keyboard.press(key)
    expect(field(page, "tube.flow")).to_have_value("0.1 L/min")
    expect(page.locator(".slider small")).to_contain_text("Duty, 0 to")
    says(page, " W.")
    expect(page.locator("#pinned tr").nth(2)).to_contain_text("0.1 L/min")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_check_a_margin_cancel_it_and_adopt_a_remedy(page):
    fill(page, HEATER | {"geometry.length": "6 m"})
    press(page, "more case keys")
    field(page, "segments").fill("6")
    says(page, "Target met")
    page.click("[data-study=margin]")
    press(page, "Cancel")
    expect(page.locator("#status")).to_contain_text("out of date")
    expect(page.locator("#result")).to_have_class("stale")
    expect(page.get_by_role("button", name="Datasheet")).to_be_disabled()
    press(page, "Run again")
    says(page, "Marginal")
    press(page, "A re-entrant inlet")
    says(page, "Adequate")
    press(page, "Undo")
    expect(field(page, "geometry.inlet")).to_have_value("")


def test_a_wrong_entry_its_mending_and_text_that_stays_text(page):
    page.select_option("#examples", "glycol_heater")
    says(page, "Target met")
    markup = "<img src=x onerror=alert(1)>"
    fill(page, {"title": markup, "tube.fluid": markup, "tube.flow": "3 m"})
    expect(page.locator(".field", has=field(page, "tube.flow"))).to_contain_text("not a unit of mass flow")
    expect(page.locator(".field", has=field(page, "tube.fluid"))).to_contain_text(markup)
    assert page.locator("img").count() == 0
    fill(page, {"tube.fluid": "water", "tube.flow": "3 L/min"})
    says(page, "Target met")
    expect(field(page, "tube.flow")).to_have_attribute("aria-invalid", "false")


def test_solve_and_sweep(page):
    page.select_option("#examples", "oil_cooler")
    page.click("[data-study=sweep]")
    says(page, "rows rated")
    page.click("[data-study=solve]")
    press(page, "tube.flow = 0.355")
    page.click("[data-study=rate]")
    says(page, "0.0 % over")


def test_a_log_is_mapped_by_menus_and_its_calibration_adopted(page):
    page.select_option("#examples", "water_water")
    says(page, "Target met")
    page.click("[data-study=reduce]")
    rows = (CASES / "water_water_log.csv").read_text(encoding="utf-8").splitlines()[2:]
    data = "\n".join(["Unit 7", "day,FT-1,<b>TI-2</b> [C],TI-3 [C]", *rows]).encode()
    page.set_input_files("#log-file", {"name": "log.csv", "mimeType": "text/csv", "buffer": data})
    page.get_by_label("Key of FT-1").select_option("tube.flow")
    page.get_by_label("Unit of FT-1").fill("m3/h")
    page.get_by_label("Key of <b>TI-2</b>").select_option("tube.outlet_temperature")
    page.get_by_label("Key of TI-3").select_option("annulus.outlet_temperature")
    says(page, "16 of 16 rows reduced")
    press(page, "The calibration")
    expect(field(page, "tube.fouling")).to_have_value("0.000441 m2K/W")
    page.click("[data-study=batch]")
    says(page, "16 of 16 rows rated")


def test_what_was_typed_outlives_the_server_and_is_saved_as_the_command_reads_it(page):
    with served(GLYCOL) as address:
        page.goto(address)
        says(page, "10.1 kW")
        field(page, "tube.flow").fill("2 gpm")
        says(page, "11.7 kW")
        file = downloaded(page, "Save case")
        entries = json.loads(page.evaluate("localStorage.hxsize"))["case"]["entries"]
        by_app = post(address, "/api/rate", {"case": tables_of(entries)})[1]
    assert run_json("rate", file) == by_app
    assert '"2 gpm"                # or a volume flow' in file.read_text(encoding="utf-8")
    field(page, "title").fill("Typed with no server")
    expect(page.locator("#status")).to_contain_text("hxsize has stopped")
    expect(page.locator("#result")).to_have_class("stale")
    with served(GLYCOL, port=urlsplit(address).port):
        page.reload()
        says(page, "11.7 kW")
        expect(field(page, "title")).to_have_value("Typed with no server")
