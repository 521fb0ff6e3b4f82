"""Finds the tables in delimited text."""

import csv
import re
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice

from hxsize.errors import CaseError
from hxsize.tables.table import ABOVE_HEADER, Recognise, Row, Table, assemble, headed, is_number, no_header, numbers_in

_WRAPPED = 40  # lines that a header's quoted cells may take


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end]
        start = end


def _swallows(lines: Iterable[str], delimiter: str, width: int) -> bool:
    """Whether the lines of one record would do as rows of their own. A cell's own line breaks would not."""
    first, *others = (line.split(delimiter) for line in lines)
    return len(first) >= width and any(len(cells) == width and any(map(is_number, cells)) for cells in others)


def _records(name: str, lines: Iterator[str], delimiter: str, before: int) -> Iterator[Row]:
    latest: deque[str] = deque(maxlen=1000)
    ended = False

    def remembered() -> Iterator[str]:
        nonlocal ended
        for each in lines:
            latest.append(each)
            yield each
        ended = True

    reader, line, width = csv.reader(remembered(), delimiter=delimiter, skipinitialspace=True), before + 1, 0
    try:
        for cells in reader:
            if len(latest) > 1 and width and (ended or _swallows(latest, delimiter, width)):
                raise csv.Error("a quote that opens here swallows the rows below")
            yield line, cells
            line, width = before + reader.line_num + 1, width or len(cells)
            latest.clear()
    except csv.Error as error:
        raise CaseError(f"{name}, line {line}: {error}. Close or remove the quote.") from None


def _starting_at_each(top: list[str], delimiter: str) -> list[Row]:
    """The record that would start on each line, as a title may hold a stray quote."""

    def record(place: int) -> list[str]:
        try:
            return next(csv.reader(top[place : place + _WRAPPED], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error:
            return []

    return [(place + 1, record(place)) for place in range(min(len(top), ABOVE_HEADER))]


def _parted_by_spaces(top: list[str]) -> list[Row]:
    """A unit in brackets stays with the name before it."""
    words = re.compile(r"""(?:"[^"]*"|[^\s\[(]+)(?: ?\[[^]]*]| ?\([^)]*\))?|\[[^]]*]|\([^)]*\)""")
    return [
        (place + 1, [each.strip('"') for each in words.findall(line[:5000])])
        for place, line in enumerate(top[:ABOVE_HEADER])
    ]


def _delimiter_of_the_rows(tops: dict[str, list[Row]], own: str, first: int, width: int) -> str:
    """The header's own, unless it leaves the rows in too few cells, and another parts them into just enough."""

    def widths(delimiter: str) -> list[int]:
        return [
            len(cells)
            for _, cells in tops[delimiter][first : first + 9]
            if any(map(is_number, cells)) or len(cells) == 1
        ]

    def fits(delimiter: str) -> bool:
        return 2 * widths(delimiter).count(width) > len(widths(delimiter))

    if width == 1 or (
        own != " " and max(widths(own), default=width) >= width and not _holds_another(tops[own][first:])
    ):
        return own
    return next(filter(fits, tops), own)


def _holds_another(rows: list[Row]) -> bool:
    """Whether the first cells are numbers that a tab or a semicolon joins, as where decimal commas were split."""
    return bool(rows) and all(any(re.search(r"\d[\t;]-?\d", cell) for cell in cells) for _, cells in rows[:3])


def _tops(text: str) -> dict[str, list[Row]]:
    top = [line[:100_000] for line in islice(_lines(text), ABOVE_HEADER + _WRAPPED)]
    return {delimiter: _starting_at_each(top, delimiter) for delimiter in "\t;,|"} | {" ": _parted_by_spaces(top)}


def text_tables(name: str, text: str, recognise: Recognise, numbered: Collection[int]) -> list[Table]:
    tops = _tops(text)
    found = {delimiter: headed(rows, recognise, numbered) for delimiter, rows in tops.items()}
    own = max("\t;,|", key=lambda each: found[each][0])
    own = " " if found[own][0] < 1.0 <= found[" "][0] else own  # a title's words might pass for a header
    _, first, header = found[own]
    if header is None:
        raise no_header(name)
    delimiter, above = _delimiter_of_the_rows(tops, own, first, len(header[1])), tops[own][: max(first - 1, 0)]
    lines = islice(_lines(text), first, None)
    if delimiter == own != " " and not numbered:  # the header may run over several lines
        rows = _records(name, islice(_lines(text), first - 1, None), delimiter, first - 1)
    else:
        rows = chain([header], _records(name, map(str.strip, lines) if delimiter == " " else lines, delimiter, first))
    return list(assemble(name, rows, above, recognise, "\t" if delimiter == " " else delimiter, ()))


def top_of_text(text: str) -> list[Row]:
    """Returns the first rows, parted by the delimiter that makes most of their cells numbers."""
    return max(_tops(text).values(), key=numbers_in)
