"""Solves a problem of any size: sorts its points into blocks, converges them, and refines their grids."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hxsize.arrays import CONST, Array, Index, Mask, Number, anywhere, column, groups, throughout
from hxsize.core.exchanger import Exchanger, Iteration, exchanger_of
from hxsize.core.numerics.roots import rising_root
from hxsize.core.problem import Problem
from hxsize.core.sides import Side
from hxsize.core.solver.iteration import Tolerance, accelerate
from hxsize.core.solver.memory import recalled, regridded, remember, remembers
from hxsize.core.solver.solution import Solution
from hxsize.core.unit.grid import MAX_CELLS

SEGMENTS = 32
_MOST_SEGMENTS = 2048
_BLOCK_CELLS = 22_000  # small enough for a block to stay in the processor's cache
_SMOOTH = 0.02  # a profile rougher than this may put the duty out by 0.1 %
_MOVED = 1.5e-3  # when doubling the grid moves the duty this far, a third of that is still left
_UNMOVED = 1e-7  # the duty is at its limit, whatever the profile
_EASY_ITERATIONS = 16
_SETTLED = 1e-5
_ENDLESS = 1000.0  # NTU
_SKETCH = 1e-3  # the tolerance of a state that is only a start
_FIRST_GUESS = (0.3, 0.4)
# No heat transferred and each wall at its own bulk; the same with each wall at the other's; and all heat transferred.
EXTREME_STARTS = ((0.0, 0.0), (0.0, 1.0), (1.0, 1.0))


def solve(problem: Problem) -> Iterator[Solution]:
    """Every point of the problem, once, in blocks of no fixed order."""
    return _solve_all(_throttled(problem))


def _solve_all(problem: Problem) -> Iterator[Solution]:
    legs = problem.each(problem.hardware.legs())
    for points in groups(problem.tube_heated(), legs):
        count, segments = int(legs[points[0]]), problem.segments or SEGMENTS
        if problem.follows_pressure and not (
            problem.changes_phase or problem.outer.loses_heat or remembers(problem.take(points))
        ):
            yield from _from_a_sketch(problem, points, segments, count)
        else:
            yield from _solve(problem, points, segments, count, None)


def _may_refine(problem: Problem, segments: int, legs: int) -> bool:
    cells = segments * legs * problem.hardware.sections
    return problem.segments is None and segments < _MOST_SEGMENTS and 2 * cells <= MAX_CELLS


def _blocks(problem: Problem, count: int, segments: int, legs: int) -> Iterator[slice]:
    blocks = math.ceil(count / max(1, _BLOCK_CELLS // (segments * legs * problem.hardware.sections)))
    size = math.ceil(count / max(blocks, 1)) or 1
    return (slice(first, first + size) for first in range(0, count, size))


def _from_a_sketch(problem: Problem, points: Index, segments: int, legs: int) -> Iterator[Solution]:
    """A gas is first solved roughly at its inlet's pressure, where an iteration costs half as much."""
    held = problem
    for side in problem.streams:
        held = held.with_stream(side, pressure_ran_out=True)
    for part in _blocks(problem, len(points), segments, legs):
        exchanger = exchanger_of(held.take(block := points[part]), segments)
        with np.errstate(all="ignore"):
            iteration, _ = accelerate(exchanger, exchanger.start(*_FIRST_GUESS), lambda *_: 5.0 * _SKETCH)
            rough = (_roughness(exchanger, iteration) > _SMOOTH) & _may_refine(problem, segments, legs)
        for chosen, finer in ((~rough, segments), (rough, 2 * segments)):
            if chosen.any():
                state = np.nan_to_num(_regridded(iteration.state[chosen], exchanger, finer), nan=0.4)
                yield from _solve(problem, block[chosen], finer, legs, _Coarser(state, np.nan * block[chosen]))


def _throttled(problem: Problem) -> Problem:
    """Where a stream would draw more than its supply, a valve lowers its temperature until it draws just that."""
    side = next((side for side, stream in problem.streams.items() if stream.supply is not None), None)
    if side is None or problem.outer.imposes_heat:
        return problem
    stream, each = problem.streams[side], problem.each
    stated = each(stream.inlet_temperature)
    cold = each(problem.outer.driving_temperature if side == "tube" else problem.tube.inlet_temperature)

    def behind_a_valve(some: Problem, temperature: Array) -> Problem:
        return some.with_feed(side, some.streams[side].throttled(column(temperature)))

    searched = problem.remembering()

    def excess(opening: Array, points: Index) -> Array:
        """`opening` is the logarithm of the share of the temperature difference that is left."""
        some = behind_a_valve(searched.take(points), stated[points] + np.expm1(opening) * (stated - cold)[points])
        drawn, supply = np.empty(len(points)), some.streams[side].supply
        for solution in _solve_all(some):
            drawn[solution.points] = solution.flow(solution.exchanger.passages[side == "annulus"])
        return np.log(np.maximum(drawn, 1e-30) / some.each(np.asarray(supply)))

    least = np.log(np.maximum((stream.fluid.low.temperature - cold) / (stated - cold), 1e-6))
    opening = rising_root(excess, np.zeros(problem.count), least, 0.0, problem.tolerance / 10.0)
    return behind_a_valve(problem, stated + np.expm1(np.where(np.isfinite(opening), opening, 0.0)) * (stated - cold))


