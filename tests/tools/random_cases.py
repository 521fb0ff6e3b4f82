"""Random cases over the whole space, and what must hold for each one's answer."""

import re

import numpy as np

import hxsize
from hxsize.case.catalogue.materials import INSULANTS
from hxsize.correlations.inlets import INLETS
from hxsize.correlations.methods import METHODS
from hxsize.properties.library import _coolprop

PLAIN = {"density": "1000 kg/m3", "specific_heat": "4000 J/kg K", "viscosity": "1 cP", "conductivity": "0.6 W/m K"}
THICK = {"temperature": ["260 K", "460 K"], "density": ["950 kg/m3", "820 kg/m3"], "viscosity": ["5000 cP", "2 cP"]}
# The fluid, its pressure, a range in which it keeps its phase, and its name in CoolProp.
FLUIDS = [
    ("water", 1e6, 274, 450, "Water"),
    ("seawater", 5e5, 275, 390, "INCOMP::MITSW[0.035]"),
    ("ethylene glycol 50 wt%", 3e5, 240, 372, "INCOMP::MEG-50%"),
    ("propylene glycol 40 vol%", 3e5, 255, 372, "INCOMP::APG-40%"),
    ("toluene", 1e6, 220, 480, "Toluene"),
    ("INCOMP::T66", 5e5, 275, 600, "INCOMP::T66"),
    ("air", 1e5, 150, 1000, "Air"),
    ("hydrogen", 3e6, 100, 800, "Hydrogen"),
    ("steam", 1e4, 330, 900, "Water"),
    ("carbon dioxide", 8e6, 250, 450, "CO2"),
    ({"viscosity_40": "46 cSt", "viscosity_100": "6.8 cSt", "density_15": "875 kg/m3"}, 1e5, 250, 520, None),
    ({"viscosity_40": "680 cSt", "viscosity_100": "40 cSt", "density_15": "900 kg/m3"}, 1e5, 265, 520, None),
    (PLAIN | THICK, 1e5, 260, 460, None),
    (PLAIN, 1e5, 200, 600, None),
]
_MAY_BE_NULL = {
    "friction_heat_W",
    "pressure_rating_Pa",
    "outlet_pressure_Pa",
    "inlet_quality",
    "outlet_quality",
    "subcooling_K",
    "superheat_K",
    "dean_number",
    "wall_shear_rate_1_s",
    "apparent_viscosity_Pa_s",
    "start_pressure_Pa",
}
VAPOURS = [("steam", 280, 630), ("steam", 280, 630), ("ammonia", 220, 395), ("R134a", 200, 365), ("toluene", 280, 580)]


