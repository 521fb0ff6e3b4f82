"""Reads the tables in a file, whichever sort it is."""

import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from hxsize.errors import CaseError
from hxsize.files import decode
from hxsize.tables.table import Recognise, Row, Table, check_size
from hxsize.tables.text import text_tables, top_of_text
from hxsize.tables.workbook import top_of_workbook, workbook_tables

MAX_FILE_BYTES = 500_000_000
_SPARE_LINES = 1000


@dataclass(frozen=True)
class TableFile:
    """A file's bytes. Its name only serves in messages."""

    name: str
    data: bytes


def _text_of(file: TableFile, sheet: str | None) -> str | None:
    """Returns None for a workbook."""
    name, data = file.name, file.data
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise CaseError(f"{name}: this is an old or protected workbook. Save it as .xlsx or .csv.")
    if data.startswith(b"PK\x03\x04"):
        return None
    if sheet is not None:
        raise CaseError(f"sheet: {name} is text, and only a workbook has sheets. Leave it out.")
    # Blank lines are no rows, and the heading of a table may take some more.
    lines = data.count(b"\n") - data.count(b"\n\n") - data.count(b"\n\r\n")
    check_size(name, lines - _SPARE_LINES, 1)
    return decode(data, Path(name))


@contextmanager
def _reading_a_workbook(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            yield
    except CaseError:
        raise
    except Exception as error:  # a damaged workbook fails in zipfile, XML or openpyxl, with no common type
        raise CaseError(f"{name}: this workbook cannot be read ({error}). Save it again as .xlsx or .csv.") from None


def read_tables(
    file: TableFile, recognise: Recognise, sheet: str | None, numbered: Collection[int] = ()
) -> list[Table]:
    """Returns one table for each header. `numbered` are the columns, from 1, that the case maps by their numbers."""
    if (text := _text_of(file, sheet)) is not None:
        return text_tables(file.name, text, recognise, numbered)
    with _reading_a_workbook(file.name):
        return workbook_tables(file.name, file.data, recognise, sheet, numbered)


def top_rows(file: TableFile, sheet: str | None) -> list[Row]:
    """Returns the first rows of a file whose headers are not known yet."""
    if (text := _text_of(file, sheet)) is not None:
        return top_of_text(text)
    with _reading_a_workbook(file.name):
        return top_of_workbook(file.name, file.data, sheet)
