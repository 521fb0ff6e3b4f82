"""Pressure drop, hairpins, banks, fins and bundles, against closed forms and hand calculations."""

import fluids
import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import hxsize
from hxsize.case.schema.paths import only_judges
from hxsize.correlations import shah_mean
from tests.support import codes, example, ideal, rated, single

STILL = {"temperature": "300 K"}


def head(flow, area):
    return (flow / area) ** 2 / 2000


def test_developed_laminar_flow_is_hagen_poiseuille():
    parts = rated(single(STILL, geometry__inlet="developed"))["tube"]["pressure_drop_parts_Pa"]
    assert parts["friction"] == approx(128 * 1e-3 * 5 * 1e-5 / (np.pi * 0.02**4))
    assert (parts["entry"], parts["exit"]) == approx((0, head(0.01, np.pi * 1e-4)))


def test_developing_laminar_flow_integrates_to_shahs_mean():
    z = 5 / 0.02 / (0.04 / (np.pi * 0.02 * 1e-3))
    friction = rated(single(STILL))["tube"]["pressure_drop_parts_Pa"]["friction"]
    assert friction == approx(z * shah_mean(z) * head(0.01, np.pi * 1e-4), rel=1e-3)


def test_turbulent_hairpins_by_hand():
    case = ideal(
        tube__flow="1 kg/s",
        annulus__flow="2 kg/s",
        geometry__leg_length="3 m",
        geometry__hairpins=2,
        geometry__roughness="0.05 mm",
        geometry__nozzle_diameter="25 mm",
    )
    result, re, tube, shell = rated(case), 4 / (np.pi * 0.02e-3), head(1, np.pi * 1e-4), head(2, np.pi * 3e-4)
    assert result["tube"]["pressure_drop_parts_Pa"] == approx(
        {
            "friction": fluids.Colebrook(re, 0.0025) * 12 / 0.02 * tube,
            "entry": 0.5 * tube,
            "exit": tube,
            "bends": 3 * (1000 / re + 0.35 * (1 + 25.4 / 20)) * tube,
            "nozzles": 0,
            "acceleration": 0,
        }
    )
    parts, equivalent = result["annulus"]["pressure_drop_parts_Pa"], 8 / (np.pi * 0.06e-3) * 64 / 95.25
    assert parts["friction"] == approx(fluids.Colebrook(equivalent, 0.0025) * 12 / 0.02 * shell, rel=1e-5)
    assert (parts["bends"], parts["nozzles"]) == approx((3 * shell, 2 * 1.5 * head(2, np.pi * 0.025**2 / 4)))
    assert result["annulus"]["pressure_drop_Pa"] == approx(sum(parts.values()))


def test_static_head_stands_apart_and_cancels_in_a_hairpin():
    straight = rated(ideal(geometry__orientation="upflow"))
    assert (straight["tube"]["static_head_Pa"], straight["annulus"]["static_head_Pa"]) == approx((49033.25, -49033.25))
    assert straight["tube"]["pressure_drop_Pa"] == approx(rated(ideal())["tube"]["pressure_drop_Pa"])
    assert rated(ideal(geometry__orientation="upflow", geometry__leg_length="2.5 m"))["tube"][
        "static_head_Pa"
    ] == approx(0, abs=1e-6)


def test_a_heated_gas_pays_for_its_acceleration_as_an_ideal_gas_does():
    tube = rated(single({"temperature": "600 K"}, tube__fluid="air"))["tube"]
    expected = (
        (0.01 / (np.pi * 1e-4)) ** 2
        * 287.05
        * (tube["outlet_temperature_K"] / tube["outlet_pressure_Pa"] - 300 / 101325)
    )
    assert tube["pressure_drop_parts_Pa"]["acceleration"] == approx(expected, rel=0.005)


def test_only_the_rising_leg_of_a_heated_vertical_hairpin_is_aided():
    def legs(orientation):
        changes = {"tube__flow": "0.2 lpm", "geometry__leg_length": "1 m", "outside__heat_flux": "2 kW/m2"}
        nusselt = rated(example("heated_tube", geometry__orientation=orientation, **changes))["profile"]["tube_nu"]
        return np.reshape(nusselt, (2, -1))[:, -1]

    (up_first, down_second), (down_first, up_second) = legs("upflow"), legs("downflow")
    assert up_first > 1.05 * down_first
    assert up_second > 1.05 * down_second


