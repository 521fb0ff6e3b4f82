"""Each job, typed into the page from an empty start. The expected figures are those of the Python calls."""

import re
from io import BytesIO

import pytest
from playwright.sync_api import expect

import hxsize
from hxsize.app.form.entries import entries_of, tables_of
from hxsize.units.display import figure
from tests.app.acting import (
    HEATER,
    choose,
    downloaded,
    field,
    fill,
    holds,
    paste,
    press,
    says,
    sheet,
    speaks_no_command,
    study,
)
from tests.support import CASES

pytestmark = pytest.mark.slow
TOLUENE = {
    "tube.fluid": "toluene",
    "tube.flow": "3000 kg/h",
    "tube.pressure": "3 barg",
    "tube.inlet_temperature": "95 C",
    "target.tube_outlet_temperature": "45 C",
    "tube.fouling": "0.0002 m2K/W",
    "tube.max_pressure_drop": "0.7 bar",
    "annulus.fluid": "cooling water",
    "annulus.pressure": "3 barg",
    "annulus.inlet_temperature": "25 C",
    "annulus.max_outlet_temperature": "40 C",
    "annulus.fouling": "0.0002 m2K/W",
    "annulus.max_pressure_drop": "0.7 bar",
}


def case_of(entries):
    return hxsize.Case.from_dict(tables_of(entries))


def length_of(entries):
    return f"A length of {figure(hxsize.size(case_of(entries)).si.length)} m"


def test_a_cooler_is_designed_and_each_candidate_can_be_tried(page):
    press(page, "Size a new unit")
    fill(page, TOLUENE)
    first, second, *others = hxsize.design(case_of(TOLUENE)).offered
    says(page, first.description)
    expect(page.locator(".figures")).to_contain_text(f"Duty{figure(first.rating.si.duty / 1e3)} kW")
    expect(page.locator(".proposed")).to_be_visible()
    assert f"Flow kg/h 3000 3000 {first.rating.si.annulus.flow * 3600:.0f}" in sheet(page)
    speaks_no_command(page)
    for candidate, label in ((second, "#2: "), (first, "#1: "), (second, "#2: ")):
        press(page, label + candidate.description)
        holds(page, {f"geometry.{name}": str(candidate.geometry[name]) for name in ("hairpins", "leg_length")})
        expect(page.locator("#bar")).to_be_focused()
        holds(page, {"annulus.flow": f"{candidate.rating.si.annulus.flow * 3600:.0f} kg/h"})
        says(page, f"it transfers {figure(candidate.rating.si.duty / 1e3)} kW")
    assert f"Mass of the pipes {figure(second.si.mass)} kg" in sheet(page)
    expect(page.locator("#details .offers button")).to_have_count(2 + len(others))
    drop = figure(second.rating.si.tube.pressure_drop / 1e3)
    expect(page.locator("section", has_text="Regime (method)")).to_contain_text(f"{drop} (70.0 allowed)")
    fill(page, {"geometry.wall": "316"})
    saved = hxsize.rate(hxsize.load(downloaded(page, "Save case")))
    says(page, f"t transfers {figure(saved.si.duty / 1e3)} kW")
    assert saved.si.duty < 0.99 * second.rating.si.duty


def test_steam_is_a_visible_choice(page):
    press(page, "Size a new unit")
    choose(page, "annulus-kind", "steam")
    entries = {path: text for path, text in HEATER.items() if "annulus" not in path} | {"annulus.pressure": "2 barg"}
    fill(page, entries)
    says(page, length_of(entries | {"annulus.fluid": "steam", "annulus.condensing": "true"}))
    assert "steam (condensing)" in sheet(page)


@pytest.mark.parametrize(
    ("name", "job", "kinds"),
    [
        ("heat_pump_condenser", "Size a new unit", {"annulus-kind": "changing"}),
        ("wort_chiller", "Rate an existing unit", {}),
        ("ketchup_cooler", "Rate an existing unit", {}),
        ("lagged_line", "Heat loss from a line", {}),
    ],
)
def test_an_example_can_be_typed_with_no_hidden_field(page, name, job, kinds):
    press(page, job)
    for group, kind in kinds.items():
        choose(page, group, kind)
    sizes = job.startswith("Size")
    left_out = ("title", "uncertainty", "annulus.phase_change", *["geometry.length"] * sizes)
    entries = entries_of(hxsize.load(CASES / f"{name}.toml").to_dict())
    entries = {path: text for path, text in entries.items() if not path.startswith(left_out)}
    fill(page, entries)
    says(page, length_of(entries) if sizes else f"s {figure(hxsize.rate(case_of(entries)).si.duty / 1e3)} kW")
    assert "Area installed" in sheet(page)
    speaks_no_command(page)


