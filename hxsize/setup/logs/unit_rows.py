"""Which key and unit each column has, over each stretch of a table's rows; and the stretches joined again."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hxsize.arrays import Index
from hxsize.case.case import Case
from hxsize.case.readers import fold
from hxsize.case.schema.paths import PASS_THROUGH, numeric
from hxsize.errors import CaseError, quote
from hxsize.setup.logs.headers import Headers, Heading, split_unit
from hxsize.tables.table import Table, cell_text, check_size
from hxsize.units.measure import MAX_VALUE_LENGTH
from hxsize.units.messages import Mention, phrase
from hxsize.units.spelling import conversion

_UNITS_LABEL = re.compile(r"(eng\w*\.? ?|y_)?units?(_label)?|uom|eu", re.I)
_OTHER_LABEL = re.compile(r"descr\w*|(tag ?)?name|tag|(data ?)?type", re.I)
_NO_UNIT = ("", "-", "--", "n/a")


class Stretch(NamedTuple):
    table: Table
    headings: dict[int, Heading]


def _headings(case: Case, table: Table) -> dict[int, Heading]:
    found: dict[int, Heading] = {}
    faults, headers = list[str](), Headers(case, table.headers)
    for place, header in enumerate(table.headers):
        if heading := headers.heading(header):
            if heading.path in {each.path for each in found.values()}:
                by_number = f' Or map each by its number, as "#{place + 1}" = "{heading.path}".'
                otherwise = Mention(by_number * (header in table.headers[:place]), "by-number")
                words = "{table}: two columns give <{path}>. Keep one.{otherwise}"
                faults.append(phrase(words, table=table.name, path=heading.path, otherwise=otherwise))
            found[place] = heading
        elif key := headers.misspelt(header):
            words = (
                '{table}: the header {header} is nearly the key "{key}". Write it as "{key} [unit]", or {otherwise}.'
            )
            otherwise = Mention(
                f'add {quote(header)} = "{PASS_THROUGH}" to [columns] to pass it through', "pass-through"
            )
            faults.append(phrase(words, table=table.name, header=quote(header), key=key, otherwise=otherwise))
    present = {heading.path for heading in found.values()} | {PASS_THROUGH}
    present |= {clock[0] for clock in map(headers.clock, table.headers) if clock}
    faults += [
        f"columns.{tag}: {table.name} has no such header. Its headers are {', '.join(map(quote, table.headers[:20]))}."
        for tag, written in case.columns.items()
        if fold(split_unit(written)[0]) not in present
    ]
    if faults or not found:
        raise CaseError(
            *faults or [phrase('{table}: <no header names a key>, such as "tube.flow [kg/h]".', table=table.name)]
        )
    return found


def is_unit(text: str, path: str) -> bool:
    reader = numeric(path)
    try:
        return bool(text and reader and conversion(text, *reader.kinds))
    except CaseError:
        return False


def _units(cells: Sequence[Any], headings: dict[int, Heading], under_header: bool) -> list[str] | None:
    """Each column's unit, if this row is one of units."""
    texts = [cell_text(cell)[:MAX_VALUE_LENGTH] for cell in cells]
    units = [split_unit(text)[1] if not split_unit(text)[0] else text for text in texts]
    numbers = [place for place, heading in headings.items() if numeric(heading.path)]
    known = [place for place in numbers if is_unit(units[place], headings[place].path) and units[place] != "-"]
    labelled = 0 not in headings and bool(_UNITS_LABEL.fullmatch(texts[0].rstrip(":")))
    if any(re.match(r"[-+]?[.,]?\d", units[place]) for place in numbers if place not in known):
        return None
    if 0 not in headings and _OTHER_LABEL.fullmatch(texts[0]):
        return None
    # A title may well start with "Unit", so over the header that word alone is not enough.
    if (labelled and (known or under_header)) or (known and under_header):
        return [
            "" if unit.lower() in _NO_UNIT or (labelled and not place) else unit for place, unit in enumerate(units)
        ]
    return [unit * (place in known) for place, unit in enumerate(units)] if known else None


def _with_units(whole: Stretch, rows: slice, stated: list[list[str]]) -> Stretch:
    table, headings = whole
    headings = {
        place: replace(heading, units=(*heading.units, *(units[place] for units in stated if units[place])))
        if numeric(heading.path)
        else heading
        for place, heading in headings.items()
    }
    titles = table.headers
    for units in stated:
        titles = [
            f"{title} [{unit}]" if unit and not split_unit(title)[1] else title
            for title, unit in zip(titles, units, strict=True)
        ]
    return Stretch(
        replace(table, headers=titles, columns=[cells[rows] for cells in table.columns], lines=table.lines[rows]),
        headings,
    )


def stretches(case: Case, table: Table) -> Iterator[Stretch]:
    """A row of units counts over the header or under it. Among the data, it holds for the rows below."""
    whole, start = Stretch(table, _headings(case, table)), 0
    stated = [units for _, cells in table.above if (units := _units(cells, whole.headings, False))]
    for count, row in enumerate(table.wordy):
        cells, leading = [column[row] for column in table.columns], row == count and row < 10
        if (units := _units(cells, whole.headings, True)) and not leading:
            yield _with_units(whole, slice(start, row), stated)
            stated = []
        if units:
            stated, start = [*stated, units], row + 1
        elif leading and row == start and 0 not in whole.headings and _OTHER_LABEL.fullmatch(cell_text(cells[0])):
            start = row + 1
    yield _with_units(whole, slice(start, None), stated)


def joined(parts: list[Stretch]) -> tuple[Stretch, dict[int, Index]]:
    """One table, and the rows that each column covers. A key has a column for each unit that it comes in."""
    first = parts[0].table
    parts = [part for part in parts if len(part.table)]
    if not parts:
        raise CaseError(f"{first.name}: there are no rows under the header.")
    keys = {heading.path for heading in parts[0].headings.values()}
    pieces: dict[tuple[str, int, Heading | None], list[tuple[Index, Any]]] = {}
    count = 0
    for table, headings in parts:
        if odd := keys ^ {heading.path for heading in headings.values()}:
            words = "{table}, line {line}: only some of the headers have <{key}>. Split the file here."
            raise CaseError(phrase(words, table=first.name, line=table.lines[0], key=min(odd)))
        for place, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True)):
            key = header, table.headers[:place].count(header), headings.get(place)
            pieces.setdefault(key, []).append((count + np.arange(len(table)), cells))
        check_size(first.name, count := count + len(table), len(pieces))
    columns, covered = [], {}
    for place, each in enumerate(pieces.values()):
        rows, cells = each[0] if len(each) == 1 else map(np.concatenate, zip(*each, strict=True))
        columns.append(cells if len(rows) == count else np.full(count, "", dtype=cells.dtype))
        if len(rows) < count:
            columns[-1][rows], covered[place] = cells, rows
    whole = replace(
        first,
        headers=[header for header, _, _ in pieces],
        columns=columns,
        lines=np.concatenate([part.table.lines for part in parts]),
        ragged={line: fault for part in parts for line, fault in part.table.ragged.items()},
    )
    return Stretch(whole, {place: key[2] for place, key in enumerate(pieces) if key[2]}), covered
