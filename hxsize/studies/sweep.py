"""How does it change with one input?"""

import numpy as np

from hxsize.case.case import Case
from hxsize.case.readers import Amount, count
from hxsize.case.schema.keys import read_value
from hxsize.case.schema.paths import numeric
from hxsize.case.values import Series
from hxsize.errors import CaseError
from hxsize.results.rows import Sweep
from hxsize.setup.variation import Refusals, input_path
from hxsize.studies.shared.points import rate_points
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.units.kinds import NUMBER
from hxsize.units.messages import phrase

MAX_POINTS = 100_000


def sweep(
    case: Case, key: str, start: object, stop: object, points: int = 21, *, workers: int = 1, progress: Progress = quiet
) -> Sweep:
    """Rates the case at evenly spaced values of a numeric key.

    Args:
        case: The case, which gives every other key.
        key: A dotted key, such as "tube.flow". One that counts takes whole values only.
        start, stop: The two ends, as the key takes them.
        points: The number of values, counting both ends.
        workers: The number of processes that share a long job. With 0 there is one on each core.
        progress: A function that is called with the work done so far and the work in all.

    Returns:
        A `Sweep`. A point that has no answer is NaN, with its reason in `errors`.

    Raises:
        CaseError: The key is not numeric, an end cannot be read, or no value gives a sound case.
    """
    path = input_path(key)
    reader = numeric(path)
    if reader is None:
        raise CaseError(
            phrase("<{path}>: only a numeric key can be swept. Use <--set> to try another choice.", path=path)
        )
    # An end may be unsound, such as a flow of zero: that is one row's fault, not the sweep's.
    first, last = (read_value(path, end, Amount(reader.kinds, -np.inf, np.inf)) for end in (start, stop))
    if first.kind != last.kind:
        raise CaseError(
            phrase(
                "<{path}>: one end is a {first} and the other a {last}. Give two of a kind.",
                path=path,
                first=first.kind.name,
                last=last.kind.name,
            )
        )
    values = np.linspace(first, last, read_value("points", points, count(MAX_POINTS, 2)))
    if reader.whole:
        values = np.array(list(dict.fromkeys(np.round(values).tolist())))
    refusals: Refusals = {}
    ratings = rate_points(
        case, {path: Series(values, NUMBER if reader.whole else first.kind)}, len(values), refusals, progress, workers
    )
    if len(refusals) == len(values):
        raise CaseError(refusals[0])
    return Sweep(**vars(ratings), key=path)
