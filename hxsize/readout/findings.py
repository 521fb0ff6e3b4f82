"""Finds every cause for a notice."""

from collections.abc import Iterator

import numpy as np

from hxsize.readout.omissions import omissions
from hxsize.readout.outside import outside_findings
from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.survey import LEAST_SHARE, Finding, Survey


def _reversal(survey: Survey) -> Iterator[Finding]:
    solution, width = survey.solution, survey.grid.width
    if (loses := solution.problem.outer.loses_heat) or solution.exchanger.marches:
        heat = solution.iteration.heat
        backward = heat < -1e-4 * np.abs(heat).max(axis=1, keepdims=True) * width / width.max()
        yield from survey.find("heat-reverses" if loses else "fall-reverses", None, backward, least=LEAST_SHARE)


def all_findings(survey: Survey, streams: list[StreamReadout]) -> Iterator[Finding]:
    solution = survey.solution
    for stream in streams:
        yield from stream.cannot_flow(survey)
    for stream in streams:
        yield from stream.findings(survey)
    yield from omissions(survey, streams)
    yield from outside_findings(survey, streams[0].walls)
    yield from _reversal(survey)
    yield from survey.find("coarse-grid", None, solution.too_coarse[:, None], solution.grid.segments)
    higher_duty = solution.higher_duty[:, None]
    yield from survey.find("two-steady-states", None, higher_duty > 0.0, higher_duty)
