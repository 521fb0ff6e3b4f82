"""A valve or a bypass holds the target. The expected settings are roots of the closed form of effectiveness."""

from math import log

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.optimize import brentq

import hxsize
from tests.studies.test_operating_cases import UA_PER_METRE, duty
from tests.support import checks, codes, example, failed, ideal

UA = 5 * UA_PER_METRE
SHARE = brentq(lambda share: duty(UA, 400 * share, 400, 100) - 12e3, 0.01, 0.99)


def heater(**changes):
    return ideal(**{"target__tube_outlet_temperature": "330 K"} | changes)


def test_a_valve_closes_until_the_target_is_just_met():
    rating = hxsize.rate(heater(annulus__control="valve"))
    assert (rating.control.share, rating.control.holds) == (approx(SHARE, rel=1e-4), True)
    assert (rating.si.annulus.flow, rating.si.duty) == approx((0.1 * SHARE, 12e3), rel=1e-4)
    assert rating.overdesign == approx(UA / (400 * 30 / 70) - 1, rel=1e-3)


def test_a_bypass_holds_the_mixed_outlet_and_the_limits_hold_inside_the_unit():
    rating = hxsize.rate(heater(tube__control="bypass", tube__max_outlet_temperature="350 K"))
    assert (rating.control.share, rating.control.si.mixed_outlet_temperature) == approx((SHARE, 330), rel=1e-4)
    assert rating.si.tube.outlet_temperature == approx(300 + 30 / SHARE, abs=0.02)
    assert (rating.meets_target, failed(rating)) == (True, ["tube.max_outlet_temperature"])


def test_a_unit_that_is_short_stays_wide_open_and_fails():
    rating = hxsize.rate(heater(annulus__control="valve", geometry__length="2 m"))
    assert (rating.control.share, rating.control.holds, rating.status) == (1.0, False, "fail")


def test_a_drop_limit_holds_wide_open_too():
    wide_open = hxsize.rate(heater()).si.annulus.pressure_drop
    rating = hxsize.rate(heater(annulus__control="valve", annulus__max_pressure_drop=f"{0.9 * wide_open} Pa"))
    assert rating.si.annulus.pressure_drop < 0.9 * wide_open
    assert checks(rating)["annulus.max_pressure_drop"].value == approx(wide_open)
    assert failed(rating) == ["annulus.max_pressure_drop"]


def test_a_steam_valve_lowers_the_pressure_to_the_saturation_temperature_that_is_needed():
    steam = {"fluid": "steam", "condensing": True, "pressure": "6 bar", "coefficient": "2000 W/m2K", "control": "valve"}
    rating = hxsize.rate(heater(annulus=steam, target__tube_outlet_temperature="350 K"))
    needed = brentq(lambda steam: UA / 400 - log((steam - 300) / (steam - 350)), 351, 500)
    assert rating.si.annulus.inlet_pressure == approx(PropsSI("P", "T", needed, "Q", 1, "Water"), rel=5e-3)
    assert rating.control.share is None


def test_a_throttled_coolant_fails_when_clean_and_the_remedy_is_a_bypass_on_the_other_stream():
    case = example("product_cooler", cases=None, annulus__control=None, tube__control="valve", tube__min_velocity=None)
    case = case.replace({"tube.max_outlet_temperature": "65 C"})
    check = checks(hxsize.rate(case))["tube.max_outlet_temperature"]
    assert (check.status, check.case) == ("fail", "design, clean")
    cured = hxsize.rate(case.replace({"tube.control": None, "annulus.control": "bypass"}))
    assert ("bypass on the annulus" in check.message, cured.status) == (True, "pass")


def test_a_valve_gets_a_caution_where_plain_ratings_show_that_its_response_changes_threefold():
    case, cautioned = example(target=None, geometry__inlet="bell-mouth"), []
    for flow in (0.06, 0.18, 0.22, 0.45):
        duties = hxsize.sweep(case, "tube.flow", f"{0.8 * flow} kg/s", f"{1.2 * flow} kg/s", 9).si.duty
        held = {"target.duty": f"{duties[4]} W", "tube.flow": "0.6 kg/s", "tube.control": "valve"}
        rating, slopes = hxsize.rate(case.replace(held)), duties[1:] - duties[:-1]
        assert rating.si.tube.flow == approx(flow, rel=1e-3)
        cautioned.append("control-cliff" in codes(rating))
        assert cautioned[-1] == (slopes.max() > 3 * slopes.min())
    assert set(cautioned) == {True, False}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tube__control": "valve"}, "tube.control: a valve on this"),
        ({"tube__control": "bypass", "annulus__control": "valve"}, "only one"),
    ],
)
def test_a_control_that_cannot_work_is_refused(changes, words):
    with pytest.raises(hxsize.CaseError, match=words):
        heater(**changes)
