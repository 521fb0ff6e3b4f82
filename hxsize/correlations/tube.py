"""Nusselt numbers for the round tube: pure functions of dimensionless arrays.

`gz` is Re Pr D/x. A `_mean` function averages from the inlet to x; its `_local` twin is d(x Nu_mean)/dx.
Sources and ranges are data, in `sources`.
"""

import numpy as np

from hxsize.arrays import Array, Number, hold

LAMINAR_WALL = 3.66
LAMINAR_FLUX = 4.364
GRASHOF_MEASURED = 2.5e5


def _rayleigh_term(gr: Number, pr: Number) -> Array:
    rayleigh = np.minimum(gr, GRASHOF_MEASURED) * pr
    return np.sqrt(rayleigh * np.sqrt(rayleigh))


def horizontal_buoyancy(gr: Number, pr: Number) -> Array:
    """B = 0.0477 Ra^0.75, which adds to the cube of a laminar Nu. Gr is held to the most measured."""
    return 0.0477 * _rayleigh_term(gr, pr)


def aided_buoyancy(gr: Number, re: Number) -> Array:
    """2.049 Gr/Re, which adds to the cube of a laminar Nu in aided vertical flow."""
    return 2.049 * np.divide(gr, re)


def ghajar_tam_laminar(re: Number, pr: Number, gr: Number, x_over_d: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Local mixed convection. It has no floor; Gr is held to the most measured."""
    bracket = re * pr / x_over_d + 0.025 * _rayleigh_term(gr, pr)
    return 1.24 * np.cbrt(bracket) * np.power(viscosity_ratio, 0.14)


def ghajar_tam_turbulent(re: Number, pr: Number, x_over_d: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Local turbulent flow, with x/D held to 3..192."""
    exponent = 0.8 * np.log(re) + 0.385 * np.log(pr) + 0.14 * np.log(viscosity_ratio)
    return 0.023 * np.exp(exponent - 0.0054 * np.log(hold(x_over_d, 3.0, 192.0)))


def ghajar_tam_transition(re: Number, laminar: Number, turbulent: Number, a: Number, b: Number, c: Number) -> Array:
    """Local transitional flow, from the laminar and turbulent Nu and an inlet's constants."""
    intermittency = np.exp(np.maximum((a - re) / b, -100.0))
    nusselt: Array = laminar + np.power(intermittency + np.power(turbulent, c), c)
    return nusselt


def developing_velocity(gz: Number, pr: Number) -> Array:
    """Gnielinski's mean N3: the gain while the velocity profile develops, at uniform wall temperature."""
    return np.sqrt(gz * np.cbrt(2.0 / (1.0 + 22.0 * pr)))


def _blend_cubes(developed: float, shift: float, thermal_entry: Array, velocity_entry: Array) -> Array:
    entry = thermal_entry - shift
    cubes = entry * entry * entry + velocity_entry * velocity_entry * velocity_entry
    nusselt: Array = np.cbrt(developed**3 + shift**3 + cubes)
    return nusselt


def gnielinski_laminar_mean(gz: Number, pr: Number, developing: Number = 1.0) -> Array:
    """Uniform wall temperature. `developing` is 0 where the velocity profile arrives developed."""
    return _blend_cubes(LAMINAR_WALL, 0.7, 1.615 * np.cbrt(gz), developing * developing_velocity(gz, pr))


def gnielinski_laminar_local(gz: Number, pr: Number, developing: Number = 1.0, uniform_flux: bool = False) -> Array:
    """Uniform wall temperature or flux. `developing` is 0 where the velocity profile arrives developed."""
    if uniform_flux:
        velocity_entry = developing * 0.462 * np.sqrt(gz / np.cbrt(pr))
        return _blend_cubes(LAMINAR_FLUX, 1.0, 1.302 * np.cbrt(gz), velocity_entry)
    velocity_entry = developing * 0.5 * developing_velocity(gz, pr)
    return _blend_cubes(LAMINAR_WALL, 0.7, 1.077 * np.cbrt(gz), velocity_entry)


def petukhov_form(re: Number, pr: Number, root: Array, constant: Number = 1.0) -> Array:
    """(f/8) Re Pr / [constant + 12.7 sqrt(f/8) (Pr^(2/3) - 1)], where `root` is 1/sqrt(f)."""
    shear = 8.0**-0.5 / root
    nusselt: Array = shear * shear * re * pr / (constant + 12.7 * shear * (np.cbrt(pr * pr) - 1.0))
    return nusselt


def konakov_root(re: Number) -> Array:
    """1/sqrt(f) for a smooth tube."""
    return 1.8 * np.log10(re) - 1.5


def gnielinski_1976(re: Number, pr: Number) -> Array:
    """Developed turbulent flow."""
    return petukhov_form(re - 1000.0, pr, 0.79 * np.log(re) - 1.64)


def gnielinski_1995(re: Number, pr: Number) -> Array:
    """Developed turbulent flow."""
    return petukhov_form(re, pr, konakov_root(re))


def gnielinski_2013(re: Number, pr: Number) -> Array:
    """Developed turbulent flow."""
    return petukhov_form(re - 1000.0, pr, konakov_root(re))


def length_factor_mean(x_over_d: Number) -> Array:
    """The gain of the turbulent entry, averaged from the inlet."""
    return 1.0 + 1.0 / np.cbrt(x_over_d * x_over_d)


def length_factor_local(x_over_d: Number) -> Array:
    """The local gain of the turbulent entry."""
    return 1.0 + (1.0 / 3.0) / np.cbrt(x_over_d * x_over_d)


def petukhov_popov(re: Number, pr: Number) -> Array:
    """Developed turbulent flow."""
    return petukhov_form(re, pr, 1.82 * np.log10(re) - 1.64, 1.07)


def dittus_boelter(re: Number, pr: Number, heated: bool = True) -> Array:
    """Developed turbulent flow."""
    return 0.023 * np.power(re, 0.8) * np.power(pr, 0.4 if heated else 0.3)


def sieder_tate_turbulent(re: Number, pr: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Developed turbulent flow."""
    return 0.027 * np.power(re, 0.8) * np.cbrt(pr) * np.power(viscosity_ratio, 0.14)


def sieder_tate_laminar_mean(gz: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Uniform wall temperature, with a floor of 3.66."""
    return np.maximum(LAMINAR_WALL, 1.86 * np.cbrt(gz) * np.power(viscosity_ratio, 0.14))


def sieder_tate_laminar_local(gz: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Uniform wall temperature, with a floor of 3.66."""
    nusselt: Array = np.maximum(LAMINAR_WALL, 2.0 / 3.0 * sieder_tate_laminar_mean(gz, viscosity_ratio))
    return nusselt


def hausen_mean(gz: Number) -> Array:
    """Uniform wall temperature, developed velocity."""
    return LAMINAR_WALL + 0.0668 * gz / (1.0 + 0.04 * np.cbrt(gz * gz))


def hausen_local(gz: Number) -> Array:
    """Uniform wall temperature, developed velocity."""
    damping = 0.04 * np.cbrt(gz * gz)
    return LAMINAR_WALL + 0.0668 * gz * (2.0 / 3.0) * damping / np.square(1.0 + damping)


def _depew_august_buoyancy(gm: Number, gr: Number, pr: Number) -> Array:
    return 0.12 * np.power(gm * np.cbrt(gr) * np.power(pr, 0.36), 0.88)


def depew_august_mean(gm: Number, gr: Number, pr: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Horizontal mixed convection, with gm = (pi/4) Gz. It has no floor."""
    return 1.75 * np.cbrt(gm + _depew_august_buoyancy(gm, gr, pr)) * np.power(viscosity_ratio, 0.14)


def depew_august_local(gm: Number, gr: Number, pr: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Horizontal mixed convection, with gm = (pi/4) Gz and a floor of 3.66."""
    buoyancy = _depew_august_buoyancy(gm, gr, pr)
    share = 1.0 - (gm + 0.88 * buoyancy) / (3.0 * (gm + buoyancy))
    return np.maximum(LAMINAR_WALL, share * depew_august_mean(gm, gr, pr, viscosity_ratio))


def churchill(
    re: Number, pr: Number, uniform_flux: bool = False, laminar: Number | None = None, onset: Number = 1.0
) -> Array:
    """Developed flow at any Re. `laminar` replaces the tube's constant; `onset` scales the transition."""
    if laminar is None:
        laminar = LAMINAR_FLUX if uniform_flux else 3.657
    slow = np.power(np.power(8.0 / re, 10) + np.power(re / 36500.0, 20), -0.5)
    shear = np.power(slow + np.square(2.21 * np.log(re / 7.0)) ** 5, -0.1)
    gain = 0.079 * re * pr * shear / np.power(1.0 + np.power(pr, 0.8), 5.0 / 6.0)
    turbulent = (6.3 if uniform_flux else 5.67) + gain
    intermittency = np.exp(np.maximum((2200.0 - re / onset) / 365.0, -100.0))
    bracket = intermittency / np.square(laminar) + 1.0 / np.square(turbulent)
    nusselt: Array = np.power(np.power(laminar, 10) + np.power(bracket, -5), 0.1)
    return nusselt
