"""A stream that condenses or boils as it flows, a gas whose pressure falls, and a supercritical stream."""

import fluids
import numpy as np
import pytest
from pint import Quantity
from pytest import approx
from scipy.integrate import solve_ivp

import hxsize
from hxsize.core.solver.stages import Stage
from hxsize.core.streams.one_phase import OnePhasePassage
from tests.support import codes, dotted, example, failed, said, single
from tests.tools.phase_cases import energy_error, examine, props
from tests.tools.validation.two_phase import one_phase_h

COPPER = {"tube_inner_diameter": "13.9 mm", "tube_outer_diameter": "15.9 mm", "wall": "385 W/m K", "inlet": "developed"}


def unit(geometry, tube, h, flow, kelvin, **changes):
    water = {"fluid": "water", "pressure": "3 bar", "coefficient": f"{h} W/m2K", "flow": f"{flow} kg/s"}
    tables = {"geometry": geometry, "tube": tube, "annulus": water | {"inlet_temperature": f"{kelvin} K"}}
    return hxsize.Case.from_dict(tables).replace(dotted(changes))


def pipe(bore, outside, k):
    return {
        "tube_inner_diameter": f"{bore} mm",
        "tube_outer_diameter": f"{outside} mm",
        "wall": f"{k} W/m K",
        "inlet": "developed",
    }


def steam_main(**changes):
    geometry = {"tube_size": "2 in sch 40", "wall": "carbon steel", "length": "200 m", "roughness": "0.046 mm"}
    geometry["insulation"] = {"thickness": "50 mm", "material": "mineral wool"}
    steam = {"fluid": "steam", "inlet_quality": 1, "pressure": "10 bar", "flow": "1500 kg/h"}
    tables = {"geometry": geometry, "tube": steam, "outside": {"temperature": "10 C", "fluid": "air"}}
    return hxsize.Case.from_dict(tables).replace(dotted(changes))


def flowing(fluid, flow, bar, **keys):
    return {"fluid": fluid, "flow": f"{flow} kg/s", "pressure": f"{bar} bar", "phase_change": True, **keys}


@pytest.mark.parametrize(
    ("case", "duty", "length", "friction", "acceleration"),
    [
        (
            unit(pipe(4.57, 6.35, 15), flowing("steam", 0.012, 40, inlet_temperature="400 C"), 5000, 0.3, 298.15),
            35500,
            4.086,
            87365,
            -38757,
        ),
        (unit(COPPER, flowing("R134a", 0.03, 3.2, inlet_quality=0.22), 5000, 0.3, 285.15), 4780, 10.702, 15382, 2471),
        (
            unit(pipe(15.8, 21.3, 50), flowing("ammonia", 0.009, 4.5, inlet_quality=0.15), 4000, 0.4, 288.15),
            7768,
            5.972,
            1757,
            396,
        ),
        (
            unit(pipe(40.9, 48.3, 50), flowing("steam", 0.02, 0.15, inlet_quality=1), 3000, 1.5, 305.15),
            44000,
            10.903,
            6788,
            -2288,
        ),
    ],
    ids=["sample cooler", "evaporator", "leaves wet", "under vacuum"],
)
def test_against_a_march_that_calls_coolprop_at_every_step(case, duty, length, friction, acceleration):
    """That march shares no code with hxsize. Its one-phase h is plainer, which is allowed 5 % in length."""
    sized = hxsize.size(case.replace({"target.duty": f"{duty} W"}))
    assert sized.si.length == approx(length, rel=0.05)
    assert (sized.si.tube.drop_parts.friction, sized.si.tube.drop_parts.acceleration) == approx(
        (friction, acceleration), rel=0.06
    )
    assert energy_error(sized, "tube", case.tube.fluid.substance.key) < 1e-3


