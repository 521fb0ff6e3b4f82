"""Surroundings at a fixed temperature, outside a single tube."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.core.exchanger import Exchanger, equations
from hxsize.core.outer.chained import Chained
from hxsize.core.outer.driven import DrivenExchanger
from hxsize.core.problem import OuterSide, Pinch, PinchCause, Problem
from hxsize.core.streams.base import Film
from hxsize.core.unit.ambient import Ambient, Exposure


class ImmersedTube(DrivenExchanger):
    def __init__(self, problem: Problem, segments: int, ambient: Ambient) -> None:
        super().__init__(problem, segments)
        self.ambient, self._tubes = ambient, problem.hardware.tubes
        if ambient.is_linear:
            outside = ambient.expose(ambient.temperature, 1.0, self.grid.leg_length).resistance
            self._fixed_resistance = self.wall_resistance + outside / self._tubes

    def with_outside(self, bulk: Array, resistance: Array) -> Array:
        if self.ambient.is_linear:
            return resistance
        return (
            resistance
            + self.ambient.expose(bulk, resistance * self._tubes, self.grid.leg_length).resistance / self._tubes
        )

    def exposure(self, films: list[Film]) -> Exposure:
        inner = films[0].film_resistance + films[0].fouling_resistance + self.wall_resistance
        return self.ambient.expose(films[0].bulk, inner * self._tubes, self.grid.leg_length)

    def outer_resistances(self, exposure: Exposure | None) -> dict[str, Number]:
        assert exposure is not None
        insulated: dict[str, Number] = (
            {"insulation": exposure.insulation_resistance / self._tubes} if self.ambient.insulation else {}
        )
        return insulated | {"outside": np.where(np.isinf(exposure.h), 0.0, exposure.film_resistance / self._tubes)}


class ChainedTube(ImmersedTube, Chained):
    pass


@dataclass(frozen=True)
class Surroundings(OuterSide):
    ambient: Ambient

    @property
    def driving_temperature(self) -> Array:
        return self.ambient.temperature

    def pinch(self, problem: Problem, approach: Number) -> Pinch:
        nearest = self.ambient.temperature - np.sign(self.heats(problem.tube)) * approach
        return Pinch(problem.per_point(np.abs(problem.tube.heat_to_reach(nearest))), problem.per_point(nearest))

    def pinch_cause(self, problem: Problem, pinch: Pinch) -> PinchCause:
        return "surroundings"


@equations.register
def _(outer: Surroundings, problem: Problem, segments: int) -> Exchanger:
    return (ChainedTube if problem.is_chained else ImmersedTube)(problem, segments, outer.ambient)
