"""How the form is laid out: the streams first and the pipes last, with the usual fields in view."""

from collections.abc import Iterator
from typing import NamedTuple

from hxsize.core.sides import SIDES, Side
from hxsize.report.wording import capital, label_of, name_of

ALWAYS = "always"
SECTIONS = {
    "tube": "Stream in the tube",
    "annulus": "Stream in the annulus",
    "outside": "Surroundings",
    "target": "Duty",
    "cases": "Operating cases",
    "geometry": "Pipes",
    "datasheet": "Title and sheet entries",
    "uncertainty": "Uncertainties",
    "case": "Other settings",
}


class Slot(NamedTuple):
    """A field is in view when the job, the kind of unit, or its kind of stream or of surroundings, is in `when`."""

    path: str
    label: str = ""
    when: str = ALWAYS
    wide: bool = False


def _stream(side: Side) -> Iterator[Slot]:
    flowing = "plain changing own"
    yield Slot(f"{side}.fluid", "Fluid", "plain steam changing", wide=True)
    yield Slot(f"{side}.fluid.name", "Name", "own")
    yield Slot(f"{side}.fluid.like", "All else as in", "own")
    yield Slot(f"{side}.fluid.consistency", "If thick: K, in Pa sⁿ", "own")
    yield Slot(f"{side}.fluid.flow_index", "Its flow index, n", "own")
    yield Slot(f"{side}.fluid.yield_stress", "Its yield stress", "own")
    yield Slot(f"{side}.fluid.phase", "Liquid or gas", "own")
    yield Slot(f"{side}.flow", "Flow", flowing)
    yield Slot(f"{side}.pressure", "Inlet pressure")
    yield Slot(f"{side}.inlet_temperature", "Inlet temperature")
    yield Slot(f"target.{side}_outlet_temperature", "Outlet to reach", flowing)
    yield Slot(f"{side}.min_outlet_temperature", "Lowest outlet allowed", "plain own")
    yield Slot(f"{side}.max_outlet_temperature", "Highest outlet allowed", "plain own")
    yield Slot(f"{side}.inlet_quality", "Or inlet quality", "changing")
    yield Slot(f"target.{side}_outlet_quality", "Or outlet quality", "changing")
    yield Slot(f"target.{side}_subcooling", "Or subcooling to reach", "changing")
    yield Slot(f"target.{side}_superheat", "Or superheat to reach", "changing")
    yield Slot(f"{side}.fouling")
    yield Slot(f"{side}.max_pressure_drop")
    yield Slot(f"{side}.control", "Control that holds the target", "size rate")


_USUAL = (
    *_stream("tube"),
    *_stream("annulus"),
    Slot("outside.fluid", "Fluid round the pipe", "air bath"),
    Slot("outside.temperature", when="single"),
    Slot("outside.velocity", "Wind or current", "air bath"),
    Slot("outside.soil.conductivity", "Soil, or its conductivity", "soil"),
    Slot("outside.soil.depth", "Depth to the pipe's axis", "soil"),
    Slot("outside.coefficient", "Outside coefficient, if any", "given"),
    Slot("outside.heat_flux", "Or a heat flux", "given"),
    Slot("target.duty", "Duty to reach, if no outlet gives it", "size rate"),
    Slot("target.overdesign", "Overdesign to provide", "size rate"),
    Slot("geometry.tube_size"),
    Slot("geometry.shell_size", when="double"),
    Slot("geometry.tube_inner_diameter", "Tube bore"),
    Slot("geometry.tube_outer_diameter", "Tube outside diameter"),
    Slot("geometry.shell_inner_diameter", "Shell bore", "double"),
    Slot("geometry.wall"),
    Slot("geometry.length", "Heated length", "rate loss data"),
    Slot("geometry.hairpins", when="rate data"),
    Slot("geometry.leg_length", when="size rate data"),
    Slot("geometry.inlet", when="size rate data"),
    Slot("geometry.coil.diameter", "Coil diameter, if coiled", "size rate data"),
    Slot("geometry.coil.pitch", when="size rate data"),
    Slot("geometry.insulation.thickness", when="loss"),
    Slot("geometry.insulation.material", when="loss"),
    Slot("geometry.emissivity", "Emissivity of the outer surface", "loss"),
    Slot("title", when="", wide=True),
)


def section_of(path: str) -> str:
    table, _, key = path.partition(".")
    if table == "target" and key.startswith(SIDES):
        return key.partition("_")[0]
    return "datasheet" if path == "title" else table if table in SECTIONS else "case"


def places(paths: list[str]) -> list[Slot]:
    """One for each path: the usual fields in their order, and then the rest."""

    def labelled(place: Slot) -> Slot:
        table, _, key = place.path.partition(".")
        own = label_of(key) if table == "uncertainty" else name_of(key) if table in SECTIONS else label_of(place.path)
        return place._replace(label=place.label or capital(own))

    usual = {place.path: place for place in _USUAL}
    return [labelled(each) for each in (*_USUAL, *(Slot(path, when="") for path in paths if path not in usual))]
