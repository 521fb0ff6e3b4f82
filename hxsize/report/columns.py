"""A result's rows as columns of SI values, for table files and for the tables of a sheet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.case.readers import fold
from hxsize.core.sides import SIDES, Side
from hxsize.errors import CaseError
from hxsize.readout.figures import StreamFigures
from hxsize.readout.profile import Profile
from hxsize.records import present, stacked
from hxsize.report.sheet import named
from hxsize.results.base import Result
from hxsize.results.design import Design
from hxsize.results.rating import PROFILE, Rating, regime_names, regimes_met
from hxsize.results.reduction import Reduction
from hxsize.results.rows import BatchRatings, Ratings
from hxsize.results.solutions import Solutions
from hxsize.setup.logs.headers import split_unit
from hxsize.setup.logs.log import Log
from hxsize.tables.write import Dialect
from hxsize.units import kinds
from hxsize.units.display import shown
from hxsize.units.kinds import Kind, System
from hxsize.units.messages import worded

_BLOCK = 5000
_ASCII = str.maketrans({"°": "deg", "²": "2", "³": "3"})


@dataclass(frozen=True)
class Column:
    """With no kind, the values are written as they are."""

    name: str
    values: Any
    kind: Kind | None = None

    def header(self, units: System) -> str:
        unit = self.kind.shown_in(units).translate(_ASCII) if self.kind else ""
        return f"{self.name} [{unit}]" if unit else self.name


def _joined(flags: Mapping[str, Mask], count: int) -> Any:
    """For each row, the names whose flag is raised there."""
    code = sum(
        (raised.astype(np.int64) << bit for bit, raised in enumerate(flags.values())), np.zeros(count, dtype=np.int64)
    )
    distinct, which = np.unique(code, return_inverse=True)
    words = [", ".join(name for bit, name in enumerate(flags) if each >> bit & 1) for each in distinct.tolist()]
    return np.array(words, dtype=object)[which]


def _errors(errors: Mapping[int, str], count: int, units: System) -> Column:
    texts = np.full(count, "", dtype=object)
    for row, reason in errors.items():
        texts[row] = worded(reason, units)
    return Column("error", texts)


def _stream(side: Side, figures: StreamFigures[Array]) -> list[Column]:
    return [
        Column(f"{side}.outlet_temperature", figures.outlet_temperature, kinds.TEMPERATURE),
        Column(f"{side}.pressure_drop", figures.pressure_drop, kinds.PRESSURE_DROP),
        Column(f"{side}.velocity", figures.velocity, kinds.VELOCITY),
        Column(f"{side}.re_in", figures.re_in, kinds.NUMBER),
        Column(f"{side}.re_out", figures.re_out, kinds.NUMBER),
        Column(f"{side}.h", figures.h, kinds.COEFFICIENT),
    ]


def _phase_change(side: Side, figures: StreamFigures[Array]) -> list[Column]:
    """Of a stream that flows through, and may change phase."""
    columns = [
        Column(f"{side}.outlet_quality", figures.outlet_quality, kinds.NUMBER),
        Column(f"{side}.subcooling", figures.subcooling, kinds.DIFFERENCE),
        Column(f"{side}.superheat", figures.superheat, kinds.DIFFERENCE),
        Column(f"{side}.outlet_pressure", figures.outlet_pressure, kinds.PRESSURE),
    ]
    return columns if np.isfinite(figures.subcooling).any() else []


def regimes(stream: StreamFigures[Array]) -> Any:
    code = np.nan_to_num(9 * stream.least_regime + 3 * stream.greatest_regime + stream.first_regime, nan=27)
    words = [", ".join(regimes_met(each // 9, each // 3 % 3, each % 3)) for each in range(27)]
    return np.array([*words, ""], dtype=object)[code.astype(int)]


def _ratings(ratings: Ratings, units: System) -> list[Column]:
    si = ratings.si
    columns = [
        Column("duty", si.duty, kinds.POWER),
        Column("u", si.u, kinds.COEFFICIENT),
        Column("effectiveness", si.effectiveness, kinds.NUMBER),
    ]
    surface = Column("outside.surface_temperature", si.outside.surface_temperature, kinds.TEMPERATURE)
    further = [Column("loss", si.loss, kinds.POWER), *([surface] if present(si.outside.h) else [])]
    further += [
        Column("overdesign", si.overdesign, kinds.SHARE),
        Column("control.share", si.control.share, kinds.SHARE),
        Column("control.mixed_outlet_temperature", si.control.mixed_outlet_temperature, kinds.TEMPERATURE),
    ]
    further += [
        Column(f"{side}.condensed", si.stream(side).flow, kinds.MASS_FLOW)
        for side, each in ratings.case.streams.items()
        if each.form.flow_is_a_result
    ]
    further += [column for side in ratings.case.streams for column in _phase_change(side, si.stream(side))]
    columns += [each for each in further if np.isfinite(each.values).any()]
    for side in ratings.case.streams:
        columns += [*_stream(side, si.stream(side)), Column(f"{side}.regimes", regimes(si.stream(side)))]
    if present(si.required_duty):
        met = np.where(ratings.solved, si.meets_target(), 2)
        columns.append(Column("meets target", np.array(["no", "yes", ""], dtype=object)[met]))
    columns.append(Column("feasible", np.array(["", "no", "yes"], dtype=object)[1 * ratings.solved + ratings.feasible]))
    columns += [
        Column("status", ratings.status.astype(object)),
        Column("failed checks", _joined(ratings.failed(), len(ratings))),
    ]
    columns += [Column("governing case", np.array(ratings.governing_cases, dtype=object))] if ratings.case.cases else []
    if isinstance(ratings, BatchRatings):
        columns += [Column(f"residual {each.path}", each.values, each.kind) for each in ratings.residuals]
    columns += [
        Column("notices", _joined(ratings.flagged(), len(ratings))),
        _errors(ratings.errors, len(ratings), units),
    ]
    return [replace(each, values=np.broadcast_to(each.values, len(ratings))) for each in columns]


def _beside(log: Log, results: list[Column]) -> list[Column]:
    """The table's own columns, then the results, renamed where a name is taken."""
    own = [Column(header, cells) for header, cells in zip(log.table.headers, log.table.columns, strict=True)]
    taken = {fold(split_unit(header)[0]) for header in log.table.headers} | set(log.paths.values())
    results = [*results[:-1], Column("line", log.table.lines), results[-1]]
    return own + [
        Column(f"model {each.name}", each.values, each.kind) if fold(each.name) in taken else each for each in results
    ]


