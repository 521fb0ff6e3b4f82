"""Foods from their composition, by Choi and Okos 1986, and those that are known by name."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.polynomial.polynomial import polyval

from hxsize.arrays import Array
from hxsize.errors import CaseError, quote
from hxsize.properties.given import boils_below_its_data, liquid_table
from hxsize.properties.library import WATER, boiling_curve
from hxsize.properties.table import Edge, Fluid, Property, PropertyTable, Rheology
from hxsize.properties.viscosity import Arrhenius, Listed, Sucrose, ViscosityLaw, doubts_of

COLDEST, HOTTEST = 273.15, 423.15
THICK_SPREAD = 0.5  # products of one name differ several times over
# Density, cp and k, each in powers of the temperature in C.
COMPONENTS = {
    "water": ((997.18, 3.1439e-3, -3.7574e-3), (4176.2, -0.090864, 5.4731e-3), (0.57109, 1.7625e-3, -6.7036e-6)),
    "protein": ((1329.9, -0.5184, 0.0), (2008.2, 1.2089, -1.3129e-3), (0.17881, 1.1958e-3, -2.7178e-6)),
    "fat": ((925.59, -0.41757, 0.0), (1984.2, 1.4733, -4.8008e-3), (0.18071, -2.7604e-4, -1.7749e-7)),
    "carbohydrate": ((1599.1, -0.31046, 0.0), (1548.8, 1.9625, -5.9399e-3), (0.20141, 1.3874e-3, -4.3312e-6)),
    "fibre": ((1311.5, -0.36589, 0.0), (1845.9, 1.8306, -4.6509e-3), (0.18331, 1.2497e-3, -3.1683e-6)),
    "ash": ((2423.8, -0.28063, 0.0), (1092.6, 1.8896, -3.6817e-3), (0.32962, 1.4011e-3, -2.9069e-6)),
}


@dataclass(frozen=True)
class Food(Fluid):
    """One that holds water boils and freezes as water does."""

    name: str
    shares: tuple[float, ...]  # by mass, in the order of `COMPONENTS`
    viscosity: ViscosityLaw | None = None
    spread: float = 0.0  # of a typical one: the standard deviation of ln(viscosity) among those that it stands for
    hottest: float = HOTTEST
    thick: Rheology | None = None

    @property
    def rheology(self) -> Rheology | None:
        return self.thick

    @property
    def source(self) -> str:
        return "its composition, by Choi and Okos 1986" + (", and a published viscosity" if self.viscosity else "")

    @property
    def lacks(self) -> tuple[Property, ...]:
        return () if self.viscosity else ("viscosity",)

    @property
    def remarks(self) -> dict[str, str]:
        words = f"It is {self.name}, and yours may differ. A margin allows for that."
        return {"typical-fluid": words} if self.spread else {}

    @property
    def scatter(self) -> dict[Property, float]:
        """All assumed."""
        own: dict[Property, float] = {"density": 0.01, "specific_heat": 0.03, "conductivity": 0.05}
        return own | ({"viscosity": self.spread} if self.spread and self.viscosity else {})

    def thermal(self, t: Array) -> tuple[Array, Array, Array]:
        """Density, cp and k. Volumes add; cp is the mean by mass, and k the mean by volume."""
        density, cp, k = polyval(t - 273.15, np.array(list(COMPONENTS.values())).T)
        shares = np.array(self.shares)[:, None] / sum(self.shares)
        volumes = shares / density
        return 1.0 / volumes.sum(axis=0), (shares * cp).sum(axis=0), (volumes * k).sum(axis=0) / volumes.sum(axis=0)

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure)


@lru_cache(maxsize=256)
def _tabulate(food: Food, pressure: float) -> PropertyTable:
    def properties(t: Array) -> list[Array]:
        density, cp, k = food.thermal(t)
        return [density, cp, food.viscosity(t) if food.viscosity else np.nan * t, k]

    watery, curve = food.shares[0] > 0.0, boiling_curve(WATER)
    assert curve is not None
    low = Edge(COLDEST, "freeze" if watery else "data")
    table = liquid_table(
        properties, low, food.hottest, (curve[0], curve[1] - 100.0 * (not watery)), pressure if watery else 1e5
    )
    if table is None:
        raise boils_below_its_data(food.name, pressure)
    table.doubts, table.rheology = doubts_of(food.viscosity) if food.viscosity else (), food.thick
    return table


def _labelled(name: str, label: tuple[float, ...], viscosity: ViscosityLaw | None = None, spread: float = 0.15) -> Food:
    """A label's carbohydrate holds its fibre."""
    return Food(f"a typical {name}", (*label[:3], label[3] - label[4], *label[4:]), viscosity, spread)


def _thick(name: str, label: tuple[float, ...], consistency: ViscosityLaw, n: float, yield_stress: float = 0.0) -> Food:
    return replace(_labelled(name, label, consistency, THICK_SPREAD), thick=Rheology(n, yield_stress))


def _sugary(name: str, brix: float, thickness: float | None = None, spread: float = 0.15) -> Food:
    return Food(
        name, (100.0 - brix, 0.0, 0.0, brix, 0.0, 0.0), Sucrose(brix if thickness is None else thickness), spread
    )


