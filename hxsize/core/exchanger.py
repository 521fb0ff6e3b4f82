"""The exchanger as a map from a guessed state to a better one. The solution is its fixed point."""

from abc import ABC, abstractmethod
from functools import cached_property, singledispatch
from typing import NamedTuple, cast

import numpy as np

from hxsize.arrays import Array, Index, Mask, Number, collapse
from hxsize.core.problem import OuterSide, Problem
from hxsize.core.sides import Side
from hxsize.core.streams.base import Bulk, Film, Local, Passage
from hxsize.core.streams.friction_heat import FrictionHeat, is_warmed_by_friction
from hxsize.core.streams.pressure import PressureMarch
from hxsize.core.thresholds import EXACT_FILM, ROUGH_WALL_WEIGHT, TOLERANCE
from hxsize.core.unit.ambient import Exposure
from hxsize.core.unit.grid import make_grid
from hxsize.interruption import checkpoint
from hxsize.records import ABSENT


class Iteration(NamedTuple):
    """One pass over the exchanger, from a `guess` to an improved `state`."""

    guess: Array
    state: Array
    residual: Array  # how far each entry of the state moved
    error: Array  # each point's greatest residual
    bulks: list[Bulk]
    films: list[Film]
    resistance: Array  # of a metre of length, from the tube's bulk to the other side's
    heat: Array  # that passes in each cell, for one kelvin of the exchanger's `driving_difference`
    log_ratio: Array  # the logarithm of the ratio of the temperature differences at each section's two ends
    loss: Array | None = None  # the heat from each cell of the shell to its surroundings
    friction: tuple[Number, ...] = ()  # the heat of friction that each stream gains in each cell, if it is counted


class HeatPassed(NamedTuple):
    """The heat balance with frozen resistances. The fields between are those of `Iteration`."""

    rows: Array  # the first rows of the improved state
    heat: Array
    log_ratio: Array
    loss: Array | None = None
    friction: tuple[Number, ...] = ()
    films: list[Film] | None = None  # with the walls' true temperatures, if heat is conducted along them


class Performance(NamedTuple):
    lmtd: Array = ABSENT
    effectiveness: Array = ABSENT
    ntu: Array = ABSENT


