"""The sheet of a rating or a sizing."""

from collections.abc import Iterable
from math import isfinite

from hxsize.core.readout.details import Details
from hxsize.correlations.methods import METHODS
from hxsize.report.plots.maps import map_panels
from hxsize.report.plots.profile import profile_panels
from hxsize.report.plots.section import section_panel
from hxsize.report.sheet import Block, Listing, Notes, Shares, Sheet, Style, Tone
from hxsize.report.sheets.methods import describe
from hxsize.results.rating import Rating, Sizing
from hxsize.units import kinds
from hxsize.units.display import figure, phrase
from hxsize.units.kinds import Kind


def hairpins(count: int) -> str:
    return f"{count} hairpin{'s' * (count != 1)}"


def _against_target(rating: Rating, style: Style) -> str:
    if rating.meets_target is None:
        return ""
    margin = 100 * (rating.si.duty / rating.si.required_duty - 1.0)
    by = f"{abs(margin):.1f} % {'over' if rating.meets_target else 'short of'}"
    return f", {by} the {style.amount(rating.si.required_duty, kinds.POWER)} that the target needs"


def _answer(rating: Rating, style: Style) -> tuple[str, Tone]:
    duty, bought = style.amount(rating.si.duty, kinds.POWER), rating
    if isinstance(rating, Sizing):
        sure = f" with a probability of {100 * rating.confidence:g} %" if rating.confidence else ""
        length = style.amount(rating.si.length, kinds.LENGTH)
        answer = f"A length of {length} meets the target{sure}, passing {duty}."
        if rating.installed:
            bought = rating.installed
            answer += f" Whole hairpins: {bought.hairpins}."
    else:
        start = {None: "It passes", True: "Target met: it passes", False: "Target missed: it passes"}
        answer = f"{start[rating.meets_target]} {duty}{_against_target(rating, style)}."
    if not bought.within_limits:
        return f"{answer} A limit is passed.", "bad"
    tones: dict[bool | None, Tone] = {None: "plain", True: "good", False: "bad"}
    return answer, tones[rating.meets_target]


def _limited(value: float, most: float, kind: Kind, style: Style) -> str:
    return style.number(value, kind) + f" ({style.number(most, kind)} allowed)" * isfinite(most)


def streams_table(rating: Rating, style: Style, details: Details | None = None) -> Listing:
    """The streams side by side. With details, their properties and the parts of their pressure drops too."""
    streams, given, rows = rating.streams, rating.case.streams, []
    figures = [stream.si for stream in streams.values()]

    def row(name: str, kind: Kind | None, cells: Iterable[str]) -> None:
        rows.append([name, style.unit(kind) if kind else "", *cells])

    def numbers(name: str, kind: Kind, values: Iterable[Iterable[float]], digits: int = 3) -> None:
        row(name, kind, (" to ".join(style.number(value, kind, digits) for value in each) for each in values))

    def limited(name: str, kind: Kind, pairs: Iterable[tuple[float, float]]) -> None:
        row(name, kind, (_limited(*pair, kind, style) for pair in pairs))

    row("Fluid", None, (stream.fluid for stream in streams.values()))
    numbers("Flow", kinds.MASS_FLOW, ([each.flow] for each in figures), 4)
    numbers("Temperature", kinds.TEMPERATURE, ((each.inlet_temperature, each.outlet_temperature) for each in figures))
    if details:
        fluids = details.streams.values()
        numbers("Inlet pressure", kinds.PRESSURE, ([each.pressure] for each in given.values()))
        numbers("Density, in to out", kinds.DENSITY, (each.density for each in fluids), 4)
        numbers("Specific heat, in to out", kinds.SPECIFIC_HEAT, (each.specific_heat for each in fluids))
        numbers("Viscosity, in to out", kinds.VISCOSITY, (each.viscosity for each in fluids))
        numbers("Conductivity, in to out", kinds.CONDUCTIVITY, (each.conductivity for each in fluids))
        numbers("Prandtl number, in to out", kinds.NUMBER, (each.prandtl for each in fluids))
        numbers("Fouling", kinds.FOULING, ([each.fouling] for each in given.values()), 2)
    row("Regime (method)", None, (f"{', '.join(each.regimes)} ({each.method})" for each in streams.values()))
    numbers("Re", kinds.NUMBER, ((each.re_in, each.re_out) for each in figures))
    numbers("Mean h", kinds.COEFFICIENT, ([each.h] for each in figures))
    if len(streams) == 1:
        numbers("Mean wall", kinds.TEMPERATURE, ([each.wall_temperature] for each in figures))
    limited("Top velocity", kinds.VELOCITY, ((each.velocity, each.max_velocity) for each in figures))
    limited("Pressure drop", kinds.PRESSURE_DROP, ((each.pressure_drop, each.max_pressure_drop) for each in figures))
    for part in vars(figures[0].drop_parts) if details else ():
        drops = [getattr(each.drop_parts, part) for each in figures]
        if any(abs(drop) > 0.005 * abs(each.pressure_drop) for drop, each in zip(drops, figures, strict=True)):
            numbers(f"of which {part}", kinds.PRESSURE_DROP, ([drop] for drop in drops))
    if rating.case.geometry.orientation != "horizontal":
        numbers("Static head, apart", kinds.PRESSURE_DROP, ([each.static_head] for each in figures))
    return Listing("Streams" if style.full else "", ["", "", *(side.capitalize() for side in streams)], rows, labels=2)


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


