"""What a case must give before it can be rated: only as much as its question needs."""

from collections.abc import Iterator

from hxsize.case.schema.fluids.form import is_thick, names_in, properties_lacking
from hxsize.case.schema.fluids.properties import Properties
from hxsize.case.schema.geometry import Geometry
from hxsize.case.schema.stream import Stream
from hxsize.case.schema.tables import CaseTables
from hxsize.case.values import Values
from hxsize.core.sides import Side
from hxsize.errors import CaseError
from hxsize.properties.library import TABLE_HINT, table_hint
from hxsize.properties.names import Named
from hxsize.units import kinds
from hxsize.units.messages import Phrase, joined, key_of, parts_of, phrase

Lack = tuple[str, str]  # a key, and the fault of leaving it out


def flow_follows(case: CaseTables, side: Side) -> bool:
    """Whether the target gives a stream's flow: from its outlet, and a duty or the other stream's heat."""
    aimed = {each: stream for each, stream in case.streams.items() if case.target.outlet_of(each)}
    return side in aimed and (
        case.target.has("duty") or any(s.has("flow") for each, s in aimed.items() if each != side)
    )


def has_film(case: CaseTables, side: Side) -> bool:
    """Whether this side's h comes from a method."""
    return not (case.geometry.has("overall_coefficient") or case.streams[side].has("coefficient"))


def takes_a_tape(case: CaseTables) -> bool:
    """Whether the model can tell what a tape would do. A calibration is for the tube as it is."""
    tube = case.tube
    calibrated = tube.transition or tube.coefficient_factor != 1.0
    plain = tube.form.keeps_its_phase and not (is_thick(tube.fluid) or case.geometry.coil)
    return has_film(case, "tube") and tube.method == "auto" and plain and not calibrated


def _channel_needed_by(case: CaseTables, side: Side) -> str | None:
    """What makes a side's cross-section matter, if anything does. It is empty for the film."""
    stream = case.streams[side]
    if has_film(case, side):
        return ""
    if stream.flow is not None and stream.flow.kind == kinds.VELOCITY:
        return " A flow that is given as a velocity needs it."
    return next(
        (
            phrase(" <{side}.{name}> needs it.", side=side, name=name)
            for name in ("max_pressure_drop", "max_velocity", "min_velocity")
            if stream.has(name)
        ),
        None,
    )


def _properties(case: CaseTables, side: Side, stream: Stream) -> Iterator[Lack]:
    needs, fluid = {}, stream.fluid
    if not (lacks := properties_lacking(fluid)):
        return
    if stream.flow is not None and stream.flow.kind != kinds.MASS_FLOW:
        needs["density"] = f"A {stream.flow.kind.name} needs it; or give a mass flow."
    for name in filter(stream.has, ("max_velocity", "min_velocity")):
        needs["density"] = phrase("<{side}.{name}> needs it.", side=side, name=name)
    whole = ("density", "viscosity", "conductivity")
    if stream.has("max_pressure_drop"):
        needs |= dict.fromkeys(whole, phrase("<{side}.max_pressure_drop> needs it.", side=side))
    if has_film(case, side):
        needs |= dict.fromkeys(
            whole, phrase("Or give <{side}.coefficient>, or <geometry.overall_coefficient>.", side=side)
        )
    for name in (name for name in needs if name in lacks):
        words = Properties.missing(name, f"{side}.fluid")
        if isinstance(fluid, Named):
            words = phrase(
                '<{side}.fluid>: no {name} is known for it. Write {{ like = "{text}", {name} = "___ cP" }}. A paste '
                "is probably not Newtonian: in place of that, give its consistency and <flow_index>.",
                side=side,
                name=name,
                text=fluid.text,
            )
        yield f"{side}.fluid.{name}", joined([words, needs[name]])


def _names(case: CaseTables) -> Iterator[Lack]:
    for table, stream in (*case.streams.items(), ("outside", None)):
        for named in names_in(case.get(f"{table}.fluid")):
            if named.refusal:
                yield f"{table}.fluid", phrase("<{table}.fluid>: {refusal}", table=table, refusal=named.refusal)
            if stream and not stream.has("pressure") and not stream.enters_saturated and named.needs_a_pressure:
                yield f"{table}.pressure", Stream.missing("pressure", table) + f' "{named.text}" is not at 1 atm.'


def with_only_what_is_needed(case: CaseTables, fault: str) -> str:
    """Where no film is worked out, the fault of an unknown fluid asks for no more than its specific heat."""
    side = next((side for side in case.streams if key_of(fault) == f"{side}.fluid"), None)
    if side is None or _channel_needed_by(case, side) is not None:
        return fault
    by_volume = getattr(case.streams[side].flow, "kind", kinds.MASS_FLOW) != kinds.MASS_FLOW
    needed = table_hint("density", "specific_heat") if by_volume else table_hint("specific_heat")
    return Phrase(*(needed if part in TABLE_HINT.parts else part for part in parts_of(fault)))


def flow_limit(case: CaseTables, side: Side) -> str | None:
    """The outlet limit that could give a stream's flow: the one that more flow eases, if the target fixes the duty."""
    other: Side = "annulus" if side == "tube" else "tube"
    stream, target, values = case.streams.get(other), case.target, Values(case)
    supply = stream and stream.form.flow_is_a_result and stream.has("flow") and not target.aims
    if not (supply or target.has("duty") or (stream and stream.has("flow") and target.outlet_of(other))):
        return None
    try:
        inlet, far = values.inlet(side), values.far(side)
    except CaseError:  # the fluid's own fault is listed
        return None
    if far is None or inlet is None or case.get("outside.power") is not None:
        return None
    return f"{side}.{'max' if far.item() > inlet.item() else 'min'}_outlet_temperature"


