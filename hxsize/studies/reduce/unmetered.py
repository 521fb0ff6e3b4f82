"""The flow of a stream that has no meter, from its two temperatures and the other stream's heat."""

from collections.abc import Mapping

import numpy as np

from hxsize.arrays import Array, column
from hxsize.case.case import Case
from hxsize.case.values import Series
from hxsize.core.problem import Problem
from hxsize.core.sides import Side
from hxsize.setup.logs.log import Log
from hxsize.setup.variation import setups
from hxsize.studies.reduce.other_heat import OtherHeat, other_heat, signs, wall_duties, with_metered_vapour
from hxsize.units import kinds
from hxsize.units.messages import phrase

_NO_CHANGE = (
    "The {side} stream has no meter, and its temperatures do not show it taking part in the other's heat, "
    "so the balance gives no flow."
)
_UNSETTLED = (
    "The {side} stream has no meter, and friction or a loss gives so much of its heat that the balance gives no flow. "
    "Give <{side}.flow>."
)
_MOST_PASSES, _SETTLED = 12, 1e-4


def unmetered_side(case: Case, log: Log) -> Side | None:
    """Returns the side whose flow only the heat balance can give, if the log has all that this takes."""

    def shows_its_heat(side: Side) -> bool:
        stream = case.streams[side]
        if stream.form.flow_is_a_result:
            return f"{side}.flow" in log.inputs
        return stream.form.keeps_its_phase and f"{side}.outlet_temperature" in log.measured.keys() - log.unreadable()

    lacking = [side for side, each in case.streams.items() if not each.has("flow") and f"{side}.flow" not in log.inputs]
    return lacking[0] if case.annulus and len(lacking) == 1 and all(map(shows_its_heat, case.streams)) else None


def balanced(problem: Problem, outlets: Mapping[Side, Array], side: Side, other: OtherHeat) -> Problem:
    """Returns the problem with the flow on this side that takes up the other's heat."""
    stream = problem.streams[side]
    duty = next(each for name, each in wall_duties(problem, outlets, other).items() if name != side)
    gain = column(signs(problem)[side] * duty + other.gain(side))
    return problem.with_stream(side, flow=stream.flow * gain / stream.heat_to_reach(column(outlets[side])))


def _with_other_heat(problem: Problem, outlets: Mapping[Side, Array], side: Side) -> Array:
    """Returns the flow, or NaN where it does not settle. The heat of friction follows the flow that is sought."""
    flow = problem.per_point(problem.streams[side].flow)
    for _ in range(_MOST_PASSES):
        problem, before = balanced(problem, outlets, side, other_heat(problem, outlets)[0]), flow
        flow = problem.per_point(problem.streams[side].flow)
        if not ((moved := np.abs(flow / before - 1.0)) > _SETTLED).any():
            break
    return np.where(moved < 10.0 * _SETTLED, flow, np.nan)


def with_inferred_flow(case: Case, log: Log, side: Side, readings: Mapping[str, Array], modelling: bool) -> Log:
    """With `modelling`, the balance allows for the shell's loss and for the heat of friction."""
    flows, path = np.full(len(log), np.nan), f"{side}.flow"
    refusals = dict(log.refusals)
    for each in (each for each in readings if each.endswith("outlet_temperature")):
        refusals = log.unread[each] | refusals
    any_flow = {path: Series(np.ones(len(log)), kinds.MASS_FLOW)}
    for setup in setups(case, log.inputs | any_flow, len(log), refusals, "always"):
        paths = {each: f"{each}.outlet_temperature" for each in case.streams}
        outlets = {each: readings[own][setup.points] for each, own in paths.items() if own in readings}
        with np.errstate(all="ignore"):
            problem = balanced(with_metered_vapour(setup).problem, outlets, side, OtherHeat())
            flow = problem.per_point(problem.streams[side].flow)
            if len(sound := np.flatnonzero((flow > 0.0) & np.isfinite(flow))):
                problem, outlets = problem.take(sound), {each: values[sound] for each, values in outlets.items()}
                found = _with_other_heat(problem, outlets, side) if modelling else flow[sound]
                flows[setup.points[sound]], unsettled = found, setup.points[sound][np.isnan(found)].tolist()
                refusals.update(dict.fromkeys(unsettled, phrase(_UNSETTLED, side=side)))
    unknown = dict.fromkeys(np.flatnonzero(~(flows > 0.0)).tolist(), phrase(_NO_CHANGE, side=side))
    return log.with_inputs({path: Series(flows, kinds.MASS_FLOW)}, unknown | refusals)
