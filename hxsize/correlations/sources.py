"""Each correlation's source, ranges and standing, declared once for the notices, the index and the docs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf
from typing import Final, Literal

Evidence = Literal["paper", "secondary", "one source", "computed", "assumption"]

EVIDENCE: dict[Evidence, str] = {
    "paper": "read in a research paper or report on the subject",
    "secondary": "from textbooks, lectures or other codes, and checked against a second source or a published number",
    "one source": "from one secondary source",
    "computed": "hxsize's own fit to computed solutions, not to measurements",
    "assumption": "hxsize's own assumption",
}

VARIABLES = {
    "re": "Re",
    "pr": "Pr",
    "gr": "Gr",
    "ra": "Ra",
    "gz": "Gz",
    "x_over_d": "x/D",
    "viscosity_ratio": "mu/mu_wall",
    "diameter_ratio": "do/D",
    "fins.count": "fin count",
    "fins.aspect": "fin height/gap",
    "fins.bypass": "share of flow over the tips",
    "fins.clearance": "tip clearance in m",
    "bundle.count": "The number of tubes",
    "bundle.pitch": "The pitch over the tube's diameter",
    "bundle.gap": "The gap to the shell over the tube's diameter",
    "tape.y": "twist ratio",
    "shear.n": "The flow index",
    "shear.y": "The yield stress over the wall's",
    "shear_ratio": "The wall's shear rate over that with no heat",
    "leg_gz": "Gz at the leg's end",
    "curvature": "The pipe's diameter over the coil's",
    "dean": "The Dean number",
    "conductivity_ratio": "k_fin/k_fluid",
    "diameter_mm": "The equivalent diameter in mm",
    "mass_flux": "The mass flux in kg/m²s",
    "saturation_K": "The saturation temperature in K",
    "reduced_pressure": "p/pc",
}


@dataclass(frozen=True)
class Source:
    """Where a correlation comes from, and where it holds."""

    name: str
    citation: str
    evidence: Evidence
    boundary: Literal["uniform flux", "uniform wall temperature", "either"]
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    scatter: str | None = None
    horizontal_only: bool = False
    heated_liquids_only: bool = False
    gas_ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # those that differ for a gas


_GHAJAR_TAM = "Ghajar and Tam 1994, Exp. Therm. Fluid Sci. 8, 79"
_HUBER_WALTER = "as Huber and Walter 2010 print it"


def _ghajar_tam(part: str, scatter: str, **ranges: tuple[float, float]) -> Source:
    ranges["x_over_d"] = (3, 192)
    return Source(f"Ghajar-Tam {part}", _GHAJAR_TAM, "paper", "uniform flux", ranges, scatter, True, True)


GHAJAR_TAM_LAMINAR = _ghajar_tam(
    "laminar",
    "mean 5.8 %, -16.9 to +15.4 %",
    re=(280, 3800),
    pr=(40, 160),
    gr=(1000, 2.8e4),
    viscosity_ratio=(1.2, 3.8),
)
GHAJAR_TAM_TURBULENT = _ghajar_tam(
    "turbulent", "mean 3.7 %, -10.3 to +10.5 %", re=(7000, 49000), pr=(4, 34), viscosity_ratio=(1.1, 1.7)
)
_RE_ENTRANT = _ghajar_tam(
    "re-entrant", "mean 8 %, -23 to +25.1 %", re=(1700, 9100), pr=(5, 51), gr=(4000, 2.1e5), viscosity_ratio=(1.2, 2.2)
)
_SQUARE_EDGED = _ghajar_tam(
    "square-edged",
    "mean 7.2 %, -23.9 to +24.3 %",
    re=(1600, 10700),
    pr=(5, 55),
    gr=(4000, 2.5e5),
    viscosity_ratio=(1.2, 2.6),
)
_BELL_MOUTH = _ghajar_tam(
    "bell-mouth",
    "mean 8.1 %, -22 to +18.5 %",
    re=(3300, 11100),
    pr=(13, 77),
    gr=(6000, 1.1e5),
    viscosity_ratio=(1.2, 3.1),
)
GHAJAR_TAM_TRANSITION = {
    "square-edged": _SQUARE_EDGED,
    "re-entrant": _RE_ENTRANT,
    "bell-mouth": _BELL_MOUTH,
    "developed": _SQUARE_EDGED,
    "bend": _RE_ENTRANT,
}
_COMPUTED = "fitted by hxsize to solutions of the energy and momentum equations"
_STIRRED = {"ra": (0, 1e8), "pr": (0.7, inf), "viscosity_ratio": (0.1, 10)}
BUOYANCY = Source(
    "computed buoyancy in a tube", _COMPUTED, "computed", "either", _STIRRED, "4 % in UA", gas_ranges={"ra": (0, 5e6)}
)
ANNULUS_BUOYANCY = Source(
    "computed buoyancy in an annulus",
    _COMPUTED,
    "computed",
    "either",
    {**_STIRRED, "diameter_ratio": (0.4, 0.85)},
    "6 % in UA, and up to 27 % high in a long annulus of water",
    gas_ranges=BUOYANCY.gas_ranges,
)
WEAKENED_TURBULENCE = Source(
    "weakened turbulence",
    "where buoyancy aids a vertical flow, Nu falls to a half near Bo 8e-6; the depth and the shape of that are assumed",
    "assumption",
    "either",
)
AIDED_BUOYANCY = Source(
    "vertical buoyancy term",
    "the asymptote of the exact developed solution for aided flow, added by hxsize",
    "assumption",
    "either",
)
GNIELINSKI_LAMINAR = Source(
    "Gnielinski laminar",
    f"Gnielinski 1995; the mean form {_HUBER_WALTER}, the local forms from textbooks",
    "secondary",
    "either",
    {"re": (0, 2300)},
    "within 3 % of the Graetz solution at Gz 100",
)
GNIELINSKI_1976 = Source(
    "Gnielinski 1976",
    "Gnielinski 1976, as Ghajar and Tam 1994 print it",
    "paper",
    "either",
    {"re": (3000, 5e6), "pr": (0.5, 2000)},
    "20 % on Ghajar and Tam's data",
)
GNIELINSKI_1995 = Source(
    "Gnielinski 1995",
    f"Gnielinski 1995, Forsch. Ingenieurwes. 61, 240, {_HUBER_WALTER}",
    "paper",
    "either",
    {"re": (1e4, 1e6), "pr": (0.1, 1000)},
    "up to 20 % from Huber and Walter's data",
)
GNIELINSKI_2013 = Source(
    "Gnielinski 2013",
    "Gnielinski 2013; upper limits taken from the 1995 form",
    "secondary",
    "either",
    {"re": (4000, 1e6), "pr": (0.1, 1000)},
)
ANNULUS_LAMINAR = Source(
    "Gnielinski annulus laminar",
    "Gnielinski's annulus formulas, from textbooks",
    "secondary",
    "uniform wall temperature",
    {"re": (0, 2300), "diameter_ratio": (0.1, 1)},
    "within 5 % of exact for do/D >= 0.5, up to 24 % low at 0.1",
)
ANNULUS_TURBULENT = Source(
    "Gnielinski annulus turbulent",
    "Gnielinski's annulus formulas, from textbooks; limits taken from the tube's 1995 form",
    "secondary",
    "either",
    {"re": (1e4, 1e6), "pr": (0.1, 1000)},
)
CHURCHILL = Source(
    "Churchill",
    "Churchill 1977, Ind. Eng. Chem. Fundam. 16, 109, as Ghajar and Tam and Huber and Walter print it",
    "paper",
    "either",
    {"re": (10, 1e6), "pr": (0, 1e6)},
    "10 to 30 % on Ghajar and Tam's data; 40 to 80 % low below Re 4000",
)
PETUKHOV_POPOV = Source(
    "Petukhov-Popov",
    "Petukhov and Popov 1963, as Rogers 1980 prints it; ranges from Huber and Walter 2010",
    "paper",
    "either",
    {"re": (4e3, 5e5), "pr": (0.7, 60)},
    "up to 18 % from Huber and Walter's data",
)
DEPEW_AUGUST = Source(
    "Depew-August",
    "Depew and August 1971, as Rogers 1980 prints it; the reading of Gz is assumed",
    "paper",
    "uniform wall temperature",
    {"re": (0, 2300)},
    horizontal_only=True,
)
DITTUS_BOELTER = Source(
    "Dittus-Boelter",
    "Dittus and Boelter 1930, from lecture notes on internal flow; Pr range from textbooks",
    "secondary",
    "either",
    {"re": (1e4, inf), "pr": (0.6, 160)},
)
DEVELOPED_LAMINAR = Source(
    "developed laminar",
    "the exact solution, as Rogers 1980 prints it; the entry length 0.05 Re Pr D from textbooks",
    "paper",
    "either",
    {"re": (0, 2300), "gz": (0, 20)},
)
SIEDER_TATE_LAMINAR = Source(
    "Sieder-Tate laminar",
    "Sieder and Tate 1936, from lecture notes on internal flow",
    "secondary",
    "uniform wall temperature",
    {"re": (0, 2100)},
)
SIEDER_TATE_TURBULENT = Source(
    "Sieder-Tate turbulent",
    "Sieder and Tate 1936, from textbooks",
    "secondary",
    "either",
    {"re": (1e4, inf), "pr": (0.7, 16700)},
)
HAUSEN = Source(
    "Hausen", "Hausen, from lecture notes on internal flow", "secondary", "uniform wall temperature", {"re": (0, 2300)}
)
HAUSEN_1959 = Source("Hausen 1959", "Hausen 1959, from textbooks", "secondary", "either", {"re": (2300, inf)})

WALL_CONDITION = Source(
    "computed wall condition",
    f"the weight w between a uniform wall temperature and a uniform flux, and the exponent of mu/mu_wall: {_COMPUTED}",
    "computed",
    "either",
)
PLAIN_ANNULUS = Source(
    "computed annulus", _COMPUTED, "computed", "either", {"re": (0, 2300), "diameter_ratio": (0.1, 1)}
)
FINNED_ANNULUS = Source(
    "computed fins",
    _COMPUTED,
    "computed",
    "either",
    {
        "re": (0, 2300),
        "fins.count": (12, 60),
        "fins.aspect": (0.9, 7),
        "fins.clearance": (0.0008, 0.014),
        "fins.bypass": (0, 0.5),
        "conductivity_ratio": (80, 3000),
    },
    "h up to 42 % high for fins lower than 0.9 of their gap; duty up to 27 % low where most flow passes over the tips",
)
BUNDLE = Source(
    "computed bundle",
    _COMPUTED,
    "computed",
    "either",
    {
        "re": (0, 2300),
        "bundle.count": (2, 37),
        "bundle.pitch": (1.1, 1.6),
        "bundle.gap": (0.05, 1),
        "leg_gz": (2, 20_000),
    },
    "7 % in the mean Nu (-33 to +58 %), and 4 % in f",
)
LAMINAR_FRICTION = Source(
    "laminar friction's viscosity factor", _COMPUTED, "computed", "either", {"viscosity_ratio": (0.02, 50)}
)
_THICK = {"shear.n": (0.2, 1.5), "shear.y": (0, 0.8), "viscosity_ratio": (0.1, 10), "shear_ratio": (0.004, 250)}
THICK_TUBE = Source("thick liquid in a tube", _COMPUTED, "computed", "either", {**_THICK, "leg_gz": (5, 5000)})
THICK_ANNULUS = Source(
    "thick liquid in an annulus", _COMPUTED, "computed", "either", {**THICK_TUBE.ranges, "diameter_ratio": (0.3, inf)}
)
COILED_TUBE = Source("coiled tube", _COMPUTED, "computed", "either", {"curvature": (0, 0.1)})
COILED_ANNULUS = Source("coiled annulus", _COMPUTED, "computed", "either", {"curvature": (0, 0.1), "dean": (0, 400)})
GNIELINSKI_COIL = Source(
    "Gnielinski coil", "Gnielinski in the VDI Heat Atlas, with Schmidt's critical Re", "secondary", "either"
)
TURBULENT_BLEND = Source(
    "turbulent blend",
    "Gnielinski 2013, drawn up to halfway toward Hausen 1959 for liquids below Re 100,000",
    "assumption",
    "either",
)
ANNULUS_FACTOR = Source(
    "annulus turbulent factor",
    "Gnielinski's turbulent annulus over his tube, taken at Re 10,000 or more, and used by hxsize from 4000",
    "assumption",
    "either",
)

TWISTED_TAPE = Source(
    "twisted tape",
    "Manglik and Bergles 1993, J. Heat Transfer 115, 881 and 890, from handbooks; the range and the line between "
    "Sw 1400 and Re 10,000 are assumed",
    "secondary",
    "uniform wall temperature",
    {"tape.y": (2.5, 6)},
)
TAPE_ENTRY = Source("computed entry of a tape", _COMPUTED, "computed", "uniform wall temperature", scatter="2 %")
_ISOTHERMAL: Final = "uniform wall temperature"
NUSSELT_FILM = Source(
    "Nusselt film",
    "Condensing outside a horizontal tube; no credit for the vapour's velocity",
    "secondary",
    _ISOTHERMAL,
)
CHATO = Source("Chato", "Condensing inside a horizontal tube, up to a vapour Re of 35,000", "secondary", _ISOTHERMAL)
FALLING_FILM = Source(
    "falling film", "Nusselt, Kutateladze and Labuntsov, for condensing on a vertical tube", "secondary", "either"
)
CHURCHILL_CHU = Source("Churchill-Chu", "Churchill and Chu 1975, for still surroundings", "secondary", _ISOTHERMAL)
CHURCHILL_BERNSTEIN = Source(
    "Churchill-Bernstein", "Churchill and Bernstein 1977, for a flow across the pipe", "secondary", _ISOTHERMAL
)
CAVALLINI = Source(
    "Cavallini",
    "Cavallini et al. 2006, for condensing in a flowing stream, from handbooks; with Bell and Ghaly's glide",
    "secondary",
    "either",
    {"diameter_mm": (3.1, 17), "mass_flux": (40, 2240), "saturation_K": (297, 575), "reduced_pressure": (0, 0.9)},
    "13 % on 61 measured points",
    horizontal_only=True,
)
GUNGOR_WINTERTON = Source(
    "Gungor-Winterton",
    "Gungor and Winterton 1987 with Wojtan's dry-out, from handbooks; the ranges are Shah's",
    "secondary",
    "either",
    {"diameter_mm": (3, 27), "mass_flux": (10, inf), "reduced_pressure": (0.005, 0.78)},
    "26 % on 74 measured points",
)
DANG_HIHARA = Source(
    "Dang-Hihara",
    "Dang and Hihara 2004, for cooling above the critical pressure, from other codes",
    "secondary",
    "either",
    {"mass_flux": (200, inf)},
    "20 % in horizontal tubes of 1 to 6 mm",
)
JACKSON = Source(
    "Jackson", "Jackson 2002, for heating above the critical pressure, from other codes", "secondary", "either"
)
# What `auto` uses beyond a Newtonian stream of one phase in a straight pipe.
BEYOND_THE_PLAIN = (
    THICK_TUBE,
    THICK_ANNULUS,
    COILED_TUBE,
    COILED_ANNULUS,
    CAVALLINI,
    GUNGOR_WINTERTON,
    DANG_HIHARA,
    JACKSON,
    NUSSELT_FILM,
    CHATO,
    FALLING_FILM,
    CHURCHILL_CHU,
    CHURCHILL_BERNSTEIN,
)

SOURCES = {each.name: each for each in list(globals().values()) if isinstance(each, Source)}
