"""The checks as rows of figures."""

from hxsize.report.check_labels import check_cells, check_label
from hxsize.report.sheet import Style
from hxsize.report.specification.cells import SheetRow
from hxsize.results.checks import Check
from hxsize.results.rating import Rating

_RESULTS = {"pass": "passes", "fail": "FAILS", "accepted": "accepted"}


def _row(check: Check, rating: Rating, style: Style) -> SheetRow:
    return [check_label(check, rating.si), *check_cells(check, rating.si, style), _RESULTS[check.status]]


def in_order(rating: Rating) -> list[Check]:
    """Any that fail, then the target's, the limits and the hazards."""

    def place(check: Check) -> tuple[bool, bool, bool]:
        return check.status in ("pass", "unchecked"), not check.name.startswith("target."), "." not in check.name

    return sorted(rating.checks, key=place)


def check_rows(rating: Rating, style: Style, stated: bool) -> list[SheetRow]:
    """Of those that were made, each where it is worst. The target and the limits are left out unless `stated`."""
    made = (check for check in in_order(rating) if check.status != "unchecked" and (stated or "." not in check.name))
    return [_row(check, rating, style) for check in made]
