"""Mineral oils and fuels: viscosity by the API Technical Data Book, and cp and k by Cragoe 1929."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.properties.given import tabulated
from hxsize.properties.table import Fluid, Property, PropertyTable

OIL_RANGE = (233.15, 573.15)
OIL_EXPANSION = 7e-4
AT_40, AT_100 = 313.15, 373.15
ISO_GRADES = (2, 3, 5, 7, 10, 15, 22, 32, 46, 68, 100, 150, 220, 320, 460, 680, 1000, 1500, 2200, 3200)
SAE_GRADES = {20: (6.9, 9.3), 30: (9.3, 12.5), 40: (12.5, 16.3), 50: (16.3, 21.9), 60: (21.9, 26.1)}  # cSt at 100 C
_AT_100_F = 559.67 / 1.8
_SOLID = 9.0  # the logarithm of a viscosity in cSt
_INDEX, _GRADE_DENSITY = 95.0, 875.0

Point = tuple[float, float]  # a temperature, and the viscosity there in cSt


def d341(first: Point, second: Point, temperature: Number) -> Array:
    """Viscosity in cSt, by ASTM D341 with its terms for thin oils."""
    (t1, v1), (t2, v2) = first, second
    a, b = (np.log10(np.log10(v + 0.7 + np.exp(-1.47 - 1.84 * v - 0.51 * v * v))) for v in (v1, v2))
    decades = 10.0 ** (a + (b - a) * np.log(temperature / t1) / np.log(t2 / t1))
    z = 10.0 ** np.minimum(decades, _SOLID + 1.0) - 0.7
    return np.asarray(z - np.exp(-0.7487 - 3.295 * z + 0.6119 * z**2 - 0.3191 * z**3))


def singh(known: Point, temperature: Number) -> Array:
    """Viscosity in cSt from a single value, by Singh's rule. That is written for a value at 100 F."""

    def decades(at_100_f: Number, t: Number) -> Array:
        return np.asarray((at_100_f + 0.8696) * (_AT_100_F / t) ** (0.28008 * at_100_f + 1.8616) - 0.8696)

    tried = np.linspace(-0.8, 7.0, 78_001)
    reached = np.maximum.accumulate(decades(tried, known[0]))
    at_100_f = np.interp(np.log10(known[1]), reached, tried, np.nan, np.nan)
    return np.asarray(10.0 ** np.minimum(decades(at_100_f, temperature), _SOLID + 1.0))


def oil_density(density_15: float, temperature: Number) -> Array:
    return np.asarray(density_15 * np.exp(-OIL_EXPANSION * (temperature - 288.15)))


@dataclass(frozen=True)
class MineralOil(Fluid):
    name: str
    viscosities: tuple[Point, ...]  # one or two
    density_15: float
    family: float = 0.0  # of a typical fluid: the standard deviation of ln(viscosity) among those that it stands for
    first_boiling: float | None = None  # of a fuel, at 1 atm

    @property
    def source(self) -> str:
        rule = "ASTM D341" if self.viscosities[1:] else "Singh's rule"
        return f"{rule} for viscosity, and Cragoe 1929 for cp and k"

    @property
    def remarks(self) -> dict[str, str]:
        if self.family:
            return {"typical-fluid": f"It is {self.name}, and yours may differ. A margin allows for that."}
        words = (
            "Its viscosity is estimated from one value, by Singh's rule. A margin allows for the error of that "
            "estimate."
        )
        return {} if self.viscosities[1:] else {"estimated-viscosity": words}

    @property
    def scatter(self) -> dict[Property, float]:
        """All assumed."""
        if self.family:
            return {"viscosity": self.family, "density": 0.02, "specific_heat": 0.05, "conductivity": 0.10}
        return {} if self.viscosities[1:] else {"viscosity": 0.15}

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self)


@lru_cache(maxsize=256)
def _tabulate(oil: MineralOil) -> PropertyTable:
    t, known = np.linspace(*OIL_RANGE, 1361), oil.viscosities
    viscosity = d341(known[0], known[1], t) if known[1:] else singh(known[0], t)
    first = 2 * int(np.ceil(np.count_nonzero(viscosity > 10.0**_SOLID) / 2))
    t, viscosity = t[first:], viscosity[first:]
    celsius, gravity, density = t - 273.15, oil.density_15 / 999.0, oil_density(oil.density_15, t)
    table = tabulated(
        t,
        density,
        (1684.0 + 3.39 * celsius) / np.sqrt(gravity),
        viscosity * 1e-6 * density,
        0.1172 * (1.0 - 0.00054 * celsius) / gravity,
        np.full_like(t, OIL_EXPANSION),
    )
    table.caution = (oil.first_boiling, "may-boil") if oil.first_boiling else None
    return table


def _with_index(at_40: float | None, at_100: float | None) -> tuple[Point, ...]:
    """Both viscosities from one, at the usual viscosity index (ASTM D2270)."""
    from chemicals.viscosity import viscosity_index
    from scipy.optimize import brentq

    def excess(other: float) -> float:
        return float(viscosity_index(1e-6 * (at_40 or other), 1e-6 * (at_100 or other))) - _INDEX

    other = brentq(excess, *((2.001, at_40 / 2) if at_40 else (20.0, 2000.0)))
    return (AT_40, at_40 or other), (AT_100, at_100 or other)


def iso_grade(grade: int) -> MineralOil:
    # The index is not defined for the thinnest grades.
    known = _with_index(grade, None) if grade >= 10 else ((AT_40, float(grade)),)
    return MineralOil(f"a typical ISO VG {grade} oil", known, _GRADE_DENSITY, family=0.10)


def sae_grade(grade: int) -> MineralOil:
    known = _with_index(None, sum(SAE_GRADES[grade]) / 2)
    return MineralOil(f"a typical SAE {grade} oil", known, _GRADE_DENSITY, family=0.15)


KEROSENE = MineralOil("a typical kerosene", ((AT_40, 1.3),), 810.0, family=0.15, first_boiling=423.15)
DIESEL = replace(
    KEROSENE, name="a typical diesel", viscosities=((AT_40, 3.0),), density_15=840.0, family=0.25, first_boiling=443.15
)
