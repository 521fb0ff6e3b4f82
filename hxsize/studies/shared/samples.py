"""The case under sampled errors: of each side's h and f, of where its transition sets in, and of the inputs."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from hxsize.arrays import Array, Mask, Number, column
from hxsize.case.case import Case
from hxsize.case.catalogue.materials import Material
from hxsize.case.schema.paths import MODEL_ERRORS
from hxsize.case.values import Series
from hxsize.core.operation.length import required_length
from hxsize.core.operation.operate import duties, operate
from hxsize.core.problem import Problem
from hxsize.core.sides import Side
from hxsize.core.solver.warm_start import WarmStart
from hxsize.core.thresholds import SEGMENTS
from hxsize.properties.scaled import SCALABLE, ScaledTable
from hxsize.readout.figures import CheckKey, Figures, unsolved
from hxsize.records import filled
from hxsize.setup.setup import Setup, set_up
from hxsize.setup.variation import Refusals, setups
from hxsize.studies.shared.failures import failures
from hxsize.studies.shared.length import at_length
from hxsize.studies.shared.operation import solve_and_check
from hxsize.studies.shared.uncertainty import check_samples, sampled_input, uncertainties
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase

_MOST_SETUPS = 300
_ROUGH_SEGMENTS = 10
# The solver's tolerance: for a first look; for a percentile; and for a sample that lies near a limit.
_ROUGH, USUAL, SHARP = 5e-3, 1e-3, 2e-5
_LEAST_DOUBT, _FAR = 0.004, 0.25  # of a rough utilisation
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


@dataclass(frozen=True)
class Outcome:
    """Every sample's figures. A sample that has no answer is NaN, and a miss."""

    figures: Figures[Array]
    errors: dict[int, str]
    cases: Mapping[str, Mask] = field(default_factory=dict)  # the samples that pass in each operating case

    @property
    def meets(self) -> Mask:
        return self.figures.meets_target()

    @property
    def passes(self) -> Mask:
        return self.figures.passes()

    def utilisation_at(self, confidence: float) -> float:
        """The worst check's, in the sample up to which this share of them lie."""
        worst = np.fmax.reduce([0.0 * self.figures.duty, *self.figures.utilisations().values()])
        return float(np.quantile(np.nan_to_num(worst, nan=1e9), confidence, method="inverted_cdf"))

    def _where(self, key: CheckKey) -> str:
        """Names the operating case in which a check fails most often, unless that is the design case."""
        places = self.figures.worst_cases.get(key, 0.0 * self.figures.duty)[self.figures.checks[key].utilisation > 1.0]
        place = np.bincount(places.astype(int), minlength=1).argmax()
        return f' in the case "{list(self.cases)[place]}",' if place else ""

    def what_binds(self, *groups: str) -> str:
        """The commonest cause of a miss, among the checks of these groups or else of all."""
        shares: dict[str, float] = {
            phrase("<{check}> fails{where}", check=key.label, where=self._where(key)): (utilisation > 1.0).mean()
            for key, utilisation in self.figures.utilisations(*groups).items()
        }
        shares["there is no solution"] = np.isnan(self.figures.duty).mean()
        cause = max(shares, key=lambda name: shares[name])
        return cause + f" in {shares[cause]:.0%} of the samples"


def _share(case: Case, path: str, deviation: Measure | None) -> float | None:
    """The deviation of one of a stream's properties as a share, which scales its whole table. None for another key."""
    if deviation is None or path.startswith("outside") or path.partition(".fluid.")[2] not in _SCALED:
        return None
    if deviation.kind == kinds.SHARE:
        return float(deviation)
    given = case.get(path)
    return abs(deviation / given) if isinstance(given, Measure) and given and given.kind == deviation.kind else None


def _closely(problem: Problem, tolerance: float) -> Problem:
    """A front between two phases creeps, so a small step there leaves a larger error."""
    return problem.with_tolerance(max(tolerance / 10.0, SHARP) if problem.changes_phase else tolerance)


def _roughly(problem: Problem) -> Problem:
    segments = (
        _ROUGH_SEGMENTS if problem.hardware.legs().max() * problem.hardware.sections < 3 else _ROUGH_SEGMENTS // 2
    )
    return replace(
        problem, segments=min(problem.segments or SEGMENTS, segments * (1 + problem.changes_phase)), tolerance=_ROUGH
    )


