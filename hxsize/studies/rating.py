"""A rating: what an exchanger does at one operating point."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hxsize.arrays import Array
from hxsize.case.build import Batch
from hxsize.case.schema import Schema
from hxsize.core.details import Details
from hxsize.core.hydraulics import PARTS
from hxsize.correlations.methods import REGIMES
from hxsize.studies.demands import SIDES, limit_ratios, meets_target, within_limits
from hxsize.studies.notices import TARGET_NOT_CHECKED, Found, Notice, limit_passed, standing, worded
from hxsize.studies.result import Figures, Reported, Result, finite, whole
from hxsize.units import kinds
from hxsize.units.measure import Quantity, quantity

PROFILE = {
    "temperature": kinds.TEMPERATURE,
    "wall_temperature": kinds.TEMPERATURE,
    **dict.fromkeys(("re", "pr", "gr", "nu"), kinds.NUMBER),
    "h": kinds.COEFFICIENT,
    "f": kinds.NUMBER,
}


@dataclass(frozen=True)
class Labels:
    """The words that all points of a batch share."""

    fluids: dict[str, str]
    methods: dict[str, str]
    notices: tuple[Notice, ...]

    @classmethod
    def of(cls, batch: Batch) -> "Labels":
        fluids: dict[str, str] = {}
        methods: dict[str, str] = {}
        for side, stream in batch.problem.streams.items():
            name, method = batch.case.streams[side].fluid.substance.name, stream.method
            fluids[side] = f"{name} (gas)" if stream.fluid.gas and name not in ("air", "steam") else name
            named = method if isinstance(method, str) else getattr(method, "__name__", "custom")
            methods[side] = named if stream.coefficient is None else "fixed"
        return cls(fluids, methods, tuple(standing(batch)))


@dataclass(frozen=True, eq=False)
class StreamFigures(Figures):
    """One stream's figures. `velocity` is the highest, and `h` and `wall_temperature` are means over the length."""

    _figures: Mapping[str, Any] = field(repr=False)
    _prefix: str

    flow = Reported(kinds.MASS_FLOW)
    inlet_temperature = Reported(kinds.TEMPERATURE)
    outlet_temperature = Reported(kinds.TEMPERATURE)
    wall_temperature = Reported(kinds.TEMPERATURE)
    pressure_drop = Reported(kinds.PRESSURE_DROP)
    static_head = Reported(kinds.PRESSURE_DROP)
    velocity = Reported(kinds.VELOCITY)
    re_in = Reported()
    re_out = Reported()
    h = Reported(kinds.COEFFICIENT)

    def _si(self, name: str) -> Any:
        return super()._si(self._prefix + name)

    @property
    def pressure_drop_parts(self) -> dict[str, Quantity]:
        return {part: quantity(np.array(self._si(f"drop.{part}"))[()], kinds.PRESSURE_DROP) for part in PARTS}


def regimes_met(least: float, greatest: float, first: float) -> tuple[str, ...]:
    """The regimes of a stream, in the order in which it meets them."""
    met = REGIMES[int(least) : int(greatest) + 1]
    return met[::-1] if first == greatest else met


@dataclass(frozen=True, eq=False)
class StreamRating(StreamFigures):
    fluid: str
    method: str

    @property
    def regimes(self) -> tuple[str, ...]:
        return regimes_met(*(self._si(f"{which}_regime") for which in ("least", "greatest", "first")))

    def to_dict(self) -> dict[str, Any]:
        return {
            "fluid": self.fluid,
            **self._json("flow", "inlet_temperature", "outlet_temperature", "wall_temperature", "pressure_drop"),
            "pressure_drop_parts_Pa": {part: finite(self._si(f"drop.{part}")) for part in PARTS},
            **self._json("static_head", "velocity", "re_in", "re_out", "h"),
            "method": self.method,
            "regimes": list(self.regimes),
        }


