"""The words for what the solver could not solve."""

import numpy as np

from hxsize.arrays import Index
from hxsize.case.rules import beyond
from hxsize.case.setup import Setup
from hxsize.core.feed import Side
from hxsize.core.solution import Status
from hxsize.units.display import Phrase, phrase


def leaves_range(setup: Setup, side: Side, high: bool) -> Phrase:
    stream, fluid = setup.problem.streams[side], setup.case.streams[side].fluid.substance
    edge = stream.fluid.high if high else stream.fluid.low
    cause = beyond(edge, fluid, stream.pressure)
    if edge.boundary == "data":
        return phrase(f"The {side} stream would leave its fluid's data: ", cause, ". Give a table that covers more.")
    fix = {"boil": f"Raise {side}.pressure or the flow", "condense": f"Lower {side}.pressure or raise the flow"}
    return phrase(
        f"The {side} stream would {edge.boundary}: ",
        cause,
        f". hxsize models one phase only. {fix.get(edge.boundary, 'Raise the flow')}, or pass less heat.",
    )


def failure(setup: Setup, status: int) -> str:
    """Why a point has no answer."""
    if status == Status.NOT_CONVERGED:
        return "The solver did not converge, so there is no result. Try other `segments`, or another method."
    if status == Status.WALL_BELOW_ZERO:
        return "The wall would have to be below absolute zero to draw this heat. Draw less, or raise the flow."
    side: Side = "tube" if status <= Status.TUBE_HIGH else "annulus"
    return leaves_range(setup, side, status in (Status.TUBE_HIGH, Status.ANNULUS_HIGH))


def failures(setup: Setup, status: Index, points: Index) -> dict[int, str]:
    """The reason for each point that has no answer, by its place in `points`."""
    reasons = {code: failure(setup, code) for code in set(status.tolist()) - {Status.SOLVED}}
    return {int(points[at]): reasons[status[at]] for at in np.flatnonzero(status)}
