"""Samples a property function finely enough that a table can stand in for it."""

from collections.abc import Callable
from itertools import pairwise
from math import ceil, exp, floor, log

import numpy as np

from hxsize.properties.table import Samples

# Enthalpy, density, specific heat, viscosity, conductivity, speed of sound.
Row = tuple[float, float, float, float, float, float]
Probe = Callable[[float], Row | None]

_STEP = 0.005  # of ln T
_BEND = (4e-4, 2e-5, 4e-4, 4e-4)  # how far a midpoint may be off the chord: density, cp, viscosity, k
_FINEST = 2e-3  # K


def _edge(probe: Probe, good: float, bad: float) -> float:
    for _ in range(24):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if probe(middle) else (good, middle)
    return good


def _valid_run(probe: Probe, low: float, high: float) -> list[tuple[float, Row]]:
    """The longest stretch that has data. Knots lie on a fixed ladder, so that the ends do not move them."""
    ladder = (exp(_STEP * rung) for rung in range(ceil(log(low) / _STEP), floor(log(high) / _STEP) + 1))
    knots = [low, *(t for t in ladder if low + 0.05 < t < high - 0.05), high]
    rows = [probe(t) for t in knots]
    valid = np.flatnonzero([row is not None for row in rows])
    if len(valid) < 2:
        return []
    # A lone failure of the library's own iteration is bridged; a longer gap ends the run.
    run = max(np.split(valid, np.flatnonzero(np.diff(valid) > 2) + 1), key=len)
    points = {knots[place]: rows[place] for place in run}
    for inner, outer in ((run[0], run[0] - 1), (run[-1], run[-1] + 1)):
        if 0 <= outer < len(knots) and abs((edge := _edge(probe, knots[inner], knots[outer])) - knots[inner]) > 1e-3:
            points[edge] = probe(edge)
    return [(t, row) for t, row in sorted(points.items()) if row]


def _refine(probe: Probe, left: tuple[float, Row], right: tuple[float, Row]) -> list[tuple[float, Row]]:
    """Samples after `left`, up to `right`: a midpoint and an end for each piece."""
    t = (left[0] + right[0]) / 2
    a, b, c, d, e, f = ((first + last) / 2 for first, last in zip(left[1], right[1], strict=True))
    chord, row = (a, b, c, d, e, f), probe(t)
    if row is None or not left[1][0] < row[0] < right[1][0]:
        return [(t, chord), right]
    bent = any(abs(chord[place] / row[place] - 1.0) > limit for place, limit in enumerate(_BEND, start=1))
    # Enthalpy shows a peak in cp that is too narrow to touch any of the three samples.
    skew = abs(row[0] - chord[0]) / (right[1][0] - left[1][0])
    if (bent or skew > 0.01) and right[0] - left[0] > _FINEST:
        return _refine(probe, left, (t, row)) + _refine(probe, (t, row), right)
    return [(t, row if skew < 0.1 else (chord[0], *row[1:])), right]


def sample(probe: Probe, low: float, high: float) -> Samples | None:
    """Samples between two temperatures, or as much of that range as has data."""
    run = _valid_run(probe, low, high) if high > low else []
    rising = run[:1]
    for point in run[1:]:
        if point[1][0] > rising[-1][1][0]:
            rising.append(point)
    if len(rising) < 2:
        return None
    points = rising[:1] + [point for pair in pairwise(rising) for point in _refine(probe, *pair)]
    t = np.array([temperature for temperature, _ in points])
    enthalpy, density, specific_heat, viscosity, conductivity, sound = np.array([row for _, row in points]).T.copy()
    # The library's own expansion coefficient fails for brines and IF97, so the density is differenced.
    expansion = -np.gradient(density, t, edge_order=2) / density
    return Samples(t, enthalpy, density, specific_heat, viscosity, conductivity, expansion, sound)
