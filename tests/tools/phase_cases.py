"""Random cases in which a stream flows through and changes phase, and what must hold for each one's answer.

python -m tests.tools.phase_cases [COUNT [FIRST]]
"""

import sys
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from pytest import approx

import hxsize
from hxsize.properties.library import _coolprop, start_quickly
from tests.tools.random_cases import PLAIN, _log_uniform

# The fluid, its name in CoolProp, and a range of saturation temperatures.
SUBSTANCES = [
    ("water", "Water", 320, 600),
    ("ammonia", "Ammonia", 245, 380),
    ("R134a", "R134a", 255, 360),
    ("R290", "Propane", 240, 355),
    ("R32", "R32", 240, 335),
    ("R1234yf", "R1234yf", 250, 350),
    ("R245fa", "R245fa", 290, 410),
    ("R410A", "R410A", 240, 330),
    ("R407C", "R407C", 250, 340),
    ("carbon dioxide", "CO2", 255, 298),
    ("toluene", "Toluene", 370, 550),
    ("nitrogen", "Nitrogen", 100, 120),
]


def props(*given):
    return _coolprop().CoolProp.PropsSI(*given)


def _inlet(random, name, key, pressure, heated):
    if random.random() < 0.5:
        return {"fluid": name, "inlet_quality": random.choice([float(not heated), random.uniform(0, 1)]).item()}
    beyond = props("T", "P", pressure, "Q", int(not heated), key) + random.uniform(1, 25) * (-1 if heated else 1)
    fluid = "steam" if name == "water" and not heated else name
    return {"fluid": fluid, "inlet_temperature": f"{beyond} K", "phase_change": True}


def changing_case(seed):
    """A case, its changing side and that fluid's name in CoolProp. Its heat is 0.1 to 3 times the latent heat."""
    random = np.random.default_rng([seed, 2])
    name, key, low, high = SUBSTANCES[random.integers(len(SUBSTANCES))]
    saturation, heated, bore = random.uniform(low, high), random.random() < 0.5, _log_uniform(random, 0.005, 0.05)
    pressure, difference = props("P", "T", saturation, "Q", 1, key), _log_uniform(random, 3, 30)
    latent = props("H", "P", pressure, "Q", 1, key) - props("H", "P", pressure, "Q", 0, key)
    build = random.choice(["stream"] * 6 + ["bath", "bath", "flux", "given U", "loss", "vapour"])
    side = "annulus" if build in ("stream", "given U", "loss") and random.random() < 0.4 else "tube"
    shell, far = 1.15 * bore * random.uniform(1.25, 1.9), saturation + (difference if heated else -difference - 6)
    area = np.pi / 4 * (bore**2 if side == "tube" else shell**2 - (1.15 * bore) ** 2)
    flow = area * min(_log_uniform(random, 15, 700), 30 * props("D", "P", pressure, "Q", 1, key))
    heat = flow * latent * _log_uniform(random, 0.1, 3)
    length = min(heat / (900 * difference * np.pi * bore), 2000 * bore)
    geometry = {"tube_inner_diameter": f"{bore} m", "tube_outer_diameter": f"{1.15 * bore} m", "wall": "50 W/m K"}
    geometry |= {"length": f"{length} m", "roughness": f"{random.choice([0, 0, 4.6e-5])} m"}
    tables = {"geometry": geometry, side: _inlet(random, name, key, pressure, heated)}
    tables[side] |= {"pressure": f"{pressure} Pa", "flow": f"{flow} kg/s"}
    if build == "flux":
        tables["outside"] = {"power": f"{min(heat, flow * latent) * random.uniform(0.1, 0.3) * (2 * heated - 1)} W"}
        tables[side] = {key: each for key, each in tables[side].items() if key != "inlet_temperature"}
        tables[side]["inlet_quality"] = random.uniform(0, 0.72) if heated else random.uniform(0.29, 1)
    elif build == "bath":
        tables["outside"] = {"temperature": f"{far} K", "coefficient": f"{_log_uniform(random, 100, 1e5)} W/m2K"}
    else:
        other = {"fluid": PLAIN, "inlet_temperature": f"{far} K"}
        room = np.pi / 4 * (shell**2 - 0.3225 * bore**2) - area
        other["flow"] = f"{min(heat / (4000 * difference) * _log_uniform(random, 0.5, 10), 2500 * room)} kg/s"
        if 280 < min(far, saturation - 25) < max(far, saturation + 25) < 470:
            other |= {"fluid": "water", "pressure": "30 bar"}
        if build == "vapour" and heated and far > 290:
            other = {"fluid": "steam", "condensing": True, "inlet_temperature": f"{far} K"}
        tables["annulus" if side == "tube" else "tube"] = other
        geometry |= {"shell_inner_diameter": f"{shell} m"}
        geometry |= {"arrangement": "counterflow" if random.random() < 0.8 else "parallel"}
        geometry |= {"overall_coefficient": "900 W/m2K"} if build == "given U" else {}
        geometry |= ({"tube_branches": 2}, {"annulus_branches": 2}, *[{}] * 8)[random.integers(10)]
        tables |= (
            {"outside": {"temperature": f"{saturation - 10} K", "coefficient": "10 W/m2K"}} if build == "loss" else {}
        )
    if (layout := random.random()) < 0.2:
        geometry["leg_length"] = f"{length / random.uniform(1, 5)} m"
    elif layout < 0.35 and "arrangement" not in geometry:
        geometry["orientation"] = "upflow" if heated else "downflow"
    return hxsize.Case.from_dict(tables), side, key


