"""The stage for a stream that chokes or loses all its pressure. Such a point has no solution as it stands.

It is solved again at its inlet's pressure, so that the user still gets figures beside the failed check.
"""

import numpy as np

from hxsize.arrays import Mask
from hxsize.core import thresholds
from hxsize.core.exchanger import Exchanger, Iteration
from hxsize.core.sides import Side
from hxsize.core.solver.stages import Block, Stage


def out_of_pressure(exchanger: Exchanger, iteration: Iteration, converged: Mask) -> dict[Side, Mask]:
    """Returns the points at which each stream runs out of pressure. If both do, only the first is named."""
    found, earlier = {}, np.zeros(len(converged), dtype=bool)
    for row, march in exchanger.marches.items():
        bulk, passage = iteration.bulks[row], exchanger.passages[row]
        assert bulk.ratio is not None
        least, choking = bulk.ratio.min(axis=(1, 2)), march.choking(bulk)
        none_left = least < 1.001 * max(thresholds.LEAST_PRESSURE_RATIO, passage.stream.least_ratio)
        nearly = (least < thresholds.NEARLY_OUT_OF_PRESSURE) | (choking > thresholds.NEARLY_CHOKED)
        found[passage.side] = (none_left | (choking >= 1.0) | (nearly & ~converged)) & ~earlier
        earlier = earlier | found[passage.side]
    return found


def at_the_inlet_pressure(block: Block, side: Side, chosen: Mask) -> Block:
    """Returns the chosen points with this stream's pressure held, to be solved again from the beginning."""
    some = block.take(np.flatnonzero(chosen)).through(Stage.HOLD_PRESSURE)
    return some.afresh(some.problem.with_stream(side, pressure_ran_out=True))
