"""The excess that a unit reaches with a probability. A sample that has no answer is a miss."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.case.values import Series
from hxsize.setup.variation import varies_in_a_setup
from hxsize.studies.shared.sampled_cases import SampledCases, Sampling
from hxsize.studies.shared.samples import SHARP
from hxsize.studies.shared.screening import Screen, sharpened
from hxsize.studies.solve.excess import Excess, lesser

_NEAR = 0.01  # an excess whose sign a rough solution may have wrong
_GLANCE = 32  # samples that tell whether the answer is in any doubt
_NEIGHBOURS = 12  # the samples on each side of the one that counts, among which it lies at a value close by


@dataclass(kw_only=True)
class SureExcess(Excess):
    """Each value first gets a glance. All samples are only taken where the sign is in doubt, or where it changes."""

    confidence: float
    samples: int
    seed: int
    _on_paper: dict[float, Array] = field(default_factory=dict)
    _glanced: set[float] = field(default_factory=set)
    _orders: dict[float, Index] = field(default_factory=dict)  # the samples from the best, at values near an answer

    def trials(self, values: Array, count: int | None = None) -> SampledCases:
        """The first `count` samples, at each value in turn."""
        given = {self.unknown.path: Series(values, self.unknown.kind)} if len(values) > 1 else None
        return SampledCases(self.at(values[0]), Sampling(self.samples, self.seed, count), given)

    def _rank(self, count: int) -> int:
        """Of the sample that counts, from the best."""
        return int(np.ceil(self.confidence * count - 1e-9)) - 1

    def _rows(self, trials: SampledCases, chosen: Mask | None = None, tolerance: float | None = None) -> Array:
        """Returns each sample's row, from the case in which it has the least excess."""
        rows = np.full((trials.count, 4), np.inf)
        for each, sampled in (pair for pair in trials.each if self._counts(pair[0])):
            own = np.full((trials.count, 4), np.nan)
            for setup in sampled.some(chosen, tolerance):
                own[setup.points] = self._judge(each, setup)[0]
            rows = lesser(rows, own)
        return rows

    def _counted(self, rows: Array) -> tuple[Array, float]:
        """Returns the row of the sample that counts, and the spread of the excess on that sample's side."""
        rows[:, 0] = np.nan_to_num(rows[:, 0], nan=-1.0)
        spread = abs(np.median(rows[:, 0]) - (rows[:, 0].min() if self.confidence > 0.5 else rows[:, 0].max()))
        return rows[np.argsort(-rows[:, 0], kind="stable")[self._rank(len(rows))]], float(spread)

    def _glances(self, values: Array) -> Iterator[tuple[Array, float]]:
        """Many values share one solve, if the unknown changes nothing else that is sampled."""
        path, count = self.unknown.path, min(_GLANCE, self.samples)
        alone = (
            path in self.case.uncertainty or len(self.at(self.unknown.high).target.aims) > 1 or "temperature" in path
        )
        for first in range(0, len(values), size := 1 if alone or not varies_in_a_setup(self.case, path) else 50):
            trials = self.trials(values[first : first + size], count)
            yield from map(self._counted, self._rows(trials).reshape(-1, count, 4))

    def _close_by(self, value: float, trials: SampledCases) -> Array | None:
        """Returns the row that counts if the samples have all but kept the order that they had at the nearest value."""
        if not self._orders:
            return None
        nearest, rank = min(self._orders, key=lambda each: abs(each - value)), self._rank(trials.count)
        first, chosen = max(rank - _NEIGHBOURS, 0), np.zeros(trials.count, dtype=bool)
        if abs(value - nearest) > (0.001 if "temperature" in self.unknown.path else 0.03) * abs(nearest):
            return None
        chosen[order := self._orders[nearest][first : rank + _NEIGHBOURS + 1]] = True
        rows = self._rows(trials, chosen, SHARP)[order]
        anew = np.argsort(-np.nan_to_num(rows[:, 0], nan=-1.0), kind="stable")
        has_kept = np.abs(anew - np.arange(len(anew))).max() <= _NEIGHBOURS / 2 and np.isfinite(rows).all()
        return rows[anew[rank - first]] if has_kept else None

    def _in_full(self, value: float) -> Array:
        """Where the sample that counts is near the target, it is exact."""
        trials = self.trials(np.array([value]))
        if (row := self._close_by(value, trials)) is not None:
            return row
        rows = np.full((trials.count, 4), np.nan)

        def solved(tolerance: float | None, chosen: Mask) -> Array:
            rows[chosen] = self._rows(trials, chosen, tolerance)[chosen]
            return np.where(np.isnan(rows.T[:1]), -1.0, rows.T[:1])

        def level(excess: Array) -> float:
            return float(-np.sort(-excess[0])[self._rank(trials.count)])

        rows[:, :1] = Screen(trials.normal, partial(solved, None)).settled(level).T
        if abs(level(rows.T)) < min(_NEAR, 0.5 * rows[:, 0].std() + 1e-3):
            rows[:, :1] = sharpened(rows.T[:1], level, lambda chosen: solved(SHARP, chosen)[:, chosen]).T
            self._orders[value] = np.argsort(-np.nan_to_num(rows[:, 0], nan=-1.0), kind="stable")
        return self._counted(rows)[0]

    def _with_its_overdesign(self, value: float, row: Array) -> Array:
        """An overdesign is asked on paper, and may bind before the probability does."""
        on_paper = self._on_paper[value]
        return on_paper if self.judged[int(on_paper[3])].case.stretch > 1.0 and on_paper[0] < row[0] else row

    def _is_bracketed(self, value: float) -> bool:
        """Returns whether the sign changes between the two values next to this one that have been tried."""
        values = sorted(self.tried)
        place = int(np.searchsorted(values, value))
        return 0 < place < len(values) and self.tried[values[place - 1]][0] * self.tried[values[place]][0] <= 0.0

    def _rate(self, values: Array) -> tuple[Array, dict[int, str]]:
        rows, faults = super()._rate(values)
        points = np.flatnonzero(np.isfinite(rows[:, 0])).tolist()
        self._on_paper |= {float(values[point]): rows[point].copy() for point in points}
        unknown = [point for point in points if not self._is_bracketed(values[point])]
        glances = dict(zip(unknown, self._glances(values[unknown]), strict=True))
        for point in points:
            value, (row, spread) = float(values[point]), glances.get(point, (rows[point], np.inf))
            if abs(row[0]) < 0.5 * spread + 1e-3:
                row = self._in_full(value)
            else:
                self._glanced.add(value)
            rows[point] = self._with_its_overdesign(value, row)
            self.progress(len(self.tried) + point, len(self.tried) + len(values) + 20)
        return rows, faults

    def __call__(self, values: Array) -> Array:
        super().__call__(values)
        while True:
            tried = np.array(sorted(self.tried))
            excesses = super().__call__(tried)
            gaps = np.flatnonzero(excesses[1:] * excesses[:-1] <= 0.0)
            if not (unsure := self._glanced & {*tried[gaps].tolist(), *tried[gaps + 1].tolist()}):
                return super().__call__(values)
            for value in sorted(unsure):
                self.tried[value] = self._with_its_overdesign(value, self._in_full(value))
            self._glanced -= unsure
