"""Notices that hold for every point of a setup, however it solves."""

from collections.abc import Iterator

from hxsize.case.catalogue.foulings import Service
from hxsize.case.rules.missing import has_film
from hxsize.case.rules.phase_advice import beyond, pressure_for
from hxsize.case.rules.surroundings import outside_fluid
from hxsize.case.schema.alternatives import TUBE_SIZES
from hxsize.case.schema.fluids.form import names_in
from hxsize.case.schema.standard import USUAL_TEMPERATURES
from hxsize.core.sides import Side
from hxsize.core.streams.base import Feed
from hxsize.core.unit.ambient import Room
from hxsize.core.unit.hardware import BEST_CONDUCTOR
from hxsize.correlations.inlets import CONTRACTING
from hxsize.properties.table import SUPERHEAT
from hxsize.results.notices import SURFACE_HELD, TARGET_IS_A_LOSS, Notice, caution
from hxsize.setup.setup import Setup
from hxsize.units.kinds import CONDUCTIVITY, FOULING, PRESSURE, TEMPERATURE
from hxsize.units.measure import Measure
from hxsize.units.messages import Phrase, joined, phrase


def liquid_advice(setup: Setup, side: Side) -> Phrase | None:
    """How to make a liquid of a stream that enters as a vapour, if that is likely what was meant."""
    feed = setup.problem.streams[side]
    edge, fluid = feed.fluid.low, setup.case.streams[side].fluid.substance
    if edge.boundary != "condense" or fluid.is_meant_as_a_gas or edge.temperature <= 298.15:
        return None
    advice = (
        pressure_for(side, feed.fluid, feed.inlet_temperature.max(), liquid=True) if setup.problem.count == 1 else None
    )
    return phrase("For a liquid, {advice}.", advice=advice or phrase("raise <{side}.pressure>", side=side))


def _state_at_the_inlet(setup: Setup, side: Side, feed: Feed) -> Iterator[Notice]:
    """Near saturation, a temperature hardly tells a liquid from a vapour."""
    stream, (bubble, dew), inlet = setup.case.streams[side], feed.phase_boundaries, feed.inlet_temperature
    quality, fix = (
        setup.values.quality(side),
        phrase("To say how much of it is vapour, give <{side}.inlet_quality>.", side=side),
    )
    if stream.enters_saturated or not ((inlet > bubble - SUPERHEAT) & (inlet < dew + SUPERHEAT)).all():
        return
    vapour = inlet.flat[0] > bubble if quality is None else quality.flat[0] > 0.0
    words = f"It enters at saturation, and is taken as a {'vapour' if vapour else 'liquid'}. " + fix
    if quality is not None or not bubble < inlet.flat[0] < dew:
        yield Notice("enters-saturated", side, words, severity="caution" if quality is None else "info")


def _streams(setup: Setup) -> Iterator[Notice]:
    for side, feed in setup.problem.streams.items():
        if feed.phase_boundaries:
            yield from _state_at_the_inlet(setup, side, feed)
        if not setup.case.streams[side].form.keeps_its_phase:
            continue
        fluid = setup.case.streams[side].fluid.substance
        yield from (Notice(code, side, words) for code, words in fluid.remarks.items())
        if liquid_advice(setup, side):
            cause = beyond(feed.fluid.low, fluid, feed.pressure) if feed.pressure.size == 1 else None
            state = joined(["It enters as a vapour", cause], ": ")
            words = phrase("{state}. For a liquid, raise <{side}.pressure>.", state=state, side=side)
            yield caution("enters-as-vapour", side, words)
        if feed.inlet_temperature.flat[0] < setup.values[f"{side}.inlet_temperature"].flat[0]:
            cause = beyond(feed.fluid.high, fluid, feed.pressure)
            words = phrase("It is taken as a liquid at its boiling point: {cause}.", cause=cause)
            yield Notice("enters-saturated", side, words)


def _as_understood(setup: Setup) -> Iterator[Notice]:
    """What a name, a service, a standard volume or a lone diameter is taken for."""
    case, geometry = setup.case, setup.case.geometry
    for side in (*case.streams, None):
        for named in (each for each in names_in(case.get(f"{side or 'outside'}.fluid")) if each.remark):
            yield Notice("name-taken-for", side, named.remark or "", severity="caution" if named.unverified else "info")
    for side, stream in case.streams.items():
        if isinstance(stream.fouling, Service) and f"{side}.fouling" not in setup.values.series:
            words = "TEMA's fouling for {service} is taken, which here is {value}."
            yield Notice(
                "fouling-service", side, phrase(words, service=stream.fouling.text, value=FOULING.of(stream.fouling))
            )
        if stream.flow is not None and stream.flow.kind in USUAL_TEMPERATURES:
            t, p = (float(each.flat[0]) for each in setup.values.standard_state(stream.flow.kind))
            words = "Its flow is a volume at {t} and {p}, as an ideal gas. For another basis, give standard_conditions."
            yield Notice("standard-volume", side, phrase(words, t=TEMPERATURE.of(t), p=PRESSURE.of(p, 4)))
    if case.has("standard_conditions") and not any(
        getattr(stream.flow, "kind", None) in USUAL_TEMPERATURES for stream in case.streams.values()
    ):
        yield Notice("key-unused", None, "standard_conditions only has an effect on a flow in Nm3, Sm3 or scf.")
    alone = sum(map(geometry.has, TUBE_SIZES)) == 1 and not geometry.has("overall_coefficient")
    if alone and (case.annulus or not geometry.has("tube_inner_diameter")):
        words = (
            "The tube has one diameter, so its wall is taken as thin, and has no resistance. To count the wall, "
            "give both diameters."
        )
        yield Notice("thin-wall", None, words, severity="caution" if geometry.has("wall") else "info")
    elif geometry.wall and geometry.wall.conductivity > BEST_CONDUCTOR:
        words = phrase("No solid conducts as well as <geometry.wall>, so no heat is taken to pass along the wall.")
        yield Notice("thin-wall", None, words)


