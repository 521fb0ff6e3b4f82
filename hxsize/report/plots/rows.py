"""Figures against a swept key, a row number or time."""

from collections.abc import Callable
from datetime import timedelta
from typing import TYPE_CHECKING, Any

import numpy as np

from hxsize.arrays import Array
from hxsize.core.sides import SIDES
from hxsize.readout.figures import StreamFigures
from hxsize.report.plots.axes import GREY, INK, MARK, SIDE, TARGET, Plot
from hxsize.report.sheet import Panel, Style
from hxsize.results.design import Design
from hxsize.results.reduction import Reduction
from hxsize.results.rows import BatchRatings, Ratings, Sweep
from hxsize.setup.logs.log import Log
from hxsize.tables.dates import EPOCH
from hxsize.units import kinds
from hxsize.units.kinds import Kind

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Abscissa = tuple[tuple[str, Kind], Any]
Curve = tuple[str | None, Any, dict[str, Any]]


def _time(log: Log) -> Abscissa:
    """The time since the first date; or else the line numbers."""
    if log.dates is None and (seconds := log.clock.seconds) is not None:
        return ("Time", kinds.DURATION), seconds - np.nanmin(seconds)
    if (dates := log.dates) is None or dates.ambiguous:
        return ("Line of the table", kinds.NUMBER), log.table.lines
    days, start = dates.days - np.nanmin(dates.days), EPOCH + timedelta(seconds=round(86400 * np.nanmin(dates.days)))
    name, size = ("Days", 1) if np.nanmax(days) > 3 else ("Hours", 24)
    return (f"{name} from {start:%Y-%m-%d %H:%M} ({dates.header[:24]})", kinds.NUMBER), days * size


def _panel(
    title: str, x: Abscissa, y: tuple[str, Kind], curves: list[Curve], style: Style, log: str = ""
) -> list[Panel]:
    curves = [curve for curve in curves if np.ndim(curve[1]) and (curve[1] > (0 if log else -np.inf)).any()]

    def draw(axes: "Axes") -> None:
        plot = Plot(axes, style, x[0], y)
        for label, values, look in curves:
            plot.line(x[1], values, label, **look)
        plot.finish(log)

    return [Panel(title, draw)] if curves else []


def ratings_panels(ratings: Ratings, style: Style) -> list[Panel]:
    x: Abscissa = ("Point", kinds.NUMBER), np.arange(len(ratings))
    if isinstance(ratings, BatchRatings):
        x = _time(ratings.log)
    elif len(numeric := [(path, each) for path, each in ratings.varied.items() if each.kind]) == 1 or isinstance(
        ratings, Sweep
    ):
        x = (style.heading(numeric[0][0]), numeric[0][1].kind or kinds.NUMBER), numeric[0][1].values
    looks, sides = SIDE if isinstance(ratings, Sweep) else MARK, ratings.case.streams

    def both(title: str, read: Callable[[StreamFigures[Array]], Array], kind: Kind, log: str = "") -> list[Panel]:
        curves: list[Curve] = [(side, read(ratings.si.stream(side)), looks[side]) for side in sides]
        return _panel(title, x, (title, kind), curves, style, log)

    needed = TARGET if isinstance(ratings, Sweep) else {"color": INK, "marker": "_", "linestyle": ""}
    duty: list[Curve] = [("duty", ratings.si.duty, looks["tube"]), ("target", ratings.si.required_duty, needed)]
    is_sized = isinstance(ratings, Sweep) and ratings.sized
    sizes = ("Length", kinds.LENGTH, ratings.si.length), ("Area", kinds.AREA, ratings.si.area)
    name, kind, needs = sizes[not np.isfinite(ratings.si.length).any()]
    panels = [
        *(_panel(f"{name} needed", x, (name, kind), [(None, needs, looks["tube"])], style) if is_sized else []),
        *_panel("Duty", x, ("Duty", kinds.POWER), duty, style),
        *both("Outlet temperature", lambda stream: stream.outlet_temperature, kinds.TEMPERATURE),
        *both("Pressure drop", lambda stream: stream.pressure_drop, kinds.PRESSURE_DROP),
        *both("Re at the inlet", lambda stream: stream.re_in, kinds.NUMBER, "y"),
    ]
    residuals = ratings.residuals if isinstance(ratings, BatchRatings) else ()
    for name, kind in sorted({each.name: each.kind for each in residuals}.items()):
        curves: list[Curve] = [(each.side, each.values, MARK[each.side]) for each in residuals if each.name == name]
        panels += _panel(f"Residual of {name.replace('_', ' ')}", x, ("Measured less model", kind), curves, style)
    return panels


