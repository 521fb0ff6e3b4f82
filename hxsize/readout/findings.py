"""Finds every cause for a notice."""

from collections.abc import Iterator

import numpy as np

from hxsize.arrays import Array
from hxsize.core.sides import Side
from hxsize.readout.evenness import LEAST_SAFE_SLOPE, valve_share
from hxsize.readout.outside import outside_findings
from hxsize.readout.slight_effects import slight_effects
from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.survey import LEAST_SHARE, Finding, Survey


def _reversal(survey: Survey) -> Iterator[Finding]:
    solution, width = survey.solution, survey.grid.width
    warmed = solution.problem.slight and solution.problem.slight.friction is not None
    if (loses := solution.problem.outer.loses_heat) or solution.exchanger.marches or warmed:
        cause = "heat-reverses" if loses else "fall-reverses" if solution.exchanger.marches else "friction-reverses"
        heat = solution.iteration.heat
        backward = heat < -1e-4 * np.abs(heat).max(axis=1, keepdims=True) * width / width.max()
        yield from survey.find(cause, None, backward, least=LEAST_SHARE)


def all_findings(survey: Survey, streams: list[StreamReadout], drop_slopes: dict[Side, Array]) -> Iterator[Finding]:
    solution = survey.solution
    for stream in streams:
        yield from stream.cannot_flow(survey)
    for side, slope in drop_slopes.items():
        for cause, where in (("stalls", slope <= 0.0), ("may-stall", (slope > 0.0) & (slope < LEAST_SAFE_SLOPE))):
            yield from survey.find(
                cause, side, where[:, None], slope[:, None], 0.0, variable="drop's slope", size=valve_share(slope)
            )
    for stream in streams:
        yield from stream.findings(survey)
    yield from slight_effects(survey, streams)
    yield from outside_findings(survey, streams[0].walls)
    yield from _reversal(survey)
    yield from survey.find("coarse-grid", None, solution.too_coarse[:, None], solution.grid.segments)
    higher_duty = solution.higher_duty[:, None]
    yield from survey.find("two-steady-states", None, higher_duty > 0.0, higher_duty)
