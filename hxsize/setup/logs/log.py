"""A table of operating points and measurements, read into SI series."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from math import isclose
from os import PathLike
from pathlib import Path
from typing import Any, Protocol, TypeAlias

import numpy as np

from hxsize.arrays import Array, Index, Mask
from hxsize.case.case import Case
from hxsize.case.schema.paths import INPUTS, numeric
from hxsize.case.values import Series
from hxsize.errors import CaseError, quote
from hxsize.files import read_bytes
from hxsize.setup.logs.cells import column_series, proven_decimal
from hxsize.setup.logs.clock import Clock, clock_of
from hxsize.setup.logs.headers import Headers, Heading, split_unit
from hxsize.setup.logs.totals import summary_rows
from hxsize.setup.logs.unit_rows import joined, stretches
from hxsize.tables.dates import Dates
from hxsize.tables.frames import program_table
from hxsize.tables.read import MAX_FILE_BYTES, TableFile, read_tables
from hxsize.tables.table import Table, cell_text, with_numbers
from hxsize.units.kinds import TEMPERATURE, System
from hxsize.units.measure import pint_conversion
from hxsize.units.numbers import Decimal
from hxsize.units.spelling import conversion


class Frame(Protocol):
    """A pandas or a polars DataFrame."""

    @property
    def columns(self) -> Any: ...


TableSource: TypeAlias = str | PathLike[str] | Mapping[str, Any] | Sequence[Mapping[str, Any]] | Frame | TableFile


@dataclass(frozen=True)
class Log:
    table: Table
    paths: dict[int, str]  # the key of each column that has one
    inputs: dict[str, Series]
    measured: dict[str, Series]
    refusals: dict[int, str]  # of the rows whose inputs cannot be read
    unread: dict[str, dict[int, str]]  # for each measurement, the rows at which it cannot be
    decimal: Decimal | None
    headers: Headers
    system: System | None = None  # of its temperatures, if it has any
    scatter: dict[str, Array] = field(default_factory=dict)  # where a row is a mean: its standard error, in SI

    def __len__(self) -> int:
        return len(self.table)

    def origin(self, row: int) -> dict[str, Any]:
        """A row's line number and its columns that hxsize does not read, for JSON."""
        others: dict[str, str] = {}
        for place, (header, cells) in enumerate(zip(self.table.headers, self.table.columns, strict=True)):
            if place not in self.paths:
                others[f"{header} (column {place + 1})" if header in others else header] = cell_text(cells[row])
        return {"line": int(self.table.lines[row]), "columns": others}

    @cached_property
    def clock(self) -> Clock:
        others = [place for place in range(len(self.table.headers)) if place not in self.paths]
        heeded = [place for place in others if not self.headers.is_ignored(self.table.headers[place])]
        return clock_of(self.table, heeded, self.headers, self.decimal)

    def with_inputs(self, more: Mapping[str, Series], refusals: Mapping[int, str]) -> "Log":
        """Returns the log with inputs that were worked out from its readings."""
        log = replace(self, inputs={**self.inputs, **more}, refusals={**refusals, **self.refusals})
        vars(log)["clock"] = self.clock
        return log

    def unreadable(self) -> dict[str, str]:
        """Returns the header of each key whose column has no cell that can be read."""
        series = self.inputs | self.measured
        return {
            path: self.table.headers[place]
            for place, path in self.paths.items()
            if len(self) > 1 and series[path].kind and np.isnan(series[path].values).all()
        }

    @property
    def dates(self) -> Dates | None:
        return self.clock.dates


def _from_program(case: Case, source: object) -> Table:
    """A quantity is converted by its own registry: its unit's name may mean something else in a header."""
    table, units = program_table(source)
    if numbered := Headers(case).numbered:
        table.headers[:] = with_numbers(table.headers, numbered)
    headers = Headers(case, table.headers)
    for place, one in units.items():
        header, heading = table.headers[place], headers.heading(table.headers[place])
        reader, unit = numeric(heading.path) if heading else None, f"{one.units:D}"
        if heading and reader:
            try:
                found = pint_conversion(one, *reader.kinds)
                stated = [conversion(each, *reader.kinds) for each in heading.units]
            except CaseError as error:
                raise CaseError(f"table, column {quote(header)}: {error}. Expected {reader.expected}.") from None
            if any(not isclose(found.to_si(100.0), each.to_si(100.0)) for each in stated):
                raise CaseError(
                    f"table, column {quote(header)}: its unit is given as both "
                    f'"{heading.units[0]}" and "{unit}". Keep one.'
                )
            if not stated:
                cells, unit = table.columns[place], found.kind.unit.replace("**", "^")
                cells[:] = [None if cell is None else found.to_si(cell) for cell in cells]
        if unit != "dimensionless" and not split_unit(header)[1] and not (heading and heading.units):
            table.headers[place] = f"{header} [{unit}]"
    return table


