"""Logs that are dropped on an empty page. The expected U is the Python call's, with the mapping written by hand."""

import os
import random
from itertools import permutations

import pytest
from playwright.sync_api import expect

import hxsize
from hxsize.units.display import figure, shown
from hxsize.units.kinds import COEFFICIENT
from tests.app.acting import downloaded, drop_log, field, fill, holds, press, says, speaks_no_command

pytestmark = pytest.mark.slow
COLUMNS = {
    "Hot in (°F)": ("annulus.inlet_temperature [F]", 180.0),
    "Hot out (°F)": ("annulus.outlet_temperature [F]", 130.0),
    "Cold in (°F)": ("tube.inlet_temperature [F]", 62.0),
    "Cold out (°F)": ("tube.outlet_temperature [F]", 135.5),
    "Hot flow gpm": ("annulus.flow [gpm]", 21.0),
    "Cold flow gpm": ("tube.flow [gpm]", 14.0),
}
PIPES = {"tube_size": "1 in sch 40", "shell_size": "2 in sch 40", "wall": "carbon steel", "length": "80 ft"}
FLUIDS = {"tube.fluid": "water", "annulus.fluid": "water"}


def lines(headers, more=()):
    row = [str(COLUMNS[each][1]) for each in headers] + ["40"] * len(more)
    return [",".join([*headers, *more]), ",".join(row), ",".join(row)]


def expected_u():
    case = hxsize.Case.from_dict({"geometry": PIPES, "tube": {"fluid": "water"}, "annulus": {"fluid": "water"}})
    found = hxsize.reduce(case, {key: [value] for key, value in COLUMNS.values()})
    return figure(shown(found.si.u[0], COEFFICIENT, "us"))


def test_every_order_of_the_columns_gives_the_same_u(page):
    """It takes a few orders, or as many of the 720 as HXSIZE_ORDERS says."""
    u, orders = expected_u(), list(permutations(COLUMNS))
    for order in random.Random(1).sample(orders, int(os.environ.get("HXSIZE_ORDERS", 3))):
        page.select_option("#examples", "-")
        press(page, "Plant data")
        says(page, "Choose a log")
        drop_log(page, lines(order))
        press(page, "The cold stream")
        fill(page, FLUIDS | {f"geometry.{name}": text for name, text in PIPES.items()})
        expect(page.locator("#result:not(.stale) .listing td").get_by_text(u, exact=True)).to_have_count(2)


def test_the_form_asks_for_what_the_log_lacks_and_for_no_more(page, tmp_path):
    press(page, "Plant data")
    drop_log(page, log := lines(COLUMNS, ["Tube pressure in (psig)", "Ambient (°F)"]))
    says(page, "Say which stream is in the tube")
    page.get_by_label("What Hot flow gpm is").select_option("annulus.flow")
    expect(page.get_by_label("Unit of Hot flow gpm")).to_have_value("gpm")
    press(page, "The cold stream")
    says(page, "Fill in the marked fields")
    expect(page.locator(".faults li")).to_have_count(2)
    expect(field(page, "tube.flow")).to_be_hidden()
    fill(page, FLUIDS)
    says(page, "2 of 2 rows reduced")
    expect(page.locator("#verdict")).to_contain_text("U and the fouling need the pipes")
    expect(page.locator(".field.wanted:visible")).to_have_count(3)
    speaks_no_command(page)
    (file := tmp_path / "log.csv").write_text("\n".join(log), encoding="utf-8")
    assert not hxsize.reduce(hxsize.load(downloaded(page, "Save case")), file).errors
    own = downloaded(page, "CSV").read_text(encoding="utf-8-sig").splitlines()
    fill(page, {"sheet": "March"})
    field(page, "decimal").select_option(",")
    drop_log(page, own, "again.csv")
    holds(page, {"sheet": "", "decimal": ""})
    says(page, "2 of 2 rows reduced")
