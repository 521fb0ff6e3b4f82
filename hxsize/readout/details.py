"""What a datasheet shows beside the figures. It is read off the solution when it is first asked for."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from hxsize.arrays import Array
from hxsize.core.sides import Side
from hxsize.core.solver.stages import Stage
from hxsize.correlations.conditions import Conditions
from hxsize.properties.scaled import SCALABLE
from hxsize.readout.control import SetPointCurve
from hxsize.readout.profile import Profile, profile
from hxsize.readout.readout import Readout
from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.survey import Finding


@dataclass(frozen=True)
class StreamDetails:
    """A stream's properties at its inlet and its outlet, and its conditions halfway along a leg.

    For a heating vapour, the properties are those of its condensate.
    """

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
    """The profile, the properties, the remarks and the sources of a single solved point."""

    def __init__(self, readout: Readout, set_point_curve: SetPointCurve | None = None) -> None:
        self.set_point_curve = set_point_curve
        self._readout, self.hardware = readout, readout.solution.problem.hardware

    @cached_property
    def stages(self) -> list[Stage]:
        return self._readout.solution.stages()

    @cached_property
    def profile(self) -> Profile:
        with np.errstate(all="ignore"):
            return profile(self._readout.solution, self._readout.streams)

    @cached_property
    def streams(self) -> dict[Side, StreamDetails]:
        return {stream.passage.side: _stream(stream) for stream in self._readout.streams}

    @cached_property
    def remarks(self) -> list[Finding]:
        return self._readout.remarks()

    @cached_property
    def sources(self) -> tuple[tuple[Side, str], ...]:
        return tuple(source for source, used in self._readout.sources().items() if used[0])

    def __getstate__(self) -> dict[str, object]:
        """The answers are pickled, but the solver's working state is not."""
        return {
            name: getattr(self, name)
            for name in ("hardware", "stages", "profile", "streams", "remarks", "sources", "set_point_curve")
        }
