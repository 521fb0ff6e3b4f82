"""Freezing, frost, dew and bubble points, each against the source that is named."""

import pytest
from pytest import approx

import hxsize
from hxsize.properties.library import _coolprop
from tests.properties.test_mixtures import substance
from tests.support import codes, failed, single


@pytest.mark.parametrize(
    ("name", "celsius"),
    [("perfluorohexane", -86.1), ("benzaldehyde", -57.1), ("seawater", -1.9), ("solar salt", 240), ("Dowtherm A", 12)],
)
def test_freezing_points_against_the_crc_handbook_and_the_makers(name, celsius):
    assert substance(name).table(5e5, 0).freezing.temperature == approx(celsius + 273.15, abs=1.1)


@pytest.mark.parametrize("fluid", ["solar salt", {"like": "solar salt", "viscosity": "3 cP"}])
def test_a_salt_freezes_on_a_wall_below_the_end_of_its_data(fluid):
    case = single({"temperature": "250 C"}, tube__fluid=fluid, tube__inlet_temperature="300 C", tube__flow="2 kg/s")
    case = case.replace({"geometry.length": "0.3 m", "tube.pressure": "5 bar"})
    found = [failed(hxsize.rate(case.replace({"outside.temperature": each}))) for each in ("250 C", "230 C")]
    assert found == [[], ["tube.wall-freezing"]]


@pytest.mark.parametrize("water", [0.55, 0.1, 0.005])
def test_the_frost_point_of_air_against_coolprops_humid_air(water):
    edge = substance({"by_mole": {"air": 100 - water, "water": water}}).table(101325.0, 1).low
    frost = _coolprop().CoolProp.HAPropsSI("D", "T", 300, "P", 101325, "Y", water / 100)
    assert (edge.boundary, edge.temperature) == ("condense", approx(frost, abs=0.25))


def test_carbon_dioxide_lays_down_frost_at_its_sublimation_point():
    """It sublimes at 194.7 K under 1 atm."""
    edge = substance({"by_mole": {"nitrogen": 50, "carbon dioxide": 50}}).table(2 * 101325.0, 1).low
    assert edge.temperature == approx(194.7, abs=0.5)


def test_a_dense_gas_against_coolprops_own_flash_and_transport():
    name = "Methane[0.9]&Ethane[0.05]&Propane[0.02]&Nitrogen[0.02]&CarbonDioxide[0.01]"
    dew = _coolprop().CoolProp.PropsSI("T", "P", 30e5, "Q", 1, name)
    assert substance("natural gas").table(30e5, 1).low.temperature == approx(dew, abs=0.3)
    dense = substance("natural gas").table(200e5, 1)
    assert (dense.low.boundary, dense.low.temperature < 230) == ("data", True)
    assert [dense.at(each, 285.15) for each in ("viscosity", "conductivity")] == approx([22.4e-6, 0.0662], rel=0.02)


def test_acetone_and_hexane_boil_at_their_azeotrope():
    """It is at 49.8 C and 59 % by mass (Horsley, Azeotropic Data). Raoult's law gives 59.5 C."""
    edge = substance({"by_mass": {"acetone": 59, "hexane": 41}}).table(101325.0, 0).high
    assert (edge.boundary, edge.temperature) == ("boil", approx(49.8 + 273.15, abs=0.5))


def test_coolprops_bad_entries_are_replaced_or_refused():
    case = single({"temperature": "310 K"}, tube__fluid="INCOMP::HFE")
    assert hxsize.rate(case).duty == hxsize.rate(case.replace({"tube.fluid": "INCOMP::HFE2"})).duty
    assert "name-taken-for" in codes(hxsize.rate(case))
    with pytest.raises(hxsize.CaseError, match="made-up"):
        hxsize.rate(case.replace({"tube.fluid": "INCOMP::ExampleDigitalPure"}))
