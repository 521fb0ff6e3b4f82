"""One unit in several operating cases, clean and fouled. The expected figures are closed forms of effectiveness."""

from math import exp, pi

import pytest
from pytest import approx

import hxsize
from tests.support import checks, codes, example, failed, ideal, said

UA_PER_METRE = 1000 * pi * 0.02
SEASONS = {"summer": {"annulus.inlet_temperature": "380 K"}, "turndown": {"tube.flow": "50 %"}}


def duty(ua, one, other, difference):
    """Of a counterflow exchanger, from its two capacity rates."""
    least, ratio = min(one, other), min(one, other) / max(one, other)
    fading = exp(-ua / least * (1 - ratio))
    return difference * least * (ua / (ua + least) if ratio == 1 else (1 - fading) / (1 - ratio * fading))


def heater(**changes):
    return ideal(**{"target__tube_outlet_temperature": "330 K", "cases": SEASONS} | changes)


def test_each_case_has_its_own_rating_and_the_figures_stay_those_of_the_design_case():
    rating, ua = hxsize.rate(heater()), 5 * UA_PER_METRE
    expected = {"design": (400, 400, 100), "summer": (400, 400, 80), "turndown": (200, 400, 100)}
    assert {name: each.si.duty for name, each in rating.cases.items()} == {
        name: approx(duty(ua, *given), rel=1e-4) for name, given in expected.items()
    }
    assert (rating.si.duty, rating.governing_case) == (rating.cases["design"].si.duty, "summer")
    assert rating.overdesign == approx(ua / (400 * 30 / 70) - 1, rel=1e-3)
    assert 'The case "summer" governs' in said(rating)


def test_a_unit_that_overheats_only_when_clean_fails_unless_that_check_is_left_out():
    case = ideal(tube__fouling="1e-3 m2K/W", tube__max_outlet_temperature="335 K", target__duty="10 kW")
    check = checks(rating := hxsize.rate(case))["tube.max_outlet_temperature"]
    assert (rating.status, check.status, check.case) == ("fail", "fail", "design, clean")
    assert check.value == approx(300 + duty(5 * UA_PER_METRE, 400, 400, 100) / 400, abs=0.02)
    assert rating.si.duty == approx(duty(2.5 * UA_PER_METRE, 400, 400, 100), rel=1e-4)
    assert not failed(alone := hxsize.rate(case.replace({"check_clean": False})))
    assert list(alone.cases) == ["design"]


def test_size_takes_the_case_that_needs_most_and_adds_the_overdesign():
    sizing, needed = hxsize.size(heater(target__overdesign="15 %")), 400 * 30 / 50 / UA_PER_METRE
    assert (sizing.si.length, sizing.governing_case) == (approx(1.15 * needed, rel=1e-4), "summer")
    short = hxsize.rate(heater(target__overdesign="15 %", geometry__length=f"{1.1 * needed} m"))
    assert (failed(short), checks(short)["target.overdesign"].value) == (["target.overdesign"], approx(0.1, abs=1e-3))


def test_the_overdesign_as_installed_is_said_to_be_that_of_the_case_with_least():
    """One hairpin has 6 m. Summer needs a UA of 240 W/K, by effectiveness and NTU."""
    least = 6 * UA_PER_METRE / 240 - 1
    assert f"{100 * least:.1f} % in the case that has least" in said(hxsize.size(heater(geometry__leg_length="3 m")))


def test_a_flow_from_a_limit_keeps_it_in_every_case():
    """Summer's hot stream may only cool by 20 K, while it gives up 12 kW."""
    sizing = hxsize.size(heater(annulus__flow=None, annulus__min_outlet_temperature="360 K"))
    assert sizing.si.annulus.flow == approx(12e3 / (4000 * 20), rel=0.01)
    assert sizing.status != "fail"


def test_a_share_follows_a_swept_key_and_a_case_that_replaces_it_does_not():
    row = hxsize.sweep(heater(), "tube.flow", "0.1 kg/s", "0.2 kg/s", 2)[1]
    assert [each.si.tube.flow for each in row.cases.values()] == approx([0.2, 0.2, 0.1])
    row = hxsize.sweep(heater(), "annulus.inlet_temperature", "400 K", "410 K", 2)[1]
    assert [each.si.annulus.inlet_temperature for each in row.cases.values()] == approx([410, 380, 410])


def test_solve_meets_the_target_in_every_case_or_names_the_one_that_forbids_it():
    (answer,) = hxsize.solve(heater(), "tube.fouling").solutions
    assert answer.si == approx(5 * pi * 0.02 / (400 * 30 / 50) - 1e-3, rel=1e-3)
    with pytest.raises(hxsize.NoSolution, match="summer"):
        hxsize.solve(heater(geometry__length="3 m"), "annulus.inlet_temperature")


