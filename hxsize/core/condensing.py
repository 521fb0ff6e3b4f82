"""A vapour in its channel: from the wall's temperature to the film of condensate."""

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.feed import Side, Vapour
from hxsize.core.grid import Grid
from hxsize.core.passage import Film, Local, Passage
from hxsize.core.problem import Problem
from hxsize.correlations import sources
from hxsize.correlations.condensing import chato, falling_film, nusselt_horizontal
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.joins import Use
from hxsize.correlations.scatter import CONDENSING_H
from hxsize.properties.scaled import SCALABLE
from hxsize.properties.table import GRAVITY

_LEAST_DIFFERENCE = 1e-9  # K; with none, h would be infinite
_PASSES = 14  # each leaves about a quarter of the last one's error in the film's Re


class CondensingPassage(Passage):
    """Its Re and its regime are NaN: those of one phase do not apply."""

    stream: Vapour

    def __init__(self, problem: Problem, side: Side, grid: Grid, heated: bool) -> None:
        super().__init__(problem, side, grid, heated)
        line, saturation = self.stream.line, self.stream.inlet_temperature
        self._grid, self._latent, self._vapour = grid, line.latent_heat(saturation), line.vapour_density(saturation)
        self._starts_at_top = (-self.rising if self.backward else self.rising)[:: grid.segments, None] < 0.0

    def local(self, bulk: Array, wall: Array) -> Local:
        unknown = np.full_like(bulk, np.nan)
        return Local(bulk, wall, self.setting.but(re=unknown, pr=unknown, gr=unknown), unknown, np.full_like(bulk, 1e3))

    def feels_wall_condition(self, c: Conditions) -> bool:
        return False

    def uses(self, c: Conditions) -> list[Use]:
        level = sources.CHATO if self.side == "tube" else sources.NUSSELT_FILM
        source = level if c.horizontal else sources.FALLING_FILM
        return [Use(source, np.ones((1, 1), dtype=bool), c.re)] if self.stream.coefficient is None else []

    def _from_top(self, cells: Array) -> Array:
        """The integral from the top of each leg, which starts dry."""
        legs = (cells * self._grid.width).reshape(len(cells), -1, self._grid.segments)
        passed = np.where(self._starts_at_top, legs.cumsum(axis=2), legs[:, :, ::-1].cumsum(axis=2)[:, :, ::-1])
        return np.asarray((passed - 0.5 * legs).reshape(cells.shape))

    def _coefficient(self, local: Local) -> Array:
        stream, hardware = self.stream, self.channel.hardware
        dt = np.maximum(local.bulk - local.wall, _LEAST_DIFFERENCE)
        rho, cp, mu, k = (stream.fluid.at(name, local.bulk - 0.5 * dt) for name in SCALABLE)
        factor = stream.factor if stream.error is None else stream.factor * np.exp(stream.error * CONDENSING_H)
        if self.setting.horizontal and self.side == "tube":
            return factor * chato(dt, hardware.bore, rho, self._vapour, mu, k, cp, self._latent)
        if self.setting.horizontal:
            single = nusselt_horizontal(dt, hardware.outer_diameter, rho, self._vapour, mu, k, cp, self._latent)
            return factor * single * np.power(hardware.tubes, -1 / 8)
        scale = factor * k / np.cbrt(np.square(mu / rho) / GRAVITY)
        growth = scale * dt / (stream.heat_of_a_kilogram + 0.68 * cp * dt)
        re = np.power(16 / 3 * 1.10 * self._from_top(growth) / mu, 0.75)  # Nusselt's smooth film
        for _ in range(_PASSES):
            re = 4.0 * self._from_top(growth * falling_film(re, mu * cp / k)) / mu
        return scale * falling_film(re, mu * cp / k)

    def film(self, local: Local, flux_weight: Number) -> Film:
        if self.stream.coefficient is not None:
            return super().film(local, flux_weight)
        coefficient, surface = self._coefficient(local), self.channel.bare_surface
        return Film(*local, coefficient, 1.0 / (surface * coefficient), self.stream.fouling / surface)
