"""The heat balance of two streams and the surroundings of their shell, with conductances and capacity rates frozen.

Temperatures are in kelvins over the surroundings, which makes the two equations linear and homogeneous.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array
from hxsize.core.numerics.balance import mean_decay


class Transfer(NamedTuple):
    """What leaves each cell, for each kelvin that enters it."""

    tube_from_tube: Array
    tube_from_annulus: Array
    annulus_from_tube: Array
    annulus_from_annulus: Array


def transfer(wall: Array, leak: Array, tube: Array, annulus: Array, counterflow: bool) -> Transfer:
    """From the conductances to the tube and to the surroundings, and the inverse capacity rates. It is exact.

    The exponential of the 2 by 2 matrix is taken relative to its greater eigenvalue, so that nothing overflows.
    """
    sign = 1.0 if counterflow else -1.0
    first, coupled, last = wall * tube, wall * annulus, sign * (wall + leak) * annulus
    half, product = 0.5 * (last - first), -sign * first * leak * annulus
    root = np.sqrt(np.maximum(half * half - product, 0.0))
    far = half + np.copysign(root, half) + np.copysign(1e-300, half)
    greater, lesser = np.maximum(far, product / far), np.minimum(far, product / far)
    decay = mean_decay(greater - lesser)
    corner = 1.0 + (last - greater) * decay
    if counterflow:
        return Transfer(*(each / corner for each in (np.exp(lesser), first * decay, coupled * decay, np.exp(-greater))))
    parts = 1.0 - (first + greater) * decay, first * decay, coupled * decay, corner
    return Transfer(*(each * np.exp(greater) for each in parts))


def chained(
    cell: Transfer, inlets: Sequence[Array], sections: int, counterflow: bool, tube_in_series: bool
) -> list[Array]:
    """The temperature at which each stream enters each cell, over (points, cells), from the two inlets."""
    from scipy.linalg import solve_banded

    count, size = len(cell[0]), cell[0].shape[1] // sections
    # The unknowns are the tube's and the annulus's temperature at each node. All sections make one banded system.
    bands, start = np.zeros((7, count, sections, size + 1, 2)), size * counterflow
    bands[3] = 1.0
    own, across, back, other = (-np.nan_to_num(each).reshape(count, sections, size) for each in cell)
    bands[5, :, :, :-1, 0] = own
    if counterflow:
        bands[2, :, :, 1:, 1], bands[4, :, :, :-1, 0], bands[1, :, :, 1:, 1] = across, back, other
    else:
        bands[4, :, :, :-1, 1], bands[6, :, :, :-1, 0], bands[5, :, :, :-1, 1] = across, back, other
    units = np.zeros((*bands.shape[1:], 2))
    units[:, :, 0, 0, 0] = units[:, :, start, 1, 1] = 1.0
    responses = solve_banded((3, 3), bands.reshape(7, -1), units.reshape(-1, 2)).reshape(units.shape)
    nodes, entering = np.empty(bands.shape[1:]), np.hstack([inlet + np.zeros((count, 1)) for inlet in inlets])
    for section in range(sections):
        nodes[:, section] = (responses[:, section] * entering[:, None, None, :]).sum(axis=3)
        series, outlet = (0, size) if tube_in_series else (1, size - start)
        entering[:, series] = nodes[:, section, outlet, series]
    annulus = nodes[:, :, 1:, 1] if counterflow else nodes[:, :, :-1, 1]
    return [nodes[:, :, :-1, 0].reshape(count, -1), annulus.reshape(count, -1)]
