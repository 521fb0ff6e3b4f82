"""A datasheet as plain text in blocks. The terminal, the page and the notebook each lay it out."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import isfinite
from typing import TYPE_CHECKING, Literal, NamedTuple

from hxsize.case.case import Case
from hxsize.case.catalogue.pipes import in_inch_tables
from hxsize.case.schema.geometry import Geometry
from hxsize.case.schema.operating import CLEAN, DESIGN
from hxsize.case.typed import typed_system, typed_unit
from hxsize.results.notices import Notice, with_one_on_transition
from hxsize.results.rating import Rating
from hxsize.units import display, kinds
from hxsize.units.kinds import Kind, System
from hxsize.units.messages import Mention, Vocabulary, as_written, phrase, worded
from hxsize.units.spelling import conversion

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Tone = Literal["plain", "good", "warn", "bad"]
_US_UNIT = re.compile("lb|ft|in|psi|oz|ton|gp[mh]|gal|btu|cf[ms]|F$", re.I)
SECTION_TITLE, UNDERSTOOD_TITLE = "Cross-section, to scale", "The case, as understood"


@dataclass(frozen=True)
class Listing:
    """The first `labels` columns hold words, and the others figures."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1
    note: str = ""
    narrow: bool = False  # may stand beside another on the page


@dataclass(frozen=True)
class Notes:
    title: str
    items: Sequence[tuple[str, str]]  # a label and a sentence


@dataclass(frozen=True)
class Shares:
    title: str
    shares: dict[str, float]


@dataclass(frozen=True)
class Remark:
    """One paragraph that runs on from its title."""

    title: str
    text: str


@dataclass(frozen=True)
class Code:
    title: str
    text: str


@dataclass(frozen=True)
class Panel:
    """One plot. Nothing is drawn, and matplotlib is not loaded, until a page or a figure asks."""

    title: str
    draw: Callable[["Axes"], None]
    note: str = ""


Block = Listing | Notes | Shares | Remark | Code | Panel


class Alert(NamedTuple):
    """A failed check or a caution."""

    tone: Tone
    label: str
    words: str


@dataclass
class Sheet:
    title: str
    study: str
    answer: str
    tone: Tone = "plain"
    figures: Sequence[tuple[str, str]] = ()
    blocks: list[Block] = field(default_factory=list)
    alerts: Sequence[Alert] = ()  # they stand between the answer and the figures


