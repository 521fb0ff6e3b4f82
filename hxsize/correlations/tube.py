"""Nusselt numbers for the round tube: pure functions of dimensionless arrays.

`gz` is Re Pr D/x. A `_mean` function averages from the inlet to x; its `_local` twin is d(x Nu_mean)/dx.
Sources and ranges are data, in `sources`.
"""

from __future__ import annotations  # so that `help` shows the short names of the types

import numpy as np

from hxsize.arrays import Array, Number

LAMINAR_WALL = 3.66
LAMINAR_FLUX = 4.364
GRASHOF_MEASURED = 2.5e5


def cube(values: Number) -> Number:
    """The third power. NumPy's general power is many times slower, above all for a negative base."""
    return values * values * values


def _rayleigh_term(gr: Number, pr: Number) -> Array:
    return np.power(np.minimum(gr, GRASHOF_MEASURED) * pr, 0.75)


def ghajar_tam_buoyancy(gr: Number, pr: Number) -> Array:
    """Returns 0.0477 Ra^0.75, which their laminar formula adds to the cube of Nu. Gr is held to the most measured."""
    return 0.0477 * _rayleigh_term(gr, pr)


def ghajar_tam_laminar(re: Number, pr: Number, gr: Number, x_over_d: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Local Nu of laminar mixed convection in a heated horizontal tube, under uniform flux.

        Nu = 1.24 [Re Pr D/x + 0.025 (Gr Pr)^0.75]^(1/3) (mu/mu_wall)^0.14

    It has no floor. Gr is held to 2.5e5, the most measured.
    Source: Ghajar and Tam 1994. The example is Cengel and Ghajar's.

    Args:
        re: The Reynolds number.
        pr: The Prandtl number.
        gr: The Grashof number, from the difference between the wall's temperature and the bulk's.
        x_over_d: The distance from the inlet, in diameters.
        viscosity_ratio: The bulk's viscosity over that at the wall.

    >>> print(f"{ghajar_tam_laminar(6714, 29.2, 51770, 90, 1.77):.1f}")
    19.9
    """
    bracket = re * pr / x_over_d + 0.025 * _rayleigh_term(gr, pr)
    return 1.24 * np.cbrt(bracket) * np.power(viscosity_ratio, 0.14)


def ghajar_tam_turbulent(re: Number, pr: Number, x_over_d: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Local Nu of turbulent flow, under uniform flux.

        Nu = 0.023 Re^0.8 Pr^0.385 (x/D)^-0.0054 (mu/mu_wall)^0.14

    x/D is held to 3..192.
    Source: Ghajar and Tam 1994. The example is Cengel and Ghajar's.

    Args:
        re: The Reynolds number.
        pr: The Prandtl number.
        x_over_d: The distance from the inlet, in diameters.
        viscosity_ratio: The bulk's viscosity over that at the wall.

    >>> print(f"{ghajar_tam_turbulent(6714, 29.2, 90, 1.77):.1f}")
    102.7
    """
    entry = np.power(np.asarray(x_over_d).clip(3.0, 192.0), -0.0054)
    nusselt: Array = 0.023 * np.power(re, 0.8) * np.power(pr, 0.385) * entry * np.power(viscosity_ratio, 0.14)
    return nusselt


def ghajar_tam_transition(re: Number, laminar: Number, turbulent: Number, a: Number, b: Number, c: Number) -> Array:
    """Local Nu in transition, from the laminar and turbulent Nu and an inlet's constants.

        Nu = Nu_l + {exp[(a - Re)/b] + Nu_t^c}^c

    Source: Ghajar and Tam 1994. The example is Cengel and Ghajar's, for a re-entrant inlet.

    Args:
        re: The Reynolds number.
        laminar: The laminar Nu at this Re.
        turbulent: The turbulent Nu at this Re.
        a: The Re round which the transition sets in, as `inlet()` gives it.
        b: The width in Re of that onset, as `inlet()` gives it.
        c: The exponent, as `inlet()` gives it.

    >>> print(f"{ghajar_tam_transition(6714, 19.9, 102.7, 1766, 276, -0.955):.1f}")
    88.2
    """
    onset = np.exp(np.maximum((a - re) / b, -100.0))  # any less would underflow, and is as good as zero
    nusselt: Array = laminar + np.power(onset + np.power(turbulent, c), c)
    return nusselt


def developing_velocity_mean(gz: Number, pr: Number) -> Array:
    """Gnielinski's N3, which the developing velocity profile adds to the mean Nu at uniform wall temperature."""
    return np.power(2.0 / (1.0 + 22.0 * pr), 1 / 6) * np.sqrt(gz)


def developing_velocity_local(gz: Number, pr: Number) -> Array:
    """What the developing velocity profile adds to the local Nu at uniform wall temperature."""
    return 0.5 * developing_velocity_mean(gz, pr)


def _sum_of_cubes(developed: float, shift: float, thermal_entry: Array, velocity_entry: Number) -> Array:
    """The form that all of Gnielinski's laminar formulas for a tube share."""
    nusselt: Array = np.cbrt(developed**3 + shift**3 + cube(thermal_entry - shift) + cube(velocity_entry))
    return nusselt


def gnielinski_laminar_mean(gz: Number, pr: Number, developing: Number = 1.0) -> Array:
    """Mean laminar Nu from the inlet, at uniform wall temperature.

        Nu^3 = 3.66^3 + 0.7^3 + (1.615 Gz^(1/3) - 0.7)^3 + N3^3,    N3 = (2/(1 + 22 Pr))^(1/6) Gz^(1/2)

    `developing` multiplies N3.
    Source: Gnielinski 1995, as Huber and Walter 2010 print it.

    Args:
        gz: The Graetz number, Re Pr D/x.
        pr: The Prandtl number.
        developing: 1 where the velocity profile develops from the inlet, and 0 where it arrives developed.

    >>> print(f"{gnielinski_laminar_mean(100, 7):.3f}")
    7.813
    """
    return _sum_of_cubes(LAMINAR_WALL, 0.7, 1.615 * np.cbrt(gz), developing * developing_velocity_mean(gz, pr))


def gnielinski_laminar_local(gz: Number, pr: Number, developing: Number = 1.0, uniform_flux: bool = False) -> Array:
    """Local laminar Nu, at uniform wall temperature or under uniform flux.

        wall: Nu^3 = 3.66^3 + 0.7^3 + (1.077 Gz^(1/3) - 0.7)^3 + (0.5 (2/(1 + 22 Pr))^(1/6) Gz^(1/2))^3
        flux: Nu^3 = 4.364^3 + 1 + (1.302 Gz^(1/3) - 1)^3 + (0.462 Pr^(-1/6) Gz^(1/2))^3

    `developing` multiplies the last term's base. These are fits of their own,
    which integrate to within 3 % of the mean form.
    Source: Gnielinski, from textbooks.

    Args:
        gz: The Graetz number, Re Pr D/x.
        pr: The Prandtl number.
        developing: 1 where the velocity profile develops from the inlet, and 0 where it arrives developed.
        uniform_flux: Whether the heat flux is uniform. If not, the wall's temperature is.

    >>> print(f"{gnielinski_laminar_local(100, 7):.3f}")
    5.230
    """
    arrives_developed = not (isinstance(developing, np.ndarray) or developing)
    if uniform_flux:
        velocity_entry = 0.0 if arrives_developed else developing * 0.462 * np.sqrt(gz / np.cbrt(pr))
        return _sum_of_cubes(LAMINAR_FLUX, 1.0, 1.302 * np.cbrt(gz), velocity_entry)
    velocity_entry = 0.0 if arrives_developed else developing * developing_velocity_local(gz, pr)
    return _sum_of_cubes(LAMINAR_WALL, 0.7, 1.077 * np.cbrt(gz), velocity_entry)


def petukhov_form(re: Number, pr: Number, f: Array, constant: Number = 1.0) -> Array:
    """(f/8) Re Pr / [constant + 12.7 sqrt(f/8) (Pr^(2/3) - 1)], which most turbulent formulas share."""
    eighth = f / 8.0
    nusselt: Array = eighth * re * pr / (constant + 12.7 * np.sqrt(eighth) * (np.cbrt(pr * pr) - 1.0))
    return nusselt


def konakov(re: Number) -> Array:
    """Konakov's Darcy friction factor for turbulent flow in a smooth tube."""
    return 1.0 / np.square(1.8 * np.log10(re) - 1.5)


def filonenko(re: Number) -> Array:
    """Filonenko's Darcy friction factor for turbulent flow in a smooth tube."""
    return 1.0 / np.square(1.82 * np.log10(re) - 1.64)


def gnielinski_1976(re: Number, pr: Number) -> Array:
    """Nu of developed turbulent flow, from Re 3000.

        Nu = (f/8) (Re - 1000) Pr / [1 + 12.7 sqrt(f/8) (Pr^(2/3) - 1)],    f = (0.79 ln Re - 1.64)^-2

    Source: Gnielinski 1976, as Ghajar and Tam 1994 print it.

    Args:
        re: The Reynolds number.
        pr: The Prandtl number.

    >>> print(f"{gnielinski_1976(1e4, 7):.1f}")
    79.5
    """
    return petukhov_form(re - 1000.0, pr, (0.79 * np.log(re) - 1.64) ** -2)


def gnielinski_1995(re: Number, pr: Number) -> Array:
    """Nu of developed turbulent flow, from Re 10,000.

        Nu = (f/8) Re Pr / [1 + 12.7 sqrt(f/8) (Pr^(2/3) - 1)],    f = (1.8 log10 Re - 1.5)^-2

    Source: Gnielinski 1995, as Huber and Walter 2010 print it.

    Args:
        re: The Reynolds number.
        pr: The Prandtl number.

    >>> print(f"{gnielinski_1995(1e4, 7):.2f}")
    87.02
    """
    return petukhov_form(re, pr, konakov(re))


def gnielinski_2013(re: Number, pr: Number) -> Array:
    """Nu of developed turbulent flow, from Re 4000.

        Nu = (f/8) (Re - 1000) Pr / [1 + 12.7 sqrt(f/8) (Pr^(2/3) - 1)],    f = (1.8 log10 Re - 1.5)^-2

    Source: Gnielinski 2013, from secondary sources.

    Args:
        re: The Reynolds number.
        pr: The Prandtl number.

    >>> print(f"{gnielinski_2013(1e4, 7):.2f}")
    78.32
    """
    return petukhov_form(re - 1000.0, pr, konakov(re))


def length_factor_mean(x_over_d: Number) -> Array:
    """The gain of the turbulent entry, averaged from the inlet.

        factor = 1 + (D/x)^(2/3)

    Source: Gnielinski 1995, as Huber and Walter 2010 print it.

    Args:
        x_over_d: The distance from the inlet, in diameters.

    >>> print(f"{length_factor_mean(8):.2f}")
    1.25
    """
    return 1.0 + np.power(x_over_d, -2 / 3)


def length_factor_local(x_over_d: Number) -> Array:
    """The local gain of the turbulent entry.

        factor = 1 + (D/x)^(2/3) / 3

    Source: the derivative of x times `length_factor_mean`.

    Args:
        x_over_d: The distance from the inlet, in diameters.

    >>> print(f"{length_factor_local(8):.3f}")
    1.083
    """
    return 1.0 + np.power(x_over_d, -2 / 3) / 3.0


def petukhov_popov(re: Number, pr: Number) -> Array:
    """Nu of developed turbulent flow, for Re 4000 to 500,000 and Pr 0.7 to 60.

        Nu = (f/8) Re Pr / [1.07 + 12.7 sqrt(f/8) (Pr^(2/3) - 1)],    f = (1.82 log10 Re - 1.64)^-2

    Source: Petukhov and Popov 1963, as Rogers 1980 prints it.

    Args:
        re: The Reynolds number.
        pr: The Prandtl number.

    >>> print(f"{petukhov_popov(1e4, 7):.2f}")
    86.31
    """
    return petukhov_form(re, pr, filonenko(re), 1.07)


def dittus_boelter(re: Number, pr: Number, heated: bool = True) -> Array:
    """Nu of developed turbulent flow, from Re 10,000 and for Pr 0.6 to 160.

        Nu = 0.023 Re^0.8 Pr^n,    n = 0.4 heated and 0.3 cooled

    Source: Dittus and Boelter 1930, from lecture notes.

    Args:
        re: The Reynolds number.
        pr: The Prandtl number.
        heated: Whether the wall heats the stream.

    >>> print(f"{dittus_boelter(1e4, 7):.2f}")
    79.39
    """
    return 0.023 * np.power(re, 0.8) * np.power(pr, 0.4 if heated else 0.3)


def sieder_tate_turbulent(re: Number, pr: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Nu of developed turbulent flow, from Re 10,000 and for Pr 0.7 to 16,700.

        Nu = 0.027 Re^0.8 Pr^(1/3) (mu/mu_wall)^0.14

    Source: Sieder and Tate 1936, from textbooks.

    Args:
        re: The Reynolds number.
        pr: The Prandtl number.
        viscosity_ratio: The bulk's viscosity over that at the wall.

    >>> print(f"{sieder_tate_turbulent(1e4, 7):.2f}")
    81.86
    """
    return 0.027 * np.power(re, 0.8) * np.cbrt(pr) * np.power(viscosity_ratio, 0.14)


def sieder_tate_laminar_mean(gz: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Mean laminar Nu from the inlet, at uniform wall temperature.

        Nu = max(3.66, 1.86 Gz^(1/3) (mu/mu_wall)^0.14)

    Source: Sieder and Tate 1936, from lecture notes.

    Args:
        gz: The Graetz number, Re Pr D/x.
        viscosity_ratio: The bulk's viscosity over that at the wall.

    >>> print(f"{sieder_tate_laminar_mean(100):.3f}")
    8.633
    """
    return np.maximum(LAMINAR_WALL, 1.86 * np.cbrt(gz) * np.power(viscosity_ratio, 0.14))


def sieder_tate_laminar_local(gz: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Local laminar Nu, at uniform wall temperature.

        Nu = max(3.66, 1.24 Gz^(1/3) (mu/mu_wall)^0.14)

    Source: the derivative of x times Sieder and Tate's mean.

    Args:
        gz: The Graetz number, Re Pr D/x.
        viscosity_ratio: The bulk's viscosity over that at the wall.

    >>> print(f"{sieder_tate_laminar_local(1000):.2f}")
    12.40
    """
    nusselt: Array = np.maximum(LAMINAR_WALL, 2.0 / 3.0 * sieder_tate_laminar_mean(gz, viscosity_ratio))
    return nusselt


def hausen_mean(gz: Number) -> Array:
    """Mean laminar Nu from the inlet, at uniform wall temperature and with a developed velocity.

        Nu = 3.66 + 0.0668 Gz / (1 + 0.04 Gz^(2/3))

    Source: Hausen, from lecture notes.

    Args:
        gz: The Graetz number, Re Pr D/x.

    >>> print(f"{hausen_mean(100):.3f}")
    7.248
    """
    return LAMINAR_WALL + 0.0668 * gz / (1.0 + 0.04 * np.cbrt(gz * gz))


def hausen_local(gz: Number) -> Array:
    """Local laminar Nu, at uniform wall temperature and with a developed velocity.

        Nu = 3.66 + 0.0668 Gz (2/3) s / (1 + s)^2,    s = 0.04 Gz^(2/3)

    Source: the derivative of x times Hausen's mean.

    Args:
        gz: The Graetz number, Re Pr D/x.

    >>> print(f"{hausen_local(125):.3f}")
    5.052
    """
    damping = 0.04 * np.cbrt(gz * gz)
    return LAMINAR_WALL + 0.0668 * gz * (2.0 / 3.0) * damping / np.square(1.0 + damping)


def hausen_1959(re: Number, pr: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Nu of developed turbulent flow, from Re 2300.

        Nu = 0.037 (Re^0.75 - 180) Pr^0.42 (mu/mu_wall)^0.14

    Source: Hausen 1959, from secondary sources.

    Args:
        re: The Reynolds number.
        pr: The Prandtl number.
        viscosity_ratio: The bulk's viscosity over that at the wall.

    >>> print(f"{hausen_1959(1e4, 7):.2f}")
    68.70
    """
    nusselt: Array = 0.037 * (np.power(re, 0.75) - 180.0) * np.power(pr, 0.42) * np.power(viscosity_ratio, 0.14)
    return nusselt


def _depew_august_buoyancy(gm: Number, gr: Number, pr: Number) -> Array:
    return 0.12 * np.power(gm * np.cbrt(gr) * np.power(pr, 0.36), 0.88)


def depew_august_mean(gm: Number, gr: Number, pr: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Mean Nu of laminar mixed convection in a horizontal tube, at uniform wall temperature.

        Nu = 1.75 [Gm + 0.12 (Gm Gr^(1/3) Pr^0.36)^0.88]^(1/3) (mu/mu_wall)^0.14,    Gm = (pi/4) Gz

    It has no floor.
    Source: Depew and August 1971, as Rogers 1980 prints it.

    Args:
        gm: The Graetz number on the mass flow, which is (pi/4) Re Pr D/x.
        gr: The Grashof number, from the difference between the wall's temperature and the bulk's.
        pr: The Prandtl number.
        viscosity_ratio: The bulk's viscosity over that at the wall.

    >>> print(f"{depew_august_mean(100, 1e5, 5):.3f}")
    13.277
    """
    return 1.75 * np.cbrt(gm + _depew_august_buoyancy(gm, gr, pr)) * np.power(viscosity_ratio, 0.14)


def depew_august_local(gm: Number, gr: Number, pr: Number, viscosity_ratio: Number = 1.0) -> Array:
    """Local Nu of laminar mixed convection in a horizontal tube, at uniform wall temperature.

        Nu = max(3.66, Nu_mean [1 - (Gm + 0.88 B)/(3 (Gm + B))]),    B = 0.12 (Gm Gr^(1/3) Pr^0.36)^0.88

    Source: the derivative of x times Depew and August's mean.

    Args:
        gm: The Graetz number on the mass flow, which is (pi/4) Re Pr D/x.
        gr: The Grashof number, from the difference between the wall's temperature and the bulk's.
        pr: The Prandtl number.
        viscosity_ratio: The bulk's viscosity over that at the wall.

    >>> print(f"{depew_august_local(1000, 0, 5):.3f}")
    11.667
    """
    buoyancy = _depew_august_buoyancy(gm, gr, pr)
    share = 1.0 - (gm + 0.88 * buoyancy) / (3.0 * (gm + buoyancy))
    return np.maximum(LAMINAR_WALL, share * depew_august_mean(gm, gr, pr, viscosity_ratio))


def churchill(
    re: Number, pr: Number, uniform_flux: bool = False, laminar: Number | None = None, onset: Number = 1.0
) -> Array:
    """Nu of developed flow at any Re.

        Nu^10 = Nu_l^10 + [exp((2200 - Re)/365) / Nu_l^2 + 1/Nu_t^2]^-5
        Nu_t  = Nu_0 + 0.079 Re Pr sqrt(f/8) / (1 + Pr^0.8)^(5/6)
        8/f   = {[(8/Re)^10 + (Re/36500)^20]^(-1/2) + [2.21 ln(Re/7)]^10}^(1/5)

    Nu_l and Nu_0 are 4.364 and 6.3 under uniform flux, and else 3.657 and 5.67.
    Source: Churchill 1977, as Ghajar and Tam 1994 and Huber and Walter 2010 print it.

    Args:
        re: The Reynolds number.
        pr: The Prandtl number.
        uniform_flux: Whether the heat flux is uniform. If not, the wall's temperature is.
        laminar: A laminar Nu to take in place of the round tube's.
        onset: A factor on the Reynolds number of the transition.

    >>> print(f"{churchill(3000, 7, uniform_flux=True):.3f}")
    12.200
    """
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
