"""What a user does on the page. A field that is not in view cannot be filled, so a hidden one fails the test."""

import re
from pathlib import Path

from playwright.sync_api import expect

expect.set_options(timeout=60_000)
COMMAND_WORDS = (
    r"--[a-z]+|hxsize (?:fluids|solve|margin|app)|\[(?:outside|target|annulus|columns|uncertainty)\]"
    r"|\b(?:tube|annulus|geometry|target|outside)[._][a-z]+|\b(?:max|min|inlet)_[a-z]+"
)
HEATER = {
    "tube.fluid": "ethylene glycol 50 wt%",
    "tube.flow": "0.12 kg/s",
    "tube.inlet_temperature": "20 C",
    "target.tube_outlet_temperature": "42 C",
    "annulus.fluid": "water",
    "annulus.flow": "0.3 kg/s",
    "annulus.inlet_temperature": "80 C",
    "geometry.tube_size": "19 x 1.6 mm",
    "geometry.shell_inner_diameter": "32 mm",
    "geometry.wall": "16 W/m K",
}


def says(page, words):
    expect(page.locator("#result:not(.stale) .answer")).to_contain_text(words)


def waits(page):
    """Until the page has nothing more to do."""
    expect(page.locator("#result:not(.stale)")).to_be_attached()
    expect(page.locator("#status")).to_be_empty()


def drop_log(page, lines, name="log.csv"):
    page.set_input_files("#log-file", {"name": name, "mimeType": "text/csv", "buffer": "\n".join(lines).encode()})


def speaks_no_command(page):
    found = re.findall(COMMAND_WORDS, page.locator("main").inner_text())
    assert not found, found


def field(page, path):
    return page.locator(f'[name="{path}"]')


def fill(page, entries):
    for path, text in entries.items():
        field(page, path).fill(text)


def holds(page, entries):
    for path, text in entries.items():
        expect(field(page, path)).to_have_value(text)


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def choose(page, group, value):
    page.locator(f'[name="{group}"][value="{value}"]').check()


def study(page, name):
    page.click(f"[data-study={name}]")


def paste(page, place, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    place.focus()
    page.keyboard.press("ControlOrMeta+V")


def downloaded(page, name="Download the sheet"):
    with page.expect_download() as waiting:
        press(page, name)
    return Path(waiting.value.path())


def sheet(page):
    """The text of the specification sheet that the page hands out."""
    first = downloaded(page).read_text(encoding="utf-8").partition("<article")[2].partition("</article>")[0]
    return " ".join(re.sub("<[^>]*>", " ", first).split())
