"""A second stream, in a shell that exchanges heat with its own surroundings."""

from dataclasses import dataclass
from typing import cast

import numpy as np

from hxsize.arrays import Array, Mask, Number, column
from hxsize.core.exchanger import Exchanger, Iteration, equations
from hxsize.core.outer.chained import Chained, Leak
from hxsize.core.outer.stream import DoublePipe, ShellStream
from hxsize.core.problem import Pinch, Problem
from hxsize.core.sides import Side
from hxsize.core.streams.base import Film, Passage
from hxsize.core.streams.one_phase import OnePhasePassage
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

    def _behind_the_bore(self, film: Film) -> tuple[Array, Array]:
        """Returns the temperature that the shell's bore would have if it lost nothing, and the resistance to it."""
        if (shell := film.shell) is None:
            return film.bulk, 1.0 / ((film.coefficient - film.radiant) * np.pi * self._shell.bore)
        conductance = (shell.to_the_shell + shell.to_the_tube) * self.passages[1].channel.bare_surface
        return film.bulk + shell.share_from_the_tube * (film.wall - film.bulk), 1.0 / conductance

    def _inner_resistance(self, film: Film) -> Array:
        """The film and the fouling on the shell's bore are the annulus's own."""
        hardware, bore = self.problem.hardware, self._shell.bore
        metal = np.log(self.ambient.diameter / bore) / (
            2.0 * np.pi * np.nan_to_num(hardware.wall_conductivity, nan=np.inf)
        )
        return np.asarray(self._behind_the_bore(film)[1] + self.passages[1].stream.fouling / (np.pi * bore) + metal)

    def exposure(self, films: list[Film]) -> Exposure:
        inner = self._behind_the_bore(films[1])[0], self._inner_resistance(films[1])
        return self.ambient.expose(*inner, self.grid.leg_length)

    def _lost(self, film: Film, exposure: Exposure) -> Array:
        """Returns what a metre of the shell loses."""
        difference = self._behind_the_bore(film)[0] - self.ambient.temperature
        return difference / (self._inner_resistance(film) + exposure.resistance)

    def shell_wall(self, films: list[Film], exposure: Exposure | None) -> Array:
        assert exposure is not None
        temperature, resistance = self._behind_the_bore(films[1])
        return temperature - self._lost(films[1], exposure) * resistance

    def with_a_colder_shell(self, films: list[Film]) -> list[Film]:
        if films[1].shell is None:
            return films
        passage = cast(OnePhasePassage, self.passages[1])
        return [films[0], passage.with_radiation(films[1], self._lost(films[1], self.exposure(films)))]

    def leak(self, films: list[Film], resistance: Array) -> Leak:
        """The tube radiates to a cold shell. The two streams make that heat good, each by its nearness to the wall."""
        film, exposure, width = films[1], self.exposure(films), self.grid.width
        conductance = width / (self._inner_resistance(film) + exposure.resistance)
        if film.shell is None:
            return Leak(conductance)
        lost = width * self._lost(film, exposure)
        from_the_tube = lost * film.shell.share_from_the_tube * film.film_resistance / resistance
        from_the_bulk = conductance * (film.bulk - self.ambient.temperature)
        return Leak(conductance, (-from_the_tube, from_the_bulk - (lost - from_the_tube)))

    def gain(self, passage: Passage, iteration: Iteration) -> Array:
        assert iteration.loss is not None
        lost = iteration.loss.sum(axis=1) * self.problem.hardware.trains * (passage.side == "annulus")
        return np.asarray(super().gain(passage, iteration) - lost)

    def delivered(self, iteration: Iteration) -> Array:
        passage = self.passages[self._shell.target_side == "annulus"]
        return passage.sign * (self.gain(passage, iteration) - self.friction_heat(passage, iteration))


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
