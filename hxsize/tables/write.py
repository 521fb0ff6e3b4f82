"""Writes a table whole or not at all. Text stays text, even where a spreadsheet would take it for a formula."""

import codecs
import csv
import re
import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import partial
from itertools import islice
from math import isfinite
from pathlib import Path
from typing import Any

from hxsize.errors import CaseError
from hxsize.files import whole_or_nothing

SUFFIXES = (".csv", ".xlsx", ".tsv")
_SHEET_ROWS = 1_048_576
_SIGNED_NUMBER = re.compile(r"[+-](?:\d[\d.,]*|[.,]\d+)(?:[eE][+-]?\d+)?")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")  # which XML cannot hold
_PLAIN = (str, int, type(None))


@dataclass(frozen=True)
class Dialect:
    """A CSV file's punctuation. Results follow their input's, so that they open in the same spreadsheet."""

    delimiter: str = ","
    decimal: str = "."


def _csv_text(cell: Any) -> Any:
    if (
        isinstance(cell, str)
        and cell.lstrip()[:1] in ("=", "+", "-", "@")
        and not _SIGNED_NUMBER.fullmatch(cell.strip())
    ):
        return "'" + cell
    return cell


def _csv_cells(cells: Sequence[Any], decimal: str) -> list[Any]:
    if set(map(type, cells)) == {float}:  # the usual column, all at once
        text = ("%.12g\n" * len(cells) % tuple(cells)).replace("nan", "").replace("-inf", "").replace("inf", "")
        return text.replace(".", decimal).split("\n")[:-1]
    return [
        _csv_cells([float(cell)], decimal)[0]
        if isinstance(cell, float)
        else _csv_text(cell if isinstance(cell, _PLAIN) else str(cell))
        for cell in cells
    ]


def _mark_if_not_ascii(path: Path) -> None:
    """Excel only reads UTF-8 that has a byte-order mark."""
    with path.open("rb") as plain:
        if all(block.isascii() for block in iter(partial(plain.read, 1 << 20), b"")):
            return
        plain.seek(0)
        with (marked := path.with_suffix(".marked")).open("wb") as file:
            file.write(codecs.BOM_UTF8)
            shutil.copyfileobj(plain, file)
    marked.replace(path)


def _write_text(path: Path, rows: Iterable[Sequence[Any]], dialect: Dialect) -> None:
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        writer = csv.writer(file, delimiter="\t" if path.suffix.lower() == ".tsv" else dialect.delimiter)
        rows, size = iter(rows), 1
        while block := list(islice(rows, size)):
            writer.writerows(
                zip(*(_csv_cells(cells, dialect.decimal) for cells in zip(*block, strict=True)), strict=True)
            )
            size = 5000
    _mark_if_not_ascii(path)


class BoldRow(list[Any]):
    """A row of a workbook that is set in bold. If it opens its sheet, it also sets the widths of the columns."""


def _write_sheet(sheet: Any, name: str, rows: Iterable[Sequence[Any]]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    sheet.freeze_panes = "A2"

    def typed(cell: Any) -> Any:
        if getattr(cell, "tzinfo", None) or not isinstance(cell, (*_PLAIN, float, date, time, timedelta)):
            cell = str(cell)
        if isinstance(cell, str) and cell:
            text = WriteOnlyCell(sheet, _CONTROL.sub("\ufffd", cell))
            text.data_type = "s"
            return text
        return None if cell == "" or (isinstance(cell, float) and not isfinite(cell)) else cell

    try:
        for place, row in enumerate(rows):
            if place == _SHEET_ROWS:
                raise CaseError(f"{name}: a sheet holds {_SHEET_ROWS:,} rows. Write a .csv instead.")
            cells = [typed(cell) for cell in row]
            if isinstance(row, BoldRow):
                for column in range(max(len(row), 6) if not place else 0):
                    header = str(row[column]) if row[1:] and column < len(row) else ""
                    sheet.column_dimensions[get_column_letter(column + 1)].width = max(
                        len(header) + 2, 18 if column else 34
                    )
                for cell in filter(None, cells):
                    cell.font = Font(bold=True)
            sheet.append(cells)
    finally:
        sheet.close()


def write_workbook(path: Path, sheets: Mapping[str, Iterable[Sequence[Any]]]) -> None:
    """Writes the rows of each sheet, under its name."""
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    with whole_or_nothing(path) as scratch:
        for name, rows in sheets.items():
            _write_sheet(book.create_sheet(name), path.name, rows)
        book.save(scratch)


def write_table(path: Path, rows: Iterable[Sequence[Any]], dialect: Dialect) -> None:
    """Writes rows, the header first."""
    if path.suffix.lower() == ".xlsx":
        return write_workbook(path, {"hxsize": rows})
    with whole_or_nothing(path) as scratch:
        return _write_text(scratch, rows, dialect)
