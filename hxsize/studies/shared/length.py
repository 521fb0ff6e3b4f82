"""The length that a case's target needs, or the reason that there is none."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import LiteralString

import numpy as np

from hxsize.arrays import Array, column
from hxsize.core.operation.bounds import longest_to_try
from hxsize.core.operation.length import SHORTEST, best_length, required_length
from hxsize.core.problem import PinchCause, Problem
from hxsize.core.sides import Side
from hxsize.core.solver.solution import Status
from hxsize.errors import CaseError, NoSolution
from hxsize.records import present
from hxsize.setup.operating_cases import OperatingCase
from hxsize.setup.setup import Setup
from hxsize.studies.shared.failures import failure, leaves_range, out_of_vapour
from hxsize.studies.shared.operation import can_be_sized
from hxsize.studies.shared.summary import summarise
from hxsize.units.kinds import DIFFERENCE, POWER, TEMPERATURE
from hxsize.units.messages import Phrase, joined, phrase

NO_TARGET = phrase(
    "<target>: it is missing. Give a duty, a <tube_outlet_temperature>, an <annulus_outlet_temperature> or an approach."
)


NO_QUESTION = phrase("{no_target} Or give a limit to keep, such as <tube.min_outlet_temperature>.", no_target=NO_TARGET)


def at_length(setup: Setup, length: float | Array) -> Setup:
    return replace(setup, problem=setup.problem.with_length(column(length)))


def _wrong_way(setup: Setup) -> Phrase:
    path, problem = setup.aim(), setup.problem
    if path == "target.approach":
        return phrase(
            "The inlets are only {difference} apart, so no length is needed. Give a smaller <target.approach>.",
            difference=DIFFERENCE.of(abs(problem.outer.heats(problem.tube).item())),
        )
    side: Side = "tube" if "tube" in path else "annulus"
    return phrase(
        "No length takes the {side} stream to {target}: it enters at {inlet}, which is the best that can be had, "
        "and can only be {way}. Change <{path}>."
        if path.endswith("temperature")
        else "No length meets <{path}>: the {side} stream enters at {inlet}, and can only be {way}, "
        "which takes it further away. Check its inlet and its pressure.",
        path=path,
        side=side,
        target=TEMPERATURE.of(setup.values[path].item()),
        inlet=TEMPERATURE.of(problem.streams[side].inlet_temperature.item()),
        way="heated" if problem.tube_heated()[0] == (side == "tube") else "cooled",
    )


def target_duty(setup: Setup) -> float:
    """Returns the duty that a length must be found for."""
    if setup.case.get("outside.power") is not None:
        raise CaseError(
            phrase("<outside.power>: with a fixed power, length does not change the outlet. Give a <heat_flux>.")
        )
    return asked_duty(setup)


def asked_duty(setup: Setup) -> float:
    """Returns the duty that the target asks of a single point. Raises if there is none, or none can meet it."""
    required = setup.required_duty()
    if not present(required):
        raise CaseError(NO_TARGET)
    if required[0] <= 0.0:
        raise NoSolution(_wrong_way(setup))
    if np.isinf(required[0]):
        raise NoSolution(phrase("A vapour holds its temperature, so no length reaches <target.approach>. Give a duty."))
    return float(required[0])


def _outlets(setup: Setup, duty: float) -> dict[str, float]:
    """The outlets at a duty. Raises if a stream would leave its phase on the way."""
    outlets: dict[str, float] = {}
    for side, stream in setup.problem.streams.items():
        heated = bool(setup.problem.tube_heated()[0]) == (side == "tube")
        outlets[side] = stream.temperature_after(column(duty if heated else -duty)).item()
        if not stream.edges[0].temperature - 1e-6 <= outlets[side] <= stream.edges[1].temperature + 1e-6:
            heat = abs(stream.heat_to_reach(column(stream.edges[heated].temperature)).item())
            where = phrase(" after {heat}", heat=POWER.of(heat)) if heat > 1e-4 * duty else " at its inlet"
            raise NoSolution(leaves_range(setup, side, heated, where))
    return outlets


def _best(duty: float, outlets: Mapping[str, float]) -> Phrase:
    each = (phrase("the {side} outlet at {t}", side=side, t=TEMPERATURE.of(t)) for side, t in outlets.items())
    return phrase("{duty}, with {outlets}", duty=POWER.of(duty), outlets=joined(each, " and "))


_PINCHED: dict[PinchCause, LiteralString] = {
    "surroundings": "the stream cannot go beyond the outside's {level}",
    "bank": "the temperatures would cross in this series-parallel bank; fewer branches do better",
    "parallel": (
        'in parallel flow the temperatures would cross at {level}; <geometry.arrangement> = "counterflow" may do'
    ),
    "inside": "the temperatures would cross inside the exchanger, {point} {level}, though not at its ends",
    "inlet": "the temperatures would cross, as no outlet can go beyond the other stream's inlet at {level}",
    "no-flux": "<outside.heat_flux> is zero",
}


def _point(setup: Setup, level: float) -> str:
    """The words for a pinch inside the unit, which go before its temperature."""
    for side, stream in setup.problem.streams.items():
        heated = bool(setup.problem.tube_heated()[0]) == (side == "tube")
        named = list(zip(stream.phase_boundaries, ("bubble", "dew"), strict=False))
        for boundary, name in named if heated else named[::-1]:
            if np.all(np.abs(np.subtract(boundary, level)) < 1e-3):
                return f"at the {side} stream's {name} point of"
    return "near"


def _check_supply(setup: Setup, duty: float) -> None:
    """However it is throttled, a vapour gives no more than if its condensate left as cold as the other side does."""
    problem = setup.problem
    for side, stream in problem.streams.items():
        if stream.supply is not None and not problem.outer.imposes_heat:
            other = next((each for name, each in problem.streams.items() if name != side), None)
            coldest = other.temperature_after(column(duty)) if other else problem.outer.driving_temperature
            needed = [each.flow_for(column(-duty)).item() for each in (stream, stream.throttled(coldest))]
            if needed[1] >= stream.supply.item():
                raise NoSolution(out_of_vapour(side, needed[0], stream.supply.item()))


def check_reach(setup: Setup, duty: float) -> Array:
    """The most that any length transfers. Raises, with the reason and the best that can be had, if that is less."""
    pinch = setup.problem.pinch()
    most = pinch.duty.item()
    if not setup.problem.outer.loses_heat:
        _outlets(setup, min(duty, most))
    if duty >= most * (1.0 - 1e-9):
        cause = setup.problem.outer.pinch_cause(setup.problem, pinch)
        raise NoSolution(
            phrase(
                "No length meets the target of {duty}: {cause}. The best that any length gives is {best}.",
                duty=POWER.of(duty),
                cause=phrase(
                    _PINCHED[cause],
                    point=_point(setup, pinch.temperature.item()),
                    level=TEMPERATURE.of(pinch.temperature.item()),
                ),
                best=_best(most, _outlets(setup, most)),
            )
        )
    _check_supply(setup, duty)
    return pinch.duty


def _past_its_peak(setup: Setup, start: Problem, duty: float) -> str:
    """Says why no length will do, where the pinch does not forbid it."""
    length = best_length(start, np.array([duty]))[0]
    summary = summarise(start.with_length(length))
    if status := summary.status.item():
        return failure(at_length(setup, length), status)
    best, longest = summary.figures.at(0), longest_to_try(start).item()
    words: LiteralString = (
        "No length meets the target, as a longer unit loses too much pressure. The best is at {length}: {best}. "
        "Widen the passages, add branches, or ease the target."
    )
    if start.outer.loses_heat:
        words = (
            "No length meets the target, as the shell exchanges heat with its surroundings. The best is at "
            "{length}: {best}, and a loss of {loss}. Give <geometry.insulation> more thickness, or ease the target."
        )
    elif length.item() > 0.99 * longest:
        words = "The target needs more than {length}, the most that hxsize takes, which gives {best}."
        if longest < start.hardware.longest().item():
            words = "The target needs more than {length}, past which more length gains nothing. That gives {best}."
    return phrase(
        words,
        length=setup.extent(length.item()),
        best=_best(best.duty, {side: best.stream(side).outlet_temperature for side in start.streams}),
        loss=POWER.of(best.loss),
    )


def needed_length(setup: Setup, guess: float | None = None, tolerance: float = 1e-7) -> float:
    duty, hardware, pinched = target_duty(setup), setup.problem.hardware, None
    try:
        most = check_reach(setup, duty)
    except NoSolution as error:
        most, pinched = setup.problem.pinch().duty, error
        if duty < most.item() * (1.0 - 1e-9) or not setup.problem.boils_as_its_pressure_falls.item():
            raise
    start = at_length(
        setup, guess or (300.0 * hardware.bore.item() if hardware.has_length else 1.0) * hardware.branches
    ).problem
    length = float(required_length(start, np.array([duty]), most, tolerance, setup.warm_start)[0])
    if pinched and not np.isfinite(length):
        words = "{reason} That is at the inlet's boiling point, and no length makes that fall far enough."
        raise NoSolution(phrase(words, reason=pinched.args[0]))
    if np.isnan(length):
        raise NoSolution(failure(setup, Status.NOT_CONVERGED))
    if length == 0.0:
        raise NoSolution(phrase("The target needs less than {least}. Check its unit.", least=setup.extent(SHORTEST)))
    if np.isinf(length):
        raise NoSolution(_past_its_peak(setup, start, duty))
    return length


def try_length(setup: Setup, guess: float, tolerance: float = 1e-7) -> tuple[float | None, str | None]:
    """The needed length, or why there is none. Where no length is in question, there is neither."""
    try:
        return needed_length(setup, guess, tolerance) if can_be_sized(setup) else None, None
    except NoSolution as error:
        return None, error.args[0]


def whole_hairpins(setup: Setup, length: float) -> tuple[int, float] | None:
    """The hairpins that cover a length, the same number in each branch, and their own length."""
    hardware = at_length(setup, length).problem.hardware
    if hardware.leg_length is None:
        return None
    hairpins = int(np.ceil(hardware.legs().item() / 2)) * hardware.branches
    return hairpins, 2.0 * hairpins * hardware.leg_length.item()


def needed_lengths(cases: Iterable[OperatingCase]) -> dict[str, float]:
    """Returns the length at which each operating case that has a target just meets it, by the case's name."""
    lengths: dict[str, float] = {}
    for each in (each for each in cases if each.has_a_target):
        setup = each.set_up(length=False)
        with each.naming_itself():
            lengths[each.name] = needed_length(setup)
    return lengths


def with_overdesign(cases: Iterable[OperatingCase], needed: Mapping[str, float]) -> tuple[float, str]:
    """Returns the least length that gives each case its overdesign, and the name of the case that sets it."""
    lengths = {each.name: each.stretch * needed[each.name] for each in cases if each.name in needed}
    return max(lengths.values()), max(lengths, key=lengths.__getitem__)
