"""Pure liquids from the `thermo` package, which is loaded on first use. Its sources are held against each other."""

from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array
from hxsize.errors import CaseError
from hxsize.properties.given import liquid_table
from hxsize.properties.pure.consensus import settled
from hxsize.properties.pure.fits import constants, fits
from hxsize.properties.scaled import SCALABLE
from hxsize.properties.table import Doubt, Edge, Fluid, PropertyTable, doubts_where
from hxsize.units.kinds import PRESSURE
from hxsize.units.messages import phrase

_HOTTEST = 0.9  # of the critical temperature; beyond it, pressure matters
DISPUTE = "the sources disagree, and nothing settles which is right"


@cache
def listed() -> dict[str, str]:
    """Each liquid that has every property, with its CAS number. `python -m tests.tools.make_liquids` writes it."""
    lines = (files(__package__) / "liquids.txt").read_text(encoding="utf-8").splitlines()
    return {name: number for number, _, name in (line.partition(" ") for line in lines)}


class _Data(NamedTuple):
    temperature: Array
    properties: Array  # density, cp, viscosity and conductivity
    low: Edge
    melting: float
    curve: tuple[Array, Array]
    methods: dict[str, list[str]]
    doubts: tuple[Doubt, ...]
    molar_mass: float


@lru_cache(maxsize=256)
def _data(name: str, number: str) -> _Data:
    mass, melting, boiling, critical = constants(number)
    if melting is None:
        raise CaseError(f"{name} has no measured freezing point in the thermo package.")
    t = np.arange(melting, max(_HOTTEST * critical if critical else melting + 300.0, melting + 3.0), 0.5)
    anchor = int(np.abs(t - min(max(293.15, melting + 5.0), boiling or np.inf)).argmin())
    with np.errstate(all="ignore"):
        found = {each: settled(fits(number, each, t), each, anchor) for each in (*SCALABLE, "vapour_pressure")}
    curves = {each: curve for each, curve in found.items() if curve}
    if missing := [each.replace("_", " ") for each in found if each not in curves]:
        raise CaseError(f"{name} has no {' or '.join(missing)} that was fitted to data; estimates are not used.")
    properties, pressure = np.array([curves[each].values for each in SCALABLE]), curves["vapour_pressure"].values
    boils = t[pressure > 0.0], np.log(pressure[pressure > 0.0])
    known = np.isfinite(properties.sum(axis=0)) & (t <= boils[0][-1])
    if known.sum() < 20:
        raise CaseError(f"{name} has no range of temperature in which all its properties were fitted to data.")
    doubts = []
    for each in SCALABLE:
        beyond = np.where(curves[each].stretched & known, 0.07 if each == "specific_heat" else 0.15, np.nan)
        doubts += doubts_where(each, t, beyond, "it follows the trend of a lesser source, or of an estimate")
        doubts += doubts_where(each, t, np.where(known, curves[each].gap / 1.5, np.nan), DISPUTE, disputed=True)
    low, methods = Edge(t[known][0], "freeze" if known[0] else "data"), {each: c.methods for each, c in curves.items()}
    return _Data(t[known], properties[:, known], low, melting, boils, methods, tuple(doubts), 1e-3 * mass)


@dataclass(frozen=True)
class PureLiquid(Fluid):
    name: str
    number: str  # CAS

    def __post_init__(self) -> None:
        _data(self.name, self.number)  # refuses one that lacks a property

    @property
    def source(self) -> str:
        methods = "; ".join(
            f"{label.replace('_', ' ')} {', '.join(used)}"
            for label, used in _data(self.name, self.number).methods.items()
        )
        return f"the thermo package, CAS {self.number}: {methods}"

    @property
    def molar_mass(self) -> float:
        return _data(self.name, self.number).molar_mass

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure)


@lru_cache(maxsize=256)
def _tabulate(liquid: PureLiquid, pressure: float) -> PropertyTable:
    data = _data(liquid.name, liquid.number)

    def properties(t: Array) -> list[Array]:
        return [np.exp(np.interp(t, data.temperature, np.log(row))) for row in data.properties]

    table = liquid_table(properties, data.low, data.temperature[-1], data.curve, pressure)
    if table is None:
        raise CaseError(
            phrase(
                "only liquid {name} is known, and at {pressure} it boils below its data. "
                "Raise the pressure, or give the vapour's properties.",
                name=liquid.name,
                pressure=PRESSURE.of(pressure),
            )
        )
    table.doubts, table.freezes_below = data.doubts, data.melting
    return table
