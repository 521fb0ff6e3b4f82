"""Everything that a method may ask about the flow at a place."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeVar

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations.bundle import BundleSection
from hxsize.correlations.fins import FinnedSection
from hxsize.correlations.inlets import INLETS, Inlet
from hxsize.correlations.rheology import Shear
from hxsize.correlations.supercritical import Supercritical
from hxsize.correlations.tape import Twist
from hxsize.records import remade

Shape = Literal["tube", "annulus", "bundle"]
Value = TypeVar("Value")


@dataclass(frozen=True)
class Conditions:
    """The dimensionless state of a flow at one place along a channel, from which a method finds Nu.

    Each number may be an array, and the arrays broadcast against one another. In a shell, every group is based on
    the hydraulic diameter.

    Attributes:
        re: The Reynolds number, with the bulk's properties.
        pr: The Prandtl number of the bulk.
        gr: The Grashof number, from the difference between the wall's temperature and the bulk's.
        x_over_d: The distance from the inlet or the last return bend, in diameters.
        viscosity_ratio: The bulk's viscosity over that at the wall. It is 1 for a gas.
        prandtl_ratio: The bulk's Prandtl number over that at the wall. It is 1 for a gas.
        temperature_ratio: The bulk's absolute temperature over the wall's. It is 1 for a liquid.
        heated: Whether the wall heats the stream. If not, it cools it.
        gas: Whether the fluid is a gas.
        uniform_flux: Whether the heat flux is imposed, as on an electrically heated tube.
        horizontal: Whether the channel is horizontal. If not, it is vertical.
        aided: 1 where buoyancy acts in the direction of a vertical flow, and else 0.
        shape: "tube", "annulus", or "bundle" for a shell that holds fins or several tubes.
        diameter_ratio: In a shell, the tube's outer diameter over the shell's bore.
        inlet: The constants of the inlet's shape, as `inlet()` returns them.
        transition: The Reynolds numbers at which the transition starts and ends, if the stream states its own.
        onset: A factor on every Reynolds number that belongs to the transition.
        flux_weight: How far the wall is from a uniform temperature (0) toward a uniform heat flux (1).
        fins: The finned cross-section, if the shell holds one finned tube.
        conductivity_ratio: The fins' thermal conductivity over the fluid's.
        tape: The twist and thickness of a twisted tape, if the tube holds one.
        supercritical: The ratios of properties near the peak in specific heat, above the critical pressure.
        shear: How a liquid that is not Newtonian is sheared. The viscosity ratio is then that of its consistency.
        curvature: In a coil, the hydraulic diameter over the diameter of the helix's curvature.
        age: How long the thermal layer already is at the start of this leg, in diameters. It is 0 if a bend mixed it.
        bundle: The layout of the tubes, if the shell holds several plain ones.
    """

    re: Number
    pr: Number
    gr: Number = 0.0
    x_over_d: Number = 100.0
    viscosity_ratio: Number = 1.0
    prandtl_ratio: Number = 1.0
    temperature_ratio: Number = 1.0
    heated: bool = True
    gas: bool = False
    uniform_flux: bool = False
    horizontal: bool = True
    aided: Number = 0.0
    shape: Shape = "tube"
    diameter_ratio: Number = 1.0
    inlet: Inlet = INLETS["square-edged"]
    transition: tuple[float, float] | None = None
    onset: Number = 1.0
    flux_weight: Number = 0.0
    fins: FinnedSection | None = None
    conductivity_ratio: Number = 1.0
    tape: Twist | None = None
    supercritical: Supercritical | None = None
    shear: Shear | None = None
    curvature: Number | None = None
    age: Number = 0.0
    bundle: BundleSection | None = None

    def __post_init__(self) -> None:
        if self.uniform_flux:
            vars(self)["flux_weight"] = 1.0
        vars(self)["_along"] = {}

    def but(self, **changes: object) -> "Conditions":
        """Returns a copy of these conditions, with some of them changed."""
        changed = remade(self, **changes)
        if changes.keys() != {"flux_weight"}:
            vars(changed).pop("well_turbulent", None)
        if "x_over_d" in changes:
            vars(changed)["_along"] = {}
        return changed

    def along(self, formula: Callable[[Number], Value]) -> Value:
        """Returns a function of x/D alone. It is worked out once for all copies that lie at the same places."""
        known: dict[object, Value] = vars(self)["_along"]
        if formula not in known:
            known[formula] = formula(self.x_over_d)
        return known[formula]

    def graetz(self, re: Number) -> Array:
        """Returns the Graetz number, Re Pr D/x, at the given Reynolds number. x is the thermal layer's length."""
        return np.divide(re * self.pr, self.layer_length)

    @property
    def layer_length(self) -> Number:
        """The length over which the thermal layer has grown, in diameters. Every laminar law of heat takes this."""
        return self.x_over_d + self.age if isinstance(self.age, np.ndarray) or self.age else self.x_over_d

    @property
    def ra(self) -> Number:
        """The Rayleigh number, Gr Pr. In a liquid that thins with shear, it is lowered for its stiffer core."""
        ra = self.gr * self.pr
        return ra if self.shear is None else ra * np.minimum(self.shear.n_prime, 1.0) ** (4 / 3)

    @property
    def is_a_heated_liquid_in_a_level_tube(self) -> bool:
        """Whether this is the situation in which Ghajar and Tam measured the transition."""
        return self.shape == "tube" and self.horizontal and self.heated and not self.gas

    def dean(self, re: Number) -> Array:
        """Returns the Dean number at the given Reynolds number. It is 0 in a straight pipe."""
        return re * np.sqrt(0.0 if self.curvature is None else self.curvature)

    @property
    def annulus_ratio(self) -> Number | None:
        """The tube's outer diameter over the shell's bore, or None for a flow inside a tube."""
        return None if self.shape == "tube" else self.diameter_ratio

    @cached_property
    def well_turbulent(self) -> bool:
        """Whether the flow is so fast everywhere that its laminar Nu cannot matter, and need not be worked out."""
        if np.count_nonzero(self.re < 1.5e4 * self.onset):
            return False
        buoyancy_may_rule = self.gr > 1e-6 * self.re * self.re * self.re * self.pr
        return not np.count_nonzero(buoyancy_may_rule | (self.pr < 0.5))

    def as_gas(self) -> "Conditions":
        """Returns the same conditions for a gas, whose Nu takes no correction for the viscosity at the wall."""
        return self.but(gas=True, viscosity_ratio=1.0, prandtl_ratio=1.0)

    def as_liquid(self) -> "Conditions":
        """Returns the same conditions for a liquid, whose Nu takes no correction for the ratio of temperatures."""
        return self.but(gas=False, temperature_ratio=1.0)

    def laminar_correction(self) -> Array:
        """Returns Gnielinski's factor on a laminar Nu for the properties at the wall."""
        return np.power(self.prandtl_ratio, 0.11)

    def turbulent_correction(self) -> Array:
        """Returns Gnielinski's factor on a turbulent Nu for the properties at the wall."""
        if self.gas and self.heated:
            return np.power(self.temperature_ratio, 0.45)
        return self.laminar_correction()
