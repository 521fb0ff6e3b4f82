"""CoolProp's fluids. This is the only module that imports CoolProp, and it does so on first use."""

import os
import re
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from math import exp, inf, isfinite, log, sqrt
from typing import Any

import numpy as np

from hxsize.arrays import Array, Index
from hxsize.errors import CaseError
from hxsize.properties import amendments
from hxsize.properties.amendments import Replacement
from hxsize.properties.critical import wall_properties
from hxsize.properties.sampling import Row, sample
from hxsize.properties.table import ATMOSPHERE, GAS, SUPERHEAT, Boundary, Edge, Fluid, PropertyTable, boiling_point
from hxsize.units.kinds import PRESSURE
from hxsize.units.messages import Mention, Phrase, phrase

_BLANKS = {"density": "kg/m3", "specific_heat": "kJ/kg K", "viscosity": "cP", "conductivity": "W/m K"}


def table_hint(*names: str, gas: bool = False) -> Mention:
    """Returns the advice to give these of a fluid's own properties, or else all four."""
    blanks = ", ".join(f'{name} = "___ {_BLANKS[name]}"' for name in names or _BLANKS)
    if gas:
        return Mention(f'Or give its properties: fluid = {{ {blanks}, phase = "gas" }}', "own-properties")
    return Mention(f"Give its properties instead: fluid = {{ {blanks} }}", "own-properties")


TABLE_HINT = Phrase(table_hint())
# Incompressibles that have no vapour pressure of their own, each with the same substance that has one.
_TWINS = {
    **dict.fromkeys(("NBS", "FoodWater"), ("HEOS", "Water")),
    **{key: ("HEOS", key) for key in ("Acetone", "Ethanol")},
    **dict.fromkeys(("DowJ2", "DEB"), ("INCOMP", "DowJ")),
    "Hexane": ("HEOS", "n-Hexane"),
    "DowQ2": ("INCOMP", "DowQ"),
    "PNF2": ("INCOMP", "PNF"),
}
# The makers' freezing points, in K, of liquids whose data end without one: solar salt, and Therminol VP-1.
_FREEZING = {"NaK": 513.15, "TVP1": 285.15, **dict.fromkeys(("Water", "NBS", "FoodWater"), 273.15)}
_VOLATILE = ("MEA", "MEA2", "MMA", "MMA2", "MAM", "MAM2", "VMA", "IceEA")  # solutions that boil before water does
_SELF_BOILING = ("MITSW", "LiBr")
_DENSE_UP_TO = 1.1  # of the critical temperature: above the critical pressure, it is all liquid up to here
_DENSE_MIXTURE = 100e5  # Pa
_QUICK_START = "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"
_lock = threading.RLock()  # CoolProp's states share their fluid data
_quick = threading.Event()


def start_quickly() -> None:
    """Skip CoolProp's slowest set-up. It affects the whole process, so only the command line asks for it."""
    if "CoolProp" not in sys.modules:
        _quick.set()


@cache
def _coolprop() -> Any:
    with _lock:
        if not _quick.is_set() or "CoolProp" in sys.modules:
            import CoolProp

            return CoolProp
        # The quick start announces itself on standard output, below Python's own streams.
        sys.stdout.flush()
        saved, sink = os.dup(1), os.open(os.devnull, os.O_WRONLY)
        try:
            os.dup2(sink, 1)
            os.environ[_QUICK_START] = "1"
            import CoolProp
        finally:
            del os.environ[_QUICK_START]
            os.dup2(saved, 1)
            os.close(saved)
            os.close(sink)
        return CoolProp


@cache
def _complete(key: str) -> None:
    """Loads one fluid's exact saturation curve, which the quick start left out: near the critical point it matters."""
    if _quick.is_set():
        lookup = _coolprop().CoolProp
        lookup.set_config_bool(lookup.OVERWRITE_FLUIDS, True)
        lookup.add_fluids_as_JSON("HEOS", lookup.get_fluid_param_string(key, "JSON"))


