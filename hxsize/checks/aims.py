"""The aims of `[target]`. Each is judged by the heat that it asks for, which a search can follow smoothly."""

from collections.abc import Callable
from typing import LiteralString

import numpy as np

from hxsize.arrays import Array
from hxsize.checks.base import Criterion, Wording, reading
from hxsize.core.sides import SIDES, Side
from hxsize.readout.figures import Figures, Reading, StreamFigures
from hxsize.records import present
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
    def read(setup: Setup, figures: Figures[Array], _: Side | None) -> Reading[Array]:
        path = f"target.{name}"
        asked, value, wanted = setup.aims[path], figure(figures), np.ravel(setup.values[path])
        # Inlets may already be as close as an approach asks, and a sample's inlet may scatter past its target.
        is_past = (asked <= 0.0) & (side is None or setup.problem.tube_heated() == setup.heated_on_paper)
        away = (asked <= 0.0) & ~is_past
        utilisation = np.where(asked > 0.0, 2.0 - _ROUNDING - figures.heat_toward_target / asked, 2.0 * away)
        if not (side and kind == kinds.DIFFERENCE):
            return reading(value, wanted, utilisation, 1 * away)
        quality = figures.stream(side).outlet_quality
        return reading(
            value, wanted, utilisation, np.where(away, 1, 2 * ((utilisation > 1.0) & (quality >= 0.0))), quality
        )

    wrong_way = (
        "The heat moves the {side} stream away from its target of {limit}, so no length can meet it. "
        f"Change <target.{name}>, or check the inlets."
    )
    wet = "The {side} stream leaves in two phases, at a quality of {detail}, short of its target of {limit}."
    wordings = Wording(kind, kept, failed), Wording(kind, kept, wrong_way), Wording(kind, kept, wet, kinds.NUMBER)
    return Criterion(name, "aim", (side,), read, wordings, fault="misses its target")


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


def _overdesign(setup: Setup, figures: Figures[Array], _: None) -> Reading[Array] | None:
    if not present(found := figures.overdesign):
        return None
    wanted = np.ravel(setup.values["target.overdesign"])
    utilisation = np.where(np.isnan(found), 2.0, (1.0 + wanted) / (1.0 + found) - 10.0 * _ROUNDING)
    return reading(found, wanted, utilisation, 1 * np.isnan(found))


_NO_LENGTH: LiteralString = "No length meets the target, so there is no overdesign."
OVERDESIGN = Criterion(
    "overdesign",
    "aim",
    (None,),
    _overdesign,
    (
        Wording(
            kinds.SHARE,
            "The overdesign is {value}, and {limit} is asked.",
            "The overdesign is {value}, short of the {limit} that is asked.",
        ),
        Wording(kinds.SHARE, _NO_LENGTH, _NO_LENGTH),
    ),
    fault="has too little overdesign",
)
