"""The equations that all exchangers share in which a temperature difference drives the heat."""

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.exchanger import Exchanger, HeatPassed, Iteration, Performance
from hxsize.core.numerics.balance import exchange, inverse_rate, log_mean, mean_decay
from hxsize.core.problem import Problem
from hxsize.core.streams.base import Bulk, Film, Local, steps


class DrivenExchanger(Exchanger):
    """An exchanger whose outer side keeps its temperature, unless a subclass says otherwise."""

    ceiling: Number = 1.01  # rounding can put a fixed point just above 1

    def __init__(self, problem: Problem, segments: int) -> None:
        self.inlets = problem.tube.inlet_temperature, problem.outer.driving_temperature
        ends = zip(problem.streams.values(), self.inlets[::-1], strict=False)
        self._rates = [stream.mean_rate(other_inlet) for stream, other_inlet in ends]
        super().__init__(problem, segments)

    def scales(self) -> tuple[Array, Array]:
        rates = [
            rate / self.problem.hardware.branches_of(p.side) for rate, p in zip(self._rates, self.passages, strict=True)
        ]
        return np.abs(self.inlets[1] - self.inlets[0]), np.minimum(rates[0], rates[-1])

    def temperature_difference(self, temperatures: list[Array]) -> Array:
        return self.inlets[1] - temperatures[0]

    def flux_weights(self, states: list[Local], shares: Array) -> list[Number]:
        return [1.0 - shares[:, 0]]

    def outer_inverse_rate(self, inverse_rates: list[Array]) -> Number:
        return 0.0

    def outer_outlet(self, outlets: list[Array]) -> Array:
        return self.inlets[1][:, 0]

    def _exchange(
        self, bulks: list[Bulk], films: list[Film], resistance: Array, shape: tuple[int, ...]
    ) -> tuple[Array, Array]:
        """Solves the heat balance of the cells, chained along the last axis of `shape`."""
        rates = [
            inverse_rate(steps(bulk.nodes), steps(bulk.heat), p.capacity_rate(film.specific_heat)).reshape(shape)
            for p, bulk, film in zip(self.passages, bulks, films, strict=True)
        ]
        conductance, outer = (self.grid.width / resistance).reshape(shape), self.outer_inverse_rate(rates)
        return exchange(conductance, rates[0], outer, self.passages[-1].backward, self.passages[0].in_series)

    def pass_heat(self, bulks: list[Bulk], films: list[Film], resistance: Array) -> HeatPassed:
        heat, log_ratio = self._exchange(bulks, films, resistance, (len(resistance), self.grid.sections, -1))
        heat = heat.reshape(resistance.shape)
        return HeatPassed((self.grid.accumulated(heat) / self.capacity_rate)[:, None], heat, log_ratio)

    def cell_heats(
        self, bulks: list[Bulk], films: list[Film], resistance: Array, friction: tuple[Number, ...]
    ) -> list[Array]:
        """Returns each stream's heat in each cell on its own. A bulk's nodes are where it enters and leaves it."""
        heat, _ = self._exchange(bulks, films, resistance, (-1, 1, 1))
        difference = self.temperature_difference([bulk.nodes[:, :, 0] for bulk in bulks])
        return [heat.reshape(resistance.shape) * self.passages[0].sign * difference] * len(self.passages)

    def heat_spans(self) -> list[Array]:
        """Returns the most heat that each stream's state can hold."""
        ends = zip(self.passages, self.inlets[::-1], strict=False)
        return [p.heat_between(p.stream.inlet_temperature, end) for p, end in ends]

    def heat_rows(self, heats: list[Array]) -> Array:
        heat = heats[-1 if self.passages[0].stream.holds_temperature else 0]  # such a stream's state holds no heat
        return np.asarray(self.grid.accumulated(heat) / (self.driving_difference * self.capacity_rate))[:, None]

    def bounded(self, outlet: Array) -> Array:
        return np.minimum(np.maximum(outlet, np.minimum(*self.inlets)), np.maximum(*self.inlets))

    def performance(self, iteration: Iteration, outlets: list[Array], conductance: Array) -> Performance:
        most = self._rates
        rates = [p.stream.mean_rate(outlet[:, None]) for p, outlet in zip(self.passages, outlets, strict=True)]
        (tube_in, outer_in), tube_out, outer_out = self.inlets, outlets[0], self.outer_outlet(outlets)
        if self.passages[-1].backward:
            ends = np.abs(outer_out - tube_in[:, 0]), np.abs(outer_in[:, 0] - tube_out)
        else:
            ends = self.driving_difference[:, 0], np.abs(outer_out - tube_out)
        # At a pinch the lesser difference is lost to rounding, but the solver still has its logarithm.
        lmtd = np.maximum(*ends) * mean_decay(iteration.log_ratio[:, 0]) if self.grid.sections == 1 else log_mean(*ends)
        per_kelvin = iteration.heat.sum(axis=1) * self.problem.hardware.trains
        effectiveness = np.minimum(per_kelvin / np.minimum(most[0], most[-1])[:, 0], 1.0)
        if all(stream.holds_temperature for stream in self.problem.streams.values()):
            return Performance(lmtd)
        return Performance(lmtd, effectiveness, conductance / np.minimum(rates[0], rates[-1])[:, 0])
