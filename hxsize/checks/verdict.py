"""Holds a unit's figures to every check."""

from functools import lru_cache
from typing import Any

import numpy as np

from hxsize.arrays import Array
from hxsize.checks.aims import AIMS
from hxsize.checks.base import Criterion
from hxsize.checks.hazards import HAZARDS
from hxsize.checks.limits import LIMITS
from hxsize.checks.strength import COLLAPSE, MATERIAL_LIMIT, STRENGTH
from hxsize.core.sides import Side
from hxsize.readout.figures import CheckKey, Figures, Reading
from hxsize.records import ABSENT, present, remade
from hxsize.setup.setup import Setup

CRITERIA = {each.name: each for each in (HAZARDS[0], *AIMS, *LIMITS, STRENGTH, COLLAPSE, MATERIAL_LIMIT, *HAZARDS[1:])}


def criterion(key: CheckKey) -> Criterion:
    return CRITERIA[key.name.rpartition(".")[2]]


@lru_cache(maxsize=256)
def _declared(sides: tuple[Side, ...], aims: tuple[str, ...], limits: tuple[str, ...]) -> list[tuple[Criterion, Any]]:
    """Returns each check that may apply to a case, with its side."""
    pairs = ((each, side) for each in CRITERIA.values() for side in each.sides if side in (None, *sides))
    return [(each, side) for each, side in pairs if each.group == "hazard" or each.key(side, ()).name in aims + limits]


def with_checks(setup: Setup, figures: Figures[Array]) -> Figures[Array]:
    """Returns the figures together with what the target asks, and with what each check finds."""
    setup = setup.as_solved(figures)
    checks, accepted, blank = {}, setup.case.accept or (), 0.0 * figures.duty
    with np.errstate(all="ignore"):
        for each, side in _declared(tuple(setup.problem.streams), tuple(setup.aims), tuple(setup.case.limits)):
            if found := each.read(setup, figures, side):  # its figures are NaN where there is no answer
                checks[each.key(side, accepted)] = Reading(*[blank + values for values in vars(found).values()])
        required = asked = setup.required_duty()
        margin = np.where(asked > 0.0, figures.heat_toward_target / asked - 1.0, np.nan) if present(asked) else ABSENT
    if present(figures.loss) and present(asked):
        # With a loss, it is the duty that leaves the same surplus as there is toward the target.
        surplus = figures.delivered - asked
        required = np.where(asked > 0.0, np.maximum(figures.duty - surplus, 1e-9 * figures.duty + 1e-30), asked)
    streams: dict[str, Any] = {
        side: remade(figures.stream(side), pressure_rating=checks[STRENGTH.key(side, accepted)].limit)
        for side in setup.problem.streams
    }
    return remade(figures, required_duty=required, duty_margin=margin, checks=checks, **streams)
