"""The rules between a case's numbers: shapes that fit, and fluids that can exist at their inlets.

Each rule works on arrays, so that one case and a table of many rows are held to the same ones.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.case.needs import flow_follows
from hxsize.case.phases import beyond, pressure_for
from hxsize.case.surroundings import surroundings_rules
from hxsize.case.values import Broken, Values, value_at
from hxsize.case.vapour import vapour_rules
from hxsize.core.feed import Side
from hxsize.core.grid import MAX_CELLS
from hxsize.core.hardware import MAX_LEGS
from hxsize.errors import CaseError
from hxsize.properties.table import Edge, PropertyTable
from hxsize.units.display import phrase
from hxsize.units.kinds import DIAMETER, PRESSURE, TEMPERATURE

# The least circle that holds 1, 2, ... equal circles, in their diameters. From 11 on, a bound by area serves.
_PACKING = (1.0, 2.0, 2.154, 2.414, 2.701, 3.0, 3.0, 3.304, 3.613, 3.813)
_SUPERHEAT = 30.0  # K; "water" that is less above its boiling point was most likely meant as a liquid


def _shapes(values: Values) -> Iterator[Broken]:
    geometry, (bore, outer, shell) = values.case.geometry, values.diameters()

    def size(broken: Mask, name: str, given: Array, relation: str, limit: Array) -> Broken:
        start = f"geometry.{name}: "
        return broken, lambda i: phrase(
            start, (value_at(given, i), DIAMETER, 4), relation, (value_at(limit, i), DIAMETER, 4), "."
        )

    if bore is not None and outer is not None:
        yield size(outer < bore * (1 - 1e-9), "tube_outer_diameter", outer, " must be at least the bore, ", bore)
        if (wall := values.find("geometry.wall_thickness")) is not None:
            yield size(bore < 1e-5, "wall_thickness", wall, " leaves no bore. It must be under ", outer / 2)
    height, fins, thickness = (values.find(f"geometry.fins.{name}") for name in ("height", "count", "thickness"))
    if outer is not None and fins is not None and thickness is not None:
        room = np.pi * outer / fins
        yield size(
            thickness >= room, "fins.thickness", thickness, " leaves no gap between fins. It must be under ", room
        )
    if shell is not None and (pipe := values.outermost_pipe()) is not None:
        yield size(pipe < shell * (1 - 1e-9), "shell_outer_diameter", pipe, " must be at least the bore, ", shell)
    if bore is not None and (tape := values.find("geometry.tape.thickness")) is not None:
        yield size(tape > 0.1 * bore * (1 + 1e-9), "tape.thickness", tape, " is over a tenth of the bore, ", 0.1 * bore)
    narrowest = bore
    if outer is not None and shell is not None:
        packing = _PACKING[geometry.tubes - 1] if geometry.tubes <= 10 else np.sqrt(geometry.tubes / 0.85)
        needed = packing * (outer if height is None else outer + 2.0 * height)
        held = ("the tube" if geometry.tubes == 1 else f"{geometry.tubes} tubes") + (
            " with fins" * (height is not None)
        )
        name = "shell_size" if geometry.shell_size else "shell_inner_diameter"
        tight = (shell < needed * (1 - 1e-9)) | (shell <= outer * (1 + 1e-6))
        yield size(tight, name, shell, f" is too narrow a bore for {held}. It must be over ", needed)
        narrowest = None if bore is None else np.where(tight, bore, np.minimum(bore, shell - outer))
    if narrowest is not None and geometry.has("roughness"):
        roughness, most = values["geometry.roughness"], narrowest / 10
        yield size(roughness > most, "roughness", roughness, " is over a tenth of the passage. It must be under ", most)


def _legs(values: Values) -> Iterator[Broken]:
    geometry, length, leg = values.case.geometry, values.length(), values.find("geometry.leg_length")
    branches, trains = sorted((geometry.tube_branches, geometry.annulus_branches), reverse=True)
    if (hairpins := values.find("geometry.hairpins")) is not None:
        message = f"cannot be shared among {branches} branches. It must be a multiple of {branches}."
        yield hairpins % branches != 0, lambda i: f"geometry.hairpins: {value_at(hairpins, i):g} {message}"
    legs = np.full((1, 1), float(branches // trains if values.case.annulus else 1))
    if length is not None and leg is not None:
        legs = legs * np.ceil(length / (branches * leg) - 1e-7)
        limit = f"legs, and the limit is {MAX_LEGS}. Make the legs longer, or the unit shorter."
        yield legs > MAX_LEGS, lambda i: f"geometry.leg_length: the unit has {value_at(legs, i):.0f} {limit}"
    if segments := values.case.segments:
        most = f"segments pass the limit of {MAX_CELLS} in all. Give fewer."
        too_many = (legs <= MAX_LEGS) & (legs * segments > MAX_CELLS)
        yield too_many, lambda i: f"segments: {value_at(legs, i):.0f} legs of {segments} {most}"


def _inlets(values: Values, side: Side) -> Iterator[Broken]:
    fluid, stream = values.substance(side), values.case.streams[side]
    if fluid is None:
        return
    pressure, everywhere = float(stream.pressure), np.ones((1, 1), dtype=bool)
    try:
        inlet = values.inlet(side)
        phases = np.zeros((0, 1), dtype=np.intp) if inlet is None else fluid.phase(pressure, inlet)
        tables = {phase: fluid.table(pressure, phase) for phase in set(phases.ravel().tolist())}
    except CaseError as error:
        message = f"{side}.fluid: {error}"
        yield everywhere, lambda _: message
        return
    for path in (f"{side}.inlet_temperature", f"target.{side}_outlet_temperature"):
        if values.case.get(path) is not None and values.find(path) is None:
            start = f'{path} = "saturated": {fluid.name} has no known boiling point at '
            yield (
                everywhere,
                partial(lambda words, _: words, phrase(start, (pressure, PRESSURE), ". Give a temperature.")),
            )
    if inlet is None:
        return

    def outside(relation: str, cause: Callable[[], str], fix: str, point: int) -> str:
        given = (value_at(inlet, point), TEMPERATURE)
        return phrase(f"{side}.inlet_temperature: ", given, f" is {relation}: ", cause(), ". ", fix, ".")

    def other_phase(table: PropertyTable, boiling: float, point: int) -> str:
        liquid = table.gas  # is what was meant
        cause = partial(beyond, Edge(boiling, "boil" if liquid else "condense"), fluid, pressure)
        advice = pressure_for(side, table, value_at(inlet, point), liquid) or "change it"
        saturated = f'or write {side}.inlet_temperature = "saturated"'
        fix = phrase("For a ", "liquid, " if liquid else "vapour, ", advice, f", {saturated}")
        other = f'. For a {"vapour" if liquid else "liquid"}, write {side}.fluid = "{"steam" if liquid else "water"}"'
        other += "" if liquid else f". To heat with it, leave out the temperature and add {side}.condensing = true"
        return outside("not liquid" if liquid else "not vapour", cause, phrase(fix, other), point)

    for phase, table in tables.items():
        low, high, own = table.low, table.high, phases == phase
        for edge, passed, word in (
            (low, inlet < low.temperature - 1e-6, "cold"),
            (high, inlet > high.temperature + 1e-6, "hot"),
        ):
            fix = "Change it, or give the fluid as a table that covers it" if edge.boundary == "data" else "Change it"
            if edge.boundary == "boil" and passed.any():
                raised = pressure_for(side, table, float(inlet.max()), liquid=True)
                fix = phrase("Only its liquid is known. Change it, or ", raised or "give the vapour's properties")
            yield own & passed, partial(outside, f"too {word}", partial(beyond, edge, fluid, pressure), fix)
        if fluid.name.startswith("water") and low.boundary == "condense":
            yield own & (inlet < low.temperature + _SUPERHEAT), partial(other_phase, table, low.temperature)
        if fluid.name == "steam" and high.boundary == "boil":
            yield own, partial(other_phase, table, high.temperature)


def _balance(values: Values) -> Iterator[Broken]:
    case, rises = values.case, {}
    for side in case.streams:
        inlet, outlet = values.find(f"{side}.inlet_temperature"), values.find(f"target.{side}_outlet_temperature")
        if inlet is not None and outlet is not None:
            rises[side] = outlet - inlet
    unknown = [side for side in rises if not case.streams[side].has("flow") and flow_follows(case, side)]
    if unknown and len(rises) == 2:
        opposed = "target: to give a flow, the two outlet temperatures must warm one stream and cool the other."
        yield rises["tube"] * rises["annulus"] >= 0.0, lambda _: opposed
    elif unknown:
        level = f"target.{unknown[0]}_outlet_temperature: to give a flow, it must differ from the inlet temperature."
        yield rises[unknown[0]] == 0.0, lambda _: level


def broken_rules(values: Values) -> dict[int, list[str]]:
    """The faults of each point that has any."""
    rules = [_shapes(values), _legs(values), _balance(values), surroundings_rules(values)]
    rules += [
        (vapour_rules if each.condensing else _inlets)(values, side) for side, each in values.case.streams.items()
    ]
    faults: dict[int, list[str]] = {}
    for rule in rules:
        for broken, message in rule:
            if broken.any():
                for point in np.flatnonzero(values.each(broken)).tolist():
                    faults.setdefault(point, []).append(message(point))
    return faults
