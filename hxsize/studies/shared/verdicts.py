"""Whether each sample passes each check, found with no more solving than it takes to tell."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.readout.figures import Figures
from hxsize.records import combined, present, remade, taken
from hxsize.studies.shared.outcome import Outcome
from hxsize.studies.shared.screening import ROUGH_ERROR, Screen, sharpened

_SCATTER_ALLOWED = 0.06  # of a figure's own spread, for what the correction of rough figures leaves over
_FEW = 0.2  # of the samples
# It solves the chosen samples, and writes them into an earlier outcome if it is given one.
Solver = Callable[[Mask, Outcome | None], Outcome]


def _utilisations(figures: Figures[Array]) -> Array:
    return np.array([each + 0.0 * figures.duty for each in figures.utilisations().values()]).reshape(
        -1, len(figures.duty)
    )


def _with_utilisations(figures: Figures[Array], rows: Array) -> Figures[Array]:
    pairs = zip(figures.utilisations(), rows, strict=False)
    return remade(
        figures,
        checks=figures.checks | {key: remade(figures.checks[key], utilisation=row.copy()) for key, row in pairs},
    )


class Verdicts:
    """A sample that is not solved stands in with another's figures, and with its own estimated utilisations."""

    def __init__(self, normal: Array, solve: Solver) -> None:
        self._solve = solve
        self._found: Outcome | None = None
        self._screen = Screen(normal, self._values)

    def _values(self, chosen: Mask) -> Array:
        """Having no solution counts as one more check."""
        self._found = self._solve(chosen, self._found)
        figures = self._found.figures
        return np.vstack([_utilisations(figures), np.where(np.isnan(figures.duty), 2.0, np.nan)])

    def _outcome(self, in_doubt: Mask | bool) -> Outcome:
        assert self._found
        solved, rows = self._screen.solved, self._screen.values
        stand_ins = np.where(solved, np.arange(len(solved)), np.resize(np.flatnonzero(solved), len(solved)))
        return Outcome(
            _with_utilisations(taken(self._found.figures, stand_ins), rows), self._found.errors, in_doubt=in_doubt
        )

    def estimated(self) -> Outcome:
        in_doubt = self._screen.estimated(lambda _: 1.0) < 1.0
        return self._outcome(in_doubt | (np.abs(self._screen.values - 1.0) < 3.0 * ROUGH_ERROR).any(axis=0))

    def settled(self) -> Outcome:
        self._screen.settled(lambda _: 1.0)
        return self._outcome(False)


def _ran_out_of_pressure(figures: Figures[Array]) -> Mask:
    ratios = [each.outlet_ratio for each in (figures.tube, figures.annulus) if np.isfinite(each.outlet_ratio).any()]
    return np.asarray(np.isnan(np.sum(ratios, axis=0)) & np.isfinite(figures.duty))


def sharpened_outcome(outcome: Outcome, solve: Solver) -> Outcome:
    """Returns the outcome with each sample that lies near a limit solved exactly."""
    kinds = len(rough := _utilisations(outcome.figures))
    # Near choking, the two grids may disagree on whether a sample flows at all. That tells nothing of the others.
    if (ran_out := _ran_out_of_pressure(outcome.figures)).mean() < _FEW:
        rough[:, ran_out] = np.nan

    def exactly(chosen: Mask) -> Array:
        nonlocal outcome
        outcome = solve(chosen, outcome)
        return _utilisations(outcome.figures)[:kinds, chosen]

    found = sharpened(rough, lambda _: 1.0, exactly) if kinds else rough
    return replace(outcome, figures=_with_utilisations(outcome.figures, found))


@np.errstate(invalid="ignore")  # a few figures are infinite
def corrected(rough: Figures[Array], exact: Figures[Array], normal: Array, known: Mask) -> Figures[Array]:
    """Returns every sample's rough figures, moved as a line through the errors of the `known` samples says."""
    terms = np.column_stack([np.ones(len(normal)), normal])
    inverse = np.linalg.pinv(terms[known])

    def moved(values: Array, better: Array) -> Array:
        return (
            values + terms @ (inverse @ np.nan_to_num((better - values)[known], posinf=0.0, neginf=0.0))
            if present(values) and present(better)
            else values
        )

    figures = combined(moved, replace(rough, checks={}), replace(exact, checks={}))
    checks = {
        key: remade(each, utilisation=moved(each.utilisation, exact.checks.get(key, each).utilisation))
        for key, each in rough.checks.items()
    }
    return replace(figures, checks=checks)


def agrees(rough: Figures[Array], exact: Figures[Array], normal: Array, known: Mask, tolerance: float) -> bool:
    """Returns whether the corrected duty, drops and films miss the known ones by little beside their own spread."""
    figures = corrected(rough, exact, normal, known)
    pairs = [(figures.duty, exact.duty)]
    for own, better in ((figures.tube, exact.tube), (figures.annulus, exact.annulus)):
        pairs += [(own.pressure_drop, better.pressure_drop), (own.h, better.h)]
    shown = ((own[known], better[known]) for own, better in pairs if present(own) and present(better))
    return all(
        np.std(own - better) <= _SCATTER_ALLOWED * np.std(own) + tolerance * abs(own.mean())
        for own, better in shown
        if np.isfinite(own).all()
    )
