"""How far a unit is past its target or else within its limits, as one continuous number that is then not negative."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.case.case import Case
from hxsize.case.schema.operating import DESIGN
from hxsize.case.values import Series
from hxsize.checks.verdict import CRITERIA
from hxsize.core.sides import Side
from hxsize.core.thresholds import TOLERANCE
from hxsize.setup.operating_cases import OperatingCase, varied_cases
from hxsize.setup.setup import Setup
from hxsize.setup.variation import Refusals, setups, with_values
from hxsize.studies.shared.failures import failures
from hxsize.studies.shared.length import at_length
from hxsize.studies.shared.operation import solve_and_check
from hxsize.studies.shared.progress import Progress
from hxsize.studies.shared.samples import roughly
from hxsize.studies.shared.screening import ROUGH_ERROR
from hxsize.studies.shared.summary import summarise
from hxsize.studies.solve.unknown import Unknown
from hxsize.units import kinds
from hxsize.units.kinds import Kind
from hxsize.units.messages import phrase

LENGTHS = ("geometry.length", "geometry.hairpins", "geometry.area")
_FEW_LEGS, _FEW_VALUES = 8, 40
_CLEARLY = 0.03  # an excess whose sign a rough rating cannot have wrong


def _direction(setup: Setup, side: Side, key: str) -> Array:
    """1 if the outlet is to be at or above its target, and -1 if below. The key's own value must not turn it round."""
    problem, target = setup.problem, setup.values[path := f"target.{side}_outlet_temperature"]
    heated = problem.outer.heats(problem.tube) * (1.0 if side == "tube" else -1.0)
    inlet = problem.streams[side].inlet_temperature
    if key == path or (key == f"{side}.inlet_temperature" and problem.outer.imposes_heat):
        return problem.per_point(np.sign(heated))
    return problem.per_point(np.sign(inlet + heated - target if key == f"{side}.inlet_temperature" else target - inlet))


class Judged(NamedTuple):
    """What an excess is of: a figure of one operating case."""

    case: OperatingCase
    label: str
    kind: Kind


def _labels(setup: Setup) -> list[tuple[str, Kind]]:
    """Returns the figure that shows a setup's target or, if it has none, that of each of its limits."""
    if outlet := next((aim for aim in setup.case.target.aims if aim.endswith("temperature")), None):
        return [(outlet.partition("_")[0] + " outlet", kinds.TEMPERATURE)]
    if setup.aims:
        return [("duty", kinds.POWER)]
    limits = (path.partition(".") for path in setup.case.limits)
    return [(f"{side} {name[4:].replace('_', ' ')}", CRITERIA[name].wordings[0].kind) for side, _, name in limits]


def lesser(rows: Array, others: Array) -> Array:
    """Returns, at each point, the row that has less excess. One that has no answer is the lesser."""
    return np.where(((others[:, 0] < rows[:, 0]) | np.isnan(others[:, 0]))[:, None], others, rows)


def _against_limits(setup: Setup) -> tuple[Array, dict[int, str]]:
    figures, status = solve_and_check(setup)
    found = {key.name: each for key, each in figures.checks.items()}
    rows = np.array(
        [[1.0 - each.utilisation, each.value, each.limit] for each in map(found.__getitem__, setup.case.limits)]
    )
    nearest = np.nan_to_num(rows[:, 0]).argmin(axis=0)
    return np.column_stack([rows[nearest, :, np.arange(len(nearest))], nearest]), failures(setup, status, setup.points)


def _judged(setup: Setup, key: str) -> tuple[Array, dict[int, str]]:
    """Rows of excess, what is reached, what is wanted, and the place of that figure among the setup's `_labels`."""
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


def _must_be_exact(excess: Array, is_a_scan: bool) -> Mask:
    """Returns the values near the target, those at an edge of what can be rated, and any that a refusal would quote."""
    distance = np.abs(excess)
    edges = np.pad(np.diff(np.isnan(distance)), 1)
    nearest = is_a_scan & (distance <= np.fmin.reduce(distance) + ROUGH_ERROR)
    return np.asarray((distance < _CLEARLY) | edges[1:] | edges[:-1] | nearest)


