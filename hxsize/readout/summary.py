"""Solves a problem, and reduces its solutions to figures."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Index, Number
from hxsize.core.problem import Problem
from hxsize.core.solver.driver import solve
from hxsize.core.solver.solution import Solution
from hxsize.readout.details import Details, SourcesUsed, gather_sources
from hxsize.readout.figures import Figures, ResistanceShares, StreamFigures, unsolved
from hxsize.readout.outside import outside_figures, probed_temperature
from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.streams.forms import stream_readouts
from hxsize.readout.survey import Finding
from hxsize.records import ABSENT, filled, mapped


@dataclass(frozen=True)
class Summary:
    status: Index
    figures: Figures[Array]
    findings: list[Finding]
    sources: SourcesUsed


def _read_off(solution: Solution) -> tuple[Figures[Array], Details]:
    streams = stream_readouts(solution)
    with np.errstate(all="ignore"):  # a point that has no answer may hold anything
        return _figures(solution, streams), Details(solution, streams)


def summarise_one(problem: Problem) -> tuple[int, Figures[Array], Details]:
    """The status, figures and details of a single point."""
    (solution,) = solve(problem)
    return solution.status().item(), *_read_off(solution)


def summarise(problem: Problem, *, notices: bool = False) -> Summary:
    status, figures, findings = np.zeros(problem.count, dtype=np.intp), unsolved(problem.count), []
    sources: SourcesUsed = {}
    for solution in solve(problem):
        found, details = _read_off(solution)
        figures = filled(figures, problem.count, solution.points, found)
        status[solution.points] = solution.status()
        if notices:
            findings += details.findings
            gather_sources(sources, problem.count, solution.points, details.sources)
    if status.any():
        figures = mapped(figures, lambda values: np.where(status > 0, np.nan, values))
    return Summary(status, figures, findings, sources)


def _figures(solution: Solution, readouts: list[StreamReadout]) -> Figures[Array]:
    hardware, exchanger, iteration = solution.problem.hardware, solution.exchanger, solution.iteration
    local = solution.grid.width / iteration.resistance * hardware.trains
    conductance, area = local.sum(axis=1), hardware.area()[:, 0]
    weight = local / (iteration.resistance * conductance[:, None])

    def share(resistance: Number) -> Array:
        return np.asarray((weight * resistance).sum(axis=1))

    given_u = hardware.overall_coefficient is not None
    streams = {each.passage.side: each.figures() for each in readouts}
    layers = {
        f"{passage.side}_{name}": share(resistance)
        for passage, film in solution.sides
        for name, resistance in (("film", film.film_resistance), ("fouling", film.fouling_resistance))
        if not (given_u and name == "film")
    }
    layers["given_u" if given_u else "wall"] = share(exchanger.wall_resistance)
    if not given_u:
        layers |= {name: share(each) for name, each in exchanger.outer_resistances(solution.exposure).items()}
    performance = exchanger.performance(iteration, [each.outlet_temperature for each in streams.values()], conductance)
    hairpins = np.array([np.ceil(solution.grid.legs / 2) * hardware.branches])
    coil = hardware.coil
    return Figures(
        coil_turns=(hardware.length / coil.turn_length)[:, 0] / hardware.branches if coil else ABSENT,
        coil_height=(hardware.length * coil.pitch / coil.turn_length)[:, 0] / hardware.branches if coil else ABSENT,
        duty=np.abs(solution.duty),
        loss=ABSENT if iteration.loss is None else iteration.loss.sum(axis=1) * hardware.trains,
        delivered=ABSENT if iteration.loss is None and not exchanger.marches else exchanger.delivered(iteration),
        outside=outside_figures(solution, readouts[0].walls),
        length=hardware.length[:, 0] if hardware.has_length else ABSENT,
        hairpins=ABSENT if hardware.leg_length is None else hairpins,
        area=area,
        u=conductance / area,
        mean_temperature_difference=np.abs(solution.duty) / conductance,
        least_difference=ABSENT if solution.problem.outer.imposes_heat else solution.least_difference,
        lmtd=performance.lmtd,
        effectiveness=performance.effectiveness,
        ntu=performance.ntu,
        segments=np.array([solution.grid.segments], dtype=float),
        probed_temperature=probed_temperature(solution),
        resistance=ResistanceShares(**layers),
        tube=streams["tube"],
        annulus=streams.get("annulus") or StreamFigures(),
    )
