"""Turndown: one stream's flow varied, with all else held."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, Mask, column
from hxsize.checks.cases import worst_of
from hxsize.core.sides import Side
from hxsize.results.margin import TURNDOWN_RANGE, DutyCurve, Turndown
from hxsize.setup.setup import Setup
from hxsize.studies.margin.spread import turndown_band
from hxsize.studies.shared.operation import solve_and_check
from hxsize.studies.shared.samples import SHARP, USUAL
from hxsize.studies.shared.summary import summarise

LEAST, MOST = TURNDOWN_RANGE
_SHARES = np.r_[np.geomspace(LEAST, 1.0, 116), np.geomspace(1.0, MOST, 36)[1:]]  # 2 % apart
_BETWEEN = np.arange(1, 8) / 8


def _scan(setup: Setup, side: Side, flows: Array, tolerance: float = USUAL) -> Array:
    """Rows of flow, duty, needed duty, whether it passes, the greatest and least regime, and the tube's two walls.

    The figures are those wide open. Whether it passes is judged with any controller at work, and when clean too.
    """
    problem = replace(setup.problem, count=len(flows)).with_stream(side, flow=column(flows)).with_tolerance(tolerance)
    scanned = replace(setup, problem=problem, warm_start=setup.warm_start and setup.warm_start.copies(len(flows)))
    judged = figures = solve_and_check(scanned.wide_open())[0]
    if problem.control:
        judged = solve_and_check(scanned)[0]
    if setup.case.check_clean and any(stream.fouling.any() for stream in problem.streams.values()):
        judged = worst_of(judged, [(solve_and_check(replace(scanned, problem=problem.cleaned()))[0], True)])
    regimes = figures.stream(side).greatest_regime, figures.stream(side).least_regime
    required, *walls = (
        each + 0.0 * flows for each in (figures.required_duty, figures.tube.coldest_wall, figures.tube.hottest_wall)
    )
    rows = np.column_stack([flows, figures.duty, required, judged.passes(), *regimes, *walls])
    near = np.any([np.abs(each - 1.0) < tolerance for each in judged.utilisations().values()], axis=0)
    if tolerance > SHARP and near.any():  # or the solver's own error would break a range of flow into pieces
        rows[near] = _scan(setup, side, flows[near], SHARP)
    return rows


def _worth_a_look(scan: Array, low: float, high: float) -> Mask:
    """The gaps in which something changes, or in which a narrow range could hide."""
    flow, duty, needed, passes, greatest, least = scan.T[:6]
    inside = (flow[:-1] >= low) & (flow[1:] <= high)
    changes = (np.diff(greatest > 0) | np.diff(least == 2)) & np.isfinite(duty[1:] + duty[:-1])
    excess = duty / needed - 1.0
    rise = np.diff(excess)
    turns = np.r_[
        False, (rise[1:] * rise[:-1] < 0) & (np.abs(excess[1:-1]) < np.abs(rise[1:]) + np.abs(rise[:-1])), False
    ]
    worth: Mask = changes | (inside & (np.diff(passes > 0) | np.diff(excess >= 0) | turns[1:] | turns[:-1]))
    return worth


def _first(flow: Array, before: Mask, after: Mask) -> float | None:
    crossings = np.flatnonzero(before[:-1] & after[1:])
    return float(flow[crossings[0] + 1]) if len(crossings) else None


def turndown(setup: Setup, side: Side, seed: int) -> Turndown:
    """Returns the turndown of the design case. It need not keep its overdesign at another flow."""
    setup = replace(setup, case=setup.case.without(["target.overdesign"]))
    wide_open = summarise(setup.problem, setup.warm_start, once=True, past_its_range=True).figures.at(0).stream(side)
    design = wide_open.flow
    even = _scan(setup, side, design * _SHARES)
    low, high = even[0, 0], even[-1, 0]
    # The transition may lie beyond the turndown range, so those Reynolds numbers are visited too.
    wider = design * np.geomspace(100.0, 4e4, 19) / wide_open.re_in
    wider = wider[((wider < low) & (even[0, 4] != 0)) | ((wider > high) & (even[-1, 5] != 2))]
    scan, flows = even, wider
    for _ in range(4):
        if len(flows):
            scan = np.concatenate([scan, _scan(setup, side, flows)])
            scan = scan[scan[:, 0].argsort()]
        gaps = np.flatnonzero(_worth_a_look(scan, low, high))
        flows = (scan[gaps, :1] + np.diff(scan[:, 0])[gaps, None] * _BETWEEN).ravel()
    flow, _, _, passes, greatest, least = scan.T[:6]
    edges = np.flatnonzero(np.diff(np.r_[False, (passes > 0) & (flow >= low) & (flow <= high), False]))
    slope = np.diff(np.log(even[:, 1])) / np.diff(np.log(even[:, 0]))
    steepest = int(np.nanargmax(slope)) if np.isfinite(slope).any() else None
    return Turndown(
        design,
        _first(flow, greatest == 0, greatest > 0),
        _first(flow[::-1], least[::-1] == 2, least[::-1] < 2),
        None if steepest is None else float(np.sqrt(even[steepest : steepest + 2, 0].prod())),
        None if steepest is None else float(slope[steepest]),
        tuple((float(flow[first]), float(flow[last - 1])) for first, last in edges.reshape(-1, 2)),
        DutyCurve(*even[:, :3].T),
        turndown_band(setup.case, side, design, seed),
        (even[:, 6], even[:, 7]),
    )
