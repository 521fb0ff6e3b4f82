"""Finds the tables in a workbook. Only cells that hold something are read, however many are styled."""

import re
import zipfile
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from itertools import chain, islice
from typing import Any

from hxsize.errors import CaseError, did_you_mean, quote
from hxsize.tables.table import (
    ABOVE_HEADER,
    MAX_COLUMNS,
    Recognise,
    Row,
    Table,
    assemble,
    headed,
    no_header,
    numbers_in,
)
from hxsize.units.messages import phrase

MAX_UNPACKED_BYTES = 2_000_000_000
# These lines are read to their last cell, so that a table with too many columns is noticed and refused.
_LINES_READ_WHOLE = 1000


@dataclass(frozen=True)
class Percent:
    """A cell that shows its number as a percentage."""

    share: float

    def __str__(self) -> str:
        return f"{100 * self.share:.13g} %"


@dataclass(frozen=True)
class Uncalculated:
    """A formula with no stored value."""

    formula: str

    def __str__(self) -> str:
        return self.formula


class _Formulas:
    """A sheet's formulas. They take a second reading of the file, which only goes as far as it is asked to."""

    def __init__(self, data: bytes, title: str) -> None:
        self._rows = enumerate(self._read(data, title), start=1)
        self._line, self._row = 0, tuple[Any, ...]()
        self._arrays: list[tuple[Any, str]] = []  # each with the range that it fills; only its first cell holds it

    @staticmethod
    def _read(data: bytes, title: str) -> Iterator[tuple[Any, ...]]:
        yield from _all_rows(_open(data, formulas=True)[title], values_only=True)

    def at(self, line: int, column: int) -> str | None:
        """Returns the formula of a cell, if it has one. The lines must be asked for from the top down."""
        from openpyxl.worksheet.cell_range import CellRange
        from openpyxl.worksheet.formula import ArrayFormula

        while self._line < line:
            self._line, self._row = next(self._rows)
            self._arrays = [each for each in self._arrays if each[0].max_row >= self._line]
            self._arrays += [
                (CellRange(each.ref), each.text or "=") for each in self._row if isinstance(each, ArrayFormula)
            ]
        if isinstance(own := self._row[column - 1], str) and own.startswith("="):
            return own
        return next((text for cells, text in self._arrays if cells.min_col <= column <= cells.max_col), None)


def _open(data: bytes, formulas: bool = False) -> Any:
    import openpyxl

    return openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=not formulas)


def _all_rows(sheet: Any, values_only: bool = False) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the size that a file states may be wrong, or may count cells that are only styled
    rows = sheet.iter_rows(values_only=values_only)
    yield from islice(rows, _LINES_READ_WHOLE)
    yield from (row[: MAX_COLUMNS + 1] for row in rows)  # one styled cell can pad a row to 16,384 cells


@cache
def _shows_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^]]*]', "", number_format)


def _rows(sheet: Any, formulas: _Formulas, zeros_are_stale: bool) -> Iterator[Row]:
    """Yields each row that holds something, up to its last cell that does."""
    from openpyxl.cell.read_only import EMPTY_CELL

    def value_of(cell: Any) -> Any:
        value = cell.value
        # A formula whose result is empty text has no value either, but it has been calculated.
        if (value is None or (value == 0 and zeros_are_stale)) and cell.data_type != "str":
            formula = formulas.at(cell.row, cell.column)
            return value if formula is None else Uncalculated(formula)
        return Percent(value) if type(value) in (int, float) and _shows_percent(cell.number_format or "") else value

    for line, cells in enumerate(_all_rows(sheet), start=1):
        values = ((cell.column - 1, value_of(cell)) for cell in cells if cell is not EMPTY_CELL)
        if held := {place: value for place, value in values if value is not None and value != ""}:
            yield line, [held.get(place) for place in range(min(max(held), MAX_COLUMNS) + 1)]


def _sheets(name: str, data: bytes, wanted: str | None) -> Iterator[tuple[Any, Iterator[Row]]]:
    """Yields the sheet that is wanted, or else each of them, with its rows."""
    archive = zipfile.ZipFile(BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise CaseError(f"{name}: it unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB.")
    # Some programs store a zero for each formula, and ask that all be calculated on opening.
    stale = "xl/workbook.xml" in archive.namelist() and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    book = _open(data)
    sheets = [each for each in book.worksheets if wanted is None or each.title == wanted]
    sheets = sheets or [each for each in book.worksheets if each.title.lower() == str(wanted).strip().lower()]
    if not sheets:
        names = book.sheetnames
        raise CaseError(
            f"sheet = {quote(wanted)}: {name} has none.{did_you_mean(str(wanted), names)} It has {', '.join(names)}."
        )
    for sheet in sheets:
        yield sheet, _rows(sheet, _Formulas(data, sheet.title), stale)


def top_of_workbook(name: str, data: bytes, wanted: str | None) -> list[Row]:
    """Returns the first rows of the visible sheet that has most numbers there."""
    tops = (
        (sheet.sheet_state == "visible", list(islice(rows, ABOVE_HEADER)))
        for sheet, rows in _sheets(name, data, wanted)
    )
    return max(tops, key=lambda each: (each[0], numbers_in(each[1])))[1]


def workbook_tables(
    name: str, data: bytes, recognise: Recognise, wanted: str | None, numbered: Collection[int]
) -> list[Table]:
    found = []
    for sheet, rows in _sheets(name, data, wanted):
        top = list(islice(rows, ABOVE_HEADER))
        score, first, header = headed(top, recognise, numbered)
        if header:
            rank = sheet.sheet_state == "visible", score
            found.append((rank, sheet.title, top[: max(first - 1, 0)], chain([header], top[first:], rows)))
    if not found:
        raise no_header(name)
    (visible, _), title, above, body = max(found, key=lambda each: each[0])
    others = ", ".join(each[1] for each in found if each[1] != title)
    remark = f"Sheet {title}{'' if visible else ', which is hidden,'} was read{f', and not {others}' * bool(others)}."
    remarks = (
        (phrase("{remark} <--sheet> picks another.", remark=remark),)
        if wanted is None and (others or not visible)
        else ()
    )
    return list(assemble(name, body, above, recognise, None, remarks))
