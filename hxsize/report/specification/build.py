"""What a vendor is to build: the pipes, and all else about the hardware."""

from collections.abc import Callable, Iterator
from math import isfinite, nan

from hxsize.case.catalogue.materials import Material
from hxsize.case.catalogue.pipes import Pipe
from hxsize.case.metal import mass_per_metre, pipes_of
from hxsize.core.sides import Side
from hxsize.core.unit.hardware import Hardware
from hxsize.report.sheet import Style
from hxsize.report.sheets.rating import hairpins
from hxsize.report.sheets.verdict import nozzles
from hxsize.report.specification.cells import ASSUMED, Pair, SheetRow
from hxsize.report.specification.subject import Subject
from hxsize.results.assumed import NOZZLES
from hxsize.results.rating import Rating
from hxsize.units import kinds
from hxsize.units.display import BLANK, figure
from hxsize.units.kinds import Kind
from hxsize.units.spelling import ATMOSPHERE


def _material(material: Material, style: Style) -> str:
    if not material.text[0].isalpha():
        return f"k = {style.amount(material.conductivity, kinds.CONDUCTIVITY)}"
    return material.name.replace("-", " ") + ASSUMED * bool(material.taken_for)


def pipe_rows(subject: Subject, style: Style) -> list[SheetRow]:
    """With a cell for the tube, and one for any shell."""
    rating, rows = subject.rating, list[SheetRow]()
    case, geometry = rating.case, rating.case.geometry
    shell, tube = pipes_of(case)
    pipes = {side: tube if side == "tube" else shell for side in case.streams}
    has_outside = {"tube": True, "annulus": bool(geometry.shell_size or geometry.shell_outer_diameter)}

    def row(label: str, kind: Kind, cell: Callable[[Side], tuple[float | None, bool]], digits: int = 3) -> None:
        """A cell is its value, and whether that is assumed."""
        cells = ((style.number(value, kind, digits), assumed) for value, assumed in map(cell, pipes))
        rows.append(
            [label, style.unit(kind), *(text + ASSUMED * (assumed and text != BLANK) for text, assumed in cells)]
        )

    def size(measure: Callable[[Pipe], float], needs_outside: bool) -> Callable[[Side], tuple[float | None, bool]]:
        def cell(side: Side) -> tuple[float | None, bool]:
            pipe = pipes[side]
            return (measure(pipe) or None) if pipe and (has_outside[side] or not needs_outside) else None, False

        return cell

    def design_pressure(side: Side) -> tuple[float, bool]:
        stream = case.streams[side]
        working = float(stream.pressure) if stream.has("pressure") else nan
        working = (
            rating.si.stream(side).inlet_pressure if stream.enters_saturated and not isfinite(working) else working
        )
        return (stream.design_pressure or working) - ATMOSPHERE, not stream.design_pressure

    wall = _material(geometry.wall, style) + ASSUMED * subject.is_assumed("geometry.wall") if geometry.wall else ""
    rows.append(["Size", "", *(pipe.text if pipe else "" for pipe in pipes.values())])
    row("Outside diameter", kinds.DIAMETER, size(lambda pipe: style.listed(pipe.outer, geometry), True), 4)
    row("Bore", kinds.DIAMETER, size(lambda pipe: style.listed(pipe.inner, geometry), False), 4)
    row("Wall thickness", kinds.DIAMETER, size(lambda pipe: round(pipe.outer - pipe.inner, 9) / 2.0, True))
    rows.append(["Material", "", *[wall] * len(pipes)])
    row("Design pressure", kinds.GAUGE_PRESSURE, design_pressure)
    for place, side in enumerate(pipes, start=2):
        if (design := case.streams[side].design_pressure) and design < ATMOSPHERE:
            rows[-1][place] = style.amount(design, kinds.PRESSURE)
    # The hottest metal would be an unsafe stand-in for a design temperature, so that is left blank to fill.
    stated = (case.streams[side].design_temperature for side in pipes)
    cells = (style.number(each, kinds.TEMPERATURE) if each else "" for each in stated)
    rows.append(["Design temperature", style.unit(kinds.TEMPERATURE), *cells])
    row("Hottest metal", kinds.TEMPERATURE, lambda side: (rating.si.stream(side).hottest_metal, False))
    row("Pressure rating, screened", kinds.GAUGE_PRESSURE, lambda side: (rating.si.stream(side).pressure_rating, False))
    allowance = geometry.corrosion_allowance
    row("Corrosion allowance", kinds.DIAMETER, lambda side: (allowance or 0.0, allowance is None))
    branches = {"tube": geometry.tube_branches, "annulus": geometry.annulus_branches}
    rows.append(["Parallel branches", "", *(str(branches[side]) for side in pipes)])
    return rows


