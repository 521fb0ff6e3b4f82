"""Follows each message's own advice, and checks that the case then gets further."""

import re

import pytest

import hxsize
from hxsize.units.messages import worded
from tests.support import GLYCOL, dotted, example, run

OIL = {"annulus__fluid": "INCOMP::T66", "annulus__inlet_temperature": "150 C"}
STUCK = {
    "hot water read as steam": {"annulus__inlet_temperature": "170 C", "annulus__flow": "0.02 kg/s"},
    "water past boiling": {"annulus__inlet_temperature": "140 C"},
    "hot toluene read as vapour": {
        "annulus__fluid": "toluene",
        "annulus__pressure": None,
        "annulus__inlet_temperature": "115 C",
    },
    "steam that is liquid": {
        "tube__fluid": "steam",
        "tube__flow": "1 g/s",
        "tube__inlet_temperature": "70 C",
        "annulus__inlet_temperature": "90 C",
        "target": None,
    },
    "water that would boil": {"tube__fluid": "water", "tube__pressure": None, "tube__flow": "0.004 kg/s", **OIL},
    "a liquid that flashes": {"tube__flow": "3 kg/s"},
    "a liquid with no pressure": {"tube__flow": "3 kg/s", "tube__pressure": None},
    "parallel flow": {"geometry__arrangement": "parallel", "target__tube_outlet_temperature": "70 C"},
    "no flow": {"annulus__flow": None},
    "no inlet": {"annulus__inlet_temperature": None},
    "no wall": {"geometry__wall": None},
    "no length": {"geometry__length": None, "target": None},
    "no density": {
        "tube__fluid": {"specific_heat": "2 kJ/kg K"},
        "tube__flow": "5 lpm",
        "tube__coefficient": "9 W/m2K",
    },
    "an area alone": {"geometry__area": "1 m2"},
}


def complaint(changes, units="si"):
    """The first thing that stops the case, or that says it cannot flow."""
    try:
        case = example().replace(changes)
        result = (hxsize.size if case.geometry.arrangement == "parallel" else hxsize.rate)(case)
    except (hxsize.CaseError, hxsize.NoSolution) as error:
        return worded(error.args[0], units)
    said = (each.message for each in result.notices if each.code in ("cannot-flow", "pressure-needed"))
    return worded(next(said, ""), units)


def advice(message):
    """Each setting that a message offers: `key = "value"`, or the example that it gives for a missing key."""
    if missing := re.match(r'([\w.]+): it is missing\. Expected .*?such as "([^"]+)"', message):
        return [missing.groups()]
    return re.findall(r'(?<!^)\b((?:tube|annulus|geometry|outside)\.\w+) = "([^"]+)"', message)


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("changes", STUCK.values(), ids=STUCK)
def test_the_first_advice_mends_the_case_and_the_rest_gets_it_further(changes, units):
    changes = dotted(changes)
    message = complaint(changes, units)
    first, *others = ({key: value} for key, value in advice(message))
    assert complaint(changes | first) == ""
    for other in others:
        assert not complaint(changes | other, units).startswith(message[:40])


def test_hot_water_is_told_that_it_was_read_as_steam_and_to_raise_its_pressure():
    message = complaint(dotted(STUCK["hot water read as steam"]))
    assert "read as steam" in message
    assert "raise the pressure" in message
    assert "lower" not in message.lower()


def test_rate_points_to_solve_which_then_finds_the_flow():
    assert "hxsize solve" in run("rate", GLYCOL, "--set", "annulus.flow=none").stderr
    assert "met for annulus.flow from" in run("solve", GLYCOL, "--set", "annulus.flow=none").stdout
