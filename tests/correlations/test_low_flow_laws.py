"""Buoyancy, bends, bundles and the gaps in the transition. Check values are from a separate calculation of each law."""

import numpy as np
import pytest
from pytest import approx

from hxsize.correlations import Conditions, auto, friction_factor, inlet, nusselt
from hxsize.correlations.bends import ages
from hxsize.correlations.bundle import bundle_section, lattice
from hxsize.correlations.inlets import SHELL_INLET
from hxsize.correlations.methods import METHODS, join
from hxsize.correlations.rheology import wall_stress

TUBE = {"inlet": inlet("developed")}
ANNULUS = {"shape": "annulus", "diameter_ratio": 0.6, "inlet": inlet("developed")}


@pytest.mark.parametrize(
    ("channel", "ra", "pr", "gz", "ratio", "w", "forced", "mixed", "on_friction"),
    [
        (TUBE, 1e6, 5, 20, 1.5, 0, 4.096, 21.688, 1.2092),
        (TUBE, 1e6, 5, 20, 1.5, 1, 4.852, 17.896, 1.2092),
        (TUBE, 1e5, 500, 1000, 0.2, 0, 8.218, 8.294, 1.6087),
        (ANNULUS, 1e6, 5, 20, 1.5, 0, 5.814, 15.399, 0.9918),
        (ANNULUS, 1e4, 500, 1000, 0.2, 0, 11.209, 11.210, 1.2328),
    ],
)
def test_buoyancy_in_a_horizontal_pipe(channel, ra, pr, gz, ratio, w, forced, mixed, on_friction):
    c = Conditions(100.0, pr, ra / pr, 100 * pr / gz, ratio, heated=ratio > 1, flux_weight=w, **channel)
    assert [nusselt("auto", c.but(gr=0.0)), nusselt("auto", c)] == approx([forced, mixed], abs=1e-3)
    assert friction_factor(c) / friction_factor(c.but(gr=0.0, viscosity_ratio=1.0)) == approx(on_friction, abs=6e-5)


def test_a_heated_liquid_in_transition_never_gains_on_ghajar_and_tams_own_buoyancy():
    """Their bell-mouth example prints 21.3. The computed buoyancy is the lesser there, and gives 20.1."""
    c = Conditions(6714, 29.2, 51770, 90, 1.77, uniform_flux=True, inlet=inlet("bell-mouth"))
    assert nusselt("auto", c) == approx(20.1, abs=0.05)


@pytest.mark.parametrize("channel", [TUBE, ANNULUS])
def test_a_stirred_flow_never_loses_less_pressure_as_it_runs_faster(channel):
    re = np.geomspace(100, 1e5, 3000)
    for pr, ra, ratio in ((0.7, 1e8, 1.0), (3.0, 1e8, 1.5), (300.0, 1e4, 0.03)):
        c = Conditions(re, pr, ra / pr, 1e4, ratio, heated=ratio >= 1, **channel)
        assert (np.diff(friction_factor(c) * re**2) > 0).all()


def test_skipping_the_laminar_laws_in_fast_flow_changes_nothing(monkeypatch):
    random, points = np.random.default_rng(0), []
    for _ in range(1500):
        re, pr, gr, ratio = 10 ** random.uniform([4.1, -0.3, 4, -1], [5, 2.5, 10, 1])
        channel, ratio = (TUBE, ANNULUS)[random.integers(2)], ratio if pr > 2 else 1.0
        points.append(Conditions(re, pr, gr, 50.0, ratio, ratio, heated=random.random() < 0.5, gas=pr < 1, **channel))
    skipped, quick = sum(c.well_turbulent for c in points), [(nusselt("auto", c), friction_factor(c)) for c in points]
    monkeypatch.setattr(Conditions, "well_turbulent", False)
    points = [c.but() for c in points]
    assert 300 < skipped < 1400
    assert np.array(quick) == approx(np.array([(nusselt("auto", c), friction_factor(c)) for c in points]), rel=1e-12)


def test_in_a_wide_pipe_of_dense_gas_buoyancy_holds_nu_up_until_turbulence_passes_it():
    c = Conditions(np.array([2300.0, 1.6e4, 2e4, 4e4]), 0.7, 2e8, 2000.0, heated=False, gas=True)
    laminar, *later, fast = nusselt("auto", c)
    assert later == approx([laminar] * 2)
    assert fast > laminar


@pytest.mark.parametrize("channel", [TUBE, ANNULUS])
def test_a_thick_liquid_and_a_coil_meet_the_plain_buoyant_flow(channel):
    c = Conditions(500.0, 20, 1e5, viscosity_ratio=0.7, heated=False, **channel)
    nearly_newtonian = wall_stress(1.0, 1 - 1e-7, 0.0, "shape" in channel)[1]
    for special in (c.but(shear=nearly_newtonian), c.but(curvature=1e-10)):
        assert nusselt("auto", special) == approx(nusselt("auto", c), rel=1e-5)
        assert friction_factor(special) == approx(friction_factor(c), rel=1e-5)


@pytest.mark.parametrize("legs", [1, 2, 3, 4, 5, 9, 64, 401])
def test_the_ages_are_those_of_a_march_from_bend_to_bend(legs):
    random = np.random.default_rng(legs)
    lengths, re, expected = random.uniform(1, 5, legs), 10 ** random.uniform(-2, 1.2, legs), [0.0]
    for length, at_bend in zip(lengths[:-1], re, strict=False):
        expected.append((expected[-1] + length) / (1 + (at_bend / 7) ** 2))
    assert ages(lengths, re) == approx(expected)


