"""What a rating says of its controller and of its target."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hxsize.readout.figures import ControlFigures, Figures
from hxsize.results.base import finite
from hxsize.results.reported import Reported, as_json, shown
from hxsize.units import kinds

if TYPE_CHECKING:
    from pint import Quantity


class _ControlAttributes:
    share: Reported[float | None] = Reported(
        "The share of the stated flow that passes through the unit. It is None for a heating vapour."
    )
    mixed_outlet_temperature: "Reported[Quantity[float]]" = Reported(
        "The controlled stream's outlet temperature, once any bypass has joined it again.", kinds.TEMPERATURE
    )


@dataclass(frozen=True, eq=False)
class ControlRating(_ControlAttributes):
    """The setting at which a valve or a bypass holds the target.

    Attributes:
        side: The side of the controlled stream: "tube" or "annulus".
        kind: "valve" or "bypass".
        si: The same figures as bare SI numbers.
    """

    side: str
    kind: str
    si: ControlFigures[float] = field(repr=False)

    @property
    def holds(self) -> bool:
        """Whether the target is held. It is not if the unit is still short of it with the controller wide open."""
        return bool(self.si.holds)

    def to_dict(self) -> dict[str, Any]:
        """Returns the setting as it stands in a rating's JSON."""
        return {"side": self.side, "kind": self.kind, **as_json(self), "holds": self.holds}


@dataclass(frozen=True, eq=False)
class TargetRating:
    """How a unit stands against its target.

    Attributes:
        met: Whether the target is met, in every operating case that has one.
        si: The rating's figures as bare SI numbers.
    """

    met: bool
    si: Figures[float] = field(repr=False)

    @property
    def required_duty(self) -> "Quantity[float] | None":
        """The least duty that meets the target, or None if no duty does."""
        duty: Quantity[float] | None = (
            shown(self.si.required_duty, kinds.POWER) if self.si.required_duty > 0.0 else None
        )
        return duty

    @property
    def duty_margin(self) -> float | None:
        """The heat that counts toward the target, over that which it needs, less 1."""
        return finite(self.si.duty_margin)

    def to_dict(self) -> dict[str, Any]:
        """Returns it as it stands in a rating's JSON."""
        required = finite(self.si.required_duty) if self.si.required_duty > 0.0 else None
        return {"met": self.met, "required_duty_W": required, "duty_margin": self.duty_margin}
