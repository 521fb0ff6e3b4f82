"""From the parts of a mixture and their shares to a fluid."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Index
from hxsize.errors import CaseError, quote
from hxsize.properties import library
from hxsize.properties.library import LibraryFluid
from hxsize.properties.mixtures.gases import GasMixture, with_air_in_parts
from hxsize.properties.mixtures.liquids import LiquidMixture, Pure, why_not
from hxsize.properties.pure.liquids import PureLiquid
from hxsize.properties.table import GAS, LIQUID, Fluid, Property, PropertyTable

_ROOM = 293.15


@dataclass(frozen=True)
class VolatileMixture(Fluid):
    """Such as LPG: a liquid up to its bubble point, and else a gas."""

    name: str
    liquid: LiquidMixture
    gas: GasMixture

    @property
    def source(self) -> str:
        return f"as a liquid, {self.liquid.source}; as a gas, {self.gas.source}"

    @property
    def molar_mass(self) -> float:
        return self.gas.molar_mass

    @property
    def scatter(self) -> dict[Property, float]:
        return self.liquid.scatter

    def phase(self, pressure: float, temperature: Array) -> Index:
        with suppress(CaseError):
            return np.greater(temperature, self.liquid.table(pressure, LIQUID).high.temperature + 1e-6).astype(np.intp)
        return self.gas.phase(pressure, temperature)

    def gas_weight(self, pressure: float, temperature: Array) -> Array:
        return 1.0 * self.phase(pressure, temperature)

    def isobar(self, pressure: float, gas: bool, temperatures: Array, enthalpies: Array | None = None) -> Array | None:
        return self.gas.isobar(pressure, gas, temperatures, enthalpies)

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return (self.gas if phase == GAS else self.liquid).table(pressure, phase)


def _as_a_gas(part: Fluid) -> LibraryFluid | None:
    if isinstance(part, PureLiquid):
        key = next((key for key in library.pure_fluids().values() if library.cas_number(key) == part.number), None)
        return LibraryFluid(part.name, "HEOS", key) if key else None
    return part if isinstance(part, LibraryFluid) and part.backend == "HEOS" else None


def _boils_below_room(gas: LibraryFluid | None) -> bool:
    return gas is not None and (gas.name == "steam" or library.gas_above(gas, 101325.0) < _ROOM)


def mixture(name: str, parts: Mapping[str, tuple[Fluid, float]], by_mass: bool) -> Fluid:
    """One that holds no gas is a liquid. `parts` are by the names that were written, with shares that sum to 1."""
    moles: dict[Pure, float] = {}
    for written, (part, share) in parts.items():
        if not (isinstance(part, PureLiquid) or (isinstance(part, LibraryFluid) and part.backend == "HEOS")):
            raise CaseError(f"{quote(written)} is not a pure substance, and only those can be mixed. Name its parts.")
        moles[part] = moles.get(part, 0.0) + share / ((part.molar_mass or 1.0) if by_mass else 1.0)
    moles = {part: share / sum(moles.values()) for part, share in moles.items()}
    if len(moles) == 1:
        return next(iter(moles))
    gases, liquid = {part: _as_a_gas(part) for part in moles}, LiquidMixture(name, tuple(moles.items()))
    if not any(map(_boils_below_room, gases.values())):
        if reason := why_not(list(moles)):
            raise CaseError(reason)
        return liquid
    if unknown := [part.name for part, gas in gases.items() if gas is None]:
        raise CaseError(f"{unknown[0]} is only known as a liquid, and cannot be mixed with a gas. Leave it out.")
    gas = GasMixture(name, with_air_in_parts({each: moles[part] for part, each in gases.items() if each}))
    liquefies = all(library.critical_point(each)[0] > _ROOM for each in gases.values() if each)
    return VolatileMixture(name, liquid, gas) if liquefies and not why_not(list(moles)) else gas