@pytest.mark.parametrize(("bulk", "wall", "flux"), [(60, 50, 6339), (60, 34, 36_042), (30, 25, 3375), (30, 44, 16_117)])
def test_one_law_for_a_dry_or_wet_wall_and_a_liquid_that_boils_or_not(bulk, wall, flux, monkeypatch):
    """Worked out apart, for R134a at 10 bar and 300 kg/m2s in 10 mm, with no factor on the one-phase h."""

    def plain(passage, local, _):
        viscosity = passage.stream.fluid.viscous(local.bulk)[0].mean()
        return 0 * local.bulk + one_phase_h(viscosity, local.specific_heat.mean(), local.conductivity.mean(), 300, 0.01)

    monkeypatch.setattr(OnePhasePassage, "coefficient", plain)
    tube = flowing("R134a", 300 * np.pi * 25e-6, 10, inlet_temperature=f"{bulk} C")
    rating = hxsize.rate(
        single({"temperature": f"{wall} C"}, tube=tube, geometry={"tube_inner_diameter": "10 mm", "length": "0.1 mm"})
    )
    assert rating.si.duty / rating.si.area == approx(flux, rel=5e-3)


def test_with_a_given_u_each_zone_has_its_own_log_mean():
    """The textbook's three zones, by CoolProp's enthalpies. The water's flow is so great that it stays at 300 K."""
    case = example(
        "heat_pump_condenser",
        geometry={"overall_coefficient": "1000 W/m2K"},
        tube__flow="1e4 kg/s",
        tube__inlet_temperature="300 K",
    )
    sized, saturation = hxsize.size(case), props("T", "P", 16e5, "Q", 0, "Propane")
    states = [("T", 343.15), ("Q", 1), ("Q", 0), ("T", saturation - 5)]
    heats = -0.014 * np.diff([props("H", "P", 16e5, *each, "Propane") for each in states])
    ends = np.array([343.15, saturation, saturation + 1e-6, saturation - 5]) - 300
    zones = sized.annulus.zones
    assert [zone.phase for zone in zones] == ["vapour", "two-phase", "liquid"]
    assert [zone.duty.m for zone in zones] == approx(heats, rel=2e-3)
    assert [zone.area.m for zone in zones] == approx(heats / (1000 * np.diff(ends) / np.diff(np.log(ends))), rel=0.02)


def test_a_gas_line_follows_the_isothermal_equation():
    gas = {"fluid": "nitrogen", "flow": "0.3 kg/s", "pressure": "8 bar", "inlet_temperature": "300 K"}
    geometry = {"tube_inner_diameter": "40 mm", "length": "250 m", "inlet": "developed"}
    found = hxsize.rate(single({"temperature": "300 K"}, tube=gas, geometry=geometry)).si.tube
    factor = fluids.friction_factor(found.re_in) + 0.04 / 250  # with the exit's one head
    outlet = fluids.isothermal_gas(props("D", "P", 8e5, "T", 300, "Nitrogen"), factor, P1=8e5, L=250, D=0.04, m=0.3)
    assert found.pressure_drop == approx(8e5 - outlet, rel=0.015)
    assert found.outlet_pressure == approx(8e5 - found.pressure_drop)
    assert found.pressure_drop > 2.5e5


def test_a_steam_main_carries_its_whole_flow():
    """It is under 0.3 % wet, so its friction is within 5 % of dry steam's, marched with CoolProp's densities."""
    rating, flux = hxsize.rate(steam_main(tube__max_pressure_drop="0.5 bar", tube__max_velocity="30 m/s")), 192.5
    gradient = fluids.friction_factor(6.75e5, 0.046 / 52.5) / 0.0525 * flux**2 / 2
    dry = solve_ivp(lambda _, p: -gradient / props("D", "P", p[0], "Q", 1, "Water"), (0, 200), [1e6], rtol=1e-6).y[
        0, -1
    ]
    assert rating.si.tube.least_velocity == approx(flux / props("D", "P", 1e6, "Q", 1, "Water"), rel=2e-3)
    assert rating.si.tube.drop_parts.friction == approx(1e6 - dry, rel=0.05)
    assert failed(rating) == ["tube.max_pressure_drop", "tube.max_velocity"]


def test_where_the_pressure_runs_out_the_figures_are_the_inlets_and_the_unit_fails():
    rating = hxsize.rate(steam_main(geometry__length="600 m"))
    assert (rating.feasible, failed(rating), rating.tube.outlet_pressure) == (False, ["tube.cannot-flow"], None)
    assert rating.si.tube.outlet_temperature == approx(rating.si.tube.inlet_temperature)


