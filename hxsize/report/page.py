"""A sheet as one self-contained HTML page, or as a fragment for a notebook or the app."""

from functools import cache
from importlib.metadata import version
from itertools import groupby
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from hxsize.report.sheet import SECTION_TITLE, UNDERSTOOD_TITLE, Block, Panel, Sheet, printable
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


def page(sheet: Sheet, command: str) -> str:
    rows = [(paired, list(blocks)) for paired, blocks in groupby(sheet.blocks, _shares_a_row)]
    versions = f"hxsize {__version__}, CoolProp {version('CoolProp')}"
    return _environment().get_template("page.html").render(sheet=sheet, rows=rows, versions=versions, command=command)


def fragment(sheet: Sheet) -> str:
    return _environment().get_template("fragment.html").render(sheet=sheet)


def live(sheet: Sheet) -> str:
    """For the app: the first two plots lead, and each is an empty box with its place among the blocks."""
    blocks = list(enumerate(sheet.blocks))
    panels = [each for each in blocks if isinstance(each[1], Panel) and each[1].title != SECTION_TITLE][:2]
    rest = [each for each in blocks if each not in panels and each[1].title not in (SECTION_TITLE, UNDERSTOOD_TITLE)]
    rows = [(paired, list(row)) for paired, row in groupby(panels + rest, lambda each: _shares_a_row(each[1]))]
    return _environment().get_template("live.html").render(sheet=sheet, rows=rows)
