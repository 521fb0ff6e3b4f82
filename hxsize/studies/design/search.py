"""Branch and bound over layouts and hairpin counts.

More hairpins never lower the duty, the pressure drop or the mass. So one rating that falls short rules out all
smaller counts, and a layout is dropped once its next count would be too heavy or is already over a limit.
A shell's loss can give the duty a peak; counts are then tried from below, in steps too short to pass it.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hxsize.arrays import Array, Index, groups
from hxsize.case.case import Case
from hxsize.case.values import Series
from hxsize.core.problem import Problem
from hxsize.core.solver.sizing import log_transfer_units
from hxsize.core.solver.solution import Status
from hxsize.core.unit.hardware import MAX_LEGS
from hxsize.readout.summary import summarise
from hxsize.setup.variation import setups
from hxsize.studies.design.catalogue import Layout
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.units import kinds
from hxsize.units.kinds import Kind

_SCREEN_SEGMENTS = 8
_SCREEN_DOUBT = 1.1  # a screened rating is trusted only where it misses by more than this
_FIRST_ROUND = 60
_KEYS: dict[str, tuple[Kind, Callable[[Layout], float]]] = {
    "tube_inner_diameter": (kinds.DIAMETER, lambda layout: layout.tube.inner),
    "tube_outer_diameter": (kinds.DIAMETER, lambda layout: layout.tube.outer),
    "shell_inner_diameter": (kinds.DIAMETER, lambda layout: layout.shell.inner),
    "shell_outer_diameter": (kinds.DIAMETER, lambda layout: layout.shell.outer),
    "leg_length": (kinds.LENGTH, lambda layout: layout.leg),
    "tube_branches": (kinds.NUMBER, lambda layout: layout.tube_branches),
    "annulus_branches": (kinds.NUMBER, lambda layout: layout.annulus_branches),
    "fins.count": (kinds.NUMBER, lambda layout: layout.fins.count if layout.fins else 0),
    "fins.height": (kinds.DIAMETER, lambda layout: layout.fins.height if layout.fins else 0),
    "fins.thickness": (kinds.DIAMETER, lambda layout: layout.fins.thickness if layout.fins else 0),
    "tape.twist_ratio": (kinds.NUMBER, lambda layout: layout.tape.twist_ratio if layout.tape else 0),
    "tape.thickness": (kinds.DIAMETER, lambda layout: layout.tape.thickness if layout.tape else 0),
}


@dataclass(frozen=True)
class Pick:
    """A layout with the fewest hairpins that meet the duty. `strain` is its worst ratio to any limit."""

    layout: Layout
    hairpins: int
    mass: float
    strain: float


class Search:
    """Counts are of hairpins in each branch. The case's geometry holds none of what a layout sets."""

    def __init__(self, case: Case, layouts: list[Layout], most_hairpins: int, fixed: int | None) -> None:
        self.case, self.layouts, size = case, layouts, len(layouts)
        self.branches = np.array([layout.branches for layout in layouts], dtype=float)
        masses = [layout.hairpin_mass(case.geometry, case.geometry.wall) for layout in layouts]  # type: ignore[arg-type]
        self.step_mass = self.branches * masses
        self.most = np.floor((fixed or min(most_hairpins, MAX_LEGS // 2)) / self.branches)
        self.short = self.most - 1.0 if fixed else np.zeros(size)  # the greatest count known to fall short
        self.enough = np.full(size, np.inf)  # the least count known to meet the duty
        self.strain_short, self.strain_enough = np.zeros(size), np.full(size, np.inf)
        self.guess, self.strain_guess = self.short + 1.0, np.zeros(size)
        self.share = np.zeros(size)  # of the duty, at the count that fell short
        self.refusal: str | None = None
        self.unconverged: set[int] = set()  # layouts of which a count was dropped for that
        self._pinches: dict[tuple[int, int], Array] = {}
        self._series = {
            f"geometry.{name}": Series(np.array([read(each) for each in layouts], dtype=float), kind)
            for name, (kind, read) in _KEYS.items()
        }

    def _most_duty(self, problem: Problem) -> Array:
        """Of an endless unit, which depends on nothing that a layout sets but its branches."""
        branches = problem.hardware.tube_branches, problem.hardware.annulus_branches
        if branches not in self._pinches:
            self._pinches[branches] = problem.pinch().duty[:1]
        return self._pinches[branches]

    def _rate(self, which: Index, counts: Array, screen: bool) -> tuple[Array, Array, Array]:
        """The share of the duty, the worst limit ratio and the factor that the length lacks.

        A layout that cannot be built, or can never reach the duty, has a share of NaN. A count at which a stream
        would change phase has an infinite share and ratio, since fewer hairpins may yet do.
        """
        share, strain, lacks = np.full((3, len(which)), np.nan)
        finned, taped = (
            self._series[f"geometry.{key}"].values[which] > 0 for key in ("fins.count", "tape.twist_ratio")
        )
        for group in groups(finned, taped):
            parts = {".fins.": finned[group[0]], ".tape.": taped[group[0]], ".shell_outer": self.case.outside}
            lacks_part = [part for part, has in parts.items() if not has]
            varied = {
                path: each[which[group]]
                for path, each in self._series.items()
                if not any(part in path for part in lacks_part)
            }
            varied["geometry.hairpins"] = Series((counts * self.branches[which])[group], kinds.NUMBER)
            refusals: dict[int, str] = {}
            for setup in setups(self.case, varied, len(group), refusals):
                most, at = self._most_duty(setup.problem), group[setup.points]
                if setup.required_duty()[0] >= most[0]:
                    continue
                summary = summarise(replace(setup.problem, segments=_SCREEN_SEGMENTS) if screen else setup.problem)
                figures, unsolved = setup.with_demands(summary.figures), summary.status != Status.SOLVED
                ratio, ratios = figures.duty / figures.required_duty, [limit.ratio for limit in figures.limits()]
                ratios += [
                    np.where(s.choking > 1.0, s.choking, np.zeros(len(at))) for s in (figures.tube, figures.annulus)
                ]
                self.unconverged |= (
                    set(which[at[summary.status == Status.NOT_CONVERGED]].tolist()) if not screen else set()
                )
                share[at] = np.where(unsolved, np.inf, np.where(figures.meets_target(), np.maximum(ratio, 1.0), ratio))
                strain[at] = np.where(unsolved, np.inf, np.max([np.zeros(len(at)), *ratios], axis=0))
                lacks[at] = np.exp(
                    log_transfer_units(figures.required_duty, most) - log_transfer_units(figures.duty, most)
                )
            self.refusal = self.refusal or next(iter(refusals.values()), None)
        return share, strain, np.nan_to_num(lacks, nan=0.5)

    def _try(self, which: Index, counts: Array, tolerated: float) -> None:
        share, strain, lacks = self._rate(which, counts, screen=True)
        close = (share * _SCREEN_DOUBT >= 1.0) & ~(
            np.isfinite(strain) & (share > _SCREEN_DOUBT) & (strain > tolerated * _SCREEN_DOUBT)
        )
        strain[~close] /= _SCREEN_DOUBT
        if close.any():
            share[close], strain[close], lacks[close] = self._rate(which[close], counts[close], screen=False)
        met, short = share >= 1.0, share < 1.0
        self.enough[which[met]], self.strain_enough[which[met]] = counts[met], strain[met]
        self.short[which[short]], self.strain_short[which[short]] = counts[short], strain[short]
        self.share[which[short]] = share[short]
        self.most[which[np.isnan(share)]] = 0.0
        self.guess[which] = np.ceil(counts * lacks)
        self.strain_guess[which] = np.where(np.isfinite(strain), strain * np.maximum(lacks, 1.0 / counts), 1.0)

    def _bounds(self, keep: int, heaviest: float, nearest_miss: bool) -> tuple[float, float]:
        """The mass and the limit ratio that a layout must beat to matter."""
        fitting = np.sort((self.enough * self.step_mass)[self.strain_enough <= 1.0])
        if len(fitting) or not nearest_miss:
            return min(fitting[keep - 1] if len(fitting) >= keep else np.inf, heaviest), 1.0
        return heaviest, float(self.strain_enough.min())

    def best(
        self, keep: int, heaviest: float = np.inf, nearest_miss: bool = True, progress: Progress = quiet
    ) -> list[Pick]:
        """The lightest picks that fit or, if none does, the nearest miss."""
        size = _FIRST_ROUND
        while True:
            mass, strain = self._bounds(keep, heaviest, nearest_miss)
            top = np.minimum(np.minimum(self.most, self.enough - 1.0), np.floor(mass / self.step_mass + 1e-9))
            remaining = np.flatnonzero((top > self.short) & (self.strain_short <= strain))
            progress(len(self.layouts) - len(remaining), len(self.layouts))
            if not len(remaining):
                break
            counts = np.clip(self.guess, self.short + 1.0, np.maximum(top, 1.0))
            promise = np.lexsort(
                ((self.guess * self.step_mass)[remaining], np.maximum(self.strain_guess[remaining], 1.0))
            )
            which = remaining[promise[:size]]
            self._try(which, counts[which], strain)
            size *= 2
        masses = self.enough * self.step_mass
        order = [
            k for k in np.lexsort((masses, np.maximum(self.strain_enough, 1.0))) if np.isfinite(self.strain_enough[k])
        ]
        picks = [
            Pick(self.layouts[k], int(self.enough[k] * self.branches[k]), masses[k], self.strain_enough[k])
            for k in order[:keep]
        ]
        return [pick for pick in picks if pick.strain <= 1.0 and pick.mass <= heaviest] or picks[: int(nearest_miss)]
