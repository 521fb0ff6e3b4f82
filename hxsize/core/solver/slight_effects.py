"""The stage for the heat of friction and for conduction along the wall.

Most units can do without both. So a point is first solved plainly, and only solved again if that shows them to matter.
"""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, Mask, Number, groups
from hxsize.core import thresholds
from hxsize.core.exchanger import exchanger_of
from hxsize.core.problem import SlightEffects
from hxsize.core.sides import Side
from hxsize.core.solver.refine import grid_is_too_coarse, roughness
from hxsize.core.solver.stages import Attempt, Block, Stage
from hxsize.core.streams.friction_heat import rough_friction_heat


def _faded_in(size: Array, between: tuple[float, float]) -> Array:
    step = np.fmin(np.fmax((size - between[0]) / (between[1] - between[0]), 0.0), 1.0)
    return np.asarray(step * step * (3.0 - 2.0 * step))


def _conductance(attempt: Attempt) -> Array:
    """Returns the UA of one section."""
    grid = attempt.exchanger.grid
    return np.asarray((grid.width / attempt.iteration.resistance).sum(axis=1, keepdims=True) / grid.sections)


def _friction(attempt: Attempt, duty: Array) -> tuple[dict[Side, Array], Array]:
    """Returns each liquid's weight, and how far they are warmed. `duty` is that of one section."""
    exchanger, iteration = attempt.exchanger, attempt.iteration
    rises, moved = dict[Side, Array](), 0.0 * duty
    conductance = _conductance(attempt)
    for passage, film in zip(exchanger.passages, iteration.films, strict=True):
        if (heat := rough_friction_heat(passage, film)) is not None:
            rises[passage.side] = rise = np.abs(heat) / passage.capacity_rate(film.specific_heat[:, :1])
            moved = moved + np.minimum(0.5 * conductance * rise, np.abs(heat))
    warming = sum(rises.values(), 0.0 * duty)
    share = 0.0 * duty if exchanger.problem.outer.imposes_heat else moved / (duty + 1e-300)
    felt = (warming > thresholds.FRICTION_WARMING[0]) | (share > thresholds.FRICTION_SHARE_OF_DUTY[0])
    if not felt.any():
        return {}, warming
    weight = np.maximum(
        _faded_in(warming, thresholds.FRICTION_WARMING), _faded_in(share, thresholds.FRICTION_SHARE_OF_DUTY)
    )
    return dict.fromkeys(rises, weight * _faded_in(warming, thresholds.LEAST_FRICTION_WARMING)), warming


def _room_to_move(attempt: Attempt) -> Number:
    """Returns about the greatest share of the duty that a wall of one temperature would cost.

    That is next to nothing for a trickle, which takes on the other side's temperature whatever the wall does.
    """
    exchanger, iteration = attempt.exchanger, attempt.iteration
    if exchanger.problem.outer.imposes_heat:
        return np.inf
    rates = [p.capacity_rate(f.specific_heat[:, :1]) for p, f in zip(exchanger.passages, iteration.films, strict=True)]
    ratio = exchanger.capacity_rate / np.maximum(*rates) if rates[1:] else 0.0
    return np.asarray(ratio + np.exp(-0.1 * _conductance(attempt) / exchanger.capacity_rate))


def _conduction(attempt: Attempt, duty: Array) -> Array | None:
    """Returns its weight, from the heat that the spread of the wall's temperature would drive along it."""
    grid, wall = attempt.exchanger.grid, attempt.iteration.films[0].wall
    per_kelvin = attempt.block.problem.hardware.axial_conductance() / (grid.section_length * duty + 1e-300)
    least = thresholds.CONDUCTED_SHARE_OF_DUTY[0]
    if not np.count_nonzero(per_kelvin * 2.0 * np.ptp(wall, axis=1, keepdims=True) > least):
        return None
    if attempt.block.problem.hardware.overall_coefficient is not None:  # the wall is taken to lie midway
        wall = wall + 0.5 * attempt.exchanger.temperature_difference([film.bulk for film in attempt.iteration.films])
    span = np.sqrt(12.0 * grid.mean(np.square(wall - grid.mean(wall)[:, None])))[:, None]  # as if it rose evenly
    size = np.minimum(per_kelvin * span * (duty > 1e-12), _room_to_move(attempt))
    return _faded_in(size, thresholds.CONDUCTED_SHARE_OF_DUTY)


def with_slight_effects(attempt: Attempt) -> tuple[list[Block], Mask]:
    """Returns the blocks that must be solved again with these effects, and which of the points are in them."""
    block, exchanger, iteration = attempt.block, attempt.exchanger, attempt.iteration
    if block.problem.slight:
        return [], np.zeros(len(block.points), dtype=bool)
    heat = iteration.heat * exchanger.driving_difference
    duty = np.abs(heat).sum(axis=1, keepdims=True) / exchanger.grid.sections
    (friction, warming), conduction = _friction(attempt, duty), _conduction(attempt, duty)
    warms, conducts = (
        np.zeros(len(duty), dtype=bool) if weight is None else attempt.converged & (weight[:, 0] > 0.0)
        for weight in (next(iter(friction.values()), None), conduction)
    )
    if not (again := warms | conducts).any():
        return [], again
    blocks, accepted = [], np.where(grid_is_too_coarse(attempt), 0.0, roughness(exchanger, iteration))
    for alike in (each for each in groups(warms, conducts) if again[each[0]]):
        effects = SlightEffects(
            friction if warms[alike[0]] else {}, 2.0 * warming, conduction if conducts[alike[0]] else None
        )
        some = replace(
            block, problem=replace(block.problem, slight=effects), coarser_duty=None, accepted_roughness=accepted
        ).take(alike)
        others = iteration.state[alike, -len(exchanger.passages) - len(exchanger.marches) :]
        heats = [
            heat[alike],
            (heat if iteration.loss is None else heat + exchanger.passages[0].sign * iteration.loss)[alike],
        ]
        rows = exchanger_of(some.problem, some.segments).heat_rows(heats[: len(exchanger.passages)])
        blocks.append(replace(some, start=np.concatenate([rows, others], axis=1)).through(Stage.SLIGHT_EFFECTS))
    return blocks, again
