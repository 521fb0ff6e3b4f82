"""A stream that condenses or boils as it flows. All arguments are SI; x is the quality, and G the whole mass flux."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations import tube
from hxsize.correlations.condensing import falling_film

_G = 9.81
JOIN = 0.02  # the quality below which a condensing h runs in a line to the liquid's own


class Saturated(NamedTuple):
    """The liquid at its bubble point, and the vapour at its dew point."""

    rho_l: float
    rho_v: float
    mu_l: float
    mu_v: float
    k_l: float
    k_v: float
    cp_l: float
    cp_v: float
    latent: float
    glide: float
    surface_tension: float
    reduced_pressure: float
    molar_mass: float  # g/mol
    hydrocarbon: bool

    @property
    def pr_l(self) -> float:
        return self.mu_l * self.cp_l / self.k_l

    @property
    def critical_flux(self) -> float:
        """Zuber's."""
        return float(
            0.131 * self.latent * self.rho_v**0.5 * (_G * self.surface_tension * (self.rho_l - self.rho_v)) ** 0.25
        )


def _all_as(mu: float, cp: float, k: float, flux: Number, diameter: Number) -> Array:
    """Dittus and Boelter's h, with the whole flow as one phase."""
    return np.asarray(tube.dittus_boelter(flux * diameter / mu, mu * cp / k) * k / diameter)


def glide_resistance(s: Saturated, x: Number, flux: Number, diameter: Number) -> Number:
    """Bell and Ghaly's."""
    if not s.glide:
        return 0.0
    return np.asarray(np.power(x, 0.2) * s.cp_v * s.glide / (s.latent * _all_as(s.mu_v, s.cp_v, s.k_v, flux, diameter)))


def wallis(rho_l: Number, rho_v: Number, flux: Number, diameter: Number) -> Array:
    """A vapour's dimensionless velocity."""
    return np.asarray(flux / np.sqrt(_G * diameter * rho_v * (rho_l - rho_v)))


def condensation(
    s: Saturated, x: Array, flux: Number, diameter: Number, surface: Number, liquid: Number, horizontal: bool = True
) -> Callable[[Number], Array]:
    """h by Cavallini et al. 2006, as a function of how far the wall is below saturation.

    `diameter` is the heated perimeter's, `surface` that of the cooled surface, and `liquid` the liquid's own h.
    Downward, it is the greater of the annular h and a falling film's.
    """
    joined, x = np.clip(x / JOIN, 0.0, 1.0), np.clip(x, JOIN, 1.0)
    plain, wetness = _all_as(s.mu_l, s.cp_l, s.k_l, flux, diameter), (1.0 - x) / x
    ratios = (s.rho_l / s.rho_v) ** 0.3685 * (s.mu_l / s.mu_v) ** 0.2363 * max(1.0 - s.mu_v / s.mu_l, 0.0) ** 2.144
    annular, film = plain * (1.0 + 1.128 * ratios * s.pr_l**-0.1 * np.power(x, 0.817)), np.zeros(())
    if horizontal:
        martinelli = np.power(wetness, 0.9) * ((s.rho_v / s.rho_l) ** 0.5 * (s.mu_l / s.mu_v) ** 0.1)
        slowness = np.cbrt(
            ((4.3 * np.power(martinelli, 1.111) + 1.0) / 7.5) ** 3 + (1.6 if s.hydrocarbon else 2.6) ** -3
        )
        r = np.minimum(x * wallis(s.rho_l, s.rho_v, flux, diameter) * slowness, 1.0)
        nusselt = 0.725 * np.power(_G * s.rho_l * (s.rho_l - s.rho_v) * s.k_l**3 * s.latent / (s.mu_l * surface), 0.25)
        steady = np.power(r, 0.2) * annular + (1.0 - r) * (1.0 - np.power(x, 0.087)) * plain
        film = (1.0 - r) * nusselt / (1.0 + 0.741 * np.power(wetness, 0.3321))
    else:
        re = flux * diameter * (1.0 - np.minimum(x, 0.99)) / s.mu_l  # 4 Gamma/mu
        steady = np.maximum(annular, falling_film(re, s.pr_l) * s.k_l / np.cbrt((s.mu_l / s.rho_l) ** 2 / _G))
    resistance, rest = glide_resistance(s, x, flux, diameter), (1.0 - joined) * liquid

    def coefficient(difference: Number) -> Array:
        h = steady + film * np.power(difference, -0.25)
        return np.asarray(rest + joined * (1.0 / (1.0 / h + resistance) if s.glide else h))

    return coefficient


