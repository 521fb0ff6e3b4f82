"""What is read off the outermost surface."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from hxsize.arrays import Array
from hxsize.core.solver.solution import Solution
from hxsize.core.unit.ambient import Ambient, Exposure, GivenFilm, Room
from hxsize.core.unit.grid import positions
from hxsize.properties.moisture import dew_point
from hxsize.readout.figures import OutsideFigures
from hxsize.readout.survey import LEAST_SHARE, Finding, Survey
from hxsize.readout.walls import Walls
from hxsize.records import ABSENT

_SAFE_TO_TOUCH = 333.15


def _exposed(solution: Solution) -> Exposure | None:
    """Returns the outermost surface's state, or None if there are no surroundings or a given U hides it."""
    hidden = solution.problem.hardware.overall_coefficient is not None and not solution.problem.outer.loses_heat
    return None if hidden else solution.exposure


def _insulation(found: Exposure, walls: Walls) -> Array:
    return walls.away_from_inlets(np.maximum(found.pipe, found.surface))


def outside_figures(solution: Solution, walls: Walls) -> OutsideFigures[Array]:
    if (found := _exposed(solution)) is None:
        return OutsideFigures()
    h = np.where(np.isinf(found.h), np.nan, found.h)
    ambient, mean = solution.problem.ambient, solution.grid.mean
    insulation = _insulation(found, walls).max(axis=1) if ambient and ambient.insulation else ABSENT
    return OutsideFigures(mean(h), mean(found.surface), found.surface.max(axis=1), insulation)


def _room(survey: Survey, ambient: Ambient, room: Room, surface: Array) -> Iterator[Finding]:
    height = survey.grid.leg_length if ambient.vertical else None
    ra, re, pr, _ = room.groups(surface, ambient.temperature, ambient.outermost, height)
    yield from survey.find(
        "outside-range",
        None,
        (ra > 1e12) & (height is None),
        ra,
        1e12,
        variable="Ra",
        severe=survey.far_past(None, ra, 1e12),
    )
    slow = (re > 0.0) & (re * pr < 0.4)
    yield from survey.find("outside-range", None, slow, re * pr, 0.4, above=False, variable="Re Pr", severe=False)
    if not room.fluid.samples.expansion.any():
        yield from survey.find("outside-still", None, ra == 0.0)
    for edge, above, passed in ((room.fluid.low, False, np.less), (room.fluid.high, True, np.greater)):
        beyond = passed(surface, edge.temperature)
        yield from survey.find(
            "outside-edge", None, beyond, surface, edge.temperature, above=above, least=LEAST_SHARE, severe=beyond
        )


def _sweating(survey: Survey, ambient: Ambient, room: Room, moisture: Array, found: Exposure) -> Iterator[Finding]:
    """Where the condensing water is not counted, it is estimated. The surface would warm, and shed some of it."""
    solution, surface, far, dew = survey.solution, found.surface, ambient.temperature, dew_point(moisture)
    if not (wet := surface < np.minimum(dew, far)).any():
        return
    if room.moisture_is_stated:
        yield from survey.find("sweats-counted", None, wet, surface, dew, above=False, variable="surface temperature")
        return
    hardware, convection = solution.problem.hardware, found.h - room.radiation(surface, far)
    latent = convection * (far - surface) * room.latent_share(surface, far)
    pipes = hardware.trains * (1.0 if solution.problem.outer.loses_heat else hardware.tubes)
    let_in = (surface - far) / (solution.iteration.films[-1].bulk - far)
    heat = np.nansum(wet * latent * let_in * np.pi * ambient.outermost * survey.grid.width * pipes, axis=1)
    yield from survey.find("sweats", None, wet, surface, dew, above=False, variable="surface temperature", size=heat)


def outside_findings(survey: Survey, walls: Walls) -> Iterator[Finding]:
    solution = survey.solution
    ambient, found = solution.problem.ambient, _exposed(solution)
    if ambient is None or found is None:
        return
    medium, insulation, surface, loses = (
        ambient.medium,
        ambient.insulation,
        found.surface,
        solution.problem.outer.loses_heat,
    )
    if isinstance(medium, Room):
        yield from _room(survey, ambient, medium, surface)
        if medium.moisture is not None:
            yield from _sweating(survey, ambient, medium, medium.moisture, found)
    # A film on a bare single tube may as well be that of a bath.
    if medium.fluid.gas if isinstance(medium, Room) else isinstance(medium, GivenFilm) and (insulation or loses):
        hot = surface > np.maximum(ambient.temperature, _SAFE_TO_TOUCH)
        yield from survey.find("hot-surface", None, hot, surface, _SAFE_TO_TOUCH, variable="surface temperature")
    if insulation:
        hottest = _insulation(found, walls)
        yield from survey.find(
            "insulation-limit", None, hottest > insulation.limit, hottest, insulation.limit, least=0.0
        )


def probed_temperature(solution: Solution) -> Array:
    """Returns what a thermocouple on the tube's metal would read.

    It is NaN past the end of the tube, and under a given U.
    """
    problem, grid, film = solution.problem, solution.grid, solution.iteration.films[0]
    if problem.probe is None or problem.hardware.overall_coefficient is not None:
        return cast(Array, ABSENT)
    behind = film.fouling_resistance + solution.exchanger.wall_resistance
    surface, places = (
        film.wall + (film.wall - film.bulk) / film.film_resistance * behind,
        problem.per_point(problem.probe),
    )
    found, x = grid.mean(surface), np.broadcast_to(positions(grid, problem.hardware)[0], surface.shape)
    path = slice(None if problem.hardware.in_series("tube") else grid.legs * grid.segments)  # the first branch
    for point in np.flatnonzero(~np.isposinf(places)):
        found[point] = np.interp(places[point], x[point, path], surface[point, path])
    return np.where(
        np.isfinite(places) & (places > 1.000001 * problem.hardware.length[:, 0] / problem.hardware.tube_branches),
        np.nan,
        found,
    )
