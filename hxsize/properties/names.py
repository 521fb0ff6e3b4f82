"""Reads a fluid's name as people write it."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from hxsize.errors import CaseError, quote
from hxsize.properties import library, oils
from hxsize.properties.catalogue import COMMON, FUELS, STEAM, TRADE_NAMES, near_names, sort_of
from hxsize.properties.foods import FOOD_SYNONYMS, FOODS, sugary
from hxsize.properties.library import TABLE_HINT, LibraryFluid
from hxsize.properties.manure import manure
from hxsize.properties.mixtures.gases import TYPICAL_GASES
from hxsize.properties.pure import liquids
from hxsize.properties.pure.fits import identify
from hxsize.properties.solutions import aqueous, incompressible, squeezed
from hxsize.properties.synonyms import VOUCHED, meaning_of
from hxsize.properties.table import Fluid
from hxsize.units.messages import phrase

_SYNONYMS: dict[str, Fluid] = {
    **dict.fromkeys(("water vapour", "water vapor"), STEAM),
    **dict.fromkeys(("kerosine", "jet fuel", "Jet A", "Jet A-1"), oils.KEROSENE),
    **dict.fromkeys(("diesel fuel", "diesel oil"), oils.DIESEL),
    **dict.fromkeys(("exhaust gas", "exhaust", "engine exhaust", "stack gas"), TYPICAL_GASES["flue gas"]),
    "digester gas": TYPICAL_GASES["biogas"],
    **{name: FOODS[food] for name, food in FOOD_SYNONYMS.items()},
}
_KNOWN = {
    squeezed(name): fluid
    for name, fluid in {**COMMON, **TRADE_NAMES, **FUELS, **TYPICAL_GASES, **FOODS, **_SYNONYMS}.items()
}
# Words that say where a common fluid comes from or what it is for, and leave the substance as it is.
_DESCRIBES = {
    "water": "cooling|chilled|cold|cool|hot|warm|tap|city|mains|town|fresh|distilled|deioni[sz]ed|deminerali[sz]ed|di|"
    "boiler|feed|well|ground|river|lake|potable|drinking|process|service|raw|treated|soft(ened)?|tower|jacket|heating|"
    "district|domestic|ice|liquid|make-?up|pool|pure",
    "steam": "saturated|dry|superheated|live|clean|process|heating|(low|medium|high)[ -]pressure|[lmh]p",
    "air": "compressed|dry|hot|cold|ambient|atmospheric|instrument|plant|fresh|room|outside",
}
_MIXED = re.compile(r"%|\b(aq\w*|solution|water|dilute|mix\w*|blend|hydroxide|liquor)\b")  # PubChem has such synonyms
_UNDER_PRESSURE = re.compile(r"compressed|instrument|pressure|^[lmh]p ")
_ONLY_BLENDS = {"r410": "R410A", "r507": "R507A", "r404": "R404A"}  # no other letter of these is in use
_TRADE_SHORT = {"ipa": "isopropanol", "deg": "diethylene glycol", "teg": "triethylene glycol"}


@dataclass(frozen=True)
class Named:
    """A name as it was written, and the fluid that it is taken for."""

    text: str
    substance: Fluid
    remark: str | None = None  # says which substance a synonym is taken for
    unverified: bool = False  # only PubChem says that they are the same
    refusal: str | None = None  # why no study takes it

    @property
    def needs_a_pressure(self) -> bool:
        return bool(_UNDER_PRESSURE.search(self.text.lower()))


@cache
def _pure_names() -> dict[str, str]:
    return {squeezed(alias): name for alias, name in library.pure_fluids().items()} | _ONLY_BLENDS


def _graded(word: str) -> Fluid | None:
    word = "sae30" if re.fullmatch("(unused|new)?(engine|motor)oil", word) else word
    match = re.fullmatch(r"(?:(?:engine|motor)?oil)?(isovg|iso|vg|sae)(\d{1,4})(?:(?:engine|motor)?oil)?", word)
    if match and match[1] == "sae":
        return oils.sae_grade(int(match[2])) if int(match[2]) in oils.SAE_GRADES else None
    return oils.iso_grade(int(match[2])) if match and int(match[2]) in oils.ISO_GRADES else None


def _described(text: str) -> Fluid | None:
    words = " ".join(text.lower().replace(",", " ").split())
    found = (name for name, each in _DESCRIBES.items() if re.fullmatch(f"(({each})[ _-]?)+{name}", words))
    return COMMON.get(next(found, ""))


def library_fluid(text: str) -> LibraryFluid | None:
    """One of CoolProp's pure fluids, whether or not it has a viscosity."""
    key = _pure_names().get(squeezed(text))
    return None if key is None else COMMON.get(key.lower()) or LibraryFluid(key, "HEOS", key)


