"""Sentences that read in either system of units."""

from collections.abc import Iterable
from typing import LiteralString, Self

from hxsize.units.display import amount
from hxsize.units.kinds import Dimensioned, System
from hxsize.units.measure import Measure


class Phrase(str):
    """A sentence in SI that also knows how it reads in US units."""

    us: str
    as_typed: str | None = None  # with its value as a case would hold it, if it offers one

    def __new__(cls, si: str, us: str | None = None) -> Self:
        self = super().__new__(cls, si)
        self.us = si if us is None else us
        return self


def in_system(text: object, system: System) -> str:
    return text.us if isinstance(text, Phrase) and system == "us" else str(text)


def _spelt(value: object, system: System) -> object:
    if isinstance(value, Measure):
        return amount(value, value.kind, system)
    if isinstance(value, Dimensioned):
        return amount(value.value, value.kind, system, value.digits)
    return in_system(value, system) if isinstance(value, str) else value


def phrase(sentence: LiteralString, /, **fields: object) -> Phrase:
    """Fills a sentence's named fields with words, other phrases, and values such as `POWER.of(duty)`.

    A user's text goes in a field, never in the sentence, where its braces would be read.
    """

    def filled(system: System) -> str:
        return sentence.format_map({name: _spelt(value, system) for name, value in fields.items()})

    return Phrase(filled("si"), filled("us"))


def offering(sentence: LiteralString, value: Measure, /, **fields: object) -> Phrase:
    """A phrase whose `value` field is one that the user may type into the case."""
    offer = phrase(sentence, value=value, **fields)
    offer.as_typed = phrase(sentence, value=value.text, **fields)
    return offer


def joined(parts: Iterable[str | None], between: str = " ") -> Phrase:
    """Sentences, or the items of a list, one after another. Empty ones are left out."""
    kept = list(filter(None, parts))
    return Phrase(between.join(kept), between.join(in_system(part, "us") for part in kept))
