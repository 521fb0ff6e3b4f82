"""A key's path in the trade's words, for those who read a sheet or a form and never see a case file."""

import re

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
    "by": "prepared by",
    "checked": "checked by",
    "approved": "approved by",
    "code": "design code",
}
_UNSAID = ("geometry", "datasheet")  # tables whose keys need no word before them
_PATH = re.compile(r"(?<![\"\w])(?<!&#34;)(?:geometry|tube|annulus|outside|target|datasheet)(?:\.\w+(?:-[a-z]+)?)+")


def name_of(key: str) -> str:
    """Of a key within its table."""
    return _NAMES.get(key) or re.sub("[._-]", " ", key.removeprefix("fluid."))


def label_of(path: str) -> str:
    table, dot, key = path.partition(".")
    if table == "uncertainty":
        return f"uncertainty of the {label_of(key)}"
    return name_of(path) if not dot else name_of(key) if table in _UNSAID else f"{name_of(table)} {name_of(key)}"


def capital(words: str) -> str:
    return words[:1].upper() + words[1:]


def without_paths(sentences: str) -> str:
    """With a label in the place of each path. One in quotes is meant letter for letter, and stays."""

    def label(match: re.Match[str]) -> str:
        opens = re.search(r"(^|>|[.!?] )$", sentences[max(match.start() - 3, 0) : match.start()])
        return capital(label_of(match[0])) if opens else label_of(match[0])

    return _PATH.sub(label, sentences)
