"""The controller, which closes a valve or opens a bypass until the unit just meets its target.

An opening is the logarithm of the share of the stream that passes through the unit, so it is 0 wide open. For a
heating vapour it is that of the share of the temperature difference which the valve leaves.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, column
from hxsize.core.numerics.roots import rising_root
from hxsize.core.operation.operate import operate
from hxsize.core.operation.steam_valve import behind_the_valve, least_opening
from hxsize.core.problem import Problem
from hxsize.core.solver.warm_start import WarmStart

_SHUT = np.log(1e-6)
_USUAL_SLOPE = 0.4  # the power of the flow with which the heat rises
_WARY_STRIDE = 0.15  # in a vertical unit the heat may dip as the flow rises, and the first crossing must not be missed
_CLOSEST = 1e-6  # of the heat
_NEAR = 1e-3  # of the heat; only a first look leaves a step unchecked from further off the set point


class ControlResponse(NamedTuple):
    """The heat at several settings, as a share of what the target asks. Both run over (points, settings)."""

    shares: Array  # of the stream that passes through
    heats: Array


def throttled(problem: Problem, opening: Array) -> Problem:
    """Returns the problem with the controlled stream as it is inside the unit."""
    assert problem.control
    side, stream = problem.control.side, problem.streams[problem.control.side]
    if not stream.holds_temperature:
        return problem.with_stream(side, flow=stream.flow * column(np.exp(opening)))
    if stream.supply is not None:  # a valve that has closed further draws less than the supply
        problem = problem.with_stream(side, supply=np.where(column(opening) < 0.0, np.inf, stream.supply))
    return behind_the_valve(problem, side, opening)


def _shares_of_target(problem: Problem, opening: Array, warm_start: WarmStart) -> Array:
    shares = np.empty(problem.count)
    for solution in operate(throttled(problem, opening), warm_start):
        found = solution.share_of_target(problem.take(solution.points))
        shares[solution.points] = np.where(solution.converged, found, np.nan)
    return shares


def opening_that_holds(problem: Problem, wide_open: Array, warm_start: WarmStart) -> Array:
    """Returns the opening at which each point first just meets its target, or NaN if a solve failed on the way.

    `wide_open` is the share of the target that each reaches wide open. One that has none to spare stays so.
    """
    assert problem.control
    opening, tolerance = np.zeros(problem.count), max(problem.tolerance / 2.0, _CLOSEST)
    if not len(closing := np.flatnonzero(wide_open > 1.0 + tolerance)):
        return opening
    some, known, side = problem.take(closing), warm_start.take(closing), problem.control.side

    def surplus(trial: Array, points: Index) -> Array:
        return np.log(np.maximum(_shares_of_target(some.take(points), trial, known.take(points)), 1e-30))

    is_vapour, is_level = some.streams[side].holds_temperature, some.hardware.orientation == "horizontal"
    least = least_opening(some, side) if is_vapour else _SHUT
    found = rising_root(
        surplus,
        np.zeros(len(closing)),
        least,
        0.0,
        tolerance,
        1.0 if is_vapour else _USUAL_SLOPE,
        first=np.log(wide_open[closing]),
        stride=1.5 if is_level or is_vapour else _WARY_STRIDE,
        near=10.0 * tolerance if problem.is_a_first_look else min(10.0 * tolerance, _NEAR),
    )
    opening[closing] = np.clip(found, least, 0.0)
    return opening


def response(problem: Problem, shares: Array, warm_start: WarmStart) -> ControlResponse:
    """Rates each point at each of its row of `shares`."""
    count, settings = shares.shape
    repeated = problem.take(np.arange(count).repeat(settings))
    repeated = replace(repeated, tolerance=max(problem.tolerance, 10.0 * _CLOSEST))
    heats = _shares_of_target(repeated, np.log(shares.ravel()), warm_start.copies(settings))
    return ControlResponse(shares, heats.reshape(shares.shape))
