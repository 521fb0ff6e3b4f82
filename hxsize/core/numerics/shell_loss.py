"""The heat balance of two streams and the surroundings of their shell, with conductances and capacity rates frozen.

Temperatures are in kelvins over the surroundings, which makes the two equations linear and homogeneous.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.numerics.balance import mean_decay


class Transfer(NamedTuple):
    """What leaves each cell in each stream, for each kelvin or each watt that enters it."""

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

    *_, solved, singular = dgbsv(3, 3, bands.reshape(-1, 10).T, causes.reshape(len(causes), -1).T)
    if (half := len(bands) // 2) and (singular or not np.isfinite(solved.sum())):
        return np.concatenate([_solved(bands[part], causes[:, part]) for part in np.s_[:half, half:]], axis=1)
    return np.asarray(solved.T.reshape(causes.shape))


def chained(
    cell: Transfer, lacking: Sequence[Array], sections: int, counterflow: bool, tube_in_series: bool
) -> list[Array]:
    """Returns how much more heat than was guessed each stream holds as it enters each cell, over (points, cells).

    `cell` is for a watt, and `lacking` is how much more each stream gains in each cell than was guessed, at the guessed
    temperatures. Heat is carried from cell to cell, and not temperature, so that a stream in two phases stays at its
    boiling point whatever happens upstream.
    """
    count, size = len(cell[0]), cell[0].shape[1] // sections
    parts = np.array([*cell, *lacking])
    if not np.isfinite(parts.sum()):  # one wild point must not spoil its neighbours
        parts = np.nan_to_num(parts, posinf=0.0, neginf=0.0)
    own, across, back, other, tube_lacks, annulus_lacks = -parts.reshape(6, count, sections, size)
    # The unknowns are the two heats at each node. All sections make one banded system, in LAPACK's storage.
    bands, start = np.zeros((count, sections, size + 1, 2, 10)), size * counterflow
    bands[..., 6], bands[:, :, :-1, 0, 8] = 1.0, own
    if counterflow:
        bands[:, :, 1:, 1, 5], bands[:, :, :-1, 0, 7], bands[:, :, 1:, 1, 4] = across, back, other
    else:
        bands[:, :, :-1, 1, 7], bands[:, :, :-1, 0, 9], bands[:, :, :-1, 1, 8] = across, back, other
    # The first cause is what the cells lack. Any second one is a watt that comes from the section before.
    causes, leaving = (
        np.zeros((min(sections, 2), count, sections, size + 1, 2)),
        np.s_[:-1] if counterflow else np.s_[1:],
    )
    series, inlet = (0, 0) if tube_in_series else (1, start)
    causes[0, :, :, 1:, 0], causes[0, :, :, leaving, 1] = -tube_lacks, -annulus_lacks
    causes[1:, :, :, inlet, series] = 1.0
    nodes, *of_a_watt = _solved(bands, causes)
    for section in range(1, sections):
        nodes[:, section] += of_a_watt[0][:, section] * nodes[:, section - 1, size - inlet, series][:, None, None]
    annulus = nodes[:, :, 1:, 1] if counterflow else nodes[:, :, :-1, 1]
    return [nodes[:, :, :-1, 0].reshape(count, -1), annulus.reshape(count, -1)]
