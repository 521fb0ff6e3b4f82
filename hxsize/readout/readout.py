"""Reads a solution's figures, findings and sources. Nothing here solves anything."""

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.core.operation.second_ratings import SecondRatings
from hxsize.core.sides import Side
from hxsize.core.solver.solution import Solution
from hxsize.readout.evenness import drop_slope
from hxsize.readout.figures import Figures, ResistanceShares, StreamFigures
from hxsize.readout.findings import all_findings
from hxsize.readout.fins import fin_figures
from hxsize.readout.outside import outside_figures, probed_temperature
from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.streams.forms import stream_readouts
from hxsize.readout.survey import Finding, Survey
from hxsize.records import ABSENT, present, remade

# For a side and the name of a correlation, the points at which that side's h rests on it.
SourcesUsed = dict[tuple[Side, str], Mask]
# A point that has no answer may hold anything.
_any_value_is_allowed = np.errstate(all="ignore")


class Readout:
    """What can be read off some solved points. The figures and the findings share each stream's hydraulics."""

    @_any_value_is_allowed
    def __init__(self, solution: Solution, second_ratings: SecondRatings) -> None:
        self.solution, self.streams, self._survey = (
            solution,
            stream_readouts(solution),
            Survey(solution, second_ratings),
        )
        steps, count = second_ratings.flow_steps, len(solution.points)
        self._drop_slopes = {side: drop_slope(step, side, count) for side, step in steps.items()}

    @_any_value_is_allowed
    def figures(self) -> Figures[Array]:
        return _figures(self.solution, self.streams, self._drop_slopes)

    @_any_value_is_allowed
    def findings(self) -> list[Finding]:
        """Returns every cause for a notice that can bear on the verdict."""
        return list(all_findings(self._survey, self.streams, self._drop_slopes))

    @_any_value_is_allowed
    def remarks(self) -> list[Finding]:
        """Returns the causes for notices that only explain the films, such as the transition."""
        return [each for stream in self.streams for each in stream.remarks(self._survey)]

    @_any_value_is_allowed
    def sources(self) -> SourcesUsed:
        used: SourcesUsed = {}
        none = np.zeros(len(self.solution.points), dtype=bool)
        for stream in self.streams:
            for use in stream.uses:
                key = stream.passage.side, use.source.name
                used[key] = used.get(key, none) | use.where.any(axis=-1)
        return used


def _figures(solution: Solution, readouts: list[StreamReadout], drop_slopes: dict[Side, Array]) -> Figures[Array]:
    hardware, exchanger, iteration = solution.problem.hardware, solution.exchanger, solution.iteration
    conductance, area, share = solution.conductance, hardware.area()[:, 0], solution.share_of
    given_u = hardware.overall_coefficient is not None
    streams = {each.passage.side: each.figures() for each in readouts}
    streams |= {side: remade(streams[side], drop_slope=slope) for side, slope in drop_slopes.items()}
    if present((fins := fin_figures(solution, readouts[0].walls)).area):
        streams["annulus"] = remade(streams["annulus"], hottest_fin=fins.hottest)
    layers = {
        f"{passage.side}_{name}": share(resistance)
        for passage, film in solution.sides
        for name, resistance in (("film", film.film_resistance), ("fouling", film.fouling_resistance))
        if not (given_u and name == "film")
    }
    layers["given_u" if given_u else "wall"] = share(exchanger.wall_resistance)
    if not given_u:
        layers |= {name: share(each) for name, each in exchanger.outer_resistances(solution.exposure).items()}
    performance = exchanger.performance(iteration, [each.outlet_temperature for each in streams.values()], conductance)
    hairpins = np.array([np.ceil(solution.grid.legs / 2) * hardware.branches])
    coil, may_reverse = hardware.coil, iteration.loss is not None or exchanger.marches or solution.problem.slight
    return Figures(
        coil_turns=(hardware.length / coil.turn_length)[:, 0] / hardware.branches if coil else ABSENT,
        coil_height=(hardware.length * coil.pitch / coil.turn_length)[:, 0] / hardware.branches if coil else ABSENT,
        duty=np.abs(solution.duty),
        loss=ABSENT if iteration.loss is None else iteration.loss.sum(axis=1) * hardware.trains,
        delivered=exchanger.delivered(iteration) if may_reverse else ABSENT,
        outside=outside_figures(solution, readouts[0].walls),
        length=hardware.length[:, 0] if hardware.has_length else ABSENT,
        hairpins=ABSENT if hardware.leg_length is None else hairpins,
        area=area,
        finned_area=fins.area,
        fin_efficiency=fins.efficiency,
        u=conductance / area,
        mean_temperature_difference=np.abs(solution.duty) / conductance,
        least_difference=ABSENT if solution.problem.outer.imposes_heat else solution.least_difference,
        lmtd=performance.lmtd,
        effectiveness=performance.effectiveness,
        ntu=performance.ntu,
        segments=np.array([solution.grid.segments], dtype=float),
        probed_temperature=probed_temperature(solution),
        resistance=ResistanceShares(**layers),
        tube=streams["tube"],
        annulus=streams.get("annulus") or StreamFigures(),
    )