def sharpened(rough: Array, level: Callable[[Array], Number], exactly: Callable[[Mask], Array]) -> Array:
    """Figures over (kinds, samples), found exactly wherever the rough ones could lie on the wrong side of a level.

    Those that are found show how far out the others may be. `exactly` gives those of the chosen samples.
    """
    rough = rough.copy()
    found, known, doubt = rough.copy(), np.zeros(rough.shape[1], dtype=bool), np.full((len(rough), 1), _LEAST_DOUBT)
    while True:
        away = np.abs(found - level(found))
        chosen = ((away < doubt).any(axis=0) | np.isnan(rough).all(axis=0)) & ~known
        if not known.any():  # the nearest few are always tried, unless all are far
            nearest = np.fmin.reduce(away)
            chosen |= nearest <= min(np.sort(nearest)[:3].max(), _FAR)
        if not chosen.any():
            return found
        found[:, chosen], known = exactly(chosen), known | chosen
        doubt = np.fmax(doubt, 1.5 * np.fmax.reduce(np.abs(found - rough), axis=1, keepdims=True))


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

    def some(
        self, chosen: Mask | None = None, tolerance: float | None = None, length: float | None = None
    ) -> Iterator[Setup]:
        """The chosen samples, at another nominal length or the case's own. With no tolerance, on a rough grid."""
        for setup in self.setups:
            if chosen is None or chosen[setup.points].any():
                setup = setup if chosen is None else setup.take(np.flatnonzero(chosen[setup.points]))
                if length is not None:
                    setup = at_length(setup, setup.problem.hardware.length * (length / self.nominal_length))
                yield replace(
                    setup, problem=_closely(setup.problem, tolerance) if tolerance else _roughly(setup.problem)
                )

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
        """Every sample's figures. Each starts from the nominal solution."""
        duties(self._nominal, nominal := WarmStart.empty(1))
        self.setups = [replace(each, warm_start=nominal.copies(each.problem.count)) for each in self.setups]
        return self._outcome(self.some(None, tolerance))

    def glance(self) -> Outcome:
        """The same to about 1 %, at a tenth of the cost."""
        return self._outcome(self.some())

    def verdicts(self, length: float | None = None) -> Outcome:
        """Each check passes or fails as in `rate`, but the figures are only as exact near a limit."""
        outcome = self._outcome(self.some(None, None, length))
        if not (keys := list(outcome.figures.utilisations())):
            return outcome

        def utilisations(chosen: Mask | slice) -> Array:
            return np.array(
                [np.broadcast_to(outcome.figures.checks[key].utilisation, self.count)[chosen] for key in keys]
            )

        def exactly(chosen: Mask) -> Array:
            nonlocal outcome
            outcome = self._outcome(self.some(chosen, SHARP, length), outcome)
            return utilisations(chosen)

        sharpened(utilisations(slice(None)), lambda _: 1.0, exactly)
        return outcome

    def rough_duties(self) -> Array:
        """Each sample's duty alone, to about 1 %."""
        duty = np.full(self.count, np.nan)
        for setup in self.some():
            for solution in operate(setup.problem, setup.warm_start):
                duty[setup.points[solution.points]] = np.where(solution.status(), np.nan, np.abs(solution.duty))
        return duty

    def needed_lengths(self, guess: float) -> Array:
        """The nominal length at which each sample meets the target, to about 1 %; infinite if it never does."""
        return self._search(np.full(self.count, guess), np.ones(self.count, dtype=bool), rough=True)

    def exact_lengths(self, lengths: Array, chosen: Mask) -> Array:
        """The same, with the chosen ones found on the full grid."""
        return self._search(lengths, chosen, rough=False)

    def _search(self, guesses: Array, chosen: Mask, rough: bool) -> Array:
        lengths = np.where(chosen, np.inf, guesses)
        for setup in self.setups:
            if len(own := np.flatnonzero(chosen[setup.points])):
                some = setup.take(own)
                problem, points = some.problem, some.points
                scale = problem.per_point(problem.hardware.length) / self.nominal_length
                problem = problem.with_length(guesses[points] * scale)
                problem = _roughly(problem) if rough else problem
                duty = setup.required_duty()[own]
                tolerance = _ROUGH if rough else SHARP
                lengths[points] = (
                    required_length(problem, duty, problem.pinch().duty, tolerance, some.warm_start) / scale
                )
        return np.where(np.isnan(lengths), np.inf, lengths)
