"""One verdict from the checks, in every study."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import hxsize
from tests.support import GLYCOL, checks, chiller, example, failed, ideal, run, said


def line(**changes):
    return example("lagged_line", **{"tube__min_outlet_temperature": "78 C"} | changes)


# `ideal` has NTU = pi/4 in balanced counterflow, so each stream changes by 100 pi/(4 + pi) = 43.99 K.
@pytest.mark.parametrize(
    ("key", "kept", "broken", "value"),
    [
        ("tube.max_outlet_temperature", "344 K", "343.9 K", 343.99),
        ("annulus.min_outlet_temperature", "356 K", "356.1 K", 356.01),
        ("tube.min_outlet_temperature", "343.9 K", "344 K", 343.99),
        ("tube.min_velocity", "0.31 m/s", "0.32 m/s", 1 / np.pi),
        ("tube.max_velocity", "0.32 m/s", "0.31 m/s", 1 / np.pi),
        # Equal films put the wall midway. It is read 60 mm into the tube, and 60 mm into the annulus.
        ("tube.min_wall_temperature", "328.5 K", "328.6 K", 328.005 + 43.99 * 0.012),
        ("annulus.max_wall_temperature", "371.5 K", "371.4 K", 371.995 - 43.99 * 0.012),
        ("target.duty", "17.5 kW", "17.7 kW", 17596),
        ("target.approach", "56.1 K", "56 K", 56.01),
    ],
)
def test_each_aim_and_limit_against_the_closed_form(key, kept, broken, value):
    good, bad = (hxsize.rate(ideal().replace({key: each})) for each in (kept, broken))
    assert checks(good)[key].value == approx(value, rel=5e-5)
    assert (good.status, failed(good), bad.status, failed(bad)) == ("pass", [], "fail", [key])
    assert bad.within_limits == key.startswith("target")
    assert said(bad).startswith("Fail: the unit")
    assert "Target met" not in said(bad)
    assert said(bad).index(f"Fails {key}") < said(bad).index("Duty")
    assert list(hxsize.rate_many(ideal(), {key: [kept, broken]}).status) == ["pass", "fail"]


def test_a_wall_that_freezes_fails_unless_it_is_accepted():
    frozen, accepted = hxsize.rate(chiller()), hxsize.rate(chiller(accept=["wall-freezing"]))
    check = checks(frozen)["tube.wall-freezing"]
    assert (frozen.status, check.limit, frozen.notices[0].severity) == ("fail", approx(273.15, abs=0.02), "fail")
    assert 'accept = ["wall-freezing"]' in check.message
    assert (accepted.status, checks(accepted)["tube.wall-freezing"].status) == ("caution", "accepted")
    assert hxsize.margin(chiller(accept="wall-freezing", target__duty="1 kW"), samples=8).probability == 1
    with pytest.raises(hxsize.CaseError, match="cannot-flow cannot be accepted"):
        chiller(accept=["cannot-flow"])


def test_a_wall_is_judged_away_from_the_inlets_and_without_a_step():
    rating = hxsize.rate(chiller("-4 C"))
    assert rating.si.tube.min_wall_temperature < checks(rating)["tube.wall-freezing"].value - 0.3
    lengths = [f"{each} m" for each in np.linspace(3, 6, 200)]
    walls = hxsize.rate_many(chiller("-4 C"), {"geometry.length": lengths}).si.tube.coldest_wall
    assert np.abs(np.diff(walls, 2)).max() < 0.01


def test_a_shell_in_a_cold_wind_freezes_on_its_own_bore():
    cold = {
        "outside": {"temperature": "-40 C", "coefficient": "3000 W/m2K"},
        "geometry__length": "0.5 m",
        "target": None,
    }
    assert failed(hxsize.rate(example(annulus__inlet_temperature="8 C", **cold))) == ["annulus.wall-freezing"]


def test_under_a_given_u_a_wall_that_may_freeze_gets_a_caution():
    cold, mild = (hxsize.rate(chiller(brine, geometry__overall_coefficient="400 W/m2K")) for brine in ("-22 C", "2 C"))
    assert (cold.status, cold.cautions[0].code, mild.status) == ("caution", "wall-unknown", "pass")


def test_an_insulant_past_its_limit_fails_and_the_advice_cures_it():
    case = line(geometry__insulation={"thickness": "90 mm", "material": "elastomeric"}, tube__inlet_temperature="120 C")
    (message,) = (check.message for check in hxsize.rate(case).checks if check.status == "fail")
    assert hxsize.rate(case.replace(dict(re.findall(r'([\w.]+) = "(.+?)"', message)))).status == "pass"


def test_with_a_loss_the_margin_is_of_the_stream_that_has_the_target():
    room = {"outside": {"temperature": "280 K", "coefficient": "100 W/m2K"}}
    rating = hxsize.rate(ideal(target__annulus_outlet_temperature="360 K", **room))
    assert rating.to_dict()["target"]["duty_margin"] == approx((400 - rating.si.annulus.outlet_temperature) / 40 - 1)
    assert "over the 16.0 kW" in said(rating)


def test_limits_alone_give_the_greatest_length_and_the_values_that_keep_them():
    """An effectiveness of 0.3 takes an NTU of 3/7, which is 5 m times 12/(7 pi)."""
    case, greatest = ideal(tube__max_outlet_temperature="330 K"), 60 / (7 * np.pi)
    sized = hxsize.size(case)
    assert (sized.length.m, sized.greatest, sized.status) == (approx(greatest, rel=1e-5), True, "pass")
    assert "the greatest length that keeps the limits is 2.73 m" in said(sized)
    bent = hxsize.size(case.replace({"geometry.leg_length": "0.5 m"}))
    assert (bent.changes, bent.installed.status) == ({"geometry.hairpins": 2}, "pass")
    both = hxsize.solve(case.replace({"tube.min_outlet_temperature": "320 K"}), "geometry.length").solutions
    assert [(each.si, each.met) for each in both] == [
        (approx(5 / np.pi, rel=1e-5), "above"),
        (approx(greatest, rel=1e-5), "below"),
    ]
    with pytest.raises(hxsize.NoSolution, match=r"kept from 1\.59 m upward, so there is no greatest"):
        hxsize.size(ideal(tube__min_outlet_temperature="320 K"))
    with pytest.raises(hxsize.CaseError, match="target: it is missing"):
        hxsize.design(case)


def test_a_line_that_arrives_too_cold_is_inadequate_and_thicker_insulation_cures_it():
    margin = hxsize.margin(line(), samples=32)
    found = margin.to_dict()
    assert (margin.verdict, found["check_probabilities"]["tube.min_outlet_temperature"]) == ("inadequate", 0)
    assert {
        found[key] for key in ("thermal_probability", "overdesign", "required_length_m", "allowable_fouling_m2K_W")
    } == {None}
    assert margin.remedies[0].changes == {"geometry.insulation.thickness": "60 mm"}
    assert hxsize.margin(line().replace(margin.remedies[0].changes), samples=32).verdict == "adequate"


def test_the_same_wish_as_a_target_opens_with_where_the_stream_ends_up_and_its_advice_works():
    case = line(tube__min_outlet_temperature=None, target__tube_outlet_temperature="78 C")
    for result in (hxsize.rate(case), hxsize.margin(case, samples=8)):
        first = said(result).partition(" Taken as")[0]
        assert first.startswith("The stream leaves at 74.3 °C, colder than the 78.0 °C")
        assert "tube.min_outlet_temperature" in first
    advice = dict(re.findall(r'([\w.]+) = "(.+?)"', hxsize.rate(case).cautions[0].message))
    assert failed(hxsize.rate(case.replace({"target": None} | advice))) == ["tube.min_outlet_temperature"]


def test_no_remedy_fails_a_check_or_changes_nothing():
    case = chiller("1 C", geometry__length="12 m", target__tube_outlet_temperature="4 C")
    remedies = hxsize.margin(case, samples=32).remedies
    assert [each.kind for each in remedies] == ["length"]
    assert {each.rating.status for each in remedies} == {"pass"}
    hopeless = hxsize.margin(ideal(target__duty="45 kW", annulus__max_wall_temperature="373 K"), samples=8)
    assert hopeless.remedies == ()
    assert "No remedy" in said(hopeless)


@pytest.mark.slow
def test_a_remedy_thickens_a_pipe_that_is_too_weak():
    margin = hxsize.margin(
        example("water_water", tube__design_pressure="300 bar", tube__max_pressure_drop=None, target__duty="90 kW"),
        samples=8,
    )
    assert [each.changes for each in margin.remedies] == [{"geometry.tube_size": "1 in sch 80"}]


def test_a_hazard_narrows_the_turndown_and_forbids_a_length_at_confidence():
    case = chiller("-4 C", target__duty="1 kW")
    (least, _), *_ = hxsize.margin(case, samples=8).turndown["tube"].ranges_kg_s

    def wall(flow):
        check = checks(hxsize.rate(case.replace({"tube.flow": f"{flow} kg/s"})))["tube.wall-freezing"]
        return check.value - check.limit

    assert least == approx(brentq(wall, 0.05, 0.3), rel=2e-3)
    assert hxsize.size(chiller(target__duty="5 kW")).status == "fail"
    with pytest.raises(hxsize.NoSolution, match=r"tube\.wall-freezing fails in 100%"):
        hxsize.size(chiller(target__duty="5 kW"), 0.9, samples=8)


def test_whole_hairpins_that_fail_are_not_hidden_by_an_exact_length_that_passes():
    sized = hxsize.size(ideal(target__duty="10 kW", tube__max_outlet_temperature="330 K", geometry__leg_length="2 m"))
    assert (sized.status, sized.installed.status, sized.status_as_installed) == ("caution", "fail", "fail")
    assert said(sized).startswith("Fail: as installed, the unit breaks a limit.")


@pytest.mark.parametrize("words", [["rate"], ["size"], ["solve", "annulus.flow"]])
def test_check_sets_the_exit_status(words):
    limit = "--set", "tube.max_velocity=0.1 m/s"
    statuses = [
        run(words[0], GLYCOL, *words[1:], *more).exit_code for more in (["--check"], limit, [*limit, "--check"])
    ]
    assert statuses == [0, 0, 1]