@pytest.mark.parametrize(("split", "series"), [("tube", "annulus"), ("annulus", "tube")])
@pytest.mark.parametrize(
    ("p", "r", "branches", "factor"),
    [(0.27273, 3.3333, 6, 0.79329), (0.4, 0.7, 3, 0.97393), (0.4, 1, 3, 0.95777), (0.2, 3, 3, 0.97023)],
)
def test_series_parallel_banks_give_the_closed_form_f_factors(split, series, p, r, branches, factor):
    changes = {
        f"geometry.{split}_branches": branches,
        f"{split}.inlet_temperature": "300 K",
        f"{series}.inlet_temperature": "400 K",
        f"{series}.flow": f"{0.1 / r} kg/s",
        f"target.{split}_outlet_temperature": f"{300 + 100 * p} K",
    }
    sized = hxsize.size(ideal().replace(changes))
    assert (sized.mean_temperature_difference / sized.lmtd).m == approx(factor, abs=1e-4)
    assert set(sized.profile["branch"]) == set(range(1, branches + 1))


def test_parallel_trains_are_copies_of_one():
    one = rated(example())
    three = rated(
        example(
            geometry__length="18 m",
            geometry__tube_branches=3,
            geometry__annulus_branches=3,
            tube__flow="0.36 kg/s",
            annulus__flow="0.9 kg/s",
        )
    )
    assert three["duty_W"] == approx(3 * one["duty_W"])
    assert three["tube"]["pressure_drop_Pa"] == approx(one["tube"]["pressure_drop_Pa"])


def test_finned_tubes_in_one_shell_by_hand():
    fins = {"count": 12, "height": "6 mm", "thickness": "1 mm", "material": "50 W/m K"}
    result = rated(
        ideal(
            geometry__fins=fins,
            geometry__tubes=3,
            geometry__shell_inner_diameter="80 mm",
            annulus__fouling="5e-4 m2K/W",
        )
    )
    reach, finned, bare = 0.006 * np.sqrt(2 * 1000 / 0.05), 3 * 24 * 0.006, 3 * (np.pi * 0.02 - 0.012)
    resistance = 1 / (1000 * (bare + finned * np.tanh(reach) / reach)) + 1 / (2000 * 3 * np.pi * 0.02)
    assert result["u_W_m2K"] * result["area_m2"] == approx(5 / resistance)
    assert result["annulus"]["re_in"] == approx(4 * 0.1 / (finned + bare + np.pi * 0.08) / 1e-3)
    assert result["tube"]["re_in"] == approx(4 * 0.1 / 3 / (np.pi * 0.02 * 1e-3))


FINS = {"count": 12, "height": "4 mm", "thickness": "1 mm"}
BASE = {"geometry.shell_inner_diameter": "60 mm", "geometry.fins": FINS, "geometry.leg_length": "3 m"}
CHANGES = {
    "tube_inner_diameter": "15 mm",
    "tube_outer_diameter": "20 mm",
    "shell_inner_diameter": "55 mm",
    "tube_size": "1/2 in sch 40",
    "shell_size": "2 in sch 40",
    "length": "7 m",
    "leg_length": "2 m",
    "hairpins": 2,
    "wall": "copper",
    "overall_coefficient": "300 W/m2K",
    "area": "2 m2",
    "roughness": "0.1 mm",
    "inlet": "bell-mouth",
    "contraction_ratio": 20,
    "arrangement": "parallel",
    "orientation": "upflow",
    "tubes": 2,
    "fins": None,
    "tube_branches": 2,
    "annulus_branches": 2,
    "nozzle_diameter": "20 mm",
    "wall_thickness": "1 mm",
    "shell_outer_diameter": "70 mm",
    "insulation": {"thickness": "10 mm", "material": "PIR"},
    "emissivity": 0.1,
    "tape": {"twist_ratio": 3, "thickness": "0.8 mm"},
    "coil": {"diameter": "1 m"},
    "tube_pitch": "30 mm",
    "fins.count": 16,
    "fins.height": "5 mm",
    "fins.thickness": "2 mm",
    "fins.material": "copper",
}
NEEDS = {
    key: {"geometry.fins": None, "geometry.overall_coefficient": "90 W/m2K"} for key in ("overall_coefficient", "area")
}
NEEDS["tube_pitch"] = {
    "geometry.fins": None,
    "geometry.tubes": 3,
    "geometry.shell_inner_diameter": "70 mm",
    "annulus.flow": "0.03 kg/s",
}
NEEDS["coil"] = dict.fromkeys(("geometry.fins", "geometry.leg_length"))
NEEDS |= {
    key: {"outside": {"temperature": "0 C", "fluid": "air"}, "annulus.flow": "0.03 kg/s"}
    for key in ("shell_outer_diameter", "insulation", "emissivity")
}


