"""Whole exchangers against closed forms, independent solvers and CoolProp's own enthalpies."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import hxsize
from hxsize.core import thresholds
from hxsize.core.exchanger import Exchanger
from hxsize.core.numerics.balance import log_mean
from hxsize.core.solver.solve import solve
from hxsize.core.solver.stages import Stage
from hxsize.core.solver.warm_start import WarmStart
from hxsize.properties.library import _coolprop
from hxsize.setup.operating_cases import as_stated
from hxsize.setup.setup import set_up
from tests.support import CASES, codes, example, ideal, rated, single, without_friction_heat

NAMES = sorted(path.stem for path in CASES.glob("*.toml"))


def enthalpy(fluid, pressure, temperature):
    return _coolprop().CoolProp.PropsSI("H", "P", pressure, "T", temperature, fluid)


@pytest.mark.parametrize(
    ("changes", "duty"),
    [
        ({"geometry__inlet": "square-edged"}, 10095),
        ({"geometry__inlet": "re-entrant"}, 11653),
        ({"geometry__inlet": "bell-mouth"}, 7143),
        ({"tube__flow": "0.02 kg/s", "annulus__flow": "0.02 kg/s"}, 2460),
        ({"tube__flow": "0.02 kg/s", "annulus__flow": "0.05 kg/s", "geometry__arrangement": "parallel"}, 2632),
    ],
)
def test_glycol_heater_against_an_independent_solver(changes, duty):
    """The duties are those of a second solver, written apart from hxsize, which came with the laws of `auto`.

    It has the same laws and CoolProp's properties, so this checks how hxsize integrates them, and not the laws.
    """
    assert rated(example(**changes))["duty_W"] == approx(duty, rel=0.002)


def effectiveness(ntu, ratio, counterflow):
    """The closed forms, written so that they hold at a capacity ratio of one."""
    if not counterflow:
        return -np.expm1(-ntu * (1 + ratio)) / (1 + ratio)
    growth = ntu if ratio == 1 else -np.expm1(-ntu * (1 - ratio)) / (1 - ratio)
    return growth / (1 + ratio * growth)


@pytest.mark.parametrize("arrangement", ["counterflow", "parallel"])
@pytest.mark.parametrize("flows", [0.01, 0.5, 1 - 1e-12, 1, 1 + 1e-12, 2, 100])
@pytest.mark.parametrize("hot", ["400 K", "200 K"])
@without_friction_heat()
def test_constant_u_gives_effectiveness_ntu(arrangement, flows, hot):
    least = 400 * min(1, flows)
    for ntu in np.geomspace(1e-3, 1e3, 7):
        case = ideal(
            geometry__length=f"{float(ntu * least / (1000 * np.pi * 0.02))!r} m",
            geometry__arrangement=arrangement,
            annulus__flow=f"{0.1 * flows!r} kg/s",
            annulus__inlet_temperature=hot,
        )
        result, expected = (rated(case), effectiveness(ntu, min(flows, 1 / flows), arrangement == "counterflow"))
        assert result["duty_W"] == approx(expected * least * 100, rel=1e-6)
        assert (result["effectiveness"], result["ntu"]) == approx((expected, ntu), rel=1e-6)
        assert result["duty_W"] == approx(result["u_W_m2K"] * result["area_m2"] * result["lmtd_K"], rel=1e-6)


def test_log_mean_at_nearly_equal_ends():
    assert log_mean(np.array(80.1 - 40.2), np.array(60.1 - 20.2)) == approx(39.9)


def test_both_enthalpy_changes_by_coolprop_equal_the_duty():
    result = rated(example())
    gained = 0.12 * (
        enthalpy("INCOMP::MEG-50%", 3e5, result["tube"]["outlet_temperature_K"])
        - enthalpy("INCOMP::MEG-50%", 3e5, 293.15)
    )
    lost = 0.3 * (enthalpy("Water", 3e5, 353.15) - enthalpy("Water", 3e5, result["annulus"]["outlet_temperature_K"]))
    assert gained == approx(lost, rel=1e-6)
    assert gained == approx(result["duty_W"], rel=1e-6)


@pytest.mark.parametrize("name", NAMES)
def test_each_example_is_near_a_fine_grid_and_sizes_back_to_its_target(name):
    case = as_stated(example(name)).without(["target.overdesign"])
    case = case if case.target.aims else case.replace({"target.tube_outlet_temperature": "78 C"})
    assert rated(case)["duty_W"] == approx(rated(case.replace({"segments": 2000}))["duty_W"], rel=1e-3)
    sized = hxsize.size(case)
    again = hxsize.rate(case.replace({"geometry.length": sized.length}))
    assert again.meets_target
    assert again.duty.m == approx(again.required_duty.m, rel=1e-5)
    for side in case.streams:
        if target := case.get(f"target.{side}_outlet_temperature"):
            # Where two outlets are asked, the heat of friction leaves one of them a little to spare.
            spare = 0.1 * (len(case.target.aims) > 1 and again.tube.friction_heat is not None)
            assert getattr(again, side).outlet_temperature.m == approx(target, abs=1e-3 + spare)


def test_five_resistances_against_cengel_example_11_2():
    case = ideal(
        geometry__tube_inner_diameter="15 mm",
        geometry__tube_outer_diameter="19 mm",
        geometry__wall="15.1 W/m K",
        tube__coefficient="800 W/m2K",
        annulus__coefficient="1200 W/m2K",
        tube__fouling="0.0004 m2K/W",
        annulus__fouling="0.0001 m2K/W",
    )
    result = rated(case)
    assert result["u_W_m2K"] == approx(315.25, rel=1e-4)
    assert sum(result["resistance_shares"].values()) == approx(1)
    assert result["resistance_shares"]["tube_film"] == approx(315.25 * 19 / 15 / 800, rel=1e-4)


def test_single_tubes_against_their_closed_forms():
    area, fixed = np.pi * 0.02 * 5, {"tube__coefficient": "200 W/m2K"}
    wall = rated(single({"temperature": "350 K"}, **fixed))
    assert wall["tube"]["outlet_temperature_K"] == approx(350 - 50 * np.exp(-200 * area / 40))
    assert wall["annulus"] is None
    bath = rated(single({"temperature": "250 K", "coefficient": "200 W/m2K"}, **fixed))
    assert bath["tube"]["outlet_temperature_K"] == approx(250 + 50 * np.exp(-100 * area / 40))
    flux = rated(single({"heat_flux": "-1 kW/m2"}, **fixed))
    assert flux["duty_W"] == approx(1000 * area)
    assert flux["tube"]["outlet_temperature_K"] == approx(300 - 1000 * area / 40)
    assert np.subtract(flux["profile"]["tube_temperature_K"], flux["profile"]["tube_wall_temperature_K"]) == approx(5)
    assert rated(single({"power": "400 W"}))["tube"]["outlet_temperature_K"] == approx(310)
    sized = hxsize.size(single({"heat_flux": "1 kW/m2"}, target__tube_outlet_temperature="310 K"))
    assert sized.length.m == approx(400 / (1000 * np.pi * 0.02))
    with pytest.raises(hxsize.CaseError, match="length does not change"):
        hxsize.size(single({"power": "400 W"}, target__duty="100 W"))


def gas_cooler(water, **changes):
    return example(
        tube__fluid="carbon dioxide",
        tube__pressure="80 bar",
        tube__flow="0.1 kg/s",
        tube__inlet_temperature="100 C",
        annulus__inlet_temperature="20 C",
        annulus__flow=f"{water} kg/s",
        target__tube_outlet_temperature="25 C",
        **changes,
    )


def test_carbon_dioxide_sizes_with_enough_water_and_is_refused_for_an_internal_cross():
    sized = hxsize.size(gas_cooler(0.2))
    assert sized.duty.m == approx(0.1 * (enthalpy("CO2", 8e6, 373.15) - enthalpy("CO2", 8e6, 298.15)), rel=1e-6)
    assert "near-critical" in codes(sized)
    with pytest.raises(hxsize.NoSolution, match=r"cross inside.*best"):
        hxsize.size(gas_cooler(0.12))


def test_carbon_dioxide_length_against_an_independent_quadrature():
    fixed = {"tube__coefficient": "2000 W/m2K", "annulus__coefficient": "2000 W/m2K"}
    sized, find = hxsize.size(gas_cooler(0.2, **fixed)), _coolprop().CoolProp.PropsSI
    cold_end = enthalpy("CO2", 8e6, 298.15), enthalpy("Water", 3e5, 293.15)

    def per_watt(heat):
        return 1 / (
            find("T", "P", 8e6, "H", cold_end[0] + heat / 0.1, "CO2")
            - find("T", "P", 3e5, "H", cold_end[1] + heat / 0.2, "Water")
        )

    assert (sized.u * sized.area).m == approx(quad(per_watt, 0, sized.duty.m, epsrel=1e-5)[0], rel=2e-3)


def test_a_long_unit_pinches_inside_and_never_crosses():
    profile = rated(gas_cooler(0.12, geometry__length="3000 m"))["profile"]
    gap = np.subtract(profile["tube_temperature_K"], profile["annulus_temperature_K"])
    assert 0 < gap.min() < 0.05
    assert min(gap[0], gap[-1]) > 5


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"target__tube_outlet_temperature": "85 C"}, r"cross.*best.*tube outlet at 80\.0"),
        ({"target__tube_outlet_temperature": "70 C", "geometry__arrangement": "parallel"}, r"parallel flow.*best"),
        ({"target__tube_outlet_temperature": "10 C"}, "can only be heated"),
        ({"target__duty": "1 MW"}, "best"),
        ({"annulus__inlet_temperature": "20 C"}, "best"),
        pytest.param(
            {"geometry__leg_length": "1 mm", "geometry__length": None}, "needs more than", marks=pytest.mark.slow
        ),
    ],
)
def test_a_target_out_of_reach_is_refused_with_the_reason(changes, words):
    with pytest.raises(hxsize.NoSolution, match=words):
        hxsize.size(example(**changes))


HOT_OIL = {"annulus__fluid": "INCOMP::T66", "annulus__inlet_temperature": "250 C", "target": None}


def test_a_trial_outside_the_fluids_range_does_not_fail_an_answer_inside_it():
    case = example(tube__fluid="water", tube__pressure="1 atm", **HOT_OIL).replace(
        {"target.tube_outlet_temperature": "99.5 C"}
    )
    sized = hxsize.size(case)
    assert sized.tube.outlet_temperature.m_as("degC") == approx(99.5, abs=1e-3)
    assert "wall-boiling" in codes(sized, "tube")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"tube__fluid": "water", "tube__pressure": "1 atm", "tube__flow": "0.005 kg/s"} | HOT_OIL,
            r"boils at 100\.0 °C",
        ),
        (
            {"annulus__fluid": "steam", "annulus__inlet_temperature": "140 C", "annulus__flow": "0.01 kg/s"},
            r"condenses at 133\.5 °C",
        ),
        (
            {"tube__inlet_temperature": "-30 C", "annulus__inlet_temperature": "5 C", "annulus__flow": "0.01 kg/s"},
            r"freezes at 0\.0 °C",
        ),
        ({"tube__flow": "0.005 kg/s"} | HOT_OIL, r"boils at 142\.4 °C"),
    ],
)
def test_a_change_of_phase_is_refused_with_its_temperature(changes, words):
    with pytest.raises(hxsize.NoSolution, match=words):
        hxsize.rate(example(**changes))


def test_a_solve_that_does_not_converge_raises(monkeypatch):
    monkeypatch.setattr(thresholds, "MOST_ITERATIONS", 1)
    monkeypatch.setattr(thresholds, "PSEUDO_TIME_STEPS", 0)
    for study in (hxsize.rate, hxsize.size):
        with pytest.raises(hxsize.NoSolution, match="converge"):
            study(example(segments=32))


def test_pseudo_transient_continuation_alone_finds_the_same_state_as_iterations(monkeypatch):
    case = example("series_parallel_bank")
    expected = rated(case)["duty_W"]
    monkeypatch.setattr(thresholds, "MOST_ITERATIONS", 1)
    rating = hxsize.rate(case)
    assert Stage.RECOVER in rating.details.stages
    assert rating.si.duty == approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("case", "stages"),
    [
        (example(), "CONVERGE"),
        (example("air_cooler", geometry__length="3 m", segments=32), "ROUGH_START CONVERGE"),
        (example("steam_heater", geometry__orientation="upflow"), "CONVERGE REFINE"),
        (
            example("air_cooler", geometry__length="3 km", tube__flow="0.01 kg/s", segments=32),
            "ROUGH_START CONVERGE HOLD_PRESSURE SLIGHT_EFFECTS",
        ),
        (example(tube__flow="1.5 kg/s", tube__pressure="20 bar"), "CONVERGE SLIGHT_EFFECTS"),
        (example(tube__method=lambda c: 30.0), "CONVERGE SECOND_STATE"),
    ],
)
def test_a_solution_records_its_stages_and_the_log_tells_them(case, stages, caplog):
    caplog.set_level("DEBUG", logger="hxsize.solver")
    taken = {stage.name for stage in hxsize.rate(case, overdesign=False).details.stages}
    assert taken == set(stages.split())
    assert {record.message.partition(",")[0] for record in caplog.records} == taken


def test_a_warm_start_saves_iterations_and_changes_no_answer(monkeypatch):
    problem, warm_start, counts = set_up(example()).problem, WarmStart.empty(1), []
    iterate = Exchanger.iterate
    monkeypatch.setattr(Exchanger, "iterate", lambda *given: counts.append(1) or iterate(*given))
    (cold,) = solve(problem, warm_start)
    assert len(counts) > 3
    counts.clear()
    (warm,) = solve(problem, warm_start)
    assert (len(counts), warm.duty, warm.stages()) == (1, cold.duty, [Stage.WARM_START, Stage.CONVERGE])


def test_of_two_steady_states_the_lower_is_reported():
    def collapsing(c):
        """Like film boiling: a hot wall spoils h. Nu is 100 up to a film of 40 K, and 2 from 50 K."""
        return np.interp(c.temperature_ratio, [300 / 350, 300 / 340], [2, 100])

    gas = {
        "density": "1000 kg/m3",
        "specific_heat": "4000 J/kg K",
        "viscosity": "1 cP",
        "conductivity": "0.6 W/m K",
        "phase": "gas",
    }
    case = single(
        {"temperature": "400 K", "coefficient": "1000 W/m2K"},
        tube__fluid=gas,
        tube__flow="100 kg/s",
        tube__method=collapsing,
    )
    rating = hxsize.rate(case)
    lower, higher = (100 * np.pi * 0.1 / (1 / h + 1 / 1000) for h in (60, 3000))  # the closed forms
    assert rating.duty.m == approx(lower, rel=1e-3)
    assert next(n.value for n in rating.notices if n.code == "two-steady-states") == approx(higher, rel=1e-3)


@without_friction_heat()
def test_equal_inlet_temperatures_pass_no_heat():
    result = rated(example(annulus__inlet_temperature="20 C"))
    assert result["duty_W"] == 0
    assert result["tube"]["outlet_temperature_K"] == approx(293.15, abs=1e-9)
    assert 0 < result["effectiveness"] < 1
