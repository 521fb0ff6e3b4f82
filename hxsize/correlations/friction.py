"""Darcy friction factors and minor losses."""

from __future__ import annotations  # so that `help` shows the short names of the types

import math

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations import auto, buoyancy, coil, sources
from hxsize.correlations.annulus import annulus_reynolds
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.joins import Use, line
from hxsize.correlations.rheology import stress_ratio, turbulent_friction_ratio
from hxsize.correlations.tape import friction_terms

EXIT_LOSS = 1.0
SHELL_BEND_LOSS = 1.0


def shah_mean(z: Number) -> Array:
    """Apparent Darcy f Re from the inlet to z = x/(D Re), in developing laminar flow.

        f Re = 4 [3.44/sqrt(z) + (1.25/(4 z) + 16 - 3.44/sqrt(z)) / (1 + 2.12e-4/z^2)]

    Source: Shah 1978, from secondary sources.

    Args:
        z: The distance from the inlet, as x/(D Re).

    >>> print(f"{shah_mean(0.01):.2f}")
    154.07
    """
    entry = 3.44 / np.sqrt(z)
    return 4.0 * (entry + (1.25 / (4.0 * z) + 16.0 - entry) / (1.0 + 2.12e-4 / (z * z)))


def shah_local(z: Number) -> Array:
    """Local Darcy f Re at z = x/(D Re), in developing laminar flow. Far from the inlet it is 64.

        f Re = d(z shah_mean(z))/dz

    Source: Shah 1978, from secondary sources.

    Args:
        z: The distance from the inlet, as x/(D Re).

    >>> print(f"{shah_local(10.0):.1f}")
    64.0
    """
    root = np.sqrt(z)
    weight = z * z / (z * z + 2.12e-4)
    excess = 0.3125 + 16.0 * z - 3.44 * root
    return 4.0 * (1.72 / root + (16.0 - 1.72 / root) * weight + excess * 2.0 * weight * (1.0 - weight) / z)


def colebrook(re: Number, relative_roughness: Number = 0.0) -> Array:
    """Darcy f of turbulent flow, by Newton's method from Haaland's estimate.

        1/sqrt(f) = -2 log10[roughness/(3.7 D) + 2.51/(Re sqrt(f))]

    Source: Colebrook, from textbooks.

    Args:
        re: The Reynolds number.
        relative_roughness: The wall's roughness over the diameter.

    >>> print(f"{colebrook(1e5, 1e-3):.4f}")
    0.0222
    """
    rough, viscous = relative_roughness / 3.7, 2.51 / re
    root = -1.8 * np.log10(np.power(rough, 1.11) + 6.9 / re)
    slope = 2.0 / math.log(10.0) * viscous
    for _ in range(3):
        argument = rough + viscous * root
        root = root - (root + 2.0 * np.log10(argument)) * argument / (argument + slope)
    return 1.0 / (root * root)


def laminar_exponent(c: Conditions, re: Number) -> Array:
    """m in f M^m, without buoyancy. Near an inlet only a thin layer has the wall's viscosity."""
    gz, ratio = c.graetz(re), np.clip(c.viscosity_ratio, *sources.LAMINAR_FRICTION.ranges["viscosity_ratio"])
    if c.shape == "annulus":
        layer = 0.18 * np.sqrt(c.diameter_ratio) / (1.0 + np.sqrt(gz / (1.2e5 * np.sqrt(ratio))))
        if c.shear:
            thinning = 0.08 * np.log(ratio) / (1.0 + gz / 280.0) - 0.125 * np.sqrt(c.diameter_ratio)
            layer = layer - (1.0 - 1.0 / c.shear.d) * thinning
        return np.asarray(0.05 * np.log(ratio) / (1.0 + gz / 100.0) - layer)
    if c.shape == "bundle":
        return np.asarray(-0.40 / (1.0 + np.sqrt(gz / (400.0 * np.power(ratio, 0.14)))))
    n, d = (c.shear.n, c.shear.d) if c.shear else (1.0, 1.0)
    exponent: Array = (0.37 / d - 1.0) / (1.0 + np.sqrt(gz / (1600.0 * d**1.4 * np.power(ratio, 0.44 / n ** (2 / 3)))))
    return exponent


def friction_limits(c: Conditions) -> tuple[Number, Number]:
    """The Re between which friction is transitional."""
    start, end = c.transition or (c.inlet.friction_start, c.inlet.friction_end)
    return start * c.onset, end * c.onset


def friction_uses(c: Conditions) -> list[Use]:
    return [Use(sources.LAMINAR_FRICTION, np.less(c.re, friction_limits(c)[1]), c.re)]


