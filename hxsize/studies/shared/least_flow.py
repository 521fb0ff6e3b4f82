"""A flow that is left out, from the outlet limit that more of it would ease, and any least velocity."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from hxsize.arrays import Array, Index, Mask, column
from hxsize.case.case import Case
from hxsize.case.rules.missing import flow_follows, flow_limit
from hxsize.core.numerics.roots import rising_root
from hxsize.core.sides import Side
from hxsize.errors import CaseError, NoSolution
from hxsize.readout.figures import Figures
from hxsize.setup.operating_cases import OperatingCase, operating_cases
from hxsize.setup.setup import Setup, with_any_pipes
from hxsize.studies.shared.length import check_reach, target_duty
from hxsize.studies.shared.operation import solve_and_check
from hxsize.studies.shared.sampled_cases import SampledCases, Sampling
from hxsize.studies.shared.samples import SHARP
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase

_MOST = np.log(1e3)  # times the least that could do
_ROUGHLY, _SURELY, _CLOSELY = 1e-2, 5e-4, 1e-5  # tolerances of a flow
_NO_ANSWER = 2.0  # the shortfall of a flow at which the unit has no answer, so that more is tried
_A_DIGIT = 5e-4  # as a share of a flow; a closer search would not change its three digits
_GLANCE = 64  # samples
UnitAt = Callable[[Mapping[str, object]], Case]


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
    floor: float  # the least flow that a search tries

    @property
    def limits(self) -> tuple[str, str]:
        return self.limit, f"{self.side}.min_velocity"

    def with_room_below(self) -> "OpenFlow":
        """Returns the same with a lower floor. With a loss or the heat of friction, less than `start` may do."""
        return replace(self, floor=self.start / 4.0)

    def changes(self, flow: float) -> dict[str, object]:
        return {f"{self.side}.flow": f"{flow:.3g} kg/s"}

    def share_in(self, each: OperatingCase) -> float | None:
        """Returns an operating case's flow over the design case's, if it follows that and has a limit to keep."""
        return each.share_of(f"{self.side}.flow") if set(self.limits) & set(each.case.limits) else None

    def shortfall(self, setup: Setup, figures: Figures[Array]) -> Array:
        """The flow that the limits would need if the heat stayed as it is, over the flow that there is."""
        feed, found = setup.problem.streams[self.side], figures.stream(self.side)
        gain = found.gain * np.fmax(figures.required_duty / figures.duty, 1.0)  # a flow that misses the duty is no cure
        heat = 0.0 * gain
        if (limit := setup.values.find(self.limit)) is not None:
            bearable = setup.problem.per_point(feed.heat_to_reach(limit, found.ratio_or_one))
            heat = gain * np.fmax(found.branch_excess, 1.0) / bearable
        slowness = figures.limit(self.limits[1]) / found.least_velocity
        return np.asarray(np.nan_to_num(np.fmax(np.maximum(heat, 0.1), slowness), nan=_NO_ANSWER))

    def _least(self, shortfall: Callable[[Array, Index], Array], start: Array, floor: Array, tolerance: float) -> Array:
        """Returns the least flows. Where no flow keeps the limits, it is that from which the search started."""
        lowest = np.log(floor)
        root = rising_root(
            lambda x, at: -np.log(shortfall(np.exp(x), at)),
            np.log(start),
            lowest,
            lowest + _MOST,
            tolerance,
            narrowest=_A_DIGIT,
        )
        if tolerance >= _ROUGHLY:
            return np.where(root < np.inf, np.exp(root), start).clip(floor)
        just_short = np.exp(root - max(2.0 * tolerance, _A_DIGIT))
        flows = three_digits(np.where(root < np.inf, just_short, start).clip(floor))
        short = np.flatnonzero(np.isfinite(root))
        for _ in range(20):
            if len(short):
                short = short[shortfall(flows[short], short) > 1.0]
                flows[short] = three_digits(flows[short] * 1.0001)
        return flows

    def least(self, setup: Setup, share: float, at_least: Array, *, roughly: bool = False) -> Array:
        """Returns the least design flow with which each point of one operating case keeps the limits, wide open.

        That case has this `share` of the flow. Each flow is rounded up to three digits or, `roughly`, is good to 1 %.
        """
        setup = setup.wide_open().with_a_warm_start()

        def shortfall(flows: Array, points: Index) -> Array:
            some = with_flow(setup.take(points), self.side, share * flows)
            return self.shortfall(some, solve_and_check(some, once=True)[0])

        return self._least(shortfall, np.maximum(at_least, self.start), at_least, _ROUGHLY if roughly else _CLOSELY)

    def least_in_all(self, case: Case) -> float:
        """Returns the least flow that keeps the limits in every operating case of a whole unit."""
        flow = np.array([self.floor])
        for each in operating_cases(case):
            if share := self.share_in(each):
                flow = self.least(each.set_up(), share, flow)
        return float(flow[0])

    def _shortfall_on_paper(self, unit: Case) -> Array:
        setups = (each.set_up().wide_open() for each in operating_cases(unit) if self.share_in(each))
        return np.asarray(
            np.max([self.shortfall(each, solve_and_check(each, once=True)[0]) for each in setups], axis=0)
        )

    def _sure_shortfall(self, unit: Case, sampling: Sampling, confidence: float) -> Array:
        """Returns the shortfall that enough samples stay within to reach the confidence.

        Only the samples that pass every other check are counted, unless there are too few of them.
        """
        rank, sampled = int(np.ceil(confidence * sampling.size - 1e-9)) - 1, SampledCases(unit, sampling)
        short, sound = np.full(sampled.count, 0.1), np.ones(sampled.count, dtype=bool)
        for each, trials in sampled.each:
            own, kept = np.full(sampled.count, _NO_ANSWER), np.zeros(sampled.count, dtype=bool)
            for setup in trials.some(None, SHARP):
                figures = solve_and_check(setup.wide_open())[0]
                own[setup.points] = self.shortfall(setup, figures)
                kept[setup.points] = figures.meets_target() if unit.controlled_side else self.keeps_the_rest(figures)
            short, sound = np.maximum(short, own) if self.share_in(each) else short, sound & kept
        return np.sort(short[sound] if sound.sum() > rank else short)[rank : rank + 1]

    def least_for(self, unit_at: UnitAt, sampling: Sampling, confidence: float | None) -> float:
        """Returns the least flow that keeps the limits in every operating case, on paper or with a confidence.

        `unit_at` gives the unit for the change that sets a flow, and may size it afresh.
        """

        def shortfall(flows: Array, _: Index) -> Array:
            try:
                unit = unit_at({f"{self.side}.flow": Measure(flows[0], kinds.MASS_FLOW)})
            except NoSolution:
                return np.array([_NO_ANSWER])
            return self._sure_shortfall(unit, sampling, confidence) if confidence else self._shortfall_on_paper(unit)

        start = self.start
        if confidence and sampling.size > _GLANCE:
            start = self.least_for(unit_at, sampling.glance(_GLANCE), confidence)
        tolerance = _SURELY if confidence else _CLOSELY
        return float(self._least(shortfall, np.array([start]), np.array([self.floor]), tolerance)[0])

    def sure(self, case: Case, sampling: Sampling, confidence: float) -> float:
        """Returns the least flow with which a given unit reaches the confidence."""
        return self.least_for(case.varied, sampling, confidence)

    def keeps_the_rest(self, figures: Figures[Array]) -> Mask:
        return figures.keeps(key for key in figures.utilisations() if key.name not in self.limits)

    def out_of_reach(self, error: NoSolution, case: Case) -> NoSolution:
        """Returns the error with advice on the limit, if more flow would cure it. If not, the target is at fault."""
        for each in operating_cases(case.varied(self.changes(self.start * np.exp(_MOST)))):
            try:
                if each.has_a_target:
                    check_reach(plenty := with_any_pipes(each.case), target_duty(plenty))
            except NoSolution as even_so:
                words = "{reason} No flow of the {side} stream can mend that, so change <{aim}>."
                return NoSolution(each.named(phrase(words, reason=even_so.args[0], side=self.side, aim=plenty.aim())))
        words = (
            "{reason} That is at {flow}, the least flow that keeps <{limit}>. Set that limit nearer to the "
            "stream's inlet temperature, or give <{side}.flow>."
        )
        flow = kinds.MASS_FLOW.of(self.start)
        return NoSolution(phrase(words, reason=error.args[0], flow=flow, limit=self.limit, side=self.side))


def with_flow(setup: Setup, side: Side, flows: Array) -> Setup:
    return replace(setup, problem=setup.problem.with_stream(side, flow=column(flows)))


def _carries_the_duty(setup: Setup, side: Side, limit: str) -> float:
    """Returns the flow that just carries the target's duty within its limit."""
    feed = setup.problem.streams[side]
    heat = (feed.heat_to_reach(setup.values[limit]) / feed.flow).item() * (1.0 if ".max_" in limit else -1.0)
    if not heat > 0.0:
        words = (
            "<{limit}>: no flow can keep it, as the stream enters at {inlet}. Set it further toward the other side's."
        )
        raise CaseError(phrase(words, limit=limit, inlet=kinds.TEMPERATURE.of(feed.inlet_temperature.item())))
    return float(target_duty(setup) / heat)


def open_flow(case: Case) -> OpenFlow | None:
    """None unless just one flow is left out, and an outlet limit can give it."""
    left_out = [side for side, each in case.streams.items() if not each.flow_is_known and not flow_follows(case, side)]
    if len(left_out) != 1 or (limit := flow_limit(case, side := left_out[0])) is None or case.get(limit) is None:
        return None
    flows = []
    for each in operating_cases(case.varied({f"{side}.flow": "1 kg/s"})):
        if each.case.get(limit) is None or not (share := each.share_of(f"{side}.flow")) or not each.has_a_target:
            continue
        with each.naming_itself():
            flows.append(_carries_the_duty(with_any_pipes(each.case), side, limit) / share)
    start = float(three_digits(np.array(max(flows) * (1.0 + 1e-6))))
    free = OpenFlow(side, limit, start, start)
    return free.with_room_below() if case.annulus and case.outside else free
