"""What the target is set on, against the input that was solved for."""

from typing import TYPE_CHECKING

import numpy as np

from hxsize.report.plots.axes import BLUE, INK, TARGET, Plot
from hxsize.report.sheet import Panel, Style
from hxsize.results.solutions import Solutions
from hxsize.units import kinds

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def response_panel(found: Solutions, style: Style) -> Panel:
    response, kind = found.response, found.solutions[0].si.kind
    answers = np.array([float(each.si) for each in found.solutions])
    # The search is far wider than is worth drawing.
    logarithmic = kind != kinds.TEMPERATURE and answers[0] > 0.0
    reach = 40.0 if kind == kinds.TEMPERATURE else 2.0 * np.abs(answers).max()
    low, high = (answers[0] / 8, answers[-1] * 8) if logarithmic else (answers[0] - reach, answers[-1] + reach)
    near = (response.values >= low) & (response.values <= high)

    def draw(axes: "Axes") -> None:
        plot = Plot(axes, style, (style.heading(found.key), kind), (response.label.capitalize(), response.kind))
        label = f"reached with {100 * found.confidence:g} %" if found.confidence else "reached"
        plot.line(response.values[near], response.reached[near], label, color=BLUE)
        plot.line(response.values[near], response.wanted[near], "limit" if found.by_limits else "target", **TARGET)
        for side, marker in (("above", ">"), ("below", "<")):
            if len(own := answers[[each.met == side for each in found.solutions]]):
                level = np.interp(own, response.values, response.reached)
                plot.line(own, level, f"met {side}", color=INK, marker=marker, linestyle="", markersize=7)
        plot.finish("x" if logarithmic else "", columns=4)

    return Panel(f"{response.label.capitalize()} against {style.key(found.key)}", draw)
