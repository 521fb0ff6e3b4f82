"""The heat of friction. A liquid that loses dp warms by (1 - beta T) dp/(rho cp) if it is insulated."""

from typing import TypeGuard

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.streams.base import Bulk, Film, Passage
from hxsize.core.streams.one_phase import OnePhasePassage
from hxsize.core.streams.pressure import PressureMarch
from hxsize.core.thresholds import MOST_DROP

_FITTING = 1.5  # velocity heads, about: for the entry with the exit, for a bend, and for a nozzle


def _warms(passage: OnePhasePassage, temperature: Array) -> Array:
    """Returns the heat for each pascal that a branch loses."""
    fluid = passage.stream.fluid
    return passage.flow * (1.0 - fluid.at("expansion", temperature) * temperature) / fluid.at("density", temperature)


def _most_drop(passage: Passage) -> Number:
    """A liquid cannot turn more pressure into heat than it has. One that would fails the check `cannot-flow`."""
    return passage.stream.pressure if passage.stream.pressure_is_stated else MOST_DROP


def _paths(passage: Passage) -> int:
    return 1 if passage.in_series else passage.grid.sections


class FrictionHeat:
    """The heat that friction and fittings give a liquid in each cell, times a weight."""

    def __init__(self, passage: OnePhasePassage, weight: Array) -> None:
        self._passage, self._weight, self._march = passage, weight, PressureMarch(passage)

    def __call__(self, bulk: Bulk, film: Film) -> Array:
        drops = self._march.drops(bulk, film)
        lost = drops.friction + drops.entry + drops.exit + drops.bends + drops.nozzles
        bearable = np.minimum(_most_drop(self._passage) * _paths(self._passage) / lost.sum(axis=1, keepdims=True), 1.0)
        return np.asarray(lost * _warms(self._passage, film.bulk) * (bearable * self._weight))


def is_warmed_by_friction(passage: Passage) -> TypeGuard[OnePhasePassage]:
    """Returns whether a stream is a liquid in a known channel."""
    fluid = passage.stream.fluid
    return (
        isinstance(passage, OnePhasePassage)
        and not fluid.gas
        and fluid.complete
        and not np.isnan(passage.channel.area).any()
    )


def rough_friction_heat(passage: OnePhasePassage, film: Film) -> Array:
    """Returns about what friction gives one branch, as a column."""
    channel, grid, paths = passage.channel, passage.grid, _paths(passage)
    heads = np.vecdot(passage.friction_factor(film.conditions), grid.width)[:, None] / (channel.diameter * paths)
    fittings = _FITTING * grid.legs * grid.sections / paths
    if channel.nozzle_diameter is not None:
        fittings = fittings * (1.0 + (channel.area / (np.pi / 4 * channel.nozzle_diameter**2)) ** 2)
    middle = film.bulk[:, [len(grid.leg) // 2]]
    drop = (heads + fittings) * 0.5 * passage.mass_flux**2 / passage.stream.fluid.at("density", middle)
    return np.asarray(np.minimum(drop, _most_drop(passage)) * _warms(passage, middle))
