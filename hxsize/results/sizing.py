"""What `size` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from hxsize.results.checks import UnitStatus
from hxsize.results.rating import Rating


@dataclass(frozen=True, eq=False, repr=False)
class Sizing(Rating):
    """The rating at the exact length. With a leg length, `installed` rates the whole hairpins that do the job.

    With limits and no target, it is the `greatest` length that keeps them.
    """

    installed: Rating | None = None
    confidence: float | None = None
    greatest: bool = False
    _changes: Mapping[str, object] = field(default_factory=dict)

    @property
    def changes(self) -> dict[str, object]:
        """The unit as installed, as `Case.replace` takes it: its length or hairpins, and any flow that was found."""
        return dict(self._changes)

    @property
    def status_as_installed(self) -> UnitStatus:
        """Whole hairpins that cannot be rated fail. A caution on the exact length stands for them too."""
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
