"""Turndown: one stream's flow varied, with all else held."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, Mask, column
from hxsize.checks.cases import worst_of
from hxsize.core.sides import Side
from hxsize.core.solver.warm_start import WarmStart
from hxsize.core.thresholds import TOLERANCE
from hxsize.results.margin import TURNDOWN_RANGE, DutyCurve, Turndown
from hxsize.setup.setup import Setup
from hxsize.studies.margin.spread import turndown_band
from hxsize.studies.shared.operation import solve_and_check
from hxsize.studies.shared.samples import USUAL
from hxsize.studies.shared.summary import summarise

LEAST, MOST = TURNDOWN_RANGE
_SHARES = np.r_[np.geomspace(LEAST, 1.0, 30), np.geomspace(1.0, MOST, 10)[1:]]  # 8 % apart
_STRAIGHT = 0.08  # the change in d ln(duty)/d ln(flow) from one gap to the next, up to which a line will do


def _scan(setup: Setup, side: Side, flows: Array, tolerance: float = USUAL) -> Array:
    """Rows of flow, duty, needed duty, whether it passes, the two extreme regimes and walls, and the worst utilisation.

    The setup has a warm start for each flow. The figures are those wide open. Whether it passes is judged with any
    controller at work, and when clean too.
    """
    problem = replace(setup.problem, count=len(flows)).with_stream(side, flow=column(flows)).with_tolerance(tolerance)
    scanned = replace(setup, problem=problem)
    judged = figures = solve_and_check(scanned.wide_open())[0]
    if problem.control:
        judged = solve_and_check(scanned)[0]
    if setup.case.check_clean and any(stream.fouling.any() for stream in problem.streams.values()):
        judged = worst_of(judged, [(solve_and_check(replace(scanned, problem=problem.cleaned()))[0], True)])
    regimes = figures.stream(side).greatest_regime, figures.stream(side).least_regime
    required, *walls = (
        each + 0.0 * flows for each in (figures.required_duty, figures.tube.coldest_wall, figures.tube.hottest_wall)
    )
    worst = np.fmax.reduce([0.0 * flows, *(each + 0.0 * flows for each in judged.utilisations().values())])
    rows = np.column_stack([flows, figures.duty, required, judged.passes(), *regimes, *walls, worst])
    near = np.any([np.abs(each - 1.0) < tolerance for each in judged.utilisations().values()], axis=0)
    if (
        tolerance > TOLERANCE and near.any() and (known := setup.warm_start)
    ):  # or the solver's own error would break a range of flow into pieces
        rows[near] = _scan(replace(setup, warm_start=known.take(np.flatnonzero(near))), side, flows[near], TOLERANCE)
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


def _slopes(scan: Array) -> Array:
    return np.diff(np.log(scan[:, 1])) / np.diff(np.log(scan[:, 0]))


def _too_wide(scan: Array) -> Mask:
    """Returns the gaps of the first scan in which the duty bends or is steepest, or a check comes near its limit."""
    slopes, worst = _slopes(scan), scan[:, 8]
    bends = np.pad(np.abs(np.diff(slopes)) > _STRAIGHT, 1)
    near = np.minimum(np.abs(worst[1:] - 1.0), np.abs(worst[:-1] - 1.0)) < np.abs(np.diff(worst))
    return np.asarray(bends[1:] | bends[:-1] | near | (slopes == np.fmax.reduce(slopes)))


def _within(scan: Array, gaps: Mask, parts: int) -> Array:
    return np.asarray((scan[:-1, :1] + np.diff(scan[:, :1], axis=0) * np.arange(1, parts) / parts)[gaps].ravel())


class _Scan:
    """The rows of all flows so far, in rising order. A new flow starts from the solution of the one nearest to it."""

    def __init__(self, setup: Setup, side: Side, design: float) -> None:
        self._setup, self._side = setup, side
        self.rows: Array = np.empty((0, 9))
        self._flows, self._known = np.array([design]), setup.warm_start or WarmStart.empty(1)

    def with_more(self, flows: Array) -> Array:
        if len(flows):
            own = self._known.take(np.abs(np.log(flows[:, None] / self._flows)).argmin(axis=1)).copies(1)
            rows = np.concatenate([self.rows, _scan(replace(self._setup, warm_start=own), self._side, flows)])
            self.rows, self._flows = rows[rows[:, 0].argsort()], np.r_[self._flows, flows]
            self._known = self._known.beside(own)
        return self.rows


def _first(flow: Array, before: Mask, after: Mask) -> float | None:
    crossings = np.flatnonzero(before[:-1] & after[1:])
    return float(flow[crossings[0] + 1]) if len(crossings) else None


def turndown(setup: Setup, side: Side, seed: int) -> Turndown:
    """Returns the turndown of the design case. It need not keep its overdesign at another flow."""
    setup = replace(setup, case=setup.case.without(["target.overdesign"]))
    wide_open = summarise(setup.problem, setup.warm_start, once=True, past_its_range=True).figures.at(0).stream(side)
    design = wide_open.flow
    even = (found := _Scan(setup, side, design)).with_more(design * _SHARES)
    low, high = even[0, 0], even[-1, 0]
    # The transition may lie beyond the turndown range, so those Reynolds numbers are visited too.
    wider = design * np.geomspace(100.0, 4e4, 19) / wide_open.re_in
    wider = wider[((wider < low) & (even[0, 4] != 0)) | ((wider > high) & (even[-1, 5] != 2))]
    closer = _within(even, _too_wide(even) | _worth_a_look(even, low, high), 4)
    scan = found.with_more(np.r_[closer, wider])
    even = scan[(scan[:, 0] >= low) & (scan[:, 0] <= high)]
    for parts in (6, 5, 5):
        scan = found.with_more(_within(scan, _worth_a_look(scan, low, high), parts))
    flow, _, _, passes, greatest, least = scan.T[:6]
    edges = np.flatnonzero(np.diff(np.r_[False, (passes > 0) & (flow >= low) & (flow <= high), False]))
    slope = _slopes(even)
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
