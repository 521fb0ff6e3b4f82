"""The limits that a stream may state."""

from typing import LiteralString

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.checks.base import Criterion, Wording, reading, utilisation_of
from hxsize.core.sides import SIDES, Side
from hxsize.readout.figures import Figures, Reading
from hxsize.records import present
from hxsize.setup.setup import Setup
from hxsize.units import kinds
from hxsize.units.kinds import Kind

_ROUNDING = 1e-5  # a unit that is sized for an outlet keeps a limit at that very temperature


def _figure(figures: Figures[Array], side: Side, name: str, figure: str) -> tuple[Array, Mask | bool]:
    """Returns the figure that a limit holds, and where that is of one branch.

    An outlet limit that guards against going too far holds for each branch, and the other kind for their mixture.
    """
    found = figures.stream(side)
    if figure != "outlet_temperature" or not present(found.branch_excess):
        return getattr(found, figure), False
    guards = (found.gain > 0.0) == name.startswith("max_")
    return np.where(guards, found.extreme_branch_outlet_temperature, found.outlet_temperature), guards


def _limit(
    name: str, figure: str, kind: Kind, code: str, subject: LiteralString, otherwise: LiteralString = ""
) -> Criterion:
    """`otherwise` is the subject for one branch's outlet or, of another limit, for the controller wide open."""
    at_most = name.startswith("max_")

    def read(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array]:
        (value, of_a_branch), limit = _figure(figures, side, name, figure), np.ravel(setup.values[f"{side}.{name}"])
        utilisation, target = utilisation_of(value, limit, kind, at_most), f"target.{side}_{figure}"
        if target in setup.aims:
            rounding = _ROUNDING + (5.0 * setup.problem.tolerance if setup.problem.control else 0.0)
            utilisation = utilisation - rounding * (np.abs(np.ravel(setup.values[target]) - limit) < 1e-6)
        return reading(value, limit, utilisation, 1 * of_a_branch)

    failed: LiteralString = ", over its limit of {limit}." if at_most else ", under its limit of {limit}."
    wordings = (
        Wording(kind, each + ", within its limit of {limit}.", each + failed) for each in (subject, otherwise) if each
    )
    wide_open = 1 if otherwise and kind != kinds.TEMPERATURE else None
    return Criterion(name, "limit", SIDES, read, tuple(wordings), code, "breaks a limit", wide_open=wide_open)


_OUTLET = (
    kinds.TEMPERATURE,
    "outlet-temperature-limit",
    "The {side} stream leaves at {value}",
    "One branch of the {side} stream leaves at {value}",
)
_WALL = kinds.TEMPERATURE, "wall-temperature-limit"
_VELOCITY = kinds.VELOCITY, "velocity-limit"
LIMITS = (
    _limit(
        "max_pressure_drop",
        "pressure_drop",
        kinds.PRESSURE_DROP,
        "pressure-drop-limit",
        "The pressure drop in the {side} is {value}",
        "With the controller wide open, the pressure drop in the {side} is {value}",
    ),
    _limit(
        "max_velocity",
        "velocity",
        *_VELOCITY,
        "The velocity in the {side} reaches {value}",
        "With the controller wide open, the velocity in the {side} reaches {value}",
    ),
    _limit("min_velocity", "least_velocity", *_VELOCITY, "The velocity in the {side} falls to {value}"),
    _limit("min_outlet_temperature", "outlet_temperature", *_OUTLET),
    _limit("max_outlet_temperature", "outlet_temperature", *_OUTLET),
    _limit("min_wall_temperature", "coldest_wall", *_WALL, "The wall on the {side} side falls to {value}"),
    _limit("max_wall_temperature", "hottest_wall", *_WALL, "The wall on the {side} side reaches {value}"),
)
