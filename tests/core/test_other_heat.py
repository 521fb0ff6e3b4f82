"""Conduction along the wall, the heat of friction, radiation and a wet wall, against independent calculations."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_bvp
from scipy.optimize import brentq

import hxsize
from hxsize.core import thresholds
from hxsize.correlations.radiation import gas_emissivity, gas_radiation, shell_radiation
from hxsize.properties.library import _coolprop
from tests.support import CONSTANT, checks, codes, dotted, failed, ideal, single

SIGMA = 5.670e-8


def case_of(geometry, **tables):
    return hxsize.Case.from_dict({"geometry": geometry, **tables})


def copper(bore, outside, length):
    return {"tube_inner_diameter": bore, "tube_outer_diameter": outside, "length": length, "wall": "385 W/m K"}


def fixed(rate, inlet, h):
    fluid = {"specific_heat": "1 kJ/kg K"}
    return {"fluid": fluid, "flow": f"{rate} g/s", "inlet_temperature": f"{inlet} C", "coefficient": f"{h} W/m2K"}


def outlets(rating):
    return [stream.si.outlet_temperature - 273.15 for stream in rating.streams.values()]


@pytest.mark.parametrize(
    ("sizes", "tube", "annulus", "exact"),
    [
        (("4 mm", "8 mm", "250 mm"), (0.418, 80, 1500), (0.627, 10, 1500), [15.40, 53.06]),
        (("8 mm", "12 mm", "500 mm"), (0.2014, 20, 60), (0.2014, 200, 60), [132.42, 87.58]),
    ],
)
def test_a_conducting_wall_against_the_exact_solution(sizes, tube, annulus, exact):
    rating = hxsize.rate(case_of(copper(*sizes), tube=fixed(*tube), annulus=fixed(*annulus)))
    assert outlets(rating) == approx(exact, abs=0.1)
    assert (rating.status, "axial-conduction" in codes(rating)) == ("pass", True)


HEATED = case_of(copper("4 mm", "8 mm", "300 mm"), tube=fixed(0.836, 20, 700), outside={"power": "30 W"})


def test_a_conducting_wall_under_an_imposed_heat_against_the_exact_solution():
    tube = hxsize.rate(HEATED).si.tube
    assert [tube.min_wall_temperature - 273.15, tube.max_wall_temperature - 273.15] == approx([37.35, 63.32], abs=0.15)
    assert tube.outlet_temperature == approx(293.15 + 30 / 0.836)


@pytest.mark.parametrize(("other", "way", "leak"), [(0.8, -1, 0), (1.6, -1, 0), (0.8, 1, 0), (1.6, -1, 10)])
def test_a_conducting_wall_against_the_three_equations(other, way, leak):
    """SciPy's boundary value solver. The shell's loss passes the annulus's film and an outside film."""
    geometry = copper("20 mm", "24 mm", "0.5 m") | {"arrangement": "counterflow" if way < 0 else "parallel"}
    tables = {"outside": {"temperature": "0 C", "coefficient": f"{leak} W/m2K"}} if leak else {}
    geometry |= {"shell_inner_diameter": "40 mm", "shell_outer_diameter": "40.001 mm"} if leak else {}
    case = case_of(geometry, tube=fixed(0.8, 0, 200), annulus=fixed(other, 100, 200), **tables)
    half = np.log(1.2) / (4 * np.pi * 385)
    inner, outer = (1 / (1 / (200 * np.pi * each) + half) for each in (0.02, 0.024))
    lost = np.pi * 0.04 * leak * 200 / (leak + 200)

    def slopes(x, y):
        cold, hot, wall, gradient = y
        gained, given = inner * (wall - cold), outer * (hot - wall)
        return [gained / 0.8, -way * (given + lost * hot) / other, gradient, (gained - given) / (385 * np.pi * 44e-6)]

    def ends(first, last):
        return [first[0], (last if way < 0 else first)[1] - 100, first[3], last[3]]

    exact = solve_bvp(slopes, ends, np.linspace(0, 0.5, 200), np.zeros((4, 200)), tol=1e-6).y
    assert outlets(hxsize.rate(case)) == approx([exact[0, -1], exact[1, 0 if way < 0 else -1]], abs=0.1)


