"""What does it do at each row of this table?"""

from collections.abc import Iterator

import numpy as np

from hxsize.case.case import Case
from hxsize.case.log import Log, TableSource, read_log
from hxsize.case.values import Series
from hxsize.core.feed import SIDES
from hxsize.results.rows import BatchRatings, Ratings, Residual
from hxsize.studies.shared.logs import check_complete, crossed, table_notices
from hxsize.studies.shared.points import rate_points
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.units import kinds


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
    for path, measured in log.measured.items():
        if path in model:
            yield model[path]._replace(values=measured.values - model[path].values)


def batch(case: Case, table: TableSource, *, decimal: str | None = None, progress: Progress = quiet) -> BatchRatings:
    """Rates every row of a table. A bad row gets its reason, and none is dropped.

    Args:
        case: Gives every key that no column does.
        table: The path of a .csv, .tsv or .xlsx file, or a mapping from headers to columns.
        decimal: "." or ",", if the table's numbers do not settle it.
        progress: Called with how much is done, and of how much.

    Returns:
        `BatchRatings`. Each measured column has a residual: the measurement less the model.

    Raises:
        CaseError: The table cannot be read, or it and the case together lack a key.
    """
    log = read_log(case, table, decimal)
    check_complete(case, log)
    ratings = rate_points(case, log.inputs, len(log), dict(log.refusals), progress)
    residuals, unknown = tuple(_residuals(log, ratings)), Series(np.full(len(log), np.nan))
    inlets = [np.broadcast_to(ratings.si.stream(side).inlet_temperature, len(log)) for side in SIDES]
    outlets = [log.measured.get(f"{side}.outlet_temperature", unknown).values for side in SIDES]
    cross = crossed(inlets, outlets, case.geometry.arrangement == "parallel")
    notices = tuple(table_notices(log, [each.path for each in residuals]))
    return BatchRatings(**vars(ratings), notices=notices, log=log, residuals=residuals, _crossed=cross)
