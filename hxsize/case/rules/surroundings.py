"""What lies outside the outermost pipe: its fluid, and its rules."""

from collections.abc import Iterator
from functools import partial

from hxsize.arrays import Array, Index
from hxsize.case.rules.broken import Broken, EachPoint, broken, value_at
from hxsize.case.rules.phase_advice import beyond
from hxsize.case.values import Values
from hxsize.errors import CaseError
from hxsize.properties.moisture import saturation_pressure
from hxsize.properties.table import SUPERHEAT, Fluid, PropertyTable
from hxsize.units.kinds import LENGTH, TEMPERATURE
from hxsize.units.messages import phrase
from hxsize.units.spelling import ATMOSPHERE


def outside_fluid(values: Values) -> Fluid | None:
    """None if there is none, or it could not be read."""
    given = values.case.get("outside.fluid")
    return None if given is None or getattr(given, "faults", None) else given.substance


def outside_phases(values: Values, fluid: Fluid) -> Index:
    """A bath at its boiling point is a liquid."""
    return fluid.phase(ATMOSPHERE, values["outside.temperature"] - SUPERHEAT * (fluid.name != "steam"))


def _beyond_its_data(fluid: Fluid, table: PropertyTable, far: Array, point: int) -> str:
    given = value_at(far, point)
    return phrase(
        "<outside.temperature>: {given} is out of range: {cause}. Give a coefficient instead.",
        given=TEMPERATURE.of(given),
        cause=beyond(table.low if given < table.low.temperature else table.high, fluid, ATMOSPHERE),
    )


def surroundings_rules(values: Values) -> Iterator[Broken]:
    if values.case.outside is None or (far := values.find("outside.temperature")) is None:
        return
    depth, pipe = values.find("outside.soil.depth"), values.outermost_pipe()
    if depth is not None and pipe is not None:
        thickness = values.find("geometry.insulation.thickness")
        radius = pipe / 2 + (0.0 if thickness is None else thickness)
        words = (
            "<outside.soil.depth>: the depth is measured to the pipe's axis, and the pipe must be covered. It "
            "must be over {radius}."
        )
        yield broken(depth <= radius * 1.001, words, radius=EachPoint(radius, LENGTH))
    if (humidity := values.find("outside.humidity")) is not None:
        words = "<outside.humidity>: air this hot cannot hold so much water at 1 atm. It must be under {most:.2g} %."
        most = ATMOSPHERE / saturation_pressure(far)
        yield broken(humidity > most, words, most=100.0 * most)
    if (fluid := outside_fluid(values)) is None:
        return
    phases = outside_phases(values, fluid)
    for phase in set(phases.ravel().tolist()):
        try:
            table = fluid.table(ATMOSPHERE, phase)
        except CaseError as error:
            yield broken(phases == phase, "<outside.fluid>: {error}", error=error)
            continue
        outside = (far < table.low.temperature) | (far > table.high.temperature + SUPERHEAT)
        yield (phases == phase) & outside, partial(_beyond_its_data, fluid, table, far)
        if (fluid.name.startswith("water"), table.gas) == (True, True) or (fluid.name, table.gas) == ("steam", False):
            words = "<outside.fluid>: it is not {fluid} at this temperature and 1 atm. Give a coefficient instead."
            yield broken(phases == phase, words, fluid=fluid.name)
