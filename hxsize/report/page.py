"""A sheet as one self-contained HTML page, or as a fragment for a notebook."""

from functools import cache
from importlib.metadata import version
from itertools import groupby
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from hxsize.report.sheet import Block, Panel, Sheet, printable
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
