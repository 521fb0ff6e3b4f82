"""What a wall bears, and targets and advice that must not mislead. The limits are those of the piping codes."""

import re

import numpy as np
import pytest
from pint import Quantity
from pytest import approx

import hxsize
from tests.support import checks, codes, example, failed, ideal, said, single

ATM, PSI = 101325.0, 6894.757
WATER = example("water_water")
CRYOGENIC = hxsize.Case.from_dict(
    {
        "geometry": {"tube_size": "3/4 in sch 40", "shell_size": "2 in sch 40", "wall": "steel", "length": "6 m"},
        "tube": {"fluid": "methane", "flow": "0.2 kg/s", "inlet_temperature": "-150 C", "pressure": "60 bar"},
        "annulus": {"fluid": "nitrogen", "flow": "0.1 kg/s", "inlet_temperature": "-90 C", "pressure": "10 bar"},
        "target": {"tube_outlet_temperature": "-148 C"},
    }
)


@pytest.mark.parametrize(
    ("wall", "kept", "broken"),
    [
        ("steel", -28, -30),
        ("steel", 426, 428),
        ("LTCS", -45, -47),
        ("316L", -250, 817),
        ("pvc", 65, 67),
        ("copper", 203, 205),
    ],
)
def test_a_design_temperature_is_held_to_the_materials_range(wall, kept, broken):
    case = single({"temperature": "305 K"}, geometry={"tube_size": "1 in sch 40", "wall": wall, "length": "1 m"})
    found = [failed(hxsize.rate(case.replace({"tube.design_temperature": f"{each} C"}))) for each in (kept, broken)]
    assert found == [[], ["tube.material-limit"]]


def test_plastic_in_steam_fails_with_no_stated_pressure_and_the_advice_cures_it():
    case = example("steam_heater", geometry__wall="pvc", target=None)
    check = checks(hxsize.rate(case))["tube.material-limit"]
    assert (check.status, check.limit) == ("fail", approx(339.15))
    assert not failed(hxsize.rate(case.replace({"geometry.wall": re.search('"(.+?)"', check.message)[1]})))


def test_a_wall_that_bears_the_cold_is_a_remedy():
    assert failed(hxsize.rate(CRYOGENIC)) == ["tube.material-limit", "annulus.material-limit"]
    assert [each.changes for each in hxsize.margin(CRYOGENIC, samples=8).remedies] == [
        {"geometry.wall": "stainless-304"}
    ]


@pytest.mark.parametrize(
    ("inlet", "wall"), [(-20, "carbon-steel"), (-40, "low-temperature-steel"), (-60, "stainless-304")]
)
def test_design_takes_the_first_wall_that_bears_the_temperatures(inlet, wall):
    changes = {"tube.fluid": "methanol", "tube.inlet_temperature": f"{inlet} C", "annulus.inlet_temperature": "20 C"}
    case = CRYOGENIC.replace(
        changes | {"geometry.wall": None, "geometry.leg_length": "3 m", "target": {"duty": "1 kW"}}
    )
    found = hxsize.design(case, top=1)
    assert (found.candidates[0].geometry["wall"], "wall-chosen" in codes(found)) == (wall, wall != "carbon-steel")


def test_hot_stainless_under_pressure_gets_a_caution():
    rating = hxsize.rate(WATER.replace({"geometry.wall": "304", "tube.design_temperature": "600 C", "target": None}))
    assert "strength-unchecked" in [each.code for each in rating.cautions]


def test_an_l_grade_collapses_by_its_own_yield():
    """1 in sch 10S has 2.77 mm of 33.4, and at 400 F the yield is 17.5 ksi and the modulus 182.7 GPa."""
    case = WATER.replace(
        {"geometry.tube_size": "1 in sch 10S", "geometry.wall": "316L", "tube.design_temperature": "400 F"}
    )
    e = 0.875 * 2.77 / 33.4
    elastic, plastic = 2 * 182.7e9 * e**3 / 0.91, 2 * 17.5e3 * PSI * e
    assert checks(hxsize.rate(case))["tube.collapse"].limit == approx(1 / (3 / elastic + 3 / plastic), rel=1e-3)