@pytest.mark.parametrize("name", ["heat_pump_condenser", "heat_pump_evaporator"])
def test_the_duty_and_the_outlet_have_no_step_as_a_zone_appears(name):
    rows = hxsize.sweep(example(name), "geometry.length", "0.2 m", "14 m", 150)
    side = "annulus" if "condenser" in name else "tube"
    counts = {len(rows[point].streams[side].zones) for point in (0, 20, -1)}
    assert len(counts) > 1
    for values in (rows.si.duty, rows.si.stream(side).outlet_temperature):
        steps = np.abs(np.diff(values))
        assert (steps[1:-1] < 1.3 * np.maximum(steps[:-2], steps[2:]) + 1e-3 * np.ptp(values)).all()


@pytest.mark.parametrize("seed", [*range(10), 171, 352, 573, 588, 673, 2125])
def test_random_cases_converge_agree_with_a_fine_grid_and_conserve_energy(seed):
    outcome, grid, energy = examine(seed, fine=256)
    assert (outcome in ("changes phase", "keeps its phase"), grid < 3e-3, energy < 1e-3) == (True,) * 3


@pytest.mark.slow
def test_all_but_endless_units_neither_stall_a_search_nor_spoil_their_neighbours():
    """Expected: each length rated alone, and the stated limit. The longest ones make the banded system singular."""
    case = hxsize.Case.from_dict(
        {
            "geometry": {"tube_size": "1-1/4 in sch 40", "shell_size": "2-1/2 in sch 40", "wall": "carbon-steel"},
            "tube": {"fluid": "water", "flow": "1.018 kg/s", "inlet_temperature": "67.26 C", "pressure": "5 bar"},
            "annulus": {"fluid": "R134a", "flow": "0.1541 kg/s", "inlet_temperature": "25 C", "pressure": "17 bar"},
        }
    ).replace({"annulus.phase_change": True, "tube.fouling": "1e-4 m2K/W", "tube.min_outlet_temperature": "339 K"})
    lengths = [f"{each} m" for each in (1.0, 10.0, *np.geomspace(1e5, 1e6, 12))]
    together = hxsize.rate_many(case, {"geometry.length": lengths}, errors="keep").duty.m[:2]
    assert together == approx([hxsize.rate(case.replace({"geometry.length": each})).duty.m for each in lengths[:2]])
    assert hxsize.size(case).cases["design, clean"].si.tube.outlet_temperature == approx(339.0, abs=1e-3)


@pytest.mark.parametrize(("key", "value"), [("tube_outlet_quality", 0.6), ("tube_superheat", "5 K")])
def test_a_target_holds_at_the_outlets_own_pressure(key, value):
    found = hxsize.size(example("heat_pump_evaporator", target={key: value})).si.tube
    above = found.outlet_temperature - props("T", "P", found.outlet_pressure, "Q", 1, "R134a")
    assert (found.outlet_quality, above) == approx((0.6, 0) if value == 0.6 else (np.nan, 5), abs=2e-3, nan_ok=True)
    assert found.outlet_pressure < 0.99 * found.inlet_pressure


def test_an_approach_holds_where_saturation_falls():
    case = unit(
        pipe(40.9, 48.3, 50), flowing("steam", 0.02, 0.15, inlet_quality=1), 3000, 0.5, 305.15, target__approach="8 K"
    )
    assert hxsize.size(case).si.least_difference == approx(8, abs=1e-3)


def test_a_target_on_the_phase_implies_it_and_gives_the_coolants_flow():
    tables = example("heat_pump_condenser").to_dict()
    del tables["annulus"]["phase_change"], tables["tube"]["flow"]
    case = hxsize.Case.from_dict(tables | {"target": tables["target"] | {"tube_outlet_temperature": "38 C"}})
    heat = 0.014 * np.ptp(props("H", "P", 16e5, "T", [343.15, props("T", "P", 16e5, "Q", 0, "Propane") - 5], "Propane"))
    flow = heat / np.ptp(props("H", "P", 3e5, "T", [303.15, 311.15], "Water"))
    assert hxsize.size(case).si.tube.flow == approx(flow, rel=1e-4)
    limited = case.replace({"target.tube_outlet_temperature": None, "tube.max_outlet_temperature": "38 C"})
    assert hxsize.size(limited).si.tube.flow == approx(flow, rel=0.01)


