"""Effects that most units can do without: where each is counted, and where conduction in the fluid is not."""

from collections.abc import Iterator

import numpy as np

from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.survey import Finding, Survey

_WORTH_A_WORD = 0.01  # of k A/(L C); and the share of the duty, or of h, for the others
_SLIGHTEST_RISE = 0.2  # K; a plant's thermometer shows no less


def _wall_conduction(survey: Survey, streams: list[StreamReadout]) -> Iterator[Finding]:
    problem = survey.solution.problem
    if problem.slight and (weight := problem.slight.conduction) is not None:
        least = np.minimum(streams[0].capacity_rate(), streams[-1].capacity_rate())
        share = problem.hardware.axial_conductance() / (survey.grid.section_length * least)
        felt = (share > _WORTH_A_WORD) & (weight == 1.0)
        yield from survey.find("wall-conducts", None, felt, share, _WORTH_A_WORD, variable="k A/(L C)")


def _friction_heat(survey: Survey, stream: StreamReadout) -> Iterator[Finding]:
    solution, passage = survey.solution, stream.passage
    if np.ndim(counted := solution.friction_heat(passage)):
        heat = np.reshape(counted, (-1, 1))
        rise = heat / (stream.capacity_rate() * solution.problem.hardware.branches_of(passage.side))
        felt = (rise > _SLIGHTEST_RISE) & (heat > _WORTH_A_WORD * np.abs(solution.duty)[:, None])
        yield from survey.find("friction-heats", passage.side, felt, heat, variable="heat of friction", size=rise)


def slight_effects(survey: Survey, streams: list[StreamReadout]) -> Iterator[Finding]:
    yield from _wall_conduction(survey, streams)
    for stream in streams:
        film, side = stream.film, stream.passage.side
        peclet = film.conditions.re * film.conditions.pr * stream.one_phase
        slow, severe = np.less(peclet, 100.0), np.less(peclet, 10.0)
        yield from survey.find(
            "fluid-conducts", side, slow, peclet, 100.0, above=False, variable="Re Pr", severe=severe
        )
        yield from _friction_heat(survey, stream)
        if np.ndim(film.radiant):
            gain = film.radiant / (film.coefficient - film.radiant)
            felt = (gain > 5.0 * _WORTH_A_WORD) & survey.matters(side)
            yield from survey.find("radiates", side, felt, gain, variable="share of h")
