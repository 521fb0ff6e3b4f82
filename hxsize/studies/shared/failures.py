"""The words for what the solver could not solve."""

import numpy as np

from hxsize.arrays import Index
from hxsize.case.phases import beyond, pressure_for
from hxsize.case.setup import Setup
from hxsize.core.feed import Side, Vapour
from hxsize.core.problem import Problem
from hxsize.core.readout.summary import summarise
from hxsize.core.solution import Status
from hxsize.results.standing import liquid_advice
from hxsize.units.display import Phrase, phrase
from hxsize.units.kinds import MASS_FLOW


def leaves_range(setup: Setup, side: Side, high: bool) -> Phrase:
    stream, fluid = setup.problem.streams[side], setup.case.streams[side].fluid.substance
    edge = stream.fluid.high if high else stream.fluid.low
    cause = beyond(edge, fluid, stream.pressure)
    if edge.boundary == "data":
        return phrase(f"The {side} stream would leave its fluid's data: ", cause, ". Give a table that covers more.")
    start = f"The {side} stream would {edge.boundary}: ", cause, ". "
    condense = f" To let it condense, set {side}.condensing = true." * (edge.boundary == "condense")
    if advice := edge.boundary == "condense" and liquid_advice(setup, side):
        vapour = "steam" if fluid.name.startswith("water") else "a vapour"
        return phrase(*start, f"It enters hotter than that, so it was read as {vapour}. ", advice, condense)
    # The farthest that the stream can be driven is the other side's inlet.
    farthest = setup.problem.outer.driving_temperature if side == "tube" else setup.problem.tube.inlet_temperature
    moves = edge.boundary != "freeze" and setup.problem.count == 1
    advice = pressure_for(side, stream.fluid, farthest.item(), liquid=high) if moves else None
    usual = {"boil": f"raise {side}.pressure", "condense": f"lower {side}.pressure"}.get(edge.boundary)
    fix = phrase(", or ", advice or usual) if usual else ""
    return phrase(
        *start, "That is not modelled. " * (not condense), "Raise the flow, pass less heat", fix, ".", condense
    )


def _runs_out(problem: Problem) -> list[Phrase]:
    """For points that would condense more vapour than there is: how much each needs."""
    side, vapour = next((side, each) for side, each in problem.streams.items() if isinstance(each, Vapour))
    needed = summarise(problem.with_stream(side, supply=None)).figures.stream(side).flow
    assert vapour.supply is not None
    fix = f" Subcooling is not modelled. Raise {side}.flow to that or remove it, or shorten the unit."
    start = f"The {side} stream would run out of vapour: it needs "
    return [
        phrase(start, (need, MASS_FLOW, 4), ", and has ", (has, MASS_FLOW, 4), ".", fix)
        for need, has in zip(needed, problem.each(vapour.supply), strict=True)
    ]


def failure(setup: Setup, status: int) -> str:
    """Why a point has no answer."""
    if status == Status.NOT_CONVERGED:
        return "The solver did not converge, so there is no result. Try other `segments`, or another method."
    if status == Status.VAPOUR_SPENT:
        return _runs_out(setup.problem)[0]
    if status == Status.WALL_BELOW_ZERO:
        return "The wall would have to be below absolute zero to draw this heat. Draw less, or raise the flow."
    side: Side = "tube" if status <= Status.TUBE_HIGH else "annulus"
    return leaves_range(setup, side, status in (Status.TUBE_HIGH, Status.ANNULUS_HIGH))


def failures(setup: Setup, status: Index, points: Index) -> dict[int, str]:
    """The reason for each point that has no answer, by its place in `points`."""
    spent = np.flatnonzero(status == Status.VAPOUR_SPENT)
    reasons = {code: failure(setup, code) for code in set(status.tolist()) - {Status.SOLVED, Status.VAPOUR_SPENT}}
    needs = dict(zip(spent.tolist(), _runs_out(setup.problem.take(spent)), strict=True)) if len(spent) else {}
    return {int(points[at]): needs.get(at) or reasons[status[at]] for at in np.flatnonzero(status).tolist()}
