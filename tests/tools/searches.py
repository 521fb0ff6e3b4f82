"""Times every study on random sound cases, in runs of the plain script. A third of the cases have a change of phase.

    python -m tests.tools.searches [CASES [FIRST [STUDY ...]]]

Each case is built from a rating that passes, so every study must answer it. The script is timed before and after each
case, so that the machine's drift cancels.
"""

import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from itertools import count

import numpy as np

import hxsize
from hxsize.properties.library import start_quickly
from tests.tools.benchmark import baseline, seconds
from tests.tools.cautions import ordinary_case
from tests.tools.phase_cases import props

MEDIAN_GOAL, WORST_GOAL = 300, 2000
REFRIGERANTS = {"R134a": "R134a", "R290": "Propane", "R32": "R32", "R410A": "R410A", "R407C": "R407C", "ammonia": "NH3"}
COPPER_TUBES = [
    (7.9, 9.5, 16.0),
    (10.9, 12.7, 19.9),
    (13.9, 15.9, 25.4),
    (16.9, 19.1, 32.0),
]  # mm: bore, outside, shell


def _with_two_phases(random):
    """A condenser or an evaporator against water or glycol, about as long as its latent heat needs."""
    name, key = list(REFRIGERANTS.items())[random.integers(len(REFRIGERANTS))]
    bore, outside, shell = 1e-3 * np.array(COPPER_TUBES[random.integers(len(COPPER_TUBES))])
    side, other = ("tube", "annulus")[:: random.choice([1, -1])]
    boils, difference = random.random() < 0.5, random.uniform(7, 22)
    saturation = 273.15 + (random.uniform(-5, 10) if boils else random.uniform(35, 52))
    pressure = props("P", "T", saturation, "Q", 1, key)
    latent = props("H", "P", pressure, "Q", 1, key) - props("H", "P", pressure, "Q", 0, key)
    area = np.pi / 4 * (bore**2 if side == "tube" else shell**2 - outside**2)
    flow = area * random.uniform(80, 300) * min(2e5 / latent, 1.0)
    inlet = {"inlet_quality": random.uniform(0.15, 0.35)}
    if not boils:
        inlet = {"inlet_temperature": f"{saturation + random.uniform(3, 35)} K", "phase_change": True}
    liquid = {
        "fluid": "ethylene glycol 40 wt%" if boils else "water",
        "flow": f"{flow * latent / (4000 * difference * random.uniform(0.2, 0.6))} kg/s",
        "inlet_temperature": f"{saturation + (difference if boils else -difference)} K",
        "pressure": "5 bar",
    }
    length = flow * latent * random.uniform(0.6, 1.8) / ((900 if boils else 1600) * difference * np.pi * outside)
    geometry = {"tube_inner_diameter": f"{bore} m", "tube_outer_diameter": f"{outside} m", "wall": "copper"}
    geometry |= {"shell_inner_diameter": f"{shell} m", "length": f"{length} m"}
    geometry |= {"leg_length": f"{random.choice([2, 3, 6])} m"} if random.random() < 0.5 else {}
    geometry |= {"arrangement": "parallel"} if random.random() < 0.15 else {}
    changing = {"fluid": name, "flow": f"{flow} kg/s", "pressure": f"{pressure} Pa", **inlet}
    return hxsize.Case.from_dict({"geometry": geometry, side: changing, other: liquid})


def _with_one_phase(random):
    case = ordinary_case(int(random.integers(2**31)))
    if case.annulus and case.tube.fluid.substance.name == "water" and random.random() < 0.3:
        case = case.replace({"tube.fluid": "ketchup", "tube.flow": "0.2 m/s", "tube.pressure": "30 bar"})
    rating = hxsize.rate(case)
    stated = (side for side, stream in case.streams.items() if stream.flow)
    return case.replace({f"{side}.flow": f"{rating.si.stream(side).flow} kg/s" for side in stated})


def sound_case(seed):
    """A double pipe that passes, with a target a little short of its duty, and a limit a little over its drop."""
    for attempt in count():
        random = np.random.default_rng([seed, attempt])
        with suppress(hxsize.CaseError, hxsize.NoSolution):
            case = (_with_one_phase if seed % 3 else _with_two_phases)(random)
            found = hxsize.rate(case).si
            limit = f"{found.tube.pressure_drop * random.uniform(1.1, 3)} Pa"
            case = case.replace(
                {"target.duty": f"{found.duty * random.uniform(0.8, 1)} W", "tube.max_pressure_drop": limit}
            )
            if case.annulus and hxsize.rate(case).status != "fail":
                return case


def studies(case):
    side = "tube" if case.annulus.form.flow_is_a_result or not case.annulus.form.keeps_its_phase else "annulus"
    key, flow, rating = f"{side}.flow", float(case.streams[side].flow), hxsize.rate(case)
    log = {f"{key} [kg/s]": flow * np.linspace(0.8, 1.0, 20)}
    outlets = hxsize.batch(case, log).si
    measured = {f"{each}.outlet_temperature [K]": outlets.stream(each).outlet_temperature for each in case.streams}
    # The standard pipes are far wider than a refrigerant's tubes, so they must be free to meet the duty alone.
    free = case.replace({"geometry": None, "tube.max_pressure_drop": f"{max(rating.si.tube.pressure_drop, 7e4)} Pa"})
    return {
        "rate": partial(hxsize.rate, case),
        "size": partial(hxsize.size, case),
        "size for a limit": partial(hxsize.size, case.replace({"target": None})),
        "size with a confidence": partial(hxsize.size, case.replace({"tube.max_pressure_drop": None}), 0.6),
        "solve for the length": partial(hxsize.solve, case, "geometry.length"),
        "solve for a flow": partial(hxsize.solve, case, key),
        "design": partial(hxsize.design, free),
        "margin": partial(hxsize.margin, case, remedies=False),
        "sweep": partial(hxsize.sweep, case, key, f"{0.5 * flow} kg/s", f"{1.2 * flow} kg/s"),
        "batch": partial(hxsize.batch, case, log),
        "reduce": partial(hxsize.reduce, case, log | measured),
    }


def timed(chosen, seed):
    """Each study's cost in scripts, and any refusal."""
    plain, found = baseline(), {}
    before = seconds(plain, 5)
    for name, study in studies(sound_case(seed)).items():
        if not chosen or name.startswith(chosen):

            def answered(name=name, study=study):
                try:
                    study()
                except (hxsize.CaseError, hxsize.NoSolution) as error:
                    print(f"Case {seed}, {name}, is refused: {error}", flush=True)

            found[name] = seconds(answered)
    script = (before + seconds(plain, 5)) / 2
    return {name: each / script for name, each in found.items()}


def main(cases=300, first=0, *chosen):
    costs, seeds = defaultdict(list), range(int(first), int(first) + int(cases))
    with ProcessPoolExecutor(initializer=start_quickly) as pool:
        for found in pool.map(partial(timed, chosen), seeds):
            for name, each in found.items():
                costs[name].append(each)
    for name, each in costs.items():
        worst = ", ".join(f"{each[place]:.0f} (case {seeds[place]})" for place in np.argsort(each)[::-1][:3])
        print(f"{name}: median {np.median(each):.0f}; worst {worst}")
    return any(np.median(each) > MEDIAN_GOAL or max(each) > WORST_GOAL for each in costs.values())


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
