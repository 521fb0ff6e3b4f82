"""Rates one setup, or a case at many points."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, Mask, column
from hxsize.case.case import Case
from hxsize.case.values import Series
from hxsize.core.problem import Problem
from hxsize.core.thresholds import SEGMENTS
from hxsize.errors import CaseError
from hxsize.properties.scaled import ScaledTable
from hxsize.readout.figures import unsolved
from hxsize.readout.readout import SourcesUsed
from hxsize.readout.survey import Finding
from hxsize.records import filled
from hxsize.results.rating import Labels
from hxsize.results.rows import Ratings
from hxsize.setup.operating_cases import varied_cases
from hxsize.setup.setup import Setup
from hxsize.setup.variation import Refusals, setups
from hxsize.studies.shared.failures import failures
from hxsize.studies.shared.operation import rate_as_operated
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.studies.shared.summary import Summary, gather_sources
from hxsize.studies.shared.workers import Done, spread, worker_count

CHUNK = 2500
MOST_WORK = 500_000_000  # points times cells
_AT_AN_EDGE = ("wall-boil", "wall-condense", "wall-freeze", "wall-data", "wall-held")


class Chunk(NamedTuple):
    """Some neighbouring points. `readings` are measurements that go with them."""

    start: int
    size: int
    varied: dict[str, Series]
    refusals: Refusals
    readings: dict[str, Array]


def chunks(varied: Mapping[str, Series], count: int, refusals: Refusals, readings: Mapping[str, Array]) -> list[Chunk]:
    found = []
    for start in range(0, count, CHUNK):
        part = slice(start, min(start + CHUNK, count))
        own = {path: values[part] for path, values in readings.items()}
        found.append(Chunk(start, part.stop - start, {path: series[part] for path, series in varied.items()}, {}, own))
    for point, fault in refusals.items():
        found[point // CHUNK].refusals[point % CHUNK] = fault
    return found


def check_work(problem: Problem, count: int, what: str, most: int = MOST_WORK) -> None:
    """Refuses at once what would run without end."""
    hardware = problem.hardware
    cells = (problem.segments or SEGMENTS) * hardware.sections * int(np.nan_to_num(hardware.legs()).min())
    if count * cells > most:
        raise CaseError(
            f"{what}: {count:,} of them, on {cells:,} segments each, exceed the limit of {most:,} in all. "
            f"Take at most {most // cells:,}, or set fewer segments."
        )


def solve_chunk(case: Case, chunk: Chunk, work: Callable[[Setup], tuple[Done, Mask]]) -> Iterator[tuple[Setup, Done]]:
    """Does the work on each setup. It also names the points that came to an edge of a fluid's table.

    If that table was shared among pressures, those points are done again on their own.
    """
    again: list[int] = []
    for setup in setups(case, chunk.varied, chunk.size, chunk.refusals, "always"):
        found, at_edge = work(setup)
        if any(isinstance(each.fluid, ScaledTable) for each in setup.problem.streams.values()) and at_edge.any():
            again += setup.points[at_edge].tolist()
            if at_edge.all():
                continue
            setup = setup.take(np.flatnonzero(~at_edge))
            found = work(setup)[0]
        yield setup, found
    points, refused = np.array(again, dtype=np.intp), Refusals()
    for setup in setups(case, {path: each[points] for path, each in chunk.varied.items()}, len(points), refused):
        setup = replace(setup, points=points[setup.points])
        yield setup, work(setup)[0]
    chunk.refusals.update({again[place]: fault for place, fault in refused.items()})


class _Rated(NamedTuple):
    points: Index
    summary: Summary
    labels: Labels
    failed: dict[int, str]


def _rate_chunk(case: Case, count: int, with_overdesign: bool, chunk: Chunk) -> tuple[list[_Rated], Refusals]:
    def work(setup: Setup) -> tuple[Summary, Mask]:
        check_work(setup.problem, count, "points")
        probe = column(chunk.readings["position"][setup.points]) if "position" in chunk.readings else None
        probed = replace(setup, problem=replace(setup.problem, probe=probe))
        summary = rate_as_operated(probed, notices=True, with_overdesign=with_overdesign)
        at_edge = summary.status > 0
        for finding in summary.findings:
            at_edge[finding.points] |= finding.cause in _AT_AN_EDGE
        return summary, at_edge

    rated = [
        _Rated(
            points := chunk.start + setup.points,
            summary,
            Labels.of(setup),
            failures(setup, summary.status, points),
        )
        for setup, summary in solve_chunk(case, chunk, work)
    ]
    return rated, {chunk.start + point: fault for point, fault in chunk.refusals.items()}


def rate_points(
    case: Case,
    varied: Mapping[str, Series],
    count: int,
    refusals: Refusals,
    progress: Progress = quiet,
    workers: int = 1,
    positions: Array | None = None,
    with_overdesign: bool = False,
) -> Ratings:
    """Rates every point that is sound. The faults of the others are added to `refusals`.

    With `positions`, the tube's outer surface is read at each; at infinity, as its mean.
    """
    figures, label_of = unsolved(count), np.zeros(count, dtype=np.intp)
    labels: list[Labels] = []
    findings: list[Finding] = []
    failed: dict[int, str] = {}
    sources: SourcesUsed = {}
    jobs = chunks(varied, count, refusals, {} if positions is None else {"position": positions})
    progress(0, count)
    for job, (rated, refused) in zip(
        jobs, spread(partial(_rate_chunk, case, count, with_overdesign), jobs, worker_count(workers, case)), strict=True
    ):
        refusals.update(refused)
        for points, summary, own_labels, own_failed in rated:
            figures = filled(figures, count, points, summary.figures)
            findings += [replace(finding, points=points[finding.points]) for finding in summary.findings]
            gather_sources(sources, count, points, summary.sources)
            failed |= own_failed
            label_of[points] = len(labels)
            labels.append(own_labels)
        progress(job.start + job.size, count)
    return Ratings(case, figures, varied, refusals | failed, labels, label_of, findings, sources)


def rate_in_every_case(
    case: Case,
    varied: Mapping[str, Series],
    count: int,
    refusals: Refusals,
    progress: Progress = quiet,
    workers: int = 1,
    with_overdesign: bool = True,
) -> Ratings:
    """Rates every point in each operating case. The faults of the design case's points are added to `refusals`."""
    listed, ratings = varied_cases(case, varied, count), dict[str, Ratings]()

    def report(done: int, _: int) -> None:
        progress(len(ratings) * count + done, len(listed) * count)

    for each, own in listed:
        refused = dict(refusals) if ratings else refusals
        found = rate_points(
            each.case, own, count, refused, report, workers, with_overdesign=with_overdesign and not each.is_clean
        )
        ratings[each.name] = replace(found, name=each.name)
    return Ratings.of_cases(ratings)
