"""Rates an exchanger at one operating point. This is the path that every other study builds on."""

from hxsize.case.case import Case
from hxsize.checks.verdict import with_checks
from hxsize.core.operation.operate import operate
from hxsize.core.operation.second_ratings import SecondRatings, second_ratings
from hxsize.core.solver.solution import Solution
from hxsize.errors import NoSolution
from hxsize.readout.details import Details
from hxsize.readout.readout import Readout
from hxsize.results.rating import Labels, Rating
from hxsize.setup.setup import Setup, set_up
from hxsize.studies.shared.failures import failure


def rate(case: Case) -> Rating:
    """Finds the duty, the outlet temperatures and the pressure drops of a given exchanger.

    Args:
        case: The exchanger and its streams, with the whole geometry. Any target and limits in it are checked.

    Returns:
        A `Rating`, whose `status` says whether the unit passes every check.

    Raises:
        CaseError: The case lacks something that a rating needs.
        NoSolution: A stream would change phase or leave its fluid's data, or the solver did not converge.
    """
    return rate_setup(set_up(case))


def rate_setup(setup: Setup) -> Rating:
    """Rates a case that has been set up: solve, figures, findings, checks, and then the result."""
    solution, second = _solve(setup)
    readout = Readout(solution, second)
    figures = readout.figures()
    findings = readout.findings()
    checked = with_checks(setup, figures)
    return Rating(
        setup.case,
        checked.at(0),
        Labels.of(setup),
        tuple((finding, 0) for finding in findings),
        details=Details(readout),
    )


def _solve(setup: Setup) -> tuple[Solution, SecondRatings]:
    """Does all the solving that one rating needs."""
    (solution,) = operate(setup.problem, setup.warm_start)
    if status := solution.status().item():
        raise NoSolution(failure(setup, status))
    return solution, second_ratings(solution)
