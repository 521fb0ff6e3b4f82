"""The metal: diameters, lengths, and how the legs are piped."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array
from hxsize.core.sides import Side
from hxsize.correlations.bundle import assumed_pitch

MAX_LEGS = 400
# W/(m K). No solid conducts better, so more than this only says that the wall is to have no resistance.
BEST_CONDUCTOR = 5000.0


@dataclass(frozen=True)
class FinSet:
    count: Array
    height: Array
    thickness: Array
    conductivity: Array


@dataclass(frozen=True)
class TapeInsert:
    """A twisted tape."""

    twist_ratio: Array
    thickness: Array


@dataclass(frozen=True)
class Helix:
    diameter: Array
    pitch: Array

    @property
    def turn_length(self) -> Array:
        return np.asarray(np.hypot(np.pi * self.diameter, self.pitch))

    @property
    def curvature_diameter(self) -> Array:
        return np.asarray(np.square(self.turn_length / np.pi) / self.diameter)


@dataclass(frozen=True)
class Hardware:
    bore: Array
    outer_diameter: Array
    length: Array  # of all branches together
    wall_conductivity: Array
    roughness: Array
    tubes: Array
    inlet: str
    counterflow: bool
    orientation: str
    tube_branches: int
    annulus_branches: int
    shell_bore: Array | None = None
    leg_length: Array | None = None
    tube_pitch: Array | None = None  # if it is stated
    contraction_ratio: Array | None = None
    nozzle_diameter: Array | None = None
    emissivity: float | None = None  # of the surfaces inside, if it is known
    fins: FinSet | None = None
    tape: TapeInsert | None = None
    coil: Helix | None = None
    overall_coefficient: Array | None = None  # a given U, in place of the wall and both films
    has_bore: bool = True  # else the outer diameter stands in for it
    has_length: bool = True  # else the tube is a metre round, and its length stands for its area

    @property
    def branches(self) -> int:
        return max(self.tube_branches, self.annulus_branches)

    @property
    def trains(self) -> int:
        """The number of identical copies of the part that is solved."""
        return min(self.tube_branches, self.annulus_branches)

    @property
    def sections(self) -> int:
        """The number of branches of the split stream that the other stream meets in turn, in one train."""
        return self.branches // self.trains

    def branches_of(self, side: Side) -> int:
        return self.tube_branches if side == "tube" else self.annulus_branches

    def in_series(self, side: Side) -> bool:
        return self.branches_of(side) == self.trains

    def pitch(self) -> Array | None:
        """Returns the distance between the centres of several plain tubes in a shell, as it is stated or assumed."""
        if self.tube_pitch is not None or self.shell_bore is None or self.fins or self.tubes.max() == 1:
            return self.tube_pitch
        return self.outer_diameter * assumed_pitch(int(self.tubes.max()), self.shell_bore / self.outer_diameter)

    def paths(self, side: Side) -> int:
        """Returns the number of parallel paths among which a stream is shared."""
        return self.branches_of(side) * (int(self.tubes.max()) if side == "tube" else 1)

    def area(self) -> Array:
        """Returns the bare outer area of the tubes."""
        return np.pi * self.outer_diameter * self.tubes * self.length

    def inner_area(self) -> Array:
        """Returns the area of the tubes' bores."""
        return np.pi * self.bore * self.tubes * self.length

    def wall_resistance(self) -> Array:
        """Returns the resistance of a metre of the tubes' wall, or the whole resistance if U is given."""
        if self.overall_coefficient is not None:
            return 1.0 / (self.overall_coefficient * np.pi * self.outer_diameter * self.tubes)
        return np.log(self.outer_diameter / self.bore) / (2.0 * np.pi * self.wall_conductivity * self.tubes)

    def axial_conductance(self) -> Array:
        """Returns the conductivity of the tubes' metal times its cross-section."""
        metal = np.pi / 4.0 * (self.outer_diameter**2 - self.bore**2)
        conductance = np.where(self.wall_conductivity <= BEST_CONDUCTOR, self.wall_conductivity, 0.0) * metal
        if fins := self.fins:
            conductance = (
                conductance
                + fins.conductivity * (fins.conductivity <= BEST_CONDUCTOR) * fins.count * fins.height * fins.thickness
            )
        return np.asarray(conductance * self.tubes)

    def legs(self) -> Array:
        """Returns the number of legs in one section. The last leg may be short."""
        if self.leg_length is None:
            return np.ones(self.length.shape)
        return np.maximum(np.ceil(self.length / (self.branches * self.leg_length) - 1e-7), 1.0)

    def longest(self) -> Array:
        """Returns the greatest length that the solver takes."""
        if self.leg_length is None:
            return np.full((1, 1), 1e6)
        return self.leg_length * self.branches * (MAX_LEGS // self.sections)
