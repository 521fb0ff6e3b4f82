"""Sodium and potassium nitrate, 60 to 40 by mass. CoolProp's fits start at 300 C, and plants run it from 260 C."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial import Polynomial

from hxsize.properties.given import tabulated
from hxsize.properties.library import LibraryFluid
from hxsize.properties.scaled import SCALABLE
from hxsize.properties.table import Doubt, Fluid, PropertyTable
from hxsize.units.kinds import TEMPERATURE
from hxsize.units.messages import phrase

_COLDEST = 533.15


@dataclass(frozen=True)
class SolarSalt(Fluid):
    name: str = "solar salt (CoolProp INCOMP::NaK)"

    @property
    def source(self) -> str:
        return "CoolProp, INCOMP::NaK, with its fits carried down to 260 °C"

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate()


@lru_cache(maxsize=1)
def _tabulate() -> PropertyTable:
    known_table = LibraryFluid("", "INCOMP", "NaK").table(1e5, 0)
    known = known_table.samples
    t = np.linspace(_COLDEST, known.temperature[-1], 681)
    density, *others = (Polynomial.fit(known.temperature, getattr(known, name), 3)(t) for name in SCALABLE)
    table = tabulated(t, density, *others, -np.gradient(density, t) / density)
    reason = phrase(
        "CoolProp's fits start at {start}, and the salt starts to freeze near {freezes}",
        start=TEMPERATURE.of(known.temperature[0]),
        freezes=TEMPERATURE.of(known_table.freezes_below),
    )
    table.freezes_below = known_table.freezes_below
    table.doubts = (Doubt("viscosity", 0.0, known.temperature[0] - 0.01, 0.05, reason),)
    return table