def reduction_panels(reduction: Reduction, style: Style) -> list[Panel]:
    rows = reduction.si
    time, panels = _time(reduction.log), []
    faint: dict[str, Any] = {"color": GREY, "linestyle": "--", "linewidth": 1}
    fouling: list[Curve] = [
        ("measured", rows.fouling, MARK["tube"]),
        ("scatter of the correlations", rows.fouling_scatter, faint),
    ]
    panels += _panel("Fouling", time, ("Fouling", kinds.FOULING), fouling, style)
    for name, kind, measured, model in (
        ("duty", kinds.POWER, rows.duty, rows.calibrated_duty),
        ("h", kinds.COEFFICIENT, rows.h, rows.calibrated_h),
    ):
        if np.isfinite(model).any():
            pair: list[Curve] = [("rows", measured, MARK["tube"]), ("equal", model, {**faint, "linestyle": "-"})]
            x = (f"Calibrated {name}", kind), model
            panels += _panel("Measured against calibrated", x, (f"Measured {name}", kind), pair, style)
    doubt = 2 * rows.heat_balance_uncertainty
    balance: list[Curve] = [
        ("measured", rows.heat_balance_error, MARK["tube"]),
        ("twice its uncertainty", doubt, faint),
        (None, -doubt, faint),
    ]
    panels += _panel("Heat balance", time, ("Error", kinds.SHARE), balance, style)
    order = np.argsort(rows.re)
    for title, name, measured, model in (
        ("Colburn factor", "j", rows.j, rows.model_j),
        ("Friction factor", "f", rows.f, rows.model_f),
    ):
        if np.isfinite(measured).any() and not (name == "j" and "film-from-model" in reduction.flags):
            model = np.broadcast_to(model, len(order))
            curves: list[Curve] = [("measured", measured[order], MARK["tube"]), ("model", model[order], TARGET)]
            panels += _panel(title, (("Re", kinds.NUMBER), rows.re[order]), (name, kinds.NUMBER), curves, style, "xy")
    return panels


def design_panels(design: Design, style: Style) -> list[Panel]:
    def panel(title: str, kind: Kind, bars: dict[str, list[float]], limits: dict[str, float]) -> Panel:
        def draw(axes: "Axes") -> None:
            plot, width = Plot(axes, style, ("Candidate", kinds.NUMBER), (title, kind)), 0.7 / len(bars)
            ranks = np.arange(1, len(design.offered) + 1)
            for place, (side, values) in enumerate(bars.items()):
                colour = SIDE.get(side, {"color": GREY})["color"]
                at = ranks + (place - (len(bars) - 1) / 2) * width
                axes.bar(
                    at,
                    plot.at_y(values),
                    width,
                    label=side or None,
                    facecolor="white" if place else colour,
                    edgecolor=colour,
                    hatch="////" * place,
                )
                if np.isfinite(limits.get(side, np.nan)):
                    axes.axhline(plot.at_y(limits[side]), label=f"{side} limit", linewidth=1, **SIDE[side])
            axes.set_xticks(ranks[:: 1 + len(ranks) // 15])
            plot.finish(columns=4)

        return Panel(title, draw)

    drops: dict[str, list[float]] = {
        side: [each.rating.si.stream(side).pressure_drop for each in design.offered] for side in SIDES
    }
    limits: dict[str, float] = {side: design.offered[0].rating.si.limit(f"{side}.max_pressure_drop") for side in SIDES}
    masses = {"": [each.si.mass for each in design.offered]}
    return [panel("Mass of metal", kinds.MASS, masses, {}), panel("Pressure drop", kinds.PRESSURE_DROP, drops, limits)]