def _construction(rating: Rating, details: Details, style: Style) -> list[Block]:
    geometry, hardware = rating.case.geometry, details.hardware
    fins, pipes = geometry.fins, (("Tube", geometry.tube_size), ("Shell", geometry.shell_size))
    diameters = (
        ("Tube bore", hardware.bore),
        ("Tube outside", hardware.outer_diameter),
        ("Shell bore", hardware.shell_bore),
    )
    entries: list[tuple[str, object]] = [
        *((name, pipe and pipe.text) for name, pipe in pipes),
        *((name, size is not None and style.amount(size.item(), kinds.DIAMETER, 4)) for name, size in diameters),
        ("Tubes in a shell", geometry.tubes > 1 and geometry.tubes),
        ("Fins", fins and style.words(phrase(f"{fins.count}, ", fins.height, " by ", fins.thickness))),
        ("Wall material", geometry.wall and geometry.wall.text[0].isalpha() and geometry.wall.text),
        (
            "Wall conductivity",
            style.amount(geometry.wall.conductivity, kinds.CONDUCTIVITY) if geometry.wall else "thin wall",
        ),
        ("Roughness", style.amount(geometry.roughness, kinds.DIAMETER, 2) if geometry.roughness else "smooth"),
        ("Heated length", style.amount(rating.si.length, kinds.LENGTH)),
        ("Leg length", geometry.leg_length and style.amount(geometry.leg_length, kinds.LENGTH)),
        ("Hairpins", rating.hairpins),
        (
            "Branches, tube / annulus",
            hardware.branches > 1 and f"{hardware.tube_branches} / {hardware.annulus_branches}",
        ),
        ("Nozzle bore", geometry.nozzle_diameter and style.amount(geometry.nozzle_diameter, kinds.DIAMETER)),
        ("Tube inlet", geometry.inlet),
        ("Arrangement", rating.case.annulus and geometry.arrangement),
        ("Orientation", geometry.orientation),
    ]
    if outside := rating.case.outside:
        entries += [
            (f"Outside {name.replace('_', ' ')}", style.amount(value, value.kind))
            for name, value in outside.given().items()
        ]
    table = Listing("Construction", ["", ""], [[name, str(value)] for name, value in entries if value], narrow=True)
    return [table, section_panel(hardware, geometry.shell_size.outer if geometry.shell_size else None, style)]


def _sources_used(rating: Rating, details: Details) -> list[Block]:
    items = []
    for side, stream in rating.streams.items():
        if method := METHODS.get(stream.method):
            items.append((f"{side}: {method.name}", f"{method.summary}."))
        items += [(f"{side}: {source.name}", describe(source)) for source in details.streams[side].sources]
    friction = "Shah 1978 for laminar entry, with a computed factor for viscosity; Colebrook; an assumed line between."
    return [Notes("Methods and sources", [*items, ("friction", friction)])]


def rating_sheet(rating: Rating, style: Style) -> Sheet:
    named = (
        ("Duty", rating.si.duty, kinds.POWER),
        ("Length", rating.si.length, kinds.LENGTH),
        ("Area", rating.si.area, kinds.AREA),
        ("U", rating.si.u, kinds.COEFFICIENT),
        ("Mean ΔT", rating.si.mean_temperature_difference, kinds.DIFFERENCE),
    )
    figures = [(label, style.amount(value, kind)) for label, value, kind in named]
    if rating.ntu is not None:
        figures += [("NTU", figure(rating.ntu)), ("Effectiveness", figure(rating.effectiveness))]
    details = rating.details if style.full else None
    installed = rating.installed if isinstance(rating, Sizing) else None
    shares = {name.replace("_", " "): share for name, share in rating.resistances.items() if share > 0.0}
    blocks: list[Block] = [streams_table(rating, style, details)]
    blocks += _construction(rating, details, style) if details else []
    blocks.append(Shares("Where the resistance lies" if style.full else "Resistance", shares))
    blocks += [_installed(installed, style)] if installed else []
    # What only the installed unit raises must not be lost behind the exact length's notices.
    raised = {(notice.code, notice.side) for notice in rating.notices}
    further = [notice for notice in installed.notices if (notice.code, notice.side) not in raised] if installed else []
    blocks += style.notices(rating.notices) + [
        Notes("Notices, as installed", each.items) for each in style.notices(further) if isinstance(each, Notes)
    ]
    if details:
        blocks += [
            *profile_panels(details.profile, style),
            *map_panels(details, style),
            *_sources_used(rating, details),
        ]
    return Sheet("", "Sizing" if isinstance(rating, Sizing) else "Rating", *_answer(rating, style), figures, blocks)
