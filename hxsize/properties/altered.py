"""A fluid that is like another, but for some of its properties."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hxsize.arrays import Array, Index
from hxsize.errors import CaseError
from hxsize.properties.given import TabulatedFluid, tabulated
from hxsize.properties.scaled import SCALABLE
from hxsize.properties.table import Edge, Fluid, Property, PropertyTable, Rheology
from hxsize.properties.viscosity import ViscosityLaw, doubts_of
from hxsize.units.messages import phrase


@dataclass(frozen=True)
class Altered(Fluid):
    """It boils and freezes as its `base` does. `own` has NaN for each property that it leaves to that."""

    name: str
    base: Fluid
    own: TabulatedFluid
    viscosity: ViscosityLaw | None = None  # in place of either's
    kinematic: bool = False  # of the viscosity that is given
    thick: Rheology | None = None

    @property
    def rheology(self) -> Rheology | None:
        return self.thick

    @property
    def replaced(self) -> list[Property]:
        return [name for name in SCALABLE if name not in self.own.lacks or (name == "viscosity" and self.viscosity)]

    @property
    def source(self) -> str:
        return "the case" if self.base is self.own else f"the case, and for the rest {self.base.source}"

    @property
    def lacks(self) -> tuple[Property, ...]:
        return tuple(name for name in self.base.lacks if name not in self.replaced)

    @property
    def remarks(self) -> dict[str, str]:
        remarks = self.base.remarks if self.scatter or not self.base.scatter else {}
        if (
            self.base is not self.own
            and len(set(self.own.viscosity)) == 1
            and self.own.viscosity[0] > 0.0
            and not self.viscosity
        ):
            words = phrase(
                "is held at every temperature. To let it follow the temperature, give <viscosity_temperature>."
            )
            return remarks | {"constant-viscosity": f"Its {'consistency' if self.thick else 'viscosity'} " + words}
        return remarks

    @property
    def scatter(self) -> dict[Property, float]:
        return {name: each for name, each in self.base.scatter.items() if name not in self.replaced}

    @property
    def molar_mass(self) -> float | None:
        return None if "density" in self.replaced else self.base.molar_mass

    @property
    def radiating_share(self) -> float:
        return self.base.radiating_share

    @property
    def is_meant_as_a_gas(self) -> bool:
        return self.base.is_meant_as_a_gas

    def phase(self, pressure: float, temperature: Array) -> Index:
        """What is like a liquid stays one: the values that are given would not hold for its vapour."""
        return self.base.phase(pressure, np.full(temperature.shape, 5e3 if self.is_meant_as_a_gas else 293.15))

    def gas_weight(self, pressure: float, temperature: Array) -> Array:
        return np.ones(temperature.shape) * self.table(pressure, int(self.phase(pressure, temperature).flat[0])).gas

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure, phase)


def _within(edge: Edge, end: float, narrower: bool) -> Edge:
    return Edge(end, "data") if narrower else edge


@lru_cache(maxsize=256)
def _tabulate(fluid: Altered, pressure: float, phase: int) -> PropertyTable:
    base, own = fluid.base.table(pressure, phase), fluid.own.table(pressure, phase)
    low = _within(base.low, own.low.temperature, own.low.temperature > base.low.temperature)
    high = _within(base.high, own.high.temperature, own.high.temperature < base.high.temperature)
    if high.temperature < low.temperature + 0.1:
        raise CaseError(f"the temperatures that are listed lie outside the range of {fluid.base.name}. Change them.")
    t = np.linspace(low.temperature, high.temperature, 2 * min(int(high.temperature - low.temperature), 2000) + 5)
    rows = {name: (own if name in fluid.replaced else base).at(name, t) for name in SCALABLE}
    viscosity = fluid.viscosity(t) if fluid.viscosity else rows["viscosity"]
    rows["viscosity"] = viscosity * (rows["density"] if fluid.kinematic else 1.0)
    stated = fluid.own.expansion or np.ptp(fluid.own.density) > 0.0
    expansion = (own if stated else base).at("expansion", t)
    table = tabulated(t, *rows.values(), expansion, gas_pressure=pressure if base.gas else None)
    table.low, table.high, table.boiling_curve, table.caution = low, high, base.boiling_curve, base.caution
    table.doubts = tuple(each for each in base.doubts if each.name not in fluid.replaced)
    table.doubts += doubts_of(fluid.viscosity) if fluid.viscosity else ()
    table.rheology, table.freezes_below = fluid.thick, base.freezing.temperature if base.freezing else np.nan
    if fluid.own.temperature and not fluid.viscosity and "viscosity" in fluid.replaced:
        table.end_steps = own.end_steps
    return table
