"""What all panels share: units on the axes, line styles, and a legend that covers no data."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from hxsize.report.sheet import Style, printable
from hxsize.units.display import bound, shown
from hxsize.units.kinds import Kind

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BLUE, RED, GREEN, INK, GREY, WASH = "#0072b2", "#d55e00", "#009e73", "#1b2530", "#8a949e", "#dfe5ea"
SIDE: dict[str, dict[str, Any]] = {
    "tube": {"color": BLUE, "linestyle": "-"},
    "annulus": {"color": RED, "linestyle": "--"},
}
MARK: dict[str, dict[str, Any]] = {
    "tube": {"color": BLUE, "marker": "o", "linestyle": "", "markersize": 3.5},
    "annulus": {"color": RED, "marker": "s", "linestyle": "", "markersize": 3.5, "markerfacecolor": "none"},
}
TARGET: dict[str, Any] = {"color": INK, "linestyle": "--", "linewidth": 1.1}


@dataclass(frozen=True)
class Plot:
    """Axes that take SI values, and show them in the sheet's units."""

    axes: "Axes"
    style: Style
    x: tuple[str, Kind]
    y: tuple[str, Kind]

    def at_x(self, values: Any) -> Any:
        return shown(np.asarray(values, dtype=float), self.x[1], self.style.units)

    def at_y(self, values: Any) -> Any:
        return shown(np.asarray(values, dtype=float), self.y[1], self.style.units)

    def line(self, x: Any, y: Any, label: str | None = None, **look: Any) -> None:
        self.axes.plot(self.at_x(x), self.at_y(y), label=label, rasterized=np.size(x) > 3000, **look)

    def band(self, x: Any, low: Any, high: Any, label: str | None) -> None:
        self.axes.fill_between(self.at_x(x), self.at_y(low), self.at_y(high), label=label, color=WASH, linewidth=0)

    def mark_x(self, value: float | None, label: str, **look: Any) -> None:
        if value is not None and np.isfinite(value):
            self.axes.axvline(float(self.at_x(value)), label=label, **TARGET | look)

    def finish(self, log: str = "", columns: int = 3) -> None:
        """Labels and the legend. `log` names the logarithmic axes."""
        for name, axis, (label, kind) in (("x", self.axes.xaxis, self.x), ("y", self.axes.yaxis, self.y)):
            axis.set_label_text(printable(self.style.label(label, kind)))
            if name in log:
                getattr(self.axes, f"set_{name}scale")("log")
                _plain_ticks(axis)
            elif np.abs(axis.get_view_interval()).max() >= 1e4:
                axis.set_major_formatter(lambda value, _: f"{value:,.10g}")
                self.axes.locator_params(name, nbins=5 if name == "x" else 7)  # type: ignore[arg-type]
        if self.axes.get_legend_handles_labels()[0]:
            self.axes.legend(
                loc="upper center", bbox_to_anchor=(0.45, -0.2), ncols=columns, columnspacing=1.2, borderpad=0
            )


def _plain_ticks(axis: Any) -> None:
    from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

    low, high = axis.get_view_interval()
    decades = np.log10(high / low)
    steps = (1.0, 2.0, 5.0) if decades < 2.5 else (1.0,)
    axis.set_major_locator(MaxNLocator(5) if decades < 0.7 else LogLocator(subs=steps, numticks=8))
    powers = high > 2e6 and decades > 2.5
    axis.set_major_formatter(lambda value, _: f"1e{np.log10(value):.0f}" if powers else bound(value))
    axis.set_minor_formatter(NullFormatter())
