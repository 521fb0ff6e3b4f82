"""Mixtures of gases and of liquids, and flows in standard volumes."""

import numpy as np
import pytest
from pytest import approx

import hxsize
from hxsize.properties.scaled import SCALABLE
from tests.support import codes, run_json, single

FLUE = {"nitrogen": 76, "carbon dioxide": 13, "water": 11}


def substance(fluid):
    return hxsize.Stream(fluid=fluid).fluid.substance


def cooled(fluid, inlet="200 C", wall="120 C", **changes):
    return single(
        {"temperature": wall}, tube__fluid=fluid, tube__inlet_temperature=inlet, tube__flow="10 kg/h"
    ).replace(changes)


@pytest.mark.parametrize(
    ("fluid", "celsius", "bar", "expected"),
    [  # Worked apart from hxsize: CoolProp's mixture, with Wilke's rule and Mason and Saxena's
        ("flue gas", 200, 1.01325, (0.7467, 1102.6, 23.78e-6, 35.90e-3)),
        ({"by_mole": FLUE}, 800, 1.01325, (0.3291, 1275.2, 43.37e-6, 77.29e-3)),
        ("natural gas", 20, 1.01325, (0.7426, 2080.3, 10.91e-6, 31.64e-3)),
        ("natural gas", 20, 20, (15.289, 2213.0, 11.14e-6, 32.66e-3)),
        ("biogas", 35, 1.01325, (1.0795, 1352.2, 13.73e-6, 27.45e-3)),
        ({"by_mole": {"H2": 0.4, "CO": 0.4, "CO2": 0.2}}, 300, 1.01325, (0.4424, 1593.5, 27.49e-6, 110.10e-3)),
        ({"by_mole": {"air": 95, "water": 5}}, 40, 1.01325, (1.1060, 1034.9, 18.63e-6, 26.54e-3)),
    ],
)
def test_check_values_of_gases(fluid, celsius, bar, expected):
    table = substance(fluid).table(1e5 * bar, 1)
    assert [float(table.at(name, celsius + 273.15)) for name in SCALABLE] == approx(expected, rel=1e-3)


def test_shares_by_mass_are_the_same_gas():
    masses = dict(zip(FLUE, np.array([76, 13, 11]) * [28.0134, 44.0095, 18.0153], strict=True))
    by_mass = {name: mass / sum(masses.values()) for name, mass in masses.items()}
    assert hxsize.rate(cooled({"by_mass": by_mass})).duty.m == approx(hxsize.rate(cooled("flue gas")).duty.m, rel=1e-4)


def test_gases_that_coolprop_cannot_pair_are_added_up():
    table = substance({"by_mole": {"nitrogen": 90, "sulfur dioxide": 10}}).table(1e5, 1)
    assert table.at("density", 500.0) == approx(1e5 * (0.9 * 0.0280134 + 0.1 * 0.064064) / (8.31446 * 500), rel=2e-3)


@pytest.mark.parametrize(("water", "dew"), [(11, 47.94), (19, 59.24)])  # the steam tables, at the partial pressure
def test_the_dew_point(water, dew):
    gas = {"by_mole": {"nitrogen": 100 - water, "water": water}}
    assert substance(gas).table(101325.0, 1).low.temperature == approx(dew + 273.15, abs=0.01)
    short = {"geometry.length": "0.3 m"}
    assert "wall-condensing" in codes(hxsize.rate(cooled(gas, wall=f"{dew - 3} C", **short)))
    assert "wall-condensing" not in codes(hxsize.rate(cooled(gas, wall=f"{dew + 3} C", **short)))
    with pytest.raises(hxsize.NoSolution, match="condense") as caught:
        hxsize.rate(cooled(gas, wall="10 C"))
    assert "phase_change" not in str(caught.value)


