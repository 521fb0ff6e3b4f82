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
)

MAX_UNPACKED_BYTES = 2_000_000_000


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
        return f"={self.formula}"


def _spilled(arrays: list[tuple[Any, Any]], row: int, column: int) -> Any:
    """The array formula that fills a cell, if any does. Only its first cell holds it."""
    arrays[:] = [each for each in arrays if each[0][3] >= row]
    return next((formula for (left, _, right, _), formula in arrays if left <= column <= right), None)


def _rows(sheet: Any, zeros_are_stale: bool) -> Iterator[Row]:
    """openpyxl's own rows are padded to their last styled cell, and hide the formulas; so its parser is used."""
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.utils import range_boundaries
    from openpyxl.worksheet import _reader

    arrays: list[tuple[Any, Any]] = []

    @cache
    def shows_percent(style: int) -> bool:
        return "%" in re.sub(
            r'"[^"]*"|[\\_*].|\[[^]]*]', "", ReadOnlyCell(sheet, 1, 1, None, "n", style).number_format or ""
        )

    class Parser(_reader.WorkSheetParser):
        def parse_cell(self, element: Any) -> Any:
            cell: Any = super().parse_cell(element)
            value, formula = cell["value"], element.find(_reader.FORMULA_TAG)
            if formula is not None and formula.get("t") == "array" and formula.get("ref"):
                arrays.append((range_boundaries(formula.get("ref")), formula))
            if (value is None or (value == 0 and zeros_are_stale)) and element.get("t") != "str":
                formula = _spilled(arrays, cell["row"], cell["column"]) if formula is None else formula
                value = value if formula is None else Uncalculated(formula.text or "")
            elif type(value) in (int, float) and cell["style_id"] and shows_percent(cell["style_id"]):
                value = Percent(value)
            return cell["column"] - 1, value

    book: Any = sheet.parent
    formats = {"date_formats": book._date_formats, "timedelta_formats": book._timedelta_formats}
    with sheet._get_source() as source:
        parser: Any = Parser(source, sheet._shared_strings, data_only=True, epoch=book.epoch, **formats)
        for line, cells in parser.parse():
            parser.row_dimensions.clear()
            if held := {place: value for place, value in cells if value is not None and value != ""}:
                yield line, [held.get(place) for place in range(min(max(held), MAX_COLUMNS) + 1)]


def workbook_tables(
    name: str, data: bytes, recognise: Recognise, wanted: str | None, numbered: Collection[int]
) -> list[Table]:
    import openpyxl

    archive = zipfile.ZipFile(BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise CaseError(f"{name}: it unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB.")
    # Some programs store a zero for each formula, and ask that all be calculated on opening.
    stale = "xl/workbook.xml" in archive.namelist() and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    book, found = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True), []
    sheets = [each for each in book.worksheets if wanted is None or each.title == wanted]
    sheets = sheets or [each for each in book.worksheets if each.title.lower() == str(wanted).strip().lower()]
    if not sheets:
        names = book.sheetnames
        raise CaseError(
            f"sheet = {quote(wanted)}: {name} has none.{did_you_mean(str(wanted), names)} It has {', '.join(names)}."
        )
    for sheet in sheets:
        rows = _rows(sheet, stale)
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
    remarks = (f"{remark} --sheet picks another.",) if wanted is None and (others or not visible) else ()
    return list(assemble(name, body, above, recognise, None, remarks))
