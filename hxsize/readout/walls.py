"""The walls' temperatures, away from the inlets.

The entry laws make h infinite at each inlet and bend, and no correlation was fitted there. So the first three
diameters after each, but at most a tenth of a leg, take the value at their end.
"""

import numpy as np

from hxsize.arrays import Array
from hxsize.core.solver.solution import Solution
from hxsize.core.streams.base import Passage

_DIAMETERS, _MOST_OF_A_LEG = 3.0, 0.1


class Walls:
    def __init__(self, solution: Solution) -> None:
        self._solution, grid = solution, solution.grid
        cells, legs = np.arange(grid.segments), grid.leg_length[:, :: grid.segments, None]
        place: Array = cells[None, None] + 0.0
        for passage in solution.exchanger.passages:
            share = np.minimum(_DIAMETERS * np.fmax(passage.channel.diameter, 0.0)[:, :, None] / legs, _MOST_OF_A_LEG)
            edge = np.interp(share, grid.places, cells)
            place = np.minimum(place, cells[-1] - edge) if passage.backward else np.maximum(place, edge)
        count, before = len(solution.points), place.astype(np.intp)
        starts = grid.segments * np.arange(count * grid.sections * grid.legs).reshape(count, -1, 1)
        self._before = (starts + before).reshape(count, -1)
        self._beyond = (place - before + 0 * starts).reshape(count, -1)

    def away_from_inlets(self, cells: Array) -> Array:
        """Returns the same values, but with those next to each inlet and bend replaced."""
        first = cells.take(self._before)
        return first + self._beyond * (cells.take(self._before + 1, mode="clip") - first)

    def coldest_touched(self, passage: Passage, wall: Array) -> Array:
        """Returns the colder of the tube's surface, which is `wall`, and the shell's bore, in each cell."""
        solution = self._solution
        if (
            passage.side == "tube"
            or (shell := solution.exchanger.shell_wall(solution.iteration.films, solution.exposure)) is None
        ):
            return wall
        return np.minimum(wall, self.away_from_inlets(shell))

    def metal(self, passage: Passage) -> Array:
        """Returns temperatures of the pipe that holds a stream, among which are its coldest and its hottest.

        Under a given U, the tube is taken to reach the temperature of either side.
        """
        solution, film = self._solution, self._solution.iteration.films[0]
        own: Array = solution.nodes(passage).reshape(len(film.wall), -1)
        if passage.side == "annulus":
            return own if solution.exposure is None else np.concatenate([own, solution.exposure.pipe], axis=1)
        if solution.problem.hardware.overall_coefficient is not None:
            return np.concatenate([own, solution.problem.outer.driving_temperature + 0.0 * own[:, :1]], axis=1)
        inward = (film.wall - film.bulk) / film.film_resistance
        bore = film.wall + inward * film.fouling_resistance
        faces = bore, bore + inward * solution.exchanger.wall_resistance
        return np.concatenate([self.away_from_inlets(face) for face in faces], axis=1)
