"""Every fluid is held against the other sources that the libraries ship, and the known faults stay mended."""

import json
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from pytest import approx

import hxsize
from hxsize.properties.names import named_fluid
from hxsize.properties.pure import liquids
from hxsize.properties.pure.consensus import BOUNDS, settled
from hxsize.properties.pure.fits import Fit
from hxsize.properties.scaled import SCALABLE
from hxsize.studies.shared.uncertainty import uncertainties
from tests.common.checks import flat
from tests.support import said, single
from tests.tools import make_amendments


def value(name, quantity, celsius, pressure=5e5):
    return float(named_fluid(name).table(pressure, 0).at(quantity, celsius + 273.15))


def in_a_bath(name, celsius, **changes):
    return single(
        {"temperature": f"{celsius + 10} C"}, tube__fluid=name, tube__inlet_temperature=f"{celsius} C"
    ).replace(changes)


@pytest.mark.parametrize(
    ("name", "quantity", "celsius", "expected", "tolerance"),
    [  # Perry's table 2-153 and the CRC Handbook; for the refrigerant, the ASHRAE Handbook's table
        ("phenol", "specific_heat", 152, 2520, 0.02),
        ("butylamine", "specific_heat", 25, 2450, 0.02),
        ("acetic anhydride", "specific_heat", 25, 1851, 0.02),
        ("propylamine", "specific_heat", 25, 2776, 0.02),
        ("styrene", "specific_heat", 25, 1747, 0.02),
        ("cyclopentane", "viscosity", 25, 0.413e-3, 0.02),
        ("n-pentane", "viscosity", 25, 0.224e-3, 0.03),
        ("isopentane", "viscosity", 25, 0.215e-3, 0.03),
        ("R22", "viscosity", 0, 0.216e-3, 0.03),
        ("hydrazine", "conductivity", 25, 0.356, 0.01),  # thermo's other source
        ("INCOMP::HFE", "conductivity", 25, 0.069, 0.03),  # 3M's data sheet for HFE-7100
    ],
)
def test_a_property_that_one_source_has_wrong(name, quantity, celsius, expected, tolerance):
    assert value(name, quantity, celsius) == approx(expected, rel=tolerance)


@pytest.mark.parametrize(("name", "freezes", "boils"), [("phenol", 40.9, 181.8), ("styrene", -30.6, 145.3)])
def test_a_liquid_is_known_from_freezing_to_boiling(name, freezes, boils):
    table = named_fluid(name).table(101325.0, 0)  # CRC Handbook
    assert (table.low.temperature, table.high.temperature) == approx((freezes + 273.15, boils + 273.15), abs=1.0)


@pytest.mark.parametrize("name", ["INCOMP::HCB", "INCOMP::HCM", "INCOMP::HFE"])
def test_no_liquid_thickens_when_hot(name):
    assert (np.diff(named_fluid(name).table(5e5, 0).samples.viscosity) < 0).all()


def test_glycol_by_volume_has_no_step():
    for celsius in (5, 50, 99):
        shares = np.arange(55.0, 70.0, 0.5)
        viscosity = [value(f"ethylene glycol {share} vol%", "viscosity", celsius) for share in shares]
        assert np.abs(np.diff(np.log(viscosity))).max() < 0.035


def test_solar_salt_reaches_down_to_where_plants_run_it():
    # Zavoico 2001: 2090 - 0.636 t and 1443 + 0.172 t.
    assert [value("solar salt", name, 270) for name in SCALABLE[:2]] == approx([1918.3, 1489.4], rel=2e-3)
    assert "fits start at 300" in said(hxsize.rate(in_a_bath("solar salt", 270)))
    assert "fits start at 300" not in said(hxsize.rate(in_a_bath("solar salt", 400)))


def test_a_dispute_that_nothing_settles_is_a_caution_and_widens_the_margin():
    case = in_a_bath("hydrazine", 25)
    (notice,) = (each for each in hxsize.rate(case).notices if each.code == "doubtful-property")
    assert notice.severity == "caution"
    assert "conductivity" in notice.message
    assert "tube.fluid.conductivity" in [each.name for each in uncertainties(case)]
    assert "tube.fluid.conductivity" not in [each.name for each in uncertainties(in_a_bath("acetone", 25))]


def test_two_sources_outvote_a_third_however_it_is_ranked():
    sound = np.linspace(2000, 2200, 50)
    sources = [Fit("a", "a", 1.0, 1.5 * sound), Fit("b", "b", 1.0, sound), Fit("c", "c", 1.0, 1.01 * sound)]
    assert settled(sources, "specific_heat", 10).values == approx(sound)
    assert np.isnan(settled(sources, "specific_heat", 10).gap).all()
    assert settled(sources[:2], "specific_heat", 10).gap == approx(np.log(1.5))


@pytest.mark.slow
def test_a_new_version_of_a_library_brings_in_no_value_unseen():
    """If this fails, run `python -m tests.tools.make_amendments`, and read the difference."""
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:  # the command line's tests start CoolProp another way
        amendments = fresh.submit(make_amendments.amendments).result()
    for path, found in ((make_amendments.AMENDMENTS, amendments), (make_amendments.PINNED, make_amendments.pinned())):
        kept = dict(flat(json.loads(path.read_text(encoding="utf-8"))))
        close = {key: approx(each, rel=0.011) if isinstance(each, float) else each for key, each in kept.items()}
        assert dict(flat(json.loads(json.dumps(found)))) == close


@pytest.mark.slow
def test_every_listed_liquid_is_possible_and_smooth():
    for name, number in liquids.listed().items():
        data = liquids._data(name, number)
        for quantity, values in zip(SCALABLE, data.properties, strict=True):
            low, high = BOUNDS[quantity]
            assert low < values.min(), (name, quantity)
            assert values.max() < high or name == "mercury", (name, quantity)
            steps = np.diff(np.log(values))  # over half a kelvin
            assert (np.abs(np.diff(steps)) < 0.01 + np.abs(steps[1:])).all(), (name, quantity)


@pytest.mark.slow
def test_nothing_is_written_in_another_packages_folder():
    script = """
import sys, hxsize
written = []
def watch(event, args):
    if event == "open" and isinstance(args[1], str) and set(args[1]) & set("wax+"):
        written.append(args[0])
sys.addaudithook(watch)
hxsize.properties.library.start_quickly()
for name in ("water", "acetone", "aniline"):
    hxsize.fluids(name)
sys.exit(str(written) if written else 0)
"""
    assert subprocess.run([sys.executable, "-B", "-c", script], check=False).returncode == 0
