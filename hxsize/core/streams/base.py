"""What the solver asks of a stream, whatever its form."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from hxsize.arrays import Array, Index, Mask, Number, collapse
from hxsize.core.sides import Side
from hxsize.core.unit.channels import channel
from hxsize.core.unit.grid import Grid
from hxsize.core.unit.hardware import Hardware
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.joins import Use
from hxsize.correlations.methods import MethodChoice
from hxsize.correlations.radiation import ShellRadiation
from hxsize.properties.sheared import ShearedTable
from hxsize.properties.table import Edge, PropertyTable


@dataclass(frozen=True, kw_only=True)
class Feed(ABC):
    """A stream as it enters. Each form is one module of `core.streams`."""

    holds_temperature: ClassVar[bool] = False  # whether it keeps its temperature, however much heat it gives
    changes_phase: ClassVar[bool] = False  # whether it may condense or boil as it flows through

    fluid: PropertyTable  # the properties of the phase that touches the wall
    pressure: Array
    pressure_is_stated: bool
    flow: Array  # NaN for a vapour that draws as much as condenses
    inlet_temperature: Array  # the temperature that drives the heat
    fouling: Array
    factor: Array
    method: MethodChoice = "auto"
    coefficient: Array | None = None
    supply: Array | None = None  # the most that can be drawn, where the flow is a result
    error: Array | None = None  # a sampled error of h, in its own standard deviations
    friction_error: Array | None = None  # a sampled error of f, in its own standard deviations
    friction_scale: Array | None = None  # a factor on f
    onset: Array | None = None  # a factor on the Re of any transition
    pressure_ran_out: bool = False  # if so, the stream is rated at its inlet's pressure

    @property
    def follows_pressure(self) -> bool:
        """Whether the stream's state is taken at the local pressure. A `ratio` is that pressure over the inlet's."""
        return False

    @property
    def has_one_capacity_rate(self) -> bool:
        """Whether its bulk takes up no latent heat on its way, so that an NTU means something."""
        return True

    @property
    def least_ratio(self) -> float:
        """The share of the inlet's pressure below which the fluid has no data."""
        return 0.0

    @property
    def edges(self) -> tuple[Edge, Edge]:
        """The lowest and the highest temperature that the stream can take."""
        return self.fluid.low, self.fluid.high

    @property
    def phase_boundaries(self) -> tuple[Number, ...]:
        """The bubble point and the dew point of a stream that may change phase. Its capacity rate jumps there."""
        return ()

    @abstractmethod
    def heat_to_reach(self, temperature: Array, ratio: Number = 1.0) -> Array:
        """Returns the heat that takes the whole stream to a temperature. It is negative if that cools it."""

    @abstractmethod
    def temperature_after(self, heat: Array, ratio: Number = 1.0) -> Array:
        """Returns the temperature of the whole stream after it has taken up this heat."""

    def heat_for(self, aim: str, value: Array, ratio: Number = 1.0) -> Array:
        """Returns the heat that meets an aim on its outlet, such as "outlet_temperature"."""
        return self.heat_to_reach(value, ratio)

    def after(self, heat: Array) -> Self:
        """Returns the stream as it goes on, after it has taken up this heat."""
        return replace(self, inlet_temperature=self.temperature_after(heat))

    def throttled(self, temperature: Array) -> Self:
        """Returns a vapour that has a limited supply, as it is behind a valve that lowers it to this temperature."""
        raise NotImplementedError

    def falling(self, fall: Array) -> Self:
        """Returns a vapour that holds its temperature, with so much of that lost by its outlet. No other changes."""
        return self

    @abstractmethod
    def flow_for(self, gain: Array) -> Array:
        """Returns the whole stream's flow, when it takes up this heat."""

    def flowing(self, hardware: Hardware, side: Side) -> PropertyTable:
        """Returns the stream's property table in this channel, where a thick liquid has an apparent viscosity."""
        if self.fluid.rheology is None or not np.isfinite((own := channel(hardware, side)).area).all():
            return self.fluid
        mass_flux = self.flow / (hardware.branches_of(side) * own.area)
        return ShearedTable(self.fluid, mass_flux, own.diameter, side == "annulus")

    @abstractmethod
    def passage(self, hardware: Hardware, side: Side, grid: Grid, heated: bool, uniform_flux: bool) -> "Passage":
        """Returns this stream in its channel."""

    def mean_rate(self, temperature: Array) -> Array:
        """Returns the whole stream's mean capacity rate from its inlet to a temperature, even if the two are equal."""
        rise = temperature - self.inlet_temperature
        rise = np.where(np.abs(rise) > 1e-5, rise, 1e-5)
        return self.heat_to_reach(self.inlet_temperature + rise) / rise


