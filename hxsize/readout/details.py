"""What a datasheet shows beside the figures. It is worked out when first asked for, so a search pays nothing."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from hxsize.arrays import Array, Index, Mask, greatest
from hxsize.core.sides import Side
from hxsize.core.solver.solution import Solution
from hxsize.correlations.conditions import Conditions
from hxsize.properties.scaled import SCALABLE
from hxsize.readout.findings import findings
from hxsize.readout.profile import Profile, profile
from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.survey import Finding

# For a side and a correlation's name, the points whose h rests on it.
SourcesUsed = dict[tuple[Side, str], Mask]


@dataclass(frozen=True)
class StreamDetails:
    """Properties are at the inlet and the outlet; a vapour's are its condensate's. The rest is halfway along a leg."""

    pressure: float
    density: Array
    specific_heat: Array
    viscosity: Array
    conductivity: Array
    prandtl: Array
    conditions: Conditions
    transition: tuple[float, float]


def _halfway(c: Conditions) -> Conditions:
    x_over_d = np.asarray(c.x_over_d).reshape(-1)
    cell = int(np.abs(x_over_d - x_over_d.max() / 2).round(6).argmin())

    def pick(part: dict[str, Any]) -> dict[str, Any]:
        arrays = {name: value for name, value in part.items() if isinstance(value, np.ndarray)}
        return {name: float(value.reshape(-1)[cell if value.size > 1 else 0]) for name, value in arrays.items()}

    near = c.supercritical and c.supercritical._replace(**pick(c.supercritical._asdict()))
    shear = c.shear and c.shear._replace(**pick(c.shear._asdict()))
    return c.but(**pick(vars(c)), inlet=replace(c.inlet, **pick(vars(c.inlet))), supercritical=near, shear=shear)


def _stream(readout: StreamReadout) -> StreamDetails:
    passage, typical = readout.passage, _halfway(readout.film.conditions)
    density, specific_heat, viscosity, conductivity = (
        np.concatenate([table.at(name, temperature) for table, temperature in readout.ends()]) for name in SCALABLE
    )
    if passage.stream.follows_pressure:
        density = 1.0 / passage.along_flow(readout.hydraulics.volume)[0, [0, -1]]
    lower, upper = passage.transition(typical)
    return StreamDetails(
        passage.stream.pressure.item(),
        density,
        specific_heat,
        viscosity,
        conductivity,
        viscosity * specific_heat / conductivity,
        typical,
        (np.asarray(lower).item(), np.asarray(upper).item()),
    )


class Details:
    """All but the findings and the sources are of a single point."""

    def __init__(self, solution: Solution, readouts: list[StreamReadout]) -> None:
        self._solution, self._readouts, self.hardware = solution, readouts, solution.problem.hardware

    @cached_property
    def findings(self) -> list[Finding]:
        with np.errstate(all="ignore"):
            return list(findings(self._solution, self._readouts))

    def cautions(self) -> list[Finding]:
        """The findings, or at less cost just those that may give a caution."""
        if "findings" in vars(self):
            return self.findings
        with np.errstate(all="ignore"):
            return list(findings(self._solution, self._readouts, in_full=False))

    @cached_property
    def sources(self) -> SourcesUsed:
        used: SourcesUsed = {}
        with np.errstate(all="ignore"):
            for readout, use in ((each, use) for each in self._readouts for use in each.uses):
                where = greatest(np.broadcast_to(use.where, readout.film.bulk.shape))
                key = readout.passage.side, use.source.name
                used[key] = where | used.get(key, False)
        return used

    @cached_property
    def profile(self) -> Profile:
        with np.errstate(all="ignore"):
            return profile(self._solution, self._readouts)

    @cached_property
    def streams(self) -> dict[Side, StreamDetails]:
        return {readout.passage.side: _stream(readout) for readout in self._readouts}

    def __getstate__(self) -> dict[str, object]:
        """The answers pickle; the solver's working state does not."""
        return {name: getattr(self, name) for name in ("hardware", "findings", "sources", "profile", "streams")}


def gather_sources(whole: SourcesUsed, count: int, points: Index, part: SourcesUsed) -> None:
    for key, used in part.items():
        if key not in whole:
            whole[key] = np.zeros(count, dtype=bool)
        whole[key][points] = used
