"""Cases and helpers that the tests share."""

import json
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from unittest.mock import patch

from typer.testing import CliRunner

import hxsize
from hxsize.cli.commands import app
from hxsize.core import thresholds
from hxsize.report.sheet import Style
from hxsize.report.sheets import sheet_of
from hxsize.report.terminal import show

ROOT = Path(__file__).parents[1]
CASES = ROOT / "cases"
GLYCOL = str(CASES / "glycol_heater.toml")
CONSTANT = {"density": "1000 kg/m3", "specific_heat": "4000 J/kg K", "viscosity": "1 cP", "conductivity": "0.6 W/m K"}


def example(name="glycol_heater", **changes):
    """A shipped case, with changes written as tube__flow="1 kg/s"."""
    return hxsize.load(CASES / f"{name}.toml").replace(dotted(changes))


def dotted(changes):
    return {name.replace("__", "."): value for name, value in changes.items()}


def ideal(**changes):
    """Constant properties and a thin wall, with U = 1000 W/m2K on a 20 mm tube, from 300 K against 400 K."""
    stream = {"fluid": CONSTANT, "flow": "0.1 kg/s", "coefficient": "2000 W/m2K"}
    geometry = {"tube_inner_diameter": "20 mm", "tube_outer_diameter": "20 mm", "shell_inner_diameter": "40 mm"}
    tables = {
        "geometry": geometry | {"length": "5 m"},
        "tube": stream | {"inlet_temperature": "300 K"},
        "annulus": stream | {"inlet_temperature": "400 K"},
    }
    return hxsize.Case.from_dict(tables).replace(dotted(changes))


def single(outside, **changes):
    """A thin 20 mm tube, 5 m long, with a constant-property liquid at 300 K."""
    tables = {
        "geometry": {"tube_inner_diameter": "20 mm", "length": "5 m"},
        "tube": {"fluid": CONSTANT, "flow": "0.01 kg/s", "inlet_temperature": "300 K"},
        "outside": outside,
    }
    return hxsize.Case.from_dict(tables).replace(dotted(changes))


def without_friction_heat():
    """For a comparison with a solution that leaves it out, where a made-up liquid loses hundreds of bar."""
    return patch.object(thresholds, "LEAST_FRICTION_WARMING", (1e9, 2e9))


def rated(case):
    return hxsize.rate(case).to_dict()


def codes(result, side=None):
    return [notice.code for notice in result.notices if side in (None, notice.side)]


def run(*words):
    return CliRunner().invoke(app, [str(word) for word in words], catch_exceptions=False)


def run_json(*words):
    result = run(*words, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout, parse_constant=lambda name: 1 / 0)


def checks(rating):
    return {check.label: check for check in rating.checks}


def failed(rating):
    return [check.label for check in rating.checks if check.status == "fail"]


def said(result, units="si"):
    """The terminal's sheet, on one line and without its title."""
    with redirect_stdout(text := StringIO()):
        show(sheet_of(result, Style(units, full=False)))
    return " ".join(text.getvalue().partition("\n")[2].split())


def chiller(brine="-22 C", **changes):
    """Water at 12 C in the tube, and calcium chloride brine round it."""
    tables = {
        "geometry": {"tube_size": "3/4 in sch 40", "shell_size": "1-1/2 in sch 40", "wall": "316L", "length": "4 m"},
        "tube": {"fluid": "water", "flow": "0.3 kg/s", "inlet_temperature": "12 C", "pressure": "3 bar"},
        "annulus": {
            "fluid": "calcium chloride 25%",
            "flow": "1.4 kg/s",
            "inlet_temperature": brine,
            "pressure": "4 bar",
        },
    }
    return hxsize.Case.from_dict(tables).replace(dotted(changes))
