"""Pseudo-transient continuation: one operating point is stepped through time, as a real exchanger is at start-up.

An iteration moves the whole profile at once, and overshoots without end when a pinch lies inside a long exchanger
whose specific heats vary. Here the same cell equations are stepped implicitly in a pseudo-time, with steps that
grow until the method is Newton's. It is sure but slow, so it only takes the points that the iterations leave over.
"""

import numpy as np

from hxsize.arrays import Array
from hxsize.core import thresholds
from hxsize.core.numerics.balance import share_of
from hxsize.core.outer.driven import DrivenExchanger
from hxsize.core.streams.base import Bulk, Passage, middle

_NUDGE = 1e-8  # the step of the finite differences
_PRESSURE_PASSES = 30


def pseudo_transient_continuation(exchanger: DrivenExchanger, state: Array) -> Array | None:
    """Returns the steady state of a single point, or None if it is not reached.

    Any pressures and heat of friction are held while the temperatures come to rest, and then follow in their turn.
    """
    pressures = slice(len(exchanger.passages), -len(exchanger.passages))
    for _ in range(_PRESSURE_PASSES):
        if (steady := _step_to_rest(exchanger, state)) is None or not (exchanger.marches or exchanger.problem.slight):
            return steady
        held, state = exchanger.iterate(state).friction, steady.copy()
        for _ in range(3):
            state[:, pressures] = exchanger.iterate(state).state[:, pressures]
        settled = all(
            np.allclose(*pair, rtol=1e-7, atol=0.0)
            for pair in zip(held, exchanger.iterate(state).friction, strict=True)
        )
        if settled and np.abs(state - steady).max() < 1e-8:
            break
    return steady


def _by_cell(passage: Passage, nodes: Array) -> Array:
    """Returns the values at the nodes as a pair for each cell: where the stream enters it, and where it leaves."""
    return np.stack([nodes[:, :, :-1], nodes[:, :, 1:]][:: 1 - 2 * passage.backward], axis=3).reshape(1, -1, 2)


class _Cells:
    """The exchanger as separate cells, each of which knows only what enters it.

    The unknowns run over (rows, cells). The first rows hold each stream's heat at the cell's outlet, as a share of
    its greatest. The last rows hold each film's share of the resistance.
    """

    def __init__(self, exchanger: DrivenExchanger, state: Array) -> None:
        self.exchanger, self.sides, self.most = exchanger, len(exchanger.passages), exchanger.heat_spans()
        self.upstream = [passage.upstream for passage in exchanger.passages]
        iteration = exchanger.iterate(state)
        self.friction = iteration.friction
        self.pressures = state[0, self.sides : -self.sides] if exchanger.marches else state[0, :0]
        self.ratios = [
            None if ratio is None else _by_cell(p, ratio)
            for p, ratio in zip(exchanger.passages, exchanger.pressure_ratios(state), strict=True)
        ]
        self.temperatures = [_by_cell(p, b.nodes) for p, b in zip(exchanger.passages, iteration.bulks, strict=True)]
        self.floor, self.ceiling = (
            np.delete(each.reshape(state.shape[1:]), np.s_[self.sides : -self.sides], axis=0)
            if isinstance(each, np.ndarray)
            else each
            for each in (exchanger.floor, exchanger.ceiling)
        )

    def inputs(self, unknowns: Array) -> Array:
        """Returns each cell's own unknowns, followed by the heats with which the streams enter it."""
        entering = [np.where(up >= 0, unknowns[side, up], 0.0) for side, up in enumerate(self.upstream)]
        return np.concatenate([unknowns, entering])

    def _bulk(self, side: int, heat: Array, order: int = 1) -> Bulk:
        """Returns one stream at both ends of each cell. A drained vapour's temperature depends only on the place."""
        passage, ratio, heat = self.exchanger.passages[side], self.ratios[side], heat[:, :, ::order]
        if passage.stream.holds_temperature:
            nodes = self.temperatures[side][:, :, ::order] + np.zeros_like(heat)
            return Bulk(heat, None, nodes, middle(nodes))
        return passage.bulk(heat, None if ratio is None else ratio[:, :, ::order])

    def respond(self, inputs: Array) -> tuple[Array, Array]:
        """Returns what each cell makes of inputs over (trials, inputs, cells), and its temperature difference."""
        exchanger, sides = self.exchanger, self.sides
        leaving, shares, entering = inputs[:, :sides], inputs[:, sides : 2 * sides], inputs[:, 2 * sides :]
        ends = [most * np.stack([entering[:, side], leaving[:, side]], axis=2) for side, most in enumerate(self.most)]
        bulks = [self._bulk(side, heat) for side, heat in enumerate(ends)]
        difference = exchanger.temperature_difference([bulk.mean for bulk in bulks])
        # A film must see both streams' ends in one order, which is the tube's.
        in_tube_order = [
            self._bulk(side, ends[side], -1) if p.backward else bulks[side] for side, p in enumerate(exchanger.passages)
        ]
        films, resistance, shares = exchanger.films(in_tube_order, difference, shares)
        heats = exchanger.cell_heats(bulks, films, resistance, self.friction)
        gained = np.stack([share_of(heat, most) for heat, most in zip(heats, self.most, strict=True)], axis=1)
        return np.concatenate([entering + gained, shares], axis=1), difference

    def from_state(self, state: Array) -> Array:
        exchanger, rows = self.exchanger, []
        for passage, heat, most in zip(exchanger.passages, exchanger.stream_heats(state), self.most, strict=True):
            nodes = share_of(heat[0], most)
            rows.append((nodes[:, :-1] if passage.backward else nodes[:, 1:]).reshape(-1))
        return np.concatenate([rows, state[0, -self.sides :]]).clip(self.floor, self.ceiling)

    def to_state(self, unknowns: Array) -> Array:
        entering = self.inputs(unknowns)[2 * self.sides :]
        heats = [(unknowns[side] - entering[side]) * most for side, most in enumerate(self.most)]
        return np.concatenate([self.exchanger.heat_rows(heats)[0], self.pressures, unknowns[self.sides :]])[None]


