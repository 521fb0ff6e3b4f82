"""What became of each sample of a unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.readout.figures import CheckKey, Figures
from hxsize.units.messages import phrase


@dataclass(frozen=True)
class Outcome:
    """Every sample's figures. A sample that has no answer is NaN, and a miss."""

    figures: Figures[Array]
    errors: dict[int, str]
    cases: Mapping[str, Mask] = field(default_factory=dict)  # the samples that pass in each operating case
    in_doubt: Mask | bool = False  # the samples whose verdicts are only a first estimate

    @property
    def meets(self) -> Mask:
        return self.figures.meets_target()

    @property
    def passes(self) -> Mask:
        return self.figures.passes()

    def reaches(self, confidence: float) -> bool | None:
        """Returns whether enough of the samples pass, or None if that depends on those which are in doubt."""
        if (self.passes & np.logical_not(self.in_doubt)).mean() >= confidence:
            return True
        return None if (self.passes | self.in_doubt).mean() >= confidence else False

    def utilisations_at(self, confidence: float) -> dict[CheckKey, float]:
        """Returns each check's utilisation, as far into its own spread as the confidence asks of them all together."""
        rows = {key: np.nan_to_num(each + 0.0 * self.figures.duty) for key, each in self.figures.utilisations().items()}
        worst = np.where(np.isnan(self.figures.duty), 2.0, np.max([0.0 * self.figures.duty, *rows.values()], axis=0))
        own = {key: float(np.quantile(each, confidence, method="inverted_cdf")) for key, each in rows.items()}
        together = float(np.quantile(worst, confidence, method="inverted_cdf")) - max(own.values(), default=0.0)
        return {key: each + together for key, each in own.items()}

    def _where(self, key: CheckKey) -> str:
        """Names the operating case in which a check fails most often, unless that is the design case."""
        places = self.figures.worst_cases.get(key, 0.0 * self.figures.duty)[self.figures.checks[key].utilisation > 1.0]
        place = np.bincount(places.astype(int), minlength=1).argmax()
        return f' in the case "{list(self.cases)[place]}",' if place else ""

    def what_binds(self, *groups: str) -> str:
        """The commonest cause of a miss, among the checks of these groups or else of all."""
        shares: dict[str, float] = {
            phrase("<{check}> fails{where}", check=key.label, where=self._where(key)): (utilisation > 1.0).mean()
            for key, utilisation in self.figures.utilisations(*groups).items()
        }
        shares["there is no solution"] = np.isnan(self.figures.duty).mean()
        cause = max(shares, key=lambda name: shares[name])
        return cause + f" in {shares[cause]:.0%} of the samples"