def _judged_coarse_to_fine(setup: Setup, key: str) -> tuple[Array, dict[int, str]]:
    """A costly unit is first rated roughly, which is enough wherever it is far from its target."""
    problem = setup.problem
    has_many_legs = problem.hardware.legs().min() > _FEW_LEGS
    is_a_scan = problem.count > _FEW_VALUES and (has_many_legs or problem.changes_phase)
    if problem.tolerance > TOLERANCE or not (is_a_scan or (has_many_legs and key in LENGTHS)):
        return _judged(setup, key)
    rows, faults = _judged(replace(setup, problem=roughly(problem)), key)
    is_rough = np.ones(problem.count, dtype=bool)
    while len(places := np.flatnonzero(is_rough & _must_be_exact(rows[:, 0], is_a_scan))):
        rows[places], own_faults = _judged(some := setup.take(places), key)
        faults = {point: fault for point, fault in faults.items() if point not in some.points} | own_faults
        is_rough[places] = False
    return rows, faults


@dataclass
class Excess:
    """The excess as a function of the unknown. It keeps what each value gave, and why it gave nothing."""

    case: Case
    unknown: Unknown
    progress: Progress
    tried: dict[float, Array] = field(default_factory=dict)
    faults: dict[float, str] = field(default_factory=dict)
    judged: list[Judged] = field(default_factory=list)  # the last entry of a row is a place in this list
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

    @property
    def has_a_target(self) -> bool:
        return self.case.has_a_target or self.unknown.path.startswith("target.")

    def _counts(self, each: OperatingCase) -> bool:
        """Where there is a target, only the targets set an answer. Else the limits do, in the clean unit too."""
        if each.name == DESIGN and self.unknown.path.startswith("target."):
            return True
        if not self.has_a_target:
            return bool(each.case.limits) or (each.name == DESIGN and not self.case.has_a_limit)
        return each.has_a_target

    def _judge(self, each: OperatingCase, setup: Setup, remark: str = "") -> tuple[Array, dict[int, str]]:
        rows, faults = _judged_coarse_to_fine(setup, self.unknown.path)
        known, places = [(own.case.name, own.label) for own in self.judged], []
        for label, kind in _labels(setup):
            if (each.name, label + remark) not in known:
                self.judged.append(Judged(each, label + remark, kind))
                known.append((each.name, label + remark))
            places.append(known.index((each.name, label + remark)))
        rows[:, 3] = np.take(places, rows[:, 3].astype(int))
        return rows, faults

    def _rate_case(self, each: OperatingCase, varied: Mapping[str, Series], count: int) -> tuple[Array, Refusals]:
        rows, faults = np.full((count, 4), np.nan), Refusals()
        for setup in setups(each.case, varied, count, faults):
            found, failed = self._judge(each, setup)
            if each.stretch > 1.0 and setup.aims:
                shorter = at_length(setup, setup.problem.hardware.length / each.stretch)
                in_hand, failed_too = self._judge(each, shorter, ", without the overdesign,")
                found, failed = lesser(found, in_hand), failed_too | failed
            rows[setup.points], self.any_sound = found, True
            faults |= failed
            self.progress(len(self.tried) + int(setup.points[-1]), len(self.tried) + 2 * count)
        return rows, faults

    def _rate(self, values: Array) -> tuple[Array, dict[int, str]]:
        rows, faults = np.full((len(values), 4), np.inf), Refusals()
        listed = varied_cases(self.case, {self.unknown.path: Series(values, self.unknown.kind)}, len(values))
        for each, varied in [pair for pair in listed if self._counts(pair[0])] or listed[:1]:
            # A case that does not follow the unknown is the same at every value.
            found, failed = self._rate_case(each, varied, len(values) if varied else 1)
            failed = failed if varied or not failed else dict.fromkeys(range(len(values)), failed[0])
            rows, faults = lesser(rows, found), {point: each.named(fault) for point, fault in failed.items()} | faults
        return rows, faults
