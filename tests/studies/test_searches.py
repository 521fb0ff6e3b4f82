"""Searches stay among units that somebody would build, and what they skip for speed changes no verdict."""

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm, qmc

import hxsize
from hxsize.core.exchanger import Exchanger
from hxsize.core.solver.solve import solve
from hxsize.core.solver.stages import Stage
from hxsize.core.solver.warm_start import WarmStart
from hxsize.setup.setup import set_up
from hxsize.studies.shared.sampled_cases import SampledCases, Sampling
from hxsize.studies.shared.samples import SHARP
from hxsize.studies.shared.screening import Screen, sharpened
from tests.support import dotted, example


def refrigerant_unit(**changes):
    tables = {
        "geometry": {"tube_size": "1/2 in 20 BWG", "shell_inner_diameter": "20 mm", "wall": "copper", "length": "9 m"},
        "tube": {"fluid": "R290", "flow": "0.025 kg/s", "pressure": "14.5 bar", "inlet_quality": 1.0},
        "annulus": {"fluid": "water", "flow": "0.06 kg/s", "inlet_temperature": "30 C", "pressure": "4 bar"},
    }
    return hxsize.Case.from_dict(tables).replace(dotted(changes))


@pytest.fixture
def lengths_tried(monkeypatch):
    """Gathers the greatest length of each iteration, so that its size is the number of iterations."""
    tried, iterate = [], Exchanger.iterate

    def counted(self, *arguments, **named):
        tried.append(float(self.problem.hardware.length.max()))
        return iterate(self, *arguments, **named)

    monkeypatch.setattr(Exchanger, "iterate", counted)
    return tried


def test_the_greatest_length_of_a_condenser_just_keeps_its_drop_limit(lengths_tried):
    case = refrigerant_unit(tube__max_pressure_drop="7 kPa")
    length = hxsize.size(case).si.length
    assert max(lengths_tried) < 200.0 and len(lengths_tried) < 400
    drop = hxsize.rate(case.replace({"geometry.length": f"{length} m"})).si.tube.pressure_drop
    assert drop == approx(7e3, rel=2e-3)


def test_a_duty_on_the_plateau_of_parallel_flow_gets_a_length():
    case = refrigerant_unit(
        geometry__arrangement="parallel",
        geometry__length="22 m",
        tube__flow="0.006 kg/s",
        tube__inlet_quality=0.5,
        annulus__flow="0.25 kg/s",
    )
    duty = hxsize.rate(case).si.duty
    sized = hxsize.size(case.replace({"target.duty": f"{duty} W"})).si
    assert sized.length <= 22.01
    assert sized.duty == approx(duty, rel=1e-4)


@pytest.mark.slow
def test_solve_and_size_agree_on_the_length_of_an_evaporator_that_loses_its_pressure(lengths_tried):
    case = refrigerant_unit(
        geometry__leg_length="2.5 m",
        tube__inlet_quality=None,
        annulus__inlet_temperature=None,
        tube__fluid="ethylene glycol 40 wt%",
        tube__flow="0.08 kg/s",
        tube__inlet_temperature="7 C",
        annulus__fluid="R134a",
        annulus__flow="0.03 kg/s",
        annulus__pressure="2.9 bar",
        annulus__inlet_quality=0.3,
        target__tube_outlet_temperature="0 C",
    )
    first = hxsize.solve(case, "geometry.length").solutions[0]
    assert max(lengths_tried) < 2000.0
    assert first.value.m_as("m") == approx(hxsize.size(case).si.length, rel=2e-3)


@pytest.mark.slow
def test_a_condenser_that_is_short_of_water_is_designed_with_as_little_work_as_one_that_is_not(lengths_tried):
    tables = {
        "tube": {"fluid": "water", "inlet_temperature": "25 C"},
        "annulus": {"fluid": "R134a", "flow": "200 kg/h", "pressure": "12 bar", "inlet_temperature": "68 C"},
        "target": {"annulus_subcooling": "4 K"},
    }
    work = []
    for flow in ("0.4 kg/s", "0.29 kg/s"):
        lengths_tried.clear()
        assert hxsize.design(hxsize.Case.from_dict(tables | {"tube": tables["tube"] | {"flow": flow}})).candidates
        work.append(len(lengths_tried))
    assert work[1] < 3 * work[0]


