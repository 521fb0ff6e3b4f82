"""An exchanger whose profile has no closed form: its cells are solved exactly, and chained in one linear system.

It serves a shell that loses heat, a stream whose temperature follows its pressure or bends at a change of phase, the
heat of friction, and a wall that conducts along its length.
"""

from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np

from hxsize.arrays import Array, Mask, Number, column
from hxsize.core.exchanger import HeatPassed, Iteration, Performance
from hxsize.core.numerics.balance import inverse_rate, log_mean, share_of
from hxsize.core.numerics.shell_loss import Transfer, chained, transfer
from hxsize.core.numerics.wall_conduction import Neighbour, conducted
from hxsize.core.outer.driven import DrivenExchanger
from hxsize.core.problem import Problem
from hxsize.core.streams.base import Bulk, Film, Passage, steps
from hxsize.core.streams.pressure import LEAST_ROW

_LEAST_NTU = 1e-7  # of a cell; with less, a stream's temperature would not tell its heat
_ROOM = 1.0  # K; a falling pressure can take a stream beyond both inlets


class Leak(NamedTuple):
    """What each cell loses to the shell's surroundings."""

    conductance: Number = 0.0  # from the annulus stream
    gains: tuple[Number, Number] = (0.0, 0.0)  # of each stream beside that, as the tube radiates to the shell


class Cell(NamedTuple):
    """The linear equations of each cell, with its coefficients frozen."""

    transfer: Transfer
    rates: list[Array]  # the inverse capacity rates of the tube stream and of the other side, kept above zero
    true_rates: list[Number]  # the same as they are, which is zero for a side that holds its temperature
    shifts: list[Number]  # half of what each temperature moves by in a cell, for any cause but its heat
    leak: Leak


