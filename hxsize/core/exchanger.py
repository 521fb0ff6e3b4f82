"""The exchanger as a map from a guessed state to a better one. The solution is its fixed point."""

from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, Number, lean
from hxsize.core.balance import exchange, inverse_rate
from hxsize.core.grid import make_grid
from hxsize.core.passage import Film, Passage
from hxsize.core.problem import Flux, Problem, Surroundings


class Sweep(NamedTuple):
    """One pass over the exchanger, from `guess` to the improved `state`."""

    guess: Array
    state: Array
    error: Array  # how far the state moved, for each point
    films: list[Film]
    resistance: Array  # for a metre, from one bulk to the other
    heat: Array  # in each cell, for one kelvin of `Exchanger.drive`
    log_ratio: Array  # of the temperature differences at each section's two ends


class Exchanger:
    """A batch of points that share a grid's shape and a direction of heat flow.

    A state runs over (points, rows, cells), and every entry is of order one. Row 0 is the heat passed by the end
    of each cell, as a share of the most that could be. The next rows are each film's share of the resistance,
    which places its wall between the two bulks.
    """

    def __init__(self, problem: Problem, segments: int) -> None:
        hardware, other = problem.hardware, problem.other
        self.problem, self.grid = problem, make_grid(hardware, segments)
        self.tube_heated = bool(problem.tube_heated()[0])
        self.passages = [
            Passage(problem, side, self.grid, self.tube_heated == (side == "tube")) for side in problem.streams
        ]
        tube, outer_surface = self.passages[0], np.pi * hardware.outer_diameter * hardware.tubes
        thickness = np.log(hardware.outer_diameter / hardware.bore)
        self.wall_resistance = thickness / (2.0 * np.pi * hardware.wall_conductivity * hardware.tubes)
        self.outside_resistance: Number = other.resistance / outer_surface if isinstance(other, Surroundings) else 0.0
        self._fixed_resistance = lean(self.wall_resistance + self.outside_resistance)
        self.far = problem.far_temperature()
        if isinstance(other, Flux):
            # With no far temperature, shares are of the resistance of a film at Nu = 1.
            conductivity = tube.stream.fluid.at("conductivity", tube.stream.inlet_temperature)
            self.unit_resistance = 1.0 / (np.pi * conductivity * hardware.tubes)
            self.drive = np.abs(other.heat_flux) * tube.channel.bare_surface * self.unit_resistance
            self.capacity = self.grid.section_length / self.unit_resistance
            self.ceiling = np.inf
        elif self.far is not None:
            near = tube.stream.inlet_temperature
            self.drive = np.abs(self.far - near)
            rates = [p.flow * p.stream.fluid.mean_specific_heat(near, self.far) for p in self.passages]
            self.capacity = np.minimum(rates[0], rates[-1])
            self.ceiling = 1.01  # rounding can put a fixed point just above 1
        self._most_heat = lean((self.drive * self.capacity)[:, :, None])
        self._width = self.grid.by_section(self.grid.width)
        self._flows = [lean(passage.flow) for passage in self.passages]
        self._per_capacity, self._per_drive = lean(1.0 / self.capacity), lean(1.0 / (self.drive + 1e-3))

    def take(self, points: Index) -> "Exchanger":
        return Exchanger(self.problem.take(points), self.grid.segments)

    def start(self, heat: float, wall: float) -> Array:
        """A guess: a share of the most heat, passed evenly, and one share of the resistance for every film."""
        grid = self.grid
        state = np.full((self.problem.count, 1 + len(self.passages), grid.width.shape[1]), wall)
        passed = self._width.cumsum(axis=2).reshape(grid.width.shape) / grid.section_length
        state[:, 0] = passed * (1.0 if self.far is None else heat / grid.sections)
        return state

    def node_heat(self, state: Array) -> Array:
        """The heat passed by each node, over (points, sections, nodes)."""
        passed = self.grid.by_section(state[:, 0])
        heat = np.zeros((*passed.shape[:2], passed.shape[2] + 1))
        np.multiply(passed, self._most_heat, out=heat[:, :, 1:])
        return heat

    def across(self, temperatures: list[Array]) -> Array:
        """The far side's temperature less the tube stream's."""
        if self.far is None:
            return self.passages[0].sign * self.drive
        return (temperatures[1] if len(temperatures) == 2 else self.far) - temperatures[0]

    def error(self, residual: Array, across: Array) -> Array:
        """The greatest residual of each point. A film's share counts by how far it moves the wall."""
        weighted = residual.copy()
        weighted[:, -len(self.passages) :] *= (across * self._per_drive)[:, None, :]
        greatest: Array = np.abs(weighted, out=weighted).max(axis=(1, 2))
        return greatest

    def films(self, bulks: list[Array], across: Array, shares: Array) -> tuple[list[Film], Array, Array]:
        """Both films, the whole resistance, and the films' improved shares of it."""
        films = [self.passages[0].film(bulks[0], bulks[0] + shares[:, 0] * across)]
        if len(bulks) == 2:
            films.append(self.passages[1].film(bulks[1], bulks[1] - shares[:, 1] * across))
        resistance = films[0].film_resistance + (films[0].fouling_resistance + self._fixed_resistance)
        for film in films[1:]:
            resistance = resistance + film.film_resistance + film.fouling_resistance
        improved = np.empty_like(shares)
        for row, film in enumerate(films):
            np.divide(film.film_resistance, self.unit_resistance if self.far is None else resistance, improved[:, row])
        return films, resistance, improved

    def exchange(self, conductance: Array, inverse_rates: list[Array]) -> tuple[Array, Array]:
        other = inverse_rates[1] if len(inverse_rates) == 2 else 0.0
        return exchange(conductance, inverse_rates[0], other, self.passages[-1].backward, self.passages[0].in_series)

    def sweep(self, state: Array) -> Sweep:
        grid, cells = self.grid, (len(state), -1)
        passed = self.node_heat(state)
        nodes = [p.stream.fluid.temperature(p.node_enthalpy(passed)) for p in self.passages]
        bulks: list[Array] = [(0.5 * (node[:, :, 1:] + node[:, :, :-1])).reshape(cells) for node in nodes]
        improved, across = np.empty_like(state), self.across(bulks)
        films, resistance, improved[:, 1:] = self.films(bulks, across, state[:, 1:])
        heat: Array
        log_ratio: Array
        if self.far is None:
            heat = self._width / grid.by_section(self.unit_resistance * np.ones_like(resistance))
            log_ratio = np.zeros(heat.shape[:2])
        else:
            step = passed[:, :, 1:] - passed[:, :, :-1]
            rates = [
                inverse_rate(node[:, :, 1:] - node[:, :, :-1], step, grid.by_section(film.specific_heat * flow))
                for node, film, flow in zip(nodes, films, self._flows, strict=True)
            ]
            heat, log_ratio = self.exchange(self._width / grid.by_section(resistance), rates)
        np.multiply(heat.cumsum(axis=2).reshape(cells), self._per_capacity, improved[:, 0])
        return Sweep(
            state, improved, self.error(improved - state, across), films, resistance, heat.reshape(cells), log_ratio
        )

    def duty(self, sweep: Sweep) -> Array:
        """The heat passed in all trains together."""
        duty: Array = sweep.heat.sum(axis=1) * self.drive[:, 0] * self.problem.hardware.trains
        return duty
