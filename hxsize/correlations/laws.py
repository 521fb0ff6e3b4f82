"""Each published correlation as a local law: a function of the conditions, at a Re that the method chooses."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations import annulus, coil, sources, tube
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.sources import Source

Formula = Callable[[Conditions, Number], Array]


@dataclass(frozen=True)
class Law:
    """A local Nu and its source. `buoyancy` is the source of a term that is added to it, and `also` are any others."""

    nusselt: Formula
    source: Source
    buoyancy: Source | None = None
    counts_buoyancy: bool = False
    also: tuple[Source, ...] = ()


def law(source: Source, *also: Source, buoyancy: Source | None = None, mixed: bool = False) -> Callable[[Formula], Law]:
    return lambda formula: Law(formula, source, buoyancy, mixed or buoyancy is not None, also)


def _floor(c: Conditions) -> float:
    return tube.LAMINAR_FLUX if c.uniform_flux else tube.LAMINAR_WALL


def _horizontal_grashof(c: Conditions) -> Number:
    return c.gr if c.horizontal else 0.0


@law(sources.ANNULUS_LAMINAR)
def annulus_laminar(c: Conditions, re: Number) -> Array:
    return annulus.annulus_laminar_local(c.graetz(re), c.pr, c.diameter_ratio) * c.laminar_correction()


@law(sources.ANNULUS_TURBULENT)
def annulus_turbulent(c: Conditions, re: Number) -> Array:
    developed = annulus.annulus_turbulent(re, c.pr, c.diameter_ratio)
    return developed * tube.length_factor_local(c.x_over_d) * c.turbulent_correction()


@law(sources.GHAJAR_TAM_LAMINAR, mixed=True)
def ghajar_tam_laminar(c: Conditions, re: Number) -> Array:
    fitted = tube.ghajar_tam_laminar(re, c.pr, _horizontal_grashof(c), c.layer_length, c.viscosity_ratio)
    return np.maximum(fitted, _floor(c))


@law(sources.GHAJAR_TAM_TURBULENT)
def ghajar_tam_turbulent(c: Conditions, re: Number) -> Array:
    return tube.ghajar_tam_turbulent(re, c.pr, c.x_over_d, c.viscosity_ratio)


@law(sources.GNIELINSKI_LAMINAR)
def gnielinski_laminar(c: Conditions, re: Number) -> Array:
    return (
        tube.gnielinski_laminar_local(c.graetz(re), c.pr, c.inlet.developing, c.uniform_flux) * c.laminar_correction()
    )


@law(sources.GNIELINSKI_1976)
def gnielinski_1976(c: Conditions, re: Number) -> Array:
    return tube.gnielinski_1976(re, c.pr) * c.turbulent_correction()


@law(sources.GNIELINSKI_1995)
def gnielinski_1995(c: Conditions, re: Number) -> Array:
    return tube.gnielinski_1995(re, c.pr) * tube.length_factor_local(c.x_over_d) * c.turbulent_correction()


@law(sources.GNIELINSKI_2013)
def gnielinski_2013(c: Conditions, re: Number) -> Array:
    return tube.gnielinski_2013(re, c.pr) * tube.length_factor_local(c.x_over_d) * c.turbulent_correction()


@law(sources.GNIELINSKI_COIL)
def gnielinski_coil(c: Conditions, re: Number) -> Array:
    assert c.curvature is not None
    return coil.gnielinski_coil(re, c.pr, c.curvature, c.onset) * np.power(c.prandtl_ratio, 0.14)


@law(sources.HAUSEN)
def hausen(c: Conditions, re: Number) -> Array:
    return tube.hausen_local(c.graetz(re))


@law(sources.HAUSEN_1959)
def hausen_1959(c: Conditions, re: Number) -> Array:
    return tube.hausen_1959(re, c.pr, c.viscosity_ratio) * tube.length_factor_local(c.x_over_d)


@law(sources.CHURCHILL)
def churchill(c: Conditions, re: Number) -> Array:
    laminar = annulus.annulus_developed(c.diameter_ratio) if c.shape == "annulus" else None
    return tube.churchill(re, c.pr, c.uniform_flux, laminar, c.onset)


@law(sources.DEPEW_AUGUST, mixed=True)
def depew_august(c: Conditions, re: Number) -> Array:
    return tube.depew_august_local(np.pi / 4 * c.graetz(re), _horizontal_grashof(c), c.pr, c.viscosity_ratio)


@law(sources.PETUKHOV_POPOV)
def petukhov_popov(c: Conditions, re: Number) -> Array:
    return tube.petukhov_popov(re, c.pr) * c.turbulent_correction()


@law(sources.SIEDER_TATE_LAMINAR)
def sieder_tate_laminar(c: Conditions, re: Number) -> Array:
    return tube.sieder_tate_laminar_local(c.graetz(re), c.viscosity_ratio)


@law(sources.SIEDER_TATE_TURBULENT)
def sieder_tate_turbulent(c: Conditions, re: Number) -> Array:
    return tube.sieder_tate_turbulent(re, c.pr, c.viscosity_ratio)


@law(sources.DEVELOPED_LAMINAR)
def developed_laminar(c: Conditions, re: Number) -> Array:
    constant = annulus.annulus_developed(c.diameter_ratio) if c.shape == "annulus" else _floor(c)
    return constant * np.ones_like(c.graetz(re))


@law(sources.DITTUS_BOELTER)
def dittus_boelter(c: Conditions, re: Number) -> Array:
    return tube.dittus_boelter(re, c.pr, c.heated)
