"""A vapour that condenses, on either side."""

import numpy as np
import pytest
from pint import Quantity
from pytest import approx

import hxsize
from hxsize.correlations import chato, falling_film, nusselt_horizontal
from hxsize.properties.library import _coolprop
from tests.support import codes, example, run, without_friction_heat

JACKET = hxsize.Case.from_dict(
    {
        "geometry": {"tube_size": "19 x 1.6 mm", "shell_inner_diameter": "50 mm", "length": "4 m", "wall": "16 W/m K"},
        "tube": {
            "fluid": {"specific_heat": "4180 J/kg K"},
            "flow": "0.3 kg/s",
            "inlet_temperature": "20 C",
            "coefficient": "5000 W/m2K",
        },
        "annulus": {"fluid": "steam", "pressure": "3 bar", "condensing": True},
    }
)


def saturated(name, quality, **state):
    ((key, value),) = state.items()
    return _coolprop().CoolProp.PropsSI(name, key, value, "Q", quality, "Water")


def on_a_wall_at(kelvin, side="annulus", **geometry):
    """The other stream, endless and with no film, holds a thin wall at one temperature."""
    cold = {"fluid": {"specific_heat": "4 kJ/kg K"}, "flow": "1e6 kg/s", "coefficient": "1e12 W/m2K"}
    tables = {side: {"fluid": "steam", "condensing": True, "pressure": geometry.pop("pressure")}}
    tables["tube" if side == "annulus" else "annulus"] = cold | {"inlet_temperature": f"{kelvin} K"}
    return hxsize.Case.from_dict(tables | {"geometry": geometry | {"shell_inner_diameter": "0.2 m"}})


def test_published_values():
    assert nusselt_horizontal(10, 0.03, 994, 0.05, 0.720e-3, 0.623, 4178, 2407e3) == approx(
        9294, rel=2e-3
    )  # Cengel 10-6
    assert chato(10, 0.025, 610.2, 7.809, 1.519e-4, 0.4927, 4745, 1166e3) == approx(5976, rel=2e-3)  # Cengel 10-8
    assert falling_film(np.array([10, 500, 2700, 5000]), 2) == approx([0.5106, 0.1934, 0.1840, 0.2735], abs=1e-4)


@pytest.mark.parametrize(("below", "h"), [(2, 21_400), (10, 14_257), (40, 9_891)])  # Nusselt's formula, by hand
def test_the_film_is_solved_with_the_wall(below, h):
    tube = {"tube_inner_diameter": "19 mm", "wall_thickness": "0 mm", "length": "1 m", "pressure": "3 bar"}
    case = on_a_wall_at(saturated("T", 0, P=3e5) - below, **tube)
    assert hxsize.rate(case).annulus.h.m == approx(h, rel=1e-3)
    assert hxsize.rate(case.replace({"geometry.tubes": 4})).annulus.h.m == approx(h * 4**-0.125, rel=1e-3)


@pytest.mark.parametrize("side", ["tube", "annulus"])
@pytest.mark.parametrize("orientation", ["upflow", "downflow"])
def test_incropera_10_3_on_a_vertical_tube(side, orientation):
    tube = {"tube_inner_diameter": "80 mm", "wall_thickness": "0 mm", "length": "1 m", "pressure": "1 atm"}
    case = on_a_wall_at(323.15, side, orientation=orientation, **tube)
    rating = hxsize.rate(case)
    assert rating.duty.m == approx(66.6e3, rel=0.02)
    h = rating.profile[f"{side}_h_W_m2K"]
    assert (h[0] > h[-1]) == (orientation == "downflow")  # the film is thinnest at the top
    two_legs = hxsize.rate(case.replace({"geometry.length": "2 m", "geometry.leg_length": "1 m"}))
    assert two_legs.duty.m == approx(2 * rating.duty.m, rel=1e-4)


def test_sukhatme_8_3():
    case = JACKET.replace(
        {
            "geometry.tube_size": "29 x 2 mm",
            "geometry.wall": "1e9 W/m K",
            "tube": {"fluid": "water", "flow": "25 kg/min", "inlet_temperature": "30 C"},
            "annulus": {"fluid": "steam", "inlet_temperature": "100 C", "condensing": True},
            "target.tube_outlet_temperature": "70 C",
        }
    )
    assert hxsize.size(case).length.m == approx(5.216, rel=0.06)


