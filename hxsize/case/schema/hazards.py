"""The hazards that a case may accept."""

from dataclasses import dataclass

from hxsize.case.readers import fold, pick, text
from hxsize.errors import CaseError

ACCEPTABLE = (
    "wall-freezing",
    "wall-condensing",
    "strength",
    "collapse",
    "material-limit",
    "insulation-limit",
    "saturation-falls",
    "flooding",
    "critical-flux",
    "film-boiling",
    "uneven-flow",
)


@dataclass(frozen=True)
class Hazards:
    expected: str = 'a list such as ["wall-freezing"], of ' + ", ".join(ACCEPTABLE)

    def __call__(self, given: object) -> tuple[str, ...]:
        names = given if isinstance(given, list | tuple) else text(given).split(",")
        if "cannot_flow" in map(fold, names):
            raise CaseError("cannot-flow cannot be accepted, as such a unit cannot run. Remove it from the list.")
        return tuple(dict.fromkeys(pick(name, ACCEPTABLE) for name in names))
