"""The sheet of a rating or a sizing."""

from collections.abc import Callable

from hxsize.core.hydraulics import PARTS
from hxsize.core.problem import Side
from hxsize.correlations.methods import METHODS
from hxsize.report.plots.maps import map_panels
from hxsize.report.plots.profile import profile_panels
from hxsize.report.plots.section import section_panel
from hxsize.report.sheet import Block, Notes, Shares, Sheet, Style, Table, Tone
from hxsize.report.sheets.methods import describe
from hxsize.studies.context import Context
from hxsize.studies.rating import Rating
from hxsize.studies.size import Sizing
from hxsize.units import kinds
from hxsize.units.display import figure, phrase
from hxsize.units.kinds import Kind

_PROPERTIES = (
    ("Density", "density", kinds.DENSITY),
    ("Specific heat", "specific_heat", kinds.SPECIFIC_HEAT),
    ("Viscosity", "viscosity", kinds.VISCOSITY),
    ("Conductivity", "conductivity", kinds.CONDUCTIVITY),
    ("Prandtl number", "prandtl", kinds.NUMBER),
)


def hairpins(count: int) -> str:
    return f"{count} hairpin{'s' * (count != 1)}"


def _against_target(rating: Rating, style: Style) -> str:
    if rating.meets_target is None:
        return ""
    margin = 100 * (rating._si("duty") / rating._si("required_duty") - 1.0)
    by = f"{abs(margin):.1f} % {'over' if rating.meets_target else 'short of'}"
    return f", {by} the {style.amount(rating._si('required_duty'), kinds.POWER)} that the target needs"


def _answer(rating: Rating, style: Style) -> tuple[str, Tone]:
    duty, bought = style.amount(rating._si("duty"), kinds.POWER), rating
    if isinstance(rating, Sizing):
        sure = f" with a probability of {100 * rating.confidence:g} %" if rating.confidence else ""
        length = style.amount(rating._si("length"), kinds.LENGTH)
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


def _drop(rating: Rating, side: str, name: str, kind: Kind, style: Style) -> str:
    limit = rating._figures.get(f"{side}.max_{name}")
    return style.number(rating._si(f"{side}.{name}"), kind) + (
        f" ({style.number(limit, kind)} allowed)" if limit else ""
    )


def streams_table(rating: Rating, style: Style, context: Context | None = None) -> Table:
    """The streams side by side. With a context, their properties and the parts of their pressure drops too."""
    sides, streams, rows = list(rating.case.streams), rating._streams, []

    def row(name: str, kind: Kind | None, cell: Callable[[Side], str]) -> None:
        rows.append([name, style.unit(kind) if kind else "", *map(cell, sides)])

    def figures(name: str, kind: Kind, *keys: str) -> None:
        row(name, kind, lambda side: " to ".join(style.number(rating._si(f"{side}.{key}"), kind) for key in keys))

    def ends(name: str, key: str, kind: Kind, known: Context) -> None:
        row(
            f"{name}, in to out",
            kind,
            lambda side: " to ".join(style.number(v, kind, 3 + (key == "density")) for v in known.ends(side, key)),
        )

    def limited(name: str, key: str, kind: Kind) -> None:
        row(name, kind, lambda side: _drop(rating, side, key, kind, style))

    row("Fluid", None, lambda side: streams[side].fluid)
    row("Flow", kinds.MASS_FLOW, lambda side: style.number(rating._si(f"{side}.flow"), kinds.MASS_FLOW, 4))
    figures("Temperature", kinds.TEMPERATURE, "inlet_temperature", "outlet_temperature")
    if context:
        row(
            "Inlet pressure",
            kinds.PRESSURE,
            lambda side: style.number(rating.case.streams[side].pressure, kinds.PRESSURE),
        )
        for name, key, kind in _PROPERTIES:
            ends(name, key, kind, context)
        row("Fouling", kinds.FOULING, lambda side: style.number(rating.case.streams[side].fouling, kinds.FOULING, 2))
    row("Regime (method)", None, lambda side: f"{', '.join(streams[side].regimes)} ({streams[side].method})")
    figures("Re", kinds.NUMBER, "re_in", "re_out")
    figures("Mean h", kinds.COEFFICIENT, "h")
    if len(sides) == 1:
        figures("Mean wall", kinds.TEMPERATURE, "wall_temperature")
    limited("Top velocity", "velocity", kinds.VELOCITY)
    limited("Pressure drop", "pressure_drop", kinds.PRESSURE_DROP)
    for part in PARTS if context else ():
        if any(
            abs(rating._si(f"{side}.drop.{part}")) > 0.005 * abs(rating._si(f"{side}.pressure_drop")) for side in sides
        ):
            figures(f"of which {part}", kinds.PRESSURE_DROP, f"drop.{part}")
    if rating.case.geometry.orientation != "horizontal":
        figures("Static head, apart", kinds.PRESSURE_DROP, "static_head")
    return Table("Streams" if style.full else "", ["", "", *(side.capitalize() for side in sides)], rows, labels=2)


