"""The heat that a stream gains or loses other than through the tube's wall. Only the model can tell it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index, Mask, Number, column
from hxsize.core.problem import Problem
from hxsize.core.sides import SIDES, Side
from hxsize.core.solver.warm_start import WarmStart
from hxsize.core.thresholds import FIRST_LOOK_TOLERANCE
from hxsize.setup.setup import Setup
from hxsize.studies.reduce.matching import Modelled, match_fouling, modelled

# Tolerances. With a looser one, the solver would take a first look, which leaves a little heat of friction out.
_ROUGHLY, _CLOSELY = FIRST_LOOK_TOLERANCE, 2e-5


class OtherHeat(NamedTuple):
    loss: Number = 0.0  # from the shell
    tube_friction: Number = 0.0
    annulus_friction: Number = 0.0

    def gain(self, side: Side) -> Number:
        return self.tube_friction if side == "tube" else self.annulus_friction - self.loss


def signs(problem: Problem) -> dict[Side, Array]:
    """Returns 1 for the stream that is heated, and -1 for the one that is cooled."""
    sign = np.where(problem.tube_heated(), 1.0, -1.0)
    return {side: sign if side == "tube" else -sign for side in problem.streams}


def with_metered_vapour(setup: Setup) -> Setup:
    """A drained vapour's flow in a log is what it drew."""
    problem = setup.problem
    for side, stream in problem.streams.items():
        if stream.supply is not None and f"{side}.flow" in setup.values.series:
            problem = problem.with_stream(side, flow=stream.supply)
    return replace(setup, problem=problem)


def wall_duties(problem: Problem, outlets: Mapping[Side, Array], other: OtherHeat) -> dict[Side, Array]:
    """Returns the heat through the tube's wall, by each stream."""
    gains = {side: problem.per_point(problem.streams[side].heat_to_reach(column(t))) for side, t in outlets.items()}
    for side, stream in problem.streams.items():
        if stream.holds_temperature and np.isfinite(stream.flow).all():
            gains[side] = problem.per_point(stream.flow / stream.flow_for(column(1.0)))
    return {side: signs(problem)[side] * (gain - other.gain(side)) for side, gain in gains.items()}


def _friction(model: Modelled) -> Array:
    return np.nan_to_num([model.tube_friction_heat, model.annulus_friction_heat])


def _matched(problem: Problem, side: Side, outlet: Array) -> Array:
    """Returns the rows of `OtherHeat`, from the model when it is fouled until it has this outlet."""
    bare = problem.cleaned().with_outer(target_side=side) if problem.outer.loses_heat else problem.cleaned()
    model = clean = modelled(bare, known := WarmStart.empty(bare.count))[0]
    # The heat of friction changes with the fouling that is found, and may be much of the duty.
    for tolerance in (_ROUGHLY, _CLOSELY, _CLOSELY) if _friction(clean).any() else (_ROUGHLY,):
        measured = wall_duties(problem, {side: outlet}, OtherHeat(0.0, *_friction(model)))[side]
        found = match_fouling(bare, clean, measured, clean.resistance * clean.delivered / measured, known, tolerance)[1]
        model = Modelled(*np.where(np.isnan(found.loss), clean, found))
    return np.array([model.loss, *_friction(model)])


def other_heat(problem: Problem, outlets: Mapping[Side, Array]) -> tuple[OtherHeat, Mask]:
    """Returns the shell's loss and the heat of friction, and where no measured outlet can tell the loss.

    The annulus's outlet tells it best, unless the surroundings take that stream past the tube's inlet. The tube then
    gives some heat back, and fouling can move that outlet either way.
    """
    loses, nowhere = problem.outer.loses_heat, np.zeros(problem.count, dtype=bool)
    if not np.isfinite(problem.hardware.length).all():
        return OtherHeat(), nowhere
    rough = modelled(replace(problem, segments=4, tolerance=problem.tolerance if loses else _ROUGHLY))[0]
    rows = np.array([rough.loss if loses else np.zeros(problem.count), *_friction(rough)])
    # No fouling moves the loss from a vapour that holds its temperature.
    loss_moves = loses and not problem.streams["annulus"].holds_temperature
    by_tube = ~nowhere
    if "annulus" in outlets:
        past = signs(problem)["tube"] * (outlets["annulus"] - problem.per_point(problem.tube.inlet_temperature)) <= 0.0
        by_tube = past if loses else (rows[1] <= rows[2]) & ("tube" in outlets)
    for side, chosen in zip(SIDES, (by_tube, ~by_tube), strict=True):
        points: Index = np.flatnonzero(chosen & (rows[1:].any(axis=0) | loss_moves))
        if side in outlets and len(points):
            rows[1 - loses :, points] = _matched(problem.take(points), side, outlets[side][points])[1 - loses :]
    return OtherHeat(*rows), by_tube & (loss_moves and "tube" not in outlets)
