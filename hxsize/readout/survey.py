"""A cause for a notice, as numbers: where it applies, its worst value and the limit."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hxsize.arrays import Array, Index, Mask, Number
from hxsize.core.sides import Side
from hxsize.core.solver.solution import Solution
from hxsize.core.unit.grid import positions

# Every tube has a first few diameters that no correlation was fitted to. Less than this passes unremarked.
LEAST_SHARE = 0.01
# The entry laws make h infinite at an inlet, so what holds only on this sliver is their artefact.
_SLIVER = 0.002


@dataclass(frozen=True)
class Finding:
    """One cause. Each row of `numbers` holds the value, the limit, the stretch's two ends and its share."""

    cause: str
    side: Side | None
    subject: str  # what the cause is about, where it has several: a correlation, say
    variable: str
    points: Index
    numbers: Array


class Survey:
    def __init__(self, solution: Solution) -> None:
        self.solution, self.grid = solution, solution.grid
        self.shape = solution.iteration.heat.shape

    @cached_property
    def _cells(self) -> tuple[Array, Array, Array]:
        grid = self.grid
        hardware = self.solution.problem.hardware
        begins = positions(grid, hardware)[1] * (1.0 if hardware.has_length else np.nan)
        return begins, begins + grid.width, grid.width / (grid.sections * grid.section_length)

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
    ) -> Iterator[Finding]:
        """A finding for the points that have any cell in `where`."""
        if not np.count_nonzero(where):
            return
        begins, ends, shares = self._cells
        if where.shape != self.shape:
            where = where & np.ones(self.shape, dtype=bool)
        numbers = np.empty((self.shape[0], 5))
        numbers[:, 4] = (shares * where).sum(axis=1)
        (rows,) = (numbers[:, 4] > least).nonzero()
        if len(rows):
            worst = np.where(where, values, np.nan)
            numbers[:, 0] = (np.fmax if above else np.fmin).reduce(worst, axis=1)
            numbers[:, 1] = np.fmax.reduce(np.where(where, limit, np.nan), axis=1) if np.ndim(limit) else limit
            numbers[:, 2] = np.where(where, begins, np.inf).min(axis=1)
            numbers[:, 3] = (ends * where).max(axis=1)
            yield Finding(cause, side, subject, variable, self.solution.points[rows], numbers[rows])
