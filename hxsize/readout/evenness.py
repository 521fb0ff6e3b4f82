"""Whether parallel paths share a stream evenly. They do not if a path's pressure drop falls as its flow rises."""

import numpy as np

from hxsize.arrays import Array
from hxsize.core.operation.uneven_flow import STEP, FlowStep
from hxsize.core.sides import Side
from hxsize.readout.streams.forms import stream_readouts

LEAST_SAFE_SLOPE = 0.2  # assumed
_VALVE_SLOPE = 2.0  # a valve's loss rises as the square of its flow


def drop_slope(step: FlowStep, side: Side, count: int) -> Array:
    """Returns flow times d(pressure drop)/d(flow), over the drop from friction and fittings, for `count` points.

    It is about 1 in laminar flow and 1.8 in turbulent flow. It is infinite at a point that needed no second rating.
    """
    slope, (drop, acceleration) = np.full(count, np.inf), np.full((2, 2 * len(step.rows)), np.nan)
    for solution in step.solutions:
        found = stream_readouts(solution)[side == "annulus"].hydraulics
        drop[solution.points] = np.where(solution.converged, found.total, np.nan)
        acceleration[solution.points] = found.parts.acceleration
    before, after = drop.reshape(2, -1)
    slope[step.rows] = (after - before) / STEP / (before - acceleration[: len(before)])
    return slope


def valve_share(slope: Array) -> Array:
    """Returns the least that a valve in each path must lose to make it safe, as a share of the stream's own drop."""
    return (LEAST_SAFE_SLOPE - slope) / (_VALVE_SLOPE - LEAST_SAFE_SLOPE)
