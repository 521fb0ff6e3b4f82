"""Looks for a step in a result as one input varies."""

import numpy as np
from pint import Quantity

import hxsize


def greatest_step(case, key, low, high, unit=""):
    """The greatest share by which the duty, a pressure drop or a mean h jumps, and where.

    A bend shrinks as the scan closes in on it, and a step does not. Each figure's worst place is followed.
    """

    def logs(values):
        si = hxsize.rate_many(case, {key: Quantity(values, unit)}, errors="keep").si
        streams = [si.stream(side) for side in case.streams]
        rows = [si.duty, *(each.drop_parts.friction for each in streams), *(each.h for each in streams)]
        with np.errstate(divide="ignore"):
            return np.log([np.broadcast_to(row, len(values)) for row in rows])

    def roughest(figure):
        change = np.nan_to_num(np.diff(figure), posinf=0.0, neginf=0.0)
        padded = np.pad(change, 1, mode="reflect")
        place = np.abs(change - np.median([padded[:-2], change, padded[2:]], axis=0)).argmax()
        return int(place), abs(change[place])

    found, first = [], np.linspace(low, high, 41)
    for place, row in {roughest(figure)[0]: row for row, figure in enumerate(logs(first))}.items():
        values = first
        for _ in range(4):
            values = np.linspace(values[place], values[place + 1], 9)
            figures = logs(values)
            place = roughest(figures[row])[0]
        found.append((np.abs(np.nan_to_num(figures[:, place + 1] - figures[:, place])).max(), values[place]))
    return max(found)