def test_a_sweep_can_size_at_each_value():
    swept = hxsize.sweep(heater(cases=None), "target.tube_outlet_temperature", "320 K", "410 K", 4, size=True)
    assert swept.si.length[:3] == approx([400 * rise / (100 - rise) / UA_PER_METRE for rise in (20, 50, 80)], rel=1e-3)
    assert list(swept.errors) == [3]
    assert "Length," in said(swept)


def test_a_case_that_would_boil_fails_and_the_design_case_keeps_its_figures():
    upset = {
        "tube.fluid": "water",
        "tube.flow": "5 %",
        "annulus.inlet_temperature": "150 C",
        "annulus.pressure": "8 bar",
    }
    rating = hxsize.rate(example(cases={"upset": upset}))
    assert (rating.si.duty, rating.cases["upset"]) == (approx(hxsize.rate(example()).si.duty), None)
    check = checks(rating)["has-solution"]
    assert (rating.status, check.case, "boil" in check.message) == ("fail", "upset", True)


def test_a_duty_that_is_missed_at_turndown_is_told_that_it_can_be_a_share():
    case = ideal(target__duty="16 kW", cases={"turndown": {"tube.flow": "30 %"}})
    assert 'cases.turndown.target.duty = "50 %"' in checks(hxsize.rate(case))["target.duty"].message
    assert hxsize.rate(case.replace({"cases.turndown.target.duty": "30 %"})).meets_target


def test_a_sample_must_pass_in_every_case():
    """The only doubt is a normal one in a film, so each case's chance is that of a single normal tail."""
    from scipy.stats import norm

    case = heater(geometry__length="4.2 m", uncertainty={"tube.coefficient": "400 W/m2K"})
    margin = hxsize.margin(case, samples=256, remedies=False)
    least = 1 / (4.2 * pi * 0.02 / 240 - 1 / 2000)
    assert margin.case_probabilities["summer"] == approx(norm.sf(least, 2000, 400), abs=0.01)
    assert (margin.probability, margin.governing_case) == (margin.case_probabilities["summer"], "summer")
    assert margin.case_probabilities["design"] > 0.97


def test_a_table_takes_the_design_case_alone_and_says_so():
    rows = hxsize.batch(heater(annulus__control="valve"), {"tube.flow [kg/s]": [0.1]})
    assert rows.si.duty == approx([duty(5 * UA_PER_METRE, 400, 400, 100)], rel=1e-4)
    assert "design-alone" in codes(rows)


def test_an_outlet_limit_against_going_too_far_holds_for_each_branch():
    """The hot stream meets the two branches in turn, so the first sees its full inlet temperature."""
    case = ideal(geometry__tube_branches=2, tube__max_outlet_temperature="345 K")
    rating, first = hxsize.rate(case), 300 + duty(2.5 * UA_PER_METRE, 200, 400, 100) / 200
    assert rating.si.tube.extreme_branch_outlet_temperature == approx(first, abs=0.02)
    assert (rating.si.tube.outlet_temperature < 345 < first, failed(rating)) == (True, ["tube.max_outlet_temperature"])
    assert not failed(
        hxsize.rate(case.replace({"tube.max_outlet_temperature": None, "tube.min_outlet_temperature": "342 K"}))
    )


@pytest.mark.parametrize(
    ("cases", "words"),
    [
        (
            {"winter": {"geometry.length": "3 m"}},
            "cases.winter.geometry.length: all operating cases share one geometry",
        ),
        ({"winter": {"tube.flwo": "1 kg/s"}}, "Did you mean.*tube.flow"),
        ({"winter": {"tube.flow": "3 m"}}, "cases.winter.tube.flow.*not a unit of mass flow"),
        ({"winter": {"tube.inlet_temperature": "50 %"}}, "cases.winter.tube.inlet_temperature"),
        ({"Design": {"tube.flow": "50 %"}}, "hxsize gives this name to a case of its own"),
        ({"a": {"tube.flow": "50 %"}, "A": {"tube.flow": "60 %"}}, "two operating cases have this name"),
        ({"winter": {}}, "it changes nothing"),
        ({f"case {number}": {"tube.flow": "50 %"} for number in range(51)}, "the limit is 50"),
    ],
)
def test_a_bad_case_is_refused_by_its_key(cases, words):
    with pytest.raises(hxsize.CaseError, match=words):
        hxsize.Case.from_dict(ideal().to_dict() | {"cases": cases})
