"""The cross-section, drawn to scale."""

from typing import TYPE_CHECKING

import numpy as np

from hxsize.case.case import Case
from hxsize.core.unit.hardware import Hardware
from hxsize.correlations.bundle import assumed_pitch, lattice
from hxsize.report.plots.axes import INK
from hxsize.report.sheet import SECTION_TITLE, Panel, Style
from hxsize.units.kinds import DIAMETER

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_STEEL, _TUBE_FLUID, _SHELL_FLUID, _INSULATION = "#55616e", "#cfe6f4", "#fbeadd", "#f3e9b5"


def _layout(hardware: Hardware, envelope: float, shell: float) -> tuple[list[complex], str]:
    """Returns the tubes' centres and a caption. `envelope` is the diameter of one tube over any fins."""
    tubes, known = int(hardware.tubes.item()), hardware.pitch()
    if tubes == 1:
        return [0j], ""
    layout = lattice(tubes)
    widest = (shell - envelope) / layout.span
    pitch = envelope * float(assumed_pitch(tubes, shell / envelope)) if known is None else known.item()
    if pitch <= widest * (1 + 1e-9):
        return list(layout.centres * pitch), "The pitch of the tubes is assumed." * (hardware.tube_pitch is None)
    caption = "The tubes do not fit in triangles, so their layout is only indicative."
    if tubes > 9:
        return list(layout.centres * widest), caption
    ring = tubes - (tubes > 6)
    centres = (shell - envelope) / 2 * np.exp(2j * np.pi * (np.arange(ring) / ring + 0.25))
    return [*centres, *([0j] if tubes > 6 else [])], caption


def section_panel(case: Case, hardware: Hardware, style: Style) -> Panel:
    geometry = case.geometry
    shell_outer = geometry.shell_size.outer if geometry.shell_size else geometry.shell_outer_diameter
    bore, outer, fins = hardware.bore.item(), hardware.outer_diameter.item(), hardware.fins
    shell = None if hardware.shell_bore is None else hardware.shell_bore.item()
    height = fins.height.item() if fins else 0.0
    centres, caption = _layout(hardware, outer + 2 * height, shell) if shell else ([0j], "")

    def draw(axes: "Axes") -> None:
        from matplotlib.patches import Circle, Polygon

        def disc(centre: complex, diameter: float, colour: str) -> None:
            axes.add_patch(
                Circle((centre.real, centre.imag), diameter / 2, facecolor=colour, edgecolor=INK, linewidth=0.7)
            )

        size = shell_outer or shell or outer
        pipe, size = size, size + 2.0 * (geometry.insulation.thickness if geometry.insulation else 0.0)
        if size > pipe:
            disc(0j, size, _INSULATION)
        if shell:
            disc(0j, pipe, _STEEL)
            disc(0j, shell, _SHELL_FLUID)
        for centre in centres:
            if fins:
                half, count = 0.5j * fins.thickness.item(), int(fins.count.item())
                fin = np.array([-half, half, outer / 2 + height + half, outer / 2 + height - half])
                for turn in np.exp(2j * np.pi * np.arange(count) / count):
                    corners = centre + fin * turn
                    axes.add_patch(Polygon(np.column_stack([corners.real, corners.imag]), color=_STEEL, linewidth=0))
            disc(centre, outer, _STEEL)
            disc(centre, bore, _TUBE_FLUID)
            if geometry.tape:
                side = 0.5j * max(geometry.tape.thickness, bore / 100)
                corners = centre + (
                    np.array([-side, side, side, -side]) + bore * np.array([-1, -1, 1, 1]) / 2
                ) * np.exp(1j)
                axes.add_patch(Polygon(np.column_stack([corners.real, corners.imag]), color=_STEEL, linewidth=0))
        nearest = max(centres, key=lambda centre: centre.real)
        labels = [
            ("insulation", size * (size > pipe), 0j, -0.8 if shell else 0.6),
            ("shell bore", shell, 0j, 0.6),
            ("tube outside", outer, nearest, 0.0),
            ("tube bore", bore, nearest, -0.4 if shell and size > pipe else -0.6),
        ]
        for name, diameter, centre, angle in labels:
            if diameter:
                edge, words = (
                    centre + diameter / 2 * np.exp(1j * angle),
                    f"{name}\n{style.amount(style.listed(float(diameter), case.geometry), DIAMETER, 4)}",
                )
                pointer = {"arrowstyle": "->", "color": INK, "linewidth": 0.8, "shrinkB": 0, "relpos": (0, 0.5)}
                axes.annotate(
                    words, (edge.real, edge.imag), (0.62 * size, 0.55 * angle * size), va="center", arrowprops=pointer
                )
        axes.set(xlim=(-0.56 * size, 1.02 * size), ylim=(-0.54 * size, 0.54 * size), aspect="equal")
        axes.set_axis_off()

    return Panel(SECTION_TITLE, draw, caption)
