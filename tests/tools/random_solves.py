"""Solves random cases for random keys. Each answer must meet the target, and a fine scan must find no other.

python -m tests.tools.random_solves [CASES]
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from pint import Quantity

import hxsize
from hxsize.properties.library import start_quickly
from tests.tools.random_cases import random_case

_KEYS = ("flow", "flow", "flow", "inlet_temperature", "fouling", "coefficient_factor")
_GEOMETRY = ("length", "wall", "tube_inner_diameter")


def examine(seed, points=2000):
    """The number of answers, the worst miss in kelvins, and the number of the scan's crossings that were not found."""
    random, (case, _) = np.random.default_rng(seed), random_case(seed)
    keys = [f"{side}.{name}" for side in case.streams for name in _KEYS] + [f"geometry.{name}" for name in _GEOMETRY]
    key, side = str(random.choice(keys)), str(random.choice(list(case.streams)))
    stream = hxsize.rate(case).si.stream(side)
    target = stream.inlet_temperature + (stream.outlet_temperature - stream.inlet_temperature) * random.uniform(
        0.6, 1.02
    )
    if abs(target - stream.inlet_temperature) < 0.1 or (key == "geometry.length" and case.geometry.leg_length):
        return 0, 0.0, 0
    case = case.replace({f"target.{side}_outlet_temperature": f"{target} K"})
    try:
        answers = hxsize.solve(case, key).solutions
    except hxsize.NoSolution:
        answers = ()
    again = [hxsize.rate(case.replace({key: each.value})).si.stream(side).outlet_temperature for each in answers]
    given = case.get(key)
    nominal, unit = (given.conductivity, "W/m/K") if key.endswith("wall") else (given or 1e-3, given.kind.unit)
    spread = 1.5 if key.endswith("temperature") else 30.0
    values = np.geomspace(nominal / spread, min(nominal * spread, 1e6), points)
    scan = hxsize.rate_many(case, {key: Quantity(values, unit)}, errors="keep")
    choked = sum(where for label, where in scan.failed().items() if label.endswith("cannot-flow"))  # that is no answer
    outlets = np.where(choked, np.nan, scan.si.stream(side).outlet_temperature)
    crossed = np.flatnonzero((outlets[1:] - target) * (outlets[:-1] - target) < 0.0)
    found = np.array([float(each.si) for each in answers])
    missed = sum(not ((found > 0.999 * values[gap]) & (found < 1.001 * values[gap + 1])).any() for gap in crossed)
    worst = max((abs(outlet - target) for outlet in again), default=0.0)
    if missed or worst > 0.01:
        print(f"seed {seed}, {key}: {found}, the scan has {values[crossed]}, worst {worst:.2g} K", flush=True)
    return len(answers), worst, missed


if __name__ == "__main__":
    with ProcessPoolExecutor(initializer=start_quickly) as pool:
        counts, worst, missed = np.array(list(pool.map(examine, range(int(sys.argv[1]) if sys.argv[1:] else 400)))).T
    print(
        f"{np.count_nonzero(counts)} cases with {counts.sum():.0f} answers; several in {np.count_nonzero(counts > 1)}"
    )
    print(f"The worst answer misses by {worst.max():.2g} K. The scans found {missed.sum():.0f} more.")
    sys.exit(bool(worst.max() > 0.01 or missed.any()))
