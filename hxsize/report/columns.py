"""A result's rows as columns of SI values, for table files and for the tables of a sheet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hxsize.arrays import Mask
from hxsize.case.headers import split_unit
from hxsize.case.log import Log
from hxsize.case.readers import fold
from hxsize.correlations.methods import REGIMES
from hxsize.studies.batch import RESIDUALS, BatchRatings
from hxsize.studies.demands import limit_ratios, meets_target
from hxsize.studies.design.result import Design
from hxsize.studies.many import Ratings
from hxsize.studies.notices import CODES, LIMITS, TARGET_NOT_CHECKED
from hxsize.studies.rating import PROFILE, Rating, regimes_met
from hxsize.studies.reduce.result import REDUCED, Reduction
from hxsize.studies.result import Result
from hxsize.studies.sweep import Sweep
from hxsize.tables.write import Dialect
from hxsize.units import kinds
from hxsize.units.display import in_system, shown
from hxsize.units.kinds import Kind, System

_BLOCK = 5000
_ASCII = str.maketrans({"°": "deg", "²": "2", "³": "3"})
_STREAM = {
    "outlet_temperature": kinds.TEMPERATURE,
    "pressure_drop": kinds.PRESSURE_DROP,
    "velocity": kinds.VELOCITY,
    "re_in": kinds.NUMBER,
    "re_out": kinds.NUMBER,
    "h": kinds.COEFFICIENT,
}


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
        texts[row] = in_system(reason, units)
    return Column("error", texts)


def regimes(ratings: Ratings, side: str) -> Any:
    triples = [
        np.broadcast_to(ratings._si(f"{side}.{which}_regime"), len(ratings)) for which in ("least", "greatest", "first")
    ]
    code = np.nan_to_num(9 * triples[0] + 3 * triples[1] + triples[2], nan=27).astype(int)
    words = [", ".join(regimes_met(each // 9, each // 3 % 3, each % 3)) for each in range(27)]
    return np.array([*words, ""], dtype=object)[code]


def notice_flags(ratings: Ratings) -> dict[str, Mask]:
    """For each side's notice, the rows that raise it."""
    flags: dict[str, Mask] = {}

    def flag(side: str | None, code: str) -> Mask:
        return flags.setdefault(f"{side}: {code}" if side else code, np.zeros(len(ratings), dtype=bool))

    for path, ratio in limit_ratios(ratings._figures).items():
        side, name = path.split(".max_")
        flag(side, LIMITS[name][0])[ratio > 1.0] = True
    flag(None, TARGET_NOT_CHECKED.code)[ratings._si("required_duty") <= 0.0] = True
    for finding in ratings._findings:
        flag(finding.side, CODES[finding.cause])[finding.points] = True
    for side, code in sorted({(each.side or "", each.code) for labels in ratings._labels for each in labels.notices}):
        having = np.array(
            [any((each.side or "", each.code) == (side, code) for each in labels.notices) for labels in ratings._labels]
        )
        flag(side, code)[having[ratings._label_of]] = True
    if isinstance(ratings, BatchRatings):
        flag(None, "temperature-cross")[ratings._crossed] = True
        for path in ratings._residuals:
            flag(None, "bad-measurement")[list(ratings._log.unread[path])] = True
    return {name: raised for name, rows in flags.items() if (raised := rows & ratings.solved).any()}


def _ratings(ratings: Ratings, units: System) -> list[Column]:
    def figure(name: str, kind: Kind) -> Column:
        return Column(name, np.broadcast_to(ratings._si(name), len(ratings)), kind)

    columns = [figure("duty", kinds.POWER), figure("u", kinds.COEFFICIENT), figure("effectiveness", kinds.NUMBER)]
    for side in ratings.case.streams:
        columns += [figure(f"{side}.{name}", kind) for name, kind in _STREAM.items()]
        columns.append(Column(f"{side}.regimes", regimes(ratings, side)))
    if "required_duty" in ratings._figures:
        met = np.where(ratings.solved & (ratings._si("required_duty") > 0.0), meets_target(ratings._figures), 2)
        columns.append(Column("meets target", np.array(["no", "yes", ""], dtype=object)[met]))
    if isinstance(ratings, BatchRatings):
        columns += [Column(f"residual {path}", values, RESIDUALS[path]) for path, values in ratings._residuals.items()]
    return [
        *columns,
        Column("notices", _joined(notice_flags(ratings), len(ratings))),
        _errors(ratings._errors, len(ratings), units),
    ]