class Bulk(NamedTuple):
    """The state of one stream's bulk. Nodes run over (points, sections, nodes), and cells over (points, cells)."""

    heat: Array  # what it has exchanged since its inlet, at the nodes
    ratio: Array | None  # the pressure at the nodes over the inlet's, if the stream follows its pressure
    nodes: Array  # the temperatures at the nodes
    mean: Array  # the temperature in each cell
    state: Any = None  # what else its form has worked out


class Volumes(NamedTuple):
    """Specific volumes at the nodes, in m3/kg. In one phase all three are the same."""

    mixed: Array  # as if both phases moved together
    momentum: Array
    static: Array  # of what a stretch of the channel holds


def middle(nodes: Array) -> Array:
    """Returns the mean of each cell's two nodes."""
    return 0.5 * (nodes[:, :, 1:] + nodes[:, :, :-1]).reshape(len(nodes), -1)


def steps(nodes: Array) -> Array:
    """Returns the change across each cell, from its first node to its second."""
    return (nodes[:, :, 1:] - nodes[:, :, :-1]).reshape(len(nodes), -1)


class Local(NamedTuple):
    """One stream's state in every cell, as far as its own temperatures give it."""

    bulk: Array
    wall: Array
    conditions: Conditions
    conductivity: Array
    specific_heat: Array
    sensible: Number = 1.0  # the share of the cell in which its temperature follows its heat
    state: Any = None


class Film(NamedTuple):
    """One stream's state in every cell, with its film coefficient. Resistances are for a metre of length."""

    bulk: Array
    wall: Array
    conditions: Conditions
    conductivity: Array
    specific_heat: Array
    coefficient: Array
    film_resistance: Array
    fouling_resistance: Number
    length_correction: Number = (
        1.0  # how much longer than by its ends' log mean a cell must be, if the temperature bends in it
    )
    state: Any = None
    radiant: Number = 0.0  # the part of the coefficient that is radiation
    shell: ShellRadiation | None = None


