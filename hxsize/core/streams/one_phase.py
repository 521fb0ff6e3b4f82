"""A liquid or a gas that keeps its phase: from local temperatures to the local film coefficient."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np

from hxsize.arrays import Array, Number, collapse
from hxsize.core.sides import Side
from hxsize.core.streams.base import Bulk, Feed, Film, Local, Passage, Volumes, middle, steps
from hxsize.core.unit.grid import Grid
from hxsize.core.unit.hardware import Hardware
from hxsize.correlations.bends import ages
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.friction import friction_factor
from hxsize.correlations.joins import PartGas, Use
from hxsize.correlations.methods import join
from hxsize.correlations.radiation import MEAN_BEAM, gas_radiation, shell_radiation
from hxsize.correlations.scatter import buoyancy_scatter, friction_scatter, scatter
from hxsize.correlations.sources import DANG_HIHARA, JACKSON
from hxsize.correlations.supercritical import Supercritical, jackson_exponent, pressure_weight, temperature_weight
from hxsize.properties.expansion import Expansion
from hxsize.properties.sheared import ShearedTable
from hxsize.properties.table import ATMOSPHERE
from hxsize.properties.two_phase import TwoPhaseFluid

_BENDS_MIX = 1.5e4  # from this Re, a bend leaves less than a millionth of the thermal layer


def _scaled_fall(ratio: Number, factor: Number) -> Number:
    if isinstance(factor, np.ndarray):
        factor = factor.reshape(-1, *[1] * max(np.ndim(ratio) - 1, 1))
    elif factor == 1.0:
        return ratio
    return 1.0 + (ratio - 1.0) * factor


@dataclass(frozen=True, kw_only=True)
class OnePhase(Feed):
    transition: tuple[float, float] | None = None
    gas_weight: Array | None = None  # of a gas that is so near its critical point that it is partly a liquid
    expansion: Expansion | None = None  # of a gas that follows its pressure
    expansion_weight: Array | None = None  # how far it does so, near its critical point
    erodes_over: tuple[tuple[float, float], ...] = ()  # a liquid's greatest velocity, up to each temperature
    fouls_under: float = 0.0  # the velocity below which it tends to foul
    radiating_share: float = 0.0  # of a mixture of gases: its water and carbon dioxide, by mole
    two_phases: TwoPhaseFluid | None = None  # of its fluid, if it may condense or boil on the wall

    @cached_property
    def inlet_enthalpy(self) -> Array:
        return self.fluid.enthalpy(self.inlet_temperature)

    @property
    def follows_pressure(self) -> bool:
        return self.expansion is not None and not self.pressure_ran_out

    def effective_ratio(self, ratio: Number) -> Number:
        """Returns the pressure ratio that the gas's state follows. Near its critical point it follows only a part."""
        return ratio if self.expansion_weight is None else _scaled_fall(ratio, collapse(self.expansion_weight))

    @cached_property
    def _of_the_expansion(self) -> Number:
        return collapse(self.pressure / cast(Expansion, self.expansion).pressure)

    def expanded(self, ratio: Number) -> Number:
        """Returns the pressure ratio at which to read `expansion`, which points at lower pressures may share."""
        return _scaled_fall(self.effective_ratio(ratio), self._of_the_expansion)

    def heat_to_reach(self, temperature: Array, ratio: Number = 1.0) -> Array:
        if self.expansion and np.ndim(ratio):
            temperature = self.expansion.before(temperature, self.expanded(ratio))
        return self.flow * (self.fluid.enthalpy(temperature) - self.inlet_enthalpy)

    def heat_for(self, aim: str, value: Array, ratio: Number = 1.0) -> Array:
        """To get past saturation, a stream must exchange its latent heat."""
        heat = self.heat_to_reach(value, ratio)
        if (substance := self.two_phases) is None:
            return heat
        own, ratio = (1.0, ratio) if self.fluid.gas else (0.0, 1.0)
        saturated = substance.at_quality(own, ratio)
        wanted = substance.enthalpy(value, saturated, ratio)
        inlet = substance.enthalpy(self.inlet_temperature, substance.at_quality(own))
        return np.where(wanted < saturated if own else wanted > saturated, self.flow * (wanted - inlet), heat)

    def temperature_after(self, heat: Array, ratio: Number = 1.0) -> Array:
        temperature = self.fluid.temperature(self.inlet_enthalpy + heat / self.flow)
        if self.expansion and np.ndim(ratio):
            return temperature + self.expansion.at(temperature, self.expanded(ratio))[0]
        return temperature

    def flow_for(self, gain: Array) -> Array:
        return self.flow

    def passage(self, hardware: Hardware, side: Side, grid: Grid, heated: bool, uniform_flux: bool) -> Passage:
        if isinstance(fluid := self.flowing(hardware, side), ShearedTable):
            return ThickPassage(replace(self, fluid=fluid), hardware, side, grid, heated, uniform_flux)
        return OnePhasePassage(self, hardware, side, grid, heated, uniform_flux)


