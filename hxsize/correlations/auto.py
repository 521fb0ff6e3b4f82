"""The laws of `auto`: hxsize's best estimate, built on the published ones. The manual's Physics derives them."""

import numpy as np

from hxsize.arrays import CONST, Array, Number, anywhere, clip
from hxsize.correlations import annulus, coil, sources, tube
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.laws import law
from hxsize.correlations.rheology import heat_factor

_LOG_3, _LOG_10, _LOG_HAUSEN = np.log([3.0, 10.0, 0.037]).tolist()
_PULL_AT_RE_1, _PULL_SLOPE = CONST[2.5 / _LOG_3], CONST[0.5 / _LOG_10 / _LOG_3]


def flux_weight(share: Array, graetz: Array, rate_ratio: Number, other_entry: Number, counterflow: bool) -> Array:
    """w: how far the wall is from a uniform temperature (0) toward a uniform flux (1), or beyond either.

    `share` is this film's of the resistance, and `rate_ratio` this stream's capacity rate over the other side's.
    """
    tilt, rest = share * rate_ratio * CONST[130.0] / (graetz + CONST[130.0]) + other_entry, CONST[1.0] - share
    return clip(rest + tilt if counterflow else rest - tilt, -1.0, 2.4)


def entry_tilt(share: Array, c: Conditions) -> Number:
    """What a laminar film's thermal entry adds to the w of the stream across the wall."""
    if c.well_turbulent or not anywhere(np.less(c.re, 4000.0 * c.onset)):
        return 0.0
    graetz = c.graetz(c.re)
    return clip((4000.0 - c.re / c.onset) / 1700.0, 0.0, 1.0) * share * graetz / (graetz + 130.0)


def _weighted(c: Conditions, wall: Array, flux: Array) -> Array:
    return flux if c.uniform_flux else wall + c.flux_weight * (flux - wall)


def _viscous_cube(c: Conditions, gz: Array, developed: float) -> Array:
    """M^(3n), whose n rises from its developed value to 0.25 at the inlet; and a thick liquid's own factor."""
    exponent = CONST[3.0 * developed] + CONST[3.0 * (0.25 - developed)] / (CONST[1.0] + CONST[100.0] / np.sqrt(gz))
    cube = np.power(c.viscosity_ratio, exponent)
    if c.shear is None:
        return cube
    return cube * heat_factor(c.shear, gz, c.viscosity_ratio, exponent / 3.0, c.shape != "tube") ** 3


def _buoyant_factor(c: Conditions) -> Array:
    factor = np.power(c.viscosity_ratio, CONST[0.42])
    return factor if c.shear is None else factor * np.minimum(c.shear.n_prime, 1.0)


def forced_cube(c: Conditions, re: Number, developing: Number | None = None) -> Array:
    """The cube of a tube's laminar Nu without buoyancy. With no `developing`, the velocity is developed."""
    gz = c.graetz(re)
    root = np.cbrt(gz)
    wall, flux = CONST[1.077] * root - CONST[0.7], CONST[1.302] * root - CONST[1.0]
    wall, flux = wall * wall * wall + CONST[3.66**3 + 0.7**3], flux * flux * flux + CONST[4.364**3 + 1.0]
    if developing is not None:
        entry = developing * gz * np.sqrt(gz)
        wall, flux = wall + entry * _entry_cube(c.pr), flux + entry * 0.462**3 / np.sqrt(c.pr)
    forced = _weighted(c, np.cbrt(wall), np.cbrt(flux))
    return forced * forced * forced * _viscous_cube(c, gz, 0.10)


def _entry_cube(pr: Number) -> Array:
    """The cube of Gnielinski's local N3, over Gz^1.5."""
    return 0.125 / np.sqrt(0.5 + 11.0 * pr)


def buoyant_cube(c: Conditions, most_gr: Number = tube.GRASHOF_MEASURED) -> Array:
    return tube.horizontal_buoyancy(c.gr, c.pr, most_gr) * _buoyant_factor(c)


@law(sources.GNIELINSKI_LAMINAR, sources.WALL_CONDITION, buoyancy=sources.BUOYANCY, most_gr=tube.most_grashof)
def heated_liquid(c: Conditions, re: Number) -> Array:
    return np.cbrt(forced_cube(c, re) + buoyant_cube(c, tube.most_grashof(c.pr)))


@law(sources.GNIELINSKI_LAMINAR, sources.WALL_CONDITION, buoyancy=sources.BUOYANCY, most_gr=tube.most_grashof)
def horizontal_tube(c: Conditions, re: Number) -> Array:
    return np.cbrt(forced_cube(c, re, c.inlet.developing) + buoyant_cube(c, tube.most_grashof(c.pr)))


@law(sources.GNIELINSKI_LAMINAR, sources.WALL_CONDITION, buoyancy=sources.AIDED_BUOYANCY)
def vertical_tube(c: Conditions, re: Number) -> Array:
    buoyant = c.aided * tube.aided_buoyancy(c.gr, re) * _buoyant_factor(c)
    return np.cbrt(forced_cube(c, re, c.inlet.developing) + buoyant)


