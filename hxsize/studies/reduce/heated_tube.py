"""Reduces the runs of a tube under uniform heat flux (Bashir, Everts and Meyer 2019, section 2.6)."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, Index, column
from hxsize.case.build import Batch
from hxsize.core.grid import positions
from hxsize.core.problem import Flux, Problem
from hxsize.core.roots import rising_root
from hxsize.core.solver import solve
from hxsize.core.summary import summarise
from hxsize.studies.reduce.exchanger import Deviations, flow_share, outside_data
from hxsize.studies.reduce.groups import Readings, model_friction, tube_groups
from hxsize.studies.trials import absolute
from hxsize.units import kinds


def _film_resistance(problem: Problem, position: Array | None) -> Array:
    """The model's 1/h: at a position, or as the mean over the length."""
    resistance = np.empty(problem.count)
    for solution in solve(problem):
        local = 1.0 / solution.sweep.films[0].coefficient
        if position is None:
            found = solution.grid.mean(local)
        else:
            x = np.broadcast_to(positions(solution.grid, solution.problem.hardware)[0], local.shape)
            found = np.array([np.interp(*row) for row in zip(position[solution.points], x, local, strict=True)])
        resistance[solution.points] = np.where(solution.converged, found, np.nan)
    return resistance


def _factor(problem: Problem, position: Array | None, h: Array) -> Array:
    """The further factor with which the model gives each measured h."""

    def excess(knob: Array, points: Index) -> Array:
        some = problem.take(points)
        some = some.with_stream("tube", factor=some.tube.factor * column(np.exp(knob)))
        return -np.log(h[points] * _film_resistance(some, None if position is None else position[points]))

    knob = rising_root(excess, np.zeros(problem.count), -5.0, 5.0, 1e-6)
    return np.where(np.isfinite(knob), np.exp(knob), np.nan)


def _duty_spread(batch: Batch, duty: Array, rise: Array, deviations: Deviations) -> Array:
    share = flow_share(batch, "tube", deviations)
    thermometers = np.hypot(
        deviations.get("tube.inlet_temperature", 0.0), deviations.get("tube.outlet_temperature", 0.0)
    )
    spread: Array = np.abs(duty) * np.hypot(batch.problem.each(share), thermometers / rise)
    return spread


def reduce_heated_tube(
    batch: Batch, readings: Readings, deviations: Deviations
) -> tuple[dict[str, Array], dict[int, str]]:
    """Each point's figures, and the fault of each that has none. The wall is measured on its outside."""
    problem, hardware, stream, each = (batch.problem, batch.problem.hardware, batch.problem.tube, batch.problem.each)
    area, inlet = (each(np.pi * hardware.bore * hardware.tubes * hardware.length), each(stream.inlet_temperature))
    supplied = (
        each(problem.other.heat_flux) * area if isinstance(problem.other, Flux) else np.full(problem.count, np.nan)
    )
    outlet = readings.get("tube.outlet_temperature")
    duty = supplied if outlet is None else each(stream.heat_to_reach(column(outlet)))
    figures = {"duty": np.abs(duty), "heat_flux": duty / area}
    if outlet is None:
        outlet = each(stream.temperature_after(column(duty)))
    else:
        spread = _duty_spread(batch, duty, outlet - inlet, deviations)
        meter = [
            absolute(path, deviations[path], supplied / scale, kind) * scale
            for path, kind, scale in (("outside.power", kinds.POWER, 1.0), ("outside.heat_flux", kinds.HEAT_FLUX, area))
            if path in deviations
        ]
        figures["duty_uncertainty"], figures["heat_balance_error"] = spread, 1.0 - duty / supplied
        figures["heat_balance_uncertainty"] = np.hypot(spread, meter[0] if meter else 0.0) / np.abs(supplied)
    position, run = readings.get("position"), each(hardware.length / hardware.tube_branches)
    passed = np.full(problem.count, 0.5) if position is None else position / run
    bulk = each(stream.temperature_after(column(duty * passed)))
    wall_resistance = each(
        hardware.bore * np.log(hardware.outer_diameter / hardware.bore) / (2.0 * hardware.wall_conductivity)
    )
    wall = readings.get("tube.wall_temperature", np.nan) - figures["heat_flux"] * wall_resistance
    h = figures["heat_flux"] / (wall - bulk)
    figures |= tube_groups(problem, readings, outlet, bulk, h, figures["heat_flux"])
    errors: dict[int, str] = {}
    for wrong, reason in (
        *outside_data(batch, "tube", outlet),
        (passed > 1.0 + 1e-9, "The position lies beyond the end of the tube."),
        (
            np.isfinite(wall) & ~((h > 0.0) & (h < np.inf)),
            "The temperatures cross: the inner wall does not drive the heat that the stream gained or lost.",
        ),
    ):
        errors = dict.fromkeys(np.flatnonzero(wrong).tolist(), reason) | errors
    model = replace(problem, other=Flux(column(figures["heat_flux"])))
    figures["model_f"] = model_friction(model, summarise(model).figures)
    if "tube.wall_temperature" in readings:
        factor = _factor(model, position, np.where(h > 0.0, h, np.nan))
        figures |= {
            "inner_wall_temperature": wall,
            "coefficient_factor": factor * each(stream.factor),
            "model_j": figures["j"] / (h * _film_resistance(model, position)),
            "film_resistance": factor / h,
            "tube_fouling": (1.0 - factor) / h,
            "resistance": 1.0 / h,
        }
    if position is not None:
        figures["re_in"] = figures["re_out"] = figures["re"]
    return figures, errors
