"""Branch and bound over layouts and hairpin counts.

More hairpins never lower the duty, the pressure drop or the mass. So one rating that falls short rules out all
smaller counts, and a layout is dropped once its next count would be too heavy or already fails a check.
An outlet limit toward which its stream moves counts as part of the duty, since length eases it.
A unit is taken through its operating cases in turn, and only as far as the first that it fails.
A shell's loss can give the duty a peak; counts are then tried from below, in steps too short to pass it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from hxsize.arrays import Array, Index, groups
from hxsize.case.case import Case
from hxsize.case.schema.geometry import Geometry
from hxsize.case.schema.operating import CLEAN
from hxsize.case.values import Series
from hxsize.checks.verdict import criterion
from hxsize.core.numerics.balance import log_transfer_units
from hxsize.core.problem import Problem
from hxsize.core.solver.solution import Status
from hxsize.core.unit.hardware import MAX_LEGS
from hxsize.setup.operating_cases import OperatingCase, operating_cases
from hxsize.setup.setup import Setup
from hxsize.setup.variation import setups
from hxsize.studies.design.catalogue import Layout
from hxsize.studies.shared.failures import failures
from hxsize.studies.shared.least_flow import OpenFlow, with_flow
from hxsize.studies.shared.length import at_length
from hxsize.studies.shared.operation import solve_and_check
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.studies.shared.samples import SHARP
from hxsize.units import kinds
from hxsize.units.kinds import Kind

_SCREEN_SEGMENTS, _SCREEN_TOLERANCE = 6, 1e-2
_SCREEN_DOUBT = 1.1  # a screened rating is trusted only where it misses by more than this
_FIRST_ROUND = 150  # of the most promising. If some of the lightest fit, most layouts need no look at all
_STRIDE = 5.0  # a layout is tried with at most so many times the hairpins that it is known to need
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
    for side, feed in () if problem.control else problem.streams.items():  # a controller takes back what length gives
        heated = bool(problem.tube_heated()[0]) == (side == "tube")
        limit = setup.values.find(path := f"{side}.{'min' if heated else 'max'}_outlet_temperature")
        if limit is not None and not feed.holds_temperature:
            heats[path] = problem.per_point(feed.heat_to_reach(limit)) * (1.0 if heated else -1.0)
    return heats


@dataclass
class _Trial:
    """One rating that a unit must pass.

    A trial of the duty alone is made wide open, and at the unit's length less its overdesign.
    """

    operating: OperatingCase
    case: Case
    of_the_duty: bool
    tried: int = 0
    failed: int = 0


def _trials(cases: list[OperatingCase]) -> list[_Trial]:
    whole = [_Trial(each, each.case.without(["target.overdesign"]), False) for each in cases]
    apart = (each for each in whole if each.operating.stretch > 1.0 or each.case.controlled_side)
    of_the_duty = [replace(each, of_the_duty=True) for each in apart if each.operating.has_a_target]
    return of_the_duty + sorted(whole, key=lambda each: not each.operating.has_a_target)


def _clean_with_their_targets(cases: list[OperatingCase]) -> list[OperatingCase]:
    """Returns each operating case without its fouling, but still with its target.

    Such a case needs about as much flow as the fouled or the clean one does, so a screening need not rate both.
    """
    clean = {each.name: each.case for each in cases if each.is_clean}
    return [
        replace(each, case=clean.get(each.name + CLEAN, each.case).varied({"target": each.case.target.to_dict()}))
        for each in cases
        if not each.is_clean
    ]


class LayoutSearch:
    """Counts are of hairpins in each branch. The case's geometry holds none of what a layout sets."""

    def __init__(
        self, case: Case, layouts: list[Layout], most_hairpins: int, given: Geometry, free: OpenFlow | None
    ) -> None:
        fixed, self._free, wall = given.hairpins, free, given.wall
        assert wall is not None
        # A shell that is given by its bore has an outside only for its mass.
        self._shell_has_a_wall = bool(case.outside or layouts[0].shell.text or given.has("shell_outer_diameter"))
        self.case, self.layouts, size = case, layouts, len(layouts)
        cases = operating_cases(case)
        self._trials = _trials(cases)
        # A clean unit mostly needs the greater flow, and one rating then shows that this is enough for a fouled one.
        self._clean_first = sorted(cases, key=lambda each: not each.is_clean)
        self._for_a_rough_flow = _clean_with_their_targets(cases) if free else []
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
        self._pinches: dict[tuple[str, int, int], Array] = {}
        self._series = {
            f"geometry.{name}": Series(np.array([read(each) for each in layouts], dtype=float), kind)
            for name, (kind, read) in _KEYS.items()
        }

    def _most_duty(self, name: str, problem: Problem) -> Array:
        """Of an endless unit, which depends on nothing that a layout sets but its branches and any flow it needs."""
        key = name, problem.hardware.tube_branches, problem.hardware.annulus_branches
        if self._free:
            return problem.pinch().duty
        if key not in self._pinches:
            self._pinches[key] = problem.pinch().duty[:1]
        return self._pinches[key]

    def _setups(self, case: Case, which: Index, counts: Array, screen: bool) -> Iterator[tuple[Setup, Index]]:
        """Yields these layouts with these counts as setups of one operating case, each with its places among them."""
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
            for setup in setups(case, varied, len(group), refusals):
                problem = replace(setup.problem, segments=_SCREEN_SEGMENTS) if screen else setup.problem
                setup = replace(setup, problem=problem.with_tolerance(_SCREEN_TOLERANCE if screen else SHARP))
                yield setup.with_a_warm_start(), group[setup.points]
            self.refusal = self.refusal or next(iter(refusals.values()), None)

    def _flows(self, which: Index, counts: Array, screen: bool) -> Array:
        """Returns the least flow with which each keeps its limit in every case, if the case leaves a flow out."""
        flows = np.full(len(which), self._free.floor if self._free else np.nan)
        for each in self._for_a_rough_flow if screen else self._clean_first:
            if self._free and (share := self._free.share_in(each)):
                for setup, at in self._setups(each.case, which, counts, screen):
                    flows[at] = self._free.least(setup, share, flows[at], roughly=screen)
        return flows

    def _judge(self, trial: _Trial, setup: Setup, layouts: Index, screen: bool) -> Array:
        """Returns rows of the share of the duty, the worst utilisation and the factor that the length lacks."""
        operating, is_controlled = trial.operating, bool(setup.problem.control)
        most, eased = self._most_duty(operating.name, setup.problem), eased_by_length(setup)
        if operating.has_a_target and (setup.required_duty() >= most).all():
            return np.full((3, setup.problem.count), np.nan)
        if trial.of_the_duty:
            setup = at_length(setup.wide_open(), setup.problem.hardware.length / operating.stretch)
        figures, status = solve_and_check(setup, once=screen or trial.of_the_duty)
        unsolved, used = status != Status.SOLVED, figures.utilisations()
        if trial.of_the_duty:  # the other checks are left to the trial of the whole unit
            kept = (key for key in used if key.group == "aim" or criterion(key).wide_open or not is_controlled)
            used, eased = {key: used[key] for key in kept if key.name not in eased}, {}
        aims = [key for key in used if (key.group == "aim" and operating.has_a_target) or key.name in eased]
        required = np.fmax.reduce([0.0 * figures.duty + figures.required_duty, *eased.values()])
        # Only a pressure drop tells, while it is kept, how much more length a layout can take.
        # Branches that share their flow unevenly in too short a unit may yet share it well in a longer one.
        long_enough = figures.keeps(aims)
        utilisations = [
            np.nan_to_num(each * ((each > 1.0) | key.name.endswith("drop")))
            * (long_enough | (key.name != "uneven-flow"))
            for key, each in used.items()
            if key not in aims and key.group != "aim"
        ] or [np.zeros(len(status))]
        if unsolved.any() and not trial.of_the_duty:
            first = int(unsolved.argmax())
            self.unsolved = self.unsolved or operating.named(failures(setup, status, np.arange(len(status)))[first])
            self.unconverged |= set() if screen else set(layouts[status == Status.NOT_CONVERGED].tolist())
        with np.errstate(all="ignore"):
            ratio = figures.wide_open_duty / required if aims else np.inf
        share = np.where(long_enough, np.fmax(ratio, 1.0), np.minimum(ratio, 1.0 - 1e-9))
        excess = np.maximum(np.array(utilisations) - 1.0, 0.0).sum(axis=0)  # so that a nearest miss fails few
        utilisation = np.minimum(np.max(utilisations, axis=0), 1.0) + excess
        lacks = np.exp(log_transfer_units(required, most) - log_transfer_units(figures.wide_open_duty, most))
        share = np.where(
            operating.has_a_target & (setup.required_duty() >= most), np.nan, np.where(unsolved, np.inf, share)
        )
        return np.array(
            [
                share,
                np.where(unsolved & (not trial.of_the_duty), np.inf, utilisation),
                lacks if aims else np.nan * lacks,
            ]
        )

    def _rate(self, which: Index, counts: Array, screen: bool) -> tuple[Array, Array, Array]:
        """The share of the duty, the worst utilisation and the factor that the length lacks, over the trials made.

        A layout that cannot be built, or can never reach the duty, has a share of NaN. A count at which a stream
        would change phase has an infinite utilisation and enough of the duty, since fewer hairpins may yet do.
        """
        share, utilisation, lacks = np.repeat([[np.inf], [0.0], [np.nan]], len(which), axis=1)
        flows, left = self._flows(which, counts, screen), np.arange(len(which))
        # A trial that has never ruled a unit out is not worth screening for, unless it is the first.
        for trial in (each for each in self._trials if not screen or each.failed or each is self._trials[0]):
            found = np.full((3, len(left)), np.nan)
            for setup, at in self._setups(trial.case, which[left], counts[left], screen):
                if self._free and (own := trial.operating.share_of(f"{self._free.side}.flow")):
                    setup = with_flow(setup, self._free.side, own * flows[left[at]])
                found[:, at] = self._judge(trial, setup, which[left[at]], screen)
            share[left], utilisation[left] = np.minimum(share[left], found[0]), np.maximum(utilisation[left], found[1])
            lacks[left], passed = np.fmax(lacks[left], found[2]), (found[0] >= 1.0) & (found[1] <= 1.0)
            trial.tried, trial.failed = trial.tried + len(left), trial.failed + int((~passed).sum())
            if not len(left := left[passed]):
                break
        # The trials that rule out most go first, though one that has not been made yet must not wait for ever.
        self._trials.sort(key=lambda each: (not each.operating.has_a_target, -(each.failed + 0.5) / (each.tried + 1)))
        self._trials.sort(key=lambda each: not each.of_the_duty)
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
        sizes = (_FIRST_ROUND * 4**each for each in count())
        while True:
            mass, utilisation = self._bounds(keep, heaviest, nearest_miss)
            top = np.minimum(np.minimum(self.most, self.enough - 1.0), np.floor(mass / self.step_mass + 1e-9))
            remaining = np.flatnonzero((top > self.short) & (self.utilisation_short <= utilisation))
            progress(len(self.layouts) - len(remaining), len(self.layouts))
            if not len(remaining):
                break
            counts = np.clip(
                np.minimum(self.guess, _STRIDE * (self.short + 1.0)), self.short + 1.0, np.maximum(top, 1.0)
            )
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
