"""Rows gathered under their headers. A file may hold several headers, each over its own stretch of rows."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hxsize.arrays import Index
from hxsize.errors import CaseError
from hxsize.units.messages import Mention, phrase

MAX_ROWS = 2_000_000
MAX_COLUMNS = 1000
MAX_TABLE_CELLS = 40_000_000
MAX_HEADERS = 20_000
ABOVE_HEADER = 100  # lines in which the header is looked for
_BLOCK = 5000
_NUMBER = re.compile(r"\s*[-+]?[.,]?\d[\d.,' eE+-]*$")

Row = tuple[int, Sequence[Any]]
# How strongly a cell looks like the header of a known column: 1 if it is one, and 0 if not at all.
Recognise = Callable[[str], float]


@dataclass(frozen=True)
class Table:
    """Cells by column: text from a text file, and whatever a workbook or a program holds."""

    name: str
    headers: list[str]
    columns: list[NDArray[Any]]
    lines: Index
    ragged: dict[int, str] = field(default_factory=dict)  # the fault of each line that does not fit the header
    delimiter: str | None = None  # of a text file
    remarks: tuple[str, ...] = ()
    above: Sequence[Row] = ()  # the rows over the header
    wordy: Sequence[int] = ()  # the rows with no number in a known column

    def __len__(self) -> int:
        return len(self.lines)


def cell_text(cell: object) -> str:
    return "" if cell is None else str(cell).strip()


def is_number(cell: object) -> bool:
    return bool(_NUMBER.match(cell)) if isinstance(cell, str) else isinstance(cell, int | float)


def numbers_in(rows: Iterable[Row]) -> int:
    return sum(is_number(cell) for _, cells in rows for cell in cells[:MAX_COLUMNS])


def score(cells: Sequence[Any], recognise: Recognise) -> float:
    return sum(recognise(" ".join(cell.split())) for cell in cells[:MAX_COLUMNS] if isinstance(cell, str))


def best_header(rows: Sequence[Row], recognise: Recognise) -> tuple[float, int]:
    """The greatest score, and the place of the first row that names a known column; or else of the nearest."""
    scores = [score(cells, recognise) for _, cells in rows]
    if not scores:
        return 0.0, 0
    best = int(np.argmax(scores))
    # An earlier row that names fewer is a title, unless numbers stand under it.
    for place in (place for place in range(best) if scores[place] >= 1.0):
        known = [at for at, cell in enumerate(rows[place][1]) if score([cell], recognise) >= 1.0]
        if any(all(at < len(cells) and is_number(cells[at]) for at in known) for _, cells in rows[place + 1 : best]):
            return scores[best], place
    return scores[best], best


def with_numbers(header: Sequence[Any], numbered: Collection[int]) -> list[Any]:
    """A column that is mapped by its number has that before its name, unless a header is already so named."""
    names = [cell_text(cell) for cell in header]
    wanted = {each for each in numbered if not any(re.match(rf"#{each}\b", name) for name in names)}
    return [f"#{at} {name}".strip() if at in wanted else name for at, name in enumerate(names, start=1)]


def headed(rows: Sequence[Row], recognise: Recognise, numbered: Collection[int]) -> tuple[float, int, Row | None]:
    """The header's score, the place of the first row after it, and the header. Numbered columns need none."""
    best, place = best_header(rows, recognise)
    if numbered and best < 1.0:
        data = (
            at
            for at, (_, cells) in enumerate(rows)
            # One of them may hold dates, or words that pass through.
            if max(numbered) <= len(cells) and 2 * sum(is_number(cells[each - 1]) for each in numbered) >= len(numbered)
        )
        if (first := next(data, None)) is not None:
            (line, cells), over = rows[first], rows[first - 1][1] if first else ()
            worded = len(over) == len(cells) and not any(map(is_number, over))
            return (
                float(len(numbered)),
                first,
                (line - 1, with_numbers(over if worded else [""] * len(cells), numbered)),
            )
    if not best:
        return 0.0, 0, None
    return best, place + 1, (rows[place][0], with_numbers(rows[place][1], numbered) if numbered else rows[place][1])


def no_header(name: str) -> CaseError:
    advice = Mention(
        'Head a column like "tube.flow [kg/h]", or map your own headers in [columns]. '
        'With no header, map each column by its number, as "#2" = "tube.flow [kg/h]".',
        "map-columns",
    )
    return CaseError(phrase("{name}: <no header names a key>. {advice}", name=name, advice=advice))


