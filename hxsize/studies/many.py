"""What does it do at each of many operating points?"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from hxsize.arrays import Array, Index, Mask, fill
from hxsize.case.schema import Schema
from hxsize.case.values import Series
from hxsize.case.variation import Refusals, batches, input_path, read_series
from hxsize.core.findings import Finding
from hxsize.core.summary import summarise
from hxsize.errors import CaseError, NoSolution
from hxsize.studies.demands import demands
from hxsize.studies.notices import failures
from hxsize.studies.rating import ExchangerFigures, Labels, Rating, StreamFigures
from hxsize.studies.result import Progress, Result, quiet

CHUNK = 5000


@dataclass(frozen=True, eq=False, repr=False)
class Ratings(ExchangerFigures, Result):
    """Each figure is an array, NaN at a point that has no answer. Indexing gives one point's Rating."""

    case: Schema
    _figures: Mapping[str, Array]
    _errors: Mapping[int, str]
    _labels: list[Labels]
    _label_of: Index
    _findings: list[Finding]
    _varied: Mapping[str, Series]

    @property
    def tube(self) -> StreamFigures:
        return StreamFigures(self._figures, "tube.")

    @property
    def annulus(self) -> StreamFigures | None:
        return StreamFigures(self._figures, "annulus.") if self.case.annulus else None

    @property
    def errors(self) -> dict[int, str]:
        """Why each point that has no answer has none."""
        return dict(sorted(self._errors.items()))

    @property
    def solved(self) -> Mask:
        return np.isfinite(self._figures["duty"])

    def __len__(self) -> int:
        return len(self._label_of)

    @cached_property
    def _findings_by_point(self) -> tuple[Index, Index, Index]:
        """Where each point's entries begin, and each entry's finding and row."""
        sizes = [len(finding.points) for finding in self._findings]
        points = np.concatenate([np.zeros(0, dtype=np.intp), *(finding.points for finding in self._findings)])
        order = points.argsort(kind="stable")
        which = np.repeat(np.arange(len(sizes)), sizes)[order]
        return (points[order].searchsorted(np.arange(len(self) + 1)), which, order - np.cumsum([0, *sizes])[which])

    def __getitem__(self, point: int) -> Rating:
        point = range(len(self))[point]
        if point in self._errors:
            raise NoSolution(self._errors[point])
        figures = {name: values.item(point) for name, values in self._figures.items()}
        begins, which, rows = self._findings_by_point
        found = tuple((self._findings[which[entry]], rows[entry]) for entry in range(begins[point], begins[point + 1]))
        return Rating(self.case, figures, self._labels[self._label_of[point]], found)

    def _row(self, point: int) -> dict[str, Any]:
        return {"error": str(self._errors[point])} if point in self._errors else self[point].to_dict()

    def _body(self) -> dict[str, Any]:
        return {"rows": map(self._row, range(len(self)))}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)} points, {len(self._errors)} without an answer>"


def chunks(
    varied: Mapping[str, Series], count: int, refusals: Refusals
) -> Iterator[tuple[int, int, dict[str, Series], Refusals]]:
    """The start, size, series and refusals of each chunk. Refusals that are added to a chunk are kept."""
    refused = np.zeros(count, dtype=bool)
    refused[list(refusals)] = True
    for start in range(0, count, CHUNK):
        part = slice(start, start + CHUNK)
        own = {point: refusals[start + point] for point in np.flatnonzero(refused[part]).tolist()}
        yield start, len(refused[part]), {path: series[part] for path, series in varied.items()}, own
        refusals.update({start + point: reason for point, reason in own.items()})


def rate_points(
    case: Schema, varied: Mapping[str, Series], count: int, refusals: Refusals, progress: Progress = quiet
) -> Ratings:
    """Rates every point that is sound. The faults of the others are added to `refusals`."""
    figures: dict[str, Array] = {"duty": np.full(count, np.nan)}
    labels: list[Labels] = []
    findings: list[Finding] = []
    unsolved: dict[int, str] = {}
    label_of, done = np.zeros(count, dtype=np.intp), 0
    progress(0, count)
    for start, size, series, refused in chunks(varied, count, refusals):
        for batch in batches(case, series, size, refused):
            summary, points = summarise(batch.problem, notices=True), start + batch.points
            fill(figures, count, points, summary.figures | demands(batch))
            findings += [replace(finding, points=points[finding.points]) for finding in summary.findings]
            unsolved |= failures(batch, summary.status, points)
            label_of[points] = len(labels)
            labels.append(Labels.of(batch))
            done = max(done, start) + len(points)
            progress(done, count)
    return Ratings(case, figures, refusals | unsolved, labels, label_of, findings, varied)


def rate_many(case: Schema, points: Mapping[str, object], errors: Literal["raise", "keep"] = "raise") -> Ratings:
    """Rates the case at many points. `points` maps dotted keys to Pint arrays or lists of equal length.

    With `errors="keep"`, a point that has no answer is NaN, and its reason is in the result's `errors`.
    """
    if errors not in ("raise", "keep"):
        raise CaseError(f'errors must be "raise" or "keep", not {errors!r}.')
    varied = {(path := input_path(written)): read_series(path, given) for written, given in points.items()}
    sizes = {len(series.values) for series in varied.values()}
    if not sizes or len(sizes - {1}) > 1:
        given = ", ".join(f"{len(series.values)} for {path}" for path, series in varied.items())
        raise CaseError(f"Give one or more keys, each with the same number of values. There are {given or 'none'}.")
    count = max(sizes)
    varied = {path: Series(np.resize(series.values, count), series.kind) for path, series in varied.items()}
    refusals: Refusals = {}
    ratings = rate_points(case, varied, count, refusals)
    if errors == "raise" and ratings.errors:
        point = min(refusals or ratings.errors)
        raise (CaseError if refusals else NoSolution)(
            f"Point {point}: {ratings.errors[point]} {len(ratings.errors)} of {count} points have no answer; "
            'errors="keep" rates the others.'
        )
    return ratings
