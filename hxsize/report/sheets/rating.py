"""The sheet of a rating or a sizing."""

from collections.abc import Iterable
from math import isfinite

from hxsize.correlations.methods import METHODS
from hxsize.correlations.sources import CHURCHILL_BERNSTEIN, CHURCHILL_CHU, SOURCES
from hxsize.readout.details import Details
from hxsize.report.plots.maps import map_panels
from hxsize.report.plots.profile import profile_panels
from hxsize.report.sheet import Block, Listing, Notes, Remark, Shares, Sheet, Style, Tone
from hxsize.report.sheets.construction import construction
from hxsize.report.sheets.methods import describe
from hxsize.results.notices import CANNOT_FLOW, SURFACE_HELD, Notice
from hxsize.results.rating import Rating, Sizing
from hxsize.units import kinds
from hxsize.units.display import BLANK, figure
from hxsize.units.kinds import Kind

_FRICTION = "Shah 1978 for laminar entry, with a computed factor for viscosity; Colebrook; an assumed line between."


def hairpins(count: int) -> str:
    return f"{count} hairpin{'s' * (count != 1)}"


def _against_target(rating: Rating, style: Style) -> str:
    if rating.meets_target is None:
        return ""
    margin = 100 * (rating.si.duty / rating.si.required_duty - 1.0)
    by = f"{abs(margin):.1f} % {'over' if rating.meets_target else 'short of'}"
    return f", {by} the {style.amount(rating.si.required_duty, kinds.POWER)} that the target needs"


def extent(rating: Rating, area: float, style: Style) -> str:
    """An area of this unit as the length that has it or, if the unit has no diameter, as it is."""
    length = area * rating.si.length / rating.si.area
    return style.amount(length, kinds.LENGTH) if isfinite(rating.si.length) else style.amount(area, kinds.AREA)


def caveat(rating: Rating, answer: str, tone: Tone, style: Style) -> tuple[str, Tone]:
    """An answer, with what must not be missed about the unit that it is for."""
    if any(notice.code == SURFACE_HELD for notice in rating.notices):
        held = style.amount(rating.case.get("outside.temperature"), kinds.TEMPERATURE)
        answer += f' The surface is held at {held}: for a room, add fluid = "air" to [outside].'
    if not rating.within_limits:
        answer, tone = f"{answer} A limit is exceeded.", "bad"
    if sides := [notice.side for notice in rating.notices if notice.code == CANNOT_FLOW]:
        return (
            f"Not feasible: the {' and '.join(map(str, sides))} stream cannot flow as stated. On paper: {answer}",
            "bad",
        )
    return answer, tone


def _answer(rating: Rating, style: Style) -> tuple[str, Tone]:
    duty, bought = style.amount(rating.si.duty, kinds.POWER), rating
    if isinstance(rating, Sizing):
        sure = f" with a probability of {100 * rating.confidence:g} %" if rating.confidence else ""
        measure = "A length" if isfinite(rating.si.length) else "An area"
        answer = f"{measure} of {extent(rating, rating.si.area, style)} meets the target{sure}, transferring {duty}."
        if rating.installed:
            bought = rating.installed if rating.feasible else rating
            answer += f" Whole hairpins: {bought.hairpins}."
    else:
        start = {None: "It transfers", True: "Target met: it transfers", False: "Target missed: it transfers"}
        answer = f"{start[rating.meets_target]} {duty}{_against_target(rating, style)}."
    tones: dict[bool | None, Tone] = {None: "plain", True: "good", False: "bad"}
    return caveat(bought, answer, tones[rating.meets_target], style)


def _limited(value: float, most: float, kind: Kind, style: Style) -> str:
    return style.number(value, kind) + f" ({style.number(most, kind)} allowed)" * isfinite(most)


