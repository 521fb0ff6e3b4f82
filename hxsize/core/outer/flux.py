"""A heat flux that is imposed on the bore."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Number, column
from hxsize.core.exchanger import Exchanger, HeatPassed, Iteration, equations
from hxsize.core.problem import OuterSide, Pinch, PinchCause, Problem
from hxsize.core.streams.base import Bulk, Feed, Film, Local
from hxsize.core.streams.pressure import LEAST_ROW
from hxsize.core.unit.ambient import Exposure
from hxsize.core.unit.hardware import Hardware

_LEAST_SHARE = 0.01  # beyond a Nu of 100, the film moves the wall too little to be found as closely


class HeatedTube(Exchanger):
    """There is no temperature beyond the wall, so the state holds the film's resistance over that at Nu = 1."""

    def __init__(self, problem: Problem, segments: int, heat_flux: Array) -> None:
        conductivity = problem.tube.fluid.at("conductivity", problem.tube.inlet_temperature)
        self._heat_flux, self._unit_resistance = heat_flux, 1.0 / (np.pi * conductivity * problem.hardware.tubes)
        super().__init__(problem, segments)
        self.floor = (
            np.repeat([0.0, *[LEAST_ROW] * len(self.marches), 0.0], len(self.grid.leg)) if self.marches else 0.0
        )

    def iterate(self, state: Array) -> Iteration:
        """The film's share is 1/Nu here, and so far below one. Its residual is judged against its own size."""
        iteration = super().iterate(state)
        size = np.maximum(iteration.state[:, -1].max(axis=1), _LEAST_SHARE)
        of_the_film = np.abs(iteration.residual[:, -1]).max(axis=1) / size
        return iteration._replace(error=np.maximum(iteration.error, of_the_film))

    def scales(self) -> tuple[Array, Array]:
        drive = np.abs(self._heat_flux) * self.passages[0].channel.bare_surface * self._unit_resistance
        return drive, self.grid.section_length / self._unit_resistance

    def even_state(self, heat: float, wall: float) -> Array:
        """All of the imposed heat passes, whatever is guessed."""
        return super().even_state(1.0, wall)

    def temperature_difference(self, temperatures: list[Array]) -> Array:
        return self.passages[0].sign * self.driving_difference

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
        rows = (self.grid.accumulated(heat) / self.capacity_rate)[:, None]
        return HeatPassed(rows, heat, np.zeros((len(heat), self.grid.sections)))


@dataclass(frozen=True)
class ImposedFlux(OuterSide):
    """A positive flux heats the stream, and a negative one cools it."""

    imposes_heat = True
    heat_flux: Array

    @property
    def driving_temperature(self) -> Array:
        return column(np.nan)

    def heats(self, tube: Feed) -> Array:
        return self.heat_flux

    def supplied(self, hardware: Hardware) -> Array:
        return self.heat_flux * (np.pi * hardware.bore * hardware.tubes * hardware.length)

    def pinch(self, problem: Problem, approach: Number) -> Pinch:
        return Pinch(problem.per_point(np.where(self.heat_flux == 0.0, 0.0, np.inf)), problem.per_point(column(np.nan)))

    def pinch_cause(self, problem: Problem, pinch: Pinch) -> PinchCause:
        return "no-flux"


@equations.register
def _(outer: ImposedFlux, problem: Problem, segments: int) -> Exchanger:
    return HeatedTube(problem, segments, outer.heat_flux)
