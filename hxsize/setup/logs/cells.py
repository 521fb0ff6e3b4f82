"""A column's cells as SI numbers. A bad cell spoils its own row only."""

import re
from collections.abc import Iterator
from math import isclose
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hxsize.case.readers import Amount
from hxsize.case.schema.keys import read_value
from hxsize.case.schema.paths import numeric
from hxsize.case.values import Series
from hxsize.errors import CaseError, quote
from hxsize.setup.logs.headers import KEYS, Heading
from hxsize.setup.logs.unit_rows import is_unit
from hxsize.tables.table import Table, cell_text
from hxsize.tables.workbook import Percent, Uncalculated
from hxsize.units.kinds import NUMBER
from hxsize.units.measure import MAX_VALUE_LENGTH, is_quantity, pint_conversion, read_quantity
from hxsize.units.messages import Mention, joined, phrase
from hxsize.units.numbers import Decimal, decimal_mark, split_number
from hxsize.units.spelling import Conversion, conversion

_DIGITS = re.compile(r"[+-]?([0-9.,][0-9.,]*)(?:[eE][+-]?[0-9]+)?(?: *[^\W\d].*)?")
_UNCALCULATED = "it is a formula with no stored value. Open the workbook, and save it"
_PLAIN = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]+)?")


def _plain_numbers(cells: list[Any]) -> bool:
    """Whether all are text that Python reads as a person would."""
    return set(map(type, cells)) == {str} and all(map(_PLAIN.fullmatch, cells))


def proven_decimal(table: Table, places: list[int]) -> Decimal | None:
    """The decimal mark that the numbers prove. It is None where they show both, or neither is needed."""
    marks: set[Decimal] = set()
    doubtful = None
    for place in places:
        cells = table.columns[place].tolist()
        if _plain_numbers(cells) and table.delimiter == ",":
            marks |= {"."} if any(map(decimal_mark, cells)) else set()
            continue
        for row, cell in enumerate(cells):
            if isinstance(cell, str) and (match := _DIGITS.fullmatch(cell.strip()[:MAX_VALUE_LENGTH])):
                if mark := decimal_mark(match[1]):
                    marks.add(mark)
                elif doubtful is None and ("," in match[1] or ("." in match[1] and table.delimiter in ("\t", ";"))):
                    doubtful = f"line {table.lines[row]}: {quote(cell)}"
    if doubtful and len(marks) != 1:
        raise CaseError(
            phrase(
                "{name}, {doubtful} could hold a decimal mark or a thousands mark, and the other numbers do not "
                "settle it. Say which is the decimal mark{how}.",
                name=table.name,
                doubtful=doubtful,
                how=Mention(': --decimal "." or --decimal ","', "decimal-mark"),
            )
        )
    return marks.pop() if len(marks) == 1 else None


def _conversion(table: Table, place: int, heading: Heading, reader: Amount) -> Conversion:
    where, units = f"{table.name}, column {quote(table.headers[place])}", heading.units
    try:
        if not units and reader.kinds != (NUMBER,):
            if (sample := next(filter(is_quantity, table.columns[place][:100]), None)) is not None:
                return pint_conversion(sample, *reader.kinds)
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
    return next((unit for text in texts if is_unit(unit := text.lstrip("+-0123456789.,eE "), path)), "")


def _number(cell: Any, found: Conversion, bare: bool, decimal: Decimal | None) -> float:
    if is_quantity(cell):
        return float(read_quantity(cell, found.kind))
    if isinstance(cell, Uncalculated):
        raise CaseError(_UNCALCULATED)
    if isinstance(cell, Percent):
        number, unit = 100.0 * cell.share, "%"
    elif isinstance(cell, Real) and not isinstance(cell, bool):
        number, unit = float(cell) if abs(cell) < 1e300 or cell != cell else np.inf, ""  # type: ignore[operator]
    elif not (text := cell_text(cell)) or len(text) > MAX_VALUE_LENGTH:
        raise CaseError("it is too long" if text else "the cell is empty")
    else:
        number, unit = (float(text), "") if decimal != "," and _PLAIN.fullmatch(text) else split_number(text, decimal)
    return float((found if bare and not unit else conversion(unit, found.kind)).to_si(number))


def column_series(table: Table, place: int, heading: Heading, decimal: Decimal | None) -> tuple[Series, dict[int, str]]:
    """A column's values, and the fault of each cell that has one."""
    path, cells, faults = heading.path, table.columns[place].tolist(), dict[int, str]()
    reader = numeric(path)
    if reader is None or (reader is not KEYS[path] and not heading.units and ".fluid." not in path):
        read = np.empty(len(cells), dtype=object)
        known: dict[str, object] = {}
        for row, text in enumerate(map(cell_text, cells)):
            try:
                if isinstance(cells[row], Uncalculated):
                    raise CaseError(
                        phrase("<{path}> = {given}: {why}.", path=path, given=quote(text), why=_UNCALCULATED)
                    )
                read[row] = known[text] = known.get(text) or read_value(path, text, KEYS[path])
            except CaseError as error:
                faults[row] = joined(error.faults)
        return Series(read), faults
    return amounts(table, place, heading, reader, decimal)


def amounts(
    table: Table, place: int, heading: Heading, reader: Amount, decimal: Decimal | None
) -> tuple[Series, dict[int, str]]:
    """The same, of a column of numbers."""
    path, cells, faults = heading.path, table.columns[place].tolist(), dict[int, str]()
    found, values = _conversion(table, place, heading, reader), np.full(len(cells), np.nan)
    bare = bool(heading.units) or found.kind == NUMBER
    if quick := bare and decimal != "," and _plain_numbers(cells):
        values = found.to_si(np.array(cells, dtype=float))
    for row, cell in enumerate([] if quick else cells):
        try:
            values[row] = _number(cell, found, bare, decimal)
        except CaseError as error:
            faults[row] = phrase("<{path}> = {given}: {error}.", path=path, given=quote(cell_text(cell)), error=error)
    for row in np.flatnonzero(~reader.allows(values)).tolist():
        if row not in faults:
            given, why = quote(cell_text(cells[row])), reader.why_not(values[row], found.kind)
            faults[row], values[row] = phrase("<{path}> = {given}: {why}.", path=path, given=given, why=why), np.nan
    return Series(values, found.kind), faults
