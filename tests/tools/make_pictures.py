"""Redraws the manual's plots, and its pictures of the app and of the sheet. It needs Chromium.

python -m tests.tools.make_pictures
"""

import shutil

from playwright.sync_api import sync_playwright

import hxsize
from hxsize.report.canvas import figure_of
from hxsize.report.page import page
from hxsize.report.sheet import Panel, Style
from hxsize.report.sheets import sheet_of
from tests.app.acting import press, says
from tests.serving import served
from tests.support import ROOT, example

FOLDER, STYLE = ROOT / "docs" / "images", Style("si", full=True)


def plot(name, result, *titles):
    panels = [each for each in sheet_of(result, STYLE).blocks if isinstance(each, Panel) and each.title in titles]
    figure_of("", panels).savefig(FOLDER / f"{name}.png", dpi=90)


def plots():
    winter = example("oil_cooler", target=None, tube__inlet_temperature="8 C")
    plot(
        "low-flow",
        hxsize.sweep(winter, "annulus.flow", "0.025 kg/s", "0.25 kg/s", 40),
        "Outlet temperature",
        "Pressure drop",
    )
    plot(
        "margin",
        hxsize.margin(example(geometry__length="6.5 m"), remedies=False),
        "Probability against size",
        "Turndown, tube",
    )
    chosen = hxsize.design(example("product_cooler", geometry=None)).candidates[0]
    plot("seasons", chosen.rating, "Temperatures", "Response to the controller")
    plot(
        "python",
        hxsize.sweep(example(geometry__wall="316"), "tube.flow", "0.03 kg/s", "0.24 kg/s", 200),
        "Duty",
        "Outlet temperature",
    )


def pictures():
    with served() as address, sync_playwright() as driver:
        shown = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page(
            viewport={"width": 1280, "height": 860}
        )
        shown.goto(address)
        shown.select_option("#examples", "glycol_heater")
        says(shown, "Target met")
        press(shown, "Slider: Tube flow")
        shown.locator(".chart:not(.stale) svg, .plot:not(.stale) svg").nth(2).wait_for()
        shown.screenshot(path=FOLDER / "app.png")
        shown.goto("about:blank")
        shown.set_viewport_size({"width": 900, "height": 1200})
        shown.set_content(page(hxsize.size(example("oil_cooler", datasheet__item="E-101")), STYLE, None))
        shown.locator("article").first.screenshot(path=FOLDER / "sheet.png")


if __name__ == "__main__":
    plots()
    pictures()
