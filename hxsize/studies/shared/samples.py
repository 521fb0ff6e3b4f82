"""The case under sampled errors: of each side's h and f, of where its transition sets in, and of the inputs."""

from dataclasses import dataclass, replace

import numpy as np

from hxsize.arrays import Array, Mask, column
from hxsize.case.case import Case
from hxsize.case.catalogue.materials import Material
from hxsize.case.readers import count
from hxsize.case.rules.missing import has_film
from hxsize.case.schema.fluids.form import is_thick
from hxsize.case.schema.keys import read_value
from hxsize.case.schema.paths import INPUTS, MODEL_ERRORS, numeric
from hxsize.case.values import Series, Values
from hxsize.checks.verdict import judge
from hxsize.core.problem import Problem
from hxsize.core.sides import Side
from hxsize.core.solver.driver import solve
from hxsize.core.solver.sizing import required_length
from hxsize.correlations.scatter import ONSET, OUTSIDE_H
from hxsize.errors import CaseError
from hxsize.properties.scaled import SCALABLE, ScaledTable
from hxsize.properties.table import Property
from hxsize.properties.vapour import saturation_line
from hxsize.readout.figures import Figures, unsolved
from hxsize.records import filled
from hxsize.results.margin import Uncertainty
from hxsize.setup.setup import Setup, set_up
from hxsize.setup.variation import Refusals, setups, varies_in_a_setup
from hxsize.studies.shared.failures import failures
from hxsize.studies.shared.length import at_length
from hxsize.studies.shared.points import check_work
from hxsize.units import kinds
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure

SAMPLES = 1024
MAX_SAMPLES = 2**17
_MOST_WORK = 20_000_000  # samples times cells; a study rates them about ten times
_MOST_SETUPS = 300
_ROUGH_SEGMENTS = 16
_SCALED = {
    "consistency": "viscosity",
    **{str(name): name for name in (*SCALABLE, "expansion")},
}  # a key's column in a table
_LEVELS = 16  # for an input whose every value needs a fluid table of its own


def _scatter(case: Case, side: Side) -> dict[Property, float]:
    """A typical fluid's own, widened by each doubt between the stream's inlet and the other side's."""
    values, stream = Values(case), case.streams[side]
    fluid, inlet, far = stream.fluid.substance, values.inlet(side), values.far(side)
    found = dict(fluid.scatter)
    if inlet is None:
        return found
    ends = inlet.item(), inlet.item() if far is None or np.isinf(far) or stream.form.is_saturated else far.item()
    table = (
        saturation_line(fluid).liquid
        if stream.form.is_saturated
        else fluid.table(float(stream.pressure), int(fluid.phase(float(stream.pressure), inlet).item()))
    )
    for doubt in table.doubts:
        if max(doubt.low, table.low.temperature, min(ends)) <= min(doubt.high, table.high.temperature, max(ends)):
            found[doubt.name] = max(doubt.deviation, found.get(doubt.name, 0.0))
    return found


def uncertainties(case: Case) -> list[Uncertainty]:
    assumed: dict[str, Measure | None] = {}
    for side in case.streams:
        assumed |= {f"{side}.correlation": None} if has_film(case, side) else {}
        assumed |= {f"{side}.transition": Measure(ONSET, kinds.SHARE)} if case.streams[side].form.has_regimes else {}
        assumed |= {f"{side}.friction": None}
    if case.get("outside.fluid") or case.get("outside.soil"):
        assumed["outside.correlation"] = Measure(OUTSIDE_H, kinds.SHARE)
    found = [
        Uncertainty(name, case.uncertainty[name], "stated")
        if name in case.uncertainty
        else Uncertainty(name, assumed[name], "assumed")
        for name in MODEL_ERRORS
        if name in assumed or name in case.uncertainty
    ]
    inputs = [path for path in case.uncertainty if path in INPUTS and path not in MODEL_ERRORS]
    typical = {
        f"{side}.fluid.{'consistency' if name == 'viscosity' and is_thick(stream.fluid) else name}": Measure(
            deviation, kinds.SHARE
        )
        for side, stream in case.streams.items()
        if stream.form.keeps_its_phase or stream.form.is_saturated
        for name, deviation in _scatter(case, side).items()
    }
    found += [Uncertainty(path, each, "assumed") for path, each in typical.items() if path not in case.uncertainty]
    return found + [Uncertainty(path, case.uncertainty[path], "stated") for path in inputs]


def draws(dimensions: int, samples: int, seed: int) -> Array:
    """Standard normal numbers from scrambled Sobol points."""
    from scipy.special import ndtri
    from scipy.stats import qmc

    samples = read_value("samples", samples, count(MAX_SAMPLES, 2))
    sobol = qmc.Sobol(dimensions, rng=read_value("seed", seed, count(2**32 - 1, 0)))
    return ndtri(sobol.random_base2(int(np.ceil(np.log2(samples))))[:samples] + 2.0**-31)


def check_samples(setup: Setup, samples: int) -> None:
    check_work(setup.problem, read_value("samples", samples, count(MAX_SAMPLES)), "samples", _MOST_WORK)


def levels() -> Array:
    """Equally likely values of a standard normal number, with its variance."""
    from scipy.special import ndtri

    middles = ndtri((np.arange(_LEVELS) + 0.5) / _LEVELS)
    scaled: Array = middles / middles.std()
    return scaled


