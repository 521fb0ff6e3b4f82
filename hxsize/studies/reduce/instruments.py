"""How far each reading may be out."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from hxsize.arrays import Array, Index, column
from hxsize.core.sides import Side
from hxsize.setup.setup import Setup
from hxsize.studies.shared.uncertainty import absolute
from hxsize.units import kinds
from hxsize.units.measure import Measure

_THERMOMETER = Measure(0.2, kinds.DIFFERENCE)
ASSUMED = {
    f"{side}.{name}": Measure(0.02, kinds.SHARE) if name == "flow" else _THERMOMETER
    for side in ("tube", "annulus")
    for name in ("flow", "inlet_temperature", "outlet_temperature")
}


@dataclass(frozen=True)
class Instruments:
    """Standard deviations, by path: the stated ones, and the scatter of each point that is a mean."""

    stated: Mapping[str, Measure]
    scatter: Mapping[str, Array] = field(default_factory=dict)
    unmetered: Side | None = None  # the side whose flow the heat balance gave

    @classmethod
    def of(cls, stated: Mapping[str, Measure]) -> "Instruments":
        """With none of the usual ones stated, all are assumed."""
        usual = {} if stated.keys() & ASSUMED.keys() else {**ASSUMED, "tube.wall_temperature": _THERMOMETER}
        return cls({**usual, **stated})

    def take(self, points: Index) -> "Instruments":
        return replace(self, scatter={path: each[points] for path, each in self.scatter.items()})

    def thermometer(self, path: str) -> Array:
        return np.atleast_1d(np.hypot(float(self.stated.get(path, 0.0)), self.scatter.get(path, 0.0)))

    def meter(self, setup: Setup, side: Side) -> Array:
        """As a share of its reading, in a column. A drained vapour has one only if the log gives its flow."""
        path, given = f"{side}.flow", setup.case.streams[side].flow
        is_a_result = setup.case.streams[side].form.flow_is_a_result and path not in setup.values.series
        if is_a_result or side == self.unmetered:
            return column(0.0)
        flow = setup.values.find(path)
        if flow is None or given is None:  # the target gave it
            flow, kind = setup.problem.streams[side].flow, kinds.MASS_FLOW
        else:
            kind = given.kind
        stated = absolute(path, self.stated[path], flow, kind) if path in self.stated else 0.0
        return np.asarray(np.hypot(stated, column(self.scatter.get(path, 0.0))) / flow)
