"""Methods: their check values, their continuity, and what the inlet does to them."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

import hxsize
from hxsize import correlations
from hxsize.correlations import (
    Conditions,
    friction_factor,
    gnielinski_2013,
    hausen_1959,
    inlet,
    length_factor_local,
    nusselt,
)
from hxsize.correlations.bundle import bundle_section
from hxsize.correlations.fins import finned_section
from hxsize.correlations.friction import friction_limits
from hxsize.correlations.inlets import INLETS, SHELL_INLET
from hxsize.correlations.methods import METHODS, join
from hxsize.correlations.scatter import scatter
from tests.support import CONSTANT, example, rated, single

FINS = finned_section(0.07792, 0.0483, 36, 0.0127, 0.000889)
HEATED = {"viscosity_ratio": 1.5, "prandtl_ratio": 1.5}
COOLED = {"viscosity_ratio": 0.6, "prandtl_ratio": 0.6, "heated": False}


@pytest.mark.parametrize(
    ("situation", "expected"),
    [
        (HEATED | {"inlet": INLETS["re-entrant"]}, {3000: 35.52, 8000: 95.26, 20000: 223.14}),
        (HEATED | {"inlet": INLETS["developed"]}, {3000: 26.77, 8000: 95.26, 20000: 223.14}),
        (HEATED | {"inlet": INLETS["square-edged"]}, {3000: 17.53, 20000: 223.14}),
        (HEATED | {"inlet": INLETS["bell-mouth"]}, {20000: 223.14}),
        (COOLED, {5000: 53.46, 8000: 86.12, 20000: 201.75}),
        (HEATED | {"shape": "annulus", "diameter_ratio": 0.6}, {5000: 56.00, 8000: 90.22, 20000: 200.30}),
    ],
)
def test_auto_past_laminar_flow_against_an_independent_calculation(situation, expected):
    found = nusselt("auto", Conditions(np.array(list(expected), dtype=float), 20, 3e4, 100, **situation))
    assert found == approx(list(expected.values()), abs=0.0051)


@pytest.mark.parametrize(
    ("method", "turbulent", "end", "means"),
    [
        ("gnielinski", correlations.gnielinski_1995, 1e4, [9.322, 16.753, 27.368, 48.598]),
        ("gnielinski-2013", gnielinski_2013, 4000, [9.322, 18.893, 32.566, 50.094]),
    ],
)
def test_gnielinskis_lines_against_independently_calculated_means(method, turbulent, end, means):
    re = np.array([2300, 3000, 4000, 6000.0])

    def joined(laminar, length_factor):
        share = np.clip((re - 2300) / (end - 2300), 0, 1)
        return (1 - share) * laminar(2300 * 7 / 100, 7) + share * turbulent(np.maximum(re, end), 7) * length_factor(100)

    assert joined(correlations.gnielinski_laminar_mean, correlations.length_factor_mean) == approx(means, abs=6e-4)
    assert nusselt(method, Conditions(re, 7)) == approx(
        joined(correlations.gnielinski_laminar_local, length_factor_local)
    )


def situations(method):
    places = [{"inlet": shape} for shape in INLETS.values()]
    places += [{"horizontal": False, "aided": 1.0}, {"gas": True}, {"uniform_flux": True}, {"x_over_d": 0.5}]
    if METHODS[method].takes_transition:
        places += [{"transition": (2600.0, 3400.0)}, {"onset": 0.7}]
    if METHODS[method].in_shell:
        places += [{"shape": shape, "diameter_ratio": 0.6, "inlet": SHELL_INLET} for shape in ("annulus", "bundle")]
        places.append({"shape": "bundle", "diameter_ratio": 0.6, "fins": FINS, "conductivity_ratio": 385.0})
        places.append({"shape": "bundle", "inlet": SHELL_INLET, "bundle": bundle_section(7, 4.0)})
    places += [{"horizontal": False, "inlet": INLETS["bell-mouth"]}, {"age": 500.0}]
    places += [{"flux_weight": -1.0}, {"flux_weight": 2.4}]
    for place, pr, ratio in product(places, (0.7, 5, 100, 5000), (1.5, 0.6)):
        yield Conditions(1.0, pr, 3e4, viscosity_ratio=ratio, prandtl_ratio=ratio, heated=ratio > 1, **place)


@pytest.mark.parametrize("method", [name for name, each in METHODS.items() if not each.for_a_coil])
def test_nu_and_f_are_positive_and_have_no_jump(method):
    for c in situations(method):
        chosen = join(method, c)
        lower, upper = chosen.limits(c)
        limits = np.array([lower, upper, 0.9 * upper, 1.2 * upper, *friction_limits(c), 2100, 2300, 3000, 4000, 1e4])
        re = np.sort(np.r_[np.geomspace(1, 1e6, 6000), limits * c.onset, limits])
        for law in (chosen.nusselt, friction_factor, lambda at, chosen=chosen: scatter(chosen, at)):
            below, above = (law(c.but(re=re * shift)) for shift in (1 - 5e-7, 1 + 5e-7))
            assert np.isfinite(below).all()
            assert (below > 0).all()
            assert np.abs(above / below - 1).max() < 1e-3
            # A jump away from the known limits would be the steepest step, and would not shrink with it.
            steepest = np.abs(np.diff(np.log(below))).argmax()
            closer = law(c.but(re=np.linspace(re[steepest], re[steepest + 1], 2400)))
            assert np.abs(np.diff(np.log(closer))).max() < 1e-3
        # A laminar Nu that buoyancy rules falls a little as Re rises, and `auto` follows it up to Re 2300.
        last = max(lower, 2300 * c.onset) if method == "auto" else lower
        assert (chosen.nusselt(c.but(re=re[re > last])) >= chosen.nusselt(c.but(re=last)) * (1 - 1e-3)).all()


@pytest.mark.parametrize("orientation", ["horizontal", "upflow", "downflow"])
def test_water_passing_its_density_maximum_gives_no_nan(orientation):
    result = rated(
        example(
            tube__fluid="water",
            tube__flow="0.01 kg/s",
            tube__inlet_temperature="1 C",
            annulus__inlet_temperature="9 C",
            geometry__orientation=orientation,
            target=None,
        )
    )
    assert result["tube"]["outlet_temperature_K"] > 277.2
    assert np.isfinite(result["profile"]["tube_nu"]).all()


def limits_of(name, ratio=None):
    shape = inlet(name, ratio)
    return np.array([*shape.limits(100), shape.a, shape.friction_start, shape.friction_end])


def test_bashirs_findings_on_the_contraction_ratio():
    ratios = (33, 15, 11, 10, 5)
    square, re_entrant = (np.array([limits_of(name, r) for r in ratios]) for name in ("square-edged", "re-entrant"))
    assert (np.diff(square, axis=0) > 0).all()
    assert (np.diff(re_entrant, axis=0) <= 0).all()
    assert square[0] == approx(limits_of("developed"))
    assert re_entrant[0] == approx(limits_of("developed"))
    assert (np.vstack([square, re_entrant, limits_of("bell-mouth")]) >= limits_of("bend") - 1e-9).all()
    assert limits_of("square-edged", 11)[3] == approx(2290, abs=1)  # as Bashir, Everts and Meyer measured


def test_forced_laminar_flow_under_uniform_flux_settles_at_the_exact_48_over_11():
    profile = rated(single({"heat_flux": "100 W/m2"}, geometry__length="60 m"))["profile"]
    assert profile["tube_nu"][-1] == approx(48 / 11, rel=0.01)


def test_a_streams_own_transition_is_a_line_to_the_turbulent_value_at_its_end():
    c = Conditions(np.array([2600, 3000, 3400.0]), 7, transition=(2600, 3400))
    start, middle, end = nusselt("auto", c)
    assert end == approx(np.sqrt(gnielinski_2013(3400, 7) * hausen_1959(3400, 7)) * length_factor_local(100))
    assert middle == approx((start + end) / 2)
    assert friction_factor(c.but(inlet=INLETS["developed"]))[0] == approx(64 / 2600)


def test_a_function_is_a_method_and_a_factor_scales_it():
    def eight(conditions):
        return 8.0 + 0.0 * conditions.re

    result = rated(single({"temperature": "350 K"}, tube__method=eight, tube__coefficient_factor=1.5))
    assert result["tube"]["h_W_m2K"] == approx(1.5 * 8 * 0.6 / 0.02)
    assert result["tube"]["method"] == "eight"
    with pytest.raises(hxsize.CaseError, match=r"tube\.method"):
        rated(single({"temperature": "350 K"}, tube__method=lambda c: -c.re))


def test_a_heated_gas_takes_the_temperature_ratio_and_no_viscosity_ratio():
    case = single(
        {"temperature": "600 K"},
        tube__fluid=CONSTANT | {"phase": "gas", "conductivity": "5 W/m K"},
        tube__flow="0.5 kg/s",
    )
    p = {name: np.array(values) for name, values in rated(case)["profile"].items()}
    by_hand = gnielinski_2013(p["tube_re"], p["tube_pr"]) * length_factor_local(p["x_m"] / 0.02)
    assert p["tube_nu"] == approx(by_hand * (p["tube_temperature_K"] / 600) ** 0.45, rel=1e-5)


def test_the_index_gives_each_method_at_the_published_point():
    index = hxsize.methods(6714, 29.2, 51770, 90, 1.77, "Re-Entrant").to_dict()
    entries = {entry["name"]: entry for entry in index["methods"]}
    assert set(entries) == set(METHODS) - {"gnielinski-coil"}
    assert entries["ghajar-tam"]["nu"] == approx(88.2, abs=0.05)
    assert entries["ghajar-tam"]["regime"] == "transition"
    assert not entries["dittus-boelter"]["in_range"]
    assert index["spread"]["greatest"] == max(entry["nu"] for entry in entries.values() if entry["in_range"])