def absolute(path: str, deviation: Measure, values: Array, kind: Kind) -> Array:
    """A deviation in SI, for each value."""
    if deviation.kind == kinds.SHARE:
        return float(deviation) * np.abs(values)
    if deviation.kind.unit != kind.unit:
        raise CaseError(f"uncertainty.{path}: the value is a {kind.name}. Give its deviation as one too, or in %.")
    return np.full_like(values, float(deviation))


def _sampled(case: Case, path: str, deviation: Measure, normal: Array) -> Series:
    names = ("tube_inner_diameter", "tube_outer_diameter", "shell_inner_diameter")
    values, reader, given = Values(case), numeric(path), case.get(path)
    derived = {f"geometry.{name}": size for name, size in zip(names, values.diameters(), strict=True)}
    nominal = (derived | {"geometry.length": values.length()}).get(path, values.find(path))
    if nominal is None or nominal.size > 1 or reader is None:
        raise CaseError(f"uncertainty.{path}: the case gives no single value for this key. Give one, or remove this.")
    kind = getattr(given, "kind", reader.kinds[0])
    if not varies_in_a_setup(case, path):
        normal = np.where(normal == 0.0, 0.0, levels()[np.abs(normal[:, None] - levels()).argmin(axis=1)])
    drawn = nominal.item() + absolute(path, deviation, nominal[0], kind) * normal
    # A fouling or roughness drawn below zero is a clean or smooth wall.
    return Series(np.maximum(drawn, 0.0) if reader.least == 0.0 else drawn, kind)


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
    return with_known_flows(setup.case).varied({f"geometry.{extent.kind.name}": extent})


@dataclass(frozen=True)
class Outcome:
    """Every sample's figures. A sample that has no answer is NaN, and a miss."""

    figures: Figures[Array]
    errors: dict[int, str]

    @property
    def meets(self) -> Mask:
        return self.figures.meets_target()

    @property
    def passes(self) -> Mask:
        return self.figures.passes()

    def what_binds(self, *groups: str) -> str:
        """The commonest cause of a miss, among the checks of these groups or else of all."""
        shares = {f"{key.label} fails": (each > 1.0).mean() for key, each in self.figures.strains(*groups).items()}
        shares["there is no solution"] = np.isnan(self.figures.duty).mean()
        cause = max(shares, key=lambda name: shares[name])
        return f"{cause} in {shares[cause]:.0%} of the samples"


def _share(case: Case, path: str, deviation: Measure | None) -> float | None:
    """The deviation of one of a stream's properties as a share, which scales its whole table. None for another key."""
    if deviation is None or path.startswith("outside") or path.partition(".fluid.")[2] not in _SCALED:
        return None
    if deviation.kind == kinds.SHARE:
        return float(deviation)
    given = case.get(path)
    return abs(deviation / given) if isinstance(given, Measure) and given and given.kind == deviation.kind else None


def _roughly(problem: Problem) -> Problem:
    if problem.segments:
        return problem
    return replace(problem, segments=_ROUGH_SEGMENTS if problem.hardware.legs().max() < 3 else _ROUGH_SEGMENTS // 2)


class SampledCase:
    """The case once for each row of `normal`, which has a column for each of its sources."""

    def __init__(self, case: Case, normal: Array, scale: dict[str, Array] | None = None) -> None:
        nominal = set_up(case)
        check_samples(nominal, len(normal))
        self.count, self.nominal_length, self.extent = (
            len(normal),
            nominal.problem.hardware.length.item(),
            nominal.extent,
        )
        self._drawn = {cause.name: (cause, normal[:, place]) for place, cause in enumerate(uncertainties(case))}
        varied = {
            name: _sampled(case, name, cause.deviation, z)
            for name, (cause, z) in self._drawn.items()
            if name not in MODEL_ERRORS and cause.deviation and _share(case, name, cause.deviation) is None
        }
        if (shell := case.geometry.shell_size) and "geometry.shell_inner_diameter" in varied:  # it keeps its outside
            varied.setdefault("geometry.shell_outer_diameter", Series(np.full(self.count, shell.outer), kinds.DIAMETER))
        named = [path for path in varied if isinstance(case.get(path), Material)]
        self._refusals: Refusals = {}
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
        return replace(setup, problem=problem)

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

    def rate(self, length: float | None = None) -> Outcome:
        """The samples at another nominal length, or at the case's own."""
        figures = unsolved(self.count)
        errors = dict(self._refusals)
        for setup in self.setups:
            if length is not None:
                setup = at_length(setup, setup.problem.hardware.length * (length / self.nominal_length))
            found, status = judge(setup)
            figures = filled(figures, self.count, setup.points, found)
            errors |= failures(setup, status, setup.points)
        return Outcome(figures, errors)

    def rough_duties(self) -> Array:
        """Each sample's duty alone, to about 1 %."""
        duty = np.full(self.count, np.nan)
        for setup in self.setups:
            for solution in solve(_roughly(setup.problem)):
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
                problem, points = setup.problem.take(own), setup.points[own]
                scale = problem.each(problem.hardware.length) / self.nominal_length
                problem = problem.with_length(guesses[points] * scale)
                problem = _roughly(problem) if rough else problem
                duty = setup.required_duty()[own]
                lengths[points] = required_length(problem, duty, problem.pinch().duty, 2e-3 if rough else 1e-5) / scale
        return np.where(np.isnan(lengths), np.inf, lengths)