def _mass(rating: Rating, style: Style) -> str:
    geometry, (shell, tube) = rating.case.geometry, pipes_of(rating.case)
    if not (tube and geometry.wall and tube.outer > tube.inner * (1 + 1e-9) and isfinite(rating.si.length)):
        return BLANK
    mass = rating.si.length * mass_per_metre(shell, tube, geometry.tubes, geometry.fins, geometry.tape, geometry.wall)
    guessed = bool(shell) and not (geometry.shell_size or geometry.shell_outer_diameter)
    return style.amount(mass, kinds.MASS) + ASSUMED * (guessed or not geometry.wall.text[0].isalpha())


def _layout(rating: Rating, hardware: Hardware, style: Style) -> str:
    geometry, si = rating.case.geometry, rating.si
    if hardware.coil:
        return f"{figure(si.coil_turns)} turns{' in each branch' * (hardware.branches > 1)}"
    if not geometry.leg_length:
        return (
            "one straight run" + (" in each branch" if hardware.branches > 1 else "") if isfinite(si.length) else BLANK
        )
    legs = round(si.length / geometry.leg_length, 2)
    count = hairpins(int(legs) // 2) + ", " if legs % 2 == 0 else ""
    return f"{count}{legs:g} legs of {style.answer(geometry.leg_length, kinds.LENGTH, 'geometry.leg_length', 4)}"


def _extras(subject: Subject, hardware: Hardware, style: Style) -> Iterator[Pair]:
    """What only some units have."""
    geometry, outside = subject.rating.case.geometry, subject.case.outside

    def size(value: float) -> str:
        return style.amount(value, kinds.DIAMETER)

    if geometry.tubes > 1:
        yield "Tubes in one shell", str(geometry.tubes)
    if geometry.tube_pitch:
        yield "Tube pitch", f"{size(geometry.tube_pitch)}, triangular"
    if fins := geometry.fins:
        yield "Fins", f"{fins.count}, {size(fins.height)} by {size(fins.thickness)}"
        yield from [("Fin material", _material(fins.material, style))] if fins.material else ()
    if tape := geometry.tape:
        yield "Twisted tape", f"ratio {tape.twist_ratio:g}, {size(tape.thickness)} thick"
    if coil := hardware.coil:
        yield "Coil pitch", size(coil.pitch.item()) + ASSUMED * subject.is_assumed("geometry.coil.pitch")
    if layer := geometry.insulation:
        yield "Insulation", f"{size(layer.thickness)}, {_material(layer.material, style)}"
    if geometry.overall_coefficient:
        yield "Given U", style.amount(geometry.overall_coefficient, kinds.COEFFICIENT)
    if outside:
        names = ("temperature", "velocity", "coefficient", "heat_flux", "power")
        stated = [style.amount(value, value.kind) for name in names if (value := getattr(outside, name)) is not None]
        place = outside.fluid.substance.name if outside.fluid else "soil" if outside.soil else ""
        still = "still" + ASSUMED if subject.is_assumed("outside.velocity") else ""
        yield "Outside", ", ".join(filter(None, (place, *stated, still)))


def hardware_pairs(subject: Subject, hardware: Hardware, style: Style) -> list[Pair]:
    rating, geometry = subject.rating, subject.rating.case.geometry

    def choice(name: str) -> str:
        return str(getattr(geometry, name)) + ASSUMED * (not geometry.has(name))

    nozzle = style.amount(geometry.nozzle_diameter, kinds.DIAMETER) if geometry.nozzle_diameter else ""
    nozzle = nozzles(rating.si.least_nozzle_bore, style) if subject.is_assumed(NOZZLES) else nozzle
    return [
        ("Heated length", style.answer(rating.si.length, kinds.LENGTH, "geometry.length")),
        ("Layout", _layout(rating, hardware, style)),
        ("Mass of the pipes", _mass(rating, style)),
        *([] if hardware.coil else [("Orientation", choice("orientation"))]),
        ("Tube inlet", choice("inlet")),
        *([("Arrangement", choice("arrangement")), ("Nozzle bore", nozzle)] if rating.case.annulus else []),
        *_extras(subject, hardware, style),
    ]
