"""Finds a table in a file: its encoding, its delimiter and its header."""

import csv
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from io import BytesIO
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hxsize.arrays import Index
from hxsize.errors import CaseError
from hxsize.files import decode, read_bytes

MAX_FILE_BYTES = 500_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 1000
_ABOVE_HEADER = 100  # lines in which the header is looked for
_BLOCK = 10_000

Row = tuple[int, Sequence[Any]]
# How strongly a cell looks like the header of a known column; 0 if not at all.
Recognise = Callable[[str], float]


@dataclass(frozen=True)
class Table:
    """Cells by column: text from a text file, and whatever a workbook holds. Empty rows are left out."""

    name: str
    headers: list[str]
    columns: list[NDArray[Any]]
    lines: Index
    ragged: dict[int, str]  # the fault of each line whose cells do not line up with the header
    delimiter: str | None = None  # None for a workbook
    remarks: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.lines)


def cell_text(cell: object) -> str:
    return "" if cell is None else str(cell).strip()


def _header(rows: list[Row], recognise: Recognise) -> tuple[float, int]:
    """The score and the place of the row that is most like a header."""
    scores = [sum(recognise(cell_text(cell)) for cell in cells[:MAX_COLUMNS]) for _, cells in rows]
    return (max(scores), int(np.argmax(scores))) if scores else (0.0, 0)


def _no_header(name: str) -> CaseError:
    return CaseError(
        f'{name}: no header names a key. Head a column like "tube.flow [kg/h]", or map your own headers in [columns].'
    )


def assemble(
    name: str, header: Sequence[Any], rows: Iterable[Row], delimiter: str | None, remarks: tuple[str, ...] = ()
) -> Table:
    headers = [cell_text(cell) for cell in header]
    if len(headers) > MAX_COLUMNS:
        raise CaseError(f"{name}: it has more than the limit of {MAX_COLUMNS} columns.")
    width, ragged = len(headers), {}
    named = max(place for place, each in enumerate(headers) if each) + 1
    dtype: Any = object if delimiter is None else np.dtypes.StringDType()
    blocks, lines = [np.empty((0, width), dtype=dtype)], []
    filled = (row for row in rows if any(map(cell_text, row[1])))
    while block := list(islice(filled, _BLOCK)):
        for line, cells in block:
            if extra := [text for cell in cells[width:] if (text := cell_text(cell))]:
                ragged[line] = f"it has more cells than the header ({' | '.join(extra)}). Is a comma or a quote astray?"
            elif delimiter and len(cells) < named:
                ragged[line] = f"it fills {len(cells)} of {named} columns, so its cells may be out of place."
        blocks.append(np.array([[*cells[:width], *[""] * (width - len(cells))] for _, cells in block], dtype=dtype))
        lines += [line for line, _ in block]
        if len(lines) > MAX_ROWS:
            raise CaseError(f"{name}: it has more than the limit of {MAX_ROWS:,} rows. Split it.")
    columns = [np.concatenate([block[:, place] for block in blocks]) for place in range(width)]
    kept = [place for place in range(width) if headers[place] or any(map(cell_text, columns[place]))]
    titles = [headers[place] or f"column {place + 1}" for place in kept]
    return Table(
        name, titles, [columns[place] for place in kept], np.array(lines, dtype=np.intp), ragged, delimiter, remarks
    )


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end]
        start = end


def _records(name: str, lines: Iterator[str], delimiter: str, before: int) -> Iterator[Row]:
    reader, line, gaps = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), before + 1, None
    try:
        for cells in reader:
            gaps = len(cells) - 1 if gaps is None else gaps
            # A cell may hold line breaks, but not whole rows' worth of delimiters with them.
            if any(
                cell.count(delimiter) >= (gaps - 1) * cell.count("\n") + min(gaps, 1) for cell in cells if "\n" in cell
            ):
                raise csv.Error("a quote that opens here swallows the rows below")
            yield line, cells
            line = before + reader.line_num + 1
    except csv.Error as error:
        raise CaseError(f"{name}, line {line}: {error}. Close or remove the quote.") from None


def _text_table(name: str, text: str, recognise: Recognise) -> Table:
    top = [line[:100_000] for line in islice(_lines(text), _ABOVE_HEADER)]
    found = {
        delimiter: _header(
            [(0, next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])) for line in top], recognise
        )
        for delimiter in "\t;,|"
    }
    delimiter = max(found, key=lambda each: found[each][0])
    score, place = found[delimiter]
    if not score:
        raise _no_header(name)
    rows = _records(name, islice(_lines(text), place, None), delimiter, place)
    header = next(rows)[1]
    return assemble(name, header, rows, delimiter)


def _workbook(name: str, data: bytes, recognise: Recognise) -> Table:
    import openpyxl

    if sum(member.file_size for member in zipfile.ZipFile(BytesIO(data)).infolist()) > 4 * MAX_FILE_BYTES:
        raise CaseError(f"{name}: it unpacks to more than the limit of {4 * MAX_FILE_BYTES / 1e6:g} MB.")
    book, found = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True), []
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some writers state them wrongly
        rows: Iterator[Row] = enumerate(sheet.iter_rows(values_only=True), start=1)
        top = list(islice(rows, _ABOVE_HEADER))
        score, place = _header(top, recognise)
        if score:
            found.append((score, sheet.title, top[place][1], chain(top[place + 1 :], rows)))
    if not found:
        raise _no_header(name)
    _, title, header, body = max(found, key=lambda each: each[0])
    others = ", ".join(each[1] for each in found if each[1] != title)
    return assemble(name, header, body, None, (f"Sheet {title} was read, and not {others}.",) if others else ())


def read_table(path: Path, recognise: Recognise) -> Table:
    data = read_bytes(path, MAX_FILE_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise CaseError(f"{path}: this is an old or protected workbook. Save it as .xlsx or .csv.")
    if not data.startswith(b"PK\x03\x04"):
        text = decode(data, path)
        del data
        return _text_table(str(path), text, recognise)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            return _workbook(str(path), data, recognise)
    except CaseError:
        raise
    except Exception as error:  # a damaged workbook fails in zipfile, XML or openpyxl, with no common type
        raise CaseError(f"{path}: this workbook cannot be read ({error}). Save it again as .xlsx or .csv.") from None
