"""Keeps the search to units that somebody might build."""

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.case.values import Series
from hxsize.core.operation.bounds import useful_length
from hxsize.setup.operating_cases import operating_cases
from hxsize.setup.variation import setups
from hxsize.studies.solve.excess import LENGTHS, Excess

_STRIDE = 4.0  # each lot of lengths reaches so many times as far as the last
_FAR_PAST_A_LIMIT = -1.0  # an excess at which a limit is broken twice over
_MANY_LEGS, _LEVEL = 16, 0.1  # the excess is level if it has moved by less than this share of itself


def _worth_solving(excess: Excess, values: Array) -> Mask:
    """An all but endless unit transfers the heat of its pinch. It is only solved where that crosses the target."""
    unknown, endless, meets = excess.unknown, np.zeros(len(values), dtype=bool), np.zeros(len(values), dtype=bool)
    if unknown.range_is_stated or not excess.case.target.aims or excess.case.cases:
        return ~endless
    is_sound = endless.copy()
    for setup in setups(excess.case, {unknown.path: Series(values, unknown.kind)}, len(values), {}):
        problem, is_sound[setup.points] = setup.problem, True
        endless[setup.points] = problem.per_point(problem.hardware.length) > useful_length(problem)
        meets[setup.points] = problem.pinch().duty > setup.required_duty()
    changes = np.pad((np.diff(meets) | np.diff(endless)) & is_sound[1:] & is_sound[:-1], 1)
    beyond_the_endless = ~is_sound & np.maximum.accumulate(endless) & (unknown.path in LENGTHS)
    return np.asarray(~(endless | beyond_the_endless) | changes[1:] | changes[:-1] | endless[is_sound].all())


def _gains_no_more(excess: Excess, length: float) -> bool:
    """Returns whether a unit of this length already transfers all the heat that it can, in every operating case."""
    problems = (each.set_up().problem for each in operating_cases(excess.at(length)))
    return all(each.hardware.length.item() > useful_length(each).item() for each in problems)


def _is_past_its_bounds(excess: Excess, lengths: Array) -> bool:
    """Returns whether no greater length is worth a try.

    That is so once a stream has run out of its pressure or its range, once a limit gets ever further out of reach
    or is broken by a unit that gains no more heat, and once the heat of a unit that has many legs has levelled off
    above its target.
    """
    excesses, case = excess(lengths), excess.case
    if np.isnan(excesses[-1]):
        return bool(np.isfinite(excesses).any())
    if not excess.has_a_target:
        is_far_past = excesses[-1] < min(excesses[-2], _FAR_PAST_A_LIMIT)
        return bool(is_far_past or (excesses[-1] < 0.0 and _gains_no_more(excess, lengths[-1])))
    legs = 2.0 * lengths[-1] if excess.unknown.step else lengths[-1] / (case.geometry.leg_length or np.inf)
    has_levelled = np.ptp(excesses[lengths >= lengths[-1] / 2.5]) < _LEVEL * excesses[-1]
    return bool(legs > _MANY_LEGS and has_levelled and not (case.annulus and case.outside))


def first_scan(excess: Excess, values: Array) -> Array:
    """Tries those of the rising values that are within the bounds, and returns them. Lengths go from short to long."""
    values = values[_worth_solving(excess, values)]
    if excess.unknown.path not in LENGTHS:
        return values
    # Lengths that have as many legs are solved together, and any others one by one.
    stride, reach = 1.0 if excess.case.geometry.leg_length else _STRIDE, 0.0
    for value in values[2:][values[2:] >= (excess.case.geometry.leg_length or 1.0) * (excess.unknown.step == 0)]:
        if value >= reach:
            reach = stride * value
            if _is_past_its_bounds(excess, values[values <= value]):
                return np.asarray(values[values <= value])
    return values
