"""What is read off a stream, whatever its form."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hxsize.arrays import Array
from hxsize.core.solver.solution import Solution
from hxsize.core.streams.base import Film, Passage
from hxsize.correlations.joins import Use
from hxsize.correlations.methods import regime_index
from hxsize.readout.figures import DropParts, StreamFigures
from hxsize.readout.survey import Finding, Survey
from hxsize.records import ABSENT


@dataclass(frozen=True)
class Hydraulics:
    """One value for each point. Of parallel branches, which share the flow equally, the worst is given."""

    parts: DropParts[Array]
    total: Array
    static_head: Array
    velocity: Array  # the highest
    friction_factor: Array  # in each cell
    mach: Array  # of a gas: the highest
    needed_pressure: Array  # of a liquid: the least at the inlet that keeps it from flashing; cautious if that is ample
    choking: Array  # over 1, the stream cannot flow as stated


class StreamReadout(ABC):
    """Each form is one module of `readout.streams`."""

    def __init__(self, solution: Solution, passage: Passage, film: Film) -> None:
        self.solution, self.passage, self.film = solution, passage, film

    @cached_property
    @abstractmethod
    def hydraulics(self) -> Hydraulics: ...

    @abstractmethod
    def findings(self, survey: Survey, uses: list[Use]) -> Iterator[Finding]:
        """`uses` are the correlations that its h rests on."""

    def choking(self, survey: Survey) -> Iterator[Finding]:
        """Why a gas cannot flow as stated."""
        side, pressure = self.passage.side, self.passage.stream.pressure
        mach, drop = self.hydraulics.mach[:, None], self.hydraulics.total[:, None]
        yield from survey.find("sonic", side, mach > 1.0, mach, 1.0, variable="Mach number")
        spent = (drop > pressure / 2) & ~(mach > 1.0)
        yield from survey.find("gas-spent", side, spent, drop, pressure, variable="pressure drop")

    def figures(self) -> StreamFigures[Array]:
        """What needs more than the case gives is NaN."""
        solution, passage, film, flow = self.solution, self.passage, self.film, self.hydraulics
        stream, c, outlet = passage.stream, film.conditions, solution.outlet(passage)
        re_times_viscosity = (passage.mass_flux * passage.channel.diameter)[:, 0]
        re_out = re_times_viscosity / stream.fluid.viscous(outlet)[0]
        (lower, upper), known = passage.transition(c), 0.0 * re_out
        regime = passage.along_flow(regime_index(c.re, lower, upper) + known[:, None])
        own_film = passage.channel.hardware.overall_coefficient is None
        return StreamFigures(
            flow=solution.flow(passage),
            inlet_temperature=stream.inlet_temperature[:, 0],
            outlet_temperature=outlet,
            wall_temperature=solution.grid.mean(film.wall) if own_film else ABSENT,
            min_wall_temperature=film.wall.min(axis=1) if own_film else ABSENT,
            max_wall_temperature=film.wall.max(axis=1) if own_film else ABSENT,
            pressure_drop=flow.total,
            drop_parts=flow.parts,
            static_head=flow.static_head if passage.channel.hardware.has_length else ABSENT,
            velocity=flow.velocity,
            re_in=re_times_viscosity / stream.fluid.viscous(stream.inlet_temperature[:, 0])[0],
            re_out=re_out,
            h=solution.grid.mean(film.coefficient) if own_film else ABSENT,
            transition_start=known + (np.min(lower, axis=-1) if np.ndim(lower) else lower),
            transition_end=known + (np.max(upper, axis=-1) if np.ndim(upper) else upper),
            choking=flow.choking,
            least_regime=regime.min(axis=1),
            greatest_regime=regime.max(axis=1),
            first_regime=regime[:, 0],
        )
