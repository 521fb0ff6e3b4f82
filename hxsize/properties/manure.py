"""Cattle manure by its share of solids, after Achkari-Begdouri and Goodrich 1992."""

import re

import numpy as np

from hxsize.arrays import Array
from hxsize.errors import CaseError, quote
from hxsize.properties.foods import THICK_SPREAD, Food
from hxsize.properties.table import Rheology
from hxsize.properties.viscosity import Arrhenius
from hxsize.units.messages import phrase

_SOLIDS, _CONSISTENCY, _INDEX = (5.4, 7.5, 9.1), (0.130, 0.444, 1.13), (0.62, 0.53, 0.46)  # at 35 C
_NAME = re.compile(
    r"(?:(?:cattle|cow|dairy) )?manure(?: slurry)?,?(?: (?:at |with )?(\d+(?:[.,]\d+)?) ?%(?: (?:total )?solids| ts)?)?"
)
MANURE = "cattle manure 7.5 % solids"


class Manure(Food):
    """Its `shares` are of water and of solids. It conducts as water does."""

    @property
    def source(self) -> str:
        return "Achkari-Begdouri and Goodrich 1992"

    def thermal(self, t: Array) -> tuple[Array, Array, Array]:
        (water, solids), (density, cp, k) = self.shares, Food("", (1, 0, 0, 0, 0, 0)).thermal(t)
        return 1.0 / (water / density + solids / 1524.0), water * cp + solids * 1400.0, k


def manure(text: str) -> Manure | None:
    if not (found := _NAME.fullmatch(" ".join(text.lower().split()))):
        return None
    if not _SOLIDS[0] <= (solids := float((found[1] or "7.5").replace(",", "."))) <= _SOLIDS[-1]:
        raise CaseError(
            phrase(
                '{given} is outside the data, which cover 5.4 to 9.1 % of solids. Write fluid = {{ like = "manure", '
                "consistency = ___, <flow_index> = ___ }}.",
                given=quote(text),
            )
        )
    consistency = Arrhenius(float(np.exp(np.interp(solids, _SOLIDS, np.log(_CONSISTENCY)))), 308.15, 40e3)
    name, thick = f"a typical cattle manure of {solids:g} % solids", Rheology(float(np.interp(solids, _SOLIDS, _INDEX)))
    return Manure(name, (1.0 - solids / 100, solids / 100), consistency, THICK_SPREAD, thick=thick)
