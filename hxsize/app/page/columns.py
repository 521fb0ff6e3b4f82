"""A dropped log's columns: what each is mapped to, or else what it is likely to be."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from hxsize.app.form.fields import draft_of
from hxsize.app.page.asked import Asked, Reply
from hxsize.app.page.suggestions import Unmapped, suggestions
from hxsize.case.schema.paths import MEASUREMENTS
from hxsize.errors import CaseError
from hxsize.setup.logs.headers import Headers, split_unit
from hxsize.tables.read import read_tables
from hxsize.tables.table import Table, cell_text, is_number, with_numbers
from hxsize.units.numbers import split_number


def _table(asked: Asked, headers: Headers) -> Table:
    """The wordiest row is the header. A file that has none gets its columns' numbers."""
    file, sheet = asked.file(), asked.part("sheet", str, "") or None

    def recognise(cell: str) -> float:
        return headers.recognise(cell) or 5e-4 * bool(cell and not is_number(cell))

    with suppress(CaseError):
        table = read_tables(file, recognise, sheet)[0]
        if 2 * sum(map(is_number, table.headers)) < len(table.headers):
            return replace(table, headers=with_numbers(table.headers, headers.numbered))
    table = read_tables(file, headers.recognise, sheet, headers.numbered or [2])[0]
    return replace(table, headers=[re.sub(r"^column (?=\d+$)", "#", each) for each in table.headers])


def _median(cells: list[object]) -> float:
    numbers = list[float]()
    for cell in filter(is_number, cells):
        with suppress(CaseError):
            number, rest = split_number(cell_text(cell))
            numbers += [] if rest else [number]  # a date starts as a number does
    return float(np.median(numbers)) if 2 * len(numbers) > len(cells) else np.nan


def columns(asked: Asked) -> Reply:
    headers = Headers(
        draft_of({path: text for path, text in asked.entries.items() if path.startswith("columns.")}, False)
    )
    table, found, unmapped = _table(asked, headers), [], []
    for header, cells in zip(table.headers, table.columns, strict=True):
        some = cells[:: max(len(cells) // 50, 1)].tolist()
        heading, clock, tag = headers.heading(header), headers.clock(header), headers.tag(header)
        key, units = (heading.path, heading.units) if heading else (clock[0], clock[1:]) if clock else ("", ())
        first = cell_text(next(filter(is_number, some), some[0] if some else ""))[:24]
        unit = next(filter(None, units), split_unit(header)[1])
        found.append({"header": header, "tag": tag or header, "first": first, "key": key, "unit": unit})
        unmapped += [] if key or tag else [Unmapped(header, first, _median(some))]
    suggested = suggestions(unmapped, {each["key"] for each in found}, asked.draft)
    return {
        "columns": [each | {"suggested": suggested.get(each["header"])} for each in found],
        "rows": len(table),
        "measured": list(MEASUREMENTS),
    }
