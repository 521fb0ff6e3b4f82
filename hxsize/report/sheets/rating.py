"""The sheet of a rating or a sizing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import isfinite, nan

from hxsize.case.schema.operating import DESIGN
from hxsize.core.sides import Side
from hxsize.correlations.methods import METHODS
from hxsize.correlations.sources import CHURCHILL_BERNSTEIN, CHURCHILL_CHU, SOURCES
from hxsize.readout.details import Details
from hxsize.report.plots.control import control_panels
from hxsize.report.plots.maps import map_panels
from hxsize.report.plots.profile import profile_panels
from hxsize.report.sheet import Alert, Block, Listing, Notes, Remark, Shares, Sheet, Style
from hxsize.report.sheets.cases import case_blocks, governs, has_a_table, least_overdesign, named_cases
from hxsize.report.sheets.construction import construction
from hxsize.report.sheets.methods import describe
from hxsize.report.sheets.verdict import TONES, assumptions, check_list, failed_checks, framed, opening, tone_of
from hxsize.results.notices import Notice
from hxsize.results.rating import Rating, StreamRating
from hxsize.results.sizing import Sizing
from hxsize.units import kinds
from hxsize.units.display import BLANK, figure
from hxsize.units.kinds import Kind

_FRICTION = "Shah 1978 for laminar entry, with a computed factor for viscosity; Colebrook; an assumed line between."


def hairpins(count: int) -> str:
    return f"{count} hairpin{'s' * (count != 1)}"


def _transfers(rating: Rating, style: Style) -> str:
    """With a loss, a target on the annulus counts that stream's own heat."""
    si, words = rating.si, style.amount(rating.si.duty, kinds.POWER)
    if not si.duty_margin > -1.0:
        return words
    if abs(si.heat_toward_target - si.duty) > 1e-9 * si.duty:
        verb = "gives" if si.annulus.outlet_temperature < si.annulus.inlet_temperature else "takes"
        words += f", and the annulus stream {verb} {style.amount(si.heat_toward_target, kinds.POWER)}"
    if rating.control and rating.control.holds and si.duty_margin < 1e-4:
        return f"{words}, at which its {rating.control.kind} holds the target"
    by = f"{abs(100 * si.duty_margin):.1f} % {'over' if si.duty_margin > -1e-6 else 'short of'}"
    needed = style.amount(si.heat_toward_target / (1.0 + si.duty_margin), kinds.POWER)
    return f"{words}, {by} the {needed} that the target needs"


def extent(rating: Rating, area: float, style: Style) -> str:
    """An area of this unit as the length that has it or, if the unit has no diameter, as it is."""
    length = area * rating.si.length / rating.si.area
    value, kind = (length, kinds.LENGTH) if isfinite(rating.si.length) else (area, kinds.AREA)
    return style.answer(value, kind, f"geometry.{kind.name}")


def _is_a_line(rating: Rating) -> bool:
    """Returns whether it is a pipe in air, soil or a bath, of which one asks how it ends and what it loses."""
    return not rating.case.annulus and bool(rating.case.get("outside.fluid") or rating.case.get("outside.soil"))


def _gains_or_loses(rating: Rating) -> str:
    return "gains" if rating.si.tube.inlet_temperature < rating.case.get("outside.temperature") else "loses"


def _rated(rating: Rating, style: Style) -> str:
    if _is_a_line(rating):
        end, verb = style.amount(rating.si.tube.outlet_temperature, kinds.TEMPERATURE), _gains_or_loses(rating)
        which = f"{governs(rating).lstrip()} In the design case the" if len(named_cases(rating)) > 1 else "The"
        return f"{opening(rating, rating.status)} {which} stream ends at {end}, and {verb} {_transfers(rating, style)}."
    met = "Target met: it" if rating.meets_target and rating.status != "fail" else "It"
    if len(named_cases(rating)) > 1:
        met = f"{governs(rating).lstrip()} In the design case it"
    return f"{opening(rating, rating.status)} {met} transfers {_transfers(rating, style)}."


