"""Something that a number rests on."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

from hxsize.case.schema.operating import DESIGN
from hxsize.units.messages import joined, phrase

Severity = Literal["fail", "caution", "info"]


@dataclass(frozen=True)
class Notice:
    """A remark on something that a result rests on. A figure that does not apply to it is None.

    Attributes:
        code: A short name for the cause, such as "transition". Programs can rely on it.
        side: "tube" or "annulus", or None for a remark on the whole unit.
        message: The remark in words.
        variable: The name of the quantity that the remark is about.
        value: The worst value of that quantity, in SI.
        limit: The value from which the remark applies, in SI.
        start: Where the stretch that it applies to begins, in metres along the tube.
        end: Where that stretch ends, in metres along the tube.
        share: The share of the unit's length to which it applies.
        source: The name of the correlation whose range is left.
        severity: "fail" if it explains a failed check. "caution" if a figure may be out by more than a margin allows
            for, or if the unit may come to harm. Otherwise "info".
        case: The name of the operating case that it is about.
    """

    code: str
    side: str | None
    message: str
    variable: str | None = None
    value: float | None = None
    limit: float | None = None
    start: float | None = None
    end: float | None = None
    share: float | None = None
    source: str | None = None
    severity: Severity = "info"
    case: str = DESIGN

    def to_dict(self) -> dict[str, Any]:
        """Returns the notice as it stands in a result's JSON."""
        renamed = {"start": "from_m", "end": "to_m", "share": "share_of_length"}
        return {renamed.get(name, name): value for name, value in vars(self).items()} | {"message": str(self.message)}


ON_TRANSITION = ("reverse-transition", "inlet-not-modelled", "inlet-effect-fades")  # each adds to "transition"
SURFACE_HELD, TARGET_IS_A_LOSS = "surface-held", "target-is-a-loss"


DESIGN_ALONE = Notice(
    "design-alone",
    None,
    "Each row is one operating point, so the other operating cases are left out, and no controller acts on it.",
)
ALL_CONDENSES = Notice(
    "condenses-all",
    None,
    "With no target, the duty is that of condensing all the vapour. A larger unit is rated as if there were more.",
)
RESTS_ON_DEVIATIONS = Notice(
    "assumed-deviations",
    None,
    phrase(
        "The probability rests on standard deviations, some of which are assumed. You can give your own in "
        "<[uncertainty]>."
    ),
)


def caution(code: str, side: str | None, message: str, value: float | None = None) -> Notice:
    return Notice(code, side, message, value=value, severity="caution")


def with_one_on_transition(notices: Iterable[Notice]) -> list[Notice]:
    """Returns the notices as a reader gets them, with all that is said of one stream's transition joined into one."""
    shown = list(notices)
    for place, notice in enumerate(shown):
        if notice.code == "transition":
            further = [each.message for each in shown if each.code in ON_TRANSITION and each.side == notice.side]
            shown[place] = replace(notice, message=joined([notice.message, *dict.fromkeys(further)]))
    sides = {each.side for each in shown if each.code == "transition"}
    return [each for each in shown if not (each.code in ON_TRANSITION and each.side in sides)]


def gravest_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    return tuple(sorted(notices, key=lambda notice: get_args(Severity).index(notice.severity)))
