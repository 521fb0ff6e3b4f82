"""Holds one unit to its checks in all of its operating cases."""

from collections.abc import Sequence

import numpy as np

from hxsize.arrays import Array
from hxsize.checks.base import Criterion, Wording
from hxsize.readout.figures import CheckKey, Figures, Reading
from hxsize.records import remade
from hxsize.units import kinds

_NO_SOLUTION = "The unit has no solution."
# It has no side to be read on, since it is found among the cases and not in one.
HAS_SOLUTION = Criterion(
    "has-solution",
    "hazard",
    (),
    lambda *_: None,
    (Wording(kinds.NUMBER, _NO_SOLUTION, _NO_SOLUTION),),
    "has-solution",
    "has no solution",
)
SOLVED_KEY = HAS_SOLUTION.key(None, ())


def _gravity(found: Reading[Array]) -> Array:
    """A check that could not be made is less grave than any that was, and one that does not apply is least so."""
    return np.where(np.isnan(found.wording), -np.inf, np.where(np.isnan(found.utilisation), -1e300, found.utilisation))


def worst_of(design: Figures[Array], others: Sequence[tuple[Figures[Array], bool]]) -> Figures[Array]:
    """Returns the design case's figures, with each check as it is in the case where it is worst.

    Each of the `others` comes with whether it is clean, and so has no target to meet. In `worst_cases`, the design
    case is 0 and they count from 1.
    """
    if not others:
        return design
    blank = 0.0 * design.duty
    checks, places = dict(design.checks), dict.fromkeys(design.checks, blank)
    for place, (figures, is_clean) in enumerate(others, start=1):
        unsolved = np.where(np.isnan(figures.duty), 0.0, np.nan)
        found: dict[CheckKey, Reading[Array]] = {SOLVED_KEY: Reading(utilisation=unsolved + 2.0, wording=unsolved)}
        found |= {key: each for key, each in figures.checks.items() if not (is_clean and key.group == "aim")}
        for key, own in found.items():
            before = checks.get(key, Reading())
            is_worse = _gravity(own) > _gravity(before) + 1e-9
            pairs = zip(vars(own).values(), vars(before).values(), strict=True)
            checks[key] = Reading(*(np.where(is_worse, *pair) + blank for pair in pairs))
            places[key] = np.where(is_worse, place, places.get(key, 0.0)) + blank
    return remade(design, checks=checks, worst_cases=places)
