"""The most heat that any length could pass, and the length that passes a given heat."""

from dataclasses import dataclass, replace

import numpy as np

from hxsize.arrays import Array, Index, hold
from hxsize.core.problem import Problem, Stream
from hxsize.core.roots import rising_root
from hxsize.core.solver import duties

SHORTEST = 1e-6  # m
_PLACES = np.linspace(0.0, 1.0, 65)


@dataclass(frozen=True)
class Pinch:
    """The duty of an endless exchanger, and the temperature at which its streams meet."""

    duty: Array
    temperature: Array


def _meet(tube: Stream, annulus: Stream, counterflow: bool) -> tuple[Array, Array]:
    """The heat passed in one endless section, and where the temperatures meet.

    In counterflow, for the streams to be level at T, the tube takes its heat up to T and the annulus gives its own
    down to T: the least such sum is the limit. In parallel flow both must have passed the same heat.
    """
    start, span = tube.inlet_temperature, annulus.inlet_temperature - tube.inlet_temperature
    for _ in range(6):
        level = start + span * _PLACES
        taken, given = np.abs(tube.heat_to_reach(level)), np.abs(annulus.heat_to_reach(level))
        heat = taken + given if counterflow else np.maximum(taken, given)
        level = np.broadcast_to(level, heat.shape)
        rows, best = np.arange(len(heat)), heat.argmin(axis=1)
        start = level[rows, np.maximum(best - 1, 0)][:, None]
        span = level[rows, np.minimum(best + 1, len(_PLACES) - 1)][:, None] - start
    return heat[rows, best][:, None], level[rows, best][:, None]


def pinch(problem: Problem) -> Pinch:
    hardware, far = problem.hardware, problem.far_temperature()
    if far is None:
        return Pinch(np.full(problem.count, np.inf), np.full(problem.count, np.nan))
    if len(problem.streams) == 1:
        return Pinch(problem.each(np.abs(problem.tube.heat_to_reach(far))), problem.each(far))
    paths = {side: replace(s, flow=s.flow / hardware.branches_of(side)) for side, s in problem.streams.items()}
    series = "tube" if hardware.in_series("tube") else "annulus"
    gain = np.sign(far - problem.tube.inlet_temperature) * (1.0 if series == "tube" else -1.0)
    duty = np.zeros((1, 1))
    for _ in range(hardware.sections):
        heat, temperature = _meet(paths["tube"], paths["annulus"], hardware.counterflow)
        duty = duty + heat * hardware.trains
        paths[series] = replace(paths[series], inlet_temperature=paths[series].temperature_after(gain * heat))
    return Pinch(problem.each(duty), problem.each(temperature))


def log_transfer_units(duty: Array, most: Array) -> Array:
    """A measure of duty that grows about as fast as ln(length), however near the duty is to the most."""
    with np.errstate(divide="ignore", invalid="ignore"):
        units = -np.log1p(-hold(duty / most, 1e-300, 1.0 - 1e-13))
        return np.log(np.where(np.isinf(most), duty, units))


def required_length(problem: Problem, duty: Array, tolerance: float = 1e-7) -> Array:
    """The length at which each point passes its duty: inf if none does, and NaN if a solve failed.

    The search starts from the problem's own length.
    """
    most = pinch(problem).duty
    length = np.where(duty <= 0.0, 0.0, np.inf)
    reachable = np.flatnonzero((duty > 0.0) & (duty < most * (1.0 - 1e-9)))
    if not len(reachable):
        return length
    problem, most = problem.take(reachable), most[reachable]
    wanted = log_transfer_units(duty[reachable], most)

    def excess(log_length: Array, points: Index) -> Array:
        trial = problem.take(points).with_length(np.exp(log_length))
        return log_transfer_units(duties(trial), most[points]) - wanted[points]

    guess, longest = (np.log(problem.each(values)) for values in (problem.hardware.length, problem.hardware.longest()))
    length[reachable] = np.exp(rising_root(excess, guess, np.log(SHORTEST), longest, tolerance))
    return length
