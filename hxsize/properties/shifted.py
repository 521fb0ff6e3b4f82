"""One fluid in two phases for a narrow band of pressures, so that a log need not have one for each row.

Each point keeps its own saturation temperature, enthalpies and densities. Only the properties that the films take are
those at the band's middle, which is within 1.2 % of the point's pressure.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Index, Number
from hxsize.errors import CaseError
from hxsize.properties.table import Fluid
from hxsize.properties.two_phase import FluidState, TwoPhaseFluid, boiling_range, highest_pressure, two_phase_fluid

RUNG = 0.024  # of ln p
_FEW = 2  # pressures in one band, which may as well have their own tables
_CLEAR_OF_SATURATION = 1.5  # K; nearer to it, the row's own pressure must say which phase enters
_CLEAR_OF_THE_CRITICAL_POINT = 0.75  # of the highest pressure; nearer to it, the properties change too fast


def rungs(pressures: Array) -> Array:
    """Returns the middle of each pressure's band."""
    return np.exp(RUNG * np.round(np.log(pressures) / RUNG))


def two_phase_bands(fluid: Fluid, pressures: Array, inlets: Array | None) -> Index:
    """Returns a label for each point. Those with the same one share a fluid, and at -1 each pressure needs its own."""
    labels, middles = np.full(len(pressures), -1), rungs(pressures)
    for label, middle in enumerate(np.unique(middles).tolist()):
        points = middles == middle
        with suppress(CaseError):
            is_worth_it = len(np.unique(pressures[points])) > _FEW
            if (
                is_worth_it
                and middle < _CLEAR_OF_THE_CRITICAL_POINT * highest_pressure(fluid)
                and (ends := boiling_range(fluid, middle))
            ):
                if inlets is not None:
                    points &= (inlets < ends[0] - _CLEAR_OF_SATURATION) | (inlets > ends[1] + _CLEAR_OF_SATURATION)
                labels[points] = label
    return labels


@dataclass(eq=False)
class ShiftedFluid(TwoPhaseFluid):
    """`offset` is each point's inlet pressure over that of the `base`, as a column."""

    base: TwoPhaseFluid
    offset: Array

    def __post_init__(self) -> None:
        vars(self).update(vars(self.base) | vars(self))

    @classmethod
    def of(cls, fluid: Fluid, pressures: Array) -> "ShiftedFluid":
        middle = float(rungs(pressures).flat[0])
        return cls(two_phase_fluid(fluid, middle), pressures / middle)

    def _shifted(self, ratio: Number, like: Number) -> Array:
        return np.asarray(ratio * self.offset.reshape(-1, *[1] * (max(np.ndim(ratio), np.ndim(like), 2) - 1)))

    @property
    def boundaries(self) -> tuple[Number, Number]:
        bubble, dew = (self.state(self.at_quality(quality)).saturation for quality in (0.0, 1.0))
        return bubble, dew

    def state(self, enthalpy: Array, ratio: Number = 1.0) -> FluidState:
        return self.base.state(enthalpy, self._shifted(ratio, enthalpy))

    def at_quality(self, quality: Number, ratio: Number = 1.0) -> Array:
        return self.base.at_quality(quality, self._shifted(ratio, quality))

    def beyond(self, kelvins: Array, ratio: Number = 1.0) -> Array:
        return self.base.beyond(kelvins, self._shifted(ratio, kelvins))

    def enthalpy(self, temperature: Array, near: Array, ratio: Number = 1.0) -> Array:
        return self.base.enthalpy(temperature, near, self._shifted(ratio, temperature))
