"""The standard hairpins, and those of them that a case leaves open."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from math import isclose, pi
from typing import Any

import numpy as np

from hxsize.arrays import column
from hxsize.case.case import Case
from hxsize.case.catalogue.materials import Material
from hxsize.case.catalogue.pipes import Pipe, PipeSize
from hxsize.case.metal import mass_per_metre, pipes_of
from hxsize.case.readers import measured
from hxsize.case.rules.missing import takes_a_tape
from hxsize.case.schema.fluids.form import is_thick
from hxsize.case.schema.geometry import Fins, Geometry, Tape
from hxsize.case.schema.keys import read_value
from hxsize.correlations.joins import FULLY_TURBULENT
from hxsize.errors import CaseError
from hxsize.setup.setup import Setup
from hxsize.units.kinds import LENGTH
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase

_SMALL = ("3/4", "1", "1-1/4")
_TUBES = {"2": _SMALL, "2-1/2": _SMALL, "3": (*_SMALL, "1-1/2", "2"), "4": (*_SMALL, "1-1/2", "2", "3")}
Section = tuple[Pipe, Pipe, Fins | None]  # a shell, a tube and its fins


@dataclass(frozen=True)
class Catalogue:
    """The standard parts that `design` chooses from.

    Attributes:
        pairs: Each plain section, as the size of its shell and the size of its tube.
        finned: Each finned section, as the sizes of its shell and its tube, the number of fins, and their height.
        fin_thickness: The thickness of every fin.
        legs: The lengths of leg to try.
        branches: The numbers of parallel branches to try.
        most_hairpins: The most hairpins that a candidate may have.
        tapes: The twist ratios of the tapes that are tried where the tube is not turbulent.
        tape_thickness: The thickness of every tape.
    """

    pairs: tuple[tuple[str, str], ...] = tuple(
        (f"{shell} in sch 40", f"{tube} in sch 40") for shell, tubes in _TUBES.items() for tube in tubes
    )
    finned: tuple[tuple[str, str, int, str], ...] = (
        ("2 in sch 40", "1 in 12 BWG", 20, "11.1 mm"),
        ("3 in sch 40", "1 in 12 BWG", 20, "23.8 mm"),
        ("3 in sch 40", "1-1/2 in sch 40", 36, "12.7 mm"),
        ("3-1/2 in sch 40", "2 in sch 40", 40, "12.7 mm"),
        ("4 in sch 40", "1-1/2 in sch 40", 36, "25.4 mm"),
        ("4 in sch 40", "2 in sch 40", 40, "19.05 mm"),
        ("4 in sch 40", "2-1/2 in sch 40", 48, "12.7 mm"),
    )
    fin_thickness: str = "0.889 mm"
    legs: tuple[str, ...] = ("12 ft", "15 ft", "20 ft")
    branches: tuple[int, ...] = (1, 2, 3, 4, 6)
    most_hairpins: int = 60
    tapes: tuple[float, ...] = (3, 6)
    tape_thickness: str = "0.8 mm"


@dataclass(frozen=True)
class Layout:
    """All of a candidate but its number of hairpins. A pipe that was given by its diameters has no text."""

    shell: Pipe
    tube: Pipe
    fins: Fins | None
    leg: Measure
    tube_branches: int
    annulus_branches: int
    tape: Tape | None = None

    @property
    def branches(self) -> int:
        return max(self.tube_branches, self.annulus_branches)

    def hairpin_mass(self, geometry: Geometry, wall: Material) -> float:
        return 2.0 * self.leg * mass_per_metre(self.shell, self.tube, geometry.tubes, self.fins, self.tape, wall)

    def geometry(self, given: Geometry, hairpins: int) -> dict[str, Any]:
        """A `[geometry]` table, as a case file takes it."""
        sizes = {name: pipe.text for name, pipe in (("tube_size", self.tube), ("shell_size", self.shell)) if pipe.text}
        found = {
            **sizes,
            "leg_length": self.leg.text,
            "hairpins": hairpins,
            "tube_branches": self.tube_branches,
            "annulus_branches": self.annulus_branches,
            **({"fins": self.fins.to_dict()} if self.fins else {}),
            **({"tape": self.tape.to_dict()} if self.tape else {}),
        }
        return found | {
            name: value for name, value in given.to_dict().items() if name not in (*found, "length", "area")
        }


def fixed_pipes(case: Case) -> tuple[Pipe | None, Pipe | None]:
    geometry = case.geometry
    shell, tube = pipes_of(case)
    if geometry.has("wall_thickness") and tube is None:
        raise CaseError(
            phrase("<geometry.wall_thickness>: design picks the tube. Remove it, or give a diameter with it.")
        )
    if geometry.has("tube_inner_diameter") != geometry.has("tube_outer_diameter") and not geometry.has(
        "wall_thickness"
    ):
        other = "tube_outer_diameter" if geometry.has("tube_inner_diameter") else "tube_inner_diameter"
        raise CaseError(Geometry.missing(other, "geometry") + " design weighs the metal, so the wall cannot be thin.")
    return shell, tube


def _sections(case: Case, catalogue: Catalogue) -> list[Section]:
    def pipe(size: str) -> Pipe:
        return read_value("catalogue", size, PipeSize())

    shell, tube = fixed_pipes(case)
    given_fins = case.geometry.fins
    standard = [(pipe(outer), pipe(inner), given_fins) for outer, inner in catalogue.pairs]
    finned: list[Section] = [
        (pipe(outer), pipe(inner), given_fins or Fins(count=count, height=height, thickness=catalogue.fin_thickness))
        for outer, inner, count, height in catalogue.finned
        # A given U would hide what fins do.
        if not case.geometry.has("overall_coefficient")
        and case.streams["annulus"].form.keeps_its_phase
        and not is_thick(case.streams["annulus"].fluid)
    ]

    def fitting(sections: list[Section]) -> list[Section]:
        return [
            each
            for each in sections
            if (not shell or isclose(each[0].inner, shell.inner, rel_tol=2e-3))
            and (not tube or isclose(each[1].outer, tube.outer, rel_tol=2e-3))
        ]

    # A fixed pipe that is in no standard pair is tried with every other pipe; the shape rules sort them out.
    sections = (fitting(standard) or standard) + fitting(finned)
    return list(dict.fromkeys((shell or outer, tube or inner, fins) for outer, inner, fins in sections))


def layouts(case: Case, catalogue: Catalogue) -> Iterator[Layout]:
    geometry = case.geometry
    legs = [read_value("catalogue", leg, measured(LENGTH, 0.01, 100)) for leg in catalogue.legs]
    counts = [
        [getattr(geometry, name)] if geometry.has(name) else catalogue.branches
        for name in ("tube_branches", "annulus_branches")
    ]
    for (shell, tube, fins), leg, pair in product(
        _sections(case, catalogue), [geometry.leg_length] if geometry.leg_length else legs, product(*counts)
    ):
        if max(pair) % min(pair) == 0 and (geometry.hairpins or 0) % max(pair) == 0:
            yield Layout(shell, tube, fins, leg, pair[0], pair[1], geometry.tape)


def taped(plain: list[Layout], setup: Setup, catalogue: Catalogue) -> Iterator[Layout]:
    """The layouts whose tube is not turbulent all along, with each tape. `setup` is of any one of them."""
    case, feed = setup.case, setup.problem.tube
    tapes = [Tape(twist_ratio=twist, thickness=catalogue.tape_thickness) for twist in catalogue.tapes]
    if not tapes or case.geometry.tape or not takes_a_tape(case):
        return
    heat = np.nan_to_num(column(setup.required_duty())) * (1.0 if setup.problem.tube_heated()[0] else -1.0)
    thickest = feed.fluid.at("viscosity", np.hstack([feed.inlet_temperature, feed.temperature_after(heat)])).max()
    for layout, tape in product(plain, tapes):
        flow = feed.flow.item() / (layout.tube_branches * case.geometry.tubes)
        if (
            4.0 * flow / (pi * layout.tube.inner * thickest) < FULLY_TURBULENT
            and tape.thickness <= layout.tube.inner / 10
        ):
            yield replace(layout, tape=tape)
