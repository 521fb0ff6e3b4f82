"""A drained vapour: what it cannot stand beside, and where it can condense."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from hxsize.arrays import Array
from hxsize.case.rules.broken import Broken, EachPoint, broken, everywhere, value_at
from hxsize.case.rules.phase_advice import set_pressure, to_flow_through
from hxsize.case.schema.tables import CaseTables
from hxsize.case.values import Values
from hxsize.core.sides import Side
from hxsize.errors import CaseError
from hxsize.properties.table import GAS, SUPERHEAT
from hxsize.properties.vapour import saturation_line
from hxsize.units.kinds import PRESSURE, TEMPERATURE
from hxsize.units.messages import joined, phrase


def _cooler_side(values: Values, side: Side) -> tuple[str, Array | None]:
    other = "annulus" if side == "tube" else "tube"
    path, far = f"{other}.inlet_temperature" if values.case.annulus else "outside.temperature", values.far(side)
    return path, None if far is None or np.isinf(far).any() else far


def vapour_rules(values: Values, side: Side) -> Iterator[Broken]:
    fluid, stream = values.substance(side), values.case.streams[side]
    if fluid is None:
        return
    try:
        line = saturation_line(fluid)
    except CaseError as error:
        yield everywhere(phrase("<{side}.fluid>: {error}", side=side, error=error))
        return
    saturation, entering = values.inlet(side), values.find(f"{side}.inlet_temperature")
    if saturation is None:
        return
    ends = line.liquid.low.temperature, line.liquid.high.temperature
    key, given, kind, (low, high) = (
        ("pressure", values[f"{side}.pressure"], PRESSURE, line.pressure(np.array(ends)))
        if stream.has("pressure")
        else ("inlet_temperature", saturation, TEMPERATURE, ends)
    )
    names = {"side": side, "key": key, "fluid": fluid.name}
    words = "<{side}.{key}>: {fluid} is only taken to condense from {low} to {high}."
    yield broken((given < low) | (given > high), words, low=kind.of(low), high=kind.of(high), **names)
    if entering is not None and stream.has("pressure"):
        yield broken(
            entering < saturation - SUPERHEAT,
            (
                "<{side}.inlet_temperature>: at this pressure, {fluid} is a liquid below {saturation}. Remove it, or "
                "remove <{side}.pressure>."
            ),
            saturation=EachPoint(saturation, TEMPERATURE),
            **names,
        )
        if (entering > saturation + 1e-6).any() and low <= stream.pressure <= high:
            top = fluid.table(float(stream.pressure), GAS).high.temperature
            words = "<{side}.inlet_temperature>: its data end at {top}."
            yield broken(entering > top, words, side=side, top=TEMPERATURE.of(top))
    try:
        path, other = _cooler_side(values, side)
    except CaseError:  # the other fluid's own fault is listed
        return

    def too_cold(cooler: Array, point: int) -> str:
        needed = float(line.pressure(value_at(cooler, point) + 10.0))
        setting = set_pressure(side, needed) if key == "pressure" and needed < high / 1.2 else None
        return phrase(
            "<{side}.{key}>: {fluid} condenses at {saturation}, which is no hotter than <{path}>, {cooler}. {fix}.",
            saturation=TEMPERATURE.of(value_at(saturation, point)),
            path=path,
            cooler=TEMPERATURE.of(value_at(cooler, point)),
            fix=joined(["Raise it", setting], ", as with "),
            **names,
        )

    if other is not None:
        yield saturation <= other + 1e-6, partial(too_cold, other)
    for name in ("heat_flux", "power") if values.case.annulus is None else ():
        if (heat := values.find(f"outside.{name}")) is not None:
            yield broken(heat >= 0.0, "<outside.{name}>: to condense a vapour, it must be negative.", name=name)


def vapour_clashes(case: CaseTables, side: Side) -> Iterator[str]:
    if side == "tube" and case.get("annulus.condensing"):
        yield phrase("<tube.condensing>: only one stream can condense, as the other takes its heat. Remove one.")
    if aim := case.target.outlet_of(side):
        yield (
            phrase(
                "<target.{aim}>: a drained vapour leaves as saturated liquid. Give a duty, or the other stream's "
                "outlet. Or let its whole flow pass through: {advice}.",
                aim=aim,
                advice=to_flow_through(case, side),
            )
        )
    if side == "annulus" and case.geometry.fins:
        yield phrase("<geometry.fins>: condensate would flood the fins. Remove them, or condense in the tube.")
    if side == "tube" and case.geometry.has("tape"):
        yield phrase(
            "<geometry.tape>: there is no correlation for condensing on a tape. Remove the tape, or condense "
            "in the annulus."
        )