def _beside(log: Log, results: list[Column]) -> list[Column]:
    """The table's own columns, then the results, renamed where a name is taken."""
    own = [Column(header, cells) for header, cells in zip(log.grid.headers, log.grid.columns, strict=True)]
    taken = {fold(split_unit(header)[0]) for header in log.grid.headers} | set(log.paths.values())
    results = [*results[:-1], Column("line", log.grid.lines), results[-1]]
    return own + [
        Column(f"model {each.name}", each.values, each.kind) if fold(each.name) in taken else each for each in results
    ]


def _profile(rating: Rating) -> list[Column]:
    cells = rating._profile or {}
    columns = [Column("x", cells["x"], kinds.LENGTH), Column("branch", cells["branch"].astype(int))]
    for side in rating.case.streams:
        columns += [Column(f"{side}_{name}", cells[f"{side}.{name}"], kind) for name, kind in PROFILE.items()]
        columns.append(Column(f"{side}_regime", np.array(REGIMES)[cells[f"{side}.regime"].astype(int)]))
    return columns


def _design(design: Design, units: System) -> list[Column]:
    def each(name: str, kind: Kind, rated: bool = True) -> Column:
        return Column(name, np.array([(c.rating if rated else c)._si(name) for c in design.candidates]), kind)

    return [
        Column("candidate", [in_system(c.description, units) for c in design.candidates]),
        *(
            each(name, kind, False)
            for name, kind in (("mass", kinds.MASS), ("overdesign", kinds.SHARE), ("probability", kinds.SHARE))
        ),
        *(each(name, kind) for name, kind in (("length", kinds.LENGTH), ("duty", kinds.POWER))),
        *(each(f"{side}.{name}", kind) for side in design.case.streams for name, kind in _STREAM.items()),
        Column("in transition", ["yes" if c.in_transition else "no" for c in design.candidates]),
    ]


def columns_of(result: Result, units: System) -> list[Column]:
    if isinstance(result, Sweep):
        return [Column(result.key, result._varied[result.key].values, result._kind), *_ratings(result, units)]
    if isinstance(result, BatchRatings):
        return _beside(result._log, _ratings(result, units))
    if isinstance(result, Reduction):
        figures = [Column(name, values, REDUCED[name]) for name, values in result._figures.items()]
        flags = Column("notices", _joined(result._flags, len(result)))
        return _beside(result._log, [*figures, flags, _errors(result._errors, len(result), units)])
    if isinstance(result, Design):
        return _design(result, units)
    if isinstance(result, Rating):
        return _profile(result)
    raise TypeError(f"a {type(result).__name__} has no table")


def dialect_of(result: Result) -> Dialect:
    log = getattr(result, "_log", None)
    return Dialect(log.grid.delimiter, log.decimal or ".") if log and log.grid.delimiter else Dialect()


def _as_numbers(cells: list[Any], decimal: str) -> list[Any]:
    def number(cell: Any) -> Any:
        try:
            value = float(cell.replace(decimal, ".")) if decimal == "." or "." not in cell else np.nan
        except (AttributeError, ValueError):
            return cell
        return value if np.isfinite(value) else cell

    return [number(cell) for cell in cells]


def rows_of(result: Result, units: System, typed: bool) -> Iterator[Sequence[Any]]:
    """The header, then each row. With `typed`, numbers that were read from text are numbers again."""
    columns, log = columns_of(result, units), getattr(result, "_log", None)
    yield [column.header(units) for column in columns]
    for start in range(0, len(columns[0].values), _BLOCK):
        block = []
        for place, column in enumerate(columns):
            values = np.asarray(column.values[start : start + _BLOCK])
            cells = (shown(values, column.kind, units) if column.kind else values).tolist()
            block.append(_as_numbers(cells, log.decimal or ".") if typed and log and place in log.paths else cells)
        yield from zip(*block, strict=True)