def test_a_conductivity_that_no_solid_has_only_takes_away_the_walls_resistance():
    """Balanced counterflow, with the closed form of the two films alone."""
    rating = hxsize.rate(ideal(geometry__tube_outer_diameter="25 mm", geometry__wall="1e9 W/m K"))
    ntu = 5 * np.pi * 2000 / (1 / 0.02 + 1 / 0.025) / 400
    assert (rating.effectiveness, "thin-wall" in codes(rating)) == (approx(ntu / (1 + ntu), rel=1e-6), True)


@pytest.mark.slow
def test_nothing_steps_where_conduction_or_friction_starts_to_count():
    case = case_of(copper("4 mm", "8 mm", "250 mm"), tube=fixed(20, 80, 9000), annulus=fixed(20, 10, 9000))
    walls = [f"{each} W/m K" for each in np.linspace(10, 200, 200)]
    found = hxsize.rate_many(case.replace({"segments": 32}), {"geometry.wall": walls}).si
    stages = [hxsize.rate(case.replace({"geometry.wall": each})).details.stages for each in (walls[0], walls[-1])]
    assert [len(each) for each in stages] == [1, 2]
    inner, outer, metal = 9000 * np.pi * 0.004, 9000 * np.pi * 0.008, 2 * np.pi * np.linspace(10, 200, 200) / np.log(2)
    ntu = 0.25 / (1 / inner + 1 / outer + 1 / metal) / 20
    lost = 1 - found.duty / (20 * 70 * ntu / (1 + ntu))
    assert (lost[0], np.abs(np.diff(lost)).max()) == (approx(0, abs=1e-6), approx(0, abs=0.05 * lost[-1]))
    thick = hxsize.rate_many(
        ideal(segments=32), {"tube.fluid.viscosity": [f"{each} Pa s" for each in np.linspace(0.5, 2, 200)]}
    ).si
    assert np.isnan(thick.tube.friction_heat[[0, -1]]).tolist() == [True, False]
    assert np.abs(np.diff(thick.tube.outlet_temperature)).max() < 0.003


LINE = single(
    {"temperature": "280 K", "coefficient": "5 W/m2K"},
    tube__fluid=CONSTANT | {"viscosity": "1 Pa s"},
    tube__flow="0.2 kg/s",
    tube__coefficient="200 W/m2K",
    geometry__length="200 m",
)


@pytest.mark.parametrize("outside", [280.0, 299.0, 301.0])
def test_the_heat_of_friction_against_the_closed_form(outside):
    """Hagen and Poiseuille's drop times the volume flow raises the temperature toward which the line tends."""
    rating = hxsize.rate(LINE.replace({"outside.temperature": f"{outside} K"}))
    heat, conductance = 128 * 200 * 2e-4**2 / (np.pi * 0.02**4), np.pi * 0.02 * 200 / (1 / 5 + 1 / 200)
    level = outside + heat / conductance
    assert rating.tube.friction_heat.m == approx(heat, rel=1e-3)
    assert rating.si.tube.outlet_temperature == approx(level + (300 - level) * np.exp(-conductance / 800), abs=3e-3)
    assert {each.severity for each in rating.notices if each.code == "friction-heat"} == {"info"}


def test_an_unheated_line_warms_water_as_a_throttle_does():
    """CoolProp's temperature at the same enthalpy and the outlet's pressure."""
    water = {"tube__fluid": "water", "tube__pressure": "60 bar", "tube__flow": "2 kg/s", "geometry__length": "200 m"}
    tube, find = hxsize.rate(single({"heat_flux": "0 W/m2"}, **water)).si.tube, _coolprop().CoolProp.PropsSI
    exact = find("T", "H", find("H", "T", 300, "P", 60e5, "Water"), "P", tube.outlet_pressure, "Water")
    assert tube.outlet_temperature - 300 == approx(exact - 300, rel=0.01)


