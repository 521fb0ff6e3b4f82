"""A table of operating points and measurements, read into SI series. A bad cell spoils its own row only."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import isclose
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hxsize.case.case import Case
from hxsize.case.headers import KEYS, Headers, Heading, split_unit
from hxsize.case.keys import read_value
from hxsize.case.paths import INPUTS, PASS_THROUGH, numeric
from hxsize.case.readers import Amount, fold
from hxsize.case.values import Series
from hxsize.errors import CaseError, quote
from hxsize.tables.read import Table, assemble, cell_text, read_table
from hxsize.units.kinds import NUMBER
from hxsize.units.measure import MAX_VALUE_LENGTH, is_quantity
from hxsize.units.numbers import Decimal, decimal_mark, split_number
from hxsize.units.spelling import Conversion, conversion

TableSource: TypeAlias = str | PathLike[str] | Mapping[str, Any]
_DIGITS = re.compile(r"[+-]?([0-9.,][0-9.,]*)(?:[eE][+-]?[0-9]+)?(?: *[^\W\d].*)?")
_PLAIN = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]+)?")


@dataclass(frozen=True)
class Log:
    table: Table
    paths: dict[int, str]  # the key of each column that has one
    inputs: dict[str, Series]
    measured: dict[str, Series]
    refusals: dict[int, str]  # of the rows whose inputs cannot be read
    unread: dict[str, dict[int, str]]  # for each measurement, the rows at which it cannot be
    decimal: Decimal | None

    def __len__(self) -> int:
        return len(self.table)

    def origin(self, row: int) -> dict[str, Any]:
        """A row's line number and its columns that hxsize does not read, for JSON."""
        others: dict[str, str] = {}
        for place, (header, cells) in enumerate(zip(self.table.headers, self.table.columns, strict=True)):
            if place not in self.paths:
                others[f"{header} (column {place + 1})" if header in others else header] = cell_text(cells[row])
        return {"line": int(self.table.lines[row]), "columns": others}


def _from_mapping(given: Mapping[str, Any]) -> Table:
    headers, columns = [], []
    for header, cells in given.items():
        pint = is_quantity(cells)
        headers.append(f"{header} [{cells.units:D}]".replace(" [dimensionless]", "") if pint else str(header))
        columns.append(np.atleast_1d(np.asarray(cells.magnitude if pint else cells, dtype=object)).tolist())
    if len({len(cells) for cells in columns}) != 1:
        raise CaseError("table: give one or more columns, all of the same length.")
    return assemble("table", headers, enumerate(zip(*columns, strict=True), start=1), None)


def _headings(case: Case, table: Table, headers: Headers) -> dict[int, Heading]:
    found: dict[int, Heading] = {}
    faults = []
    for place, header in enumerate(table.headers):
        if heading := headers.heading(header):
            if heading.path in {each.path for each in found.values()}:
                faults.append(f"{table.name}: two columns give {heading.path}. Keep one.")
            found[place] = heading
        elif key := headers.misspelt(header):
            faults.append(
                f'{table.name}: the header {quote(header)} is nearly the key "{key}". Write it as "{key} [unit]", '
                f'or add {quote(header)} = "{PASS_THROUGH}" to [columns] to pass it through.'
            )
    present = {heading.path for heading in found.values()} | {PASS_THROUGH}
    faults += [
        f"columns.{tag}: {table.name} has no such header. Its headers are {', '.join(map(quote, table.headers[:20]))}."
        for tag, written in case.columns.items()
        if fold(split_unit(written)[0]) not in present
    ]
    if faults or not found:
        raise CaseError(*faults or [f'{table.name}: no header names a key, such as "tube.flow [kg/h]".'])
    return found


def _is_unit(text: str, path: str) -> bool:
    reader = numeric(path)
    try:
        return bool(text and reader and conversion(text, *reader.kinds))
    except CaseError:
        return False


def _take_units_row(table: Table, headings: dict[int, Heading]) -> tuple[Table, dict[int, Heading]]:
    """Moves a row of units, if one lies under the header, into the headings."""
    cells = [cell_text(column[0])[:MAX_VALUE_LENGTH] for column in table.columns] if len(table) else []
    units = [split_unit(cell)[1] if not split_unit(cell)[0] else cell for cell in cells]
    numbers = [place for place, heading in headings.items() if units and numeric(heading.path)]
    if any(_DIGITS.fullmatch(units[p]) and not _is_unit(units[p], headings[p].path) for p in numbers):
        return table, headings
    if not any(_is_unit(units[place], headings[place].path) for place in numbers):
        return table, headings
    stated = {
        place: replace(headings[place], units=(*headings[place].units, units[place]))
        for place in numbers
        if units[place]
    }
    titles = [
        f"{title} [{unit}]" if unit and not split_unit(title)[1] else title
        for title, unit in zip(table.headers, units, strict=True)
    ]
    return replace(
        table, headers=titles, columns=[column[1:] for column in table.columns], lines=table.lines[1:]
    ), headings | stated


