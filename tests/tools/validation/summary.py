"""The measured sets as a table of errors, and as a plot."""

from functools import cache

import numpy as np
from matplotlib.figure import Figure

from tests.tools.validation import measured as sets
from tests.tools.validation import table
from tests.tools.validation.measured import Point

HEAT = {
    "Heated fuel salt": sets.fuel_salt,
    "Heated Hitec": sets.hitec,
    "Cooled salt": sets.cooled_salt,
    "Narrow annulus": sets.narrow_annulus,
    "Air, first rig": sets.steam_and_air("steam-air-1"),
    "Air, second rig": sets.steam_and_air("steam-air-2"),
}
OTHERS = {"Lewis: wall less bulk": sets.lewis, "Laboratory double pipe: duty": sets.laboratory_unit}
FRICTION = {"Stanton and Pannell": sets.stanton_pannell, "McKeon and others": sets.mckeon}
HEAT_REGIMES = {"laminar": (0, 2300), "transition": (2300, 1e4), "turbulent": (1e4, np.inf)}
FRICTION_REGIMES = {"Re below 2000": (0, 2000), "Re 2000 to 4000": (2000, 4000), "Re above 4000": (4000, np.inf)}


@cache
def points(folder):
    return {name: Point(*np.array(list(read(folder))).T) for name, read in (HEAT | OTHERS | FRICTION).items()}


def _within(data, low, high):
    return Point(*(values[(data.re >= low) & (data.re <= high)] for values in data))


def _mean_error(data):
    return np.abs(data.auto / data.measured - 1).mean()


def _inside(data):
    return ((data.low <= data.measured) & (data.measured <= data.high)).mean()


def _row(name, regime, data):
    errors = [100 * (predicted / data.measured - 1) for predicted in (data.auto, data.plain)]
    means = [round(np.abs(each).mean(), 1) for each in errors]
    cells = [
        "{0}{1:.1f} %{0} ({2:+d}, {3:+d})".format(
            "**" * int(mean < other), mean, round(each.mean()), round(max(each, key=abs))
        )
        for each, mean, other in zip(errors, means, means[::-1], strict=True)
    ]
    return [name, regime, str(len(data.re)), *cells, f"{100 * _inside(data):.0f} %"]


def _table(found, regimes):
    rows = []
    for name, data in found.items():
        parts = {regime: part for regime, span in regimes.items() if len((part := _within(data, *span)).re)}
        rows += [_row("" if place else name, *part) for place, part in enumerate(parts.items())]
    return table(["Set", "Regime", "Points", "`auto`", "Plain practice", "Inside the 90 % band"], rows)


def measured(folder):
    found = points(folder)
    assert _mean_error(found["Heated fuel salt"]) <= 0.14
    assert _inside(found["Heated fuel salt"]) >= 0.85
    assert _mean_error(found["Narrow annulus"]) <= 0.14
    assert _mean_error(found["Lewis: wall less bulk"]) <= 0.10
    assert _mean_error(_within(found["Stanton and Pannell"], 2000, 4000)) <= 0.09
    heat = {name: found[name] for name in HEAT | OTHERS}
    rows, whole = sets.unbalanced(folder), Point(*np.hstack(list(heat.values())))
    flagged = sum(any(notice["code"] == "heat-balance" for notice in row["notices"]) for row in rows)
    return "\n\n".join(
        [
            _table(heat | {"All of these": whole}, HEAT_REGIMES),
            _table({f"{name}: f": found[name] for name in FRICTION}, FRICTION_REGIMES),
            f"`reduce` flags the heat balance in {flagged} of the {len(rows)} rows of the two unbalanced logs.",
        ]
    )


def plot(folder, path):
    found, figure = points(folder), Figure(figsize=(9.4, 8.6), layout="constrained")
    for row, (names, label) in zip(figure.subplots(2, 2), ((HEAT, "h, W/m²K"), (FRICTION, "f")), strict=True):
        for axes, (which, title) in zip(row, (("auto", "hxsize, auto"), ("plain", "Plain practice")), strict=True):
            ends = np.array((50, 8e4) if names is HEAT else (0.012, 0.1))
            axes.fill_between(ends, 0.8 * ends, 1.2 * ends, color="#dfe5ea", linewidth=0, label="within 20 %")
            colours = ("#0072b2", "#009e73", "#d55e00", "#1b2530", "#cc79a7", "#e69f00")
            for name, marker, colour in zip(names, "os^Dv<", colours, strict=False):
                data = found[name]
                axes.loglog(data.measured, getattr(data, which), marker, color=colour, ms=4, mfc="none", label=name)
            axes.set(xlim=ends, ylim=ends, xlabel=f"Measured {label}", ylabel=f"Predicted {label}", title=title)
            if names is FRICTION:
                for axis in (axes.xaxis, axes.yaxis):
                    axis.set_ticks([0.02, 0.03, 0.05, 0.1], ["0.02", "0.03", "0.05", "0.1"])
                    axis.set_ticks([], minor=True)
        row[0].legend(frameon=False)
    figure.savefig(path, dpi=90)
