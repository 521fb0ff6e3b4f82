"""A sheet as one self-contained HTML page, or as a fragment for a notebook or the app."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from itertools import groupby
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from hxsize.report.sheet import SECTION_TITLE, UNDERSTOOD_TITLE, Block, Code, Panel, Sheet, Style, printable
from hxsize.report.sheets import sheet_of
from hxsize.report.sheets.cases import CASES_TITLE
from hxsize.report.specification.sheet import specification_of
from hxsize.results.base import Result
from hxsize.version import __version__


def _svg(panel: Panel) -> Markup:
    from hxsize.report.canvas import svg_of

    return Markup(svg_of(panel))  # matplotlib escapes the text in it


def _tidy(value: Any) -> Any:
    return printable(value) if type(value) is str else value


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("hxsize.report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_tidy,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"svg": _svg, "sort_of": lambda block: type(block).__name__}
    return environment


def _shares_a_row(block: Block) -> bool:
    return isinstance(block, Panel) or getattr(block, "narrow", False)


def page(result: Result, style: Style, command: str | None) -> str:
    """Returns the whole report.

    With no `command` it is for the app's users, who have buttons in the place of lines to paste.
    """
    sheet = sheet_of(result, style)
    if command is None:
        sheet.blocks = [each for each in sheet.blocks if not isinstance(each, Code) or each.title == UNDERSTOOD_TITLE]
    return (
        _environment()
        .get_template("page.html")
        .render(
            sheet=sheet,
            specification=specification_of(result, style),
            rows=[(paired, list(blocks)) for paired, blocks in groupby(sheet.blocks, _shares_a_row)],
            versions=f"hxsize {__version__}, CoolProp {version('CoolProp')}",
            command=command,
        )
    )


def fragment(sheet: Sheet) -> str:
    return _environment().get_template("fragment.html").render(sheet=sheet)


def live_blocks(blocks: Sequence[Block]) -> str:
    """Returns tables and notes for the app to set beside a result."""
    return _environment().get_template("some.html").render(blocks=blocks)


def live(sheet: Sheet, with_alerts: bool) -> str:
    """For the app: any operating cases lead, and then the first two plots. A plot is an empty box with its place."""
    blocks = [
        each for each in enumerate(sheet.blocks) if not isinstance(each[1], Code) and each[1].title != SECTION_TITLE
    ]
    panels = [each for each in blocks if isinstance(each[1], Panel)][:2]
    leading = [each for each in blocks if each[1].title.startswith(CASES_TITLE) and sheet.study != "Design"] + panels
    ordered = leading + [each for each in blocks if each not in leading]
    rows = [(paired, list(row)) for paired, row in groupby(ordered, lambda each: _shares_a_row(each[1]))]
    return (
        _environment()
        .get_template("live.html")
        .render(sheet=sheet if with_alerts else replace(sheet, alerts=()), rows=rows)
    )
