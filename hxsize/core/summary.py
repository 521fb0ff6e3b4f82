"""Reduces solutions to the figures that a result reports: one flat array for each."""

from dataclasses import dataclass, field

import numpy as np

from hxsize.arrays import Array, Index, fill
from hxsize.core.balance import log_mean, mean_decay
from hxsize.core.details import Details
from hxsize.core.findings import Finding
from hxsize.core.hydraulics import Hydraulics, hydraulics
from hxsize.core.passage import Film, Passage
from hxsize.core.problem import Problem
from hxsize.core.solution import Solution
from hxsize.core.solver import solve
from hxsize.correlations.methods import regime_index


@dataclass
class Summary:
    """Figures by name, such as "duty" or "tube.re_in". They are NaN for a point that has no answer."""

    status: Index
    figures: dict[str, Array] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def _read_off(solution: Solution) -> tuple[dict[str, Array], Details]:
    # A point that has no answer may hold anything.
    with np.errstate(all="ignore"):
        flows = [hydraulics(solution, passage, film) for passage, film in solution.sides]
        return _figures(solution, flows), Details(solution, flows)


def summarise_one(problem: Problem) -> tuple[int, dict[str, float], Details]:
    """The status, figures and details of a single point."""
    (solution,) = solve(problem)
    figures, details = _read_off(solution)
    return solution.status().item(), {name: values.item() for name, values in figures.items()}, details


def summarise(problem: Problem, *, notices: bool = False) -> Summary:
    summary = Summary(np.zeros(problem.count, dtype=np.intp))
    for solution in solve(problem):
        figures, details = _read_off(solution)
        fill(summary.figures, problem.count, solution.points, figures)
        summary.status[solution.points] = solution.status()
        summary.findings += details.findings if notices else []
    if summary.status.any():
        for values in summary.figures.values():
            values[summary.status > 0] = np.nan
    return summary


def _figures(solution: Solution, flows: list[Hydraulics]) -> dict[str, Array]:
    hardware, exchanger, sweep = solution.problem.hardware, solution.exchanger, solution.sweep
    local = solution.grid.width / sweep.resistance * hardware.trains
    conductance = local.sum(axis=1)
    area = hardware.area()[:, 0]
    figures = {
        "length": hardware.length[:, 0],
        "area": area,
        "duty": solution.duty,
        "u": conductance / area,
        "mean_temperature_difference": solution.duty / conductance,
        "segments": np.array([solution.grid.segments], dtype=float),
        "heated": np.array([exchanger.tube_heated], dtype=float),
    }
    if hardware.leg_length is not None:
        figures["hairpins"] = np.array([np.ceil(solution.grid.legs / 2) * hardware.branches])
    weight = local / (sweep.resistance * conductance[:, None])
    figures["resistance.wall"] = (weight * exchanger.wall_resistance).sum(axis=1)
    if len(solution.sides) == 1:
        figures["resistance.outside"] = (weight * exchanger.outside_resistance).sum(axis=1)
    for (passage, film), flow in zip(solution.sides, flows, strict=True):
        figures[f"resistance.{passage.side}_film"] = (weight * film.film_resistance).sum(axis=1)
        figures[f"resistance.{passage.side}_fouling"] = (weight * film.fouling_resistance).sum(axis=1)
        figures |= {f"{passage.side}.{name}": values for name, values in _side(solution, passage, film, flow).items()}
    if exchanger.far is not None:
        figures |= _performance(solution, exchanger.far, figures, conductance)
    return figures


def _performance(solution: Solution, far: Array, figures: dict[str, Array], conductance: Array) -> dict[str, Array]:
    problem, exchanger = solution.problem, solution.exchanger
    near, most, rates = problem.tube.inlet_temperature, [], []
    for side, stream in problem.streams.items():
        outlet = figures[f"{side}.outlet_temperature"][:, None]
        most.append(stream.flow * stream.fluid.mean_specific_heat(near, far))
        rates.append(stream.flow * stream.fluid.mean_specific_heat(stream.inlet_temperature, outlet))
    tube_outlet = figures["tube.outlet_temperature"]
    far_outlet = figures.get("annulus.outlet_temperature", far[:, 0])
    if exchanger.passages[-1].backward:
        ends = np.abs(far_outlet - near[:, 0]), np.abs(far[:, 0] - tube_outlet)
    else:
        ends = exchanger.drive[:, 0], np.abs(far_outlet - tube_outlet)
    if solution.grid.sections == 1:
        # At a pinch the lesser difference is lost to rounding, but the solver still has its logarithm.
        lmtd = np.maximum(*ends) * mean_decay(solution.sweep.log_ratio[:, 0])
    else:
        lmtd = log_mean(*ends)
    per_kelvin = solution.sweep.heat.sum(axis=1) * problem.hardware.trains
    return {
        "lmtd": lmtd,
        "effectiveness": np.minimum(per_kelvin / np.minimum(most[0], most[-1])[:, 0], 1.0),
        "ntu": conductance / np.minimum(rates[0], rates[-1])[:, 0],
    }


def _side(solution: Solution, passage: Passage, film: Film, flow: Hydraulics) -> dict[str, Array]:
    stream, c, outlet = passage.stream, film.conditions, solution.outlet(passage)
    regime = passage.along_flow(regime_index(c.re, *passage.join.limits(c)).astype(float))
    re_times_viscosity = (passage.mass_flux * passage.channel.diameter)[:, 0]
    return {
        "flow": stream.flow[:, 0],
        "inlet_temperature": stream.inlet_temperature[:, 0],
        "outlet_temperature": outlet,
        "wall_temperature": solution.grid.mean(film.wall),
        "pressure_drop": flow.total,
        **{f"drop.{name}": values for name, values in flow.parts.items()},
        "static_head": flow.static_head,
        "velocity": flow.velocity,
        "re_in": re_times_viscosity / stream.fluid.viscous(stream.inlet_temperature[:, 0])[0],
        "re_out": re_times_viscosity / stream.fluid.viscous(outlet)[0],
        "h": solution.grid.mean(film.coefficient),
        "least_regime": regime.min(axis=1),
        "greatest_regime": regime.max(axis=1),
        "first_regime": regime[:, 0],
    }
