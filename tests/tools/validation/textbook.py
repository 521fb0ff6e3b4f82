"""Worked examples from textbooks, as cases with the books' own properties, and the answers that they print."""

from dataclasses import dataclass

import hxsize


@dataclass(frozen=True)
class Example:
    """`printed` maps a figure to the book's answer. `as_book` are the changes that follow the book's method."""

    name: str
    tables: dict
    printed: dict
    as_book: dict

    @property
    def case(self):
        return hxsize.Case.from_dict(self.tables)


def fluid(density, specific_heat, viscosity, conductivity, **more):
    return {
        "density": density,
        "specific_heat": specific_heat,
        "viscosity": viscosity,
        "conductivity": conductivity,
    } | more


def stream(properties, flow, inlet, **more):
    return {"fluid": properties, "inlet_temperature": inlet} | ({"flow": flow} if flow else {}) | more


def pipes(bore, outer, shell, **more):
    return {"tube_inner_diameter": bore, "tube_outer_diameter": outer, "shell_inner_diameter": shell} | more


def both(**keys):
    return {f"{side}.{key}": value for side in ("tube", "annulus") for key, value in keys.items()}


def kern_h(j, conductivity, diameter, specific_heat, centipoise, wall_factor=1.0):
    """Kern's h = jH (k/D) Pr^(1/3), in his units."""
    prandtl = specific_heat * centipoise * 2.42 / conductivity
    return f"{j * conductivity / diameter * prandtl ** (1 / 3) * wall_factor} Btu/h ft2 F"


STEEL = {"wall": "carbon-steel", "roughness": "0.0018 in", "leg_length": "20 ft"}
NO_WALL = {"geometry.wall": "1e9 W/m K"}
FOULED = {amount: {"fouling": f"{amount} h ft2 F/Btu"} for amount in (0.001, 0.002, 0.003)}
WATERY = {
    specific_heat: fluid("1000 kg/m3", f"{specific_heat} J/kg K", "0.5 cP", "0.65 W/m K")
    for specific_heat in (4180, 4310)
}
LUBE = fluid(
    "48.44 lb/ft3",
    "0.62 Btu/lb F",
    ["7.7 cP", "3 cP", "1.4 cP"],
    "0.067 Btu/h ft F",
    temperature=["300 F", "400 F", "500 F"],
)
OIL_TABLE = {"temperature": [f"{t} F" for t in range(150, 351, 50)]}
# Kern gives k Pr^(1/3) = 0.25 for the gas oil, which makes k 0.0698.
GAS_OIL = fluid("51.2 lb/ft3", "0.53 Btu/lb F", "2.5 cP", "0.0698 Btu/h ft F")

