"""Reduces the runs of a tube under uniform heat flux (Bashir, Everts and Meyer 2019, section 2.6)."""

from dataclasses import replace
from typing import cast

import numpy as np

from hxsize.arrays import Array, Index, column
from hxsize.core.numerics.roots import rising_root
from hxsize.core.operation.operate import operate
from hxsize.core.outer.flux import ImposedFlux
from hxsize.core.problem import Problem
from hxsize.core.solver.solution import Solution
from hxsize.core.unit.grid import positions
from hxsize.correlations.scatter import TUBE_H
from hxsize.records import ABSENT
from hxsize.results.reduction import Evidence, Reduced
from hxsize.setup.setup import Setup
from hxsize.studies.reduce.exchanger import outside_data
from hxsize.studies.reduce.groups import Readings, model_friction, tube_groups
from hxsize.studies.reduce.instruments import Instruments
from hxsize.studies.shared.summary import summarise
from hxsize.studies.shared.uncertainty import absolute
from hxsize.units import kinds


def _as_a_rig_finds_it(solution: Solution) -> Array:
    (passage, film), problem = solution.sides[0], solution.problem
    passed = positions(solution.grid, problem.hardware)[0] * problem.hardware.tube_branches / problem.hardware.length
    bulk = problem.tube.temperature_after(solution.gain(passage) * passed)
    return (film.wall - bulk) / cast(ImposedFlux, problem.outer).heat_flux


def _film_resistance(problem: Problem, position: Array | None) -> Array:
    """The model's 1/h: at a position, or as the mean over the length.

    A rig takes the flux to be uniform. So where the wall conducts along its length, 1/h is what the rig would find.
    """
    resistance = np.empty(problem.count)
    for solution in operate(problem):
        local = 1.0 / solution.iteration.films[0].coefficient
        if solution.exchanger.wall_links is not None:
            local = _as_a_rig_finds_it(solution)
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


def _duty_spread(setup: Setup, duty: Array, rise: Array, instruments: Instruments) -> Array:
    share = instruments.meter(setup, "tube")
    thermometers = np.hypot(
        instruments.thermometer("tube.inlet_temperature"), instruments.thermometer("tube.outlet_temperature")
    )
    spread: Array = np.abs(duty) * np.hypot(setup.problem.per_point(share), thermometers / rise)
    return spread


def _friction_heat(problem: Problem) -> Array:
    """A rough grid tells whether there is any. It may be much of what the outlet shows, so it is then found in full."""
    found = summarise(replace(problem, segments=4), once=True).figures.tube.friction_heat
    if np.nan_to_num(found).any():
        found = summarise(problem, once=True).figures.tube.friction_heat
    return np.nan_to_num(found)


def reduce_heated_tube(setup: Setup, readings: Readings, instruments: Instruments) -> tuple[Reduced, dict[int, str]]:
    """Each point's figures, and the fault of each that has none. The wall is measured on its outside."""
    problem, hardware, stream, each = (
        setup.problem,
        setup.problem.hardware,
        setup.problem.tube,
        setup.problem.per_point,
    )
    area, inlet = (each(hardware.inner_area()), each(stream.inlet_temperature))
    supplied = each(problem.outer.supplied(hardware))
    outlet = readings.get("tube.outlet_temperature")
    friction = _friction_heat(problem)
    duty = supplied if outlet is None else each(stream.heat_to_reach(column(outlet))) - friction
    heat_flux, spread, balance, balance_spread = duty / area, ABSENT, ABSENT, ABSENT
    if outlet is None:
        outlet = each(stream.temperature_after(column(duty + friction)))
    else:
        spread = _duty_spread(setup, duty, outlet - inlet, instruments)
        meter = [
            absolute(path, instruments.stated[path], supplied / scale, kind) * scale
            for path, kind, scale in (("outside.power", kinds.POWER, 1.0), ("outside.heat_flux", kinds.HEAT_FLUX, area))
            if path in instruments.stated
        ]
        balance, balance_spread = 1.0 - duty / supplied, np.hypot(spread, meter[0] if meter else 0.0) / np.abs(supplied)
    position, run = readings.get("position"), each(hardware.length / hardware.tube_branches)
    passed = np.full(problem.count, 0.5) if position is None else position / run
    bulk = each(stream.temperature_after(column((duty + friction) * passed)))
    wall_resistance = each(
        hardware.bore * np.log(hardware.outer_diameter / hardware.bore) / (2.0 * hardware.wall_conductivity)
    )
    wall = readings.get("tube.wall_temperature", np.nan) - heat_flux * wall_resistance
    h = heat_flux / (wall - bulk)
    errors: dict[int, str] = {}
    for wrong, reason in (
        *outside_data(setup, "tube", outlet),
        (passed > 1.0 + 1e-9, "The position lies beyond the end of the tube."),
        (
            np.isfinite(wall) & ~((h > 0.0) & (h < np.inf)),
            "The temperatures cross: the inner wall does not drive the heat that the stream gained or lost.",
        ),
    ):
        errors = dict.fromkeys(np.flatnonzero(wrong).tolist(), reason) | errors
    model = replace(problem, outer=ImposedFlux(column(heat_flux)))
    figures = replace(
        tube_groups(problem, readings, outlet, bulk, h, heat_flux),
        duty=np.abs(duty),
        duty_uncertainty=spread,
        heat_flux=heat_flux,
        tested_tube_flow=each(stream.flow),
        heat_balance_error=balance,
        heat_balance_uncertainty=balance_spread,
        model_f=model_friction(model, summarise(model).figures),
    )
    if "tube.wall_temperature" in readings:
        # The bulk lies between two thermometers.
        ends = [instruments.thermometer(f"tube.{end}_temperature") for end in ("inlet", "outlet")]
        wall_doubt = np.hypot(
            instruments.thermometer("tube.wall_temperature"), np.hypot(ends[0] * (1 - passed), ends[1] * passed)
        )
        factor = _factor(model, position, np.where(h > 0.0, h, np.nan))
        figures = replace(
            figures,
            inner_wall_temperature=wall,
            coefficient_factor=factor * each(stream.factor),
            model_j=figures.j / (h * _film_resistance(model, position)),
            tube_fouling=(1.0 - factor) / h,
            evidence=Evidence(
                film=factor / h,
                whole=1.0 / h,
                doubt=np.hypot(wall_doubt / heat_flux, np.nan_to_num(spread / duty) / h),
                scatter=TUBE_H[0] * factor / h,
                outer_film=0.0 * h,
                outer_scatter=0.0 * h,
                stated_fouling=each(stream.fouling),
                surplus=(1.0 - factor) / h - each(stream.fouling),
                scaled_film=1.0 / h,
                insulation=0.0 * h,
                outside=0.0 * h,
            ),
        )
    return (figures if position is None else replace(figures, re_in=figures.re, re_out=figures.re)), errors


def rerate_heated_tube(setup: Setup, readings: Readings) -> Reduced:
    """A calibrated tube's h at the measured "heat_flux", and the resistance by which the measured "h" differs."""
    model = replace(setup.problem, outer=ImposedFlux(column(readings["heat_flux"])))
    resistance = _film_resistance(model, readings.get("position")) + model.per_point(model.tube.fouling)
    return Reduced(calibrated_h=1.0 / resistance, evidence=Evidence(surplus=1.0 / readings["h"] - resistance))
