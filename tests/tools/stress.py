"""Rates many random sound cases. All must converge and keep the laws.

    python -m tests.tools.stress [CASES]

Each is also started cold and hot, to look for two steady states, and every fourth is compared with a fine grid.
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import hxsize
from hxsize.core.exchanger import exchanger_of
from hxsize.core.solver.converge import converge
from hxsize.core.solver.recover import recover
from hxsize.core.solver.second_state import EXTREME_STARTS
from hxsize.core.solver.stages import Block
from hxsize.core.thresholds import TOLERANCE
from hxsize.properties.library import start_quickly
from tests.tools.random_cases import check, varied_case


def other_states(rating):
    """How far the duties from the extreme starts lie from the reported one, on its own grid."""
    problem, segments, point = rating.details._readout.solution.problem, int(rating.si.segments), np.zeros(1, dtype=int)
    exchanger = exchanger_of(problem, segments)
    with np.errstate(all="ignore"):
        starts = [exchanger.iterate(exchanger.even_state(*start)).state for start in EXTREME_STARTS]
        found = [recover(converge(Block(problem, point, segments, point, None, start))).iteration for start in starts]
    # A net duty can be so small a part of the heat that could pass that the solver does not resolve 0.1 % of it.
    resolved = TOLERANCE * np.nan_to_num(exchanger.driving_difference * exchanger.capacity_rate, posinf=0.0).item()
    apart = [abs(exchanger.duty(each)[0]) - rating.duty.m for each in found if each.error[0] < 1e-5]
    return [each / rating.duty.m for each in apart if abs(each) > resolved]


def examine(seed):
    case, fluids = varied_case(seed)
    rating = hxsize.rate(case)
    check(rating, fluids)
    marks = [notice.code for notice in rating.notices if notice.code in ("two-steady-states", "coarse-grid")]
    if rating.duty.m == 0:
        return marks, None
    apart = other_states(rating)
    if min(apart, default=0) < -1e-3:
        marks.append("FAILED: a lower steady state")
    elif max(apart, default=0) > 1e-3 and "two-steady-states" not in marks:
        marks.append("a higher steady state, with no notice")
    return marks, None if seed % 4 else abs(rating.duty.m / hxsize.rate(case.replace({"segments": 2000})).duty.m - 1)


def trial(seed):
    try:
        marks, grid = examine(seed)
    except Exception as error:
        marks, grid = [f"FAILED: {error!r:.150}"], None
    if marks or (grid or 0) > 1e-3:
        print(f"seed {seed}: {marks} {grid or ''}", flush=True)
    return marks, grid


def main(count):
    with ProcessPoolExecutor(initializer=start_quickly) as pool:
        results = list(pool.map(trial, range(count), chunksize=50))
    grids = [grid for _, grid in results if grid is not None]
    tally = Counter(mark for marks, _ in results for mark in marks)
    print(f"{count} cases: {dict(tally) or 'nothing to remark'}")
    print(f"Against 2,000 segments, over {len(grids)} cases: median {np.median(grids):.4%}, worst {max(grids):.3%}")
    return any(mark.startswith("FAILED") for mark in tally)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 20_000))
