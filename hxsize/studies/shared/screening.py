"""Tells from a few solved samples which of the others could lie on either side of a level. Only those need solving.

A figure is taken to rise with one index, which is a quadratic in the sampled errors. Only the order of the solved
values is fitted, so a figure may level off or run away. The worse that order is predicted, the more samples are in
doubt, until all of them are.
"""

from collections.abc import Callable

import numpy as np

from hxsize.arrays import Array, Mask, Number

_FIRST = 64  # samples, which are always solved
_NEAREST = 32  # solved samples, whose misfit says how far the index can be trusted near a level
_CAUTION, _LEAST_DOUBT = 1.5, 0.05  # times the worst misfit; and in standard deviations of the index
_WHILE_AT_IT = 1.25  # times the doubt; so many more are solved along with those in doubt, which saves a round
_A_ROUND = 32  # rough samples, at the least, that are solved again before the rest are judged by them
_FAR = 2.0  # times the range of the solved values; a level that lies further off cannot be reached
ROUGH_ERROR = 0.004  # by which a utilisation on a rough grid is taken to be out, at the least
_WORTH_A_LOOK = 0.15  # a rough utilisation that is further than this from its level is never solved again


def first_to_solve(normal: Array) -> Mask:
    """Returns the first few samples, and those that have the extremes of each error. Few samples are all taken."""
    chosen = np.arange(len(normal)) < (_FIRST if len(normal) > 2 * _FIRST else len(normal))
    chosen[normal.argmin(axis=0)] = chosen[normal.argmax(axis=0)] = True
    return chosen


def forecast(normal: Array, values: Array, solved: Mask, level: float) -> tuple[Array, Array]:
    """Returns the values, with an estimate for each sample that is not solved, and how far each lies from the level.

    That distance is a multiple of the estimate's doubt, so a sample is in doubt where it is under 1.
    """
    known, nowhere = values[solved], np.full(len(values), np.inf)
    if solved.all() or np.isnan(known).all():
        return values, nowhere
    least, most = np.fmin.reduce(known), np.fmax.reduce(known)
    reach = _FAR * (most - least) + ROUGH_ERROR if np.isfinite(most - least) else np.inf
    has_gaps = np.isnan(known).any()  # a check that does not apply to a sample is kept
    if (is_far := level > most + reach or (level < least - reach and not has_gaps)) or has_gaps:
        return np.where(solved, values, np.resize(known, len(values))), np.where(solved | is_far, np.inf, 0.0)
    terms = np.column_stack([np.ones(len(normal)), normal, np.square(normal)])
    level, ordered = np.clip(level, -1e300, 1e300), np.sort(known).clip(-1e300, 1e300)
    score, weight = known.argsort(kind="stable").argsort().astype(float), np.ones(len(known))
    for _ in range(5):  # each solved sample is to have the index that has the same rank as its value
        inverse = np.linalg.pinv(terms[solved] * weight[:, None]) * weight
        index = terms @ (inverse @ score)
        index = (index - index.mean()) / (index.std() + 1e-300)
        score[np.lexsort((index[solved], known))] = ranked = np.sort(index[solved])
        at_level = np.interp(level, ordered, ranked)
        weight = 1.0 / (1.0 + np.square(score - at_level))  # the samples near the level count most
    # A sample pulls the fit toward itself by its leverage, and would have been missed by more had it been left out.
    misfit = np.abs(score - index[solved]) / np.maximum(1.0 - np.vecdot(terms[solved], inverse.T), 0.05)
    distance = np.minimum(np.abs(score - at_level), np.abs(index[solved] - at_level))
    telling = (distance <= np.sort(distance)[:_NEAREST].max()) | ((score > at_level) != (index[solved] > at_level))
    doubt = _CAUTION * misfit[telling].max() + _LEAST_DOUBT
    estimates = np.interp(index, ranked, ordered)
    estimates = np.where(solved, values, np.where(estimates > 1e200, np.inf, estimates))
    return estimates, np.where(solved, np.inf, np.abs(index.clip(ranked[0], ranked[-1]) - at_level) / doubt)


