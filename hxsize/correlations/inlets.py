"""What the shape of a tube's inlet does to the transition."""

from __future__ import annotations  # so that `help` shows the short names of the types

from dataclasses import dataclass, replace

import numpy as np

from hxsize.arrays import Array, Mask, Number

CONTRACTION_RANGE = (5.0, 33.0)
CONTRACTION_MEASURED = 10.0


@dataclass(frozen=True)
class Inlet:
    """Ghajar and Tam's constants and limits, the friction limits, and the entry loss in velocity heads."""

    name: str
    a: Number
    b: Number
    c: Number
    lower: Number
    lower_slope: Number
    upper: Number
    upper_slope: Number
    friction_start: Number
    friction_end: Number
    entry_loss: float
    developing: Number = 1.0  # 0 where the velocity profile arrives developed
    assumed: Number = 0.0  # 1 where nobody measured these constants
    after_bend: Number = 0.0

    def limits(self, x_over_d: Number) -> tuple[Array, Array]:
        """The Re at which the heat transfer transition starts and ends."""
        short_of_end = 192.0 - np.clip(x_over_d, 3.0, 192.0)
        return self.lower - self.lower_slope * short_of_end, self.upper - self.upper_slope * short_of_end


_HEAT = ("a", "b", "c", "lower", "lower_slope", "upper", "upper_slope")
_FRICTION = ("friction_start", "friction_end")

_RE_ENTRANT = Inlet("re-entrant", 1766, 276, -0.955, 2157, 0.65, 8475, 9.28, 1831, 2885, 0.78)
_SQUARE = Inlet("square-edged", 2617, 207, -0.950, 2524, 0.82, 8791, 7.69, 2297, 3607, 0.5)
_BELL = Inlet("bell-mouth", 6628, 237, -0.980, 3787, 1.80, 10481, 5.47, 5100, 6100, 0.04)
_BEND = replace(_RE_ENTRANT, name="bend", entry_loss=0.0, assumed=1.0)
_DEVELOPED = replace(
    Inlet("developed", 0, 0, 0, 0, 0, 0, 0, 2209, 3000, 0.0, developing=0.0, assumed=1.0),
    **{name: (getattr(_RE_ENTRANT, name) + getattr(_SQUARE, name)) / 2 for name in _HEAT},
)
# No source measured a U-bend, so it takes the late heat transfer and the early friction.
_RETURN_BEND = replace(_SQUARE, **{name: getattr(_BEND, name) for name in _FRICTION}, assumed=1.0, after_bend=1.0)

INLETS = {shape.name: shape for shape in (_SQUARE, _RE_ENTRANT, _BELL, _DEVELOPED, _BEND)}
CONTRACTING = ("square-edged", "re-entrant")
SHELL_INLET = replace(_DEVELOPED, developing=1.0)


def inlet(name: str = "square-edged", contraction_ratio: Number | None = None) -> Inlet:
    """The constants of an inlet: square-edged, re-entrant, bell-mouth, developed or bend.

        constant = developed + w (inlet - developed),    w = ln(33/CR)/ln 3.3

    The contraction ratio CR acts on the first two. It is held to 5..33, and is 10 if not given.
    Source: Ghajar and Tam 1994, and Tam and Ghajar 2006, at CR 10. The weight w is hxsize's assumption, after the
    trends of Bashir, Everts and Meyer 2019, who measured the example.

    Args:
        name: "square-edged", "re-entrant", "bell-mouth", "developed" or "bend".
        contraction_ratio: The header's diameter over the tube's.

    >>> print(f"{inlet('square-edged', 11).friction_start:.0f}")
    2290
    """
    shape = INLETS[name]
    if contraction_ratio is None or name not in CONTRACTING:
        return shape
    weight = np.log(33.0 / np.clip(contraction_ratio, *CONTRACTION_RANGE)) / np.log(3.3)
    if name == "re-entrant":
        weight = np.minimum(weight, 1.0)
    moved = {
        constant: weight * getattr(shape, constant) + (1.0 - weight) * getattr(_DEVELOPED, constant)
        for constant in _HEAT + _FRICTION
    }
    return replace(shape, **moved, assumed=1.0 * np.not_equal(contraction_ratio, CONTRACTION_MEASURED))


def with_return_bends(first: Inlet, first_leg: Mask) -> Inlet:
    """Constants along a tube: its own inlet's in the first leg, a return bend's in the others."""
    names = (*_HEAT, *_FRICTION, "developing", "assumed", "after_bend")
    along = {name: np.where(first_leg, getattr(first, name), getattr(_RETURN_BEND, name)) for name in names}
    return replace(first, **along)
