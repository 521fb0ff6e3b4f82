"""Finds the header of a log that nobody has mapped yet, and what the rows round it say of each column."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, time
from typing import Any, NamedTuple

from hxsize.app.mapping.words import sort_of_unit
from hxsize.errors import CaseError
from hxsize.setup.logs.headers import Headers
from hxsize.tables.read import TableFile, read_tables, top_rows
from hxsize.tables.table import Row, Table, cell_text, is_number

_DESCRIBES = re.compile(r"descr\w*|(data ?)?type|comments?|(eng\w*\.? ?)?units?|uom", re.I)


class Headed(NamedTuple):
    table: Table
    line: int | None  # of the header, if there is one
    choices: list[tuple[int, str]]  # the rows that could be the header, each with its start
    around: list[str]  # for each column, the words of its group and of its description
    units: list[str]  # for each column, from a row of units
    first_row: int  # of the table's rows, the first that holds data


def _texts(cells: Sequence[Any]) -> list[str]:
    return [" ".join(cell_text(cell).split()) for cell in cells]


def _holds_data(cells: Sequence[Any]) -> bool:
    filled = [cell for cell in cells if cell_text(cell)]
    figures = sum(isinstance(cell, date | time) or bool(re.match(r"[-+]?[.,]?\d", cell_text(cell))) for cell in filled)
    return any(map(is_number, filled)) and 2 * figures >= len(filled)


def _units_in(cells: Sequence[Any]) -> list[str] | None:
    units = [text.strip("[]()") for text in _texts(cells)]
    known = sum(bool(sort_of_unit(each)) for each in units)
    return units if 2 * known >= max(sum(map(bool, units)), 1) else None


def _rows_above_the_data(rows: list[Row]) -> tuple[list[Row], int]:
    """Also returns the number of columns. A title may hold numbers too, but then no row of data follows it."""
    rows = [row for row in rows if any(_texts(row[1]))]
    widths = [len(cells) for _, cells in rows if _holds_data(cells)]
    width = sorted(widths)[len(widths) // 2] if widths else 0
    is_data = [_holds_data(cells) and 2 * len(cells) > width for _, cells in rows]
    starts = (place for place in range(len(rows)) if all(is_data[place : place + 2]))
    return rows[: next(starts, is_data.index(True) if any(is_data) else len(rows))], width


def _likeliest(above: list[Row], width: int) -> int | None:
    """It is the last full row over the data that gives neither units nor descriptions."""
    full = [(line, cells) for line, cells in above if sum(map(bool, _texts(cells))) >= 0.6 * width]
    plain = [line for line, cells in full if not (_units_in(cells) or _DESCRIBES.fullmatch(cell_text(cells[0])))]
    return max(plain or [line for line, _ in full], default=None)


def _groups(cells: Sequence[Any], headers: list[str]) -> list[str]:
    """A group's name stands over its first column. A title has one cell, or no gap and no name twice."""
    texts = _texts(cells)[: len(headers)]
    texts += [""] * (len(headers) - len(texts))
    names = [each for each in texts if each]
    has_gaps = "" in texts[next((place for place, each in enumerate(texts) if each), 0) :]
    are_groups = len(names) > 1 and (has_gaps or len({*names}) < len(names) or len({*headers}) < len(headers))
    groups = [""]
    for text in texts:
        groups.append((text or groups[-1]) * are_groups)
    return groups[1:]


def _table(file: TableFile, sheet: str | None, cells: Sequence[Any] | None, width: int) -> Table:
    if cells is not None:
        names = {*_texts(cells)} - {""}
        return read_tables(file, lambda cell: float(cell in names), sheet)[0]
    table = read_tables(file, lambda cell: float(bool(re.match(r"#\d", cell))), sheet, range(1, width + 1))[0]
    return replace(table, headers=[re.sub(r"^(#\d+) .*", r"\1", each) for each in table.headers])


def headed(file: TableFile, sheet: str | None, headers: Headers, chosen: int | None) -> Headed:
    """The header is the `chosen` line, or else the row that the case already maps, or else the likeliest."""
    above, width = _rows_above_the_data(top_rows(file, sheet))
    choices, table = [(line, ", ".join(filter(None, _texts(cells)))[:60]) for line, cells in above], None
    line = chosen if chosen in dict(above) else None
    with suppress(CaseError):
        known = read_tables(file, headers.recognise, sheet)[0] if line is None else None
        if known and any(map(headers.heading, known.headers)):
            table, names = known, {*known.headers}
            line = next((line for line, cells in above if names >= {*_texts(cells)} - {""}), None)
    if table is None:
        if not width:
            raise CaseError(f"{file.name}: no row of it holds numbers.")
        line = line or _likeliest(above, width)
        table = _table(file, sheet, dict(above).get(line or 0), width)
    count = next((place for place, row in enumerate(table.wordy) if row != place), len(table.wordy))
    over = [cells for _, cells in table.above if any(_texts(cells))][-2:]
    under = [[column[row] for column in table.columns] for row in range(min(count, 5, len(table) - 1))]
    blank = [""] * len(table.headers)
    units = next(filter(None, map(_units_in, [*under, *over])), blank)
    groups = next((_groups(cells, table.headers) for cells in over[::-1] if not _units_in(cells)), blank)
    described = [_texts(cells) for cells in under if not _units_in(cells)]
    around = [" ".join(each).strip() for each in zip(groups, *described, strict=True)]
    return Headed(table, line, choices, around, units, len(under))