def test_a_thin_shell_collapses_under_its_own_vacuum():
    def under(pressure, outside):
        steam = {"fluid": "steam", "condensing": True, "pressure": pressure}
        shell = {"geometry.shell_inner_diameter": "200 mm", "geometry.shell_outer_diameter": outside}
        return checks(hxsize.rate(example("steam_heater", annulus=steam, target=None).replace(shell))).get(
            "annulus.collapse"
        )

    thin, thick = under("0.2 bar", "202 mm"), under("0.2 bar", "210 mm")
    assert (thin.status, thin.value, thick.status) == ("fail", approx(ATM - 2e4), "pass")
    assert under("2 bar", "202 mm") is None


@pytest.mark.parametrize(
    ("written", "absolute"),
    [
        ("10 bar", 10e5 + ATM),
        (Quantity(10, "bar"), 10e5 + ATM),
        ("10 barg", 10e5 + ATM),
        ("10 bara", 10e5),
        ("150 psi", 150 * PSI + ATM),
        ("0.5 bar", 0.5e5),
    ],
)
def test_a_design_pressure_is_gauge_unless_it_is_a_vacuum_and_keeps_that_when_saved(written, absolute):
    case = WATER.replace({"tube.design_pressure": written, "tube.pressure": None})
    assert hxsize.Case.from_dict(case.to_dict()).tube.design_pressure == case.tube.design_pressure == approx(absolute)


def test_a_column_of_design_pressures_is_read_as_the_key_is():
    rows = hxsize.batch(WATER, {"tube.design_pressure [bar]": [10, 20]}).to_dict()["rows"]
    assert [
        each["value"] for row in rows for each in row["checks"] if (each["side"], each["name"]) == ("tube", "strength")
    ] == approx([10e5, 20e5])


@pytest.mark.parametrize(
    ("unit", "gauge"), [("inWG", True), ("inWC", True), ("in w.g.", True), ("inH2O", False), ("inWC abs", False)]
)
def test_a_water_gauge_is_gauge(unit, gauge):
    case = WATER.replace({"tube.pressure": f"500 {unit}", "tube.max_pressure_drop": f"500 {unit}"})
    assert (case.tube.pressure, case.tube.max_pressure_drop) == approx((124544.5 + ATM * gauge, 124544.5))


def test_a_target_that_the_stream_moves_away_from_fails_and_changing_it_cures_it():
    case = ideal(target__annulus_outlet_temperature="410 K")
    rating = hxsize.rate(case)
    assert (rating.meets_target, failed(rating)) == (False, ["target.annulus_outlet_temperature"])
    assert "Change target.annulus_outlet_temperature" in said(rating)
    targets = {"target.annulus_outlet_temperature": ["410 K", "390 K"]}
    assert list(hxsize.rate_many(case, targets).status) == ["fail", "pass"]


def test_a_sample_whose_inlet_scatters_past_the_target_has_reached_it():
    case = ideal(target__tube_outlet_temperature="301 K", uncertainty={"tube.inlet_temperature": "3 K"})
    assert hxsize.margin(case, samples=32, remedies=False).probability == 1


OPEN = ideal(annulus__flow=None, annulus__min_outlet_temperature="380 K", target__tube_outlet_temperature="340 K")


def test_a_limit_that_equals_the_target_is_kept():
    for target in np.linspace(310, 350, 9):
        changes = {"target.tube_outlet_temperature": f"{target} K", "tube.max_outlet_temperature": f"{target} K"}
        assert hxsize.size(OPEN.replace(changes)).status == "pass"


