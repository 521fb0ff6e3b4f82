"""Single correlations against published figures, closed forms and the ht and fluids packages."""

import fluids
import ht
import numpy as np
import pytest
from pytest import approx

from hxsize import correlations as c


def as_printed(text):
    """A figure, to the digits with which it is printed."""
    return approx(float(text), abs=0.51 * 10.0 ** -len(text.partition(".")[2]))


@pytest.mark.parametrize(
    ("name", "published"), [("re-entrant", "88.2"), ("square-edged", "85.3"), ("bell-mouth", "21.3")]
)
def test_ghajar_tam_gives_the_example_in_cengel_and_ghajar(name, published):
    laminar = c.ghajar_tam_laminar(6714, 29.2, 51770, 90, 1.77)
    turbulent = c.ghajar_tam_turbulent(6714, 29.2, 90, 1.77)
    inlet = c.inlet(name)
    assert (laminar, turbulent) == (as_printed("19.9"), as_printed("102.7"))
    assert c.ghajar_tam_transition(6714, laminar, turbulent, inlet.a, inlet.b, inlet.c) == as_printed(published)


# Each was calculated independently of hxsize, from the formula as its source gives it.
INDEPENDENT = [
    (lambda: c.ghajar_tam_laminar(500, 5, 0, 500), "2.1"),
    (lambda: c.gnielinski_laminar_local(100, 7, 0), "5.050"),
    (lambda: c.gnielinski_laminar_mean(100, 7, 0), "7.135"),
    (lambda: c.gnielinski_laminar_local(100, 7, 0, True), "5.966"),
    (lambda: c.gnielinski_laminar_local(100, 7), "5.230"),
    (lambda: c.gnielinski_laminar_mean(100, 7), "7.813"),
    (lambda: c.gnielinski_laminar_local(100, 7, 1, True), "6.297"),
    (lambda: c.gnielinski_1976(1e4, 7), "79.5"),
    (lambda: c.gnielinski_1995(1e4, 7), "87.02"),
    (lambda: c.gnielinski_2013(1e4, 7), "78.32"),
    (lambda: c.churchill(2500, 7, True), "6.419"),
    (lambda: c.churchill(3000, 7, True), "12.200"),
    (lambda: c.churchill(1e4, 7, True), "86.56"),
    (lambda: c.petukhov_popov(1e4, 7), "86.31"),
    (lambda: c.dittus_boelter(1e4, 7), "79.39"),
    (lambda: c.dittus_boelter(1e4, 7, False), "65.35"),
    (lambda: c.sieder_tate_turbulent(1e4, 7), "81.86"),
    (lambda: c.sieder_tate_laminar_mean(100), "8.633"),
    (lambda: c.hausen_mean(100), "7.248"),
    (lambda: c.depew_august_mean(100, 1e5, 5), "13.277"),
    (lambda: c.annulus_laminar_mean(50, 5, 0.5), "8.433"),
    (lambda: c.annulus_laminar_local(50, 5, 0.5), "6.401"),
    (lambda: c.annulus_turbulent(1e4, 5, 0.5) * c.length_factor_mean(100), "69.08"),
    (lambda: c.shah_mean(0.01), "154.07"),
    (lambda: c.shah_mean(0.05), "86.85"),
    (lambda: 64 / c.annulus_reynolds(1, 0.5), "95.25"),
]


@pytest.mark.parametrize(("formula", "expected"), INDEPENDENT)
def test_independent_check_values(formula, expected):
    assert formula() == as_printed(expected)


def test_against_ht_and_fluids():
    assert c.hausen_mean(70) == approx(ht.laminar_entry_thermal_Hausen(1000, 7, 1, 0.01))
    assert c.sieder_tate_turbulent(3e4, 9, 2) == approx(ht.turbulent_Sieder_Tate(3e4, 9, 2, 1))
    assert c.gnielinski_1976(3e4, 9) == approx(ht.turbulent_Gnielinski(3e4, 9, (0.79 * np.log(3e4) - 1.64) ** -2))
    for re, roughness in [(1500, 0), (4000, 0), (1e5, 1e-3), (1e8, 0), (3000, 0.1)]:
        assert c.colebrook(re, roughness) == approx(fluids.Colebrook(re, roughness), rel=1e-9)


def test_developed_annulus_against_the_exact_solution():
    exact = {0.05: 17.46, 0.1: 11.56, 0.25: 7.37, 0.5: 5.74, 1.0: 4.86}
    assert c.annulus_developed(np.array(list(exact))) == approx(list(exact.values()), rel=0.036)


@pytest.mark.parametrize(
    ("mean", "local"),
    [
        (lambda x: c.hausen_mean(200 / x), lambda x: c.hausen_local(200 / x)),
        (lambda x: c.sieder_tate_laminar_mean(900 / x, 2), lambda x: c.sieder_tate_laminar_local(900 / x, 2)),
        (lambda x: c.depew_august_mean(300 / x, 1e5, 5), lambda x: c.depew_august_local(300 / x, 1e5, 5)),
        (lambda x: c.annulus_laminar_mean(50 / x, 5, 0.4), lambda x: c.annulus_laminar_local(50 / x, 5, 0.4)),
        (lambda x: c.shah_mean(x / 100), lambda x: c.shah_local(x / 100)),
        (c.length_factor_mean, c.length_factor_local),
    ],
)
def test_each_local_form_is_the_numerical_derivative_of_its_mean(mean, local):
    x, step = np.array([0.1, 1.0, 5.0]), 1e-6
    assert local(x) == approx(((x + step) * mean(x + step) - (x - step) * mean(x - step)) / (2 * step), rel=1e-6)


@pytest.mark.parametrize(
    ("h", "printed"), [(4, 0.872), (16, 0.66), (36, 0.488), (100, 0.303), (400, 0.152), (900, 0.102)]
)
def test_fin_efficiency_against_kern_16_1(h, printed):
    """Kern prints 0.498 at h = 36, but his own tanh(mb) = 0.962 and mb = 1.97 make 0.488."""
    thickness = 0.035 / 12
    assert c.fin_efficiency(h, 2 / (5.24**2 * thickness), 0.75 / 12, thickness) == approx(printed, rel=0.02)
