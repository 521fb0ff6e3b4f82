"""What a datasheet shows beside a rating: properties at the ends, the sources, and the curves around the unit."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hxsize.arrays import Array
from hxsize.case.build import build_one
from hxsize.core.problem import Hardware, Side
from hxsize.core.solution import Solution
from hxsize.core.solver import solve
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.methods import METHODS, join
from hxsize.correlations.sources import Source
from hxsize.studies.length import at_length
from hxsize.studies.rating import Rating

REYNOLDS = np.geomspace(1.0, 1e7, 1401)
_GRASHOF = np.geomspace(1e-4, 1e10, 561)


def typical(c: Conditions) -> Conditions:
    """Conditions along a tube, as those halfway along its first leg."""
    x_over_d = np.asarray(c.x_over_d).reshape(-1)
    cell = int(np.abs(x_over_d - x_over_d.max() / 2).round(6).argmin())

    def pick(part: object) -> dict[str, float]:
        arrays = {name: value for name, value in vars(part).items() if isinstance(value, np.ndarray)}
        return {name: float(value.reshape(-1)[cell if value.size > 1 else 0]) for name, value in arrays.items()}

    return c.but(**pick(c), inlet=replace(c.inlet, **pick(c.inlet)))  # type: ignore[arg-type]


def nusselt_curves(c: Conditions) -> dict[str, Array]:
    """Each method's Nu at every Re in `REYNOLDS`, with all else held."""
    swept = c.but(re=REYNOLDS, transition=None)
    return {
        name: join(name, swept).nusselt(swept) for name, each in METHODS.items() if each.in_shell or c.shape == "tube"
    }


def mixed_boundary(c: Conditions, re: Array) -> Array:
    """At each Re, the Ra from which buoyancy adds a tenth to `auto`'s Nu; NaN where it never does."""
    plane = c.but(re=re[:, None], gr=_GRASHOF)
    chosen = join("auto", plane)
    gain = chosen.nusselt(plane) / chosen.nusselt(plane.but(gr=0.0 * _GRASHOF)) * np.ones_like(_GRASHOF)
    return np.array([np.interp(1.1, row, _GRASHOF, right=np.nan) for row in gain]) * c.pr


@dataclass(frozen=True)
class Context:
    rating: Rating

    @cached_property
    def _solution(self) -> Solution:
        return next(solve(at_length(build_one(self.rating.case, length=False), self.rating._si("length")).problem))

    @property
    def hardware(self) -> Hardware:
        return self._solution.problem.hardware

    def ends(self, side: Side, name: str) -> list[float]:
        """A property, or "prandtl", at a stream's inlet and outlet."""
        fluid = self._solution.problem.streams[side].fluid
        at = np.array([self.rating._si(f"{side}.{end}_temperature") for end in ("inlet", "outlet")])
        return list(fluid.viscous(at)[1] if name == "prandtl" else fluid.at(name, at))

    def conditions(self, side: Side) -> Conditions:
        return typical(self._solution.sweep.films[side == "annulus"].conditions)

    def limits(self, side: Side) -> tuple[float, float]:
        """The Re between which this side counts as transitional, at its typical place."""
        lower, upper = self._solution.exchanger.passages[side == "annulus"].join.limits(self.conditions(side))
        return float(lower), float(upper)

    def sources(self, side: Side) -> list[Source]:
        """The correlations that this side's h rests on."""
        passage, film = self._solution.sides[side == "annulus"]
        uses = passage.join.uses(film.conditions) if passage.stream.coefficient is None else []
        return [use.source for use in uses if use.where.any()]