class Passage(ABC):
    """One branch of a stream in its channel, on the grid. Its heat is what it has exchanged since its inlet."""

    solves_its_wall: ClassVar[bool] = False  # its h depends too steeply on its own heat flux to be guessed
    roughness_weight = 1.0  # how far a sharp bend in its profile calls for a finer grid

    def __init__(
        self, stream: Feed, hardware: Hardware, side: Side, grid: Grid, heated: bool, uniform_flux: bool
    ) -> None:
        self.side, self.stream, self.channel, self.grid = side, stream, channel(hardware, side), grid
        self.in_series = hardware.in_series(side)
        self.backward = side == "annulus" and hardware.counterflow
        self.flow = stream.flow / hardware.branches_of(side)
        self.mass_flux = self.flow / self.channel.area
        self.sign = 1.0 if heated else -1.0
        first = {"horizontal": 0.0, "upflow": 1.0, "downflow": -1.0}[hardware.orientation]
        self.rising = (-first if self.backward else first) * (1.0 - 2.0 * (grid.leg % 2))
        shell = hardware.shell_bore
        self.fixed_conditions = Conditions(
            re=1.0,
            pr=1.0,
            x_over_d=(grid.from_end if self.backward else grid.from_start) / self.channel.diameter,
            heated=heated,
            uniform_flux=uniform_flux,
            horizontal=hardware.orientation == "horizontal",
            shape=self.channel.shape,
            diameter_ratio=1.0 if shell is None else collapse(hardware.outer_diameter / shell),
            inlet=self.channel.inlet((grid.leg == 0) & ((grid.section == 0) | (not self.in_series))),
            onset=1.0 if stream.onset is None else stream.onset,
            fins=self.channel.section,
            tape=self.channel.twist,
            curvature=self.channel.curvature,
            bundle=self.channel.bundle,
        )
        self._fouling = collapse(stream.fouling)
        self.heated_diameter = 4.0 * self.channel.area / self.channel.bare_surface

    @abstractmethod
    def bulk(self, heat: Array, ratio: Array | None = None) -> Bulk: ...

    @abstractmethod
    def heat_between(self, first: Array, second: Array) -> Array:
        """Returns the heat that takes this branch from one temperature to another."""

    @abstractmethod
    def capacity_rate(self, specific_heat: Array) -> Array:
        """Returns the capacity rate in each cell. It is infinite for a stream that holds its temperature."""

    @abstractmethod
    def local(self, bulk: Bulk, wall: Array) -> Local: ...

    @abstractmethod
    def coefficient(self, local: Local, conditions: Conditions) -> Array:
        """Returns the film coefficient in each cell, with any factor and any sampled error."""

    @abstractmethod
    def correlations(self, c: Conditions) -> list[Use]:
        """Returns the correlations that `coefficient` rests on."""

    @abstractmethod
    def scatter(self, c: Conditions) -> Number:
        """Returns the standard deviation of ln h."""

    def isobaric_rise(self, bulk: Bulk) -> Array:
        """Returns how far each cell's heat alone would raise the temperature, at a constant pressure."""
        return steps(bulk.nodes)

    def beyond_edges(self, bulk: Bulk) -> tuple[Array, Array]:
        """Returns how far each point's bulk goes below the fluid's range, and above it."""
        low, high = self.stream.edges
        nodes = bulk.nodes.reshape(len(bulk.nodes), -1)
        return low.temperature - nodes.min(axis=1), nodes.max(axis=1) - high.temperature

    def volumes(self, bulk: Bulk) -> Volumes:
        """Returns the specific volumes at the nodes. A drained vapour has none."""
        raise NotImplementedError

    def friction_gradient(self, film: Film, volume: Array) -> Array:
        """Returns the pressure lost to friction in each metre. A drained vapour has none."""
        raise NotImplementedError

    def balanced(self, film: Film, bulk: Bulk, ends: tuple[Array, Array], rest: Array, tolerance: float) -> Film:
        """Returns the film that carries just the heat which the `rest` of the resistance lets through.

        Only a passage that `solves_its_wall` has one.

        `ends` are the far side's temperature less its own, at each cell's two ends.
        """
        raise NotImplementedError

    def fall_in_temperature(self, given: Array) -> Array:
        """Returns how far friction cools a vapour that holds its temperature, when it gives this heat in each cell."""
        raise NotImplementedError

    def condenses_rising(self, bulk: Bulk) -> Mask | bool:
        return False

    def flow_exponent(self, c: Conditions) -> Number:
        """Returns the power of the flow with which h rises."""
        return 0.0

    def transition(self, c: Conditions) -> tuple[Number, Number]:
        """Returns the Re at which the transition starts and ends, or NaN for a stream that has none."""
        return np.nan, np.nan

    def feels_wall_condition(self, c: Conditions) -> bool:
        """Returns False where the wall condition w cannot matter, and is not worth working out."""
        return False

    def wants_finer_grid(self) -> bool:
        return False

    def uses(self, c: Conditions) -> list[Use]:
        """Returns the correlations that h rests on. There are none if the case gives h."""
        return self.correlations(c) if self.stream.coefficient is None else []

    def film(self, local: Local, flux_weight: Number) -> Film:
        stream, conditions = self.stream, local.conditions
        if flux_weight is not conditions.flux_weight:
            conditions = conditions.but(flux_weight=flux_weight)
        if stream.coefficient is None:
            coefficient = self.coefficient(local, conditions)
        else:
            coefficient = stream.coefficient * stream.factor * np.ones_like(local.bulk)
        surface = self.channel.surface(coefficient, stream.fouling)
        resistances = 1.0 / surface / coefficient, self._fouling / surface
        return Film(
            local.bulk, local.wall, conditions, local.conductivity, local.specific_heat, coefficient, *resistances
        )

    @cached_property
    def upstream(self) -> Index:
        """The cell that feeds each cell, or -1 at the stream's inlet."""
        order = np.arange(len(self.grid.leg)).reshape(self.grid.sections, -1)
        order = order[:, ::-1] if self.backward else order
        paths = order.reshape(1, -1) if self.in_series else order
        upstream = np.full(order.size, -1)
        upstream[paths[:, 1:]] = paths[:, :-1]
        return upstream

    def along_flow(self, cells: Array) -> Array:
        """Returns the cells in the order in which this stream meets them."""
        return self.grid.by_section(cells)[:, :, ::-1].reshape(cells.shape) if self.backward else cells

    def since_inlet(self, heat: Array) -> Array:
        """Returns this stream's heat at each node, given the heat transferred since each section's tube inlet."""
        whole = heat[:, :, -1:]
        taken = whole - heat if self.backward else heat
        return taken + (whole.cumsum(axis=1) - whole) if self.in_series and heat.shape[1] > 1 else taken
