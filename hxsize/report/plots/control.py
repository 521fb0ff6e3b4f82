"""How the outlet that a controller holds responds to the flow through the unit."""

from itertools import cycle
from typing import TYPE_CHECKING

from hxsize.report.plots.axes import BLUE, GREEN, GREY, INK, RED, TARGET, Plot
from hxsize.report.sheet import Panel, Style, printable
from hxsize.results.rating import Rating
from hxsize.units import kinds

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CURVES = 6
_LOOKS = list(
    zip(
        (BLUE, RED, GREEN, GREY, INK, BLUE),
        ("-", "-.", ":", (0, (5, 1)), (0, (1, 3)), (0, (3, 1, 1, 1, 1, 1))),
        strict=True,
    )
)


def control_panels(rating: Rating, style: Style) -> list[Panel]:
    """Of several cases, those whose setting lies on a cliff are drawn first."""
    on_a_cliff = {each.case for each in rating.cautions if each.code == "control-cliff"}
    curves = [
        (name, own.si.control.share, own.details.set_point_curve)
        for name, own in sorted(rating.cases.items(), key=lambda each: each[0] not in on_a_cliff)
        if own and own.details and own.details.set_point_curve
    ]
    if not curves:
        return []
    side = curves[0][2].side
    held = (f"{side.capitalize()} outlet", kinds.TEMPERATURE) if side else ("Duty", kinds.POWER)

    def draw(axes: "Axes") -> None:
        plot = Plot(axes, style, ("Flow through the unit", kinds.SHARE), held)
        alike = [each for each in curves if each[2].side == side][:_MOST_CURVES]
        for (name, share, curve), (colour, dashes) in zip(alike, cycle(_LOOKS)):
            plot.line(curve.shares, curve.values, printable(name).replace("$", r"\$"), color=colour, linestyle=dashes)
            plot.line([share], [curve.set_point], color=colour, marker="o", linestyle="")
        axes.axhline(plot.at_y(curves[0][2].set_point), label="set point", **TARGET)
        plot.finish()

    return [Panel("Response to the controller", draw, "Each dot is the setting at which the target is held.")]