def streams_table(rating: Rating, style: Style, details: Details | None = None) -> Listing:
    """The streams side by side. With details, their properties and the parts of their pressure drops too."""
    streams, given, rows = rating.streams, rating.case.streams, []
    figures = [stream.si for stream in streams.values()]

    def row(name: str, kind: Kind | None, cells: Iterable[str]) -> None:
        if set(cells := list(cells)) != {BLANK}:
            rows.append([name, style.unit(kind) if kind else "", *cells])

    def numbers(name: str, kind: Kind, values: Iterable[Iterable[float]], digits: int = 3) -> None:
        spans = (" to ".join(style.number(value, kind, digits) for value in each) for each in values)
        row(name, kind, (BLANK if BLANK in span else span for span in spans))

    def limited(name: str, kind: Kind, pairs: Iterable[tuple[float, float]]) -> None:
        row(name, kind, (_limited(*pair, kind, style) for pair in pairs))

    row("Fluid", None, (stream.fluid for stream in streams.values()))
    numbers("Flow", kinds.MASS_FLOW, ([each.flow] for each in figures), 4)
    numbers("Temperature", kinds.TEMPERATURE, ((each.inlet_temperature, each.outlet_temperature) for each in figures))
    if details:
        fluids = details.streams.values()
        numbers("Inlet pressure", kinds.PRESSURE, ([each.pressure] for each in fluids))
        numbers("Density, in to out", kinds.DENSITY, (each.density for each in fluids), 4)
        numbers("Specific heat, in to out", kinds.SPECIFIC_HEAT, (each.specific_heat for each in fluids))
        numbers("Viscosity, in to out", kinds.VISCOSITY, (each.viscosity for each in fluids))
        numbers("Conductivity, in to out", kinds.CONDUCTIVITY, (each.conductivity for each in fluids))
        numbers("Prandtl number, in to out", kinds.NUMBER, (each.prandtl for each in fluids))
        numbers("Fouling", kinds.FOULING, ([each.fouling] for each in given.values()), 2)
    row(
        "Regime (method)",
        None,
        (f"{', '.join(each.regimes)} ({each.method})" if each.regimes else BLANK for each in streams.values()),
    )
    numbers("Re", kinds.NUMBER, ((each.re_in, each.re_out) for each in figures))
    numbers("Transition, Re", kinds.NUMBER, ((each.transition_start, each.transition_end) for each in figures))
    numbers("Mean h", kinds.COEFFICIENT, ([each.h] for each in figures))
    if len(streams) == 1:
        numbers("Mean wall", kinds.TEMPERATURE, ([each.wall_temperature] for each in figures))
    numbers(
        "Wall, range", kinds.TEMPERATURE, ((each.min_wall_temperature, each.max_wall_temperature) for each in figures)
    )
    limited("Top velocity", kinds.VELOCITY, ((each.velocity, each.max_velocity) for each in figures))
    limited("Pressure drop", kinds.PRESSURE_DROP, ((each.pressure_drop, each.max_pressure_drop) for each in figures))
    for part in vars(figures[0].drop_parts) if details else ():
        drops = [getattr(each.drop_parts, part) for each in figures]
        if any(abs(drop) > 0.005 * abs(each.pressure_drop) for drop, each in zip(drops, figures, strict=True)):
            numbers(f"of which {part}", kinds.PRESSURE_DROP, ([drop] for drop in drops))
    if rating.case.geometry.orientation != "horizontal":
        numbers("Static head, apart", kinds.PRESSURE_DROP, ([each.static_head] for each in figures))
    note = " ".join(each.form.properties_note for each in given.values() if details).strip()
    return Listing("Streams" * style.full, ["", "", *(side.capitalize() for side in streams)], rows, 2, note)


def _installed(installed: Rating, style: Style) -> Notes:
    items = [("Duty", f"{style.amount(installed.si.duty, kinds.POWER)}{_against_target(installed, style)}.")]
    for side, stream in installed.streams.items():
        outlet = style.amount(stream.si.outlet_temperature, kinds.TEMPERATURE)
        drop = _limited(stream.si.pressure_drop, stream.si.max_pressure_drop, kinds.PRESSURE_DROP, style)
        items.append(
            (side.capitalize(), f"Leaves at {outlet}; pressure drop in {style.unit(kinds.PRESSURE_DROP)}: {drop}.")
        )
    length = style.amount(installed.si.length, kinds.LENGTH)
    return Notes(f"As installed: {hairpins(installed.hairpins or 0)}, {length}", items)


