"""The keys of `[geometry]`."""

from hxsize.case.catalogue.materials import InsulantName, Material, MaterialName
from hxsize.case.catalogue.pipes import Pipe, PipeSize
from hxsize.case.readers import Choice, count, measured
from hxsize.case.schema.alternatives import TUBE_SIZES, conflicts
from hxsize.case.schema.keys import Key, KeySet, Nested, optional, required
from hxsize.core.unit.hardware import MAX_LEGS
from hxsize.correlations.inlets import INLETS
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase

_DIAMETER = measured(kinds.DIAMETER, 1e-5, 20)
_LENGTH = measured(kinds.LENGTH, 1e-6, 1e6)
FILM_COEFFICIENT = measured(kinds.COEFFICIENT, 1e-6, 1e15)


class Fins(KeySet):
    """Longitudinal fins on the outside of each tube."""

    count: Key[int] = required(count(500), "The number of longitudinal fins on each tube")
    height: Key[Measure] = required(measured(kinds.DIAMETER, 1e-6, 10), "The height of a fin above the tube's surface")
    thickness: Key[Measure] = required(measured(kinds.DIAMETER, 1e-7, 1), "The thickness of one fin")
    material: Key[Material | None] = optional(
        MaterialName(), "The fins' metal. If it is left out, they are of the wall's"
    )


class Tape(KeySet):
    """A twisted tape in every tube, as wide as the bore and as long as each leg."""

    twist_ratio: Key[Measure] = required(measured(kinds.NUMBER, 2, 10), "The length of a 180° twist, over the bore")
    thickness: Key[Measure] = required(
        measured(kinds.DIAMETER, 0, 1), "The tape's thickness, up to a tenth of the bore"
    )


class Coil(KeySet):
    """The whole unit, wound as a helix. Each branch is a coil of its own."""

    diameter: Key[Measure] = required(
        measured(kinds.DIAMETER, 1e-4, 1e6), "The diameter of the helix, measured to the tube's axis"
    )
    pitch: Key[Measure | None] = optional(
        measured(kinds.DIAMETER, 1e-5, 1e3), "The rise of one turn. If it is left out, the turns touch"
    )


class Insulation(KeySet):
    """A layer round the outermost pipe."""

    thickness: Key[Measure] = required(measured(kinds.DIAMETER, 0, 10), "The thickness of the insulation")
    material: Key[Material] = required(
        InsulantName(), "The insulant. The conductivity of a named one follows its mean temperature"
    )


