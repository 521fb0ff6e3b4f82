"""Where a unit lies among the methods, and among the flow regimes."""

from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from hxsize.core.sides import Side
from hxsize.correlations.conditions import Conditions
from hxsize.readout.details import Details
from hxsize.report.plots.axes import BLUE, GREEN, GREY, INK, RED, WASH, Plot
from hxsize.report.sheet import Panel, Style
from hxsize.results.curves import REYNOLDS, mixed_boundary, nusselt_curves
from hxsize.units.display import figure
from hxsize.units.kinds import NUMBER

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DASHES: list[Any] = ["--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)), "-", (0, (8, 3)), (0, (2, 2)), (0, (1, 3))]


def methods_panel(c: Conditions, low: float, high: float, title: str, marked: str, style: Style) -> Panel:
    def draw(axes: "Axes") -> None:
        plot = Plot(axes, style, ("Re", NUMBER), ("Nu", NUMBER))
        near = (min(500.0, low / 2) <= REYNOLDS) & (max(3e4, 2 * high) >= REYNOLDS)
        looks = zip(cycle((BLUE, RED, GREEN)), cycle(_DASHES))
        for name, nusselt in nusselt_curves(c).items():
            colour, dashes = (INK, "-") if name == "auto" else next(looks)
            plot.line(
                REYNOLDS[near],
                nusselt[near],
                name,
                color=colour,
                linestyle=dashes,
                linewidth=2 if name == "auto" else 1,
            )
        axes.axvspan(low / 1.02, high * 1.02, color=WASH, linewidth=0, label=marked, zorder=0)
        plot.finish("xy", columns=3)

    held = f"Pr {figure(float(c.pr))}, Gr {figure(float(c.gr), 2)} and x/D {figure(float(c.x_over_d))}"
    return Panel(title, draw, f"Local Nu, with {held} held. A method may be out of its range.")


def regime_panel(details: Details, side: Side, style: Style) -> Panel:
    cells, stream, c = details.profile, details.profile.streams[side], details.streams[side].conditions
    re, ra = stream.re, np.maximum(stream.gr * stream.pr, 1.0)

    def draw(axes: "Axes") -> None:
        plot, (lower, upper) = (
            Plot(axes, style, ("Ra = Gr Pr", NUMBER), ("Re", NUMBER)),
            details.streams[side].transition,
        )
        across, up = (
            (min(1e2, ra.min() / 3), max(1e8, ra.max() * 10)),
            (min(100.0, re.min() / 2), max(5e4, re.max() * 3)),
        )
        plot.band(across, [lower] * 2, [upper] * 2, None)
        levels = np.geomspace(up[0], upper, 120)
        if np.isfinite(boundary := mixed_boundary(c, levels)).any():
            plot.line(boundary, levels, "buoyancy adds 10 % to the right", color=GREY, linestyle="--")
        plot.line(ra, re, "this unit", color=BLUE, linewidth=2.2)
        entry = int(cells.x[cells.branch == 1].argmax()) if side == "annulus" and details.hardware.counterflow else 0
        plot.line(ra[entry], re[entry], "inlet", color=BLUE, marker="o", markerfacecolor="white", linestyle="")
        for name, level in (("laminar", (up[0], lower)), ("transition", (lower, upper)), ("turbulent", (upper, up[1]))):
            axes.text(across[0] * 1.3, np.sqrt(level[0] * level[1]), name, color="#55616e", va="center", style="italic")
        axes.set(xlim=across, ylim=up)
        plot.finish("xy")

    return Panel(
        f"Regime map, {side}", draw, "After Metais and Eckert, with hxsize's own boundaries halfway along a leg."
    )


def map_panels(details: Details, style: Style) -> list[Panel]:
    panels = []
    for side, stream in details.streams.items():
        re = details.profile.streams[side].re
        changes_phase = np.isfinite(details.profile.streams[side].saturation_temperature).any()
        if changes_phase or np.isnan(re * details.profile.streams[side].gr * stream.conditions.pr).any():
            continue
        panels.append(methods_panel(stream.conditions, re.min(), re.max(), f"Methods, {side}", "this unit", style))
        panels.append(regime_panel(details, side, style))
    return panels
