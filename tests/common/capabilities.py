"""All that a case can state, each as a change to an ordinary double pipe.

A new capability joins every check, alone and beside each other one, with one entry in `CAPABILITIES`.
"""

from itertools import combinations
from zlib import crc32

import numpy as np

import hxsize

PIPES = [("3/4 in sch 40", "1-1/2 in sch 40"), ("1 in sch 40", "2 in sch 40"), ("1-1/4 in sch 40", "2-1/2 in sch 40")]
TABLE = {
    "temperature": ["0 C", "80 C", "200 C"],
    "density": ["880 kg/m3", "830 kg/m3", "760 kg/m3"],
    "specific_heat": "2.1 kJ/kg K",
    "viscosity": ["30 cP", "3 cP", "0.8 cP"],
    "conductivity": "0.13 W/m K",
}


DAMP_GAS = {"by_mole": {"nitrogen": 84.9, "carbon dioxide": 15, "water": 0.1}}
PASTE = {"like": "water", "temperature": ["20 C", "80 C"], "consistency": [0.4, 0.1], "flow_index": 0.6}
CREAM = {"water": 74, "protein": 2.7, "fat": 19, "carbohydrate": 3.7, "ash": 0.6}
NO_TARGET_WANTED = {"confidence": 0.9}


class Draw:
    """Seeded values, and the case as it is so far."""

    def __init__(self, names, seed):
        self.random = np.random.default_rng([seed, crc32(" ".join(names).encode())])
        tube, shell = self.pick(*PIPES)
        hot, cold = self.value(60, 90, "C"), self.value(8, 30, "C")
        inlets = (cold, hot) if self.random.random() < 0.6 else (hot, cold)
        streams = {
            side: {
                "fluid": "water",
                "flow": self.value(0.3, 1.2, "kg/s"),
                "inlet_temperature": inlet,
                "pressure": "5 bar",
            }
            for side, inlet in zip(("tube", "annulus"), inlets, strict=True)
        }
        geometry = {"tube_size": tube, "shell_size": shell, "wall": "carbon steel", "length": self.value(4, 14, "m")}
        self.case = hxsize.Case.from_dict({"geometry": geometry, **streams}).replace({"tube.fouling": "1e-4 m2K/W"})

    def pick(self, *options):
        return options[self.random.integers(len(options))]

    def value(self, low, high, unit=""):
        return f"{self.random.uniform(low, high):.4g} {unit}".strip()

    def stream(self, side=None, **keys):
        """Changes to one stream; to either, if none is named."""
        side = side or self.pick(*self.case.streams)
        return {f"{side}.{name}": value for name, value in keys.items()}

    def vapour(self, side):
        return {side: {"fluid": "steam", "condensing": True, "pressure": self.value(1.5, 3.5, "bar")}}

    def changing(self, side, **keys):
        """It lies between the two usual inlet temperatures, and replaces the stream that it can."""
        other = self.case.get(f"{'annulus' if side == 'tube' else 'tube'}.inlet_temperature")
        far = other or self.case.get("outside.temperature") or 300.0
        heated = far > 320.0 or (self.case.get("outside.heat_flux") or self.case.get("outside.power") or 0.0) > 0.0
        stream = {"fluid": self.pick("R134a", "R407C"), "flow": self.value(0.08, 0.2, "kg/s"), **keys}
        if keys:
            return {side: stream | {"inlet_temperature": "45 C", "inlet_quality": 0.2 if heated else 1.0}}
        ends = {"pressure": "17 bar", "inlet_temperature": "25 C" if heated else "85 C", "phase_change": True}
        return {side: stream | ends}

    def changed(self):
        """A target on how a stream leaves that has changed phase."""
        case = self.case.replace(changes := self.changing("tube"))
        found, share = hxsize.rate(case).si.tube, self.random.uniform(0.7, 1.0)
        aims = {"subcooling": f"{share * found.subcooling} K", "superheat": f"{share * found.superheat} K"}
        aim = next(({name: each} for name, each in aims.items() if getattr(found, name) > 0), None)
        ((name, value),) = (aim or {"outlet_quality": round(found.outlet_quality, 2)}).items()
        return changes | {"target": {f"tube_{name}": value}}

    def single(self, **outside):
        gone = ("annulus", "geometry.shell_size", "geometry.annulus_branches", "geometry.nozzle_diameter")
        return dict.fromkeys(gone) | {"outside": outside}

    def room(self, **outside):
        return {"outside": {"temperature": self.value(2, 25, "C"), **outside}}

    @property
    def rating(self):
        return hxsize.rate(self.case)

    def outlet(self, side, share=None):
        """One that takes about the unit's own heat: a little less, or a little more."""
        stream, share = self.rating.si.stream(side), share or self.random.uniform(0.7, 1.05)
        return f"{stream.inlet_temperature + share * (stream.outlet_temperature - stream.inlet_temperature)} K"

    def duty(self):
        return f"{self.rating.si.duty * self.random.uniform(0.7, 1.05)} W"

    def limits(self):
        side = self.pick(*self.case.streams)
        found, share = self.rating.si.stream(side), self.random.uniform(0.9, 1.6)
        limits = {"max_pressure_drop": (found.pressure_drop, "Pa"), "max_velocity": (found.velocity, "m/s")}
        return {f"{side}.{name}": f"{share * value} {unit}" for name, (value, unit) in limits.items() if value > 0}

    def temperature_limits(self):
        side = self.pick(*(side for side, stream in self.case.streams.items() if stream.form.keeps_its_phase), "tube")
        found = self.rating.si.stream(side)
        heated = found.outlet_temperature > found.inlet_temperature
        end, wall = ("max", found.hottest_wall + 1) if heated else ("min", found.coldest_wall - 1)
        limits = {f"{side}.{end}_outlet_temperature": self.outlet(side, self.random.uniform(0.9, 1.2))}
        return limits | ({f"{side}.{end}_wall_temperature": f"{wall} K"} if wall > 0 else {})

    def seasons(self):
        """Each stream a little colder or slower, and a case with no target."""
        cases = {}
        for side, stream in self.case.streams.items():
            if stream.form.keeps_its_phase:
                cases[f"{side} 1.5 K warmer"] = {f"{side}.inlet_temperature": f"{stream.inlet_temperature + 1.5} K"}
            if stream.flow:
                cases["turndown"] = {f"{side}.flow": self.value(50, 80, "%")}
        return {"cases": cases | {"idle": {"target": "none", "tube.fouling": "2e-4 m2K/W"}}}

    def supply(self, least=1.02, most=1.6):
        changes = self.vapour("annulus")
        drawn = hxsize.rate(self.case.replace(changes)).si.annulus.flow
        return {"annulus": changes["annulus"] | {"flow": f"{drawn * self.random.uniform(least, most)} kg/s"}}


