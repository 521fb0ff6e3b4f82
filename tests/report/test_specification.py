"""The specification sheet."""

import datetime
import re
from io import BytesIO
from math import log, pi

import pytest
from pytest import approx

import hxsize
from hxsize.report import canvas
from hxsize.report.page import page
from hxsize.report.sheet import Style
from hxsize.report.specification.build import pipe_rows
from hxsize.report.specification.sheet import specification_of
from hxsize.report.specification.subject import subject_of
from tests.support import CASES, GLYCOL, example, run

WATERY = {"density": "1000 kg/m3", "specific_heat": "4 kJ/kg K", "viscosity": "1 cP", "conductivity": "0.6 W/m K"}
GIVEN_U = {
    "geometry": {
        **{"tube_size": "30 x 2 mm", "shell_size": "60 x 3 mm", "wall": "carbon steel"},
        **{"hairpins": 2, "leg_length": "5 m", "overall_coefficient": "1000 W/m2K"},
    },
    "tube": {"fluid": WATERY, "flow": "1800 kg/h", "inlet_temperature": "20 C"},
    "annulus": {"fluid": WATERY, "flow": "1 kg/s", "inlet_temperature": "90 C", "fouling": "2.5e-4 m2K/W"},
    "target": {"tube_outlet_temperature": "50 C"},
}
_LIMITS = {"max_pressure_drop": "100 Pa", "max_velocity": "1 m/s", "min_velocity": "0.9 m/s"}
_LIMITS |= {f"{end}_{of}_temperature": t for end, t in (("min", "45 C"), ("max", "46 C")) for of in ("outlet", "wall")}
CROWDED = {
    "title": "A long title " * 20,
    "datasheet": dict.fromkeys(hxsize.Datasheet.keys, "Vendor to confirm the nozzle loads. " * 20),
    "geometry": {
        **{"tube_size": "19 x 1.6 mm", "shell_size": "3 in sch 40", "wall": "stainless", "tubes": 3},
        **{"hairpins": 4, "leg_length": "3 m", "annulus_branches": 2},
        "fins": {"count": 8, "height": "3 mm", "thickness": "0.8 mm", "material": "copper"},
        "insulation": {"thickness": "20 mm", "material": "elastomeric-foam"},
    },
    "tube": {"fluid": "ammonia", "flow": "100 kg/h", "inlet_temperature": "130 C", "pressure": "20 bar", **_LIMITS},
    "annulus": {"fluid": "water", "flow": "50 L/min", "inlet_temperature": "5 C", "pressure": "2 barg", **_LIMITS},
    "outside": {"fluid": "air", "temperature": "30 C", "humidity": "95 %"},
    "target": {"tube_subcooling": "3 K"},
}


def specification(result, units=None):
    style = Style.chosen(units, True, result.case)
    return specification_of(result, style)


def number(text):
    return float(text.split()[0])


def test_its_figures_are_those_of_the_closed_form():
    """Counterflow with a constant U: the area is the duty over U and the LMTD."""
    found = specification(hxsize.rate(hxsize.Case.from_dict(GIVEN_U)))
    figures, fouled, duty = dict(found.performance), 1.0 / (1e-3 + 2.5e-4), 0.5 * 4000 * 30
    needed, installed = duty / (fouled * (55 - 40) / log(55 / 40)), pi * 0.03 * 20
    expected = {"Duty specified": duty / 1e3, "U clean": 1000, "U in service": fouled, "Area needed": needed}
    expected |= {"Area installed": installed, "Overdesign": 100 * (installed / needed - 1)}
    assert {label: number(figures[label]) for label in expected} == approx(expected, rel=4e-3)
    metal = pi / 4 * (0.03**2 - 0.026**2 + 0.06**2 - 0.054**2)
    assert number(dict(found.hardware)["Mass of the pipes"]) == approx(7850 * metal * 20, rel=4e-3)
    assert found.streams[0] == ["Flow", "kg/h", "1800", "1800", "3600", "3600"]


@pytest.mark.slow
def test_what_was_assumed_or_found_is_not_shown_as_specified():
    bare = example("water_water").replace(
        {"geometry": {}, "annulus.flow": None, "annulus.min_outlet_temperature": "60 C"}
    )
    found = specification(hxsize.design(bare, top=1, catalogue=hxsize.Catalogue(finned=(), legs=("20 ft",))))
    pipes = {row[0]: row[2:] for row in found.pipes}
    assert pipes["Material"] == ["carbon steel (assumed)"] * 2
    assert (pipes["Design pressure"], pipes["Design temperature"]) == (["4.00 (assumed)"] * 2, ["", ""])
    assert found.streams[0][4] == ""
    stated = specification(hxsize.rate(example("water_water").replace({"tube.design_pressure": "10 barg"})))
    assert {row[0]: row[2] for row in stated.pipes}["Design pressure"] == "10.0"


