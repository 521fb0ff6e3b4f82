"""What a design search returns."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from hxsize.case.schema import Schema
from hxsize.studies.notices import Notice
from hxsize.studies.rating import Rating
from hxsize.studies.result import Figures, Reported, Result
from hxsize.units import kinds


@dataclass(frozen=True, eq=False, repr=False)
class Candidate(Figures):
    rating: Rating
    description: str
    _geometry: Mapping[str, Any]
    _figures: Mapping[str, Any]

    mass = Reported(kinds.MASS)
    overdesign = Reported()
    probability = Reported()

    @property
    def geometry(self) -> dict[str, Any]:
        """A `[geometry]` table, as a case takes it."""
        return deepcopy(dict(self._geometry))

    @property
    def in_transition(self) -> bool:
        return any("transition" in stream.regimes for stream in self.rating._streams.values())

    def to_dict(self) -> dict[str, Any]:
        figures = self._json("mass", "overdesign", "probability")
        return {
            "geometry": self.geometry,
            **figures,
            "in_transition": self.in_transition,
            "rating": self.rating.to_dict(),
        }


@dataclass(frozen=True, eq=False, repr=False)
class Design(Result):
    """The lightest candidates first. `swapped` is a lighter one still, with the two streams changed over."""

    case: Schema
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
