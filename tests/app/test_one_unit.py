"""Each figure on the page belongs to one stated set of inputs, and no job ends in a dead end."""

import re

import pytest
from playwright.sync_api import expect

import hxsize
from hxsize.app.form.entries import tables_of
from hxsize.units.display import figure
from tests.app.acting import HEATER, choose, downloaded, field, fill, holds, paste, press, says, study, waits
from tests.support import example

pytestmark = pytest.mark.slow


def test_a_confidence_is_saved_with_its_case_and_stays_behind_with_it(page):
    press(page, "Size a new unit")
    fill(page, HEATER | {"search.confidence": "0.9"})
    says(page, "probability of 90 %")
    answer, file = page.inner_text(".answer"), downloaded(page, "Save case")
    page.select_option("#examples", "-")
    press(page, "Size a new unit")
    holds(page, {"search.confidence": ""})
    page.set_input_files("#case-file", {"name": "a.toml", "mimeType": "text/plain", "buffer": file.read_bytes()})
    says(page, answer)


def test_a_pin_holds_the_unit_that_was_shown_and_follows_the_units_and_undo(page):
    page.select_option("#examples", "glycol_heater")
    study(page, "solve")
    field(page, "key").select_option("annulus.inlet_temperature")
    says(page, "The target is met")
    (answer,) = hxsize.solve(example(), "annulus.inlet_temperature").solutions
    press(page, "Pin")
    study(page, "rate")
    pinned = page.locator("#pinned:not(.stale) tr")
    expect(pinned.nth(2)).to_contain_text(re.compile("80 degC.*10.1 kW"))
    expect(pinned.nth(1)).to_contain_text(re.compile(f"{str(answer.si - 273.15)[:5]}.*8.89 kW.*42.0 °C.*kPa"))
    page.select_option("#units", "us")
    expect(pinned.nth(1)).to_contain_text(re.compile("Btu/h.*107.6 °F.*psi"))
    press(page, "Undo")
    expect(page.locator("#pinned")).to_be_hidden()


def test_a_slider_reads_the_fields_own_value_and_knows_when_it_is_out_of_date(page):
    page.select_option("#examples", "glycol_heater")
    says(page, "Target met")
    fill(page, {"geometry.length": "5,2 m"})
    press(page, "Slider: Length")
    expect(page.locator(".slider output")).to_contain_text(re.compile("^5,2 m: .*fails a check"))
    study(page, "size")
    page.locator(".offers button").click()
    study(page, "rate")
    expect(page.locator(".slider output")).to_contain_text(re.compile(r"^5.2\d+ m: .*passes"))
    page.route("**/page/curve", lambda route: None)
    fill(page, {"tube.flow": "0.1 kg/s"})
    expect(page.locator(".chart")).to_have_class("chart stale")
    expect(page.locator(".slider output")).not_to_contain_text("kW")
    page.unroute_all(behavior="ignoreErrors")
    page.select_option("#examples", "water_water")
    expect(page.locator(".slider")).to_have_count(0)


def test_sliders_for_a_fraction_and_for_no_gauge_pressure(page):
    press(page, "Rate an existing unit")
    fill(page, {"geometry.tube_inner_diameter": "3/4 in", "tube.pressure": "0 barg"})
    for name, path, last in (
        ("Tube inner diameter", "geometry.tube_inner_diameter", "2.37 in"),
        ("Tube pressure", "tube.pressure", "10 barg"),
    ):
        press(page, f"Slider: {name}")
        page.keyboard.press("End")
        holds(page, {path: last})


def test_a_buried_line_is_a_visible_choice(page):
    press(page, "Heat loss from a line")
    choose(page, "outside-kind", "soil")
    entries = {"tube.fluid": "water", "tube.flow": "0.5 kg/s", "tube.inlet_temperature": "80 C"}
    entries |= {"outside.temperature": "5 C", "outside.soil.conductivity": "clay", "outside.soil.depth": "1 m"}
    entries |= {"geometry.tube_size": "2 in sch 40", "geometry.wall": "steel", "geometry.length": "200 m"}
    fill(page, entries)
    found = hxsize.rate(hxsize.Case.from_dict(tables_of(entries))).si
    says(page, f"ends at {found.tube.outlet_temperature - 273.15:.1f} °C, and loses {figure(found.duty / 1e3)} kW")
    expect(page.locator("[data-study=design]")).to_be_hidden()
    names = page.eval_on_selector_all("#section-tube input", "all => all.map((each) => each.name)")
    assert names.index("tube.min_outlet_temperature") < names.index("target.tube_outlet_temperature")
    choose(page, "outside-kind", "bath")
    holds(page, {"outside.fluid": "water", "outside.temperature": "5 C", "outside.soil.depth": ""})
    choose(page, "outside-kind", "soil")
    holds(page, entries)


def test_pasted_properties(page):
    press(page, "Size a new unit")
    choose(page, "tube-kind", "own")
    first = page.get_by_label("Tube property temperatures, row 1")
    paste(
        page,
        first,
        "T/°C\tDensity kg/m3\tCp kJ/kgK\tk W/mK\tViscosity cP\n10\t880\t1.9\t0.13\t90\n90\t830\t2.2\t0.12\t6",
    )
    for name, unit in (("property temperatures", "°C"), ("specific heat", "kJ/kgK"), ("conductivity", "W/mK")):
        expect(page.get_by_label(f"Unit of Tube {name}")).to_have_value(unit)
    expect(page.get_by_label("Tube viscosity, row 1")).to_have_value("90")
    paste(page, first, "10\t880\t1.9\t0.13\t90\n90\t830\t2.2\t0.12\t6")
    expect(page.locator("#section-tube .guess")).to_contain_text("specific heat, viscosity, conductivity")
    fill(page, {path: text for path, text in HEATER.items() if path != "tube.fluid"})
    expect(page.locator("#section-tube .grid .fault")).to_contain_text("no real fluid")
    paste(page, first, "T (C)\tViscosity (cP)\n10\t300\n90\t20")
    expect(page.get_by_label("Tube density, row 1")).to_have_value("")


def test_no_remedy_stands_with_the_verdict(page):
    page.select_option("#examples", "glycol_heater")
    says(page, "Target met")
    fill(page, {"tube.max_pressure_drop": "1 Pa", "annulus.max_pressure_drop": "1 Pa"})
    study(page, "margin")
    says(page, "No remedy")
    waits(page)
