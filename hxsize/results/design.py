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
    mass: "Reported[Quantity[float]]" = Reported("Of the straight tubes, fins and shells.", kinds.MASS)
    overdesign: Reported[float | None] = Reported("Installed length / length needed - 1.")
    probability: Reported[float | None] = Reported("Of doing the job, if a confidence was asked for.")


@dataclass(frozen=True, eq=False, repr=False)
class Candidate(_CandidateAttributes):
    """A bank of standard hairpins that does the job."""

    rating: Rating
    description: str
    _geometry: Mapping[str, Any]
    si: CandidateFigures
    _changes: Mapping[str, Any]  # but for the geometry

    @property
    def geometry(self) -> dict[str, object]:
        """A `[geometry]` table, as a case takes it."""
        return deepcopy(dict(self._geometry))

    @property
    def changes(self) -> dict[str, object]:
        """As `Case.replace` takes them: the geometry, any flow that was found, and any swap of the streams."""
        return {"geometry": self.geometry, **deepcopy(dict(self._changes))}

    @property
    def in_transition(self) -> bool:
        return any("transition" in stream.regimes for stream in self.rating.streams.values())

    def to_dict(self) -> dict[str, Any]:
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
    """The lightest candidates first. `swapped` is a lighter one still, with the two streams changed over."""

    case: Case
    candidates: tuple[Candidate, ...]
    swapped: Candidate | None
    confidence: float | None
    notices: tuple[Notice, ...]

    def _body(self) -> dict[str, Any]:
        return {
            "title": self.case.title,
            "candidates": [candidate.to_dict() for candidate in self.candidates],
            "swapped": self.swapped and self.swapped.to_dict(),
            "confidence": self.confidence,
            "notices": [notice.to_dict() for notice in self.notices],
        }