def _sized(sizing: Sizing, style: Style) -> str:
    sure = f" with a probability of {100 * sizing.confidence:g} %" if sizing.confidence else ""
    measure, size = "length" if isfinite(sizing.si.length) else "area", extent(sizing, sizing.si.area, style)
    duty = style.amount(sizing.si.duty, kinds.POWER) + " in the design case" * (len(named_cases(sizing)) > 1)
    if not sizing.greatest and (asked := sizing.case.target.overdesign):
        sure += f" {'and' if sure else 'with'} an overdesign of {100 * asked:g} %"
    if sizing.greatest:
        answer = f"With no target, the greatest {measure} that keeps the limits{sure} is {size}."
    elif sizing.status_as_installed == "fail":
        answer = f"The target alone takes {size}{sure}, transferring {duty}."
    else:
        answer = (
            f"{'A' if measure == 'length' else 'An'} {measure} of {size} meets the target{sure}, transferring {duty}."
        )
    answer += f' The case "{sizing.governing_case}" governs.' if sizing.governing_case != DESIGN else governs(sizing)
    if sizing.installed:
        answer += f" Whole hairpins: {sizing.installed.hairpins}."
    for side in (side for side in sizing.streams if f"{side}.flow" in sizing.changes):
        flow = style.answer(sizing.case.streams[side].flow or 0.0, kinds.MASS_FLOW, f"{side}.flow", 4)
        answer += f" The {side} {'is taken to have' if sizing.status_as_installed == 'fail' else 'needs'} {flow}."
    if sizing.installed:
        return f"{opening(sizing.installed, sizing.status_as_installed, 'as installed, the unit')} {answer}"
    start = "Fail: no whole number of hairpins does the job." if sizing.hairpins else opening(sizing, sizing.status)
    return f"{start} {answer}"


def _limited(value: float, most: float, kind: Kind, style: Style) -> str:
    return style.number(value, kind) + (f" ({style.number(most, kind)} allowed)" if isfinite(most) else "")


def states(stream: StreamRating, style: Style) -> tuple[str, str]:
    """How it enters, and how it leaves."""
    found, zones = stream.si, stream.zones

    def state(quality: float, phase: str) -> str:
        return f"quality {quality:.3g}" if isfinite(quality) else phase

    outlet = zones[-1].phase
    for name, kelvins in (("subcooled", found.subcooling), ("superheated", found.superheat)):
        outlet = f"{name} by {style.amount(kelvins, kinds.DIFFERENCE)}" if kelvins > 0.0 else outlet
    return state(found.inlet_quality, zones[0].phase), state(round(found.outlet_quality, 3), outlet)


def _zones(rating: Rating, style: Style) -> Iterator[Block]:
    kind = kinds.LENGTH if isfinite(rating.si.length) else kinds.AREA
    for side, stream in rating.streams.items():
        rows = [
            (zone.phase, style.amount(getattr(zone.si, kind.name), kind), style.amount(zone.si.duty, kinds.POWER))
            for zone in stream.zones
        ]
        if rows[1:] and style.full:
            yield Listing(f"Zones of the {side} stream", ["", kind.name.capitalize(), "Duty"], rows, narrow=True)
        elif rows[1:]:
            yield Remark("Zones:", "; ".join("{} {}, {}".format(*row) for row in rows))


def _flow(rating: Rating, side: Side, style: Style) -> str:
    flow, density = rating.si.stream(side).flow, style.by_volume(rating, side)
    as_typed = f" ({style.answer(flow / density, kinds.VOLUME_FLOW, f'{side}.flow')})" if density else ""
    return style.number(flow, kinds.MASS_FLOW, 4) + as_typed


