"""Ethylene glycol in water, above the 60 wt% at which CoolProp's data end."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial.polynomial import polyval, polyval2d

from hxsize.arrays import Array
from hxsize.properties.freezing import freezing_point
from hxsize.properties.given import boils_below_its_data, liquid_table, water_by_mole
from hxsize.properties.library import WATER, LibraryFluid, boiling_curve
from hxsize.properties.table import Edge, Fluid, PropertyTable

LIBRARY_SHARE, _FADE = 0.60, 0.05
RANGE, MOLAR_MASS = (273.15, 423.15), 62.068
# kJ/(kg K): rows are powers of (t - 50), and columns of (100 w - 49.52).
_SPECIFIC_HEAT = (
    (3.44969243, -1.75106131e-2, -6.500687e-5, 3.509995e-8, 1.027679e-8, 1.410706e-10),
    (5.2575507e-3, 4.848820e-5, -1.744302e-6, 1.245819e-9, 3.107839e-10, 0.0),
    (-2.730481e-5, 1.752306e-7, 1.323768e-8, -1.467148e-10, 0.0, 0.0),
    (-5.182718e-9, 3.069004e-10, -6.120226e-12, 0.0, 0.0, 0.0),
)


_MELTS = 260.2, 9960.0  # pure glycol's melting point, and its heat of fusion in J/mol (CRC Handbook)
_ICE_FORMS = 222.0  # K; CoolProp's freezing point at 60 wt%, below which ice forms in no stronger solution


def fit(w: float, temperature: Array) -> Array:
    """Rows of density, cp, viscosity and conductivity, at a mass fraction of glycol."""
    t = temperature - 273.15

    def mixed(glycol: Array, water: Array, c0: float, c1: float, c2: float) -> Array:
        return w * glycol + (1 - w) * water + (glycol - water) * w * (1 - w) * (c0 + c1 * w + c2 * t)

    densities = polyval(t, (1127.68, -0.65816, -6.1765e-4)), polyval(t, (1002.17, -0.116189, -3.58024e-3, 3.73667e-6))
    log_viscosities = -3.61359 + 986.519 / (t + 127.861), -3.758023 + 590.9808 / (t + 137.2645)
    conductivities = polyval(t, (0.24658, 2.5372e-4, -1.3186e-6)), polyval(t, (0.570990, 1.67156e-3, -6.09054e-6))
    return np.array(
        [
            mixed(*densities, 0.30590, 0.13781, -1.8961e-3),
            1e3 * polyval2d(t - 50.0, np.full_like(t, 100 * w - 49.52), _SPECIFIC_HEAT),
            1e-3 * np.exp(mixed(*log_viscosities, -0.165301, -0.287325, 1.10978e-3)),
            mixed(*conductivities, 0.14219, 0.38715, -6.6551e-4),
        ]
    )


def mass_share(by_volume: float) -> float:
    """From the share of the two volumes before they are mixed, at 20 C."""
    glycol, water = (fit(w, np.array([293.15]))[0, 0] for w in (1.0, 0.0))
    return float(by_volume * glycol / (by_volume * glycol + (1.0 - by_volume) * water))


@dataclass(frozen=True)
class StrongGlycol(Fluid):
    name: str
    share: float  # by mass
    by_volume: bool = False  # it was given so, and so joins CoolProp's solution by volume

    @property
    def source(self) -> str:
        return "a fit of unknown origin, within 1.2 % of the CRC Handbook's viscosities; joined to CoolProp at 60 wt%"

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure)


@lru_cache(maxsize=256)
def _tabulate(glycol: StrongGlycol, pressure: float) -> PropertyTable:
    w, curve = glycol.share, boiling_curve(WATER)
    assert curve is not None

    def properties(t: Array) -> list[Array]:
        key, seam = ("AEG", mass_share(LIBRARY_SHARE)) if glycol.by_volume else ("MEG", LIBRARY_SHARE)
        values, fade = fit(w, t), 1.0 - (w - seam) / _FADE
        if fade > 0.0:
            weaker, held = LibraryFluid("", "INCOMP", key, LIBRARY_SHARE).table(1e6, 0), np.minimum(t, 373.15)
            known = [weaker.at(name, held) for name in ("density", "specific_heat", "viscosity", "conductivity")]
            values = values * (1.0 + fade * (np.array(known) / fit(seam, held) - 1.0))
        return list(values)

    water = water_by_mole(w, MOLAR_MASS)  # for Raoult's law
    table = liquid_table(properties, Edge(RANGE[0], "data"), RANGE[1], (curve[0], curve[1] + np.log(water)), pressure)
    if table is None:
        raise boils_below_its_data(glycol.name, pressure)
    glycol_freezes = freezing_point(*_MELTS, 1.0 - water)
    table.freezes_below = max(glycol_freezes, _ICE_FORMS)
    table.caution = 373.15, "fit-stretched"
    return table
