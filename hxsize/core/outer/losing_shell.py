"""A second stream, in a shell that exchanges heat with its own surroundings."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Mask, Number, column
from hxsize.core.exchanger import Exchanger, Iteration, equations
from hxsize.core.outer.chained import Chained
from hxsize.core.outer.stream import DoublePipe, ShellStream
from hxsize.core.problem import Pinch, Problem
from hxsize.core.sides import Side
from hxsize.core.streams.base import Film, Passage
from hxsize.core.unit.ambient import Ambient, Exposure


class LosingPipe(Chained, DoublePipe):
    def __init__(self, problem: Problem, segments: int, shell: "LosingShell") -> None:
        self.ambient, self._shell = shell.ambient, shell
        super().__init__(problem, segments)

    def datum(self) -> Array:
        return self.ambient.temperature

    def wants_finer_grid(self, iteration: Iteration) -> Mask | bool:
        """Where the two streams are at nearly one temperature, the loss still drives heat from cell to cell."""
        units = (self.grid.width / iteration.resistance / self.capacity_rate).max(axis=1)
        return np.asarray((units > 2.0) & (self.grid.segments < 128) | super().wants_finer_grid(iteration))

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

    def leak(self, films: list[Film]) -> Array:
        return self.grid.width / (self._inner_resistance(films[1]) + self.exposure(films).resistance)

    def gain(self, passage: Passage, iteration: Iteration) -> Array:
        assert iteration.loss is not None
        lost = iteration.loss.sum(axis=1) * self.problem.hardware.trains * (passage.side == "annulus")
        return np.asarray(super().gain(passage, iteration) - lost)

    def delivered(self, iteration: Iteration) -> Array:
        passage = self.passages[self._shell.target_side == "annulus"]
        return passage.sign * self.gain(passage, iteration)


@dataclass(frozen=True)
class LosingShell(ShellStream):
    loses_heat = True

    ambient: Ambient
    bore: Array
    target_side: Side  # the stream on whose heat the target is set

    def pinch(self, problem: Problem, approach: Number) -> Pinch:
        """No pinch is known beforehand, so the best length is found by trial."""
        return Pinch(problem.per_point(column(np.inf)), problem.per_point(column(np.nan)))


@equations.register
def _(outer: LosingShell, problem: Problem, segments: int) -> Exchanger:
    return LosingPipe(problem, segments, outer)
