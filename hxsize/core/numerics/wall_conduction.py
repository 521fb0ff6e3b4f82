"""Conduction along a wall with insulated ends, as a correction to a heat balance that leaves it out.

The balance without it is exact in each cell, and only the correction takes the wall of a cell to have one temperature.
So the result goes smoothly to the plain one as the wall's conductance goes to nothing.
"""

from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, Number
from hxsize.core.numerics.balance import mean_decay


class Neighbour(NamedTuple):
    """A stream beside the wall. Arrays run over (points, cells)."""

    conductance: Array  # from the middle of the wall to its bulk
    inverse_rate: Number
    upstream: Index  # the cell that feeds each cell, or -1
    leak: Number = 0.0  # the conductance from its bulk to the surroundings


class Conducted(NamedTuple):
    wall: Array  # the temperature of the middle of the wall
    heats: list[Array]  # what each stream takes from the wall in each cell, beyond the plain balance
    leaks: list[Array]  # what each loses to the surroundings, beyond it


def conducted(plain_wall: Array, links: Array, neighbours: list[Neighbour]) -> Conducted:
    """Solves the wall and the streams together. `links` are the conductances from each cell's wall to the next's."""
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    # The unknowns of each cell are the wall's temperature, and how much more heat each stream holds as it leaves.
    unknown = np.arange(plain_wall.size * (1 + len(neighbours))).reshape(*plain_wall.shape, -1)
    wall, level = unknown[:, :, 0], plain_wall[:, :1]
    plain, known, uptakes = plain_wall - level, np.zeros(unknown.shape), []
    before, after = wall[:, :-1], wall[:, 1:]
    terms: list[tuple[Index, Index, Number]] = [
        *((each, each, links) for each in (before, after)),
        (before, after, -links),
        (after, before, -links),
    ]
    for place, (conductance, rate, upstream, leak) in enumerate(neighbours, start=1):
        own, entering, fed = unknown[:, :, place], unknown[:, upstream, place], upstream >= 0
        uptake, leaks = conductance * mean_decay(conductance * rate), leak * mean_decay((leak + conductance) * rate)
        uptakes.append((uptake, leaks, entering, rate * fed))
        terms += [(wall, wall, uptake), (wall, entering, -uptake * rate * fed), (own, own, 1.0), (own, wall, -uptake)]
        terms.append((own, entering, (rate * (uptake + leaks) - 1.0) * fed))
        known[:, :, 0] += uptake * plain
        known[:, :, place] = -uptake * plain
    rows, columns, values = (
        np.concatenate([each.ravel() for each in part])
        for part in zip(*(np.broadcast_arrays(*term) for term in terms), strict=True)
    )
    # A wild point is cut loose, so that it spoils no other.
    wild = ~np.isfinite(np.bincount(rows // unknown[0].size, values) + known.sum(axis=(1, 2)))
    values = np.where(wild[rows // unknown[0].size], rows == columns, values)
    known[wild] = 0.0
    solved = splu(
        csc_array((values, (rows, columns)), shape=(unknown.size,) * 2), "NATURAL", relax=1, panel_size=1
    ).solve(known.ravel())
    moved = solved[wall] - plain
    heats: list[Array] = [uptake * (moved - solved[entering] * rate) for uptake, _, entering, rate in uptakes]
    return Conducted(
        plain_wall + moved, heats, [leaks * solved[entering] * rate for _, leaks, entering, rate in uptakes]
    )
