"""The ways in which a laminar and a turbulent law become one Nu that is continuous at every Re."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from hxsize.arrays import Array, Mask, Number
from hxsize.correlations import coil, sources, tube
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.laws import Law
from hxsize.correlations.sources import Source
from hxsize.correlations.tape import LAMINAR_SWIRL
from hxsize.errors import CaseError

FULLY_TURBULENT = 1e4
_SLIGHTEST_RAYLEIGH = 10.0  # below this, buoyancy moves no Nu by 0.1 %


@dataclass(frozen=True)
class Use:
    """A source that a method relies on, the cells in which it does, and the Re at which it is taken there."""

    source: Source
    where: Mask
    re: Number


class Join(Protocol):
    """A method as it applies to one situation."""

    @property
    def counts_buoyancy(self) -> bool: ...

    def nusselt(self, c: Conditions) -> Array: ...

    def limits(self, c: Conditions) -> tuple[Number, Number]:
        """The Re between which the flow counts as transitional."""

    def uses(self, c: Conditions) -> list[Use]: ...


def line(re: Number, start: Number, end: Number, laminar: Array, turbulent: Array) -> Array:
    """The laminar value up to `start`, the turbulent value from `end`, and linear in Re between."""
    between: Array = laminar + np.asarray((re - start) / (end - start)).clip(0.0, 1.0) * (turbulent - laminar)
    return between


def _uses(law: Law, c: Conditions, where: Mask, re: Number) -> list[Use]:
    uses = [Use(source, where, re) for source in (law.source, *law.also)]
    if law.buoyancy:
        uses.append(Use(law.buoyancy, where & np.greater(c.ra, _SLIGHTEST_RAYLEIGH), re))
    return uses


@dataclass(frozen=True)
class Line:
    """A laminar law up to one Re, a turbulent law from another, and a straight line between.

    The line `covers_the_gap` between the ranges of its two laws if their source prescribes it.
    """

    laminar: Law
    start: float
    end: float
    turbulent: Law
    covers_the_gap: bool = True
    bounded: bool = False  # whether no buoyancy can lift the laminar law above that of well turbulent flow
    inlet_start: Callable[[Conditions], Number] | None = None  # the start, where the inlet moves the whole line

    @property
    def counts_buoyancy(self) -> bool:
        return self.laminar.counts_buoyancy

    def _ends(self, c: Conditions) -> tuple[Number, Number]:
        start = self.inlet_start(c) if self.inlet_start else self.start
        return start, start + (self.end - self.start)

    def nusselt(self, c: Conditions) -> Array:
        if self.bounded and c.well_turbulent:
            return self.turbulent.nusselt(c, c.re)
        start, end = (each * c.onset for each in self._ends(c))
        laminar = self.laminar.nusselt(c, np.minimum(c.re, start))
        if not np.count_nonzero(c.re > start):
            return laminar
        turbulent = np.maximum(self.turbulent.nusselt(c, np.maximum(c.re, end)), laminar)
        if not np.count_nonzero(c.re < end):
            return turbulent
        return line(c.re, start, end, laminar, turbulent)

    def limits(self, c: Conditions) -> tuple[Number, Number]:
        return self._ends(c)[0] * c.onset, (self.end if c.transition else FULLY_TURBULENT) * c.onset

    def uses(self, c: Conditions) -> list[Use]:
        start, end = self._ends(c)
        turbulent_re = np.maximum(c.re, end) if self.covers_the_gap else c.re
        return [
            *_uses(self.laminar, c, np.less(c.re, end), np.minimum(c.re, self.start)),
            *_uses(self.turbulent, c, np.greater(c.re, start), turbulent_re),
        ]


def _ghajar_tam_transition(c: Conditions, laminar: Array, turbulent: Array) -> Array:
    return tube.ghajar_tam_transition(c.re / c.onset, laminar, turbulent, c.inlet.a, c.inlet.b, c.inlet.c)


@dataclass(frozen=True)
class Fade:
    """Ghajar and Tam's transition for the inlet. It never rises into a turbulent law, so it is faded into one."""

    laminar: Law
    turbulent: Law

    @property
    def counts_buoyancy(self) -> bool:
        return True

    def nusselt(self, c: Conditions) -> Array:
        (lower, upper), turbulent = self.limits(c), self.turbulent.nusselt(c, c.re)
        transitional = _ghajar_tam_transition(c, self.laminar.nusselt(c, c.re), turbulent)
        turbulent = np.maximum(turbulent, self.laminar.nusselt(c, lower))
        return line(np.log(c.re / (0.9 * upper)), 0.0, np.log(4.0 / 3.0), transitional, turbulent)

    def limits(self, c: Conditions) -> tuple[Number, Number]:
        start, end = c.along(c.inlet.limits)
        return start * c.onset, end * c.onset

    def uses(self, c: Conditions) -> list[Use]:
        lower, upper = self.limits(c)
        laminar, turbulent = np.less_equal(c.re, lower), np.greater_equal(c.re, upper)
        between, bent = ~laminar & ~turbulent, np.greater(c.inlet.after_bend, 0.0)
        first, later = (sources.GHAJAR_TAM_TRANSITION[name] for name in (c.inlet.name, "square-edged"))
        fits = [(first, between)] if first is later else [(first, between & ~bent), (later, between & bent)]
        # The fit itself says how far the flow stays laminar, so Gnielinski's 2300 is no limit here.
        laminar_re = np.minimum(c.re, self.laminar.source.ranges["re"][1])
        return [
            *_uses(self.laminar, c, laminar, laminar_re),
            *(Use(source, where, c.re) for source, where in fits),
            *_uses(self.turbulent, c, turbulent, c.re),
        ]


