"""Water in air, by Magnus's formula with the constants of Alduchov and Eskridge (1996)."""

import numpy as np

from hxsize.arrays import Array, Number

LATENT_HEAT = 2.46e6  # J/kg, at 17 C
_ZERO, _SLOPE, _OFFSET = 610.94, 17.625, 243.04


def saturation_pressure(temperature: Number) -> Array:
    celsius = np.maximum(temperature - 273.15, -200.0)
    return np.asarray(_ZERO * np.exp(_SLOPE * celsius / (celsius + _OFFSET)))


def dew_point(vapour_pressure: Number) -> Array:
    log = np.log(np.maximum(vapour_pressure, 1e-300) / _ZERO)
    return np.asarray(273.15 + _OFFSET * log / (_SLOPE - log))


def water_share(vapour_pressure: Number) -> Array:
    """By mass, of air at 1 atm."""
    moles = np.minimum(vapour_pressure / 101325.0, 1.0)
    return np.asarray(0.622 * moles / (1.0 - 0.378 * moles))