THICK = ideal(annulus__fluid=CONSTANT | {"viscosity": "20 Pa s"}, target__annulus_outlet_temperature="360 K")


def test_a_unit_is_sized_for_its_outlet_with_friction_and_fails_where_friction_wins():
    sized = hxsize.size(THICK)
    assert sized.si.annulus.outlet_temperature == approx(360, abs=1e-3)
    assert sized.si.duty == approx(400 * 40 + sized.si.annulus.friction_heat, rel=1e-5)
    short = hxsize.rate(THICK.replace({"geometry.length": 0.99 * sized.length}))
    assert (short.si.duty > 400 * 40, failed(short)) == (True, ["target.annulus_outlet_temperature"])
    assert failed(hxsize.size(LINE.replace({"target.tube_outlet_temperature": "290 K"}))) == ["tube.cannot-flow"]


def flue(**changes):
    geometry = {"tube_size": "1 in sch 40", "shell_size": "2 in sch 40", "wall": "304", "length": "2 m"}
    water = {"fluid": "water", "flow": "0.5 kg/s", "inlet_temperature": "70 C", "pressure": "3 bar"}
    gas = {"fluid": "air", "flow": "0.01 kg/s", "inlet_temperature": "700 K"}
    return case_of(geometry, tube=water, annulus=gas).replace(dotted(changes))


STEAM = flue(
    annulus={"fluid": "steam", "flow": "300 kg/h", "pressure": "3 bar", "inlet_temperature": "300 C"},
    geometry__length="0.5 m",
)
SMALL = case_of(
    copper("4 mm", "8 mm", "250 mm") | {"shell_inner_diameter": "12 mm"},
    tube=fixed(0.418, 80, 500),
    annulus=fixed(0.627, 10, 500),
)
EVAPORATOR = case_of(
    {"tube_inner_diameter": "10.9 mm", "tube_outer_diameter": "12.7 mm", "shell_inner_diameter": "19.9 mm"}
    | {"wall": "copper", "length": "40 m", "leg_length": "4 m"},
    tube={"fluid": "ethylene glycol 40 wt%", "flow": "0.085 kg/s", "inlet_temperature": "7 C", "pressure": "5 bar"},
    annulus={"fluid": "R134a", "flow": "0.033 kg/s", "pressure": "2.9 bar", "inlet_quality": 0.3},
)


@pytest.mark.parametrize(
    ("case", "sides"),
    [
        (THICK.replace({"target": None}), ["tube", "annulus"]),
        (THICK.replace({"target": None}), ["annulus"]),
        (SMALL, ["tube", "annulus"]),
        (flue(outside={"temperature": "20 C", "fluid": "air"}), ["tube", "annulus"]),
        (STEAM, ["tube"]),
        (EVAPORATOR, ["tube"]),
    ],
    ids=["friction", "friction, one outlet", "conduction", "radiation", "wet wall", "falling boiling point"],
)
def test_reduce_finds_the_fouling_with_which_the_readings_were_made(case, sides):
    rating = hxsize.rate(case.replace({"annulus.fouling": "2e-4 m2K/W"}))
    readings = {f"{side}.outlet_temperature [K]": [rating.si.stream(side).outlet_temperature] for side in sides}
    found = hxsize.reduce(case, readings).si
    assert (found.duty[0], found.fouling[0]) == (approx(rating.si.duty, rel=5e-3), approx(2e-4, abs=0.01 / rating.si.u))
    assert 0 < found.effectiveness[0] < 1


