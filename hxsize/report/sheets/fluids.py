"""The index of fluids, and one fluid's properties."""

from functools import partial
from math import isfinite
from typing import TYPE_CHECKING

from hxsize.report.plots.axes import BLUE, Plot
from hxsize.report.sheet import Block, Listing, Notes, Panel, Remark, Sheet, Style
from hxsize.results.fluids import PROPERTIES, FlowCurve, FluidData, FluidIndex
from hxsize.units import kinds

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ENDS = {"boil": "boils", "freeze": "freezes", "condense": "condenses", "data": "its data end"}


def _label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _flow_curve(curve: FlowCurve, style: Style) -> list[Block]:
    def draw(axes: "Axes") -> None:
        plot = Plot(axes, style, ("Shear rate", kinds.SHEAR_RATE), ("Stress", kinds.STRESS))
        plot.line(curve.shear_rates, curve.stresses, color=BLUE)
        plot.finish("xy")

    columns = {
        ("Shear rate", kinds.SHEAR_RATE): curve.shear_rates,
        ("Stress", kinds.STRESS): curve.stresses,
        ("Stress over rate", kinds.VISCOSITY): curve.stresses / curve.shear_rates,
    }
    rows = zip(*([style.number(value, kind) for value in each] for (_, kind), each in columns.items()), strict=True)
    title = f"Flow curve at {style.amount(curve.temperature, kinds.TEMPERATURE)}"
    note = f"The flow index is {curve.flow_index:.3g}, and the yield stress {curve.yield_stress:g} Pa."
    table = Listing(title, [style.label(*each) for each in columns], list(rows), 0, note)
    return [table, Panel(title, draw)] if style.full else [table]


def _one(fluid: FluidData, style: Style) -> Sheet:
    def draw(name: str, axes: "Axes") -> None:
        plot = Plot(axes, style, ("Temperature", kinds.TEMPERATURE), (_label(name), PROPERTIES[name]))
        plot.line(fluid.si["temperature"], fluid.si[name], color=BLUE)
        plot.finish("y" if name == "viscosity" else "")

    low, high = (
        f"{style.amount(edge.temperature, kinds.TEMPERATURE)} ({_ENDS[edge.boundary]})" for edge in fluid.edges
    )
    known = {name: kind for name, kind in PROPERTIES.items() if isfinite(fluid.si[name][0])}
    header = [style.label(_label(name), kind).replace(", ", ",\n") for name, kind in known.items()]
    columns = [
        [style.number(value, kind, 3 if name == "temperature" else 4) for value in fluid.si[name]]
        for name, kind in known.items()
    ]
    if curve := fluid.flow_curve:
        header.append("Consistency,\nPa sⁿ")
        columns.append([style.number(value, kinds.NUMBER, 4) for value in curve.consistencies])
    blocks: list[Block] = [Listing("", header, list(zip(*columns, strict=True)), 0), Remark("Source:", fluid.source)]
    blocks += [
        Panel(_label(name), partial(draw, name)) for name in list(PROPERTIES)[1:5] if style.full and name in known
    ]
    blocks += _flow_curve(curve, style) if curve else []
    answer = f"A {fluid.phase} from {low} to {high}, at {style.amount(fluid.pressure_Pa, kinds.PRESSURE)}."
    return Sheet(fluid.name, "Fluid", answer, blocks=[*blocks, *style.notices(fluid.notices)])


def fluids_sheet(index: FluidIndex, style: Style) -> Sheet:
    if index.fluid:
        return _one(index.fluid, style)
    items = [(family, "; ".join(names)) for family, names in index.families.items() if names]
    answer = index.advice or (
        f"{len(index.names)} names are known. Give one to see its properties, or any word to see the names "
        "that are near it."
    )
    return Sheet("Fluids", "Index", answer, blocks=[Notes("", items)] if items else [])
