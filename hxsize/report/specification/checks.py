"""The checks as rows of figures."""

import re

from hxsize.readout.figures import Figures
from hxsize.report.sheet import Style
from hxsize.report.specification.cells import SheetRow, row_unit
from hxsize.report.wording import capital
from hxsize.results.checks import Check, kind_of
from hxsize.results.rating import Rating
from hxsize.units import display, kinds

_RESULTS = {"pass": "passes", "fail": "FAILS", "accepted": "accepted"}
_HAZARDS = {
    "wall-freezing": "wall against freezing",
    "strength": "pipe strength",
    "insulation-limit": "insulation temperature",
    "saturation-falls": "fall in saturation",
    "critical-flux": "boiling heat flux",
}
_FLOWS = {kinds.PRESSURE: "inlet pressure needed", kinds.PRESSURE_DROP: "pressure lost", kinds.NUMBER: "Mach number"}


def check_label(check: Check, figures: Figures[float]) -> str:
    """What it measures."""
    table, dot, name = check.name.rpartition(".")
    if dot:
        name = name.removesuffix("_temperature") if table == "target" else name
        return capital(f"{table} {re.sub('^(min|max)_', '', name)}".replace("_", " "))
    words = _FLOWS[kind_of(check, figures)] if name == "cannot-flow" else _HAZARDS.get(name, name)
    return capital(f"{check.side or ''} {words}".strip())


def _row(check: Check, figures: Figures[float], style: Style) -> SheetRow:
    kind = kind_of(check, figures)
    unit = row_unit(style, check.name, kind) if kind == kinds.PRESSURE_DROP else style.unit(kind)
    written = [
        [display.number(each, kind, style.units, n, unit) for each in (check.value, check.limit)] for n in (3, 4, 5)
    ]
    value, limit = next((pair for pair in written if check.status == "pass" or pair[0] != pair[1]), written[0])
    at_least = ".min_" in check.name or check.name == "wall-freezing"
    sign = "" if check.name.startswith("target.") else "≥ " if at_least else "≤ "
    return [check_label(check, figures), unit, value, sign + limit, _RESULTS[check.status]]


def in_order(rating: Rating) -> list[Check]:
    """Any that fail, then the target's, the limits and the hazards."""

    def place(check: Check) -> tuple[bool, bool, bool]:
        return check.status in ("pass", "unchecked"), not check.name.startswith("target."), "." not in check.name

    return sorted(rating.checks, key=place)


def check_rows(rating: Rating, style: Style) -> list[SheetRow]:
    """Of those that were made."""
    return [_row(check, rating.si, style) for check in in_order(rating) if check.status != "unchecked"]
