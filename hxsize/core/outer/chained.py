"""An exchanger whose profile has no closed form: its cells are solved exactly, and chained in one linear system.

It serves a shell that loses heat, and a stream whose temperature follows its pressure or bends at a change of phase.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Mask, Number, column
from hxsize.core.exchanger import HeatPassed, Iteration, Performance
from hxsize.core.numerics.balance import inverse_rate, log_mean, share_of
from hxsize.core.numerics.shell_loss import Transfer, chained, transfer
from hxsize.core.outer.driven import DrivenExchanger
from hxsize.core.problem import Problem
from hxsize.core.streams.base import Bulk, Film, Passage, steps
from hxsize.core.streams.pressure import LEAST_ROW

_LEAST_NTU = 1e-7  # of a cell; with less, a stream's temperature would not tell its heat
_ROOM = 1.0  # K; a falling pressure can take a stream beyond both inlets


class Cell(NamedTuple):
    """The linear equations of each cell, with its coefficients frozen."""

    transfer: Transfer
    rates: list[Array]  # the inverse capacity rates of the tube stream and of the other side
    shifts: list[Number]  # half of what each temperature moves by in a cell, for any cause but its heat


class Chained(DrivenExchanger):
    """Each stream has a row of heat in the state, and heat may pass either way."""

    def __init__(self, problem: Problem, segments: int) -> None:
        self.inlets = problem.tube.inlet_temperature, problem.outer.driving_temperature
        ends, room = np.broadcast_arrays(*self.inlets, self.datum()), _ROOM * problem.is_chained
        self._coldest, self._hottest = np.min(ends, axis=0) - room, np.max(ends, axis=0) + room
        super().__init__(problem, segments)
        self._most, sides = self.heat_spans(), len(self.passages)
        self.floor = -1.01
        if problem.is_chained:
            limits = [(-3.0, 3.0)] * sides + [(LEAST_ROW, 1.0)] * len(self.marches) + [(0.0, 1.01)] * sides
            self.floor, self.ceiling = np.repeat(limits, len(self.grid.leg), axis=0).T

    def datum(self) -> Array:
        """Returns the temperature from which all others are counted. Any heat that leaks away goes to it."""
        return self.inlets[1]

    def leak(self, films: list[Film]) -> Array | None:
        """Returns each cell's conductance from the annulus stream to the surroundings."""
        return None

    def scales(self) -> tuple[Array, Array]:
        return np.maximum(self._hottest - self._coldest, 1e-6), super().scales()[1]

    def heat_spans(self) -> list[Array]:
        return [p.heat_between(self._coldest, self._coldest + self.driving_difference) for p in self.passages]

    def wants_finer_grid(self, iteration: Iteration) -> Mask | bool:
        """A saturation temperature that falls far moves the duty with every error in the pressure."""
        wanted = super().wants_finer_grid(iteration)
        for bulk in iteration.bulks if self.problem.changes_phase and self.grid.segments < 64 else ():
            wanted = wanted | (bulk.ratio is not None and bulk.ratio.min(axis=(1, 2)) < 0.8)
        return wanted

    def bounded(self, outlet: Array) -> Array:
        return outlet if self.marches else np.clip(outlet, self._coldest, self._hottest)

    def with_own_rows(self, state: Array) -> Array:
        if state.shape[1] == len(self.marches) + 2 * len(self.passages):
            return state
        passed = state[:, :1] * (np.abs(self.inlets[1] - self.inlets[0]) * self.capacity_rate)[:, :, None]
        heats = (share_of(passed, most[:, :, None]) for most in self._most)
        return np.concatenate([*heats, super().with_own_rows(state)[:, 1:]], axis=1)

    def heat_rows(self, heats: list[Array]) -> Array:
        rows = (share_of(self.grid.accumulated(heat), most) for heat, most in zip(heats, self._most, strict=True))
        return np.stack(list(rows), axis=1)

    def stream_heats(self, state: Array) -> list[Array]:
        rows = (self.grid.from_zero(state[:, row] * most) for row, most in enumerate(self._most))
        return list(map(Passage.since_inlet, self.passages, rows))

    def _cell(self, bulks: list[Bulk], films: list[Film], resistance: Array, along: list[float]) -> Cell:
        """Returns each cell's linear equations. `along` is -1 for a stream whose nodes are listed against its flow."""
        wall, leak = (
            self.grid.width / (resistance * (films[0].length_correction * films[-1].length_correction)),
            self.leak(films),
        )
        least = _LEAST_NTU / (wall if leak is None else wall + leak)
        rates, shifts = list[Array]((least, least)), list[Number]((0.0, 0.0))
        for side, (p, bulk, film, way) in enumerate(zip(self.passages, bulks, films, along, strict=True)):
            heat = steps(bulk.heat)
            rates[side] = inverse_rate(p.isobaric_rise(bulk), heat, p.capacity_rate(film.specific_heat))
            if bulk.ratio is not None or p.solves_its_wall or p.stream.holds_temperature:
                rates[side] = np.maximum(rates[side], least)
                shifts[side] = (0.5 * way) * (steps(bulk.nodes) - p.sign * heat * rates[side])
        counterflow = self.passages[-1].backward
        return Cell(transfer(wall, 0.0 if leak is None else leak, rates[0], rates[1], counterflow), rates, shifts)

    def _heats(self, cell: Cell, entering: Sequence[Array]) -> tuple[Array, Array]:
        """Returns what the tube stream gains and what the other side gives, from their entering temperatures."""
        own, (tube, other) = cell.transfer, (each + shift for each, shift in zip(entering, cell.shifts, strict=True))
        gained = ((own.tube_from_tube - 1.0) * tube + own.tube_from_annulus * other) / cell.rates[0]
        if not self.problem.outer.loses_heat:
            return gained, gained
        return gained, ((1.0 - own.annulus_from_annulus) * other - own.annulus_from_tube * tube) / cell.rates[1]

    def cell_heats(self, bulks: list[Bulk], films: list[Film], resistance: Array) -> list[Array]:
        entering = [*(bulk.nodes[:, :, 0] for bulk in bulks), self.inlets[1]][:2]
        cell = self._cell(bulks, films, resistance, [1.0] * len(bulks))
        heats = self._heats(cell, [each - self.datum() for each in entering])
        return [self.passages[0].sign * heat for heat in heats[: len(bulks)]]

    def pass_heat(self, bulks: list[Bulk], films: list[Film], resistance: Array) -> HeatPassed:
        passages = self.passages
        cell = self._cell(bulks, films, resistance, [-1.0 if p.backward else 1.0 for p in passages])
        inlets = [inlet - self.datum() for inlet in self.inlets]
        entering = chained(
            cell.transfer, inlets, cell.shifts, self.grid.sections, passages[-1].backward, passages[0].in_series
        )
        gained, given = self._heats(cell, entering)
        heats = [passages[0].sign * each for each in (gained, given)[: len(passages)]]
        loss = given - gained if self.problem.outer.loses_heat else None
        return HeatPassed(self.heat_rows(heats), heats[0] / self.driving_difference, column(np.nan), loss)

    def performance(self, iteration: Iteration, outlets: list[Array], conductance: Array) -> Performance:
        (tube_in, outer_in), outer_out = (inlet[:, 0] for inlet in self.inlets), self.outer_outlet(outlets)
        near, away = (outer_out, outer_in) if self.passages[-1].backward else (outer_in, outer_out)
        first, last = near - tube_in, away - outlets[0]
        lmtd = np.where(first * last >= 0.0, log_mean(np.abs(first), np.abs(last)), np.nan)
        most = np.minimum(self._rates[0], self._rates[-1])[:, 0] * np.abs(outer_in - tube_in)
        most = np.where(most > 0.0, most, np.nan)  # between equal inlets there is no effectiveness
        if self.problem.changes_phase:  # it has no one capacity rate
            return Performance(lmtd, self.duty(iteration) / most)
        return Performance(lmtd, self.duty(iteration) / most, super().performance(iteration, outlets, conductance).ntu)