class OnePhasePassage(Passage):
    stream: OnePhase

    def __init__(
        self, stream: OnePhase, hardware: Hardware, side: Side, grid: Grid, heated: bool, uniform_flux: bool
    ) -> None:
        super().__init__(stream, hardware, side, grid, heated, uniform_flux)
        self.fixed_conditions = self.fixed_conditions.but(
            gas=stream.fluid.gas and stream.gas_weight is None, transition=stream.transition
        )
        if (bundle := self.channel.bundle) and stream.method != "auto":  # no other method has a use for the pitch
            self.fixed_conditions = self.fixed_conditions.but(bundle=replace(bundle, pitch_is_known=False))
        self._legs_in_a_path = grid.legs * (grid.sections if self.in_series else 1)
        self.join = join(stream.method, self.fixed_conditions)
        if stream.gas_weight is not None:
            self.join = PartGas(join(stream.method, self.fixed_conditions.as_gas()), self.join, stream.gas_weight)
        self._any_re_feels_w = callable(stream.method) or not self.fixed_conditions.horizontal or bool(hardware.coil)
        self._re_times_viscosity = collapse(self.mass_flux * self.channel.diameter)
        self._volume = collapse(self.channel.diameter**3)
        self._h_over_nu_k = collapse(stream.factor / self.channel.diameter)
        self._flow = collapse(self.flow)
        self._head_per_diameter = 0.5 * self.mass_flux**2 / self.channel.diameter
        plain = stream.method == "auto" and self.channel.shape != "bundle" and not self.channel.twist
        self._supercritical_weight = (
            pressure_weight(stream.fluid.reduced_pressure) if plain and stream.fluid.peak > 0.0 else 0.0
        )
        self._friction: tuple[Conditions, Array] | None = None
        sees_the_shell = self.channel.shape == "annulus" and stream.fluid.gas
        can_radiate = stream.coefficient is None and hardware.emissivity is not None
        self._sees_the_shell, self._radiates = (
            sees_the_shell,
            can_radiate and (sees_the_shell or stream.radiating_share > 0.0),
        )
        self._inlet_enthalpy = collapse(stream.inlet_enthalpy[:, :, None])
        self._enthalpy_per_watt = collapse((self.sign / self.flow)[:, :, None])

    def bulk(self, heat: Array, ratio: Array | None = None) -> Bulk:
        """A gas's `state` is its temperature at the inlet's pressure, and the factor on its density there."""
        stream = self.stream
        nodes = stream.fluid.temperature(self._inlet_enthalpy + heat * self._enthalpy_per_watt)
        if ratio is None or stream.expansion is None:
            return Bulk(heat, None, nodes, middle(nodes))
        rise, factor = stream.expansion.at(nodes, stream.expanded(ratio))
        return Bulk(
            heat, ratio, expanded := nodes + rise, middle(expanded), (nodes, factor * stream.effective_ratio(ratio))
        )

    def isobaric_rise(self, bulk: Bulk) -> Array:
        return steps(bulk.state[0] if bulk.state else bulk.nodes)

    def beyond_edges(self, bulk: Bulk) -> tuple[Array, Array]:
        """A gas's dew point falls with its pressure."""
        (below, above), stream = super().beyond_edges(bulk), self.stream
        if (
            bulk.ratio is not None
            and stream.expansion
            and stream.fluid.low.boundary == "condense"
            and (below > 0.0).any()
        ):
            dew = stream.fluid.low.temperature - stream.expansion.dew_fall(
                np.asarray(stream.effective_ratio(bulk.ratio))
            )
            below = (dew - bulk.nodes).max(axis=(1, 2))
        return below, above

    def volumes(self, bulk: Bulk) -> Volumes:
        temperature, factor = bulk.state or (bulk.nodes, 1.0)
        volume = 1.0 / (self.stream.fluid.at("density", temperature) * factor)
        return Volumes(volume, volume, volume)

    def friction_gradient(self, film: Film, volume: Array) -> Array:
        return self.friction_factor(film.conditions) * volume * self._head_per_diameter

    def _supercritical(
        self, bulk: Array, wall: Array, viscosity: Array, conductivity: Array, cp: Array
    ) -> Supercritical:
        fluid = self.stream.fluid
        weight = self._supercritical_weight * temperature_weight(bulk, wall, fluid.peak)
        mean = fluid.mean_specific_heat(bulk, wall) / cp
        mean = 1.0 + (mean - 1.0) * np.minimum(np.abs(wall - bulk) / 1e-3, 1.0)
        if self.fixed_conditions.heated:
            density = fluid.at("density", wall) / fluid.at("density", bulk)
            return Supercritical(weight, mean, density, jackson_exponent(bulk, wall, fluid.peak))
        film = 0.5 * (bulk + wall)
        return Supercritical(
            weight,
            mean,
            film_viscosity=fluid.viscous(film)[0] / viscosity,
            film_conductivity=fluid.thermal(film)[0] / conductivity,
        )

    def heat_between(self, first: Array, second: Array) -> Array:
        enthalpy = self.stream.fluid.enthalpy
        return np.abs(enthalpy(second) - enthalpy(first)) * self.flow

    def capacity_rate(self, specific_heat: Array) -> Array:
        return specific_heat * self._flow

    def local(self, bulk: Bulk, wall: Array) -> Local:
        return self.between(bulk.mean, wall)

    def _ages(self, re: Array) -> Array:
        """Returns the age that the thermal layer has at the start of each cell's leg, in diameters."""
        grid, paths = self.grid, (len(re), -1, self._legs_in_a_path)
        in_cells = np.broadcast_to(grid.leg_length / self.channel.diameter, re.shape)
        lengths, leaving = (self.along_flow(each)[:, grid.segments - 1 :: grid.segments] for each in (in_cells, re))
        by_leg = ages(lengths.reshape(paths), leaving.reshape(paths)).reshape(len(re), -1)
        return self.along_flow(by_leg.repeat(grid.segments, axis=1))

    def between(self, bulk: Array, wall: Array) -> Local:
        fluid = self.stream.fluid
        (viscosity, prandtl), (conductivity, buoyancy) = fluid.viscous(bulk), fluid.thermal(bulk)
        # The table interleaves them, and NumPy is twice as quick on arrays that are whole.
        viscosity, prandtl, conductivity = viscosity.copy(), prandtl.copy(), conductivity.copy()
        lift = buoyancy * (wall - bulk)
        groups = self.channel.local_conditions(conductivity)
        if fluid.gas:
            groups["temperature_ratio"] = bulk / wall
        if not self.fixed_conditions.gas:
            groups["viscosity_ratio"], groups["prandtl_ratio"] = fluid.wall_ratios(bulk, wall, (viscosity, prandtl))
        if not self.fixed_conditions.horizontal:
            groups["aided"] = 1.0 * (lift * self.rising > 0.0)
        re, gr = self._re_times_viscosity / viscosity, np.abs(lift) * self._volume
        specific_heat = prandtl * conductivity / viscosity if fluid.complete else fluid.at("specific_heat", bulk)
        if self._legs_in_a_path > 1 and np.count_nonzero(re < _BENDS_MIX):
            groups["age"] = self._ages(re)
        conditions = self.fixed_conditions.but(re=re, pr=prandtl, gr=gr, **groups)
        if self._supercritical_weight:
            conditions = conditions.but(
                supercritical=self._supercritical(bulk, wall, viscosity, conductivity, specific_heat)
            )
        return Local(bulk, wall, conditions, conductivity, specific_heat)

    def coefficient(self, local: Local, conditions: Conditions) -> Array:
        nusselt = self.join.nusselt(conditions)
        if (error := self.stream.error) is not None:
            nusselt = nusselt * np.exp(error * self._deviation(conditions, nusselt, error))
        return nusselt * local.conductivity * self._h_over_nu_k

    def film(self, local: Local, flux_weight: Number) -> Film:
        film = super().film(local, flux_weight)
        return self.with_radiation(film) if self._radiates else film

    def with_radiation(self, film: Film, lost: Number = 0.0) -> Film:
        """Adds radiation to a film, in place of any that it has. `lost` is what a metre of the shell loses."""
        stream, channel, emissivity = self.stream, self.channel, cast(float, self.channel.hardware.emissivity)
        convection, wall = film.coefficient - film.radiant, np.maximum(film.wall, 1.0)
        added, shell = cast(Number, 0.0), None
        if self._sees_the_shell:
            ratio, lost = self.fixed_conditions.diameter_ratio, lost / channel.bare_surface
            shell = shell_radiation(convection, film.bulk, wall, ratio, emissivity, lost)
            added = shell.added if stream.gas_weight is None else shell.added * stream.gas_weight
        if stream.radiating_share:
            path = MEAN_BEAM * channel.diameter * stream.radiating_share * stream.pressure / ATMOSPHERE
            added = added + gas_radiation(film.bulk, wall, path, emissivity)
        surface = channel.surface(convection, stream.fouling)
        radiant = added * (channel.bare_surface / surface)  # fins get no credit
        whole = convection + radiant
        return film._replace(coefficient=whole, film_resistance=1.0 / (surface * whole), radiant=radiant, shell=shell)

    def _deviation(self, c: Conditions, nusselt: Array, error: Number) -> Array:
        """Returns the deviation of ln h. It covers what a caution on buoyancy says, on the side of this error."""
        deviation = np.maximum(scatter(self.join, c), buoyancy_scatter(self.join, c, nusselt))
        if self.counts_buoyancy or not (c.shape == "tube" or (c.shape == "annulus" and c.horizontal)):
            return deviation
        best = join("auto", c)  # it says how much a method that leaves buoyancy out may be too low
        left_out = 0.5 * np.log(best.nusselt(c) / best.nusselt(c.but(gr=0.0)))
        return np.maximum(deviation, left_out * np.greater(error, 0.0))

    @property
    def counts_buoyancy(self) -> bool:
        return self.join.counts_buoyancy and (self.fixed_conditions.horizontal or self.stream.method == "auto")

    def correlations(self, c: Conditions) -> list[Use]:
        uses = self.join.uses(c)
        if c.supercritical is None:
            return uses
        where = (c.supercritical.weight > 0.0) & np.greater(c.re, self.transition(c)[0])
        return [*uses, Use(JACKSON if c.heated else DANG_HIHARA, where, c.re)]

    def scatter(self, c: Conditions) -> Number:
        return self._deviation(c, self.join.nusselt(c), 0.0)

    def flow_exponent(self, c: Conditions) -> Number:
        gain = self.join.nusselt(c.but(re=1.01 * c.re)) / self.join.nusselt(c)
        return np.asarray(np.log(gain) / np.log(1.01))

    def transition(self, c: Conditions) -> tuple[Number, Number]:
        return self.join.limits(c)

    def feels_wall_condition(self, c: Conditions) -> bool:
        return self._any_re_feels_w or not c.well_turbulent

    def friction_factor(self, c: Conditions) -> Array:
        """The solver and the readout both ask for the last iteration's, so that is kept."""
        if self._friction is None or self._friction[0] is not c:
            self._friction = c, self._friction_factor(c)
        return self._friction[1]

    def _friction_factor(self, c: Conditions) -> Array:
        stream, roughness = self.stream, collapse(self.channel.hardware.roughness / self.channel.diameter)
        factor = friction_factor(c, roughness)
        if isinstance(self.join, PartGas):
            factor = self.join.mean(friction_factor(c.as_gas(), roughness), factor)
        if stream.friction_error is not None:
            factor = factor * np.exp(stream.friction_error * friction_scatter(self.join, c))
        return factor if stream.friction_scale is None else factor * stream.friction_scale


class ThickPassage(OnePhasePassage):
    """The passage of a liquid that is not Newtonian. Its transition comes later, unless the stream states its own."""

    def __init__(
        self, stream: OnePhase, hardware: Hardware, side: Side, grid: Grid, heated: bool, uniform_flux: bool
    ) -> None:
        super().__init__(stream, hardware, side, grid, heated, uniform_flux)
        self.table = cast(ShearedTable, stream.fluid)
        self.join = join(
            stream.method, self.fixed_conditions.but(shear=self.table.sheared(stream.inlet_temperature)[1])
        )

    def between(self, bulk: Array, wall: Array) -> Local:
        local, shear = super().between(bulk, wall), self.table.sheared(bulk)[1]
        onset = self.fixed_conditions.onset * (1.0 if self.stream.transition else shear.onset)
        return local._replace(conditions=local.conditions.but(shear=shear, onset=onset))