def streams_table(rating: Rating, style: Style, details: Details | None = None) -> Listing:
    """The streams side by side. With details, their properties and the parts of their pressure drops too."""
    streams, given, rows = rating.streams, rating.case.streams, []
    figures, limit = [stream.si for stream in streams.values()], rating.si.limit

    def row(name: str, kind: Kind | None, cells: Iterable[str]) -> None:
        if set(cells := list(cells)) != {BLANK}:
            rows.append([name, style.unit(kind) if kind else "", *cells])

    def numbers(name: str, kind: Kind, values: Iterable[Iterable[float]], digits: int = 3) -> None:
        spans = (" to ".join(style.number(value, kind, digits) for value in each) for each in values)
        row(name, kind, (BLANK if BLANK in span else span for span in spans))

    def limited(name: str, kind: Kind, pairs: Iterable[tuple[float, float]]) -> None:
        row(name, kind, (_limited(*pair, kind, style) for pair in pairs))

    row("Fluid", None, (stream.fluid for stream in streams.values()))
    row("Flow", kinds.MASS_FLOW, (_flow(rating, side, style) for side in streams))
    numbers("Temperature", kinds.TEMPERATURE, ((each.inlet_temperature, each.outlet_temperature) for each in figures))
    branches = ([each.extreme_branch_outlet_temperature if each.branch_excess > 0.0 else nan] for each in figures)
    numbers("Furthest branch leaves at", kinds.TEMPERATURE, branches)
    pairs = list(zip(given.values(), figures, strict=True))
    if any(each.zones.liquid.length >= 0.0 for each in figures):
        row("State", None, (" to ".join(dict.fromkeys(states(stream, style))) for stream in streams.values()))
    if details or any(not own.form.keeps_its_phase or each.outlet_ratio < 0.9 for own, each in pairs):
        ends = ([each.inlet_pressure, *filter(isfinite, [each.outlet_pressure])] for each in figures)
        numbers("Pressure", kinds.PRESSURE, ends)
    if details:
        fluids = details.streams.values()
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
    numbers("Dean number", kinds.NUMBER, ([each.dean_number] for each in figures))
    numbers("Wall shear rate", kinds.SHEAR_RATE, ([each.wall_shear_rate] for each in figures))
    numbers("Apparent viscosity", kinds.VISCOSITY, ([each.apparent_viscosity] for each in figures))
    numbers("Mean h", kinds.COEFFICIENT, ([each.h] for each in figures))
    if len(streams) == 1:
        numbers("Mean wall", kinds.TEMPERATURE, ([each.wall_temperature] for each in figures))
    numbers("Wall, range", kinds.TEMPERATURE, ((each.coldest_wall, each.hottest_wall) for each in figures))
    limited(
        "Top velocity",
        kinds.VELOCITY,
        ((each.si.velocity, limit(f"{side}.max_velocity")) for side, each in streams.items()),
    )
    limited(
        "Pressure drop",
        kinds.PRESSURE_DROP,
        ((each.si.pressure_drop, limit(f"{side}.max_pressure_drop")) for side, each in streams.items()),
    )
    for part in vars(figures[0].drop_parts) if details else ():
        drops = [getattr(each.drop_parts, part) for each in figures]
        if any(abs(drop) > 0.005 * abs(each.pressure_drop) for drop, each in zip(drops, figures, strict=True)):
            numbers(f"of which {part}", kinds.PRESSURE_DROP, ([drop] for drop in drops))
    numbers("To start the flow", kinds.PRESSURE_DROP, ([each.start_pressure] for each in figures))
    numbers("Pipe bears (screening)", kinds.GAUGE_PRESSURE, ([each.pressure_rating] for each in figures))
    if rating.case.geometry.orientation != "horizontal":
        numbers("Static head, apart", kinds.PRESSURE_DROP, ([each.static_head] for each in figures))
    note = " ".join(each.form.properties_note for each in given.values() if details).strip()
    title = "Streams in the design case" if len(named_cases(rating)) > 1 else "Streams" if style.full else ""
    return Listing(title, ["", "", *(side.capitalize() for side in streams)], rows, 2, note)


def _installed(installed: Rating, style: Style) -> Remark:
    length = style.amount(installed.si.length, kinds.LENGTH)
    words = f"{hairpins(installed.hairpins or 0)}, {length}. It transfers {_transfers(installed, style)}."
    if installed.overdesign is not None:
        where = " in the case that has least" if len(named_cases(installed)) > 1 else ""
        words += f" Its overdesign is {style.amount(least_overdesign(installed), kinds.SHARE)}{where}."
    for side, stream in installed.streams.items():
        words += f" The {side} stream leaves at {style.amount(stream.si.outlet_temperature, kinds.TEMPERATURE)}"
        if isfinite(stream.si.subcooling):
            words += f" ({states(stream, style)[1]})"
        words += (
            f" and loses {style.amount(stream.si.pressure_drop, kinds.PRESSURE_DROP)}." if stream.pressure_drop else "."
        )
    return Remark("As installed:", words)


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
        used = [CHURCHILL_CHU, *([CHURCHILL_BERNSTEIN] if rating.case.get("outside.velocity") else [])]
        items += [(f"outside: {source.name}", describe(source)) for source in used]
    if any(isfinite(stream.si.pressure_drop) for stream in rating.streams.values()):
        items.append(("friction", _FRICTION))
    if any(stream.si.zones.two_phase.length > 0.0 for stream in rating.streams.values()):
        items.append(("two-phase friction", "Müller-Steinhagen and Heck 1986, with Zivi's void fraction."))
    return [Notes("Methods and sources", items)] if items else []


def _not_among(notices: Iterable[Notice], others: Iterable[Notice]) -> list[Notice]:
    raised = {(each.code, each.side) for each in others}
    return [each for each in notices if (each.code, each.side) not in raised]


