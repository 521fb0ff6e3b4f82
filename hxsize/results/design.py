"""What a design search returns."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from hxsize.case.case import Case
from hxsize.results.base import Tabular
from hxsize.results.notices import Notice
from hxsize.results.rating import Rating
from hxsize.results.reported import Reported, as_json
from hxsize.units import kinds

if TYPE_CHECKING:
    from pint import Quantity


@dataclass(frozen=True)
class CandidateFigures:
    mass: float
    overdesign: float
    probability: float
    samples: int


class _CandidateAttributes:
    mass: "Reported[Quantity[float]]" = Reported("The mass of the straight tubes, fins and shells.", kinds.MASS)
    overdesign: Reported[float | None] = Reported(
        "The installed length over the length that the target needs, less 1, in the operating case where that is least."
    )
    probability: Reported[float | None] = Reported(
        "The probability that the unit passes every check, if a confidence was given."
    )


@dataclass(frozen=True, eq=False, repr=False)
class Candidate(_CandidateAttributes):
    """A bank of standard hairpins that does the job, as `hxsize.design` offers it.

    Attributes:
        rating: The rating of this unit.
        description: Its pipes, legs and branches in words.
        si: Its mass, overdesign and probability as bare SI numbers.
        is_swapped: Whether the two streams are changed over in it.
    """

    rating: Rating
    description: str
    _geometry: Mapping[str, Any]
    si: CandidateFigures
    _changes: Mapping[str, Any]  # but for the geometry
    is_swapped: bool = False

    @property
    def geometry(self) -> dict[str, object]:
        """This unit's `[geometry]` table, as a case takes it."""
        return deepcopy(dict(self._geometry))

    @property
    def changes(self) -> dict[str, object]:
        """The changes that put this unit into the case, as `Case.replace` takes them.

        They are the geometry, any flow that was found, and any swap of the streams.
        """
        return {"geometry": self.geometry, **deepcopy(dict(self._changes))}

    @property
    def in_transition(self) -> bool:
        """Whether either stream is in the laminar-turbulent transition in this unit, in any case that has a target."""
        ratings = (each for each in self.rating.cases.values() if each and each.target)
        return any("transition" in stream.regimes for each in ratings for stream in each.streams.values())

    def to_dict(self) -> dict[str, Any]:
        """Returns the candidate as it stands in a design's JSON."""
        figures = as_json(self)
        return {
            "geometry": self.geometry,
            "changes": self.changes,
            **figures,
            "in_transition": self.in_transition,
            "rating": self.rating.to_dict(),
        }


@dataclass(frozen=True, eq=False, repr=False)
class Design(Tabular):
    """The lightest standard units that do a job, as `hxsize.design` returns them.

    Attributes:
        case: The case for which they were sought.
        candidates: The units, with the lightest first.
        swapped: A unit that is lighter still with the two streams changed over, if there is one.
        confidence: The probability that each had to reach, or None if they were judged on paper.
        notices: The remarks on the search.
        picked: The number of the unit that the sheet describes, among those that are `offered`, from 1.
    """

    case: Case
    candidates: tuple[Candidate, ...]
    swapped: Candidate | None
    confidence: float | None
    notices: tuple[Notice, ...]
    picked: int = 1

    @property
    def offered(self) -> tuple[Candidate, ...]:
        """The candidates, and after them any unit that has the streams swapped."""
        return (*self.candidates, *filter(None, [self.swapped]))

    @property
    def chosen(self) -> Candidate:
        """The unit that was picked. Unless another was, it is the lightest that has the streams as they are given."""
        return self.offered[self.picked - 1]

    def _body(self) -> dict[str, Any]:
        return {
            "title": self.case.title,
            "candidates": [candidate.to_dict() for candidate in self.candidates],
            "swapped": self.swapped and self.swapped.to_dict(),
            "picked": self.picked,
            "confidence": self.confidence,
            "notices": [notice.to_dict() for notice in self.notices],
        }
