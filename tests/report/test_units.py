"""A report keeps to one system of units, and answers a flow as it was typed."""

import re

import pytest
from pytest import approx

import hxsize
from hxsize.report.page import page
from hxsize.report.sheet import Style
from tests.support import GLYCOL, example, run


@pytest.mark.slow
def test_a_us_report_has_the_sizes_of_the_inch_tables_and_no_si_figure():
    """ASME B36.10 gives 1.660 in and a bore of 1.380 in for this tube, and a bore of 2.067 in for this shell."""
    case = example("benzene_toluene", tube__fouling=None)
    text = re.sub("<[^>]*>", " ", page(hxsize.size(case), Style.chosen(None, True, case), None).partition("<body")[2])
    assert all(each in text for each in ("1.660", "1.380", "2.067")) and "1.661" not in text
    assert not re.findall(r"\d (?:mm|kg/s|kW|°C|kPa|bara?|atm|m2K/W|m/s)\b", text)


def test_a_flow_that_was_typed_by_volume_is_answered_so(tmp_path):
    typed = "--set", "annulus.flow=20 L/min"
    assert "(20.0 L/min)" in run("rate", GLYCOL, *typed).stdout
    said = run("solve", GLYCOL, "annulus.flow", *typed, "--save", tmp_path / "a.toml").stdout
    saved = hxsize.load(tmp_path / "a.toml")
    assert saved.annulus.flow.text.endswith("L/min") and re.search(r"from [\d.]+ L/min", said)
    assert hxsize.rate(saved).si.duty_margin == approx(0.0, abs=1e-4)
