"""The stage for a vapour whose wall turns out to be below its dew point. It is solved again as one that condenses."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Mask
from hxsize.core.solver.stages import Attempt, Block, Stage
from hxsize.core.streams.changing_phase import VapourOnAWetWall
from hxsize.core.streams.one_phase import OnePhase


def with_a_wet_wall(attempt: Attempt) -> tuple[list[Block], Mask]:
    """Returns the block that must be solved again, if there is one, and which of the points are in it.

    A vapour that would condense even on a dry wall is left as it is, to be refused: it may be a liquid whose pressure
    was forgotten.
    """
    for passage, bulk, film in zip(
        attempt.exchanger.passages, attempt.iteration.bulks, attempt.iteration.films, strict=True
    ):
        if not isinstance(dry := passage.stream, OnePhase) or dry.may_wet_as is None:
            continue
        wet = (film.wall.min(axis=1) < dry.may_wet_as.dew) & (passage.beyond_edges(bulk)[0] <= 0.0)
        if wet.any():
            problem = replace(attempt.block.problem.with_feed(passage.side, VapourOnAWetWall.of(dry)), slight=None)
            return [attempt.block.afresh(problem).take(np.flatnonzero(wet)).through(Stage.WET_WALL)], wet
    return [], np.zeros(len(attempt.iterations), dtype=bool)
