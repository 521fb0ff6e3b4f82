"""What each kind of result says, and in which order."""

from collections.abc import Callable
from typing import Any

from hxsize.report.casefile import understood
from hxsize.report.sheet import UNDERSTOOD_TITLE, Code, Sheet, Style
from hxsize.report.sheets.design import design_sheet
from hxsize.report.sheets.fluids import fluids_sheet
from hxsize.report.sheets.margin import margin_sheet
from hxsize.report.sheets.methods import methods_sheet
from hxsize.report.sheets.rating import rating_sheet
from hxsize.report.sheets.rows import ratings_sheet, reduction_sheet
from hxsize.report.sheets.solutions import solutions_sheet
from hxsize.results.base import Result
from hxsize.results.design import Design
from hxsize.results.fluids import FluidIndex
from hxsize.results.margin import Margin
from hxsize.results.methods import MethodIndex
from hxsize.results.rating import Rating
from hxsize.results.reduction import Reduction
from hxsize.results.rows import Ratings
from hxsize.results.solutions import Solutions

_SHEETS: dict[type, Callable[[Any, Style], Sheet]] = {
    Rating: rating_sheet,
    Margin: margin_sheet,
    Solutions: solutions_sheet,
    Design: design_sheet,
    Ratings: ratings_sheet,
    Reduction: reduction_sheet,
    MethodIndex: methods_sheet,
    FluidIndex: fluids_sheet,
}


def sheet_of(result: Result, style: Style) -> Sheet:
    sheet = next(write for kind, write in _SHEETS.items() if isinstance(result, kind))(result, style)
    if case := getattr(result, "case", None):
        sheet.title = case.title or ("Double pipe" if case.annulus else "Single tube")
        if style.full:
            free = ("tube_branches", "annulus_branches") if isinstance(result, Design) else ()
            sheet.blocks.append(
                Code(UNDERSTOOD_TITLE, understood(case, style.units, getattr(result, "confidence", None), free))
            )
    return sheet
