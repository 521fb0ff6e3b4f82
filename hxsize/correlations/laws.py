"""Each correlation as a local law: a function of the conditions, at a Re that the method chooses."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations import annulus, sources, tube
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.sources import Source

Formula = Callable[[Conditions, Number], Array]


@dataclass(frozen=True)
class Law:
    """A local Nu and its source. `buoyancy` is the source of a term that hxsize adds to it."""

    nusselt: Formula
    source: Source
    buoyancy: Source | None = None
    counts_buoyancy: bool = False


def _law(source: Source, buoyancy: Source | None = None, mixed: bool = False) -> Callable[[Formula], Law]:
    return lambda formula: Law(formula, source, buoyancy, mixed or buoyancy is not None)


def _with_buoyancy(forced: Array, buoyancy: Array) -> Array:
    return np.cbrt(forced * forced * forced + buoyancy)


def _forced(c: Conditions, re: Number, developing: Number) -> Array:
    return tube.gnielinski_laminar_local(c.graetz(re), c.pr, developing, c.uniform_flux)


def _floor(c: Conditions) -> float:
    return tube.LAMINAR_FLUX if c.uniform_flux else tube.LAMINAR_WALL


def _horizontal_grashof(c: Conditions) -> Number:
    return c.gr if c.horizontal else 0.0


def buoyancy_share(c: Conditions, re: Number) -> Array:
    """Buoyancy's share of the cube of a heated horizontal liquid's laminar Nu."""
    buoyancy = tube.horizontal_buoyancy(c.gr, c.pr)
    forced = _forced(c, re, 0.0)
    return buoyancy / (forced * forced * forced + buoyancy)


@_law(sources.GNIELINSKI_LAMINAR, sources.BUOYANCY)
def heated_liquid(c: Conditions, re: Number) -> Array:
    mixed = _with_buoyancy(_forced(c, re, 0.0), tube.horizontal_buoyancy(c.gr, c.pr))
    return mixed * np.power(c.viscosity_ratio, 0.14)


@_law(sources.GNIELINSKI_LAMINAR, sources.BUOYANCY)
def horizontal_tube(c: Conditions, re: Number) -> Array:
    mixed = _with_buoyancy(_forced(c, re, c.inlet.developing), tube.horizontal_buoyancy(c.gr, c.pr))
    return mixed * np.power(c.viscosity_ratio, 0.14)


@_law(sources.GNIELINSKI_LAMINAR, sources.AIDED_BUOYANCY)
def vertical_tube(c: Conditions, re: Number) -> Array:
    mixed = _with_buoyancy(_forced(c, re, c.inlet.developing), c.aided * tube.aided_buoyancy(c.gr, re))
    return mixed * np.power(c.viscosity_ratio, 0.14)


@_law(sources.ANNULUS_LAMINAR, sources.BUOYANCY)
def horizontal_annulus(c: Conditions, re: Number) -> Array:
    forced = annulus.annulus_laminar_local(c.graetz(re), c.pr, c.diameter_ratio)
    return _with_buoyancy(forced, tube.horizontal_buoyancy(c.gr, c.pr)) * c.laminar_correction()


@_law(sources.ANNULUS_LAMINAR)
def annulus_laminar(c: Conditions, re: Number) -> Array:
    return annulus.annulus_laminar_local(c.graetz(re), c.pr, c.diameter_ratio) * c.laminar_correction()


@_law(sources.ANNULUS_TURBULENT)
def annulus_turbulent(c: Conditions, re: Number) -> Array:
    developed = annulus.annulus_turbulent(re, c.pr, c.diameter_ratio)
    return developed * tube.length_factor_local(c.x_over_d) * c.turbulent_correction()


@_law(sources.GHAJAR_TAM_LAMINAR, mixed=True)
def ghajar_tam_laminar(c: Conditions, re: Number) -> Array:
    fitted = tube.ghajar_tam_laminar(re, c.pr, _horizontal_grashof(c), c.x_over_d, c.viscosity_ratio)
    return np.maximum(fitted, _floor(c))


@_law(sources.GHAJAR_TAM_TURBULENT)
def ghajar_tam_turbulent(c: Conditions, re: Number) -> Array:
    return tube.ghajar_tam_turbulent(re, c.pr, c.x_over_d, c.viscosity_ratio)


@_law(sources.GNIELINSKI_LAMINAR)
def gnielinski_laminar(c: Conditions, re: Number) -> Array:
    return _forced(c, re, c.inlet.developing) * c.laminar_correction()


@_law(sources.GNIELINSKI_1976)
def gnielinski_1976(c: Conditions, re: Number) -> Array:
    return tube.gnielinski_1976(re, c.pr) * c.turbulent_correction()


@_law(sources.GNIELINSKI_1995)
def gnielinski_1995(c: Conditions, re: Number) -> Array:
    return tube.gnielinski_1995(re, c.pr) * tube.length_factor_local(c.x_over_d) * c.turbulent_correction()


@_law(sources.GNIELINSKI_2013)
def gnielinski_2013(c: Conditions, re: Number) -> Array:
    return tube.gnielinski_2013(re, c.pr) * tube.length_factor_local(c.x_over_d) * c.turbulent_correction()


@_law(sources.HAUSEN)
def hausen(c: Conditions, re: Number) -> Array:
    return tube.hausen_local(c.graetz(re))


@_law(sources.CHURCHILL)
def churchill(c: Conditions, re: Number) -> Array:
    laminar = annulus.annulus_developed(c.diameter_ratio) if c.shape == "annulus" else None
    return tube.churchill(re, c.pr, c.uniform_flux, laminar, c.onset)


@_law(sources.DEPEW_AUGUST, mixed=True)
def depew_august(c: Conditions, re: Number) -> Array:
    return tube.depew_august_local(np.pi / 4 * c.graetz(re), _horizontal_grashof(c), c.pr, c.viscosity_ratio)


@_law(sources.PETUKHOV_POPOV)
def petukhov_popov(c: Conditions, re: Number) -> Array:
    return tube.petukhov_popov(re, c.pr) * c.turbulent_correction()


@_law(sources.SIEDER_TATE_LAMINAR)
def sieder_tate_laminar(c: Conditions, re: Number) -> Array:
    return tube.sieder_tate_laminar_local(c.graetz(re), c.viscosity_ratio)


@_law(sources.SIEDER_TATE_TURBULENT)
def sieder_tate_turbulent(c: Conditions, re: Number) -> Array:
    return tube.sieder_tate_turbulent(re, c.pr, c.viscosity_ratio)


@_law(sources.DEVELOPED_LAMINAR)
def developed_laminar(c: Conditions, re: Number) -> Array:
    constant = annulus.annulus_developed(c.diameter_ratio) if c.shape == "annulus" else _floor(c)
    return constant * np.ones_like(c.graetz(re))


@_law(sources.DITTUS_BOELTER)
def dittus_boelter(c: Conditions, re: Number) -> Array:
    return tube.dittus_boelter(re, c.pr, c.heated)
