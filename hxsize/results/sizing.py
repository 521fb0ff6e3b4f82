"""What `size` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from hxsize.case.schema.operating import DESIGN
from hxsize.results.checks import UnitStatus
from hxsize.results.rating import Rating


@dataclass(frozen=True, eq=False, repr=False)
class Sizing(Rating):
    """The length that a unit needs, as `hxsize.size` returns it. It is the `Rating` at that exact length.

    Attributes:
        installed: The rating of the whole hairpins that do the job, if the case gives a leg length.
        confidence: The probability for which the unit was sized, or None if it was sized on paper.
        greatest: Whether this is the greatest length that keeps the limits, as it is for a case with no target.
    """

    installed: Rating | None = None
    confidence: float | None = None
    greatest: bool = False
    _changes: Mapping[str, object] = field(default_factory=dict)
    _governing_case: str = DESIGN

    @property
    def governing_case(self) -> str:
        """The name of the operating case that sets the length."""
        return self._governing_case

    @property
    def changes(self) -> dict[str, object]:
        """The changes that put the installed unit into the case, as `Case.replace` takes them.

        They are its length or its hairpins, and any flow that was found.
        """
        return dict(self._changes)

    @property
    def status_as_installed(self) -> UnitStatus:
        """The verdict on the unit as it would be built: "pass", "caution" or "fail".

        Whole hairpins that cannot be rated fail, and a caution on the exact length stands for them too.
        """
        if self.installed is None:
            return "fail" if self.hairpins else self.status
        return "caution" if self.installed.status == "pass" and self.cautions else self.installed.status

    def _body(self) -> dict[str, Any]:
        return super()._body() | {
            "installed": self.installed and self.installed.to_dict(),
            "status_as_installed": self.status_as_installed,
            "confidence": self.confidence,
            "greatest": self.greatest,
            "changes": self.changes,
        }
