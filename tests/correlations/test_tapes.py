"""Twisted tapes, and the remedies for a poor margin."""

import shlex

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import hxsize
from hxsize.case.catalogue.pipes import PipeSize, next_smaller
from hxsize.correlations import Conditions, friction_factor, nusselt, tape_laminar_local, tape_laminar_mean
from hxsize.correlations.tape import Twist
from hxsize.report.casefile import set_words
from tests.support import CASES, GLYCOL, codes, example, run, run_json, single

TAPE = {"twist_ratio": 3, "thickness": "0.8 mm"}
RE = np.array([100, 500, 1000, 5000, 1e4, 3e4])


def test_manglik_and_bergles_worked_by_hand():
    c = Conditions(RE, 50, x_over_d=200, tape=Twist(3, 0.05))
    assert friction_factor(c) == approx([2.5416, 0.63597, 0.41086, 0.16447, 0.12087, 0.08831], rel=1e-4)
    assert tape_laminar_local(RE[:3], 50, 200, 3, 0.05) == approx([8.794, 30.443, 51.865], rel=1e-4)
    assert nusselt("auto", c)[-2:] == approx([257.08, 619.11], rel=1e-4)
    assert tape_laminar_mean(RE[:3], 50, 200, 3, 0.05) == approx([9.388, 30.551, 51.919], rel=1e-4)
    assert tape_laminar_mean(500, 5, 200, 6, 0.05, np.array([0, 1e5, 1e6])) == approx([11.066, 11.581, 17.517], 1e-4)


@pytest.mark.parametrize("y", [2, 4, 10])
@pytest.mark.parametrize(
    "situation",
    [
        {"pr": 0.7, "gas": True, "temperature_ratio": 0.8},
        {"pr": 50, "gr": 1e6, "viscosity_ratio": 3},
        {"pr": 2000, "heated": False, "horizontal": False, "viscosity_ratio": 0.1, "x_over_d": 5},
    ],
)
def test_nu_and_f_have_no_jump_at_any_re(y, situation):
    c = Conditions(np.geomspace(1, 1e6, 200_001), tape=Twist(y, 0.1), **situation)
    for values in (nusselt("auto", c), friction_factor(c)):
        assert np.abs(np.diff(np.log(values))).max() < 3e-4  # a slope of 4 in the logarithms


def by_hand(re, pr, x_over_d, y, t):
    """Manglik and Bergles's swirl term, with the entry of a computed half tube."""
    swirl = re * np.pi / (np.pi - 4 * t) * np.sqrt((1 + (np.pi / 2 / y) ** 2) / y)
    entry = (4.612**7 + (1.18 * (re * pr / x_over_d) ** (1 / 3)) ** 7) ** (1 / 7)
    return 4.612 * ((entry / 4.612) ** 5 + 6.413e-9 * (swirl * pr**0.391) ** 3.835) ** 0.2


def test_a_creeping_flow_gets_the_entry_of_a_half_tube_and_not_the_published_one():
    c = Conditions(1.0, np.array([30.0, 300.0, 30_000.0]) * 1e-3, x_over_d=1e-3, tape=Twist(3, 0.05))
    assert nusselt("auto", c) == approx([4.734, 7.925, 36.67], rel=2e-4)


def test_the_solver_integrates_the_local_formula_and_gives_the_tapes_friction():
    rating = hxsize.rate(single({"temperature": "350 K"}, geometry__tape=TAPE))
    re, pr = rating.tube.re_in, 4000 * 1e-3 / 0.6
    mean = quad(lambda x: by_hand(re, pr, x, 3, 0.04), 0, 250)[0] / 250
    assert rating.tube.h.m == approx(mean * 0.6 / 0.02, rel=1e-3)
    head = 0.5 * (0.01 / (np.pi * 1e-4)) ** 2 / 1000
    f = friction_factor(Conditions(re, pr, tape=Twist(3, 0.04)))
    assert rating.si.tube.drop_parts.friction == approx(f * 250 * head, rel=1e-6)
    assert rating.tube.sources == ("twisted tape", "computed entry of a tape")


