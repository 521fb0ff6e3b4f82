"""A mixture of organic liquids, none of which has an OH group. The rules for any other are far out."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hxsize.arrays import Array
from hxsize.errors import CaseError
from hxsize.properties import library
from hxsize.properties.freezing import freezing_point
from hxsize.properties.given import liquid_table
from hxsize.properties.library import TABLE_HINT, LibraryFluid
from hxsize.properties.pure import fits
from hxsize.properties.pure.liquids import PureLiquid
from hxsize.properties.scaled import SCALABLE
from hxsize.properties.table import LIQUID, Edge, Fluid, Property, PropertyTable
from hxsize.properties.vapour import saturation_line
from hxsize.units.kinds import PRESSURE
from hxsize.units.messages import phrase

Pure = LibraryFluid | PureLiquid
_HYDROXYL = re.compile(r"^O(?![=\d])|(?<!=)O(?:$|\))")  # in a SMILES string
_ALIKE = ("C+", "C*c1[cC]+1C*")  # SMILES without brackets


def _smiles(liquid: Pure) -> str:
    return library.smiles(liquid) if isinstance(liquid, LibraryFluid) else fits.smiles(liquid.number)


def _number(liquid: Pure) -> str:
    return liquid.number if isinstance(liquid, PureLiquid) else library.cas_number(liquid.key)


def _saturated(liquid: Pure) -> PropertyTable:
    """Its whole range, whatever its own boiling point."""
    return saturation_line(liquid).liquid if isinstance(liquid, LibraryFluid) else liquid.table(1e9, LIQUID)


def why_not(liquids: list[Pure]) -> str | None:
    """The reason that these cannot be mixed, if there is one."""
    for liquid in sorted(liquids, key=lambda each: _smiles(each) != "O"):
        if (structure := _smiles(liquid)) == "O":
            return phrase(
                'The rules for a mixture are out by half with water. Name a solution, such as "ethanol 40 wt%", if '
                "<hxsize fluids> lists it. {table_hint}",
                table_hint=TABLE_HINT,
            )
        if _HYDROXYL.search(structure) or not re.search("C(?!l)|c", structure):
            kind = "has an OH group" if _HYDROXYL.search(structure) else "is not one organic substance"
            return f"{liquid.name} {kind}, and the rules for a mixture can then be out by half. " + TABLE_HINT
    return None


@dataclass(frozen=True)
class LiquidMixture(Fluid):
    name: str
    shares: tuple[tuple[Pure, float], ...]  # by mole

    @property
    def source(self) -> str:
        return "its pure liquids: volumes and cp add, ln(viscosity) is the mean by mole, and 1/k² that by mass"

    @property
    def _hydrocarbons(self) -> bool:
        return all(set(re.sub("[^A-Za-z]", "", _smiles(liquid))) <= set("CcH") for liquid, _ in self.shares)

    @property
    def remarks(self) -> dict[str, str]:
        words = "Its viscosity is estimated from its parts. Nine in ten such mixtures lie within -20 to +13 %."
        remarks = {} if self._hydrocarbons else {"estimated-viscosity": words}
        if self.activities(np.array([300.0])) is None:
            remarks["boiling-unknown"] = (
                "UNIFAC has no data for these liquids together, so the bubble point is by Raoult's law. "
                "The mixture may boil 10 K or more below that."
            )
        return remarks

    def activities(self, t: Array) -> Array | None:
        """Returns a row of activity coefficients for each liquid. Alkanes are alike, and so are alkylbenzenes."""
        structures = [re.sub("[()]", "", _smiles(liquid)) for liquid, _ in self.shares]
        if any(all(re.fullmatch(family, each) for each in structures) for family in _ALIKE):
            return np.ones((len(structures), len(t)))
        numbers = [_number(each) for each, _ in self.shares]
        return fits.activity_coefficients(numbers, [share for _, share in self.shares], t)

    @property
    def scatter(self) -> dict[Property, float]:
        """The viscosity's is from measured pairs."""
        return {"viscosity": 0.08 if self._hydrocarbons else 0.10, "conductivity": 0.04}

    @property
    def molar_mass(self) -> float:
        return sum(share * (liquid.molar_mass or 0.0) for liquid, share in self.shares)

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure)


def _freezes_at(mixture: LiquidMixture, tables: list[PropertyTable]) -> float:
    """Returns the temperature at which the first part freezes out, or NaN if no part's freezing point is known.

    A part whose heat of fusion is not known is taken to freeze as early as it does alone.
    """
    points = []
    for place, ((liquid, share), table) in enumerate(zip(mixture.shares, tables, strict=True)):
        if table.freezing and share > 0.0:
            pure, heat = table.freezing.temperature, fits.heat_of_fusion(_number(liquid))
            found = mixture.activities(np.array([freezing_point(pure, heat, share) if heat else pure]))
            points.append(
                freezing_point(pure, heat, share * (1.0 if found is None else found[place, 0])) if heat else pure
            )
    return max(points, default=np.nan)


@lru_cache(maxsize=256)
def _tabulate(mixture: LiquidMixture, pressure: float) -> PropertyTable:
    tables, moles = [_saturated(each) for each, _ in mixture.shares], np.array([each for _, each in mixture.shares])
    masses = moles * [each.molar_mass for each, _ in mixture.shares] / mixture.molar_mass
    low, high = max(each.low.temperature for each in tables), min(each.high.temperature for each in tables)

    def properties(t: Array) -> list[Array]:
        rho, cp, mu, k = (np.array([table.at(name, t) for table in tables]) for name in SCALABLE)
        return [1.0 / (masses @ (1.0 / rho)), masses @ cp, np.exp(moles @ np.log(mu)), (masses @ k**-2.0) ** -0.5]

    t = np.linspace(low, max(high, low + 1.0), 400)
    activities = 1.0 if (found := mixture.activities(t)) is None else found
    curve = t, np.log(moles @ (activities * np.array([table.vapour_pressure(t) for table in tables])) + 1e-30)
    if (table := liquid_table(properties, Edge(low, "data"), high, curve, pressure)) is None:
        raise CaseError(
            phrase(
                "at {pressure}, {name} has no range in which it is a liquid and all its parts have data. "
                "Raise the pressure, or give its properties.",
                pressure=PRESSURE.of(pressure),
                name=mixture.name,
            )
        )
    table.freezes_below = _freezes_at(mixture, tables)
    parts = zip(tables, masses.tolist(), strict=True)
    table.doubts = tuple(
        doubt._replace(deviation=share * doubt.deviation) for own, share in parts if share > 0.2 for doubt in own.doubts
    )
    return table
