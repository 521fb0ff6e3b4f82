"""Tells which of the ways a fluid is given in."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from hxsize.case.readers import fold, text
from hxsize.case.schema.fluids.mixture import Mixture
from hxsize.case.schema.fluids.oil import Oil
from hxsize.case.schema.fluids.properties import Properties
from hxsize.case.schema.keys import KeySet
from hxsize.errors import CaseError, quote
from hxsize.properties.names import Named, read_name

GivenFluid = Named | Properties | Oil | Mixture
TABLE_FORMS: tuple[type[KeySet], ...] = (Mixture, Oil, Properties)


def with_listed_units(table: Mapping[Any, Any]) -> dict[Any, Any]:
    """Moves a unit that is given once, as in "viscosity [cP]" = [31.6, 13.3], from the key to each of its numbers."""

    def with_unit(value: object, unit: str) -> object:
        is_bare = isinstance(value, Real) and not isinstance(value, bool)
        if not (is_bare or (isinstance(value, str) and re.fullmatch(r"[-+\d.,eE\s]+", value))):
            raise CaseError(
                f"a key has the unit {quote(unit)}, so {quote(value)} must be a bare number. Remove one unit."
            )
        return f"{value} {unit}"

    moved: dict[Any, Any] = {}
    for key, value in table.items():
        if found := re.fullmatch(r"([^\[\]]+)\[([^\[\]]+)\]\s*", str(key)):
            key, unit, is_a_list = found[1].strip(), found[2].strip(), isinstance(value, list | tuple | np.ndarray)
            value = [with_unit(each, unit) for each in value] if is_a_list else with_unit(value, unit)
        if key in moved:
            raise CaseError(f"{quote(key)} is given twice. Keep one.")
        moved[key] = value
    return moved


@dataclass(frozen=True)
class FluidForm:
    expected: str = 'a name such as "water", or a table of properties'

    def __call__(self, given: object) -> GivenFluid:
        if isinstance(given, GivenFluid):
            return given
        if not isinstance(given, Mapping):
            return read_name(text(given))
        given = with_listed_units(given)
        names = {fold(name) for name, value in given.items() if value is not None}
        if names & {"by_mole", "by_mass"}:
            return Mixture.draft(given)
        data_sheet = names & (Oil.keys.keys() - Properties.keys.keys())
        return (
            Oil if data_sheet or ("viscosity_temperature" in names and names <= Oil.keys.keys()) else Properties
        ).draft(given)


def names_in(fluid: GivenFluid | None) -> list[Named]:
    """Each name that it was given by."""
    if isinstance(fluid, Mixture):
        return [named for named, _ in fluid.parts]
    named = fluid.like if isinstance(fluid, Properties) else fluid
    return [named] if isinstance(named, Named) else []


def properties_lacking(fluid: GivenFluid | None) -> list[str]:
    """Those that it has neither of its own nor from what it is based on."""
    if isinstance(fluid, Properties) and fluid.faults:
        based = fluid.has("like") or fluid.has("food")
        given = {name for name in fluid.keys if fluid.has(name)} | (
            {"viscosity"} if fluid.has("consistency") else set()
        )
        return [name for name in ("density", "viscosity", "conductivity") if not (based or name in given)]
    return list(fluid.substance.lacks) if isinstance(fluid, Named | Properties) else []


def is_thick(fluid: GivenFluid | None) -> bool:
    """Whether it is not Newtonian."""
    found = fluid.substance if isinstance(fluid, Named) else fluid
    return getattr(found, "rheology", None) is not None
