"""What walls, fins, insulation and soil are made of."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from hxsize.case.readers import Amount, fold, pick
from hxsize.errors import CaseError
from hxsize.units import kinds
from hxsize.units.messages import Example, phrase

# W/(m K), kg/m3 and emissivity in service. Densities are nominal, and only rank designs by mass.
MATERIALS = {
    "carbon-steel": (50.0, 7850.0, 0.8),
    "low-temperature-steel": (50.0, 7850.0, 0.8),
    "cast-iron": (50.0, 7200.0, 0.8),
    "stainless-304": (15.0, 8000.0, 0.32),
    "stainless-316": (14.0, 8000.0, 0.32),
    "stainless-304L": (15.0, 8000.0, 0.32),
    "stainless-316L": (14.0, 8000.0, 0.32),
    "duplex": (15.0, 7800.0, 0.32),
    "inconel-600": (15.0, 8470.0, 0.32),
    "hastelloy-c-276": (10.0, 8890.0, 0.32),
    "monel": (22.0, 8800.0, 0.32),
    "titanium": (21.6, 4510.0, 0.32),
    "copper": (385.0, 8940.0, 0.8),
    "brass": (120.0, 8400.0, 0.8),
    "admiralty-brass": (111.0, 8530.0, 0.8),
    "copper-nickel-90-10": (45.0, 8940.0, 0.8),
    "copper-nickel-70-30": (29.0, 8940.0, 0.8),
    "aluminium": (160.0, 2700.0, 0.1),
    "soda-glass": (1.0, 2500.0, 0.9),
    "borosilicate-glass": (1.1, 2230.0, 0.9),
    "quartz": (1.4, 2200.0, 0.9),
    "ptfe": (0.25, 2200.0, 0.9),
    "pvc": (0.17, 1390.0, 0.9),
    "hdpe": (0.50, 980.0, 0.9),
    "ldpe": (0.33, 920.0, 0.9),
    "pex": (0.38, 940.0, 0.9),
    "polypropylene": (0.22, 910.0, 0.9),
}
# The coldest and the hottest service of each, in C. They are the usual limits of piping codes.
_SERVICE = {
    "carbon-steel": (-29, 427),
    "low-temperature-steel": (-46, 427),
    "cast-iron": (-29, 343),
    "duplex": (-51, 316),
    **{f"stainless-{grade}": (-inf, 816) for grade in ("304", "316", "304L", "316L")},
    **dict.fromkeys(("copper", "aluminium"), (-inf, 204)),
    **dict.fromkeys(("brass", "admiralty-brass"), (-inf, 232)),
    **dict.fromkeys(("copper-nickel-90-10", "copper-nickel-70-30", "titanium"), (-inf, 316)),
    "monel": (-inf, 482),
    **dict.fromkeys(("inconel-600", "hastelloy-c-276"), (-inf, 649)),
    "pvc": (-inf, 66),
    **dict.fromkeys(("hdpe", "ldpe"), (-inf, 82)),
    "pex": (-inf, 93),
    "polypropylene": (-inf, 99),
    "ptfe": (-inf, 260),
    "soda-glass": (-inf, 110),
    "borosilicate-glass": (-inf, 230),
    "quartz": (-inf, 1000),
}
_BRIGHT = 0.1  # an emissivity
USUAL_WALLS = ("carbon-steel", "low-temperature-steel", "stainless-304")  # each bears all that the one before does
_SYNONYMS = {
    "low-temperature-steel": ("low-temperature carbon steel", "LTCS", "A333", "A333 grade 6"),
    "carbon-steel": ("steel", "mild steel", "CS", "wrought steel", "black steel", "commercial steel"),
    "duplex": ("duplex stainless", "duplex stainless steel", "duplex 2205", "2205"),
    "hastelloy-c-276": ("C-276",),
    "monel": ("monel 400",),
    "admiralty-brass": ("admiralty",),
    "aluminium": ("aluminum",),
    "soda-glass": ("soda-lime glass",),
    "borosilicate-glass": ("borosilicate", "pyrex"),
    "quartz": ("quartz glass", "fused silica"),
    "ptfe": ("teflon",),
    "pvc": ("upvc", "pvc-u"),
    "hdpe": ("high-density polyethylene", "PE-HD", "PE100"),
    "ldpe": ("low-density polyethylene", "PE-LD"),
    "pex": ("cross-linked polyethylene",),
    "polypropylene": ("PP", "PP-R"),
    **{
        f"stainless-{grade}": tuple(
            form.format(grade)
            for form in (
                *("{}", "stainless {}", "stainless steel {}", "{} stainless", "{} stainless steel"),
                *("ss{}", "{}ss", "AISI {}", "TP{}"),
            )
        )
        for grade in ("304", "316", "304L", "316L")
    },
    **{
        f"copper-nickel-{share}": tuple(
            form.format(alloy=alloy, share=share.replace("-", slash))
            for slash in "-/"
            for alloy in ("copper-nickel", "cupronickel", "CuNi")
            for form in ("{alloy} {share}", "{share} {alloy}")
        )
        for share in ("90-10", "70-30")
    },
}
# Names of a family, each with the member that it is taken for.
_FAMILIES = {
    **dict.fromkeys(("stainless_steel", "stainless", "ss"), "stainless-304"),
    **dict.fromkeys(("polyethylene", "pe"), "hdpe"),
    "glass": "soda-glass",
    "inconel": "inconel-600",
    "hastelloy": "hastelloy-c-276",
}
_GALVANISED = re.compile(r"galvani[sz]ed(_(carbon_|mild_)?steel|_iron)?|gi")
_ZINC: dict[str, Any] = {"emissivity": 0.28, "limit": 473.15}  # when dull; above 200 C the coat peels
_ALIASES = {alias: name for name, aliases in _SYNONYMS.items() for alias in aliases} | _FAMILIES


# Mean temperatures in C with conductivities (ASHRAE), and the highest temperature in service.
_WOOL = (((24, 0.035), (93, 0.043), (204, 0.061)), 649)
INSULANTS = {
    "mineral-wool": _WOOL,
    "glass-fibre": _WOOL,
    "calcium-silicate": (((93, 0.065), (204, 0.079)), 649),
    "cellular-glass": (((24, 0.045), (93, 0.058), (204, 0.084)), 427),
    "polyisocyanurate": (((24, 0.026), (93, 0.035)), 150),
    "polyurethane-foam": (((24, 0.026), (93, 0.035)), 107),  # its conductivity is taken as polyisocyanurate's
    "elastomeric-foam": (((24, 0.040),), 104),
}
_INSULANT_ALIASES = {
    **dict.fromkeys(("rock wool", "stone wool", "mineral fibre", "mineral fiber"), "mineral-wool"),
    **dict.fromkeys(("glass fiber", "glass wool", "fibreglass", "fiberglass"), "glass-fibre"),
    "foam glass": "cellular-glass",
    "PIR": "polyisocyanurate",
    **dict.fromkeys(("polyurethane", "PUR", "PU foam", "urethane foam"), "polyurethane-foam"),
    "elastomeric": "elastomeric-foam",
}
SOILS = {"clay": 1.5, "sand": 2.0, "gravel": 2.0}


@dataclass(frozen=True)
class Material:
    text: str
    conductivity: float
    density: float = MATERIALS["carbon-steel"][1]
    emissivity: float = 0.8
    taken_for: str | None = None  # the member of the family that `text` names
    table: tuple[tuple[float, float], ...] = ()  # of an insulant: mean temperatures and conductivities
    limit: float = inf  # the hottest that it bears
    coldest: float = -inf

    @property
    def name(self) -> str:
        """As the catalogue lists it, if it does."""
        return self.taken_for or self.text

    @property
    def inner_emissivity(self) -> float | None:
        """Inside a unit, copper and its alloys stay bright. A wall that is given as a conductivity has none."""
        if self.name not in MATERIALS:
            return None
        return _BRIGHT if re.search("copper|brass", self.name) else self.emissivity

    def bears(self, temperatures: Iterable[float]) -> bool:
        return all(self.coldest <= each <= self.limit for each in temperatures)


def _expected(example: str, names: Iterable[str]) -> str:
    words, typed = (
        'a conductivity such as "{example}", or one of {names}',
        Example(kinds.CONDUCTIVITY, f"{example} W/m K"),
    )
    return phrase(words, example=typed, names=", ".join(names))


class MaterialName:
    """Reads a wall's."""

    names: Collection[str] = MATERIALS
    expected = _expected("16", names)
    as_number = Amount((kinds.CONDUCTIVITY,), 1e-3, 1e15)

    def named(self, given: object) -> Material:
        if _GALVANISED.fullmatch(fold(given)):
            return replace(self.named("carbon-steel"), text=str(given).strip(), taken_for="carbon-steel", **_ZINC)
        name = pick(given, MATERIALS, _ALIASES)
        coldest, hottest = (each + 273.15 for each in _SERVICE[name])
        material = Material(name, *MATERIALS[name], limit=hottest, coldest=coldest)
        if fold(given).replace("_", "") in (family.replace("_", "") for family in _FAMILIES):
            return replace(material, text=str(given).strip(), taken_for=name)
        return material

    def __call__(self, given: object) -> Material:
        if isinstance(given, Material):
            return given
        given = str(given) if isinstance(given, int) and str(given) in _ALIASES else given  # a grade, such as 316
        try:
            return self.named(given)
        except CaseError:
            if isinstance(given, str) and not re.match(r"\s*[-+.\d]", given):
                raise
        conductivity = self.as_number(given)
        return Material(conductivity.text, float(conductivity))


class InsulantName(MaterialName):
    names = INSULANTS
    expected = _expected("0.04", names)

    def named(self, given: object) -> Material:
        rows, limit = INSULANTS[name := pick(given, INSULANTS, _INSULANT_ALIASES)]
        return Material(name, rows[0][1], table=tuple((t + 273.15, k) for t, k in rows), limit=limit + 273.15)


class SoilName(MaterialName):
    names = SOILS
    expected = _expected("1.5", names)

    def named(self, given: object) -> Material:
        return Material(name := pick(given, SOILS), SOILS[name])


# The greatest velocity of water, in m/s, up to each temperature in K. Any other liquid or wall bears the usual one.
USUAL_VELOCITY = ((inf, 3.0),)
FRESH_WATER_VELOCITIES = {"copper": ((303.15, 2.4), (333.15, 1.5), (inf, 0.9))}
SEA_WATER_VELOCITIES = {
    "copper": ((inf, 0.9),),
    "admiralty-brass": ((inf, 1.8),),
    "copper-nickel-90-10": ((inf, 3.6),),
    "copper-nickel-70-30": ((inf, 4.5),),
}
