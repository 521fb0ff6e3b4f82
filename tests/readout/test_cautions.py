"""Severities, and the likely size of what the model leaves out, against independent calculations."""

import re

import pytest
from pytest import approx

import hxsize
from hxsize.properties.library import _coolprop
from tests.support import CASES, CONSTANT, codes, example, single
from tests.tools.cautions import tally


def notice(case, code):
    (found,) = (each for each in hxsize.rate(case).notices if each.code == code)
    return found


def size_in(message, unit):
    return float(re.search(rf"about (-?[\d.]+) {unit}", message)[1])


def test_a_cold_surface_sweats_below_coolprops_dew_point():
    room = {"temperature": "25 C", "fluid": "air"}
    case = single(room, tube__inlet_temperature="5 C", tube__flow="0.5 kg/s", geometry__emissivity=0)
    found, humid = notice(case, "surface-sweats"), _coolprop().CoolProp.HAPropsSI
    assert (found.severity, found.limit) == (
        "caution",
        approx(humid("D", "T", 298.15, "P", 101325, "R", 0.6), abs=0.05),
    )
    # By Lewis's analogy, the latent heat is to the sensible as the humidities' difference is to the temperatures'.
    drier = humid("W", "T", 298.15, "P", 101325, "R", 0.6) - humid("W", "T", 278.2, "P", 101325, "R", 1)
    assert size_in(found.message, "W") == approx(hxsize.rate(case).duty.m * 2.46e6 * drier / (1006 * 20), rel=0.06)
    latent = hxsize.rate(case.replace({"outside.humidity": "60 %"})).duty.m / hxsize.rate(case).duty.m - 1
    assert latent == approx(2.46e6 * drier / (1006 * 20), rel=0.03)
    assert "outside.humidity" in hxsize.rate(case).assumed
    assert hxsize.rate(case.replace({"outside.humidity": "20 %"})).cautions == ()


def test_buoyancy_beyond_its_data_gives_the_duty_without_it():
    def wide(expansion):
        return single(
            {"temperature": "340 K"},
            tube__fluid=CONSTANT | {"expansion": expansion},
            geometry__tube_inner_diameter="150 mm",
            geometry__length="1 m",
        )

    found = notice(wide("4e-4 1/K"), "buoyancy-unmeasured")
    assert (found.severity, found.value) == ("caution", approx(hxsize.rate(wide("0 1/K")).duty.m, rel=1e-4))


@pytest.mark.parametrize(
    ("fluid", "wall", "inlet", "limit"),
    [
        ("water", "copper", 20, 2.4),
        ("water", "copper", 45, 1.5),
        ("water", "copper", 70, 0.9),
        ("seawater", "90/10 CuNi", 20, 3.6),
        ("toluene", "copper", 20, 3),
    ],
)
def test_erosion_follows_the_liquid_the_wall_and_the_temperature(fluid, wall, inlet, limit):
    stream = {"tube__fluid": fluid, "tube__inlet_temperature": f"{inlet} C", "tube__pressure": "5 bar"}
    slower, faster = (
        single({"temperature": f"{inlet + 1} C"}, geometry__wall=wall, tube__flow=f"{share * limit} m/s", **stream)
        for share in (0.98, 1.02)
    )
    assert (notice(faster, "erosive-velocity").limit, hxsize.rate(faster).status) == (limit, "caution")
    assert hxsize.rate(slower).status == "pass"


def test_a_range_is_a_caution_only_well_beyond_it_and_what_is_usual_is_information():
    """Dittus and Boelter hold from Re 10,000, and this liquid's Re is 63,662 times its flow."""
    for reynolds, severity in ((7000, "info"), (6500, "caution")):
        case = single({"temperature": "310 K"}, tube__method="dittus-boelter", tube__flow=f"{reynolds / 63662} kg/s")
        assert {each.severity for each in hxsize.rate(case).notices if each.source == "Dittus-Boelter"} == {severity}
    assert {(each.code, each.severity) for each in hxsize.rate(example()).notices} >= {
        ("transition", "info"),
        ("slow-water", "info"),
    }


def test_a_condenser_that_is_open_to_the_air_needs_no_pump():
    def condenser(pressure):
        return single(
            {"temperature": "18 C"},
            tube={"fluid": "steam", "condensing": True, "pressure": pressure},
            geometry__length="5 mm",
        )

    assert "condensate-under-vacuum" not in codes(hxsize.rate(condenser("1 atm")))
    assert notice(condenser("0.9 bar"), "condensate-under-vacuum").severity == "caution"


@pytest.mark.slow
def test_cautions_are_rare():
    assert sum(bool(hxsize.rate(hxsize.load(path)).cautions) for path in CASES.glob("*.toml")) <= 2
    statuses, *_ = tally(100)
    assert statuses["caution"] < 0.12 * statuses.total()
