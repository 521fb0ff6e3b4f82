"""A stream's pressure drop in its parts, and its velocities."""

from dataclasses import dataclass
from typing import cast

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.solver.solution import Solution
from hxsize.core.streams.base import Film, Passage, middle
from hxsize.core.streams.pressure import PressureMarch
from hxsize.readout.figures import DropParts
from hxsize.records import ABSENT


@dataclass(frozen=True)
class Hydraulics:
    """A stream's drops and velocities at each point. Branches share the flow equally, and the worst is given."""

    parts: DropParts[Array]
    total: Array
    static_head: Array
    velocity: Array  # the highest
    least_velocity: Array
    friction_factor: Array  # in each cell
    volume: Array  # the specific volume in each cell
    mach: Array = ABSENT  # of a gas: the highest
    pressure_fraction_lost: Array = ABSENT  # by a gas; above 1, it chokes or has no pressure left
    needed_pressure: Array = ABSENT  # of a liquid: the least at the inlet that keeps it from flashing, or a little more


def fraction_lost_at_inlet_density(passage: Passage, drop: Array) -> Array:
    """A gas that would lose half its pressure at its inlet's density in truth loses all of it."""
    fraction_lost = 2.0 * drop / passage.stream.pressure[:, 0]
    return np.maximum(fraction_lost, 1.001) if passage.stream.pressure_ran_out else fraction_lost


def marched(solution: Solution, passage: Passage, film: Film, mach_per_velocity: Number) -> Hydraulics:
    """Returns the hydraulics from the same drops that the solver follows. `mach_per_velocity` is at the nodes."""
    bulk, grid, tape = solution.bulk(passage), solution.grid, film.conditions.tape
    march, volume = PressureMarch(passage), passage.volumes(bulk).mixed
    drops, zero = march.drops(bulk, film), 0.0 * film.bulk
    paths = (len(zero), 1 if passage.in_series else grid.sections, -1)
    sums = np.array([(each + zero).reshape(paths).sum(axis=2) for each in drops])
    *parts, static = sums[:, np.arange(len(zero)), sums.sum(axis=0).argmax(axis=1)]
    total, velocity = np.sum(parts, axis=0), volume * passage.mass_flux[:, :, None]
    fraction_lost = fraction_lost_at_inlet_density(passage, total)
    if bulk.ratio is not None:
        fraction_lost = np.maximum(1.0 - bulk.ratio.min(axis=(1, 2)) ** 2, solution.choking(passage))
    blockage, head = np.ravel(tape.blockage if tape else 1.0), 0.5 * passage.mass_flux**2 * middle(volume)
    return Hydraulics(
        DropParts(*(each + 0.0 * total for each in parts)),
        total,
        static,
        velocity.max(axis=(1, 2)) * blockage,
        velocity.min(axis=(1, 2)) * blockage,
        drops.friction * passage.channel.diameter / (head * grid.width),
        middle(volume),
        cast(Array, (velocity * mach_per_velocity).max(axis=(1, 2))),
        fraction_lost,
    )