def test_size_finds_a_pinch_at_the_dew_point():
    """The water takes all that lies below the dew point, and can then be no hotter than that."""
    dew = props("T", "P", 16e5, "Q", 1, "Propane")
    below = 0.014 * (props("H", "P", 16e5, "Q", 1, "Propane") - props("H", "P", 16e5, "T", dew - 5, "Propane"))
    least = below / np.ptp(props("H", "P", 3e5, "T", [303.15, dew], "Water"))
    with pytest.raises(hxsize.NoSolution, match=r"inside the exchanger, at the annulus stream's dew point of 46\.9"):
        hxsize.size(example("heat_pump_condenser", tube__flow=f"{0.99 * least} kg/s"))
    assert hxsize.size(example("heat_pump_condenser", tube__flow=f"{1.05 * least} kg/s")).meets_target


def test_a_stream_that_lacks_its_superheat_fails_whichever_way_the_heat_runs():
    assert "target.tube_superheat" in failed(
        hxsize.rate(example("heat_pump_evaporator", tube__inlet_temperature="20 C"))
    )
    assert "at a quality of 0." in said(hxsize.rate(example("heat_pump_evaporator", geometry__length="4 m")))


def test_a_steam_heated_vaporiser():
    steam = {"fluid": "steam", "condensing": True, "pressure": "1.5 bar"}
    tube = flowing("propane", 0.05, 10, inlet_temperature="10 C")
    sized = hxsize.size(example("heat_pump_evaporator", tube=tube, annulus=steam, target__tube_superheat="10 K"))
    assert [zone.phase for zone in sized.tube.zones] == ["liquid", "two-phase", "vapour"]
    assert sized.si.annulus.flow * np.ptp(props("H", "P", 1.5e5, "Q", [0, 1], "Water")) == approx(
        sized.si.duty, rel=1e-3
    )
    assert {"wall-boiling", "dry-out"} <= set(codes(sized, "tube"))
    hot = hxsize.rate(
        single(
            {"temperature": "70 C"},
            tube=tube | {"coefficient": "2000 W/m2K", "inlet_temperature": "saturated"},
            geometry={"tube_inner_diameter": "14 mm", "length": "0.1 m"},
        )
    )
    assert [each.limit for each in hot.notices if each.code == "film-boiling"] == [approx(300.09 + 30, abs=0.1)]
    assert "tube.film-boiling" in [each.label for each in hot.checks if each.status == "fail"]


@pytest.mark.parametrize(
    ("share", "status", "fails"), [(0.3, None, []), (0.7, "caution", []), (1.2, "fail", ["tube.critical-flux"])]
)
def test_the_critical_flux(share, status, fails):
    """Zuber's, for R134a at 3 bar, is 344 kW/m2."""
    tube, geometry = flowing("R134a", 0.1, 3, inlet_quality=0), {"tube_inner_diameter": "10 mm", "length": "0.1 m"}
    rating = hxsize.rate(single({"heat_flux": f"{share * 344.31} kW/m2"}, tube=tube, geometry=geometry))
    assert failed(rating) == fails
    assert next((each.severity for each in rating.notices if each.code == "critical-flux"), None) == status
    assert hxsize.rate(rating.case.replace({"accept": ["critical-flux"]})).status != "fail"


