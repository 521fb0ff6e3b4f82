"""One phase of one fluid at one pressure, as a table of temperature."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, Number
from hxsize.properties.beyond import viscosity_factor

GRAVITY = 9.80665
GAS_CONSTANT = 8.314462618  # J/(mol K)
ATMOSPHERE = 101325.0  # Pa
LIQUID, GAS = 0, 1  # the labels of the phases
SUPERHEAT = 0.5  # K; a liquid this little above its boiling point counts as saturated
_BEYOND_THE_DATA = np.r_[1:150:1.0, 150:1000:10.0]  # K
Property = Literal["density", "specific_heat", "viscosity", "conductivity", "expansion", "sound_speed"]
Caution = Literal["fit-stretched", "may-boil"]
Boundary = Literal["boil", "condense", "freeze", "data"]


@dataclass(frozen=True)
class Edge:
    """An end of a table, and what happens to the fluid there."""

    temperature: float
    boundary: Boundary


class Rheology(NamedTuple):
    """Of a liquid that is not Newtonian. What its table calls the viscosity is its consistency, in Pa s^n."""

    flow_index: float
    yield_stress: float = 0.0


class Doubt(NamedTuple):
    """A range of temperature in which one property is less sure."""

    name: Property
    low: float
    high: float
    deviation: float  # of its logarithm, for a margin
    reason: str  # a clause
    disputed: bool = False  # sources disagree; else it is only carried past its data


def doubts_where(name: Property, t: Array, deviation: Array, reason: str, disputed: bool = False) -> list[Doubt]:
    """One for each stretch of the temperatures in which `deviation` is not NaN."""
    places = np.flatnonzero(np.isfinite(deviation))
    runs = (run for run in np.split(places, np.flatnonzero(np.diff(places) > 1) + 1) if len(run) > 1)
    return [Doubt(name, t[run[0]], t[run[-1]], float(np.median(deviation[run])), reason, disputed) for run in runs]


@dataclass(frozen=True)
class Samples:
    """Properties at an odd number of temperatures: each odd one lies midway between its neighbours."""

    temperature: Array
    enthalpy: Array
    density: Array
    specific_heat: Array
    viscosity: Array
    conductivity: Array
    expansion: Array
    sound_speed: Array


def boiling_point(curve: tuple[Array, Array], pressure: float) -> float:
    """From temperatures and the logarithm of the vapour pressure at each. It is infinite above the last."""
    return float(np.interp(np.log(pressure), curve[1], curve[0], right=np.inf))


def _packed(first: Array, second: Array) -> Any:
    """np.interp carries two properties through one search when they are one complex number."""
    return np.column_stack([first, second]).view(complex)[:, 0]


class PropertyTable:
    """Interpolates samples.

    Past an edge, the bulk's properties keep their last value and enthalpy goes on in a straight line. That lets a
    solver try any temperature; whoever reads the answer must check it against `low` and `high`.
    """

    def __init__(self, samples: Samples, low: Edge, high: Edge, gas: bool = False) -> None:
        self.samples, self.low, self.high, self.gas = samples, low, high, gas
        prandtl = samples.viscosity * samples.specific_heat / samples.conductivity
        buoyancy = GRAVITY * samples.expansion * (samples.density / samples.viscosity) ** 2
        self.complete = bool(np.isfinite(prandtl * samples.density).all())  # a user may give too little for a film
        self._viscous = _packed(samples.viscosity, prandtl)
        self._thermal = _packed(samples.conductivity, buoyancy)
        self.cp_range = float(samples.specific_heat.max() / samples.specific_heat.min())
        self.walls: tuple[Array, Any] | None = None  # temperatures and packed values, if `wall_ratios` has its own
        self.boiling_curve: tuple[Array, Array] | None = None  # temperatures, and the logarithm of the pressure
        self.caution: tuple[float, Caution] | None = None  # the temperature above which there is a doubt
        self.doubts: tuple[Doubt, ...] = ()
        self.rheology: Rheology | None = None
        self.reduced_pressure = 0.0  # p/pc, of a pure fluid
        self.end_steps = (10.0, 10.0)  # K; over these, the trend of the viscosity is taken at each end
        self.peak = np.nan  # above the critical pressure, the temperature at which cp peaks
        self.freezes_below = np.nan  # a liquid's freezing point, where it is known and the table ends above it
        self._fit_enthalpy()

    @property
    def freezing(self) -> Edge | None:
        """Where the liquid freezes, if that is known."""
        if self.low.boundary == "freeze":
            return self.low
        return None if self.gas or np.isnan(self.freezes_below) else Edge(self.freezes_below, "freeze")

    @property
    def cold_edges(self) -> list[Edge]:
        """The table's lower end, and any freezing point beyond it."""
        return list(dict.fromkeys([self.low, self.freezing or self.low]))

    def _fit_enthalpy(self) -> None:
        """Temperature as a parabola in enthalpy through each three samples, with a line at each end."""
        t, h, cp = self.samples.temperature, self.samples.enthalpy, self.samples.specific_heat
        first = (t[1::2] - t[:-1:2]) / (h[1::2] - h[:-1:2])
        second = (t[2::2] - t[1::2]) / (h[2::2] - h[1::2])
        curvature = (second - first) / (h[2::2] - h[:-1:2])
        slope = first - curvature * (h[1::2] - h[:-1:2])
        self._knot_t, self._knot_h = t[::2].copy(), h[::2].copy()
        self._start_t, self._start_h = np.r_[t[0], t[::2]], np.r_[h[0], h[::2]]
        self._slope, self._curvature = np.r_[1 / cp[0], slope, 1 / cp[-1]], np.r_[0.0, curvature, 0.0]

    def temperature(self, enthalpy: Array) -> Array:
        piece = self._knot_h.searchsorted(enthalpy)
        rise = enthalpy - self._start_h[piece]
        temperature: Array = (self._curvature[piece] * rise + self._slope[piece]) * rise + self._start_t[piece]
        return temperature

    def enthalpy(self, temperature: Number) -> Array:
        """The exact inverse of `temperature`."""
        piece = self._knot_t.searchsorted(temperature)
        rise, slope = temperature - self._start_t[piece], self._slope[piece]
        root = np.sqrt(np.maximum(slope * slope + 4.0 * self._curvature[piece] * rise, 0.0))
        enthalpy: Array = self._start_h[piece] + (rise + rise) / (slope + root)
        return enthalpy

    def viscous(self, temperature: Number) -> tuple[Array, Array]:
        """Viscosity and Prandtl number."""
        pair: Any = np.interp(temperature, self.samples.temperature, self._viscous)
        return pair.real, pair.imag

    def wall_ratios(self, bulk: Array, wall: Array, at_bulk: tuple[Array, Array]) -> tuple[Array, Array]:
        """The viscosity and Pr of the bulk, which are `at_bulk`, over those at the wall."""
        outer: Any = np.interp(wall, *self._at_walls)
        if self.walls is None:
            return at_bulk[0] / outer.real, at_bulk[1] / outer.imag
        inner: Any = np.interp(bulk, *self._at_walls)
        return inner.real / outer.real, inner.imag / outer.imag

    @cached_property
    def _at_walls(self) -> tuple[Array, Any]:
        """Temperatures and packed values. Where a liquid's data merely end, its viscosity is carried on."""
        t, values = self.walls or (self.samples.temperature, self._viscous)
        for end, edge, outward in ((0, self.low, -1.0), (-1, self.high, 1.0)):
            if edge.boundary == "data" and not self.gas:
                rows = np.array([t[end] - outward * self.end_steps[end], t[end]]).clip(
                    *self.samples.temperature[[0, -1]]
                )
                beyond = t[end] + outward * _BEYOND_THE_DATA
                beyond = beyond[beyond > 0.0]
                density = None if self.rheology else self.at("density", rows)
                carried = values[end] * viscosity_factor(beyond, rows, self.at("viscosity", rows), density)
                order = np.argsort(t := np.r_[t, beyond])
                t, values = t[order], np.r_[values, carried][order]
        return t, values

    def thermal(self, temperature: Number) -> tuple[Array, Array]:
        """Conductivity, and g beta / nu^2: the Grashof number for each kelvin and cubic metre."""
        pair: Any = np.interp(temperature, self.samples.temperature, self._thermal)
        return pair.real, pair.imag

    def at(self, name: Property, temperature: Number) -> Array:
        """Any property of `Samples`, by name."""
        return np.asarray(np.interp(temperature, self.samples.temperature, getattr(self.samples, name)))

    def vapour_pressure(self, temperature: Array) -> Array:
        """Zero where none is known, and above the critical temperature."""
        if self.boiling_curve is None:
            return np.zeros_like(temperature)
        return np.exp(np.interp(temperature, *self.boiling_curve, left=-np.inf, right=-np.inf))

    def mean_specific_heat(self, first: Array, second: Array) -> Array:
        """The enthalpy difference over the temperature difference, also where the two are equal."""
        second = np.where(np.abs(second - first) > 1e-5, second, first + 1e-5)
        return (self.enthalpy(second) - self.enthalpy(first)) / (second - first)


