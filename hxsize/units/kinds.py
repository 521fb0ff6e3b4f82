"""The kinds of quantity. A field's kind settles what its unit means."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

System = Literal["si", "us"]


@dataclass(frozen=True)
class Kind:
    name: str
    unit: str  # inside hxsize, as Pint spells it
    suffix: str  # of a JSON key
    si: str  # shown to people
    us: str
    example: str
    written: str = ""  # a unit that a case takes for it, where Pint's would mean another kind

    def shown_in(self, system: System) -> str:
        return self.us if system == "us" else self.si

    def of(self, value: float, digits: int = 3) -> "Dimensioned":
        return Dimensioned(value, self, digits)


class Dimensioned(NamedTuple):
    """An SI value for a message, which shows it in the reader's units."""

    value: float
    kind: Kind
    digits: int


TEMPERATURE = Kind("temperature", "K", "_K", "°C", "°F", "80 degC")
DIFFERENCE = Kind("temperature difference", "K", "_K", "K", "°F", "1 K")
LENGTH = Kind("length", "m", "_m", "m", "ft", "6 m")
DIAMETER = Kind("length", "m", "_m", "mm", "in", "19 mm")
AREA = Kind("area", "m**2", "_m2", "m²", "ft²", "2 m2")
MASS = Kind("mass", "kg", "_kg", "kg", "lb", "100 kg")
MASS_FLOW = Kind("mass flow", "kg/s", "_kg_s", "kg/s", "lb/h", "0.3 kg/s")
VOLUME_FLOW = Kind("volume flow", "m**3/s", "_m3_s", "m³/h", "gpm", "20 L/min")
# Volumes of a gas at a reference state.
NORMAL_FLOW = Kind("normal volume flow", "m**3/s", "_Nm3_s", "Nm³/h", "Nm³/h", "20 Nm3/h", "Nm3/s")
STANDARD_FLOW = Kind("standard volume flow", "m**3/s", "_Sm3_s", "Sm³/h", "Sm³/h", "", "Sm3/s")
US_STANDARD_FLOW = Kind("US standard volume flow", "m**3/s", "_Sm3_s", "scfm", "scfm", "", "scfm")
PRESSURE = Kind("pressure", "Pa", "_Pa", "bara", "psia", "3 bar")
# With no word on gauge or absolute, it is gauge from 1 atm up, as the trade means it.
DESIGN_PRESSURE = Kind("design pressure", "Pa", "_Pa", "bara", "psia", "10 barg", "Pa(a)")
GAUGE_PRESSURE = Kind("pressure over the atmosphere's", "Pa", "_Pa", "barg", "psig", "3 barg")
PRESSURE_DROP = Kind("pressure drop", "Pa", "_Pa", "kPa", "psi", "0.7 bar")
DURATION = Kind("duration", "s", "_s", "s", "s", "60 s")
STRESS = Kind("stress", "Pa", "_Pa", "Pa", "Pa", "15 Pa")
SHEAR_RATE = Kind("shear rate", "1/s", "_1_s", "1/s", "1/s", "100 1/s")
VELOCITY = Kind("velocity", "m/s", "_m_s", "m/s", "ft/s", "3 m/s")
MOMENTUM_FLUX = Kind("momentum flux", "Pa", "_Pa", "kg/m s²", "lb/ft s²", "2230 kg/m s2")
POWER = Kind("power", "W", "_W", "kW", "Btu/h", "10 kW")
HEAT_FLUX = Kind("heat flux", "W/m**2", "_W_m2", "kW/m²", "Btu/h ft²", "8 kW/m2")
HEAT_PER_LENGTH = Kind("heat flow for each metre", "W/m", "_W_m", "W/m", "Btu/h ft", "-85 W/m")
COEFFICIENT = Kind("heat transfer coefficient", "W/(m**2*K)", "_W_m2K", "W/m²K", "Btu/h ft² °F", "800 W/m2K")
CONDUCTANCE = Kind("thermal conductance", "W/K", "_W_K", "W/K", "Btu/h °F", "600 W/K")
FOULING = Kind("fouling resistance", "m**2*K/W", "_m2K_W", "m²K/W", "h ft² °F/Btu", "2e-4 m2K/W")
CONDUCTIVITY = Kind("thermal conductivity", "W/(m*K)", "_W_mK", "W/m K", "Btu/h ft °F", "16 W/m K")
DENSITY = Kind("density", "kg/m**3", "_kg_m3", "kg/m³", "lb/ft³", "875 kg/m3")
SPECIFIC_HEAT = Kind("specific heat", "J/(kg*K)", "_J_kgK", "kJ/kg K", "Btu/lb °F", "2.1 kJ/kg K")
VISCOSITY = Kind("viscosity", "Pa*s", "_Pa_s", "mPa s", "cP", "2 cP")
KINEMATIC_VISCOSITY = Kind("kinematic viscosity", "m**2/s", "_m2_s", "cSt", "cSt", "46 cSt")
MOLAR_ENERGY = Kind("molar energy", "J/mol", "_J_mol", "kJ/mol", "kJ/mol", "25 kJ/mol")
EXPANSION = Kind("expansion coefficient", "1/K", "_1_K", "1/K", "1/°F", "7e-4 1/K")
SHARE = Kind("percentage", "dimensionless", "", "%", "%", "5 %")
NUMBER = Kind("number", "dimensionless", "", "", "", "1.5")