@cache
def pure_fluids() -> dict[str, str]:
    """Every name and alias of a pure fluid, with the fluid that it stands for."""
    lookup = _coolprop().CoolProp
    with _lock:
        names = lookup.get_global_param_string("fluids_list").split(",")
        aliases = {alias: name for name in names for alias in lookup.get_aliases(name)}
    return {**aliases, **{name: name for name in names}}


@cache
def cas_number(key: str) -> str:
    with _lock:
        return str(_coolprop().CoolProp.get_fluid_param_string(key, "CAS"))


@cache
def has_transport(key: str) -> bool:
    """Whether a pure fluid has a viscosity and a conductivity."""
    with _lock:
        lookup = _coolprop().CoolProp.get_fluid_param_string
        state = _coolprop().AbstractState("HEOS", key)
        if lookup(key, "BibTeX-VISCOSITY") and lookup(key, "BibTeX-CONDUCTIVITY"):
            return True
        try:
            state.update(_coolprop().DmolarT_INPUTS, 10.0, state.T_critical())
            return bool(state.viscosity() * state.conductivity() > 0.0)
        except ValueError:
            return False


@cache
def incompressibles(solutions: bool) -> list[str]:
    kind = "solution" if solutions else "pure"
    return list(_coolprop().CoolProp.get_global_param_string(f"incompressible_list_{kind}").split(","))


def fraction_range(solution: str) -> tuple[float, float, bool]:
    """A solution's least and greatest fraction, and whether those are by volume."""
    coolprop = _coolprop()
    with _lock:
        state = coolprop.AbstractState("INCOMP", solution)
        low, high = (state.keyed_output(key) for key in (coolprop.ifraction_min, coolprop.ifraction_max))
        return low, high, bool(state.using_volu_fractions())


@dataclass(frozen=True)
class LibraryFluid(Fluid):
    name: str
    backend: str
    key: str
    fraction: float | None = None

    @property
    def source(self) -> str:
        others = (f"; the {'gas' if each.gas else 'liquid'}'s {each.name} from {each.source}" for each in self.amended)
        return f"CoolProp, {self.backend}::{self.key}{''.join(others)}"

    @property
    def amended(self) -> list[Replacement]:
        return amendments.replacements(f"{self.backend}::{self.key}")

    @property
    def molar_mass(self) -> float | None:
        if self.backend == "INCOMP":
            return 0.028965 if self.key == "Air" else None
        with _lock:
            return float(_kept_state(self).molar_mass())

    def isobar(self, pressure: float, gas: bool, temperatures: Array, enthalpies: Array | None = None) -> Array | None:
        if self.backend == "INCOMP":
            return None
        with _lock:
            state = _state(self)
            if self.backend == "HEOS" and pressure < state.p_critical():
                state.specify_phase(_coolprop().iphase_gas if gas else _coolprop().iphase_liquid)
            return _along_an_isobar(state, pressure, temperatures, enthalpies)

    @property
    def remarks(self) -> dict[str, str]:
        if self.backend != "INCOMP" or self.key == "Air" or (boiling_curve(self) and self.key not in _VOLATILE):
            return {}
        return {"boiling-unknown": "CoolProp has no vapour pressure for it. Check that it does not boil."}

    def phase(self, pressure: float, temperature: Array) -> Index:
        return np.greater(temperature, gas_above(self, pressure)).astype(np.intp)

    def gas_weight(self, pressure: float, temperature: Array) -> Array:
        gas = 1.0 * self.phase(pressure, temperature)
        if self.backend == "INCOMP":
            return gas
        critical_temperature, critical_pressure = critical_point(self)
        hot, thin = (
            (temperature / critical_temperature - _DENSE_UP_TO) / 0.2,
            (1.0 - pressure / critical_pressure) / 0.3,
        )
        return np.asarray(gas * np.clip(np.maximum(hot, thin), 0.0, 1.0))

    def expansion_weight(self, pressure: Array, temperature: Array) -> Array:
        """A fluid near its critical point keeps its inlet's pressure, for which its table was made."""
        if self.backend == "INCOMP":
            return np.ones((1, 1))
        critical_temperature, critical_pressure = critical_point(self)
        hot, thin = (temperature / critical_temperature - 1.4) / 0.2, (1.0 - pressure / critical_pressure) / 0.3
        return np.clip(np.maximum(hot, thin), 0.0, 1.0)

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure, phase)


