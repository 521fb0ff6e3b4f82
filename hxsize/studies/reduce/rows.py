"""The reduction of a table, row by row."""

from functools import partial
from typing import Literal

import numpy as np

from hxsize.arrays import Array, Index, Mask, column
from hxsize.case.case import Case
from hxsize.core.problem import Problem
from hxsize.readout.evenness import LEAST_SAFE_SLOPE
from hxsize.readout.figures import Figures
from hxsize.records import filled, mapped, present
from hxsize.results.reduction import Reduced
from hxsize.setup.setup import Setup
from hxsize.studies.reduce.exchanger import reduce_exchanger, rerate_exchanger
from hxsize.studies.reduce.heated_tube import reduce_heated_tube, rerate_heated_tube
from hxsize.studies.reduce.instruments import Instruments
from hxsize.studies.shared.points import MOST_WORK, Chunk, check_work, solve_chunk
from hxsize.studies.shared.progress import Progress
from hxsize.studies.shared.summary import summarise
from hxsize.studies.shared.workers import spread

Rig = Literal["exchanger", "no geometry", "heated tube"]
_SOLVES = 10  # for each row


def _at_inlet_pressure(problem: Problem, readings: dict[str, Array]) -> dict[str, Array]:
    """A gas cools as it expands. Its outlet is put back to what it would be had it kept its pressure."""
    sides = [side for side, each in problem.streams.items() if each.follows_pressure]
    sides = [side for side in sides if f"{side}.outlet_temperature" in readings]
    figures = summarise(problem, once=True).figures if sides else Figures()
    for side in sides:
        feed, path = problem.streams[side], f"{side}.outlet_temperature"
        ratio = figures.stream(side).ratio_or_one
        readings[path] = problem.per_point(feed.temperature_after(feed.heat_to_reach(column(readings[path]), ratio)))
    return readings


def _reduce_chunk(
    case: Case, rig: Rig, instruments: Instruments | None, count: int, chunk: Chunk
) -> tuple[list[tuple[Index, Reduced]], dict[int, str]]:
    def work(setup: Setup) -> tuple[tuple[Reduced, dict[int, str]], Mask]:
        check_work(setup.problem, count, "rows", MOST_WORK // _SOLVES * 2)
        own = _at_inlet_pressure(setup.problem, {path: each[setup.points] for path, each in chunk.readings.items()})
        found: tuple[Reduced, dict[int, str]]
        with np.errstate(all="ignore"):  # readings that make no sense give NaN, and their rows get a reason
            if instruments is None:
                found = (rerate_heated_tube if rig == "heated tube" else rerate_exchanger)(setup, own), {}
            elif rig == "heated tube":
                found = reduce_heated_tube(setup, own, instruments.take(chunk.start + setup.points))
            else:
                found = reduce_exchanger(setup, own, instruments.take(chunk.start + setup.points), rig == "exchanger")
        unmatched = np.isnan(found[0].fouling) & present(found[0].fouling)
        return found, np.isin(np.arange(len(setup.points)), list(found[1])) | unmatched

    parts, faults = [], dict[int, str]()
    for setup, (figures, errors) in solve_chunk(case, chunk, work):
        parts.append((chunk.start + setup.points, figures))
        faults |= {int(setup.points[at]): fault for at, fault in errors.items()}
    return parts, {chunk.start + point: fault for point, fault in (faults | chunk.refusals).items()}


def reduce_rows(
    case: Case, rig: Rig, instruments: Instruments | None, jobs: list[Chunk], workers: int, progress: Progress
) -> tuple[Reduced, dict[int, str]]:
    """Each row's figures, and the fault of each that has none. With no instruments, the rows are only rated again."""
    count = jobs[-1].start + jobs[-1].size
    figures, errors = Reduced(duty=np.full(count, np.nan)), dict[int, str]()
    progress(0, count)
    for job, (parts, faults) in zip(
        jobs, spread(partial(_reduce_chunk, case, rig, instruments, count), jobs, workers), strict=True
    ):
        for rows, found in parts:
            figures = filled(figures, count, rows, found)
        errors |= faults
        progress(job.start + job.size, count)
    failed = np.isin(np.arange(count), list(errors))
    return mapped(figures, lambda values: np.where(failed | np.isinf(values), np.nan, values)), errors


def row_flags(rows: Reduced) -> dict[str, Mask]:
    def lacking(figure: Array) -> Mask:
        lacks: Mask = np.isfinite(rows.duty) & np.isnan(figure) & present(figure)
        return lacks

    flags = {
        "heat-balance": np.abs(rows.heat_balance_error) > np.maximum(2.0 * rows.heat_balance_uncertainty, 1e-4),
        "better-than-clean": rows.fouling * rows.clean_u < -1e-3,
        "uneven-flow": rows.drop_slope < LEAST_SAFE_SLOPE,
        "fouling-within-scatter": np.abs(rows.fouling) < rows.fouling_scatter,
        "fouling-untold": rows.fouling_uncertainty * rows.clean_u > 0.5,
        "h-uncertain": rows.h_uncertainty > 0.3 * rows.h,
        "no-match": lacking(rows.fouling),
        "no-film-match": lacking(rows.coefficient_factor) & (rows.evidence.film > 0.0) & ~lacking(rows.fouling),
        "bad-measurement": lacking(rows.f) & np.isfinite(rows.re),
    }
    return {code: raised for code, raised in flags.items() if raised.any()}
