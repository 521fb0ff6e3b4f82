"""A stream that flows through and may change phase: what it cannot stand beside, and where it can do so."""

from collections.abc import Iterator

import numpy as np

from hxsize.case.readers import SATURATED
from hxsize.case.rules.broken import Broken, EachPoint, broken, everywhere
from hxsize.case.rules.one_phase import one_phase_rules
from hxsize.case.schema.forms import CHANGING_PHASE
from hxsize.case.schema.tables import CaseTables
from hxsize.case.values import Values
from hxsize.core.sides import Side
from hxsize.errors import CaseError
from hxsize.properties.table import SUPERHEAT, Fluid
from hxsize.properties.two_phase import boiling_range, highest_pressure, temperature_range, two_phase_fluid
from hxsize.units.kinds import PRESSURE, TEMPERATURE
from hxsize.units.messages import phrase


def _at_its_pressure(values: Values, side: Side, fluid: Fluid, pressure: float) -> Iterator[Broken]:
    stream, substance = values.case.streams[side], two_phase_fluid(fluid, pressure)
    inlet, written, far = values.inlet(side), values.find(f"{side}.inlet_temperature"), values.far(side)
    if inlet is None:
        return
    if stream.enters_saturated and written is not None and stream.inlet_temperature != SATURATED:
        yield broken(
            np.abs(written - inlet) > SUPERHEAT,
            (
                "<{side}.inlet_temperature>: at this pressure and quality, {fluid} is at {inlet}. Remove one of "
                "<inlet_temperature>, pressure and <inlet_quality>."
            ),
            side=side,
            fluid=fluid.name,
            inlet=EachPoint(inlet, TEMPERATURE),
        )
    elif values.quality(side) is None:
        in_the_glide = (inlet >= substance.bubble) & (inlet <= substance.dew)
        yield from ((where & ~in_the_glide, words) for where, words in one_phase_rules(values, side))
    if far is not None and not substance.can_boil:
        words = "<{side}.fluid>: No surface tension is known for {fluid}, so it cannot be boiled. Give another fluid."
        yield broken(far > inlet, words, side=side, fluid=fluid.name)


def changing_rules(values: Values, side: Side) -> Iterator[Broken]:
    fluid, stream = values.substance(side), values.case.streams[side]
    if fluid is None:
        return
    try:
        highest, (coldest, hottest), pressure = highest_pressure(fluid), temperature_range(fluid), values.pressure(side)
        names = {"side": side, "fluid": fluid.name, "low": TEMPERATURE.of(coldest), "high": TEMPERATURE.of(hottest)}
        words = "<{side}.inlet_temperature>: {fluid} is only taken to change phase from {low} to {high}. Change it."
        yield broken(np.isnan(pressure), words, **names)
        for each in np.unique(pressure[np.isfinite(pressure)]).tolist():
            if boiling_range(fluid, each):
                rules = _at_its_pressure(values, side, fluid, each)
                yield from ((where & (pressure == each), words) for where, words in rules)
            elif each > highest:
                words = (
                    "<{side}.pressure>: {fluid} is only taken to change phase up to {highest}, which is 95 % of its "
                    "critical pressure. Lower it or, for one dense phase, remove <{side}.{key}> and give a temperature."
                )
                key = "inlet_quality" if stream.enters_saturated else "phase_change"
                yield everywhere(phrase(words, highest=PRESSURE.of(highest), key=key, **names))
            else:
                yield everywhere(
                    phrase(
                        "<{side}.pressure>: {name} has no liquid at so low a pressure. Raise it.",
                        side=side,
                        name=fluid.name,
                    )
                )
    except CaseError as error:
        yield everywhere(phrase("<{side}.fluid>: {error}", side=side, error=error))


def changing_clashes(case: CaseTables, side: Side) -> Iterator[str]:
    other = case.streams.get("tube")
    if side == "annulus" and other and other.form == case.streams[side].form:
        yield (
            phrase(
                "<annulus.phase_change>: only one stream can change phase as it flows through. If the hot one is a "
                "heating vapour that a trap drains, give it <condensing = true> instead."
            )
        )
    if case.get(path := f"target.{side}_outlet_temperature") == SATURATED:
        yield (
            phrase(
                '<{path}>: "saturated" does not say how much of the stream is to change phase. Write '
                "<target.{side}_outlet_quality> = 0 for liquid, or 1 for vapour.",
                path=path,
                side=side,
            )
        )
    yield from _not_modelled(case, side)


def may_change_phase(case: CaseTables, side: Side) -> bool:
    """Returns whether a stream's channel, and the other stream, would let it change phase as it flows through."""
    other_changes = any(each.form == CHANGING_PHASE for each in case.streams.values())
    return not (other_changes or any(_not_modelled(case, side)))


def _not_modelled(case: CaseTables, side: Side) -> Iterator[str]:
    geometry, unknown = case.geometry, "there is no correlation for a change of phase"
    if side == "tube" and geometry.has("tape"):
        yield phrase(
            "<geometry.tape>: {unknown} on one. Remove it, or put that stream in the annulus.", unknown=unknown
        )
    if side == "annulus" and geometry.has("fins"):
        yield phrase(
            "<geometry.fins>: {unknown} between them. Remove them, or put that stream in the tube.", unknown=unknown
        )
    if side == "annulus" and geometry.tubes > 1:
        yield phrase(
            "<geometry.tubes>: {unknown} along several. Give one tube, or put that stream in the tubes.",
            unknown=unknown,
        )
    for path in (path for path in case.uncertainty if path.startswith(f"{side}.fluid.")):
        yield phrase(
            "<uncertainty.{path}>: it cannot be sampled in a stream that changes phase. Use <{side}.correlation>.",
            path=path,
            side=side,
        )
