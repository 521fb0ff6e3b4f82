"""Everything that a method may ask about the flow at a place."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from hxsize.arrays import CONST, Array, Number, anywhere
from hxsize.correlations.fins import FinnedSection
from hxsize.correlations.inlets import INLETS, Inlet
from hxsize.correlations.rheology import Shear
from hxsize.correlations.supercritical import Supercritical
from hxsize.correlations.tape import Twist
from hxsize.correlations.tube import length_factor_local, turbulent_entry

Shape = Literal["tube", "annulus", "bundle"]
_PLACED_BY, _TURNED_BY = frozenset(("x_over_d", "inlet", "onset")), frozenset(("re", "pr", "onset"))


class Place(NamedTuple):
    """What the laws take from x/D and the inlet alone. The solver works it out once, not in every iteration."""

    length_factor: Array
    start: Array  # of Ghajar and Tam's transition
    end: Array
    entry: Array  # `turbulent_entry`
    fit: tuple[Array, Array, Array]  # their a, b and c
    spent: Array  # the Re at which their onset term is spent
    fade: Array  # the logarithm of the end over that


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
    flux_weight: Number = 0.0  # w: 0 at a uniform wall temperature, and 1 with `uniform_flux`
    fins: FinnedSection | None = None  # of a bundle that is one finned tube
    conductivity_ratio: Number = 1.0  # the fins' over the fluid's
    tape: Twist | None = None  # in a tube
    supercritical: Supercritical | None = None  # above the critical pressure, and near the peak in cp
    shear: Shear | None = None  # of a liquid that is not Newtonian; the ratios are then of its consistency
    curvature: Number | None = None  # of a coil: the hydraulic diameter over that of the helix's curvature

    def __post_init__(self) -> None:
        if self.uniform_flux:
            vars(self)["flux_weight"] = 1.0

    def but(self, **changes: object) -> "Conditions":
        """A copy with changes. It is `dataclasses.replace` without the checks, which the solver cannot afford."""
        copy = object.__new__(Conditions)
        vars(copy).update(vars(self), **changes)
        if not _PLACED_BY.isdisjoint(changes):
            vars(copy).pop("place", None)
        if not _TURNED_BY.isdisjoint(changes):
            vars(copy).pop("_well_turbulent", None)
        return copy

    @cached_property
    def place(self) -> Place:
        inlet, onset = self.inlet, self.onset
        (start, end), spent = inlet.limits(self.x_over_d), np.maximum(inlet.a + 8.0 * inlet.b, 4000.0)
        return Place(
            length_factor_local(self.x_over_d),
            start * onset,
            end * onset,
            turbulent_entry(self.x_over_d),
            (np.asarray(inlet.a * onset), np.asarray(inlet.b * onset), np.asarray(inlet.c)),
            np.asarray(spent * onset),
            np.log(end / spent),
        )

    @property
    def well_turbulent(self) -> bool:
        """Whether no bounded laminar law can reach the turbulent one anywhere, so that it need not be worked out."""
        if (known := vars(self).get("_well_turbulent")) is None:
            known = not (anywhere(self.re < 1.5e4 * self.onset) or anywhere(self.pr < CONST[0.5]))
            vars(self)["_well_turbulent"] = known
        return known

    def graetz(self, re: Number) -> Array:
        return np.divide(re * self.pr, self.x_over_d)

    def dean(self, re: Number) -> Array:
        """0 in a straight pipe."""
        return re * np.sqrt(0.0 if self.curvature is None else self.curvature)

    @property
    def annulus_ratio(self) -> Number | None:
        """`diameter_ratio`, but None in a tube."""
        return None if self.shape == "tube" else self.diameter_ratio

    def as_gas(self) -> "Conditions":
        return self.but(gas=True, viscosity_ratio=1.0, prandtl_ratio=1.0)

    def as_liquid(self) -> "Conditions":
        return self.but(gas=False, temperature_ratio=1.0)

    def laminar_correction(self) -> Array:
        """K for laminar flow."""
        return np.power(self.prandtl_ratio, CONST[0.11])

    def turbulent_correction(self) -> Array:
        """K for turbulent flow."""
        if self.gas and self.heated:
            return np.power(self.temperature_ratio, 0.45)
        return self.laminar_correction()
