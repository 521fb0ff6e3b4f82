"""Lets one stubborn operating point settle, as a real exchanger does after start-up.

An iteration moves the whole profile at once, and overshoots without end when a pinch lies inside a long exchanger
whose specific heats vary. Here the same cell equations are stepped implicitly in a false time, with steps that
grow until the method is Newton's. It is sure but slow, so it only takes the points that iterations leave over.
"""

from abc import abstractmethod

import numpy as np

from hxsize.arrays import Array, Index, clip
from hxsize.core.exchanger import Exchanger
from hxsize.core.numerics.balance import share_of
from hxsize.core.streams.base import Bulk, Film, Passage

_NUDGE = 1e-8
_STEPS = 600
_LARGEST_MOVE = 0.15


class Settling(Exchanger):
    """An exchanger whose cells can each be worked out on their own."""

    @abstractmethod
    def spans(self) -> list[Array]:
        """The most heat that each stream's state can hold."""

    @abstractmethod
    def cell_heats(self, bulks: list[Bulk], films: list[Film], resistance: Array) -> list[Array]:
        """Each stream's heat in each cell on its own. A bulk's nodes are where it enters that cell, and leaves."""

    @abstractmethod
    def heat_rows(self, heats: list[Array]) -> Array:
        """A state's first rows, from each stream's heat in each cell."""

    def settle(self, state: Array) -> Array | None:
        """Any pressures are held while the rest settles, and then follow."""
        rows = slice(len(self.passages), -len(self.passages))
        for _ in range(30):
            if (settled := _settle(self, state)) is None or not self.marches:
                return settled
            state = settled.copy()
            for _ in range(3):
                state[:, rows] = self.iterate(state).state[:, rows]
            if np.abs(state - settled).max() < 1e-8:
                break
        return settled


def _upstream(passage: Passage, exchanger: Exchanger) -> Index:
    """The cell that feeds each cell, or -1 at the stream's inlet."""
    order = np.arange(len(exchanger.grid.leg)).reshape(exchanger.grid.sections, -1)
    order = order[:, ::-1] if passage.backward else order
    paths = order.reshape(1, -1) if passage.in_series else order
    upstream = np.full(order.size, -1)
    upstream[paths[:, 1:]] = paths[:, :-1]
    return upstream


class _Cells:
    """Unknowns run over (rows, cells): each stream's share of its greatest change at the outlet, then the films'."""

    def __init__(self, exchanger: Settling, state: Array) -> None:
        self.exchanger, self.sides, self.most = exchanger, len(exchanger.passages), exchanger.spans()
        self.upstream = [_upstream(passage, exchanger) for passage in exchanger.passages]
        self.pressures = state[0, self.sides : -self.sides] if exchanger.marches else state[0, :0]
        self.ratios = [
            None
            if ratio is None
            else np.stack([ratio[:, :, :-1], ratio[:, :, 1:]][:: 1 - 2 * p.backward], axis=3).reshape(1, -1, 2)
            for p, ratio in zip(exchanger.passages, exchanger.ratios(state), strict=True)
        ]
        self.floor, self.ceiling = (
            np.delete(each.reshape(state.shape[1:]), np.s_[self.sides : -self.sides], axis=0)
            if isinstance(each, np.ndarray)
            else each
            for each in (exchanger.floor, exchanger.ceiling)
        )

    def inputs(self, unknowns: Array) -> Array:
        """A cell's own unknowns, then what enters it."""
        entering = [np.where(up >= 0, unknowns[side, up], 0.0) for side, up in enumerate(self.upstream)]
        return np.concatenate([unknowns, entering])

    def respond(self, inputs: Array) -> tuple[Array, Array]:
        """What each cell on its own makes of inputs over (trials, inputs, cells), and the difference across it."""
        exchanger, sides = self.exchanger, self.sides
        leaving, shares, entering = inputs[:, :sides], inputs[:, sides : 2 * sides], inputs[:, 2 * sides :]
        bulks = [
            p.bulk(self.most[side] * np.stack([entering[:, side], leaving[:, side]], axis=2), self.ratios[side])
            for side, p in enumerate(exchanger.passages)
        ]
        across = exchanger.across([bulk.mean for bulk in bulks])
        # A film must see both streams' ends in one order, which is the tube's.
        facing = [
            p.bulk(bulk.heat[:, :, ::-1], None if bulk.ratio is None else bulk.ratio[:, :, ::-1])
            if p.backward
            else bulk
            for p, bulk in zip(exchanger.passages, bulks, strict=True)
        ]
        films, resistance, shares = exchanger.films(facing, across, shares)
        heats = exchanger.cell_heats(bulks, films, resistance)
        gained = np.stack([share_of(heat, most) for heat, most in zip(heats, self.most, strict=True)], axis=1)
        return np.concatenate([entering + gained, shares], axis=1), across

    def from_state(self, state: Array) -> Array:
        exchanger, rows = self.exchanger, []
        for passage, heat, most in zip(exchanger.passages, exchanger.stream_heats(state), self.most, strict=True):
            nodes = share_of(heat[0], most)
            rows.append((nodes[:, :-1] if passage.backward else nodes[:, 1:]).reshape(-1))
        return clip(np.concatenate([rows, state[0, -self.sides :]]), self.floor, self.ceiling)

    def to_state(self, unknowns: Array) -> Array:
        entering = self.inputs(unknowns)[2 * self.sides :]
        heats = [(unknowns[side] - entering[side]) * most for side, most in enumerate(self.most)]
        return np.concatenate([self.exchanger.heat_rows(heats)[0], self.pressures, unknowns[self.sides :]])[None]


def _settle(exchanger: Settling, state: Array) -> Array | None:
    """The steady state of a single point, or None if it is not reached."""
    from scipy.sparse import csc_array, diags_array
    from scipy.sparse.linalg import splu

    if exchanger.drive.item() < 1e-6:
        return None
    cells = _Cells(exchanger, state)
    unknowns = cells.from_state(state)
    number = np.arange(unknowns.size).reshape(unknowns.shape)
    sources = np.concatenate([number, [np.where(up >= 0, number[k, up], -1) for k, up in enumerate(cells.upstream)]])
    columns, rows = np.broadcast_arrays(sources[:, None, :], number[None])
    linked = columns >= 0
    nudges = _NUDGE * np.eye(len(sources) + 1, len(sources), k=-1)[:, :, None]
    step, last_change = np.full(unknowns.shape, 3.0), np.zeros_like(unknowns)
    for _ in range(_STEPS):
        responses, across = cells.respond(cells.inputs(unknowns) + nudges)
        residual = responses[0] - unknowns
        if exchanger.miss(residual[None].copy(), across[:1])[1][0] < (1e-9 if exchanger.problem.is_chained else 1e-11):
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
        last_change, before = change * min(1.0, _LARGEST_MOVE / move), last_change
        # Each unknown keeps its own clock, which slows where it swings or jumps.
        swings = (last_change * before < -0.3 * before * before) & (np.abs(change) > 0.02 * move)
        step = clip(step * np.where(swings, 0.25, np.where(np.abs(change) > _LARGEST_MOVE, 0.5, 1.6)), 1e-3, 1e7)
        unknowns = clip(unknowns + last_change, cells.floor, cells.ceiling)
    return None