WATER = LibraryFluid("water", "HEOS", "Water")


def _state(fluid: LibraryFluid) -> Any:
    if fluid.backend == "HEOS":
        _complete(fluid.key)
    state = _coolprop().AbstractState(fluid.backend, fluid.key)
    if fluid.fraction is not None:
        setter = state.set_volu_fractions if state.using_volu_fractions() else state.set_mass_fractions
        setter([fluid.fraction])
    return state


@lru_cache(maxsize=256)
def critical_point(fluid: LibraryFluid) -> tuple[float, float]:
    """Its temperature and pressure."""
    with _lock:
        state = _state(fluid)
        return float(state.T_critical()), float(state.p_critical())


@lru_cache(maxsize=1024)
def saturation(fluid: LibraryFluid, pressure: float) -> tuple[float, float] | None:
    """The bubble and dew temperatures, where the fluid has them at this pressure."""
    if fluid.backend == "INCOMP":
        return None
    with _lock:
        state, found = _state(fluid), []
        if not state.trivial_keyed_output(_coolprop().iP_triple) < pressure < state.p_critical():
            return None
        try:
            for quality in (0.0, 1.0):
                state.update(_coolprop().PQ_INPUTS, pressure, quality)
                found.append(state.T())
        except ValueError as error:
            raise CaseError(
                phrase(
                    "CoolProp finds no boiling point for {name} at {pressure}. "
                    "Move the pressure away from the critical one.",
                    name=fluid.name,
                    pressure=PRESSURE.of(pressure),
                )
            ) from error
    return min(found), max(found)


_kept_state = lru_cache(maxsize=8)(_state)


def triple_point(fluid: LibraryFluid) -> float:
    with _lock:
        return float(_kept_state(fluid).Ttriple())


@lru_cache(maxsize=256)
def _factors(fluid: LibraryFluid) -> list[Replacement]:
    """Each replacement, as the logarithm of its values over CoolProp's own."""
    coolprop, found = _coolprop(), []
    for each in fluid.amended:
        state, own = _state(fluid), np.full(len(each.values), np.nan)
        if each.gas:
            state.specify_phase(coolprop.iphase_gas)
        for place, temperature in enumerate(each.temperature.tolist()):
            with suppress(ValueError, RuntimeError):
                if each.gas or fluid.backend == "INCOMP":
                    state.update(coolprop.PT_INPUTS, 100.0 if each.gas else 5e6, temperature)
                else:
                    state.update(coolprop.QT_INPUTS, 0.0, temperature)
                own[place] = getattr(state, each.name)()
        found.append(
            each._replace(temperature=each.temperature[own > 0.0], values=np.log(each.values / own)[own > 0.0])
        )
    return found


def _transport(fluid: LibraryFluid, state: Any) -> tuple[float, float]:
    """The viscosity and the conductivity. An amendment of either phase fades out toward the critical density."""
    found = {"viscosity": state.viscosity(), "conductivity": state.conductivity()}
    for each in _factors(fluid):
        dense = 1.0 if fluid.backend == "INCOMP" else state.rhomass() / state.rhomass_critical() - 1.0
        weight = min(max(-dense if each.gas else dense, 0.0), 1.0)
        found[each.name] *= exp(weight * np.interp(state.T(), each.temperature, each.values))
    return found["viscosity"], found["conductivity"]


def saturated_phases(fluid: LibraryFluid, temperature: float) -> tuple[Row, tuple[float, ...]] | None:
    """The liquid's row; and the pressure, the latent heat and the vapour's density, viscosity and speed of sound."""
    with _lock, suppress(ValueError, IndexError, RuntimeError):
        state = _kept_state(fluid)
        state.update(_coolprop().QT_INPUTS, 0.0, temperature)
        liquid = state.hmass(), state.rhomass(), state.cpmass(), *_transport(fluid, state), 1e9
        state.update(_coolprop().QT_INPUTS, 1.0, temperature)
        vapour = state.p(), state.hmass() - liquid[0], state.rhomass(), _transport(fluid, state)[0], state.speed_sound()
        if all(0.0 < each < inf for each in (*liquid[1:], *vapour)):
            return liquid, vapour
    return None


