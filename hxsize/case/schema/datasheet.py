"""The keys of `[datasheet]`."""

from dataclasses import dataclass
from datetime import date

from hxsize.case.readers import text
from hxsize.case.schema.keys import Key, KeySet, optional


@dataclass(frozen=True)
class Entry:
    """Text. TOML reads a bare revision as a number and a bare date as a date, and both are meant as they stand."""

    expected: str = "text in quotes"

    def __call__(self, given: object) -> str:
        bare = isinstance(given, date | int) and not isinstance(given, bool)
        return text(str(given) if bare else given, 1000)


class Datasheet(KeySet):
    """Text for the specification sheet. It changes no figure."""

    item: Key[str | None] = optional(Entry(), "The unit's tag number")
    service: Key[str | None] = optional(Entry(), "What the unit is for")
    client: Key[str | None] = optional(Entry(), "Who the unit is for")
    project: Key[str | None] = optional(Entry(), "The project's name or number")
    revision: Key[str | None] = optional(Entry(), "The sheet's revision")
    date: Key[str | None] = optional(Entry(), "The date of the sheet's revision")
    by: Key[str | None] = optional(Entry(), "Who prepared the sheet")
    checked: Key[str | None] = optional(Entry(), "Who checked the sheet")
    approved: Key[str | None] = optional(Entry(), "Who approved the sheet")
    code: Key[str | None] = optional(Entry(), "The design code. hxsize does not check against it")
    flanges: Key[str | None] = optional(Entry(), "The class and the facing of the flanges")
    gaskets: Key[str | None] = optional(Entry(), "The type and the material of the gaskets")
    test_pressure: Key[str | None] = optional(Entry(), "The test pressure, as it is to be printed")
    remarks: Key[str | None] = optional(Entry(), "Notes for the vendor")
