"""The words for what the solver could not solve."""

import numpy as np

from hxsize.arrays import Index
from hxsize.case.rules.phase_advice import beyond, pressure_for
from hxsize.core.problem import Problem
from hxsize.core.sides import Side
from hxsize.core.solver.solution import Status
from hxsize.readout.summary import summarise
from hxsize.results.input_notices import liquid_advice
from hxsize.setup.setup import Setup
from hxsize.units.kinds import MASS_FLOW
from hxsize.units.messages import Phrase, phrase, strung


def leaves_range(setup: Setup, side: Side, high: bool) -> Phrase:
    stream, fluid = setup.problem.streams[side], setup.case.streams[side].fluid.substance
    edge = stream.fluid.high if high else stream.fluid.low
    cause = beyond(edge, fluid, stream.pressure)
    if edge.boundary == "data":
        words = "The {side} stream would leave its fluid's data: {cause}. Give a table that covers more."
        return phrase(words, side=side, cause=cause)
    change = phrase("The {side} stream would {change}: {cause}.", side=side, change=edge.boundary, cause=cause)
    condense = f"To let it condense, set {side}.condensing = true." * (edge.boundary == "condense")
    if advice := edge.boundary == "condense" and liquid_advice(setup, side):
        vapour = "steam" if fluid.name.startswith("water") else "a vapour"
        return strung([change, f"It enters hotter than that, so it was read as {vapour}.", advice, condense])
    # The farthest that the stream can be driven is the other side's inlet.
    farthest = setup.problem.outer.driving_temperature if side == "tube" else setup.problem.tube.inlet_temperature
    moves = edge.boundary != "freeze" and setup.problem.count == 1
    advice = pressure_for(side, stream.fluid, farthest.item(), liquid=high) if moves else None
    usual = {"boil": f"raise {side}.pressure", "condense": f"lower {side}.pressure"}.get(edge.boundary)
    fix = phrase("{fixes}.", fixes=strung(["Raise the flow, transfer less heat", advice or usual], ", or "))
    return strung([change, "That is not modelled." * (not condense), fix, condense])


def _runs_out(problem: Problem) -> list[Phrase]:
    """For points that would condense more vapour than there is: how much each needs."""
    side, vapour = next((side, each) for side, each in problem.streams.items() if each.supply is not None)
    needed = summarise(problem.with_stream(side, supply=None)).figures.stream(side).flow
    assert vapour.supply is not None
    return [
        phrase(
            "The {side} stream would run out of vapour: it needs {need}, and has {has}. Subcooling is not modelled. "
            "Raise {side}.flow to that or remove it, or shorten the unit.",
            side=side,
            need=MASS_FLOW.of(need, 4),
            has=MASS_FLOW.of(has, 4),
        )
        for need, has in zip(needed, problem.each(vapour.supply), strict=True)
    ]


def failure(setup: Setup, status: int) -> str:
    """Why a point has no answer."""
    if status == Status.NOT_CONVERGED:
        return "The solver did not converge, so there is no result. Try other `segments`, or another method."
    if status == Status.SUPPLY_SPENT:
        return _runs_out(setup.problem)[0]
    if status == Status.WALL_BELOW_ZERO:
        return "The wall would have to be below absolute zero to draw this heat. Draw less, or raise the flow."
    side: Side = "tube" if status <= Status.TUBE_HIGH else "annulus"
    return leaves_range(setup, side, status in (Status.TUBE_HIGH, Status.ANNULUS_HIGH))


def failures(setup: Setup, status: Index, points: Index) -> dict[int, str]:
    """The reason for each point that has no answer, by its place in `points`."""
    spent = np.flatnonzero(status == Status.SUPPLY_SPENT)
    reasons = {code: failure(setup, code) for code in set(status.tolist()) - {Status.SOLVED, Status.SUPPLY_SPENT}}
    needs = dict(zip(spent.tolist(), _runs_out(setup.problem.take(spent)), strict=True)) if len(spent) else {}
    return {int(points[at]): needs.get(at) or reasons[status[at]] for at in np.flatnonzero(status).tolist()}
