"""How far a search need go. Nobody would build a unit beyond these bounds, and it is slow to solve."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, groups
from hxsize.core import thresholds
from hxsize.core.exchanger import exchanger_of
from hxsize.core.problem import Problem

_SEGMENTS = 4


@np.errstate(all="ignore")
def useful_length(problem: Problem) -> Array:
    """Returns the length past which each point gains no more heat. Nothing is solved to find it.

    It follows from the films of a first guess in one leg. Streams of one capacity rate near their pinch most slowly.
    """
    hardware, useful = problem.hardware, np.full(problem.count, np.inf)
    if problem.outer.imposes_heat or problem.outer.loses_heat:  # a loss goes on after the streams have met
        return useful
    leg = hardware.length if hardware.leg_length is None else hardware.leg_length * hardware.branches
    one_leg = replace(problem, hardware=replace(hardware, length=leg, leg_length=None))
    for points in groups(problem.tube_heated()):
        exchanger = exchanger_of(one_leg.take(points), _SEGMENTS)
        first = exchanger.iterate(exchanger.first_guess())
        least = exchanger.capacity_rate[:, 0]
        rates = [
            p.capacity_rate(film.specific_heat[:, :1])[:, 0]
            for p, film in zip(exchanger.passages, first.films, strict=True)
        ]
        ratio = np.minimum(*rates) / np.maximum(*rates) if rates[1:] and not problem.changes_phase else 0.0
        units = np.minimum(thresholds.USEFUL_NTU / (1.0 - ratio), thresholds.ENDLESS_NTU)
        useful[points] = hardware.branches * units * least / exchanger.grid.mean(1.0 / first.resistance)
    return np.where(useful > 0.0, useful, np.inf)


def longest_to_try(problem: Problem) -> Array:
    """Returns the greatest length that a search need try at each point."""
    return np.minimum(problem.per_point(problem.hardware.longest()), useful_length(problem))
