"""How the sheet writes a value."""

from hxsize.units.display import BLANK

ASSUMED = " (assumed)"
Pair = tuple[str, str]  # a label and its value
SheetRow = list[str]  # a label, its unit, and a cell for each column


def filled(rows: list[SheetRow]) -> list[SheetRow]:
    return [row for row in rows if set(row[2:]) - {"", BLANK}]