def test_a_drained_vapour_that_rises_floods_and_one_that_flows_through_is_refused():
    steam = {"fluid": "steam", "condensing": True, "pressure": "1.2 bar"}
    case = unit(pipe(26.6, 33.4, 50) | {"length": "3 m", "orientation": "upflow"}, steam, 5000, 1.5, 293.15)
    rating, (liquid, vapour) = hxsize.rate(case), props("D", "P", 1.2e5, "Q", [0, 1], "Water")
    wallis = rating.si.tube.flow / (np.pi / 4 * 0.0266**2) / np.sqrt(9.81 * 0.0266 * vapour * (liquid - vapour))
    assert [(each.name, each.value) for each in rating.checks if each.status == "fail"] == [
        ("flooding", approx(wallis, rel=2e-3))
    ]
    assert "flooding" not in [
        each.name for each in hxsize.rate(case.replace({"geometry.orientation": "downflow"})).checks
    ]
    with pytest.raises(hxsize.NoSolution, match="as it rises"):
        hxsize.rate(case.replace({"tube.inlet_quality": 1, "tube.flow": "0.02 kg/s"}))


def test_a_flow_that_is_mostly_not_drawn_gets_a_caution_whose_advice_works():
    toluene = {"fluid": "toluene", "condensing": True, "pressure": "1.2 bar", "flow": "900 kg/h"}
    case = unit(pipe(26.64, 33.4, 50) | {"length": "6 m"}, toluene, 5000, 1.5, 303.15)
    (notice,) = (each for each in hxsize.rate(case).cautions if each.code == "supply-not-drawn")
    assert "tube.inlet_quality = 1" in notice.message
    through = hxsize.rate(case.replace({"tube.inlet_quality": 1}))
    assert through.si.tube.velocity >= 0.999 * 0.25 / (
        np.pi / 4 * 0.02664**2 * props("D", "P", 1.2e5, "Q", 1, "Toluene")
    )


