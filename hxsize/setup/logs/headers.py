"""What a table's headers mean: a key and its unit, the user's own tag for one, or nothing."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

from hxsize.case.case import Case
from hxsize.case.readers import fold
from hxsize.case.schema.paths import CLOCKS, INPUTS, MEASUREMENTS, PASS_THROUGH
from hxsize.core.sides import SIDES
from hxsize.errors import nearest

KEYS = INPUTS | MEASUREMENTS
# hxsize's own output has these columns, which might otherwise be taken for misspelt keys.
_WRITTEN = re.compile(
    r"(model|residual|calibrated|inferred)_.*|inner_wall_temperature|outside\.surface_temperature|(tube|annulus)\."
    r"(condensed|duty|outlet_quality|outlet_pressure|subcooling|superheat|velocity|re_in|re_out|h|regimes?|re|pr|gr|nu|f)"
)
# Every log has some of these, under all sorts of names. A header that is near one of them is most likely meant for it.
_STREAM_READINGS = ("flow", "inlet_temperature", "outlet_temperature", "wall_temperature", "pressure", "pressure_drop")
_IN_A_TABLE = re.compile(r"(tube|annulus|geometry|outside|target)\.")
_SIDELESS = ("flow", "inlet_temperature", "outlet_temperature", "wall_temperature", "pressure_drop")
_BRACKETED = re.compile(r"(.*?)\s*(?:\[([^][]*)\]|\(((?:[^()]|\([^()]*\))*)\))", re.S)


@dataclass(frozen=True)
class Heading:
    path: str
    units: tuple[str, ...]  # each that was stated for it


def split_unit(header: str) -> tuple[str, str]:
    """A header's name, and the unit in its round or square brackets."""
    match = _BRACKETED.fullmatch(header.strip()[:300])
    return (match[1], (match[2] or match[3] or "").strip()) if match else (header.strip(), "")


def is_own_output(header: str) -> bool:
    return bool(_WRITTEN.fullmatch(fold(split_unit(header)[0])))


@lru_cache(maxsize=4096)
def near_key(header: str) -> str | None:
    """Returns the key that a header was most likely meant to be, or None if the column is to pass through.

    A header is taken for a misspelt key if it starts with a table's name and a dot, or if it is near a stream's flow,
    temperature or pressure. A new key therefore never makes an old table unreadable.
    """
    name = fold(split_unit(header)[0])
    if not 3 < len(name) < 80 or is_own_output(header) or name[0].isdigit():
        return None
    if name in _SIDELESS:
        return f"tube.{name}"
    dotted = _IN_A_TABLE.match(name)
    paths = KEYS if dotted else [f"{side}.{reading}" for side in SIDES for reading in _STREAM_READINGS]
    plain, keys = name.replace(".", "_"), {path.replace(".", "_"): path for path in paths if path in KEYS}
    # A key with more behind it, such as a unit that has no brackets, is a near miss too.
    starts = [key for key in keys if plain.startswith(key) and not key.endswith("fluid")]
    found = max(starts, key=len) if starts else nearest(plain, keys, 0.3 if dotted else 0.8)
    return keys[found] if found else None


class Headers:
    """Given a table's own headers, a tag that one of them has letter for letter is not matched to another."""

    def __init__(self, case: Case, present: Collection[str] = ()) -> None:
        self.own = case.columns
        taken = {name for header in present for name in (header, split_unit(header)[0])}
        self._folded: dict[str, list[str]] = {}
        for tag in self.own:
            self._folded.setdefault(fold(tag), []).extend([tag] if tag not in taken else [])

    def tag(self, header: str) -> str | None:
        """The entry of `[columns]` that a header matches, with or without its unit."""
        names = header, split_unit(header)[0], *re.findall(r"^#\d+\b", header)
        alike = (tags[0] for name in names if len(tags := self._folded.get(fold(name), [])) == 1)
        return next(chain((name for name in names if name in self.own), alike), None)

    @property
    def numbered(self) -> list[int]:
        """The columns that are mapped by their numbers."""
        return [int(tag[1:]) for tag in self.own if re.fullmatch(r"#[1-9]\d{0,2}", tag)]

    def clock(self, header: str) -> tuple[str, str] | None:
        """ "time" or "date", with any unit, if the column is headed or mapped so."""
        name, unit = split_unit(header)
        if tag := self.tag(header):
            name, mapped = split_unit(self.own[tag])
            unit = mapped or unit
        return (fold(name), unit) if fold(name) in CLOCKS else None

    def heading(self, header: str) -> Heading | None:
        name, unit = split_unit(header)
        units = [unit]
        if tag := self.tag(header):
            name, mapped = split_unit(self.own[tag])
            # In a tag such as "FT-101 (A)" that was mapped whole, the brackets are part of the name.
            units = [mapped] if mapped and fold(tag) == fold(header) else [mapped, unit]
        return Heading(fold(name), tuple(filter(None, units))) if fold(name) in KEYS else None

    def is_ignored(self, header: str) -> bool:
        tag = self.tag(header)
        return tag is not None and fold(split_unit(self.own[tag])[0]) == PASS_THROUGH

    def misspelt(self, header: str) -> str | None:
        tag = self.tag(header)
        return (
            None
            if self.heading(header) or (tag and fold(split_unit(self.own[tag])[0]) in (PASS_THROUGH, *CLOCKS))
            else near_key(header)
        )

    def recognise(self, cell: str) -> float:
        if len(cell) > 300 or not cell:
            return 0.0
        return 1.0 if self.heading(cell) else 0.01 if near_key(cell) else 0.0
