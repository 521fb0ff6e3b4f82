"""A mixture of gases: CoolProp's equation of state, with Wilke's viscosity and Mason and Saxena's conductivity."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hxsize.arrays import Array, Index
from hxsize.errors import CaseError
from hxsize.properties import library
from hxsize.properties.library import GasStates, LibraryFluid
from hxsize.properties.mixtures.dew import Shares, dry, envelope, lowest_temperature
from hxsize.properties.pure.consensus import settled
from hxsize.properties.pure.fits import fits
from hxsize.properties.sampling import Row, sample
from hxsize.properties.table import GAS, Doubt, Edge, Fluid, Property, PropertyTable
from hxsize.units.kinds import PRESSURE
from hxsize.units.messages import phrase

_RANGE = (120.0, 1500.0)
_AIR = {"Nitrogen": 0.7812, "Oxygen": 0.2096, "Argon": 0.0092}
_CHECKED_UP_TO, _IDEAL_UP_TO = 20e5, 10e5  # Pa: the rules for transport, and the sum of the pure gases
_DENSE_FROM, _DILUTE = 40e5, 1e3  # Pa; by the first, CoolProp's effect of the density counts in full
Transport = Callable[[float, float], tuple[float, float]]


def wilke(shares: Array, molar_masses: Array, viscosities: Array) -> Array:
    """Each gas's weight in the mixture's viscosity, and in its conductivity.

    >>> viscosities = np.array([1462, 2031, 1754])  # Bird, Stewart and Lightfoot, example 1.4-2
    >>> round(wilke(np.array([0.133, 0.039, 0.828]), np.array([44.01, 32.0, 28.02]), viscosities) @ viscosities)
    1714
    """
    masses = molar_masses[:, None] / molar_masses
    phi = (1.0 + np.sqrt(viscosities[:, None] / viscosities) * masses**-0.25) ** 2 / np.sqrt(8.0 * (1.0 + masses))
    return np.asarray(shares / (phi @ shares))


@lru_cache(maxsize=64)
def _transport(gas: LibraryFluid) -> Transport:
    """Carbon monoxide takes nitrogen's, which is within 5 %. Any other that CoolProp lacks takes thermo's fits."""
    if gas.key == "CarbonMonoxide" or library.has_transport(gas.key):
        return GasStates({LibraryFluid("", "HEOS", "Nitrogen") if gas.key == "CarbonMonoxide" else gas: 1.0}).transport
    t, number = np.arange(*_RANGE, 5.0), library.cas_number(gas.key)
    with np.errstate(all="ignore"):
        curves = [settled(fits(number, name, t), name, 36) for name in ("gas_viscosity", "gas_conductivity")]
    if None in curves:
        raise CaseError(f"{gas.name} has no measured viscosity or conductivity as a gas. Leave it out of the mixture.")
    viscosity, conductivity = (each.values for each in curves if each)
    return lambda _, at: (float(np.interp(at, t, viscosity)), float(np.interp(at, t, conductivity)))


def _spaced(key: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])", " ", key).lower()


def with_air_in_parts(shares: Mapping[LibraryFluid, float]) -> Shares:
    whole: dict[str, float] = {}
    for gas, share in shares.items():
        for key, part in (_AIR if gas.key == "Air" else {gas.key: 1.0}).items():
            whole[key] = whole.get(key, 0.0) + share * part
    return tuple((LibraryFluid(key, "HEOS", key), share) for key, share in whole.items())


@dataclass(frozen=True)
class GasMixture(Fluid):
    name: str
    shares: Shares
    typical: bool = False

    @property
    def source(self) -> str:
        return (
            "CoolProp's mixture for density and cp; Wilke's rule for viscosity, and Mason and Saxena's for k, "
            "with CoolProp's effect of the density above 20 bar"
        )

    @property
    def remarks(self) -> dict[str, str]:
        parts = ", ".join(f"{100 * share:.3g} % {_spaced(gas.name)}" for gas, share in self.shares)
        words = f"It is {self.name}, with {parts} by mole, and yours may differ. A margin allows for that."
        return {"typical-fluid": words} if self.typical else {}

    @property
    def scatter(self) -> dict[Property, float]:
        """All assumed."""
        own: dict[Property, float] = {"density": 0.05, "specific_heat": 0.05, "viscosity": 0.03, "conductivity": 0.05}
        return own if self.typical else {}

    @property
    def molar_mass(self) -> float:
        return sum(share * (gas.molar_mass or 0.0) for gas, share in self.shares)

    @property
    def radiating_share(self) -> float:
        return sum(share for gas, share in self.shares if gas.key in ("Water", "CarbonDioxide"))

    @property
    def is_meant_as_a_gas(self) -> bool:
        return True

    def phase(self, pressure: float, temperature: Array) -> Index:
        return np.full(temperature.shape, GAS, dtype=np.intp)

    def gas_weight(self, pressure: float, temperature: Array) -> Array:
        return np.ones(temperature.shape)

    def isobar(self, pressure: float, gas: bool, temperatures: Array, enthalpies: Array | None = None) -> Array | None:
        states = _states(self.shares)
        return states.isobar(pressure, temperatures, enthalpies) if states else None

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure)


@lru_cache(maxsize=64)
def _states(shares: Shares) -> GasStates | None:
    """None where CoolProp lacks one of the pairs."""
    with suppress(ValueError):
        return GasStates(dict(shares))
    return None


@lru_cache(maxsize=256)
def _dense_excess(shares: Shares, pressure: float) -> tuple[Array, Array] | None:
    """Returns temperatures, and what its density adds to a mixture's viscosity and conductivity at each.

    CoolProp takes each part at the density of the whole, which water vapour never has. So water is left out.
    """
    (rest, whole), found = dry(shares), dict[float, Array]()
    if (states := _states(rest)) is None:
        return None
    coldest = max(lowest_temperature(shares, pressure).temperature, _RANGE[0])
    for t in (coldest - 10.0 + np.geomspace(_RANGE[1] - coldest + 10.0, 10.0, 48)).tolist():
        with suppress(ValueError, RuntimeError):
            dense, thin = (np.array(states.transport(each, t)) for each in (whole * pressure, _DILUTE))
            last = next(reversed(found.values()), 0.0)
            # A part that would be two phases by itself can give a spike.
            if (np.abs(whole * (dense - thin) - last) < 0.5 * (thin + last)).all():
                found[t] = whole * (dense - thin)
    return (np.array(list(found))[::-1], np.array(list(found.values()))[::-1].T) if len(found) > 24 else None


def _doubts(mixture: GasMixture, pressure: float, hottest: float) -> tuple[Doubt, ...]:
    low, high = _RANGE
    doubts = [Doubt("specific_heat", hottest, high, 0.02, "the equation of one of its gases is used past its range")]
    if 0.1 < sum(share for gas, share in mixture.shares if gas.key == "Hydrogen") < 0.9:
        doubts.append(Doubt("conductivity", low, high, 0.08, "with so much hydrogen, the rule is 5 to 11 % high"))
    if pressure > _CHECKED_UP_TO and _dense_excess(mixture.shares, pressure) is None:
        reason = "CoolProp has no viscosity or conductivity for this mixture, and the rules only hold at low pressure"
        doubts.append(Doubt("conductivity", low, high, 0.1, reason, disputed=pressure > _DENSE_FROM))
    if pressure > _IDEAL_UP_TO and envelope(dry(mixture.shares)[0]) is None:
        dew = lowest_temperature(mixture.shares, pressure).temperature
        reason = "CoolProp has no phase envelope for it, so its dew point is by Raoult's law, and it may be condensing"
        doubts.append(Doubt("specific_heat", low, dew + 20.0, 0.1, reason, disputed=True))
    if _states(mixture.shares) is None and pressure > _IDEAL_UP_TO:
        reason = "CoolProp lacks a pair of its gases, so they are added up, which can be 14 % low in a dense gas"
        doubts.append(Doubt("specific_heat", low, high, 0.1, reason, disputed=True))
    return tuple(doubts)


@lru_cache(maxsize=256)
def _tabulate(mixture: GasMixture, pressure: float) -> PropertyTable:
    gases, shares = [gas for gas, _ in mixture.shares], np.array([share for _, share in mixture.shares])
    masses, whole = np.array([gas.molar_mass for gas in gases]), _states(mixture.shares)
    alone, transports = [GasStates({gas: 1.0}) for gas in gases], list(map(_transport, gases))
    partial, by_mass = (shares * pressure).tolist(), shares * masses / mixture.molar_mass

    def added_up(temperature: float) -> tuple[float, float, float, float]:
        h, rho, cp, _ = np.array([each.thermal(p, temperature) for each, p in zip(alone, partial, strict=True)]).T
        ratio = 1.0 / (1.0 - min(pressure / (rho.sum() * temperature * (by_mass @ cp)), 0.4))
        return by_mass @ h, rho.sum(), by_mass @ cp, np.sqrt(ratio * pressure / rho.sum())

    def by_wilkes_rule(pressures: list[float], temperature: float) -> Array:
        each = np.array([part(p, temperature) for part, p in zip(transports, pressures, strict=True)])
        return np.asarray(wilke(shares, masses, each[:, 0]) @ each if (each > 0.0).all() else np.full(2, np.nan))

    def transport(temperature: float) -> Array:
        weight = min((pressure - _CHECKED_UP_TO) / (_DENSE_FROM - _CHECKED_UP_TO), 1.0)
        if weight <= 0.0 or (excess := _dense_excess(mixture.shares, pressure)) is None:
            return by_wilkes_rule(partial, temperature)
        dense = by_wilkes_rule((shares * _DILUTE).tolist(), temperature) + [
            np.interp(temperature, excess[0], row) for row in excess[1]
        ]
        return np.asarray(weight * dense + (1.0 - weight) * by_wilkes_rule(partial, temperature))

    def probe(temperature: float) -> Row | None:
        with suppress(ValueError, RuntimeError):
            h, rho, cp, sound = whole.thermal(pressure, temperature) if whole else added_up(temperature)
            mu, k = transport(temperature).tolist()
            row = h, rho, cp, mu, k, sound
            return row if all(each > 0.0 for each in row[1:]) else None
        return None

    edge = lowest_temperature(mixture.shares, pressure)
    if (samples := sample(probe, max(edge.temperature, _RANGE[0]), _RANGE[1])) is None:
        words = "CoolProp finds no gas for {name} at {pressure}. Lower the pressure."
        raise CaseError(phrase(words, name=mixture.name, pressure=PRESSURE.of(pressure)))
    low = Edge(samples.temperature[0], edge.boundary if samples.temperature[0] < edge.temperature + 0.05 else "data")
    table = PropertyTable(samples, low, Edge(samples.temperature[-1], "data"), gas=True)
    table.doubts = _doubts(mixture, pressure, min(each.hottest for each in alone))
    return table


def _typical(name: str, **percents: float) -> GasMixture:
    shares = tuple((LibraryFluid(key, "HEOS", key), each / 100) for key, each in percents.items())
    return GasMixture(f"a typical {name}", shares, typical=True)


TYPICAL_GASES = {
    "flue gas": _typical("flue gas", Nitrogen=76, CarbonDioxide=13, Water=11),
    "natural gas": _typical("natural gas", Methane=90, Ethane=5, Propane=2, Nitrogen=2, CarbonDioxide=1),
    "biogas": _typical("biogas", Methane=60, CarbonDioxide=40),
}
