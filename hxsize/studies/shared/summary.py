"""Solves a problem of many points, and gathers the figures of its blocks."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from hxsize.arrays import Array, Index
from hxsize.core.operation.operate import operate
from hxsize.core.operation.second_ratings import SecondRatings, second_ratings
from hxsize.core.problem import Problem
from hxsize.core.solver.solution import Status
from hxsize.core.solver.warm_start import WarmStart
from hxsize.readout.figures import Figures, unsolved
from hxsize.readout.readout import Readout, SourcesUsed
from hxsize.readout.survey import Finding
from hxsize.records import filled, mapped


@dataclass(frozen=True)
class Summary:
    """Each point's `Status` and figures. The findings and the sources are only there if they were asked for."""

    status: Index
    figures: Figures[Array]
    findings: list[Finding]
    sources: SourcesUsed


def summarise(
    problem: Problem,
    warm_start: WarmStart | None = None,
    *,
    notices: bool = False,
    once: bool = False,
    past_its_range: bool = False,
) -> Summary:
    """Solves and reads every point. If it is to be rated only `once`, the checks that need more are left out.

    A point at which a stream goes `past_its_range` keeps its figures only if that is asked for.
    """
    status, figures, findings = np.zeros(problem.count, dtype=np.intp), unsolved(problem.count), []
    sources: SourcesUsed = {}
    for solution in operate(problem, warm_start):
        readout = Readout(solution, SecondRatings({}, {}) if once else second_ratings(solution, for_notices=notices))
        if len(solution.points) == problem.count:  # the usual case, which needs no merging
            figures = mapped(readout.figures(), partial(np.full, problem.count, dtype=float))
        else:
            figures = filled(figures, problem.count, solution.points, readout.figures())
        status[solution.points] = solution.status()
        if notices:
            findings += readout.remarks() + readout.findings()
            gather_sources(sources, problem.count, solution.points, readout.sources())
    if (blank := status == Status.NOT_CONVERGED if past_its_range else status > 0).any():
        figures = mapped(figures, lambda values: np.where(blank, np.nan, values))
    return Summary(status, figures, findings, sources)


def gather_sources(whole: SourcesUsed, count: int, points: Index, part: SourcesUsed) -> None:
    for key, used in part.items():
        whole.setdefault(key, np.zeros(count, dtype=bool))[points] = used