def test_properties_are_pasted_from_a_spreadsheet(page):
    press(page, "Size a new unit")
    choose(page, "tube-kind", "own")
    table = "Viscosity (cP)\tT [°C]\tPr\tDensity, kg/m3\tcp\tk [W/m K]\n"
    table += "4,5\t10\t40\t1070\t3,3\t0,38\n1,1\t90\t9\t1020\t3,6\t0,42\n"
    paste(page, page.get_by_label("Tube density, row 1"), table)
    expect(page.locator("#alert")).to_contain_text("not taken: Pr")
    entries = {path: text for path, text in HEATER.items() if path != "tube.fluid"}
    fill(page, entries)
    expect(page.locator("#section-tube .grid .fault")).to_contain_text("no unit")
    page.get_by_label("Unit of Tube specific heat").fill("kJ/kg K")
    fluid = {
        "temperature": '["10 C", "90 C"]',
        "viscosity": '["4.5 cP", "1.1 cP"]',
        "density": '["1070 kg/m3", "1020 kg/m3"]',
        "specific_heat": '["3.3 kJ/kg K", "3.6 kJ/kg K"]',
        "conductivity": '["0.38 W/m K", "0.42 W/m K"]',
    }
    says(page, length_of(entries | {f"tube.fluid.{name}": text for name, text in fluid.items()}))
    page.reload()
    expect(page.get_by_label("Tube viscosity, row 2")).to_have_value("1,1")
    page.get_by_label("Tube viscosity, row 1").fill("")
    says(page, "Mend this first")


def test_a_thick_product_of_ones_own(page):
    press(page, "Size a new unit")
    choose(page, "tube-kind", "own")
    entries = {path: text for path, text in HEATER.items() if path != "tube.fluid"}
    entries |= {"tube.fluid.like": "water", "tube.fluid.consistency": "2", "tube.fluid.flow_index": "0.4"}
    fill(page, entries)
    says(page, length_of(entries))


def test_answers_come_as_typed_until_the_menu_says_otherwise(page):
    press(page, "Size a new unit")
    degrees = {"tube.inlet_temperature": "68 F", "target.tube_outlet_temperature": "107.6 F"}
    fill(page, HEATER | degrees | {"annulus.inlet_temperature": "176 F"})
    says(page, "A length of 17.1 ft")
    expect(field(page, "tube.max_pressure_drop")).to_have_attribute("placeholder", "e.g. 10 psi")
    expect(page.locator("#drawing svg")).to_contain_text("0.6220 in")
    expect(field(page, "geometry.tube_inner_diameter")).to_be_hidden()
    page.select_option("#units", "si")
    says(page, "A length of 5.21 m")
    assert downloaded(page, "CSV").read_text(encoding="utf-8").startswith("x [m],")


def test_the_slider_has_a_chart_and_works_by_keyboard_on_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 800})
    press(page, "Rate an existing unit")
    choose(page, "unit", "single")
    fill(page, {"tube.fluid": "water", "tube.flow": "1.5 L/min", "tube.inlet_temperature": "20 C"})
    fill(page, {"outside.temperature": "60 C", "geometry.tube_inner_diameter": "10 mm", "geometry.length": "2 m"})
    says(page, "It transfers")
    expect(field(page, "annulus.flow")).to_be_hidden()
    press(page, "Pin")
    fill(page, {"geometry.length": "3 m"})
    field(page, "tube.flow").focus()
    for key in ("Tab", "Enter", "Home"):
        page.keyboard.press(key)
    holds(page, {"tube.flow": "0.15 L/min"})
    chart = page.locator(".chart:not(.stale) svg")
    for words in ("laminar", "transition", "Tube flow, L/min", "Duty, kW"):
        expect(chart).to_contain_text(words)
    expect(chart.locator("rect.turbulent, circle.pin")).to_have_count(2)
    box = chart.bounding_box()
    chart.hover(position={"x": 0.98 * box["width"], "y": 50})
    expect(page.locator(".slider output")).to_have_text(
        re.compile(r"4.74 L/min: [\d.]+ kW, turbulent, passes. Pin 1: [\d.]+ kW at 1.5 L/min")
    )
    expect(page.locator("#pinned tr").nth(2)).to_contain_text("0.15 L/min")
    expect(page.locator("#ticker")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    press(page, "Undo")
    holds(page, {"tube.flow": "1.5 L/min"})


def test_a_failed_check_leads_to_its_field_and_to_a_cure(page):
    press(page, "Rate an existing unit")
    fill(page, HEATER | {"geometry.length": "9 m", "annulus.max_pressure_drop": "3 kPa"})
    says(page, "Fail")
    page.locator("#details section").last.scroll_into_view_if_needed()
    expect(page.locator(".troubles .fail")).to_be_in_viewport()
    press(page, "Go to annulus allowed pressure drop")
    expect(field(page, "annulus.max_pressure_drop")).to_be_focused()
    press(page, "Find what would cure it")
    says(page, "Inadequate")
    page.locator("#verdict .offers button").first.click()
    speaks_no_command(page)
    says(page, re.compile("^(Adequate|Marginal)"))


def test_a_margins_verdict_comes_before_its_remedies_and_either_can_be_cancelled(page):
    press(page, "Rate an existing unit")
    fill(page, HEATER | {"geometry.length": "6 m"})
    says(page, "Target met")
    held = []
    page.route("**/page/job", lambda route: held.append(route))
    study(page, "margin")
    press(page, "Cancel")
    page.unroute("**/page/job")
    expect(page.locator("#status")).to_contain_text("out of date")
    expect(page.get_by_role("button", name="Download the sheet")).to_be_disabled()
    page.route("**/page/remedies", lambda route: held.append(route))
    press(page, "Run again")
    says(page, "Marginal")
    expect(page.locator(".offers button")).to_have_count(0)
    page.unroute("**/page/remedies")
    press(page, "A re-entrant inlet")
    says(page, "Adequate")
    press(page, "Undo")
    holds(page, {"geometry.inlet": ""})


def test_a_wrong_entry_its_mending_and_text_that_stays_text(page):
    page.select_option("#examples", "glycol_heater")
    says(page, "Target met")
    markup = "<img src=x onerror=alert(1)>"
    fill(page, {"title": markup, "tube.fluid": markup, "tube.flow": "3 m"})
    expect(page.locator(".field", has=field(page, "tube.flow"))).to_contain_text("not a unit of mass flow")
    expect(page.locator(".field", has=field(page, "tube.fluid"))).to_contain_text(markup)
    fill(page, {"tube.fluid": "water", "tube.flow": "3 L/min"})
    says(page, "Target met")
    expect(field(page, "tube.flow")).to_have_attribute("aria-invalid", "false")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator("#printed h1").first).to_have_text(markup)
    assert page.locator("img").count() == 0


