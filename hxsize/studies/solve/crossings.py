"""Finds every place at which a function of the unknown passes through zero."""

from collections.abc import Callable

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.core.numerics.roots import rising_root
from hxsize.studies.solve.unknown import Unknown

_CLEAR = 2e-7  # a root is sought this far on the side that meets the target, beyond the solver's tolerance
_SAMPLED_CLEAR = 4e-5
_MOST_GAPS = 60


def _suspect(values: Array, excess: Array, closely: bool) -> Mask:
    """The gaps that reach an edge of what can be rated or, `closely`, could hide more crossings than they show."""
    edge = np.isnan(excess[1:]) != np.isnan(excess[:-1])
    rise = np.nan_to_num(np.diff(excess))
    padded = np.pad(rise, 1)
    reach = np.max(np.abs([padded[:-2], rise, padded[2:]]), axis=0)
    nearness = np.minimum(np.abs(excess[1:]), np.abs(excess[:-1]))
    turns = (padded[:-2] * rise < 0.0) | (padded[2:] * rise < 0.0)
    suspect: Mask = edge | ((nearness < 3.0 * reach) & (reach > _CLEAR) & (turns | closely))
    return suspect


def crossings(
    function: Callable[[Array], Array], unknown: Unknown, values: Array, costly: bool
) -> list[tuple[float, bool]]:
    """Each value at which the function is just not negative, and whether it rises there, from a first scan."""
    clear = _SAMPLED_CLEAR if costly else _CLEAR
    costly = costly or unknown.costly
    for turn in range(6 if costly else 8):
        gaps = np.flatnonzero(_suspect(values, function(values), closely=turn < (0 if costly else 3)))[:_MOST_GAPS]
        shares = np.array([0.5] if costly else [0.25, 0.5, 0.75])
        values = unknown.allowed(np.r_[values, (values[gaps, None] + np.diff(values)[gaps, None] * shares).ravel()])
    while True:
        excess = function(values)
        gaps = np.flatnonzero(((excess[1:] >= 0.0) != (excess[:-1] >= 0.0)) & np.isfinite(excess[1:] + excess[:-1]))
        wide = gaps[np.diff(values)[gaps] > unknown.step]
        if not (unknown.step and len(wide)):
            break
        values = unknown.allowed(np.r_[values, (values[wide] + values[wide + 1]) / 2])
    rises = excess[gaps + 1] >= 0.0
    missed, met = np.where(rises, gaps, gaps + 1), np.where(rises, gaps + 1, gaps)
    if unknown.step or not len(gaps):
        return list(zip(values[met].tolist(), rises.tolist(), strict=True))
    # The search runs along the excess itself, from the side that misses to the side that meets.
    span = excess[met] - excess[missed]

    def place(along: Array, which: Index) -> Array:
        return values[missed[which]] + (values[met] - values[missed])[which] * along / span[which]

    def rising(along: Array, which: Index) -> Array:
        return function(place(along, which)) - clear

    found = place(rising_root(rising, clear - excess[missed], 0.0, span, clear / 2), np.arange(len(gaps)))
    return list(zip(np.where(np.isfinite(found), found, values[met]).tolist(), rises.tolist(), strict=True))
