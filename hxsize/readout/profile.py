"""A single point along its length, one entry for each cell."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.sides import Side
from hxsize.core.solver.solution import Solution
from hxsize.core.unit.grid import positions
from hxsize.correlations.bends import unmixed_share
from hxsize.correlations.methods import regime_index
from hxsize.readout.streams.base import StreamReadout


@dataclass(frozen=True)
class StreamProfile:
    temperature: Array
    wall_temperature: Array
    re: Array
    pr: Array
    gr: Array
    nu: Array
    h: Array
    f: Array
    regime: Array
    transition_start: Array
    transition_end: Array
    pressure: Array
    quality: Array
    saturation_temperature: Array


@dataclass(frozen=True)
class Profile:
    x: Array
    width: Array
    area: Array  # passed along the tube stream; it stands in for x in a unit that has no diameter
    branch: Array
    streams: dict[Side, StreamProfile]
    bends: Array  # the places of the return bends, along the tube stream
    unmixed: dict[Side, float]  # the greatest share of its age that each stream's thermal layer keeps in a bend


def profile(solution: Solution, readouts: list[StreamReadout]) -> Profile:
    grid, hardware, streams = solution.grid, solution.problem.hardware, {}
    own_film, metres = (
        1.0 if known else np.nan for known in (hardware.overall_coefficient is None, hardware.has_length)
    )

    def cells(values: Number) -> Array:
        return (values * np.ones(len(grid.leg))).reshape(-1)

    for (passage, film), readout in zip(solution.sides, readouts, strict=True):
        c = film.conditions
        (lower, upper), alone, (quality, saturation) = passage.transition(c), readout.one_phase, readout.phase_profile()
        streams[passage.side] = StreamProfile(
            temperature=cells(film.bulk),
            wall_temperature=cells(film.wall * own_film),
            re=cells(c.re * alone),
            pr=cells(c.pr * alone),
            gr=cells(c.gr * own_film * alone),
            nu=cells(
                (film.coefficient - film.radiant) * own_film * passage.channel.diameter / film.conductivity * alone
            ),
            h=cells(film.coefficient * own_film),
            f=cells(readout.hydraulics.friction_factor * alone),
            regime=cells(0.0 * c.re * alone + regime_index(c.re, lower, upper)),
            transition_start=cells(lower),
            transition_end=cells(upper),
            pressure=cells(readout.pressures()),
            quality=cells(quality),
            saturation_temperature=cells(saturation),
        )
    x, begins = positions(grid, hardware)
    area = x * hardware.area() / hardware.length
    bends = np.unique(begins[0, :: grid.segments])[1:] * metres
    unmixed = {
        passage.side: float(unmixed_share(film.conditions.re).max()) if np.any(film.conditions.age) else 0.0
        for passage, film in solution.sides
    }
    return Profile(
        cells(x * metres), cells(grid.width * metres), cells(area), cells(grid.section + 1.0), streams, bends, unmixed
    )
