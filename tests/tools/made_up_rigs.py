"""Tests rigs whose truth is known with noisy instruments, pastes what `reduce` prints, and takes margin's 90 % band.

python -m tests.tools.made_up_rigs [RIGS OF EACH KIND]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from pint import Quantity

import hxsize
from hxsize.properties.library import start_quickly
from hxsize.studies.shared.samples import SampledCase
from hxsize.studies.shared.uncertainty import draws, uncertainties
from tests.support import example

METER, THERMOMETER = 0.015, 0.15
PLAIN = [
    ("water_water", 1.0),
    ("glycol_heater", 3.0),
    ("glycol_heater", 0.4),
    ("oil_cooler", 1.0),
    ("glycol_heater", 1.5),
]


def _unit(name, scale=1.0):
    case = example(name, segments=8)
    flows = {
        side: each.si.flow for side, each in hxsize.rate(case).streams.items() if not case.streams[side].condensing
    }
    return case.replace(
        {f"{side}.flow": f"{flow * (scale if side == 'tube' else 1)} kg/s" for side, flow in flows.items()}
    )


def _with_errors(case, random, deviation=0.13):
    truth = case.replace(
        {f"{side}.coefficient_factor": float(np.exp(random.normal(0, deviation))) for side in case.streams}
    )
    more = random.uniform(0, 5e-4) * (random.random() < 0.3)
    return truth.replace({"tube.fouling": f"{case.tube.fouling + more} m2K/W"})


def readings(truth, side, shares, random, noise=1.0):
    """With one stream's flow at these shares of its own."""
    flows, log = Quantity(hxsize.rate(truth).si.stream(side).flow * shares, "kg/s"), {}
    true = hxsize.rate_many(truth, {f"{side}.flow": flows}).si
    for each, stream in truth.streams.items():
        log[f"{each}.flow [kg/s]"] = true.stream(each).flow * random.normal(1, noise * METER, len(shares))
        for end in () if stream.condensing else ("inlet", "outlet"):
            log[f"{each}.{end}_temperature [K]"] = random.normal(
                getattr(true.stream(each), f"{end}_temperature"), noise * THERMOMETER
            )
    return log


def _shares(random, *spans):
    span = random.choice(spans)
    return np.geomspace(1 / span, span, random.integers(6, 30))


def plain(random):
    truth = _with_errors(case := _unit(*PLAIN[random.integers(len(PLAIN))]), random)
    return case, truth, readings(truth, "tube", random.permutation(_shares(random, 1.05, 1.5)), random)


def flow_test(random):
    """The annulus's flow rises from row to row, in half of them with the time."""
    truth = _with_errors(case := _unit(*PLAIN[random.integers(len(PLAIN))]), random, 0.2)
    log = readings(truth, "annulus", shares := _shares(random, 1.5, 2.0), random)
    return case, truth, log | ({"time [h]": np.arange(len(shares))} if random.random() < 0.5 else {})


def steam(random):
    truth = _with_errors(case := _unit("steam_heater"), random)
    return case, truth, readings(truth, "tube", _shares(random, 1.05, 1.5), random)


def insulation(random):
    case = _unit("lagged_line")
    truth = case.replace({"geometry.insulation.material": f"{0.04 * np.exp(random.normal(0.2, 0.3))} W/m K"})
    truth = truth.replace({"outside.coefficient_factor": float(np.exp(random.normal(0, 0.2)))})
    return case, truth, readings(truth, "tube", _shares(random, 1.05, 2.0), random)


def logger(truth, shares, random, lag=15.0, hold=400, noise=1.0):
    """A row every 2 s. The unit starts cold, and its outlets lag. Each step has its own error, as has each row."""
    log = {"time [s]": np.arange(0.0, hold * len(shares), 2.0)}
    for header, steps in readings(truth, "tube", shares, random, noise).items():
        values = np.repeat(steps, hold // 2)
        if "outlet" in header:
            before = np.repeat(np.r_[293.0, steps[:-1]], hold // 2)
            values = values + (before - values) * np.exp(-(log["time [s]"] % hold) / lag)
        log[header] = random.normal(values, 0.01 * values if "flow" in header else 0.1)
    return log


def unsteady(random):
    truth = _with_errors(case := _unit(*PLAIN[random.choice([0, 1, 4])]), random)
    return case, truth, logger(truth, random.permutation(np.geomspace(1 / 1.5, 1.5, random.integers(4, 9))), random)


KINDS = [plain, flow_test, steam, insulation, unsteady]


def band_holds(kind, seed):
    """None if no calibration was offered."""
    case, truth, log = kind(np.random.default_rng([KINDS.index(kind), seed]))
    stated = {
        path.partition(" ")[0]: f"{100 * METER} %" if "flow" in path else f"{THERMOMETER} K"
        for path in log
        if "." in path
    }
    if not (changes := hxsize.reduce(case.replace({"uncertainty": stated}), log, steady=kind is unsteady).changes):
        return None
    calibrated = case.replace(changes)
    duties = SampledCase(calibrated, draws(len(uncertainties(calibrated)), 256, 0)).rate().figures.duty
    low, high = np.percentile(duties, [5, 95])
    return bool(low <= hxsize.rate(truth).duty.m <= high)


if __name__ == "__main__":
    shares = []
    with ProcessPoolExecutor(initializer=start_quickly) as pool:
        for each in KINDS:
            seeds = range(int(sys.argv[1]) if sys.argv[1:] else 300)
            held = np.array(list(pool.map(partial(band_holds, each), seeds, chunksize=10)), float)
            shares.append(np.nanmean(held))
            print(f"{each.__name__}: the band holds {shares[-1]:.1%}; {np.isnan(held).mean():.1%} get no calibration.")
    sys.exit(not all(0.85 <= share <= 0.97 for share in shares))
