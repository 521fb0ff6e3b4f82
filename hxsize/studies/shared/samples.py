"""The case under sampled errors: of each side's h and f, of where its transition sets in, and of the inputs."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from hxsize.arrays import Array, Mask, column
from hxsize.case.case import Case
from hxsize.case.catalogue.materials import Material
from hxsize.case.schema.paths import MODEL_ERRORS
from hxsize.case.values import Series
from hxsize.core.operation.length import required_length
from hxsize.core.operation.operate import operate
from hxsize.core.problem import Problem
from hxsize.core.sides import Side
from hxsize.core.solver.warm_start import WarmStart
from hxsize.core.thresholds import MOST_SEGMENTS, SEGMENTS
from hxsize.properties.scaled import SCALABLE, ScaledTable
from hxsize.readout.figures import unsolved
from hxsize.records import filled
from hxsize.setup.setup import Setup, set_up
from hxsize.setup.variation import Refusals, setups
from hxsize.studies.shared.failures import failures
from hxsize.studies.shared.length import at_length
from hxsize.studies.shared.operation import solve_and_check
from hxsize.studies.shared.outcome import Outcome
from hxsize.studies.shared.screening import first_to_solve
from hxsize.studies.shared.uncertainty import check_samples, sampled_input, uncertainties
from hxsize.studies.shared.verdicts import Verdicts, agrees, corrected, sharpened_outcome
from hxsize.units import kinds
from hxsize.units.measure import Measure

_MOST_SETUPS = 300
# In each leg of a unit that has one or two legs, of one that has up to five, and of one that has more.
_ROUGH_SEGMENTS, _ROUGH_WITH_TWO_PHASES = (10, 5, 5), (12, 8, 5)
# The solver's tolerance: for a first look; for a percentile; and for a sample that lies near a limit.
_ROUGH, USUAL, SHARP = 5e-3, 1e-3, 2e-5
_FOR_A_PLOT = 2e-2
_WORTH_A_ROUGH_GRID = 2.5  # times as many cells on the full grid
_FINER = 1.7  # times as many segments, for a rough grid that disagrees with the full one
_SCALED = {
    "consistency": "viscosity",
    **{str(name): name for name in (*SCALABLE, "expansion")},
}  # a key's column in a table


def with_known_flows(case: Case) -> Case:
    """The case with each flow that the target gives written in, and only the key of the target that asks most."""
    if len(case.target.aims) < 2:
        return case
    setup = set_up(case, length=False)
    flows = {
        f"{side}.flow": Measure(feed.flow.item(), kinds.MASS_FLOW)
        for side, feed in setup.problem.streams.items()
        if not case.streams[side].flow_is_known
    }
    return case.varied(flows | {path: None for path in setup.aims if path != setup.aim()})


def with_length(setup: Setup, length: float) -> Case:
    extent = setup.extent(length)
    return setup.case.varied({f"geometry.{extent.kind.name}": extent})


def _share(case: Case, path: str, deviation: Measure | None) -> float | None:
    """The deviation of one of a stream's properties as a share, which scales its whole table. None for another key."""
    if deviation is None or path.startswith("outside") or path.partition(".fluid.")[2] not in _SCALED:
        return None
    if deviation.kind == kinds.SHARE:
        return float(deviation)
    given = case.get(path)
    return abs(deviation / given) if isinstance(given, Measure) and given and given.kind == deviation.kind else None


