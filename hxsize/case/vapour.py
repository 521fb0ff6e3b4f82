"""A stream that condenses: its rules, and what the solver takes of it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from hxsize.arrays import Array, column
from hxsize.case.phases import set_pressure
from hxsize.case.values import Broken, Values, value_at
from hxsize.core.feed import ENDLESS, Side, Vapour
from hxsize.errors import CaseError
from hxsize.properties.table import GAS, SUPERHEAT
from hxsize.properties.vapour import saturation_line
from hxsize.units.display import phrase
from hxsize.units.kinds import PRESSURE, TEMPERATURE, Kind


def _cooler_side(values: Values, side: Side) -> tuple[str, Array | None]:
    other = "annulus" if side == "tube" else "tube"
    path = f"{other}.inlet_temperature" if other in values.case.streams else "outside.temperature"
    return path, values.find(path)


def vapour_rules(values: Values, side: Side) -> Iterator[Broken]:
    fluid, stream, everywhere = values.substance(side), values.case.streams[side], np.ones((1, 1), dtype=bool)
    if fluid is None:
        return
    try:
        line = saturation_line(fluid)
    except CaseError as error:
        message = f"{side}.fluid: {error}"
        yield everywhere, lambda _: message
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
    span = phrase(f"{side}.{key}: {fluid.name} is only taken to condense from ", (low, kind), " to ", (high, kind), ".")
    yield (given < low) | (given > high), lambda _: span

    def at(temperatures: Array, point: int) -> tuple[float, Kind]:
        return value_at(temperatures, point), TEMPERATURE

    if entering is not None and stream.has("pressure"):
        fix = f". Remove it, or remove {side}.pressure."
        words = f"{side}.inlet_temperature: at this pressure, {fluid.name} is a liquid below "
        yield entering < saturation - SUPERHEAT, lambda i: phrase(words, at(saturation, i), fix)
        if (entering > saturation + 1e-6).any() and low <= stream.pressure <= high:
            top = fluid.table(float(stream.pressure), GAS).high.temperature
            yield (
                entering > top,
                lambda _: phrase(f"{side}.inlet_temperature: its data end at ", (top, TEMPERATURE), "."),
            )
    path, other = _cooler_side(values, side)

    def too_cold(cooler: Array, point: int) -> str:
        needed = float(line.pressure(value_at(cooler, point) + 10.0))
        fix = phrase(", as with ", set_pressure(side, needed)) if key == "pressure" and needed < high / 1.2 else ""
        start = (
            f"{side}.{key}: {fluid.name} condenses at ",
            at(saturation, point),
            f", which is no hotter than {path}, ",
        )
        return phrase(*start, at(cooler, point), ". Raise it", fix, ".")

    if other is not None:
        yield saturation <= other + 1e-6, partial(too_cold, other)
    if values.case.annulus is None:
        for name in ("heat_flux", "power"):
            if (heat := values.find(f"outside.{name}")) is not None:
                yield (
                    heat >= 0.0,
                    partial(lambda name, _: f"outside.{name}: to condense a vapour, it must be negative.", name),
                )


def vapour_of(values: Values, side: Side, coefficient: Array | None) -> Vapour:
    stream, saturation, entering = (
        values.case.streams[side],
        values.inlet(side),
        values.find(f"{side}.inlet_temperature"),
    )
    assert saturation is not None, "the case was checked for what it lacks"
    fluid, superheat = stream.fluid.substance, column(0.0)
    line, entering = saturation_line(fluid), saturation if entering is None else np.maximum(entering, saturation)
    if (entering > saturation + 1e-6).any():
        gas = fluid.table(float(stream.pressure), GAS)
        superheat = gas.enthalpy(entering) - gas.enthalpy(saturation)
    return Vapour(
        fluid=line.liquid,
        pressure=values[f"{side}.pressure"] if stream.has("pressure") else line.pressure(saturation),
        pressure_is_stated=True,
        flow=column(ENDLESS),
        inlet_temperature=saturation,
        fouling=values[f"{side}.fouling"],
        factor=values[f"{side}.coefficient_factor"],
        method="auto",
        coefficient=coefficient,
        line=line,
        entering_temperature=entering,
        superheat=superheat,
        supply=values.find(f"{side}.flow"),
    )
