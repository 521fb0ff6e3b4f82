"""The stage for a stream of one phase whose wall turns out to be past saturation.

A vapour is solved again as one that condenses on the wall, and a liquid as one that boils on it.
"""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Mask
from hxsize.core.sides import Side
from hxsize.core.solver.stages import Attempt, Block, Stage
from hxsize.core.streams.changing_phase import ChangingAtTheWall
from hxsize.core.streams.one_phase import OnePhase

_SLIVER = 0.002  # of the heat; the entry laws alone can put the wall past boiling in cells that carry less


def with_a_change_at_the_wall(side: Side, attempt: Attempt) -> tuple[list[Block], Mask]:
    """Returns the block that must be solved again, if there is one, and which of the points are in it.

    A stream whose bulk would change phase even without that is left as it is, to be refused: its pressure may have
    been forgotten.
    """
    iteration, plain, row = attempt.iteration, attempt.block.problem.streams[side], side == "annulus"
    if not isinstance(plain, OnePhase) or (substance := plain.two_phases) is None:
        return [], np.zeros(len(attempt.iterations), dtype=bool)
    below, above = attempt.exchanger.passages[row].beyond_edges(iteration.bulks[row])
    wall, heat = iteration.films[row].wall, np.abs(iteration.heat)
    if plain.fluid.gas:
        changes = (wall.min(axis=1) < substance.dew) & (below <= 0.0)
    else:
        changes = ((heat * (wall > substance.bubble)).sum(axis=1) > _SLIVER * heat.sum(axis=1)) & (above <= 0.0)
    if not changes.any():
        return [], changes
    problem = replace(attempt.block.problem.with_feed(side, ChangingAtTheWall.of(plain)), slight=None)
    return [attempt.block.afresh(problem).take(np.flatnonzero(changes)).through(Stage.CHANGE_AT_THE_WALL)], changes