def test_advice_names_the_limit_only_where_more_flow_would_help():
    with pytest.raises(hxsize.NoSolution, match=r"No flow .* change target\.tube_outlet_temperature"):
        hxsize.size(OPEN.replace({"target.tube_outlet_temperature": "405 K"}))
    crossing = OPEN.replace({"annulus.min_outlet_temperature": "290 K"})
    with pytest.raises(hxsize.NoSolution, match=r"annulus\.min_outlet_temperature\. Set that limit nearer"):
        hxsize.size(crossing)
    assert hxsize.size(crossing.replace({"annulus.min_outlet_temperature": "330 K"})).status == "pass"


@pytest.mark.parametrize("leg", np.linspace(5.7, 6.3, 5))
def test_with_a_flow_from_a_limit_no_fewer_hairpins_pass(leg):
    tube = {"fluid": "ethanol", "flow": "1.2 kg/s", "inlet_temperature": "70 C", "fouling": "2e-4 m2K/W"}
    water = {"fluid": "water", "inlet_temperature": "25 C", "max_outlet_temperature": "38 C", "fouling": "1.8e-4 m2K/W"}
    geometry = {"tube_size": "1-1/4 in sch 40", "shell_size": "2 in sch 40", "wall": "steel", "leg_length": f"{leg} m"}
    case = hxsize.Case(geometry=geometry, tube=tube, annulus=water, target={"tube_outlet_temperature": "40 C"})
    changes = hxsize.size(case).changes
    assert not failed(hxsize.rate(case.replace(changes)))
    assert failed(hxsize.rate(case.replace(changes | {"geometry.hairpins": changes["geometry.hairpins"] - 1})))


@pytest.mark.parametrize(("barg", "status"), [(5, "pass"), (20, "caution"), (60, "fail")])
def test_a_material_with_no_listed_stress_fails_where_it_would_plainly_burst(barg, status):
    """Expected: Barlow's formula, by which 25 MPa in this PVC pipe is 50 bar."""
    pipe = {"tube_size": "33 x 3 mm", "wall": "pvc", "length": "1 m"}
    rating = hxsize.rate(single({"temperature": "305 K"}, geometry=pipe, tube__pressure=f"{barg} barg"))
    assert rating.status == status
    assert checks(rating)["tube.strength"].limit == (approx(50e5) if status == "fail" else None)


def test_fins_are_held_to_their_own_materials_limit():
    """Expected: the tip of a straight fin is at Tb + (Tw - Tb)/cosh(m H), and its efficiency is tanh(m H)/(m H)."""
    fins = {"count": 12, "height": "8 mm", "thickness": "0.5 mm", "material": "aluminium"}
    hot = {"annulus.inlet_temperature": "900 K", "annulus.flow": "100 kg/s", "annulus.coefficient": "625 W/m2K"}
    held = {"tube.flow": "1000 kg/s", "tube.coefficient": "1e7 W/m2K", "geometry.length": "0.1 m"}
    rating = hxsize.rate(ideal(geometry__fins=fins).replace(hot | held))
    check, wall = checks(rating)["annulus.material-limit"], rating.si.annulus.wall_temperature
    assert (check.status, check.value) == ("fail", approx(900 - (900 - wall) / np.cosh(1), abs=0.5))
    assert rating.fin_efficiency == approx(np.tanh(1))
    assert rating.finned_area.m == approx(0.1 * (np.pi * 0.02 + 12 * 0.016))


@pytest.mark.parametrize(
    ("fluid", "freezes"),
    [
        ("ethylene glycol 90 wt%", -30),
        ("ethylene glycol 80 wt%", -45),
        ({"benzene": 90, "toluene": 10}, -1),
    ],
)
def test_a_strong_glycol_and_a_mixture_have_a_freezing_point(fluid, freezes):
    """Expected: the makers' tables for glycol, and benzene's cryoscopic constant of 5.1 K kg/mol."""
    fluid = fluid if isinstance(fluid, str) else {"by_mole": fluid}
    rating = hxsize.rate(single({"temperature": f"{freezes - 3} C"}, tube__fluid=fluid, geometry__length="0.1 m"))
    check = checks(rating)["tube.wall-freezing"]
    assert (check.status, check.limit - 273.15) == ("fail", approx(freezes, abs=1.5))
