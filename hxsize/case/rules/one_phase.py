"""A stream of one phase: its fluid must be able to exist at its inlet."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from hxsize.arrays import Array
from hxsize.case.rules.broken import Broken, broken, everywhere, value_at
from hxsize.case.rules.phase_advice import beyond, pressure_for
from hxsize.case.schema.standard import USUAL_TEMPERATURES
from hxsize.case.schema.tables import CaseTables
from hxsize.case.values import Values
from hxsize.core.sides import Side
from hxsize.errors import CaseError
from hxsize.properties.table import Edge, Fluid, PropertyTable
from hxsize.units.kinds import PRESSURE, TEMPERATURE
from hxsize.units.messages import phrase

_SUPERHEAT = 30.0  # K; "water" that is less above its boiling point was most likely meant as a liquid


def _other_phase(side: Side, fluid: Fluid, pressure: float, table: PropertyTable, inlet: Array, point: int) -> str:
    """For "water" that is a vapour, or "steam" that is a liquid."""
    given, edge = value_at(inlet, point), table.low if table.gas else table.high
    return phrase(
        (
            "<{side}.inlet_temperature>: {given} is not liquid: {cause}. For a liquid, {advice}, or write "
            '<{side}.inlet_temperature> = "saturated". For a vapour, write <{side}.fluid> = "steam".'
        )
        if table.gas
        else (
            "<{side}.inlet_temperature>: {given} is not vapour: {cause}. For a vapour, {advice}, or write "
            '<{side}.inlet_temperature> = "saturated". For a liquid, write <{side}.fluid> = "water". To heat '
            "with it, leave out the temperature and add <{side}.condensing = true>."
        ),
        side=side,
        given=TEMPERATURE.of(given),
        cause=beyond(Edge(edge.temperature, "boil" if table.gas else "condense"), fluid, pressure),
        advice=pressure_for(side, table, given, liquid=table.gas) or "change it",
    )


def _past_an_edge(side: Side, fluid: Fluid, pressure: float, table: PropertyTable, inlet: Array, point: int) -> str:
    given = value_at(inlet, point)
    edge = table.low if given < table.low.temperature else table.high
    fix = "Change it, or give the fluid as a table that covers it" if edge.boundary == "data" else "Change it"
    if edge.boundary == "condense" and not fluid.name.startswith(("water", "steam")):
        fix = "A mixture in two phases is not modelled. Change it, or change the pressure"
    if edge.boundary == "boil":
        advice = pressure_for(side, table, float(inlet.max()), liquid=True) or "give the vapour's properties"
        fix = phrase("Only its liquid is known. Change it, or {advice}", advice=advice)
    return phrase(
        "<{side}.inlet_temperature>: {given} is too {word}: {cause}. {fix}.",
        side=side,
        given=TEMPERATURE.of(given),
        word="cold" if edge is table.low else "hot",
        cause=beyond(edge, fluid, pressure),
        fix=fix,
    )


def one_phase_rules(values: Values, side: Side) -> Iterator[Broken]:
    fluid, stream = values.substance(side), values.case.streams[side]
    if fluid is None:
        return
    pressure = float(stream.pressure)
    try:
        inlet = values.inlet(side)
        phases = np.zeros((0, 1), dtype=np.intp) if inlet is None else fluid.phase(pressure, inlet)
        tables = {phase: fluid.table(pressure, phase) for phase in set(phases.ravel().tolist())}
    except CaseError as error:
        yield everywhere(phrase("<{side}.fluid>: {error}", side=side, error=error))
        return
    for path in (f"{side}.inlet_temperature", f"target.{side}_outlet_temperature"):
        if values.case.get(path) is not None and values.find(path) is None:
            words = '<{path}> = "saturated": {fluid} has no known boiling point at {pressure}. Give a temperature.'
            yield everywhere(phrase(words, path=path, fluid=fluid.name, pressure=PRESSURE.of(pressure)))
    if inlet is None:
        return
    for phase, table in tables.items():
        low, high, own, stated = table.low, table.high, phases == phase, (side, fluid, pressure, table, inlet)
        outside = (inlet < low.temperature - 1e-6) | (inlet > high.temperature + 1e-6)
        if getattr(stream.flow, "kind", None) in USUAL_TEMPERATURES:
            if not table.gas:
                words = "<{side}.flow>: a standard volume is for a gas, and this enters as a liquid. Give a mass flow."
                yield broken(own, words, side=side)
            elif not (fluid.molar_mass or stream.has("pressure")):
                yield everywhere(
                    phrase(
                        "<{side}.pressure>: it is missing. A standard volume flow needs the pressure at "
                        "which the density is given.",
                        side=side,
                    )
                )
        yield own & outside, partial(_past_an_edge, *stated)
        if fluid.name.startswith("water") and low.boundary == "condense":
            yield own & (inlet < low.temperature + _SUPERHEAT), partial(_other_phase, *stated)
        if fluid.name == "steam" and high.boundary == "boil":
            yield own, partial(_other_phase, *stated)


def one_phase_clashes(case: CaseTables, side: Side) -> Iterator[str]:
    if (aim := case.target.outlet_of(side)) and not aim.endswith("temperature"):
        yield phrase("<{side}.phase_change>: it cannot be false beside <target.{aim}>. Remove one.", side=side, aim=aim)