@pytest.mark.parametrize(
    "key",
    [*(name for name in hxsize.Geometry.keys if not only_judges(name)), *(f"fins.{name}" for name in hxsize.Fins.keys)],
)
def test_no_geometry_key_is_ignored(key):
    def figures(result):
        return np.array(
            [np.ravel(each.m)[0] for each in (result.duty, result.tube.pressure_drop, result.annulus.pressure_drop)]
        )

    base, change = example().replace(BASE), {f"geometry.{key}": CHANGES[key]}
    base = base.replace(NEEDS.get(key, {}))
    changed = figures(hxsize.rate(base.replace(change)))
    assert np.abs(changed / figures(hxsize.rate(base)) - 1).max() > 1e-3
    if CHANGES[key] is not None:
        assert figures(hxsize.rate_many(base, {name: [value] for name, value in change.items()})) == approx(changed)


def test_sizing_covers_the_length_with_whole_hairpins_in_every_branch():
    sized = hxsize.size(example("series_parallel_bank"))
    assert sized.hairpins == sized.installed.hairpins == 6
    assert sized.installed.length.m_as("ft") == approx(180)
    assert 90 < sized.length.m_as("ft") < 180
    assert sized.installed.duty.m == approx(rated(example("series_parallel_bank"))["duty_W"])


@pytest.mark.parametrize("side", ["tube", "annulus"])
def test_both_outlets_give_the_flow_that_was_left_out(side):
    targets = {"target.tube_outlet_temperature": "320 K", "target.annulus_outlet_temperature": "360 K"}
    sized = hxsize.size(ideal().replace({f"{side}.flow": None} | targets))
    assert getattr(sized, side).flow.m == approx({"tube": 0.2, "annulus": 0.05}[side])
    lmtd = brentq(lambda mean: mean * np.log(80 / 60) - 20, 1, 100)
    assert sized.length.m == approx(sized.duty.m / (1000 * np.pi * 0.02 * lmtd), rel=1e-6)


def test_a_passed_limit_is_said():
    case = example(tube__max_pressure_drop="1 kPa", annulus__max_velocity="0.5 m/s", annulus__max_pressure_drop="1 bar")
    for result in (hxsize.rate(case), hxsize.size(case)):
        assert not result.within_limits
        assert [(n.side, n.code, n.limit) for n in result.notices if n.code.endswith("limit")] == [
            ("tube", "pressure-drop-limit", 1000),
            ("annulus", "velocity-limit", 0.5),
        ]
    assert "pressure-drop-limit" not in codes(hxsize.rate(example()))


def test_the_finned_area_and_the_fins_efficiency_by_their_closed_forms():
    fins = {"count": 12, "height": "8 mm", "thickness": "1 mm", "material": "50 W/m K"}
    rating = hxsize.rate(ideal(geometry__fins=fins, geometry__wall="50 W/m K", annulus__coefficient="200 W/m2K"))
    reach = np.sqrt(2 * 200 / (50 * 1e-3)) * 8e-3
    assert rating.si.finned_area == approx(5 * (np.pi * 0.02 + 12 * 2 * 8e-3), rel=1e-3)
    assert rating.fin_efficiency == approx(np.tanh(reach) / reach, rel=0.02)


def test_nozzles_of_the_least_bore_just_keep_the_allowed_drop():
    case = example("product_cooler", cases=None, annulus__control=None, check_clean=False)
    bore = hxsize.rate(case).si.least_nozzle_bore
    fitted = hxsize.rate(case.replace({"geometry.nozzle_diameter": f"{bore} m"}))
    assert (fitted.si.annulus.pressure_drop, fitted.least_nozzle_bore) == (approx(0.7e5, rel=0.02), None)
