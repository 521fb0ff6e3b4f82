"""Rates the points of one operating case as the unit is operated: with its controller set, and against its checks."""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from hxsize.arrays import Array, Index
from hxsize.checks.verdict import with_checks
from hxsize.core.operation.control import ControlResponse, opening_that_holds, response, throttled
from hxsize.core.operation.length import overdesign
from hxsize.core.problem import Problem
from hxsize.core.solver.solution import Status
from hxsize.core.thresholds import TOLERANCE
from hxsize.readout.control import NEAR_THE_SETTING, cliffs, control_figures
from hxsize.readout.figures import Figures
from hxsize.readout.survey import Finding
from hxsize.records import ABSENT, mapped, remade
from hxsize.setup.setup import Setup
from hxsize.studies.shared.summary import Summary, summarise

_MEETS = 1.0 - 1e-6  # of the heat, as the target's own check allows
_ROUND_THE_SETTING = np.geomspace(1 / 3, 3.0, 14)  # as shares of it, for the plot of the response


def can_be_sized(setup: Setup) -> bool:
    """Returns whether there is a target that more length would bring nearer. Under a fixed power there is none."""
    return bool(setup.aims) and setup.case.get("outside.power") is None


def overdesign_of(setup: Setup, wide_open: Figures[Array]) -> Array:
    """Returns each point's overdesign. One that the target asks for is found as closely as `size` finds a length."""
    if not (can_be_sized(setup) and setup.warm_start):
        return cast(Array, ABSENT)
    duty, exactly = setup.required_duty(), setup.case.target.has("overdesign") and setup.problem.tolerance <= TOLERANCE
    with np.errstate(all="ignore"):
        return overdesign(setup.problem, duty * setup.share_of_target(wide_open), duty, setup.warm_start, exactly)


@dataclass(frozen=True)
class Setting:
    """Where the controller of each point comes to rest. Its setup has a warm start."""

    setup: Setup
    wide_open: Figures[Array]
    opening: Array  # NaN where the solver failed on the way

    @classmethod
    def of(cls, setup: Setup) -> "Setting":
        """Wide open, a stream may go past its range. That is no fault of a unit whose valve then closes."""
        assert setup.warm_start
        wide_open = summarise(setup.problem, setup.warm_start, once=True, past_its_range=True).figures
        return cls(
            setup, wide_open, opening_that_holds(setup.problem, setup.share_of_target(wide_open), setup.warm_start)
        )

    @property
    def problem(self) -> Problem:
        """The problem with the controlled stream as it is inside the unit."""
        return throttled(self.setup.problem, np.nan_to_num(self.opening))

    def added_to(self, inside: Figures[Array]) -> Figures[Array]:
        """Returns the figures of that problem, together with the controller's own."""
        holds = 1.0 * ~(self.setup.share_of_target(self.wide_open) < _MEETS)
        if self.setup.aims:
            holds = holds * (self.setup.required_duty() > 0.0)
        return remade(inside, control=control_figures(self.setup.problem, self.opening, inside, self.wide_open, holds))

    def response(self, widely: bool = False) -> tuple[list[Finding], ControlResponse | None]:
        """Returns where a setting lies on a cliff, and the response near it or, for a plot, `widely` round it."""
        problem, warm_start = self.setup.problem, self.setup.warm_start
        assert problem.control and warm_start
        closed = np.flatnonzero(self.opening < 0.0)
        if not len(closed) or problem.streams[problem.control.side].holds_temperature:  # its heat goes as its flow
            return [], None
        setting, near = np.exp(self.opening[closed]), len(NEAR_THE_SETTING)
        shares = np.minimum(setting[:, None] * np.r_[NEAR_THE_SETTING, _ROUND_THE_SETTING if widely else []], 1.0)
        found = response(problem.take(closed), shares, warm_start.take(closed))
        return cliffs(problem.control.side, closed, setting, shares[:, :near], found.heats[:, :near]), found


def rate_as_operated(
    setup: Setup, *, notices: bool = False, once: bool = False, with_overdesign: bool = False
) -> Summary:
    """Returns each point's figures with its checks. If it is rated only `once`, those that need more are left out.

    The overdesign is found where the target asks for one, and elsewhere only `with_overdesign`.
    """
    with_overdesign = with_overdesign or (setup.case.target.has("overdesign") and not once)
    setup = setup.with_a_warm_start() if with_overdesign or setup.problem.control else setup
    setting = Setting.of(setup) if setup.problem.control else None
    summary = summarise(setting.problem if setting else setup.problem, setup.warm_start, notices=notices, once=once)
    figures, wide_open = summary.figures, setting.wide_open if setting else None
    if with_overdesign:
        figures = remade(figures, overdesign=overdesign_of(setup, wide_open or figures))
    if setting:
        lost = np.isnan(setting.opening)
        summary.status[lost] = Status.NOT_CONVERGED
        figures = mapped(setting.added_to(figures), lambda values: np.where(summary.status > 0, np.nan, values))
        summary.findings.extend(setting.response()[0] if notices else [])
    return replace(summary, figures=with_checks(setup, figures, wide_open))


def solve_and_check(setup: Setup, once: bool = False) -> tuple[Figures[Array], Index]:
    """Returns each point's figures with its checks, and its `Status`. A search needs no more than that."""
    summary = rate_as_operated(setup, once=once)
    return summary.figures, summary.status
