"""CoolProp's solutions of glycols and of glycerol, carried on above the temperature at which its data end."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array
from hxsize.properties import glycerol, glycol
from hxsize.properties.given import liquid_table, water_by_mole
from hxsize.properties.library import LibraryFluid
from hxsize.properties.scaled import SCALABLE
from hxsize.properties.table import Doubt, PropertyTable, Samples
from hxsize.units.kinds import TEMPERATURE
from hxsize.units.messages import phrase


class _Trend(NamedTuple):
    fit: Callable[[float, Array], Array]
    name: str
    top: float  # K
    molar_mass: float
    deviation: float  # of the logarithm of the viscosity; assumed


_ETHYLENE = _Trend(glycol.fit, "a fit for ethylene glycol", glycol.RANGE[1], glycol.MOLAR_MASS, 0.07)
TRENDS = {
    **dict.fromkeys(("MEG", "AEG"), _ETHYLENE),
    **dict.fromkeys(("MPG", "APG"), _ETHYLENE._replace(molar_mass=76.095, deviation=0.12)),
    "MGL": _Trend(glycerol.fit, "Cheng's formula", glycerol.RANGE[1], glycerol.MOLAR_MASS, 0.0),
}


@dataclass(frozen=True)
class HotSolution(LibraryFluid):
    @property
    def source(self) -> str:
        return f"{super().source}, carried on by the trend of {TRENDS[self.key].name}"

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure)


@lru_cache(maxsize=256)
def _tabulate(fluid: HotSolution, pressure: float) -> PropertyTable:
    """A share by volume stands for that by mass here, which errs toward boiling."""
    known, trend, share = LibraryFluid.table(fluid, pressure, 0), TRENDS[fluid.key], fluid.fraction or 0.0
    end, water = known.high.temperature, known.boiling_curve
    assert water is not None
    factors = np.array([known.at(name, np.array([end])) for name in SCALABLE]) / trend.fit(share, np.array([end]))
    by_raoult = water[0], water[1] + np.log(water_by_mole(share, trend.molar_mass))
    more = liquid_table(lambda t: list(factors * trend.fit(share, t)), known.high, trend.top, by_raoult, pressure)
    if more is None:
        return known
    hot = vars(more.samples) | {"enthalpy": more.samples.enthalpy + known.samples.enthalpy[-1]}
    hot["sound_speed"] = np.full_like(hot["enthalpy"], known.samples.sound_speed[-1])
    samples = Samples(**{name: np.r_[values, hot[name][1:]] for name, values in vars(known.samples).items()})
    table = PropertyTable(samples, known.low, more.high)
    table.boiling_curve, table.freezes_below, table.doubts = by_raoult, known.freezes_below, known.doubts
    if trend.deviation:
        reason = phrase(
            "its data end at {end}, and all its properties are carried on by the trend of {name}",
            end=TEMPERATURE.of(known.samples.temperature[-1]),
            name=trend.name,
        )
        table.doubts += (Doubt("viscosity", 373.2, np.inf, trend.deviation, reason),)
    return table
