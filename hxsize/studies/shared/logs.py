"""What the studies of a table share."""

from collections.abc import Collection

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.case.case import Case
from hxsize.case.rules.missing import lacking
from hxsize.errors import CaseError
from hxsize.results.notices import Notice
from hxsize.setup.logs.log import Log
from hxsize.units.messages import phrase


def crossed(inlets: list[Array], outlets: list[Array], parallel: bool) -> Mask:
    """Where an outlet, tube first, has reached the other stream's inlet or, in parallel flow, its outlet."""
    drive = inlets[1] - inlets[0]
    gaps = [inlets[1] - outlets[0], outlets[1] - inlets[0], *([outlets[1] - outlets[0]] if parallel else [])]
    cross: Mask = np.any([gap * drive < 0.0 for gap in gaps], axis=0)
    return cross


def table_notices(log: Log, used: Collection[str]) -> list[Notice]:
    words = "The column <{path}> is not used here, and only passes through."
    idle = [phrase(words, path=path) for path in log.measured if path not in used]
    return [Notice("table", None, remark) for remark in (*log.table.remarks, *idle)]


def check_complete(case: Case, log: Log) -> None:
    """A key that neither the case nor the table gives is the case's fault, not each row's."""
    # A column of the geometry may stand for other keys than its own.
    open_geometry = any(path.startswith("geometry.") and path != "geometry.arrangement" for path in log.inputs)
    lacks = {key: fault for key, fault in lacking(case).items() if key not in log.inputs}
    for side, stream in case.streams.items():
        if stream.enters_saturated and f"{side}.inlet_temperature" in log.inputs:
            lacks.pop(f"{side}.pressure", None)
        if f"{side}.inlet_quality" in log.inputs:
            lacks.pop(f"{side}.inlet_temperature", None)
    if faults := [fault for key, fault in lacks.items() if not (open_geometry and key.startswith("geometry."))]:
        raise CaseError(*faults)