def test_reduce_finds_no_error_in_a_heated_tube_whose_wall_conducts():
    water = {"fluid": "water", "flow": "0.3 g/s", "inlet_temperature": "20 C"}
    profile = hxsize.rate(case := HEATED.replace({"tube": water})).to_dict()["profile"]
    metal = 100 * np.log(2) / (2 * np.pi * 385)
    wall = np.interp(0.26, profile["x_m"], profile["tube_wall_temperature_K"]) + metal
    found = hxsize.reduce(case, {"position [m]": [0.26], "tube.wall_temperature [K]": [wall]})
    assert found.si.coefficient_factor[0] == approx(1, abs=0.01)


@pytest.mark.slow
def test_an_evaporator_is_sized_below_its_inlets_boiling_point():
    sized = hxsize.size(EVAPORATOR.replace({"target.tube_outlet_temperature": "-1 C"}))
    assert sized.si.annulus.inlet_temperature > sized.si.tube.outlet_temperature == approx(272.15, abs=1e-3)
    find, left = _coolprop().CoolProp.PropsSI, sized.si.annulus.outlet_pressure
    most = 0.033 * (find("H", "T", 280.15, "P", left, "R134a") - find("H", "P", 2.9e5, "Q", 0.3, "R134a"))
    assert sized.effectiveness == approx(sized.si.duty / most, rel=5e-3)


@pytest.mark.parametrize(
    ("bulk", "wall", "emissivity", "whole"), [(700, 310, 0.8, 36.68), (400, 310, 0.32, 27.17), (300, 450, 0.8, 32.93)]
)
def test_radiation_from_the_shell_worked_apart(bulk, wall, emissivity, whole):
    found = shell_radiation(np.array(25.0), np.array(1.0 * bulk), np.array(1.0 * wall), 0.6, emissivity)
    assert 25 + found.added == approx(whole, abs=0.006)


def test_radiation_from_a_gas_worked_apart():
    assert gas_emissivity(np.array(1300.0), 0.025) == approx(0.0750, abs=5e-5)
    assert gas_radiation(np.array(1300.0), np.array(400.0), 0.025, 0.8) == approx(13.03, abs=0.006)
    assert gas_radiation(np.array(600.0), np.array(350.0), 0.005, 0.32) == approx(1.528, abs=6e-4)


@pytest.mark.parametrize("leak", [0, 15])
def test_a_gas_annulus_against_the_balance_of_its_shell(leak):
    """A unit so short that its gas keeps its temperature. The shell's bore is found by Brent's method."""
    sizes = {"tube_inner_diameter": "28 mm", "tube_outer_diameter": "30 mm", "shell_inner_diameter": "50 mm"}
    sizes |= {"shell_outer_diameter": "50.001 mm", "wall": "304", "length": "5 mm"}
    outside = {"outside": {"temperature": "300 K", "coefficient": f"{leak} W/m2K"}} if leak else {}
    case = flue(geometry=sizes, annulus__method=lambda c: 10.0, tube__coefficient="1e5 W/m2K", **outside)
    rating = hxsize.rate(case)
    gas, wall = (700 + rating.si.annulus.outlet_temperature) / 2, rating.si.annulus.wall_temperature
    h = 10 * _coolprop().CoolProp.PropsSI("L", "T", gas, "P", 101325, "Air") / 0.02

    def radiated(shell):
        return SIGMA * (shell**4 - wall**4) / (1 / 0.32 + 0.6 * (1 / 0.32 - 1))

    shell = brentq(lambda t: h * (gas - t) - 0.6 * radiated(t) - leak * (t - 300), 300, 700)
    assert rating.si.duty == approx(np.pi * 0.03 * 0.005 * (h * (gas - wall) + radiated(shell)), rel=3e-3)
    assert np.nan_to_num(rating.si.loss) == approx(np.pi * 0.05 * 0.005 * leak * (shell - 300), rel=0.01)
    assert rating.to_dict()["profile"]["annulus_nu"] == approx(10 * np.ones(int(rating.si.segments)))