class Screen:
    """Figures over (kinds, samples), which are solved only where that could change a verdict."""

    def __init__(self, normal: Array, solve: Callable[[Mask], Array]) -> None:
        """`solve` returns the figures of all samples, of which only the chosen and the earlier ones need be right."""
        self._normal, self._solve = normal, solve
        self.solved = first_to_solve(normal)
        self.values = solve(self.solved)

    def estimated(self, level: Callable[[Array], Number]) -> Array:
        """Estimates the other samples, and returns each one's least distance from a level, which may follow them."""
        first = self.values[:, self.solved]
        self.values = np.where(self.solved, self.values, first[:, np.arange(len(self.solved)) % first.shape[1]])
        used = np.nan
        for _ in range(2):
            if (now := float(level(self.values))) != used:
                used, found = now, [forecast(self._normal, each, self.solved, now) for each in self.values]
                self.values = np.array([values for values, _ in found])
        return np.asarray(np.min([distance for _, distance in found], axis=0))

    def settled(self, level: Callable[[Array], Number]) -> Array:
        """Returns the figures once no estimate is in doubt.

        A round at most doubles the solved samples, since those that are most in doubt may settle the others.
        """
        while ((distance := self.estimated(level)) < 1.0).any():
            furthest = np.sort(distance)[: self.solved.sum()].max()
            self.solved = self.solved | (chosen := (distance < _WHILE_AT_IT) & (distance <= furthest))
            self.values = self._solve(chosen)
        return self.values


def sharpened(rough: Array, level: Callable[[Array], Number], exactly: Callable[[Mask], Array]) -> Array:
    """Figures over (kinds, samples), found exactly wherever the rough ones could lie on the wrong side of a level.

    Those that are found show which way the others are out, and how far that differs among them. Where many are then
    in doubt, the nearest go first, and a round in which none changes its side is the last.
    `exactly` gives those of the chosen samples.
    """
    rough = rough.copy()
    found, known = rough.copy(), np.zeros(rough.shape[1], dtype=bool)
    # A figure that hardly differs among the samples, as at a pinch, hardly depends on the grid either.
    spread = np.fmax.reduce(rough, axis=1, keepdims=True) - np.fmin.reduce(rough, axis=1, keepdims=True)
    doubt = np.fmin(0.01 * spread + 0.05 * ROUGH_ERROR, ROUGH_ERROR)
    while True:
        away = np.abs(found - level(found))
        chosen = ((away < doubt).any(axis=0) | np.isnan(rough).all(axis=0)) & ~known
        if not known.any():  # the nearest few of each kind are always tried, unless they are far
            chosen |= (away <= np.fmin(np.sort(away)[:, :8].max(axis=1, keepdims=True), _WORTH_A_LOOK)).any(axis=0)
        if not chosen.any():
            return found
        if is_a_part := chosen.sum() > (most := max(_A_ROUND, known.sum())) and known.any():
            distance = np.where(chosen, np.nan_to_num(np.fmin.reduce(away / doubt)), np.inf)
            chosen = distance <= np.sort(distance)[most - 1]
        was_over = found > (last_level := level(found))
        found[:, chosen], known = exactly(chosen), known | chosen
        if is_a_part and np.array_equal(last_level, level(found)) and np.array_equal(was_over, found > last_level):
            return found
        errors = np.ma.masked_invalid((found - rough)[:, known])
        bias = np.ma.filled(errors.mean(axis=1, keepdims=True), 0.0)
        scatter = np.ma.filled(np.abs(errors - bias).max(axis=1, keepdims=True), 0.0)
        found, doubt = np.where(known, found, rough + bias), np.fmax(doubt, _CAUTION * scatter + 0.5 * np.abs(bias))
