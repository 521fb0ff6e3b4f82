"""Helical coils."""

import numpy as np
import pytest
from pytest import approx

import hxsize
from hxsize.correlations import Conditions, friction_factor, gnielinski_coil, inlet, nusselt
from hxsize.correlations.auto import plain_annulus
from hxsize.correlations.coil import critical_re, swirl_cube
from tests.support import codes, example, said

REYNOLDS = np.array([200, 1000, 3000, 6000, 1e4, 3e4])


@pytest.mark.parametrize(
    ("r", "expected"),
    [  # Worked apart from hxsize, at Pr 5 and x/D 200
        (None, [3.71, 4.00, 13.23, 39.67, 64.69, 175.42]),
        (0.01, [4.74, 9.56, 16.34, 41.92, 68.89, 190.69]),
        (0.05, [6.56, 13.95, 24.42, 44.60, 73.89, 208.71]),
    ],
)
def test_check_values(r, expected):
    c = Conditions(REYNOLDS, 5, x_over_d=200, heated=False, inlet=inlet("developed"), curvature=r)
    assert nusselt("auto", c) == approx(expected, abs=0.006)


def test_the_annulus_and_the_published_formulas():
    assert np.cbrt(plain_annulus(50, 0.6) ** 3 + swirl_cube(200, 5, 50, 0.6)) == approx(11.46, abs=0.005)
    re = np.array([1000, critical_re(0.05), 12_000, 22_000, 30_000])
    assert gnielinski_coil(re, 5, 0.05) == approx([17.65, 56.52, 93.8, 175.4, 229.3], rel=5e-4)


def test_friction():
    """Mishra and Gupta's two formulas; the turbulent one is on Blasius's, which is within 2 % of Colebrook's."""
    c = Conditions(np.array([200 / 0.05**0.5, 3e4]), 5, inlet=inlet("developed"), curvature=0.05)
    assert friction_factor(c) == approx([1.925 * 64 / c.re[0], 0.3164 / 3e4**0.25 + 0.03 * 0.05**0.5], rel=0.02)


@pytest.mark.parametrize("shape", ["tube", "annulus"])
@pytest.mark.parametrize("heated", [True, False])
def test_there_is_no_step_in_re_or_as_the_coil_opens(shape, heated):
    re = np.geomspace(10, 1e5, 4000)
    straight = Conditions(re, 20, 3e4, viscosity_ratio=1.5, heated=heated, shape=shape, diameter_ratio=0.6)
    for find in (friction_factor, lambda c: nusselt("auto", c)):
        assert find(straight.but(curvature=1e-12)) == approx(find(straight), rel=1e-5)
        assert np.abs(np.diff(np.log(find(straight.but(curvature=0.04))))).max() < 0.02
        assert find(straight.but(curvature=0.999e-3)) == approx(find(straight.but(curvature=1.001e-3)), rel=3e-3)


def test_a_unit_meets_the_straight_one_as_it_opens():
    straight, wide = (hxsize.rate(example(geometry__coil=coil)).si for coil in (None, {"diameter": "1000 km"}))
    assert (wide.duty, wide.tube.pressure_drop) == approx((straight.duty, straight.tube.pressure_drop), rel=1e-3)


def test_the_sheet_gives_the_turns_the_height_and_the_dean_number():
    rating, turn = hxsize.rate(example("wort_chiller")), np.hypot(np.pi * 0.25, 0.025)
    assert (rating.coil_turns, rating.coil_height.m) == approx((9 / turn, 0.025 * 9 / turn))
    r = 0.0079 / (0.25 * (1 + (0.025 / (np.pi * 0.25)) ** 2))
    assert rating.tube.transition_re == approx((2300 * (1 + 8.6 * r**0.45), 22_000))
    assert rating.tube.re_out < rating.tube.dean_number / r**0.5 < rating.tube.re_in
    assert all(words in said(rating) for words in ("Turns", "Coil height", "Dean number", "smooth and centred"))


def test_turndown_and_the_methods_follow_the_coil():
    case = example("wort_chiller")
    margin, rating = hxsize.margin(case, samples=16), hxsize.rate(case)
    start = margin.turndown["tube"].enters_transition_kg_s
    assert rating.tube.re_in * start / rating.tube.flow.m == approx(rating.tube.transition_re.start, rel=0.02)
    assert {each.name for each in margin.methods} == {"auto", "gnielinski-coil"}
    assert "tape" not in {each.kind for each in margin.remedies}


def test_condensing_takes_no_credit_and_says_so():
    straight, coiled = (
        hxsize.rate(
            example(
                "steam_heater",
                geometry__leg_length=None,
                geometry__length="5 m",
                geometry__coil=coil,
                tube__coefficient="5 kW/m2K",
            )
        )
        for coil in (None, {"diameter": "1 m"})
    )
    assert coiled.duty.m == approx(straight.duty.m)
    assert coiled.si.annulus.pressure_drop > straight.si.annulus.pressure_drop
    assert "coil" in codes(coiled, "annulus")


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"geometry.tape": {"twist_ratio": 4, "thickness": "0.5 mm"}}, "geometry.tape"),
        ({"geometry.fins": {"count": 8, "height": "2 mm", "thickness": "1 mm"}}, "geometry.fins"),
        ({"geometry.tubes": 2, "geometry.shell_inner_diameter": "22 mm"}, "geometry.tubes"),
        ({"geometry.leg_length": "1 m"}, "geometry.leg_length"),
        ({"geometry.orientation": "upflow"}, "geometry.orientation"),
        ({"geometry.coil.pitch": "10 mm"}, "geometry.coil.pitch.*16"),
        ({"geometry.coil.diameter": "25 mm"}, "geometry.coil.diameter"),
        ({"tube.method": "gnielinski"}, "tube.method"),
        ({"tube.method": "gnielinski-coil", "geometry.coil": None}, "tube.method"),
        ({"tube.transition": [2000, 3000]}, "tube.transition"),
    ],
)
def test_what_has_no_evidence_is_refused(changes, key):
    with pytest.raises(hxsize.CaseError, match=key):
        example("wort_chiller").replace(changes)


def test_design_says_what_to_use_instead():
    with pytest.raises(hxsize.CaseError, match="use size"):
        hxsize.design(example("wort_chiller"))