class ExchangerFigures(Figures):
    """The whole unit's figures. Area and U are on the bare outer area of the tubes."""

    length = Reported(kinds.LENGTH)
    area = Reported(kinds.AREA)
    duty = Reported(kinds.POWER)
    required_duty = Reported(kinds.POWER)
    u = Reported(kinds.COEFFICIENT)
    lmtd = Reported(kinds.DIFFERENCE)
    mean_temperature_difference = Reported(kinds.DIFFERENCE)
    effectiveness = Reported()
    ntu = Reported()


@dataclass(frozen=True, eq=False, repr=False)
class Rating(ExchangerFigures, Result):
    case: Schema
    _figures: Mapping[str, float]
    _labels: Labels
    _found: tuple[Found, ...] = ()  # of one point among many
    _details: Details | None = None  # of a point that was solved alone
    _remarks: tuple[Notice, ...] = ()

    @property
    def _profile(self) -> Mapping[str, Array] | None:
        return self._details.profile if self._details else None

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        figures = self._figures
        passed = [path.split(".max_") for path, ratio in limit_ratios(figures).items() if ratio > 1.0]
        limits = [limit_passed(s, name, figures[f"{s}.{name}"], figures[f"{s}.max_{name}"]) for s, name in passed]
        limits += [TARGET_NOT_CHECKED] * (self._si("required_duty") <= 0.0)
        found = [(finding, 0) for finding in self._details.findings] if self._details else self._found
        return (*self._remarks, *limits, *self._labels.notices, *(worded(*each) for each in found))

    @property
    def _streams(self) -> dict[str, StreamRating]:
        fluids, methods = self._labels.fluids, self._labels.methods
        return {side: StreamRating(self._figures, f"{side}.", fluids[side], methods[side]) for side in fluids}

    @property
    def tube(self) -> StreamRating:
        return self._streams["tube"]

    @property
    def annulus(self) -> StreamRating | None:
        return self._streams.get("annulus")

    @property
    def hairpins(self) -> int | None:
        """The whole hairpins that cover the length, where there is a leg length."""
        return whole(self._si("hairpins"))

    @property
    def meets_target(self) -> bool | None:
        return bool(meets_target(self._figures)) if self._si("required_duty") > 0.0 else None

    @property
    def within_limits(self) -> bool:
        return bool(within_limits(self._figures))

    @property
    def resistances(self) -> dict[str, float]:
        """Each layer's share of the resistance, from the tube stream outward."""
        layers = ("tube_film", "tube_fouling", "wall", "annulus_fouling", "annulus_film", "outside")
        return {name: share for name in layers if (share := finite(self._si(f"resistance.{name}"))) is not None}

    @property
    def profile(self) -> dict[str, Any] | None:
        """Lists along the tube stream, in SI, named as in the JSON."""
        if (cells := self._profile) is None:
            return None
        lists = {
            "x_m": cells["x"].tolist(),
            "width_m": cells["width"].tolist(),
            "branch": cells["branch"].astype(int).tolist(),
        }
        for side in self._labels.fluids:
            lists |= {f"{side}_{name}{kind.suffix}": cells[f"{side}.{name}"].tolist() for name, kind in PROFILE.items()}
            lists[f"{side}_regime"] = [REGIMES[int(place)] for place in cells[f"{side}.regime"]]
        return lists

    def _body(self) -> dict[str, Any]:
        streams, target = self._streams, None
        if self.meets_target is not None:
            margin = self._si("duty") / self._si("required_duty") - 1.0
            target = {"met": self.meets_target, **self._json("required_duty"), "duty_margin": finite(margin)}
        body = {
            "title": self.case.title,
            **self._json("length"),
            "hairpins": self.hairpins,
            **self._json("area", "duty", "u", "lmtd", "mean_temperature_difference", "effectiveness", "ntu"),
            **{side: streams[side].to_dict() if side in streams else None for side in SIDES},
            "target": target,
            "within_limits": self.within_limits,
            "resistance_shares": self.resistances,
            "segments": whole(self._si("segments")),
            "notices": [notice.to_dict() for notice in self.notices],
        }
        return body if self._profile is None else body | {"profile": self.profile}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._si('duty'):.6g} W over {self._si('length'):.5g} m>"
