"""The index of fluids, and one fluid's properties."""

from functools import partial
from typing import TYPE_CHECKING

from hxsize.report.plots.axes import BLUE, Plot
from hxsize.report.sheet import Block, Listing, Notes, Panel, Remark, Sheet, Style
from hxsize.results.fluids import PROPERTIES, FluidData, FluidIndex
from hxsize.units import kinds

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ENDS = {"boil": "boils", "freeze": "freezes", "condense": "condenses", "data": "its data end"}


def _label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _one(fluid: FluidData, style: Style) -> Sheet:
    def draw(name: str, axes: "Axes") -> None:
        plot = Plot(axes, style, ("Temperature", kinds.TEMPERATURE), (_label(name), PROPERTIES[name]))
        plot.line(fluid.si["temperature"], fluid.si[name], color=BLUE)
        plot.finish("y" * (name == "viscosity"))

    low, high = (
        f"{style.amount(edge.temperature, kinds.TEMPERATURE)} ({_ENDS[edge.boundary]})" for edge in fluid.edges
    )
    header = [style.label(_label(name), kind).replace(", ", ",\n") for name, kind in PROPERTIES.items()]
    columns = [
        [style.number(value, kind, 3 if name == "temperature" else 4) for value in fluid.si[name]]
        for name, kind in PROPERTIES.items()
    ]
    blocks: list[Block] = [Listing("", header, list(zip(*columns, strict=True)), 0), Remark("Source:", fluid.source)]
    blocks += [Panel(_label(name), partial(draw, name)) for name in list(PROPERTIES)[1:5] if style.full]
    answer = f"A {fluid.phase} from {low} to {high}, at {style.amount(fluid.pressure_Pa, kinds.PRESSURE)}."
    return Sheet(fluid.name, "Fluid", answer, blocks=[*blocks, *style.notices(fluid.notices)])


def fluids_sheet(index: FluidIndex, style: Style) -> Sheet:
    if index.fluid:
        return _one(index.fluid, style)
    items = [(family, "; ".join(names)) for family, names in index.families.items() if names]
    answer = index.advice or f"{len(index.names)} names. Give one for its properties, or a word for those near it."
    return Sheet("Fluids", "Index", answer, blocks=[Notes("", items)] if items else [])
