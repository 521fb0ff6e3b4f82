"""The limits that a stream may state."""

from typing import LiteralString

import numpy as np

from hxsize.arrays import Array
from hxsize.checks.base import Criterion, Wording, reading, utilisation_of
from hxsize.core.sides import SIDES, Side
from hxsize.readout.figures import Figures, Reading
from hxsize.setup.setup import Setup
from hxsize.units import kinds
from hxsize.units.kinds import Kind

_ROUNDING = 1e-5  # a unit that is sized for an outlet keeps a limit at that very temperature


def _limit(name: str, figure: str, kind: Kind, code: str, subject: LiteralString) -> Criterion:
    at_most = name.startswith("max_")

    def read(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array]:
        value, limit = getattr(figures.stream(side), figure), np.ravel(setup.values[f"{side}.{name}"])
        utilisation, target = utilisation_of(value, limit, kind, at_most), f"target.{side}_{figure}"
        if target in setup.aims:
            utilisation = utilisation - _ROUNDING * (np.abs(np.ravel(setup.values[target]) - limit) < 1e-6)
        return reading(value, limit, utilisation)

    failed = ", over its limit of {limit}." if at_most else ", under its limit of {limit}."
    return Criterion(
        name,
        "limit",
        SIDES,
        read,
        (Wording(kind, subject + ", within its limit of {limit}.", subject + failed),),
        code,
        "breaks a limit",
    )


_OUTLET = kinds.TEMPERATURE, "outlet-temperature-limit", "The {side} stream leaves at {value}"
_WALL = kinds.TEMPERATURE, "wall-temperature-limit"
_VELOCITY = kinds.VELOCITY, "velocity-limit"
LIMITS = (
    _limit(
        "max_pressure_drop",
        "pressure_drop",
        kinds.PRESSURE_DROP,
        "pressure-drop-limit",
        "The pressure drop in the {side} is {value}",
    ),
    _limit("max_velocity", "velocity", *_VELOCITY, "The velocity in the {side} reaches {value}"),
    _limit("min_velocity", "least_velocity", *_VELOCITY, "The velocity in the {side} falls to {value}"),
    _limit("min_outlet_temperature", "outlet_temperature", *_OUTLET),
    _limit("max_outlet_temperature", "outlet_temperature", *_OUTLET),
    _limit("min_wall_temperature", "coldest_wall", *_WALL, "The wall on the {side} side falls to {value}"),
    _limit("max_wall_temperature", "hottest_wall", *_WALL, "The wall on the {side} side reaches {value}"),
)