def _heat_factor(c: Conditions, re: Number, stirred: bool) -> Array:
    """Returns the factor on the laminar f for the wall's viscosity and, if it is `stirred`, for buoyancy."""
    exponent, stirring = laminar_exponent(c, re), np.asarray(1.0)
    if stirred and c.horizontal and c.shape != "bundle":
        law = buoyancy.friction_in_a_tube if c.shape == "tube" else buoyancy.friction_in_an_annulus
        stirred_exponent, stirring = law(c.ra, c.pr)
        exponent = exponent + auto.buoyant_share(c, re) * (stirred_exponent - exponent)
    factor = np.power(c.viscosity_ratio, exponent)
    whole: Array = stirring * (stress_ratio(c.shear, factor, c.shape != "tube") if c.shear else factor)
    return whole


def _turbulent(c: Conditions, re: Number, relative_roughness: Number) -> Array:
    factor = colebrook(re, relative_roughness)
    if c.shear:
        factor = factor * turbulent_friction_ratio(re, c.shear.n_prime)
    if c.curvature is not None:
        factor = factor + coil.added_friction(c.curvature)
    whole: Array = factor * np.power(c.viscosity_ratio, -0.25)
    return whole


def _through_the_transition(c: Conditions, equivalent: Number, relative_roughness: Number) -> Array:
    start, end = friction_limits(c)
    if c.well_turbulent and not (c.shear or np.less(c.re, end).any() or np.less(c.viscosity_ratio, 0.1).any()):
        return _turbulent(c, c.re * equivalent, relative_roughness)
    slow, section = np.minimum(c.re, start), c.fins or c.bundle
    developed, heat_factor = section.f_re if section else 64.0, _heat_factor(c, slow, stirred=True)
    developing = c.inlet.developing * (shah_local(c.x_over_d / (slow * equivalent)) - 64.0)
    laminar: Array = (developed + developing) / (slow * equivalent) * heat_factor
    if not np.greater(c.re, start).any():
        return laminar + 0.0 * relative_roughness  # in the shape that any other flow would give
    turbulent = _turbulent(c, np.maximum(c.re, end) * equivalent, relative_roughness)
    # Without this floor, a strongly stirred flow would lose less pressure as it ran faster.
    floor = (developed + np.minimum(developing, 0.0)) / (c.re * equivalent) * heat_factor
    factor: Array = np.maximum(line(c.re, start, end, laminar, turbulent), floor)
    return factor


def friction_factor(conditions: Conditions, relative_roughness: Number = 0.0) -> Array:
    """The local Darcy friction factor that the solver uses. It is continuous at every Re.

        f = f_laminar M^m up to the inlet's first limit, f_Colebrook M^-0.25 from its second, and a line between

    M is mu/mu_wall. In a horizontal pipe, buoyancy moves m and adds to the laminar f.
    An annulus takes both laws at `annulus_reynolds`. A tape has Manglik and Bergles's one formula.
    Source: Shah 1978 and Colebrook. The exponents and limits, with their standing, are in the manual's Physics.

    Args:
        conditions: The state of the flow.
        relative_roughness: The wall's roughness over the diameter.

    >>> from hxsize.correlations import inlet
    >>> print(f"{friction_factor(Conditions(re=1000, pr=7, inlet=inlet('developed'))):.3f}")
    0.064
    """
    c = conditions
    if c.tape:
        laminar, turbulent = friction_terms(c.re, c.tape)
        laminar = laminar * np.power(c.viscosity_ratio, laminar_exponent(c, c.re))
        return np.power(laminar**10 + (turbulent * np.power(c.viscosity_ratio, -0.25)) ** 10, 0.1)
    equivalent = annulus_reynolds(1.0, c.diameter_ratio) if c.shape == "annulus" else 1.0
    straight = _through_the_transition(c, equivalent, relative_roughness)
    if c.curvature is None:
        return straight
    swirl = coil.laminar_friction_gain(c.dean(c.re), c.annulus_ratio)
    swirling = 64.0 / (c.re * equivalent) * _heat_factor(c, c.re, stirred=False) * swirl
    return straight + coil.coil_weight(c.curvature) * np.maximum(swirling - straight, 0.0)


def tube_bend_loss(re: Number, bore: Number) -> Array:
    """Velocity heads lost in a return bend; `bore` is in metres."""
    return np.divide(1000.0, re) + 0.35 * (1.0 + 0.0254 / bore)


def nozzle_loss(re: Number, start: Number, end: Number) -> Array:
    """Nozzle velocity heads lost in a hairpin: 3 in laminar flow and 1.5 in turbulent."""
    return line(re, start, end, np.asarray(3.0), np.asarray(1.5))
