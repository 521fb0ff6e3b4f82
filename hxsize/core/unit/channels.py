"""The cross-sections in which a stream can flow. Surfaces are the heated ones, for each metre of length."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from hxsize.arrays import Array, Mask, Number, collapse, column
from hxsize.core.sides import Side
from hxsize.core.unit.hardware import FinSet, Hardware, TapeInsert
from hxsize.correlations import friction
from hxsize.correlations.bundle import BundleSection, bundle_section
from hxsize.correlations.conditions import Shape
from hxsize.correlations.fins import FinnedSection, fin_efficiency, finned_section
from hxsize.correlations.inlets import SHELL_INLET, Inlet, inlet, with_return_bends
from hxsize.correlations.tape import Twist


class Channel(ABC):
    shape: ClassVar[Shape]
    section: FinnedSection | None = None
    twist: Twist | None = None
    bundle: BundleSection | None = None

    def __init__(self, hardware: Hardware, area: Array, diameter: Array, bare_surface: Array) -> None:
        self.hardware, self.area, self.diameter, self.bare_surface = hardware, area, diameter, bare_surface
        self._surface = collapse(bare_surface)
        self.curvature = collapse(diameter / hardware.coil.curvature_diameter) if hardware.coil else None

    def surface(self, coefficient: Array, fouling: Array) -> Number:
        """Returns the surface on which the film and the fouling act."""
        return self._surface

    def local_conditions(self, conductivity: Array) -> dict[str, Array]:
        """Returns what the channel adds to the conditions, given the fluid's conductivity."""
        return {}

    @property
    def nozzle_diameter(self) -> Array | None:
        return None

    @abstractmethod
    def inlet(self, first_leg: Mask) -> Inlet:
        """Returns the inlet's constants in each cell."""

    @abstractmethod
    def bend_loss(self, re: Array) -> Number:
        """Returns the velocity heads that are lost in each return bend, over (points, paths, bends)."""


class RoundTube(Channel):
    shape = "tube"

    def __init__(self, hardware: Hardware) -> None:
        surface = hardware.tubes * np.pi * hardware.bore
        super().__init__(hardware, surface * hardware.bore / 4, hardware.bore, surface)

    def inlet(self, first_leg: Mask) -> Inlet:
        first = inlet(self.hardware.inlet, self.hardware.contraction_ratio)
        return first if first_leg.all() else with_return_bends(first, first_leg)

    def bend_loss(self, re: Array) -> Number:
        return friction.tube_bend_loss(re, self.diameter[:, :, None])


class TapedTube(RoundTube):
    """A tube that holds a twisted tape. Its area and diameter are the empty tube's, as the tape's formulas expect."""

    def __init__(self, hardware: Hardware, tape: TapeInsert) -> None:
        super().__init__(hardware)
        self.twist = Twist(collapse(tape.twist_ratio), collapse(tape.thickness / hardware.bore))


class Annulus(Channel):
    """A shell round one plain tube."""

    shape: ClassVar[Shape] = "annulus"

    def __init__(
        self, hardware: Hardware, shell: Array, blocked: Number = 0.0, roots: Number = 0.0, flanks: Number = 0.0
    ) -> None:
        """Fins block some of the flow area, cover some of the tube with their roots, and wet their flanks."""
        tubes, outer = hardware.tubes, hardware.outer_diameter
        area, bare = np.pi / 4 * (shell**2 - tubes * outer**2) - blocked, tubes * np.pi * outer - roots
        super().__init__(hardware, area, 4.0 * area / (flanks + bare + np.pi * shell), bare)

    @property
    def nozzle_diameter(self) -> Array | None:
        return self.hardware.nozzle_diameter

    def inlet(self, first_leg: Mask) -> Inlet:
        return SHELL_INLET

    def bend_loss(self, re: Array) -> Number:
        return friction.SHELL_BEND_LOSS


class Bundle(Annulus):
    """A shell round several plain tubes."""

    shape = "bundle"

    def __init__(self, hardware: Hardware, shell: Array) -> None:
        super().__init__(hardware, shell)
        outer, pitch = hardware.outer_diameter, hardware.tube_pitch
        stated = None if pitch is None else collapse(pitch / outer)
        self.bundle = bundle_section(int(hardware.tubes.max()), collapse(shell / outer), stated)


class FinnedShell(Annulus):
    """A shell round tubes with longitudinal fins."""

    shape = "bundle"

    def __init__(self, hardware: Hardware, shell: Array, fins: FinSet) -> None:
        tubes = hardware.tubes
        self.fins, self.fin_surface = fins, 2.0 * tubes * fins.count * fins.height
        blocked, roots = tubes * fins.count * fins.height * fins.thickness, tubes * fins.count * fins.thickness
        super().__init__(hardware, shell, blocked, roots, self.fin_surface)
        if tubes.max() == 1:
            sizes = shell, hardware.outer_diameter, fins.count, fins.height, fins.thickness
            self.section = finned_section(*map(collapse, sizes))

    def local_conditions(self, conductivity: Array) -> dict[str, Array]:
        return {"conductivity_ratio": self.fins.conductivity / conductivity}

    def surface(self, coefficient: Array, fouling: Array) -> Number:
        fouled = 1.0 / (1.0 / coefficient + fouling)
        efficiency = fin_efficiency(fouled, self.fins.conductivity, self.fins.height, self.fins.thickness)
        return self.bare_surface + efficiency * self.fin_surface


class UnknownChannel(Channel):
    """A surface whose cross-section is not given. All that depends on the flow area is NaN."""

    shape = "tube"

    def __init__(self, hardware: Hardware) -> None:
        super().__init__(hardware, column(np.nan), column(np.nan), hardware.tubes * np.pi * hardware.outer_diameter)

    def inlet(self, first_leg: Mask) -> Inlet:
        return SHELL_INLET

    def bend_loss(self, re: Array) -> Number:
        return np.nan


def channel(hardware: Hardware, side: Side) -> Channel:
    shell = hardware.shell_bore
    if side == "tube" and hardware.tape:
        return TapedTube(hardware, hardware.tape)
    if side == "tube":
        return RoundTube(hardware) if hardware.has_bore else UnknownChannel(hardware)
    if shell is None or not hardware.has_length:
        return UnknownChannel(hardware)
    if hardware.fins:
        return FinnedShell(hardware, shell, hardware.fins)
    return Bundle(hardware, shell) if (hardware.tubes > 1).any() else Annulus(hardware, shell)
