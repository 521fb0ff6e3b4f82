"""How does it change with one input?"""

import numpy as np

from hxsize.case.case import Case
from hxsize.case.readers import Amount, Flag, count
from hxsize.case.schema.keys import read_value
from hxsize.case.schema.paths import numeric
from hxsize.case.values import Series
from hxsize.errors import CaseError, NoSolution
from hxsize.results.rows import Sweep
from hxsize.setup.variation import Refusals, input_path, with_values
from hxsize.studies.shared.points import rate_in_every_case
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.studies.size import size as size_of
from hxsize.units import kinds
from hxsize.units.messages import joined, phrase

MAX_POINTS = 100_000
_MOST_SIZINGS = 1000


def _sized(case: Case, path: str, swept: Series, refusals: Refusals, progress: Progress) -> dict[str, Series]:
    """Returns the length at each value, and any flow that a limit gives. A value that has none gets its reason."""
    if path in ("geometry.length", "geometry.area", "geometry.hairpins"):
        raise CaseError(
            phrase("<{path}>: this is what sizing finds. Sweep another key, or leave out <--size>.", path=path)
        )
    count, found, faults = len(swept.values), dict[str, Series](), list[CaseError]()
    for point in range(count):
        progress(point, count)
        try:
            sizing = size_of(with_values(case, {path: swept.at(point)}).validate())
        except (CaseError, NoSolution) as error:
            refusals[point] = joined(error.args)
            faults += [error] if isinstance(error, CaseError) else []
            continue
        extent = (sizing.si.length, kinds.LENGTH) if sizing.length else (sizing.si.area, kinds.AREA)
        flows = (side for side in sizing.streams if f"{side}.flow" in sizing.changes)
        answers = {f"{side}.flow": (float(sizing.case.streams[side].flow or 0.0), kinds.MASS_FLOW) for side in flows}
        for key, (value, kind) in {f"geometry.{extent[1].name}": extent, **answers}.items():
            found.setdefault(key, Series(np.full(count, np.nan), kind)).values[point] = value
    if not found:
        raise faults[0] if len(faults) == count else NoSolution(refusals[count // 2])
    return found


def sweep(
    case: Case,
    key: str,
    start: object,
    stop: object,
    points: int = 21,
    *,
    size: bool = False,
    workers: int = 1,
    progress: Progress = quiet,
) -> Sweep:
    """Rates the case at evenly spaced values of a numeric key, in each of its operating cases.

    Args:
        case: The case, which gives every other key.
        key: A dotted key, such as "tube.flow". One that counts takes whole values only.
        start, stop: The two ends, as the key takes them.
        points: The number of values, counting both ends.
        size: Whether to size the unit at each value, as `size` does, and to rate it at that exact length.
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
    values = np.linspace(first, last, read_value("points", points, count(_MOST_SIZINGS if size else MAX_POINTS, 2)))
    if reader.whole:
        values = np.array(list(dict.fromkeys(np.round(values).tolist())))
    refusals: Refusals = {}
    varied = {path: Series(values, kinds.NUMBER if reader.whole else first.kind)}
    if size := read_value("size", size, Flag()):
        varied |= _sized(case, path, varied[path], refusals, progress)
    ratings = rate_in_every_case(case, varied, len(values), refusals, quiet if size else progress, workers)
    if len(refusals) == len(values):
        raise CaseError(refusals[0])
    return Sweep(**vars(ratings), key=path, sized=size)
