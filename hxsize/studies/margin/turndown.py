"""How far from the cliff: one stream's flow varied, with all else held."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hxsize.arrays import Array, Mask, column
from hxsize.case.build import Batch
from hxsize.core.problem import Side
from hxsize.core.summary import summarise
from hxsize.studies.demands import demands, meets_target, within_limits
from hxsize.studies.rating import Rating
from hxsize.studies.result import finite

LEAST, MOST = 0.1, 2.0
_SHARES = np.r_[np.geomspace(LEAST, 1.0, 116), np.geomspace(1.0, MOST, 36)[1:]]  # 2 % apart
_BETWEEN = np.arange(1, 8) / 8


@dataclass(frozen=True, eq=False)
class Turndown:
    """Flows in kg/s. Rising, the stream enters transition somewhere, and later has left it everywhere."""

    design_flow_kg_s: float
    enters_transition_kg_s: float | None
    leaves_transition_kg_s: float | None
    steepest_kg_s: float | None  # where d ln(duty)/d ln(flow) is greatest
    steepest_slope: float | None
    ranges_kg_s: tuple[tuple[float, float], ...]  # that meet the target and the limits
    _curve: dict[str, Array] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        figures = {name: value for name, value in vars(self).items() if name != "_curve"}
        curve = {name: [finite(value) for value in values] for name, values in self._curve.items()}
        return figures | {"ranges_kg_s": [list(each) for each in self.ranges_kg_s], "curve": curve}


def _scan(batch: Batch, side: Side, flows: Array) -> Array:
    """Rows of flow, duty, needed duty, whether it passes, and the greatest and least regime."""
    problem = replace(batch.problem, count=len(flows)).with_stream(side, flow=column(flows))
    figures = summarise(problem).figures | demands(replace(batch, problem=problem))
    passes = meets_target(figures) & within_limits(figures)
    regimes = figures[f"{side}.greatest_regime"], figures[f"{side}.least_regime"]
    return np.column_stack([flows, figures["duty"], figures["required_duty"], passes, *regimes])


def _worth_a_look(scan: Array, low: float, high: float) -> Mask:
    """The gaps in which something changes, or in which a narrow range could hide."""
    flow, duty, needed, passes, greatest, least = scan.T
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


def turndown(batch: Batch, side: Side, rating: Rating) -> Turndown:
    design = rating._si(f"{side}.flow")
    even = _scan(batch, side, design * _SHARES)
    low, high = even[0, 0], even[-1, 0]
    # The transition may lie beyond the turndown range, so those Reynolds numbers are visited too.
    wider = design * np.geomspace(100.0, 4e4, 19) / rating._si(f"{side}.re_in")
    wider = wider[((wider < low) & (even[0, 4] != 0)) | ((wider > high) & (even[-1, 5] != 2))]
    scan, flows = even, wider
    for _ in range(4):
        if len(flows):
            scan = np.concatenate([scan, _scan(batch, side, flows)])
            scan = scan[scan[:, 0].argsort()]
        gaps = np.flatnonzero(_worth_a_look(scan, low, high))
        flows = (scan[gaps, :1] + np.diff(scan[:, 0])[gaps, None] * _BETWEEN).ravel()
    flow, _, _, passes, greatest, least = scan.T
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
        {"flow_kg_s": even[:, 0], "duty_W": even[:, 1], "required_duty_W": even[:, 2]},
    )
