"""What does it do at each of these operating points?"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.case.log import Log, TableSource, read_log
from hxsize.case.schema import Schema
from hxsize.case.values import Series
from hxsize.errors import CaseError
from hxsize.studies.demands import SIDES
from hxsize.studies.many import Ratings, rate_points
from hxsize.studies.notices import Notice
from hxsize.studies.result import Progress, finite, quiet
from hxsize.units import kinds
from hxsize.units.kinds import Kind

RESIDUALS: dict[str, Kind] = {
    f"{side}.{name}": kind
    for side in SIDES
    for name, kind in (("outlet_temperature", kinds.DIFFERENCE), ("pressure_drop", kinds.PRESSURE_DROP))
}
CROSS = "The measured temperatures cross: an outlet lies beyond an inlet, or beyond the other outlet in parallel flow."


def crossed(inlets: list[Array], outlets: list[Array], parallel: bool) -> Mask:
    """Where an outlet, tube first, has reached the other stream's inlet or, in parallel flow, its outlet."""
    drive = inlets[1] - inlets[0]
    gaps = [inlets[1] - outlets[0], outlets[1] - inlets[0], *([outlets[1] - outlets[0]] if parallel else [])]
    cross: Mask = np.any([gap * drive < 0.0 for gap in gaps], axis=0)
    return cross


def tally(rows: int, errors: Mapping[int, str]) -> dict[str, int]:
    return {"rows": rows, "rated": rows - len(errors), "failed": len(errors)}


@dataclass(frozen=True, eq=False, repr=False)
class BatchRatings(Ratings):
    """A rating for each row of a table. A residual is the measurement less the model."""

    notices: tuple[Notice, ...]
    _log: Log
    _residuals: Mapping[str, Array]
    _crossed: Mask

    def _remarks(self, point: int) -> list[Notice]:
        unread = [faults[point] for path, faults in self._log.unread.items() if point in faults and path in RESIDUALS]
        remarks = [Notice("bad-measurement", None, f"No residual: {fault}") for fault in unread]
        return remarks + [Notice("temperature-cross", None, CROSS)] * bool(self._crossed[point])

    def _doubts(self) -> dict[int, str]:
        """The rated rows that have remarks."""
        rows = {
            *np.flatnonzero(self._crossed).tolist(),
            *(row for path in self._residuals for row in self._log.unread[path]),
        }
        return {row: self._remarks(row)[0].message for row in rows - self._errors.keys()}

    def _row(self, point: int) -> dict[str, Any]:
        row = self._log.origin(point) | super()._row(point)
        if "error" not in row and self._residuals:
            residuals = self._residuals.items()
            row["residuals"] = {
                path.replace(".", "_") + RESIDUALS[path].suffix: finite(each[point]) for path, each in residuals
            }
            row["notices"] += [notice.to_dict() for notice in self._remarks(point)]
        return row

    def _body(self) -> dict[str, Any]:
        notices = [notice.to_dict() for notice in self.notices]
        return {"summary": tally(len(self), self._errors), "notices": notices, **super()._body()}


def table_notices(log: Log, used: Mapping[str, object]) -> list[Notice]:
    idle = [
        f"The column {path} is not used here, and only passes through." for path in log.measured if path not in used
    ]
    return [Notice("table", None, remark) for remark in (*log.grid.remarks, *idle)]


def check_complete(case: Schema, log: Log) -> None:
    """A key that neither the case nor the table gives is the case's fault, not each row's."""
    if not any(path.startswith("geometry.") for path in log.inputs) and (faults := case.lacks(length=True)):
        raise CaseError(*faults)


def batch(case: Schema, table: TableSource, *, decimal: str | None = None, progress: Progress = quiet) -> BatchRatings:
    """Rates every row of a table, its columns overriding the case. A bad row gets its reason, and none is dropped."""
    log = read_log(case, table, decimal)
    check_complete(case, log)
    ratings = rate_points(case, log.inputs, len(log), dict(log.refusals), progress)
    residuals = {path: series.values - ratings._si(path) for path, series in log.measured.items() if path in RESIDUALS}
    unknown = Series(np.full(len(log), np.nan))
    inlets = [
        unknown.values if np.ndim(each) == 0 else each
        for each in (ratings._si(f"{side}.inlet_temperature") for side in SIDES)
    ]
    outlets = [log.measured.get(f"{side}.outlet_temperature", unknown).values for side in SIDES]
    cross = crossed(inlets, outlets, case.geometry.arrangement == "parallel")
    notices = tuple(table_notices(log, RESIDUALS))
    return BatchRatings(**vars(ratings), notices=notices, _log=log, _residuals=residuals, _crossed=cross)
