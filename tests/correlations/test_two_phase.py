"""The formulas of two phases and of supercritical flow.

The expected values were worked out apart from hxsize, from the published formulas with CoolProp 8.1 and g = 9.81.
"""

import fluids
import numpy as np
import pytest
from pytest import approx

from hxsize.correlations import two_phase
from hxsize.correlations.supercritical import Supercritical, jackson_exponent
from hxsize.properties.names import named_fluid
from hxsize.properties.two_phase import two_phase_fluid
from tests.tools.phase_cases import props
from tests.tools.validation.two_phase import one_phase_h

ANNULUS = (0.0222**2 - 0.0159**2) / 0.0159


def saturated(name, bar):
    return two_phase_fluid(named_fluid(name), bar * 1e5).saturated


@pytest.mark.parametrize(
    ("flux", "diameter", "surface", "expected"),
    [
        (75, 0.01, 0.01, [189, 490, 1104, 1718, 2161, 2562]),
        (300, 0.01, 0.01, [703, 922, 1583, 2833, 3972, 4264]),
        (300, ANNULUS, 0.0159, [652, 870, 1500, 2703, 3658, 3927]),
    ],
)
def test_cavallini(flux, diameter, surface, expected):
    x = np.array([0, 0.01, 0.1, 0.5, 0.9, 1])
    h = two_phase.condensation(saturated("R134a", 10), x, flux, diameter, surface, expected[0])(5.0)
    assert h == approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("flux", "diameter", "q", "dries", "expected"),
    [
        (50, 0.01, 5e3, (0.9655, 1), [610, 746, 807, 788, 751, 714, 125]),
        (300, 0.01, 1e4, (0.8679, 0.9226), [1719, 2755, 3546, 3951, 1917, 499, 520]),
        (300, 0.01, 5e4, (0.6801, 0.8474), [4960, 5466, 5407, 1769, 478, 499, 520]),
        (300, ANNULUS, 1e4, (0.8760, 0.9084), [1583, 2538, 3265, 3638, 1277, 470, 489]),
    ],
)
def test_gungor_and_winterton_with_dry_out(flux, diameter, q, dries, expected):
    s, x = saturated("R134a", 3), np.array([0, 0.2, 0.5, 0.8, 0.9, 0.95, 1])
    assert two_phase.dry_out(s, flux, diameter)(q) == approx(dries, abs=2e-4)
    assert two_phase.boiling(s, x, flux, diameter, 0.0, expected[-1])(q) == approx(expected, rel=3e-3)


def test_the_whole_flow_as_each_phase():
    cold, hot = saturated("R134a", 3), saturated("R134a", 10)
    assert one_phase_h(hot.mu_l, hot.cp_l, hot.k_l, 300, 0.01) == approx(703, rel=3e-3)
    assert one_phase_h(cold.mu_v, cold.cp_v, cold.k_v, 300, 0.01) == approx(520, rel=3e-3)
    assert (cold.critical_flux, saturated("water", 1.01325).critical_flux) == approx((344_310, 1.108e6), rel=1e-3)
    assert two_phase.boiling_onset(saturated("water", 1.01325), 373.12, 1e5) == approx(4.39, abs=0.01)


def test_a_glide_lowers_both():
    hot, cold, x = saturated("R407C", 18), saturated("R407C", 6), np.array(0.5)
    condensing = [two_phase.condensation(s, x, 300, 0.01, 0.01, 0.0)(5.0) for s in (hot._replace(glide=0.0), hot)]
    boiling = [two_phase.boiling(s, x, 300, 0.01, 0.0, 0.0)(1e4) for s in (cold._replace(glide=0.0), cold)]
    assert condensing + boiling == approx([2682, 2378, 3426, 3055], rel=2e-3)


def test_friction_void_and_acceleration_equal_the_fluids_package():
    s, x, flow = saturated("R134a", 3), np.array([0.2, 0.5, 0.9]), 300 * np.pi / 4 * 1e-4
    ends = [
        fluids.friction_factor(3 / mu) * 300**2 / (0.02 * rho) for rho, mu in ((s.rho_l, s.mu_l), (s.rho_v, s.mu_v))
    ]
    theirs = [fluids.Muller_Steinhagen_Heck(flow, each, s.rho_l, s.rho_v, s.mu_l, s.mu_v, 0.01) for each in x]
    assert two_phase.friction_gradient(x, *ends) == approx(theirs)
    assert theirs == approx([1752.5, 4104.2, 6950.5], rel=1e-3)
    assert two_phase.void_fraction(x, s.rho_l, s.rho_v)[1] == approx(fluids.Zivi(0.5, s.rho_l, s.rho_v))
    assert 300**2 * np.ptp(two_phase.momentum_volume(x, s.rho_l, s.rho_v)) == approx(4530, rel=1e-3)


def co2(name, celsius):
    return props(name, "P", 8e6, "T", celsius + 273.15, "CO2")


@pytest.mark.parametrize(
    ("bulk", "wall", "expected"), [(60, 45, 1708), (40, 30, 8640), (35, 30, 8031), (30, 25, 2926), (30, 40, 3053)]
)
def test_dang_and_hihara_cooled_and_jackson_heated(bulk, wall, expected):
    film, mean = (bulk + wall) / 2, (co2("H", bulk) - co2("H", wall)) / (bulk - wall) / co2("C", bulk)
    exponent = jackson_exponent(bulk + 273.15, wall + 273.15, 307.8)
    ratios = co2("D", wall) / co2("D", bulk), exponent, *(co2(name, film) / co2(name, bulk) for name in "VL")
    nusselt = Supercritical(1.0, mean, *ratios).nusselt(400 * 0.006 / co2("V", bulk), co2("Prandtl", bulk), wall > bulk)
    assert nusselt * co2("L", bulk) / 0.006 == approx(expected, rel=1e-3)
