"""Recovers a tube under an imposed flux. Its heat is known, so each cell's wall temperature is a root of its own."""

import numpy as np

from hxsize.arrays import Array
from hxsize.core.exchanger import Exchanger

_PRESSURE_PASSES, _BISECTIONS = 8, 120


def bisect_walls(exchanger: Exchanger) -> Array:
    """Returns the steady state. Each wall is sought from the bulk outward, and any pressure then follows."""
    state = exchanger.even_state(heat=1.0, wall=0.0)
    for _ in range(_PRESSURE_PASSES if exchanger.marches else 1):
        state[:, -1] = 0.0
        below, above = state[:, -1].copy(), np.full_like(state[:, -1], np.inf)
        state[:, -1] = exchanger.iterate(state).state[:, -1] / 8.0
        for _ in range(_BISECTIONS):
            too_low = exchanger.iterate(state).state[:, -1] > state[:, -1]
            below, above = np.where(too_low, state[:, -1], below), np.where(too_low, above, state[:, -1])
            state[:, -1] = np.where(np.isinf(above), 1.3 * below, (below + above) / 2.0)
        state[:, 1:-1] = exchanger.iterate(state).state[:, 1:-1]
    return state
