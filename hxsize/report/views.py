"""What a result calls to show itself in Python. matplotlib and Jinja load only then."""

from typing import TYPE_CHECKING

from hxsize.errors import CaseError
from hxsize.report.sheet import Panel, Style
from hxsize.report.sheets import sheet_of
from hxsize.results.base import Result
from hxsize.units.kinds import System

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def figure(result: Result, units: System) -> "Figure":
    from hxsize.report.canvas import figure_of

    if units not in ("si", "us"):
        raise CaseError(f'units must be "si" or "us", not {units!r}.')
    sheet = sheet_of(result, Style(units, full=True))
    return figure_of(sheet.title, [block for block in sheet.blocks if isinstance(block, Panel)])


def notebook(result: Result) -> str:
    from hxsize.report.page import fragment

    return fragment(sheet_of(result, Style("si", full=False)))
