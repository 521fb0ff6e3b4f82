"""What is read off a stream, whatever its form."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import cast

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.solver.solution import Solution
from hxsize.core.streams.base import Film, Passage, middle
from hxsize.correlations.friction import friction_limits, nozzle_loss
from hxsize.correlations.joins import Use
from hxsize.correlations.methods import regime_index
from hxsize.properties.table import Edge, PropertyTable
from hxsize.readout.figures import StreamFigures
from hxsize.readout.streams.hydraulics import Hydraulics
from hxsize.readout.survey import LEAST_SHARE, Finding, Survey
from hxsize.readout.walls import Walls
from hxsize.records import ABSENT

AT_THE_EDGE = 1e-6  # K
_FAR_PAST_THE_DATA = 20.0  # K
_ERODES, _NEEDS_A_PLATE, _ENTRANCE = 14_900.0, 2230.0, 5950.0  # rho v^2: API 14E's along a pipe, and TEMA's two


class StreamReadout(ABC):
    """What is read off one stream. Each form of stream has a subclass, in its own module of `readout.streams`."""

    carries_viscosity_on = True  # to a wall that lies beyond the end of the fluid's data

    def __init__(self, solution: Solution, passage: Passage, film: Film, walls: Walls) -> None:
        self.solution, self.passage, self.film, self.walls = solution, passage, film, walls

    @cached_property
    def wall(self) -> Array:
        """The wall's temperature in each cell, away from the inlets."""
        return self.walls.away_from_inlets(self.film.wall)

    @cached_property
    def coldest_surface(self) -> Array:
        return self.walls.coldest_touched(self.passage, self.wall)

    @cached_property
    def one_phase(self) -> Number:
        """This is 1 in the cells in which the stream is one phase, and NaN in the others."""
        return 1.0

    @cached_property
    def uses(self) -> list[Use]:
        """The correlations that its h rests on."""
        return self.solution.uses(self.passage)

    def capacity_rate(self) -> Array:
        """Returns the mean capacity rate of one branch, over its whole length."""
        return self.passage.capacity_rate(self.film.specific_heat.mean(axis=1, keepdims=True))

    def ends(self) -> list[tuple[PropertyTable, Array]]:
        """Returns the table and the temperature from which to read the properties, at the inlet and at the outlet."""
        stream = self.passage.stream
        return [(stream.fluid, stream.inlet_temperature[:, 0]), (stream.fluid, self.solution.outlet(self.passage))]

    def phase_profile(self) -> tuple[Number, Number]:
        """Returns the quality and the saturation temperature in each cell, or NaN where there is none."""
        return np.nan, np.nan

    def pressures(self) -> Array:
        """Returns the pressure in each cell. A stream that does not follow its pressure is shown losing it evenly."""
        passage, grid, flow = self.passage, self.solution.grid, self.hydraulics
        if (ratio := self.solution.bulk(passage).ratio) is not None:
            return passage.stream.pressure * middle(ratio)
        passed = passage.since_inlet(grid.from_zero(grid.accumulated(grid.width)))
        left = passage.stream.pressure - (flow.total + flow.static_head)[:, None] * middle(passed) / passed.max()
        return np.where(left > 0.0, left, np.nan)

    def past_edge(self, survey: Survey, edge: Edge, above: bool) -> Iterator[Finding]:
        """Finds where a wall is beyond an end of the fluid's table."""
        wall = self.coldest_surface if edge.boundary == "freeze" else self.wall
        beyond = (wall - edge.temperature) * (1.0 if above else -1.0)
        return survey.find(
            "wall-held" if edge.boundary == "data" and not self.carries_viscosity_on else f"wall-{edge.boundary}",
            self.passage.side,
            beyond > AT_THE_EDGE * (edge.boundary != "freeze"),
            wall,
            edge.temperature,
            above=above,
            variable="wall temperature",
            least=0.0,
            severe=beyond > _FAR_PAST_THE_DATA if edge.boundary == "data" else True,
        )

    def doubts(self, survey: Survey, table: PropertyTable) -> Iterator[Finding]:
        """Finds where a property is disputed or past its data. One that only sets h matters as far as the film does."""
        bulk, side = self.film.bulk, self.passage.side
        for doubt in table.doubts:
            yield from survey.find(
                "disputed-property" if doubt.disputed else "stretched-property",
                side,
                (bulk >= doubt.low) & (bulk <= doubt.high),
                doubt.deviation,
                subject=doubt.reason,
                variable=doubt.name.replace("_", " "),
                least=LEAST_SHARE,
                severe=doubt.name in ("density", "specific_heat") or survey.matters(side),
            )

    def erosion(self, survey: Survey, momentum: Array) -> Iterator[Finding]:
        """Finds where a gas's rho v^2 may erode the wall."""
        return survey.find("gas-erodes", self.passage.side, momentum > _ERODES, momentum, _ERODES, variable="rho v^2")

    def compression(self, survey: Survey) -> Iterator[Finding]:
        """Finds where a gas loses much of its pressure, or runs fast."""
        side, stream, mach = self.passage.side, self.passage.stream, self.hydraulics.mach[:, None]
        loss = self.hydraulics.total[:, None] / stream.pressure
        cause, severe = "pressure-loss", np.ones_like(loss, dtype=bool)
        if stream.follows_pressure:
            cause, severe = "expands", (loss > 0.5) | (mach > 0.2)
        lost = (loss > 0.1) & (not stream.pressure_ran_out)
        yield from survey.find(cause, side, lost, loss, 0.1, variable="share of pressure lost", severe=severe)
        yield from survey.find("mach", side, mach > 0.3, mach, 0.3, variable="Mach number")

    def impingement(self, survey: Survey, flow: Array, density: Array, always: bool) -> Iterator[Finding]:
        """Holds the jet from the shell's inlet nozzle to TEMA's rules. `flow` is that of one branch."""
        if (nozzle := self.passage.channel.nozzle_diameter) is not None:
            momentum = (flow / (np.pi / 4 * nozzle**2)) ** 2 / density
            limit = 0.0 if always else _NEEDS_A_PLATE
            cause = "vapour-impinges" if always else "impinges"
            yield from survey.find(
                cause, "annulus", momentum > limit, momentum, limit, variable="rho v^2", severe=momentum > _ENTRANCE
            )

    @cached_property
    @abstractmethod
    def hydraulics(self) -> Hydraulics: ...

    @abstractmethod
    def findings(self, survey: Survey) -> Iterator[Finding]: ...

    def remarks(self, survey: Survey) -> Iterator[Finding]:
        """Finds what explains its h. None of that can give a caution."""
        yield from ()

    def cannot_flow(self, survey: Survey) -> Iterator[Finding]:
        """Finds why the stream cannot flow as stated, if it cannot."""
        side, pressure = self.passage.side, self.passage.stream.pressure
        mach, drop = self.hydraulics.mach[:, None], self.hydraulics.total[:, None]
        yield from survey.find("sonic", side, mach > 1.0, mach, 1.0, variable="Mach number")
        runs_out = (self.hydraulics.pressure_fraction_lost[:, None] > 1.0) & ~(mach > 1.0)
        yield from survey.find("gas-spent", side, runs_out, drop, pressure, variable="pressure drop")

    def _nozzle_loss(self) -> Array:
        """Returns what the worst branch would lose in nozzles of one metre's bore."""
        passage, c, grid = self.passage, self.film.conditions, self.solution.grid
        heads = passage.along_flow(nozzle_loss(c.re, *friction_limits(c)) * self.hydraulics.volume)
        at_leg_ends = heads[:, grid.segments - 1 :: grid.segments].reshape(len(heads), -1, grid.legs).mean(axis=2)
        on_a_path = at_leg_ends.sum(axis=1) if passage.in_series else at_leg_ends.max(axis=1)
        return np.asarray(np.ceil(grid.legs / 2) * on_a_path * 0.5 * (passage.flow[:, 0] / (np.pi / 4)) ** 2)

    def figures(self) -> StreamFigures[Array]:
        """Returns the stream's figures. One that needs more than the case gives is NaN."""
        solution, passage, film, flow = self.solution, self.passage, self.film, self.hydraulics
        stream, c, outlet = passage.stream, film.conditions, solution.outlet(passage)
        re_times_viscosity = (passage.mass_flux * passage.channel.diameter)[:, 0]
        re_in, re_out = (
            re_times_viscosity / stream.fluid.viscous(t)[0] for t in (stream.inlet_temperature[:, 0], outlet)
        )
        (lower, upper), known = passage.transition(c), 0.0 * re_out
        regime = passage.along_flow(regime_index(c.re, lower, upper) + known[:, None])
        pressure, follows = stream.pressure[:, 0], stream.follows_pressure
        left = pressure - flow.total - flow.static_head
        own_film, metal = passage.channel.hardware.overall_coefficient is None, self.walls.metal(passage)
        branches_differ = not (passage.in_series or stream.holds_temperature) and solution.grid.sections > 1
        extreme, excess = solution.extreme_branch(passage) if branches_differ else (outlet, ABSENT)
        return StreamFigures(
            flow=solution.flow(passage),
            inlet_temperature=stream.inlet_temperature[:, 0],
            outlet_temperature=outlet,
            extreme_branch_outlet_temperature=extreme,
            branch_excess=excess,
            nozzle_loss=self._nozzle_loss() if passage.side == "annulus" and solution.problem.sizes_nozzles else ABSENT,
            fouling=stream.fouling[:, 0],
            gain=solution.gain(passage)[:, 0],
            friction_heat=cast(Array, friction if np.ndim(friction := solution.friction_heat(passage)) else ABSENT),
            inlet_pressure=pressure,
            outlet_pressure=np.where((left > 0.0) & ~(flow.pressure_fraction_lost > 1.0), left, np.nan),
            outlet_ratio=np.ravel(solution.outlet_ratio(passage)) if follows else ABSENT,
            wall_temperature=solution.grid.mean(film.wall) if own_film else ABSENT,
            min_wall_temperature=film.wall.min(axis=1) if own_film else ABSENT,
            max_wall_temperature=film.wall.max(axis=1) if own_film else ABSENT,
            coldest_wall=self.wall.min(axis=1) if own_film else ABSENT,
            hottest_wall=self.wall.max(axis=1) if own_film else ABSENT,
            coldest_surface=self.coldest_surface.min(axis=1),
            coldest_metal=metal.min(axis=1),
            hottest_metal=metal.max(axis=1),
            pressure_drop=flow.total,
            drop_parts=flow.parts,
            static_head=flow.static_head if passage.channel.hardware.has_length else ABSENT,
            velocity=flow.velocity,
            least_velocity=flow.least_velocity,
            re_in=re_in,
            re_out=re_out,
            dean_number=ABSENT if c.curvature is None else solution.grid.mean(c.dean(c.re)),
            h=solution.grid.mean(film.coefficient) if own_film else ABSENT,
            transition_start=known + (np.minimum.reduce(lower, -1) if np.ndim(lower) else lower),
            transition_end=known + (np.maximum.reduce(upper, -1) if np.ndim(upper) else upper),
            mach=flow.mach,
            pressure_fraction_lost=flow.pressure_fraction_lost,
            needed_pressure=flow.needed_pressure,
            least_regime=regime.min(axis=1),
            greatest_regime=regime.max(axis=1),
            first_regime=regime[:, 0],
        )
