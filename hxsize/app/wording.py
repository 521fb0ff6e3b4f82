"""How the page words what a message mentions. It has menus and fields where the command has options and a file."""

from hxsize.report.wording import is_a_key, label_of
from hxsize.units.messages import Mention

PAGE_WORDS = {
    "--confidence": "a Confidence above",
    "--json": "the CSV button",
    "--out": "the Workbook button",
    "--pick": "Adopt",
    "--pick 1": "Design",
    "--save": "Adopt",
    "--size": "Size at each value",
    "[geometry]": "the pipes",
    "--set": "its field",
    "--sheet": "the Sheet field",
    "--steady": "Steady stretches ticked",
    "hxsize fluids": "the fluid's field",
    "hxsize margin": "Margin",
    "hxsize solve": "Solve",
    "[annulus]": "the second stream",
    "[columns]": "the column menus",
    "[outside]": "the surroundings",
    "[target]": "the target",
    "[uncertainty]": "Uncertainties",
    "accept": "enter {subject} under Accepted hazards, in Other settings",
    "by-number": "",
    "decimal-mark": ", in its menu",
    "map-columns": "Say in the menus what each column is.",
    "no header names a key": "none of its columns is known",
    "own-properties": "Or choose My own properties.",
    "pass-through": "let it pass through",
    "the lines to paste": "the calibration",
    "to paste": "to adopt",
}
_CHOICES = {"condensing = true": "Steam", "phase_change = true": "Changing phase"}


def for_the_page(mention: Mention) -> str:
    if is_a_key(mention):
        return label_of(mention.written)
    side, _, setting = mention.written.rpartition(".")
    if setting in _CHOICES:
        return f'"{_CHOICES[setting]}" for the {side} stream' if side else f'"{_CHOICES[setting]}"'
    words = PAGE_WORDS.get(mention.name or mention.written)
    return mention.written if words is None else words.format(subject=mention.subject)