def _correlations(rating: Rating) -> list[Block]:
    """Each side's by name, in a line or two."""
    named = {
        side: ", ".join(name for name in stream.sources if SOURCES[name].evidence != "assumption")
        for side, stream in rating.streams.items()
    }
    if len(set(named.values())) > 1:
        return [Remark("Correlations:", "; ".join(f"{side}, {names}" for side, names in named.items() if names))]
    return [Remark("Correlations:", named["tube"])] if named["tube"] else []


def _outside(rating: Rating, style: Style) -> list[Block]:
    found = rating.si.outside
    if not isfinite(found.h):
        return []
    mean, most = (
        style.amount(t, kinds.TEMPERATURE) for t in (found.surface_temperature, found.max_surface_temperature)
    )
    return [
        Remark("Outside:", f"surface {mean} on average, {most} at most; h {style.amount(found.h, kinds.COEFFICIENT)}")
    ]


def _sources(rating: Rating) -> list[Block]:
    items = []
    for side, stream in rating.streams.items():
        if method := METHODS.get(stream.method):
            items.append((f"{side}: {method.name}", f"{method.summary}."))
        items += [(f"{side}: {name}", describe(SOURCES[name])) for name in stream.sources]
    if rating.case.get("outside.fluid"):
        used = [CHURCHILL_CHU, *[CHURCHILL_BERNSTEIN] * bool(rating.case.get("outside.velocity"))]
        items += [(f"outside: {source.name}", describe(source)) for source in used]
    if any(isfinite(stream.si.pressure_drop) for stream in rating.streams.values()):
        items.append(("friction", _FRICTION))
    return [Notes("Methods and sources", items)] if items else []


def rating_sheet(rating: Rating, style: Style, remarks: Iterable[Notice] = ()) -> Sheet:
    named = (
        ("Duty", rating.si.duty, kinds.POWER),
        ("Loss", rating.si.loss, kinds.POWER),
        ("Length", rating.si.length, kinds.LENGTH),
        ("Area", rating.si.area, kinds.AREA),
        ("U", rating.si.u, kinds.COEFFICIENT),
        ("Mean ΔT", rating.si.mean_temperature_difference, kinds.DIFFERENCE),
    )
    figures = [(label, style.amount(value, kind)) for label, value, kind in named if isfinite(value)]
    if rating.ntu is not None:
        figures += [("NTU", figure(rating.ntu)), ("Effectiveness", figure(rating.effectiveness))]
    details = rating.details if style.full else None
    installed = rating.installed if isinstance(rating, Sizing) else None
    shares = {
        name.replace("_u", " U").replace("_", " "): share for name, share in rating.resistances.items() if share > 0.0
    }
    blocks: list[Block] = [streams_table(rating, style, details)]
    blocks += construction(rating, details, style) if details else []
    blocks.append(Shares("Where the resistance lies" if style.full else "Resistance", shares))
    blocks += _outside(rating, style)
    blocks += [] if style.full else _correlations(rating)
    blocks += [_installed(installed, style)] if installed else []
    # What only the installed unit raises must not be lost behind the exact length's notices.
    raised = {(notice.code, notice.side) for notice in rating.notices}
    further = [notice for notice in installed.notices if (notice.code, notice.side) not in raised] if installed else []
    blocks += style.notices((*remarks, *rating.notices)) + style.notices(further, "Notices, as installed")
    if details:
        blocks += [
            *profile_panels(details.profile, style),
            *map_panels(details, style),
            *_sources(rating),
        ]
    return Sheet("", "Sizing" if isinstance(rating, Sizing) else "Rating", *_answer(rating, style), figures, blocks)
