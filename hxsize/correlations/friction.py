"""Darcy friction factors and minor losses."""

import numpy as np

from hxsize.arrays import Array, Number, hold
from hxsize.correlations.annulus import annulus_reynolds
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.joins import line
from hxsize.correlations.laws import buoyancy_share

EXIT_LOSS = 1.0
SHELL_BEND_LOSS = 1.0


def shah_mean(z: Number) -> Array:
    """Apparent f Re from the inlet to z = x/(D Re), in developing laminar flow (Shah 1978)."""
    entry = 3.44 / np.sqrt(z)
    return 4.0 * (entry + (1.25 / (4.0 * z) + 16.0 - entry) / (1.0 + 2.12e-4 / (z * z)))


def shah_local(z: Number) -> Array:
    """Local f Re in developing laminar flow: the derivative of z times `shah_mean`."""
    root = np.sqrt(z)
    weight = z * z / (z * z + 2.12e-4)
    excess = 0.3125 + 16.0 * z - 3.44 * root
    return 4.0 * (1.72 / root + (16.0 - 1.72 / root) * weight + excess * 2.0 * weight * (1.0 - weight) / z)


def colebrook(re: Number, relative_roughness: Number = 0.0) -> Array:
    """Turbulent f, by Newton's method from Haaland's estimate."""
    rough, viscous = relative_roughness / 3.7, 2.51 / re
    root = -1.8 * np.log10(np.power(rough, 1.11) + 6.9 / re)
    for _ in range(3):
        argument = rough + viscous * root
        root = root - (root + 2.0 * np.log10(argument)) / (1.0 + 2.0 / np.log(10.0) * viscous / argument)
    return 1.0 / (root * root)


def _laminar_exponent(c: Conditions, re: Number) -> Number:
    if not c.heated:
        return -0.50
    if c.gas or c.shape != "tube" or not c.horizontal:
        return -0.58
    buoyant = hold(1.65 - 0.013 * np.power(c.gr, 0.17) * np.power(c.pr, 0.84), -0.58, 1.65)
    return -0.58 + buoyancy_share(c, re) * (buoyant + 0.58)


def friction_limits(c: Conditions) -> tuple[Number, Number]:
    """The Re between which friction is transitional."""
    start, end = c.transition or (c.inlet.friction_start, c.inlet.friction_end)
    return start * c.onset, end * c.onset


def friction_factor(conditions: Conditions, relative_roughness: Number = 0.0) -> Array:
    """The local Darcy friction factor, continuous at every Re."""
    c = conditions
    start, end = friction_limits(c)
    equivalent = annulus_reynolds(1.0, c.diameter_ratio) if c.shape == "annulus" else 1.0
    turbulent = colebrook(np.maximum(c.re, end) * equivalent, relative_roughness) * np.power(c.viscosity_ratio, -0.25)
    if not np.count_nonzero(np.less(c.re, end)):
        return turbulent
    slow = np.minimum(c.re, start)
    developing = c.inlet.developing * (shah_local(c.x_over_d / (slow * equivalent)) - 64.0)
    laminar = (64.0 + developing) / (slow * equivalent) * np.power(c.viscosity_ratio, _laminar_exponent(c, slow))
    return line(c.re, start, end, laminar, turbulent)


def tube_bend_loss(re: Number, bore: Number) -> Array:
    """Velocity heads lost in a return bend; `bore` is in metres."""
    return np.divide(1000.0, re) + 0.35 * (1.0 + 0.0254 / bore)


def nozzle_loss(re: Number, start: Number, end: Number) -> Array:
    """Nozzle velocity heads lost in a hairpin: 3 in laminar flow and 1.5 in turbulent."""
    return line(re, start, end, np.asarray(3.0), np.asarray(1.5))
