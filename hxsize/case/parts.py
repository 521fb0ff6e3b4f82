"""The tables of a case file, with every key's kind, limits, default and meaning."""

from hxsize.case.fluid import TEMPERATURE, FluidForm, Named, Oil, Properties
from hxsize.case.keys import Key, KeySet, Nested, optional, required
from hxsize.case.materials import InsulantName, Material, MaterialName, SoilName
from hxsize.case.pipes import Pipe, PipeSize
from hxsize.case.readers import Choice, Flag, MethodName, OrSaturated, Reader, ReynoldsLimits, count, measured
from hxsize.core.hardware import MAX_LEGS
from hxsize.correlations.inlets import INLETS
from hxsize.correlations.methods import MethodChoice
from hxsize.units import kinds
from hxsize.units.measure import Measure

_DIAMETER = measured(kinds.DIAMETER, 1e-5, 20)
_LENGTH = measured(kinds.LENGTH, 1e-6, 1e6)
_COEFFICIENT = measured(kinds.COEFFICIENT, 1e-6, 1e15)
_STREAM_TEMPERATURE: Reader[Measure | str] = OrSaturated((kinds.TEMPERATURE,), 1, 5000)

TUBE_SIZES = ("wall_thickness", "tube_inner_diameter", "tube_outer_diameter")  # any two give the third
# Keys of one table that say the same thing in two ways. A case holds one side of each.
ALTERNATIVES = (
    (("length",), ("hairpins",)),
    (("tube_size",), ("tube_inner_diameter", "tube_outer_diameter", "wall_thickness")),
    (("api",), ("density_15",)),
    (("shell_size",), ("shell_inner_diameter", "shell_outer_diameter")),
    (("area",), ("length", "hairpins")),
    (("approach",), ("duty", "tube_outlet_temperature", "annulus_outlet_temperature")),
    (("heat_flux",), ("temperature", "power", "coefficient", "fluid", "soil", "velocity")),
    (("power",), ("temperature", "coefficient", "fluid", "soil", "velocity")),
    (("soil",), ("coefficient", "fluid", "velocity")),
)


def _conflicts(table: KeySet) -> list[str]:
    return [
        f"{one}: it cannot be given together with {other}. Keep one."
        for (one,), others in ALTERNATIVES
        for other in others
        if table.has(one) and table.has(other)
    ]


class Fins(KeySet):
    """Longitudinal fins on the outside of each tube."""

    count: Key[int] = required(count(500), "Longitudinal fins on each tube")
    height: Key[Measure] = required(measured(kinds.DIAMETER, 1e-6, 10), "From the tube's surface")
    thickness: Key[Measure] = required(measured(kinds.DIAMETER, 1e-7, 1), "Of one fin")
    material: Key[Material | None] = optional(MaterialName(), "The wall's, if left out")


class Tape(KeySet):
    """A twisted tape in every tube, as wide as the bore and as long as each leg."""

    twist_ratio: Key[Measure] = required(measured(kinds.NUMBER, 2, 10), "The length of a 180° twist, over the bore")
    thickness: Key[Measure] = required(measured(kinds.DIAMETER, 0, 1), "Up to a tenth of the bore")


class Insulation(KeySet):
    """A layer round the outermost pipe."""

    thickness: Key[Measure] = required(measured(kinds.DIAMETER, 0, 10), "Of the layer")
    material: Key[Material] = required(InsulantName(), "A named one's conductivity follows its mean temperature")


class Soil(KeySet):
    """Ground whose surface is at the outside temperature."""

    conductivity: Key[Material] = required(SoilName(), "Of the soil")
    depth: Key[Measure] = required(measured(kinds.LENGTH, 1e-4, 1e4), "To the pipe's axis")


