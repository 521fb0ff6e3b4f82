"""Reads a fluid's name as people write it."""

import re
from functools import cache, lru_cache

from hxsize.errors import CaseError, quote
from hxsize.properties import library, liquids, oils
from hxsize.properties.catalogue import COMMON, FUELS, STEAM, TRADE_NAMES, near_names, sort_of
from hxsize.properties.library import TABLE_HINT, LibraryFluid
from hxsize.properties.solutions import aqueous, incompressible, squeezed
from hxsize.properties.table import Fluid

_SYNONYMS: dict[str, Fluid] = {
    **dict.fromkeys(("water vapour", "water vapor"), STEAM),
    **dict.fromkeys(("kerosine", "jet fuel", "Jet A", "Jet A-1"), oils.KEROSENE),
    **dict.fromkeys(("diesel fuel", "diesel oil"), oils.DIESEL),
    **{
        f"{sort} water": library.WATER
        for sort in ("cooling", "chilled", "cold", "hot", "tap", "city", "fresh", "distilled", "deionised", "deionized")
    },
}
_KNOWN = {squeezed(name): fluid for name, fluid in {**COMMON, **TRADE_NAMES, **FUELS, **_SYNONYMS}.items()}
_MIXED = re.compile(
    r"%|\b(aq\w*|solution|water|dilute|mix\w*|blend|hydroxide|liquor)\b"
)  # PubChem has them as synonyms
_TRADE_SHORT = {"ipa": "isopropanol", "deg": "diethylene glycol", "teg": "triethylene glycol"}


@cache
def _pure_names() -> dict[str, str]:
    return {squeezed(alias): name for alias, name in library.pure_fluids().items()}


def _graded(word: str) -> Fluid | None:
    match = re.fullmatch(r"(?:oil)?(isovg|iso|vg|sae)(\d{1,4})(?:oil)?", word)
    if match and match[1] == "sae":
        return oils.sae_grade(int(match[2])) if int(match[2]) in oils.SAE_GRADES else None
    return oils.iso_grade(int(match[2])) if match and int(match[2]) in oils.ISO_GRADES else None


def library_fluid(text: str) -> LibraryFluid | None:
    """One of CoolProp's pure fluids, whether or not it has a viscosity."""
    key = _pure_names().get(squeezed(text))
    return None if key is None else COMMON.get(key.lower()) or LibraryFluid(key, "HEOS", key)


def _pure(text: str) -> Fluid | None:
    """CoolProp's, if that has every property, and else thermo's."""
    fluid, listed = library_fluid(text), liquids.listed()
    if fluid and library.has_transport(fluid.key):
        return fluid
    name = _TRADE_SHORT.get(squeezed(text), " ".join(text.lower().split()))
    if fluid:
        found: tuple[str, str] | None = fluid.name, library.cas_number(fluid.key)
    else:
        found = (
            (name, listed[name])
            if name in listed
            else None
            if sort_of(name) or _MIXED.search(name)
            else liquids.identify(name)
        )
    if found is None:
        return None
    for key in set(library.pure_fluids().values()):
        if library.cas_number(key) == found[1] and library.has_transport(key):
            return COMMON.get(key.lower()) or LibraryFluid(f'{key} (pure, for "{text}")', "HEOS", key)
    usual = next((each for each, number in listed.items() if number == found[1]), None)
    if fluid and not usual:
        return fluid  # whose table says what it lacks
    usual = usual or found[0]
    try:
        return liquids.PureLiquid(usual, found[1], None if squeezed(usual) == squeezed(text) else text)
    except CaseError as error:
        raise CaseError(f"{error} {TABLE_HINT}") from None


@lru_cache(maxsize=256)
def named_fluid(text: str) -> Fluid:
    """The fluid that a name stands for."""
    prefix, _, spec = (part.strip() for part in text.rpartition("::"))
    backend, word = prefix.upper(), squeezed(spec)
    if backend == "INCOMP":
        return incompressible(text, spec)
    if backend == "IF97" and word == "water":
        return LibraryFluid("water (IF97)", "IF97", "Water")
    if backend in ("", "HEOS"):
        found = _KNOWN.get(word) or _graded(word) or aqueous(spec) or spec
        if fluid := _pure(found) if isinstance(found, str) else found:
            return fluid
    if re.fullmatch(r"r[45]\d\d[a-z]?(mix)?|.*\.mix", spec.lower().replace("-", "").replace(" ", "")):
        raise CaseError(
            f"{quote(text)} is a blend for which CoolProp has no sound data: its flashes fail, and its liquid's "
            "viscosity and conductivity are far out. The blends that can be rated are R404A, R407C, R410A and R507A."
        )
    near, sort = near_names(spec, 3), sort_of(spec)
    offer = f" Did you mean {' or '.join(map(quote, near))}?" * bool(near)
    hint = sort[1] if sort else TABLE_HINT
    raise CaseError(f"{quote(text)} is not a fluid that hxsize knows; hxsize fluids lists them.{offer} {hint}")
