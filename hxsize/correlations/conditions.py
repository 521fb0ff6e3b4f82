"""Everything that a method may ask about the flow at a place."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations.inlets import INLETS, Inlet

Shape = Literal["tube", "annulus", "bundle"]


@dataclass(frozen=True)
class Conditions:
    """Local dimensionless state. Arrays broadcast against one another.

    A `bundle` is a shell with fins or several tubes. In a shell, all groups are on the hydraulic diameter.
    """

    re: Number
    pr: Number
    gr: Number = 0.0
    x_over_d: Number = 100.0
    viscosity_ratio: Number = 1.0  # bulk over wall; 1 for a gas
    prandtl_ratio: Number = 1.0  # bulk over wall; 1 for a gas
    temperature_ratio: Number = 1.0  # bulk over wall; 1 for a liquid
    heated: bool = True
    gas: bool = False
    uniform_flux: bool = False
    horizontal: bool = True
    aided: Number = 0.0  # 1 where buoyancy acts along a vertical flow
    shape: Shape = "tube"
    diameter_ratio: Number = 1.0  # of an annulus: tube over shell
    inlet: Inlet = INLETS["square-edged"]
    transition: tuple[float, float] | None = None  # the stream's own limits
    onset: Number = 1.0  # scales every Re that belongs to the transition

    def but(self, **changes: object) -> "Conditions":
        """A copy with changes. It is `dataclasses.replace` without the checks, which the solver cannot afford."""
        copy = object.__new__(Conditions)
        vars(copy).update(vars(self), **changes)
        return copy

    def graetz(self, re: Number) -> Array:
        return np.divide(re * self.pr, self.x_over_d)

    def laminar_correction(self) -> Array:
        """K for laminar flow."""
        return np.power(self.prandtl_ratio, 0.11)

    def turbulent_correction(self) -> Array:
        """K for turbulent flow."""
        if self.gas and self.heated:
            return np.power(self.temperature_ratio, 0.45)
        return self.laminar_correction()