_WHERE_THEY_APPLY = ("pressure", "quality", "saturation_temperature")  # these columns are left out if they are empty


def _profile(cells: Profile) -> list[Column]:
    place = Column("x", cells.x, kinds.LENGTH) if np.isfinite(cells.x).any() else Column("area", cells.area, kinds.AREA)
    columns = [place, Column("branch", cells.branch.astype(int))]
    for side, stream in cells.streams.items():
        columns += [
            Column(f"{side}_{name}", values, kind)
            for name, kind in PROFILE.items()
            if np.isfinite(values := getattr(stream, name)).any() or name not in _WHERE_THEY_APPLY
        ]
        columns.append(Column(f"{side}_regime", regime_names(stream.regime)))
    return columns


def _verdicts(ratings: list[Rating]) -> list[Column]:
    return [
        Column("status", [each.status for each in ratings]),
        Column("failed checks", [", ".join(c.label for c in each.checks if c.status == "fail") for each in ratings]),
        Column("cautions", [", ".join(dict.fromkeys(map(named, each.cautions))) for each in ratings]),
    ]


def _design(design: Design, units: System) -> list[Column]:
    candidates = design.offered
    rated = stacked([each.rating.si for each in candidates])
    return [
        Column(
            "candidate",
            [worded(each.description, units) + ", streams swapped" * each.is_swapped for each in candidates],
        ),
        Column("mass", [each.si.mass for each in candidates], kinds.MASS),
        Column("overdesign", [each.si.overdesign for each in candidates], kinds.SHARE),
        Column("probability", [each.si.probability for each in candidates], kinds.SHARE),
        Column("length", rated.length, kinds.LENGTH),
        Column("duty", rated.duty, kinds.POWER),
        *(column for side in design.case.streams for column in _stream(side, rated.stream(side))),
        Column("in transition", ["yes" if each.in_transition else "no" for each in candidates]),
        *(
            Column(
                f"{side}.flow",
                [
                    float(each.rating.case.get(f"{side}.flow") or np.nan) if f"{side}.flow" in each.changes else np.nan
                    for each in candidates
                ],
                kinds.MASS_FLOW,
            )
            for side in SIDES
            if any(f"{side}.flow" in each.changes for each in candidates)
        ),
        *_verdicts([each.rating for each in candidates]),
    ]


