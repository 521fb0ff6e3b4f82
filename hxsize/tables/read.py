"""Reads the tables in a file, whichever sort it is."""

import warnings
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from hxsize.errors import CaseError
from hxsize.files import decode
from hxsize.tables.table import Recognise, Table, check_size
from hxsize.tables.text import text_tables
from hxsize.tables.workbook import workbook_tables

MAX_FILE_BYTES = 500_000_000
_SPARE_LINES = 1000


@dataclass(frozen=True)
class TableFile:
    """A file's bytes. Its name only serves in messages."""

    name: str
    data: bytes


def read_tables(
    file: TableFile, recognise: Recognise, sheet: str | None, numbered: Collection[int] = ()
) -> list[Table]:
    """One for each header in the file. `numbered` are the columns, from 1, that the case maps by their numbers."""
    name, data = file.name, file.data
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise CaseError(f"{name}: this is an old or protected workbook. Save it as .xlsx or .csv.")
    if not data.startswith(b"PK\x03\x04"):
        if sheet is not None:
            raise CaseError(f"sheet: {name} is text, and only a workbook has sheets. Leave it out.")
        # Blank lines are no rows, and the heading of a table may take some more.
        lines = data.count(b"\n") - data.count(b"\n\n") - data.count(b"\n\r\n")
        check_size(name, lines - _SPARE_LINES, 1)
        return text_tables(name, decode(data, Path(name)), recognise, numbered)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            return workbook_tables(name, data, recognise, sheet, numbered)
    except CaseError:
        raise
    except Exception as error:  # a damaged workbook fails in zipfile, XML or openpyxl, with no common type
        raise CaseError(f"{name}: this workbook cannot be read ({error}). Save it again as .xlsx or .csv.") from None
