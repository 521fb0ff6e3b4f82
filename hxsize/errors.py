"""The two ways in which hxsize refuses to give a number."""

from collections.abc import Iterable
from difflib import get_close_matches


class CaseError(ValueError):
    """Raised when the input is at fault. `faults` holds one message for each fault that was found."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return self.faults[0]
        return f"{len(self.faults)} faults:" + "".join(f"\n  - {fault}" for fault in self.faults)


class NoSolution(RuntimeError):
    """Raised when the input is well formed, but the exchanger cannot do what is asked, or could not be solved."""


def nearest(word: str, names: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The name that `word` most likely misspells."""
    folded = {name.lower(): name for name in names}
    matches = get_close_matches(word.lower()[:80], folded, n=1, cutoff=cutoff)
    return folded[matches[0]] if matches else None


def did_you_mean(word: str, names: Iterable[str]) -> str:
    """A suggestion to append to a message, or nothing."""
    name = nearest(word, names)
    return f' Did you mean "{name}"?' if name else ""


def quote(given: object) -> str:
    """A user's value as a message shows it: short, and on one line."""
    try:
        text = "".join(char if char.isprintable() else "?" for char in str(given)[:61])
    except ValueError:  # an integer with more digits than Python will print
        text = "a huge number"
    text = text if len(text) <= 60 else text[:57] + "..."
    return f'"{text}"' if isinstance(given, str) else text
