"""The fouling, or else the factor on the tube's h, with which the model passes a measured heat."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, clip, column
from hxsize.core.numerics.roots import rising_root
from hxsize.core.problem import Problem
from hxsize.core.solver.driver import solve
from hxsize.core.solver.sizing import log_transfer_units
from hxsize.core.solver.solution import Solution
from hxsize.core.unit.ambient import GivenFilm
from hxsize.correlations.scatter import OUTSIDE_H
from hxsize.readout.streams.forms import stream_readouts

_TOLERANCE = 1e-5  # of the whole resistance
_MOST_FACTOR = np.exp(5.0)


class Modelled(NamedTuple):
    """What a reduction needs of a solution. Resistances are on the outer area. NaN where there is no solution."""

    delivered: Array
    loss: Array
    resistance: Array
    correction: Array  # the true mean temperature difference over the terminals' log mean
    h: Array  # of the tube
    fouling: Array
    tube_film: Array
    outer_film: Array
    tube_scatter: Array  # what one deviation of each side's correlation does to the resistance
    outer_scatter: Array
    tube_slope: Array  # how far the resistance falls as each side's ln(flow) rises
    outer_slope: Array
    friction: Array  # the tube's pressure drop from it
    outlet: Array  # of the tube
    insulation: Array  # round a single tube, as are the next two
    outside: Array
    insulation_conductivity: Array


def _around(solution: Solution, weight: Array) -> Array:
    """The last three fields of `Modelled`."""
    problem, found = solution.problem, np.zeros((3, len(weight)))
    if (ambient := problem.ambient) and not problem.outer.streams and problem.hardware.overall_coefficient is None:
        layers = solution.exchanger.outer_resistances(solution.exposure)
        found[:2] = [(weight * layers.get(name, 0.0)).sum(axis=1) for name in ("insulation", "outside")]
        if ambient.insulation:
            found[2] = problem.each(ambient.diameter * np.log(ambient.outermost / ambient.diameter)) / (2.0 * found[0])
    return found


def modelled(problem: Problem, in_full: bool = False) -> tuple[Modelled, Array]:
    """Also what is delivered where a stream leaves its fluid's data, which a search may pass through.

    The slopes and the friction are only worked out `in_full`.
    """
    rows, delivered = np.zeros((len(Modelled._fields), problem.count)), np.empty(problem.count)
    for solution in solve(problem):
        iteration, exchanger, hardware = solution.iteration, solution.exchanger, solution.problem.hardware
        local = solution.grid.width / iteration.resistance * hardware.trains
        conductance = local.sum(axis=1)
        resistance = hardware.area()[:, 0] / conductance
        weight = local / iteration.resistance * (resistance / conductance)[:, None]
        films, scatters, falls = np.zeros((3, 2, len(conductance)))
        for side, (passage, film) in enumerate(solution.sides):
            deviation = passage.scatter(film.conditions)
            films[side] = (weight * film.film_resistance).sum(axis=1)
            scatters[side] = (weight * film.film_resistance * -np.expm1(-deviation)).sum(axis=1) * (
                passage.stream.coefficient is None
            )
            if in_full and passage.stream.coefficient is None:
                falls[side] = (weight * film.film_resistance * passage.flow_exponent(film.conditions)).sum(axis=1)
        around = _around(solution, weight)
        if problem.ambient and not problem.outer.streams and not isinstance(problem.ambient.medium, GivenFilm):
            scatters[1] = OUTSIDE_H * around[1]
        fouling = np.sum(
            [solution.grid.mean(film.fouling_resistance + 0.0 * local) for film in iteration.films], axis=0
        )
        fouling = fouling * (hardware.area() / hardware.length)[:, 0]
        outlets, friction = [solution.outlet(p) for p in exchanger.passages], np.nan * resistance
        if in_full:
            friction = stream_readouts(solution)[0].hydraulics.parts.friction
        lmtd = exchanger.performance(iteration, outlets, conductance).lmtd
        loss = 0.0 * resistance if iteration.loss is None else iteration.loss.sum(axis=1) * hardware.trains
        heat = delivered[solution.points] = np.where(solution.converged, exchanger.delivered(iteration), np.nan)
        found = (
            heat,
            loss,
            resistance,
            solution.duty / conductance / lmtd,
            solution.grid.mean(iteration.films[0].coefficient),
        )
        rows[:, solution.points] = np.where(
            solution.status(), np.nan, [*found, fouling, *films, *scatters, *falls, friction, outlets[0], *around]
        )
    return Modelled(*rows), delivered


def _search(
    problem: Problem,
    start: Modelled,
    heat: Array,
    resistance: Array,
    change: Callable[[Problem, Array, Index], Problem],
    limits: tuple[Array, Array],
    tolerance: float = _TOLERANCE,
) -> tuple[Array, Modelled]:
    """The resistance that `change` must add to pass the heat, and the model then. `resistance` guesses the whole."""
    most, rows = problem.pinch().duty, np.array(start)
    base, wanted = np.nan_to_num(start.resistance, nan=1e-3), log_transfer_units(heat, most)

    def excess(knob: Array, points: Index) -> Array:
        found, delivered = modelled(change(problem.take(points), column(np.expm1(-knob) * base[points]), points))
        rows[:, points] = found
        return log_transfer_units(delivered, most[points]) - wanted[points]

    guess = np.nan_to_num(np.log(base / resistance), nan=0.0, posinf=0.0, neginf=0.0)
    slope = clip(np.nan_to_num((wanted - log_transfer_units(start.delivered, most)) / guess, nan=1.0), 0.2, 2.0)
    lowest, highest = (-np.log1p(added / base) for added in limits)
    knob = rising_root(excess, guess, lowest, highest, tolerance, slope)
    return np.where(knob == np.inf, -np.inf, np.expm1(-knob) * base), Modelled(*rows)


def match_fouling(
    bare: Problem, clean: Modelled, heat: Array, resistance: Array, tolerance: float = _TOLERANCE
) -> tuple[Array, Modelled]:
    """On the outer area; -inf where more passes than when clean."""
    fouling, rows = np.full(bare.count, -np.inf), np.array(clean)
    if len(fouled := np.flatnonzero(~(heat >= clean.delivered))):

        def foul(some: Problem, added: Array, points: Index) -> Problem:
            return some.with_stream("tube", fouling=added * some.hardware.bore / some.hardware.outer_diameter)

        limits = np.full(len(fouled), 1e3), np.zeros(len(fouled))
        start = Modelled(*rows[:, fouled])
        fouling[fouled], rows[:, fouled] = _search(
            bare.take(fouled), start, heat[fouled], resistance[fouled], foul, limits, tolerance
        )
    return fouling, Modelled(*rows)


def match_factor(problem: Problem, given: Modelled, heat: Array, resistance: Array) -> tuple[Array, Modelled]:
    """The further factor; NaN where none does."""
    film = np.nan_to_num(given.tube_film, nan=5e-4)
    if problem.hardware.overall_coefficient is not None:
        return np.full(problem.count, np.nan), given

    def scale(some: Problem, added: Array, points: Index) -> Problem:
        return some.with_stream("tube", factor=some.tube.factor / (1.0 + added / column(film[points])))

    limits = film * (_MOST_FACTOR - 1.0), film * (1.0 / _MOST_FACTOR - 1.0)
    added, found = _search(problem, given, heat, resistance, scale, limits)
    return np.where(np.isfinite(added), 1.0 / (1.0 + added / film), np.nan), found
