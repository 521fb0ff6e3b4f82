"""The pressure drop of one phase whose density is taken at its inlet's pressure throughout."""

from typing import cast

import numpy as np

from hxsize.arrays import Array, greatest, least
from hxsize.core.solver.solution import Solution
from hxsize.core.streams.base import Film
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.correlations import friction
from hxsize.properties.table import GRAVITY, SUPERHEAT
from hxsize.readout.figures import DropParts
from hxsize.readout.streams.hydraulics import Hydraulics, spent_at_inlet_density
from hxsize.records import ABSENT, mapped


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
    re = (passage.mass_flux * diameter)[:, :, None] / fluid.viscous(ends[:, :, 1:])[0].reshape(paths)
    head = 0.5 * passage.mass_flux**2
    nozzles = 0.0 * wall_heads
    if (nozzle := passage.channel.nozzle_diameter) is not None:
        nozzle_head = 0.5 * (passage.flow / (np.pi / 4 * nozzle**2)) ** 2
        start, end = (np.atleast_2d(limit).mean(axis=1)[:, None, None] for limit in friction.friction_limits(c))
        hairpins = np.ceil(grid.legs / 2) * (grid.sections if passage.in_series else 1)
        nozzles = hairpins * nozzle_head * (friction.nozzle_loss(re, start, end) * leaving).mean(axis=2)
    parts = DropParts(
        friction=head * wall_heads,
        entry=head * c.inlet.entry_loss * entering[:, :, 0],
        exit=head * friction.EXIT_LOSS * leaving[:, :, -1],
        bends=head * (passage.channel.bend_loss(re[:, :, :-1]) * leaving[:, :, :-1]).sum(axis=2)
        if re.shape[2] > 1
        else 0.0 * wall_heads,
        nozzles=nozzles,
        acceleration=2.0 * head * (leaving[:, :, -1] - entering[:, :, 0]),
    )
    total = np.add.reduce(list(vars(parts).values()))
    worst = np.arange(count), total.argmax(axis=1)
    lift = density * (GRAVITY * passage.rising * grid.width)
    static_head, pressure = lift.reshape(paths).sum(axis=2), passage.stream.pressure[:, 0]
    mach = needed = spent = cast(Array, ABSENT)
    if fluid.gas:
        mach = (passage.mass_flux / (density * fluid.at("sound_speed", film.bulk))).max(axis=1)
        spent = spent_at_inlet_density(passage, total[worst])
    else:
        needed = total[worst] + fluid.vapour_pressure(ends.max(axis=(1, 2)))
        if np.count_nonzero(doubtful := (needed > pressure) | (not c.horizontal)):
            lost = passage.along_flow(head * cell_heads + lift).reshape(paths).cumsum(axis=2)
            fittings = total - parts.friction - parts.entry - parts.exit
            along = passage.along_flow(grid.width * np.ones_like(density)).reshape(paths).cumsum(axis=2)
            lost += parts.entry[:, :, None] + fittings[:, :, None] * along / along[:, :, -1:]
            boiling = fluid.vapour_pressure(passage.along_flow(film.bulk).reshape(paths) - SUPERHEAT)
            at_outlet = total + static_head + fluid.vapour_pressure(ends[:, :, -1].reshape(paths)[:, :, -1])
            needed = np.where(doubtful, np.maximum((lost + boiling).max(axis=2), at_outlet).max(axis=1), needed)
    flux = passage.mass_flux[:, 0] * np.ravel(c.tape.blockage) if c.tape else passage.mass_flux[:, 0]
    velocity = flux * np.maximum(volume.max(axis=(1, 2)), 1.0 / least(density))
    slowest = flux * np.minimum(volume.min(axis=(1, 2)), 1.0 / greatest(density))
    none = 0.0 * total[worst]  # NaN where too little is known for the whole drop
    worst_parts = mapped(parts, lambda values: values[worst] + none)
    return Hydraulics(
        worst_parts, total[worst], static_head[worst], velocity, slowest, factor, 1.0 / density, mach, spent, needed
    )
