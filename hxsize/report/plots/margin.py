"""A margin's distribution, its probability against length, and its turndown."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from hxsize.report.plots.axes import BLUE, GREEN, GREY, INK, RED, TARGET, Plot
from hxsize.report.sheet import Panel, Style
from hxsize.results.margin import Margin, wall_at_stake
from hxsize.units import kinds
from hxsize.units.kinds import Kind

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _followed(margin: Margin) -> tuple[str, Kind]:
    """Returns the figure that the plots follow, which is the duty unless that is imposed."""
    wall = wall_at_stake(margin.case)
    return (wall.replace("_", " ").capitalize(), kinds.TEMPERATURE) if wall else ("Duty", kinds.POWER)


def _wall_limit(margin: Margin) -> float:
    end = "max" if wall_at_stake(margin.case) == "hottest_wall" else "min"
    return margin.rating.si.limit(f"tube.{end}_wall_temperature")


def _distribution(margin: Margin, style: Style, axes: "Axes") -> None:
    plot, wall = Plot(axes, style, _followed(margin), ("Samples", kinds.NUMBER)), wall_at_stake(margin.case)
    samples, nominal = margin.si.samples, margin.rating.si
    values = plot.at_x(getattr(samples.tube, wall) if wall else samples.duty)
    if (solved := np.isfinite(values)).any():
        middle = np.nanmean(values)
        half = 0.5 if wall else 0.02 * middle
        bins = np.linspace(min(np.nanmin(values), middle - half), max(np.nanmax(values), middle + half), 41).tolist()
        groups = [values[solved & ~samples.passes()], values[samples.passes()]]
        axes.hist(groups, bins, stacked=True, color=["#f0c3a0", BLUE], label=["fails", "passes"], rwidth=0.9)
    plot.mark_x(_wall_limit(margin) if wall else nominal.required_duty, "limit" if wall else "target")
    plot.mark_x(getattr(nominal.tube, wall) if wall else nominal.duty, "nominal", linestyle=":")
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


def _wall_at_turndown(margin: Margin, side: str, style: Style, axes: "Axes") -> None:
    turndown, plot = margin.turndown[side], Plot(axes, style, ("Tube flow", kinds.MASS_FLOW), _followed(margin))
    flows, walls = turndown.curve.flow_kg_s, turndown.walls_K[wall_at_stake(margin.case) == "hottest_wall"]
    plot.line(flows, walls, "nominal", color=BLUE)
    if np.isfinite(limit := _wall_limit(margin)):
        plot.line(flows[[0, -1]], [limit, limit], "limit", **TARGET)
    for place, ends in enumerate(turndown.ranges_kg_s):
        level = [np.nanmin(walls)] * 2
        plot.line(ends, level, None if place else "passes", color=GREEN, linewidth=7, solid_capstyle="butt")
    plot.mark_x(turndown.design_flow_kg_s, "design", linestyle=":")
    axes.set_xlim(left=0)
    plot.finish(columns=4)


def margin_panels(margin: Margin, style: Style) -> list[Panel]:
    wall, aimed = wall_at_stake(margin.case), margin.thermal_probability is not None
    title = _followed(margin)[0] + (" against the target" if aimed and not wall else "")
    sized = aimed and margin.case.get("outside.power") is None
    turndown = _wall_at_turndown if wall else _turndown
    return [
        Panel(title, partial(_distribution, margin, style)),
        *([Panel("Probability against size", partial(_against_length, margin, style))] if sized else []),
        *(Panel(f"Turndown, {side}", partial(turndown, margin, side, style)) for side in margin.turndown),
    ]