def test_a_jacket_against_an_independent_march():
    rating = hxsize.rate(JACKET)
    found = rating.tube.outlet_temperature.m_as("degC"), rating.duty.m, rating.annulus.flow.m
    assert found == approx((60.58, 50.88e3, 0.02352), rel=3e-3)
    assert rating.annulus.outlet_temperature.m == approx(saturated("T", 0, P=3e5), abs=1e-3)
    assert rating.annulus.sources == ("Nusselt film",)


def test_superheat_adds_to_each_kilogram_and_not_to_the_duty():
    hot, plain = hxsize.rate(JACKET.replace({"annulus.inlet_temperature": "200 C"})), hxsize.rate(JACKET)
    heat = _coolprop().CoolProp.PropsSI("H", "P", 3e5, "T", 473.15, "Water") - saturated("H", 0, P=3e5)
    assert (hot.duty.m, hot.annulus.flow.m) == approx((plain.duty.m, plain.duty.m / heat), rel=1e-5)


def test_the_pressure_drop_by_hand_and_its_notices():
    from fluids.friction import Colebrook

    rating = hxsize.rate(JACKET)
    flux, ratio, drop = rating.annulus.flow.m / (np.pi / 4 * (0.05**2 - 0.019**2)), 0.019 / 0.05, 0
    for quality, share in ((1, 0.893), (0, 0.107)):
        re = hxsize.correlations.annulus_reynolds(flux * 0.031 / saturated("V", quality, P=3e5), ratio)
        f = Colebrook(float(re), 0) if quality else 64 / re
        drop += share * f * 4 / 0.031 * flux**2 / (2 * saturated("D", quality, P=3e5))
    assert rating.annulus.pressure_drop.m == approx(drop, rel=2e-3)
    assert codes(rating) == []
    low = hxsize.rate(JACKET.replace({"annulus.pressure": "0.3 bar", "geometry.shell_inner_diameter": "32 mm"}))
    assert {"condensate-under-vacuum", "saturation-falls"} <= set(codes(low))


@without_friction_heat()
def test_with_no_target_all_of_a_given_flow_condenses():
    vapour = {"fluid": "steam", "flow": "54 kg/h", "inlet_temperature": "40 C", "coefficient": "8500 W/m2K"}
    water = {"fluid": "water", "flow": "2 kg/s", "inlet_temperature": "18 C", "coefficient": "200 W/m2K"}
    changes = {"geometry.tube_size": "15 x 1.5 mm", "geometry.wall": "386 W/m K", "tube": water}
    sized = hxsize.size(JACKET.replace(changes | {"annulus": vapour | {"condensing": True}}))
    assert (sized.length.m, sized.annulus.flow.m) == approx((247, 0.015), rel=3e-3)  # resistances in series
    assert not sized.feasible


def test_too_small_a_supply_is_throttled_at_constant_enthalpy():
    """By CoolProp's enthalpies; and the same unit, given that lower pressure, draws about that flow."""
    rating, find = hxsize.rate(JACKET.replace({"annulus.flow": "0.02 kg/s"})), _coolprop().CoolProp.PropsSI
    steam = rating.si.annulus
    heat = find("H", "P", 3e5, "Q", 1, "Water") - find("H", "P", steam.inlet_pressure, "Q", 0, "Water")
    assert (steam.flow, rating.si.duty) == approx((0.02, 0.02 * heat), rel=2e-4)
    assert steam.outlet_temperature == approx(find("T", "P", steam.inlet_pressure, "Q", 0, "Water"), abs=0.01)
    lower = hxsize.rate(JACKET.replace({"annulus.pressure": f"{steam.inlet_pressure} Pa"}))
    assert lower.si.duty == approx(rating.si.duty, rel=1e-5)
    assert "throttled" in codes(rating)
    many = hxsize.rate_many(JACKET, {"annulus.flow": Quantity([0.02, 0.03], "kg/s")})
    assert many.annulus.flow.m == approx([0.02, 0.02352], rel=3e-3)


