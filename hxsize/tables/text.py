"""Finds the tables in delimited text."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from hxsize.errors import CaseError
from hxsize.tables.table import ABOVE_HEADER, Recognise, Row, Table, assemble, best_header, is_number, no_header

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


def text_tables(name: str, text: str, recognise: Recognise) -> list[Table]:
    top = [line[:100_000] for line in islice(_lines(text), ABOVE_HEADER + _WRAPPED)]
    tops = {delimiter: _starting_at_each(top, delimiter) for delimiter in "\t;,|"}
    found = {delimiter: best_header(rows, recognise) for delimiter, rows in tops.items()}
    delimiter = max(found, key=lambda each: found[each][0])
    score, place = found[delimiter]
    if not score:
        raise no_header(name)
    rows = _records(name, islice(_lines(text), place, None), delimiter, place)
    return list(assemble(name, rows, tops[delimiter][:place], recognise, delimiter))