@pytest.mark.parametrize("cliff", [0.0, 3.0])
def test_the_screen_puts_every_sample_on_its_true_side_of_a_level(cliff):
    """The figure is a closed form, with a cliff in one error as the transition gives one."""
    normal = norm.ppf(qmc.Sobol(4, seed=1).random(1024))
    truth = np.exp(0.15 * normal[:, 0] + 0.05 * normal[:, 1]) + 0.1 * cliff * np.tanh(4 * (normal[:, 2] - 1))
    known, level = np.full((1, 1024), np.nan), np.quantile(truth, 0.9)

    def solve(chosen):
        known[0, chosen] = truth[chosen]
        return known.copy()

    screen = Screen(normal, solve)
    assert np.array_equal(screen.settled(lambda _: level)[0] > level, truth > level)
    assert cliff or screen.solved.sum() < 200


@pytest.mark.parametrize("name", ["glycol_heater", pytest.param("heat_pump_evaporator", marks=pytest.mark.slow)])
def test_screened_samples_have_the_verdicts_of_samples_that_are_all_solved(name):
    case, sampling = example(name, check_clean=False), Sampling(512, 0)
    every = SampledCases(case, sampling).design.rate(tolerance=SHARP).passes
    assert 0.05 < every.mean() < 0.99
    assert np.array_equal(SampledCases(case, sampling).verdicts().passes, every)


@pytest.mark.slow
def test_a_drop_limit_with_a_target_gets_a_larger_tube_or_less_flow():
    found = hxsize.margin(example(tube__max_pressure_drop="2 kPa"), samples=128)
    remedies = {remedy.kind: remedy for remedy in found.remedies if remedy.adequate}
    assert {"tube", "flow"} <= remedies.keys()
    for remedy in remedies.values():
        rating = hxsize.rate(found.case.replace(remedy.changes))
        assert rating.status != "fail" and rating.si.tube.pressure_drop < 2e3


def test_a_narrow_range_of_lengths_that_keeps_a_target_and_a_limit_is_found():
    """Only the friction is in doubt, and the limit leaves 4 % of length between the two."""
    sure = {f"{side}.{name}": "0 %" for side in ("tube", "annulus") for name in ("correlation", "transition")}
    case = example("water_water", check_clean=False, uncertainty=sure | {"tube.friction": "0.1 %"})
    case = case.replace({"geometry.leg_length": None, "geometry.length": "30 m"})
    needed = hxsize.size(case).si.length
    drop = hxsize.rate(case.replace({"geometry.length": f"{1.04 * needed} m"})).si.tube.pressure_drop
    case = case.replace({"geometry.length": f"{1.5 * needed} m", "tube.max_pressure_drop": f"{drop} Pa"})
    (shorter,) = (each for each in hxsize.margin(case, samples=32).remedies if each.kind == "length")
    assert needed < shorter.rating.si.length < 1.04 * needed


def test_rows_with_their_own_condensing_pressure_agree_with_ratings_of_their_own():
    case = example("heat_pump_condenser")
    side = next(side for side, stream in case.streams.items() if not stream.form.keeps_its_phase)
    pressures = float(case.streams[side].pressure) * np.linspace(0.97, 1.03, 24)
    rows = hxsize.batch(case, {f"{side}.pressure [Pa]": pressures}).si
    for place in (0, 7, 23):
        alone = hxsize.rate(case.replace({f"{side}.pressure": f"{pressures[place]} Pa"}), overdesign=False).si
        assert rows.duty[place] == approx(alone.duty, rel=5e-4)
        assert rows.stream(side).pressure_drop[place] == approx(alone.stream(side).pressure_drop, rel=5e-3)


@pytest.mark.slow
def test_the_search_for_a_greatest_length_ends_where_the_limit_is_broken_and_no_more_heat_is_gained(lengths_tried):
    """The water's outlet levels off only a little below its limit. Expected: the stated limit, and a bounded search."""
    case = refrigerant_unit(geometry__length=None, annulus__flow="0.3 kg/s", annulus__max_outlet_temperature="35 C")
    assert hxsize.size(case).si.annulus.outlet_temperature == approx(308.15, abs=1e-3)
    plain = example(target=None, geometry__length=None, annulus__min_outlet_temperature="62 C")
    lengths_tried.clear()
    assert hxsize.size(plain).si.annulus.outlet_temperature == approx(335.15, abs=1e-3)
    assert max(lengths_tried) < 1e4


def test_many_legs_need_no_finer_grid_for_a_pressure_that_falls_far():
    """Expected: the same unit on eight times as many segments."""
    boiling = {"fluid": "R134a", "flow": "0.032 kg/s", "pressure": "3.3 bar", "inlet_quality": 0.25}
    case = refrigerant_unit(
        geometry__length="20 m", geometry__leg_length="2.5 m", tube=boiling, annulus__inlet_temperature="9 C"
    )
    found, fine = hxsize.rate(case).si, hxsize.rate(case.replace({"segments": 256})).si
    assert fine.tube.outlet_ratio < 0.8
    assert found.duty == approx(fine.duty, rel=5e-4)
    assert found.tube.pressure_drop == approx(fine.tube.pressure_drop, rel=1e-3)