@pytest.mark.parametrize(
    "method", [*(name for name, each in METHODS.items() if not each.for_a_coil), lambda c: c.x_over_d]
)
def test_under_every_method_an_old_layer_is_as_a_long_one(method):
    c = Conditions(5.0, 2000.0, x_over_d=20.0)
    assert nusselt(method, c.but(age=80.0)) == approx(nusselt(method, c.but(x_over_d=100.0)), rel=1e-4)


@pytest.mark.parametrize(
    ("count", "span", "raggedness"),
    [(3, 1.1547, 0.4613), (4, 1.7321, 0.6919), (7, 2, 0.2409), (12, 3.0551, 0.5370), (19, 4, 0.3619), (37, 6, 0.5190)],
)
def test_the_layout_of_the_tubes(count, span, raggedness):
    layout = lattice(count)
    assert (layout.span, layout.raggedness) == approx((span, raggedness), abs=6e-5)
    assert np.sort(np.abs(layout.centres[:, None] - layout.centres).ravel())[count] == approx(1)


@pytest.mark.parametrize(
    ("count", "pitch", "shell", "f_re", "expected"),
    [
        (3, 1.25, 2.75, 62.49, [1.931, 4.624, 10.588]),
        (7, 1.25, 4, 81.72, [2.105, 5.374, 11.742]),
        (19, 1.4, 8, 82.59, [1.470, 3.714, 11.741]),
    ],
)
def test_laminar_flow_along_several_tubes(count, pitch, shell, f_re, expected):
    section = {"shape": "bundle", "bundle": bundle_section(count, shell, pitch), "inlet": inlet("developed")}
    c = Conditions(1.0, 1e12, x_over_d=1e12 / np.array([10.0, 100.0, 1000.0]), **section)  # with no velocity entry
    assert nusselt("auto", c) == approx(expected, abs=6e-4)
    assert nusselt("auto", c.but(flux_weight=1.0)) == approx(1.25 * np.array(expected), abs=8e-4)
    assert friction_factor(c) == approx(f_re, abs=6e-3)


def test_every_layout_that_is_accepted_has_a_positive_nu_and_f():
    for count in (*range(2, 70), 200, 1000):
        layout = lattice(count)
        pitch = np.array([[1.0], [1.25], [3.0]])
        for section in (
            bundle_section(count, layout.width(pitch) * np.array([1.0, 1.2, 10.0]), pitch),
            bundle_section(count, layout.tightest_shell * np.array([1.0, 1.2, 10.0])),
        ):
            assert (section.f_re > 0).all()
            assert all((section.nusselt(gz) > 0).all() for gz in (1e-3, 10.0, 1e6))


@pytest.mark.parametrize("situation", [{"heated": False}, {"horizontal": False}, {"gas": True}])
def test_a_bell_mouth_has_one_transition_for_heat_and_for_friction(situation):
    c = Conditions(np.array([4200.0, 5100.0, 5950.0, 6800.0]), 5.0, inlet=inlet("bell-mouth"), **situation)
    laminar, start, halfway, end = nusselt("auto", c)
    assert join("auto", c).limits(c)[0] == 5100
    assert laminar == approx(auto.forced_tube(c, c.graetz(4200.0), 1.0))
    assert halfway == approx((start + end) / 2)
    assert end == approx(nusselt("auto", c.but(inlet=inlet("square-edged")))[-1])
    tilt = auto.entry_tilt(np.array(1.0), c) * (1 + 130 / c.graetz(c.re))
    assert tilt == approx([1, 1, 0.5, 0])


@pytest.mark.parametrize("channel", [{}, ANNULUS | {"inlet": SHELL_INLET}])
def test_aiding_buoyancy_weakens_a_vertical_turbulent_flow_and_opposing_buoyancy_does_not(channel):
    still = Conditions(8000.0, 5.0, horizontal=False, **channel)
    forced = nusselt("auto", still)
    c = still.but(gr=np.array([3e-6, 8e-6, 3e-5]) * 8000**3.425 * 5**0.8 / forced)
    assert nusselt("auto", c) == approx([forced] * 3)
    weakened = nusselt("auto", c.but(aided=1.0))
    laminar = nusselt("auto", c.but(aided=1.0, re=2300.0))
    assert weakened == approx(np.maximum(np.array([0.889, 0.500, 0.967]) * forced, laminar), rel=1e-3)


def test_skipping_the_laminar_floor_of_a_heated_liquid_changes_nothing():
    random = np.random.default_rng(1)
    for _ in range(1500):
        re, pr, gr, x_over_d, ratio = 10 ** random.uniform([3, 0, 3, -1, 0], [4.1, 3, 8, 4, 1.5])
        shape, w = inlet(random.choice(["square-edged", "bell-mouth"])), random.uniform(-1, 2.4)
        c = Conditions(re, pr, gr, x_over_d, ratio, ratio, inlet=shape, flux_weight=w)
        assert nusselt("auto", c) >= auto.heated_liquid.nusselt(c, min(re, 2300.0)) * (1 - 1e-12)