def test_a_flue_gas_radiates_in_a_tube_but_not_to_a_wall_that_is_only_a_conductivity():
    gas = {"fluid": "flue gas", "flow": "0.004 kg/s", "inlet_temperature": "1000 C"}
    case = flue(tube=gas, annulus=flue().to_dict()["tube"])
    named, bare = hxsize.rate(case), hxsize.rate(case.replace({"geometry.wall": "15 W/m K"}))
    assert ("radiation" in codes(named), "radiation" in codes(bare)) == (True, False)
    assert named.si.duty > 1.02 * bare.si.duty


def test_steam_condenses_on_a_cold_wall_as_it_does_with_the_key():
    wet, asked = hxsize.rate(STEAM), hxsize.rate(STEAM.replace({"annulus.phase_change": True}))
    assert (wet.si.duty, wet.si.annulus.outlet_temperature) == approx(
        (asked.si.duty, asked.si.annulus.outlet_temperature), rel=1e-4
    )
    sized = hxsize.size(STEAM.replace({"target.annulus_outlet_temperature": "200 C"}))
    assert (sized.si.annulus.outlet_temperature, sized.meets_target) == (approx(473.15, abs=1e-3), True)
    with pytest.raises(hxsize.NoSolution, match="phase_change = true"):
        hxsize.rate(STEAM.replace({"geometry.length": "30 m"}))


def test_a_vapour_that_leaves_wet_gets_a_caution_and_has_not_reached_a_target_below_its_dew_point():
    rating = hxsize.rate(STEAM.replace({"geometry.length": "3 m", "target.annulus_outlet_temperature": "125 C"}))
    assert 0.5 < rating.annulus.outlet_quality < 1
    assert failed(rating) == ["target.annulus_outlet_temperature"]
    assert "wall-condensing" in [each.code for each in rating.cautions]


@pytest.mark.slow
def test_solve_does_not_take_the_step_at_which_a_gas_chokes_for_an_answer():
    """Nearer to choking, its own expansion cools the gas. Past it, the gas is rated at its inlet's pressure."""
    gas = {"fluid": "steam", "flow": "0.15 kg/s", "inlet_temperature": "380 C", "pressure": "8 bar"}
    oil = {"fluid": "ISO VG 46", "flow": "0.3 kg/s", "inlet_temperature": "82 C", "pressure": "5 bar"}
    pipes = {"tube_size": "3/4 in sch 40", "shell_size": "1-1/2 in sch 40", "wall": "steel", "length": "1 m"}
    case = case_of(pipes, tube=gas, annulus=oil, target={"tube_outlet_temperature": "637 K"})
    with pytest.raises(hxsize.NoSolution, match="by more than is needed"):
        hxsize.solve(case, "tube.flow", ("0.2 kg/s", "0.4 kg/s"))


def test_nothing_steps_where_the_wall_gets_wet():
    inlets = [f"{each} C" for each in np.linspace(100, 135, 71)]
    found = hxsize.rate_many(STEAM.replace({"tube.pressure": "10 bar"}), {"tube.inlet_temperature": inlets}).si
    onset = np.flatnonzero(np.isnan(found.annulus.superheat))[0]
    dry_step = found.duty[onset] - found.duty[onset + 1]
    assert onset > 0
    assert found.duty[onset - 1] == approx(found.duty[onset] + dry_step, rel=2e-3)


@pytest.mark.parametrize(
    "case",
    [
        flue(annulus__fluid="flue gas", tube__inlet_temperature="20 C"),
        STEAM.replace({"geometry.fins": {"count": 12, "height": "6 mm", "thickness": "1 mm"}}),
    ],
    ids=["a mixture", "fins"],
)
def test_a_wet_wall_that_cannot_be_counted_fails_unless_it_is_accepted(case):
    assert failed(hxsize.rate(case)) == ["annulus.wall-condensing"]
    assert (
        checks(hxsize.rate(case.replace({"accept": ["wall-condensing"]})))["annulus.wall-condensing"].status
        == "accepted"
    )


