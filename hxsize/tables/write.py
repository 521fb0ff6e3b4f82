"""Writes a table whole or not at all. Text stays text, even where a spreadsheet would take it for a formula."""

import csv
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isfinite
from pathlib import Path
from typing import Any

from hxsize.errors import CaseError
from hxsize.files import whole_or_nothing

SUFFIXES = (".csv", ".xlsx", ".tsv")
_SHEET_ROWS = 1_048_576
_SIGNED_NUMBER = re.compile(r"[+-](?:\d[\d.,]*|[.,]\d+)(?:[eE][+-]?\d+)?")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


@dataclass(frozen=True)
class Dialect:
    """A CSV file's punctuation. Results follow their input's, so that they open in the same spreadsheet."""

    delimiter: str = ","
    decimal: str = "."


def _csv_cell(cell: Any, decimal: str) -> Any:
    if isinstance(cell, float):
        return f"{cell:.12g}".replace(".", decimal) if isfinite(cell) else ""
    if (
        isinstance(cell, str)
        and cell.lstrip()[:1] in ("=", "+", "-", "@")
        and not _SIGNED_NUMBER.fullmatch(cell.strip())
    ):
        return "'" + cell
    return cell


def _write_text(path: Path, rows: Iterable[Sequence[Any]], dialect: Dialect) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter="\t" if path.suffix.lower() == ".tsv" else dialect.delimiter)
        writer.writerows([_csv_cell(cell, dialect.decimal) for cell in row] for row in rows)


def _write_workbook(path: Path, rows: Iterable[Sequence[Any]]) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("hxsize")
    sheet.freeze_panes = "A2"

    def typed(cell: Any) -> Any:
        if isinstance(cell, str) and cell:
            text = WriteOnlyCell(sheet, _CONTROL.sub("\ufffd", cell))
            text.data_type = "s"
            return text
        return None if cell == "" or (isinstance(cell, float) and not isfinite(cell)) else cell

    try:
        for place, row in enumerate(rows):
            if place == _SHEET_ROWS:
                raise CaseError(f"{path.name}: a sheet holds {_SHEET_ROWS:,} rows. Write a .csv instead.")
            sheet.append([typed(cell) for cell in row])
    finally:
        sheet.close()
    book.save(path)


def write_table(path: Path, rows: Iterable[Sequence[Any]], dialect: Dialect) -> None:
    """Writes rows, the header first."""
    with whole_or_nothing(path) as scratch:
        if path.suffix.lower() == ".xlsx":
            _write_workbook(scratch, rows)
        else:
            _write_text(scratch, rows, dialect)
