"""Messages that are made of parts, so that each front end can word them for itself, in either system of units."""

import re
from collections.abc import Callable, Iterable, Iterator
from string import Formatter
from typing import LiteralString, NamedTuple, Self

from hxsize.errors import CaseError, NoSolution
from hxsize.units.display import amount, shown
from hxsize.units.kinds import Dimensioned, Kind, System
from hxsize.units.measure import Measure, read_quantity

PLAIN_LETTERS = str.maketrans({"°": "", "²": "2", "³": "3"})


class Mention(NamedTuple):
    """A part of a message that names a key, a table, an option or a command.

    `written` is how a case file or the command line spells it, as in "tube.flow" or "--confidence". Longer advice
    that only suits those who have a file also has a `name`, by which another front end knows it, and may have a
    `subject` for that front end's own words.
    """

    written: str
    name: str = ""
    subject: str = ""


class Proposal(NamedTuple):
    """A part of a message that is a value which the user may type into the case."""

    value: Measure


class Example(NamedTuple):
    """A part of a message that shows how to type a value. A number that gets its unit must not change its system."""

    kind: Kind
    text: str  # in SI

    def in_system(self, system: System) -> str:
        if system == "si" or self.kind.us == self.kind.si:
            return self.text
        value = shown(read_quantity(self.text, self.kind), self.kind, system)
        return f"{float(f'{value:.2g}'):g} {self.kind.us.translate(PLAIN_LETTERS)}"


Part = str | Dimensioned | Mention | Proposal | Example
Vocabulary = Callable[[Mention], str]  # how one front end words a mention


def as_written(mention: Mention) -> str:
    return mention.written


def _spell(parts: Iterable[Part], system: System, wording: Vocabulary, as_typed: bool) -> str:
    text = ""
    for part in parts:
        if isinstance(part, Mention):
            words = wording(part)
            opens_a_sentence = words != part.written and (not text or text.endswith(". "))
            text += words[:1].upper() + words[1:] if opens_a_sentence else words
        elif isinstance(part, Example):
            text += part.in_system(system)
        elif isinstance(part, Proposal):
            text += part.value.text if as_typed else amount(part.value, part.value.kind, system)
        else:
            text += part if isinstance(part, str) else amount(part.value, part.kind, system, part.digits)
    return text


class Phrase(str):
    """A message that keeps its parts. As a string it is in SI, and names keys as a case file does."""

    parts: tuple[Part, ...]

    def __new__(cls, *parts: Part) -> Self:
        self = super().__new__(cls, _spell(parts, "si", as_written, as_typed=False))
        self.parts = parts
        return self

    def __add__(self, more: str) -> "Phrase":
        return Phrase(*self.parts, *parts_of(more))

    def __radd__(self, before: str) -> "Phrase":
        return Phrase(*parts_of(before), *self.parts)


def parts_of(message: object) -> tuple[Part, ...]:
    return message.parts if isinstance(message, Phrase) else (str(message),)


def worded(message: object, system: System, wording: Vocabulary = as_written, as_typed: bool = False) -> str:
    """Returns a message as one reader is to see it. `as_typed` leaves a value that is offered in the case's unit."""
    return _spell(parts_of(message), system, wording, as_typed)


def _filled(text: str, fields: dict[str, object]) -> Iterator[Part]:
    for words, name, style, _ in Formatter().parse(text):
        if words:
            yield words
        if name is None:
            continue
        if isinstance(value := fields[name], Measure):
            yield value.kind.of(value)
        elif isinstance(value, Dimensioned | Mention | Proposal | Example):
            yield value
        elif isinstance(value, Phrase | CaseError | NoSolution):
            yield from (value if isinstance(value, Phrase) else joined(value.args)).parts
        else:
            yield format(value, style or "")


def phrase(sentence: LiteralString, /, **fields: object) -> Phrase:
    """Fills a sentence's named fields with words, other messages, and values such as `POWER.of(duty)`.

    Angle brackets make a mention, as in "Raise <{side}.flow>." or "Give <--confidence>.". A user's text always goes
    in a field and never in the sentence, so that nothing in it is read as a field or a mention.
    """
    parts: list[Part] = []
    for place, piece in enumerate(re.split("[<>]", sentence)):
        parts += [Mention(piece.format_map(fields))] if place % 2 else _filled(piece, fields)
    return Phrase(*parts)


def joined(messages: Iterable[str | None], between: str = " ") -> Phrase:
    """Returns sentences, or the items of a list, one after another. Empty ones are left out."""
    parts: list[Part] = []
    for message in filter(None, messages):
        parts += [between, *parts_of(message)] if parts else parts_of(message)
    return Phrase(*parts)


def key_of(fault: str) -> str | None:
    """Returns the key with which a fault opens, if it opens with one."""
    first = next(iter(parts_of(fault)), None)
    return first.written if isinstance(first, Mention) else None


def in_table(table: str, fault: str) -> Phrase:
    """Returns the fault of a key in a table, with that key's whole path at its start."""
    if (key := key_of(fault)) is None:
        return Phrase(f"{table}.", *parts_of(fault))
    return Phrase(Mention(f"{table}.{key}"), *parts_of(fault)[1:])
