"""What a result calls to show itself in Python. matplotlib and Jinja load only then."""

from typing import TYPE_CHECKING

from hxsize.errors import CaseError
from hxsize.report.columns import rows_of
from hxsize.report.sheet import Panel, Style
from hxsize.report.sheets import sheet_of
from hxsize.results.base import Result
from hxsize.units.kinds import System

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


def _check(units: System) -> None:
    if units not in ("si", "us"):
        raise CaseError(f'units must be "si" or "us", not {units!r}.')


def frame(result: Result, units: System) -> "DataFrame":
    import pandas

    _check(units)
    header, *rows = rows_of(result, units, typed=True)
    return pandas.DataFrame(rows, columns=list(header))


def figure(result: Result, units: System) -> "Figure":
    from hxsize.report.canvas import figure_of

    _check(units)
    sheet = sheet_of(result, Style(units, full=True))
    return figure_of(sheet.title, [block for block in sheet.blocks if isinstance(block, Panel)])


def notebook(result: Result) -> str:
    from hxsize.report.page import fragment

    return fragment(sheet_of(result, Style("si", full=False)))
