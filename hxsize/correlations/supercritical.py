"""Turbulent flow above the critical pressure, where the properties swing between the bulk and the wall."""

from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations import tube


class Supercritical(NamedTuple):
    """Ratios to the bulk's properties. The film's are midway between the bulk's temperature and the wall's."""

    weight: Array  # with which these laws replace the ordinary one
    mean_cp: Array  # the enthalpy difference over the temperature difference
    wall_density: Number = 1.0
    exponent: Number = 0.4  # Jackson's n
    film_viscosity: Number = 1.0
    film_conductivity: Number = 1.0

    def nusselt(self, re: Number, pr: Number, heated: bool) -> Array:
        """On the bulk's conductivity: Jackson 2002 if heated, and Dang and Hihara 2004 if cooled."""
        if heated:
            ratios = np.power(self.wall_density, 0.3) * np.power(self.mean_cp, self.exponent)
            return np.asarray(0.0183 * np.power(re, 0.82) * np.sqrt(pr) * ratios)
        # Their Pr steps where the mean cp passes the bulk's. Here it turns over the next 5 %.
        thicker = np.maximum(self.film_viscosity / self.film_conductivity - 1.0, 0.0)
        pr = pr * np.maximum(self.mean_cp, 1.0) * (1.0 + np.clip(20.0 * (self.mean_cp - 1.0), 0.0, 1.0) * thicker)
        return self.film_conductivity * tube.petukhov_form(
            re - 1000.0, pr, tube.filonenko(re / self.film_viscosity), 1.07
        )


def jackson_exponent(bulk: Number, wall: Number, peak: float) -> Array:
    """`peak` is the temperature at which cp is greatest."""
    return np.asarray(
        0.4 + 0.2 * np.maximum(wall / peak - 1.0, 0.0) * np.clip(1.0 - 5.0 * (bulk / peak - 1.0), 0.0, 1.0)
    )


def pressure_weight(reduced_pressure: float) -> float:
    return float(np.clip((reduced_pressure - 1.0) / 0.02, 0.0, 1.0) * np.clip((2.0 - reduced_pressure) / 0.5, 0.0, 1.0))


def temperature_weight(bulk: Array, wall: Array, peak: float) -> Array:
    distance = np.abs(np.clip(peak, np.minimum(bulk, wall), np.maximum(bulk, wall)) / peak - 1.0)
    return np.asarray(np.clip((0.3 - distance) / 0.15, 0.0, 1.0))
