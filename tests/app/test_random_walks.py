"""Whatever a user does, the verdict, the tables, the sheet and the saved case describe one unit.

What is expected comes from the Python calls, on the file that Save case gives. Set HXSIZE_WALKS for more walks.
"""

import json
import os
import random

import pytest

import hxsize
from hxsize.app.wording import for_the_page
from hxsize.report.sheet import Style
from hxsize.report.sheets import sheet_of
from hxsize.report.specification.subject import subject_of
from hxsize.units.display import figure
from tests.app.acting import HEATER, downloaded, field, fill, press, sheet, study, waits

pytestmark = pytest.mark.slow
START = {path: text for path, text in HEATER.items() if not path.startswith("geometry")}
START |= {"geometry.tube_size": "1/2 in sch 40", "geometry.shell_size": "1 in sch 40", "geometry.wall": "carbon steel"}
START |= {"geometry.leg_length": "2 m", "geometry.hairpins": "3"}
EDITS = {
    "tube.flow": ("0.1 kg/s", "7 L/min", "0.16 kg/s"),
    "annulus.inlet_temperature": ("70 C", "88 C"),
    "geometry.wall": ("316", "copper"),
    "geometry.hairpins": ("1", "5"),
    "tube.max_pressure_drop": ("40 kPa", ""),
}
STUDIES = {
    "rate": hxsize.rate,
    "size": hxsize.size,
    "design": lambda case: hxsize.design(case, pick=1),
    "solve": lambda case: hxsize.solve(case, "annulus.inlet_temperature"),
}
_SHOWN = """() => ({
    stale: document.querySelector("#result").matches(".stale"),
    answer: document.querySelector("#verdict .answer")?.textContent,
    figures: document.querySelector("#details .figures")?.textContent,
})"""


def step(page, dice):
    offers, chosen = page.locator(".offers button[aria-pressed], #details .offers button"), dice.random()
    if chosen < 0.35 and offers.count():
        offers.nth(dice.randrange(offers.count())).click()
        page.wait_for_timeout(150)
        return "adopt"
    action = dice.choice(["edit", "edit", "study", "study", "study", "Undo", "Redo", "reload"])
    if action == "edit":
        path = dice.choice(list(EDITS))
        fill(page, {path: dice.choice(EDITS[path])})
    elif action == "study":
        study(page, action := dice.choice(list(STUDIES)))
        if action == "solve":
            field(page, "key").select_option("annulus.inlet_temperature")
    elif action == "reload":
        page.reload()
        page.locator("#studies [aria-pressed=true]").wait_for()
    elif page.get_by_role("button", name=action).is_enabled():
        press(page, action)
    return action


def check(page):
    case, name = (
        hxsize.load(downloaded(page, "Save case")),
        page.get_attribute("#studies [aria-pressed=true]", "data-study"),
    )
    name, answer = "rate" if page.locator("#candidates").count() else name, page.inner_text("#verdict .answer")
    if answer.startswith("Choose the input"):
        return
    try:
        result = STUDIES[name](case)
    except (hxsize.NoSolution, hxsize.CaseError):
        assert answer.startswith(("No solution", "Mend this", "Fill in"))
        return
    expected, rating = sheet_of(result, Style("si", True, case, for_the_page)), subject_of(result).rating
    assert answer == expected.answer
    tables, signed = " ".join(page.inner_text("#details").split()), sheet(page)
    for block in (each for each in expected.blocks if each.title in ("Streams", "Checks")):
        assert all(" ".join(" ".join(row).split()) in tables for row in block.rows), block.title
    assert figure(rating.si.duty / 1e3) in signed and figure(rating.si.tube.pressure_drop / 1e3) in signed
    if not page.locator(".proposed").count():  # the page says that the form holds this unit
        assert hxsize.rate(case).si.duty == pytest.approx(rating.si.duty, rel=1e-3)


@pytest.mark.parametrize("seed", range(int(os.environ.get("HXSIZE_WALKS", 1))))
def test_a_random_walk(page, seed):
    dice, done = random.Random(seed), []
    press(page, "Rate an existing unit")
    fill(page, START)
    kept = json.loads(page.evaluate("sessionStorage.hxsize")) | {"past": []}  # so that Undo stops at a whole case
    page.evaluate("text => { sessionStorage.hxsize = text }", json.dumps(kept))
    page.reload()
    study(page, ("design", "size", "rate")[seed % 3])
    waits(page)
    for _ in range(10):
        done.append(step(page, dice))
        at_once = page.evaluate(_SHOWN)
        waits(page)
        assert at_once["stale"] or at_once == page.evaluate(_SHOWN), done
        check(page)