class Geometry(KeySet):
    """The hardware: pipes, length, piping and the tube's inlet."""

    tube_inner_diameter: Key[Measure | None] = optional(_DIAMETER, "The tube's bore")
    tube_outer_diameter: Key[Measure | None] = optional(
        _DIAMETER, "The tube's outside diameter. If only one of its diameters is given, the wall is thin"
    )
    wall_thickness: Key[Measure | None] = optional(
        measured(kinds.DIAMETER, 0, 1), "The thickness of the tube's wall, which can stand in for one of its diameters"
    )
    shell_inner_diameter: Key[Measure | None] = optional(_DIAMETER, "The outer pipe's bore")
    shell_outer_diameter: Key[Measure | None] = optional(
        _DIAMETER, "The outer pipe's outside diameter. If it is left out, the shell's wall is thin"
    )
    tube_size: Key[Pipe | None] = optional(PipeSize(), "A standard pipe or tube, in place of the tube's two diameters")
    shell_size: Key[Pipe | None] = optional(PipeSize(), "A standard pipe or tube, in place of the shell's diameters")
    length: Key[Measure | None] = optional(
        _LENGTH, "The whole heated length, summed over the branches. `size` finds it"
    )
    leg_length: Key[Measure | None] = optional(
        _LENGTH, "The straight length between return bends. If it is left out, a branch is one straight run"
    )
    hairpins: Key[int | None] = optional(
        count(10 * MAX_LEGS), "The number of hairpins in all branches together, in place of `length`. Each has two legs"
    )
    wall: Key[Material | None] = optional(
        MaterialName(),
        "The tube's material, which is needed unless the wall is thin. "
        "`design` takes the first usual steel that bears the temperatures",
    )
    corrosion_allowance: Key[Measure | None] = optional(
        measured(kinds.DIAMETER, 0, 0.1), "The thickness that the checks of strength take off each pipe's wall, once"
    )
    overall_coefficient: Key[Measure | None] = optional(
        FILM_COEFFICIENT, "A given U on the outer area, in place of both films and the wall. Fouling adds to it"
    )
    area: Key[Measure | None] = optional(
        measured(kinds.AREA, 1e-6, 1e6),
        "The outer area. With a given U, it can stand in for the diameters and the length",
    )
    roughness: Key[Measure] = Key(
        measured(kinds.DIAMETER, 0, 0.1), "The roughness of every wall. It acts on friction only", "0 mm"
    )
    inlet: Key[str] = Key(
        Choice(tuple(INLETS), {"square": "square-edged", "square-edge": "square-edged"}),
        "The shape of the tube's inlet",
        "square-edged",
    )
    contraction_ratio: Key[Measure | None] = optional(
        measured(kinds.NUMBER, 1, 1e6),
        "The header's diameter over the tube's, at a square-edged or re-entrant inlet. It is 10 if left out",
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
        "Whether the two streams flow against each other or side by side",
        "counterflow",
    )
    orientation: Key[str] = Key(
        Choice(("horizontal", "upflow", "downflow")),
        "The way that the tube stream flows in its first leg. Vertical legs alternate",
        "horizontal",
    )
    tubes: Key[int] = Key(count(1000), "The number of tubes in one shell, which share the tube stream", 1)
    tube_pitch: Key[Measure | None] = optional(
        _DIAMETER,
        "The distance between the centres of several tubes, which lie in triangles. If it is left out, it is 1.25 "
        "times their diameter, or as much as fits",
    )
    fins: Key[Fins | None] = optional(Nested(Fins), "Longitudinal fins on the outside of each tube")
    tape: Key[Tape | None] = optional(Nested(Tape), "A twisted tape inside each tube")
    coil: Key[Coil | None] = optional(Nested(Coil), "A helix, in place of straight legs")
    insulation: Key[Insulation | None] = optional(Nested(Insulation), "Insulation on the outermost pipe")
    emissivity: Key[Measure | None] = optional(
        measured(kinds.NUMBER, 0, 1),
        "The emissivity of the outermost surface. If it is left out, it is the wall's, or 0.9 for insulation",
    )
    tube_branches: Key[int] = Key(
        count(100), "The number of parallel branches of the tube stream, which share the length", 1
    )
    annulus_branches: Key[int] = Key(count(100), "The number of parallel branches of the annulus stream", 1)
    nozzle_diameter: Key[Measure | None] = optional(
        _DIAMETER, "The bore of the annulus nozzles. If it is left out, their loss is not counted"
    )

    def check(self) -> list[str]:
        faults = conflicts(self)
        if all(map(self.has, TUBE_SIZES)):
            faults.append(phrase("<wall_thickness>: the tube's two diameters already give it. Keep two of the three."))
        if self.has("tube_pitch") and self.tubes == 1:
            faults.append(phrase("<tube_pitch>: it is for several tubes in one shell. Remove it, or give <tubes>."))
        if max(self.tube_branches, self.annulus_branches) % min(self.tube_branches, self.annulus_branches):
            faults.append(
                phrase(
                    "<tube_branches>: {tube_branches} cannot be piped against {annulus_branches} <annulus_branches>. "
                    "One must be a multiple of the other.",
                    tube_branches=self.tube_branches,
                    annulus_branches=self.annulus_branches,
                )
            )
        return faults
