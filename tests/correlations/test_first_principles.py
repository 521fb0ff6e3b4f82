"""The first-principles solvers against classical values, and `auto` against those solvers."""

import numpy as np
import pytest
from pytest import approx

from tests.tools.first_principles.cases import KINDS, drawn, errors, solved
from tests.tools.first_principles.double_pipe import double_pipe
from tests.tools.first_principles.duct import duct
from tests.tools.first_principles.fins import Section, finned
from tests.tools.first_principles.rings import Liquid, Rings

UNIT = Liquid(1.0, 1.0, 1.0, np.ones_like)


def developed_nu(duty_at, length, perimeter_over_diameter):
    """From how the difference of a unit stream decays, far from the inlet."""
    return np.log((1 - duty_at(length)) / (1 - duty_at(1.5 * length))) / (0.5 * length * perimeter_over_diameter)


def test_a_tube_gives_graetzs_nusselt_numbers_and_poiseuilles_drop():
    """Shah and London 1978: 3.657 when developed, and a mean of 7.155 at Gz 100."""
    rings = Rings(0.0, 0.5)
    assert developed_nu(lambda x: duct(rings, UNIT, 1.0, 0.0, x, 1.0, 0.0)[0], 0.15, np.pi) == approx(3.657, rel=2e-3)
    duty, drop = duct(rings, UNIT, 1.0, 0.0, length := 4 / np.pi / 100, 1.0, 0.0)
    assert -np.log(1 - duty) / (np.pi * length) == approx(7.155, rel=2e-3)
    assert drop == approx(128 * length / np.pi)


def test_an_annulus_gives_the_exact_values_at_a_ratio_of_one_half():
    """Shah and London 1978: Nu 5.738 and f Re 95.25. Here Dh is 1 and the flow area 3 pi/4."""
    rings, section = Rings(0.5, 1.0), Section((0.45, 0.5, 1.0), 60, 0.25, 0.01, metal=False)
    for rate in (
        lambda x: duct(rings, UNIT, 1.0, 0.0, x, 1.0, 0.0),
        lambda x: finned(section, 1e6, UNIT, 1.0, 0.0, x, 1.0, 1e7, steps=40),
    ):
        assert developed_nu(lambda x, rate=rate: rate(x)[0], 0.08, np.pi) == approx(5.738, rel=5e-3)
        assert 2 * rate(1.0)[1] * 0.75 * np.pi == approx(95.25, rel=5e-3)


def test_a_viscosity_that_varies_across_a_tube_gives_the_closed_form():
    """With mu = 1/(1 + (r/R)^2) the flow is 5/3 of Poiseuille's at the axis's viscosity."""
    rings = Rings(0.0, 1.0)
    assert 1 / rings.flow(1 / (1 + rings.centres**2))[1] == approx(np.pi / 8 * 5 / 3, rel=1e-3)


def test_fins_that_reach_a_wide_shell_make_rectangular_ducts():
    """Shah and London 1978: f Re is 62.19 for sides of 2 to 1."""
    count = round(2 * np.pi * 201 / 1.2)
    section = Section((199.0, 200.0, 202.0), count, 2.0, 0.2)
    _, gradient = section.flow(np.ones(len(section.solid)))
    assert 2 * gradient * (2 * count) * (4 / 3) ** 2 == approx(62.19, rel=0.01)


def test_a_double_pipe_gives_the_classical_limits():
    radii = (0.5, 0.5, 1.0)
    held = developed_nu(lambda x: double_pipe(radii, 1.0, x, [UNIT, None], [1.0, 1e9], True), 0.15, np.pi)
    assert held == approx(3.657, rel=2e-3)
    # Balanced counterflow puts a uniform flux on both sides: Nu is 48/11 in the tube, and 6.181 in this annulus.
    near, far = (1 / (1 - double_pipe(radii, 1.0, x, [UNIT, UNIT], [1.0, 1.0], True)) for x in (2.0, 3.0))
    assert far - near == approx(np.pi / (11 / 48 + 1 / 6.181), rel=2e-3)


@pytest.mark.parametrize("kind", KINDS[:3])
def test_auto_holds_on_drawn_plain_pipes(kind):
    for case in (drawn(kind, seed) for seed in range(10)):
        duty, frictions, _ = errors(case, *solved(case))
        assert abs(duty) < 0.07
        assert max(map(abs, frictions)) < 0.25


@pytest.mark.parametrize(("kind", "seed"), [*(("fins", seed) for seed in range(6)), ("oil on fins", 0)])
def test_auto_holds_on_drawn_fins_or_errs_low_and_says_so(kind, seed):
    """Seeds 2 and 5 pass most of their flow over the tips, where the fit is 9 and 27 % low."""
    duty, (friction,), warned = errors(case := drawn(kind, seed), *solved(case))
    assert abs(duty) < 0.07 or (duty < 0 and warned)
    assert abs(friction) < 0.25
