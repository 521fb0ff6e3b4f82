"""Questions as people ask them: a given U, few properties, other ways to give a flow or a target."""

import numpy as np
import pytest
from pytest import approx

import hxsize
from hxsize.properties.library import _coolprop
from tests.core.test_solver import effectiveness
from tests.support import CONSTANT, codes, dotted, example, ideal, rated, single


def coolprop(*words):
    return _coolprop().CoolProp.PropsSI(*words)


def by_u(**changes):
    """UA is 2000 W/K, between 4000 W/K at 400 K and 2500 W/K at 300 K."""
    tables = {
        "geometry": {"area": "5 m2", "overall_coefficient": "400 W/m2K"},
        "tube": {"fluid": {"specific_heat": "4 kJ/kg K"}, "flow": "1 kg/s", "inlet_temperature": "400 K"},
        "annulus": {"fluid": {"specific_heat": "2.5 kJ/kg K"}, "flow": "1 kg/s", "inlet_temperature": "300 K"},
    }
    return hxsize.Case.from_dict(tables).replace(dotted(changes))


@pytest.mark.parametrize("arrangement", ["counterflow", "parallel"])
def test_ua_alone_gives_effectiveness_ntu_and_nulls_for_the_rest(arrangement):
    result = rated(by_u(geometry__arrangement=arrangement))
    assert result["effectiveness"] == approx(effectiveness(0.8, 0.625, arrangement == "counterflow"))
    assert (result["length_m"], result["area_m2"], result["resistance_shares"]["given_u"]) == (
        None,
        approx(5),
        approx(1),
    )
    tube = result["tube"]
    unknown = ("re_in", "pressure_drop_Pa", "velocity_m_s", "h_W_m2K", "max_wall_temperature_K", "transition_re")
    assert [tube[key] for key in unknown] == [None] * 6
    assert (tube["regimes"], tube["sources"], set(tube["pressure_drop_parts_Pa"].values())) == ([], [], {None})


def test_fouling_adds_to_a_given_u_and_sizing_gives_an_area_or_a_length():
    case = by_u(geometry__area=None, annulus__fouling="0.0025 m2K/W", target__annulus_outlet_temperature="340 K")
    area = 1e5 / (200 * 15 / np.log(75 / 60))
    assert (hxsize.size(case).area.m, hxsize.size(case).length) == (approx(area), None)
    for diameter in ("tube_inner_diameter", "tube_outer_diameter"):
        assert hxsize.size(case.replace({f"geometry.{diameter}": "20 mm"})).length.m == approx(area / (np.pi * 0.02))


def test_with_a_given_u_whatever_can_be_known_still_is():
    shaped = example(geometry__overall_coefficient="600 W/m2K", geometry__wall=None)
    whole, no_shell = hxsize.rate(shaped), hxsize.rate(shaped.replace({"geometry.shell_inner_diameter": None}))
    assert (whole.u.m, whole.annulus.re_in) == approx((600, rated(example())["annulus"]["re_in"]))
    assert (no_shell.duty, no_shell.tube.pressure_drop) == (whole.duty, whole.tube.pressure_drop)
    assert no_shell.annulus.pressure_drop is None


def test_a_specific_heat_is_enough_beside_a_coefficient():
    bare = rated(ideal(tube__fluid={"specific_heat": "4 kJ/kg K"}, geometry__shell_inner_diameter=None))
    assert bare["duty_W"] == approx(rated(ideal())["duty_W"])
    assert (bare["tube"]["h_W_m2K"], bare["tube"]["re_in"]) == (approx(2000), None)


def test_every_study_takes_a_given_u():
    case = by_u(target__duty="100 kW", uncertainty={"geometry.overall_coefficient": "10 %"})
    needed, found = hxsize.size(case).area.m, hxsize.margin(case, samples=256, remedies=False)
    assert (found.required_length, found.required_area.m, found.overdesign) == (
        None,
        approx(needed),
        approx(5 / needed - 1),
    )
    assert found.area_at_confidence.m == approx(needed / (1 - 0.1645), rel=0.01)
    assert hxsize.size(case, 0.95, samples=256).area.m == approx(found.area_at_confidence.m, rel=1e-3)
    assert hxsize.solve(case, "geometry.overall_coefficient").solutions[0].value.m == approx(400 * needed / 5)
    log = {"tube.outlet_temperature [K]": [375.0], "annulus.outlet_temperature [K]": [340.0]}
    assert hxsize.reduce(case, log)["fouling"].m == approx((5 / needed - 1) / 400, rel=1e-5)
    for result in (
        hxsize.rate(case),
        found,
        hxsize.batch(case, log),
        hxsize.sweep(case, "geometry.area", "1 m2", "9 m2", 3),
    ):
        assert "nan" not in result._repr_html_()
        assert result.plot().axes
    hairpins = hxsize.design(example("water_water", geometry={"overall_coefficient": "1000 W/m2K"}), top=1)
    assert hairpins.candidates[0].rating.resistances.keys() >= {"given_u"}


