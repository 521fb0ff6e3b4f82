"""What the studies of a table share."""

from collections.abc import Collection

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.case.case import Case
from hxsize.case.rules.missing import geometry_lacks, lacking
from hxsize.errors import CaseError, quote
from hxsize.results.notices import Notice, caution
from hxsize.setup.logs.log import Log
from hxsize.setup.variation import with_values
from hxsize.tables.table import cell_text
from hxsize.units.kinds import VELOCITY
from hxsize.units.measure import Measure
from hxsize.units.messages import Mention, phrase

_LET_PASS = Mention('map it to "ignore" in [columns]', "pass-through")


def crossed(inlets: list[Array], outlets: list[Array], parallel: bool) -> Mask:
    """Where an outlet, tube first, has reached the other stream's inlet or, in parallel flow, its outlet."""
    drive = inlets[1] - inlets[0]
    gaps = [inlets[1] - outlets[0], outlets[1] - inlets[0], *([outlets[1] - outlets[0]] if parallel else [])]
    cross: Mask = np.any([gap * drive < 0.0 for gap in gaps], axis=0)
    return cross


def table_notices(log: Log, used: Collection[str]) -> list[Notice]:
    words = "The column <{path}> is not used here, and only passes through."
    idle = [phrase(words, path=path) for path in log.measured if path not in used]
    return [*unreadable_columns(log), *(Notice("table", None, remark) for remark in (*log.table.remarks, *idle))]


def unreadable_columns(log: Log) -> list[Notice]:
    words = "No cell of the column {header} can be read as <{path}>; the first is {first}. {remedy}"
    for_an_input = phrase("Mend it, or {let_pass} and state that value in the case.", let_pass=_LET_PASS)
    return [
        caution(
            "unreadable-column",
            None,
            phrase(
                words,
                header=quote(header),
                path=path,
                first=quote(cell_text(log.table.columns[log.table.headers.index(header)][0])),
                remedy=for_an_input if path in log.inputs else "It is left out.",
            ),
        )
        for path, header in log.unreadable().items()
    ]


def check_complete(case: Case, log: Log, inferred: Collection[str] = ()) -> None:
    """A key that neither the case nor the table gives is the case's fault, not each row's."""
    # A column of the geometry may stand for other keys than its own.
    open_geometry = any(path.startswith("geometry.") and path != "geometry.arrangement" for path in log.inputs)
    lacks = {key: fault for key, fault in lacking(case).items() if key not in (*log.inputs, *inferred)}
    velocities = {path: Measure(1.0, VELOCITY) for path, each in log.inputs.items() if each.kind == VELOCITY}
    lacks |= dict(geometry_lacks(with_values(case, velocities), length=True)) if velocities else {}
    for side, stream in case.streams.items():
        if stream.enters_saturated and f"{side}.inlet_temperature" in log.inputs:
            lacks.pop(f"{side}.pressure", None)
        if f"{side}.inlet_quality" in log.inputs:
            lacks.pop(f"{side}.inlet_temperature", None)
    if faults := [fault for key, fault in lacks.items() if not (open_geometry and key.startswith("geometry."))]:
        raise CaseError(*faults)
