"""The screening of strength, against published calculations and the formulas worked by hand."""

import pytest
from pytest import approx

import hxsize
from hxsize.correlations.strength import collapse_rating, pressure_rating
from hxsize.units.messages import worded
from tests.support import checks, example, failed, said, single

PSI, INCH, ATM = 6894.757, 0.0254, 101325.0


def water(**changes):
    return example("water_water", **changes)


@pytest.mark.parametrize(("outside", "wall"), [(4.5, 0.05017), (8.625, 0.09617)])
def test_the_walls_of_a_published_b31_3_calculation_bear_its_450_psig(outside, wall):
    assert pressure_rating(outside, wall, 20_000) == approx(450, rel=2e-4)


def test_the_wall_that_is_needed_counts_corrosion_and_the_mills_tolerance():
    """(0.05017 + 0.1181)/0.875 = 0.1923 in. The message adds half a per cent, to be safe when it is rounded."""
    sizes = {"tube_outer_diameter": "4.5 in", "wall_thickness": "0.15 in", "corrosion_allowance": "0.1181 in"}
    case = single(
        {"temperature": "305 K"}, geometry=sizes | {"wall": "steel", "length": "1 m"}, tube__pressure="450 psig"
    )
    check = checks(hxsize.rate(case))["tube.strength"]
    assert (check.status, check.value) == ("fail", approx(450 * PSI))
    assert "a wall of 0.193 in" in worded(check.message, "us")
    for wall, status in (("0.1922 in", "fail"), ("0.1924 in", "pass")):
        assert checks(hxsize.rate(case.replace({"geometry.wall_thickness": wall})))["tube.strength"].status == status


def test_copper_tube_against_its_published_rating():
    """1/2 in type L at 150 F is listed at 613 psi, and the formula gives 616. No pressure is needed for a rating."""
    geometry = {"tube_size": "1/2 in type L", "wall": "copper", "length": "1 m"}
    rating = hxsize.rate(single({"temperature": "305 K"}, geometry=geometry, tube__design_temperature="150 F"))
    assert rating.tube.pressure_rating.m / PSI == approx(616, abs=0.5)
    assert checks(rating)["tube.strength"].status == "unchecked"


def test_collapse_by_hand():
    """pe is 24.46 MPa and pp 15.86. In the case, 1-1/4 in sch 10S has 2.77 mm, and 304 at 300 F yields at 22.5 ksi."""
    assert collapse_rating(0.04216, 0.001615, 198e9, 207e6) == approx(3.21e6, rel=2e-3)
    changes = {
        "geometry__tube_size": "1-1/4 in sch 10S",
        "geometry__wall": "304",
        "annulus__design_temperature": "300 F",
    }
    check, e = checks(hxsize.rate(water(**changes)))["tube.collapse"], 0.875 * 2.77 / 42.2
    elastic, plastic = 2 * 186.07e9 * e**3 / 0.91, 2 * 22.5e3 * PSI * e
    assert (check.value, check.limit) == approx((4e5, 1 / (3 / elastic + 3 / plastic)), rel=1e-3)


@pytest.mark.parametrize(
    ("wall", "temperature", "ksi"),
    [
        ("steel", "650 F", 17.3),
        ("steel", "550 F", 18.45),
        ("316", "400 F", 19.3),
        ("316L", "100 F", 16.7),
        ("304L", "400 F", 15.8),
        ("316L", "750 F", 13.2),
        ("LTCS", "650 F", 17.3),
    ],
)
def test_a_shells_rating_follows_its_metal_and_its_temperature(wall, temperature, ksi):
    case = water(geometry__wall=wall, annulus__design_temperature=temperature, annulus__inlet_temperature="30 C")
    rating, e = hxsize.rate(hxsize.Case.from_dict(case.to_dict())), 0.875 * 3.91
    assert rating.annulus.pressure_rating.m == approx(2e3 * ksi * PSI * e / (60.3 - 0.8 * e), rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "label", "reason"),
    [
        ({"geometry__tube_inner_diameter": "33.4 mm"}, "tube.strength", "thin"),
        ({"geometry__shell_inner_diameter": "52 mm"}, "annulus.strength", "bore"),
        ({"geometry__wall": "titanium"}, "tube.collapse", "No stress is listed"),
        ({"annulus__pressure": None}, "tube.collapse", "no stated pressure"),
        (
            {
                "tube__design_temperature": "500 C",
                "geometry__wall": "304",
                "tube__pressure": "0.9 barg",
                "annulus__pressure": "0.9 barg",
            },
            "tube.strength",
            "above 426.7 °C",
        ),
    ],
)
def test_what_is_not_checked_says_why_and_changes_no_status(changes, label, reason):
    rating = hxsize.rate(water(target=None, tube__max_velocity=None, **changes))
    assert (checks(rating)[label].status, rating.status) == ("unchecked", "pass")
    assert reason in checks(rating)[label].message
    assert label in said(rating).partition("Not checked:")[2]


def test_a_pipe_that_fails_at_the_end_of_its_table_fails_beyond_it():
    assert failed(hxsize.rate(water(tube__design_temperature="500 C", tube__design_pressure="200 bar"))) == [
        "tube.strength",
        "tube.material-limit",
    ]


def test_a_design_pressure_counts_in_place_of_the_stated_one_but_never_below_it():
    assert failed(hxsize.rate(water(annulus__design_pressure="200 bar"))) == ["annulus.strength", "tube.collapse"]
    with pytest.raises(hxsize.CaseError, match=r"annulus\.design_pressure: it is below"):
        water(annulus__design_pressure="2 bar")


def test_a_margin_still_checks_strength_when_the_wall_or_the_shells_bore_is_uncertain():
    doubts = {"geometry.wall": "10 %", "geometry.shell_inner_diameter": "0.1 mm"}
    margin = hxsize.margin(water(annulus__design_pressure="200 bar", uncertainty=doubts), samples=8, remedies=False)
    assert margin.check_probabilities["annulus.strength"] == 0
