"""Tests rigs whose truth is known with noisy instruments, pastes what `reduce` prints, and takes margin's 90 % band.

python -m tests.tools.made_up_rigs [RIGS]
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from pint import Quantity

import hxsize
from hxsize.properties.library import start_quickly
from hxsize.studies.shared.samples import SampledCase, draws, uncertainties
from tests.support import example

INSTRUMENTS = {
    f"{side}.{name}": deviation
    for side in ("tube", "annulus")
    for name, deviation in (("flow", "1.5 %"), ("inlet_temperature", "0.15 K"), ("outlet_temperature", "0.15 K"))
}
RIGS = [
    ("water_water", 1.0),
    ("glycol_heater", 3.0),
    ("glycol_heater", 0.4),
    ("oil_cooler", 1.0),
    ("glycol_heater", 1.5),
]


def band_holds(seed):
    """None if no calibration was offered."""
    random, (name, scale) = np.random.default_rng(seed), RIGS[seed % len(RIGS)]
    case = example(name, segments=8)
    design = hxsize.rate(case).si
    case = case.replace(
        {"tube.flow": f"{scale * design.tube.flow} kg/s", "annulus.flow": f"{design.annulus.flow} kg/s"}
    )
    truth = case.replace({f"{side}.coefficient_factor": float(np.exp(random.normal(0, 0.13))) for side in case.streams})
    if random.random() < 0.3:
        truth = truth.replace({"tube.fouling": f"{case.tube.fouling + random.uniform(0, 5e-4)} m2K/W"})
    runs, span = int(random.integers(6, 30)), random.choice([1.05, 1.5])
    flows = Quantity(scale * design.tube.flow * np.geomspace(1 / span, span, runs)[random.permutation(runs)], "kg/s")
    true, log = hxsize.rate_many(truth, {"tube.flow": flows}).si, {}
    for side in case.streams:
        log[f"{side}.flow [kg/s]"] = true.stream(side).flow * random.normal(1, 0.015, runs)
        log[f"{side}.inlet_temperature [K]"] = random.normal(true.stream(side).inlet_temperature, 0.15)
        log[f"{side}.outlet_temperature [K]"] = random.normal(true.stream(side).outlet_temperature, 0.15)
    changes = hxsize.reduce(case.replace({"uncertainty": INSTRUMENTS}), log).changes
    if not changes:
        return None
    calibrated = case.replace(changes)
    duties = SampledCase(calibrated, draws(len(uncertainties(calibrated)), 256, 0)).rate().figures.duty
    low, high = np.percentile(duties, [5, 95])
    return bool(low <= hxsize.rate(truth).duty.m <= high)


if __name__ == "__main__":
    with ProcessPoolExecutor(initializer=start_quickly) as pool:
        held = np.array(
            list(pool.map(band_holds, range(int(sys.argv[1]) if sys.argv[1:] else 500), chunksize=10)), float
        )
    for place, rig in enumerate(RIGS):
        print(f"{rig}: {np.nanmean(held[place :: len(RIGS)]):.0%}")
    print(f"The band holds the truth in {np.nanmean(held):.1%} of {np.isfinite(held).sum()} rigs, of {len(held)}.")
    sys.exit(not 0.85 <= np.nanmean(held) <= 0.95)