def test_a_unit_starts_from_one_with_fewer_legs_and_ends_where_a_cold_start_does():
    """Expected: the same problem, solved with nothing known."""
    shorter, warm_start = set_up(example("water_water")).problem, WarmStart.empty(1)
    longer = shorter.with_length(1.5 * shorter.hardware.length)
    assert longer.hardware.legs() > shorter.hardware.legs()
    list(solve(shorter, warm_start))
    (warm,), (cold,) = solve(longer, warm_start), solve(longer)
    assert Stage.WARM_START in warm.stages() and Stage.WARM_START not in cold.stages()
    assert warm.duty == approx(cold.duty, rel=1e-6)


def test_a_scan_that_starts_roughly_finds_the_flow_that_gave_the_duty():
    """Expected: the flow at which the target was rated."""
    duty = hxsize.rate(case := refrigerant_unit()).si.duty
    (found,) = hxsize.solve(case.replace({"target.duty": f"{duty} W"}), "annulus.flow").solutions
    assert found.value.m_as("kg/s") == approx(0.06, rel=2e-4)


def test_rough_figures_are_sharpened_until_each_is_on_its_true_side_of_a_level():
    """The true figures are a closed form, and the rough ones are out by a bias and a scatter."""
    random = np.random.default_rng(3)
    truth = 1.0 + 0.02 * norm.ppf(qmc.Sobol(1, seed=1).random(1024)).T
    rough, asked = truth + 0.006 + random.uniform(-0.004, 0.004, truth.shape), np.zeros(1024, dtype=bool)

    def exactly(chosen):
        asked[chosen] = True
        return truth[:, chosen]

    assert np.array_equal(sharpened(rough, lambda _: 1.0, exactly) > 1.0, truth > 1.0)
    assert ((rough > 1.0) != (truth > 1.0)).sum() > 50 and asked.sum() < 400


def test_a_unit_of_constant_coefficients_is_sized_in_one_step(lengths_tried):
    """Expected: the closed form for counterflow, which is also the measure that the search follows."""
    fluid = {"density": "1000 kg/m3", "specific_heat": "4 kJ/kg K", "viscosity": "1 cP", "conductivity": "0.6 W/m K"}
    tables = {
        "geometry": {"tube_inner_diameter": "50 mm", "tube_outer_diameter": "50 mm", "shell_inner_diameter": "90 mm"},
        "tube": {"fluid": fluid, "flow": "0.8 kg/s", "inlet_temperature": "20 C", "coefficient": "2000 W/m2K"},
        "annulus": {"fluid": fluid, "flow": "1 kg/s", "inlet_temperature": "80 C", "coefficient": "2000 W/m2K"},
        "target": {"tube_outlet_temperature": "62 C"},
    }
    units = np.log((1 - 0.8 * 0.7) / (1 - 0.7)) / (1 - 0.8)
    assert hxsize.size(hxsize.Case.from_dict(tables)).si.length == approx(units * 3200 / (1000 * np.pi * 0.05))
    assert len({round(length, 3) for length in lengths_tried}) == 2  # the first guess, and the answer


def test_a_confidence_that_is_out_of_reach_names_the_length_that_the_duty_alone_needs():
    """Expected: the same search with no limit. The greater lengths that were then tried must not stand in for it."""
    alone = hxsize.size(example(tube__max_pressure_drop=None), 0.8, samples=128).si.length
    with pytest.raises(hxsize.NoSolution, match=rf"the duty needs {alone:.2f} m, .* More length does not help: at"):
        hxsize.size(example(tube__max_pressure_drop="2.9 kPa"), 0.8, samples=128)


@pytest.mark.parametrize("name", ["glycol_heater", "water_water"])
def test_a_length_just_past_the_end_of_a_leg_meets_its_target(name):
    """The duty has a kink there. Expected: the length at which that duty was rated."""
    case = example(name, geometry__hairpins=None, geometry__leg_length="1.5 m", target=None, check_clean=False)
    for length in 6 * (1 + np.geomspace(1e-6, 1e-4, 7)):
        duty = hxsize.rate(case.replace({"geometry.length": f"{length} m"})).si.duty
        sizing = hxsize.size(case.replace({"target.duty": f"{duty} W"}))
        assert (sizing.meets_target, sizing.si.length) == (True, approx(length, rel=3e-6))
