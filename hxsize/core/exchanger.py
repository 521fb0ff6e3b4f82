"""The exchanger as a map from a guessed state to a better one. The solution is its fixed point."""

from abc import ABC, abstractmethod
from functools import singledispatch
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, Mask, Number, collapse, greatest, operand
from hxsize.core.problem import OuterSide, Problem
from hxsize.core.sides import Side
from hxsize.core.streams.base import Bulk, Film, Local, Passage
from hxsize.core.streams.pressure import LEAST_RATIO, PressureMarch
from hxsize.core.unit.ambient import Exposure
from hxsize.core.unit.grid import make_grid
from hxsize.records import ABSENT


class Iteration(NamedTuple):
    """One pass over the exchanger, from `guess` to the improved `state`."""

    guess: Array
    state: Array
    residual: Array  # how far the state moved
    error: Array  # the greatest of that, for each point
    bulks: list[Bulk]
    films: list[Film]
    resistance: Array  # for a metre, from the tube's bulk to the other side's
    heat: Array  # in each cell, for one kelvin of `Exchanger.drive`
    log_ratio: Array  # of the temperature differences at each section's two ends
    loss: Array | None = None  # from each cell of the shell to its surroundings


class Performance(NamedTuple):
    lmtd: Array = ABSENT
    effectiveness: Array = ABSENT
    ntu: Array = ABSENT


