"""A pure vapour that condenses in a film. All arguments are SI."""

from __future__ import annotations  # so that `help` shows the short names of the types

import numpy as np

from hxsize.arrays import Array, Number

CHATO_RE = 35_000.0  # of the vapour at the inlet
VAPOUR_SHARE = 0.893  # of the friction, by Mueller-Steinhagen and Heck with a quality that falls linearly
_G = 9.80665


def _film(dt: Number, diameter: Number, rho: Number, rho_v: Number, mu: Number, k: Number, heat: Number) -> Array:
    return np.power(_G * rho * (rho - rho_v) * k**3 * heat / (mu * dt * diameter), 0.25)


def nusselt_horizontal(
    dt: Number, diameter: Number, rho: Number, rho_v: Number, mu: Number, k: Number, cp: Number, latent: Number
) -> Array:
    """h outside a horizontal tube, whose surface is `dt` below saturation. Properties are the liquid's, but rho_v.

        h = 0.729 [g rho (rho - rho_v) k^3 (latent + 0.68 cp dt)/(mu dt D)]^(1/4)

    Source: Nusselt, from textbooks. The example is Cengel's 10-6, which prints 9294.

    Args:
        dt: How far the wall lies below the saturation temperature, in K.
        diameter: The diameter of the surface on which the vapour condenses, in m.
        rho: The liquid's density, in kg/m3.
        rho_v: The vapour's density, in kg/m3.
        mu: The liquid's viscosity, in Pa s.
        k: The liquid's thermal conductivity, in W/m K.
        cp: The liquid's specific heat, in J/kg K.
        latent: The latent heat, in J/kg.

    >>> print(f"{nusselt_horizontal(10, 0.03, 994, 0.05, 0.720e-3, 0.623, 4178, 2407e3):.3g}")
    9.29e+03
    """
    return 0.729 * _film(dt, diameter, rho, rho_v, mu, k, latent + 0.68 * cp * dt)


def chato(
    dt: Number, diameter: Number, rho: Number, rho_v: Number, mu: Number, k: Number, cp: Number, latent: Number
) -> Array:
    """h inside a horizontal tube, with slow vapour. The arguments are those of `nusselt_horizontal`.

        h = 0.555 [g rho (rho - rho_v) k^3 (latent + 0.375 cp dt)/(mu dt D)]^(1/4)

    Source: Chato, from textbooks. The example is Cengel's 10-8, which prints 5976.

    Args:
        dt: How far the wall lies below the saturation temperature, in K.
        diameter: The diameter of the surface on which the vapour condenses, in m.
        rho: The liquid's density, in kg/m3.
        rho_v: The vapour's density, in kg/m3.
        mu: The liquid's viscosity, in Pa s.
        k: The liquid's thermal conductivity, in W/m K.
        cp: The liquid's specific heat, in J/kg K.
        latent: The latent heat, in J/kg.

    >>> print(f"{chato(10, 0.025, 610.2, 7.809, 1.519e-4, 0.4927, 4745, 1166e3):.3g}")
    5.98e+03
    """
    return 0.555 * _film(dt, diameter, rho, rho_v, mu, k, latent + 0.375 * cp * dt)


def falling_film(re: Number, pr: Number) -> Array:
    """Local N = h (nu^2/g)^(1/3)/k of a film on a vertical wall, at its own Re = 4 Gamma/mu.

        N = max(1.10 Re^(-1/3), 0.759 Re^-0.22), which gives way to 0.023 Re^0.25 Pr^0.5 from Re 1800 to 3600

    Source: Nusselt, Kutateladze and Labuntsov, from textbooks. The linear join is assumed.

    Args:
        re: The film's Reynolds number, 4 Gamma/mu, where Gamma is the flow for each metre of the wall's width.
        pr: The Prandtl number.

    >>> print(f"{falling_film(2700, 2):.4f}")
    0.1840
    """
    smooth = np.maximum(1.10 / np.cbrt(re), 0.759 * np.power(re, -0.22))
    turbulent = 0.023 * np.power(re, 0.25) * np.sqrt(pr)
    nusselt: Array = smooth + np.clip(re / 1800.0 - 1.0, 0.0, 1.0) * (turbulent - smooth)
    return nusselt
