"""Holds a unit's figures to every check."""

from dataclasses import replace
from typing import Any

import numpy as np

from hxsize.arrays import Array, Index
from hxsize.checks.aims import AIMS
from hxsize.checks.base import Criterion
from hxsize.checks.hazards import HAZARDS
from hxsize.checks.limits import LIMITS
from hxsize.checks.strength import COLLAPSE, STRENGTH
from hxsize.readout.figures import CheckKey, Figures
from hxsize.readout.summary import summarise
from hxsize.records import ABSENT, mapped, present
from hxsize.setup.setup import Setup

CRITERIA = {each.name: each for each in (HAZARDS[0], *AIMS, *LIMITS, STRENGTH, COLLAPSE, *HAZARDS[1:])}


def criterion(key: CheckKey) -> Criterion:
    return CRITERIA[key.name.rpartition(".")[2]]


def judged(setup: Setup, figures: Figures[Array]) -> Figures[Array]:
    """The figures, with what the target asks and what each check finds."""
    checks, accepted, blank = {}, setup.case.accept or (), 0.0 * figures.duty
    with np.errstate(all="ignore"):
        for each in CRITERIA.values():
            for side in each.sides:
                if side in (None, *setup.problem.streams) and (found := each.read(setup, figures, side)):
                    checks[each.key(side, accepted)] = mapped(found, blank.__add__)  # NaN where there is no answer
        required = asked = setup.required_duty(figures)
        margin = np.where(asked > 0.0, figures.counted / asked - 1.0, np.nan) if present(asked) else ABSENT
    if present(figures.loss) and present(asked):
        # With a loss, it is the duty that leaves the same surplus as there is toward the target.
        surplus = figures.delivered - asked
        required = np.where(asked > 0.0, np.maximum(figures.duty - surplus, 1e-9 * figures.duty + 1e-30), asked)
    streams: dict[str, Any] = {
        side: replace(figures.stream(side), pressure_rating=checks[STRENGTH.key(side, accepted)].limit)
        for side in setup.problem.streams
    }
    return replace(figures, required_duty=required, duty_margin=margin, checks=checks, **streams)


def judge(setup: Setup) -> tuple[Figures[Array], Index]:
    """Solves a setup and judges it. Also gives each point's status."""
    summary = summarise(setup.problem)
    return judged(setup, summary.figures), summary.status
