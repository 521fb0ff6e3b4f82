"""The length that a case's target needs, or the reason that there is none."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, column
from hxsize.case.build import Batch
from hxsize.core.sizing import SHORTEST, pinch, required_length
from hxsize.core.solution import Status
from hxsize.core.solver import duties
from hxsize.errors import CaseError, NoSolution
from hxsize.studies.notices import failure, leaves_range
from hxsize.units.display import Phrase, phrase
from hxsize.units.kinds import LENGTH, POWER, TEMPERATURE


def at_length(batch: Batch, length: float | Array) -> Batch:
    return replace(batch, problem=batch.problem.with_length(column(length)))


def _wrong_way(batch: Batch) -> Phrase:
    side = batch.aim() or "tube"
    heated = batch.problem.tube_heated()[0] == (side == "tube")
    return phrase(
        f"No length takes the {side} stream to ",
        batch.case.get(f"target.{side}_outlet_temperature"),
        ": it enters at ",
        (batch.problem.streams[side].inlet_temperature.item(), TEMPERATURE),
        f", which is the best that can be had, and can only be {'heated' if heated else 'cooled'}.",
    )


def target_duty(batch: Batch) -> float:
    """The duty that the target asks of a batch of one."""
    if batch.case.get("outside.power") is not None:
        raise CaseError("outside.power: with a fixed power, length does not change the outlet. Give a heat_flux.")
    required = batch.required_duty()
    if required is None:
        raise CaseError(
            "target: it is missing. Give a duty, a tube_outlet_temperature or an annulus_outlet_temperature."
        )
    if required[0] <= 0.0:
        raise NoSolution(_wrong_way(batch))
    return float(required[0])


def _outlets(batch: Batch, duty: float) -> dict[str, float]:
    """The outlets at a duty. Raises if a stream would leave its phase on the way."""
    outlets: dict[str, float] = {}
    for side, stream in batch.problem.streams.items():
        heated = bool(batch.problem.tube_heated()[0]) == (side == "tube")
        outlets[side] = stream.temperature_after(column(duty if heated else -duty)).item()
        if not stream.fluid.low.temperature - 1e-6 <= outlets[side] <= stream.fluid.high.temperature + 1e-6:
            raise NoSolution(leaves_range(batch, side, heated))
    return outlets


def _best(batch: Batch, duty: float) -> Phrase:
    outlets = [phrase(f"the {side} outlet at ", (t, TEMPERATURE)) for side, t in _outlets(batch, duty).items()]
    return phrase((duty, POWER), ", with ", outlets[0], *((" and ", outlets[1]) if outlets[1:] else ()), ".")


def check_reach(batch: Batch, duty: float) -> None:
    """Raises, with the reason and the best that can be had, if no length passes this duty."""
    problem, limit = batch.problem, pinch(batch.problem)
    most, meeting, far = limit.duty.item(), limit.temperature.item(), problem.far_temperature()
    if far is None and not batch.values["outside.heat_flux"].any():
        raise NoSolution("No length meets the target: outside.heat_flux is zero.")
    _outlets(batch, min(duty, most))
    if far is None or duty < most * (1.0 - 1e-9):
        return
    inside = min(abs(meeting - far.item()), abs(meeting - problem.tube.inlet_temperature.item())) > 1e-3
    level = (meeting, TEMPERATURE)
    if len(problem.streams) == 1:
        reason = phrase("the stream cannot pass the outside's ", level)
    elif problem.hardware.sections > 1:
        reason = phrase("the temperatures would cross in this series-parallel bank; fewer branches do better")
    elif not problem.hardware.counterflow:
        reason = phrase("in parallel flow the temperatures would cross at ", level, "; counterflow may do")
    elif inside:
        reason = phrase("the temperatures would cross inside the exchanger, near ", level, ", though not at its ends")
    else:
        reason = phrase("the temperatures would cross, as no outlet can pass the other stream's inlet at ", level)
    start = "No length meets the target of ", (duty, POWER), ": "
    raise NoSolution(phrase(*start, reason, ". The best that any length gives is ", _best(batch, most)))


def needed_length(batch: Batch, guess: float | None = None, tolerance: float = 1e-7) -> float:
    duty, hardware = target_duty(batch), batch.problem.hardware
    check_reach(batch, duty)
    start = at_length(batch, guess or 300.0 * hardware.bore.item() * hardware.branches).problem
    length = float(required_length(start, np.array([duty]), tolerance)[0])
    if np.isnan(length):
        raise NoSolution(failure(batch, Status.NOT_CONVERGED))
    if length == 0.0:
        raise NoSolution(phrase("The target needs less than ", (SHORTEST, LENGTH), ". Check its unit."))
    if np.isinf(length):
        longest = hardware.longest().item()
        best = _best(batch, duties(start.with_length(column(longest)))[0])
        raise NoSolution(
            phrase("The target needs more than ", (longest, LENGTH), ", the most that hxsize takes, which gives ", best)
        )
    return length


def try_length(batch: Batch, guess: float, tolerance: float = 1e-7) -> tuple[float | None, str | None]:
    """The needed length, or why there is none."""
    try:
        return needed_length(batch, guess, tolerance), None
    except NoSolution as error:
        return None, error.args[0]


def whole_hairpins(batch: Batch, length: float) -> tuple[int, float] | None:
    """The hairpins that cover a length, the same number in each branch, and their own length."""
    hardware = at_length(batch, length).problem.hardware
    if hardware.leg_length is None:
        return None
    hairpins = int(np.ceil(hardware.legs().item() / 2)) * hardware.branches
    return hairpins, 2.0 * hairpins * hardware.leg_length.item()
