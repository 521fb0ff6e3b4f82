"""A heat flux that is imposed on the bore."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Number, column
from hxsize.core.exchanger import Exchanger, equations
from hxsize.core.problem import OuterSide, Pinch, PinchCause, Problem
from hxsize.core.streams.base import Bulk, Feed, Film, Local
from hxsize.core.streams.pressure import LEAST_ROW
from hxsize.core.unit.ambient import Exposure
from hxsize.core.unit.hardware import Hardware


class HeatedTube(Exchanger):
    """With no temperature beyond the wall, shares are of the resistance of a film at Nu = 1."""

    def __init__(self, problem: Problem, segments: int, heat_flux: Array) -> None:
        conductivity = problem.tube.fluid.at("conductivity", problem.tube.inlet_temperature)
        self._heat_flux, self._unit_resistance = heat_flux, 1.0 / (np.pi * conductivity * problem.hardware.tubes)
        super().__init__(problem, segments)
        self.floor = (
            np.repeat([0.0, *[LEAST_ROW] * len(self.marches), 0.0], len(self.grid.leg)) if self.marches else 0.0
        )

    def scales(self) -> tuple[Array, Array]:
        drive = np.abs(self._heat_flux) * self.passages[0].channel.bare_surface * self._unit_resistance
        return drive, self.grid.section_length / self._unit_resistance

    def start(self, heat: float, wall: float) -> Array:
        return super().start(1.0, wall)

    def across(self, temperatures: list[Array]) -> Array:
        return self.passages[0].sign * self.drive

    def flux_weights(self, states: list[Local], shares: Array) -> list[Number]:
        return [1.0]

    def outer_resistances(self, exposure: Exposure | None) -> dict[str, Number]:
        return {"outside": 0.0}

    def facing(self, row: int, bulks: list[Bulk], films: list[Film]) -> tuple[tuple[Array, Array], Array]:
        """A huge difference behind a huge resistance lets the same heat through any film."""
        huge = np.full_like(films[0].bulk, 1e7)
        return (huge * self.across([]),) * 2, huge * self._unit_resistance

    def whole_resistance(self, resistance: Array) -> Array:
        return self._unit_resistance

    def pass_heat(self, passed: Array, nodes: list[Array], films: list[Film], resistance: Array) -> tuple[Array, Array]:
        heat = self._width / self.grid.by_section(self._unit_resistance * np.ones_like(resistance))
        return heat, np.zeros(heat.shape[:2])

    def settle(self, state: Array) -> Array:
        """The heat is known, so each wall is a root of its own, sought from the bulk outward. Any pressure follows."""
        state = self.start(1.0, 0.0)
        for _ in range(8 if self.marches else 1):
            state[:, -1] = 0.0
            below, above = state[:, -1].copy(), np.full_like(state[:, -1], np.inf)
            state[:, -1] = self.iterate(state).state[:, -1] / 8.0
            for _ in range(120):
                too_low = self.iterate(state).state[:, -1] > state[:, -1]
                below, above = np.where(too_low, state[:, -1], below), np.where(too_low, above, state[:, -1])
                state[:, -1] = np.where(np.isinf(above), 1.3 * below, (below + above) / 2.0)
            state[:, 1:-1] = self.iterate(state).state[:, 1:-1]
        return state


@dataclass(frozen=True)
class ImposedFlux(OuterSide):
    """Positive heats."""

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
        return Pinch(problem.each(np.where(self.heat_flux == 0.0, 0.0, np.inf)), problem.each(column(np.nan)))

    def pinch_cause(self, problem: Problem, pinch: Pinch) -> PinchCause:
        return "no-flux"


@equations.register
def _(outer: ImposedFlux, problem: Problem, segments: int) -> Exchanger:
    return HeatedTube(problem, segments, outer.heat_flux)
