"""Reads the name of a solution in water, such as "calcium chloride 25 wt%", and CoolProp's own spellings."""

import re
from typing import NamedTuple

import numpy as np

from hxsize.errors import CaseError, did_you_mean, quote
from hxsize.properties import caustic, glycerol, glycol, library
from hxsize.properties.hot_solutions import TRENDS, HotSolution
from hxsize.properties.library import TABLE_HINT, LibraryFluid
from hxsize.properties.table import Fluid


class Solute(NamedTuple):
    name: str
    by_mass: str  # CoolProp's solution, if it has one
    by_volume: str | None = None
    synonyms: tuple[str, ...] = ()
    salt: bool = False  # its share is by mass, also if that is not said
    density: float | None = None  # of the pure liquid at 20 C, to convert a share by volume


SOLUTES = (
    Solute("ethylene glycol", "MEG", "AEG", ("monoethylene glycol", "EG", "MEG")),
    Solute("propylene glycol", "MPG", "APG", ("monopropylene glycol", "PG", "MPG")),
    Solute("calcium chloride", "MCA", None, ("CaCl2",), salt=True),
    Solute("sodium chloride", "MNA", None, ("NaCl", "salt"), salt=True),
    Solute("magnesium chloride", "MMG", None, ("MgCl2",), salt=True),
    Solute("lithium chloride", "MLI", None, ("LiCl",), salt=True),
    Solute("potassium acetate", "MKA", salt=True),
    Solute("potassium formate", "MKF", salt=True),
    Solute("potassium carbonate", "MKC", None, ("K2CO3",), salt=True),
    Solute("caustic soda", "NaOH", None, ("caustic", "sodium hydroxide", "NaOH", "lye", "soda lye"), salt=True),
    Solute("ethanol", "MEA", None, ("ethyl alcohol",), density=789.3),
    Solute("methanol", "MMA", None, ("methyl alcohol",), density=791.4),
    Solute("glycerol", "MGL", None, ("glycerin", "glycerine"), density=1261.1),
)
_SHARE = re.compile(r"(?<![\d.,])(?:(?<=[a-z])-)?(-?\d+(?:[.,]\d+)?)")
_BY_MASS, _BY_VOLUME = re.compile(r"weight|mass|wt\.?|w/w"), re.compile(r"volume|vol\.?|v/v|abv")
_FILLER = re.compile(r"\b(?:by|in|water|aqueous|solution|percent|brine)\b|%")
_NEAT = re.compile(r"\b(?:pure|neat)\b")
_SOLUTION = re.compile(r"(\w+?)(?:-(\d+(?:\.\d+)?)%|\[(\d*\.?\d+)\])?")


def squeezed(name: str) -> str:
    """A name without its letter case, spaces and punctuation."""
    return re.sub(r"[\s_\-,()/®™]", "", name.lower())


def _solution(text: str, key: str, fraction: float, name: str | None = None) -> Fluid:
    low, high, by_volume = (0.0, caustic.STRONGEST, False) if key == "NaOH" else library.fraction_range(key)
    basis = "vol%" if by_volume else "wt%"
    share = f"{fraction * 100:g} {basis}"
    label = f"{name} {share} in water" if name else f"{key} {share} (CoolProp INCOMP)"
    if key in ("MEG", "AEG"):
        if high + 1e-9 < fraction <= 1.0:
            by_mass = glycol.mass_share(fraction) if by_volume else fraction
            return glycol.StrongGlycol(
                label if fraction < 1.0 else f"{name} 100 wt%", by_mass, by_volume and fraction < 1.0
            )
        high = 1.0
    if key == "MGL":
        if high + 1e-9 < fraction <= 1.0:
            return glycerol.StrongGlycerol(label, fraction)
        high = 1.0
    if not low - 1e-9 <= fraction <= high + 1e-9:
        neat = f', and "pure {name}"' if any(each.name == name and not each.salt for each in SOLUTES) else ""
        covered = f"{low * 100:g} to {high * 100:g} {basis}{neat}"
        raise CaseError(f"{quote(text)} is outside the data, which cover {covered}. " + TABLE_HINT)
    if key == "NaOH":
        return caustic.CausticSoda(label, max(fraction, 0.0))
    fraction = min(max(fraction, low), library.fraction_range(key)[1])
    return (HotSolution if key in TRENDS else LibraryFluid)(label, "INCOMP", key, fraction)