def test_a_supply_that_no_throttling_can_stretch_is_told_how_much_is_needed():
    with pytest.raises(hxsize.NoSolution, match=r"needs 0\.0231\d kg/s, and has 0\.01000"):
        hxsize.size(JACKET.replace({"annulus.flow": "0.01 kg/s", "target": {"duty": "50 kW"}}))
    imposed = {"annulus": None, "tube": JACKET.annulus, "geometry": {"tube_inner_diameter": "20 mm", "length": "2 m"}}
    with pytest.raises(hxsize.NoSolution, match="run out of vapour"):
        hxsize.rate(JACKET.replace(imposed | {"target": None, "outside.power": "-5 kW", "tube.flow": "1 kg/h"}))


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"tube.inlet_temperature": "140 C"}, "no hotter than tube.inlet_temperature"),
        ({"annulus.pressure": None, "annulus.inlet_temperature": "20 C"}, "no hotter"),
        ({"annulus.inlet_temperature": "120 C"}, "is a liquid below 133.5"),
        ({"annulus.pressure": "300 bar"}, "only taken to condense"),
        ({"annulus.pressure": None}, "annulus.pressure: it is missing"),
        ({"annulus.fluid": "R407C"}, "mixture"),
        ({"annulus.fluid": "ISO VG 46"}, "no vapour"),
        ({"annulus.method": "hausen"}, "for one phase"),
        ({"geometry.fins": {"count": 8, "height": "5 mm", "thickness": "1 mm"}}, "would flood the fins"),
        ({"target.annulus_outlet_temperature": "100 C"}, "leaves as saturated liquid.*inlet_quality = 1"),
        ({"tube.condensing": True}, "only one stream"),
    ],
)
def test_refusals(changes, said):
    with pytest.raises(hxsize.CaseError, match=said):
        hxsize.rate(JACKET.replace(changes))


def test_a_vapour_that_would_condense_is_told_the_key():
    case = example(annulus__fluid="steam", annulus__inlet_temperature="140 C", annulus__flow="0.01 kg/s")
    with pytest.raises(hxsize.NoSolution, match=r"annulus\.condensing = true"):
        hxsize.rate(case)
    assert hxsize.rate(case.replace({"annulus.condensing": "true", "annulus.flow": None})).duty.m > 0


@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.slow
def test_steam_in_every_study(swapped, tmp_path):
    case = example("steam_heater")
    side = "annulus" if swapped else "tube"
    if swapped:
        case = case.replace({"tube": case.annulus, "annulus": case.tube, "target.annulus_outlet_temperature": "45 C"})
    steam = "tube" if swapped else "annulus"
    assert hxsize.size(case).si.stream(side).outlet_temperature == approx(318.15, abs=1e-3)
    (answer,) = hxsize.solve(case.replace({f"{steam}.pressure": None})).solutions
    assert answer.rating.si.stream(side).outlet_temperature == approx(318.15, abs=1e-3)
    margin = hxsize.margin(case, samples=16, remedies=False)
    assert margin.sensitivity[f"{steam}.correlation"] > 0
    assert list(margin.turndown) == [side]
    small = hxsize.Catalogue(pairs=(("2 in sch 40", "1 in sch 40"),), branches=(1, 2))
    assert hxsize.design(case.replace({"geometry.length": None}), catalogue=small).candidates[0].rating.meets_target
    fouled = hxsize.rate(case.replace({"tube.fouling": "5e-4 m2K/W", "annulus.fouling": "0 m2K/W"}))
    table = {f"{side}.outlet_temperature [K]": [fouled.si.stream(side).outlet_temperature]}
    assert hxsize.reduce(case, table).si.tube_fouling[0] == approx(5e-4, rel=0.01)
    for result in (margin, answer.rating, hxsize.sweep(case, f"{steam}.pressure", "2 bar", "5 bar", 3)):
        assert result.plot().axes
        assert result.to_dict()
    (tmp_path / "case.toml").write_text(run("new", "steam_heater").stdout, encoding="utf-8")
    assert (
        run("rate", tmp_path / "case.toml", "--report", tmp_path / "a.html", "--out", tmp_path / "a.csv").exit_code == 0
    )


def test_no_arrangement_is_advised_for_a_target_past_the_vapour():
    changes = {"geometry.arrangement": "parallel", "target.tube_outlet_temperature": "140 C"}
    with pytest.raises(hxsize.NoSolution, match=r"no outlet can go beyond the other stream's inlet at 133\.5"):
        hxsize.size(JACKET.replace(changes))