@dataclass(frozen=True)
class Style:
    """How a sheet is to be written: in which units, and whether in full, for a page, or in brief.

    Where the user did not choose the units, `typed` is the case, and answers come in those that it was written in.
    """

    units: System
    full: bool
    typed: Case | None = None
    wording: Vocabulary = as_written  # how the reader knows the keys, the options and the commands

    @classmethod
    def chosen(cls, units: System | None, full: bool, case: Case | None) -> "Style":
        return cls(units or "si", full) if units or not case else cls(typed_system(case), full, case)

    def suited_to(self, result: object) -> "Style":
        """Unless the units were chosen, the results of a log come in that log's own system."""
        system = getattr(getattr(result, "log", None), "system", None)
        return replace(self, units=system) if system and self.typed else self

    def unit_of(self, path: str, kind: Kind) -> str:
        """In which to answer for a key."""
        unit = typed_unit(self.typed, kind, path) if self.typed else None
        is_its_own = self.typed is not None and getattr(self.typed.get(path), "kind", None) == kind
        return unit if unit and (is_its_own or self.is_of_the_system(unit)) else self.unit(kind)

    def is_of_the_system(self, unit: str) -> bool:
        return bool(_US_UNIT.search(unit.replace("min", ""))) == (self.units == "us")

    def by_volume(self, rating: Rating, side: str) -> float | None:
        """Returns the density at the inlet, if this stream's flow was typed as a volume and is to be answered so."""
        typed = self.typed and getattr(self.typed.get(f"{side}.flow"), "kind", None)
        streams = {str(each): stream for each, stream in rating.details.streams.items()} if rating.details else {}
        return float(streams[side].density[0]) if typed == kinds.VOLUME_FLOW and side in streams else None

    def listed(self, diameter: float, geometry: Geometry) -> float:
        """Returns a pipe's diameter as the tables of this system list it: those in millimetres are rounded."""
        for pipe in filter(None, (geometry.tube_size, geometry.shell_size)) if self.units == "us" else ():
            listed = in_inch_tables(pipe)
            diameter = {pipe.inner: listed.inner, pipe.outer: listed.outer}.get(diameter, diameter)
        return diameter

    def row_unit(self, path: str, kind: Kind) -> str:
        """The unit that was typed, such as kg/h or barg, if it belongs to the sheet's system. Else the usual one."""
        unit = self.unit_of(path, kind)
        is_clear = kind != kinds.PRESSURE or conversion(unit, kind).offset  # a bare "bar" could be taken for gauge
        return unit if self.is_of_the_system(unit) and is_clear else self.unit(kind)

    def answer(self, value: float, kind: Kind, path: str, digits: int = 3) -> str:
        """A value that was found for a key, with its unit."""
        unit = self.unit_of(path, kind)
        if not isfinite(value) or kind == kinds.NUMBER or conversion(unit, kind) == conversion(self.unit(kind), kind):
            return self.amount(value, kind, digits)
        return f"{display.number(value, kind, self.units, digits, unit)} {unit}"

    def number(self, value: float | None, kind: Kind, digits: int = 3) -> str:
        return display.number(value, kind, self.units, digits)

    def amount(self, value: float | None, kind: Kind, digits: int = 3) -> str:
        return display.amount(value, kind, self.units, digits)

    def unit(self, kind: Kind) -> str:
        return kind.shown_in(self.units)

    def label(self, name: str, kind: Kind) -> str:
        return f"{name}, {self.unit(kind)}" if self.unit(kind) else name

    def words(self, text: object) -> str:
        """Returns a message in this reader's units and words."""
        return worded(text, self.units, self.wording, as_typed=self.typed is not None)

    def heading(self, path: str) -> str:
        """Returns a key's name as it stands at the start of a line."""
        return self.words(phrase("<{path}>", path=path))

    def key(self, path: str) -> str:
        """Returns a key's name, as this reader knows it."""
        return self.wording(Mention(path))

    def notices(self, notices: Iterable[Notice], title: str = "Notices") -> list[Block]:
        """Those that are for information. The others are alerts."""
        shown = (each for each in with_one_on_transition(notices) if each.severity == "info")
        items = [(named(each), in_cases([each.case]) + self.words(each.message)) for each in shown]
        return [Notes(title, items)] if items else []

    def cautions(self, notices: Iterable[Notice], unit: str = "") -> list[Alert]:
        """`unit` says which unit they speak of, on a sheet that shows more than one."""
        found = once_for_all_cases(each for each in notices if each.severity == "caution")
        return [
            Alert("warn", f"Caution{unit}, {named(each)}", where + self.words(each.message)) for each, where in found
        ]


def in_cases(names: Sequence[str]) -> str:
    """Returns the words that say which operating cases a sentence is about. There are none for the design case."""
    if DESIGN in names or list(names) == [DESIGN + CLEAN]:
        return "" if DESIGN in names else "When clean: "
    more = f", and in {len(names) - 1} more" if names[1:] else ""
    return f'In the case "{names[0]}"{more}: '


def once_for_all_cases(notices: Iterable[Notice]) -> list[tuple[Notice, str]]:
    """Returns each notice as its first operating case raises it, with the words that name the cases which do."""
    alike: dict[tuple[object, ...], list[Notice]] = {}
    seen = Counter[tuple[object, ...]]()
    for each in notices:
        kind = each.code, each.side, each.variable, each.source
        seen[*kind, each.case] += 1
        alike.setdefault((*kind, seen[*kind, each.case]), []).append(each)
    return [(group[0], in_cases([each.case for each in group])) for group in alike.values()]


def named(notice: Notice) -> str:
    return f"{notice.side}: {notice.code}" if notice.side else notice.code


def printable(text: str) -> str:
    """A user's text with nothing in it that a terminal would obey."""
    return "".join(char if char.isprintable() or char == "\n" else " " if char.isspace() else "?" for char in text)
