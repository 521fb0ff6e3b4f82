"""Branch and bound over layouts and hairpin counts.

More hairpins never lower the duty, the pressure drop or the mass. So one rating that falls short rules out all
smaller counts, and a layout is dropped once its next count would be too heavy or already fails a check.
An outlet limit toward which its stream moves counts as part of the duty, since length eases it.
A shell's loss can give the duty a peak; counts are then tried from below, in steps too short to pass it.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import chain, count

import numpy as np

from hxsize.arrays import Array, Index, groups
from hxsize.case.case import Case
from hxsize.case.schema.geometry import Geometry
from hxsize.case.values import Series
from hxsize.core.numerics.balance import log_transfer_units
from hxsize.core.problem import Problem
from hxsize.core.solver.solution import Status
from hxsize.core.unit.hardware import MAX_LEGS
from hxsize.setup.setup import Setup
from hxsize.setup.variation import setups
from hxsize.studies.design.catalogue import Layout
from hxsize.studies.shared.failures import failures
from hxsize.studies.shared.least_flow import OpenFlow, with_flow
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.studies.shared.samples import SHARP
from hxsize.studies.shared.summary import solve_and_check
from hxsize.units import kinds
from hxsize.units.kinds import Kind

_SCREEN_SEGMENTS, _SCREEN_TOLERANCE = 6, 1e-2
_SCREEN_DOUBT = 1.1  # a screened rating is trusted only where it misses by more than this
_FIRST_ROUND = 150  # of the most promising. If some of the lightest fit, most layouts need no look at all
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
    """A layout with the fewest hairpins that meet the duty. `utilisation` is over 1 by as much as its checks fail."""

    layout: Layout
    hairpins: int
    mass: float
    utilisation: float


def eased_by_length(setup: Setup) -> dict[str, Array]:
    """The outlet limits toward which their streams move, with the heat that each asks for."""
    problem, heats = setup.problem, {}
    for side, feed in problem.streams.items():
        heated = bool(problem.tube_heated()[0]) == (side == "tube")
        limit = setup.values.find(path := f"{side}.{'min' if heated else 'max'}_outlet_temperature")
        if limit is not None and not feed.holds_temperature:
            heats[path] = problem.per_point(feed.heat_to_reach(limit)) * (1.0 if heated else -1.0)
    return heats


class Search:
    """Counts are of hairpins in each branch. The case's geometry holds none of what a layout sets."""

    def __init__(
        self, case: Case, layouts: list[Layout], most_hairpins: int, given: Geometry, free: OpenFlow | None
    ) -> None:
        fixed, self._free, wall = given.hairpins, free, given.wall
        assert wall is not None
        # A shell that is given by its bore has an outside only for its mass.
        self._shell_has_a_wall = bool(case.outside or layouts[0].shell.text or given.has("shell_outer_diameter"))
        self.case, self.layouts, size = case, layouts, len(layouts)
        self.branches = np.array([layout.branches for layout in layouts], dtype=float)
        masses = [layout.hairpin_mass(case.geometry, wall) for layout in layouts]
        self.step_mass = self.branches * masses
        self.most = np.floor((fixed or min(most_hairpins, MAX_LEGS // 2)) / self.branches)
        self.short = self.most - 1.0 if fixed else np.zeros(size)  # the greatest count known to fall short
        self.enough = np.full(size, np.inf)  # the least count known to meet the duty
        self.utilisation_short, self.utilisation_enough = np.zeros(size), np.full(size, np.inf)
        self.guess, self.utilisation_guess = self.short + 1.0, np.zeros(size)
        self.share = np.zeros(size)  # of the duty, at the count that fell short
        self.refusal: str | None = None
        self.unsolved: str | None = None  # why the first unit that had no result had none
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
        """The share of the duty, the worst utilisation and the factor that the length lacks.

        A layout that cannot be built, or can never reach the duty, has a share of NaN. A count at which a stream
        would change phase has an infinite share and utilisation, since fewer hairpins may yet do.
        """
        share, utilisation, lacks = np.full((3, len(which)), np.nan)
        finned, taped = (
            self._series[f"geometry.{key}"].values[which] > 0 for key in ("fins.count", "tape.twist_ratio")
        )
        for group in groups(finned, taped):
            parts = {".fins.": finned[group[0]], ".tape.": taped[group[0]], ".shell_outer": self._shell_has_a_wall}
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
                problem = replace(setup.problem, segments=_SCREEN_SEGMENTS) if screen else setup.problem
                setup = replace(setup, problem=problem.with_tolerance(_SCREEN_TOLERANCE if screen else SHARP))
                setup = setup.with_a_warm_start()
                setup = with_flow(setup, self._free.side, self._free.least(setup)) if self._free else setup
                figures, status = solve_and_check(setup, once=screen)
                eased, unsolved = eased_by_length(setup), status != Status.SOLVED
                required = np.max([figures.required_duty, *eased.values()], axis=0)
                aims = [key for key in figures.utilisations() if key.group == "aim" or key.name in eased]
                # Only a pressure drop tells, while it is kept, how much more length a layout can take.
                # Branches that share their flow unevenly in too short a unit may yet share it well in a longer one.
                long_enough = figures.keeps(aims)
                utilisations = [
                    np.nan_to_num(each * ((each > 1.0) | key.name.endswith("drop")))
                    * (long_enough | (key.name != "uneven-flow"))
                    for key, each in figures.utilisations().items()
                    if key not in aims
                ]
                if unsolved.any() and self.unsolved is None:
                    self.unsolved = failures(setup, status, at)[int(at[unsolved.argmax()])]
                self.unconverged |= set(which[at[status == Status.NOT_CONVERGED]].tolist()) if not screen else set()
                ratio = figures.duty / required
                ratio = np.where(figures.keeps(aims), np.maximum(ratio, 1.0), np.minimum(ratio, 1.0 - 1e-9))
                share[at] = np.where(unsolved, np.inf, ratio)
                excess = np.maximum(np.array(utilisations) - 1.0, 0.0).sum(axis=0)  # so that a nearest miss fails few
                utilisation[at] = np.where(unsolved, np.inf, np.minimum(np.max(utilisations, axis=0), 1.0) + excess)
                lacks[at] = np.exp(log_transfer_units(required, most) - log_transfer_units(figures.duty, most))
            self.refusal = self.refusal or next(iter(refusals.values()), None)
        return share, utilisation, np.nan_to_num(lacks, nan=0.5)

    def _try(self, which: Index, counts: Array, tolerated: float, keep: int) -> None:
        share, utilisation, lacks = self._rate(which, counts, screen=True)
        close = (share * _SCREEN_DOUBT >= 1.0) & ~(
            np.isfinite(utilisation) & (share > _SCREEN_DOUBT) & (utilisation > tolerated * _SCREEN_DOUBT)
        )
        masses = counts * self.step_mass[which]
        likely = np.r_[
            masses[(share >= 1.0) & (utilisation <= 1.0)],
            (self.enough * self.step_mass)[self.utilisation_enough <= 1.0],
        ]
        # One that is heavier than enough likely winners waits. It is only tried again if some of those fail.
        now = (
            ~close
            | (masses <= (np.sort(likely)[keep - 1] if len(likely) >= keep else np.inf))
            | (masses == masses.min())
        )
        which, counts, share, utilisation, lacks, close = (
            each[now] for each in (which, counts, share, utilisation, lacks, close)
        )
        utilisation[~close] /= _SCREEN_DOUBT
        if close.any():
            share[close], utilisation[close], lacks[close] = self._rate(which[close], counts[close], screen=False)
        met, short = share >= 1.0, share < 1.0
        self.enough[which[met]], self.utilisation_enough[which[met]] = counts[met], utilisation[met]
        self.short[which[short]], self.utilisation_short[which[short]] = counts[short], utilisation[short]
        self.share[which[short]] = share[short]
        self.most[which[np.isnan(share)]] = 0.0
        self.guess[which] = np.ceil(counts * lacks)
        self.utilisation_guess[which] = np.where(
            np.isfinite(utilisation), utilisation * np.maximum(lacks, 1.0 / counts), 1.0
        )

    def _bounds(self, keep: int, heaviest: float, nearest_miss: bool) -> tuple[float, float]:
        """The mass and the utilisation that a layout must beat to matter."""
        fitting = np.sort((self.enough * self.step_mass)[self.utilisation_enough <= 1.0])
        if len(fitting) or not nearest_miss:
            return min(fitting[keep - 1] if len(fitting) >= keep else np.inf, heaviest), 1.0
        return heaviest, float(self.utilisation_enough.min())

    def best(
        self, keep: int, heaviest: float = np.inf, nearest_miss: bool = True, progress: Progress = quiet
    ) -> list[Pick]:
        """The lightest picks that fit or, if none does, the nearest miss."""
        first_looks = [] if self.short.any() else [_FIRST_ROUND, len(self.layouts)]
        sizes = chain(first_looks, (_FIRST_ROUND * 8**each for each in count()))
        while True:
            mass, utilisation = self._bounds(keep, heaviest, nearest_miss)
            top = np.minimum(np.minimum(self.most, self.enough - 1.0), np.floor(mass / self.step_mass + 1e-9))
            remaining = np.flatnonzero((top > self.short) & (self.utilisation_short <= utilisation))
            progress(len(self.layouts) - len(remaining), len(self.layouts))
            if not len(remaining):
                break
            counts = np.clip(self.guess, self.short + 1.0, np.maximum(top, 1.0))
            promise = np.lexsort(
                ((self.guess * self.step_mass)[remaining], np.maximum(self.utilisation_guess[remaining], 1.0))
            )
            which = remaining[promise[: min(next(sizes), len(promise))]]
            self._try(which, counts[which], utilisation, keep)
        masses = self.enough * self.step_mass
        order = [
            k
            for k in np.lexsort((masses, np.maximum(self.utilisation_enough, 1.0)))
            if np.isfinite(self.utilisation_enough[k])
        ]
        picks = [
            Pick(self.layouts[k], int(self.enough[k] * self.branches[k]), masses[k], self.utilisation_enough[k])
            for k in order[:keep]
        ]
        return [pick for pick in picks if pick.utilisation <= 1.0 and pick.mass <= heaviest] or picks[
            : int(nearest_miss)
        ]