# Two are applied in this order, so those that read the rating come last.
CAPABILITIES = {
    "plain": lambda d: {},
    "single tube": lambda d: d.single(temperature=d.value(35, 55, "C"), coefficient="900 W/m2K"),
    "held surface": lambda d: d.single(temperature=d.value(35, 55, "C")),
    "heat flux": lambda d: d.single(heat_flux=d.pick("6 kW/m2", "-1 kW/m2", "400 W/m")),
    "power": lambda d: d.single(power=d.value(0.5, 3, "kW")),
    "line in air": lambda d: d.single(temperature="3 C", fluid="air", velocity=d.value(0, 5, "m/s")),
    "buried line": lambda d: d.single(temperature="5 C", soil={"conductivity": "clay", "depth": "1 m"}),
    "laminar oil": lambda d: d.stream(fluid="ISO VG 46", flow=d.value(0.1, 0.4, "kg/s")),
    "transition": lambda d: d.stream("tube", fluid="ethylene glycol 50 wt%", flow=d.value(0.1, 0.25, "kg/s")),
    "gas": lambda d: d.stream(fluid="air", flow=d.value(0.02, 0.06, "kg/s"), pressure="8 bar"),
    "supercritical": lambda d: d.stream("tube", fluid="carbon dioxide", flow="0.1 kg/s", pressure="100 bar"),
    "wet wall": lambda d: (
        d.stream(fluid="steam", flow="0.15 kg/s", pressure="8 bar", inlet_temperature="380 C")
        | {"geometry.length": "1 m"}
    ),
    "friction's heat": lambda d: d.stream(fluid="ISO VG 1500", flow="1 kg/s", pressure="150 bar"),
    "conducting wall": lambda d: (
        d.stream("tube", flow="3 g/s") | {"geometry.wall": "copper", "geometry.length": "0.4 m"}
    ),
    "listed liquid": lambda d: d.stream(fluid="1-butanol"),
    "gas mixture": lambda d: d.stream(fluid=DAMP_GAS, flow=d.value(0.02, 0.06, "kg/s"), pressure="8 bar"),
    "standard volume": lambda d: d.stream(fluid="natural gas", flow=d.value(100, 300, "Nm3/h"), pressure="9 bar"),
    "liquid mixture": lambda d: d.stream(fluid={"by_mass": {"toluene": 60, "n-heptane": 40}}),
    "food": lambda d: d.stream(fluid=d.pick("milk", "wort 14 Plato", {"food": CREAM, "viscosity": "5 cP"})),
    "like another fluid": lambda d: d.stream(
        fluid={"like": "water", "viscosity": "3 cP", "viscosity_temperature": "20 C"}
    ),
    "thick product": lambda d: d.stream(fluid=d.pick("ketchup", "manure"), pressure="20 bar"),
    "own flow curve": lambda d: d.stream(fluid=PASTE, pressure="20 bar"),
    "fouling by service": lambda d: d.stream(fouling="river water"),
    "thin wall": lambda d: {"geometry.tube_size": None, "geometry.wall": None, "geometry.tube_inner_diameter": "25 mm"},
    "own properties": lambda d: d.stream(fluid=TABLE),
    "velocity": lambda d: d.stream(flow=d.value(0.5, 2, "m/s")),
    "volume flow": lambda d: d.stream(flow=d.value(15, 60, "L/min")),
    "named method": lambda d: d.stream("tube", method=d.pick("gnielinski", "sieder-tate", "churchill")),
    "given h": lambda d: d.stream(coefficient=d.value(800, 5000, "W/m2K")),
    "calibration": lambda d: d.stream("tube", coefficient_factor=0.85, transition=[2500, 3600]),
    "steam in the shell": lambda d: d.vapour("annulus"),
    "steam in the tube": lambda d: d.vapour("tube"),
    "phase change in the tube": lambda d: d.changing("tube"),
    "phase change in the shell": lambda d: d.changing("annulus"),
    "inlet quality": lambda d: d.changing("tube", fouling="1e-4 m2K/W"),
    "parallel flow": lambda d: {"geometry.arrangement": "parallel"},
    "vertical": lambda d: {"geometry.orientation": d.pick("upflow", "downflow")},
    "hairpins": lambda d: {"geometry.leg_length": "3 m", "geometry.hairpins": 2},
    "branches": lambda d: {f"geometry.{d.pick(*d.case.streams)}_branches": 2},
    "fittings": lambda d: {"geometry.inlet": d.pick("re-entrant", "bell-mouth"), "geometry.roughness": "0.046 mm"},
    "nozzles": lambda d: {"geometry.nozzle_diameter": "25 mm"},
    "bundle": lambda d: {"geometry.tubes": 3, "geometry.shell_size": "4 in sch 40"},
    "pitch": lambda d: {"geometry.tubes": 3, "geometry.shell_size": "4 in sch 40", "geometry.tube_pitch": "45 mm"},
    "creeping bends": lambda d: d.stream(fluid="ISO VG 680", flow="0.1 kg/s") | {"geometry.leg_length": "2 m"},
    "fins": lambda d: {"geometry.fins": {"count": 16, "height": "5 mm", "thickness": "0.9 mm"}},
    "tape": lambda d: {"geometry.tape": {"twist_ratio": d.value(3, 6), "thickness": "0.8 mm"}},
    "coil": lambda d: {"geometry.coil": {"diameter": d.value(0.6, 2, "m"), "pitch": "150 mm"}},
    "published coil": lambda d: {"geometry.coil": {"diameter": "1 m"}, "tube.method": "gnielinski-coil"},
    "given U": lambda d: {"geometry.overall_coefficient": d.value(300, 1200, "W/m2K")},
    "area alone": lambda d: {"geometry": {"overall_coefficient": "800 W/m2K", "area": d.value(0.5, 2, "m2")}},
    "loss": lambda d: d.room(fluid="air", velocity=d.value(0, 5, "m/s")),
    "insulation": lambda d: d.room(fluid="air") | {"geometry.insulation": {"thickness": "25 mm", "material": "PIR"}},
    "uncertain inputs": lambda d: {"uncertainty": {"tube.fouling": "30 %", "geometry.wall": "10 %"}},
    "steam supply": Draw.supply,
    "throttled supply": lambda d: d.supply(0.6, 0.95),
    "all to condense": lambda d: d.supply(0.7, 1.0) | {"target": NO_TARGET_WANTED},
    "brine": lambda d: d.stream(fluid="calcium chloride 25%", inlet_temperature=d.value(-22, -5, "C")),
    "high pressure": lambda d: d.stream(pressure=d.value(100, 260, "bar")) | {"geometry.corrosion_allowance": "0.5 mm"},
    "wall too hot": lambda d: {"geometry.wall": "PVC"},
    "accepted hazards": lambda d: d.stream(design_pressure="400 bar") | {"accept": ["strength", "collapse"]},
    "valve": lambda d: {"annulus.control": "valve"},
    "steam valve": lambda d: {"annulus": d.vapour("annulus")["annulus"] | {"control": "valve"}},
    "bypass": lambda d: d.stream(control="bypass"),
    "operating cases": Draw.seasons,
    "limits": Draw.limits,
    "temperature limits": Draw.temperature_limits,
    "limits alone": lambda d: d.temperature_limits() | {"target": NO_TARGET_WANTED},
    "duty": lambda d: {"target.duty": d.duty()},
    "annulus outlet": lambda d: {"target.annulus_outlet_temperature": d.outlet(list(d.case.streams)[-1])},
    "target on the phase": Draw.changed,
    "approach": lambda d: {"target.approach": d.value(20, 28, "K")},
    "overdesign": lambda d: {"target.overdesign": d.value(5, 25, "%")},
    "flow from the target": lambda d: {
        "target": {"duty": d.duty(), "tube_outlet_temperature": d.outlet("tube")},
        "tube.flow": None,
    },
}
ALONE = [(name,) for name in CAPABILITIES]
PAIRS = list(combinations(list(CAPABILITIES)[1:], 2))


def drawn(names, seed):
    """A case that has these capabilities, and a question. It is refused if they cannot stand together."""
    draw = Draw(names, seed)
    for name in names:
        draw.case = draw.case.replace(CAPABILITIES[name](draw))
    if draw.case.target.given().keys() - {"overdesign"}:
        return draw.case
    aim = (
        {"duty": draw.duty()}
        if not draw.case.tube.form.keeps_its_phase
        else {"tube_outlet_temperature": draw.outlet("tube")}
    )
    return draw.case.replace({"target": draw.case.target.to_dict() | aim})
