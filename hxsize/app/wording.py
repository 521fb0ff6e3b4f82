"""Rewords messages for the page, which has menus and fields where the command has flags and a file."""

import re
from collections.abc import Callable

from hxsize.case.schema.paths import INPUTS
from hxsize.report.wording import name_of, without_paths

_QUOTE = '(?:"|&#34;)'
_REWORDED: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"--sheet picks", "The Sheet field picks"),
    (r"--out and --json give", "The CSV and Workbook buttons give"),
    (r"--json gives", "The CSV button gives"),
    (r"give --confidence", "fill in Confidence above"),
    (r"Use --set to try another choice", "Change its field to try another choice"),
    (r"with --steady", "by ticking Steady stretches"),
    (rf": --decimal {_QUOTE}.{_QUOTE} or --decimal {_QUOTE},{_QUOTE}", ", in its menu"),
    (r"; hxsize fluids lists them", "; the field suggests them as you type"),
    (r"hxsize fluids lists", "the field suggests"),
    (r"hxsize (solve|margin)\b", lambda match: match[1].capitalize()),
    (r"Give its properties instead: fluid = \{[^}]*\}", "Or choose My own properties."),
    (
        r"Head a column (?:like )?.*?\[columns\]\.(?: With no header.*?\]\S*\.)?",
        "Say in the menus what each column is.",
    ),
    (r"no header names a key", "none of its columns is known"),
    (r", or add .*? to \[columns\] to pass it through", ", or let it pass through"),
    (r"Give \[annulus\] for a double pipe, or \[outside\] for a single tube", "Describe the second stream"),
    (r"(?:or )?(?:give|remove) \[annulus\]", "or change the kind of unit"),
    (r"Beside \[annulus\]", "Round a double pipe"),
    (rf"write accept = \[{_QUOTE}([\w-]+){_QUOTE}\]", r"enter \1 under Accepted hazards, in Other settings"),
    (r"\b(?:condensing|phase_change) = true", lambda match: "Steam" if match[0][0] == "c" else "Changing phase"),
    (r"\[outside\]", "the surroundings"),
    (r"(remove )?\[target\]", lambda match: "remove the target" if match[1] else "target"),
    (r"\[uncertainty\]", "Uncertainties"),
    (r"\[columns\]", "the column menus"),
    (r"the lines to paste", "the calibration"),
    (r"offered to paste", "offered to adopt"),
)
_PATTERNS = [(re.compile(pattern), words) for pattern, words in _REWORDED]
_ANY = re.compile(r"--[a-z]|hxsize [fsm]|\[[acotu]|accept =|= true|to paste|instead: fluid")
_KEY_NAMES = {path.rpartition(".")[2] for path in INPUTS}


def for_the_page(text: str) -> str:
    """Of plain text, or of markup. Only words are changed."""
    for pattern, words in _PATTERNS if _ANY.search(text) else ():
        text = pattern.sub(words, text)
    return re.sub(
        r"(?<![\w.])[a-z]+(?:_[a-z]+)+\b",
        lambda match: name_of(match[0]) if match[0] in _KEY_NAMES else match[0],
        without_paths(text),
    )
