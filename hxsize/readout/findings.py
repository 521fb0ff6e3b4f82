"""Finds every cause for a notice."""

from collections.abc import Iterator

from hxsize.core.solver.solution import Solution
from hxsize.correlations.joins import Use
from hxsize.readout.omissions import omissions
from hxsize.readout.outside import outside_findings
from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.survey import Finding, Survey


def findings(solution: Solution, streams: list[StreamReadout], uses: list[list[Use]]) -> Iterator[Finding]:
    """`uses` are the correlations that each side's h rests on."""
    survey = Survey(solution)
    for stream in streams:
        yield from stream.choking(survey)
    for stream, used in zip(streams, uses, strict=True):
        yield from stream.findings(survey, used)
    yield from omissions(survey, streams)
    yield from outside_findings(survey, streams[0].walls)
    yield from survey.find("coarse-grid", None, solution.coarse[:, None], solution.grid.segments)
    other_duty = solution.other_duty[:, None]
    yield from survey.find("two-steady-states", None, other_duty > 0.0, other_duty)