def _by_number(text: str, name: str, number: str) -> tuple[Fluid, str]:
    """CoolProp's, if that has every property, and else thermo's. Also a name that is that fluid's own."""
    for key in set(library.pure_fluids().values()):
        if library.cas_number(key) == number and library.has_transport(key):
            return COMMON.get(key.lower()) or LibraryFluid(f'{key} (pure, for "{text}")', "HEOS", key), key
    listed = next((each for each, its in liquids.listed().items() if its == number), None)
    try:
        return liquids.PureLiquid(listed or name, number), listed or number
    except CaseError as error:
        raise CaseError(phrase("{error} {hint}", error=error, hint=TABLE_HINT)) from None


def _pure(text: str) -> Named | None:
    fluid, word = library_fluid(text), " ".join(text.lower().split())
    number = library.cas_number(fluid.key) if fluid else None
    if fluid and (library.has_transport(fluid.key) or number not in liquids.listed().values()):
        return Named(text, fluid)  # whose table says what it may lack
    name = _TRADE_SHORT.get(squeezed(text), word)
    if number := number or liquids.listed().get(name):
        usual, own = name, [word]
    elif not (sort_of(name) or _MIXED.search(name)) and (found := identify(name)):
        usual, number, own = found
    else:
        return None
    substance, proper = _by_number(text, usual, number)
    if squeezed(proper) == squeezed(text):
        return Named(text, substance)
    usual = substance.name.partition(" (pure")[0]
    named = Named(text, substance, f'"{text}" is read as pure {usual}, CAS {number}.')
    if word in VOUCHED or squeezed(word) in map(squeezed, own):
        return named
    if meaning := meaning_of(word, usual):
        refusal = (
            f"{quote(text)} is {meaning}, which PubChem only lists under {usual}. "
            f'If pure {usual} is meant, write "{proper}". ' + TABLE_HINT
        )
        return replace(named, unverified=True, refusal=refusal)
    check = (
        " That name was only found among the synonyms in PubChem. If this is the substance that you mean, write "
        f'"{proper}".'
    )
    return replace(named, remark=(named.remark or "") + check, unverified=True)


def _incompressible(text: str, spec: str) -> Named:
    """CoolProp's HFE has 14 times the conductivity of that liquid, and its examples are made up."""
    if spec.lower() == "hfe":
        remark = "CoolProp's data for INCOMP::HFE are wrong, so it is read as INCOMP::HFE2, which is the same liquid."
        return Named(text, incompressible(text, "HFE2"), remark)
    refusal = f"{quote(text)} is one of CoolProp's made-up examples, and no real fluid. " + TABLE_HINT
    return Named(text, incompressible(text, spec), refusal=refusal if spec.lower().startswith("example") else None)


@lru_cache(maxsize=256)
def read_name(text: str) -> Named:
    prefix, _, spec = (part.strip() for part in text.rpartition("::"))
    backend, word = prefix.upper(), squeezed(spec)
    if backend == "INCOMP":
        return _incompressible(text, spec)
    if backend == "IF97" and word == "water":
        return Named(text, LibraryFluid("water (IF97)", "IF97", "Water"))
    if backend in ("", "HEOS"):
        found = (
            _KNOWN.get(word)
            or _described(spec)
            or _graded(word)
            or aqueous(spec)
            or sugary(spec)
            or manure(spec)
            or spec
        )
        if named := _pure(found) if isinstance(found, str) else Named(text, found):
            return replace(named, text=text)
    if re.fullmatch(r"r[45]\d\d[a-z]?(mix)?|.*\.mix", spec.lower().replace("-", "").replace(" ", "")):
        raise CaseError(
            f"{quote(text)} is a blend for which CoolProp has no sound data: its flashes fail, and its liquid's "
            "viscosity and conductivity are far out. The blends that can be rated are R404A, R407C, R410A and R507A."
        )
    near, sort = near_names(spec, 3), sort_of(spec)
    offer = f" Did you mean {' or '.join(map(quote, near))}?" if near else ""
    hint = sort[1] if sort else TABLE_HINT
    raise CaseError(
        phrase(
            "{given} is not a fluid that hxsize knows; <hxsize fluids> lists them.{offer} {hint}",
            given=quote(text),
            offer=offer,
            hint=hint,
        )
    )


def named_fluid(text: str) -> Fluid:
    """The fluid that a name stands for."""
    return read_name(text).substance


def read_part(text: str) -> Named:
    """Of a mixture, in which a gas needs no viscosity of its own."""
    gas = library_fluid(text)
    if gas and not library.has_transport(gas.key) and library.gas_above(gas, 101325.0) < 293.15:
        return Named(text, gas)
    return read_name(text)
