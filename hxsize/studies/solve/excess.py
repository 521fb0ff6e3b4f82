"""How far a unit is past its target or else within its limits, as one continuous number that is then not negative."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from hxsize.arrays import Array
from hxsize.case.case import Case
from hxsize.case.values import Series
from hxsize.core.sides import Side
from hxsize.setup.setup import Setup
from hxsize.setup.variation import Refusals, setups, varies_in_a_setup, with_values
from hxsize.studies.shared.failures import failures
from hxsize.studies.shared.progress import Progress
from hxsize.studies.shared.samples import SHARP, SampledCase, sharpened, with_known_flows
from hxsize.studies.shared.summary import solve_and_check, summarise
from hxsize.studies.shared.uncertainty import draws, uncertainties
from hxsize.studies.solve.unknown import Unknown
from hxsize.units.messages import phrase

_NEAR = 0.015  # an excess whose sign a rough solution may have wrong
_GLANCE = 32  # samples that tell whether the answer is in any doubt


def _direction(setup: Setup, side: Side, key: str) -> Array:
    """1 if the outlet is to be at or above its target, and -1 if below. The key's own value must not turn it round."""
    problem, target = setup.problem, setup.values[path := f"target.{side}_outlet_temperature"]
    heated = problem.outer.heats(problem.tube) * (1.0 if side == "tube" else -1.0)
    inlet = problem.streams[side].inlet_temperature
    if key == path or (key == f"{side}.inlet_temperature" and problem.outer.imposes_heat):
        return problem.per_point(np.sign(heated))
    return problem.per_point(np.sign(inlet + heated - target if key == f"{side}.inlet_temperature" else target - inlet))


def _against_limits(setup: Setup) -> tuple[Array, dict[int, str]]:
    figures, status = solve_and_check(setup)
    found = {key.name: each for key, each in figures.checks.items()}
    rows = np.array(
        [[1.0 - each.utilisation, each.value, each.limit] for each in map(found.__getitem__, setup.case.limits)]
    )
    nearest = np.nan_to_num(rows[:, 0]).argmin(axis=0)
    return np.column_stack([rows[nearest, :, np.arange(len(nearest))], nearest]), failures(setup, status, setup.points)


def _judged(setup: Setup, key: str) -> tuple[Array, dict[int, str]]:
    """Rows of excess, what is reached, what is wanted, and the place of that limit among the case's."""
    if not setup.aims:
        return _against_limits(setup)
    summary, rows = summarise(setup.problem, setup.warm_start), list[list[Array]]()
    figures, faults = summary.figures, failures(setup, summary.status, setup.points)
    out_of_pressure = np.zeros(setup.problem.count, dtype=bool)
    for side in (side for side, each in setup.problem.streams.items() if each.follows_pressure):
        # Its figures jump to those of the inlet's pressure, and that step is no answer.
        spent = np.isfinite(figures.duty) & np.isnan(figures.stream(side).outlet_ratio)
        faults |= dict.fromkeys(
            setup.points[spent].tolist(), f"The {side} stream would choke, or lose all its pressure."
        )
        out_of_pressure |= spent
    for path, duty in setup.as_solved(figures).aims.items():
        if path.endswith("outlet_temperature"):
            side = "tube" if "tube" in path else "annulus"
            reached, wanted = figures.stream(side).outlet_temperature, setup.problem.per_point(setup.values[path])
            rows.append([_direction(setup, side, key) * (reached - wanted) / 30.0, reached, wanted])
            continue
        away = (duty <= 0.0) & ("_" in path)
        faults = (
            dict.fromkeys(
                setup.points[away].tolist(), phrase("The heat moves the stream away from <{path}>.", path=path)
            )
            | faults
        )
        reached = np.where(away, np.nan, figures.heat_toward_target)
        rows.append([(reached - duty) / (np.abs(reached) + duty + 1e-30), reached, duty])
    shown = next((row for path, row in zip(setup.aims, rows, strict=True) if path.endswith("temperature")), rows[0])
    excess = np.where(out_of_pressure, np.nan, np.min([row[0] for row in rows], axis=0))
    return np.array([excess, *shown[1:], np.zeros(setup.problem.count)]).T, faults


