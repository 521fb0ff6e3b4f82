"""How often an ordinary case gets a caution, by code. They must be rare enough to be read.

python -m tests.tools.cautions [CASES]
"""

import sys
from collections import Counter

import numpy as np

import hxsize
from hxsize.properties.library import start_quickly

PIPES = [("1/2", "1-1/4"), ("3/4", "1-1/2"), ("1", "2"), ("1-1/4", "2-1/2"), ("2", "3"), ("3", "4")]
# Each fluid with its pressure, and its usual velocities in m/s.
LIQUIDS = [
    *[("water", "4 bar", 0.2, 2.5)] * 4,
    ("ethylene glycol 40 wt%", "4 bar", 0.2, 2.0),
    ("toluene", "5 bar", 0.3, 2.5),
    ("diesel", "4 bar", 0.3, 2.0),
    ("ISO VG 46", "6 bar", 0.2, 1.2),
]
GASES = [("air", "8 bar", 5, 25), ("nitrogen", "3 bar", 5, 25)]


def ordinary_case(seed):
    """Standard pipe at a plant's velocities and temperatures: a double pipe, perhaps with steam, or a line in air."""
    random = np.random.default_rng(seed)

    def pick(options):
        return options[random.integers(len(options))]

    def stream(temperature):
        fluid, pressure, slow, fast = pick(LIQUIDS + GASES)
        keys = {"fluid": fluid, "pressure": pressure, "inlet_temperature": f"{temperature} C"}
        return keys | {
            "flow": f"{slow * (fast / slow) ** random.random()} m/s",
            "fouling": pick(["0 m2K/W", "2e-4 m2K/W"]),
        }

    (tube, shell), hot, cold, kind = pick(PIPES), random.uniform(50, 120), random.uniform(8, 35), random.random()
    geometry = {"tube_size": f"{tube} in sch 40", "wall": pick(["carbon steel", "316L"])}
    if kind < 0.15:
        layer = pick([None, {"thickness": "40 mm", "material": "mineral wool"}])
        geometry |= {"length": f"{random.uniform(10, 100)} m", "insulation": layer}
        return hxsize.Case(geometry=geometry, tube=stream(hot), outside={"temperature": f"{cold} C", "fluid": "air"})
    geometry |= {"shell_size": f"{shell} in sch 40", "leg_length": pick(["3 m", "6 m"]), "hairpins": pick([1, 1, 2, 3])}
    if kind < 0.25:
        steam = {"fluid": "steam", "condensing": True, "pressure": f"{random.uniform(0.5, 2.4)} barg"}
        return hxsize.Case(geometry=geometry, tube=stream(cold), annulus=steam)
    streams = [stream(hot), stream(cold)][:: pick([1, -1])]
    return hxsize.Case(geometry=geometry, tube=streams[0], annulus=streams[1])


def tally(count):
    """The number of cases with each status, with each code of caution, and that fail each check."""
    statuses, codes, failures = Counter(), Counter(), Counter()
    for seed in range(count):
        try:
            rating = hxsize.rate(ordinary_case(seed))
        except (hxsize.CaseError, hxsize.NoSolution):  # a fluid was drawn beyond its data
            continue
        statuses[rating.status] += 1
        codes.update({each.code for each in rating.cautions})
        failures.update({each.name for each in rating.checks if each.status == "fail"})
    return statuses, codes, failures


if __name__ == "__main__":
    start_quickly()
    for counts in (found := tally(int(sys.argv[1]) if sys.argv[1:] else 2000)):
        print(", ".join(f"{name} {count / found[0].total():.1%}" for name, count in counts.most_common()))