def _by_mass(solute: Solute, by_volume: float) -> float:
    """From the pure liquid's volume over the solution's at 20 C, as the strength of spirits is given."""
    share, most = by_volume, library.fraction_range(solute.by_mass)[1]
    for _ in range(8):
        solution = LibraryFluid("", "INCOMP", solute.by_mass, round(min(max(share, 0.0), most), 4))
        density = float(solution.table(1e5, 0).at("density", 293.15))
        if solute.name == "glycerol" and share > most:
            density = glycerol.fit(min(share, 1.0), np.array([293.15]))[0, 0]
        share = by_volume * (solute.density or 0.0) / density
    return round(share, 4)


def aqueous(text: str) -> Fluid | str | None:
    """The solution that the text names; or the name of its solute, if that is meant pure."""
    lowered = text.lower()
    for solute in SOLUTES:
        for formula in (each for each in solute.synonyms if re.search(r"\d", each)):
            lowered = lowered.replace(formula.lower(), solute.name)
    rest = _NEAT.sub(" ", _BY_VOLUME.sub(" ", _BY_MASS.sub(" ", _SHARE.sub(" ", lowered))))
    word = squeezed(_FILLER.sub(" ", rest))
    if word == "glycol":
        raise CaseError(f'{quote(text)} does not say which glycol. Write "ethylene glycol 30 wt%", for example.')
    found = next((each for each in SOLUTES if word in map(squeezed, (each.name, *each.synonyms))), None)
    if found is None:
        return None
    shares, mass, volume = _SHARE.findall(lowered), _BY_MASS.search(lowered), _BY_VOLUME.search(lowered)
    in_percent = "%" in text or "percent" in lowered
    neat = (shares == ["100"] and in_percent) or (not shares and bool(_NEAT.search(lowered)))
    if not found.salt and (neat or not (found.by_volume or shares or _FILLER.search(lowered))):
        return _solution(text, "MEG", 1.0, found.name) if found.by_mass == "MEG" else found.name
    by_mass = bool(mass or (found.salt and not volume))
    key = found.by_mass if by_mass or found.density else found.by_volume
    if len(shares) != 1 or by_mass == bool(volume) or not in_percent or key is None:
        share = shares[0] if len(shares) == 1 and (key or not volume) else "___"
        forms = [f'"{found.name} {share} {basis}"' for basis in ("wt%", "vol%")[: 1 + (not found.salt)]]
        if not shares and not found.salt:
            forms.append(f'"pure {found.name}"')
        raise CaseError(f"{quote(text)} needs a share and its basis: write {' or '.join(forms)}.")
    stated = float(shares[0].replace(",", ".")) / 100
    return _solution(text, key, _by_mass(found, stated) if volume and found.density else stated, found.name)


def incompressible(text: str, spec: str) -> Fluid:
    """What follows "INCOMP::"."""
    match = _SOLUTION.fullmatch(spec.replace(" ", ""))
    word, percent, fraction = match.groups() if match else (spec, None, None)
    pure, solutions = ({name.lower(): name for name in library.incompressibles(kind)} for kind in (False, True))
    if word.lower() in solutions:
        key = solutions[word.lower()]
        if percent is None and fraction is None:
            raise CaseError(f'{quote(text)} is a solution and needs its share, as in "INCOMP::{key}-30%".')
        name = next((each.name for each in SOLUTES[:2] if key in (each.by_mass, each.by_volume)), None)
        return _solution(text, key, float(fraction or 0) + float(percent or 0) / 100, name)
    if word.lower() in pure and percent is None and fraction is None:
        return LibraryFluid(f"{pure[word.lower()]} (CoolProp INCOMP)", "INCOMP", pure[word.lower()])
    known = [f"INCOMP::{name}" for name in (*pure.values(), *solutions.values())]
    raise CaseError(f"{quote(text)} is not a fluid that CoolProp has.{did_you_mean(text, known)} " + TABLE_HINT)
