"""Foods by their composition and by name, and fluids that are like a named one."""

import numpy as np
import pytest
from pytest import approx

import hxsize
from hxsize.properties.library import WATER
from hxsize.properties.scaled import SCALABLE
from tests.support import codes, single


def at(fluid, celsius, names=SCALABLE):
    table = hxsize.Stream(fluid=fluid).fluid.substance.table(6e5, 0)
    return [float(table.at(name, celsius + 273.15)) for name in names]


THERMAL = ("density", "specific_heat", "conductivity")


@pytest.mark.parametrize(
    ("name", "expected"),
    [  # Choi and Okos's formulas, worked apart from hxsize on the USDA's compositions
        ("milk", (1023, 3894, 0.566)),
        ("skim milk", (1028, 3951, 0.580)),
        ("light cream", (1003, 3588, 0.496)),
        ("heavy cream", (982, 3246, 0.421)),
        ("tomato paste", (1096, 3511, 0.532)),
        ("apple sauce", (1040, 3875, 0.574)),
        ("banana", (1093, 3537, 0.537)),
        ("mango", (1057, 3756, 0.560)),
        ("French dressing", (1032, 2717, 0.345)),
        ("ketchup", (1131, 3371, 0.524)),
        ("yoghurt", (1042, 3815, 0.561)),
        ("egg yolk", (1037, 3117, 0.414)),
        ("honey", (1444, 2030, 0.321)),
        ("olive oil", (917, 2012, 0.175)),
    ],
)
def test_named_foods_at_20_c(name, expected):
    assert at(name, 20, THERMAL) == approx(expected, rel=1.5e-3)


def test_a_food_of_water_alone_is_water():
    for celsius in (5, 50, 100, 140):
        own = np.array(at({"food": {"water": 1}, "viscosity": "1 cP"}, celsius, THERMAL))
        percents = np.round(100 * np.abs(own / at("water", celsius, THERMAL) - 1), 1)
        assert (percents <= [0.3, 0.7, 2.1]).all()


@pytest.mark.parametrize(
    ("name", "celsius", "centipoise"),
    [  # Steffe and others 1986; Genotelle's formula; Diamante and Lan 2014
        ("whole milk", 20, 2.0),
        ("whole milk", 60, 0.775),
        ("whole milk", 120, 0.60 * 0.2320 / 0.3541),  # in proportion to water's, from the steam tables
        ("wort", 20, 1.423),
        ("apple juice 12 Brix", 20, 1.423),
        ("sugar solution 60 Brix", 20, 59.74),
        ("60% sucrose", 20, 59.74),
        ("vegetable oil", 38, 35),
        ("vegetable oil", 20, 64.9),
        ("honey", 40, (6120 * 603) ** 0.5),
    ],
)
def test_viscosities(name, celsius, centipoise):
    assert 1e3 * at(name, celsius)[2] == approx(centipoise, rel=3e-3)


def test_sugar_and_beer():
    assert at("sugar solution 60 Brix", 20)[0] == approx(1286.5, rel=5e-3)  # CRC Handbook
    assert at("beer", 10, THERMAL) == approx(at("wort 4 Plato", 10, THERMAL))
    assert at("beer", 10)[2] == approx(at("wort 13 Plato", 10)[2])


def test_a_watery_food_boils_and_freezes_as_water_does():
    with pytest.raises(hxsize.NoSolution, match="would boil"):
        hxsize.rate(single({"temperature": "150 C"}, tube__fluid="milk"))
    with pytest.raises(hxsize.NoSolution, match="would freeze"):
        hxsize.rate(single({"temperature": "-40 C"}, tube__fluid="beer"))


def test_like_replaces_only_what_is_given():
    water = at("water", 60)
    assert at({"like": "water", "viscosity": "3 cP"}, 60) == approx([*water[:2], 3e-3, water[3]], rel=1e-4)
    assert at({"like": "water", "viscosity": "3 cSt"}, 60)[2] == approx(3e-6 * water[0], rel=1e-4)
    following = {"like": "water", "viscosity": "3 cP", "viscosity_temperature": "20 C"}
    assert at(following, 60)[2] == approx(3e-3 * water[2] / WATER.table(1e5, 0).at("viscosity", 293.15), rel=2e-3)
    arrhenius = 3e-3 * np.exp(20e3 / 8.314 * (1 / 333.15 - 1 / 293.15))
    assert at(following | {"activation_energy": "20 kJ/mol"}, 60)[2] == approx(arrhenius, rel=1e-3)


def test_a_food_with_no_viscosity_asks_for_it_in_words_that_work():
    with pytest.raises(hxsize.CaseError, match='like = "heavy cream", viscosity = "___ cP"'):
        hxsize.rate(single({"temperature": "50 C"}, tube__fluid="heavy cream"))
    rating = hxsize.rate(single({"temperature": "50 C"}, tube__fluid={"like": "heavy cream", "viscosity": "9 cP"}))
    assert "typical-fluid" in codes(rating)
    assert (
        hxsize.rate(single({"temperature": "50 C"}, tube__fluid="heavy cream", tube__coefficient="1 kW/m2K")).duty.m > 0
    )
