"""What is read off a finned tube."""

from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array
from hxsize.core.solver.solution import Solution
from hxsize.core.unit.channels import FinnedShell
from hxsize.readout.walls import Walls
from hxsize.records import ABSENT


class FinFigures(NamedTuple):
    area: Array = ABSENT  # the whole outer surface: the fins, and the tube between them
    efficiency: Array = ABSENT  # the mean along the unit
    hottest: Array = ABSENT  # the metal, at a root or a tip


def fin_figures(solution: Solution, walls: Walls) -> FinFigures:
    passage, film = solution.sides[-1]
    if not isinstance(shell := passage.channel, FinnedShell):
        return FinFigures()
    fins, fouled = shell.fins, 1.0 / (1.0 / film.coefficient + passage.stream.fouling)
    surface = shell.surface(film.coefficient, passage.stream.fouling)
    root = film.wall + (film.wall - film.bulk) * film.fouling_resistance / film.film_resistance
    tip = film.bulk + (root - film.bulk) / np.cosh(
        fins.height * np.sqrt(2.0 * fouled / (fins.conductivity * fins.thickness))
    )
    tips = shell.hardware.tubes * fins.count * fins.thickness  # they count as surface, but get no credit for heat
    return FinFigures(
        ((shell.bare_surface + shell.fin_surface + tips) * shell.hardware.length)[:, 0],
        solution.grid.mean((surface - shell.bare_surface) / shell.fin_surface),
        walls.away_from_inlets(np.maximum(root, tip)).max(axis=1),
    )
