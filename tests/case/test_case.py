"""Case files, fluids and hardware, and the faults that they can have."""

import pickle
from pathlib import Path

import numpy as np
import pint
import pytest
from pytest import approx

import hxsize
from hxsize import Case, CaseError, Geometry, Stream
from hxsize.properties.library import _coolprop
from tests.support import CONSTANT, GLYCOL, example, rated, single

TEXT = Path(GLYCOL).read_text().replace("degC", "°C")


def properties(fluid, temperature, pressure=3e5):
    case = single(
        {"temperature": f"{temperature} K"},
        tube__fluid=fluid,
        tube__inlet_temperature=f"{temperature} K",
        tube__pressure=f"{pressure} Pa",
    )
    substance = case.tube.fluid.substance
    table = substance.table(pressure, substance.phase(pressure, np.array([temperature]))[0])
    return [
        float(table.at(name, temperature))
        for name in ("density", "specific_heat", "viscosity", "conductivity", "expansion")
    ]


@pytest.mark.parametrize(
    ("name", "coolprop"),
    [
        ("WATER", "Water"),
        ("h2o", "Water"),
        ("Air", "Air"),
        ("sea water", "INCOMP::MITSW[0.035]"),
        ("toluene", "Toluene"),
        ("Carbon Dioxide", "CO2"),
        ("r134A", "R134a"),
        ("Ethylene Glycol 50 WT%", "INCOMP::MEG-50%"),
        ("30% by weight ethylene glycol", "INCOMP::MEG-30%"),
        ("MEG-32,5 wt%", "INCOMP::MEG[0.325]"),
        ("propylene glycol 40 vol%", "INCOMP::APG-40%"),
        ("incomp::t66", "INCOMP::T66"),
        ("INCOMP::MEG-50%", "INCOMP::MEG-50%"),
        ("IF97::Water", "IF97::Water"),
    ],
)
def test_named_fluids_against_coolprop(name, coolprop):
    def direct(key, temperature=311.3):
        return _coolprop().CoolProp.PropsSI(key, "T", temperature, "P", 3e5, coolprop)

    *found, expansion = properties(name, 311.3)
    assert found == approx([direct(key) for key in "DCVL"], rel=2e-4)
    assert expansion == approx(np.log(direct("D", 311.2) / direct("D", 311.4)) / 0.2, rel=2e-3)


def test_a_mineral_oil_by_hand():
    oil = {"viscosity_40": "46 cSt", "viscosity_100": "6.8 cSt", "density_15": "875 kg/m3"}
    for celsius, stated in ((40, 46e-6), (100, 6.8e-6)):
        density, specific_heat, viscosity, conductivity, _ = properties(oil, celsius + 273.15)
        assert viscosity / density == approx(stated, rel=1e-4)
        assert specific_heat == approx((1684 + 3.39 * celsius) / (875 / 999) ** 0.5)
        assert conductivity == approx(0.1172 * (1 - 0.00054 * celsius) / (875 / 999))


def test_a_table_may_be_kinematic_and_unsorted_and_is_logarithmic_in_viscosity():
    table = CONSTANT | {
        "Temperature": ["400 K", "300 K"],
        "density": ["800 kg/m3", "900 kg/m3"],
        "viscosity": ["1 cSt", "100 cSt"],
    }
    density, _, viscosity, _, expansion = properties(table, 350)
    assert (density, viscosity, expansion) == approx((850, (0.8e-3 * 90e-3) ** 0.5, 1 / 850))


@pytest.mark.parametrize(
    ("size", "inches"),
    [
        ("1-1/4 in sch 40", (1.380, 1.660)),
        ('2" Schedule 80', (1.939, 2.375)),
        ("NPS 3 STD", (3.068, 3.5)),
        ("3/4 in 16 BWG", (0.620, 0.750)),
    ],
)
def test_pipe_sizes_against_the_published_tables(size, inches):
    pipe = Geometry(tube_size=size).tube_size
    assert (pipe.inner / 0.0254, pipe.outer / 0.0254) == approx(inches, abs=0.003)


@pytest.mark.parametrize(
    ("name", "conductivity"),
    [("Stainless 316", 14), ("90/10 copper-nickel", 45), ("aluminum", 160), ("CARBON_STEEL", 50)],
)
def test_materials(name, conductivity):
    assert Geometry(wall=name).wall.conductivity == conductivity


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252")),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.upper().encode(),
    ],
    ids=["bom", "utf-16", "utf-16-be", "utf-16-le", "cp1252", "crlf", "upper"],
)
def test_a_file_gives_the_same_result_however_it_was_saved(tmp_path, data):
    (tmp_path / "case.toml").write_bytes(data)
    assert rated(hxsize.load(tmp_path / "case.toml"))["duty_W"] == rated(example())["duty_W"]


