"""A dropped log's columns: what each is mapped to, or else what it is likely to be."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from hxsize.app.form.fields import draft_of
from hxsize.app.mapping.header import Headed, headed
from hxsize.app.mapping.streams import Grouping, groupings
from hxsize.app.mapping.words import LoggedColumn, clock_of, name_and_unit, reading_of
from hxsize.app.page.asked import Asked, Reply
from hxsize.case.schema.paths import MEASUREMENTS
from hxsize.errors import CaseError
from hxsize.setup.logs.headers import Headers
from hxsize.tables.table import cell_text, is_number, with_numbers
from hxsize.units.numbers import split_number


def _median(cells: list[object]) -> float:
    numbers = list[float]()
    for cell in filter(is_number, cells):
        with suppress(CaseError):
            number, rest = split_number(cell_text(cell), "," if "," in str(cell) and "." not in str(cell) else None)
            numbers += [] if rest else [number]  # a date starts as a number does
    return float(np.median(numbers)) if 2 * len(numbers) > len(cells) else np.nan


def _with_places(found: Headed, numbered: list[int]) -> Headed:
    """A column that shares its name with another, or has none, goes by its place."""
    names = [each.lower() for each in found.table.headers]
    places = [place for place, name in enumerate(names, start=1) if names.count(name) > 1 or name == f"column {place}"]
    headers = with_numbers(found.table.headers, {*places, *numbered})
    return found._replace(table=replace(found.table, headers=headers))


def _answer(grouping: Grouping, described: list[Reply]) -> Reply:
    in_the_tube = [
        described[each.reading.place]["header"] for path, each in grouping.options.items() if path.startswith("tube")
    ]
    return {
        "stream": "hot" if grouping.hot == "tube" else "cold",
        "columns": in_the_tube,
        "keys": {each.reading.place: (path, each.unit) for path, each in grouping.options.items()},
    }


def columns(asked: Asked) -> Reply:
    case = draft_of({path: text for path, text in asked.entries.items() if path.startswith("columns.")}, False)
    chosen = int(line) if (line := asked.part("header", str, "")).isdecimal() else None
    found = headed(asked.file(), asked.part("sheet", str, "") or None, Headers(case), chosen)
    plain, found = found.table.headers, _with_places(found, Headers(case).numbered)
    table, headers = found.table, Headers(case, found.table.headers)
    has_hot_letter = any(each.lower().endswith((" h", "_h", ",h")) for each in plain)
    described: list[Reply] = []
    readings, mapped = list[LoggedColumn](), dict[str, LoggedColumn | None]()
    for place, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True)):
        some = cells[found.first_row :: max(len(cells) // 50, 1)].tolist()
        heading, clock, tag = headers.heading(header), headers.clock(header), headers.tag(header)
        key, units = (heading.path, heading.units) if heading else (clock[0], clock[1:]) if clock else ("", ())
        first, median = cell_text(next(filter(is_number, some), some[0] if some else ""))[:24], _median(some)
        name, stated = name_and_unit(plain[place], has_hot_letter)
        unit = next(filter(None, (*units, stated, found.units[place])), "")
        reading = reading_of(place, name, found.around[place], unit, median)
        if key:
            mapped[key] = reading
        elif reading and not tag:
            readings.append(reading)
        described.append(
            {
                "header": f"{found.around[place][:30]}: {header}"
                if header != plain[place] and found.around[place]
                else header,
                "tag": tag or (f"#{place + 1}" if header.startswith(f"#{place + 1}") else header),
                "first": first,
                "key": key,
                "unit": unit,
                "clock": None if key or tag else clock_of(plain[place], first, median),
                # One whose name is near a key would be refused, unless the case says that it passes through.
                "refusable": bool(headers.misspelt(header)),
            }
        )
    answers = [_answer(each, described) for each in groupings(readings, mapped, asked.draft) if each.options]
    return {
        "columns": described,
        "answers": answers,
        "rows": len(table) - found.first_row,
        "header": found.line,
        "headers": found.choices,
        "measured": list(MEASUREMENTS),
    }
