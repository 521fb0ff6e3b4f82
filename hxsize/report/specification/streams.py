"""Both streams side by side, each with what was specified beside what was calculated."""

from collections.abc import Callable
from dataclasses import dataclass
from math import isfinite

from hxsize.case.catalogue.foulings import Service
from hxsize.core.sides import Side
from hxsize.readout.details import Details
from hxsize.report.sheet import Style
from hxsize.report.sheets.cases import setting
from hxsize.report.sheets.rating import states
from hxsize.report.specification.cells import ASSUMED, SheetRow, filled
from hxsize.report.specification.subject import Subject
from hxsize.units import display, kinds
from hxsize.units.display import BLANK
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure

Cells = tuple[str, str]  # specified, and calculated
_AIMS = {"outlet_quality": kinds.NUMBER, "subcooling": kinds.DIFFERENCE, "superheat": kinds.DIFFERENCE}


@dataclass(frozen=True)
class _Line:
    """Writes the cells of one row, which share a unit."""

    subject: Subject
    style: Style
    kind: Kind
    unit: str
    digits: int

    def number(self, value: float) -> str:
        return display.number(value, self.kind, self.style.units, self.digits, self.unit)

    def span(self, *values: float) -> str:
        return " to ".join(dict.fromkeys(map(self.number, filter(isfinite, values)))) or BLANK

    def stated(self, path: str, mark: str = "") -> str:
        """A value of another kind, such as a volume flow, keeps its own unit."""
        value = self.subject.specified(path)
        if value is None:
            return self.number(self.subject.case.get(path)) + ASSUMED if self.subject.is_assumed(path) else ""
        if isinstance(value, Service):
            return value.text if len(value.text) < 22 else "by its service"
        if not isinstance(value, Measure):
            return str(value)
        return mark + (self.number(value) if value.kind == self.kind else self.style.answer(value, value.kind, path))

    def limits(self, side: Side, name: str) -> list[str]:
        return [self.stated(f"{side}.min_{name}", "≥ "), self.stated(f"{side}.max_{name}", "≤ ")]


def _joined(*parts: str) -> str:
    return ", ".join(filter(None, parts))


def _state(subject: Subject, side: Side, style: Style) -> Cells:
    """At the outlet, of a stream that may change phase."""
    stream = subject.rating.streams[side]
    aims = ((name, subject.specified(f"target.{side}_{name}"), kind) for name, kind in _AIMS.items())
    asked = (
        f"{name.removeprefix('outlet_')} {style.amount(value, kind)}" for name, value, kind in aims if value is not None
    )
    return _joined(*asked), states(stream, style)[1]


def stream_rows(subject: Subject, details: Details, style: Style) -> list[SheetRow]:
    rating, rows = subject.rating, list[SheetRow]()
    si, given = rating.si.stream, subject.case.streams

    def row(label: str, kind: Kind, cells: Callable[[_Line, Side], Cells], key: str = "", digits: int = 3) -> None:
        unit = style.row_unit(f"tube.{key}", kind) if key else style.unit(kind)
        line = _Line(subject, style, kind, unit, digits)
        rows.append([label, unit, *(cell for side in given for cell in cells(line, side))])

    def words(label: str, cells: Callable[[Side], Cells]) -> None:
        rows.append([label, "", *(cell for side in given for cell in cells(side))])

    def flow(line: _Line, side: Side) -> Cells:
        return line.stated(f"{side}.flow", "≤ " if given[side].form.flow_is_a_result else ""), line.number(
            si(side).flow
        )

    def inlet(line: _Line, side: Side) -> Cells:
        return line.stated(f"{side}.inlet_temperature"), line.number(si(side).inlet_temperature)

    def outlet(line: _Line, side: Side) -> Cells:
        aim = "" if given[side].control == "bypass" else line.stated(f"target.{side}_outlet_temperature")
        return _joined(aim, *line.limits(side, "outlet_temperature")), line.number(si(side).outlet_temperature)

    def branch(line: _Line, side: Side) -> Cells:
        found = si(side)
        return "", line.number(found.extreme_branch_outlet_temperature) if found.branch_excess > 0.0 else ""

    def mixed(line: _Line, side: Side) -> Cells:
        if given[side].control != "bypass":
            return "", ""
        return line.stated(f"target.{side}_outlet_temperature"), line.number(rating.si.control.mixed_outlet_temperature)

    def control(side: Side) -> Cells:
        return (kind, setting(rating, style)) if (kind := given[side].control) else ("", "")

    def pressure(line: _Line, side: Side) -> Cells:
        stated = line.stated(f"{side}.pressure")
        matters = stated or given[side].enters_saturated or f"{side}.pressure" in subject.found
        return stated, line.number(si(side).inlet_pressure) if matters else BLANK

    def limited(name: str, *figures: str) -> Callable[[_Line, Side], Cells]:
        return lambda line, side: (
            _joined(*line.limits(side, name)),
            line.span(*(getattr(si(side), each) for each in figures)),
        )

    def fouling(line: _Line, side: Side) -> Cells:
        return line.stated(f"{side}.fouling"), line.number(si(side).fouling)

    def along(name: str) -> Callable[[_Line, Side], Cells]:
        return lambda line, side: ("", line.span(*getattr(details.streams[side], name)))

    def film(line: _Line, side: Side) -> Cells:
        return line.stated(f"{side}.coefficient"), line.number(si(side).h)

    def entering(side: Side) -> Cells:
        quality = subject.specified(f"{side}.inlet_quality")
        return "" if quality is None else f"quality {quality:g}", states(rating.streams[side], style)[0]

    row("Flow", kinds.MASS_FLOW, flow, "flow", 4)
    row("Inlet temperature", kinds.TEMPERATURE, inlet)
    row("Outlet temperature", kinds.TEMPERATURE, outlet)
    row("Outlet of the furthest branch", kinds.TEMPERATURE, branch)
    row("Outlet, mixed with its bypass", kinds.TEMPERATURE, mixed)
    words("Control", control)
    if any(si(side).zones.liquid.length >= 0.0 for side in given):
        words("State at the inlet", entering)
        words("State at the outlet", lambda side: _state(subject, side, style))
    row("Inlet pressure", kinds.PRESSURE, pressure, "pressure")
    row("Pressure drop", kinds.PRESSURE_DROP, limited("pressure_drop", "pressure_drop"), "max_pressure_drop")
    row("Velocity", kinds.VELOCITY, limited("velocity", "least_velocity", "velocity"))
    row("Wall temperature", kinds.TEMPERATURE, limited("wall_temperature", "coldest_wall", "hottest_wall"))
    row("Fouling", kinds.FOULING, fouling, digits=2)
    row("Density, in to out", kinds.DENSITY, along("density"))
    row("Viscosity, in to out", kinds.VISCOSITY, along("viscosity"))
    row("Specific heat, in to out", kinds.SPECIFIC_HEAT, along("specific_heat"))
    row("Conductivity, in to out", kinds.CONDUCTIVITY, along("conductivity"))
    row("Reynolds number, in to out", kinds.NUMBER, lambda line, side: ("", line.span(si(side).re_in, si(side).re_out)))
    words("Regime", lambda side: ("", " to ".join(dict.fromkeys((met := rating.streams[side].regimes)[:1] + met[-1:]))))
    row("Film coefficient", kinds.COEFFICIENT, film)
    return filled(rows)