class Geometry(KeySet):
    """The hardware: pipes, length, piping and the tube's inlet."""

    tube_inner_diameter: Key[Measure | None] = optional(_DIAMETER, "The tube's bore")
    tube_outer_diameter: Key[Measure | None] = optional(
        _DIAMETER, "Equal to the bore for a thin wall, as a single tube has if left out"
    )
    wall_thickness: Key[Measure | None] = optional(
        measured(kinds.DIAMETER, 0, 1), "With one of the tube's diameters, in place of the other"
    )
    shell_inner_diameter: Key[Measure | None] = optional(_DIAMETER, "The outer pipe's bore")
    shell_outer_diameter: Key[Measure | None] = optional(_DIAMETER, "For the shell's loss; else its wall is thin")
    tube_size: Key[Pipe | None] = optional(PipeSize(), "In place of the tube's two diameters")
    shell_size: Key[Pipe | None] = optional(PipeSize(), "In place of the shell's diameters")
    length: Key[Measure | None] = optional(_LENGTH, "All heated length, over all branches. `size` finds it")
    leg_length: Key[Measure | None] = optional(
        _LENGTH, "A return bend follows each leg. If left out, a branch is one straight run"
    )
    hairpins: Key[int | None] = optional(
        count(10 * MAX_LEGS), "In place of `length`: over all branches, with two legs each"
    )
    wall: Key[Material | None] = optional(MaterialName(), "Needed unless the wall is thin; `design` takes carbon steel")
    overall_coefficient: Key[Measure | None] = optional(
        _COEFFICIENT, "A given U on the outer area, in place of both films and the wall. Fouling adds to it"
    )
    area: Key[Measure | None] = optional(
        measured(kinds.AREA, 1e-6, 1e6), "With a given U, in place of diameters and length"
    )
    roughness: Key[Measure] = Key(measured(kinds.DIAMETER, 0, 0.1), "Of every wall. It acts on friction only", "0 mm")
    inlet: Key[str] = Key(
        Choice(tuple(INLETS), {"square": "square-edged", "square-edge": "square-edged"}),
        "The shape of the tube's inlet",
        "square-edged",
    )
    contraction_ratio: Key[Measure | None] = optional(
        measured(kinds.NUMBER, 1, 1e6), "Header over tube diameter, at a square-edged or re-entrant inlet; else 10"
    )
    arrangement: Key[str] = Key(
        Choice(
            ("counterflow", "parallel"),
            {
                "counter": "counterflow",
                "countercurrent": "counterflow",
                "parallel flow": "parallel",
                "cocurrent": "parallel",
            },
        ),
        "Of the two streams",
        "counterflow",
    )
    orientation: Key[str] = Key(
        Choice(("horizontal", "upflow", "downflow")), "Of the tube stream's first leg; legs alternate", "horizontal"
    )
    tubes: Key[int] = Key(count(1000), "Tubes in one shell, which share the tube stream", 1)
    fins: Key[Fins | None] = optional(Nested(Fins), "On the outside of each tube")
    tape: Key[Tape | None] = optional(Nested(Tape), "Inside each tube")
    insulation: Key[Insulation | None] = optional(Nested(Insulation), "On the outermost pipe")
    emissivity: Key[Measure | None] = optional(
        measured(kinds.NUMBER, 0, 1), "Of the outermost surface; else the wall's, or 0.9 for insulation"
    )
    tube_branches: Key[int] = Key(count(100), "Parallel paths of the tube stream, which share the length", 1)
    annulus_branches: Key[int] = Key(count(100), "Parallel paths of the annulus stream", 1)
    nozzle_diameter: Key[Measure | None] = optional(
        _DIAMETER, "Bore of the annulus nozzles. If left out, their loss is not counted"
    )

    def check(self) -> list[str]:
        faults = _conflicts(self)
        if all(map(self.has, TUBE_SIZES)):
            faults.append("wall_thickness: the tube's two diameters already give it. Keep two of the three.")
        if self.has("area") and not self.has("overall_coefficient"):
            faults.append(
                f"{self.missing('overall_coefficient')} An area needs it; or give a length in place of the area."
            )
        if max(self.tube_branches, self.annulus_branches) % min(self.tube_branches, self.annulus_branches):
            faults.append(
                f"tube_branches: {self.tube_branches} cannot be piped against {self.annulus_branches} "
                "annulus_branches. One must be a multiple of the other."
            )
        return faults


