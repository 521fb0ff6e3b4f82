"""The index of methods."""

from math import isinf

from hxsize.correlations.conditions import Conditions
from hxsize.correlations.sources import EVIDENCE, VARIABLES, Source
from hxsize.report.plots.maps import methods_panel
from hxsize.report.sheet import Block, Listing, Notes, Sheet, Style
from hxsize.results.methods import POINT, MethodIndex
from hxsize.units.display import bound, figure

_TYPICAL = Conditions(3000.0, 20.0, 3e4, uniform_flux=True)


def ranges(source: Source) -> str:
    def span(low: float, high: float) -> str:
        return (
            f"from {bound(low)}" if isinf(high) else f"{bound(low)} to {bound(high)}" if low else f"up to {bound(high)}"
        )

    situation = (["horizontal"] if source.horizontal_only else []) + (
        ["heated liquids"] if source.heated_liquids_only else []
    )
    return ", ".join([*(f"{VARIABLES[name]} {span(*limits)}" for name, limits in source.ranges.items()), *situation])


def describe(source: Source) -> str:
    boundary = "" if source.boundary == "either" else f" For {source.boundary}."
    scatter = f" Scatter: {source.scatter}." if source.scatter else ""
    holds = f" Holds for {ranges(source)}." if source.ranges else ""
    return f"[{source.evidence}] {source.citation}.{boundary}{holds}{scatter}"


def _index(index: MethodIndex) -> list[Block]:
    items = [
        (
            entry.name,
            f"{entry.summary}.{'' if entry.in_annulus else ' Round tubes only.'} "
            f"Uses: {', '.join(source.name for source in entry.sources)}.",
        )
        for entry in index.methods
    ]
    sources = {source.name: source for entry in index.methods for source in entry.sources}
    kinds = {source.evidence for source in sources.values()}
    return [
        Notes("Methods", items),
        Notes("Correlations", [(name, describe(source)) for name, source in sources.items()]),
        Notes(
            "Evidence",
            [
                (f"[{kind}]", f"{meaning[0].upper()}{meaning[1:]}.")
                for kind, meaning in EVIDENCE.items()
                if kind in kinds
            ],
        ),
    ]


def methods_sheet(index: MethodIndex, style: Style) -> Sheet:
    c, spread = index.point or _TYPICAL, index.spread
    plot: list[Block] = (
        [methods_panel(c, float(c.re), float(c.re), "Nu against Re", f"Re {figure(float(c.re))}", style)]
        if style.full
        else []
    )
    if index.point is None:
        answer = f"{len(index.methods)} methods. Give --re and --pr to compare them at a point."
        return Sheet("Heat transfer methods", "Index", answer, blocks=[*plot, *_index(index)])
    answer = "No method is in range here."
    if spread:
        count = sum(entry.in_range for entry in index.methods)
        least, greatest, ratio = map(figure, spread.values())
        answer = f"The {count} in range give Nu from {least} to {greatest}: a spread of {ratio} to 1."
    figures = [(VARIABLES[name], bound(getattr(c, name))) for name in POINT]
    rows = [
        [
            entry.name,
            entry.regime or "",
            "yes" if entry.in_range else "no: " + "; ".join(entry.outside),
            figure(entry.nu, 4),
        ]
        for entry in index.methods
    ]
    table = Listing(
        "",
        ["Method", "Regime", "In range", "Nu"],
        rows,
        3,
        "Local Nu of a heated liquid in a horizontal tube under uniform flux.",
    )
    return Sheet(
        "Heat transfer methods",
        "At a point",
        answer,
        "plain",
        [*figures, ("Inlet", c.inlet.name)],
        [table, *plot, *(_index(index) if style.full else [])],
    )
