"""How the sheet writes a value."""

import re

from hxsize.report.sheet import Style
from hxsize.units import kinds
from hxsize.units.display import BLANK
from hxsize.units.kinds import Kind
from hxsize.units.spelling import conversion

ASSUMED = " (assumed)"
Pair = tuple[str, str]  # a label and its value
SheetRow = list[str]  # a label, its unit, and a cell for each column
_US_UNIT = re.compile("lb|ft|in|psi|oz|ton", re.I)


def row_unit(style: Style, path: str, kind: Kind) -> str:
    """The unit that was typed, such as kg/h or barg, if it belongs to the sheet's system. Else the usual one."""
    unit = style.unit_of(path, kind)
    belongs = bool(_US_UNIT.search(unit.replace("min", ""))) == (style.units == "us")
    is_clear = kind != kinds.PRESSURE or conversion(unit, kind).offset  # a bare "bar" could be taken for gauge
    return unit if belongs and is_clear else style.unit(kind)


def filled(rows: list[SheetRow]) -> list[SheetRow]:
    return [row for row in rows if set(row[2:]) - {"", BLANK}]