def check_size(name: str, rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise CaseError(f"{name}: it has more than the limit of {MAX_COLUMNS} columns.")
    if rows > MAX_ROWS or rows * columns > MAX_TABLE_CELLS:
        raise CaseError(
            f"{name}: it exceeds the limit of {MAX_ROWS:,} rows, or of {MAX_TABLE_CELLS:,} in rows times columns. "
            "Split it, or remove the columns that are not needed."
        )


class _Stretch:
    """The rows under one header, packed block by block."""

    def __init__(self, header: Sequence[Any], above: Sequence[Row], text: bool, recognise: Recognise) -> None:
        self.headers, self.above, self.text = [" ".join(cell_text(cell).split()) for cell in header], above, text
        while not self.headers[-1] and len(self.headers) > MAX_COLUMNS:
            self.headers.pop()
        self.known = [place for place, each in enumerate(self.headers[:MAX_COLUMNS]) if recognise(each) >= 1.0]
        self.named = max(place for place, each in enumerate(self.headers) if each) + 1
        self.pending: list[Sequence[Any]] = []
        self.blocks: list[list[NDArray[Any]]] = []
        self.lines: list[int] = []
        self.wordy: list[int] = []
        self.ragged: dict[int, str] = {}
        self.short: dict[int, int] = {}

    def has_number(self, cells: Sequence[Any]) -> bool:
        return any(place < len(cells) and is_number(cells[place]) for place in self.known)

    def add(self, line: int, cells: Sequence[Any]) -> None:
        width = len(self.headers)
        if len(cells) > width and self.text:
            if extra := " | ".join(text for cell in cells[width:] if (text := cell.strip())):
                self.ragged[line] = f"it has more cells than the header ({extra[:200]}). Is a comma or a quote astray?"
            cells = cells[:width]
        elif len(cells) > width:  # a note beside the row
            self.headers += [""] * (len(cells) - width)
        elif len(cells) < self.named and self.text:
            self.short[line] = len(cells)
        self.lines.append(line)
        self.pending.append(cells)

    def take_back(self, first_cell: str) -> list[Row]:
        """Removes the last rows, from the one that starts so."""
        starts = [place for place, cells in enumerate(self.pending) if cells[0] == first_cell]
        count = len(self.pending) - starts[-1] if starts else 0
        rows = [(self.lines.pop(), self.pending.pop()) for _ in range(count)][::-1]
        self.wordy = [row for row in self.wordy if row < len(self.lines)]
        return rows

    def pack(self, keep: int = 0) -> None:
        dtype: Any = np.dtypes.StringDType() if self.text else object
        cut = len(self.pending) - keep
        rows, self.pending = self.pending[:cut], self.pending[cut:]
        if rows:
            self.blocks.append([np.array(cells, dtype=dtype) for cells in zip_longest(*rows, fillvalue="")])

    def table(self, name: str, delimiter: str | None, remarks: tuple[str, ...]) -> Table:
        self.pack()
        sizes, kept = [len(block[0]) for block in self.blocks], {}
        dtype: Any = np.dtypes.StringDType() if self.text else object
        for place, header in enumerate(self.headers):
            if header or any(self.blocks):
                parts = [
                    block.pop(0) if block else np.full(size, "", dtype)
                    for block, size in zip(self.blocks, sizes, strict=True)
                ]
                cells = np.concatenate([np.empty(0, dtype), *parts])
                if header or any(map(cell_text, cells)):
                    kept[place] = cells
        # Writers leave off empty cells at the end. That is only safe where those would hold words.
        needed = 0
        for place in reversed([place for place in kept if self.short and place >= min(self.short.values())]):
            if place in self.known or any(map(is_number, kept[place])):
                needed = place + 1
                break
        words = "columns, so its cells may be out of place."
        short = {
            line: f"it fills {count} of {self.named} {words}" for line, count in self.short.items() if count < needed
        }
        lines, titles = (
            np.array(self.lines, dtype=np.intp),
            [self.headers[place] or f"column {place + 1}" for place in kept],
        )
        faults = {line: fault for line, fault in (short | self.ragged).items() if self.lines and line <= self.lines[-1]}
        above = [(line, [cells[place] if place < len(cells) else "" for place in kept]) for line, cells in self.above]
        return Table(name, titles, list(kept.values()), lines, faults, delimiter, remarks, above, self.wordy)


def assemble(
    name: str,
    rows: Iterable[Row],
    above: Sequence[Row],
    recognise: Recognise,
    delimiter: str | None,
    remarks: tuple[str, ...] = (),
) -> Iterator[Table]:
    """A table for each header. The first row is one, and empty rows are left out."""
    rows = iter(rows)
    stretch, count, headers = _Stretch(next(rows)[1], above, bool(delimiter), recognise), 0, 1
    for line, cells in rows:
        if not stretch.has_number(cells):
            if not any(map(cell_text, cells[: len(stretch.headers) if not delimiter else None])):
                continue
            if score(cells, recognise) >= 1.0:
                # LabVIEW opens each segment with a block of its own, which holds numbers.
                block = (
                    stretch.take_back("Channels")
                    if stretch.pending and "End_of_Header" in str(stretch.pending[-1][0])
                    else []
                )
                block = block or list(zip(stretch.lines[-3:], stretch.pending[-3:], strict=False))
                yield stretch.table(name, delimiter, remarks)
                stretch, headers = _Stretch(cells, block, bool(delimiter), recognise), headers + 1
                if headers > MAX_HEADERS:
                    raise CaseError(
                        f"{name}: it has more than the limit of {MAX_HEADERS:,} headers. Remove the repeats."
                    )
                continue
            stretch.wordy.append(len(stretch.lines))
        check_size(name, count := count + 1, max(len(stretch.headers), 0 if delimiter else len(cells)))
        stretch.add(line, cells)
        if len(stretch.pending) > _BLOCK:
            stretch.pack(keep=ABOVE_HEADER)
    yield stretch.table(name, delimiter, remarks)