def _notices(rating: Rating, installed: Rating | None, remarks: Sequence[Notice], style: Style) -> list[Block]:
    """What only the installed unit raises must not be lost behind the notices of the exact length."""
    if installed is None:
        return style.notices((*remarks, *rating.notices))
    exact = style.notices((*remarks, *rating.notices), "Notices, at the exact length")
    return exact + style.notices(_not_among(installed.notices, rating.notices), "Further notices, as installed")


def _cautions(rating: Rating, installed: Rating | None, style: Style) -> list[Alert]:
    if installed is None:
        return style.cautions(rating.cautions)
    exact = [each for each in _not_among(rating.cautions, installed.cautions) if each.code != "installed-fails"]
    of_the_sizing = [each for each in exact if each.code.startswith("installed-")]
    return [
        *style.cautions([*installed.cautions, *of_the_sizing], " as installed"),
        *style.cautions([each for each in exact if each not in of_the_sizing], " at the exact length"),
    ]


def key_figures(rating: Rating, style: Style) -> list[tuple[str, str]]:
    is_a_line = _is_a_line(rating)
    named = (
        ("End temperature", rating.si.tube.outlet_temperature if is_a_line else nan, kinds.TEMPERATURE),
        (
            {"gains": "Gain", "loses": "Loss"}[_gains_or_loses(rating)] if is_a_line else "Duty",
            rating.si.duty,
            kinds.POWER,
        ),
        ("Loss", rating.si.loss, kinds.POWER),
        ("Length", rating.si.length, kinds.LENGTH),
        ("Turns", rating.si.coil_turns, kinds.NUMBER),
        ("Coil height", rating.si.coil_height, kinds.LENGTH),
        ("Area", rating.si.area, kinds.AREA),
        ("Finned area", rating.si.finned_area, kinds.AREA),
        ("Fin efficiency", rating.si.fin_efficiency, kinds.NUMBER),
        (
            "Overdesign",
            nan if isinstance(rating, Sizing) and not rating.si.overdesign > 1e-4 else rating.si.overdesign,
            kinds.SHARE,
        ),
        ("U", rating.si.u, kinds.COEFFICIENT),
        ("Mean ΔT", rating.si.mean_temperature_difference, kinds.DIFFERENCE),
    )
    figures = [(label, style.amount(value, kind)) for label, value, kind in named if isfinite(value)]
    if rating.ntu is not None:
        figures.append(("NTU", figure(rating.ntu)))
    if rating.effectiveness is not None:
        figures.append(("Effectiveness", figure(rating.effectiveness)))
    return figures


def rating_sheet(rating: Rating, style: Style, remarks: Sequence[Notice] = ()) -> Sheet:
    figures, details = key_figures(rating, style), rating.details if style.full else None
    installed = rating.installed if isinstance(rating, Sizing) else None
    shares = {
        name.replace("_u", " U").replace("_", " "): share for name, share in rating.resistances.items() if share > 0.0
    }
    cases = case_blocks(bought := installed or rating, style)
    if installed:
        cases = [
            replace(
                each, title=each.title.replace("cases", "cases, as installed").replace("clean:", "clean, as installed:")
            )
            for each in cases
        ]
    tables, remarks_on_cases = (cases, []) if has_a_table(bought) else ([], cases)
    blocks: list[Block] = [*tables, streams_table(rating, style, details), *_zones(rating, style)]
    blocks += construction(rating, details, style) if details else []
    blocks.append(Shares("Where the resistance lies" if style.full else "Resistance", shares))
    blocks += _outside(rating, style)
    blocks += [] if style.full else _correlations(rating)
    blocks += [*check_list(bought, style), *assumptions(rating.assumed, style, bought.si.least_nozzle_bore)]
    blocks += [*([_installed(installed, style)] if installed else []), *remarks_on_cases]
    blocks += _notices(rating, installed, remarks, style)
    if details:
        blocks += [
            *profile_panels(details.profile, style),
            *control_panels(bought, style),
            *map_panels(details, style),
            *_sources(rating),
        ]
    alerts = [*failed_checks(bought, style), *style.cautions(remarks), *_cautions(rating, installed, style)]
    if isinstance(rating, Sizing):
        study, answer, status = "Sizing", _sized(rating, style), rating.status_as_installed
    else:
        study, answer, status = "Rating", _rated(rating, style), rating.status
    return Sheet("", study, framed(rating, answer, style), tone_of(rating, TONES[status]), figures, blocks, alerts)
