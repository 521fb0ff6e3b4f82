"""Each published formula is written once, so that a change to it reaches every method that cites it."""

import numpy as np
import pytest

import hxsize
from hxsize.correlations import Conditions, annulus, coil, sources, tape, tube
from hxsize.correlations.methods import METHODS, join
from hxsize.correlations.tape import Twist
from tests.support import example

FORMULAS = {
    sources.GNIELINSKI_LAMINAR.name: (tube, "gnielinski_laminar_local"),
    sources.GNIELINSKI_1976.name: (tube, "gnielinski_1976"),
    sources.GNIELINSKI_1995.name: (tube, "gnielinski_1995"),
    sources.GNIELINSKI_2013.name: (tube, "gnielinski_2013"),
    sources.GNIELINSKI_COIL.name: (coil, "gnielinski_coil"),
    sources.GHAJAR_TAM_LAMINAR.name: (tube, "ghajar_tam_laminar"),
    sources.GHAJAR_TAM_TRANSITION["square-edged"].name: (tube, "ghajar_tam_transition"),
    sources.GHAJAR_TAM_TURBULENT.name: (tube, "ghajar_tam_turbulent"),
    sources.HAUSEN.name: (tube, "hausen_local"),
    sources.HAUSEN_1959.name: (tube, "hausen_1959"),
    sources.CHURCHILL.name: (tube, "churchill"),
    sources.DEPEW_AUGUST.name: (tube, "depew_august_mean"),
    sources.PETUKHOV_POPOV.name: (tube, "petukhov_popov"),
    sources.SIEDER_TATE_LAMINAR.name: (tube, "sieder_tate_laminar_mean"),
    sources.SIEDER_TATE_TURBULENT.name: (tube, "sieder_tate_turbulent"),
    sources.DITTUS_BOELTER.name: (tube, "dittus_boelter"),
    sources.ANNULUS_LAMINAR.name: (annulus, "annulus_laminar_local"),
    sources.ANNULUS_TURBULENT.name: (annulus, "annulus_turbulent"),
    sources.ANNULUS_FACTOR.name: (annulus, "annulus_turbulent"),
    sources.TWISTED_TAPE.name: (tape, "tape_turbulent"),
}
HEATED = Conditions(re=np.geomspace(100, 5e4, 40), pr=7.0, gr=1e3, x_over_d=20.0)
SITUATIONS = [
    HEATED,
    HEATED.but(heated=False),
    HEATED.but(horizontal=False),
    HEATED.but(shape="annulus", diameter_ratio=0.6),
    HEATED.but(curvature=0.01),
    HEATED.but(tape=Twist(3.0, 0.05)),
]


def double(monkeypatch, module, name):
    formula = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given, **named: 2 * formula(*given, **named))


@pytest.mark.parametrize("source", FORMULAS)
def test_doubling_a_formula_changes_every_method_that_cites_it(source, monkeypatch):
    offered = [(join(name, c), c) for name, method in METHODS.items() for c in SITUATIONS if not method.why_not(c)]
    citing = [(each, c) for each, c in offered if any(u.source.name == source and u.where.any() for u in each.uses(c))]
    before = [each.nusselt(c) for each, c in citing]
    double(monkeypatch, *FORMULAS[source])
    assert citing
    for (each, c), nusselt in zip(citing, before, strict=True):
        assert np.abs(each.nusselt(c) / nusselt - 1).max() > 0.05, (type(each), c.shape)


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("glycol_heater", "gnielinski_laminar_local"),
        ("glycol_heater", "ghajar_tam_turbulent"),
        ("benzene_toluene", "gnielinski_2013"),
        ("heat_pump_condenser", "dittus_boelter"),
    ],
)
def test_doubling_a_formula_shortens_a_unit_under_the_default_method(name, formula, monkeypatch):
    before = hxsize.size(example(name)).si.length
    double(monkeypatch, tube, formula)
    assert hxsize.size(example(name)).si.length < 0.95 * before
