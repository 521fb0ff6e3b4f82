"""Tells which of the ways a fluid is given in."""

from collections.abc import Mapping
from dataclasses import dataclass

from hxsize.case.readers import fold, text
from hxsize.case.schema.fluids.mixture import Mixture
from hxsize.case.schema.fluids.oil import Oil
from hxsize.case.schema.fluids.properties import Properties
from hxsize.case.schema.keys import KeySet
from hxsize.properties.names import Named, read_name

GivenFluid = Named | Properties | Oil | Mixture
TABLE_FORMS: tuple[type[KeySet], ...] = (Mixture, Oil, Properties)


@dataclass(frozen=True)
class FluidForm:
    expected: str = 'a name such as "water", or a table of properties'

    def __call__(self, given: object) -> GivenFluid:
        if isinstance(given, GivenFluid):
            return given
        if not isinstance(given, Mapping):
            return read_name(text(given))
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
