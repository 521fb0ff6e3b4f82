"""What `solve` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from hxsize.arrays import Array
from hxsize.case.case import Case
from hxsize.results.base import Tabular
from hxsize.results.notices import Notice
from hxsize.results.rating import Rating
from hxsize.results.reported import shown
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure

if TYPE_CHECKING:
    from pint import Quantity


@dataclass(frozen=True, eq=False)
class Answer:
    """A value of the input at which the target, or else the limits, are just met: `met` above it, or below."""

    si: Measure
    met: Literal["above", "below"]
    rating: Rating
    probability: float | None  # with a confidence: of failing no check

    @property
    def value(self) -> "Quantity[float] | float":
        """A plain number if the key has no unit."""
        value: Quantity[float] | float = shown(self.si, self.si.kind)
        return value

    def to_dict(self) -> dict[str, Any]:
        return {
            "value": float(self.si),
            "met": self.met,
            "probability": self.probability,
            "rating": self.rating.to_dict(),
        }


class Response(NamedTuple):
    """What the target is set on, at each value that was tried. With a confidence, it is reached that surely."""

    label: str
    kind: Kind
    values: Array
    reached: Array
    wanted: Array


@dataclass(frozen=True, eq=False, repr=False)
class Solutions(Tabular):
    """Every value of `key` at which the target is just met, rising. `between` is the range searched, in SI."""

    case: Case
    key: str
    solutions: tuple[Answer, ...]
    between: tuple[float, float]
    confidence: float | None
    notices: tuple[Notice, ...]
    response: Response

    @property
    def by_limits(self) -> bool:
        """Whether the stated limits set the answers, as there is no target."""
        return not self.solutions[0].rating.case.target.aims

    def _body(self) -> dict[str, Any]:
        return {
            "title": self.case.title,
            "key": self.key,
            "unit": self.solutions[0].si.kind.unit.replace("**", "^"),
            "solutions": [each.to_dict() for each in self.solutions],
            "between": list(self.between),
            "confidence": self.confidence,
            "notices": [notice.to_dict() for notice in self.notices],
        }

    def __repr__(self) -> str:
        return f"<Solutions: {self.key} = {', '.join(f'{float(each.si):.6g}' for each in self.solutions)} in SI>"
