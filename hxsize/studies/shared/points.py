"""Rates one setup, or a case at many points."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from hxsize.case.case import Case
from hxsize.case.setup import Setup
from hxsize.case.values import Series
from hxsize.case.variation import Refusals, setups
from hxsize.core.readout.details import SourcesUsed, gather_sources
from hxsize.core.readout.figures import unsolved
from hxsize.core.readout.summary import summarise, summarise_one
from hxsize.core.readout.survey import Finding
from hxsize.errors import NoSolution
from hxsize.records import filled
from hxsize.results.rating import Labels, Rating
from hxsize.results.rows import Ratings
from hxsize.studies.shared.failures import failure, failures
from hxsize.studies.shared.progress import Progress, quiet

CHUNK = 5000


def rate_setup(setup: Setup) -> Rating:
    """The rating of a single point."""
    status, figures, details = summarise_one(setup.problem)
    if status:
        raise NoSolution(failure(setup, status))
    return Rating(setup.case, setup.with_demands(figures).at(0), Labels.of(setup), details=details)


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
    case: Case, varied: Mapping[str, Series], count: int, refusals: Refusals, progress: Progress = quiet
) -> Ratings:
    """Rates every point that is sound. The faults of the others are added to `refusals`."""
    figures = unsolved(count)
    labels: list[Labels] = []
    findings: list[Finding] = []
    failed: dict[int, str] = {}
    sources: SourcesUsed = {}
    label_of, done = np.zeros(count, dtype=np.intp), 0
    progress(0, count)
    for start, size, series, refused in chunks(varied, count, refusals):
        for setup in setups(case, series, size, refused):
            summary, points = summarise(setup.problem, notices=True), start + setup.points
            figures = filled(figures, count, points, setup.with_demands(summary.figures))
            findings += [replace(finding, points=points[finding.points]) for finding in summary.findings]
            gather_sources(sources, count, points, summary.sources)
            failed |= failures(setup, summary.status, points)
            label_of[points] = len(labels)
            labels.append(Labels.of(setup))
            done = max(done, start) + len(points)
            progress(done, count)
    return Ratings(case, figures, varied, refusals | failed, labels, label_of, findings, sources)