@lru_cache(maxsize=1024)
def gas_above(fluid: LibraryFluid, pressure: float) -> float:
    """The inlet temperature above which a stream counts as a gas."""
    if fluid.backend == "INCOMP":
        return 0.0 if fluid.key == "Air" else inf
    if boiling := saturation(fluid, pressure):
        return boiling[0]
    critical_temperature, critical_pressure = critical_point(fluid)
    return _DENSE_UP_TO * critical_temperature if pressure >= critical_pressure else 0.0


@lru_cache(maxsize=256)
def boiling_curve(fluid: LibraryFluid) -> tuple[Array, Array] | None:
    """Temperatures, and the logarithm of the vapour pressure at each. A solution takes water's, which is cautious."""
    if fluid.fraction is not None:
        return boiling_curve(WATER)
    if fluid.backend == "INCOMP" and fluid.key in _TWINS:
        return boiling_curve(LibraryFluid(fluid.name, *_TWINS[fluid.key]))
    found = {}
    with _lock:
        state = _state(fluid)
        ends = (
            (state.Tmin(), state.Tmax()) if fluid.backend == "INCOMP" else (state.Ttriple(), state.T_critical() - 1e-3)
        )
        for temperature in np.linspace(*ends, 200):
            with suppress(ValueError, IndexError):
                state.update(_coolprop().QT_INPUTS, 0.0, temperature)
                found[temperature] = log(state.p())
    return (np.array(list(found)), np.array(list(found.values()))) if len(found) > 1 else None


def _brine_edges(fluid: LibraryFluid, state: Any, pressure: float) -> tuple[Edge, Edge]:
    low, high = Edge(state.Tmin(), "data"), Edge(state.Tmax(), "data")
    with suppress(ValueError):
        if low.temperature <= (freezing := state.keyed_output(_coolprop().iT_freeze)) < high.temperature:
            low = Edge(freezing, "freeze")
    if fluid.fraction is not None and (pressure < 1e5 or fluid.key not in _SELF_BOILING):
        # CoolProp has no vapour pressure for most solutions. Water's is the cautious stand-in.
        water = saturation(WATER, pressure)
        if water and water[0] < high.temperature - SUPERHEAT * (pressure >= 1e5):
            high = Edge(water[0], "boil")
    elif fluid.key in _TWINS and (curve := boiling_curve(fluid)) and boiling_point(curve, pressure) < high.temperature:
        high = Edge(boiling_point(curve, pressure), "boil")
    return low, high


def _freezing_point(fluid: LibraryFluid, state: Any) -> float:
    """Returns where an incompressible liquid freezes, or NaN. Sea water follows UNESCO's formula of 1983."""
    if fluid.key == "MITSW":
        salinity = 1e3 * (fluid.fraction or 0.0)
        return 273.15 - 0.0575 * salinity + 1.710523e-3 * salinity * sqrt(salinity) - 2.154996e-4 * salinity**2
    if fluid.key in _FREEZING:
        return _FREEZING[fluid.key]
    if (twin := _TWINS.get(fluid.key)) and twin[0] == "HEOS":
        return triple_point(LibraryFluid(fluid.name, *twin))
    with suppress(ValueError):
        if 100.0 < (freezing := float(state.keyed_output(_coolprop().iT_freeze))) < state.Tmax():
            return freezing
    return np.nan


