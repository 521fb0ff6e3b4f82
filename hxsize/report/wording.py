"""A key's path in the trade's words, for those who read a sheet or a form and never see a case file."""

import re

from hxsize.case.schema.operating import split_case_path
from hxsize.units.messages import Mention

_NAMES = {
    "max_pressure_drop": "allowed pressure drop",
    "max_velocity": "highest velocity",
    "min_velocity": "lowest velocity",
    "min_outlet_temperature": "lowest outlet temperature",
    "max_outlet_temperature": "highest outlet temperature",
    "min_wall_temperature": "lowest wall temperature",
    "max_wall_temperature": "highest wall temperature",
    "coefficient": "film coefficient",
    "coefficient_factor": "factor on the film coefficient",
    "transition": "transition range",
    "fluid.like": "fluid's likeness",
    "fluid.viscosity_40": "viscosity at 40 °C",
    "fluid.viscosity_100": "viscosity at 100 °C",
    "fluid.density_15": "density at 15 °C",
    "fluid.api": "API gravity",
    "fluid.by_mole": "mixture by mole",
    "fluid.by_mass": "mixture by mass",
    "fluid.temperature": "property temperatures",
    "fluid.name": "fluid's name",
    "wall": "wall material",
    "inlet": "tube inlet shape",
    "tubes": "tubes in one shell",
    "fins.count": "number of fins",
    "fins.height": "fin height",
    "fins.thickness": "fin thickness",
    "fins.material": "fin material",
    "accept": "accepted hazards",
    "check_clean": "check of the clean unit",
    "by": "prepared by",
    "checked": "checked by",
    "approved": "approved by",
    "code": "design code",
}
_UNSAID = ("geometry", "datasheet")  # tables whose keys need no word before them


def name_of(key: str) -> str:
    """Returns the name of a key within its table."""
    return _NAMES.get(key) or re.sub("[._-]", " ", key.removeprefix("fluid."))


def label_of(path: str) -> str:
    table, dot, key = path.partition(".")
    if own := split_case_path(path):
        return f'{label_of(own[1])} of the case "{own[0]}"'
    if table == "cases" and key:
        return f'case "{key}"'
    if table == "uncertainty":
        return f"uncertainty of the {label_of(key)}"
    return name_of(path) if not dot else name_of(key) if table in _UNSAID else f"{name_of(table)} {name_of(key)}"


def capital(words: str) -> str:
    return words[:1].upper() + words[1:]


def by_label(mention: Mention) -> str:
    """Words a key by its label. Any other mention stays as it is written."""
    return label_of(mention.written) if is_a_key(mention) else mention.written


def is_a_key(mention: Mention) -> bool:
    return (
        not mention.name
        and mention.written[:1].isalpha()
        and (" " not in mention.written or mention.written.startswith("cases."))
    )