def test_one_message_lists_every_fault():
    with pytest.raises(CaseError) as caught:
        Case.from_dict(
            {
                "geometry": {
                    "tube_inner_diameter": "20 mm",
                    "tube_outer_diameter": "25 mm",
                    "shell_inner_diameter": "22 mm",
                    "lenght": "6 m",
                    "inlet": "bellmuth",
                },
                "tube": {"fluid": "ethylene glycol 30 wt%", "flow": "0 kg/s", "inlet_temperature": "-20 C"},
                "annulus": {"fluid": "watr", "flow": 3},
            }
        )
    assert len(caught.value.faults) == 8
    for words in (
        'geometry.lenght: there is no such key. Did you mean "length"',
        '"bell-mouth"',
        "shell_inner_diameter",
        'tube.flow = "0 kg/s"',
        "-14.6 °C",
        'Did you mean "water"',
        "annulus.flow = 3: it has no unit",
        "annulus.inlet_temperature: it is missing",
    ):
        assert words in str(caught.value)


FAULTS = [
    ({"tube.fluid": "ethylene glycol 30%"}, "wt%"),
    ({"tube.fluid": "ethylene glycol"}, "basis"),
    ({"tube.fluid": "propylene glycol 80 wt%"}, "fluid = {"),
    ({"tube.fluid": "ethylene glycol -30 wt%"}, "outside"),
    ({"tube.fluid": "INCOMP::MEG"}, "share"),
    ({"tube.fluid": "molasses"}, "fluid = {"),
    ({"tube.fluid": "sulfuric acid"}, "or viscosity"),
    ({"tube.fluid": "benzene", "tube.inlet_temperature": "0 C"}, "freezes at 5.5"),
    ({"annulus.inlet_temperature": "101 C", "annulus.pressure": "1 atm"}, "boils at 100.0"),
    ({"annulus.fluid": "steam"}, "not vapour"),
    ({"tube.fluid": CONSTANT | {"viscosity": ["1 cP", "2 cP"]}}, "tube.fluid.viscosity"),
    ({"tube.fluid": CONSTANT | {"temperature": ["30 C", "90 C"]}}, "end at 30.0"),
    ({"tube.fluid": {"viscosity_40": "5 cSt", "viscosity_100": "9 cSt", "density_15": "870 kg/m3"}}, "viscosity_100"),
    ({"tube.flow": "-1 kg/s"}, "above zero"),
    ({"tube.flow": None}, "tube.flow: it is missing"),
    ({"tube.transition": [3000, 2500]}, "tube.transition"),
    ({"tube.transition": [1000, 2000]}, "2300"),
    ({"tube.transition": [2600, 3400], "tube.method": "churchill"}, "churchill"),
    ({"annulus.method": "ghajar-tam"}, "round tubes only"),
    ({"geometry.tube_outer_diameter": "15 mm"}, "at least the bore"),
    ({"geometry.tubes": 3}, "3 tubes"),
    ({"geometry.fins": {"count": 8, "height": "9 mm", "thickness": "1 mm"}}, "with fins"),
    ({"geometry.fins": {"count": 80, "height": "2 mm", "thickness": "1 mm"}}, "no gap"),
    ({"geometry.tube_size": "1-1/8 in sch 40"}, "nearest"),
    ({"geometry.wall": "coper"}, '"copper"'),
    ({"geometry.wall": None}, "geometry.wall: it is missing"),
    ({"geometry.hairpins": 2}, "leg_length"),
    ({"geometry.hairpins": 3, "geometry.leg_length": "3 m", "geometry.tube_branches": 2}, "multiple of 2"),
    ({"geometry.tube_branches": 2, "geometry.annulus_branches": 3}, "multiple"),
    ({"geometry.leg_length": "1 mm"}, "limit is 400"),
    ({"geometry.roughness": "5 mm"}, "roughness"),
    ({"segments": 10**9}, "limit"),
    ({"segments": 2.5}, "whole"),
    ({"segments": 10000, "geometry.leg_length": "0.1 m"}, "limit"),
    ({"format": 2}, "Upgrade"),
    ({"outside.temperature": "300 K"}, "Beside [annulus]"),
    ({"target.tube_outlet_temperature": "40 C", "target.annulus_outlet_temperature": "70 C"}, "within 2 %"),
    ({"target.approach": "5 K", "target.duty": "1 kW"}, "together with"),
    ({"target.approach": "5 K", "geometry.tube_branches": 2}, "series-parallel"),
    ({"geometry.overall_coefficient": "500 W/m2K", "tube.coefficient": "900 W/m2K"}, "already counts"),
    ({"tube.fluid": {"specific_heat": "4 kJ/kg K"}}, "tube.fluid.viscosity: it is missing"),
    (
        {
            "tube.fluid": {"specific_heat": "4 kJ/kg K"},
            "tube.coefficient": "9 W/m2K",
            "tube.max_pressure_drop": "1 bar",
        },
        "max_pressure_drop needs it",
    ),
    (
        {"annulus.flow": None, "target.tube_outlet_temperature": "40 C", "target.annulus_outlet_temperature": "90 C"},
        "warm one",
    ),
    ({"uncertainty.tube.flw": "5 %"}, '"tube.flow"'),
    ({"uncertainty.tube.inlet_temperature": "5 %"}, "temperature difference"),
    ({"tube.flw": "1 kg/s"}, '"tube.flow"'),
    ({"tube": 5}, "not a table"),
]


