"""Finds every cause for a notice."""

from collections.abc import Iterator

import numpy as np

from hxsize.core.solver.solution import Solution
from hxsize.correlations.joins import Use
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
    yield from _axial_conduction(survey)
    yield from outside_findings(survey)
    yield from survey.find("coarse-grid", None, solution.coarse[:, None], solution.grid.segments)
    other_duty = solution.other_duty[:, None]
    yield from survey.find("two-steady-states", None, other_duty > 0.0, other_duty)


def _axial_conduction(survey: Survey) -> Iterator[Finding]:
    """Heat that runs along the wall, or along the fluid, costs effectiveness that the model does not take off."""
    sides, grid = survey.solution.sides, survey.grid
    rates = [passage.capacity_rate(film.specific_heat.mean(axis=1, keepdims=True)) for passage, film in sides]
    share = survey.solution.problem.hardware.axial_conductance() / (
        grid.section_length * np.minimum(rates[0], rates[-1])
    )
    yield from survey.find("wall-conducts", None, share > 0.01, share, 0.01, variable="k A/(L C)")
    for passage, film in sides:
        peclet = film.conditions.re * film.conditions.pr
        yield from survey.find(
            "fluid-conducts", passage.side, np.less(peclet, 100.0), peclet, 100.0, above=False, variable="Re Pr"
        )
