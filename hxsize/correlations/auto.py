"""The laws of `auto`: hxsize's best estimate, built on the published ones. The manual's Physics derives them."""

import math
from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations import annulus, buoyancy, coil, sources, tape, tube
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.laws import Law, law
from hxsize.correlations.rheology import heat_factor
from hxsize.correlations.tube import cube

LINE_WIDTH = 1700.0  # of Re, between the laminar law and the turbulent one


def flux_weight(share: Array, graetz: Array, rate_ratio: Number, other_entry: Number, counterflow: bool) -> Array:
    """Returns w, which says how far the wall is from a uniform temperature (0) toward a uniform flux (1).

    `share` is this film's share of the whole resistance, and `rate_ratio` is this stream's capacity rate over the
    other side's. The result may lie beyond either end.
    """
    tilt = share * rate_ratio * 130.0 / (graetz + 130.0) + other_entry
    weight: Array = 1.0 - share + tilt if counterflow else 1.0 - share - tilt
    return weight.clip(-1.0, 2.4)


def line_start(c: Conditions) -> Number:
    """Returns the Re up to which heat transfer is laminar. That is as far as an inlet keeps friction so."""
    return np.maximum(2300.0, c.inlet.friction_start)


def entry_tilt(share: Array, c: Conditions) -> Number:
    """Returns what a laminar film's thermal entry adds to the w of the stream across the wall."""
    end = LINE_WIDTH + (2300.0 if c.is_a_heated_liquid_in_a_level_tube or c.tape else line_start(c))
    if not np.count_nonzero(c.re < end * c.onset):  # a condensing film's Re is NaN
        return 0.0
    graetz = c.graetz(c.re)
    return np.asarray(np.clip((end - c.re / c.onset) / LINE_WIDTH, 0.0, 1.0) * share * graetz / (graetz + 130.0))


def _for_the_wall_condition(c: Conditions, wall: Array, flux: Array) -> Array:
    """Weighs the Nu at a uniform wall temperature and the Nu under a uniform flux by w."""
    return flux if c.uniform_flux else wall + c.flux_weight * (flux - wall)


def _viscosity_factor(c: Conditions, gz: Array, developed: float) -> Array:
    """Returns M^n, whose n rises from its developed value to 0.25 at the inlet, times a thick liquid's own factor."""
    exponent = developed + (0.25 - developed) / (1.0 + 100.0 / np.sqrt(gz))
    factor = np.power(c.viscosity_ratio, exponent)
    if c.shear is None:
        return factor
    return factor * heat_factor(c.shear, gz, c.viscosity_ratio, exponent, c.shape != "tube")


def _buoyant_factor(c: Conditions) -> Array:
    factor = np.power(c.viscosity_ratio, 0.42)
    return factor if c.shear is None else factor * np.minimum(c.shear.n_prime, 1.0)


def forced_tube(c: Conditions, gz: Array, developing: Number = 0.0) -> Array:
    """Returns a tube's laminar Nu without buoyancy. By default the velocity profile arrives developed."""
    wall = tube.gnielinski_laminar_local(gz, c.pr, developing)
    flux = tube.gnielinski_laminar_local(gz, c.pr, developing, uniform_flux=True)
    return _for_the_wall_condition(c, wall, flux) * _viscosity_factor(c, gz, 0.10)


def forced_and_natural(c: Conditions, re: Number, developing: Number = 0.0) -> tuple[Array, Array]:
    """Returns the two laminar Nu of a horizontal tube: that of the forced flow alone, and that of buoyancy alone."""
    gz = c.graetz(re)
    return forced_tube(c, gz, developing), buoyancy.natural_tube(c.ra, c.pr, gz, c.viscosity_ratio, c.flux_weight)


@law(sources.GNIELINSKI_LAMINAR, sources.WALL_CONDITION, buoyancy=sources.BUOYANCY)
def heated_liquid(c: Conditions, re: Number) -> Array:
    return buoyancy.mixed(*forced_and_natural(c, re))


def heated_liquid_in_transition(c: Conditions) -> tuple[Array, Array]:
    """Returns the laminar Nu for Ghajar and Tam's transition, and a bound that laminar flow at Re 2300 cannot pass.

    Their fit holds with their own buoyancy term, and with no greater one. The bound holds because, as Re falls, only
    the natural part of Nu rises, and its sixth power rises no faster than 1/Re.
    """
    forced, natural = forced_and_natural(c, c.re)
    laminar = buoyancy.mixed(forced, natural)
    as_they_fitted = np.cbrt(cube(forced) + tube.ghajar_tam_buoyancy(c.gr, c.pr) * _buoyant_factor(c))
    beyond = np.maximum(c.re / (2300.0 * c.onset) - 1.0, 0.0)
    return np.minimum(laminar, as_they_fitted), laminar * (1.0 + cube(np.square(natural / laminar)) * beyond / 6.0)