def enthalpy(key, pressure, temperature, quality):
    return props("H", "P", pressure, *(("T", temperature) if quality is None else ("Q", quality)), key)


def energy_error(rating, side, key):
    """By CoolProp's own enthalpies at both ends, as a share of the duty."""
    result = rating.to_dict()
    stream, pressures = result[side], ("inlet", "outlet" if rating.si.stream(side).outlet_ratio > 0 else "inlet")
    first, last = (
        enthalpy(key, stream[f"{at}_pressure_Pa"], stream[f"{end}_temperature_K"], stream[f"{end}_quality"])
        for end, at in zip(("inlet", "outlet"), pressures, strict=True)
    )
    gain = (last - first) * stream["flow_kg_s"] + (result["loss_W"] or 0.0) * (side == "annulus")
    return abs(abs(gain) - result["duty_W"]) / (result["duty_W"] + 1e3 * stream["flow_kg_s"])


def examine(seed, fine=512):
    """What became of a case, and how far its duty lies from a fine grid's and from CoolProp's enthalpies."""
    warnings.simplefilter("error", RuntimeWarning)
    try:
        case, side, key = changing_case(seed)
        rating = hxsize.rate(case)
    except (hxsize.CaseError, hxsize.NoSolution) as error:
        return "did not converge" if "converge" in str(error) else "refused", 0.0, 0.0
    if np.isnan(rating.si.stream(side).outlet_ratio):
        return "runs out of pressure", 0.0, energy_error(rating, side, key)
    zones, fine = rating.streams[side].zones, hxsize.rate(case.replace({"segments": fine}))
    assert sum(zone.si.duty for zone in zones) == approx(rating.si.duty)
    assert sum(zone.si.length for zone in zones) == approx(rating.si.length)
    changes = any(zone.phase == "two-phase" for zone in zones)
    return (
        "changes phase" if changes else "keeps its phase",
        abs(rating.si.duty / fine.si.duty - 1),
        energy_error(rating, side, key),
    )


def _noting(seed):
    try:
        found = examine(seed)
    except Exception as error:
        found = f"FAILED with {error!r:.150}", 0.0, 0.0
    if found[0].startswith(("FAILED", "did not")) or found[1] > 3e-3 or found[2] > 1e-3:
        print(seed, *found, flush=True)
    return found


def main(count=2000, first=0):
    with ProcessPoolExecutor(initializer=start_quickly) as pool:
        outcomes, grid, energy = zip(*pool.map(_noting, range(first, first + count), chunksize=10), strict=True)
    print(dict(Counter(outcomes)), f"worst against a fine grid {max(grid):.3%}, and against CoolProp {max(energy):.3%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
