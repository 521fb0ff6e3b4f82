"""A heat flux that is imposed on the bore."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Number, column
from hxsize.core.exchanger import Exchanger, HeatPassed, Iteration, equations
from hxsize.core.numerics.balance import inverse_rate, share_of
from hxsize.core.numerics.wall_conduction import Neighbour, conducted
from hxsize.core.problem import OuterSide, Pinch, PinchCause, Problem
from hxsize.core.streams.base import Bulk, Feed, Film, Local, middle, steps
from hxsize.core.streams.pressure import LEAST_ROW
from hxsize.core.unit.ambient import Exposure
from hxsize.core.unit.hardware import Hardware

_LEAST_SHARE = 0.01  # beyond a Nu of 100, the film moves the wall too little to be found as closely


class HeatedTube(Exchanger):
    """There is no temperature beyond the wall, so the state holds the film's resistance over that at Nu = 1."""

    def __init__(self, problem: Problem, segments: int, heat_flux: Array) -> None:
        conductivity = problem.tube.fluid.at("conductivity", problem.tube.inlet_temperature)
        conductivity = np.nan_to_num(conductivity, nan=1.0)  # with a given film coefficient, any scale will do
        self._heat_flux, self._unit_resistance = heat_flux, 1.0 / (np.pi * conductivity * problem.hardware.tubes)
        super().__init__(problem, segments)
        if problem.is_chained:
            least_heat = -np.inf if problem.slight else 0.0
            self.floor = np.repeat([least_heat, *[LEAST_ROW] * len(self.marches), 0.0], len(self.grid.leg))

    def iterate(self, state: Array) -> Iteration:
        """The film's share is 1/Nu here, and so far below one. Its residual is judged against its own size."""
        iteration = super().iterate(state)
        size = np.maximum(iteration.state[:, -1].max(axis=1), _LEAST_SHARE)
        of_the_film = np.abs(iteration.residual[:, -1]).max(axis=1) / size
        return iteration._replace(error=np.maximum(iteration.error, of_the_film))

    def scales(self) -> tuple[Array, Array]:
        passage, rate, slight = self.passages[0], self.grid.section_length / self._unit_resistance, self.problem.slight
        self._drive = np.abs(self._heat_flux) * passage.channel.bare_surface * self._unit_resistance
        if not slight or slight.friction is None:
            return self._drive, rate
        inlet = passage.stream.inlet_temperature
        return self._drive + passage.heat_between(inlet, inlet + slight.warming) / rate + 1e-12, rate

    def even_state(self, heat: float, wall: float) -> Array:
        """All of the imposed heat passes, whatever is guessed."""
        return super().even_state(1.0, wall)

    def first_guess(self) -> Array:
        """A cooled wall starts from its bulk. A very cold one thickens a liquid so much that it would stay cold."""
        return super().first_guess() if self.tube_heated else self.even_state(heat=1.0, wall=0.0)

    def temperature_difference(self, temperatures: list[Array]) -> Array:
        return self.passages[0].sign * self._drive

    def flux_weights(self, states: list[Local], shares: Array) -> list[Number]:
        return [1.0]

    def outer_resistances(self, exposure: Exposure | None) -> dict[str, Number]:
        return {"outside": 0.0}

    def beyond_film(self, row: int, bulks: list[Bulk], films: list[Film]) -> tuple[tuple[Array, Array], Array]:
        """A huge difference behind a huge resistance lets the same heat through any film."""
        huge = np.full_like(films[0].bulk, 1e7)
        return (huge * self.temperature_difference([]),) * 2, huge * self._unit_resistance

    def whole_resistance(self, resistance: Array) -> Array:
        return self._unit_resistance

    def pass_heat(self, bulks: list[Bulk], films: list[Film], resistance: Array) -> HeatPassed:
        heat = self.grid.width / self._unit_resistance * np.ones_like(resistance)
        log_ratio, passage = np.zeros((len(heat), self.grid.sections)), self.passages[0]
        if not self.problem.slight:
            return HeatPassed((self.grid.accumulated(heat) / self.capacity_rate)[:, None], heat, log_ratio)
        gained: Array = passage.sign * heat * self._drive
        friction = self.friction_in_cells(bulks, films)
        if self.wall_links is not None:
            gained, films = self._conducting(bulks[0], films[0], gained, gained + friction[0])
        rows = self.heat_rows([passage.sign * (gained + friction[0])])
        return HeatPassed(rows, passage.sign * gained / self.driving_difference, log_ratio, None, friction, films)

    def heat_rows(self, heats: list[Array]) -> Array:
        return share_of(self.grid.accumulated(heats[0]), self._most_heat)[:, None]

    def _conducting(self, bulk: Bulk, film: Film, imposed: Array, plain: Array) -> tuple[Array, list[Film]]:
        """Returns the heat that reaches the stream in each cell, and the film on its true wall."""
        assert self.wall_links is not None
        passage, grid = self.passages[0], self.grid
        rate = inverse_rate(passage.isobaric_rise(bulk), steps(bulk.heat), passage.capacity_rate(film.specific_heat))
        conductance = grid.width / (film.film_resistance + film.fouling_resistance + 0.5 * self.wall_resistance)
        # The bulk is taken back to where it would be without conduction.
        ahead = passage.sign * middle(bulk.heat) - middle(passage.since_inlet(grid.from_zero(grid.accumulated(plain))))
        plain_bulk = bulk.mean - ahead * rate
        found = conducted(
            plain_bulk + imposed / conductance, self.wall_links, [Neighbour(conductance, rate, passage.upstream)]
        )
        return imposed + found.heats[0], [self.with_a_conducting_wall(film, found.wall, imposed + found.heats[0])]


@dataclass(frozen=True)
class ImposedFlux(OuterSide):
    """A positive flux heats the stream, and a negative one cools it."""

    imposes_heat = True
    heat_flux: Array
    fixed_power: Array | None = None  # if there is one, it stays as it is when a search changes the length

    @property
    def driving_temperature(self) -> Array:
        return column(np.nan)

    def heats(self, tube: Feed) -> Array:
        return self.heat_flux

    def supplied(self, hardware: Hardware) -> Array:
        return self.flux_in(hardware) * hardware.inner_area()

    def flux_in(self, hardware: Hardware) -> Array:
        return self.heat_flux if self.fixed_power is None else self.fixed_power / hardware.inner_area()

    def pinch(self, problem: Problem, approach: Number) -> Pinch:
        return Pinch(problem.per_point(np.where(self.heat_flux == 0.0, 0.0, np.inf)), problem.per_point(column(np.nan)))

    def pinch_cause(self, problem: Problem, pinch: Pinch) -> PinchCause:
        return "no-flux"


@equations.register
def _(outer: ImposedFlux, problem: Problem, segments: int) -> Exchanger:
    return HeatedTube(problem, segments, outer.flux_in(problem.hardware))