class Fluid(ABC):
    """A substance. Its state at the inlet picks one of its tables. The defaults are for a liquid that never boils."""

    name: str

    @property
    def rheology(self) -> Rheology | None:
        """None if it is Newtonian."""
        return None

    @property
    def lacks(self) -> tuple[Property, ...]:
        """The properties that it does not have."""
        return ()

    @property
    def molar_mass(self) -> float | None:
        """In kg/mol, if it is known."""
        return None

    @property
    def radiating_share(self) -> float:
        """The share by mole of water and carbon dioxide, if it is a mixture of gases."""
        return 0.0

    @property
    def is_meant_as_a_gas(self) -> bool:
        """Even though something in it condenses above room temperature."""
        return self.name == "steam"

    def isobar(self, pressure: float, gas: bool, temperatures: Array, enthalpies: Array | None = None) -> Array | None:
        """Rows of temperature, enthalpy and density, by its equation of state; None if it has none.

        With `enthalpies`, they are at those, and the temperatures are only guesses.
        """
        return None

    @property
    def source(self) -> str:
        """Where its properties come from."""
        return "the case"

    @property
    def remarks(self) -> dict[str, str]:
        """What a user must know of it, by a notice's code."""
        return {}

    @property
    def scatter(self) -> dict[Property, float]:
        """Of a fluid that stands for a family: the standard deviations of its properties' logarithms."""
        return {}

    def phase(self, pressure: float, temperature: Array) -> Index:
        """A label for each inlet temperature; those with the same label share a table."""
        return np.zeros(temperature.shape, dtype=np.intp)

    def gas_weight(self, pressure: float, temperature: Array) -> Array:
        """How far a stream that enters so counts as a gas, from 0 to 1. It lies between near the critical point."""
        return np.zeros(temperature.shape)

    def expansion_weight(self, pressure: Array, temperature: Array) -> Array:
        """Of a gas: how far it is taken to follow its pressure, from 0 to 1."""
        return np.ones((1, 1))

    @abstractmethod
    def table(self, pressure: float, phase: int) -> PropertyTable: ...

    def saturated(self, pressure: float, phase: int) -> float | None:
        """The temperature at which the liquid starts to boil, or the vapour to condense."""
        table = self.table(pressure, phase)
        edge = table.low if phase == GAS else table.high
        return edge.temperature if edge.boundary in ("boil", "condense") else None
