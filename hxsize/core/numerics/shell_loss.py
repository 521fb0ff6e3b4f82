"""The heat balance of two streams and the surroundings of their shell, with conductances and capacity rates frozen.

Temperatures are in kelvins over the surroundings, which makes the two equations linear and homogeneous.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.numerics.balance import mean_decay


class Transfer(NamedTuple):
    """The temperatures that leave each cell, for each kelvin that enters it."""

    tube_from_tube: Array
    tube_from_annulus: Array
    annulus_from_tube: Array
    annulus_from_annulus: Array


def transfer(wall: Array, leak: Number, tube: Array, annulus: Array, counterflow: bool) -> Transfer:
    """Solves each cell exactly, given its two conductances and the streams' inverse capacity rates.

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


def _solved(bands: Array, causes: Array) -> Array:
    """Solves all points in one call. If one is singular or overflows, they are parted, so that it spoils no other."""
    from scipy.linalg.lapack import dgbsv

    *_, solved, singular = dgbsv(3, 3, bands.reshape(-1, 10).T, causes.reshape(3, -1).T)
    if (half := len(bands) // 2) and (singular or not np.isfinite(solved.sum())):
        return np.concatenate([_solved(bands[part], causes[:, part]) for part in np.s_[:half, half:]], axis=1)
    return np.asarray(solved.T.reshape(causes.shape))


def chained(
    cell: Transfer,
    inlets: Sequence[Array],
    shifts: Sequence[Number],
    sections: int,
    counterflow: bool,
    tube_in_series: bool,
) -> list[Array]:
    """Returns the temperature at which each stream enters each cell, over (points, cells), from the two inlets.

    A stream's temperature moves by its shift as it enters a cell, and again as it leaves.
    """
    count, size = len(cell[0]), cell[0].shape[1] // sections
    # The unknowns are the tube's and the annulus's temperature at each node. All sections make one banded system,
    # in LAPACK's storage.
    bands, start = np.zeros((count, sections, size + 1, 2, 10)), size * counterflow
    bands[..., 6] = 1.0
    parts = np.array(cell)
    moved = parts[::2] * shifts[0] + parts[1::2] * shifts[1]
    moved[0] += shifts[0]
    moved[1] += shifts[1]
    if not np.isfinite(moved.sum()):  # one wild point must not spoil its neighbours
        parts, moved = (np.nan_to_num(each, posinf=0.0, neginf=0.0) for each in (parts, moved))
    own, across, back, other = -parts.reshape(4, count, sections, size)
    bands[:, :, :-1, 0, 8] = own
    if counterflow:
        bands[:, :, 1:, 1, 5], bands[:, :, :-1, 0, 7], bands[:, :, 1:, 1, 4] = across, back, other
    else:
        bands[:, :, :-1, 1, 7], bands[:, :, :-1, 0, 9], bands[:, :, :-1, 1, 8] = across, back, other
    # What follows from a kelvin at each inlet, and from the shifts.
    causes, leaving = np.zeros((3, count, sections, size + 1, 2)), slice(-1) if counterflow else slice(1, None)
    causes[0, :, :, 0, 0] = causes[1, :, :, start, 1] = 1.0
    causes[2, :, :, 1:, 0], causes[2, :, :, leaving, 1] = moved.reshape(2, count, sections, size)
    of_tube, of_annulus, nodes = _solved(bands, causes)
    entering = [inlet[:, :, None] for inlet in inlets]
    series, outlet = (0, size) if tube_in_series else (1, size - start)
    for section in range(sections):
        nodes[:, section] += of_tube[:, section] * entering[0] + of_annulus[:, section] * entering[1]
        entering[series] = nodes[:, section, outlet, series][:, None, None]
    annulus = nodes[:, :, 1:, 1] if counterflow else nodes[:, :, :-1, 1]
    return [nodes[:, :, :-1, 0].reshape(count, -1), annulus.reshape(count, -1)]
