"""The search for standard hairpins, against rating every candidate."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

import hxsize
from hxsize import Catalogue
from hxsize.core.solver.solution import Solution, Status
from hxsize.studies.design import selection
from tests.support import checks, chiller, codes, dotted, example, failed, said

SMALL = Catalogue(
    pairs=(("2 in sch 40", "1 in sch 40"), ("2-1/2 in sch 40", "1-1/4 in sch 40")),
    finned=(("2 in sch 40", "1 in 12 BWG", 20, "11.1 mm"),),
    legs=("12 ft", "20 ft"),
    branches=(1, 2),
    most_hairpins=8,
    tapes=(),
)
GLYCOL = {"target__duty": "17 kW", "tube__max_pressure_drop": "1.5 kPa"}


def passes(case, geometry):
    rating = hxsize.rate(case.replace({"geometry": geometry}))
    return rating.status != "fail"


def mass(case):
    """By hand, in steel."""
    g = case.geometry
    area = sum(np.pi / 4 * (pipe.outer**2 - pipe.inner**2) for pipe in (g.tube_size, g.shell_size))
    return (
        7850
        * 2
        * g.hairpins
        * g.leg_length
        * (area + (g.fins.count * g.fins.height * g.fins.thickness if g.fins else 0))
    )


def by_brute_force(case):
    sections = [{"shell_size": shell, "tube_size": tube} for shell, tube in SMALL.pairs]
    sections += [
        {"shell_size": s, "tube_size": t, "fins": {"count": n, "height": h, "thickness": "0.889 mm"}}
        for s, t, n, h in SMALL.finned
    ]
    for section, leg, tube, annulus in product(sections, SMALL.legs, (1, 2), (1, 2)):
        for hairpins in range(max(tube, annulus), 9, max(tube, annulus)):
            geometry = section | {
                "leg_length": leg,
                "tube_branches": tube,
                "annulus_branches": annulus,
                "hairpins": hairpins,
                "wall": "carbon-steel",
            }
            if passes(case, geometry):
                yield mass(case.replace({"geometry": geometry}))
                break


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes"), [("water_water", {"tube__max_pressure_drop": "30 kPa"}), ("glycol_heater", GLYCOL)]
)
def test_the_search_returns_what_rating_every_candidate_returns(name, changes):
    case = example(name, geometry=None, **changes)
    expected = sorted(by_brute_force(case))
    assert len(expected) > 4
    for top in (3, 100):
        assert [each.mass.m for each in hxsize.design(case, top=top, catalogue=SMALL).candidates] == approx(
            expected[:top]
        )


@pytest.mark.slow
def test_each_candidate_passes_and_fails_with_one_hairpin_fewer():
    case = example("benzene_toluene", geometry=None)
    found = hxsize.design(case)
    assert len(found.candidates) == 5
    for candidate in found.candidates:
        geometry = candidate.geometry
        assert passes(case, geometry)
        assert candidate.overdesign >= 0
        fewer = geometry["hairpins"] - max(geometry["tube_branches"], geometry["annulus_branches"])
        assert not passes(case, geometry | {"hairpins": fewer})


@pytest.mark.parametrize(
    "fixed",
    [
        {"tube_size": "1-1/2 in sch 80"},
        {"leg_length": "5 m", "tube_branches": 2},
        {"hairpins": 4, "wall": "copper", "arrangement": "parallel"},
        {"tube_inner_diameter": "28 mm", "tube_outer_diameter": "30 mm", "shell_inner_diameter": "55 mm"},
    ],
)
def test_what_the_geometry_fixes_stays_fixed(fixed):
    for candidate in hxsize.design(example("water_water", geometry=fixed), catalogue=SMALL).candidates:
        assert fixed.items() <= candidate.geometry.items()


def test_a_better_swap_is_said_and_transition_is_marked():
    case = example(geometry=None, target__tube_outlet_temperature="46 C")
    found = hxsize.design(case, catalogue=Catalogue(tapes=()))
    assert "swap-streams" in codes(found)
    assert found.swapped.mass < found.candidates[0].mass
    assert found.swapped.rating.tube.fluid == "water"
    assert found.swapped.rating.annulus.outlet_temperature.m_as("degC") >= 46
    assert found.candidates[0].in_transition


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"tube__max_pressure_drop": "10 Pa", "annulus__max_pressure_drop": "5 kPa"},
            r"tube\.max_pressure_drop rules them out\. The nearest miss is \d",
        ),
        ({"annulus__max_velocity": "1 mm/s"}, r"annulus\.max_velocity rules them out"),
        ({"target__duty": "305 kW"}, "number of hairpins rules them out"),
        ({"target__duty": "1 MW"}, "best that any length gives"),
    ],
)
def test_when_nothing_fits_the_binding_limit_is_named(changes, words):
    with pytest.raises(hxsize.NoSolution, match=words):
        hxsize.design(example("water_water", geometry=None, **changes), catalogue=SMALL)


@pytest.mark.slow
def test_with_a_confidence_every_candidate_reaches_it():
    case = example("water_water", geometry=None)
    nominal, sure = (hxsize.design(case, confidence, top=2, catalogue=SMALL, samples=64) for confidence in (None, 0.99))
    assert sure.candidates[0].mass >= nominal.candidates[0].mass
    for candidate in sure.candidates:
        assert (
            hxsize.margin(case.replace({"geometry": candidate.geometry}), samples=64, remedies=False).probability
            == candidate.probability
            >= 0.99
        )


def test_a_layout_that_does_not_converge_is_said(monkeypatch):
    status = Solution.status

    def failing(solution):
        narrow = solution.problem.per_point(solution.problem.hardware.bore) < 0.021
        return np.where(narrow, Status.NOT_CONVERGED, status(solution))

    monkeypatch.setattr(Solution, "status", failing)
    found = hxsize.design(example("water_water", geometry=None), catalogue=SMALL)
    assert "1 in 12 BWG" in next(each.message for each in found.notices if each.code == "layout-dropped")


@pytest.mark.slow
def test_a_search_that_stops_early_is_said(monkeypatch):
    case = example("water_water", geometry=None, uncertainty={"tube.correlation": "100 %"})

    def said():
        try:
            return str(hxsize.design(case, 0.99, top=1, catalogue=SMALL, samples=128).notices)
        except hxsize.NoSolution as error:
            return str(error)

    assert "may miss one" not in said()
    monkeypatch.setattr(selection, "_MOST_CONTENDERS", 1)
    assert "may miss one" in said()


PLAIN = hxsize.Catalogue(finned=(), tapes=(), legs=("12 ft",), branches=(1,), most_hairpins=12)


def pressed(bar, **changes):
    """Cold water cools hydrogen at a high pressure."""
    return hxsize.Case(
        tube={"fluid": "water", "flow": "0.3 kg/s", "inlet_temperature": "15 C", "pressure": "4 bar"},
        annulus={"fluid": "hydrogen", "flow": "10 g/s", "inlet_temperature": "130 C", "pressure": f"{bar} bar"},
        target={"annulus_outlet_temperature": "45 C"},
    ).replace(dotted(changes))


def test_its_own_pipes_are_thickened_only_as_far_as_they_must_be():
    """By hand, 2 in pipe bears 164 barg in schedule 40, and 236 in schedule 80."""
    for bar, schedule in ((150, "40"), (200, "80"), (260, "160")):
        (best,) = hxsize.design(pressed(bar), top=1, catalogue=PLAIN).candidates
        assert (best.geometry["shell_size"], failed(best.rating)) == (f"2 in sch {schedule}", [])


def test_pipes_that_are_given_are_never_thickened_and_the_check_that_rules_them_out_is_named():
    own = replace(PLAIN, pairs=(("2 in sch 40", "3/4 in sch 160"),))
    for case, catalogue in ((pressed(200), own), (pressed(200, geometry__shell_size="2 in sch 40"), PLAIN)):
        with pytest.raises(
            hxsize.NoSolution, match=r"annulus\.strength rules them out.*2 in sch 40 x.*164 barg.*streams swapped"
        ):
            hxsize.design(case, catalogue=catalogue)
    with pytest.raises(hxsize.NoSolution, match=r"tube\.collapse rules them out.*3/4 in sch XXS"):
        hxsize.design(pressed(450), catalogue=PLAIN)


def test_no_candidate_freezes():
    case = chiller(geometry=None, annulus__flow="4 kg/s", target__tube_outlet_temperature="4 C")
    with pytest.raises(hxsize.NoSolution, match=r"tube\.wall-freezing rules them out\. The nearest miss"):
        hxsize.design(case, catalogue=replace(PLAIN, pairs=PLAIN.pairs[:3], legs=("3 ft",)))
    with pytest.raises(hxsize.NoSolution, match=r"none of them can be rated.*The tube stream would freeze"):
        hxsize.design(case, catalogue=replace(PLAIN, pairs=PLAIN.pairs[:3]))
    accepted = hxsize.design(
        case.replace({"accept": ["wall-freezing"]}), top=1, catalogue=replace(PLAIN, legs=("3 ft",))
    )
    assert said(accepted).startswith("Caution. The lightest")


def test_each_candidate_shows_its_cautions():
    air = {"fluid": "air", "flow": "0.08 kg/s", "inlet_temperature": "170 C", "pressure": "1.1 bar"}
    case = example(geometry=None, tube=air, annulus__inlet_temperature="25 C", target__tube_outlet_temperature="60 C")
    found = hxsize.design(case, top=2, catalogue=PLAIN)
    assert "#1, #2, tube: compressible" in said(found)
    assert list(found.to_frame()["status"])[:2] == ["caution"] * 2


@pytest.mark.slow
def test_no_vapour_loses_its_temperature_difference_to_its_own_drop():
    steam = {"fluid": "steam", "condensing": True, "pressure": "100 mbar", "flow": "100 kg/h"}
    water = {
        "fluid": "water",
        "flow": "3 kg/s",
        "inlet_temperature": "28 C",
        "pressure": "4 bar",
        "fouling": "2e-4 m2K/W",
    }
    case = hxsize.Case(tube=steam, annulus=water)
    strict, lenient = (
        {checks(each.rating)["tube.saturation-falls"].status for each in found.candidates}
        for each in (case, case.replace({"accept": "saturation-falls"}))
        for found in [hxsize.design(each, top=8, catalogue=replace(PLAIN, branches=(1, 3)))]
    )
    assert (strict, lenient) == ({"pass"}, {"pass", "accepted"})


def test_an_outlet_limit_that_length_eases_is_designed_for_as_a_target_is():
    limited = pressed(50, target__annulus_outlet_temperature="100 C", annulus__max_outlet_temperature="20 C")
    aimed = pressed(50, target__annulus_outlet_temperature="20 C")
    found = [
        [each.geometry for each in hxsize.design(case, top=3, catalogue=PLAIN).candidates] for case in (limited, aimed)
    ]
    assert found[0] == found[1]
