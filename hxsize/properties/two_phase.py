"""A pure or pseudo-pure fluid from liquid to vapour, by its enthalpy and by a pressure that falls from the inlet's."""

from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple, cast

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations.two_phase import Saturated
from hxsize.errors import CaseError
from hxsize.properties import library
from hxsize.properties.expansion import expansion_of
from hxsize.properties.library import LibraryFluid
from hxsize.properties.pure.fits import surface_tension
from hxsize.properties.table import GAS, LIQUID, Fluid, Property
from hxsize.units.messages import phrase

MOST_REDUCED_PRESSURE = 0.95  # h grows without bound toward the critical point
_LOG_RATIOS = np.arange(-180, 172) * 0.02


class FluidState(NamedTuple):
    """The densities, and the temperatures in the tables, are of each phase as it is or, if there is none, saturated."""

    temperature: Array
    quality: Array  # also outside 0 to 1
    saturation: Array  # the temperature, held between the bubble and the dew point
    rho_l: Array
    rho_v: Array
    in_liquid_table: Array
    in_vapour_table: Array


class TwoPhaseFluid:
    def __init__(self, fluid: LibraryFluid, pressure: float) -> None:
        self.name, self.pressure, self.carbon_dioxide = fluid.name, pressure, fluid.key == "CarbonDioxide"
        self.liquid, self.vapour = fluid.table(pressure, LIQUID), fluid.table(pressure, GAS)
        self.critical_temperature, critical_pressure = library.critical_point(fluid)
        ratios = (each for each in _LOG_RATIOS if pressure * np.exp(each) < 0.99 * critical_pressure)
        states = {each: found for each in ratios if (found := library.saturated_state(fluid, pressure * np.exp(each)))}
        if 0.0 not in states or self.liquid.high.boundary != "boil" or self.vapour.low.boundary != "condense":
            raise CaseError(f"CoolProp's data for {fluid.name} do not reach saturation here. Try another pressure.")
        self.bubble, h_l, rho_l, self.dew, h_v, rho_v = states[0.0]
        self.dew = max(self.dew, self.bubble) if self.dew > self.bubble + 1e-6 else self.bubble
        self._logs, (t_l, liquid, dense, t_v, vapour, thin) = np.array(list(states)), np.array(list(states.values())).T
        self._lines = t_l + 1j * t_v, liquid + 1j * vapour, dense / rho_l + 1j * np.log(thin / rho_v)
        self._ends = self.liquid.enthalpy(self.bubble), self.vapour.enthalpy(self.dew)
        self._expansions = [expansion_of(fluid, pressure, phase, anchored=True) for phase in (LIQUID, GAS)]
        self.least_ratio = float(np.exp(self._logs[self._lines[0].real >= library.triple_point(fluid) - 1e-6][0]))
        ends = (self.liquid, self.bubble), (self.vapour, self.dew)
        (mu_l, mu_v), (k_l, k_v), (cp_l, cp_v) = (
            [float(table.at(name, t)) for table, t in ends]
            for name in cast(list[Property], ["viscosity", "conductivity", "specific_heat"])
        )
        tension, molar_mass, hydrocarbon = library.boiling_constants(fluid, pressure)
        tension = tension if tension > 0.0 else surface_tension(library.cas_number(fluid.key), self.bubble)
        self.can_boil = bool(tension > 0.0)
        self.saturated = Saturated(
            rho_l,
            rho_v,
            mu_l,
            mu_v,
            k_l,
            k_v,
            cp_l,
            cp_v,
            h_v - h_l,
            self.dew - self.bubble,
            tension if self.can_boil else 0.01,  # a case that boils is then refused, so only a trial sees this
            pressure / critical_pressure,
            molar_mass,
            hydrocarbon,
        )

    @property
    def boundaries(self) -> tuple[Number, Number]:
        """The bubble point and the dew point at the inlet's pressure."""
        return self.bubble, self.dew

    def _line(self, ratio: Number) -> list[Any]:
        """Temperatures, enthalpies and changes of density: the bubble point's are real, the dew point's imaginary."""
        log = np.log(ratio)
        return [np.asarray(np.interp(log, self._logs, each)) for each in self._lines]

    def state(self, enthalpy: Array, ratio: Number = 1.0) -> FluidState:
        t, h, density = self._line(ratio)
        quality = (enthalpy - h.real) / (h.imag - h.real)
        temperature = saturation = t.real + np.clip(quality, 0.0, 1.0) * (t.imag - t.real)
        densities, own = [], []
        for table, edge, end, expansion, beyond, usual, rho in (
            (
                self.liquid,
                self.bubble,
                self._ends[0],
                self._expansions[0],
                np.minimum(enthalpy - h.real, 0.0),
                density.real,
                self.saturated.rho_l,
            ),
            (
                self.vapour,
                self.dew,
                self._ends[1],
                self._expansions[1],
                np.maximum(enthalpy - h.imag, 0.0),
                np.exp(density.imag),
                self.saturated.rho_v,
            ),
        ):
            if np.count_nonzero(beyond):
                in_table = table.temperature(end + beyond)
                rise, factor = expansion.at(in_table, ratio) if np.ndim(ratio) else (0.0, 1.0)
                temperature = temperature + (in_table - edge + rise)
                densities.append(table.at("density", in_table) * (rho / table.at("density", edge)) * usual * factor)
            else:
                in_table = edge + beyond
                densities.append(rho * usual + beyond)
            own.append(in_table)
        return FluidState(temperature, quality, saturation, densities[0], densities[1], own[0], own[1])

    def at_quality(self, quality: Number, ratio: Number = 1.0) -> Array:
        """The enthalpy."""
        h = self._line(ratio)[1]
        return np.asarray(h.real + quality * (h.imag - h.real))

    def beyond(self, kelvins: Array, ratio: Number = 1.0) -> Array:
        """What is added to saturation's enthalpy by a superheat or, if negative, by a subcooling."""
        total: Array = np.zeros(())
        for table, edge, end, expansion, own in (
            (self.liquid, self.bubble, self._ends[0], self._expansions[0], np.minimum(kelvins, 0.0)),
            (self.vapour, self.dew, self._ends[1], self._expansions[1], np.maximum(kelvins, 0.0)),
        ):
            total = total + table.enthalpy(expansion.before(edge + own, ratio) if np.ndim(ratio) else edge + own) - end
        return total

    def enthalpy(self, temperature: Array, near: Array, ratio: Number = 1.0) -> Array:
        """A pure fluid has many at its boiling point. There it is the one that is nearest to `near`."""
        t, h, _ = self._line(ratio)
        glide, saturation = t.imag - t.real, np.clip(temperature, t.real, np.maximum(t.imag, t.real))
        past = temperature - saturation
        if self.saturated.glide:
            quality = (saturation - t.real) / glide
        else:
            level = np.clip((near - h.real) / (h.imag - h.real), 0.0, 1.0)
            quality = np.where(np.abs(past) < 2e-6, level, past > 0.0)
        return np.asarray(h.real + quality * (h.imag - h.real) + self.beyond(past, ratio))


