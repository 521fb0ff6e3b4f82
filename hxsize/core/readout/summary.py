"""Solves a problem, and reduces its solutions to figures."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Index, Number
from hxsize.core.condensing import CondensingPassage
from hxsize.core.passage import Film, Passage
from hxsize.core.problem import Problem
from hxsize.core.readout.details import Details, SourcesUsed, gather_sources
from hxsize.core.readout.figures import Figures, ResistanceShares, StreamFigures, unsolved
from hxsize.core.readout.hydraulics import Hydraulics, hydraulics
from hxsize.core.readout.outside import outside_figures, probed_temperature
from hxsize.core.readout.survey import Finding
from hxsize.core.readout.vapour import vapour_figures, vapour_hydraulics
from hxsize.core.solution import Solution
from hxsize.core.solver import solve
from hxsize.correlations.methods import regime_index
from hxsize.records import ABSENT, filled, mapped


@dataclass(frozen=True)
class Summary:
    status: Index
    figures: Figures[Array]
    findings: list[Finding]
    sources: SourcesUsed


def _read_off(solution: Solution) -> tuple[Figures[Array], Details]:
    # A point that has no answer may hold anything.
    with np.errstate(all="ignore"):
        flows = [
            vapour_hydraulics(solution, p) if isinstance(p, CondensingPassage) else hydraulics(solution, p, film)
            for p, film in solution.sides
        ]
        return _figures(solution, flows), Details(solution, flows)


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


def _figures(solution: Solution, flows: list[Hydraulics]) -> Figures[Array]:
    hardware, exchanger, iteration = solution.problem.hardware, solution.exchanger, solution.iteration
    local = solution.grid.width / iteration.resistance * hardware.trains
    conductance, area = local.sum(axis=1), hardware.area()[:, 0]
    weight = local / (iteration.resistance * conductance[:, None])

    def share(resistance: Number) -> Array:
        return np.asarray((weight * resistance).sum(axis=1))

    given_u = hardware.overall_coefficient is not None
    streams = {p.side: _stream(solution, p, film, flow) for (p, film), flow in zip(solution.sides, flows, strict=True)}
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
    return Figures(
        duty=np.abs(solution.duty),
        loss=ABSENT if iteration.loss is None else iteration.loss.sum(axis=1) * hardware.trains,
        delivered=ABSENT if iteration.loss is None else exchanger.delivered(iteration),
        outside=outside_figures(solution),
        length=hardware.length[:, 0] if hardware.has_length else ABSENT,
        hairpins=ABSENT if hardware.leg_length is None else hairpins,
        area=area,
        u=conductance / area,
        mean_temperature_difference=np.abs(solution.duty) / conductance,
        lmtd=performance.lmtd,
        effectiveness=performance.effectiveness,
        ntu=performance.ntu,
        segments=np.array([solution.grid.segments], dtype=float),
        probed_temperature=probed_temperature(solution),
        resistance=ResistanceShares(**layers),
        tube=streams["tube"],
        annulus=streams.get("annulus") or StreamFigures(),
    )


def _stream(solution: Solution, passage: Passage, film: Film, flow: Hydraulics) -> StreamFigures[Array]:
    """What needs more than the case gives is NaN."""
    stream, c, outlet = passage.stream, film.conditions, solution.outlet(passage)
    re_times_viscosity = (passage.mass_flux * passage.channel.diameter)[:, 0]
    re_out = re_times_viscosity / stream.fluid.viscous(outlet)[0]
    (lower, upper), known = passage.join.limits(c), 0.0 * re_out
    regime = passage.along_flow(regime_index(c.re, lower, upper) + known[:, None])
    own_film = passage.channel.hardware.overall_coefficient is None
    figures = StreamFigures(
        flow=stream.flow[:, 0],
        inlet_temperature=stream.inlet_temperature[:, 0],
        outlet_temperature=outlet,
        wall_temperature=solution.grid.mean(film.wall) if own_film else ABSENT,
        min_wall_temperature=film.wall.min(axis=1) if own_film else ABSENT,
        max_wall_temperature=film.wall.max(axis=1) if own_film else ABSENT,
        pressure_drop=flow.total,
        drop_parts=flow.parts,
        static_head=flow.static_head if passage.channel.hardware.has_length else ABSENT,
        velocity=flow.velocity,
        re_in=re_times_viscosity / stream.fluid.viscous(stream.inlet_temperature[:, 0])[0],
        re_out=re_out,
        h=solution.grid.mean(film.coefficient) if own_film else ABSENT,
        transition_start=known + (np.min(lower, axis=-1) if np.ndim(lower) else lower),
        transition_end=known + (np.max(upper, axis=-1) if np.ndim(upper) else upper),
        choking=flow.choking,
        least_regime=regime.min(axis=1),
        greatest_regime=regime.max(axis=1),
        first_regime=regime[:, 0],
    )
    return vapour_figures(solution, passage, figures) if isinstance(passage, CondensingPassage) else figures