BOILER = case_of(
    {"tube_size": "23 x 1.5 mm", "shell_inner_diameter": "50 mm", "length": "1 m", "wall": "steel"},
    tube={"fluid": "water", "flow": "0.1 kg/s", "inlet_temperature": "20 C", "pressure": "1.2 bar"},
    annulus={"fluid": "steam", "condensing": True, "inlet_temperature": "150 C"},
)


def test_a_liquid_boils_on_a_hot_wall_as_it_does_with_the_key():
    """With no credit for boiling, the outlet would be about 50 C, and the limit would seem to be kept."""
    limited = BOILER.replace({"tube.max_outlet_temperature": "55 C"})
    boils, asked = hxsize.rate(limited), hxsize.rate(limited.replace({"tube.phase_change": True}))
    assert boils.si.duty == approx(asked.si.duty, rel=1e-4)
    assert failed(boils) == ["tube.max_outlet_temperature"]
    assert "wall-boiling" in [each.code for each in boils.cautions]
    sized = hxsize.size(BOILER.replace({"target.tube_outlet_temperature": "60 C"}))
    assert sized.si.tube.outlet_temperature == approx(333.15, abs=1e-3)


def test_a_liquid_that_leaves_boiling_has_not_reached_a_target_above_its_boiling_point():
    changes = {"tube.flow": "0.02 kg/s", "geometry.length": "0.7 m", "target.tube_outlet_temperature": "106 C"}
    rating = hxsize.rate(BOILER.replace(changes))
    assert rating.tube.outlet_quality > 0
    assert failed(rating)[0] == "target.tube_outlet_temperature"
    assert any("leaves as vapour" in each.message for each in rating.cautions)


def test_nothing_steps_where_the_wall_starts_to_boil():
    steam = [f"{each} C" for each in np.linspace(110, 135, 101)]
    found = hxsize.rate_many(BOILER, {"annulus.inlet_temperature": steam}).si
    assert 0 < np.isnan(found.tube.subcooling).sum() < 100
    assert np.abs(np.diff(np.log(found.duty), 2)).max() < 1.5e-3


@pytest.mark.parametrize("iterations", [thresholds.MOST_ITERATIONS, 1], ids=["iterated", "recovered"])
@pytest.mark.parametrize("arrangement", ["counterflow", "parallel"])
def test_a_drained_vapour_gives_less_heat_as_its_pressure_falls(arrangement, iterations, monkeypatch):
    """Expected: the water's equation integrated apart, against a saturation temperature that follows the drop."""
    monkeypatch.setattr(thresholds, "MOST_ITERATIONS", iterations)
    case = case_of(
        {"tube_inner_diameter": "20 mm", "shell_inner_diameter": "40 mm", "length": "6 m", "arrangement": arrangement},
        tube={"fluid": "steam", "condensing": True, "pressure": "1.5 bar", "coefficient": "10000 W/m2K"},
        annulus=fixed(6000, 85, 10000),
    )
    rating = hxsize.rate(case)
    x = np.linspace(0, 1, 2001)
    pressure = 1.5e5 - rating.si.tube.pressure_drop * (1 - (1 - x) ** 2.8)
    steam = _coolprop().CoolProp.PropsSI("T", "P", pressure, "Q", 1, "Water")[:: 1 if arrangement == "parallel" else -1]
    ntu = 5000 * np.pi * 0.02 * 6 / 6000
    rise = np.trapezoid(ntu * (steam - 358.15) * np.exp(-ntu * (1 - x)), x)
    assert rating.si.duty == approx(6000 * rise, rel=3e-3)
    assert rating.si.duty < 0.96 * 6000 * (steam.max() - 358.15) * -np.expm1(-ntu)
