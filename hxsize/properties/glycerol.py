"""Glycerol in water, at any share and from 0 to 100 C. CoolProp's data end at 60 wt% and at 40 C."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hxsize.arrays import Array
from hxsize.properties.given import boils_below_its_data, liquid_table, water_by_mole
from hxsize.properties.library import WATER, boiling_curve
from hxsize.properties.table import Edge, Fluid, PropertyTable

RANGE, MOLAR_MASS = (273.15, 373.15), 92.094
# Shares by mass, and freezing points in C (Lane 1925).
_FREEZING = (0.6, 0.667, 0.7, 0.8, 0.9, 0.95, 1.0), (-34.7, -46.5, -38.9, -20.3, -1.6, 7.7, 17.0)


def fit(w: float, temperature: Array) -> Array:
    """Returns rows of density, cp, viscosity and conductivity, at a mass fraction of glycerol.

    The density is by Volk and Kähler 2018, and the viscosity by Cheng 2008. The specific heat is the mean by mass of
    those of the two liquids, and the conductivity is the geometric mean.
    """
    t, water = temperature - 273.15, WATER.table(1e6, 0)
    contraction = 1.0 + (1.78e-6 * t**2 - 1.82e-4 * t + 1.41e-2) * np.sin(np.pi * w**1.31) ** 0.81
    density = contraction / (w / (1273.0 - 0.612 * t) + (1.0 - w) / water.at("density", temperature))
    a = 0.705 - 0.0017 * t
    b = (4.9 + 0.036 * t) * a**2.5
    alpha = 1.0 - w + a * b * w * (1.0 - w) / (a * w + b * (1.0 - w))
    of_water = 1.790e-3 * np.exp((-1230.0 - t) * t / (36100.0 + 360.0 * t))
    of_glycerol = 12.1 * np.exp((-1233.0 + t) * t / (9900.0 + 70.0 * t))
    return np.array(
        [
            density,
            w * (2243.0 + 5.18 * t) + (1.0 - w) * water.at("specific_heat", temperature),
            of_water**alpha * of_glycerol ** (1.0 - alpha),
            (0.2843 + 1.31e-4 * t) ** w * water.at("conductivity", temperature) ** (1.0 - w),
        ]
    )


@dataclass(frozen=True)
class StrongGlycerol(Fluid):
    name: str
    share: float  # by mass

    @property
    def source(self) -> str:
        return "Cheng 2008 for viscosity, Volk and Kähler 2018 for density, and means of the two liquids for cp and k"

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure)


@lru_cache(maxsize=256)
def _tabulate(glycerol: StrongGlycerol, pressure: float) -> PropertyTable:
    w, curve = glycerol.share, boiling_curve(WATER)
    assert curve is not None
    freezes = 273.15 + float(np.interp(w, *_FREEZING))
    low = Edge(freezes, "freeze") if freezes > RANGE[0] else Edge(RANGE[0], "data")
    by_raoult = curve[0], curve[1] + np.log(water_by_mole(w, MOLAR_MASS))
    if (table := liquid_table(lambda t: list(fit(w, t)), low, RANGE[1], by_raoult, pressure)) is None:
        raise boils_below_its_data(glycerol.name, pressure)
    table.freezes_below = freezes
    return table
