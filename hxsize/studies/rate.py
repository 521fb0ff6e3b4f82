"""What does this exchanger do?"""

from hxsize.case.case import Case
from hxsize.results.rating import Rating
from hxsize.setup.setup import set_up
from hxsize.studies.shared.points import rate_setup


def rate(case: Case) -> Rating:
    """Finds the duty, outlets and pressure drops of the case's exchanger.

    Args:
        case: It needs a whole geometry. A target is checked if there is one.

    Returns:
        A `Rating`.

    Raises:
        CaseError: The case lacks something that a rating needs.
        NoSolution: A stream would change phase or leave its fluid's data, or the solver did not converge.
    """
    return rate_setup(set_up(case))