def _pure(fluid: Fluid) -> LibraryFluid:
    if not isinstance(fluid, LibraryFluid) or fluid.backend == "INCOMP":
        raise CaseError(
            phrase(
                "{name} has no sound data for both its liquid and its vapour. To change phase, give one of the pure "
                'fluids from CoolProp that <hxsize fluids> lists, such as "R134a".',
                name=fluid.name,
            )
        )
    return LibraryFluid(fluid.name, "HEOS", fluid.key)


def highest_pressure(fluid: Fluid) -> float:
    """At which it is taken to change phase."""
    return MOST_REDUCED_PRESSURE * library.critical_point(_pure(fluid))[1]


@lru_cache(maxsize=256)
def two_phase_fluid(fluid: Fluid, pressure: float) -> TwoPhaseFluid:
    """Raises CaseError for a fluid that cannot be taken to change phase at this pressure."""
    if boiling_range(_pure(fluid), pressure) is None:
        raise CaseError(f"{fluid.name} is not taken to change phase at this pressure. Try another.")
    return TwoPhaseFluid(_pure(fluid), pressure)


def boiling_range(fluid: Fluid, pressure: float) -> tuple[float, float] | None:
    """The bubble and the dew point; None unless the fluid is taken to change phase at this pressure."""
    with suppress(CaseError):
        return library.saturation(_pure(fluid), pressure) if pressure <= highest_pressure(fluid) else None
    return None


def temperature_range(fluid: Fluid) -> tuple[float, float]:
    """In which it is taken to change phase."""
    ends = library.saturation(_pure(fluid), highest_pressure(fluid))
    return library.triple_point(_pure(fluid)), ends[0] if ends else library.critical_point(_pure(fluid))[0]


@lru_cache(maxsize=1024)
def saturation_pressure_at(fluid: Fluid, temperature: float, quality: float) -> float:
    """NaN if it does not change phase at that temperature."""
    from scipy.optimize import brentq

    def excess(log: float) -> float:
        state = library.saturated_state(_pure(fluid), float(np.exp(log)))
        return -1e3 if state is None else state[0] + quality * (state[3] - state[0]) - temperature

    with suppress(CaseError):
        low, high = 0.0, np.log(highest_pressure(fluid))
        if library.triple_point(_pure(fluid)) < temperature and excess(low) * excess(high) < 0.0:
            return float(np.exp(brentq(excess, low, high, xtol=1e-12)))
    return np.nan