def _pure_edges(fluid: LibraryFluid, state: Any, pressure: float, phase: int) -> tuple[Edge, Edge]:
    coolprop = _coolprop()
    freezing = state.Ttriple()
    with suppress(ValueError, RuntimeError):
        if state.has_melting_line():
            freezing = max(freezing, state.melting_line(coolprop.iT, coolprop.iP, pressure))
    if fluid.key == "Water":
        freezing = 273.15  # ice water is typed as 0 C, a hundredth of a kelvin below the triple point
    low, high = Edge(freezing, "freeze"), Edge(state.Tmax(), "data")
    if pressure > state.pmax():
        words = "CoolProp's data for {name} end at {most}. {hint}"
        raise CaseError(phrase(words, name=fluid.name, most=PRESSURE.of(state.pmax()), hint=TABLE_HINT))
    boiling = saturation(fluid, pressure)
    if boiling is None:
        return (low if pressure >= state.p_critical() else Edge(freezing, "data")), high
    if fluid.backend == "HEOS":
        state.specify_phase(coolprop.iphase_gas if phase == GAS else coolprop.iphase_liquid)
    if phase == GAS:
        return Edge(boiling[1] + 1e-6, "condense"), high
    return low, Edge(boiling[0] - 1e-6, "boil")


@lru_cache(maxsize=256)
def _tabulate(fluid: LibraryFluid, pressure: float, phase: int) -> PropertyTable:
    table, other = _one_phase(fluid, pressure, phase), None
    table.boiling_curve = boiling_curve(fluid)
    if fluid.backend != "INCOMP":
        critical_temperature, critical_pressure = critical_point(fluid)
        table.reduced_pressure = pressure / critical_pressure
        nearness = 10.0 * pressure / critical_pressure - 9.0
        if nearness > 0.0 and saturation(fluid, pressure):
            with suppress(CaseError):
                other = _one_phase(fluid, pressure, GAS - phase)
        table.walls = wall_properties(table, other, nearness, critical_temperature)
        near = np.abs(table.samples.temperature / critical_temperature - 1.1) < 0.12
        if pressure > critical_pressure and near.any():
            table.peak = float(table.samples.temperature[near][table.samples.specific_heat[near].argmax()])
    return table


def _one_phase(fluid: LibraryFluid, pressure: float, phase: int) -> PropertyTable:
    inputs, brine = _coolprop().PT_INPUTS, fluid.backend == "INCOMP"
    boils = False

    def probe(temperature: float) -> Row | None:
        nonlocal boils
        try:
            state.update(inputs, pressure, temperature)
            positive = state.rhomass(), state.cpmass(), *_transport(fluid, state)
            row = (state.hmass(), *positive, 1e9 if brine else state.speed_sound())
            if brine and phase == GAS:  # its data are for 1 atm
                density = positive[0] * pressure / ATMOSPHERE
                row = (row[0], density, *positive[1:], sqrt(1.4 * pressure / density))
        except (ValueError, IndexError, RuntimeError) as error:
            boils = boils or "psat" in str(error)
            return None
        return row if all(map(isfinite, row)) and min(positive) > 0.0 else None

    with _lock:
        state = _state(fluid)
        low, high = _brine_edges(fluid, state, pressure) if brine else _pure_edges(fluid, state, pressure, phase)
        freezing = _freezing_point(fluid, state) if brine else low.temperature
        samples = sample(probe, max(low.temperature, 1.0), high.temperature)
    if samples is None:
        raise CaseError(
            phrase(
                "CoolProp has no viscosity or conductivity for {name} at {pressure}. {hint}",
                name=fluid.name,
                pressure=PRESSURE.of(pressure),
                hint=TABLE_HINT,
            )
        )

    def reached(edge: Edge, end: float, otherwise: Boundary) -> Edge:
        return edge if abs(end - edge.temperature) < 0.05 else Edge(end, otherwise)

    low = reached(low, float(samples.temperature[0]), "data")
    high = reached(high, float(samples.temperature[-1]), "boil" if boils else "data")
    table = PropertyTable(samples, low, high, gas=phase == GAS)
    table.freezes_below = freezing
    table.doubts = amendments.doubts(f"{fluid.backend}::{fluid.key}", table.gas and not brine)
    return table


def saturated_state(fluid: LibraryFluid, pressure: float) -> tuple[float, ...] | None:
    """The temperature, enthalpy and density of the bubble point, and then of the dew point."""
    with _lock, suppress(ValueError, IndexError, RuntimeError):
        state, found = _kept_state(fluid), list[float]()
        for quality in (0.0, 1.0):
            state.update(_coolprop().PQ_INPUTS, pressure, quality)
            found += [state.T(), state.hmass(), state.rhomass()]
        return tuple(found) if all(map(isfinite, found)) else None
    return None