@pytest.mark.parametrize(("changes", "words"), FAULTS, ids=[words for _, words in FAULTS])
def test_faults(changes, words):
    with pytest.raises(CaseError) as caught:
        hxsize.rate(example().replace(changes))
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"flow = 0.3 kg/s", "line 1"),
        (b"#" * 1_000_001, "limit"),
        (b"a = " + b"[" * 5000, "nested"),
        (b"a." * 20000 + b"a = 1", "nested"),
        (b"segments = " + b"9" * 5000, "TOML"),
        (bytes(range(256)), "not text"),
        (b"", "tube: it is missing"),
        (TEXT.replace("[annulus]", '[annulus]\nFLOW = "1 kg/s"').encode(), "twice"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_bad_files(tmp_path, data, words):
    (tmp_path / "case.toml").write_bytes(data)
    with pytest.raises(CaseError, match=words):
        hxsize.load(tmp_path / "case.toml")


def test_a_case_from_keywords_and_foreign_quantities():
    q = pint.UnitRegistry().Quantity
    case = Case(
        geometry=Geometry(
            tube_inner_diameter=q(15.8, "mm"),
            tube_outer_diameter="19 mm",
            shell_inner_diameter="32 mm",
            length=q(600, "cm"),
            wall=q(16, "W/m/K"),
        ),
        tube=Stream(
            fluid="ethylene glycol 50 wt%", flow=q(432, "kg/h"), inlet_temperature=q(68, "degF"), pressure="3 bar"
        ),
        annulus={"fluid": "water", "flow": "0.3 kg/s", "inlet_temperature": "80 C", "pressure": q(3, "bar")},
    )
    duty = hxsize.rate(case).duty
    assert (duty + pint.Quantity(0, "kW")).m == approx(hxsize.rate(example()).duty.m, rel=1e-9)
    assert rated(Case.from_dict(case.to_dict()))["duty_W"] == approx(duty.m, rel=1e-12)


def test_a_volume_flow_is_at_the_inlet_temperature():
    density = _coolprop().CoolProp.PropsSI("D", "T", 353.15, "P", 3e5, "Water")
    assert rated(example(annulus__flow="1 L/s"))["annulus"]["flow_kg_s"] == approx(density / 1000, rel=1e-5)


def test_a_change_displaces_the_key_that_says_the_same():
    case = example(
        "water_water",
        geometry__length="10 m",
        geometry__tube_inner_diameter="25 mm",
        target__tube_outlet_temperature="30 C",
    )
    assert (case.geometry.hairpins, case.target.duty) == (None, None)
    assert case.geometry.tube_outer_diameter == approx(0.0334)


def test_cases_and_results_are_immutable_and_pickle():
    case = example("series_parallel_bank")
    sized = hxsize.size(case)
    assert pickle.loads(pickle.dumps(case)) == case
    assert pickle.loads(pickle.dumps(sized)).to_dict() == sized.to_dict()
    for owner, name in ((case, "title"), (case.tube, "flow"), (sized, "duty"), (sized, "notices"), (sized.tube, "h")):
        with pytest.raises(AttributeError):
            setattr(owner, name, 1)
    before = sized.duty.m
    sized.duty.ito("kW")
    assert sized.duty.m == before
