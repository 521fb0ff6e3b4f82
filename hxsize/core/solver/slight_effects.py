"""The stage for the heat of friction, conduction along the wall, and the fall of a drained vapour's temperature.

Most units can do without them. So a point is first solved plainly, and only solved again if that shows one to matter.
"""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, Mask, Number, groups
from hxsize.core import thresholds
from hxsize.core.exchanger import exchanger_of
from hxsize.core.numerics.balance import inverse_rate
from hxsize.core.problem import SlightEffects
from hxsize.core.solver.refine import grid_is_too_coarse, roughness
from hxsize.core.solver.stages import Attempt, Block, Stage
from hxsize.core.streams.base import steps
from hxsize.core.streams.drained_vapour import MEAN_FALL
from hxsize.core.streams.friction_heat import is_warmed_by_friction, rough_friction_heat


def _faded_in(size: Array, between: tuple[float, float]) -> Array:
    step = np.fmin(np.fmax((size - between[0]) / (between[1] - between[0]), 0.0), 1.0)
    return np.asarray(step * step * (3.0 - 2.0 * step))


def _shows(attempt: Attempt, share_of_duty: Array) -> Mask:
    """A search's first look leaves out an effect that is within its own error."""
    problem = attempt.block.problem
    unseen = min(1.5 * problem.tolerance, thresholds.MOST_UNSEEN_EFFECT)  # the share is an upper estimate
    return (share_of_duty > unseen) | (not problem.is_a_first_look)


def _conductance(attempt: Attempt) -> Array:
    """Returns the UA of one section."""
    grid = attempt.exchanger.grid
    return np.asarray((grid.width / attempt.iteration.resistance).sum(axis=1, keepdims=True) / grid.sections)


def _mean_capacity_rate(attempt: Attempt, row: int) -> Array:
    """Returns the harmonic mean of a stream's capacity rate over the unit's UA. It is infinite in two phases."""
    passage, iteration = attempt.exchanger.passages[row], attempt.iteration
    bulk, weight = iteration.bulks[row], attempt.exchanger.grid.width / iteration.resistance
    local = passage.capacity_rate(iteration.films[row].specific_heat)
    inverse = inverse_rate(passage.isobaric_rise(bulk), steps(bulk.heat), local)
    return np.asarray(weight.sum(axis=1, keepdims=True) / (weight * inverse).sum(axis=1, keepdims=True))


def _friction(attempt: Attempt, duty: Array) -> tuple[Array | None, Array]:
    """Returns its weight, and how far the liquids are warmed. `duty` is that of one section."""
    exchanger, iteration = attempt.exchanger, attempt.iteration
    warming = moved = greatest = 0.0 * duty
    conductance = _conductance(attempt)
    for row, (passage, film) in enumerate(zip(exchanger.passages, iteration.films, strict=True)):
        if is_warmed_by_friction(passage):
            heat = np.abs(rough_friction_heat(passage, film))
            rise = heat / passage.capacity_rate(film.specific_heat[:, :1])
            taken = np.minimum(0.5 * conductance * rise, heat)
            if exchanger.problem.changes_phase and len(exchanger.passages) > 1:  # at a pinch, little can be taken
                taken = np.minimum(taken, rise * _mean_capacity_rate(attempt, 1 - row))
            warming, moved, greatest = warming + rise, moved + taken, np.maximum(greatest, heat)
    share = 0.0 * duty if exchanger.problem.outer.imposes_heat else moved / (duty + 1e-300)
    felt = (warming > thresholds.FRICTION_WARMING[0]) | (share > thresholds.FRICTION_SHARE_OF_DUTY[0])
    if not (felt := felt & _shows(attempt, greatest / (duty + 1e-300))).any():
        return None, warming
    weight = np.maximum(
        _faded_in(warming, thresholds.FRICTION_WARMING), _faded_in(share, thresholds.FRICTION_SHARE_OF_DUTY)
    )
    return felt * weight * _faded_in(warming, thresholds.LEAST_FRICTION_WARMING), warming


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
    return _faded_in(size, thresholds.CONDUCTED_SHARE_OF_DUTY) * _shows(attempt, size)


def _saturation_fall(attempt: Attempt) -> Array | None:
    """Returns how far a drained vapour's temperature is taken to fall by its outlet."""
    exchanger, iteration = attempt.exchanger, attempt.iteration
    vapour = next((each for each in exchanger.passages if each.stream.holds_temperature), None)
    if vapour is None or exchanger.problem.outer.imposes_heat:
        return None
    fall = vapour.fall_in_temperature(exchanger.heat_given(vapour, iteration))
    share = MEAN_FALL * fall / (np.abs(exchanger.problem.outer.heats(exchanger.problem.tube)) + 1e-300)
    # The fall costs that share of the duty. So less vapour is drawn, and its drop goes as the 1.8th power of that.
    fall = np.minimum(
        fall / (1.0 + 1.8 * share), thresholds.MOST_FALL * exchanger.least_difference(iteration.bulks)[:, None]
    )
    return np.asarray(fall * _faded_in(share, thresholds.FALL_SHARE_OF_DUTY))


def with_slight_effects(attempt: Attempt) -> tuple[list[Block], Mask]:
    """Returns the blocks that must be solved again with these effects, and which of the points are in them."""
    block, exchanger, iteration = attempt.block, attempt.exchanger, attempt.iteration
    nowhere = np.zeros(len(block.points), dtype=bool)
    if block.problem.slight:
        return [], nowhere
    heat = iteration.heat * exchanger.driving_difference
    duty = np.abs(heat).sum(axis=1, keepdims=True) / exchanger.grid.sections
    (friction, warming), conduction, fall = (
        _friction(attempt, duty),
        _conduction(attempt, duty),
        _saturation_fall(attempt),
    )
    warms, conducts, falls = (
        nowhere if size is None else attempt.converged & (size[:, 0] > 0.0) for size in (friction, conduction, fall)
    )
    if not (again := warms | conducts | falls).any():
        return [], again
    problem, blocks = block.problem, []
    for side, stream in problem.streams.items():
        problem = problem if fall is None else problem.with_feed(side, stream.falling(fall))
    accepted = np.where(grid_is_too_coarse(attempt), 0.0, roughness(exchanger, iteration))
    for alike in (each for each in groups(warms, conducts, again) if again[each[0]]):
        effects = SlightEffects(
            friction if warms[alike[0]] else None, 2.0 * warming, conduction if conducts[alike[0]] else None
        )
        some = replace(
            block, problem=replace(problem, slight=effects), coarser_duty=None, accepted_roughness=accepted
        ).take(alike)
        others = iteration.state[alike, -len(exchanger.passages) - len(exchanger.marches) :]
        heats = [
            heat[alike],
            (heat if iteration.loss is None else heat + exchanger.passages[0].sign * iteration.loss)[alike],
        ]
        rows = exchanger_of(some.problem, some.segments).heat_rows(heats[: len(exchanger.passages)])
        blocks.append(replace(some, start=np.concatenate([rows, others], axis=1)).through(Stage.SLIGHT_EFFECTS))
    return blocks, again
