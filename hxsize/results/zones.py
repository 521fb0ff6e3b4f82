"""The stretches of a unit in which a stream is a vapour, two phases, or a liquid."""

from dataclasses import dataclass, field
from math import isfinite
from typing import TYPE_CHECKING, Any, NamedTuple

from hxsize.core.sides import Side
from hxsize.readout.figures import Figures
from hxsize.results.reported import Reported, as_json
from hxsize.units import kinds

if TYPE_CHECKING:
    from pint import Quantity

_SLIVER = 1e-4  # of the length and the duty; a unit that is sized to reach saturation may pass it by this much


class ZoneSize(NamedTuple):
    length: float
    area: float
    duty: float


class _ZoneAttributes:
    length: "Reported[Quantity[float] | None]" = Reported("The zone's length, over all branches.", kinds.LENGTH)
    area: "Reported[Quantity[float]]" = Reported("The bare outer area of the tubes in this zone.", kinds.AREA)
    duty: "Reported[Quantity[float]]" = Reported(
        "The heat that passes through the tube's wall in this zone.", kinds.POWER
    )


@dataclass(frozen=True)
class Zone(_ZoneAttributes):
    """All the stretches of a unit in which a stream has one phase, or has two, added together.

    Attributes:
        phase: "vapour", "two-phase" or "liquid".
        si: The length, the area and the duty as bare SI numbers.
    """

    phase: str
    si: ZoneSize = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """Returns the zone as it stands in a rating's JSON."""
        return {"phase": self.phase, **as_json(self)}


def zones_of(figures: Figures[float], side: Side, phase: str) -> tuple[Zone, ...]:
    """Returns a stream's zones in the order of flow. `phase` names that of a stream which has only one."""
    found = {name.replace("_", "-"): each for name, each in vars(figures.stream(side).zones).items()}
    if not isfinite(found["liquid"].length):
        return (Zone(phase, ZoneSize(figures.length, figures.area, figures.duty)),)
    kept = {
        name: each for name, each in found.items() if each.length > _SLIVER or abs(each.duty) > _SLIVER * figures.duty
    }
    length, duty = sum(each.length for each in kept.values()), sum(each.duty for each in kept.values())
    zones = []
    for name, each in sorted(kept.items(), key=lambda pair: pair[1].place):
        share = each.length / length
        zones.append(
            Zone(
                name, ZoneSize(share * figures.length, share * figures.area, each.duty + share * (figures.duty - duty))
            )
        )
    return tuple(zones)
