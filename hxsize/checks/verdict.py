"""Holds a unit's figures to every check."""

from functools import lru_cache
from typing import Any, cast

import numpy as np

from hxsize.arrays import Array
from hxsize.checks.aims import AIMS, OVERDESIGN
from hxsize.checks.base import Criterion
from hxsize.checks.cases import HAS_SOLUTION
from hxsize.checks.hazards import HAZARDS
from hxsize.checks.limits import LIMITS
from hxsize.checks.strength import COLLAPSE, MATERIAL_LIMIT, STRENGTH
from hxsize.core.sides import Side
from hxsize.readout.figures import CheckKey, Figures, Reading
from hxsize.records import ABSENT, present, remade
from hxsize.setup.setup import Setup

_IN_ORDER = (HAS_SOLUTION, HAZARDS[0], *AIMS, OVERDESIGN, *LIMITS, STRENGTH, COLLAPSE, MATERIAL_LIMIT, *HAZARDS[1:])
CRITERIA = {each.name: each for each in _IN_ORDER}


def criterion(key: CheckKey) -> Criterion:
    return CRITERIA[key.name.rpartition(".")[2]]


@lru_cache(maxsize=256)
def _declared(sides: tuple[Side, ...], aims: tuple[str, ...], limits: tuple[str, ...]) -> list[tuple[Criterion, Any]]:
    """Returns each check that may apply to a case, with its side."""
    pairs = ((each, side) for each in CRITERIA.values() for side in each.sides if side in (None, *sides))
    return [(each, side) for each, side in pairs if each.group == "hazard" or each.key(side, ()).name in aims + limits]


def _readings(setup: Setup, figures: Figures[Array]) -> dict[CheckKey, Reading[Array]]:
    """A reading's figures are NaN where there is no answer."""
    checks, accepted, blank = {}, setup.case.accept or (), 0.0 * figures.duty
    aims = (*setup.aims, *(["target.overdesign"] if setup.case.target.has("overdesign") else []))
    for each, side in _declared(tuple(setup.problem.streams), aims, tuple(setup.case.limits)):
        if found := each.read(setup, figures, side):
            checks[each.key(side, accepted)] = Reading(*[blank + values for values in vars(found).values()])
    return checks


def _under_control(setup: Setup, figures: Figures[Array], wide_open: Figures[Array]) -> dict[CheckKey, Reading[Array]]:
    """The target shows the mixed outlet, and is judged by what is in hand wide open. Two limits hold there too."""
    assert setup.problem.control
    side, blank = setup.problem.control.side, 0.0 * figures.duty
    mixed: dict[str, Any] = {
        side: remade(figures.stream(side), outlet_temperature=figures.control.mixed_outlet_temperature)
    }
    checks, opened = _readings(setup.as_solved(figures), figures), setup.as_solved(wide_open)
    for key, own in checks.items():
        declared = criterion(key)
        if not (key.group == "aim" or declared.wide_open) or declared is OVERDESIGN:
            continue
        wide = declared.read(opened, wide_open, key.side)
        shown = declared.read(opened, remade(figures, **mixed), key.side)
        assert wide and shown
        if key.group == "aim":
            checks[key] = Reading(*(blank + each for each in vars(remade(wide, value=shown.value)).values()))
        else:
            pairs = zip(vars(remade(wide, wording=declared.wide_open)).values(), vars(own).values(), strict=True)
            checks[key] = Reading(
                *(blank + np.where(wide.utilisation > own.utilisation + 1e-4, *pair) for pair in pairs)
            )
    return checks


def _least_nozzle_bore(setup: Setup, ratings: list[Figures[Array]]) -> Array:
    """Returns the bore at which the nozzles take just what is left of the allowed drop, or NaN if nothing is left."""
    if not present(ratings[0].annulus.nozzle_loss):
        return cast(Array, ABSENT)
    allowed = np.ravel(setup.values["annulus.max_pressure_drop"])
    bores = [(each.annulus.nozzle_loss / (allowed - each.annulus.pressure_drop)) ** 0.25 for each in ratings]
    return np.asarray(np.max(bores, axis=0))


@np.errstate(all="ignore")
def with_checks(setup: Setup, figures: Figures[Array], wide_open: Figures[Array] | None = None) -> Figures[Array]:
    """Returns the figures together with what the target asks, and with what each check finds.

    For a unit whose controller is at its setting, the figures `wide_open` are given too.
    """
    solved, accepted = setup.as_solved(figures), setup.case.accept or ()
    checks = _readings(solved, figures) if wide_open is None else _under_control(setup, figures, wide_open)
    required = asked = solved.required_duty()
    margin = np.where(asked > 0.0, figures.heat_toward_target / asked - 1.0, np.nan) if present(asked) else ABSENT
    bore = _least_nozzle_bore(setup, [figures] if wide_open is None else [figures, wide_open])
    if present(figures.loss) and present(asked):
        # With a loss, it is the duty that leaves the same surplus as there is toward the target.
        surplus = figures.delivered - asked
        required = np.where(asked > 0.0, np.maximum(figures.duty - surplus, 1e-9 * figures.duty + 1e-30), asked)
    streams: dict[str, Any] = {
        side: remade(figures.stream(side), pressure_rating=checks[STRENGTH.key(side, accepted)].limit)
        for side in setup.problem.streams
    }
    return remade(figures, required_duty=required, duty_margin=margin, least_nozzle_bore=bore, checks=checks, **streams)