def case_columns(rating: Rating) -> list[Column]:
    """Returns a row for each operating case that has a solution."""
    cases = {name: each for name, each in rating.cases.items() if each}
    rated = stacked([each.si for each in cases.values()])
    columns = [Column("duty", rated.duty, kinds.POWER), Column("overdesign", rated.overdesign, kinds.SHARE)]
    columns += [
        Column("control.share", rated.control.share, kinds.SHARE),
        Column("control.mixed_outlet_temperature", rated.control.mixed_outlet_temperature, kinds.TEMPERATURE),
    ]
    for side in rating.streams:
        found = rated.stream(side)
        columns += [
            Column(f"{side}.flow", found.flow, kinds.MASS_FLOW),
            Column(f"{side}.inlet_temperature", found.inlet_temperature, kinds.TEMPERATURE),
            Column(f"{side}.inlet_pressure", found.inlet_pressure, kinds.PRESSURE),
            *_stream(side, found),
        ]
    applying = (each for each in columns if np.isfinite(each.values).any())
    return [Column("case", list(cases)), *_verdicts(list(cases.values())), *applying]


def columns_of(result: Result, units: System) -> list[Column]:
    if isinstance(result, BatchRatings):
        return _beside(result.log, _ratings(result, units))
    if isinstance(result, Ratings):
        return [
            *(Column(path, each.listed(), each.kind) for path, each in result.varied.items()),
            *_ratings(result, units),
        ]
    if isinstance(result, Reduction):
        figures = [
            Column(f"inferred {name}" if "_flow" in name else name, *column)
            for name, column in result.si.columns().items()
        ]
        flags = Column("notices", _joined(result.flags, len(result)))
        return _beside(result.log, [*figures, flags, _errors(result.errors, len(result), units)])
    if isinstance(result, Solutions):
        answers, rated = result.solutions, stacked([each.rating.si for each in result.solutions])
        return [
            Column(result.key, [float(each.si) for each in answers], answers[0].si.kind),
            Column("met", [each.met for each in answers]),
            Column("duty", rated.duty, kinds.POWER),
            *(column for side in result.case.streams for column in _stream(side, rated.stream(side))),
            Column("feasible", np.where(rated.feasible(), "yes", "no")),
            *_verdicts([each.rating for each in answers]),
        ]
    if isinstance(result, Design):
        return _design(result, units)
    if isinstance(result, Rating) and result.details:
        return _profile(result.details.profile)
    raise CaseError(f"This {type(result).__name__} has no table. Of one point among many, rate its case alone.")


def _log_of(result: Result) -> Log | None:
    return result.log if isinstance(result, BatchRatings | Reduction) else None


def dialect_of(result: Result) -> Dialect:
    log = _log_of(result)
    return Dialect(log.table.delimiter, log.decimal or ".") if log and log.table.delimiter else Dialect()


def _as_numbers(cells: list[Any], decimal: str) -> list[Any]:
    def number(cell: Any) -> Any:
        if not isinstance(cell, str) or "_" in cell:
            return cell
        try:
            value = float(cell.replace(decimal, ".")) if decimal == "." or "." not in cell else np.nan
        except ValueError:
            return cell
        return value if np.isfinite(value) else cell

    return [number(cell) for cell in cells]


def rows_of(result: Result, units: System, typed: bool) -> Iterator[Sequence[Any]]:
    """The header, then each row. With `typed`, numbers that were read from text are numbers again."""
    return rows_in(columns_of(result, units), units, _log_of(result) if typed else None)


def rows_in(columns: list[Column], units: System, log: Log | None = None) -> Iterator[Sequence[Any]]:
    """The header, then each row. The numbers in the first columns, if those are a `log`'s own, are numbers again."""
    yield [column.header(units) for column in columns]
    for start in range(0, len(columns[0].values), _BLOCK):
        block = []
        for place, column in enumerate(columns):
            values = np.asarray(column.values[start : start + _BLOCK])
            cells = (shown(values, column.kind, units) if column.kind else values).tolist()
            block.append(_as_numbers(cells, log.decimal or ".") if log and place in log.paths else cells)
        yield from zip(*block, strict=True)
