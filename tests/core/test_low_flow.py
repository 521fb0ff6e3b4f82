"""Whole units at low flow: return bends, parallel paths, several tubes, and a wall beyond a liquid's data."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import hxsize
from hxsize.report.page import page
from hxsize.report.sheet import Style
from tests.support import CONSTANT, checks, codes, dotted, example, failed, said, single, without_friction_heat
from tests.tools.steps import greatest_step

SYRUP = {"density": "970 kg/m3", "specific_heat": "1500 J/kg K", "viscosity": "10 Pa s", "conductivity": "0.16 W/m K"}
HEAVY_OIL = {"viscosity_40": "460 cSt", "viscosity_100": "30 cSt", "density_15": "950 kg/m3"}


def creeping(**changes):
    return single(
        {"temperature": "300 K"},
        **{"tube__fluid": SYRUP, "tube__flow": "0.01 kg/s", "tube__inlet_temperature": "360 K"} | changes,
    )


def oil_bank(**changes):
    """Heavy oil is cooled in three branches, on fins. Its pressure drop falls as its flow rises."""
    tables = {
        "geometry": {
            "tube_size": "1 in 12 BWG",
            "shell_size": "2 in sch 40",
            "leg_length": "15 ft",
            "hairpins": 6,
            "wall": "carbon-steel",
            "fins": {"count": 20, "height": "11.1 mm", "thickness": "0.889 mm"},
            "tube_branches": 6,
            "annulus_branches": 3,
        },
        "tube": {"fluid": "water", "flow": "4 kg/s", "inlet_temperature": "25 C", "fouling": "2e-4 m2K/W"},
        "annulus": {"fluid": HEAVY_OIL, "flow": "0.5 kg/s", "inlet_temperature": "150 C", "fouling": "5e-4 m2K/W"},
        "target": {"annulus_outlet_temperature": "70 C"},
    }
    return hxsize.Case.from_dict(tables).replace(dotted(changes))


def bundle(**changes):
    sizes = {"tube_size": "3/4 in 14 BWG", "shell_size": "3 in sch 40", "wall": "copper", "length": "6 m", "tubes": 7}
    oil = {"annulus__fluid": "ISO VG 46", "annulus__flow": "0.5 kg/s", "tube__flow": "2 kg/s"}
    return example(**{"geometry": sizes, "target": {"duty": "5 kW"}} | oil).replace(dotted(changes))


@pytest.mark.parametrize("leg", ["5 m", "1 m", "0.3 m"])
def test_in_creeping_flow_short_legs_give_no_heat_for_nothing(leg):
    """Graetz's series, with Shah and London's first eigenvalues. Gnielinski's formula is within 3 % of it."""
    graetz = [(2.7043644, 0.74877), (6.679031, 0.54383), (10.67338, 0.46286), (14.67108, 0.41542)]
    x_star = 5 * np.pi * 0.16 / (4 * 0.01 * 1500)
    left = 8 * sum(g / root**2 * np.exp(-2 * root**2 * x_star) for root, g in graetz)
    rating = hxsize.rate(creeping(geometry__leg_length=leg, geometry__inlet="developed"))
    assert rating.si.duty == approx(15 * 60 * (1 - left), rel=0.03)
    assert rating.si.duty == approx(hxsize.rate(creeping(geometry__inlet="developed")).si.duty, rel=3e-3)
    assert ("unmixed-bends" in codes(rating)) == (leg != "5 m")


def test_the_notice_on_bends_gives_what_a_mixer_in_each_would_gain():
    bent, one_leg = (
        hxsize.rate(creeping(geometry__leg_length="1 m", geometry__length=each)) for each in ("5 m", "1 m")
    )
    (notice,) = (each for each in bent.notices if each.code == "unmixed-bends")
    assert f"about {100 * (1 - bent.si.u / one_leg.si.u):.0f} % lower" in notice.message
    assert "its layer grows on from leg to leg" in page(bent, Style("si", full=True), "")


@pytest.mark.parametrize("arrangement", ["counterflow", "parallel"])
@pytest.mark.parametrize("side", ["tube", "annulus"])
@without_friction_heat()
def test_a_layer_goes_on_through_a_bank_in_series_but_each_branch_starts_its_own(side, arrangement):
    other = "annulus" if side == "tube" else "tube"
    streams = {f"{side}__fluid": SYRUP, f"{side}__flow": "0.005 kg/s", f"{other}__fluid": CONSTANT}
    streams |= {f"{other}__flow": "100 kg/s", f"{other}__coefficient": "1e6 W/m2K"}

    def duty(**changes):
        return hxsize.rate(example(**streams | changes, geometry__arrangement=arrangement)).si.duty

    legs = {"geometry__leg_length": "0.7 m"}
    assert duty(**legs, **{f"geometry__{other}_branches": 3}) == approx(duty(), rel=3e-3)
    third = duty(geometry__length="2 m", **{f"{side}__flow": f"{0.005 / 3} kg/s"})
    assert duty(**legs, **{f"geometry__{side}_branches": 3}) == approx(3 * third, rel=3e-3)