@law(sources.GNIELINSKI_LAMINAR, sources.WALL_CONDITION, buoyancy=sources.BUOYANCY)
def horizontal_tube(c: Conditions, re: Number) -> Array:
    return buoyancy.mixed(*forced_and_natural(c, re, c.inlet.developing))


@law(sources.GNIELINSKI_LAMINAR, sources.WALL_CONDITION, buoyancy=sources.AIDED_BUOYANCY)
def vertical_tube(c: Conditions, re: Number) -> Array:
    buoyant = c.aided * buoyancy.aided_cube(c.gr, re) * _buoyant_factor(c)
    return np.cbrt(cube(forced_tube(c, c.graetz(re), c.inlet.developing)) + buoyant)


def plain_annulus(gz: Number, a: Number, uniform_flux: bool = False) -> Array:
    """Local laminar Nu with a developed velocity."""
    developed, entry = (5.30, 1.45) if uniform_flux else (4.86, 1.22)
    nusselt: Array = np.power(developed**5 + (entry**5 / a**0.5) * np.power(gz, 5.0 / 3.0), 0.2) + (a**-0.89 - 1.0)
    return nusselt


def _with_velocity_entry(c: Conditions, gz: Array, nusselt: Array) -> Array:
    """In a shell, the velocity profile always develops from the inlet."""
    return np.cbrt(cube(nusselt) + cube(tube.developing_velocity_local(gz, c.pr)))


def forced_annulus(c: Conditions, re: Number) -> Array:
    """Returns a plain annulus's laminar Nu without buoyancy."""
    gz = c.graetz(re)
    wall, flux = plain_annulus(gz, c.diameter_ratio), plain_annulus(gz, c.diameter_ratio, uniform_flux=True)
    return _with_velocity_entry(c, gz, _for_the_wall_condition(c, wall, flux)) * _viscosity_factor(c, gz, 0.075)


def natural_annulus(c: Conditions) -> Array:
    return buoyancy.natural_annulus(c.ra, c.pr, c.viscosity_ratio, c.diameter_ratio)


@law(sources.PLAIN_ANNULUS, sources.WALL_CONDITION, buoyancy=sources.ANNULUS_BUOYANCY)
def horizontal_annulus(c: Conditions, re: Number) -> Array:
    return buoyancy.mixed(forced_annulus(c, re), natural_annulus(c))


def buoyant_share(c: Conditions, re: Number) -> Array:
    """Returns how far buoyancy rules a laminar flow in a horizontal tube or plain annulus, from 0 to 1."""
    if c.shape == "annulus":
        forced, natural = forced_annulus(c, re), natural_annulus(c)
    else:
        developing = 0.0 if c.is_a_heated_liquid_in_a_level_tube else c.inlet.developing
        forced, natural = forced_and_natural(c, re, developing)
    return np.asarray(cube(np.square(natural / buoyancy.mixed(forced, natural))))


@law(sources.PLAIN_ANNULUS, sources.WALL_CONDITION)
def vertical_annulus(c: Conditions, re: Number) -> Array:
    return forced_annulus(c, re)


@law(sources.FINNED_ANNULUS, sources.WALL_CONDITION)
def finned_annulus(c: Conditions, re: Number) -> Array:
    gz = c.graetz(re)
    wall = plain_annulus(gz, c.diameter_ratio)
    if c.fins:
        wall = np.minimum(wall, c.fins.nusselt(gz, c.conductivity_ratio))
    developed = _for_the_wall_condition(c, wall, 1.15 * wall)
    return _with_velocity_entry(c, gz, developed) * np.power(c.viscosity_ratio, 0.11)


@law(sources.BUNDLE, sources.WALL_CONDITION)
def several_tubes(c: Conditions, re: Number) -> Array:
    assert c.bundle
    gz = c.graetz(re)
    wall = c.bundle.nusselt(gz)
    developed = _for_the_wall_condition(c, wall, 1.25 * wall)
    return _with_velocity_entry(c, gz, developed) * np.power(c.viscosity_ratio, 0.11)