def _installed(installed: Rating, style: Style) -> Notes:
    length, duty = (
        style.amount(installed._si(name), kind) for name, kind in (("length", kinds.LENGTH), ("duty", kinds.POWER))
    )
    items = [("Duty", f"{duty}{_against_target(installed, style)}.")]
    for side in installed.case.streams:
        outlet = style.amount(installed._si(f"{side}.outlet_temperature"), kinds.TEMPERATURE)
        drop = _drop(installed, side, "pressure_drop", kinds.PRESSURE_DROP, style)
        items.append(
            (side.capitalize(), f"Leaves at {outlet}; pressure drop in {style.unit(kinds.PRESSURE_DROP)}: {drop}.")
        )
    return Notes(f"As installed: {hairpins(installed.hairpins or 0)}, {length}", items)


def _construction(rating: Rating, context: Context, style: Style) -> list[Block]:
    geometry, hardware = rating.case.geometry, context.hardware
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
        ("Heated length", style.amount(rating._si("length"), kinds.LENGTH)),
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
    table = Table("Construction", ["", ""], [[name, str(value)] for name, value in entries if value], narrow=True)
    return [table, section_panel(hardware, geometry.shell_size.outer if geometry.shell_size else None, style)]


def _sources_used(context: Context) -> list[Block]:
    items = []
    for side in context.rating.case.streams:
        if method := METHODS.get(context.rating._labels.methods[side]):
            items.append((f"{side}: {method.name}", f"{method.summary}."))
        items += [(f"{side}: {source.name}", describe(source)) for source in context.sources(side)]
    friction = "Shah 1978 for laminar entry and Colebrook for turbulent flow, joined by an assumed line."
    return [Notes("Methods and sources", [*items, ("friction", friction)])]


def rating_sheet(rating: Rating, style: Style) -> Sheet:
    named = (
        ("Duty", "duty", kinds.POWER),
        ("Length", "length", kinds.LENGTH),
        ("Area", "area", kinds.AREA),
        ("U", "u", kinds.COEFFICIENT),
        ("Mean ΔT", "mean_temperature_difference", kinds.DIFFERENCE),
    )
    figures = [(label, style.amount(rating._si(name), kind)) for label, name, kind in named]
    if rating.ntu is not None:
        figures += [("NTU", figure(rating.ntu)), ("Effectiveness", figure(rating.effectiveness))]
    context = Context(rating) if style.full and rating._profile else None
    installed = rating.installed if isinstance(rating, Sizing) else None
    shares = {name.replace("_", " "): share for name, share in rating.resistances.items() if share > 0.0}
    blocks: list[Block] = [streams_table(rating, style, context)]
    blocks += _construction(rating, context, style) if context else []
    blocks.append(Shares("Where the resistance lies" if style.full else "Resistance", shares))
    blocks += [_installed(installed, style)] if installed else []
    # What only the installed unit raises must not be lost behind the exact length's notices.
    raised = {(notice.code, notice.side) for notice in rating.notices}
    further = [notice for notice in installed.notices if (notice.code, notice.side) not in raised] if installed else []
    blocks += style.notices(rating.notices) + [
        Notes("Notices, as installed", each.items) for each in style.notices(further) if isinstance(each, Notes)
    ]
    if context:
        blocks += [*profile_panels(rating, style), *map_panels(context, style), *_sources_used(context)]
    return Sheet("", "Sizing" if isinstance(rating, Sizing) else "Rating", *_answer(rating, style), figures, blocks)