# Steffe and others 1986.
_MILK = Listed(tuple(range(0, 90, 10)), tuple(1e-3 * np.array([3.44, 2.64, 2, 1.5, 1.1, 0.95, 0.775, 0.7, 0.6])), True)
# The compositions are the USDA's.
FOODS = {
    "whole milk": replace(_labelled("whole milk", (88.13, 3.15, 3.25, 4.80, 0, 0.67), _MILK), hottest=413.15),
    "beer": _sugary("a typical beer", 4.0, 13.0),
    # Diamante and Lan 2014.
    "vegetable oil": _labelled("vegetable oil", (0, 0, 100, 0, 0, 0), Arrhenius(35e-3, 311.15, 26e3, (299.15, 363.15))),
    "honey": _labelled("honey", (17.10, 0.30, 0, 82.40, 0.2, 0.20), Listed((30, 50, 70), (6.12, 0.603, 0.145)), 0.5),
    # Koocheki and others 2009; Dairy Science and Technology 2009; Gut and others 2003. The two energies are assumed.
    "ketchup": _thick("ketchup", (69.19, 1.25, 0.18, 26.23, 0.3, 3.15), Arrhenius(16.18, 298.15, 10e3), 0.25, 4.41),
    "yoghurt": _thick("low-fat yoghurt", (85.07, 5.25, 1.55, 7.04, 0, 1.09), Arrhenius(2.06, 278.15, 15e3), 0.62, 8.0),
    "egg yolk": _thick(
        "egg yolk", (52.31, 15.86, 26.54, 3.59, 0, 1.71), Listed((0.4, 20.3, 37.8, 60.8), (2.26, 0.59, 0.2, 0.1)), 0.86
    ),
    **{
        name: _labelled(name, label)
        for name, label in {
            "skim milk": (90.84, 3.37, 0.08, 4.96, 0, 0.75),
            "light cream": (73.75, 2.70, 19.31, 3.66, 0, 0.58),
            "heavy cream": (57.71, 2.05, 37.00, 2.79, 0, 0.45),
            "tomato paste": (73.50, 4.32, 0.47, 18.91, 4.1, 2.80),
            "apple sauce": (88.22, 0.17, 0.10, 11.27, 1.1, 0.24),
            "banana": (74.91, 1.09, 0.33, 22.84, 2.6, 0.82),
            "mango": (83.46, 0.82, 0.38, 14.98, 1.6, 0.36),
            "French dressing": (36.56, 0.77, 44.81, 15.58, 0, 2.29),
        }.items()
    },
}
FOOD_SYNONYMS = {
    **dict.fromkeys(("milk", "raw milk", "full fat milk"), "whole milk"),
    **dict.fromkeys(("lager", "ale"), "beer"),
    **{
        f"{seed} oil": "vegetable oil"
        for seed in ("olive", "sunflower", "canola", "rapeseed", "soybean", "soy", "corn", "cooking")
    },
    **dict.fromkeys(("yogurt", "low-fat yoghurt", "low-fat yogurt"), "yoghurt"),
    "tomato ketchup": "ketchup",
    "skimmed milk": "skim milk",
    "banana puree": "banana",
    "mango puree": "mango",
}
SUGARY = ("wort 12 Plato", "fruit juice 12 Brix", "sugar solution 20 Brix")
_STRENGTH = re.compile(r"(\d+(?:[.,]\d+)?) ?(?:°|deg(?:rees?)? ?)?(?:brix|bx|plato|p\b|(?:wt ?)?%(?: ?(?:wt|w/w))?)")
_SUGARY = {
    "wort": r"(?:beer |hot |sweet )?wort",
    "fruit juice": r"(?:fruit |apple |orange |grape )?juice",
    "sugar solution": r"(?:(?:sugar|sucrose)(?: (?:solution|syrup|water|in water))?|syrup)?",
}


def sugary(text: str) -> Food | None:
    """Wort, juice or a sugar solution, by its degrees Plato or Brix."""
    strengths, rest = (
        _STRENGTH.findall(text.lower()),
        " ".join(re.sub(r"\bat\b|[,()]", " ", _STRENGTH.sub(" ", text.lower())).split()),
    )
    name = next((name for name, pattern in _SUGARY.items() if re.fullmatch(pattern, rest)), None)
    if name is None or strengths[1:] or not (rest or re.search("brix|bx", text.lower())):
        return None
    if name == "sugar solution" and not strengths:
        raise CaseError(f'{quote(text)} needs its strength: write "sugar solution ___ Brix".')
    brix = float(strengths[0].replace(",", ".")) if strengths else 12.0
    if brix > 70.0:
        raise CaseError(f'{quote(text)} is outside the data, which cover 0 to 70 Brix. Try like = "honey".')
    if name == "sugar solution":
        return _sugary(f"sugar solution of {brix:g} Brix", brix, spread=0.0)
    return _sugary(f"a typical {name} of {brix:g} {'Plato' if name == 'wort' else 'Brix'}", brix)