def test_benzene_and_toluene():
    """Worked apart from hxsize, from CoolProp's pure liquids."""
    table = substance({"by_mole": {"benzene": 50, "toluene": 50}}).table(2e5, 0)
    assert [float(table.at(name, 313.15)) for name in SCALABLE] == approx([852.5, 1762.3, 0.4801e-3, 0.13050], rel=2e-3)
    bubble = substance({"by_mole": {"benzene": 50, "toluene": 50}}).table(101325.0, 0).high
    assert (bubble.boundary, bubble.temperature) == (
        "boil",
        approx(92.1 + 273.15, abs=0.3),
    )  # Raoult's law, as in Perry


@pytest.mark.parametrize(
    ("fluid", "said"),
    [
        ({"by_mass": {"ethanol": 52, "water": 48}}, "ethanol 40 wt%"),
        ({"by_mass": {"ethanol": 52, "hexane": 48}}, "OH group"),
        ({"by_mass": {"acetic acid": 52, "acetone": 48}}, "OH group"),
        ({"by_mole": {"nitrogen": 70, "oxygen": 20}}, "sum to 90"),
        ({"by_mole": {"nitrogen": 70, "diesel": 30}}, "not a pure substance"),
        ({"by_mole": {"nitrogen": 70, "oxigen": 30}}, '"Oxygen"'),
        ({"by_mole": {"nitrogen": 1}, "by_mass": {"oxygen": 1}}, "Keep one"),
    ],
)
def test_what_cannot_be_mixed(fluid, said):
    with pytest.raises(hxsize.CaseError, match=said):
        cooled(fluid, "20 C", "30 C")


def test_only_hydrocarbons_mix_without_a_notice():
    for other, noticed in (("hexane", False), ("acetone", True)):
        rating = hxsize.rate(cooled({"by_mass": {"toluene": 60, other: 40}}, "20 C", "30 C"))
        assert ("estimated-viscosity" in codes(rating)) == noticed


@pytest.mark.parametrize(
    ("flow", "basis", "moles_an_hour"),
    [  # The ideal gas
        ("1 Nm3/h", None, 44.615),
        ("1 Nm³/h", {"temperature": "20 C"}, 41.571),
        ("1 Sm3/h", None, 42.293),
        ("1 scfh", None, 1.19529),
        ("1 scfm", {"pressure": "14.73 psia"}, 60 * 1.19806),
        ("1 SCFM", {"temperature": "68 F"}, 60 * 1.17717),
    ],
)
def test_standard_volumes(flow, basis, moles_an_hour):
    rating = hxsize.rate(
        cooled("nitrogen", **{"tube.flow": flow, "tube.pressure": "7 bar", "standard_conditions": basis})
    )
    assert 3600 * rating.si.tube.flow == approx(moles_an_hour * 0.0280134, rel=1e-4)
    assert "standard-volume" in codes(rating)


def test_a_ton_of_air_an_hour_is_481_scfm():
    case = cooled("air", **{"tube.flow": "481.4 scfm", "tube.pressure": "40 bar", "geometry.length": "1 m"})
    assert hxsize.rate(case).si.tube.flow == approx(1000 / 3600, rel=2e-4)


def test_a_standard_volume_is_swept_logged_and_solved_for(tmp_path):
    case = cooled("biogas", **{"tube.flow": "8 Nm3/h", "target.tube_outlet_temperature": "125 C"})
    duty = hxsize.rate(case).duty.m
    assert hxsize.sweep(case, "tube.flow", "8 Nm3/h", "9 Nm3/h", 2).to_dict()["rows"][0]["duty_W"] == approx(duty)
    assert hxsize.batch(case, {"tube.flow [Nm3/h]": [8.0]}).to_dict()["rows"][0]["duty_W"] == approx(duty)
    (answer, *_) = hxsize.solve(case, "tube.flow").solutions
    assert hxsize.rate(case.replace({"tube.flow": answer.value})).si.tube.outlet_temperature == approx(398.15, abs=0.01)
    assert run_json("fluids", "biogas")["fluid"]


def test_a_liquid_has_no_standard_volume():
    with pytest.raises(hxsize.CaseError, match=r"tube\.flow.*gas"):
        cooled("water", "20 C", "30 C", **{"tube.flow": "1 Nm3/h"})
