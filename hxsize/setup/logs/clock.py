"""When each row of a log was taken. Without a column that says so, the order of the rows means nothing."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Index
from hxsize.case.readers import Amount
from hxsize.errors import CaseError
from hxsize.setup.logs.cells import amounts, proven_decimal
from hxsize.setup.logs.headers import Headers, Heading
from hxsize.tables.dates import DAY, Dates, dates_in, in_order, times_of_day_in
from hxsize.tables.table import Table
from hxsize.units.kinds import DURATION
from hxsize.units.numbers import Decimal

_ELAPSED = Amount((DURATION,), -1e12, 1e12)


class Clock(NamedTuple):
    seconds: Array | None = None  # from any start; NaN where a cell cannot be read
    dates: Dates | None = None
    remarks: tuple[str, ...] = ()

    def of_rows(self, rows: Index) -> "Clock":
        dates = self.dates and self.dates._replace(days=self.dates.days[rows])
        return Clock(None if self.seconds is None else self.seconds[rows], dates, self.remarks)


def either_way_round(dates: Dates, so: str) -> str:
    return f"In {dates.header[:40]}, day and month could be either way round, so {so}. Write dates as 2026-01-31."


def _varies(values: Array) -> bool:
    return bool(np.fmax.reduce(values) > np.fmin.reduce(values))


def _elapsed(table: Table, place: int, unit: str, decimal: Decimal | None) -> Array | None:
    with suppress(CaseError):
        own = replace(table, headers=[table.headers[place]], columns=[table.columns[place]])
        heading = Heading("time", (unit,) if unit else ())
        seconds = amounts(own, 0, heading, _ELAPSED, decimal or proven_decimal(own, [0]))[0].values
        return seconds if np.isfinite(seconds).mean() >= 0.9 else None
    return None


def _past_midnight(seconds: Array) -> Array:
    """A clock with no date starts again each day."""
    known = np.isfinite(seconds)
    seconds[known] += DAY * np.r_[0, np.cumsum(np.diff(seconds[known]) < -DAY / 2)]
    return seconds


def clock_of(table: Table, places: list[int], headers: Headers, decimal: Decimal | None) -> Clock:
    """From the columns at `places`: the first that is headed or mapped as a time or a date, else any of dates."""
    declared = {place: clock for place in places if (clock := headers.clock(table.headers[place]))}
    places = sorted(places, key=lambda place: place not in declared)
    found = (dates_in(table.headers[p], table.columns[p], declared.get(p, ("",))[0] == "date") for p in places)
    dated = [each for each in found if each]
    dates = next((each for each in dated if _varies(each.days)), dated[0] if dated else None)
    hours = next((each for place in places if (each := times_of_day_in(table.columns[place])) is not None), None)
    if dates and hours is not None and not np.nan_to_num(dates.days % 1.0).any():
        dates = dates._replace(days=dates.days + hours / DAY)
    dates = dates if dates and _varies(dates.days) else None
    remarks = (dates.remark,) if dates and dates.remark else ()
    elapsed = (_elapsed(table, place, unit, decimal) for place, (name, unit) in declared.items() if name == "time")
    if (seconds := next((each for each in elapsed if each is not None), None)) is not None and _varies(seconds):
        return Clock(seconds, dates, remarks)
    if dates and dates.ambiguous and not in_order(dates.days):
        return Clock(None, dates, (*remarks, either_way_round(dates, "the order of the rows is not known")))
    if dates:
        return Clock(DAY * dates.days, dates, remarks)
    if hours is not None and _varies(hours):
        return Clock(_past_midnight(hours))
    unread = [table.headers[place] for place in declared if len(set(table.columns[place][:50].tolist())) > 1]
    return Clock(
        remarks=tuple(
            f'The column {each[:40]} gives no time. Head it "time [s]", or write dates as 2026-01-31.'
            for each in unread
        )
    )
