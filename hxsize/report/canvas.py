"""Puts panels on matplotlib figures. It never touches pyplot, so it leaves the user's own plots alone."""

import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO, StringIO
from typing import Any

from hxsize.report.drawing import Figure, matplotlib
from hxsize.report.sheet import Panel, printable

_SIZE = (4.7, 3.3)
_STYLE: Any = {
    "font.family": "sans-serif",
    "font.size": 9,
    "text.parse_math": False,  # a user's dollar signs are text
    "text.usetex": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#555555",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e4e4e4",
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.linewidth": 1.6,
    "svg.fonttype": "none",
    "svg.hashsalt": "hxsize",
}


_lock = threading.RLock()  # matplotlib's settings belong to the whole process


@contextmanager
def _own_style() -> Iterator[None]:
    """hxsize's style over matplotlib's defaults. The user's settings are back in place afterward."""
    defaults: Any = {
        name: value for name, value in matplotlib.rcParamsDefault.items() if name not in ("backend", "interactive")
    }
    with _lock, matplotlib.rc_context(defaults | _STYLE):
        yield


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows a figure that pyplot did not make only if it can draw itself."""
        self.savefig(picture := BytesIO(), format="png")
        return picture.getvalue()


def figure_of(title: str, panels: list[Panel]) -> Figure:
    columns = 2 if len(panels) > 1 else 1
    rows = max(-(-len(panels) // columns), 1)
    with _own_style():
        figure = _Figure(figsize=(_SIZE[0] * columns, (_SIZE[1] + 0.3) * rows), layout="constrained")
        figure.suptitle(printable(title), fontweight="bold")
        for place, panel in enumerate(panels, start=1):
            axes = figure.add_subplot(rows, columns, place)
            axes.set_title(printable(panel.title), loc="left")
            panel.draw(axes)
    return figure


def svg_of(panel: Panel) -> str:
    """The panel as an SVG element that scales with its box."""
    with _own_style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the browser draws the text, in its own fonts
        figure = Figure(figsize=_SIZE, layout="constrained")
        panel.draw(figure.add_subplot())
        figure.savefig(text := StringIO(), format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    opening, _, rest = text.getvalue().partition("<svg")[2].partition(">")
    box = re.findall(r'viewBox="[^"]*"', opening)[0]
    return f'<svg role="img" {box}>' + re.sub(r"<style.*?</style>| id=\"[\w.]+_\d+\"", "", rest, flags=re.S)