def _swirling(c: Conditions, re: Number, forced: Array, developed_exponent: float) -> Array:
    gz = c.graetz(re)
    swirl = coil.swirl_cube(c.dean(re), c.pr, gz, c.annulus_ratio) * cube(_viscosity_factor(c, gz, developed_exponent))
    return np.cbrt(cube(forced) + swirl)


@law(sources.COILED_TUBE)
def coiled_tube(c: Conditions, re: Number) -> Array:
    """The stronger of two secondary flows counts: that of the curvature, or that of buoyancy."""
    forced, natural = forced_and_natural(c, re, c.inlet.developing)
    return np.maximum(_swirling(c, re, forced, 0.10), buoyancy.mixed(forced, natural))


@law(sources.COILED_ANNULUS)
def coiled_annulus(c: Conditions, re: Number) -> Array:
    """The stronger of two secondary flows counts: that of the curvature, or that of buoyancy."""
    forced = forced_annulus(c, re)
    return np.maximum(_swirling(c, re, forced, 0.075), buoyancy.mixed(forced, natural_annulus(c)))


@law(sources.TWISTED_TAPE, sources.TAPE_ENTRY, mixed=True)
def taped_laminar(c: Conditions, re: Number) -> Array:
    assert c.tape
    ra = np.minimum(c.gr, tube.GRASHOF_MEASURED) * c.pr * c.horizontal
    return tape.laminar_with_computed_entry(re, c.pr, c.graetz(re), c.tape, ra) * np.power(c.viscosity_ratio, 0.14)


@law(sources.TWISTED_TAPE)
def taped_turbulent(c: Conditions, re: Number) -> Array:
    assert c.tape
    if c.gas:
        correction = np.power(c.temperature_ratio, 0.45 if c.heated else 0.15)
    else:
        correction = np.power(c.viscosity_ratio, 0.18 if c.heated else 0.30)
    return tape.tape_turbulent(re, c.pr, *c.tape) * correction


def _turbulent(c: Conditions, re: Number, gnielinski: Array) -> Array:
    """Returns a straight tube's turbulent Nu, from Gnielinski's 2013 formula at this Re.

    That lies above most measured liquids, so it is drawn toward Hausen's. Hausen's weight is a half up to Re 10,000
    and from Pr 3, and it fades out by Re 100,000 and by Pr 1.
    """
    weight = 0.5 * (5.0 - np.log10(re)).clip(0.0, 1.0) * (np.log(c.pr) / math.log(3.0)).clip(0.0, 1.0)
    toward_hausen = np.power((tube.hausen_1959(re, c.pr) / gnielinski).clip(1e-9, 1.0), weight)
    nusselt = gnielinski * toward_hausen * c.turbulent_correction()
    if c.supercritical is not None:
        nusselt = nusselt + c.supercritical.weight * (c.supercritical.nusselt(re, c.pr, c.heated) - nusselt)
    return np.asarray(nusselt * c.along(tube.length_factor_local))


@law(sources.GNIELINSKI_2013, sources.HAUSEN_1959, sources.TURBULENT_BLEND)
def turbulent_tube(c: Conditions, re: Number) -> Array:
    nusselt = _turbulent(c, re, tube.gnielinski_2013(re, c.pr))
    return nusselt if c.curvature is None else nusselt * coil.turbulent_gain(re, c.pr, c.curvature)


@law(sources.GNIELINSKI_2013, sources.HAUSEN_1959, sources.TURBULENT_BLEND, sources.ANNULUS_FACTOR)
def turbulent_annulus(c: Conditions, re: Number) -> Array:
    """The tube's Nu, times Gnielinski's ratio of an annulus to a tube. That ratio is held below Re 10,000."""
    in_tube, held = tube.gnielinski_2013(re, c.pr), np.maximum(re, 1e4)
    in_tube_held = tube.gnielinski_2013(held, c.pr) if np.count_nonzero(re < 1e4) else in_tube
    return _turbulent(c, re, in_tube) * annulus.annulus_turbulent(held, c.pr, c.diameter_ratio) / in_tube_held


def vertical(turbulent: Law) -> Law:
    """Returns a turbulent law as it holds in a vertical pipe, where buoyancy that aids the flow weakens its eddies."""

    def weakened(c: Conditions, re: Number) -> Array:
        nusselt = turbulent.nusselt(c, re)
        return nusselt * buoyancy.turbulence_left(buoyancy.buoyancy_number(c.aided * c.gr, nusselt, re, c.pr))

    return replace(turbulent, nusselt=weakened, also=(*turbulent.also, sources.WEAKENED_TURBULENCE))