class Stream(KeySet):
    """A stream as it enters the tube or the annulus, with its method and its limits."""

    fluid: Key[Named | Properties | Oil] = required(FluidForm(), "See Fluids")
    flow: Key[Measure | None] = optional(
        measured(kinds.MASS_FLOW, 1e-15, 1e7, kinds.VOLUME_FLOW, kinds.VELOCITY),
        "Of the whole stream; a volume or a velocity is at the inlet. The target or `solve` can give it",
    )
    inlet_temperature: Key[Measure | str | None] = optional(_STREAM_TEMPERATURE, 'Of the bulk, or `"saturated"`')
    pressure: Key[Measure] = Key(
        measured(kinds.PRESSURE, 1, 1e10), "At the inlet; absolute, unless the unit says gauge", "1 atm"
    )
    condensing: Key[bool | None] = optional(
        Flag(),
        "A pure vapour, saturated at its `pressure` or else its `inlet_temperature`. `flow` is the most there is",
    )
    fouling: Key[Measure] = Key(measured(kinds.FOULING, 0, 100), "On this side's own surface", "0 m2K/W")
    method: Key[MethodChoice] = Key(MethodName(), "For the film coefficient; from Python, also a function", "auto")
    coefficient: Key[Measure | None] = optional(_COEFFICIENT, "A fixed film coefficient, in place of the method's")
    coefficient_factor: Key[Measure] = Key(measured(kinds.NUMBER, 1e-3, 1e3), "Multiplies the film coefficient", 1)
    transition: Key[tuple[float, float] | None] = optional(
        ReynoldsLimits(), "The stream's own limits, for heat transfer and friction"
    )
    max_pressure_drop: Key[Measure | None] = optional(measured(kinds.PRESSURE_DROP, 1e-9, 1e10), "A limit")
    max_velocity: Key[Measure | None] = optional(measured(kinds.VELOCITY, 1e-9, 1e4), "A limit on the highest velocity")

    def check(self) -> list[str]:
        if self.condensing:
            idle = ["method"] * (self.method != "auto") + ["transition"] * self.has("transition")
            faults = [f"{name}: it is for one phase, and this stream condenses. Remove it." for name in idle]
            by_volume = self.flow is not None and self.flow.kind != kinds.MASS_FLOW
            return faults + ['flow: give a condensing stream\'s as a mass flow, such as "50 kg/h".'] * by_volume
        if self.transition and self.method == "churchill":
            return ['transition: "churchill" is one formula with a transition of its own. Choose another method.']
        return []


class Outside(KeySet):
    """What lies outside a single tube, or round a double pipe's shell."""

    temperature: Key[Measure | None] = optional(
        TEMPERATURE, "Alone, the tube's outer surface is held at it; else it is that of the surroundings"
    )
    coefficient: Key[Measure | None] = optional(_COEFFICIENT, "From the outermost surface, with any radiation")
    fluid: Key[Named | Properties | Oil | None] = optional(FluidForm(), 'The surroundings at 1 atm, such as `"air"`')
    velocity: Key[Measure | None] = optional(measured(kinds.VELOCITY, 0, 200), "Of that fluid, across the pipe")
    soil: Key[Soil | None] = optional(Nested(Soil), "For a buried pipe")
    heat_flux: Key[Measure | None] = optional(
        measured(kinds.HEAT_FLUX, -1e9, 1e9, kinds.HEAT_PER_LENGTH),
        "Uniform, on the bore or for each metre of a tube; positive heats",
    )
    power: Key[Measure | None] = optional(
        measured(kinds.POWER, -1e12, 1e12), "Spread evenly over all the length; positive heats"
    )

    def check(self) -> list[str]:
        if not any(map(self.has, ("temperature", "heat_flux", "power"))):
            return ["temperature: it is missing. Give a temperature, a heat_flux or a power."]
        faults = _conflicts(self)
        if self.has("fluid") and self.has("coefficient"):
            faults.append("coefficient: it cannot be given together with fluid. Keep one.")
        if self.has("velocity") and not self.has("fluid") and not faults:
            faults.append('fluid: it is missing. A velocity needs it, such as "air".')
        if isinstance(self.fluid, Properties):
            lacks = (name for name in ("density", "viscosity", "conductivity") if not self.fluid.has(name))
            faults += [f"fluid.{self.fluid.missing(name)}" for name in lacks]
        return faults


class Target(KeySet):
    """What the unit must do."""

    duty: Key[Measure | None] = optional(
        measured(kinds.POWER, 1e-9, 1e12), "Heat to be passed; always positive. With an outlet, it gives that `flow`"
    )
    tube_outlet_temperature: Key[Measure | str | None] = optional(
        _STREAM_TEMPERATURE, 'To be reached or passed; or `"saturated"`'
    )
    annulus_outlet_temperature: Key[Measure | str | None] = optional(
        _STREAM_TEMPERATURE, "Both temperatures together give a `flow` that is left out"
    )
    approach: Key[Measure | None] = optional(
        measured(kinds.DIFFERENCE, 1e-3, 5000), "The least difference between the streams, or from the surroundings"
    )
    confidence: Key[Measure] = Key(
        measured(kinds.NUMBER, 0.01, 0.9999), "The probability that `margin` calls adequate", 0.95
    )

    def check(self) -> list[str]:
        return _conflicts(self)

    @property
    def aims(self) -> list[str]:
        return [name for name in self.keys if name != "confidence" and self.has(name)]