def slope_by_two_ratings(case, side):
    flow = hxsize.rate(case).si.stream(side).flow
    before, after = (hxsize.rate(case.replace({f"{side}.flow": f"{k * flow} kg/s"})).si.stream(side) for k in (1, 1.01))
    return 100 * (after.pressure_drop - before.pressure_drop) / (before.pressure_drop - before.drop_parts.acceleration)


def test_branches_whose_drop_falls_fail_and_the_valve_that_is_named_cures_them():
    rating = hxsize.rate(oil_bank())
    check = checks(rating)["annulus.uneven-flow"]
    assert failed(rating) == ["annulus.uneven-flow"]
    assert check.value == approx(slope_by_two_ratings(oil_bank(), "annulus"), abs=2e-3)
    assert check.value == approx(-0.19, abs=0.005)  # from a separate program
    assert "at least 22 % of" in check.message
    assert (check.value + 2 * 0.22) / 1.22 == approx(0.2, abs=0.01)
    assert checks(rating)["tube.uneven-flow"].status == "pass"
    assert hxsize.rate(oil_bank(accept=["uneven-flow"])).status == "caution"
    assert "annulus.uneven-flow" not in checks(hxsize.rate(oil_bank(geometry__annulus_branches=1)))


@pytest.mark.slow
def test_a_laminar_drop_is_proportional_to_the_flow_and_a_flat_one_is_a_caution():
    shared = creeping(geometry__tubes=4)
    assert checks(hxsize.rate(shared))["tube.uneven-flow"].value == approx(1, abs=1e-3)  # Hagen and Poiseuille
    inlet = brentq(
        lambda t: slope_by_two_ratings(oil_bank(annulus__inlet_temperature=f"{t} C"), "annulus") - 0.1, 60, 150
    )
    flat = hxsize.rate(oil_bank(annulus__inlet_temperature=f"{inlet} C"))
    assert {each.severity for each in flat.notices if each.code == "uneven-flow"} == {"caution"}
    assert not failed(flat)


def test_boiling_in_parallel_tubes_is_checked_too():
    boiler = example("heat_pump_evaporator", geometry__tube_branches=2, geometry__annulus_branches=2)
    (side,) = (side for side, stream in boiler.streams.items() if not stream.form.keeps_its_phase)
    assert checks(hxsize.rate(boiler))[f"{side}.uneven-flow"].value == approx(
        slope_by_two_ratings(boiler, side), abs=0.03
    )


def test_every_study_sees_uneven_flow():
    case = oil_bank()
    assert hxsize.size(case).status_as_installed == "fail"
    assert hxsize.sweep(case, "annulus.inlet_temperature", "80 C", "150 C", 2).failed()[
        "annulus.uneven-flow"
    ].tolist() == [False, True]
    assert hxsize.solve(case, "annulus.flow", ("0.3 kg/s", "1 kg/s")).solutions[0].rating.status == "fail"
    assert "uneven-flow" in codes(hxsize.reduce(case, {"annulus.outlet_temperature [C]": [78.0]}))


@pytest.mark.slow
def test_fewer_branches_is_a_remedy_and_design_offers_only_branches_that_share():
    found = hxsize.margin(oil_bank(target__annulus_outlet_temperature="85 C", annulus__pressure="20 bar"), samples=32)
    assert found.check_probabilities["annulus.uneven-flow"] < 0.5
    assert {"geometry.annulus_branches": 1} in [each.changes for each in found.remedies]
    case = oil_bank(geometry=None, annulus__max_pressure_drop="1 bar", tube__max_pressure_drop="70 kPa")
    finned = hxsize.Catalogue(pairs=(), finned=hxsize.Catalogue.finned[2::2], legs=("20 ft",), tapes=())

    def offers_a_unit_that_stalls(case):
        units = (each.rating.case for each in hxsize.design(case, catalogue=finned).candidates)
        return any(unit.geometry.annulus_branches > 1 and slope_by_two_ratings(unit, "annulus") <= 0 for unit in units)

    assert not offers_a_unit_that_stalls(case)
    assert offers_a_unit_that_stalls(case.replace({"accept": ["uneven-flow"]}))


