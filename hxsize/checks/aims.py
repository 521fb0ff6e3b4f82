"""The aims of `[target]`. Each is judged by the heat that it asks for, which a search can follow smoothly."""

from collections.abc import Callable
from typing import LiteralString

import numpy as np

from hxsize.arrays import Array
from hxsize.checks.base import Criterion, Wording, reading
from hxsize.core.sides import SIDES, Side
from hxsize.readout.figures import Figures, Reading, StreamFigures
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
    beyond_saturation = side and kind == kinds.DIFFERENCE

    def read(setup: Setup, figures: Figures[Array], _: Side | None) -> Reading[Array]:
        path = f"target.{name}"
        asked, value, wanted = setup.aims[path], figure(figures), np.ravel(setup.values[path])
        utilisation, wording = (
            np.where(asked > 0.0, 2.0 - _ROUNDING - figures.heat_toward_target / asked, np.nan),
            1 * (asked <= 0.0),
        )
        if not (side and beyond_saturation):
            return reading(value, wanted, utilisation, wording)
        # However the heat runs, a stream that lacks the superheat or subcooling that is asked has missed it.
        quality, lacks = figures.stream(side).outlet_quality, (asked <= 0.0) & ~(value > wanted)
        utilisation = np.where(lacks, 2.0, utilisation)
        return reading(
            value, wanted, utilisation, np.where((utilisation > 1.0) & (quality >= 0.0), 2, wording * ~lacks), quality
        )

    away = "The heat moves the stream away from its target, so no margin is given."
    wet = "The {side} stream leaves in two phases, at a quality of {detail}, short of its target of {limit}."
    wordings = Wording(kind, kept, failed), Wording(kind, away, caution="target-not-checked")
    return Criterion(
        name, "aim", (side,), read, (*wordings, Wording(kind, kept, wet, kinds.NUMBER)), fault="misses its target"
    )


def _quality(found: StreamFigures[Array]) -> Array:
    return np.where(np.isnan(found.outlet_quality), 1.0 * (found.superheat > 0.0), found.outlet_quality)


_OUTLETS: dict[str, tuple[Kind, Callable[[StreamFigures[Array]], Array], LiteralString]] = {
    "outlet_temperature": (kinds.TEMPERATURE, lambda found: found.outlet_temperature, "at {value}"),
    "outlet_quality": (kinds.NUMBER, _quality, "at a quality of {value}"),
    "subcooling": (kinds.DIFFERENCE, lambda found: found.subcooling, "with {value} of subcooling"),
    "superheat": (kinds.DIFFERENCE, lambda found: found.superheat, "with {value} of superheat"),
}


def _outlet(side: Side, aim: str) -> Criterion:
    kind, figure, words = _OUTLETS[aim]
    return _aim(
        f"{side}_{aim}",
        side,
        kind,
        lambda figures: figure(figures.stream(side)),
        "The {side} stream leaves " + words + ", and so reaches its target of {limit}.",
        "The {side} stream leaves " + words + ", short of its target of {limit}.",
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
    *(_outlet(side, aim) for side in SIDES for aim in _OUTLETS),
    _aim(
        "approach",
        None,
        kinds.DIFFERENCE,
        lambda figures: figures.least_difference,
        "The two sides come within {value} of each other, and so reach the target of {limit}.",
        "The two sides come no closer than {value}, short of the target of {limit}.",
    ),
)