def _log_uniform(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def _geometry(random, double):
    bore = _log_uniform(random, 0.004, 0.15)
    geometry = {
        "tube_inner_diameter": f"{bore} m",
        "tube_outer_diameter": f"{1.15 * bore} m",
        "wall": f"{_log_uniform(random, 10, 400)} W/m K",
        "length": f"{100 * bore} m",
        "inlet": str(random.choice(list(INLETS))),
        "orientation": str(random.choice(["horizontal", "horizontal", "upflow", "downflow"])),
    }
    if double:
        build, shell = random.integers(10), 1.15 * bore * random.uniform(1.15, 2.5)
        extra = [
            {"tubes": 3},
            {"fins": {"count": 12, "height": f"{(shell - 1.15 * bore) / 2.5} m", "thickness": f"{bore / 30} m"}},
            {"tube_branches": 2},
            {"annulus_branches": 3},
        ]
        geometry |= extra[build] if build < len(extra) else {}
        geometry["shell_inner_diameter"] = f"{shell * (2.2 if build == 0 else 1)} m"
        geometry["arrangement"] = "counterflow" if random.random() < 0.75 else "parallel"
    return geometry, bore


def random_case(seed, sound=True):
    """A case and its fluids. In a sound one, both fluids keep their phase between the two inlet temperatures."""
    random = np.random.default_rng(seed)
    double = random.random() < 0.8
    geometry, bore = _geometry(random, double)
    fluids = dict(
        zip(("tube", "annulus"), (FLUIDS[k] for k in random.integers(len(FLUIDS), size=1 + double)), strict=False)
    )
    low, high = max(f[2] for f in fluids.values()), min(f[3] for f in fluids.values())
    temperatures = random.uniform(*((low, high) if sound else (low - 40, high + 80)), size=2).tolist()
    if random.random() < 0.02:
        temperatures[1] = temperatures[0]
    tables = {"geometry": geometry} | ({} if double else {"outside": {"temperature": f"{temperatures[1]} K"}})
    for (side, fluid), temperature in zip(fluids.items(), temperatures, strict=False):
        methods = ["auto"] * 6 + [
            name for name, method in METHODS.items() if (side == "tube" or method.in_shell) and not method.for_a_coil
        ]
        tables[side] = {
            "fluid": fluid[0],
            "pressure": f"{fluid[1]} Pa",
            "inlet_temperature": f"{temperature} K",
            "flow": "1 kg/s",
            "method": str(random.choice(methods)),
            "fouling": f"{random.choice([0, 0, 2e-4])} m2K/W",
        }
    case = hxsize.Case.from_dict(tables)
    first = hxsize.rate(case.replace({"geometry.length": f"{bore / 1000} m", "segments": 4}))
    flows = {}
    for side in fluids:
        re = _log_uniform(random, 1, 1e6) if random.random() < 0.5 else _log_uniform(random, 1e3, 1.5e4)
        flows[f"{side}.flow"] = f"{re / getattr(first, side).re_in} kg/s"
    case = case.replace(flows)
    ntu = _log_uniform(random, 1e-3, 1e3) if random.random() < 0.5 else _log_uniform(random, 0.2, 10)
    length = float(np.clip(100 * bore * ntu / hxsize.rate(case.replace({"segments": 4})).ntu, bore, 9e5))
    changes = {"geometry.length": f"{length} m"}
    if random.random() < 0.2:
        changes["geometry.leg_length"] = f"{length / random.uniform(1, 8)} m"
    if not double and random.random() < 0.4:
        duty = hxsize.rate(case.replace(changes)).duty.m * (1 if temperatures[1] > temperatures[0] else -1)
        changes["outside.power"] = f"{duty * (0.2 if sound else 2)} W"
    return case.replace(changes), fluids


def _surroundings(random, temperature, horizontal):
    forms = [
        {"fluid": "air"},
        {"fluid": "air", "velocity": f"{_log_uniform(random, 0.1, 20)} m/s"},
        {"coefficient": f"{_log_uniform(random, 3, 3000)} W/m2K"},
        *[{"fluid": "water"}] * (275 < temperature < 370),
        *[{"soil": {"conductivity": "1.5 W/m K", "depth": "2 m"}}] * horizontal,
    ]
    changes = {"outside": {"temperature": f"{temperature} K", **forms[random.integers(len(forms))]}}
    if random.random() < 0.4:
        material = str(random.choice([*INSULANTS, "0.05 W/m K"]))
        changes["geometry.insulation"] = {"thickness": f"{random.uniform(1, 80)} mm", "material": material}
    return changes


def _thick_or_coiled(case, fluids, random):
    """One plain case in five. A thick liquid takes the place of one that has its own properties, and keeps its Re."""
    geometry, side = case.geometry, str(random.choice(list(fluids)))
    if (
        geometry.fins
        or geometry.tubes > 1
        or case.get("outside.soil")
        or case.get("outside.power")
        or random.random() > 0.3
    ):
        return None
    if random.random() < 0.5:
        pipe = geometry.shell_inner_diameter or geometry.tube_outer_diameter
        method = str(random.choice(["auto", "auto", "gnielinski-coil"]))
        changes = {f"{each}.method": method if each == "tube" else "auto" for each in fluids}
        changes["geometry.coil"] = {"diameter": f"{pipe * _log_uniform(random, 4, 3000)} m"}
        return case.replace(changes | dict.fromkeys(("geometry.leg_length", "geometry.orientation")))
    own, index = hxsize.rate(case.replace({"segments": 4})).si.stream(side), random.uniform(0.2, 1.5)
    diameter = (
        geometry.tube_inner_diameter if side == "tube" else geometry.shell_inner_diameter - geometry.tube_outer_diameter
    )
    velocity = _log_uniform(random, 0.01, 3.0)
    rate, stress = 8 * velocity / diameter, 8e3 * velocity**2 / min(own.re_in, 3e4)
    fluid = PLAIN | {
        "viscosity": None,
        "flow_index": index,
        "consistency": float(np.clip(stress / rate**index, 1e-8, 1e5)),
    }
    fluid |= {"yield_stress": f"{min(stress * random.choice([0, 0.3, 5]), 1e5)} Pa", "expansion": "3e-4 1/K"}
    fluid |= {
        "viscosity_temperature": f"{own.inlet_temperature} K",
        "activation_energy": f"{random.uniform(0, 2e4)} J/mol",
    }
    fluids[side] = (fluid, 1e5, 200, 600, None)
    return case.replace({f"{side}.fluid": fluid, f"{side}.flow": f"{velocity} m/s", f"{side}.method": "auto"})


def varied_case(seed):
    """A random case. In about half, a vapour condenses or there is a tape, a coil, a thick liquid or surroundings."""
    (case, fluids), random = random_case(seed), np.random.default_rng([seed, 1])
    low, high = max(f[2] for f in fluids.values()), min(f[3] for f in fluids.values())
    if random.random() < 0.3:
        case = case.replace(_surroundings(random, random.uniform(low, high), case.geometry.orientation == "horizontal"))
    if (special := _thick_or_coiled(case, fluids, np.random.default_rng([seed, 2]))) is not None:
        return special, fluids
    if case.tube.method == "auto" and random.random() < 0.15:
        thickness = f"{case.geometry.tube_inner_diameter * random.uniform(0, 0.1)} m"
        return case.replace({"geometry.tape": {"twist_ratio": random.uniform(2, 10), "thickness": thickness}}), fluids
    side = "tube" if case.geometry.fins or not case.annulus else str(random.choice(list(fluids)))
    other = case.get("annulus.inlet_temperature" if side == "tube" else "tube.inlet_temperature")
    other = other or case.get("outside.temperature")
    name, coldest, hottest = VAPOURS[random.integers(len(VAPOURS))]
    if random.random() < 0.35 and other and max(other, coldest) < min(high, hottest):
        saturation = random.uniform(max(other, coldest), min(high, hottest))
        case = case.replace({side: {"fluid": name, "condensing": True, "inlet_temperature": f"{saturation} K"}})
        fluids = {each: fluid for each, fluid in fluids.items() if each != side}
    return case, fluids


def check(rating, fluids):
    """Energy is conserved by CoolProp's enthalpies, only friction takes a liquid past the inlets, and all is finite."""
    result, case = rating.to_dict(), rating.case
    inlets = [stream.inlet_temperature for stream in case.streams.values()] + [case.get("outside.temperature")]
    ends = [float(each) for each in inlets if each]
    expands = {side: rating.si.stream(side).outlet_ratio > 0 for side in fluids}
    warmed = any(result[side]["friction_heat_W"] is not None for side in case.streams)
    for side, (_, pressure, _, _, name) in fluids.items():
        stream = result[side]
        first, last = stream["inlet_temperature_K"], stream["outlet_temperature_K"]
        assert len(ends) == 1 or any(expands.values()) or warmed or min(ends) - 1e-3 <= last <= max(ends) + 1e-3
        assert {key for key, value in stream.items() if value is None} <= _MAY_BE_NULL
        if name and not (re.search("::[MA][EP]G", name) and max(first, last) > 373.15):  # CoolProp has no hotter glycol
            left, find = stream["outlet_pressure_Pa"] if expands[side] else pressure, _coolprop().CoolProp.PropsSI
            before, after, kept = (
                find("H", "P", p, "T", t, name) for p, t in ((pressure, first), (left, last), (pressure, last))
            )
            loss = ((result["loss_W"] or 0.0) * (side == "annulus") - (stream["friction_heat_W"] or 0.0)) / stream[
                "flow_kg_s"
            ]
            # The tables hold enthalpy to a twentieth of a joule for each kilogram, and expansion's part to 3 %.
            # Carbon dioxide at 80 bar is so near its critical point that it may keep its inlet's pressure.
            allowed = 1e-6 * abs(after - before) + 0.05 + (1.0 if name == "CO2" else 0.03) * abs(after - kept)
            assert abs(abs(after - before + loss) - result["duty_W"] / stream["flow_kg_s"]) <= allowed
    for key, values in result["profile"].items():
        if key.partition("_")[0] in fluids or key.endswith(("_m", "_K", "_m2K")):
            assert None not in values or key.endswith(("quality", "saturation_temperature_K", "pressure_Pa"))
    assert None not in (result["duty_W"], result["u_W_m2K"], result["mean_temperature_difference_K"])