class Chained(DrivenExchanger):
    """Each stream has a row of heat in the state, and heat may pass either way."""

    def __init__(self, problem: Problem, segments: int) -> None:
        self.inlets = problem.tube.inlet_temperature, problem.outer.driving_temperature
        ends, room = (
            np.broadcast_arrays(*self.inlets, self.datum()),
            _ROOM * problem.is_chained + (problem.slight.warming if problem.slight else 0.0),
        )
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

    def leak(self, films: list[Film], resistance: Array) -> Leak:
        return Leak()

    def scales(self) -> tuple[Array, Array]:
        return np.maximum(self._hottest - self._coldest, 1e-6), super().scales()[1]

    def heat_spans(self) -> list[Array]:
        return [p.heat_between(self._coldest, self._coldest + self.driving_difference) for p in self.passages]

    def wants_finer_grid(self, iteration: Iteration) -> Mask | bool:
        """A saturation temperature that falls far moves the duty with every error in the pressure."""
        wanted = super().wants_finer_grid(iteration)
        if self.problem.slight and self.grid.segments < 128:  # its terms are only exact in a cell of small NTU
            units = (self.grid.width / iteration.resistance / self.capacity_rate).max(axis=1)
            wanted = wanted | ((units > 1.0) & (units < 16.0))  # beyond that, the streams have long since met
        has_few_cells = self.grid.legs * self.grid.segments < 64
        for bulk in iteration.bulks if self.problem.changes_phase and has_few_cells else ():
            wanted = wanted | (bulk.ratio is not None and bulk.ratio.min(axis=(1, 2)) < 0.8)
        return wanted

    def bounded(self, outlet: Array) -> Array:
        return outlet if self.marches or self.problem.slight else np.clip(outlet, self._coldest, self._hottest)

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

    def _cell(
        self,
        bulks: list[Bulk],
        films: list[Film],
        resistance: Array,
        along: list[float],
        friction: tuple[Number, ...],
    ) -> Cell:
        """Returns each cell's linear equations. `along` is -1 for a stream whose nodes are listed against its flow."""
        wall, leak = (
            self.grid.width / (resistance * (films[0].length_correction * films[-1].length_correction)),
            self.leak(films, resistance),
        )
        least = _LEAST_NTU / (wall + leak.conductance)
        rates, shifts = list[Array]((least, least)), list[Number]((0.0, 0.0))
        true_rates = list[Number]((0.0, 0.0))
        for side, (p, bulk, film, way) in enumerate(zip(self.passages, bulks, films, along, strict=True)):
            heat = steps(bulk.heat)
            true_rates[side] = rates[side] = inverse_rate(
                p.isobaric_rise(bulk), heat, p.capacity_rate(film.specific_heat)
            )
            if bulk.ratio is not None or p.solves_its_wall or p.stream.holds_temperature:
                rates[side] = np.maximum(rates[side], least)
                shifts[side] = (0.5 * way) * (steps(bulk.nodes) - p.sign * heat * rates[side])
            for gain in (leak.gains[side], friction[side]):
                shifts[side] = shifts[side] + 0.5 * gain * rates[side] if np.ndim(gain) else shifts[side]
        counterflow = self.passages[-1].backward
        return Cell(transfer(wall, leak.conductance, rates[0], rates[1], counterflow), rates, true_rates, shifts, leak)

    def _heats(self, cell: Cell, entering: Sequence[Array]) -> tuple[Array, Array]:
        """Returns what the tube stream gains and what the other side gives, from their entering temperatures."""
        own, (tube, other) = cell.transfer, (each + shift for each, shift in zip(entering, cell.shifts, strict=True))
        gained = ((own.tube_from_tube - 1.0) * tube + own.tube_from_annulus * other) / cell.rates[0]
        if not self.problem.outer.loses_heat:
            return gained, gained
        given = ((1.0 - own.annulus_from_annulus) * other - own.annulus_from_tube * tube) / cell.rates[1]
        return gained + cell.leak.gains[0], given - cell.leak.gains[1]

    def cell_heats(
        self, bulks: list[Bulk], films: list[Film], resistance: Array, friction: tuple[Number, ...]
    ) -> list[Array]:
        entering = [*(bulk.nodes[:, :, 0] for bulk in bulks), self.inlets[1]][:2]
        cell = self._cell(bulks, films, resistance, [1.0] * len(bulks), friction)
        return self._of_each_stream(*self._heats(cell, [each - self.datum() for each in entering]), friction)

    def _of_each_stream(self, gained: Array, given: Array, friction: tuple[Number, ...]) -> list[Array]:
        """Returns each stream's heat, which is positive in the direction in which the inlets drive it."""
        sign = self.passages[0].sign
        return [sign * (gained + friction[0]), sign * (given - friction[-1])][: len(self.passages)]

    def _entering(self, cell: Cell, bulks: list[Bulk], friction: tuple[Number, ...]) -> list[Array]:
        """Returns the temperatures at which the two sides enter each cell, once the heat balance holds in them all."""
        passages, datum, shape = self.passages, self.datum(), cell.transfer[0].shape
        nodes = (
            bulk.nodes[:, :, 1:] if p.backward else bulk.nodes[:, :, :-1]
            for p, bulk in zip(passages, bulks, strict=True)
        )
        guessed = [each - datum for each in (*(each.reshape(shape) for each in nodes), self.inlets[1])[:2]]
        gained, given = self._heats(cell, guessed)
        lacking = [gained, -given]
        for side, (p, bulk) in enumerate(zip(passages, bulks, strict=True)):
            lacking[side] = lacking[side] + friction[side] - (-p.sign if p.backward else p.sign) * steps(bulk.heat)
        # A watt passes from one stream to the other as a kelvin does in the opposite direction.
        (tube, other), own = (
            (true / kept for true, kept in zip(cell.true_rates, cell.rates, strict=True)),
            cell.transfer,
        )
        carried = Transfer(
            1.0 + (own.tube_from_tube - 1.0) * tube,
            own.annulus_from_tube * other,
            own.tube_from_annulus * tube,
            1.0 + (own.annulus_from_annulus - 1.0) * other,
        )
        more = chained(carried, lacking, self.grid.sections, passages[-1].backward, passages[0].in_series)
        return [each + heat * rate for each, heat, rate in zip(guessed, more, cell.true_rates, strict=True)]

    def pass_heat(self, bulks: list[Bulk], films: list[Film], resistance: Array) -> HeatPassed:
        passages, friction = self.passages, self.friction_in_cells(bulks, films)
        cell = self._cell(bulks, films, resistance, [-1.0 if p.backward else 1.0 for p in passages], friction)
        entering = self._entering(cell, bulks, friction)
        gained, given = self._heats(cell, entering)
        if self.wall_links is not None:
            gained, given, films = self._conducting(cell, films, resistance, entering, (gained, given))
        loss = given - gained if self.problem.outer.loses_heat else None
        heats, heat = self._of_each_stream(gained, given, friction), passages[0].sign * gained / self.driving_difference
        return HeatPassed(self.heat_rows(heats), heat, column(np.nan), loss, friction, films)

    def _conducting(
        self, cell: Cell, films: list[Film], resistance: Array, entering: list[Array], heats: tuple[Array, Array]
    ) -> tuple[Array, Array, list[Film]]:
        """Corrects the two heats, and the films' walls, for conduction along the wall."""
        assert self.wall_links is not None
        (gained, given), width = heats, self.grid.width / (films[0].length_correction * films[-1].length_correction)
        inner = films[0].film_resistance + films[0].fouling_resistance + 0.5 * self.wall_resistance
        tube = entering[0] + cell.shifts[0] + 0.5 * gained * cell.rates[0]
        other = entering[1] + cell.shifts[1] - 0.5 * given * cell.rates[1]
        neighbours = [
            Neighbour(width / inner, cell.true_rates[0], self.passages[0].upstream),
            Neighbour(
                width / (resistance - inner), cell.true_rates[1], self.passages[-1].upstream, cell.leak.conductance
            ),
        ]
        found = conducted(self.datum() + tube + (other - tube) * inner / resistance, self.wall_links, neighbours)
        taken = gained + found.heats[0], found.heats[1] - gained
        films = [self.with_a_conducting_wall(film, found.wall, heat) for film, heat in zip(films, taken, strict=False)]
        return taken[0], given - found.heats[1] + found.leaks[1], films

    def performance(self, iteration: Iteration, outlets: list[Array], conductance: Array) -> Performance:
        (tube_in, outer_in), outer_out = (inlet[:, 0] for inlet in self.inlets), self.outer_outlet(outlets)
        near, away = (outer_out, outer_in) if self.passages[-1].backward else (outer_in, outer_out)
        first, last = near - tube_in, away - outlets[0]
        lmtd = np.where(first * last >= 0.0, log_mean(np.abs(first), np.abs(last)), np.nan)
        most = np.minimum(self._rates[0], self._rates[-1])[:, 0] * np.abs(outer_in - tube_in)
        has_an_ntu = all(stream.has_one_capacity_rate for stream in self.problem.streams.values())
        if self.problem.boils_as_its_pressure_falls.any() and not has_an_ntu:
            most = np.maximum(most, self._most_at_the_lowest_boiling_point(iteration))
        effectiveness = self.duty(iteration) / np.where(most > 0.0, most, np.nan)  # equal inlets have none
        if self.problem.slight or (has_an_ntu and self.problem.changes_phase):
            # Nor has a unit that mostly passes on the heat of friction, or that boils off much of a liquid.
            effectiveness = np.where(np.abs(effectiveness - 0.5) < 0.51, np.clip(effectiveness, 0.0, 1.0), np.nan)
        if not has_an_ntu:
            return Performance(lmtd, effectiveness)
        return Performance(lmtd, effectiveness, super().performance(iteration, outlets, conductance).ntu)

    def _most_at_the_lowest_boiling_point(self, iteration: Iteration) -> Array:
        """The hot stream could be cooled that far, and the boiling one be heated to the hot one's inlet."""
        cold, feeds = 0 if self.tube_heated else 1, list(self.problem.streams.values())
        lowest = iteration.bulks[cold].nodes.min(axis=(1, 2))[:, None]
        ratio = cast(Array, iteration.bulks[cold].ratio).min(axis=(1, 2))[:, None]
        most = feeds[cold].heat_to_reach(self.inlets[1 - cold], ratio)
        return (np.minimum(most, -feeds[1 - cold].heat_to_reach(lowest)) if feeds[1:] else most)[:, 0]
