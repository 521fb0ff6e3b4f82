"""What was assumed is shown as assumed, and only a confidence that was applied is listed."""

from pytest import approx

import hxsize
from hxsize.report.sheet import Style
from hxsize.report.sheets import sheet_of
from tests.support import example, said


def understood(result):
    return sheet_of(result, Style("si", full=True)).blocks[-1].text


def test_each_assumed_value_that_moves_the_result_is_named_and_is_the_one_that_was_used():
    bare = {"geometry__emissivity": None, "geometry__insulation": None, "tube__pressure": None}
    buried = {"outside": {"temperature": "5 C", "soil": {"conductivity": "clay", "depth": "1 m"}}}
    for changes, words in (
        (bare, ["emissivity 0.80", "tube pressure 1.01 bara"]),
        (buried, ["soil conductivity 1.5 W/m K"]),
    ):
        rating = hxsize.rate(case := example("lagged_line", **changes))
        assert all(each in said(rating).partition("Assumed:")[2] for each in words)
        stated = hxsize.rate(case.replace(rating.to_dict()["assumed"]))
        assert stated.duty.m == approx(rating.duty.m, rel=1e-12)
        assert stated.assumed == {}


def test_the_case_as_understood_marks_its_defaults_and_lists_only_a_confidence_that_was_applied():
    case = example(target__confidence=0.99)
    assert 'orientation = "horizontal"  # assumed' in understood(hxsize.rate(case))
    assert "confidence" not in understood(hxsize.rate(case)) + understood(sized := hxsize.size(case))
    assert "target.confidence is not applied" in said(sized)
    assert "confidence = 0.8\n" in understood(hxsize.size(case, 0.8, samples=8)) + "\n"
