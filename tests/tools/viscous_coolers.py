"""Designs random coolers of thick oil, and checks by two plain ratings that no branch of the winner would stall.

python -m tests.tools.viscous_coolers [CASES]
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import hxsize
from hxsize.properties.library import start_quickly


def cooler(seed):
    random = np.random.default_rng(seed)
    side, other = random.permutation(["tube", "annulus"]).tolist()
    flow, hot, cold = random.uniform([0.1, 90, 10], [0.6, 160, 35])
    oil = {
        "fluid": f"ISO VG {random.choice([100, 220, 320, 460, 680])}",
        "max_pressure_drop": f"{random.uniform(0.3, 1.5):.2f} bar",
    }
    water = {"fluid": "water", "pressure": "8 bar", "max_pressure_drop": "0.7 bar"}
    tables = {
        side: oil | {"flow": f"{flow:.3f} kg/s", "inlet_temperature": f"{hot:.0f} C", "pressure": "10 bar"},
        other: water | {"flow": f"{6 * flow:.3f} kg/s", "inlet_temperature": f"{cold:.0f} C"},
        "target": {f"{side}_outlet_temperature": f"{hot - random.uniform(0.2, 0.6) * (hot - cold):.0f} C"},
    }
    return hxsize.Case.from_dict(tables), side


def outcome(seed):
    case, side = cooler(seed)
    try:
        rating = hxsize.design(case, top=1, catalogue=hxsize.Catalogue(legs=("20 ft",))).candidates[0].rating
    except hxsize.NoSolution:
        return "no unit fits"
    if rating.case.get(f"geometry.{side}_branches") == 1:
        return "the oil has one branch"
    found = rating.si.stream(side)
    faster = hxsize.rate(rating.case.replace({f"{side}.flow": f"{1.01 * found.flow} kg/s"})).si.stream(side)
    return "the oil's branches are sound" if faster.pressure_drop > found.pressure_drop else f"FAILED: seed {seed}"


if __name__ == "__main__":
    with ProcessPoolExecutor(initializer=start_quickly) as pool:
        tally = Counter(pool.map(outcome, range(int(sys.argv[1]) if sys.argv[1:] else 200)))
    print(dict(tally))
    sys.exit(any(each.startswith("FAILED") for each in tally))
