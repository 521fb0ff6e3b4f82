"""A case as the solver takes it, beside what its target and its limits demand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import cast

import numpy as np

from hxsize.arrays import Array, Index, column, groups
from hxsize.case.case import Case
from hxsize.case.rules.missing import geometry_lacks
from hxsize.case.rules.surroundings import outside_fluid, outside_phases
from hxsize.case.values import Values
from hxsize.core.problem import Problem, Reached
from hxsize.core.solver.warm_start import WarmStart
from hxsize.errors import CaseError
from hxsize.readout.figures import Figures
from hxsize.records import ABSENT, present
from hxsize.setup.problem import problem_of
from hxsize.setup.streams.forms import FORM_SETUPS
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import joined, phrase

_AGREEMENT = 0.02
_ANY_PIPES = {"tube_size": "1 in sch 40", "shell_size": "2 in sch 40", "wall": "carbon steel"}


@dataclass(frozen=True)
class Setup:
    """The operating points of a case that one problem holds.

    `points` are their places in the whole study. A study that solves nearly the same points again and again gives
    the setup a `warm_start`, and hands that to the solver.
    """

    case: Case
    points: Index
    values: Values
    problem: Problem
    warm_start: WarmStart | None = None
    heated_on_paper: bool | None = None  # whether the tube is, if these are samples of a unit whose target can be met

    def take(self, places: Index) -> "Setup":
        warm_start = self.warm_start and self.warm_start.take(places)
        some = self.points[places], self.values.take(places), self.problem.take(places)
        return Setup(self.case, *some, warm_start, self.heated_on_paper)

    def with_a_warm_start(self) -> "Setup":
        """Returns this setup with an empty warm start, unless it already has one."""
        return self if self.warm_start else replace(self, warm_start=WarmStart.empty(self.problem.count))

    @cached_property
    def aims(self) -> dict[str, Array]:
        """The duty that each key of the target asks for. It is not above zero if the inlet is already past it."""
        return dict(zip((f"target.{name}" for name in self.problem.goals), self.problem.heats_asked(), strict=True))

    def as_solved(self, figures: Figures[Array]) -> "Setup":
        """Returns this setup with its aims taken at the streams' true outlet pressures and heats of friction."""
        problem = self.problem
        warmed = {side: figures.stream(side).friction_heat for side in problem.streams}
        if not (problem.goals and (problem.follows_pressure or any(map(present, warmed.values())))):
            return self
        friction = {side: column(np.nan_to_num(heat)) for side, heat in warmed.items()}
        ratios = {side: figures.stream(side).ratio_or_one for side in problem.streams}
        with np.errstate(all="ignore"):
            found = problem.heats_asked(Reached(ratios, figures.heat_toward_target, figures.least_difference, friction))
        solved = replace(self)
        vars(solved)["aims"] = {
            path: np.where(planned > 0.0, np.fmax(asked, 1e-3 * planned), planned)
            for (path, planned), asked in zip(self.aims.items(), found, strict=True)
        }
        return solved

    def share_of_target(self, figures: Figures[Array]) -> Array:
        """Returns the heat that counts toward the target over that which it asks, or NaN where it asks for none."""
        asked = self.as_solved(figures).required_duty()
        with np.errstate(all="ignore"):
            return np.asarray(np.where(asked > 0.0, figures.heat_toward_target / asked, np.nan))

    def wide_open(self) -> "Setup":
        """Returns this setup without its controller."""
        return replace(self, problem=replace(self.problem, control=None)) if self.problem.control else self

    def aim(self) -> str:
        """Returns the key of a single point's target that asks for most heat.

        Among equals, it is an outlet of a stream whose flow is given.
        """

        def rank(path: str) -> float:
            own_flow = self.case.get(path.removeprefix("target.").partition("_")[0] + ".flow") is not None
            return float(aims[path][0] + abs(aims[path][0]) * 1e-9 * (own_flow + ("_" in path)))

        return max(aims := self.aims, key=rank)

    def required_duty(self) -> Array:
        """Returns the least duty that meets the whole target."""
        duties = list(self.aims.values())
        return reduce(np.maximum, duties) if duties else cast(Array, ABSENT)

    def extent(self, length: float) -> Measure:
        """Returns a length as a case or a message holds it. That is an area, if the unit has no diameter."""
        hardware = self.problem.hardware
        return (
            Measure(length, kinds.LENGTH)
            if hardware.has_length
            else Measure(length * hardware.tubes.item(), kinds.AREA)
        )


def build(case: Case, values: Values, points: Index) -> Iterator[Setup]:
    """Yields one setup for each combination of phases at the inlets. The values must keep the case's rules."""
    if values.count == 1:
        yield Setup(case, points, values, problem_of(values))
        return
    labels = []
    for side, stream in case.streams.items():
        labels += FORM_SETUPS[stream.form].kinds(values, side)
    if fluid := outside_fluid(values):
        labels.append(outside_phases(values, fluid))
    for group in groups(points * 0, *map(values.each, labels)):
        some = values if len(group) == values.count else values.take(group)
        yield Setup(case, points[group], some, problem_of(some))


def _check_agreement(setup: Setup) -> None:
    """Refuses a target that states the duty in several ways which do not agree."""
    aims = {path: duty.item() for path, duty in setup.aims.items()}
    if max(aims.values()) - min(aims.values()) > _AGREEMENT * max(map(abs, aims.values())):
        duties = (phrase("{duty} by <{path}>", duty=kinds.POWER.of(duty), path=path) for path, duty in aims.items())
        raise CaseError(
            phrase(
                (
                    "<target>: the duty is {duties}. They must agree within 2 %. Correct one, or leave out a flow or a "
                    "key of the target."
                ),
                duties=joined(duties, ", "),
            )
        )


def with_any_pipes(case: Case) -> Setup:
    """Sets up a case for its heat balance alone. That needs no pipes, and a case for `design` may have none."""
    pipes = {"geometry": _ANY_PIPES} if case.annulus and any(geometry_lacks(case, length=False)) else {}
    given_u = {"geometry.overall_coefficient": case.geometry.overall_coefficient}
    return set_up(case.varied({**pipes, **given_u}) if pipes else case, length=False, aims_must_agree=False)


def checked(case: object) -> Case:
    if not isinstance(case, Case):
        raise CaseError("Give a Case, as hxsize.load(path) or hxsize.Case.from_dict(tables) returns.")
    return case


def set_up(case: Case, length: bool = True, *, aims_must_agree: bool = True) -> Setup:
    """Returns the case as a single point. If no `length` is demanded, the problem's length may be NaN."""
    if faults := checked(case).lacks(length):
        raise CaseError(*faults)
    setup = next(build(case, Values(case), np.zeros(1, dtype=np.intp)))
    if aims_must_agree and len(case.target.aims) > 1:
        _check_agreement(setup)
    return setup
