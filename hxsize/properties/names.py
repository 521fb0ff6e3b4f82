"""Reads a fluid's name as people write it."""

import re
from functools import cache, lru_cache

from hxsize.errors import CaseError, did_you_mean, quote
from hxsize.properties import library
from hxsize.properties.library import TABLE_HINT, LibraryFluid

_SEAWATER = LibraryFluid("seawater, 35 g/kg (CoolProp INCOMP::MITSW)", "INCOMP", "MITSW", 0.035)
_STEAM = LibraryFluid("steam", "HEOS", "Water")
_COMMON = {
    "water": library.WATER,
    "air": LibraryFluid("air", "HEOS", "Air"),
    "steam": _STEAM,
    "water vapour": _STEAM,
    "water vapor": _STEAM,
    "seawater": _SEAWATER,
    "therminol 66": LibraryFluid("Therminol 66 (CoolProp INCOMP::T66)", "INCOMP", "T66"),
    "dowtherm q": LibraryFluid("Dowtherm Q (CoolProp INCOMP::DowQ)", "INCOMP", "DowQ"),
    "dowtherm j": LibraryFluid("Dowtherm J (CoolProp INCOMP::DowJ)", "INCOMP", "DowJ"),
    "syltherm 800": LibraryFluid("Syltherm 800 (CoolProp INCOMP::S800)", "INCOMP", "S800"),
}
# The name, and CoolProp's solutions by mass and by volume.
_ETHYLENE, _PROPYLENE = ("ethylene glycol", "MEG", "AEG"), ("propylene glycol", "MPG", "APG")
_GLYCOLS = {
    **dict.fromkeys(("ethyleneglycol", "monoethyleneglycol", "eg", "meg"), _ETHYLENE),
    **dict.fromkeys(("propyleneglycol", "monopropyleneglycol", "pg", "mpg"), _PROPYLENE),
}
_SHARE = re.compile(r"(?<![\d.,])(?:(?<=[a-z])-)?(-?\d+(?:[.,]\d+)?)")
_BY_MASS, _BY_VOLUME = re.compile(r"weight|mass|wt\.?|w/w"), re.compile(r"volume|vol\.?|v/v")
_FILLER = re.compile(r"\b(?:by|in|water|aqueous|solution|percent)\b|%")
_SOLUTION = re.compile(r"(\w+?)(?:-(\d+(?:\.\d+)?)%|\[(\d*\.?\d+)\])?")


def _fold(name: str) -> str:
    return re.sub(r"[\s_\-,()/]", "", name.lower())


@cache
def _pure_names() -> dict[str, str]:
    return {_fold(alias): name for alias, name in library.pure_fluids().items()}


def _solution(text: str, key: str, fraction: float, name: str | None = None) -> LibraryFluid:
    low, high, by_volume = library.fraction_range(key)
    basis = "vol%" if by_volume else "wt%"
    if not low - 1e-9 <= fraction <= high + 1e-9:
        raise CaseError(
            f"{quote(text)} is outside CoolProp's data, which cover {low * 100:g} to {high * 100:g} {basis}. "
            + TABLE_HINT
        )
    share = f"{fraction * 100:g} {basis}"
    label = f"{name} {share} in water" if name else f"{key} {share} (CoolProp INCOMP)"
    return LibraryFluid(label, "INCOMP", key, min(max(fraction, low), high))


def _glycol(text: str) -> LibraryFluid | None:
    lowered = text.lower()
    rest = _BY_VOLUME.sub(" ", _BY_MASS.sub(" ", _SHARE.sub(" ", lowered)))
    word = _fold(_FILLER.sub(" ", rest))
    if word == "glycol":
        raise CaseError(f'{quote(text)} does not say which glycol. Write "ethylene glycol 30 wt%", for example.')
    if word not in _GLYCOLS:
        return None
    name, by_mass, by_volume = _GLYCOLS[word]
    shares, mass, volume = _SHARE.findall(lowered), _BY_MASS.search(lowered), _BY_VOLUME.search(lowered)
    if len(shares) != 1 or bool(mass) == bool(volume) or not ("%" in text or "percent" in lowered):
        share, neat = (shares[0], "") if shares else ("30", f" Neat glycol is beyond CoolProp's data. {TABLE_HINT}")
        raise CaseError(
            f'{quote(text)} needs a share of glycol and its basis: write "{name} {share} wt%" or '
            f'"{name} {share} vol%".{neat}'
        )
    return _solution(text, by_mass if mass else by_volume, float(shares[0].replace(",", ".")) / 100, name)


def _incompressible(text: str, spec: str) -> LibraryFluid:
    match = _SOLUTION.fullmatch(spec.replace(" ", ""))
    word, percent, fraction = match.groups() if match else (spec, None, None)
    pure, solutions = ({name.lower(): name for name in library.incompressibles(kind)} for kind in (False, True))
    if word.lower() in solutions:
        key = solutions[word.lower()]
        if percent is None and fraction is None:
            raise CaseError(f'{quote(text)} is a solution and needs its share, as in "INCOMP::{key}-30%".')
        glycol = next((names[0] for names in (_ETHYLENE, _PROPYLENE) if key in names), None)
        return _solution(text, key, float(fraction or 0) + float(percent or 0) / 100, glycol)
    if word.lower() in pure and percent is None and fraction is None:
        return LibraryFluid(f"{pure[word.lower()]} (CoolProp INCOMP)", "INCOMP", pure[word.lower()])
    known = [f"INCOMP::{name}" for name in (*pure.values(), *solutions.values())]
    raise CaseError(f"{quote(text)} is not a fluid that CoolProp has.{did_you_mean(text, known)} {TABLE_HINT}")


@lru_cache(maxsize=256)
def named_fluid(text: str) -> LibraryFluid:
    """The fluid that a name stands for."""
    prefix, _, spec = (part.strip() for part in text.rpartition("::"))
    backend, common = prefix.upper(), {_fold(name): fluid for name, fluid in _COMMON.items()}
    if backend == "INCOMP":
        return _incompressible(text, spec)
    if backend == "IF97" and _fold(spec) == "water":
        return LibraryFluid("water (IF97)", "IF97", "Water")
    if backend in ("", "HEOS"):
        if fluid := common.get(_fold(spec)) or _glycol(spec):
            return fluid
        if key := _pure_names().get(_fold(spec)):
            return common.get(key.lower()) or LibraryFluid(key, "HEOS", key)
    known = [*library.pure_fluids().values(), "ethylene glycol 30 wt%", "propylene glycol 30 wt%", *_COMMON]
    raise CaseError(f"{quote(text)} is not a fluid that CoolProp has.{did_you_mean(text, known)} {TABLE_HINT}")
