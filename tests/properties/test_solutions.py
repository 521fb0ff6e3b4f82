"""Solutions and spellings that plants use, each against a source other than its own."""

import numpy as np
import pytest
from pytest import approx

import hxsize
from hxsize.case.catalogue.pipes import PipeSize, larger, thicker
from hxsize.properties.names import named_fluid
from hxsize.properties.two_phase import two_phase_fluid
from hxsize.units.messages import worded
from tests.support import codes, example

NAMES = "density", "specific_heat", "viscosity", "conductivity"
TOLERANCES = dict(zip(NAMES, (0.005, 0.04, 0.08, 0.05), strict=True))


@pytest.mark.parametrize(
    ("name", "celsius", "known"),
    [
        # The CRC Handbook's concentrative properties of solutions.
        ("10% caustic", 20, {"density": 1108.9, "viscosity": 1.882e-3}),
        ("sodium hydroxide 20 wt%", 20, {"density": 1219.2, "viscosity": 4.619e-3}),
        # Viscosities by Segur and Oberstar 1951, densities by Bosart and Snoddy 1928, and k by Bates 1936.
        ("glycerol 70 wt%", 20, {"density": 1181.3, "viscosity": 22.5e-3}),
        ("glycerol 80 wt%", 20, {"density": 1208.5, "viscosity": 60.1e-3, "conductivity": 0.327}),
        ("glycerol 90 wt%", 60, {"viscosity": 22.5e-3}),
        ("glycerol 50 wt%", 80, {"viscosity": 1.25e-3}),
        # The ASHRAE Handbook of Fundamentals, on secondary coolants.
        ("ethylene glycol 50 vol%", 120, {"density": 1003.4, "specific_heat": 3667, "viscosity": 0.53e-3}),
    ],
)
def test_against_handbooks(name, celsius, known):
    table = named_fluid(name).table(5e5, 0)
    for each, value in known.items():
        assert table.at(each, 273.15 + celsius) == approx(value, rel=TOLERANCES[each]), each


@pytest.mark.parametrize(("name", "end"), [("EG 40 wt%", 373.15), ("PG 30 vol%", 373.15), ("glycerol 40 wt%", 313.15)])
def test_nothing_steps_where_coolprops_data_end(name, end):
    table = named_fluid(name).table(10e5, 0)
    assert table.high.temperature == approx(end + (50 if end > 350 else 60))
    for each in NAMES:
        assert table.at(each, end + 0.01) == approx(table.at(each, end - 0.01), rel=1e-3)
    slope = np.diff(table.enthalpy(np.array([end - 1.0, end + 1.0]))).item() / 2
    assert slope == approx(table.at("specific_heat", end), rel=2e-3)


def test_a_hot_glycol_is_rated_with_a_notice_and_boils_where_makers_say():
    """Half ethylene glycol by mass boils at 107 C under 1 atm."""
    assert named_fluid("EG 50 wt%").table(101325.0, 0).high.temperature == approx(380.3, abs=0.5)
    hot = {"annulus__fluid": "propylene glycol 40 wt%", "annulus__inlet_temperature": "140 C"}
    rating = hxsize.rate(example(**hot, annulus__pressure="6 bar", tube__pressure="6 bar"))
    assert any("carried on" in each.message for each in rating.notices if each.side == "annulus")


def test_caustic_soda_says_where_it_is_carried_beyond_its_data_and_freezes():
    assert "typical-fluid" in codes(hxsize.rate(example(tube__fluid="NaOH 20 %")), "tube")
    strong = hxsize.rate(example(tube__fluid="50% caustic soda"))
    assert any("fitted up to 30 wt%" in each.message for each in strong.cautions)
    assert named_fluid("50% caustic soda").table(1e5, 0).low.boundary == "freeze"


def test_r1233zd_boils_with_the_surface_tension_that_was_measured():
    """Kondou and others 2015: 61.95 (1 - T/438.75)^1.277 mN/m."""
    fluid = two_phase_fluid(named_fluid("R1233zd(E)"), 2e5)
    assert fluid.can_boil
    assert fluid.saturated[10] == approx(0.06195 * (1 - fluid.bubble / 438.75) ** 1.277, rel=0.02)


@pytest.mark.parametrize(("short", "whole"), [("R410", "R410A"), ("R-507", "R507A"), ("engine oil", "SAE 30")])
def test_short_names(short, whole):
    assert named_fluid(short) == named_fluid(whole)


@pytest.mark.parametrize(
    ("written", "outside", "wall"),
    [
        # EN 10255, table 2.
        ("DN50 EN 10255 medium", 60.3, 3.6),
        ("1 in BS 1387 heavy", 33.7, 4.0),
        ("BS EN10255 series M, 25 mm NB", 33.7, 3.2),
        ("DN20 BS1387 light", 26.9, 2.3),
        *((f"{sign}32{times}3mm", 32, 3) for sign, times in zip("Φφϕ⌀ØФ∅", "×x*х×хX", strict=True)),
    ],
)
def test_pipes(written, outside, wall):
    pipe = PipeSize()(written)
    assert (pipe.outer, pipe.inner) == approx((1e-3 * outside, 1e-3 * (outside - 2 * wall)))
    assert PipeSize()(pipe.text) == pipe


def test_threaded_pipe_has_its_own_family():
    pipe = PipeSize()("DN25 EN 10255 medium")
    assert [each.text for each in (larger(pipe, False)[0], *thicker(pipe))] == [
        "DN32 EN 10255 medium",
        "DN25 EN 10255 heavy",
    ]


def test_everyday_spellings():
    case = example(
        "lagged_line", geometry__wall="galvanised steel", outside__velocity="10 mph", tube__fouling="1e-4 ㎡•K/W"
    )
    assert (case.outside.velocity, case.tube.fouling) == approx((4.4704, 1e-4))
    assert (case.geometry.wall.name, case.geometry.wall.emissivity) == ("carbon-steel", 0.28)
    assert hxsize.Case.from_dict(case.to_dict()).geometry.wall == case.geometry.wall
    assert example(geometry__wall=316).geometry.wall.name == "stainless-316"
    assert example(geometry__shell_inner_diameter="⌀ 35 mm").geometry.shell_inner_diameter == approx(0.035)


@pytest.mark.parametrize("name", ["EG 40 wt%", "10% caustic", "solar salt"])
def test_the_reason_for_a_doubt_reads_in_us_units(name):
    reasons = [worded(doubt.reason, "us") for doubt in named_fluid(name).table(10e5, 0).doubts]
    assert any("°F" in each for each in reasons) and not any("°C" in each for each in reasons)
