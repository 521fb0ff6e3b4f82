"""Reads a column of dates, or of times of day, in the forms in which logs are saved."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxsize.arrays import Array
from hxsize.tables.table import cell_text

EPOCH, DAY = datetime(1970, 1, 1), 86400.0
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
_YEAR_FIRST = "%y-%m-%d"
_CLOCK = r"(\d+):(\d+)(?::(\d+(?:[.,]\d+)?))?\s*(?:([AP])\.? ?M\b\.?)?\s*(?:Z|UTC|GMT)?(?:([+-])(\d\d?):?(\d\d)?)?"
_STAMP = re.compile(rf"(\w+[-./ ]+\w+[-./, ]+\d+)(?:[ T_,]+{_CLOCK}.*)?", re.I)
_SERIAL = re.compile(r"[2-7]\d{4}(?:[.,]\d+)?")  # a spreadsheet's count of days, from 1954 to 2119
_SERIAL_EPOCH = 25569


class Dates(NamedTuple):
    header: str
    days: Array  # since `EPOCH`; NaN where a cell is no date
    ambiguous: bool  # day and month could be either way round
    remark: str | None = None


@lru_cache(maxsize=4096)
def _day(text: str, form: str) -> float:
    return (datetime.strptime(re.sub(r"[-./, ]+", "-", text), form) - EPOCH).days


def _seconds(clock: tuple[str | None, ...]) -> float:
    """Since midnight, in universal time if there is an offset."""
    hour, minute, second, _, _, ahead, minutes_ahead = (
        float(each.replace(",", ".")) if each and each[0].isdigit() else 0.0 for each in clock
    )
    hour = hour % 12 + 12 * (clock[3].upper() == "P") if clock[3] else hour
    offset = (3600 * ahead + 60 * minutes_ahead) * (-1 if clock[4] == "-" else 1)
    return 3600 * hour + 60 * minute + second - offset


def _moment(form: str, cell: object) -> float:
    if isinstance(cell, datetime):
        return (cell.replace(tzinfo=None) - (cell.utcoffset() or timedelta()) - EPOCH).total_seconds() / DAY
    if isinstance(cell, date):
        return cell.toordinal() - EPOCH.toordinal()
    with suppress(ValueError):
        if match := _STAMP.fullmatch(text := cell_text(cell)[:60]):
            return _day(match[1], form) + _seconds(match.groups()[1:]) / DAY
        if _SERIAL.fullmatch(text):
            return float(text.replace(",", ".")) - _SERIAL_EPOCH
    return np.nan


def in_order(days: Array) -> bool:
    steps = np.diff(days[np.isfinite(days)])
    return bool((steps >= 0.0).all() or (steps <= 0.0).all())


def _enough(count: int) -> float:
    """Returns the share of cells that must be dates. A line or two at the foot of a short log must not spoil them."""
    return min(0.9, max(1.0 - 2.01 / max(count, 1), 0.7))


def dates_in(header: str, cells: NDArray[Any], declared: bool) -> Dates | None:
    """Returns the dates if nearly all cells are such. Serial numbers only count in a column that is `declared`."""
    some = cells[:: 1 + len(cells) // 500].tolist()
    worded = [cell for cell in some if not _SERIAL.fullmatch(cell_text(cell)[:60])][:5]
    forms = [form for form in (*_FORMS, _YEAR_FIRST) if np.isfinite([_moment(form, cell) for cell in worded]).any()]
    tried = {form: np.array([_moment(form, cell) for cell in some]) for form in forms or _FORMS[:declared]}
    if not tried or (most := max(np.isfinite(days).mean() for days in tried.values())) < _enough(len(some)):
        return None
    readings = [form for form, days in tried.items() if np.isfinite(days).mean() == most]
    year_last, remark = [form for form in readings if form != _YEAR_FIRST], None
    if _YEAR_FIRST in readings and year_last and not np.array_equal(tried[_YEAR_FIRST], tried[year_last[0]], True):
        first = in_order(tried[_YEAR_FIRST]) and not any(in_order(tried[form]) for form in year_last)
        readings = [_YEAR_FIRST] if first else year_last
        way = "first, since only that puts the rows in order" if first else "last"
        remark = f"In {header[:40]}, the two-digit year is taken to come {way}. To be sure, write dates as 2026-01-31."
    best, *rivals = sorted(readings, key=lambda form: not in_order(tried[form]))
    days = np.array([_moment(best, cell) for cell in cells.tolist()])
    return Dates(header, days, any(not np.array_equal(tried[best], tried[each], True) for each in rivals), remark)


def times_of_day_in(cells: NDArray[Any]) -> Array | None:
    """In seconds, if nine cells in ten are such, or are durations."""

    def seconds(cell: object) -> float:
        if isinstance(cell, timedelta):
            return cell.total_seconds()
        match = re.fullmatch(_CLOCK, cell.isoformat() if isinstance(cell, time) else cell_text(cell)[:60], re.I)
        return _seconds(match.groups()) if match else np.nan

    if not np.isfinite(list(map(seconds, cells[:5].tolist()))).any():
        return None
    found = np.array(list(map(seconds, cells.tolist())))
    return found if np.isfinite(found).mean() >= 0.9 else None
