"""A margin's distribution, its probability against length, and its turndown."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from hxsize.report.plots.axes import BLUE, GREEN, GREY, INK, RED, TARGET, Plot
from hxsize.report.sheet import Panel, Style
from hxsize.results.margin import Margin
from hxsize.units import kinds

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _distribution(margin: Margin, style: Style, axes: "Axes") -> None:
    plot, samples = Plot(axes, style, ("Duty", kinds.POWER), ("Samples", kinds.NUMBER)), margin.si.samples
    duty, solved = plot.at_x(samples.duty), np.isfinite(samples.duty)
    if solved.any():
        middle = np.nanmean(duty)
        bins = np.linspace(min(np.nanmin(duty), 0.98 * middle), max(np.nanmax(duty), 1.02 * middle), 41).tolist()
        groups = [duty[solved & ~samples.passes()], duty[samples.passes()]]
        axes.hist(groups, bins, stacked=True, color=["#f0c3a0", BLUE], label=["fails", "passes"], rwidth=0.9)
    plot.mark_x(margin.rating.si.required_duty, "target")
    plot.mark_x(margin.rating.si.duty, "nominal", linestyle=":")
    plot.finish(columns=4)


def _against_length(margin: Margin, style: Style, axes: "Axes") -> None:
    rated = margin.rating.si
    x, scale = (
        (("Length", kinds.LENGTH), rated.length / rated.area) if rated.length > 0 else (("Area", kinds.AREA), 1.0)
    )
    plot = Plot(axes, style, x, ("Probability of meeting the duty", kinds.SHARE))
    lengths = scale * np.sort(margin.si.needed_areas)
    reached = np.isfinite(lengths) & (np.arange(len(lengths)) < 0.995 * len(lengths))
    plot.line(
        lengths[reached], (np.arange(len(lengths))[reached] + 1) / len(lengths), color=BLUE, drawstyle="steps-post"
    )
    axes.axhline(100 * margin.confidence, label="confidence", color=GREY, linestyle="--", linewidth=1.1)
    plot.mark_x(scale * rated.area, "installed", linestyle=":")
    plot.mark_x(scale * margin.si.area_at_confidence, "needed for it", color=RED, linestyle="-.")
    axes.set_ylim(0, 102)
    plot.finish()


def _turndown(margin: Margin, side: str, style: Style, axes: "Axes") -> None:
    turndown = margin.turndown[side]
    plot, curve = (
        Plot(axes, style, (f"{side.capitalize()} flow", kinds.MASS_FLOW), ("Duty", kinds.POWER)),
        turndown.curve,
    )
    plot.band(*turndown.band, "5 to 95 %")
    plot.line(curve.flow_kg_s, curve.duty_W, "nominal", color=BLUE)
    plot.line(curve.flow_kg_s, curve.required_duty_W, "target" if margin.rating.required_duty else None, **TARGET)
    for place, flows in enumerate(turndown.ranges_kg_s):
        plot.line(flows, [0, 0], None if place else "passes", color=GREEN, linewidth=7, solid_capstyle="butt")
    plot.mark_x(turndown.design_flow_kg_s, "design", linestyle=":")
    if turndown.steepest_kg_s:
        duty = np.interp(turndown.steepest_kg_s, curve.flow_kg_s, curve.duty_W)
        plot.line(turndown.steepest_kg_s, duty, "steepest fall", color=INK, marker="v", linestyle="")
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    plot.finish()


def margin_panels(margin: Margin, style: Style) -> list[Panel]:
    aimed = margin.thermal_probability is not None
    return [
        Panel("Duty against the target" if aimed else "Duty", partial(_distribution, margin, style)),
        *([Panel("Probability against size", partial(_against_length, margin, style))] if aimed else []),
        *(Panel(f"Turndown, {side}", partial(_turndown, margin, side, style)) for side in margin.turndown),
    ]