def _merged(count: int, parts: list[tuple[Index, Series]]) -> Series:
    """One key's columns, each of which covers some rows."""
    kinds = {series.kind for _, series in parts}
    kind = kinds.pop() if len(kinds) == 1 else None
    values = np.empty(count, dtype=float if kind else object)
    for rows, series in parts:
        values[rows] = series.values if kind else [series.at(row) for row in range(len(rows))]
    return Series(values, kind)


def _system_of(headings: Iterable[Heading]) -> System | None:
    temperatures = (each for each in headings if getattr(numeric(each.path), "kinds", ()) == (TEMPERATURE,))
    degrees = [conversion(each.units[0], TEMPERATURE).factor for each in temperatures if each.units]
    return None if not degrees else "us" if max(degrees) < 1.0 else "si"


def _without(log: Log, skipped: Mask) -> Log:
    """Returns the log without its rows of totals or means, and with a remark on them."""
    kept, place, table = np.flatnonzero(~skipped), np.cumsum(~skipped) - 1, log.table

    def renumbered(faults: dict[int, str]) -> dict[int, str]:
        return {int(place[row]): fault for row, fault in faults.items() if not skipped[row]}

    lines = ", ".join(map(str, table.lines[skipped][:8].tolist())) + " and more" * bool(skipped.sum() > 8)
    words = (
        "Lines {} sum up other rows, and are skipped."
        if skipped.sum() > 1
        else "Line {} sums up other rows, and is skipped."
    )
    columns, remarks = [each[kept] for each in table.columns], (*table.remarks, words.format(lines))
    return replace(
        log,
        table=replace(table, columns=columns, lines=table.lines[kept], remarks=remarks),
        inputs={path: each[kept] for path, each in log.inputs.items()},
        measured={path: each[kept] for path, each in log.measured.items()},
        refusals=renumbered(log.refusals),
        unread={path: renumbered(each) for path, each in log.unread.items()},
    )


def read_log(case: Case, source: TableSource, decimal: str | None = None, sheet: str | None = None) -> Log:
    if decimal not in (None, ".", ","):
        raise CaseError(f'decimal = {quote(decimal)}: it is not a decimal mark. Expected "." or ",".')
    if isinstance(source, str | PathLike):
        source = TableFile(str(source), read_bytes(Path(source), MAX_FILE_BYTES))
    if sheet is not None and not isinstance(source, TableFile):
        raise CaseError("sheet: only a workbook has sheets. Leave it out.")
    recognise, numbered = lru_cache(4096)(Headers(case).recognise), Headers(case).numbered
    tables = (
        read_tables(source, recognise, sheet, numbered)
        if isinstance(source, TableFile)
        else [_from_program(case, source)]
    )
    (table, headings), covered = joined([part for each in tables for part in stretches(case, each)])
    mark: Decimal | None = "." if decimal == "." else "," if decimal == "," else None
    mark = mark or proven_decimal(table, [place for place, heading in headings.items() if numeric(heading.path)])
    ragged = np.flatnonzero(np.isin(table.lines, list(table.ragged))).tolist()
    refusals = {row: (fault := table.ragged[table.lines[row]])[0].upper() + fault[1:] for row in ragged}
    parts: dict[str, list[tuple[Index, Series]]] = {}
    unread: dict[str, dict[int, str]] = {}
    for place, heading in headings.items():
        rows = covered.get(place, np.arange(len(table)))
        own = replace(table, headers=[table.headers[place]], columns=[table.columns[place][rows]])
        series, faults = column_series(own, 0, heading, mark)
        parts.setdefault(heading.path, []).append((rows, series))
        unread.setdefault(heading.path, {}).update({int(rows[row]): fault for row, fault in faults.items()})
    if case.annulus is None and (stray := [path for path in parts if path.startswith("annulus.")]):
        raise CaseError(f"{table.name}: a single tube has no annulus, but there is a column for {stray[0]}.")
    measured = {path: _merged(len(table), each) for path, each in parts.items()}
    inputs = {path: measured.pop(path) for path in parts if path in INPUTS}
    for path in inputs:
        refusals = unread.pop(path) | refusals
    paths = {place: heading.path for place, heading in headings.items()}
    headers, system = Headers(case, table.headers), _system_of(headings.values())
    log = Log(table, paths, inputs, measured, refusals, unread, mark, headers, system)
    faulty = {*refusals, *(row for each in unread.values() for row in each)}
    skipped = summary_rows(table, paths, (inputs | measured).values(), faulty)
    return _without(log, skipped) if skipped.any() else log
