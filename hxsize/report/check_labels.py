"""A check as a table shows it: what it measures, its value and its limit."""

import re
from typing import NamedTuple

from hxsize.readout.figures import Figures
from hxsize.report.sheet import Style
from hxsize.report.wording import capital
from hxsize.results.checks import Check, kind_of
from hxsize.units import display, kinds

_HAZARDS = {
    "wall-freezing": "wall against freezing",
    "wall-condensing": "wall against the dew point",
    "material-limit": "metal temperature",
    "uneven-flow": "even sharing of the flow",
    "film-boiling": "wall against film boiling",
    "strength": "pipe strength",
    "insulation-limit": "insulation temperature",
    "saturation-falls": "fall in saturation",
    "critical-flux": "boiling heat flux",
}
_FLOWS = {kinds.PRESSURE: "inlet pressure needed", kinds.PRESSURE_DROP: "pressure lost", kinds.NUMBER: "Mach number"}


def check_label(check: Check, figures: Figures[float]) -> str:
    """What it measures."""
    table, dot, name = check.name.rpartition(".")
    if name in ("overdesign", "has-solution"):
        return "Overdesign" if dot else "Has a solution"
    if dot:
        name = name.removesuffix("_temperature") if table == "target" else name
        return capital(f"{table} {re.sub('^(min|max)_', '', name)}".replace("_", " "))
    words = _FLOWS[kind_of(check, figures)] if name == "cannot-flow" else _HAZARDS.get(name, name)
    return capital(f"{check.side or ''} {words}".strip())


class CheckCells(NamedTuple):
    unit: str
    value: str
    limit: str


def check_cells(check: Check, figures: Figures[float], style: Style) -> CheckCells:
    """The value and the limit have as many digits as it takes to tell them apart."""
    kind = kind_of(check, figures)
    unit = style.row_unit(check.name, kind) if kind == kinds.PRESSURE_DROP else style.unit(kind)
    written = [
        [display.number(each, kind, style.units, n, unit) for each in (check.value, check.limit)] for n in (3, 4, 5)
    ]
    value, limit = next((pair for pair in written if check.status == "pass" or pair[0] != pair[1]), written[0])
    at_least = ".min_" in check.name or check.name in (
        "wall-freezing",
        "wall-condensing",
        "uneven-flow",
        "target.overdesign",
    )
    at_least |= check.name == "material-limit" and (check.limit or 0.0) < 273.15
    sign = "≥ " if at_least else "" if check.name.startswith("target.") or check.limit is None else "≤ "
    return CheckCells(unit, value, sign + limit)
