"""The joins of a coil and of a thick liquid. Each meets the plain one with no step."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations import coil, sources
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.joins import Join, Use
from hxsize.correlations.laws import Law


def _coil_limits(c: Conditions) -> tuple[Number, Number]:
    assert c.curvature is not None
    return coil.critical_re(c.curvature) * c.onset, coil.TURBULENT_RE * c.onset


def _between(plain: Number, special: Number, weight: Array) -> Array:
    return plain + weight * (special - plain)


@dataclass(frozen=True)
class _Special(ABC):
    """`plain` is the join of a Newtonian liquid in a straight pipe. `line` is a straight line between its two laws."""

    plain: Join
    line: Join

    @property
    def counts_buoyancy(self) -> bool:
        return True

    @abstractmethod
    def weight(self, c: Conditions) -> Array: ...

    @abstractmethod
    def own_nusselt(self, c: Conditions) -> Array: ...

    @abstractmethod
    def own_limits(self, c: Conditions) -> tuple[Number, Number]: ...

    def nusselt(self, c: Conditions) -> Array:
        own, weight = self.own_nusselt(c), self.weight(c)
        return own if weight.min() == 1.0 else _between(self.plain.nusselt(c), own, weight)

    def limits(self, c: Conditions) -> tuple[Number, Number]:
        (start, end), (own_start, own_end), weight = self.plain.limits(c), self.own_limits(c), self.weight(c)
        return _between(start, own_start, weight), _between(end, own_end, weight)


class Thick(_Special):
    """Ghajar and Tam's transition was measured for Newtonian liquids alone."""

    def weight(self, c: Conditions) -> Array:
        assert c.shear
        return c.shear.weight

    def own_nusselt(self, c: Conditions) -> Array:
        return self.line.nusselt(c)

    def own_limits(self, c: Conditions) -> tuple[Number, Number]:
        return self.line.limits(c)

    def uses(self, c: Conditions) -> list[Use]:
        source, uses = sources.THICK_TUBE if c.shape == "tube" else sources.THICK_ANNULUS, self.line.uses(c)
        return [*uses, Use(source, uses[0].where & (self.weight(c) > 0.0), c.re)]


@dataclass(frozen=True)
class Coiled(_Special):
    """The straight pipe's value or the coil's laminar one, whichever is greater."""

    laminar: Law

    def weight(self, c: Conditions) -> Array:
        assert c.curvature is not None
        return coil.coil_weight(c.curvature)

    def _laminar(self, c: Conditions) -> tuple[Array, Array]:
        re = np.minimum(c.re, _coil_limits(c)[0])
        return self.laminar.nusselt(c, re), re

    def own_nusselt(self, c: Conditions) -> Array:
        return np.maximum(self.line.nusselt(c), self._laminar(c)[0])

    def own_limits(self, c: Conditions) -> tuple[Number, Number]:
        return _coil_limits(c)

    def uses(self, c: Conditions) -> list[Use]:
        laminar, re = self._laminar(c)
        swirls, in_tube = laminar > self.line.nusselt(c), c.shape == "tube"
        straight = [replace(use, where=use.where & ~swirls) for use in self.line.uses(c)]
        return [*straight, Use(self.laminar.source, swirls | in_tube, re)]


@dataclass(frozen=True)
class PublishedCoil:
    """One published formula for a coil, at every Re."""

    law: Law
    counts_buoyancy: bool = False

    def nusselt(self, c: Conditions) -> Array:
        return self.law.nusselt(c, c.re)

    def limits(self, c: Conditions) -> tuple[Number, Number]:
        return _coil_limits(c)

    def uses(self, c: Conditions) -> list[Use]:
        return [Use(self.law.source, np.greater(c.re, 0.0), c.re)]
