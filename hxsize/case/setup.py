"""A case as the solver takes it, beside what its target and its limits demand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from typing import cast

import numpy as np

from hxsize.arrays import Array, Index, column, groups
from hxsize.case.case import Case
from hxsize.case.surroundings import outside_fluid, outside_phases
from hxsize.case.translation import gas_weight, inlet_of, problem_of
from hxsize.case.values import Values
from hxsize.case.vapour import vapour_of
from hxsize.core.feed import Side
from hxsize.core.problem import Problem
from hxsize.core.readout.figures import Figures, StreamFigures
from hxsize.errors import CaseError
from hxsize.records import ABSENT, present
from hxsize.units import kinds
from hxsize.units.display import phrase
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure

_AGREEMENT = 0.02


@dataclass(frozen=True)
class Setup:
    """Points that one problem holds. `points` are their places in the whole study."""

    points: Index
    values: Values
    problem: Problem

    @property
    def case(self) -> Case:
        return self.values.case

    def _demand(self, path: str) -> Array:
        values = self.values.find(path)
        return cast(Array, ABSENT) if values is None else self.problem.each(values)

    def aims(self) -> dict[str, Array]:
        """The duty that each key of the target asks for. It is not above zero if the inlet is already past it."""
        problem, duties = self.problem, {}
        for side, stream in problem.streams.items():
            if (outlet := self.values.find(path := f"target.{side}_outlet_temperature")) is not None:
                heat = problem.each(stream.heat_to_reach(outlet))
                duties[path] = np.where(problem.tube_heated() == (side == "tube"), heat, -heat)
        if self.case.target.has("duty"):
            duties["target.duty"] = self._demand("target.duty")
        if self.case.target.has("approach"):
            approach = self._demand("target.approach")
            room = problem.each(np.abs(problem.outer.heats(problem.tube))) - approach
            duties["target.approach"] = np.where(room > 0.0, problem.pinch(column(approach)).duty, 0.0)
        return duties

    def aim(self) -> str:
        """The key of a single point's target that asks most. Of equals, an outlet of a stream whose flow is given."""

        def rank(path: str) -> float:
            own_flow = self.case.get(path.removeprefix("target.").partition("_")[0] + ".flow") is not None
            return float(aims[path][0] + abs(aims[path][0]) * 1e-9 * (own_flow + path.endswith("temperature")))

        return max(aims := self.aims(), key=rank)

    def required_duty(self) -> Array:
        """The least duty that meets the whole target."""
        duties = list(self.aims().values())
        return reduce(np.maximum, duties) if duties else cast(Array, ABSENT)

    def extent(self, length: float) -> tuple[float, Kind]:
        """A length as a message shows it: as an area, if the unit has no diameter."""
        hardware = self.problem.hardware
        return (length, kinds.LENGTH) if hardware.has_length else (length * hardware.tubes.item(), kinds.AREA)

    def with_demands(self, figures: Figures[Array]) -> Figures[Array]:
        """The figures, with the target and the limits beside them."""

        def limited(side: Side) -> StreamFigures[Array]:
            drop, velocity = self._demand(f"{side}.max_pressure_drop"), self._demand(f"{side}.max_velocity")
            if drop is velocity is ABSENT:
                return figures.stream(side)
            return replace(figures.stream(side), max_pressure_drop=drop, max_velocity=velocity)

        required = self.required_duty()
        if present(figures.delivered) and present(required):
            # With a loss, it is the duty that leaves the same heat to spare as there is toward the target.
            spare = figures.delivered - required
            required = np.where(required > 0.0, np.maximum(figures.duty - spare, 1e-9 * figures.duty + 1e-30), required)
        return replace(figures, required_duty=required, tube=limited("tube"), annulus=limited("annulus"))


def build(values: Values, points: Index) -> Iterator[Setup]:
    """One setup for each combination of phases at the inlets. The values must keep the rules."""
    phases, labels = {}, []
    for side, stream in values.case.streams.items():
        if stream.condensing:
            phases[side] = np.zeros(values.count, dtype=np.intp)
            continue
        inlet = inlet_of(values, side)
        phases[side] = values.each(stream.fluid.substance.phase(float(stream.pressure), inlet))
        if phases[side].any():
            labels.append(values.each(gas_weight(values, side)) == 1.0)
        if values.count > 1:
            labels += [phases[side], values.each(inlet < values[f"{side}.inlet_temperature"])]
    if values.count > 1 and (fluid := outside_fluid(values)):
        labels.append(values.each(outside_phases(values, fluid)))
    for group in groups(points * 0, *labels):
        some = values if len(group) == values.count else values.take(group)
        yield Setup(points[group], some, problem_of(some, {side: int(p[group[0]]) for side, p in phases.items()}))


def _check_agreement(setup: Setup) -> None:
    """A data sheet states the duty in several ways."""
    aims = {path: duty.item() for path, duty in setup.aims().items()}
    if max(aims.values()) - min(aims.values()) > _AGREEMENT * max(map(abs, aims.values())):
        listed = [part for path, duty in aims.items() for part in (", ", (duty, kinds.POWER), f" by {path}")]
        fix = ". They must agree within 2 %. Correct one, or leave out a flow or a key of the target."
        raise CaseError(phrase("target: the duty is ", *listed[1:], fix))


def set_up(case: Case, length: bool = True) -> Setup:
    """The case as a single point. Without `length`, the problem's length may be NaN."""
    if not isinstance(case, Case):
        raise CaseError("Give a Case, as hxsize.load(path) or hxsize.Case.from_dict(tables) returns.")
    if faults := case.lacks(length):
        raise CaseError(*faults)
    setup = next(build(Values(case), np.zeros(1, dtype=np.intp)))
    if len(case.target.aims) > 1:
        _check_agreement(setup)
    return setup


def condensing_all(case: Case) -> Case:
    """With no target, a vapour whose flow is given is all to condense. That is put as a duty."""
    for side, stream in case.streams.items() if isinstance(case, Case) and not case.target.aims else ():
        if stream.condensing and stream.flow is not None and Values(case).inlet(side) is not None:
            if case.annulus and case.outside and side == "annulus":
                raise CaseError("target: it is missing. With a loss, a flow of vapour does not settle it. Give a duty.")
            heat = stream.flow * vapour_of(Values(case), side, None).heat_of_a_kilogram.item()
            return case.varied({f"{side}.flow": None, "target.duty": Measure(heat, kinds.POWER)})
    return case