class Exchanger(ABC):
    """Points that share a grid's shape and a direction of heat flow. Each outer side has its own subclass.

    A state runs over (points, rows, cells), and every entry is of order one. Row 0 is the heat transferred by the end
    of each cell, as a share of the most that could be. The last rows are each film's share of the resistance,
    which places its wall between the two bulks. Between them is a row for each stream that follows its pressure.
    """

    floor: Number = 0.0  # of every entry of a state
    ceiling: Number = np.inf

    def __init__(self, problem: Problem, segments: int) -> None:
        hardware = problem.hardware
        self.problem, self.grid = problem, make_grid(hardware, segments)
        self.tube_heated = bool(problem.tube_heated()[0])
        self.passages = [
            stream.passage(hardware, side, self.grid, self.tube_heated == (side == "tube"), problem.outer.imposes_heat)
            for side, stream in problem.streams.items()
        ]
        self.marches = {row: PressureMarch(p) for row, p in enumerate(self.passages) if p.stream.follows_pressure}
        self.wall_resistance = hardware.wall_resistance()
        self.drive, self.capacity = self.scales()
        self._fixed_resistance = collapse(self.wall_resistance)
        self._most_heat = operand(np.where(np.isinf(self.capacity), 0.0, self.drive * self.capacity)[:, :, None])
        self._width = self.grid.by_section(self.grid.width)
        self._per_capacity, self._per_drive = operand(1.0 / self.capacity), operand(1.0 / (self.drive + 1e-3))

    @abstractmethod
    def scales(self) -> tuple[Array, Array]:
        """A temperature difference and a capacity rate, whose product is about the most heat that could pass.

        The rate is infinite if every stream holds its temperature. Row 0 of the state then stays zero.
        """

    @abstractmethod
    def across(self, temperatures: list[Array]) -> Array:
        """The outer side's temperature less the tube stream's, from each stream's."""

    @abstractmethod
    def flux_weights(self, states: list[Local], shares: Array) -> list[Number]:
        """Each film's w, which says how its wall's temperature runs along the flow."""

    @abstractmethod
    def pass_heat(self, passed: Array, nodes: list[Array], films: list[Film], resistance: Array) -> tuple[Array, Array]:
        """With the resistances frozen: each cell's heat for a kelvin of `drive`, and each section's log ratio."""

    @abstractmethod
    def settle(self, state: Array) -> Array | None:
        """The steady state of a single point by a sure but slow method, or None if it is not reached."""

    def whole_resistance(self, resistance: Array) -> Array:
        """What the films' shares are shares of."""
        return resistance

    def with_outside(self, bulk: Array, resistance: Array) -> Array:
        """The resistance, with whatever lies outside a single tube and changes with temperature."""
        return resistance

    def exposure(self, films: list[Film]) -> Exposure | None:
        """The outermost surface, if it has surroundings."""
        return None

    def shell_wall(self, films: list[Film], exposure: Exposure | None) -> Array | None:
        """The shell's bore, as the annulus stream touches it, if heat passes through it."""
        return None

    def outer_resistances(self, exposure: Exposure | None) -> dict[str, Number]:
        """For a metre of a tube that no stream surrounds: the layers beyond its wall."""
        return {}

    def wants_finer_grid(self, iteration: Iteration) -> Mask | bool:
        """For a cause that the resistance's roughness does not show."""
        return any(passage.wants_finer_grid() for passage in self.passages)

    def bounded(self, outlet: Array) -> Array:
        """An outlet temperature, rid of any overshoot by the solver's tolerance."""
        return outlet

    def performance(self, iteration: Iteration, outlets: list[Array], conductance: Array) -> Performance:
        return Performance()

    def take(self, points: Index) -> "Exchanger":
        return exchanger_of(self.problem.take(points), self.grid.segments)

    def start(self, heat: float, wall: float) -> Array:
        """A guess: a share of the most heat, passed evenly, and one share of the resistance for every film."""
        grid = self.grid
        state = np.full((self.problem.count, 1 + len(self.passages), grid.width.shape[1]), wall)
        passed = self._width.cumsum(axis=2).reshape(grid.width.shape) / grid.section_length
        state[:, 0] = passed * (heat / grid.sections)
        return self.adopt(state)

    def adopt(self, state: Array) -> Array:
        """A state of its own, from one that may have only the heat and the films' shares."""
        if not self.marches or state.shape[1] > 1 + len(self.passages):
            return state
        return np.concatenate([state[:, :1], *[0.0 * state[:, :1]] * len(self.marches), state[:, 1:]], axis=1)

    def node_heat(self, state: Array) -> Array:
        """The heat transferred by each node, over (points, sections, nodes)."""
        passed = self.grid.by_section(state[:, 0])
        heat = np.zeros((*passed.shape[:2], passed.shape[2] + 1))
        np.multiply(passed, self._most_heat, out=heat[:, :, 1:])
        return heat

    def stream_heats(self, state: Array) -> list[Array]:
        """Each stream's heat since its inlet, over (points, sections, nodes)."""
        heat = self.node_heat(state)
        return [passage.since_inlet(heat) for passage in self.passages]

    def ratios(self, state: Array) -> list[Array | None]:
        """Each stream's pressure over its inlet's, at the nodes, if it follows it."""
        ratios: list[Array | None] = [None] * len(self.passages)
        for place, (row, march) in enumerate(self.marches.items(), start=-len(self.passages) - len(self.marches)):
            ratios[row] = march.ratio(state[:, place])
        return ratios

    def bulks(self, state: Array) -> list[Bulk]:
        return [
            p.bulk(heat, ratio)
            for p, heat, ratio in zip(self.passages, self.stream_heats(state), self.ratios(state), strict=True)
        ]

    def march(self, improved: Array, bulks: list[Bulk], films: list[Film]) -> None:
        """Writes the rows of pressure."""
        for place, (row, march) in enumerate(self.marches.items(), start=-len(self.passages) - len(self.marches)):
            improved[:, place] = march.row(bulks[row], films[row])

    def facing(self, row: int, bulks: list[Bulk], films: list[Film]) -> tuple[tuple[Array, Array], Array]:
        """What drives one film at each cell's two ends, and all the resistance beyond it."""
        rest = np.zeros(films[row].bulk.shape) + self._fixed_resistance
        for place, film in enumerate(films):
            rest = rest + film.fouling_resistance + (film.film_resistance if place != row else 0.0)
        first, last = (
            self.across([bulk.nodes[:, :, end].reshape(rest.shape) for bulk in bulks]) * (1 - 2 * row)
            for end in (slice(-1), slice(1, None))
        )
        return (first, last), self.with_outside(films[row].wall, rest)

    def miss(self, residual: Array, across: Array) -> tuple[Array, Array]:
        """Weighs each film's share in the residual by how far it moves the wall. Also gives each point's greatest."""
        residual[:, -len(self.passages) :] *= (np.abs(across) * self._per_drive)[:, None, :]
        return residual, greatest(np.abs(residual).reshape(len(residual), -1))

    def films(self, bulks: list[Bulk], across: Array, shares: Array) -> tuple[list[Film], Array, Array]:
        """The films, the whole resistance, and the films' improved shares of it."""
        sides = zip(self.passages, bulks, (np.add, np.subtract), strict=False)
        states = [
            p.local(bulk, toward(bulk.mean, shares[:, row] * across)) for row, (p, bulk, toward) in enumerate(sides)
        ]
        films = [
            p.film(state, w)
            for p, state, w in zip(self.passages, states, self.flux_weights(states, shares), strict=True)
        ]
        for row, passage in enumerate(self.passages):
            if passage.solves_its_wall:
                films[row] = passage.balanced(films[row], bulks[row], *self.facing(row, bulks, films))
        layers, resistance = self._fixed_resistance + films[0].fouling_resistance, films[0].film_resistance
        for film in films[1:]:
            layers, resistance = layers + film.fouling_resistance, resistance + film.film_resistance
        resistance = self.with_outside(bulks[0].mean, resistance + layers)
        improved, whole = np.empty_like(shares), self.whole_resistance(resistance)
        for row, film in enumerate(films):
            np.divide(film.film_resistance, whole, improved[:, row])
        return films, resistance, improved

    def iterate(self, state: Array) -> Iteration:
        cells, passed, sides = (len(state), -1), self.node_heat(state), len(self.passages)
        bulks = [
            p.bulk(p.since_inlet(passed), ratio) for p, ratio in zip(self.passages, self.ratios(state), strict=True)
        ]
        improved, across = np.empty_like(state), self.across([bulk.mean for bulk in bulks])
        films, resistance, improved[:, -sides:] = self.films(bulks, across, state[:, -sides:])
        heat, log_ratio = self.pass_heat(passed, [bulk.nodes for bulk in bulks], films, resistance)
        np.multiply(np.add.accumulate(heat, 2).reshape(cells), self._per_capacity, improved[:, 0])
        self.march(improved, bulks, films)
        return Iteration(
            state,
            improved,
            *self.miss(improved - state, across),
            bulks,
            films,
            resistance,
            heat.reshape(cells),
            log_ratio,
        )

    def runs_out(self, iteration: Iteration, converged: Mask) -> dict[Side, Mask]:
        """Where a stream that follows its pressure chokes or has none left, or comes near it and finds no state."""
        found = {}
        for row, march in self.marches.items():
            bulk, stream = iteration.bulks[row], self.passages[row].stream
            least = np.min(1.0 if bulk.ratio is None else bulk.ratio, axis=(1, 2))
            choking = march.choking(bulk)
            spent = (least < 1.001 * max(LEAST_RATIO, stream.least_ratio)) | (choking >= 1.0)
            found[self.passages[row].side] = spent | (~converged & ((least < 0.4) | (choking > 0.6)))
        return found

    def duty(self, iteration: Iteration) -> Array:
        """The heat transferred in all trains together."""
        duty: Array = iteration.heat.sum(axis=1) * self.drive[:, 0] * self.problem.hardware.trains
        return duty

    def gain(self, passage: Passage, iteration: Iteration) -> Array:
        """The heat that a whole stream takes up; negative if it is cooled."""
        return passage.sign * self.duty(iteration)

    def delivered(self, iteration: Iteration) -> Array:
        """The heat that counts toward the target."""
        return self.duty(iteration)


@singledispatch
def equations(outer: OuterSide, problem: Problem, segments: int) -> Exchanger:
    """Each form of outer side registers its own."""
    raise NotImplementedError(type(outer))


def exchanger_of(problem: Problem, segments: int) -> Exchanger:
    """The problem's equations, on a grid."""
    return equations(problem.outer, problem, segments)