def dry_out(s: Saturated, flux: Number, diameter: Number) -> Callable[[Number], tuple[Array, Array]]:
    """The qualities at which the wall starts to dry and is dry, as a function of the heat flux (Wojtan et al. 2005)."""
    weber, froude = flux**2 * diameter / (s.rho_v * s.surface_tension), wallis(s.rho_l, s.rho_v, flux, diameter) ** 2
    density, most = s.rho_v / s.rho_l, s.critical_flux
    starts = np.asarray(0.235 * weber**0.17 * froude**0.37 * density**0.25 * most**-0.70)
    ends = np.asarray(0.0058 * weber**0.38 * froude**0.15 * density**-0.09 * most**-0.27)

    def qualities(q: Number) -> tuple[Array, Array]:
        first = 0.58 * np.exp(0.52 - starts * np.power(q, 0.70))
        last = 0.61 * np.exp(0.57 - ends * np.power(q, 0.27))
        return first, np.clip(last, first + 0.02, 1.0)

    return qualities


def boiling(
    s: Saturated, x: Array, flux: Number, diameter: Number, liquid: Number, vapour: Number, horizontal: bool = True
) -> Callable[[Number], Array]:
    """h by Gungor and Winterton 1987 with dry-out, as a function of the heat flux.

    `liquid` and `vapour` are the h of the whole flow as each phase. A glide takes Thome and Shakir's factor.
    """
    x, froude = np.clip(x, 0.0, 1.0), flux**2 / (s.rho_l**2 * _G * diameter)
    slow = np.minimum(froude, 0.05)
    stratified = np.asarray(slow ** (0.1 - 2.0 * slow) if horizontal else 1.0)
    plain, qualities = _all_as(s.mu_l, s.cp_l, s.k_l, flux, diameter), dry_out(s, flux, diameter)
    dry = vapour * np.power(x + (1.0 - x) * (s.rho_v / s.rho_l), 0.8)
    bubbles, sweeping = np.asarray(3000.0 * (flux * s.latent) ** -0.86), np.asarray(1.12 * (s.rho_l / s.rho_v) ** 0.41)
    cooper = 55.0 * s.reduced_pressure**0.12 * (-np.log10(s.reduced_pressure)) ** -0.55 * s.molar_mass**-0.5

    def coefficient(q: Number) -> Array:
        starts, ends = qualities(q)
        wetted = np.minimum(x, starts)
        h = plain * np.power(left := 1.0 - wetted, 0.8)
        nucleate = h * (1.0 + bubbles * np.power(q, 0.86))
        convective = h * sweeping * np.power(wetted / left, 0.75)
        if s.glide:
            nucleate = nucleate / (
                1.0 - cooper * np.power(q, -0.33) * s.glide * np.expm1(-q / (3e-4 * s.rho_l * s.latent))
            )
            convective = convective / (1.0 + convective * glide_resistance(s, wetted, flux, diameter))
        wet = np.maximum(stratified * (nucleate + convective), liquid)
        return np.asarray(wet + np.clip((x - starts) / (ends - starts), 0.0, 1.0) * (dry - wet))

    return coefficient


def boiling_onset(s: Saturated, saturation: Number, q: Number) -> Array:
    """The wall's superheat at which bubbles start, by Davis and Anderson."""
    return np.asarray(np.sqrt(8.0 * s.surface_tension * saturation * q / (s.k_l * s.latent * s.rho_v)))


def friction_gradient(x: Array, liquid: Number, vapour: Number, hidden: Number = 0.0) -> Array:
    """Mueller-Steinhagen and Heck's, from the gradients of the whole flow as each phase.

    Its excess over the vapour's own is due to the film. That comes in along a line, up to a moisture of `hidden`.
    """
    gradient = (liquid + (vapour - liquid) * (x + x)) * np.cbrt(wet := 1.0 - x) + vapour * (x * x * x)
    return np.asarray(gradient + np.maximum(1.0 - wet / (hidden + 1e-300), 0.0) * (vapour - gradient))


def hidden_moisture(s: Saturated, flux: Number, diameter: Number, friction: Number, roughness: Number) -> Array:
    """The moisture at which a laminar film, driven by the vapour's shear, is as thick as the wall's roughness."""
    shear = friction * flux**2 / (8.0 * s.rho_v)
    return np.minimum(2.0 * s.rho_l * shear * roughness**2 / (s.mu_l * flux * diameter), 0.1)


def void_fraction(x: Array, rho_l: Number, rho_v: Number) -> Array:
    """Zivi's."""
    return np.asarray(x / (x + (1.0 - x) * np.power(rho_v / rho_l, 2 / 3)))


def momentum_volume(x: Array, rho_l: Number, rho_v: Number) -> Array:
    """x^2/(rho_v e) + (1 - x)^2/(rho_l (1 - e)) with Zivi's void e, in a form that holds at both ends."""
    slip = np.power(rho_v / rho_l, 2 / 3)
    return np.asarray((x + (1.0 - x) * slip) * (x / rho_v + (1.0 - x) / (rho_l * slip)))
