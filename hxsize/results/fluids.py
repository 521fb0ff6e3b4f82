"""What `fluids` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hxsize.arrays import Array
from hxsize.properties.table import Edge
from hxsize.results.base import Result, listed
from hxsize.results.notices import Notice
from hxsize.units import kinds

PROPERTIES = {
    "temperature": kinds.TEMPERATURE,
    "density": kinds.DENSITY,
    "specific_heat": kinds.SPECIFIC_HEAT,
    "viscosity": kinds.VISCOSITY,
    "conductivity": kinds.CONDUCTIVITY,
    "prandtl": kinds.NUMBER,
}


@dataclass(frozen=True, eq=False)
class FlowCurve:
    """Of a thick liquid: its stress against its shear rate at one temperature, and its consistency at the others."""

    flow_index: float
    yield_stress: float
    consistencies: Array
    temperature: float
    shear_rates: Array
    stresses: Array

    def to_dict(self) -> dict[str, Any]:
        return {
            "flow_index": self.flow_index,
            "yield_stress_Pa": self.yield_stress,
            "consistency": listed(self.consistencies),
            "temperature_K": self.temperature,
            "shear_rate_1_s": listed(self.shear_rates),
            "stress_Pa": listed(self.stresses),
        }


@dataclass(frozen=True, eq=False)
class FluidData:
    """One phase of a fluid at one pressure. `si` has an array for the temperature, and for each property."""

    name: str
    source: str
    phase: str
    pressure_Pa: float
    edges: tuple[Edge, Edge]
    si: Mapping[str, Array]
    notices: tuple[Notice, ...]
    flow_curve: FlowCurve | None = None

    def to_dict(self) -> dict[str, Any]:
        return {
            **{key: getattr(self, key) for key in ("name", "source", "phase", "pressure_Pa")},
            "range_K": [float(edge.temperature) for edge in self.edges],
            "ends": [edge.boundary for edge in self.edges],
            "properties": {name + kind.suffix: listed(self.si[name]) for name, kind in PROPERTIES.items()},
            "flow_curve": self.flow_curve and self.flow_curve.to_dict(),
            "notices": [notice.to_dict() for notice in self.notices],
        }


@dataclass(frozen=True, eq=False)
class FluidIndex(Result):
    """The names that a case can take, by family; or those near a word; or one `fluid`."""

    families: Mapping[str, list[str]]
    fluid: FluidData | None = None
    advice: str | None = None  # why the word names no fluid, and what to write

    @property
    def names(self) -> list[str]:
        return [name for names in self.families.values() for name in names]

    def _body(self) -> dict[str, Any]:
        fluid = self.fluid and self.fluid.to_dict()
        return {"names": self.names, "families": dict(self.families), "fluid": fluid, "advice": self.advice}