def test_a_velocity_is_at_the_inlet_in_every_tube_and_branch():
    changes = {"geometry__tubes": 2, "geometry__shell_inner_diameter": "60 mm", "geometry__tube_branches": 3}
    result = rated(ideal(tube__flow="2 m/s", annulus__flow="1 ft/s", **changes))
    assert result["tube"]["flow_kg_s"] == approx(2000 * np.pi * 1e-4 * 6)
    assert result["annulus"]["flow_kg_s"] == approx(304.8 * np.pi * (9e-4 - 2e-4))


def test_a_loss_for_each_metre():
    assert rated(single({"heat_flux": "-40 W/m"}))["tube"]["outlet_temperature_K"] == approx(295)
    sized = hxsize.size(single({"heat_flux": "-40 W/m"}, target__tube_outlet_temperature="290 K"))
    assert sized.length.m == approx(10)


@pytest.mark.parametrize(
    ("case", "outlet"),
    [
        (lambda: by_u(), 400 - 90 * 0.625),
        (lambda: by_u(geometry__arrangement="parallel"), 400 - 90 * 2.5 / 6.5),
        (lambda: by_u(tube__flow="0.1 kg/s"), 310),
        (lambda: single({"temperature": "250 K"}), 260),
    ],
)
def test_an_approach_by_the_heat_balance(case, outlet):
    assert hxsize.size(case().replace({"target.approach": "18 F"})).tube.outlet_temperature.m == approx(
        outlet, abs=1e-4
    )


def test_an_approach_may_lie_inside():
    co2 = {
        "tube__fluid": "CO2",
        "tube__pressure": "80 bar",
        "tube__flow": "0.1 kg/s",
        "tube__inlet_temperature": "100 C",
    }
    case = example(**co2, annulus__inlet_temperature="20 C", annulus__flow="0.1 kg/s", target={"approach": "5 K"})
    profile = hxsize.size(case.replace({"segments": 200})).profile
    gaps = np.subtract(profile["tube_temperature_K"], profile["annulus_temperature_K"])
    assert gaps.min() == approx(5, abs=0.01)
    assert min(gaps[0], gaps[-1]) > 8


def test_a_duty_and_an_outlet_give_each_flow():
    outlets = {"target__tube_outlet_temperature": "380 K", "target__annulus_outlet_temperature": "320 K"}
    case = by_u(tube__flow=None, annulus__flow=None, target__duty="40 kW", **outlets)
    sized = hxsize.size(case)
    assert (sized.tube.flow.m, sized.annulus.flow.m, sized.area.m) == approx((0.5, 0.8, 4e4 / 400 / 80))
    assert hxsize.margin(case, samples=8, remedies=False).overdesign == approx(3)


def test_a_whole_data_sheet_is_held_to_its_greater_duty_if_they_agree():
    sheet = by_u(target={"tube_outlet_temperature": "375 K", "annulus_outlet_temperature": "340.6 K"})
    assert hxsize.size(sheet).duty.m == approx(101_500)
    assert (
        hxsize.margin(sheet.replace({"uncertainty.tube.flow": "5 %"}), samples=16, remedies=False).to_dict()[
            "failed_samples"
        ]
        == 0
    )
    with pytest.raises(hxsize.CaseError, match=r"100 kW by target\.tube_outlet.*, 103 kW by target\.annulus_outlet"):
        hxsize.rate(sheet.replace({"target.annulus_outlet_temperature": "341.2 K"}))


@pytest.mark.parametrize("given", ["100 C", "212 F", "100.4 C", "saturated"])
def test_water_at_its_boiling_point_is_a_liquid(given):
    rating = hxsize.rate(single({"temperature": "300 K"}, tube__fluid="water", tube__inlet_temperature=given))
    assert (rating.tube.fluid, rating.tube.inlet_temperature.m) == ("water", approx(373.124, abs=1e-3))
    assert ("enters-saturated" in codes(rating)) == (given != "saturated")


def test_saturated_is_a_temperature_for_any_fluid_and_a_vapour_stays_one():
    def tube(fluid, inlet, outside, **more):
        return single(
            {"temperature": outside}, tube__fluid=fluid, tube__inlet_temperature=inlet, tube__pressure="2 bar", **more
        )

    boiling = coolprop("T", "P", 2e5, "Q", 0, "Toluene")
    assert rated(tube("toluene", "Saturated", "300 K"))["tube"]["inlet_temperature_K"] == approx(boiling)
    assert hxsize.rate(tube("toluene", f"{boiling + 0.2} K", "500 K")).tube.fluid == "Toluene (gas)"
    assert hxsize.rate(tube("steam", "saturated", "500 K")).tube.velocity.m > 10
    heated = hxsize.size(tube("toluene", "300 K", "500 K", target__tube_outlet_temperature="saturated"))
    assert heated.tube.outlet_temperature.m == approx(boiling, abs=1e-3)
    with pytest.raises(hxsize.CaseError, match="no known boiling point"):
        tube(CONSTANT, "saturated", "300 K")


def pipe(fluid, flow, **changes):
    """Adiabatic, at 360 K."""
    return single(
        {"temperature": "360 K"}, tube__fluid=fluid, tube__flow=flow, tube__inlet_temperature="360 K", **changes
    )


