"""A pure fluid along its saturation line, for a stream that condenses."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.errors import CaseError
from hxsize.properties import amendments, library
from hxsize.properties.library import LibraryFluid
from hxsize.properties.sampling import Row, sample
from hxsize.properties.table import Edge, Fluid, PropertyTable
from hxsize.units.messages import phrase

_HOTTEST = 0.99  # of the critical temperature
_GLIDE = 1.0  # K; a blend whose dew point is further from its bubble point is no pure vapour


class SaturationLine:
    """Everything is a function of the saturation temperature."""

    def __init__(self, liquid: PropertyTable, vapour: Array) -> None:
        self.liquid, self._temperature, self._logs = liquid, liquid.samples.temperature, np.log(vapour.T)
        liquid.boiling_curve = self._temperature, self._logs[0]

    def _at(self, row: int, temperature: Number) -> Array:
        return np.asarray(np.exp(np.interp(-1.0 / np.asarray(temperature), -1.0 / self._temperature, self._logs[row])))

    def pressure(self, temperature: Number) -> Array:
        return self._at(0, temperature)

    def temperature(self, pressure: Number) -> Array:
        return np.asarray(-1.0 / np.interp(np.log(pressure), self._logs[0], -1.0 / self._temperature))

    def latent_heat(self, temperature: Number) -> Array:
        return self._at(1, temperature)

    def vapour_density(self, temperature: Number) -> Array:
        return self._at(2, temperature)

    def vapour_viscosity(self, temperature: Number) -> Array:
        return self._at(3, temperature)

    def sound_speed(self, temperature: Number) -> Array:
        return self._at(4, temperature)


@dataclass(frozen=True)
class _Probe:
    fluid: LibraryFluid

    def __call__(self, temperature: float) -> Row | None:
        both = library.saturated_phases(self.fluid, temperature)
        return both and both[0]


@lru_cache(maxsize=64)
def saturation_line(fluid: Fluid) -> SaturationLine:
    """Raises CaseError for a fluid that cannot be taken to condense."""
    if not isinstance(fluid, LibraryFluid) or fluid.backend == "INCOMP":
        raise CaseError(
            phrase(
                "{name} has no vapour with a viscosity and a conductivity in CoolProp. To condense, give one of the "
                'pure fluids from CoolProp that <hxsize fluids> lists, such as "steam".',
                name=fluid.name,
            )
        )
    fluid = LibraryFluid(fluid.name, "HEOS", fluid.key)
    critical_temperature, critical_pressure = library.critical_point(fluid)
    boiling = library.saturation(fluid, 0.3 * critical_pressure)
    if boiling and boiling[1] - boiling[0] > _GLIDE:
        raise CaseError(
            phrase(
                "{name} is a mixture, which condenses over a range of temperature. Give a pure fluid, or write "
                "<inlet_quality> = 1 in place of condensing, with a flow.",
                name=fluid.name,
            )
        )
    freezing = library.triple_point(fluid)
    samples = sample(_Probe(fluid), freezing, _HOTTEST * critical_temperature)
    if samples is None:
        raise CaseError(f"CoolProp has no viscosity or conductivity for {fluid.name}. Give another vapour.")
    t = samples.temperature
    found = {each: both[1] for each in t.tolist() if (both := library.saturated_phases(fluid, each))}
    vapour = np.array([np.interp(t, list(found), row) for row in np.array(list(found.values())).T]).T
    low = Edge(t[0], "freeze" if t[0] < freezing + 0.05 else "data")
    liquid = PropertyTable(samples, low, Edge(t[-1], "data"))
    liquid.freezes_below = freezing
    liquid.doubts = amendments.doubts(f"HEOS::{fluid.key}", gas=False)
    return SaturationLine(liquid, vapour)
