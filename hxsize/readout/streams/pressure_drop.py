"""The pressure drop of one phase whose density is taken at its inlet's pressure throughout."""

from typing import cast

import numpy as np

from hxsize.arrays import Array
from hxsize.core.solver.solution import Solution
from hxsize.core.streams.base import Film
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.correlations import friction
from hxsize.properties.table import GRAVITY, SUPERHEAT
from hxsize.readout.figures import DropParts
from hxsize.readout.streams.hydraulics import Hydraulics, fraction_lost_at_inlet_density
from hxsize.records import ABSENT


def _fittings(passage: OnePhasePassage, film: Film, ends: Array, leaving: Array) -> tuple[Array, Array]:
    """Returns what each path loses in its bends and nozzles. `leaving` is the specific volume at each leg's end."""
    channel, grid, flux = passage.channel, passage.grid, passage.mass_flux
    bends = nozzles = np.zeros(leaving.shape[:2])
    if leaving.shape[2] == 1 and channel.nozzle_diameter is None:
        return bends, nozzles
    re = (flux * channel.diameter)[:, :, None] / passage.stream.fluid.viscous(ends[:, :, 1:])[0].reshape(leaving.shape)
    if leaving.shape[2] > 1:
        bends = 0.5 * flux**2 * (channel.bend_loss(re[:, :, :-1]) * leaving[:, :, :-1]).sum(axis=2)
    if channel.nozzle_diameter is not None:
        head = 0.5 * (passage.flow / (np.pi / 4 * channel.nozzle_diameter**2)) ** 2
        limits = friction.friction_limits(film.conditions)
        start, end = (np.atleast_2d(limit).mean(axis=1)[:, None, None] for limit in limits)
        hairpins = np.ceil(grid.legs / 2) * (grid.sections if passage.in_series else 1)
        nozzles = hairpins * head * (friction.nozzle_loss(re, start, end) * leaving).mean(axis=2)
    return bends, nozzles


def hydraulics(solution: Solution, passage: OnePhasePassage, film: Film) -> Hydraulics:
    grid, c, fluid = solution.grid, film.conditions, passage.stream.fluid
    count, diameter = len(film.bulk), passage.channel.diameter
    paths = (count, 1 if passage.in_series else grid.sections, -1)

    density = fluid.at("density", film.bulk)
    factor = passage.friction_factor(c)
    cell_heads = factor * grid.width / (diameter * density)
    wall_heads = cell_heads.reshape(paths).sum(axis=2)
    ends = solution.nodes(passage)[:, :, :: grid.segments]
    ends = ends[:, :, ::-1] if passage.backward else ends
    # Over (points, paths, legs), in the order in which the stream meets the legs.
    volume = 1.0 / fluid.at("density", ends)
    entering, leaving = volume[:, :, :-1].reshape(paths), volume[:, :, 1:].reshape(paths)
    head = 0.5 * passage.mass_flux**2
    bends, nozzles = _fittings(passage, film, ends, leaving)
    parts = DropParts(
        friction=head * wall_heads,
        entry=head * c.inlet.entry_loss * entering[:, :, 0],
        exit=head * friction.EXIT_LOSS * leaving[:, :, -1],
        bends=bends,
        nozzles=nozzles,
        acceleration=2.0 * head * (leaving[:, :, -1] - entering[:, :, 0]),
    )
    each = np.array(list(vars(parts).values()))
    total = np.add.reduce(each)
    worst = np.arange(count), total.argmax(axis=1)
    drop = total[worst]
    lift = density * (GRAVITY * passage.rising * grid.width)
    static_head, pressure = lift.reshape(paths).sum(axis=2), passage.stream.pressure[:, 0]
    mach = needed = fraction_lost = cast(Array, ABSENT)
    if fluid.gas:
        mach = (passage.mass_flux / (density * fluid.at("sound_speed", film.bulk))).max(axis=1)
        fraction_lost = fraction_lost_at_inlet_density(passage, drop)
    else:
        needed = drop + fluid.vapour_pressure(ends.reshape(count, -1).max(axis=1))
        if (doubtful := (needed > pressure) | (not c.horizontal)).any():
            lost = passage.along_flow(head * cell_heads + lift).reshape(paths).cumsum(axis=2)
            fittings = total - parts.friction - parts.entry - parts.exit
            along = passage.along_flow(grid.width * np.ones_like(density)).reshape(paths).cumsum(axis=2)
            lost += parts.entry[:, :, None] + fittings[:, :, None] * along / along[:, :, -1:]
            boiling = fluid.vapour_pressure(passage.along_flow(film.bulk).reshape(paths) - SUPERHEAT)
            at_outlet = total + static_head + fluid.vapour_pressure(ends[:, :, -1].reshape(paths)[:, :, -1])
            needed = np.where(doubtful, np.maximum((lost + boiling).max(axis=2), at_outlet).max(axis=1), needed)
    flux = passage.mass_flux[:, 0] * np.ravel(c.tape.blockage) if c.tape else passage.mass_flux[:, 0]
    in_cells = 1.0 / density
    volumes = np.concatenate([volume.reshape(count, -1), in_cells], axis=1)
    velocity, slowest = flux * volumes.max(axis=1), flux * volumes.min(axis=1)
    worst_parts = DropParts(*(each[:, *worst] + 0.0 * drop))  # NaN where too little is known for the whole drop
    return Hydraulics(
        worst_parts, drop, static_head[worst], velocity, slowest, factor, in_cells, mach, fraction_lost, needed
    )