def _decimal(table: Table, places: list[int]) -> Decimal | None:
    """The decimal mark that the numbers prove. It is None where they show both, or neither is needed."""
    marks, doubtful = set(), None
    for place in places:
        for row, cell in enumerate(table.columns[place].tolist()):
            if isinstance(cell, str) and (match := _DIGITS.fullmatch(cell.strip()[:MAX_VALUE_LENGTH])):
                if mark := decimal_mark(match[1]):
                    marks.add(mark)
                elif doubtful is None and ("," in match[1] or ("." in match[1] and table.delimiter in ("\t", ";"))):
                    doubtful = f"line {table.lines[row]}: {quote(cell)}"
    if doubtful and len(marks) != 1:
        raise CaseError(
            f"{table.name}, {doubtful} could hold a decimal mark or a thousands mark, and the other numbers do not "
            'settle it. Say which is the decimal mark: --decimal "." or --decimal ",".'
        )
    return marks.pop() if len(marks) == 1 else None


def _conversion(table: Table, place: int, heading: Heading, reader: Amount) -> Conversion:
    where, units = f"{table.name}, column {quote(table.headers[place])}", heading.units
    try:
        if not units and reader.kinds != (NUMBER,):
            units = (_first_unit(table.columns[place], heading.path),)
        first, *others = (conversion(unit, *reader.kinds) for unit in units or ("",))
    except CaseError as error:
        example = reader.kinds[0].example.partition(" ")[2]
        raise CaseError(f'{where}: {error}. Expected a header such as "{heading.path} [{example}]".') from None
    if any(not isclose(first.to_si(100.0), other.to_si(100.0)) for other in others):
        raise CaseError(f"{where}: its unit is given as both {' and '.join(map(quote, units))}. Keep one.")
    return first


def _first_unit(cells: NDArray[Any], path: str) -> str:
    """The unit of the first cell that brings its own."""
    texts: Iterator[str] = (cell_text(cell) for cell in cells[:100])
    return next((unit for text in texts if _is_unit(unit := text.lstrip("+-0123456789.,eE "), path)), "")


def _number(cell: Any, found: Conversion, bare: bool, decimal: Decimal | None) -> float:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        number, unit = float(cell), ""
    elif not (text := cell_text(cell)) or len(text) > MAX_VALUE_LENGTH:
        raise CaseError("it is too long" if text else "the cell is empty")
    else:
        number, unit = (float(text), "") if decimal != "," and _PLAIN.fullmatch(text) else split_number(text, decimal)
    return float((found if bare and not unit else conversion(unit, found.kind)).to_si(number))


def _series(table: Table, place: int, heading: Heading, decimal: Decimal | None) -> tuple[Series, dict[int, str]]:
    """A column's values, and the fault of each cell that has one."""
    path, cells, faults = heading.path, table.columns[place].tolist(), {}
    reader = numeric(path)
    if reader is None or (reader is not KEYS[path] and not heading.units and ".fluid." not in path):
        read = np.empty(len(cells), dtype=object)
        known: dict[str, object] = {}
        for row, text in enumerate(map(cell_text, cells)):
            try:
                read[row] = known[text] = known.get(text) or read_value(path, text, KEYS[path])
            except CaseError as error:
                faults[row] = str(error)
        return Series(read), faults
    found, values = _conversion(table, place, heading, reader), np.full(len(cells), np.nan)
    bare = bool(heading.units) or found.kind == NUMBER
    for row, cell in enumerate(cells):
        try:
            values[row] = _number(cell, found, bare, decimal)
        except CaseError as error:
            faults[row] = f"{path} = {quote(cell_text(cell))}: {error}."
    for row in np.flatnonzero(~reader.allows(values)).tolist():
        if row not in faults:
            faults[row], values[row] = (
                f"{path} = {quote(cell_text(cells[row]))}: {reader.why_not(values[row], found.kind)}.",
                np.nan,
            )
    return Series(values, found.kind), faults


def read_log(case: Case, source: TableSource, decimal: str | None = None) -> Log:
    """A file, or a mapping from headers to columns."""
    if decimal not in (None, ".", ","):
        raise CaseError(f'decimal = {quote(decimal)}: it is not a decimal mark. Expected "." or ",".')
    headers = Headers(case)
    table = read_table(Path(source), headers.recognise) if isinstance(source, str | PathLike) else _from_mapping(source)
    table, headings = _take_units_row(table, _headings(case, table, headers))
    if not len(table):
        raise CaseError(f"{table.name}: there are no rows under the header.")
    mark: Decimal | None = "." if decimal == "." else "," if decimal == "," else None
    mark = mark or _decimal(table, [place for place, heading in headings.items() if numeric(heading.path)])
    refusals = {
        int(table.lines.searchsorted(line)): fault[0].upper() + fault[1:]
        for line, fault in table.ragged.items()
        if line >= table.lines[0]
    }
    inputs, measured, unread = {}, {}, {}
    for place, heading in headings.items():
        series, faults = _series(table, place, heading, mark)
        if heading.path in INPUTS:
            inputs[heading.path], refusals = series, faults | refusals
        else:
            measured[heading.path], unread[heading.path] = series, faults
    if case.annulus is None and (stray := [h.path for h in headings.values() if h.path.startswith("annulus.")]):
        raise CaseError(f"{table.name}: a single tube has no annulus, but there is a column for {stray[0]}.")
    return Log(
        table, {place: heading.path for place, heading in headings.items()}, inputs, measured, refusals, unread, mark
    )
