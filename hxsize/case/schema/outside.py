"""The keys of `[outside]`."""

from hxsize.case.catalogue.materials import Material, SoilName
from hxsize.case.readers import measured
from hxsize.case.schema.alternatives import conflicts
from hxsize.case.schema.fluids.form import FluidForm, GivenFluid, properties_lacking
from hxsize.case.schema.fluids.properties import TEMPERATURE, Properties
from hxsize.case.schema.geometry import FILM_COEFFICIENT
from hxsize.case.schema.keys import Key, KeySet, Nested, optional, required
from hxsize.properties.names import Named
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase


class Soil(KeySet):
    """Ground whose surface is at the outside temperature."""

    conductivity: Key[Material] = required(SoilName(), "The soil's thermal conductivity, or the name of a soil")
    depth: Key[Measure] = required(measured(kinds.LENGTH, 1e-4, 1e4), "The depth from the surface to the pipe's axis")


class Outside(KeySet):
    """What lies outside a single tube, or round a double pipe's shell."""

    temperature: Key[Measure | None] = optional(
        TEMPERATURE, "The temperature of the surroundings. If it is given alone, the tube's outer surface is held at it"
    )
    coefficient: Key[Measure | None] = optional(
        FILM_COEFFICIENT, "The coefficient from the outermost surface to the surroundings, with any radiation"
    )
    coefficient_factor: Key[Measure] = Key(
        measured(kinds.NUMBER, 1e-3, 1e3), "A factor that multiplies the outside's coefficient", 1
    )
    fluid: Key[GivenFluid | None] = optional(FluidForm(), 'The fluid that surrounds the pipe at 1 atm, such as `"air"`')
    velocity: Key[Measure | None] = optional(
        measured(kinds.VELOCITY, 0, 200), "The velocity of the surrounding fluid across the pipe"
    )
    humidity: Key[Measure | None] = optional(
        measured(kinds.NUMBER, 0, 1),
        'The air\'s relative humidity, such as `"80 %"`, with which a cold surface that sweats takes up more heat. '
        "If it is left out, 60 % is taken to warn of sweating, and that heat is not counted",
    )
    soil: Key[Soil | None] = optional(Nested(Soil), "The ground round a buried pipe")
    heat_flux: Key[Measure | None] = optional(
        measured(kinds.HEAT_FLUX, -1e9, 1e9, kinds.HEAT_PER_LENGTH),
        "A uniform flux on the bore, or the heat for each metre of a tube. A positive one heats the stream",
    )
    power: Key[Measure | None] = optional(
        measured(kinds.POWER, -1e12, 1e12),
        "The heat that is spread evenly over the whole length. A positive one heats the stream",
    )

    @property
    def is_air(self) -> bool:
        """Whether the surrounding fluid is air."""
        return isinstance(self.fluid, Named) and self.fluid.substance.name == "air"

    def check(self) -> list[str]:
        if not any(map(self.has, ("temperature", "heat_flux", "power"))):
            return [phrase("<temperature>: it is missing. Give a temperature, a <heat_flux> or a power.")]
        faults = conflicts(self)
        if self.has("fluid") and self.has("coefficient"):
            faults.append(phrase("<coefficient>: it cannot be given together with fluid. Keep one."))
        if self.has("velocity") and not self.has("fluid") and not faults:
            faults.append(phrase('<fluid>: it is missing. A velocity needs it, such as "air".'))
        if self.has("humidity") and not self.is_air and (self.fluid or not self.has("fluid")):
            faults.append(phrase('<humidity>: only air has one. Remove it, or give fluid = "air".'))
        faults += [Properties.missing(name, "fluid") for name in properties_lacking(self.fluid)]
        return faults
