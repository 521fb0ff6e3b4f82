"""A cause for a notice, as numbers: where it applies, its worst value and the limit."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hxsize.arrays import Array, Index, Mask, Number
from hxsize.core.operation.second_ratings import SecondRatings
from hxsize.core.sides import Side
from hxsize.core.solver.solution import Solution
from hxsize.core.unit.grid import positions

# Every tube has a first few diameters that no correlation was fitted to. Less than this passes unremarked.
LEAST_SHARE = 0.01
# The entry laws make h infinite at an inlet, so what holds only on this sliver is their artefact.
_SLIVER = 0.002
# These causes give a caution where their finding is severe. Any other is for information.
CAUTIONS = frozenset(
    (
        *("sonic", "gas-spent", "flashes", "needs-pressure", "pressure-loss", "mach", "vacuum"),
        *("contraction", "situation", "range", "vapour-shear", "near-critical", "may-boil"),
        *("stalls", "may-stall", "pitch-ignored", "pitch-assumed", "pitch-too-tight", "turbulence-weakened"),
        *("buoyancy-left-out", "buoyancy-carries", "buoyancy-cools-wall", "flow-reverses", "turbulence-altered"),
        *("wall-boil", "wall-condense", "wall-freeze", "wall-data", "wall-held", "wet-outlet", "fluid-conducts"),
        *("boiling-wall", "boiled-outlet", "control-turns", "control-steepens"),
        *("undrawn", "undrawn-superheated", "floods", "burns-out", "near-burnout", "dry-out", "film-boiling"),
        *("disputed-property", "thick-turbulent", "deteriorates", "dense-buoyancy", "expands"),
        *("sweats", "sweats-counted", "liquid-erodes", "gas-erodes", "impinges", "vapour-impinges"),
        *("insulation-limit", "outside-range", "outside-still", "outside-edge", "coarse-grid", "two-steady-states"),
    )
)


@dataclass(frozen=True)
class Finding:
    """One cause for a notice, at some points.

    Each point's row of `numbers` has the worst value, the limit, the two ends of the stretch, its share of the length,
    and the size of the effect. Then come the length and the number of the tube stream's branches.
    """

    cause: str
    side: Side | None
    subject: str  # what the cause is about, where it has several: a correlation, say
    variable: str
    points: Index
    numbers: Array
    severe: Mask  # whether it is bad enough for a caution, if its cause can give one


class Survey:
    """Turns a mask over a solution's cells into a finding."""

    def __init__(self, solution: Solution, second_ratings: SecondRatings) -> None:
        self.solution, self.grid, self.second_ratings = solution, solution.grid, second_ratings
        self.shape = solution.iteration.heat.shape
        self._only: Mask | None = None

    def within(self, cells: Mask) -> "Survey":
        """Returns the same survey, of these cells alone."""
        part = copy(self)
        part._only = cells
        return part

    def only(self, values: Array) -> Array:
        """Returns the values in the cells that this survey is of, and 0 in the others."""
        return values if self._only is None else np.where(self._only, values, 0.0)

    @cached_property
    def _cells(self) -> tuple[Array, Array, Array]:
        grid = self.grid
        hardware = self.solution.problem.hardware
        begins = positions(grid, hardware)[1] * (1.0 if hardware.has_length else np.nan)
        return begins, begins + grid.width, grid.width / (grid.sections * grid.section_length)

    @cached_property
    def film_shares(self) -> dict[Side, Array]:
        """Each film's share of the resistance, as a column."""
        return {p.side: self.solution.share_of(film.film_resistance)[:, None] for p, film in self.solution.sides}

    def matters(self, side: Side) -> Mask:
        """Returns whether a film holds enough of the resistance for an error in it to show in the duty."""
        return self.film_shares[side] > 0.1

    def far_past(self, side: Side | None, values: Number, limit: Number, above: bool = True) -> Mask:
        """Returns where a range is passed by a factor of 1.5, in a film that matters."""
        far = np.greater(values, 1.5 * limit) if above else np.less(1.5 * values, limit)
        return far & self.matters(side) if side else far

    def find(
        self,
        cause: str,
        side: Side | None,
        where: Mask,
        values: Number = np.nan,
        limit: Number = np.nan,
        *,
        above: bool = True,
        subject: str = "",
        variable: str = "",
        least: float = _SLIVER,
        severe: Mask | bool = True,
        size: Number = np.nan,
    ) -> Iterator[Finding]:
        """Yields a finding for the points that have any cell in `where`.

        It is severe where the cells in `severe` make up over a tenth of the length. `size` has one value a point.
        """
        where = where if self._only is None else where & self._only
        if not np.count_nonzero(where):
            return
        begins, ends, shares = self._cells
        if where.shape != self.shape:
            where = where & np.ones(self.shape, dtype=bool)
        numbers = np.empty((self.shape[0], 8))
        numbers[:, 4] = (shares * where).sum(axis=1)
        (rows,) = (numbers[:, 4] > least).nonzero()
        if len(rows):
            worst = np.where(where, values, np.nan)
            numbers[:, 0] = (np.fmax if above else np.fmin).reduce(worst, axis=1)
            numbers[:, 1] = np.fmax.reduce(np.where(where, limit, np.nan), axis=1) if np.ndim(limit) else limit
            numbers[:, 2] = np.where(where, begins, np.inf).min(axis=1)
            numbers[:, 3] = (ends * where).max(axis=1)
            numbers[:, 5] = np.ravel(size)
            numbers[:, 6], numbers[:, 7] = ends[:, -1], self.solution.problem.hardware.tube_branches
            bad = (
                np.ones(len(rows), dtype=bool)
                if severe is True
                else (shares * (where & severe)).sum(axis=1)[rows] > 0.1
            )
            yield Finding(cause, side, subject, variable, self.solution.points[rows], numbers[rows], bad)
