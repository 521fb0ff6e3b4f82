"""A solution's findings and profile, worked out when first asked for: a search that needs neither pays nothing."""

from functools import cached_property
from typing import Any

import numpy as np

from hxsize.arrays import Array
from hxsize.core.findings import Finding, findings
from hxsize.core.grid import positions
from hxsize.core.hydraulics import Hydraulics
from hxsize.core.solution import Solution
from hxsize.correlations.methods import regime_index


class Details:
    def __init__(self, solution: Solution, flows: list[Hydraulics]) -> None:
        self._solution, self._flows = solution, flows

    @cached_property
    def findings(self) -> list[Finding]:
        with np.errstate(all="ignore"):
            return list(findings(self._solution, self._flows))

    @cached_property
    def profile(self) -> dict[str, Array]:
        """Of a single point."""
        return _profile(self._solution, self._flows)

    def __getstate__(self) -> dict[str, object]:
        """The answers pickle; the solver's working state does not."""
        return {"findings": self.findings, "profile": self.profile}


def _profile(solution: Solution, flows: list[Hydraulics]) -> dict[str, Array]:
    grid = solution.grid
    profile = {"x": positions(grid, solution.problem.hardware)[0], "branch": grid.section + 1.0, "width": grid.width}
    for (passage, film), flow in zip(solution.sides, flows, strict=True):
        c = film.conditions
        lower, upper = passage.join.limits(c)
        local: dict[str, Any] = {
            "temperature": film.bulk,
            "wall_temperature": film.wall,
            "re": c.re,
            "pr": c.pr,
            "gr": c.gr,
            "nu": film.coefficient * passage.channel.diameter / film.conductivity,
            "h": film.coefficient,
            "f": flow.friction_factor,
            "regime": regime_index(c.re, lower, upper),
            "lower": lower,
            "upper": upper,
        }
        profile |= {f"{passage.side}.{name}": values for name, values in local.items()}
    ones = np.ones(len(grid.leg))
    return {name: (values * ones).reshape(-1) for name, values in profile.items()}