@pytest.mark.parametrize(
    ("tube", "water", "words", "absent"),
    [
        (
            {"fluid": "R290", "pressure": "6.78 bar", "inlet_temperature": "saturated"},
            290.5,
            "boil at its inlet",
            "pressure,",
        ),
        (
            {"fluid": "R290", "pressure": "8 bar", "inlet_temperature": "0 C"},
            320,
            r"boil \d.* m after its inlet",
            "condensing",
        ),
        (
            {"fluid": "steam", "pressure": "3 bar", "inlet_temperature": "200 C"},
            320,
            r"condense \d.* m after.*condensing = true",
            "boil",
        ),
    ],
)
def test_a_stream_that_is_not_marked_is_told_where_it_changes_and_what_cures_it(tube, water, words, absent):
    case = unit(COPPER | {"length": "6 m"}, tube | {"flow": "0.008 kg/s"}, 5000, 0.4, water)
    with pytest.raises(hxsize.NoSolution, match=words) as refusal:
        hxsize.rate(case)
    assert "tube.phase_change = true" in str(refusal.value)
    assert absent not in str(refusal.value)
    assert "two-phase" in [zone.phase for zone in hxsize.rate(case.replace({"tube.phase_change": True})).tube.zones]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"annulus.pressure": "41 bar"}, "95 % of its critical pressure"),
        ({"annulus.fluid": "R454B"}, "no sound data"),
        ({"annulus.fluid": "ISO VG 46"}, "no sound data for both"),
        ({"annulus.inlet_quality": 0.5}, r"at this pressure and quality.* 46\.9 °C"),
        ({"annulus.inlet_quality": 1.5}, "above the limit of 1"),
        (
            {"annulus.inlet_quality": 1, "annulus.pressure": None, "annulus.inlet_temperature": "120 C"},
            "only taken to change phase from",
        ),
        ({"annulus.phase_change": False}, "cannot be false"),
        ({"tube.phase_change": True}, "only one stream"),
        (
            {"geometry.fins": {"count": 8, "height": "2 mm", "thickness": "1 mm"}},
            "geometry.fins: there is no correlation",
        ),
        ({"geometry.tubes": 2, "geometry.shell_inner_diameter": "50 mm"}, "geometry.tubes: there is no correlation"),
        ({"target.annulus_outlet_temperature": "saturated"}, "annulus_outlet_quality = 0"),
        ({"target": {"annulus_subcooling": "3 K", "annulus_outlet_quality": 0}}, "Keep one"),
        ({"uncertainty": {"annulus.fluid.viscosity": "5 %"}}, "cannot be sampled"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(hxsize.CaseError, match=words):
        example("heat_pump_condenser").replace(changes)


def test_an_inlet_that_is_nearly_saturated_gets_a_caution():
    assert "enters-saturated" in [
        each.code for each in hxsize.rate(example("heat_pump_condenser", annulus__inlet_temperature="46.7 C")).cautions
    ]


def test_each_row_has_the_pressure_of_its_own_saturation_temperature():
    case, temperatures = example("heat_pump_evaporator"), np.array([272.0, 276.0])
    rows = hxsize.rate_many(
        case, {"tube.inlet_temperature": Quantity(temperatures, "K"), "tube.inlet_quality": [0.1, 0.3]}
    )
    assert rows.tube.inlet_pressure.m == approx(props("P", "T", temperatures, "Q", 0, "R134a"))
    assert rows.tube.inlet_quality == approx([0.1, 0.3])


def dense(length, bar, flow, celsius, *water):
    tube = {"fluid": "CO2", "pressure": f"{bar} bar", "flow": f"{flow} kg/s", "inlet_temperature": f"{celsius} C"}
    return unit(pipe(6, 8, 385) | {"length": f"{length} m"}, tube, *water)


@pytest.mark.parametrize(
    ("case", "duty"),
    [
        (dense(10, 100, 0.02, 90, 5000, 0.03, 288.15), 5077),
        (dense(3, 80, 0.012, 70, 6000, 0.1, 293.15), 2486),
        (dense(2, 80, 0.02, 20, 6000, 0.2, 343.15), 3375),
    ],
)
def test_supercritical_units_against_a_march_that_has_no_length_factor(case, duty):
    assert hxsize.rate(case).si.duty == approx(duty, rel=0.025)


def test_the_two_supercritical_cautions():
    assert "supercritical-wall" in [
        each.code for each in hxsize.rate(dense(0.5, 80, 0.02, 20, 6000, 0.2, 343.15)).cautions
    ]
    assert "supercritical-buoyancy" in [
        each.code for each in hxsize.rate(dense(1, 80, 0.003, 40, 6000, 0.1, 293.15)).cautions
    ]
    assert not hxsize.rate(dense(10, 100, 0.02, 90, 5000, 0.03, 288.15)).cautions


@pytest.mark.parametrize(("celsius", "water"), [(0, 290), (120, 330)])
def test_one_phase_has_no_step_at_the_critical_pressure(celsius, water):
    critical = props("pcrit", "CO2") / 1e5
    below, above = (
        hxsize.rate(dense(1, critical * share, 0.02, celsius, 6000, 0.2, water)) for share in (0.999, 1.001)
    )
    assert (above.si.duty, above.si.tube.pressure_drop) == approx(
        (below.si.duty, below.si.tube.pressure_drop), rel=0.01
    )


@pytest.mark.parametrize("length", [20.3, 60.0])
def test_a_condenser_that_is_pinched_at_its_dew_point_converges_without_a_rescue(length):
    """At the pinch, by CoolProp, the water reaches the dew point and then takes up the superheat."""
    geometry = {"tube_size": "15.9 x 1 mm", "shell_inner_diameter": "25.4 mm", "wall": "copper", "leg_length": "6 m"}
    ammonia = {"fluid": "ammonia", "flow": "5.5 g/s", "pressure": "20 bar", "inlet_temperature": "328 K"}
    water = {"fluid": "water", "flow": "0.066 kg/s", "inlet_temperature": "304 K", "pressure": "5 bar"}
    case = hxsize.Case(
        geometry=geometry | {"length": f"{length} m"}, tube=water, annulus=ammonia | {"phase_change": True}
    )
    rating, dew = hxsize.rate(case), props("T", "P", 20e5, "Q", 1, "Ammonia")
    superheat = 0.0055 * (props("H", "P", 20e5, "T", 328, "Ammonia") - props("H", "P", 20e5, "Q", 1, "Ammonia"))
    pinch = superheat + 0.066 * (props("H", "P", 5e5, "T", dew, "Water") - props("H", "P", 5e5, "T", 304, "Water"))
    assert 0.99 * pinch < rating.si.duty < pinch
    assert Stage.RECOVER not in rating.details.stages