@dataclass
class Excess:
    """The excess as a function of the unknown. It keeps what each value gave, and why it gave nothing."""

    case: Case
    unknown: Unknown
    progress: Progress
    tried: dict[float, Array] = field(default_factory=dict)
    faults: dict[float, str] = field(default_factory=dict)
    any_sound: bool = False  # whether the case's rules allowed any value

    def __call__(self, values: Array) -> Array:
        new = np.array([value for value in dict.fromkeys(values.tolist()) if value not in self.tried])
        if len(new):
            rows, faults = self._rate(new)
            self.tried |= dict(zip(new.tolist(), rows, strict=True))
            self.faults |= {float(new[point]): fault for point, fault in faults.items()}
        return np.array([self.tried[value][0] for value in values.tolist()])

    def at(self, value: float) -> Case:
        return with_values(self.case, {self.unknown.path: self.unknown.measure(value)})

    def _rate(self, values: Array) -> tuple[Array, dict[int, str]]:
        rows = np.full((len(values), 4), np.nan)
        failed: Refusals = {}
        refusals: Refusals = {}
        for setup in setups(self.case, {self.unknown.path: Series(values, self.unknown.kind)}, len(values), refusals):
            rows[setup.points], faults = _judged(setup, self.unknown.path)
            failed |= faults
            self.any_sound = True
            self.progress(len(self.tried) + int(setup.points[-1]), len(self.tried) + 2 * len(values))
        return rows, refusals | failed


@dataclass(kw_only=True)
class SureExcess(Excess):
    """The excess that is reached with a probability. A sample that has no answer is a miss."""

    confidence: float
    samples: int
    seed: int

    def trials(self, values: Array, count: int | None = None) -> SampledCase:
        """The first `count` samples, at each value in turn."""
        case = with_known_flows(self.at(values[0]))
        normal = draws(len(uncertainties(case)), self.samples, self.seed)[:count]
        given = {self.unknown.path: Series(values.repeat(len(normal)), self.unknown.kind)} if len(values) > 1 else None
        return SampledCase(case, np.tile(normal, (len(values), 1)), given=given)

    def _rank(self, count: int) -> int:
        """Of the sample that counts, from the best."""
        return int(np.ceil(self.confidence * count - 1e-9)) - 1

    def _fill(self, rows: Array, setups: Iterable[Setup]) -> Array:
        for setup in setups:
            rows[setup.points] = _judged(setup, self.unknown.path)[0]
        return rows

    def _counted(self, rows: Array) -> tuple[Array, float]:
        """The row of the sample that counts, and the spread of them all."""
        rows[:, 0] = np.nan_to_num(rows[:, 0], nan=-1.0)
        return rows[np.argsort(-rows[:, 0], kind="stable")[self._rank(len(rows))]], float(np.ptp(rows[:, 0]))

    def _glances(self, values: Array) -> Iterator[tuple[Array, float]]:
        """Many values share one solve, if the unknown changes nothing else that is sampled."""
        path, count = self.unknown.path, min(_GLANCE, self.samples)
        alone = (
            path in self.case.uncertainty or len(self.at(self.unknown.high).target.aims) > 1 or "temperature" in path
        )
        for first in range(0, len(values), size := 1 if alone or not varies_in_a_setup(self.case, path) else 50):
            trials = self.trials(values[first : first + size], count)
            yield from map(
                self._counted, self._fill(np.full((trials.count, 4), np.nan), trials.some()).reshape(-1, count, 4)
            )

    def _in_full(self, value: float) -> Array:
        """Where the sample that counts is near the target, it is exact."""
        trials = self.trials(np.array([value]))
        rows = self._fill(np.full((trials.count, 4), np.nan), trials.some())

        def level(excess: Array) -> float:
            return float(-np.sort(-np.nan_to_num(excess[0], nan=-1.0))[self._rank(trials.count)])

        if abs(level(rows.T)) < _NEAR:
            sharpened(rows.T[:1], level, lambda chosen: self._fill(rows, trials.some(chosen, SHARP)).T[:1, chosen])
        return self._counted(rows)[0]

    def _rate(self, values: Array) -> tuple[Array, dict[int, str]]:
        rows, faults = super()._rate(values)
        points = np.flatnonzero(np.isfinite(rows[:, 0]))
        for point, (row, spread) in zip(points, self._glances(values[points]), strict=True):
            rows[point] = self._in_full(values[point]) if abs(row[0]) < max(0.5 * spread, _NEAR) else row
            self.progress(len(self.tried) + int(point), len(self.tried) + len(values) + 20)
        return rows, faults
