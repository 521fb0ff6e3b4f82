"""What lies outside the outermost pipe, as the solver takes it."""

import numpy as np

from hxsize.arrays import Array, column
from hxsize.case.rules.surroundings import outside_fluid, outside_phases
from hxsize.case.values import Values
from hxsize.core.unit.ambient import Ambient, GivenFilm, Ground, InsulationLayer, Medium, Room
from hxsize.properties.moisture import saturation_pressure
from hxsize.units.spelling import ATMOSPHERE

_INSULATION_EMISSIVITY, _BARE_EMISSIVITY = 0.9, 0.8
USUAL_HUMIDITY, _HOTTEST_WEATHER = 0.6, 313.15


def emissivity(values: Values) -> Array:
    geometry = values.case.geometry
    if (given := values.find("geometry.emissivity")) is not None:
        return given
    if geometry.insulation:
        return column(_INSULATION_EMISSIVITY)
    return column(geometry.wall.emissivity if geometry.wall else _BARE_EMISSIVITY)


def _moisture(values: Values) -> Array | None:
    if not (values.case.outside and values.case.outside.is_air):
        return None
    far, humidity = values["outside.temperature"], values.find("outside.humidity")
    if humidity is None:  # an oven's air is no moister than the hottest weather's
        return USUAL_HUMIDITY * saturation_pressure(np.minimum(far, _HOTTEST_WEATHER))
    return humidity * saturation_pressure(far)


def _medium(values: Values) -> Medium:
    if fluid := outside_fluid(values):
        table, velocity = (
            fluid.table(ATMOSPHERE, int(outside_phases(values, fluid).flat[0])),
            values.find("outside.velocity"),
        )
        velocity, stated = column(0.0) if velocity is None else velocity, values.find("outside.humidity") is not None
        return Room(table, velocity, emissivity(values), _moisture(values), stated)
    if values.case.get("outside.soil"):
        return Ground(values["outside.soil.conductivity"], values["outside.soil.depth"])
    coefficient = values.find("outside.coefficient")
    return GivenFilm(column(np.inf) if coefficient is None else coefficient)


def ambient_of(values: Values, diameter: Array) -> Ambient:
    geometry, insulation = values.case.geometry, None
    if geometry.insulation:
        material, conductivity = geometry.insulation.material, values.find("geometry.insulation.material")
        conductivity = column(material.conductivity) if conductivity is None else conductivity
        insulation = InsulationLayer(
            values["geometry.insulation.thickness"], conductivity, material.table, material.limit
        )
    factor, vertical = values["outside.coefficient_factor"], geometry.orientation != "horizontal"
    return Ambient(
        values["outside.temperature"],
        diameter,
        _medium(values),
        vertical,
        insulation,
        factor if (factor != 1.0).any() else None,
    )