def _step_to_rest(exchanger: DrivenExchanger, state: Array) -> Array | None:
    """Returns the steady state at the state's own pressures, or None if it is not reached."""
    from scipy.sparse import csc_array, diags_array
    from scipy.sparse.linalg import splu

    if exchanger.driving_difference.item() < 1e-6:
        return None
    cells = _Cells(exchanger, state)
    unknowns = cells.from_state(state)
    number = np.arange(unknowns.size).reshape(unknowns.shape)
    sources = np.concatenate([number, [np.where(up >= 0, number[k, up], -1) for k, up in enumerate(cells.upstream)]])
    columns, rows = np.broadcast_arrays(sources[:, None, :], number[None])
    linked = columns >= 0
    nudges = _NUDGE * np.eye(len(sources) + 1, len(sources), k=-1)[:, :, None]
    step, last_change = np.full(unknowns.shape, 3.0), np.zeros_like(unknowns)
    largest_move, is_chained = thresholds.LARGEST_PSEUDO_TIME_MOVE, exchanger.problem.is_chained
    tolerance = thresholds.PSEUDO_TIME_TOLERANCE_CHAINED if is_chained else thresholds.PSEUDO_TIME_TOLERANCE
    for _ in range(thresholds.PSEUDO_TIME_STEPS):
        responses, difference = cells.respond(cells.inputs(unknowns) + nudges)
        residual = responses[0] - unknowns
        if np.abs(exchanger.weighted_residual(residual[None].copy(), difference[:1])).max() < tolerance:
            return cells.to_state(unknowns)
        slopes = (responses[1:] - responses[0]) / _NUDGE
        gain = csc_array((slopes[linked], (rows[linked], columns[linked])), shape=(unknowns.size,) * 2)
        try:
            system = splu((diags_array(1.0 + 1.0 / step.reshape(-1)) - gain).tocsc())
        except RuntimeError:  # singular at this step length
            step /= 3.0
            continue
        change = system.solve(residual.reshape(-1)).reshape(unknowns.shape)
        move = float(np.abs(change).max())
        if not np.isfinite(move):
            return None
        last_change, before = change * min(1.0, largest_move / move), last_change
        # Each unknown keeps its own clock, which slows where it swings or jumps.
        swings = (last_change * before < -0.3 * before * before) & (np.abs(change) > 0.02 * move)
        step = np.clip(step * np.where(swings, 0.25, np.where(np.abs(change) > largest_move, 0.5, 1.6)), 1e-3, 1e7)
        unknowns = np.clip(unknowns + last_change, cells.floor, cells.ceiling)
    return None