@dataclass(frozen=True)
class EarlyFade(Fade):
    """Ghajar and Tam's transition as `auto` uses it.

    Their formula takes its own pair of laws. It is faded into the turbulent law from the Re at which its onset term
    has died away, and it never falls below the Nu of laminar flow.
    """

    laminar_in_transition: Callable[[Conditions], tuple[Array, Array]]  # their laminar Nu, and a bound on the floor
    turbulent_in_transition: Law

    def nusselt(self, c: Conditions) -> Array:
        if c.well_turbulent:
            return self.turbulent.nusselt(c, c.re)
        their_laminar, highest_floor = self.laminar_in_transition(c)
        nusselt = _ghajar_tam_transition(c, their_laminar, self.turbulent_in_transition.nusselt(c, c.re))
        re_fade_start = np.maximum(c.inlet.a + 8.0 * c.inlet.b, 4000.0) * c.onset
        if np.count_nonzero(c.re > re_fade_start):
            turbulent = self.turbulent.nusselt(c, np.maximum(c.re, 4000.0 * c.onset))
            nusselt = line(np.log(c.re), np.log(re_fade_start), np.log(self.limits(c)[1]), nusselt, turbulent)
        if not np.count_nonzero(nusselt < highest_floor):
            return nusselt
        return np.maximum(nusselt, self.laminar.nusselt(c, np.minimum(c.re, 2300.0 * c.onset)))


@dataclass(frozen=True)
class Swirl:
    """A twisted tape's laminar and turbulent laws, and a straight line between them."""

    laminar: Law
    turbulent: Law
    counts_buoyancy: bool = True

    def nusselt(self, c: Conditions) -> Array:
        start, end = self.limits(c)
        laminar = self.laminar.nusselt(c, np.minimum(c.re, start))
        return line(c.re, start, end, laminar, self.turbulent.nusselt(c, np.maximum(c.re, end)))

    def limits(self, c: Conditions) -> tuple[Number, Number]:
        assert c.tape
        return LAMINAR_SWIRL / c.tape.swirl_per_re * c.onset, FULLY_TURBULENT * c.onset

    def uses(self, c: Conditions) -> list[Use]:
        entry = [Use(each, np.less(c.re, self.limits(c)[1]), c.re) for each in self.laminar.also]
        return [Use(self.laminar.source, np.greater(c.re, 0.0), c.re), *entry]


@dataclass(frozen=True)
class Whole:
    """One published formula for every Re."""

    law: Law
    start: float
    counts_buoyancy: bool = False

    def nusselt(self, c: Conditions) -> Array:
        return self.law.nusselt(c, c.re)

    def limits(self, c: Conditions) -> tuple[Number, Number]:
        return self.start * c.onset, FULLY_TURBULENT * c.onset

    def uses(self, c: Conditions) -> list[Use]:
        return [Use(self.law.source, np.greater(c.re, 0.0), c.re)]


@dataclass(frozen=True)
class Custom:
    """A user's own function of the conditions."""

    function: Callable[[Conditions], Number]
    counts_buoyancy: bool = False

    def nusselt(self, c: Conditions) -> Array:
        # Only a creeping flow has an age, so a function that knows x/D alone still gets the right laminar Nu.
        c = c.but(x_over_d=c.layer_length, age=0.0)
        nusselt: Array = np.asarray(self.function(c), dtype=float) * np.ones_like(c.re)
        if not (np.isfinite(nusselt) & (nusselt > 0.0)).all():
            side = "tube" if c.shape == "tube" else "annulus"
            raise CaseError(
                f"{side}.method: the function gave a Nu that is not finite and positive, for Re between "
                f"{np.min(c.re):.4g} and {np.max(c.re):.4g}. It must hold at every Re that is tried."
            )
        return nusselt

    def limits(self, c: Conditions) -> tuple[Number, Number]:
        start, end = c.transition or (2300.0, FULLY_TURBULENT)
        if c.curvature is not None:
            return coil.critical_re(c.curvature) * c.onset, coil.TURBULENT_RE * c.onset
        return start * c.onset, end * c.onset

    def uses(self, c: Conditions) -> list[Use]:
        return []


@dataclass(frozen=True, eq=False)
class PartGas:
    """Near the critical point, the weighted mean of what a gas and a liquid would give."""

    gas: Join
    liquid: Join
    weight: Number

    @property
    def counts_buoyancy(self) -> bool:
        return self.liquid.counts_buoyancy

    def mean(self, gas: Number, liquid: Number) -> Array:
        return np.asarray(liquid + self.weight * (gas - liquid))

    def nusselt(self, c: Conditions) -> Array:
        return self.mean(self.gas.nusselt(c.as_gas()), self.liquid.nusselt(c.as_liquid()))

    def limits(self, c: Conditions) -> tuple[Number, Number]:
        (gas_start, gas_end), (start, end) = self.gas.limits(c), self.liquid.limits(c)
        return self.mean(gas_start, start), self.mean(gas_end, end)

    def uses(self, c: Conditions) -> list[Use]:
        liquid = self.liquid.uses(c)
        return liquid + [use for use in self.gas.uses(c) if all(use.source is not each.source for each in liquid)]
