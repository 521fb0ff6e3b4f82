"""Makes loggers' files with white noise, and counts those that are found steady, with and without a drift.

python -m tests.tools.steady_logs [LOGS OF EACH KIND]
"""

import sys

import numpy as np

import hxsize
from hxsize.setup.logs.log import read_log
from hxsize.studies.reduce.steadiness import settling_time, unsteady_rows

CASE = hxsize.Case.from_dict(
    {
        "tube": {"fluid": "water", "flow": "0.1 kg/s", "inlet_temperature": "75 C"},
        "annulus": {"fluid": "water", "flow": "0.05 kg/s", "inlet_temperature": "15 C"},
    }
)


def found_steady(seed, drift):
    """With no drift, whether every row is steady. With one, whether any is.

    One outlet moves by `drift` of its own change in each settling time.
    """
    random, settling = np.random.default_rng(seed), 180.0
    seconds = np.arange(0.0, random.choice([240, 600, 1800]), random.choice([1, 2, 5, 10]))
    changes = {"tube": -(change := random.uniform(5, 15)), "annulus": 2 * change}
    table = {"time [s]": seconds, "annulus.flow [kg/s]": random.normal(0.05, random.uniform(0, 0.0125), len(seconds))}
    moving, noise = random.choice(list(changes)), random.uniform(0, 0.02)
    for side, change in changes.items():
        ramp = drift * (side == moving) * (seconds - seconds.mean()) / settling
        outlet = CASE.streams[side].inlet_temperature + change * (1.0 + ramp)
        table[f"{side}.outlet_temperature [K]"] = random.normal(outlet, noise * random.uniform(1, 5))
    log = read_log(CASE, table)
    assert settling_time(CASE, log) == settling
    unsteady = np.delete(unsteady_rows(CASE, log, settling), list(log.refusals))
    return not (unsteady.all() if drift else unsteady.any())


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 1000
    for drift in (0.0, 0.06):
        share = np.mean([found_steady(seed, drift) for seed in range(count)])
        print(f"With a drift of {100 * drift:.0f} % in a settling time, {100 * share:.1f} % are found steady.")
