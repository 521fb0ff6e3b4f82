"""How does it change with one input?"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hxsize.case.paths import numeric
from hxsize.case.readers import Amount, count
from hxsize.case.schema import Schema
from hxsize.case.table import read_value
from hxsize.case.values import Series
from hxsize.case.variation import Refusals, input_path
from hxsize.errors import CaseError
from hxsize.studies.many import Ratings, rate_points
from hxsize.studies.result import Progress, quiet
from hxsize.units.kinds import NUMBER, Kind

MAX_POINTS = 100_000


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Ratings):
    key: str
    _kind: Kind

    def _body(self) -> dict[str, Any]:
        values = self._varied[self.key].values.tolist()
        rows = ({"value": value, **self._row(point)} for point, value in enumerate(values))
        return {"key": self.key, "unit": self._kind.unit.replace("**", "^"), "rows": rows}


def sweep(
    case: Schema, key: str, start: object, stop: object, points: int = 21, *, progress: Progress = quiet
) -> Sweep:
    """Rates the case at evenly spaced values of a numeric key. A key that counts takes whole values only."""
    path = input_path(key)
    reader = numeric(path)
    if reader is None:
        raise CaseError(f"{path}: only a numeric key can be swept. Use --set to try another choice.")
    # An end may be unsound, such as a flow of zero: that is one row's fault, not the sweep's.
    first, last = (read_value(path, end, Amount(reader.kinds, -np.inf, np.inf)) for end in (start, stop))
    if first.kind != last.kind:
        raise CaseError(f"{path}: one end is a {first.kind.name} and the other a {last.kind.name}. Give two of a kind.")
    values = np.linspace(first, last, read_value("points", points, count(MAX_POINTS, 2)))
    if reader.whole:
        values = np.array(list(dict.fromkeys(np.round(values).tolist())))
    refusals: Refusals = {}
    ratings = rate_points(
        case, {path: Series(values, NUMBER if reader.whole else first.kind)}, len(values), refusals, progress
    )
    if len(refusals) == len(values):
        raise CaseError(refusals[0])
    return Sweep(**vars(ratings), key=path, _kind=first.kind)