def test_solve_and_sweep(page):
    page.select_option("#examples", "oil_cooler")
    study(page, "sweep")
    says(page, "rows rated")
    speaks_no_command(page)
    fill(page, {"start": "7 lpm"})
    study(page, "solve")
    says(page, "Choose the input to solve for")
    field(page, "key").select_option("tube.flow")
    press(page, re.compile("Tube flow [0-9.]+ lpm"))
    study(page, "rate")
    says(page, "0.0 % over")
    study(page, "sweep")
    holds(page, {"start": "7 lpm"})
    page.select_option("#examples", "glycol_heater")
    holds(page, {"tube.fluid": "ethylene glycol 50 wt%"})
    study(page, "sweep")
    holds(page, {"start": "0.03 kg/s"})


def test_plots_say_that_they_are_loading_and_printing_gives_the_report(page):
    from pypdf import PdfReader

    held = []
    page.route("**/page/plot", lambda route: held.append(route))
    page.select_option("#examples", "glycol_heater")
    says(page, "Target met")
    assert page.evaluate("getComputedStyle(document.querySelector('.plot'), '::after').content") == '"Drawing…"'
    page.unroute("**/page/plot")
    expect(page.locator(".plot:not(.stale) svg").nth(1)).to_be_visible()
    first, second, *_ = (each.extract_text() for each in PdfReader(BytesIO(page.pdf(format="A4"))).pages)
    assert ("specification sheet" in first, "Approved by" in first, "Undo" in first + second) == (True, True, False)


def test_a_log_suggests_its_mapping_and_its_study_and_its_calibration_is_adopted(page):
    page.select_option("#examples", "water_water")
    choose(page, "job", "data")
    rows = (CASES / "water_water_log.csv").read_text(encoding="utf-8").splitlines()[2:]
    data = "\n".join(["Unit 7", "day,FT-1,<b>TI-2</b> [C],TI-3 [C]", *rows]).encode()
    page.set_input_files("#log-file", {"name": "log.csv", "mimeType": "text/csv", "buffer": data})
    page.get_by_label("What FT-1 is").select_option("tube.flow")
    page.get_by_label("Unit of FT-1").fill("m3/h")
    press(page, "Use the suggestions")
    expect(page.get_by_label("What <b>TI-2</b>")).to_have_value("tube.outlet_temperature")
    says(page, "16 of 16 rows reduced")
    speaks_no_command(page)
    press(page, "The calibration")
    holds(
        page,
        {
            "tube.fouling": hxsize.reduce(
                hxsize.load(CASES / "water_water.toml"), CASES / "water_water_log.csv"
            ).changes["tube.fouling"]
        },
    )
    study(page, "batch")
    says(page, "16 of 16 rows rated")


def test_operating_cases_are_added_named_and_edited_beside_the_design_case(page):
    press(page, "Size a new unit")
    fill(page, HEATER)
    field(page, "annulus.control").select_option("valve")
    press(page, "Add an operating case")
    page.keyboard.type("cold start")
    page.keyboard.press("Tab")
    own = {"cases.cold start.tube.inlet_temperature": "5 m"}
    fill(page, own)
    expect(page.locator(".card")).to_contain_text("not a unit of temperature")
    fill(page, own := {"cases.cold start.tube.inlet_temperature": "15 C"})
    says(page, length_of(HEATER | own))
    says(page, 'The case "cold start" governs')
    expect(page.locator("#details section").first).to_contain_text("Valve lets through")
    saved = hxsize.load(downloaded(page, "Save case"))
    assert (saved.annulus.control, list(saved.cases)) == ("valve", ["cold start"])
    press(page, "Remove")
    says(page, length_of(HEATER))
    press(page, "Undo")
    holds(page, own)
    speaks_no_command(page)
