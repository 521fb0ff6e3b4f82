"""Finds a table's column of dates, in the forms in which logs are saved."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array
from hxsize.tables.table import Table, cell_text

EPOCH = datetime(1970, 1, 1)
_FORMS = (
    "%Y-%m-%d",
    "%d-%b-%y",
    "%d-%b-%Y",
    "%b-%d-%Y",
    "%d-%B-%Y",
    "%B-%d-%Y",
    "%d-%m-%Y",
    "%m-%d-%Y",
    "%d-%m-%y",
    "%m-%d-%y",
)
_STAMP = re.compile(r"(\w+[-./ ]+\w+[-./, ]+\d+)(?:[ T_,]+(\d+):(\d+)(?::(\d+(?:[.,]\d+)?))? ?([AP]M)?.*)?", re.I)


class Dates(NamedTuple):
    header: str
    days: Array  # since `EPOCH`; NaN where a cell is no date
    ambiguous: bool  # day and month could be either way round


@lru_cache(maxsize=4096)
def _day(text: str, form: str) -> float:
    return (datetime.strptime(re.sub(r"[-./, ]+", "-", text), form) - EPOCH).days


def _moment(form: str, cell: object) -> float:
    if isinstance(cell, date):
        seconds = 3600 * cell.hour + 60 * cell.minute + cell.second if isinstance(cell, datetime) else 0
        return cell.toordinal() - EPOCH.toordinal() + seconds / 86400
    with suppress(ValueError):
        if match := _STAMP.fullmatch(cell_text(cell)[:60]):
            hour, minute, second = (float((each or "0").replace(",", ".")) for each in match.groups()[1:4])
            hour = hour % 12 + 12 * (match[5].upper() == "PM") if match[5] else hour
            return _day(match[1], form) + (3600 * hour + 60 * minute + second) / 86400
    return np.nan


def dates_of(table: Table) -> Dates | None:
    """The first column of which nine cells in ten are dates, and not all the same."""
    for header, cells in zip(table.headers, table.columns, strict=True):
        some = cells[:: 1 + len(cells) // 500].tolist()
        readers: list[Callable[[object], float]] = [partial(_moment, form) for form in _FORMS]
        tried = {
            read: np.array(list(map(read, some))) for read in readers if np.isfinite(list(map(read, some[:5]))).any()
        }
        if tried and (most := max(np.isfinite(days).mean() for days in tried.values())) >= 0.9:
            best, *rivals = (read for read, days in tried.items() if np.isfinite(days).mean() == most)
            days = np.array(list(map(best, cells.tolist())))
            if np.nanmax(days) > np.nanmin(days):
                return Dates(header, days, any(not np.array_equal(tried[best], tried[each], True) for each in rivals))
    return None
