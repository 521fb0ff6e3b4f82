"""What is read off a unit that a valve or a bypass holds at its target."""

from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, column
from hxsize.core.problem import Problem
from hxsize.core.sides import Side
from hxsize.readout.figures import ControlFigures, Figures
from hxsize.readout.survey import Finding
from hxsize.records import ABSENT

NEAR_THE_SETTING = np.linspace(0.8, 1.2, 9)  # as shares of it
_CLIFF = 3.0  # a loop that is tuned for one gain hunts at so many times that gain
_FLAT = 0.01  # a share of the heat for each share of flow; less than this is no response, whatever its sign


def control_figures(
    problem: Problem, opening: Array, inside: Figures[Array], wide_open: Figures[Array], holds: Array
) -> ControlFigures[Array]:
    """`problem` has the whole streams, and `inside` the figures of what passes through the unit."""
    assert problem.control
    stream, found, blank = problem.streams[problem.control.side], inside.stream(problem.control.side), 0.0 * inside.duty
    mixed = found.outlet_temperature
    if problem.control.kind == "bypass":
        mixed = np.where(opening < 0.0, stream.temperature_after(column(found.gain), found.ratio_or_one)[:, 0], mixed)
    share = ABSENT if stream.holds_temperature else np.exp(opening) + blank
    return ControlFigures(share, mixed, holds + blank, wide_open.duty + blank)


def cliffs(side: Side, points: Index, setting: Array, shares: Array, heats: Array) -> list[Finding]:
    """Finds where the heat's response to the flow changes its sign, or its size threefold, among these shares."""
    with np.errstate(all="ignore"):
        steps = np.diff(shares) / setting[:, None]
        slopes = np.where(steps > 0.02, np.diff(heats) / steps, np.nan)
        least, most = np.fmin.reduce(slopes, axis=1), np.fmax.reduce(slopes, axis=1)
        change = most / np.maximum(least, _FLAT)
    numbers = np.full((len(points), 8), np.nan)
    numbers[:, 0], numbers[:, 1], numbers[:, 4], numbers[:, 5] = change, _CLIFF, 1.0, setting
    turns = (least < -_FLAT) & (most > _FLAT)
    return [
        Finding(cause, side, "", "change of response", points[where], numbers[where], np.ones(where.sum(), dtype=bool))
        for cause, where in (("control-turns", turns), ("control-steepens", ~turns & (change >= _CLIFF)))
        if where.any()
    ]


class SetPointCurve(NamedTuple):
    """What the controller holds, at each share of its stream that passes through the unit."""

    side: Side | None  # whose mixed outlet temperature it is; None for the duty
    shares: Array
    values: Array
    set_point: float


def set_point_curve(problem: Problem, shares: Array, heats: Array) -> SetPointCurve:
    """`heats` are shares of what the target of this single point asks."""
    shares, first = np.unique(shares, return_index=True)
    asked = [each.item() for each in problem.heats_asked()]
    goal, heat = list(problem.goals.values())[int(np.argmax(asked))], max(asked) * np.r_[1.0, heats[first]]
    if goal.side is None or goal.aim != "outlet_temperature":
        return SetPointCurve(None, shares, heat[1:], heat[0])
    sign = 1.0 if problem.tube_heated()[0] == (goal.side == "tube") else -1.0
    outlets = problem.streams[goal.side].temperature_after(column(sign * heat))[:, 0]
    return SetPointCurve(goal.side, shares, outlets[1:], goal.value.item())
