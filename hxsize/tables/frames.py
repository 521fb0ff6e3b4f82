"""A table that a program gives: a mapping of columns, a pandas or polars frame, or a list of records."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hxsize.errors import CaseError, quote
from hxsize.tables.table import Table, check_size
from hxsize.units.measure import is_quantity

_FORMS = "a path, a mapping from headers to columns, a pandas or polars DataFrame, or a list of records"


def _named_columns(given: Any) -> Iterator[tuple[object, Any]]:
    if isinstance(given, Mapping):
        yield from given.items()
    elif hasattr(given, "iloc") and hasattr(given, "columns"):
        if given.index.names != [None] or given.index.tolist() != list(range(len(given))):
            given = given.reset_index(allow_duplicates=True)
        for label, cells in given.items():
            words = [str(each) for each in label if each != ""] if isinstance(label, tuple) else [str(label)]
            yield f"{words[0]} [{words[1].strip('[]()')}]" if len(words) == 2 else " ".join(words), cells
    elif hasattr(given, "get_columns"):
        yield from ((each.name, each.to_list()) for each in given.get_columns())
    elif isinstance(given, np.ndarray) and given.dtype.names:
        yield from ((name, given[name]) for name in given.dtype.names)
    elif (
        isinstance(given, list | tuple)
        and given
        and all(isinstance(each, Mapping) or hasattr(each, "_asdict") for each in given)
    ):
        records = [each if isinstance(each, Mapping) else each._asdict() for each in given]
        names = dict.fromkeys(name for record in records for name in record)
        check_size("table", len(records), len(names))
        yield from ((name, [record.get(name) for record in records]) for name in names)
    else:
        raise CaseError(f"table: a {type(given).__name__} like this is not a table. Expected {_FORMS}.")


def _cells(header: str, given: Any) -> NDArray[Any]:
    """Python's own objects, with None for whatever is missing or masked."""
    if hasattr(given, "isna"):
        return np.where(given.isna().to_numpy(), np.array(None), given.astype(object).to_numpy())
    if isinstance(given, np.ndarray):
        given = np.atleast_1d(given.astype(f"{given.dtype.kind}8[us]") if given.dtype.kind in "mM" else given).tolist()
    listed = list(given) if hasattr(given, "__iter__") and not isinstance(given, str | bytes | Mapping) else [given]
    cells = np.empty(len(listed), dtype=object)
    for row, cell in enumerate(listed):
        if isinstance(cell, list | tuple | Mapping):
            raise CaseError(f"table, column {quote(header)}: give one plain value for each row.")
        missing = cell is np.ma.masked or type(cell).__name__ in ("NAType", "NaTType")
        cells[row] = None if missing else cell.astype("M8[us]").item() if isinstance(cell, np.datetime64) else cell
    return cells


def program_table(given: object) -> tuple[Table, dict[int, Any]]:
    """The table, and a quantity in the unit of each column that came as one. No row is left out."""
    headers, columns, units = [], [], {}
    for place, (header, cells) in enumerate(_named_columns(given)):
        cells = getattr(getattr(cells, "array", None), "quantity", cells)  # of pint-pandas
        if is_quantity(cells):
            units[place], cells = type(cells)(1.0, cells.units), cells.magnitude
        headers.append(str(header))
        columns.append(_cells(str(header), cells))
    if len({len(cells) for cells in columns}) != 1:
        raise CaseError("table: give one or more columns, all of the same length.")
    check_size("table", len(columns[0]), len(columns))
    top = range(min(len(columns[0]), 5))  # where a row of units could stand
    wordy = [row for row in top if all(isinstance(cells[row], str | None) for cells in columns)]
    return Table("table", headers, columns, np.arange(1, len(columns[0]) + 1), wordy=wordy), units
