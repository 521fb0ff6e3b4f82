"""A second stream, in the shell."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.exchanger import Exchanger, equations
from hxsize.core.outer.chained import Chained
from hxsize.core.outer.driven import DrivenExchanger
from hxsize.core.problem import OuterSide, Pinch, PinchCause, Problem
from hxsize.core.sides import Side
from hxsize.core.streams.base import Feed, Local
from hxsize.correlations.auto import entry_tilt, flux_weight

_PLACES = np.linspace(0.0, 1.0, 65)


class DoublePipe(DrivenExchanger):
    def temperature_difference(self, temperatures: list[Array]) -> Array:
        return temperatures[1] - temperatures[0]

    def flux_weights(self, states: list[Local], shares: Array) -> list[Number]:
        weights = [state.conditions.flux_weight for state in states]
        for own, other in ((0, 1), (1, 0)):
            c, opposite = states[own].conditions, states[other].conditions
            if self.passages[own].feels_wall_condition(c):
                fixed = self.passages[other].stream.coefficient is not None
                tilt = 0.0 if fixed else entry_tilt(shares[:, other], opposite)
                rates = [p.capacity_rate(state.specific_heat) for p, state in zip(self.passages, states, strict=True)]
                ratio = rates[own] / rates[other] * states[other].sensible
                weights[own] = flux_weight(
                    shares[:, own], c.graetz(c.re), ratio, tilt, self.problem.hardware.counterflow
                )
        return weights

    def outer_inverse_rate(self, inverse_rates: list[Array]) -> Number:
        return inverse_rates[1]

    def outer_outlet(self, outlets: list[Array]) -> Array:
        return outlets[1]


class ChainedPipe(Chained, DoublePipe):
    pass


def _pinch_of_a_section(tube: Feed, annulus: Feed, counterflow: bool, approach: Number) -> tuple[Array, Array]:
    """Returns the heat that one endless section transfers, and the temperature at which its streams meet.

    In counterflow, for the streams to be level at T, the tube takes its heat up to T and the annulus gives its own
    down to T: the least such sum is the limit. In parallel flow both must have passed the same heat.
    """
    start, span = tube.inlet_temperature, annulus.inlet_temperature - tube.inlet_temperature
    apart = np.sign(span) * approach
    span = span - apart
    ends = np.minimum(start, start + span), np.maximum(start, start + span)

    def heats(level: Array) -> Array:
        taken, given = np.abs(tube.heat_to_reach(level)), np.abs(annulus.heat_to_reach(level + apart))
        return taken + given if counterflow else np.maximum(taken, given)

    for _ in range(6):
        heat = heats(level := start + span * _PLACES)
        level = np.broadcast_to(level, heat.shape)
        rows, best = np.arange(len(heat)), heat.argmin(axis=1)
        start = level[rows, np.maximum(best - 1, 0)][:, None]
        span = level[rows, np.minimum(best + 1, len(_PLACES) - 1)][:, None] - start
    least, level = heat[rows, best][:, None], level[rows, best][:, None]
    phase_boundaries: list[Number] = [*tube.phase_boundaries, *(each - apart for each in annulus.phase_boundaries)]
    for boundary in phase_boundaries:  # a dew or a bubble point
        heat = heats(there := np.clip(boundary, *ends))
        least, level = np.minimum(heat, least), np.where(heat < least, there, level)
    return least, level


@dataclass(frozen=True)
class ShellStream(OuterSide):
    feed: Feed

    @property
    def streams(self) -> dict[Side, Feed]:
        return {"annulus": self.feed}

    def with_stream(self, stream: Feed) -> Self:
        return replace(self, feed=stream)

    @property
    def driving_temperature(self) -> Array:
        return self.feed.inlet_temperature

    def pinch(self, problem: Problem, approach: Number) -> Pinch:
        hardware = problem.hardware
        paths = {side: replace(s, flow=s.flow / hardware.branches_of(side)) for side, s in problem.streams.items()}
        series: Side = "tube" if hardware.in_series("tube") else "annulus"
        gain = np.sign(self.heats(problem.tube)) * (1.0 if series == "tube" else -1.0)
        duty = np.zeros((1, 1))
        for _ in range(hardware.sections):
            heat, temperature = _pinch_of_a_section(paths["tube"], paths["annulus"], hardware.counterflow, approach)
            duty = duty + heat * hardware.trains
            paths[series] = paths[series].after(gain * heat)
        return Pinch(problem.per_point(duty), problem.per_point(temperature))

    def rate_ratio(self, problem: Problem) -> Array:
        tube, annulus, hardware = problem.tube, self.feed, problem.hardware
        is_sensible = not (problem.changes_phase or tube.holds_temperature or annulus.holds_temperature)
        if not (is_sensible and hardware.counterflow and hardware.sections == 1):
            return super().rate_ratio(problem)
        taken, given = tube.heat_to_reach(annulus.inlet_temperature), annulus.heat_to_reach(tube.inlet_temperature)
        heats = np.abs(taken), np.abs(given)
        return problem.per_point(np.minimum(*heats) / (np.maximum(*heats) + 1e-300))

    def pinch_cause(self, problem: Problem, pinch: Pinch) -> PinchCause:
        if any(stream.holds_temperature for stream in problem.streams.values()):
            return "inlet"  # however it is piped
        if problem.hardware.sections > 1:
            return "bank"
        if not problem.hardware.counterflow:
            return "parallel"
        nearest = min(abs(pinch.temperature.item() - s.inlet_temperature.item()) for s in problem.streams.values())
        return "inside" if nearest > 1e-3 else "inlet"


@equations.register
def _(outer: ShellStream, problem: Problem, segments: int) -> Exchanger:
    return (ChainedPipe if problem.is_chained else DoublePipe)(problem, segments)
