"""What the solver asks of a stream, whatever its form."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from hxsize.arrays import Array, Mask, Number, collapse
from hxsize.core.sides import Side
from hxsize.core.unit.channels import channel
from hxsize.core.unit.grid import Grid
from hxsize.core.unit.hardware import Hardware
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.joins import Use
from hxsize.correlations.methods import MethodChoice
from hxsize.properties.sheared import ShearedTable
from hxsize.properties.table import Edge, PropertyTable


@dataclass(frozen=True, kw_only=True)
class Feed(ABC):
    """A stream as it enters. Each form is one module of `core.streams`."""

    holds_temperature: ClassVar[bool] = False  # however much heat it gives

    fluid: PropertyTable  # of what touches the wall
    pressure: Array
    pressure_is_stated: bool
    flow: Array  # NaN where it is a result
    inlet_temperature: Array  # that drives the heat
    fouling: Array
    factor: Array
    method: MethodChoice = "auto"
    coefficient: Array | None = None
    supply: Array | None = None  # the most that can be drawn, where the flow is a result
    error: Array | None = None  # of h, in its own standard deviations
    friction_error: Array | None = None  # of f, likewise
    friction_scale: Array | None = None  # multiplies f
    onset: Array | None = None  # scales the Re of any transition
    pressure_ran_out: bool = False  # so it is rated at its inlet's

    @property
    def follows_pressure(self) -> bool:
        """Whether its state is taken at the local pressure. A `ratio` is of that to the inlet's."""
        return False

    @property
    def least_ratio(self) -> float:
        """Below which it has no state."""
        return 0.0

    @property
    def edges(self) -> tuple[Edge, Edge]:
        """Of the temperatures that it can take."""
        return self.fluid.low, self.fluid.high

    @property
    def phase_boundaries(self) -> tuple[float, ...]:
        """The temperatures at which its capacity rate jumps."""
        return ()

    @abstractmethod
    def heat_to_reach(self, temperature: Array, ratio: Number = 1.0) -> Array:
        """The heat that takes the whole stream to a temperature; negative if it must be cooled."""

    @abstractmethod
    def temperature_after(self, heat: Array, ratio: Number = 1.0) -> Array:
        """The inverse of `heat_to_reach`."""

    def heat_for(self, aim: str, value: Array, ratio: Number = 1.0) -> Array:
        """The heat that meets an aim on its outlet, such as "outlet_temperature"."""
        return self.heat_to_reach(value, ratio)

    def after(self, heat: Array) -> Self:
        """The stream as it goes on, with this heat."""
        return replace(self, inlet_temperature=self.temperature_after(heat))

    def throttled(self, temperature: Array) -> Self:
        """Of a stream that has a supply: behind a valve that lowers its temperature to this."""
        raise NotImplementedError

    @abstractmethod
    def flow_for(self, gain: Array) -> Array:
        """The whole stream's flow, when it takes up this heat."""

    def flowing(self, hardware: Hardware, side: Side) -> PropertyTable:
        """Its table in this channel, where a thick liquid has an apparent viscosity."""
        if self.fluid.rheology is None or not np.isfinite((own := channel(hardware, side)).area).all():
            return self.fluid
        mass_flux = self.flow / (hardware.branches_of(side) * own.area)
        return ShearedTable(self.fluid, mass_flux, own.diameter, side == "annulus")

    @abstractmethod
    def passage(self, hardware: Hardware, side: Side, grid: Grid, heated: bool, uniform_flux: bool) -> "Passage":
        """This stream in its channel."""

    def mean_rate(self, temperature: Array) -> Array:
        """The whole stream's mean capacity rate from its inlet to a temperature, also where the two are equal."""
        rise = temperature - self.inlet_temperature
        rise = np.where(np.abs(rise) > 1e-5, rise, 1e-5)
        return self.heat_to_reach(self.inlet_temperature + rise) / rise


class Bulk(NamedTuple):
    """One side's own state. Nodes run over (points, sections, nodes), and cells over (points, cells)."""

    heat: Array  # at the nodes, since its inlet
    ratio: Array | None  # of the pressure there to the inlet's, if the stream follows it
    nodes: Array  # their temperatures
    mean: Array  # in each cell
    state: Any = None  # what else its form has worked out


class Volumes(NamedTuple):
    """Specific volumes at the nodes. In one phase all three are the same."""

    mixed: Array  # as if both phases moved together
    momentum: Array
    static: Array  # of what a stretch of the channel holds


def middle(nodes: Array) -> Array:
    """From nodes to cells."""
    return (0.5 * (nodes[:, :, 1:] + nodes[:, :, :-1])).reshape(len(nodes), -1)