def test_a_chance_is_given_only_where_it_was_worked_out():
    margin = hxsize.margin(example(), samples=64, remedies=False)
    assert number(dict(specification(margin).performance)["Chance of the duty"]) == approx(
        100 * margin.thermal_probability, abs=0.06
    )
    assert dict(specification(margin.rating).performance)["Chance of the duty"] == "not worked out"


def test_whole_hairpins_are_the_unit_that_is_specified():
    sizing = hxsize.size(example("benzene_toluene"))
    found = specification(sizing)
    assert dict(found.hardware)["Layout"].startswith(f"{sizing.installed.hairpins} hairpins")
    assert number(dict(found.performance)["Overdesign"]) == approx(
        100 * (sizing.installed.si.length / sizing.si.length - 1), abs=0.06
    )
    assert found.checks[0][::4] == ["Annulus pressure drop", "FAILS"]


def test_entries_change_no_figure_and_what_does_not_fit_follows_or_is_counted():
    entries = {"datasheet.item": "E-101", "datasheet.revision": 0, "datasheet.date": datetime.date(2026, 3, 1)}
    rating = hxsize.rate(example().replace(entries))
    assert rating.to_dict() == hxsize.rate(example()).to_dict()
    assert [specification(rating).entries[name] for name in ("item", "revision", "date", "by")] == [
        "E-101",
        "0",
        "2026-03-01",
        "",
    ]
    rating = hxsize.rate(hxsize.Case.from_dict(CROWDED))
    found = specification(rating)
    assert f"{len(rating.cautions)} cautions" in found.notes[0].label
    assert dict(found.overleaf)["Remarks"] == CROWDED["datasheet"]["remarks"].strip()


@pytest.mark.slow
@pytest.mark.parametrize("command", ["rate", "size", "solve", "design", "margin"])
def test_it_opens_the_report(command, tmp_path):
    more = {"solve": ["tube.flow"], "margin": ["--samples", 16], "design": ["--top", 1]}.get(command, [])
    run(command, GLYCOL, *more, "--set", "datasheet.item=E-101", "--report", tmp_path / "r.html")
    body = (tmp_path / "r.html").read_text(encoding="utf-8").partition("<body>")[2]
    assert re.match(r"\s*<div class=.paper.><article class=.specification.>.*E-101.*</article>.*<svg", body, re.S)


@pytest.mark.slow
@pytest.mark.parametrize("name", [*(path.stem for path in sorted(CASES.glob("*.toml"))), "crowded"])
def test_printed_it_is_exactly_one_page(browser, monkeypatch, name):
    from pypdf import PdfReader

    monkeypatch.setattr(canvas, "svg_of", lambda panel: "")  # the plots come after it, and are slow
    case = hxsize.Case.from_dict(CROWDED) if name == "crowded" else example(name)
    result = hxsize.size(case) if case.lacks(length=True) else hxsize.rate(case)
    with browser.new_page() as tab:
        tab.emulate_media(media="print")
        for units, paper in (("si", "A4"), ("us", "Letter")):
            tab.set_content(page(result, Style(units, full=True), ""))
            overflowing = "all => all.filter(e => e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth)"
            boxes = ".specification, .specification :is(td, th, .written, .halves)"
            assert tab.eval_on_selector_all(boxes, f"{overflowing}.map(e => e.textContent)") == []
            first, second, *_ = (each.extract_text() for each in PdfReader(BytesIO(tab.pdf(format=paper))).pages)
            assert ("Approved by" in first, "Area needed" in first) == (True, True)
            heading = "THE SHEET'S LONGER ENTRIES" if name == "crowded" else "FIGURES, PLOTS AND METHODS"
            assert second.splitlines()[1] == heading


def test_a_design_pressure_is_shown_as_gauge_but_a_vacuum_as_absolute():
    changes = {"tube.design_pressure": "10 bar", "annulus.design_pressure": "0.5 bar"}
    style = Style("si", full=True)
    subject = subject_of(hxsize.rate(hxsize.Case.from_dict(GIVEN_U).replace(changes)))
    assert ["Design pressure", "barg", "10.0", "0.500 bara"] in pipe_rows(subject, style)
