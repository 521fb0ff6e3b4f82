"""The fouling, or else the factor on the tube's h, with which the model passes a measured heat."""

from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, column
from hxsize.core.numerics.balance import log_transfer_units
from hxsize.core.operation.operate import operate
from hxsize.core.operation.resistance import Delivery, ResistanceSearch, added_resistance, required_fouling
from hxsize.core.operation.second_ratings import second_ratings
from hxsize.core.problem import Problem
from hxsize.core.solver.solution import Solution
from hxsize.core.solver.warm_start import WarmStart
from hxsize.core.unit.ambient import GivenFilm
from hxsize.correlations.scatter import OUTSIDE_H
from hxsize.readout.evenness import drop_slope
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
    drop_slope: Array  # the least of any stream that parallel paths share; infinite if none is in doubt
    effectiveness: Array
    tube_friction_heat: Array
    annulus_friction_heat: Array
    # Only a single tube has these three.
    insulation: Array
    outside: Array
    insulation_conductivity: Array


def _around(solution: Solution, whole: Array) -> Array:
    """Returns the last three fields of `Modelled`, given the whole resistance."""
    problem, found = solution.problem, np.zeros((3, len(whole)))
    if (ambient := problem.ambient) and not problem.outer.streams and problem.hardware.overall_coefficient is None:
        layers = solution.exchanger.outer_resistances(solution.exposure)
        found[:2] = [whole * solution.share_of(layers.get(name, 0.0)) for name in ("insulation", "outside")]
        if ambient.insulation:
            found[2] = problem.per_point(ambient.diameter * np.log(ambient.outermost / ambient.diameter)) / (
                2.0 * found[0]
            )
    return found


def modelled(problem: Problem, warm_start: WarmStart | None = None, in_full: bool = False) -> tuple[Modelled, Array]:
    """Returns the model's figures, and the heat that it delivers even where a stream leaves its fluid's data.

    A search may pass through such points. The slopes and the friction are only worked out `in_full`.
    """
    rows, delivered = np.zeros((len(Modelled._fields), problem.count)), np.empty(problem.count)
    for solution in operate(problem, warm_start):
        iteration, exchanger, hardware = solution.iteration, solution.exchanger, solution.problem.hardware
        conductance = solution.conductance
        resistance: Array = hardware.area()[:, 0] / conductance
        films, scatters, falls = np.zeros((3, 2, len(conductance)))
        for side, (passage, film) in enumerate(solution.sides):
            c, own = film.conditions, film.film_resistance
            films[side] = resistance * solution.share_of(own)
            if passage.stream.coefficient is None:
                scatters[side] = resistance * solution.share_of(own * -np.expm1(-passage.scatter(c)))
                falls[side] = resistance * solution.share_of(own * passage.flow_exponent(c)) if in_full else 0.0
        around = _around(solution, resistance)
        if problem.ambient and not problem.outer.streams and not isinstance(problem.ambient.medium, GivenFilm):
            scatters[1] = OUTSIDE_H * around[1]
        fouling = np.sum(
            [solution.grid.mean(film.fouling_resistance + 0.0 * film.bulk) for film in iteration.films], axis=0
        )
        fouling = fouling * (hardware.area() / hardware.length)[:, 0]
        outlets, friction = [solution.outlet(p) for p in exchanger.passages], np.nan * resistance
        slope = np.full_like(resistance, np.inf)
        if in_full:
            for shared, step in second_ratings(solution, for_notices=False).flow_steps.items():
                slope = np.fmin(slope, drop_slope(step, shared, len(slope)))
            friction = stream_readouts(solution)[0].hydraulics.parts.friction
        lmtd, effectiveness, _ = exchanger.performance(iteration, outlets, conductance)
        gains = [solution.friction_heat(p) for p in exchanger.passages] + [0.0]
        more = np.broadcast_arrays(slope, effectiveness, *gains[:2])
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
            solution.status(),
            np.nan,
            [*found, fouling, *films, *scatters, *falls, friction, outlets[0], *more, *around],
        )
    return Modelled(*rows), delivered


def _endless(problem: Problem, *heats: Array) -> Array:
    """Returns the heat that no unit passes. It is not known where a falling pressure, or friction, gets near it."""
    most = problem.pinch().duty
    return np.where(np.fmax(*heats) > most * np.where(problem.boils_as_its_pressure_falls, 0.98, 1.0), np.inf, most)


def _search_from(start: Modelled, endless: Array, heat: Array, expected: Array, tolerance: float) -> ResistanceSearch:
    """Starts a search from the whole resistance that the measurements lead one to expect."""
    whole = np.nan_to_num(start.resistance, nan=1e-3)
    guess = np.nan_to_num(np.log(whole / expected), nan=0.0, posinf=0.0, neginf=0.0)
    rise = log_transfer_units(heat, endless) - log_transfer_units(start.delivered, endless)
    return ResistanceSearch(endless, whole, tolerance, guess, np.clip(np.nan_to_num(rise / guess, nan=1.0), 0.2, 2.0))


def _recording(rows: Array, places: Index, warm_start: WarmStart | None) -> Delivery:
    """Returns a way to rate a search's trials that leaves the last figures of each in its place in `rows`."""

    def delivered(trial: Problem, points: Index) -> Array:
        rows[:, places[points]], heat = modelled(trial, warm_start and warm_start.take(places[points]))
        return heat

    return delivered


def match_fouling(
    bare: Problem,
    clean: Modelled,
    heat: Array,
    expected: Array,
    warm_start: WarmStart | None = None,
    tolerance: float = _TOLERANCE,
) -> tuple[Array, Modelled]:
    """Returns the fouling on the outer area, and the model with it. It is -inf where more passes than when clean."""
    fouling, rows = np.full(bare.count, -np.inf), np.array(clean)
    if len(fouled := np.flatnonzero(~(heat >= clean.delivered))):
        some, start = bare.take(fouled), Modelled(*rows[:, fouled])
        search = _search_from(
            start, _endless(some, heat[fouled], start.delivered), heat[fouled], expected[fouled], tolerance
        )
        fouling[fouled] = required_fouling(some, heat[fouled], search, _recording(rows, fouled, warm_start))
    return fouling, Modelled(*rows)


def match_factor(
    problem: Problem, given: Modelled, heat: Array, expected: Array, warm_start: WarmStart | None
) -> tuple[Array, Modelled]:
    """Returns the further factor on the tube's h, or NaN where none matches, and the model with it."""
    if problem.hardware.overall_coefficient is not None:
        return np.full(problem.count, np.nan), given
    film, rows = np.nan_to_num(given.tube_film, nan=5e-4), np.array(given)
    delivered = _recording(rows, np.arange(problem.count), warm_start)

    def delivered_with(added: Array, points: Index) -> Array:
        some = problem.take(points)
        return delivered(
            some.with_stream("tube", factor=some.tube.factor / (1.0 + added / column(film[points]))), points
        )

    search = _search_from(given, _endless(problem, heat, given.delivered), heat, expected, _TOLERANCE)
    most, least = film * (_MOST_FACTOR - 1.0), film * (1.0 / _MOST_FACTOR - 1.0)
    added = added_resistance(heat, delivered_with, most, least, search)
    return np.where(np.isfinite(added), 1.0 / (1.0 + added / film), np.nan), Modelled(*rows)
