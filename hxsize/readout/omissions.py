"""What the model leaves out, with its likely size: conduction along the unit, and the heat of friction."""

from collections.abc import Iterator

import numpy as np

from hxsize.arrays import Array
from hxsize.core.numerics.balance import mean_decay
from hxsize.correlations.scatter import TUBE_H
from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.survey import Finding, Survey

_FELT = 0.05  # of the duty
_SLIGHTEST_RISE = 0.2  # K; a plant's thermometer shows no less


def _effectiveness(ntu: Array, ratio: Array) -> Array:
    """The `ratio` of the capacity rates is positive in counterflow, and negative in parallel flow."""
    exponent = ntu * (1.0 - ratio)
    heat = ntu * mean_decay(exponent)
    return heat / (1.0 + np.maximum(ratio, 0.0) * heat)


def _wall_conduction(survey: Survey, rates: list[Array], conductance: Array) -> Iterator[Finding]:
    """The share of the NTU that is lost is hxsize's fit to the exact solution, with constant coefficients."""
    problem, least = survey.solution.problem, np.minimum(rates[0], rates[-1])
    share = problem.hardware.axial_conductance() / (survey.grid.section_length * least)
    if not (share > 0.01).any():
        return
    if problem.outer.imposes_heat:
        yield from survey.find("wall-evens-out", None, share > 0.01, share, 0.01, variable="k A/(L C)")
        return
    ratio = least / np.maximum(*rates) * (1.0 if problem.hardware.counterflow else -1.0) if rates[1:] else 0.0 * least
    ntu = conductance / (least * survey.grid.sections)
    lost = share * ntu * ((1.0 + ratio) / 2.0) ** 2 / (1.0 + 2.0 * share)
    size = 1.0 - _effectiveness(ntu / (1.0 + lost), ratio) / _effectiveness(ntu, ratio)
    severe = (lost > TUBE_H[2]) & (size > 0.01)  # more than the scatter of h would cost
    yield from survey.find(
        "wall-conducts", None, share > 0.01, share, 0.01, variable="k A/(L C)", severe=severe, size=size
    )


def _friction_heat(survey: Survey, stream: StreamReadout, rate: Array, conductance: Array) -> Iterator[Finding]:
    """A liquid warms by (1 - beta T) dp/(rho cp) as it loses pressure. A gas hardly does."""
    solution, passage, film = survey.solution, stream.passage, stream.film
    fluid, mean = passage.stream.fluid, survey.grid.mean(film.bulk)[:, None]
    work = stream.hydraulics.total[:, None] * passage.stream.flow / fluid.at("density", mean)
    heat = work * (1.0 - fluid.at("expansion", mean) * mean)
    rise = heat / (rate * solution.problem.hardware.branches_of(passage.side))
    felt = (rise > _SLIGHTEST_RISE) & (heat > _FELT * np.abs(solution.duty)[:, None])
    if felt.any():
        ntu = conductance / (rate * (1 if passage.in_series else survey.grid.sections))
        kept = 1.0 if solution.problem.outer.imposes_heat else mean_decay(ntu)  # the rest leaves through the wall
        outlet = solution.outlet(passage)[:, None] + rise * kept
        yield from survey.find("friction-heats", passage.side, felt, heat, variable="heat of friction", size=outlet)


def omissions(survey: Survey, streams: list[StreamReadout]) -> Iterator[Finding]:
    rates = [each.capacity_rate() for each in streams]
    conductance = survey.solution.conductance[:, None] / survey.solution.problem.hardware.trains
    yield from _wall_conduction(survey, rates, conductance)
    for stream, rate in zip(streams, rates, strict=True):
        peclet, side = stream.film.conditions.re * stream.film.conditions.pr * stream.one_phase, stream.passage.side
        slow, severe = np.less(peclet, 100.0), np.less(peclet, 10.0)
        yield from survey.find(
            "fluid-conducts", side, slow, peclet, 100.0, above=False, variable="Re Pr", severe=severe
        )
        if not (stream.passage.stream.fluid.gas or stream.passage.stream.phase_boundaries):
            yield from _friction_heat(survey, stream, rate, conductance)
