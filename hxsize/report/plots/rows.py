"""Figures against a swept key, a row number or time."""

from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np

from hxsize.case.log import Log
from hxsize.report.plots.axes import GREY, INK, MARK, SIDE, TARGET, Plot
from hxsize.report.sheet import Panel, Style
from hxsize.studies.batch import RESIDUALS, BatchRatings
from hxsize.studies.design.result import Design
from hxsize.studies.many import Ratings
from hxsize.studies.reduce.result import Reduction
from hxsize.studies.sweep import Sweep
from hxsize.tables.read import cell_text
from hxsize.units import kinds
from hxsize.units.kinds import Kind

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Abscissa = tuple[tuple[str, Kind], Any]
Curve = tuple[str | None, Any, dict[str, Any]]


def _moment(cell: object) -> float:
    try:
        return (datetime.fromisoformat(cell_text(cell)).replace(tzinfo=None) - datetime.min).total_seconds()
    except ValueError:
        return np.nan


def _time(log: Log) -> Abscissa:
    """The first column of ISO dates, as time since its start; or else the line numbers."""
    for header, cells in zip(log.grid.headers, log.grid.columns, strict=True):
        if "-" in cell_text(cells[0]) and np.isfinite(_moment(cells[0])):
            seconds = np.array([_moment(cell) for cell in cells]) - _moment(cells[0])
            if np.isfinite(seconds).all() and np.ptp(seconds):
                name, size = ("Days", 86400) if np.ptp(seconds) > 3 * 86400 else ("Hours", 3600)
                return (f"{name} from {cell_text(cells[0])} ({header[:24]})", kinds.NUMBER), seconds / size
    return ("Line of the table", kinds.NUMBER), log.grid.lines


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
        x = _time(ratings._log)
    elif len(numeric := [(path, each) for path, each in ratings._varied.items() if each.kind]) == 1:
        x = (numeric[0][0], numeric[0][1].kind or kinds.NUMBER), numeric[0][1].values
    looks, sides = SIDE if isinstance(ratings, Sweep) else MARK, ratings.case.streams

    def both(title: str, name: str, kind: Kind, log: str = "") -> list[Panel]:
        return _panel(
            title, x, (title, kind), [(side, ratings._si(f"{side}.{name}"), looks[side]) for side in sides], style, log
        )

    needed = TARGET if isinstance(ratings, Sweep) else {"color": INK, "marker": "_", "linestyle": ""}
    duty: list[Curve] = [("duty", ratings._si("duty"), looks["tube"]), ("target", ratings._si("required_duty"), needed)]
    panels = _panel("Duty", x, ("Duty", kinds.POWER), duty, style) + both(
        "Outlet temperature", "outlet_temperature", kinds.TEMPERATURE
    )
    panels += both("Pressure drop", "pressure_drop", kinds.PRESSURE_DROP) + both(
        "Re at the inlet", "re_in", kinds.NUMBER, "y"
    )
    for name in ("outlet_temperature", "pressure_drop") if isinstance(ratings, BatchRatings) else ():
        curves: list[Curve] = [
            (side, getattr(ratings, "_residuals", {}).get(f"{side}.{name}", np.nan), MARK[side]) for side in sides
        ]
        panels += _panel(
            f"Residual of {name.replace('_', ' ')}",
            x,
            ("Measured less model", RESIDUALS[f"tube.{name}"]),
            curves,
            style,
        )
    return panels


def reduction_panels(reduction: Reduction, style: Style) -> list[Panel]:
    def get(name: str) -> Any:
        return reduction._figures.get(name, np.nan)

    time, panels = _time(reduction._log), []
    faint: dict[str, Any] = {"color": GREY, "linestyle": "--", "linewidth": 1}
    fouling: list[Curve] = [
        ("measured", get("fouling"), MARK["tube"]),
        ("scatter of the correlations", get("fouling_scatter"), faint),
    ]
    panels += _panel("Fouling", time, ("Fouling", kinds.FOULING), fouling, style)
    doubt = 2 * get("heat_balance_uncertainty")
    balance: list[Curve] = [
        ("measured", get("heat_balance_error"), MARK["tube"]),
        ("twice its uncertainty", doubt, faint),
        (None, -doubt, faint),
    ]
    panels += _panel("Heat balance", time, ("Error", kinds.SHARE), balance, style)
    if "re" in reduction._figures:
        order = np.argsort(get("re"))
        for name, title in (("j", "Colburn factor"), ("f", "Friction factor")):
            if name in reduction._figures:
                model = get(f"model_{name}") * np.ones(len(order))
                curves: list[Curve] = [("measured", get(name)[order], MARK["tube"]), ("model", model[order], TARGET)]
                panels += _panel(
                    title, (("Re", kinds.NUMBER), get("re")[order]), (name, kinds.NUMBER), curves, style, "xy"
                )
    return panels


def design_panels(design: Design, style: Style) -> list[Panel]:
    def panel(title: str, kind: Kind, bars: dict[str, list[float]], limits: dict[str, float]) -> Panel:
        def draw(axes: "Axes") -> None:
            plot, width = Plot(axes, style, ("Candidate", kinds.NUMBER), (title, kind)), 0.7 / len(bars)
            ranks = np.arange(1, len(design.candidates) + 1)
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

    drops = {side: [each.rating._si(f"{side}.pressure_drop") for each in design.candidates] for side in SIDE}
    limits = {side: design.candidates[0].rating._si(f"{side}.max_pressure_drop") for side in SIDE}
    masses = {"": [each._si("mass") for each in design.candidates]}
    return [panel("Mass of metal", kinds.MASS, masses, {}), panel("Pressure drop", kinds.PRESSURE_DROP, drops, limits)]