def roughly(problem: Problem, least_segments: int = 0) -> Problem:
    """Returns the problem on a rough grid and with a loose tolerance, as a first look takes it."""
    legs = int(np.nan_to_num(problem.hardware.legs()).max()) * problem.hardware.sections
    segments = (_ROUGH_WITH_TWO_PHASES if problem.changes_phase else _ROUGH_SEGMENTS)[min(legs // 3, 2)]
    return replace(
        problem, segments=min(problem.segments or MOST_SEGMENTS, max(segments, least_segments)), tolerance=_ROUGH
    )


class SampledCase:
    """One operating case, once for each row of `normal`, which has a column for each of its causes of spread."""

    def __init__(
        self,
        case: Case,
        normal: Array,
        scale: dict[str, Array] | None = None,
        given: Mapping[str, Series] | None = None,
        columns: Sequence[str] = (),
    ) -> None:
        """`scale` has a factor on a stream's flow for each sample, and `given` a key's value.

        `columns` names the cause of each column, where they are shared with other operating cases.
        """
        nominal, causes = set_up(case, aims_must_agree=False), uncertainties(case)
        columns = columns or [cause.name for cause in causes]
        check_samples(nominal, len(normal))
        self.count, self.nominal_length, self.extent = (
            len(normal),
            nominal.problem.hardware.length.item(),
            nominal.extent,
        )
        self.normal = normal[:, [columns.index(cause.name) for cause in causes]]
        self._least_segments = 0  # of the rough grid, once a coarser one has proved too rough
        self._screens: dict[float | None, Verdicts] = {}
        self._drawn = {cause.name: (cause, normal[:, columns.index(cause.name)]) for cause in causes}
        varied = {
            name: sampled_input(case, name, cause.deviation, z)
            for name, (cause, z) in self._drawn.items()
            if name not in MODEL_ERRORS and cause.deviation and _share(case, name, cause.deviation) is None
        }
        varied |= given or {}
        if (shell := case.geometry.shell_size) and "geometry.shell_inner_diameter" in varied:  # it keeps its outside
            varied.setdefault("geometry.shell_outer_diameter", Series(np.full(self.count, shell.outer), kinds.DIAMETER))
        named = [path for path in varied if isinstance(case.get(path), Material)]
        self._refusals: Refusals = {}
        self._nominal = nominal.problem
        self._heated = bool(nominal.problem.tube_heated()[0]) if np.all(nominal.required_duty() > 0.0) else None
        self.setups = [
            self._perturbed(setup, scale or {})
            for setup in setups(case, varied, self.count, self._refusals, "clear of edges", _MOST_SETUPS, named)
        ]

    def _perturbed(self, setup: Setup, flow_scale: dict[str, Array]) -> Setup:
        problem = setup.problem
        for side, stream in problem.streams.items():
            changes: dict[str, Array] = (
                {"flow": stream.flow * column(flow_scale[side][setup.points])} if side in flow_scale else {}
            )
            # A stated deviation scales one field. With none, another field takes the draw, for each regime's own.
            for name, scaled, nominal, by_regime in (
                ("correlation", "factor", stream.factor, "error"),
                ("transition", "onset", 1.0, ""),
                ("friction", "friction_scale", 1.0, "friction_error"),
            ):
                if f"{side}.{name}" in self._drawn:
                    cause, normal = self._drawn[f"{side}.{name}"]
                    z = column(normal[setup.points])
                    if cause.deviation is None:
                        changes[by_regime] = z
                    else:
                        changes[scaled] = nominal * np.exp(z * float(cause.deviation))
            problem = self._with_other_fluid(setup, problem.with_stream(side, **changes), side)
        if problem.ambient and "outside.correlation" in self._drawn:
            cause, normal = self._drawn["outside.correlation"]
            factor = column(np.exp(normal[setup.points] * float(cause.deviation or 0.0)))
            factor = factor if problem.ambient.factor is None else factor * problem.ambient.factor
            problem = problem.with_outer(ambient=replace(problem.ambient, factor=factor))
        return replace(setup, problem=problem, heated_on_paper=self._heated).with_a_warm_start()

    def _with_other_fluid(self, setup: Setup, problem: Problem, side: Side) -> Problem:
        factors = {
            _SCALED[path.rpartition(".")[2]]: column(np.exp(normal[setup.points] * share))
            for path, (cause, normal) in self._drawn.items()
            if path.startswith(side) and (share := _share(setup.case, path, cause.deviation))
        }
        if not factors:
            return problem
        stream, given = problem.streams[side], setup.case.streams[side].flow
        table = ScaledTable(
            stream.fluid, **{name: factors.get(name, column(1.0)) for name in (*SCALABLE, "expansion")}, edges=None
        )
        by_volume = given is not None and given.kind != kinds.MASS_FLOW
        return problem.with_stream(side, fluid=table, flow=stream.flow * table.density if by_volume else stream.flow)

    def _rough(self, problem: Problem) -> Problem:
        return roughly(problem, self._least_segments)

    def some(
        self, chosen: Mask | None = None, tolerance: float | None = None, length: float | None = None
    ) -> Iterator[Setup]:
        """The chosen samples, at another nominal length or the case's own. With no tolerance, on a rough grid."""
        for setup in self.setups:
            if chosen is None or chosen[setup.points].any():
                setup = setup if chosen is None else setup.take(np.flatnonzero(chosen[setup.points]))
                if length is not None:
                    setup = at_length(setup, setup.problem.hardware.length * (length / self.nominal_length))
                problem = setup.problem.with_tolerance(tolerance) if tolerance else self._rough(setup.problem)
                yield replace(setup, problem=problem)

    def _outcome(self, setups: Iterable[Setup], before: Outcome | None = None) -> Outcome:
        figures, errors = (before.figures, before.errors) if before else (unsolved(self.count), dict(self._refusals))
        for setup in setups:
            found, status = solve_and_check(setup)
            figures, anew = (
                filled(figures, self.count, setup.points, found),
                set(setup.points.tolist() if errors else ()),
            )
            errors = {point: each for point, each in errors.items() if point not in anew} | failures(
                setup, status, setup.points
            )
        return Outcome(figures, errors)

    def rate(self, *, tolerance: float = USUAL) -> Outcome:
        """Returns every sample's figures. Each starts from the nominal solution.

        Where the full grid is costly, they are solved on a rough one, and corrected by a few that are solved on both.
        """
        (nominal,) = operate(self._nominal, known := WarmStart.empty(1))
        self.setups = [replace(each, warm_start=known.copies(each.problem.count)) for each in self.setups]
        first, segments = first_to_solve(self.normal), roughly(self._nominal).segments or SEGMENTS
        if tolerance < USUAL or first.all() or nominal.grid.segments < _WORTH_A_ROUGH_GRID * segments:
            return self._outcome(self.some(None, tolerance))
        rough, exact = self._outcome(self.some(first)), self._outcome(self.some(first, tolerance))
        while not (
            is_sound := not rough.errors and agrees(rough.figures, exact.figures, self.normal, first, tolerance)
        ):
            if nominal.grid.segments < _WORTH_A_ROUGH_GRID * (segments := int(_FINER * segments)):
                break
            self._least_segments = segments
            rough = self._outcome(self.some(first))
        if not is_sound or (rough := self._outcome(self.some(~first), rough)).errors:
            return self._outcome(self.some(~first, tolerance), exact)
        figures = corrected(rough.figures, exact.figures, self.normal, first)
        return sharpened_outcome(Outcome(figures, {}), partial(self._solved, SHARP, None))

    def _solved(self, tolerance: float | None, length: float | None, chosen: Mask, before: Outcome | None) -> Outcome:
        return self._outcome(self.some(chosen, tolerance, length), before)

    def _verdicts(self, length: float | None) -> Verdicts:
        if length not in self._screens:
            self._screens[length] = Verdicts(self.normal, partial(self._solved, None, length))
        return self._screens[length]

    def roughly(self, tolerance: float = _ROUGH) -> Outcome:
        """Returns every sample's figures on the rough grid."""
        return self._outcome(replace(each, problem=each.problem.with_tolerance(tolerance)) for each in self.some())

    def glance(self, length: float | None = None) -> Outcome:
        """Returns an estimate of each sample's verdict, from a few that are solved roughly."""
        return self._verdicts(length).estimated()

    def verdicts(self, length: float | None = None) -> Outcome:
        """Each check passes or fails as in `rate`, but the figures are only as exact near a limit."""
        return sharpened_outcome(self._verdicts(length).settled(), partial(self._solved, SHARP, length))

    def rough_duties(self) -> Array:
        """Each sample's duty alone, to about 1 %."""
        duty = np.full(self.count, np.nan)
        for setup in self.some():
            for solution in operate(setup.problem.with_tolerance(_FOR_A_PLOT)):
                duty[setup.points[solution.points]] = np.where(solution.status(), np.nan, np.abs(solution.duty))
        return duty

    def needed_lengths(self, guesses: Array, chosen: Mask, rough: bool) -> Array:
        """Returns the nominal length at which each chosen sample meets the target, and the guess for each other one.

        It is infinite for a sample that never does. A `rough` length is good to about 1 %.
        """
        lengths = np.where(chosen, np.inf, guesses)
        for setup in self.setups:
            if len(own := np.flatnonzero(chosen[setup.points])):
                some = setup.take(own)
                problem, points = some.problem, some.points
                scale = problem.per_point(problem.hardware.length) / self.nominal_length
                problem = problem.with_length(guesses[points] * scale)
                problem = self._rough(problem) if rough else problem
                duty = setup.required_duty()[own]
                tolerance = _ROUGH if rough else SHARP
                lengths[points] = (
                    required_length(problem, duty, problem.pinch().duty, tolerance, some.warm_start) / scale
                )
        return np.where(np.isnan(lengths), np.inf, lengths)
