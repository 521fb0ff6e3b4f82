"""Answers come in the units that were typed. The expected values are the JSON's, converted by definition."""

import re

import pytest
from pytest import approx

from tests.support import CASES, GLYCOL, run, run_json

OIL, KERN = CASES / "oil_cooler.toml", CASES / "benzene_toluene.toml"


@pytest.mark.slow
def test_solve_answers_in_the_keys_own_unit_unless_units_are_asked_for():
    words = "solve", OIL, "tube.flow", "--set", "tube.flow=1500 kg/h"
    (answer,) = run_json(*words)["solutions"]
    assert float(re.search(r"([\d.]+) kg/h", run(*words).stdout)[1]) == approx(3600 * answer["value"], rel=1e-3)
    assert "kg/h" not in run(*words, "--units", "si").stdout


def test_a_case_in_us_units_is_answered_in_them_but_its_table_stays_si(tmp_path):
    said = run("size", KERN, "--out", tmp_path / "profile.csv").stdout
    assert f"takes {run_json('size', KERN)['length_m'] / 0.3048:.0f} ft" in said
    assert (tmp_path / "profile.csv").read_text(encoding="utf-8-sig").startswith("x [m]")
    assert "Btu" not in run("size", KERN, "--units", "si").stdout


def test_a_length_and_a_remedy_keep_the_unit_of_their_key():
    feet = "--set", "geometry.length=19 ft"
    assert (
        f"A length of {run_json('size', GLYCOL)['length_m'] / 0.3048:.1f} ft meets" in run("size", GLYCOL, *feet).stdout
    )
    assert re.search(r"1 +A length of [\d.]+ ft", run("margin", GLYCOL, *feet, "--samples", 16).stdout)
