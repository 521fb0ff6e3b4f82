"""A second stream, in a shell that exchanges heat with its own surroundings."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Mask, Number, column
from hxsize.core.exchanger import Exchanger, Iteration, Performance, equations
from hxsize.core.numerics.balance import inverse_rate, log_mean, share_of
from hxsize.core.numerics.shell_loss import Transfer, chained, transfer
from hxsize.core.outer.stream import DoublePipe, ShellStream
from hxsize.core.problem import Pinch, Problem
from hxsize.core.sides import Side
from hxsize.core.streams.base import Film, Passage
from hxsize.core.unit.ambient import Ambient, Exposure


class LosingPipe(DoublePipe):
    """Each stream has a row of its own in the state, and heat may pass either way."""

    floor = -1.01

    def __init__(self, problem: Problem, segments: int, shell: "LosingShell") -> None:
        self.ambient, self._shell, (tube, annulus) = shell.ambient, shell, problem.streams.values()
        ends = np.broadcast_arrays(tube.inlet_temperature, annulus.inlet_temperature, self.ambient.temperature)
        self._coldest, self._hottest = np.min(ends, axis=0), np.max(ends, axis=0)
        super().__init__(problem, segments)
        self._most = self.spans()

    def scales(self) -> tuple[Array, Array]:
        return np.maximum(self._hottest - self._coldest, 1e-6), super().scales()[1]

    def spans(self) -> list[Array]:
        return [p.heat_between(self._coldest, self._coldest + self.drive) for p in self.passages]

    def bounded(self, outlet: Array) -> Array:
        return np.asarray(np.minimum(np.maximum(outlet, self._coldest), self._hottest))

    def wants_finer_grid(self, iteration: Iteration) -> Mask | bool:
        """Where the streams are long level, the loss still drives heat from cell to cell."""
        units = (self.grid.width / iteration.resistance / self.capacity).max(axis=1)
        return np.asarray((units > 2.0) & (self.grid.segments < 128) | super().wants_finer_grid(iteration))

    def start(self, heat: float, wall: float) -> Array:
        one = super().start(heat, wall)
        passed = one[:, 0] * np.abs(self.inlets[1] - self.inlets[0]) * self.capacity
        return np.concatenate([np.stack([share_of(passed, most) for most in self._most], axis=1), one[:, 1:]], axis=1)

    def heat_rows(self, heats: list[Array]) -> Array:
        passed = [self.grid.by_section(heat).cumsum(axis=2).reshape(heat.shape) for heat in heats]
        return np.stack([share_of(each, most) for each, most in zip(passed, self._most, strict=True)], axis=1)

    def _node_heats(self, state: Array) -> list[Array]:
        rows = (self.grid.by_section(state[:, row] * most) for row, most in enumerate(self._most))
        return [np.concatenate([np.zeros_like(row[:, :, :1]), row], axis=2) for row in rows]

    def stream_heats(self, state: Array) -> list[Array]:
        return list(map(Passage.since_inlet, self.passages, self._node_heats(state)))

    def _inner_resistance(self, film: Film) -> Array:
        """The film and the fouling on the shell's bore are the annulus's own."""
        hardware, bore = self.problem.hardware, self._shell.bore
        metal = np.log(self.ambient.diameter / bore) / (
            2.0 * np.pi * np.nan_to_num(hardware.wall_conductivity, nan=np.inf)
        )
        return np.asarray((1.0 / film.coefficient + self.passages[1].stream.fouling) / (np.pi * bore) + metal)

    def exposure(self, films: list[Film]) -> Exposure:
        return self.ambient.expose(films[1].bulk, self._inner_resistance(films[1]), self.grid.leg_length)

    def shell_wall(self, films: list[Film], exposure: Exposure | None) -> Array:
        assert exposure is not None
        film = films[1]
        lost = (film.bulk - self.ambient.temperature) / (self._inner_resistance(film) + exposure.resistance)
        return np.asarray(film.bulk - lost / (film.coefficient * np.pi * self._shell.bore))

    def _leak(self, films: list[Film]) -> Array:
        """Each cell's conductance from the annulus stream to the surroundings."""
        return self.grid.width / (self._inner_resistance(films[1]) + self.exposure(films).resistance)

    def _heats(
        self, cell: Transfer, entering: Sequence[Array], wall: Array, leak: Array, rates: list[Array]
    ) -> list[Array]:
        """What the tube stream gains and the shell loses, from what enters, in kelvins over the surroundings."""
        tube, annulus = entering
        rise = (cell.tube_from_tube - 1.0) * tube + cell.tube_from_annulus * annulus
        fall = (1.0 - cell.annulus_from_annulus) * annulus - cell.annulus_from_tube * tube
        # A temperature that cannot change does not tell its stream's heat.
        if not rates[1].any():
            return [rise / rates[0], leak * annulus]
        given = fall / rates[1]
        if not rates[0].any():
            lost = leak * (given + wall * tube) / (wall + leak)
            return [given - lost, lost]
        return [gained := rise / rates[0], given - gained]

    def _own_heats(self, gained: Array, lost: Array) -> list[Array]:
        return [self.passages[0].sign * gained, self.passages[0].sign * (gained + lost)]

    def cell_heats(
        self, entering: list[Array], films: list[Film], conductance: Array, rates: list[Array]
    ) -> list[Array]:
        leak, excess = self._leak(films), [each - self.ambient.temperature for each in entering]
        cell = transfer(conductance, leak, rates[0], rates[1], self.passages[1].backward)
        return self._own_heats(*self._heats(cell, excess, conductance, leak, rates))

    def iterate(self, state: Array) -> Iteration:
        cells, passed, counterflow = (len(state), -1), self._node_heats(state), self.passages[1].backward
        nodes = [p.temperature(p.since_inlet(heat)) for p, heat in zip(self.passages, passed, strict=True)]
        bulks: list[Array] = [(0.5 * (node[:, :, 1:] + node[:, :, :-1])).reshape(cells) for node in nodes]
        improved, across = np.empty_like(state), self.across(bulks)
        films, resistance, improved[:, 2:] = self.films(bulks, across, state[:, 2:])
        rates = [
            inverse_rate(
                np.diff(node).reshape(cells), np.diff(heat).reshape(cells), p.capacity_rate(film.specific_heat)
            )
            for node, heat, film, p in zip(nodes, passed, films, self.passages, strict=True)
        ]
        wall, leak = self.grid.width / resistance, self._leak(films)
        cell = transfer(wall, leak, rates[0], rates[1], counterflow)
        inlets = [inlet - self.ambient.temperature for inlet in self.inlets]
        entering = chained(cell, inlets, self.grid.sections, counterflow, self.passages[0].in_series)
        gained, lost = self._heats(cell, entering, wall, leak, rates)
        improved[:, :2] = self.heat_rows(heats := self._own_heats(gained, lost))
        error = self.error(improved - state, across)
        return Iteration(state, improved, error, films, resistance, heats[0] / self.drive, column(np.nan), lost)

    def gain(self, passage: Passage, iteration: Iteration) -> Array:
        assert iteration.loss is not None
        lost = iteration.loss.sum(axis=1) * self.problem.hardware.trains * (passage.side == "annulus")
        return np.asarray(super().gain(passage, iteration) - lost)

    def delivered(self, iteration: Iteration) -> Array:
        passage = self.passages[self._shell.counted == "annulus"]
        return passage.sign * self.gain(passage, iteration)

    def performance(self, iteration: Iteration, outlets: list[Array], conductance: Array) -> Performance:
        (tube_in, outer_in), counterflow = (inlet[:, 0] for inlet in self.inlets), self.passages[1].backward
        near, away = (outlets[1], outer_in) if counterflow else (outer_in, outlets[1])
        first, last = near - tube_in, away - outlets[0]
        lmtd = np.where(first * last >= 0.0, log_mean(np.abs(first), np.abs(last)), np.nan)
        most = np.minimum(*self._rates)[:, 0] * np.abs(outer_in - tube_in)
        return Performance(lmtd, self.duty(iteration) / most, super().performance(iteration, outlets, conductance).ntu)


@dataclass(frozen=True)
class LosingShell(ShellStream):
    loses_heat = True

    ambient: Ambient
    bore: Array
    counted: Side  # the stream on whose heat the target is set

    def pinch(self, problem: Problem, approach: Number) -> Pinch:
        """None is known beforehand: the best length is found by trial."""
        return Pinch(problem.each(column(np.inf)), problem.each(column(np.nan)))


@equations.register
def _(outer: LosingShell, problem: Problem, segments: int) -> Exchanger:
    return LosingPipe(problem, segments, outer)
