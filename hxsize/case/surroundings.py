"""What lies outside the outermost pipe: its rules, and what the solver takes of it."""

from collections.abc import Iterator

import numpy as np

from hxsize.arrays import Array, Index, column
from hxsize.case.phases import beyond
from hxsize.case.values import Broken, Values, value_at
from hxsize.core.ambient import Ambient, GivenFilm, Ground, Lagging, Medium, Room
from hxsize.errors import CaseError
from hxsize.properties.table import SUPERHEAT, Fluid, PropertyTable
from hxsize.units.display import phrase
from hxsize.units.kinds import LENGTH, TEMPERATURE
from hxsize.units.spelling import ATMOSPHERE

_INSULATION_EMISSIVITY, _BARE_EMISSIVITY = 0.9, 0.8


def outside_fluid(values: Values) -> Fluid | None:
    """None if there is none, or it could not be read."""
    given = values.case.get("outside.fluid")
    return None if given is None or getattr(given, "faults", None) else given.substance


def outside_phases(values: Values, fluid: Fluid) -> Index:
    """A bath at its boiling point is a liquid."""
    return fluid.phase(ATMOSPHERE, values["outside.temperature"] - SUPERHEAT * (fluid.name != "steam"))


def surroundings_rules(values: Values) -> Iterator[Broken]:
    if values.case.outside is None or (far := values.find("outside.temperature")) is None:
        return
    depth, pipe = values.find("outside.soil.depth"), values.outermost_pipe()
    if depth is not None and pipe is not None:
        thickness = values.find("geometry.insulation.thickness")
        radius = pipe / 2 + (0.0 if thickness is None else thickness)
        words = "outside.soil.depth: it is to the axis, and the pipe must be covered. It must be over "
        yield depth <= radius * 1.001, lambda i: phrase(words, (value_at(radius, i), LENGTH), ".")
    if (fluid := outside_fluid(values)) is None:
        return
    phases = outside_phases(values, fluid)
    for phase in set(phases.ravel().tolist()):
        try:
            table = fluid.table(ATMOSPHERE, phase)
        except CaseError as error:
            yield phases == phase, lambda _, fault=f"outside.fluid: {error}": fault  # type: ignore[misc]
            continue

        def beyond_its_data(point: int, table: PropertyTable = table) -> str:
            given = value_at(far, point)
            cause = beyond(table.low if given < table.low.temperature else table.high, fluid, ATMOSPHERE)
            return phrase(
                "outside.temperature: ",
                (given, TEMPERATURE),
                " is out of range: ",
                cause,
                ". Give a coefficient instead.",
            )

        yield (
            (phases == phase) & ((far < table.low.temperature) | (far > table.high.temperature + SUPERHEAT)),
            beyond_its_data,
        )
        if (fluid.name.startswith("water"), table.gas) == (True, True) or (fluid.name, table.gas) == ("steam", False):
            yield (
                phases == phase,
                lambda _: (
                    f"outside.fluid: it is not {fluid.name} at this temperature and 1 atm. Give a coefficient instead."
                ),
            )


def _emissivity(values: Values) -> Array:
    geometry = values.case.geometry
    if (given := values.find("geometry.emissivity")) is not None:
        return given
    if geometry.insulation:
        return column(_INSULATION_EMISSIVITY)
    return column(geometry.wall.emissivity if geometry.wall else _BARE_EMISSIVITY)


def _medium(values: Values) -> Medium:
    if fluid := outside_fluid(values):
        table, velocity = (
            fluid.table(ATMOSPHERE, int(outside_phases(values, fluid).flat[0])),
            values.find("outside.velocity"),
        )
        return Room(table, column(0.0) if velocity is None else velocity, _emissivity(values))
    if values.case.get("outside.soil"):
        return Ground(values["outside.soil.conductivity"], values["outside.soil.depth"])
    coefficient = values.find("outside.coefficient")
    return GivenFilm(column(np.inf) if coefficient is None else coefficient)


def ambient_of(values: Values, diameter: Array) -> Ambient:
    geometry, lagging = values.case.geometry, None
    if geometry.insulation:
        material, conductivity = geometry.insulation.material, values.find("geometry.insulation.material")
        conductivity = column(material.conductivity) if conductivity is None else conductivity
        lagging = Lagging(values["geometry.insulation.thickness"], conductivity, material.table, material.limit)
    return Ambient(
        values["outside.temperature"], diameter, _medium(values), geometry.orientation != "horizontal", lagging
    )