@pytest.mark.slow
def test_an_assumed_pitch_is_shown_gives_a_caution_and_widens_a_margin():
    assumed, stated = bundle(), bundle(geometry__tube_pitch=f"{1.25 * 19.05} mm")
    first, second = hxsize.rate(assumed), hxsize.rate(stated)
    assert first.si.duty == approx(second.si.duty, rel=1e-9)
    assert first.assumed["geometry.tube_pitch"] == approx(1.25 * 0.01905)
    assert [each.code for each in first.cautions] == ["pitch-assumed"]
    assert not second.cautions
    for case, deviation in ((assumed, 0.35), (stated, 0.25)):
        h = hxsize.margin(case, samples=256, remedies=False).si.samples.annulus.h
        assert np.log(h).std() == approx(deviation, rel=0.08)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"geometry__tubes": 23, "geometry__shell_size": "4 in sch 40"}, "too narrow a bore for 23 tubes"),
        ({"geometry__tube_pitch": "30 mm"}, "must be at most 29.42 mm"),
        ({"geometry__tube_pitch": "18 mm"}, "would overlap. It must be at least 19.06 mm"),
        ({"geometry__tube_pitch": "24 mm", "geometry__tubes": 1}, "it is for several tubes"),
        (
            {"geometry__tube_pitch": "20 mm", "geometry__tubes": 4, "geometry__shell_inner_diameter": "50 mm"},
            "at any pitch",
        ),
    ],
)
def test_tubes_that_do_not_fit_are_refused(changes, words):
    with pytest.raises(hxsize.CaseError, match=words):
        bundle(**changes)


def test_the_pitches_that_a_refusal_names_work_and_four_tubes_may_lie_in_a_square():
    assert all(hxsize.rate(bundle(geometry__tube_pitch=each)).si.duty > 0 for each in ("29.42 mm", "19.06 mm"))
    square = hxsize.rate(bundle(geometry__tubes=4, geometry__shell_inner_diameter="50 mm"))
    assert "do not fit this shell in triangles" in said(square)


@pytest.mark.parametrize(
    ("temperatures", "viscosities", "wall", "expected"),
    [
        (["95 C", "125 C"], ["35.19 cSt", "15.11 cSt"], 50, 249 / 35.19),  # ASTM D341, worked by hand
        (["60 C", "80 C"], ["0.467 cP", "0.355 cP"], 20, 0.904 / 0.467),  # Arrhenius's law, worked by hand
        (["95 C", "125 C"], ["35.19 cSt", "15.11 cSt"], -100, 100),
    ],
)
def test_beyond_a_table_the_viscosity_at_the_wall_is_carried_on(temperatures, viscosities, wall, expected):
    seen = []

    def method(c):
        seen.append(c.viscosity_ratio)
        return 1e-9

    fluid = CONSTANT | {"temperature": temperatures, "viscosity": viscosities}
    case = single(
        {"temperature": f"{wall} C"}, tube__fluid=fluid, tube__inlet_temperature=temperatures[0], tube__method=method
    )
    assert "carried on" in said(hxsize.rate(case))
    assert 1 / seen[-1] == approx(expected, rel=2e-3)


def heated_upward(**changes):
    sizes = {"geometry__tube_inner_diameter": "52 mm", "geometry__orientation": "upflow", "tube__fluid": "water"}
    return single({"temperature": "330 K"}, **sizes | changes)


def test_a_search_on_the_flow_finds_every_answer_where_the_duty_falls_as_it_rises():
    flows = np.geomspace(0.1, 1.0, 200)
    duties = hxsize.rate_many(heated_upward(), {"tube.flow": [f"{each} kg/s" for each in flows]}).si.duty
    lost = np.maximum.accumulate(duties) - duties
    level = duties[lost.argmax()] + lost.max() / 2
    assert lost.max() > 0.02 * level
    found = hxsize.solve(heated_upward(target={"duty": f"{level} W"}), "tube.flow").solutions
    assert [float(each.si) for each in found] == approx(flows[np.flatnonzero(np.diff(duties > level))], rel=0.015)
    assert "weakens its turbulence" in said(found[1].rating)


@pytest.mark.parametrize(
    ("case", "key", "low", "high", "unit"),
    [
        (lambda: creeping(geometry__leg_length="1 m"), "geometry.leg_length", 0.8, 6, "m"),
        (lambda: creeping(geometry__leg_length="1 m"), "tube.flow", 0.2, 6, "kg/s"),
        (lambda: bundle(geometry__tube_pitch="24 mm"), "geometry.tube_pitch", 19.1, 29.4, "mm"),
        (lambda: bundle(geometry__tubes=4), "geometry.shell_inner_diameter", 48, 90, "mm"),
        (bundle, "annulus.flow", 0.5, 30, "kg/s"),
        (lambda: single({"temperature": "340 K"}, tube__fluid="water"), "outside.temperature", 303, 370, "K"),
        (lambda: heated_upward(geometry__inlet="bell-mouth"), "tube.flow", 0.02, 2, "kg/s"),
        (
            lambda: single({"temperature": "280 K"}, tube__fluid="nitrogen", tube__pressure="150 bar"),
            "geometry.tube_inner_diameter",
            10,
            300,
            "mm",
        ),
    ],
)
def test_no_duty_or_drop_steps(case, key, low, high, unit):
    assert greatest_step(case(), key, low, high, unit)[0] < 1e-3
