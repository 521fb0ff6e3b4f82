"""The words for what the solver could not solve."""

import numpy as np

from hxsize.arrays import Index
from hxsize.case.readers import SATURATED
from hxsize.case.rules.phase_advice import beyond, pressure_for
from hxsize.core.operation.operate import operate
from hxsize.core.problem import Problem
from hxsize.core.sides import Side
from hxsize.core.solver.solution import Status
from hxsize.errors import CaseError
from hxsize.properties.table import Edge
from hxsize.results.input_notices import liquid_advice
from hxsize.setup.setup import Setup
from hxsize.studies.shared.summary import summarise
from hxsize.units.kinds import LENGTH, MASS_FLOW
from hxsize.units.messages import Phrase, joined, phrase

_RISES = phrase(
    "A stream would condense as it rises, against its own condensate, and there is no correlation for "
    'that. Let it flow down through one straight leg, or write <geometry.orientation> = "horizontal".'
)


def _can_take(setup: Setup, changes: dict[str, object]) -> bool:
    try:
        return bool(setup.case.replace(changes))
    except CaseError:
        return False


def _letting_it_change(setup: Setup, side: Side, change: str) -> str:
    """Returns advice on how to let a stream change phase. It only names keys that the case can take."""
    flows, drains = (_can_take(setup, {f"{side}.{key}": True}) for key in ("phase_change", "condensing"))
    may_drain = drains and change == "condense"
    if not flows:
        return phrase("To let it condense, set <{side}.condensing = true>.", side=side) if may_drain else ""
    advice = phrase("To let it {change}, set <{side}.phase_change = true>.", change=change, side=side)
    if may_drain:
        advice += phrase(" For a heating vapour that a trap drains, set <{side}.condensing = true> instead.", side=side)
    return advice


def _keeping_its_phase(setup: Setup, side: Side, edge: Edge) -> Phrase | None:
    """Returns advice on how to keep a stream in its phase. There is none for one that enters saturated."""
    problem = setup.problem
    if edge.boundary != "freeze" and setup.case.streams[side].inlet_temperature == SATURATED:
        return None
    # The farthest that the stream can be driven is the other side's inlet.
    farthest = problem.outer.driving_temperature if side == "tube" else problem.tube.inlet_temperature
    moves, boils = edge.boundary != "freeze" and problem.count == 1, edge.boundary == "boil"
    advice = pressure_for(side, problem.streams[side].fluid, farthest.item(), liquid=boils) if moves else None
    usual = {
        "boil": phrase("raise <{side}.pressure>", side=side),
        "condense": phrase("lower <{side}.pressure>", side=side),
    }.get(edge.boundary)
    if not (pressure := advice or usual):
        return phrase("To prevent it, raise the flow or transfer less heat.")
    return phrase("To prevent it, raise the flow, transfer less heat, or {pressure}.", pressure=pressure)


def leaves_range(setup: Setup, side: Side, high: bool, where: str = "") -> Phrase:
    """Returns why a stream cannot pass an end of its fluid's range. `where` says at which place it would."""
    stream, fluid = setup.problem.streams[side], setup.case.streams[side].fluid.substance
    edge = stream.edges[high]
    cause = beyond(edge, fluid, stream.pressure)
    if edge.boundary == "data":
        words = "The {side} stream would leave its fluid's data{where}: {cause}. Give a table that covers more."
        return phrase(words, side=side, where=where, cause=cause)
    words = "The {side} stream would {change}{where}: {cause}."
    change = phrase(words, side=side, change=edge.boundary, where=where, cause=cause)
    allow = "" if edge.boundary == "freeze" else _letting_it_change(setup, side, edge.boundary)
    if advice := edge.boundary == "condense" and liquid_advice(setup, side):
        vapour = "steam" if fluid.name.startswith("water") else "a vapour"
        return joined([change, f"It enters hotter than that, so it was read as {vapour}.", advice, allow])
    return joined([change, allow or "That is not modelled here.", _keeping_its_phase(setup, side, edge)])


def _where(problem: Problem, side: Side, high: bool) -> str:
    """Says how far a single point's stream gets before it comes to an edge."""
    if problem.count > 1 or not (problem.hardware.has_length and np.isfinite(problem.hardware.length).all()):
        return ""
    (solution,) = operate(problem)
    passage, grid = solution.exchanger.passages[side == "annulus"], solution.grid
    passed = passage.since_inlet(grid.from_zero(grid.accumulated(grid.width))).ravel()
    past = (solution.nodes(passage).ravel() - passage.stream.edges[high].temperature) * (1.0 if high else -1.0)
    order = passed.argsort(kind="stable")
    distance = float(np.interp(0.0, np.maximum.accumulate(past[order]), passed[order]))
    return (
        phrase(" {distance} after its inlet", distance=LENGTH.of(distance, 2)) if distance > 1e-3 else " at its inlet"
    )


def _runs_out(problem: Problem) -> list[Phrase]:
    """Says how much vapour each point needs, where it would condense more than there is at any setting of the valve."""
    side, vapour = next((side, each) for side, each in problem.streams.items() if each.supply is not None)
    needed = summarise(problem.with_stream(side, supply=None)).figures.stream(side).flow
    assert vapour.supply is not None
    return [out_of_vapour(side, need, has) for need, has in zip(needed, problem.per_point(vapour.supply), strict=True)]


def out_of_vapour(side: Side, needed: float, supply: float) -> Phrase:
    return phrase(
        (
            "The {side} stream would run out of vapour: it needs {need}, and has {has}. Raise <{side}.flow> to "
            "that or remove it, or transfer less heat."
        ),
        side=side,
        need=MASS_FLOW.of(needed, 4),
        has=MASS_FLOW.of(supply, 4),
    )


def failure(setup: Setup, status: int) -> str:
    """Says why a point has no answer."""
    if status == Status.NOT_CONVERGED:
        endless = " If the unit is far longer than its flow needs, shorten it." if setup.problem.changes_phase else ""
        return f"The solver did not converge, so there is no result. Try other `segments`, or another method.{endless}"
    if status == Status.SUPPLY_EXHAUSTED:
        return _runs_out(setup.problem)[0]
    if status == Status.WALL_BELOW_ZERO:
        return "The wall would have to be below absolute zero to draw this heat. Draw less, or raise the flow."
    if status == Status.CONDENSES_RISING:
        return _RISES
    side: Side = "tube" if status <= Status.TUBE_HIGH else "annulus"
    high = status in (Status.TUBE_HIGH, Status.ANNULUS_HIGH)
    return leaves_range(setup, side, high, _where(setup.problem, side, high))


def failures(setup: Setup, status: Index, points: Index) -> dict[int, str]:
    """Returns the reason for each point that has no answer, by its place in `points`."""
    exhausted = np.flatnonzero(status == Status.SUPPLY_EXHAUSTED)
    reasons = {code: failure(setup, code) for code in set(status.tolist()) - {Status.SOLVED, Status.SUPPLY_EXHAUSTED}}
    needs = (
        dict(zip(exhausted.tolist(), _runs_out(setup.problem.take(exhausted)), strict=True)) if len(exhausted) else {}
    )
    return {int(points[at]): needs.get(at) or reasons[status[at]] for at in np.flatnonzero(status).tolist()}
