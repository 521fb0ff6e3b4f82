"""Rates an exchanger at one operating point. This is the path that every other study builds on."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from hxsize.case.case import Case
from hxsize.case.schema.operating import DESIGN
from hxsize.checks.verdict import with_checks
from hxsize.core.operation.operate import operate
from hxsize.core.operation.second_ratings import second_ratings
from hxsize.core.solver.solution import Solution, Status
from hxsize.errors import CaseError, NoSolution
from hxsize.readout.control import set_point_curve
from hxsize.readout.details import Details
from hxsize.readout.readout import Readout
from hxsize.records import remade
from hxsize.results.rating import Labels, Rating
from hxsize.setup.operating_cases import operating_cases
from hxsize.setup.setup import Setup, checked
from hxsize.studies.shared.failures import failure
from hxsize.studies.shared.length import at_length
from hxsize.studies.shared.operation import Setting, overdesign_of


def rate(case: Case, *, overdesign: bool = True) -> Rating:
    """Finds the duty, the outlet temperatures and the pressure drops of a given exchanger, in each operating case.

    Args:
        case: The exchanger and its streams, with the whole geometry. Any target and limits in it are checked.
        overdesign: Whether to find the length that the target needs, which takes about as long as the rating itself.
            If not, the result has no overdesign, unless the target asks for one.

    Returns:
        A `Rating`. Its figures are those of the design case, and its `status` says whether the unit passes every
        check in every case.

    Raises:
        CaseError: The case lacks something that a rating needs.
        NoSolution: In the design case, a stream would change phase or leave its fluid's data, or the solver did not
            converge.
    """
    return rate_cases(case, None, overdesign)


def rate_cases(
    case: Case, length: float | None = None, overdesign: bool = True, needed: Mapping[str, float] | None = None
) -> Rating:
    """Rates each operating case, at the case's own length unless another is given.

    `needed` holds the length that each case needs, by its name, where that is already known.
    """
    if faults := checked(case).lacks(length is None):
        raise CaseError(*faults)
    ratings: dict[str, Rating | str] = {}
    for each in operating_cases(case):
        setup = each.set_up() if length is None else at_length(each.set_up(length=False), length)
        try:
            ratings[each.name] = rate_setup(
                setup, overdesign and not each.is_clean, each.name, (needed or {}).get(each.name)
            )
        except NoSolution as error:
            if each.name == DESIGN:
                raise
            ratings[each.name] = error.args[0]
    return Rating.of_cases(ratings)


def rate_setup(setup: Setup, overdesign: bool = True, name: str = DESIGN, needed: float | None = None) -> Rating:
    """Rates one operating case that has been set up: solve, figures, findings, checks, and then the result."""
    overdesign = needed is None and (overdesign or setup.case.target.has("overdesign"))
    setup = setup.with_a_warm_start() if overdesign or setup.problem.control else setup
    setting = Setting.of(setup) if setup.problem.control else None
    solution = _solve(setup, setting)
    readout = Readout(solution, second_ratings(solution))
    figures = setting.added_to(readout.figures()) if setting else readout.figures()
    wide_open = setting.wide_open if setting else None
    if needed is not None:
        figures = remade(figures, overdesign=setup.problem.hardware.length[:, 0] / needed - 1.0)
    elif overdesign:
        figures = remade(figures, overdesign=overdesign_of(setup, wide_open or figures))
    cliffs, response = setting.response(widely=True) if setting else ([], None)
    findings = readout.findings() + cliffs
    judged = with_checks(setup, figures, wide_open)
    return Rating(
        setup.case,
        judged.at(0),
        Labels.of(setup),
        tuple((finding, 0) for finding in findings),
        details=Details(readout, response and set_point_curve(setup.problem, response.shares[0], response.heats[0])),
        name=name,
    )


def _solve(setup: Setup, setting: Setting | None) -> Solution:
    """Solves the unit with any controller at its setting, or says why it has no answer."""
    inside = replace(setup, problem=setting.problem) if setting else setup
    (solution,) = operate(inside.problem, setup.warm_start)
    if status := Status.NOT_CONVERGED if setting and np.isnan(setting.opening).any() else solution.status().item():
        raise NoSolution(failure(inside, status))
    return solution