def duties(problem: Problem) -> Array:
    """The heat that counts toward each point's target; NaN if it did not converge. A fluid's edges are not checked."""
    duty = np.empty(problem.count)
    for solution in solve(problem):
        duty[solution.points] = np.where(solution.converged, solution.counted, np.nan)
    return duty


class _Coarser(NamedTuple):
    """What a coarser grid found for some points, with its state carried over to the finer one."""

    state: Array
    duty: Array


def _solve(problem: Problem, points: Index, segments: int, legs: int, coarser: _Coarser | None) -> Iterator[Solution]:
    may_refine, easy = _may_refine(problem, segments, legs), _EASY_ITERATIONS * (1 + problem.changes_phase)
    custom = any(callable(stream.method) for stream in problem.streams.values())
    # A grid that had to be refined this far holds a sharp front, which may rest in more than one place.
    suspect = custom or (problem.segments is None and segments >= 8 * SEGMENTS and not problem.changes_phase)
    rough, spent = [], dict[Side, list[Index]]()
    for part in _blocks(problem, len(points), segments, legs):
        block = points[part]
        exchanger = exchanger_of(problem.take(block), segments)
        # A wild trial may overflow. It then fails to converge, which is reported.
        with np.errstate(all="ignore"):
            guess = exchanger.adopt(coarser.state[part]) if coarser else exchanger.start(*_FIRST_GUESS)
            guess = recalled(exchanger, guess, any_grid=not coarser)
            iteration, iterations = converge(exchanger, guess, _sketchy if may_refine and not coarser else None)
            remember(exchanger, iteration, np.isfinite(iterations))
            coarse = ~(_roughness(exchanger, iteration) <= _SMOOTH)
            if coarser:
                change = np.abs(exchanger.duty(iteration) - coarser.duty[part]) / (np.abs(coarser.duty[part]) + 1e-300)
                pinched = (change < _UNMOVED) & (not problem.outer.imposes_heat)
                coarse = (coarse | (change > _MOVED)) & ~pinched
            again = (coarse | ~_settled(iteration, problem) | exchanger.wants_finer_grid(iteration)) & may_refine
            again &= ~_given_up(exchanger, iteration)
            gone = np.zeros(len(block), dtype=bool)
            for side, out in exchanger.runs_out(
                iteration, np.isfinite(iterations) | _settled(iteration, problem)
            ).items():
                spent.setdefault(side, []).append(block[out & ~gone])
                gone |= out
            if anywhere(again := again & ~gone):
                finer = _regridded(iteration.guess[again], exchanger, 2 * segments)
                rough.append((block[again], finer, exchanger.duty(iteration)[again]))
            if anywhere(gone := gone | again):
                if gone.all():
                    continue
                keep = np.flatnonzero(~gone)
                exchanger, block, coarse, iterations = exchanger.take(keep), block[keep], coarse[keep], iterations[keep]
                iteration = exchanger.iterate(iteration.guess[keep])
            iteration, other_duty = _lowest_state(exchanger, iteration, np.flatnonzero((iterations > easy) | suspect))
        yield Solution(block, exchanger, iteration, _settled(iteration, problem), coarse, other_duty)
    if rough:
        left, state, duty = (np.concatenate(parts) for parts in zip(*rough, strict=True))
        yield from _solve(problem, left, 2 * segments, legs, _Coarser(state, duty))
    for side, blocks in spent.items():
        if len(left := np.concatenate(blocks)):
            held = problem.with_stream(side, pressure_ran_out=True)
            yield from _solve(held, left, problem.segments or SEGMENTS, legs, None)


def _sketchy(exchanger: Exchanger, iteration: Iteration) -> Number:
    """A point that is plainly too rough for this grid need only be near enough to start on the next."""
    tolerance, error = exchanger.problem.tolerance, iteration.error
    if not anywhere(near := (error < CONST[_SKETCH]) & (error >= CONST[max(10.0 * tolerance, 1e-4)])):
        return tolerance
    return np.where(near & (_roughness(exchanger, iteration) > 1.2 * _SMOOTH), _SKETCH, tolerance)


