"""What does it do at each row of this table?"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hxsize.case.case import Case
from hxsize.case.values import Series
from hxsize.core.sides import SIDES
from hxsize.records import present
from hxsize.results.notices import DESIGN_ALONE
from hxsize.results.rows import BatchRatings, Ratings, Residual
from hxsize.setup.logs.log import Log, TableSource, read_log
from hxsize.setup.operating_cases import as_stated
from hxsize.studies.shared.logs import check_complete, crossed, table_notices
from hxsize.studies.shared.points import rate_points
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.units import kinds

_BEYOND = "the position lies beyond the end of the tube."


def _residuals(log: Log, ratings: Ratings) -> Iterator[Residual]:
    """In the order of the table's columns."""
    model = {
        f"{side}.{name}": Residual(side, name, kind, values)
        for side in SIDES
        for name, kind, values in (
            ("outlet_temperature", kinds.DIFFERENCE, ratings.si.stream(side).outlet_temperature),
            ("pressure_drop", kinds.PRESSURE_DROP, ratings.si.stream(side).pressure_drop),
        )
    }
    if present(surface := ratings.si.probed_temperature):
        model["tube.wall_temperature"] = Residual("tube", "wall_temperature", kinds.DIFFERENCE, surface)
    for path, measured in log.measured.items():
        if path in model:
            yield model[path]._replace(values=measured.values - model[path].values)


def batch(
    case: Case,
    table: TableSource,
    *,
    decimal: str | None = None,
    sheet: str | None = None,
    workers: int = 1,
    progress: Progress = quiet,
) -> BatchRatings:
    """Rates every row of a table. A bad row gets its reason, and none is dropped.

    Args:
        case: The case, which gives every key that no column does.
        table: The path of a file, a mapping from headers to columns, a DataFrame, or a list of records.
        sheet: The name of a workbook's sheet. If it is left out, the visible sheet that names most keys is read.
        workers: The number of processes that share a long job. With 0 there is one on each core.
        decimal: The decimal mark, "." or ",". It is needed only if the table's numbers do not settle it.
        progress: A function that is called with the work done so far and the work in all.

    Returns:
        `BatchRatings`. Each measured column has a residual: the measurement less the model.

    Raises:
        CaseError: The table cannot be read, or it and the case together lack a key.
    """
    whole, case = case, as_stated(case)
    log = read_log(case, table, decimal, sheet)
    check_complete(case, log)
    positions = None
    if "tube.wall_temperature" in log.measured:
        positions = log.measured["position"].values if "position" in log.measured else np.full(len(log), np.inf)
    ratings = rate_points(case, log.inputs, len(log), dict(log.refusals), progress, workers, positions)
    if positions is not None:
        unplaced = np.flatnonzero(
            ratings.solved & np.isnan(ratings.si.probed_temperature) & present(ratings.si.probed_temperature)
        )
        faults = {row: log.unread.get("position", {}).get(row, _BEYOND) for row in unplaced.tolist()}
        log.unread["tube.wall_temperature"].update(faults | log.unread["tube.wall_temperature"])
    residuals, unknown = tuple(_residuals(log, ratings)), Series(np.full(len(log), np.nan))
    inlets = [np.broadcast_to(ratings.si.stream(side).inlet_temperature, len(log)) for side in SIDES]
    outlets = [log.measured.get(f"{side}.outlet_temperature", unknown).values for side in SIDES]
    cross = crossed(inlets, outlets, case.geometry.arrangement == "parallel")
    notices = tuple(
        table_notices(log, [each.path for each in residuals] + (["position"] if positions is not None else []))
    )
    ratings = replace(ratings, notices=notices + (DESIGN_ALONE,) * (case is not whole))
    return BatchRatings(**vars(ratings), log=log, residuals=residuals, _crossed=cross)
