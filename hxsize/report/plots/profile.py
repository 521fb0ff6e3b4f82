"""A rating along its length."""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from hxsize.arrays import Array
from hxsize.core.sides import Side
from hxsize.readout.profile import Profile, StreamProfile
from hxsize.records import mapped
from hxsize.report.plots.axes import GREEN, GREY, SIDE, WASH, Plot
from hxsize.report.sheet import Panel, Style
from hxsize.units import kinds
from hxsize.units.kinds import Kind

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BENDS_MARKED = 30


def _layers_caption(cells: Profile) -> str:
    if not len(cells.bends):
        return "The boundary layers start afresh at each inlet."
    sentences = ["The boundary layers start afresh at each inlet, and at a return bend as far as it mixes the stream."]
    for side, share in cells.unmixed.items():
        if share > 0.5:
            sentences.append(f"The {side} stream is too slow for that, so its layer grows on from leg to leg.")
        elif share > 0.01:
            sentences.append(f"The {side} stream is slow, so a part of its layer goes on into the next leg.")
    return " ".join(sentences)


def profile_panels(cells: Profile, style: Style) -> list[Panel]:
    gaps = np.flatnonzero(np.diff(cells.branch)) + 1

    def broken(values: Array) -> Array:
        """With a gap between branches, so that no line joins them."""
        return np.insert(values, gaps, np.nan)

    has_length = np.isfinite(cells.x).any()
    x = broken(cells.x if has_length else cells.area)
    along = (
        ("Distance along the tube stream", kinds.LENGTH) if has_length else ("Area along the tube stream", kinds.AREA)
    )
    streams: dict[Side, StreamProfile] = {side: mapped(each, broken) for side, each in cells.streams.items()}

    films = np.isfinite(cells.streams["tube"].h).any()  # a given U has none
    changing = [side for side, each in streams.items() if np.isfinite(each.saturation_temperature).any()]

    def temperatures(axes: "Axes") -> None:
        plot = Plot(axes, style, along, ("Temperature", kinds.TEMPERATURE))
        for side in streams:
            dashes: Any = ":" if side == "tube" else "-."
            plot.line(x, streams[side].temperature, f"{side} bulk", **SIDE[side])
            plot.line(
                x,
                streams[side].wall_temperature,
                f"{side} wall" if films else None,
                **SIDE[side] | {"linestyle": dashes, "linewidth": 1.1},
            )
            if np.isfinite(saturation := streams[side].saturation_temperature).any():
                plot.line(x, saturation, "saturation", color=GREEN, linewidth=1.0, linestyle=(0, (5, 2)))
                wet = np.isfinite(streams[side].quality)
                axes.fill_between(
                    plot.at_x(x),
                    0,
                    1,
                    where=wet,
                    transform=axes.get_xaxis_transform(),
                    color=WASH,
                    lw=0,
                    label="two phases",
                )
        plot.finish(columns=3 if changing else 4)

    def along_the_unit(side: Side, name: str, kind: Kind, axes: "Axes") -> None:
        plot = Plot(axes, style, along, (name.capitalize(), kind))
        plot.line(x, getattr(streams[side], name), side, **SIDE[side])
        plot.finish()

    def coefficients(axes: "Axes") -> None:
        plot = Plot(axes, style, along, ("h", kinds.COEFFICIENT))
        for side in streams:
            plot.line(x, streams[side].h, side, **SIDE[side])
        for place, bend in enumerate(cells.bends if len(cells.bends) <= _MOST_BENDS_MARKED else ()):
            plot.mark_x(bend, "_" if place else "return bend", color=GREY, linestyle=":", linewidth=0.7, zorder=0)
        # h is infinite at each inlet, so the scale follows the rest of the length.
        usual = [
            np.percentile(cells.streams[side].h, 97, weights=cells.width, method="inverted_cdf") for side in streams
        ]
        axes.set_ylim(0.0, float(plot.at_y(1.3 * max(usual))))
        plot.finish()

    def reynolds(side: Side, axes: "Axes") -> None:
        plot = Plot(axes, style, along, ("Re", kinds.NUMBER))
        plot.band(x, streams[side].transition_start, streams[side].transition_end, "transition")
        plot.line(x, streams[side].re, side, **SIDE[side])
        axes.margins(y=0.2)
        plot.finish("y")

    return [
        Panel("Temperatures", temperatures, "Each wall is the surface that its fluid touches." if films else ""),
        *([Panel("Film coefficients", coefficients, _layers_caption(cells))] if films else []),
        *(
            Panel(f"{name.capitalize()}, {side}", partial(along_the_unit, side, name, kind))
            for side in changing
            for name, kind in (("quality", kinds.NUMBER), ("pressure", kinds.PRESSURE))
            if np.isfinite(getattr(streams[side], name)).any()
        ),
        *(
            Panel(f"Reynolds number, {side}", partial(reynolds, side))
            for side in streams
            if np.isfinite(streams[side].re).any()
        ),
    ]