EXAMPLES = [
    Example(
        "Incropera 11.1",
        {
            "geometry": pipes("25 mm", "25 mm", "45 mm"),
            "tube": stream(fluid("994 kg/m3", "4178 J/kg K", "0.725 cP", "0.625 W/m K"), "0.2 kg/s", "30 C"),
            "annulus": stream(fluid("852 kg/m3", "2131 J/kg K", "32.5 cP", "0.138 W/m K"), "0.1 kg/s", "100 C"),
            "target": {"annulus_outlet_temperature": "60 C"},
        },
        {"length": "65.71 m"},
        both(method="dittus-boelter"),
    ),
    Example(
        "Cengel 11.2",
        {
            "geometry": pipes("15 mm", "19 mm", "32 mm", wall="15.1 W/m K", length="1 m"),
            "tube": stream(WATERY[4180], "1 kg/s", "20 C", coefficient="800 W/m2K", fouling="4e-4 m2K/W"),
            "annulus": stream(WATERY[4180], "1 kg/s", "80 C", coefficient="1200 W/m2K", fouling="1e-4 m2K/W"),
        },
        {"u": "315.25 W/m2K"},
        {},
    ),
    Example(
        "Cengel 11.4",
        {
            "geometry": pipes("15 mm", "15 mm", "30 mm"),
            "tube": stream(WATERY[4180], "1.2 kg/s", "20 C", coefficient="1280 W/m2K"),
            "annulus": stream(WATERY[4310], "2 kg/s", "160 C", coefficient="1280 W/m2K"),
            "target": {"tube_outlet_temperature": "80 C"},
        },
        {"length": "109 m"},
        {},
    ),
    Example(
        "Kern 6.1",
        {
            "geometry": pipes("0.115 ft", "0.138 ft", "0.1725 ft", hairpins=3, **STEEL),
            "tube": stream(
                fluid("55 lb/ft3", "0.425 Btu/lb F", "0.5 cP", "0.091 Btu/h ft F"), "9820 lb/h", "80 F", **FOULED[0.001]
            ),
            "annulus": stream(
                fluid("54.3 lb/ft3", "0.44 Btu/lb F", "0.41 cP", "0.085 Btu/h ft F"), None, "160 F", **FOULED[0.001]
            ),
            "target": {"tube_outlet_temperature": "120 F", "annulus_outlet_temperature": "100 F"},
        },
        {"length": "116 ft", "tube.pressure_drop": "3.2 psi", "annulus.pressure_drop": "9.2 psi"},
        NO_WALL
        | {
            "tube.coefficient": kern_h(236, 0.091, 0.115, 0.425, 0.5),
            "annulus.coefficient": kern_h(167, 0.085, 0.0776, 0.44, 0.41),
        },
    ),
    Example(
        "Kern 6.3",
        {
            "geometry": pipes("0.172 ft", "0.199 ft", "0.256 ft", hairpins=8, tube_branches=2, **STEEL),
            "tube": stream(
                fluid("47.5 lb/ft3", "0.585 Btu/lb F", "0.83 cP", "0.073 Btu/h ft F"),
                "72500 lb/h",
                "300 F",
                **FOULED[0.003],
            ),
            "annulus": stream(LUBE, "6900 lb/h", "450 F", **FOULED[0.003]),
            "target": {"annulus_outlet_temperature": "350 F"},
        },
        {"length": "320 ft", "tube.pressure_drop": "8.5 psi", "annulus.pressure_drop": "5.842 psi"},
        NO_WALL
        | {
            "tube.coefficient": kern_h(320, 0.073, 0.172, 0.585, 0.83),
            "annulus.coefficient": kern_h(20.5, 0.067, 0.1303, 0.615, 3, (3 / 6.6) ** 0.14),
        },
    ),
    Example(
        "Kern 16.3",
        {
            "geometry": pipes(
                "1.61 in",
                "1.9 in",
                "3.068 in",
                hairpins=2,
                fins={"count": 24, "height": "0.5 in", "thickness": "0.035 in"},
                **STEEL,
            ),
            "tube": stream(
                fluid("62 lb/ft3", "1 Btu/lb F", "0.72 cP", "0.36 Btu/h ft F"), "11950 lb/h", "80 F", **FOULED[0.003]
            ),
            "annulus": stream(GAS_OIL, "18000 lb/h", "250 F", **FOULED[0.002]),
            "target": {"annulus_outlet_temperature": "200 F"},
        },
        {"length": "74.07 ft", "tube.pressure_drop": "1.6 psi", "annulus.pressure_drop": "7.7 psi"},
        NO_WALL
        | {
            "geometry.fins.material": "carbon-steel",
            "tube.coefficient": "795.4 Btu/h ft2 F",
            "annulus.coefficient": "92.73 Btu/h ft2 F",
        },
    ),
    Example(
        "Cengel 8.3",
        {
            "geometry": {"tube_inner_diameter": "0.3 m", "length": "200 m", "inlet": "developed"},
            "tube": stream(fluid("888.1 kg/m3", "1880 J/kg K", "942.9 cSt", "0.145 W/m K"), "0.141372 m3/s", "20 C"),
            "outside": {"temperature": "0 C"},
        },
        {"duty": "67523 W"},
        {"tube.method": "gnielinski-1976"},
    ),
    Example(
        "Geankoplis 4.5-5",
        {
            "geometry": {"tube_inner_diameter": "0.0303 ft", "length": "15 ft"},
            "tube": stream(
                fluid(
                    "55 lb/ft3",
                    "0.5 Btu/lb F",
                    [f"{mu} cP" for mu in (6.5, 5.05, 3.8, 2.82, 1.95)],
                    "0.083 Btu/h ft F",
                    **OIL_TABLE,
                ),
                "80 lb/h",
                "150 F",
            ),
            "outside": {"temperature": "350 F"},
        },
        {"rise": "105 F"},
        {"tube.method": "sieder-tate"},
    ),
    Example(
        "Incropera 8.4",
        {
            "geometry": {"tube_inner_diameter": "60 mm"},
            "tube": stream(fluid("972 kg/m3", "4178 J/kg K", "0.352 cP", "0.67 W/m K"), "0.01 kg/s", "20 C"),
            "outside": {"heat_flux": "2000 W/m2"},
            "target": {"tube_outlet_temperature": "80 C"},
        },
        {"length": "6.65 m", "exit film": "41.04 K"},
        {"tube.method": "dittus-boelter"},
    ),
    Example(
        "Holman 6.3",
        {
            "geometry": {"tube_inner_diameter": "5 mm", "length": "0.1 m", "inlet": "developed"},
            "tube": stream(
                fluid("1.1774 kg/m3", "1006 J/kg K", "18.22 cSt", "0.02814 W/m K", phase="gas"), "0.058905 L/s", "27 C"
            ),
            "outside": {"power": "3.49 W"},
        },
        {"exit film": "84 K"},
        {},
    ),
    Example(
        "Cengel 8.5",
        {
            "geometry": {"tube_inner_diameter": "30 mm", "length": "5 m"},
            "tube": stream(fluid("992.1 kg/m3", "4170 J/kg K", "0.658 cSt", "0.631 W/m K"), "10 lpm", "15 C"),
            "outside": {"power": "34475 W"},
        },
        {"exit film": "50 K"},
        {"tube.method": "dittus-boelter"},
    ),
    Example(
        "Geankoplis 4.5-2",
        {
            "geometry": {
                "tube_inner_diameter": "26.6 mm",
                "tube_outer_diameter": "33.4 mm",
                "length": "0.305 m",
                "wall": "45 W/m K",
            },
            "tube": stream("water", "1.35595 L/s", "65.2 C", pressure="3 bar"),
            "outside": {"temperature": "107.8 C", "coefficient": "10500 W/m2K"},
        },
        {"duty": "4914 W"},
        {"tube.method": "sieder-tate"},
    ),
]