@pytest.mark.slow
def test_a_tapes_notices_and_its_place_in_the_index_and_the_datasheet(tmp_path):
    case = example(geometry__tape=TAPE)
    assert not {"out-of-range", "inlet-not-modelled"} & set(codes(hxsize.rate(case), "tube"))
    weak = hxsize.rate(case.replace({"geometry.tape.twist_ratio": 9, "tube.flow": "0.001 kg/s"}))
    assert "out-of-range" in codes(weak, "tube")
    assert "twisted tape" in run("methods").stdout
    run("rate", GLYCOL, *shlex.split(set_words({"geometry.tape": TAPE})), "--report", tmp_path / "a.html")
    assert "twist ratio 3" in (tmp_path / "a.html").read_text(encoding="utf-8")
    assert (
        hxsize.solve(case.replace({"geometry.length": "3.2 m"}), "geometry.tape.twist_ratio").solutions[0].met
        == "below"
    )


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"tube.method": "gnielinski"}, "for an empty tube"),
        ({"geometry.tape.thickness": "2 mm"}, "tenth of the bore"),
        ({"geometry.tape.twist_ratio": 1}, "from 2 to 10"),
        ({"tube.transition": [2000, 3000]}, "a transition of its own"),
    ],
)
def test_refusals(changes, said):
    with pytest.raises(hxsize.CaseError, match=said):
        example(geometry__tape=TAPE).replace(changes)


@pytest.mark.slow
def test_design_tries_tapes_only_where_the_tube_is_not_turbulent(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    words = "design", GLYCOL, "--no-fins", "--set", "geometry=none", "--set", "target.tube_outlet_temperature=55 C"
    taped, plain = (run_json(*words, *more)["candidates"] for more in ((), ("--no-tapes",)))
    assert "tape" in taped[0]["geometry"]
    assert taped[0]["mass_kg"] < plain[0]["mass_kg"]
    assert not any("tape" in each["geometry"] for each in plain)
    turbulent = run_json("design", CASES / "water_water.toml", "--no-fins", "--set", "geometry=none")["candidates"]
    assert all(each["rating"]["tube"]["re_out"] < 1.2e4 for each in turbulent if "tape" in each["geometry"])
    lines = run(*words, "--confidence", "0.9", "--samples", "16", "--units", "us").stdout.splitlines()
    assert max(map(len, lines)) <= 80
    assert sum(line.count("in sch 40") for line in lines if not line.startswith(("The", "tube", "shell"))) >= 10


@pytest.mark.parametrize(
    ("size", "smaller"),
    [
        ("1 in sch 80", "3/4 in sch 80"),
        ("3/4 in 16 BWG", "5/8 in 16 BWG"),
        ("1/2 in type L", "3/8 in type L"),
        ("19 x 1.6 mm", "16 mm x 1.6 mm"),
        ("32 mm SDR 11", "25 mm OD SDR 11"),
    ],
)
def test_the_next_smaller_tube(size, smaller):
    assert next_smaller(PipeSize()(size), "mm" not in size).text == smaller


def odds(case, seed):
    from hxsize.studies.shared.samples import SampledCase
    from hxsize.studies.shared.uncertainty import draws, uncertainties

    return SampledCase(case, draws(len(uncertainties(case)), 1024, seed)).rate().passes.mean()


@pytest.mark.slow
def test_each_remedy_holds_with_another_seed_and_is_the_least():
    case = example()
    found = {each.kind: each for each in hxsize.margin(case).remedies}
    assert {"length", "inlet", "tape", "temperature"} <= found.keys()
    for remedy in found.values():
        assert remedy.adequate
        assert odds(case.replace(remedy.changes), 7) == approx(remedy.probability, abs=0.03)
        by_words = run_json("rate", GLYCOL, *shlex.split(set_words(remedy.changes)))
        assert by_words["duty_W"] == approx(remedy.rating.duty.m)
    hotter = found["temperature"].rating.si.annulus.inlet_temperature
    assert odds(case.replace({"annulus.inlet_temperature": f"{hotter - 0.5} K"}), 0) < 0.95


@pytest.mark.slow
def test_remedies_keep_the_limits_and_else_the_nearest_is_given():
    limited = hxsize.margin(example(tube__max_pressure_drop="7 kPa"), samples=64)
    assert limited.remedies
    assert not {"tape", "tube"} & {each.kind for each in limited.remedies}
    hopeless = example(target__tube_outlet_temperature="79.9 C", tube__max_pressure_drop="1 kPa")
    assert hxsize.margin(hopeless, samples=8).remedies == ()
    unsure = example(annulus__max_pressure_drop="8 kPa", uncertainty={"annulus.inlet_temperature": "30 K"})
    (nearest,) = hxsize.margin(unsure.replace({"target.confidence": 0.999}), samples=128).remedies
    assert not nearest.adequate
    assert hxsize.margin(example(geometry__length="9 m"), samples=16).remedies == ()


@pytest.mark.slow
def test_fewer_branches_keep_a_flow_that_was_given_as_a_velocity():
    case = example(
        geometry__tube_branches=2, geometry__annulus_branches=2, geometry__length="9 m", tube__flow="0.29 m/s"
    )
    found = hxsize.margin(case, samples=64)
    fewer = next(each for each in found.remedies if each.kind == "branches")
    assert fewer.rating.tube.flow.m == approx(found.rating.tube.flow.m, rel=1e-5)