def _other_ways_to_a_flow(case: CaseTables, side: Side) -> str:
    limit, ways = flow_limit(case, side), ""
    if limit and case.get(limit) is not None:
        ways = phrase(" Only size and design find it from <{limit}>.", limit=limit)
    elif limit:
        ways = phrase(" Or give <{limit}>, from which size and design find it.", limit=limit)
    if (case.target.aims or case.limits) and not any(geometry_lacks(case, length=True)):
        ways += phrase(" To find it for this unit as it is, use <hxsize solve>.")
    return ways


def stream_lacks(case: CaseTables) -> Iterator[Lack]:
    for side, stream in case.streams.items():
        if stream.enters_saturated and not stream.has("pressure") and not stream.has("inlet_temperature"):
            words = Stream.missing("pressure", side) + " Or give the temperature at which it is saturated."
            yield f"{side}.pressure", words
        if stream.form.flow_is_a_result:
            continue
        if not stream.has("flow") and not flow_follows(case, side):
            yield f"{side}.flow", Stream.missing("flow", side) + _other_ways_to_a_flow(case, side)
        if not stream.has("inlet_temperature") and not stream.enters_saturated:
            other_way = "" if stream.form.keeps_its_phase else phrase(" Or give <{side}.inlet_quality>.", side=side)
            yield f"{side}.inlet_temperature", Stream.missing("inlet_temperature", side) + other_way
        yield from _properties(case, side, stream)
    yield from _names(case)


def has_diameter(geometry: Geometry) -> bool:
    return any(map(geometry.has, ("tube_size", "tube_inner_diameter", "tube_outer_diameter")))


def geometry_lacks(case: CaseTables, length: bool) -> Iterator[Lack]:
    """What the geometry lacks to be rated or, without `length`, to be sized."""
    geometry, given_u = case.geometry, case.geometry.has("overall_coefficient")
    if geometry.has("area") and not given_u:
        fix = "An area needs it; or give a length in place of the area. Only reduce finds it."
        yield (
            "geometry.overall_coefficient",
            joined([Geometry.missing("overall_coefficient", "geometry"), fix]),
        )
        return
    reasons = {side: _channel_needed_by(case, side) for side in case.streams}
    needs: dict[str, str | None] = {}
    if geometry.has("wall_thickness"):
        needs["tube_outer_diameter"] = (
            None if has_diameter(geometry) else phrase(" <wall_thickness> needs it, or the bore.")
        )
    elif not geometry.has("tube_size"):
        if given_u or not has_diameter(geometry):
            needs["tube_inner_diameter"] = reasons.get("tube") if given_u else ""
        if given_u and case.has("annulus"):
            needs["tube_outer_diameter"] = reasons.get("annulus")
        if given_u and not has_diameter(geometry) and any(map(geometry.has, ("length", "leg_length", "hairpins"))):
            needs["tube_outer_diameter"] = " A length needs a diameter; or give an area in its place."
    if case.has("annulus") and not geometry.has("shell_size"):
        needs["shell_inner_diameter"] = (
            "" if geometry.has("fins") or case.has("outside") else reasons.get("annulus", "")
        )
    inner, outer = geometry.tube_inner_diameter, geometry.tube_outer_diameter
    thick = geometry.has("tube_size") or geometry.wall_thickness or (inner and outer and outer > inner * (1 + 1e-9))
    if not given_u and (thick or (geometry.fins and not geometry.fins.has("material"))):
        needs["wall"] = ""
    if case.has("annulus") and case.has("outside") and any(map(geometry.has, ("shell_size", "shell_outer_diameter"))):
        needs["wall"] = " The shell's loss depends on it, as the shell is of the same material."
    if case.has("annulus") and case.has("outside") and not has_diameter(geometry):
        needs["tube_outer_diameter"] = " The shell's loss depends on the length, and a length needs this diameter."
    if geometry.has("coil") and not has_diameter(geometry):
        needs["tube_outer_diameter"] = " A coil needs it."
    if needs.get("tube_inner_diameter") == "" and case.has("annulus"):
        needs["tube_inner_diameter"] = phrase(
            " Give <tube_outer_diameter> and wall with it, or the wall is taken as thin."
        )
    if length and not geometry.has("area"):
        unshaped = given_u and not has_diameter(geometry) and not geometry.has("length")
        needs["leg_length" if geometry.has("hairpins") else "area" if unshaped else "length"] = ""
    if needs.get("shell_inner_diameter") is not None:
        needs["shell_inner_diameter"] = phrase(" Or give <geometry.shell_size>.") + (
            needs["shell_inner_diameter"] or ""
        )
    for name, reason in needs.items():
        if reason is not None and not geometry.has(name):
            yield (
                f"geometry.{name}",
                Geometry.missing(name, "geometry") + reason,
            )


def lacking(case: CaseTables, length: bool = True) -> dict[str, str]:
    """The fault of each key that is needed and left out."""
    return dict([*stream_lacks(case), *geometry_lacks(case, length)])


def may_be_found(case: CaseTables, key: str) -> bool:
    """Returns whether the key is a flow that a study could find from a limit on that stream's outlet."""
    stream = case.get(key.removesuffix(".flow")) if key.endswith(".flow") else None
    return stream is not None and (stream.has("min_outlet_temperature") or stream.has("max_outlet_temperature"))


def plain_lacks(case: CaseTables) -> list[str]:
    """What to mention beside other faults, when the study is not known."""
    return [fault for key, fault in stream_lacks(case) if not may_be_found(case, key)]