def plain_annulus(gz: Number, a: Number, uniform_flux: bool = False) -> Array:
    """Local laminar Nu with a developed velocity."""
    developed, entry = (5.30, 1.45) if uniform_flux else (4.86, 1.22)
    nusselt: Array = np.power(developed**5 + (entry**5 / a**0.5) * np.power(gz, 5.0 / 3.0), 0.2) + (a**-0.89 - 1.0)
    return nusselt


def _shell_cube(c: Conditions, gz: Array, forced: Array) -> Array:
    return forced * forced * forced + gz * np.sqrt(gz) * _entry_cube(c.pr)


def _annulus_cube(c: Conditions, re: Number) -> Array:
    gz = c.graetz(re)
    forced = _weighted(c, plain_annulus(gz, c.diameter_ratio), plain_annulus(gz, c.diameter_ratio, True))
    return _shell_cube(c, gz, forced) * _viscous_cube(c, gz, 0.075)


@law(sources.PLAIN_ANNULUS, sources.WALL_CONDITION, buoyancy=sources.BUOYANCY)
def horizontal_annulus(c: Conditions, re: Number) -> Array:
    return np.cbrt(_annulus_cube(c, re) + buoyant_cube(c))


@law(sources.PLAIN_ANNULUS, sources.WALL_CONDITION)
def vertical_annulus(c: Conditions, re: Number) -> Array:
    return np.cbrt(_annulus_cube(c, re))


@law(sources.FINNED_ANNULUS, sources.WALL_CONDITION)
def finned_annulus(c: Conditions, re: Number) -> Array:
    gz = c.graetz(re)
    wall = plain_annulus(gz, c.diameter_ratio)
    if c.fins:
        wall = np.minimum(wall, c.fins.nusselt(gz, c.conductivity_ratio))
    return np.cbrt(_shell_cube(c, gz, _weighted(c, wall, 1.15 * wall))) * np.power(c.viscosity_ratio, 0.11)


def coiled_laminar(c: Conditions, re: Number) -> Array:
    """The secondary flow of the bend, or that of buoyancy, whichever is the stronger."""
    gz, in_tube = c.graetz(re), c.shape == "tube"
    swirl = coil.swirl_cube(c.dean(re), c.pr, gz, c.annulus_ratio) * _viscous_cube(c, gz, 0.10 if in_tube else 0.075)
    if in_tube:
        forced, buoyant = forced_cube(c, re, c.inlet.developing), buoyant_cube(c, tube.most_grashof(c.pr))
    else:
        forced, buoyant = _annulus_cube(c, re), buoyant_cube(c)
    return np.cbrt(forced + np.maximum(swirl, buoyant))


def _toward_hausen(re: Number, pr: Number) -> tuple[Array, Array]:
    """Gnielinski's 2013 formula, and a factor that draws it toward Hausen's, as it lies above most measured liquids."""
    gnielinski, log_re, log_pr = tube.gnielinski_2013(re, pr), np.log(re), np.log(pr)
    pull = clip(_PULL_AT_RE_1 - _PULL_SLOPE * log_re, 0.0, 0.5 / _LOG_3) * clip(log_pr, 0.0, _LOG_3)
    hausen = (np.exp(CONST[0.75] * log_re) - CONST[180.0]) * np.exp(CONST[0.42] * log_pr + CONST[_LOG_HAUSEN])
    return gnielinski, np.power(clip(hausen / gnielinski, 1e-9, 1.0), pull)


def _corrected(c: Conditions, re: Number, developed: Array, annulus_factor: Number = 1.0) -> Array:
    """For the length, and for the properties at the wall."""
    nusselt = developed * c.place.length_factor * c.turbulent_correction()
    if c.supercritical is None:
        return nusselt
    own = c.supercritical.nusselt(re, c.pr, c.heated) * annulus_factor * c.place.length_factor
    return np.asarray(nusselt + c.supercritical.weight * (own - nusselt))


@law(sources.GNIELINSKI_2013, sources.HAUSEN_1959, sources.TURBULENT_BLEND)
def turbulent_tube(c: Conditions, re: Number) -> Array:
    nusselt = _corrected(c, re, np.multiply(*_toward_hausen(re, c.pr)))
    return nusselt if c.curvature is None else nusselt * coil.turbulent_gain(re, c.pr, c.curvature)


@law(sources.GNIELINSKI_2013, sources.HAUSEN_1959, sources.TURBULENT_BLEND, sources.ANNULUS_FACTOR)
def turbulent_annulus(c: Conditions, re: Number) -> Array:
    (gnielinski, drawn), is_low = _toward_hausen(re, c.pr), anywhere(re < CONST[1e4])
    high = np.maximum(re, 1e4) if is_low else re
    developed = annulus.annulus_turbulent(high, c.pr, c.diameter_ratio) * drawn
    if is_low:
        developed = developed * (gnielinski / tube.gnielinski_2013(high, c.pr))
    factor = (
        annulus.annulus_turbulent(high, c.pr, c.diameter_ratio) / tube.gnielinski_2013(high, c.pr)
        if c.supercritical
        else 1.0
    )
    return _corrected(c, re, developed, factor)
