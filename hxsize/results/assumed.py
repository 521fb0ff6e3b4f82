"""The values that a case leaves out, and that move its result."""

from collections.abc import Iterator

from hxsize.case.case import Case
from hxsize.case.catalogue.materials import SOILS
from hxsize.case.rules.missing import has_film
from hxsize.case.rules.surroundings import outside_fluid, outside_phases
from hxsize.case.values import Values
from hxsize.correlations.bundle import assumed_pitch
from hxsize.properties.names import Named
from hxsize.readout.figures import Figures
from hxsize.setup.surroundings import USUAL_HUMIDITY, emissivity
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.spelling import ATMOSPHERE

NOZZLES = "geometry.nozzle_diameter"  # it is listed with no value, since the nozzles are then not counted


def _of_the_surroundings(case: Case, figures: Figures[float]) -> Iterator[tuple[str, object]]:
    outside, values = case.outside, Values(case)
    if outside and outside.soil and outside.soil.conductivity.text in SOILS:
        yield "outside.soil.conductivity", Measure(outside.soil.conductivity.conductivity, kinds.CONDUCTIVITY)
    if not (outside and outside.temperature and (fluid := outside_fluid(values))):
        return
    if not outside.has("velocity"):
        yield "outside.velocity", Measure(0.0, kinds.VELOCITY)
    if not case.geometry.has("emissivity") and fluid.table(ATMOSPHERE, outside_phases(values, fluid).item()).gas:
        yield "geometry.emissivity", Measure(emissivity(values).item(), kinds.NUMBER)
    if outside.is_air and not outside.has("humidity") and figures.outside.surface_temperature < outside.temperature:
        yield "outside.humidity", Measure(USUAL_HUMIDITY, kinds.SHARE)


def _of_the_geometry(case: Case, figures: Figures[float]) -> Iterator[tuple[str, object]]:
    geometry, streams = case.geometry, [figures.stream(side) for side in case.streams]
    films = [figures.stream(side) for side in case.streams if has_film(case, side)]
    holds_temperature = any(stream.form.is_saturated for stream in case.streams.values())
    matters = {
        "arrangement": bool(case.annulus) and not holds_temperature,
        "inlet": has_film(case, "tube") and figures.tube.least_regime < 2 and not geometry.tape,
        "orientation": any(not each.least_regime >= 2 for each in films) or bool(case.get("outside.fluid")),
        "roughness": any(each.greatest_regime > 0 for each in streams),
    }
    if geometry.tubes > 1 and case.annulus and case.annulus.form.has_regimes and not geometry.has("tube_pitch"):
        _, outer, shell = Values(case).diameters()
        if outer is not None and shell is not None and not geometry.fins:
            pitch = outer * assumed_pitch(geometry.tubes, shell / outer)
            yield "geometry.tube_pitch", Measure(pitch.item(), kinds.DIAMETER)
    if geometry.coil:
        del matters["orientation"]
        if not geometry.coil.has("pitch"):
            yield "geometry.coil.pitch", Measure(figures.coil_height / figures.coil_turns, kinds.DIAMETER)
    yield from (
        (f"geometry.{name}", getattr(geometry, name)) for name in matters if matters[name] and not geometry.has(name)
    )
    has_a_drop = case.annulus and case.annulus.form.has_regimes and figures.annulus.pressure_drop > 0.0
    if has_a_drop and not geometry.has("nozzle_diameter"):
        yield NOZZLES, None
    if not geometry.has("corrosion_allowance") and any(each.pressure_rating >= 0.0 for each in streams):
        yield "geometry.corrosion_allowance", Measure(0.0, kinds.DIAMETER)


def assumed(case: Case, figures: Figures[float]) -> dict[str, object]:
    """By their paths."""
    found: dict[str, object] = {}
    for side, stream in case.streams.items():
        if isinstance(stream.fluid, Named) and not stream.has("pressure") and not stream.enters_saturated:
            found[f"{side}.pressure"] = stream.pressure
        if not stream.has("fouling"):
            found[f"{side}.fouling"] = stream.fouling
    return found | dict([*_of_the_surroundings(case, figures), *_of_the_geometry(case, figures)])
