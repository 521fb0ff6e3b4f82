"""A flow that is left out, from the outlet limit that more of it would ease, and any least velocity."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hxsize.arrays import Array, Index, Mask, column
from hxsize.case.case import Case
from hxsize.case.rules.missing import flow_follows, flow_limit, geometry_lacks
from hxsize.case.values import Values
from hxsize.core.numerics.roots import rising_root
from hxsize.core.sides import Side
from hxsize.errors import CaseError, NoSolution
from hxsize.readout.figures import Figures
from hxsize.setup.setup import Setup, set_up
from hxsize.studies.shared.length import check_reach, target_duty
from hxsize.studies.shared.samples import SHARP, SampledCase
from hxsize.studies.shared.summary import solve_and_check
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase

_MOST = np.log(1e3)  # times the least that could do
_STAND_IN = {"tube_size": "1 in sch 40", "shell_size": "2 in sch 40", "wall": "carbon steel"}
_GLANCE = 64  # samples


def three_digits(flows: Array) -> Array:
    """Rounded up."""
    step = 10.0 ** (np.floor(np.log10(flows)) - 2)
    return np.asarray(np.ceil(flows / step - 1e-9) * step)


@dataclass(frozen=True)
class OpenFlow:
    """`start` is the flow that just carries the target's duty within the limit."""

    side: Side
    limit: str
    start: float
    floor: float  # below that only with a loss, when the stream's heat is not the duty

    @property
    def limits(self) -> tuple[str, str]:
        return self.limit, f"{self.side}.min_velocity"

    def changes(self, flow: float) -> dict[str, object]:
        return {f"{self.side}.flow": f"{flow:.3g} kg/s"}

    def shortfall(self, setup: Setup, figures: Figures[Array]) -> Array:
        """The flow that the limits would need if the heat stayed as it is, over the flow that there is."""
        feed, found = setup.problem.streams[self.side], figures.stream(self.side)
        gain = found.gain * np.fmax(figures.required_duty / figures.duty, 1.0)  # a flow that misses the duty is no cure
        heat = gain / setup.problem.per_point(feed.heat_to_reach(setup.values[self.limit], found.ratio_or_one))
        slowness = figures.limit(self.limits[1]) / found.least_velocity
        return np.nan_to_num(np.fmax(np.maximum(heat, 0.1), slowness), nan=2.0)

    def _least(self, shortfall: Callable[[Array, Index], Array], start: Array, tolerance: float) -> Array:
        """The floor, for a point at which no flow keeps the limits."""
        lowest = np.log(self.floor)
        root = rising_root(
            lambda x, at: -np.log(shortfall(np.exp(x), at)), np.log(start), lowest, lowest + _MOST, tolerance
        )
        flows = three_digits(np.where(np.isfinite(root), np.exp(root - 2.0 * tolerance), 0.0).clip(self.floor))
        short = np.flatnonzero(np.isfinite(root))
        for _ in range(20):
            if len(short):
                short = short[shortfall(flows[short], short) > 1.0]
                flows[short] = three_digits(flows[short] * 1.0001)
        return flows

    def least(self, setup: Setup, for_the_target_too: bool = False) -> Array:
        """Returns the least flow that keeps the limits at each point, rounded up to three digits."""
        setup = setup.with_a_warm_start()

        def shortfall(flows: Array, points: Index) -> Array:
            some = with_flow(setup.take(points), self.side, flows)
            figures = solve_and_check(some, once=True)[0]
            return np.fmax(self.shortfall(some, figures), for_the_target_too / (1.0 + figures.duty_margin))

        return self._least(shortfall, np.full(setup.problem.count, self.start), 1e-5)

    def sure(self, case: Case, normal: Array, confidence: float) -> float:
        """The least with which enough samples fail no check or, if none is, with which enough keep the limits."""
        rank = int(np.ceil(confidence * len(normal) - 1e-9)) - 1

        def shortfall(flows: Array, _: Index) -> Array:
            sampled = SampledCase(case.varied({f"{self.side}.flow": Measure(flows[0], kinds.MASS_FLOW)}), normal)
            short, sound = np.full(len(normal), 2.0), np.zeros(len(normal), dtype=bool)
            for setup in sampled.some(None, SHARP):
                figures = solve_and_check(setup)[0]
                short[setup.points], sound[setup.points] = self.shortfall(setup, figures), self.keeps_the_rest(figures)
            return np.sort(short[sound] if sound.sum() > rank else short)[rank : rank + 1]

        start = self.sure(case, normal[:_GLANCE], confidence) if len(normal) > _GLANCE else self.start
        return float(self._least(shortfall, np.array([start]), 5e-4)[0])

    def keeps_the_rest(self, figures: Figures[Array]) -> Mask:
        return figures.keeps(key for key in figures.utilisations() if key.name not in self.limits)

    def out_of_reach(self, error: NoSolution, case: Case) -> NoSolution:
        """Returns the error with advice on the limit, if more flow would cure it. If not, the target is at fault."""
        plenty = _any_setup(case.varied(self.changes(self.start * np.exp(_MOST))))
        try:
            check_reach(plenty, target_duty(plenty))
        except NoSolution as even_so:
            words = "{reason} No flow of the {side} stream can mend that, so change <{aim}>."
            return NoSolution(phrase(words, reason=even_so.args[0], side=self.side, aim=plenty.aim()))
        words = (
            "{reason} That is at {flow}, the least flow that keeps <{limit}>. Set that limit nearer to the "
            "stream's inlet temperature, or give <{side}.flow>."
        )
        flow = kinds.MASS_FLOW.of(self.start)
        return NoSolution(phrase(words, reason=error.args[0], flow=flow, limit=self.limit, side=self.side))


def with_flow(setup: Setup, side: Side, flows: Array) -> Setup:
    return replace(setup, problem=setup.problem.with_stream(side, flow=column(flows)))


def _any_setup(case: Case) -> Setup:
    """The heat balance needs no pipes, and a case for design may have none."""
    pipes = {"geometry": _STAND_IN} if case.annulus and any(geometry_lacks(case, length=False)) else {}
    given_u = {"geometry.overall_coefficient": case.geometry.overall_coefficient}
    return set_up(case.varied({**pipes, **given_u}), length=False)


def open_flow(case: Case) -> OpenFlow | None:
    """None unless just one flow is left out, and an outlet limit can give it."""
    left_out = [side for side, each in case.streams.items() if not each.flow_is_known and not flow_follows(case, side)]
    if len(left_out) != 1 or (limit := flow_limit(case, side := left_out[0])) is None or case.get(limit) is None:
        return None
    setup = _any_setup(case.varied({f"{side}.flow": "1 kg/s"}))
    feed = setup.problem.streams[side]
    heat = feed.heat_to_reach(Values(case)[limit]).item() * (1.0 if ".max_" in limit else -1.0)
    if not heat > 0.0:
        words = (
            "<{limit}>: no flow can keep it, as the stream enters at {inlet}. Set it further toward the other side's."
        )
        raise CaseError(phrase(words, limit=limit, inlet=kinds.TEMPERATURE.of(feed.inlet_temperature.item())))
    start = float(three_digits(np.array(target_duty(setup) * (1.0 + 1e-6) / heat)))
    return OpenFlow(side, limit, start, start / 4.0 if case.annulus and case.outside else start)
