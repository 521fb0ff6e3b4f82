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
    """One value of an input at which the target is just met or, with no target, the limits are just kept.

    Attributes:
        si: The value as an SI number.
        met: "above" if the target is met above this value, and "below" if it is met below it.
        rating: The rating of the unit at this value.
        probability: If a confidence was given, the probability that the unit passes every check there.
    """

    si: Measure
    met: Literal["above", "below"]
    rating: Rating
    probability: float | None

    @property
    def value(self) -> "Quantity[float] | float":
        """The value of the input, as a Pint quantity. It is a plain number if the input has no unit."""
        value: Quantity[float] | float = shown(self.si, self.si.kind)
        return value

    def to_dict(self) -> dict[str, Any]:
        """Returns the answer as it stands in the JSON of `solve`."""
        return {
            "value": float(self.si),
            "met": self.met,
            "probability": self.probability,
            "rating": self.rating.to_dict(),
        }


class Response(NamedTuple):
    """The figure on which the target is set, at each value that was tried.

    With a confidence, it is the figure that is reached with that probability.
    """

    label: str
    kind: Kind
    values: Array
    reached: Array
    wanted: Array


@dataclass(frozen=True, eq=False, repr=False)
class Solutions(Tabular):
    """Every value of one input at which a unit just meets its target, as `hxsize.solve` returns them.

    Attributes:
        case: The case that was solved.
        key: The dotted path of the input.
        solutions: The answers, in rising order.
        between: The two ends of the range that was searched, in SI.
        confidence: The probability with which the target had to be met, or None if it was met on paper.
        notices: The remarks on the search.
        response: The figure that the target is set on, at each value that was tried.
        picked: The number of the answer that a specification sheet describes, from 1, if one was picked.
    """

    case: Case
    key: str
    solutions: tuple[Answer, ...]
    between: tuple[float, float]
    confidence: float | None
    notices: tuple[Notice, ...]
    response: Response
    picked: int | None = None

    @property
    def chosen(self) -> int:
        """The number of the answer that was picked or else of the first that fails no check, from 1."""
        passing = (place for place, each in enumerate(self.solutions, start=1) if each.rating.status != "fail")
        return self.picked or next(passing, 1)

    @property
    def by_limits(self) -> bool:
        """Whether the stated limits set the answers, as there is no target."""
        return not self.solutions[0].rating.case.has_a_target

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
