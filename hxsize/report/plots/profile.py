"""A rating along its length."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from hxsize.arrays import Array
from hxsize.report.plots.axes import SIDE, Plot
from hxsize.report.sheet import Panel, Style
from hxsize.studies.rating import Rating
from hxsize.units import kinds

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ALONG = ("Distance along the tube stream", kinds.LENGTH)


def _broken(cells: Mapping[str, Array]) -> dict[str, Array]:
    """The profile with a gap between branches, so that no line joins them."""
    gaps = np.flatnonzero(np.diff(cells["branch"])) + 1
    return {name: np.insert(values, gaps, np.nan) for name, values in cells.items()}


def profile_panels(rating: Rating, style: Style) -> list[Panel]:
    if rating._profile is None:
        return []
    whole, cells, sides = rating._profile, _broken(rating._profile), list(rating.case.streams)
    x = cells["x"]

    def temperatures(axes: "Axes") -> None:
        plot = Plot(axes, style, _ALONG, ("Temperature", kinds.TEMPERATURE))
        for side in sides:
            dashes: Any = ":" if side == "tube" else "-."
            plot.line(x, cells[f"{side}.temperature"], f"{side} bulk", **SIDE[side])
            plot.line(
                x,
                cells[f"{side}.wall_temperature"],
                f"{side} wall",
                **SIDE[side] | {"linestyle": dashes, "linewidth": 1.1},
            )
        plot.finish(columns=4)

    def coefficients(axes: "Axes") -> None:
        plot = Plot(axes, style, _ALONG, ("h", kinds.COEFFICIENT))
        for side in sides:
            plot.line(x, cells[f"{side}.h"], side, **SIDE[side])
        # h is infinite at each inlet, so the scale follows the rest of the length.
        usual = [np.percentile(whole[f"{side}.h"], 97, weights=whole["width"], method="inverted_cdf") for side in sides]
        axes.set_ylim(0.0, float(plot.at_y(1.3 * max(usual))))
        plot.finish()

    def reynolds(side: str, axes: "Axes") -> None:
        plot = Plot(axes, style, _ALONG, ("Re", kinds.NUMBER))
        plot.band(x, cells[f"{side}.lower"], cells[f"{side}.upper"], "transition")
        plot.line(x, cells[f"{side}.re"], side, **SIDE[side])
        axes.margins(y=0.2)
        plot.finish("y")

    return [
        Panel("Temperatures", temperatures, "Each wall is the surface that its fluid touches."),
        Panel("Film coefficients", coefficients, "The boundary layers start afresh at each inlet and bend."),
        *(Panel(f"Reynolds number, {side}", partial(reynolds, side)) for side in sides),
    ]