def converge(exchanger: Exchanger, guess: Array, tolerance: Tolerance | None = None) -> tuple[Iteration, Array]:
    """Iterations, then settling for the points that iterations leave over. Also returns the iterations taken."""
    iteration, iterations = accelerate(exchanger, guess, tolerance)
    if throughout(np.isfinite(iterations)):
        return iteration, iterations
    state = iteration.guess.copy()
    spent = np.any([np.isfinite(iterations), *exchanger.runs_out(iteration, np.isfinite(iterations)).values()], axis=0)
    for point in np.flatnonzero(~spent & ~_given_up(exchanger, iteration)):
        one, start, grid = exchanger.take(np.array([point])), guess[point : point + 1], exchanger.grid
        if grid.segments > 4 * SEGMENTS:
            # Settling moves a front by about a cell a step, so on a fine grid it must start near its place.
            coarse = exchanger_of(one.problem, grid.segments // 2)
            nearer, _ = converge(coarse, _regridded(start, one, coarse.grid.segments))
            start = _regridded(nearer.guess, coarse, grid.segments)
        settled = one.settle(start)
        if settled is not None:
            state[point] = settled[0]
    return exchanger.iterate(state), iterations


def _given_up(exchanger: Exchanger, iteration: Iteration) -> Mask:
    """In an all but endless unit, a front between phases can wander for many minutes and never settle.

    Nobody builds one, but a search for a length or a flow tries dozens.
    """
    problem = exchanger.problem
    if not problem.changes_phase or problem.outer.imposes_heat or (settled := _settled(iteration, problem)).all():
        return np.zeros(len(iteration.error), dtype=bool)
    resistance = iteration.resistance
    if anywhere(wild := ~(iteration.error < _SKETCH)):
        resistance = np.where(wild[:, None], exchanger.iterate(exchanger.start(*_FIRST_GUESS)).resistance, resistance)
    conductance = (exchanger.grid.width / resistance).sum(axis=1)
    return np.asarray(~settled & (conductance > _ENDLESS * exchanger.capacity[:, 0]))


def _lowest_state(exchanger: Exchanger, iteration: Iteration, doubtful: Index) -> tuple[Iteration, Array]:
    """Starts the doubtful points again, cold and hot. Keeps the lowest duty, and returns any higher one."""
    other_duty = np.full(len(iteration.error), np.nan)
    if not len(doubtful) or exchanger.problem.outer.imposes_heat:
        return iteration, other_duty
    some = exchanger.take(doubtful)
    found = [some.iterate(iteration.guess[doubtful])]
    for start in EXTREME_STARTS:
        # A plain iteration first: acceleration alone could land on an unstable state between two stable ones.
        found.append(accelerate(some, some.iterate(some.start(*start)).state)[0])
    duty = np.array([np.where(_settled(each, some.problem), some.duty(each), np.nan) for each in found])
    lowest, highest = np.fmin.reduce(duty), np.fmax.reduce(duty)
    twofold = np.flatnonzero(highest - lowest > (1e-3 + 5.0 * some.problem.tolerance) * np.abs(lowest) + 1e-9)
    rescued = np.flatnonzero(np.isnan(duty[0]) & np.isfinite(lowest))  # only a new start converged
    if not len(changed := np.union1d(twofold, rescued)):
        return iteration, other_duty
    state = iteration.guess.copy()
    for point in changed:
        state[doubtful[point]] = found[np.nanargmin(duty[:, point])].guess[point]
    other_duty[doubtful[twofold]] = highest[twofold]
    return exchanger.iterate(state), other_duty


def _roughness(exchanger: Exchanger, iteration: Iteration) -> Array:
    """How sharply the profile bends from cell to cell, weighted by where the heat passes."""
    shape = (len(iteration.heat), -1, exchanger.grid.segments)

    def bend_of(resistance: Array) -> Array:
        log = np.log(resistance).reshape(shape)
        slope = log[:, :, 1:] - log[:, :, :-1]
        return np.asarray(np.abs(slope[:, :, 1:] - slope[:, :, :-1]))

    heat, bend = np.abs(iteration.heat).reshape(shape) + 1e-300, bend_of(iteration.resistance)
    weight = math.prod(passage.roughness_weight for passage in exchanger.passages)
    bend *= weight
    for film in (film for p, film in zip(exchanger.passages, iteration.films, strict=True) if not p.solves_its_wall):
        specific_heat = film.specific_heat.reshape(shape)
        bend += 4.0 * np.square(specific_heat[:, :, 2:] / specific_heat[:, :, 1:-1] - 1.0)
        if weight < 1.0:  # the other film counts in full
            share = (film.film_resistance / iteration.resistance).reshape(shape)[:, :, 1:-1]
            bend += share * bend_of(film.film_resistance + 1e-300)
    roughness: Array = np.add.reduce(bend * heat[:, :, 1:-1], (1, 2)) / np.add.reduce(heat, (1, 2))
    return roughness


def _regridded(state: Array, exchanger: Exchanger, segments: int) -> Array:
    return regridded(state, exchanger.grid.sections, len(exchanger.passages), exchanger.grid.segments, segments)


def _settled(iteration: Iteration, problem: Problem) -> Mask:
    return iteration.error <= max(_SETTLED, problem.tolerance)
