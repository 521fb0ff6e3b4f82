"""Finds the resistance that must be added to a unit, as fouling or in a film, for it to transfer a given heat."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, Number, column
from hxsize.core.numerics.balance import log_transfer_units
from hxsize.core.numerics.roots import rising_root
from hxsize.core.operation.operate import duties
from hxsize.core.problem import Problem

_MOST_FOULING = 1e3  # m2 K/W
Delivery = Callable[[Problem, Index], Array]  # the heat that a trial delivers, given its points' places


class ResistanceSearch(NamedTuple):
    """Where a search starts, and when it stops. Resistances are on the outer area."""

    endless: Array  # the duty of an endless unit
    whole: Array  # about the whole resistance, before any is added
    tolerance: float = 1e-7  # as a share of that
    guess: Number = 0.0  # the logarithm of that resistance over the one that is sought
    slope: Number = 1.0  # how `log_transfer_units` rises with that logarithm


def added_resistance(
    heat: Array,
    delivered_with: Callable[[Array, Index], Array],
    most: Number,
    least: Number,
    search: ResistanceSearch,
) -> Array:
    """Returns the resistance with which each point delivers its heat, or -inf if even the least is too much.

    `delivered_with(added, points)` rates some of the points with a column of added resistances.
    """
    endless, whole = search.endless, search.whole
    wanted = log_transfer_units(heat, endless)

    def excess(log_gain: Array, points: Index) -> Array:
        delivered = delivered_with(column(np.expm1(-log_gain) * whole[points]), points)
        return log_transfer_units(delivered, endless[points]) - wanted[points]

    limits, guess = (-np.log1p(most / whole), -np.log1p(least / whole)), search.guess + np.zeros_like(heat)
    log_gain = rising_root(excess, guess, *limits, search.tolerance, search.slope)
    return np.where(log_gain == np.inf, -np.inf, np.expm1(-log_gain) * whole)


def required_fouling(
    problem: Problem, heat: Array, search: ResistanceSearch, delivered: Delivery = lambda trial, _: duties(trial)
) -> Array:
    """Returns the further fouling, on the outer area, that brings each point down to its heat.

    It is -inf for a point that already delivers less.
    """

    def delivered_with(added: Array, points: Index) -> Array:
        some = problem.take(points)
        fouling = some.tube.fouling + added * some.hardware.bore / some.hardware.outer_diameter
        return delivered(some.with_stream("tube", fouling=fouling), points)

    return added_resistance(heat, delivered_with, _MOST_FOULING, 0.0, search)