def steps(nodes: Array) -> Array:
    return (nodes[:, :, 1:] - nodes[:, :, :-1]).reshape(len(nodes), -1)


class Local(NamedTuple):
    """One side's state in every cell, as far as its own temperatures give it."""

    bulk: Array
    wall: Array
    conditions: Conditions
    conductivity: Array
    specific_heat: Array
    sensible: Number = 1.0  # the share of the cell in which its temperature follows its heat
    state: Any = None


class Film(NamedTuple):
    """One side's state in every cell. Resistances are for a metre of length."""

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


class Passage(ABC):
    """One branch of a stream in its channel, on the grid. Heat is what it has exchanged since its inlet."""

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
        )
        self._fouling = collapse(stream.fouling)
        self.heated_diameter = 4.0 * self.channel.area / self.channel.bare_surface

    @abstractmethod
    def bulk(self, heat: Array, ratio: Array | None = None) -> Bulk: ...

    @abstractmethod
    def heat_between(self, first: Array, second: Array) -> Array:
        """The heat that takes it from one temperature to another. Its state is held as a share of that."""

    @abstractmethod
    def capacity_rate(self, specific_heat: Array) -> Array:
        """In each cell; infinite where its temperature is held."""

    @abstractmethod
    def local(self, bulk: Bulk, wall: Array) -> Local: ...

    @abstractmethod
    def coefficient(self, local: Local, conditions: Conditions) -> Array:
        """Its own h, with any factor and sampled error."""

    @abstractmethod
    def correlations(self, c: Conditions) -> list[Use]:
        """Those that `coefficient` rests on."""

    @abstractmethod
    def scatter(self, c: Conditions) -> Number:
        """The standard deviation of ln h."""

    def isobaric_rise(self, bulk: Bulk) -> Array:
        """What each cell's heat alone does to the temperature."""
        return steps(bulk.nodes)

    def beyond_edges(self, bulk: Bulk) -> tuple[Array, Array]:
        """How far each point's bulk goes below the fluid's range, and above it."""
        low, high = self.stream.edges
        nodes = bulk.nodes.reshape(len(bulk.nodes), -1)
        return low.temperature - nodes.min(axis=1), nodes.max(axis=1) - high.temperature

    def volumes(self, bulk: Bulk) -> Volumes:
        """Of a stream that follows its pressure, as is the next."""
        raise NotImplementedError

    def friction_gradient(self, film: Film, volume: Array) -> Array:
        raise NotImplementedError

    def balanced(self, film: Film, bulk: Bulk, ends: tuple[Array, Array], rest: Array) -> Film:
        """Of a form that `solves_its_wall`: the film that carries what the `rest` of the resistance lets through.

        `ends` are the far side's temperature less its own, at each cell's two ends.
        """
        raise NotImplementedError

    def condenses_rising(self, bulk: Bulk) -> Mask | bool:
        return False

    def flow_exponent(self, c: Conditions) -> Number:
        """d ln h / d ln flow."""
        return 0.0

    def transition(self, c: Conditions) -> tuple[Number, Number]:
        """The Re at which it starts and ends; NaN where there is none."""
        return np.nan, np.nan

    def feels_wall_condition(self, c: Conditions) -> bool:
        """False where w cannot matter, and is not worth working out."""
        return False

    def wants_finer_grid(self) -> bool:
        return False

    def uses(self, c: Conditions) -> list[Use]:
        """The correlations that h rests on: none, if it is given."""
        return self.correlations(c) if self.stream.coefficient is None else []

    def film(self, local: Local, flux_weight: Number) -> Film:
        stream, conditions = self.stream, local.conditions.but(flux_weight=flux_weight)
        if stream.coefficient is None:
            coefficient = self.coefficient(local, conditions)
        else:
            coefficient = stream.coefficient * stream.factor * np.ones_like(local.bulk)
        surface = self.channel.surface(coefficient, stream.fouling)
        resistances = 1.0 / surface / coefficient, self._fouling / surface
        return Film(
            local.bulk, local.wall, conditions, local.conductivity, local.specific_heat, coefficient, *resistances
        )

    def along_flow(self, cells: Array) -> Array:
        """Cells in the order in which this stream meets them."""
        return self.grid.by_section(cells)[:, :, ::-1].reshape(cells.shape) if self.backward else cells

    def since_inlet(self, heat: Array) -> Array:
        """Its heat over (points, sections, nodes), from the heat transferred since each section's tube inlet."""
        whole = heat[:, :, -1:]
        taken = whole - heat if self.backward else heat
        return taken + (whole.cumsum(axis=1) - whole) if self.in_series and heat.shape[1] > 1 else taken
