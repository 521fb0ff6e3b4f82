"""What an empty field shows: a value that suits it, in the units in use."""

from hxsize.case.schema.paths import numeric
from hxsize.core.sides import SIDES
from hxsize.units import kinds
from hxsize.units.kinds import System

# In SI and in US units, by the end of the field's path. The longest that fits is taken.
_BY_NAME = {
    "fluid": ("water", "water"),
    "outside.fluid": ("air", "air"),
    "like": ("water", "water"),
    "flow": ("3000 kg/h, or 50 L/min", "6000 lb/h, or 15 gpm"),
    "inlet_temperature": ("20 C", "70 F"),
    "outlet_temperature": ("45 C", "115 F"),
    "min_outlet_temperature": ("10 C", "50 F"),
    "min_wall_temperature": ("5 C", "40 F"),
    "max_wall_temperature": ("90 C", "200 F"),
    "design_temperature": ("150 C", "300 F"),
    "outside.temperature": ("10 C", "50 F"),
    "standard_conditions.temperature": ("15 C", "60 F"),
    "standard_conditions.pressure": ("1.013 bara", "14.7 psia"),
    "design_pressure": ("10 barg", "150 psig"),
    "min_velocity": ("1 m/s", "3 ft/s"),
    "inlet_quality": ("0.25", "0.25"),
    "outlet_quality": ("0", "0"),
    "tube_size": ("DN25 sch 40", "1 in sch 40"),
    "shell_size": ("DN50 sch 40", "2 in sch 40"),
    "tube_inner_diameter": ("16 mm", "0.62 in"),
    "tube_outer_diameter": ("19 mm", "0.75 in"),
    "shell_inner_diameter": ("32 mm", "1.25 in"),
    "shell_outer_diameter": ("38 mm", "1.5 in"),
    "wall_thickness": ("1.6 mm", "0.065 in"),
    "corrosion_allowance": ("1.5 mm", "0.0625 in"),
    "roughness": ("0.045 mm", "0.0018 in"),
    "tube_pitch": ("24 mm", "0.94 in"),
    "nozzle_diameter": ("25 mm", "1 in"),
    "wall": ("carbon steel", "carbon steel"),
    "fins.material": ("copper", "copper"),
    "fins.count": ("20", "20"),
    "fins.height": ("12 mm", "0.5 in"),
    "thickness": ("0.9 mm", "0.035 in"),
    "insulation.thickness": ("25 mm", "1 in"),
    "insulation.material": ("mineral wool", "mineral wool"),
    "soil.conductivity": ("clay", "clay"),
    "depth": ("1 m", "3 ft"),
    "length": ("12 m", "40 ft"),
    "leg_length": ("6 m", "20 ft"),
    "coil.diameter": ("250 mm", "10 in"),
    "coil.pitch": ("40 mm", "1.5 in"),
    "twist_ratio": ("4", "4"),
    "contraction_ratio": ("10", "10"),
    "emissivity": ("0.8", "0.8"),
    "humidity": ("60 %", "60 %"),
    "overdesign": ("15 %", "15 %"),
    "confidence": ("0.95", "0.95"),
    "coefficient_factor": ("0.9", "0.9"),
    "outside.coefficient": ("10 W/m2K", "2 Btu/h ft2 F"),
    "consistency": ("20", "20"),
    "flow_index": ("0.3", "0.3"),
    "viscosity_100": ("7 cSt", "7 cSt"),
    "api": ("30", "30"),
    "segments": ("64", "64"),
    "transition": ("[2300, 4000]", "[2300, 4000]"),
    "accept": ("wall-freezing", "wall-freezing"),
    "by_mole": ("{ nitrogen = 79, oxygen = 21 }",) * 2,
    "by_mass": ("{ toluene = 60, benzene = 40 }",) * 2,
}
# For one kind of stream.
_BY_STREAM = {
    "steam": {
        "fluid": ("steam", "steam"),
        "inlet_temperature": ("140 C", "285 F"),
        "flow": ("200 kg/h", "450 lb/h"),
        "fouling": ("0.0001 m2K/W", "0.0005 h ft2 F/Btu"),
    },
    "changing": {
        "fluid": ("R134a", "R134a"),
        "flow": ("200 kg/h", "450 lb/h"),
        "inlet_temperature": ("70 C", "160 F"),
        "pressure": ("12 bara", "175 psia"),
    },
}

_BY_KIND = {
    kinds.TEMPERATURE: ("40 C", "100 F"),
    kinds.DIFFERENCE: ("5 K", "10 F"),
    kinds.AREA: ("2 m2", "20 ft2"),
    kinds.PRESSURE: ("3 barg", "45 psig"),
    kinds.PRESSURE_DROP: ("0.7 bar", "10 psi"),
    kinds.VELOCITY: ("3 m/s", "10 ft/s"),
    kinds.POWER: ("10 kW", "35000 Btu/h"),
    kinds.HEAT_FLUX: ("8 kW/m2", "2500 Btu/h ft2"),
    kinds.COEFFICIENT: ("800 W/m2K", "150 Btu/h ft2 F"),
    kinds.FOULING: ("0.0002 m2K/W", "0.001 h ft2 F/Btu"),
    kinds.CONDUCTIVITY: ("0.14 W/m K", "0.08 Btu/h ft F"),
    kinds.DENSITY: ("875 kg/m3", "55 lb/ft3"),
    kinds.SPECIFIC_HEAT: ("2.1 kJ/kg K", "0.5 Btu/lb F"),
    kinds.EXPANSION: ("7e-4 1/K", "4e-4 1/F"),
}


def hint(path: str, system: System) -> str:
    """Empty for a field that takes any words."""
    place = int(system == "us")
    if path.startswith("uncertainty."):
        return ("1 K", "2 F")[place] if "temperature" in path else "5 %"
    if ends := [name for name in _BY_NAME if f".{path}".endswith((f".{name}", f"_{name}"))]:
        return _BY_NAME[max(ends, key=len)][place]
    if (amount := numeric(path)) is None:
        return ""
    kind = amount.kinds[0]
    return "2" if kind == kinds.NUMBER else _BY_KIND.get(kind, (kind.example, kind.example))[place]


def hints(path: str) -> dict[str, tuple[str, str]]:
    """In SI and in US units: for any stream, and for each kind of stream that has its own."""
    side, _, key = path.partition(".")
    own = {kind: each[key] for kind, each in _BY_STREAM.items() if side in SIDES and key in each}
    return {"any": (hint(path, "si"), hint(path, "us")), **own}