def _coil(setup: Setup) -> Iterator[Notice]:
    case = setup.case
    around = "The inner tube is taken as smooth and centred." if case.annulus else "No turn is taken to shield another."
    yield Notice("coil", None, f"Its formulas rest on computed flows. {around}")
    for side in (side for side, each in case.streams.items() if has_film(case, side) and not each.form.keeps_its_phase):
        yield Notice("coil", side, "Where it condenses or boils, h is a straight pipe's: the coil gets no credit.")


def _unused(setup: Setup) -> Iterator[Notice]:
    case, geometry = setup.case, setup.case.geometry
    if geometry.has("contraction_ratio") and geometry.inlet not in CONTRACTING:
        yield Notice(
            "key-unused", "tube", phrase("<contraction_ratio> has no effect on a {inlet} inlet.", inlet=geometry.inlet)
        )
    if geometry.arrangement == "parallel" and not case.annulus:
        yield Notice("key-unused", None, "arrangement has no effect on a single tube.")
    if case.target.has("overdesign") and not case.has_a_target:
        yield Notice("key-unused", None, phrase("<target.overdesign> has no effect without a target to meet."))
    if case.controlled_side and not case.target.aims:
        yield Notice("key-unused", case.controlled_side, "With no target to hold, the controller stays wide open.")
    if geometry.tape and geometry.roughness:
        yield Notice("key-unused", "tube", "roughness has no effect in a tube that holds a tape.")
    room = setup.problem.ambient and setup.problem.ambient.medium
    if geometry.has("emissivity") and not (isinstance(room, Room) and room.fluid.gas):
        yield Notice("key-unused", None, "emissivity only has an effect in an outside fluid that is a gas.")
    for side, stream in case.streams.items() if geometry.has("overall_coefficient") else ():
        if stream.method != "auto" or stream.coefficient_factor != 1.0:
            yield Notice("key-unused", side, phrase("method and <coefficient_factor> have no effect on a given U."))


def limit_for_a_line(setup: Setup) -> str | None:
    """An insulated line is meant to keep its stream as it is. This is the limit that says so, in place of a target."""
    case = setup.case
    if not (case.geometry.insulation and case.target.aims) or case.annulus or not case.tube.form.keeps_its_phase:
        return None
    key = f"tube.{'max' if setup.problem.tube_heated()[0] else 'min'}_outlet_temperature"
    wanted = case.target.tube_outlet_temperature
    return phrase("<{key}>", key=key) + (f' = "{wanted.text}"' if isinstance(wanted, Measure) else "")


def input_notices(setup: Setup) -> Iterator[Notice]:
    outside = setup.case.outside
    if setup.case.geometry.has("overall_coefficient"):
        yield Notice("given-u", None, "U is taken as given, whatever the flows and temperatures, and as exact.")
    elif outside and outside.given().keys() - {"coefficient_factor"} == {"temperature"}:
        held = "that temperature" if "outside.temperature" in setup.values.series else outside.temperature
        words = phrase(
            (
                "The outer surface is held at {held}, as in a stirred bath. If that is a room's temperature, far "
                'less heat is transferred: add <outside.fluid> = "air", or a `coefficient`.'
            ),
            held=held,
        )
        yield Notice(SURFACE_HELD, None, words)
    for path in ("geometry.wall", "geometry.fins.material"):
        if (material := setup.case.get(path)) and material.taken_for:
            words = phrase(
                '<{path}> = "{name}" is taken for {member}, at {conductivity}.',
                path=path,
                name=material.text,
                member=material.taken_for,
                conductivity=CONDUCTIVITY.of(material.conductivity),
            )
            yield Notice("name-taken-for", None, words)
    if limit := limit_for_a_line(setup):
        words = phrase(
            (
                "A target counts as met where that much heat is lost or gained, or more. To keep the heat in or out, "
                "remove <[target]> and write {limit}."
            ),
            limit=limit,
        )
        yield caution(TARGET_IS_A_LOSS, None, words)
    if fluid := outside_fluid(setup.values):
        yield from (Notice(code, None, "Outside: " + words) for code, words in fluid.remarks.items())
    yield from _as_understood(setup)
    yield from _coil(setup) if setup.case.geometry.coil else ()
    yield from _streams(setup)
    yield from _unused(setup)