class Exchanger(ABC):
    """The equations of some points that share a grid's shape and a direction of heat flow.

    Each kind of outer side has its own subclass. A state runs over (points, rows, cells), and every entry is of
    order one. Row 0 is the heat transferred by the end of each cell, as a share of the most that could be. The last
    rows are each film's share of the resistance, which places its wall between the two bulks. Between them lies a
    row for each stream that follows its pressure.
    """

    floor: Number = 0.0  # the least value of every entry of a state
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
        self._friction: dict[Side, FrictionHeat] = {}
        if problem.slight and (weight := problem.slight.friction) is not None:
            self._friction = {p.side: FrictionHeat(p, weight) for p in self.passages if is_warmed_by_friction(p)}
        self.wall_resistance = hardware.wall_resistance()
        self._film_tolerance = problem.tolerance if problem.tolerance > TOLERANCE else EXACT_FILM
        self._fixed_resistance = collapse(self.wall_resistance)
        self.driving_difference, self.capacity_rate = self.scales()
        self._most_heat = np.where(np.isinf(self.capacity_rate), 0.0, self.driving_difference * self.capacity_rate)
        wall_weight = ROUGH_WALL_WEIGHT if problem.changes_phase and problem.tolerance > TOLERANCE else 1.0
        self._per_driving_kelvin = collapse(wall_weight / (self.driving_difference + 1e-3))

    # One iteration, from top to bottom.

    def iterate(self, state: Array) -> Iteration:
        """Returns the better state that follows from the films which a guessed state implies."""
        improved, bulks, sides = np.empty_like(state), self.bulks(state), len(self.passages)
        difference = self.temperature_difference([bulk.mean for bulk in bulks])
        films, resistance, improved[:, -sides:] = self.films(bulks, difference, state[:, -sides:])
        rows, heat, log_ratio, loss, friction, conducting = self.pass_heat(bulks, films, resistance)
        improved[:, : rows.shape[1]] = rows
        for place, (row, march) in enumerate(self.marches.items(), start=rows.shape[1]):
            improved[:, place] = march.row(bulks[row], films[row])
        residual = self.weighted_residual(improved - state, difference)
        error = np.abs(residual).max(axis=(1, 2))
        return Iteration(
            state, improved, residual, error, bulks, conducting or films, resistance, heat, log_ratio, loss, friction
        )

    def bulks(self, state: Array) -> list[Bulk]:
        """Returns each stream's bulk temperatures in this state."""
        heats, ratios = self.stream_heats(state), self.pressure_ratios(state)
        return [p.bulk(heat, ratio) for p, heat, ratio in zip(self.passages, heats, ratios, strict=True)]

    def stream_heats(self, state: Array) -> list[Array]:
        """Returns the heat that each stream has exchanged since its inlet, over (points, sections, nodes)."""
        heat = self.grid.from_zero(state[:, 0] * self._most_heat)
        return [passage.since_inlet(heat) for passage in self.passages]

    def pressure_ratios(self, state: Array) -> list[Array | None]:
        """Returns each stream's pressure over its inlet's at the nodes, or None if it does not follow its pressure."""
        ratios: list[Array | None] = [None] * len(self.passages)
        for place, (row, march) in enumerate(self.marches.items(), start=-len(self.passages) - len(self.marches)):
            ratios[row] = march.ratio(state[:, place])
        return ratios

    @abstractmethod
    def temperature_difference(self, temperatures: list[Array]) -> Array:
        """Returns the outer side's temperature less the tube stream's, given each stream's temperature."""

    def films(self, bulks: list[Bulk], difference: Array, shares: Array) -> tuple[list[Film], Array, Array]:
        """Returns the films, the whole resistance, and each film's improved share of that resistance."""
        checkpoint()
        states = [
            passage.local(bulk, bulk.mean + toward_wall * shares[:, row] * difference)
            for row, (passage, bulk, toward_wall) in enumerate(zip(self.passages, bulks, (1.0, -1.0), strict=False))
        ]
        weights = self.flux_weights(states, shares)
        films = [passage.film(state, w) for passage, state, w in zip(self.passages, states, weights, strict=True)]
        films = self.with_a_colder_shell(films)
        for row, passage in enumerate(self.passages):
            if passage.solves_its_wall:
                films[row] = passage.balanced(
                    films[row], bulks[row], *self.beyond_film(row, bulks, films), self._film_tolerance
                )
        resistance = cast(Array, self._fixed_resistance)
        for film in films:
            resistance = resistance + film.fouling_resistance + film.film_resistance
        resistance = self.with_outside(bulks[0].mean, resistance)
        improved, whole = np.empty_like(shares), self.whole_resistance(resistance)
        for row, film in enumerate(films):
            improved[:, row] = film.film_resistance / whole
        return films, resistance, improved

    @abstractmethod
    def flux_weights(self, states: list[Local], shares: Array) -> list[Number]:
        """Returns each film's w, which says how its wall's temperature runs along the flow."""

    def with_a_colder_shell(self, films: list[Film]) -> list[Film]:
        """Returns the films with the radiation from a shell that loses heat."""
        return films

    def beyond_film(self, row: int, bulks: list[Bulk], films: list[Film]) -> tuple[tuple[Array, Array], Array]:
        """Returns the differences that drive one film at each cell's two ends, and all the resistance beyond it."""
        rest = np.zeros(films[row].bulk.shape) + self._fixed_resistance
        for place, film in enumerate(films):
            rest = rest + film.fouling_resistance + (film.film_resistance if place != row else 0.0)
        first, last = (
            self.temperature_difference([bulk.nodes[:, :, end].reshape(rest.shape) for bulk in bulks]) * (1 - 2 * row)
            for end in (slice(-1), slice(1, None))
        )
        return (first, last), self.with_outside(films[row].wall, rest)

    def with_outside(self, bulk: Array, resistance: Array) -> Array:
        """Adds the resistance of whatever lies outside a single tube and changes with temperature."""
        return resistance

    def whole_resistance(self, resistance: Array) -> Array:
        """Returns the resistance of which the state holds each film's share."""
        return resistance

    @abstractmethod
    def pass_heat(self, bulks: list[Bulk], films: list[Film], resistance: Array) -> HeatPassed:
        """Returns the heat that passes in each cell, with these resistances frozen."""

    def friction_in_cells(self, bulks: list[Bulk], films: list[Film]) -> tuple[Number, ...]:
        """Returns the heat of friction that each stream gains in each cell, or zero where it is not counted."""
        streams = zip(self.passages, bulks, films, strict=True)
        return tuple(
            self._friction[p.side](bulk, film) if p.side in self._friction else 0.0 for p, bulk, film in streams
        )

    @cached_property
    def wall_links(self) -> Array | None:
        """The conductance from each cell's wall to the next one's, if that is counted. Sections are not joined."""
        if not self.problem.slight or (weight := self.problem.slight.conduction) is None:
            return None
        width, joined = self.grid.width, np.diff(self.grid.section) == 0
        return np.asarray(
            2.0 * weight * self.problem.hardware.axial_conductance() * joined / (width[:, 1:] + width[:, :-1])
        )

    def with_a_conducting_wall(self, film: Film, middle: Array, given: Array) -> Film:
        """Returns a film on its true wall, from the temperature of the metal's middle and the heat given to it."""
        assert self.problem.slight and self.problem.slight.conduction is not None
        surface = middle - given / self.grid.width * (0.5 * self.wall_resistance + film.fouling_resistance)
        return film._replace(wall=film.wall + self.problem.slight.conduction * (surface - film.wall))

    @abstractmethod
    def heat_rows(self, heats: list[Array]) -> Array:
        """Returns a state's first rows, given each stream's heat in each cell."""

    def weighted_residual(self, residual: Array, difference: Array) -> Array:
        """Weighs the residual of each film's share, in place, by how far it moves the wall."""
        residual[:, -len(self.passages) :] *= (np.abs(difference) * self._per_driving_kelvin)[:, None, :]
        return residual

    # States to start from.

    @abstractmethod
    def scales(self) -> tuple[Array, Array]:
        """Returns a temperature difference and a capacity rate, whose product is about the most heat that can pass.

        The rate is infinite if every stream holds its temperature. Row 0 of the state then stays zero.
        """

    def even_state(self, heat: float, wall: float) -> Array:
        """Returns a state in which a share of the most heat passes evenly, and every film has the same share."""
        grid = self.grid
        state = np.full((self.problem.count, 1 + len(self.passages), grid.width.shape[1]), wall)
        state[:, 0] = grid.accumulated(grid.width) / grid.section_length * (heat / grid.sections)
        return self.with_own_rows(state)

    def first_guess(self) -> Array:
        return self.even_state(heat=0.3, wall=0.4)

    def with_own_rows(self, state: Array) -> Array:
        """Returns a state with all of this exchanger's rows, from one that may have only the heat and the films."""
        if not self.marches or state.shape[1] > 1 + len(self.passages):
            return state
        return np.concatenate([state[:, :1], *[0.0 * state[:, :1]] * len(self.marches), state[:, 1:]], axis=1)

    def regridded(self, state: Array, before: int, after: int) -> Array:
        """Carries a state over to a grid that has `after` cells for every `before` cells of its own."""
        if before == after:
            return state
        cells = state.shape[2] // self.grid.sections
        ends = np.arange(1, cells // before * after + 1) * before / after  # of the new cells, counted in old ones
        old = np.minimum(ends - 0.5 * before / after, cells - 1).astype(int)
        parts = state.reshape(len(state), state.shape[1], self.grid.sections, -1)
        moved, rows = parts[..., old], state.shape[1] - len(self.passages)  # these rows build up along each section
        moved[:, :rows] += (ends - old - 1) * np.diff(parts[:, :rows], axis=3, prepend=0.0)[..., old]
        return moved.reshape(len(state), state.shape[1], -1)

    def take(self, points: Index) -> "Exchanger":
        return exchanger_of(self.problem.take(points), self.grid.segments)

    # What is read off an iteration.

    def wants_finer_grid(self, iteration: Iteration) -> Mask | bool:
        """Returns where the grid is too coarse for a cause that the roughness of the profile does not show."""
        return any(passage.wants_finer_grid() for passage in self.passages)

    def duty(self, iteration: Iteration) -> Array:
        """Returns the heat that is transferred in all trains together."""
        duty: Array = iteration.heat.sum(axis=1) * self.driving_difference[:, 0] * self.problem.hardware.trains
        return duty

    def gain(self, passage: Passage, iteration: Iteration) -> Array:
        """Returns the heat that a whole stream takes up. It is negative if the stream is cooled."""
        return passage.sign * self.duty(iteration) + self.friction_heat(passage, iteration)

    def heat_given(self, passage: Passage, iteration: Iteration) -> Array:
        """Returns the heat that one branch of a stream gives up in each cell, to the other side and to any loss."""
        heat = -passage.sign * iteration.heat * self.driving_difference
        return heat + iteration.loss if iteration.loss is not None and passage.side == "annulus" else heat

    def least_difference(self, bulks: list[Bulk]) -> Array:
        """Returns the least temperature difference between the two sides, anywhere along the unit."""
        difference = self.temperature_difference([bulk.nodes.reshape(len(bulk.nodes), -1) for bulk in bulks])
        return np.asarray(np.abs(difference).min(axis=1))

    def friction_heat(self, passage: Passage, iteration: Iteration) -> Number:
        """Returns the heat that a whole stream gains from friction, as far as that is counted."""
        if passage.side not in self._friction:
            return 0.0
        return np.asarray(np.sum(iteration.friction[passage.side == "annulus"], axis=1) * self.problem.hardware.trains)

    def delivered(self, iteration: Iteration) -> Array:
        """Returns the heat that counts toward the target."""
        return self.duty(iteration)

    def bounded(self, outlet: Array) -> Array:
        """Returns an outlet temperature, rid of any overshoot that the solver's tolerance leaves."""
        return outlet

    def performance(self, iteration: Iteration, outlets: list[Array], conductance: Array) -> Performance:
        return Performance()

    def exposure(self, films: list[Film]) -> Exposure | None:
        """Returns the state of the outermost surface, if it has surroundings."""
        return None

    def shell_wall(self, films: list[Film], exposure: Exposure | None) -> Array | None:
        """Returns the temperature of the shell's bore, if heat passes through it."""
        return None

    def outer_resistances(self, exposure: Exposure | None) -> dict[str, Number]:
        """Returns the resistance of each layer beyond the wall of a single tube, for a metre of length."""
        return {}


@singledispatch
def equations(outer: OuterSide, problem: Problem, segments: int) -> Exchanger:
    """Returns the equations for this kind of outer side. Each kind registers its own."""
    raise NotImplementedError(type(outer))


def exchanger_of(problem: Problem, segments: int) -> Exchanger:
    """Returns the problem's equations on a grid with so many segments in each leg."""
    return equations(problem.outer, problem, segments)
