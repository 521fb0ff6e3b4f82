"""Where a method leaves the ranges of the correlations that it relies on."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from hxsize.arrays import Mask, Number
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.joins import Use
from hxsize.correlations.sources import Source


@dataclass(frozen=True)
class Excursion:
    """One limit that is passed. With no `limit`, the situation itself is not the one that was measured."""

    source: Source
    variable: str
    where: Mask
    values: Number = np.nan
    limit: Number | None = None
    above: bool = True


def excursions(
    uses: Iterable[Use], c: Conditions, wanted: Callable[[Source, str], bool] | None = None, /, **others: Number
) -> Iterator[Excursion]:
    """Yields each limit that is passed. `others` are the variables that are not among the conditions.

    If only some variables of some sources are `wanted`, the rest are not looked at. The situation's name is "".
    """
    for use in uses:
        source = use.source
        if not np.count_nonzero(use.where):
            continue
        if not wanted or wanted(source, ""):
            if source.horizontal_only and not c.horizontal:
                yield Excursion(source, "vertical flow", use.where)
            if source.heated_liquids_only and (c.gas or not c.heated):
                yield Excursion(source, "a gas" if c.gas else "a cooled liquid", use.where)
        for variable, (low, high) in {**source.ranges, **(source.gas_ranges if c.gas else {})}.items():
            if wanted and not wanted(source, variable):
                continue
            if (values := use.re if variable == "re" else others.get(variable)) is None:
                at_its_re = {"gz": c.graetz, "dean": c.dean}.get(variable)
                values = at_its_re(use.re) if at_its_re else attrgetter(variable)(c)
            if low > 0.0 and np.count_nonzero(where := use.where & (values < low)):
                yield Excursion(source, variable, where, values, low, above=False)
            if high < np.inf and np.count_nonzero(where := use.where & (values > high)):
                yield Excursion(source, variable, where, values, high)
