"""Every fluid that has a name, and what to offer for a name that none has."""

import re
from difflib import get_close_matches
from functools import cache

from hxsize.properties import library, oils
from hxsize.properties.foods import FOODS, SUGARY
from hxsize.properties.library import TABLE_HINT, LibraryFluid, table_hint
from hxsize.properties.manure import MANURE
from hxsize.properties.mixtures.gases import TYPICAL_GASES
from hxsize.properties.pure import liquids
from hxsize.properties.solar_salt import SolarSalt
from hxsize.properties.solutions import SOLUTES, squeezed
from hxsize.properties.table import Fluid
from hxsize.units.messages import phrase

STEAM = LibraryFluid("steam", "HEOS", "Water")
COMMON = {
    "water": library.WATER,
    "steam": STEAM,
    "air": LibraryFluid("air", "HEOS", "Air"),
    "seawater": LibraryFluid("seawater, 35 g/kg (CoolProp INCOMP::MITSW)", "INCOMP", "MITSW", 0.035),
}
_DRUMS = {
    "Therminol 66": "T66",
    "Therminol 72": "T72",
    "Therminol VP-1": "TVP1",
    "Therminol D-12": "TD12",
    "Dowtherm A": "TVP1",  # the same eutectic
    "Dowtherm J": "DowJ",
    "Dowtherm Q": "DowQ",
    "Syltherm 800": "S800",
    "Syltherm XLT": "XLT",
    "Texatherm 22": "TX22",
    **{f"Paratherm {grade}": f"P{grade}" for grade in ("CR", "GLT", "HE", "HR", "LR", "MR", "NF")},
    **{f"Dynalene HC-{grade}": f"HC{grade}" for grade in (10, 20, 30, 40, 50)},
}
TRADE_NAMES: dict[str, Fluid] = {
    **{name: LibraryFluid(f"{name} (CoolProp INCOMP::{key})", "INCOMP", key) for name, key in _DRUMS.items()},
    "solar salt": SolarSalt(),
}
FUELS = {"kerosene": oils.KEROSENE, "diesel": oils.DIESEL}
OIL_HINT = phrase(
    'Give its data sheet instead: fluid = {{ <viscosity_40> = "___ cSt", <viscosity_100> = "___ cSt", '
    '<density_15> = "___ kg/m3" }}, or fluid = {{ api = ___, viscosity = "___ cSt", '
    '<viscosity_temperature> = "___ C" }}'
)
WATERY_HINT = 'For a watery liquid, write fluid = { like = "water", viscosity = "___ cP" }'
GAS_HINT = phrase(
    "Give its parts instead: fluid = {{ <by_mole> = {{ nitrogen = ___, methane = ___ }} }}. {otherwise}",
    otherwise=table_hint(gas=True),
)


def _thick_hint(like: str) -> str:
    return phrase(
        "It is probably not Newtonian. From its flow curve, write "
        'fluid = {{ like = "{like}", consistency = ___, <flow_index> = ___, <yield_stress> = "___ Pa" }}',
        like=like,
    )


# Words for a sort of fluid, each with the names that come nearest and the form that fits it.
_SORTS = {
    r"manure|dung|(cattle|cow|dairy|pig) slurry": ((MANURE,), _thick_hint("manure")),
    r"sludge|slurry|digestate|biosolids": (
        (),
        "No two are alike, so give its own properties. " + _thick_hint("water"),
    ),
    r"\b(paste|pur[eé]e|pulp|sauce|mash|dough|batter|gel|jam|mustard|mayonnaise|custard|soup)\b": (
        ("ketchup", "yoghurt"),
        _thick_hint("ketchup"),
    ),
    r"(thermal|transfer|hot) (oil|fluid)|therm(inol)?\b": (
        ("Therminol 66", "Therminol VP-1", "Dowtherm Q", "Syltherm 800"),
        TABLE_HINT,
    ),
    r"\b(crude|fuel oil|gas ?oil|naphtha|petrol|gasoline|jet|fuel)\b": (tuple(FUELS), OIL_HINT),
    r"(palm|coconut|peanut|fish|seed|edible|frying) oil|\b(fat|tallow|lard)\b": (
        ("vegetable oil",),
        'For its own viscosity, write fluid = { like = "vegetable oil", viscosity = "___ cP" }',
    ),
    r"silicone oil": (("Syltherm 800", "Syltherm XLT"), TABLE_HINT),
    r"(molten|nitrate) salt": (("solar salt",), TABLE_HINT),
    r"\b(oils?|lub\w*|hydraulic|sae|iso|vg)\b": (("ISO VG 46", "SAE 30", "Therminol 66"), OIL_HINT),
    r"\b(brine|salt ?water|saline)\b": (
        ("calcium chloride ___ wt%", "sodium chloride ___ wt%", "seawater"),
        TABLE_HINT,
    ),
    r"antifreeze|coolant": (("ethylene glycol ___ wt%", "propylene glycol ___ wt%"), TABLE_HINT),
    r"^(alcohol|spirits?)$": (("ethanol", "methanol", "isopropanol", "ethanol ___ wt%"), TABLE_HINT),
    r"gas\b|exhaust|\b(fumes|(humid|moist) air)\b": ((*TYPICAL_GASES, "air"), GAS_HINT),
    r"^(formalin|caustic potash.*|muriatic.*|hydro(chlor|fluor)ic.*)$": ((), TABLE_HINT),
    r"^(vinegar|bleach|wine|cider|whey|coffee|tea|broth|must|blood|sewage|effluent|condensate)$"
    r"|(waste|grey|gray|dirty) ?water": (
        (),
        WATERY_HINT,
    ),
}


@cache
def families() -> dict[str, list[str]]:
    """Names that a case can take. A solution stands at one share, of the many that it may have."""
    pure = sorted({key for key in library.pure_fluids().values() if library.has_transport(key)} - {"Water", "Air"})
    return {
        "Common": list(COMMON),
        "Solutions in water, at any share": [f"{each.name} 20 wt%" for each in SOLUTES],
        "Heat transfer fluids": list(TRADE_NAMES),
        "Typical oils and fuels": [
            *(f"ISO VG {grade}" for grade in oils.ISO_GRADES),
            *(f"SAE {grade}" for grade in oils.SAE_GRADES),
            *FUELS,
        ],
        "Typical gases": list(TYPICAL_GASES),
        "Foods": [*(name for name, food in FOODS.items() if not (food.lacks or food.thick)), *SUGARY],
        "Thick products": [*(name for name, food in FOODS.items() if food.thick), MANURE],
        "Pure fluids, from CoolProp": pure,
        "Pure liquids, from thermo": list(liquids.listed()),
    }


def sort_of(word: str) -> tuple[tuple[str, ...], str] | None:
    """For a word that stands for no one fluid: some that come near, and the form in which to give it."""
    return next((offer for pattern, offer in _SORTS.items() if re.search(pattern, word.lower())), None)


def near_names(word: str, most: int) -> list[str]:
    known = {squeezed(name): name for names in families().values() for name in names}
    key, sort = squeezed(word)[:80], sort_of(word)
    holding = sorted((each for each in known if len(key) > 2 and key in each), key=len)
    close = [] if sort else get_close_matches(key, known, most, 0.8)
    return list(dict.fromkeys([*(sort[0] if sort else ()), *(known[each] for each in close + holding)]))[:most]
