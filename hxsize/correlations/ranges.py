"""Where a method leaves the ranges of the correlations that it relies on."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Mask, Number
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.joins import Join
from hxsize.correlations.sources import Source


@dataclass(frozen=True)
class Excursion:
    """One limit that is passed. With no `limit`, the situation itself is not the one that was measured."""

    source: Source
    variable: str
    where: Mask
    values: Number = np.nan
    limit: float | None = None
    above: bool = True


def excursions(chosen: Join, c: Conditions) -> Iterator[Excursion]:
    for use in chosen.uses(c):
        source = use.source
        if not np.count_nonzero(use.where):
            continue
        if source.horizontal_only and not c.horizontal:
            yield Excursion(source, "vertical flow", use.where)
        if source.heated_liquids_only and (c.gas or not c.heated):
            yield Excursion(source, "a gas" if c.gas else "a cooled liquid", use.where)
        for variable, (low, high) in source.ranges.items():
            values = use.re if variable == "re" else c.graetz(use.re) if variable == "gz" else getattr(c, variable)
            for limit, above, passed in ((low, False, np.less), (high, True, np.greater)):
                if 0.0 < limit < np.inf and np.count_nonzero(where := use.where & passed(values, limit)):
                    yield Excursion(source, variable, where, values, limit, above)