def test_a_liquid_needs_its_drop_its_lift_and_its_vapour_pressure():
    level = hxsize.rate(case := pipe("water", "2 kg/s", geometry__orientation="upflow"))
    needed = level.tube.pressure_drop.m + level.tube.static_head.m + coolprop("P", "T", 360, "Q", 0, "Water")
    (notice,) = (each for each in level.notices if each.code == "pressure-needed")
    assert (level.feasible, notice.value) == (True, approx(needed, rel=1e-3))
    short, enough = (hxsize.rate(case.replace({"tube.pressure": f"{share * needed} Pa"})) for share in (0.99, 1.01))
    assert (short.to_dict()["feasible"], codes(short)[0], enough.feasible) == (False, "cannot-flow", True)


def test_a_liquid_can_flash_at_the_entry_though_it_leaves_cool():
    hot = {"tube__fluid": "water", "tube__inlet_temperature": "saturated", "tube__pressure": "2 bar"}
    fast, slow = (
        hxsize.rate(single({"temperature": "280 K"}, tube__flow=f"{flow} kg/s", **hot)) for flow in (1.5, 0.3)
    )
    assert 2e5 - fast.tube.pressure_drop.m > 2 * coolprop("P", "T", fast.tube.outlet_temperature.m, "Q", 0, "Water")
    assert (fast.feasible, slow.feasible) == (False, True)


def test_a_gas_chokes_at_mach_1_or_where_its_pressure_runs_out():
    sonic = coolprop("D", "T", 360, "P", 101325, "Air") * coolprop("A", "T", 360, "P", 101325, "Air") * np.pi * 1e-4
    (notice,) = (n for n in hxsize.rate(pipe("air", f"{3 * sonic} kg/s")).notices if n.code == "cannot-flow")
    assert notice.value == approx(3, rel=1e-3)
    many = hxsize.sweep(pipe("air", f"{0.2 * sonic} kg/s"), "geometry.length", "1 m", "40 m", 40)
    assert 0 < (last := many.feasible.sum()) < 40
    assert many.feasible[:last].all()
    assert np.isfinite(many.tube.outlet_pressure.m).tolist() == many.feasible.tolist()
    assert many.tube.outlet_pressure.m[last - 1] < 0.55 * 101325


@pytest.mark.slow
def test_margin_and_design_count_a_stream_that_cannot_flow_as_a_miss():
    found = hxsize.margin(example(tube__flow="4 kg/s", target__duty="1 kW"), samples=16, remedies=False)
    assert (found.verdict, found.probability, found.thermal_probability) == ("inadequate", 0, 1)
    assert "cannot flow as stated" in found._repr_html_()
    case = example(
        "water_water", geometry=None, tube__flow="6 kg/s", tube__max_pressure_drop=None, tube__max_velocity=None
    )
    free, held = (hxsize.design(case.replace({"tube.pressure": p}), top=3).candidates for p in (None, "1.1 bar"))
    assert free[0].rating.tube.pressure_drop.m > 1.1e5
    assert all(each.rating.feasible and each.rating.tube.pressure_drop.m < 1.1e5 for each in held)


def test_a_rating_says_what_it_rests_on():
    result = rated(example())
    tube, wall = result["tube"], result["profile"]["tube_wall_temperature_K"]
    assert "Ghajar-Tam square-edged" in tube["sources"]
    assert result["annulus"]["sources"][0] == "Gnielinski 2013"
    assert tube["transition_re"] == approx({"start": 2524 - 0.82 * 189, "end": 8791})
    assert (tube["min_wall_temperature_K"], tube["max_wall_temperature_K"]) == (min(wall), max(wall))
    many = hxsize.rate_many(example(), {"tube.flow": ["0.12 kg/s", "2 kg/s"]})
    assert list(many[0].tube.sources) == tube["sources"] != list(many[1].tube.sources)


def test_a_temperature_alone_is_said_to_hold_the_surface():
    held, behind = (hxsize.rate(single({"temperature": "290 K"} | more)) for more in ({}, {"coefficient": "9 W/m2K"}))
    assert ("surface-held" in codes(held), "surface-held" in codes(behind)) == (True, False)
    assert "The surface is held at 16.9 °C" in held._repr_html_()


def test_a_boiling_hot_stream_in_a_tube_that_is_named_by_its_wall():
    tables = {
        "geometry": {"tube_size": "3/8 in x 0.032 in", "shell_inner_diameter": "5/8 in", "length": "30 ft"},
        "tube": {"fluid": "water", "inlet_temperature": "212 F"},
        "annulus": {"fluid": "water", "flow": "5.5 gpm", "inlet_temperature": "58 F"},
        "target": {"tube_outlet_temperature": "68 F"},
    }
    case = hxsize.Case.from_dict(tables).replace({"geometry.wall": "copper"})
    greatest = hxsize.solve(case).solutions[-1]
    assert hxsize.rate(case.replace({"tube.flow": greatest.value})).tube.outlet_temperature.m == approx(
        293.15, abs=0.01
    )