def boiling_constants(fluid: LibraryFluid, pressure: float) -> tuple[float, float, bool]:
    """The surface tension, or NaN; the molar mass in g/mol; and whether it is a hydrocarbon."""
    with _lock:
        state, tension = _kept_state(fluid), np.nan
        with suppress(ValueError, RuntimeError):
            state.update(_coolprop().PQ_INPUTS, pressure, 0.0)
            tension = state.surface_tension()
        formula = _coolprop().CoolProp.get_fluid_param_string(fluid.key, "formula")
        return tension, 1e3 * state.molar_mass(), set(re.findall("[A-Z][a-z]?", formula)) == {"C", "H"}


def _along_an_isobar(state: Any, pressure: float, temperatures: Array, enthalpies: Array | None) -> Array:
    inputs, found = _coolprop().PT_INPUTS, np.full((len(temperatures), 3), np.nan)
    for place, temperature in enumerate(temperatures.tolist()):
        with suppress(ValueError, IndexError, RuntimeError):
            for _ in range(12):
                state.update(inputs, pressure, temperature)
                step = 0.0 if enthalpies is None else (enthalpies[place] - state.hmass()) / state.cpmass()
                if abs(step) < 1e-6:
                    found[place] = temperature + step, state.hmass(), state.rhomass()
                    break
                temperature += step
    return found.T


def smiles(fluid: LibraryFluid) -> str:
    with _lock:
        return str(_coolprop().CoolProp.get_fluid_param_string(fluid.key, "SMILES"))


class GasStates:
    """A gas of one or more of CoolProp's fluids, with that phase imposed. Raises ValueError if it lacks a pair."""

    def __init__(self, shares: Mapping[LibraryFluid, float]) -> None:
        with _lock:
            self._fluid, self._is_pure = next(iter(shares)), len(shares) == 1
            for each in shares:
                _complete(each.key)
            self._state = _coolprop().AbstractState("HEOS", "&".join(each.key for each in shares))
            self._state.set_mole_fractions(list(shares.values()))
            self._state.specify_phase(_coolprop().iphase_gas)
            self.hottest = float(self._state.Tmax())

    def _at(self, pressure: float, temperature: float) -> Any:
        """A dense mixture has one density, but CoolProp may only find that when it starts from the liquid's side."""
        coolprop, state = _coolprop(), self._state
        try:
            state.update(coolprop.PT_INPUTS, pressure, temperature)
        except ValueError:
            if self._is_pure or pressure < _DENSE_MIXTURE:
                raise
            state.specify_phase(coolprop.iphase_liquid)
            try:
                state.update(coolprop.PT_INPUTS, pressure, temperature)
            finally:
                state.specify_phase(coolprop.iphase_gas)
        return state

    def thermal(self, pressure: float, temperature: float) -> tuple[float, float, float, float]:
        """Enthalpy, density, specific heat and the speed of sound."""
        with _lock:
            state = self._at(pressure, temperature)
            return state.hmass(), state.rhomass(), state.cpmass(), state.speed_sound()

    def transport(self, pressure: float, temperature: float) -> tuple[float, float]:
        """Returns the viscosity and the conductivity."""
        with _lock:
            state = self._at(pressure, temperature)
            return _transport(self._fluid, state) if self._is_pure else (state.viscosity(), state.conductivity())

    def envelope(self) -> tuple[Array, Array] | None:
        """Returns the temperatures and pressures round a mixture's two phases, or None if CoolProp finds none."""
        with _lock, suppress(ValueError, IndexError, RuntimeError):
            state = _coolprop().AbstractState("HEOS", "&".join(self._state.fluid_names()))
            state.set_mole_fractions(self._state.get_mole_fractions())
            state.build_phase_envelope("")
            found = state.get_phase_envelope_data()
            return np.array(found.T), np.array(found.p)
        return None

    def isobar(self, pressure: float, temperatures: Array, enthalpies: Array | None) -> Array:
        with _lock:
            return _along_an_isobar(self._state, pressure, temperatures, enthalpies)
