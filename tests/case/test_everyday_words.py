"""The words that people use for fluids, sizes and fouling, and what each is taken for."""

import pickle
import re

import pytest
from pytest import approx

import hxsize
from hxsize.properties.names import named_fluid
from tests.support import codes, example, single


def bath(fluid, **changes):
    return single({"temperature": "35 C"}, tube__fluid=fluid, tube__pressure="3 bar", **changes)


@pytest.mark.parametrize(
    ("name", "same"),
    [
        ("saturated steam", "steam"),
        ("Boiler water", "water"),
        ("well water", "water"),
        ("cooling tower water", "water"),
        ("compressed air", "air"),
        ("exhaust gas", "flue gas"),
        ("heavy water", "D2O"),
    ],
)
def test_a_word_that_leaves_the_substance_as_it_is(name, same):
    assert named_fluid(name) == named_fluid(same)


@pytest.mark.parametrize(
    ("name", "offered"),
    [
        ("salt water", '"sodium chloride ___ wt%"'),
        ("waste water", 'like = "water"'),
        ("wine", 'like = "water"'),
        ("gear oil", '"ISO VG 46"'),
        ("palm oil", '"vegetable oil"'),
        ("coke oven gas", 'phase = "gas"'),
        ("humid air", "by_mole"),
        ("caustic soda 60 wt%", "0 to 50 wt%"),
    ],
)
def test_any_other_is_never_dropped_and_gets_the_nearest_thing(name, offered):
    with pytest.raises(hxsize.CaseError, match=offered):
        bath(name)


def test_only_the_properties_that_the_question_needs_are_asked_for():
    with pytest.raises(hxsize.CaseError, match=r'fluid = { specific_heat = "___ kJ/kg K" }'):
        bath("product A", tube__coefficient="1 kW/m2K")


def test_compressed_air_needs_its_pressure():
    with pytest.raises(hxsize.CaseError, match=r"tube\.pressure"):
        hxsize.rate(single({"temperature": "35 C"}, tube__fluid="compressed air"))


def test_ethanol_by_volume():
    # OIML's alcoholometric tables: 50 % by volume is 42.43 % by mass, and 930.1 kg/m3.
    assert named_fluid("ethanol 50 vol%").fraction == approx(0.4243, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "released"),
    [
        ("petroleum ether", "Benzene"),
        ("benzine", "Benzene"),
        ("sulphur", "hydrogen sulfide"),
        ("PEG", "ethylene glycol"),
        ("polyethylene glycol", "ethylene glycol"),
        ("polystyrene", "styrene"),
        ("dichloroethylene", "ichloroethane"),
        ("dowfrost", "1,2-propanediol"),
        ("hexanes", "2-methylpentane"),
    ],
)
def test_a_name_that_means_something_else_loads_and_is_refused(name, released):
    case = bath("water").replace({"tube.fluid": name, "tube.pressure": "40 bar"})
    for study in (hxsize.rate, hxsize.margin, lambda each: hxsize.batch(each, {"tube.flow [kg/s]": [0.01]})):
        with pytest.raises(hxsize.CaseError, match=r"tube\.fluid") as caught:
            study(case)
    restored = re.search(r'write "(.*?)"', str(caught.value))[1]
    assert released in (rating := hxsize.rate(case.replace({"tube.fluid": restored}))).tube.fluid
    assert "name-taken-for" not in codes(rating)


@pytest.mark.parametrize(
    ("name", "taken", "severity"), [("xylene", "o-Xylene", "caution"), ("MEK", "2-butanone", "info")]
)
def test_a_synonym_says_what_it_is_taken_for(name, taken, severity):
    (notice,) = (each for each in hxsize.rate(bath(name)).notices if each.code == "name-taken-for")
    assert (notice.severity, taken in notice.message) == (severity, True)


def test_units_sizes_and_materials():
    ounces = hxsize.rate(bath("water", tube__flow="128 fl oz/min")).si.tube.flow
    assert ounces == approx(hxsize.rate(bath("water", tube__flow="1 gpm")).si.tube.flow)
    assert hxsize.Geometry(tube_size="1/2-inch sch 40").tube_size.outer == approx(0.0213, abs=1e-4)
    hygienic = hxsize.Geometry(tube_size="38.1 x 1.65 mm hygienic tube").tube_size
    assert (hygienic.outer, hygienic.inner) == approx((0.0381, 0.0348))
    assert hxsize.Geometry(wall="wrought steel").wall.conductivity == hxsize.Geometry(wall="steel").wall.conductivity
    assert hxsize.Geometry(insulation={"thickness": "30 mm", "material": "polyurethane foam"}).insulation.material
    boiling = single({"temperature": "20 C"}, tube__fluid="water", tube__inlet_temperature="boiling")
    assert hxsize.rate(boiling).si.tube.inlet_temperature == approx(373.124, abs=1e-3)


@pytest.mark.parametrize(
    ("changes", "resistance"),  # TEMA's RGP-T-2.4, in h ft2 F/Btu
    [
        ({}, 0.001),
        ({"annulus.inlet_temperature": "80 C"}, 0.002),
        ({"annulus.fouling": "river water", "annulus.flow": "0.1 m/s"}, 0.003),
        ({"annulus.fouling": "river water", "annulus.flow": "1.5 m/s"}, 0.002),
    ],
)
def test_temas_fouling_by_service(changes, resistance):
    case = example(annulus__fouling="treated cooling tower water", annulus__inlet_temperature="40 C").replace(changes)
    rating = hxsize.rate(pickle.loads(pickle.dumps(case)))
    assert rating.to_dict()["annulus"]["fouling_m2K_W"] == approx(0.17611 * resistance, rel=3e-3)
    assert "fouling-service" in codes(rating, "annulus")
    assert hxsize.Case.from_dict(case.to_dict()) == case


@pytest.mark.parametrize("kept", ["tube_inner_diameter", "tube_outer_diameter"])
def test_a_double_pipe_with_one_diameter_has_a_thin_wall(kept):
    both = example(geometry__tube_inner_diameter="18 mm", geometry__tube_outer_diameter="18 mm", geometry__wall=None)
    other = "tube_outer_diameter" if "inner" in kept else "tube_inner_diameter"
    rating = hxsize.rate(both.replace({f"geometry.{other}": None}))
    assert rating.duty.m == approx(hxsize.rate(both).duty.m)
    assert "thin-wall" in codes(rating)
