"""A fixed temperature outside a single tube."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Number, collapse
from hxsize.core.exchanger import Exchanger
from hxsize.core.outer.driven import DrivenExchanger
from hxsize.core.problem import OuterSide, Pinch, PinchCause, Problem


class ImmersedTube(DrivenExchanger):
    def __init__(self, problem: Problem, segments: int, resistance: Array) -> None:
        super().__init__(problem, segments)
        self.outside_resistance = resistance / (np.pi * problem.hardware.outer_diameter * problem.hardware.tubes)
        self._fixed_resistance = collapse(self.wall_resistance + self.outside_resistance)


@dataclass(frozen=True)
class Surroundings(OuterSide):
    """`resistance` is on the outer area. With none, the surface itself is held at the temperature."""

    temperature: Array
    resistance: Array

    @property
    def driving_temperature(self) -> Array:
        return self.temperature

    def pinch(self, problem: Problem, approach: Number) -> Pinch:
        nearest = self.temperature - np.sign(self.heats(problem.tube)) * approach
        return Pinch(problem.each(np.abs(problem.tube.heat_to_reach(nearest))), problem.each(nearest))

    def pinch_cause(self, problem: Problem, pinch: Pinch) -> PinchCause:
        return "surroundings"

    def exchanger(self, problem: Problem, segments: int) -> Exchanger:
        return ImmersedTube(problem, segments, self.resistance)
