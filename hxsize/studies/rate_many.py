"""What does it do at each of many operating points?"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

import numpy as np

from hxsize.case.case import Case
from hxsize.case.values import Series
from hxsize.errors import CaseError, NoSolution
from hxsize.results.notices import DESIGN_ALONE
from hxsize.results.rows import Ratings
from hxsize.setup.operating_cases import as_stated
from hxsize.setup.variation import Refusals, input_path, read_series
from hxsize.studies.shared.points import rate_points


def rate_many(
    case: Case, points: Mapping[str, object], errors: Literal["raise", "keep"] = "raise", *, workers: int = 1
) -> Ratings:
    """Rates the case at many points. Each is one operating point, so no other operating case or control is applied.

    Args:
        case: The case, which gives every key that does not vary.
        points: Maps dotted keys, such as "tube.flow", to Pint arrays or lists of equal length.
        errors: With "keep", a point that has no answer is NaN, and its reason is in the result's `errors`.
        workers: The number of processes that share a long job. With 0 there is one on each core.

    Returns:
        `Ratings`, whose figures are arrays. Indexing it gives one point's `Rating`.

    Raises:
        CaseError: A key is unknown or, with "raise", a point's input is at fault.
        NoSolution: With "raise", a point has no answer.
    """
    if errors not in ("raise", "keep"):
        raise CaseError(f'errors must be "raise" or "keep", not {errors!r}.')
    varied = {(path := input_path(written)): read_series(path, given) for written, given in points.items()}
    sizes = {len(series.values) for series in varied.values()}
    if not sizes or len(sizes - {1}) > 1:
        given = ", ".join(f"{len(series.values)} for {path}" for path, series in varied.items())
        raise CaseError(f"Give one or more keys, each with the same number of values. There are {given or 'none'}.")
    count = max(sizes)
    varied = {path: Series(np.resize(series.values, count), series.kind) for path, series in varied.items()}
    refusals: Refusals = {}
    ratings = rate_points(stated := as_stated(case), varied, count, refusals, workers=workers)
    if errors == "raise" and ratings.errors:
        point = min(refusals or ratings.errors)
        raise (CaseError if refusals else NoSolution)(
            f"Point {point}: {ratings.errors[point]} {len(ratings.errors)} of {count} points have no answer; "
            'errors="keep" rates the others.'
        )
    return ratings if stated is case else replace(ratings, notices=(DESIGN_ALONE,))
