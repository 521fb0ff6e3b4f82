"""The aims of `[target]`. Each is judged by the heat that it asks for, which a search can follow smoothly."""

from collections.abc import Callable
from typing import LiteralString

import numpy as np

from hxsize.arrays import Array
from hxsize.checks.base import Criterion, Wording, reading
from hxsize.core.sides import SIDES, Side
from hxsize.readout.figures import Figures, Reading
from hxsize.setup.setup import Setup
from hxsize.units import kinds
from hxsize.units.kinds import Kind

_ROUNDING = 1e-6  # a sized unit meets its target, though the root may be this far short


def _aim(
    name: str,
    side: Side | None,
    kind: Kind,
    figure: Callable[[Figures[Array]], Array],
    kept: LiteralString,
    failed: LiteralString,
) -> Criterion:
    def read(setup: Setup, figures: Figures[Array], _: Side | None) -> Reading[Array] | None:
        if (asked := setup.aims.get(path := f"target.{name}")) is None:
            return None
        strain = np.where(asked > 0.0, 2.0 - _ROUNDING - figures.counted / asked, np.nan)
        return reading(figure(figures), setup.values[path], strain, asked <= 0.0)

    away = "The heat moves the stream away from its target temperature, so no margin is given."
    return Criterion(
        name,
        "aim",
        (side,),
        read,
        (Wording(kind, kept, failed), Wording(kind, away, caution="target-not-checked")),
        fault="misses its target",
    )


def _outlet(side: Side) -> Criterion:
    return _aim(
        f"{side}_outlet_temperature",
        side,
        kinds.TEMPERATURE,
        lambda figures: figures.stream(side).outlet_temperature,
        "The {side} stream leaves at {value}, and so reaches its target of {limit}.",
        "The {side} stream leaves at {value}, short of its target of {limit}.",
    )


AIMS = (
    _aim(
        "duty",
        None,
        kinds.POWER,
        lambda figures: figures.duty,
        "The duty of {value} reaches the target of {limit}.",
        "The duty of {value} is short of the target of {limit}.",
    ),
    *map(_outlet, SIDES),
    _aim(
        "approach",
        None,
        kinds.DIFFERENCE,
        lambda figures: figures.least_difference,
        "The two sides come within {value} of each other, and so reach the target of {limit}.",
        "The two sides come no closer than {value}, short of the target of {limit}.",
    ),
)
