"""Puts the sheet together. Every row has one height, so what fits on the page can be counted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from math import ceil
from textwrap import shorten, wrap

from markupsafe import Markup

from hxsize.case.schema.datasheet import Datasheet
from hxsize.core.sides import Side
from hxsize.report.check_labels import check_label
from hxsize.report.sheet import Alert, Sheet, Style
from hxsize.report.sheets import sheet_of
from hxsize.report.sheets.cases import case_rows, has_a_table, named_cases
from hxsize.report.specification.build import hardware_pairs, pipe_rows
from hxsize.report.specification.cells import Pair, SheetRow
from hxsize.report.specification.checks import check_rows
from hxsize.report.specification.performance import performance
from hxsize.report.specification.side_view import side_view
from hxsize.report.specification.streams import stream_rows
from hxsize.report.specification.subject import subject_of
from hxsize.report.wording import by_label, capital, name_of
from hxsize.results.base import Result
from hxsize.results.rating import Rating
from hxsize.units.messages import as_written

_ROWS = 39  # that the parts of varying length may take between them
_LETTERS = 135  # that surely fit in a line across the page
_ENTRY_LETTERS = 34  # and in the box of an entry
_MOST_CASES = 5  # that fit side by side, with the design case
# The rows of the streams that give way to the checks, by the ends of their labels. They are on the next page too.
_SPARE_ROWS = (("in to out",), ("Regime", "Film coefficient", "Wall temperature", "Control"))


@dataclass(frozen=True)
class Specification:
    entries: dict[str, str]  # of `[datasheet]`; one that is not given is a blank to fill
    answer: str
    fluids: dict[Side, str]
    streams: list[SheetRow]
    performance: list[Pair]
    pipes: list[SheetRow]
    hardware: list[Pair]
    side_view: Markup
    caption: str
    case_names: list[str]
    cases: list[SheetRow]  # a label, its unit and its limit, and then a cell for each case
    checks: list[SheetRow]
    notes: list[Alert]
    overleaf: list[Pair]  # entries in full, where they are too long for their place


def _lines(words: str, letters: int = _LETTERS) -> int:
    return len(wrap(words, letters))


def _lines_of(notes: Sequence[Alert]) -> int:
    return sum(_lines(f"{each.label}. {each.words}") for each in notes)


def _fitted(alerts: Sequence[Alert], room: int) -> list[Alert]:
    """As many as fit, from the first. The rest are counted."""
    count = len(alerts)
    while count and _lines_of(alerts[:count]) + (count < len(alerts)) > room:
        count -= 1
    left = {"failed check": [each.tone for each in alerts[count:]].count("bad")}
    left["caution"] = len(alerts) - count - left["failed check"]
    words = " and ".join(f"{n} {'more ' * bool(count)}{name}{'s' * (n > 1)}" for name, n in left.items() if n)
    rest = Alert("warn", capital(words), "See the next page, which is a part of this sheet.")
    return [*alerts[:count], *([rest] if words else [])]


def _alerts(sheet: Sheet) -> list[Alert]:
    def label(alert: Alert) -> str:
        return "Fails" if alert.tone == "bad" else alert.label.partition(",")[0]

    return [Alert(each.tone, label(each), each.words) for each in sheet.alerts]


def _cases(rating: Rating, style: Style) -> list[SheetRow]:
    """A cell has the fouled unit's figure, and after a stroke the clean one's."""
    return [
        [
            row.label + " / clean" * bool(row.clean),
            row.unit,
            row.limit,
            *(" / ".join(filter(None, pair)) for pair in zip_longest(row.fouled, row.clean)),
        ]
        for row in case_rows(rating, style)
    ]


def specification_of(result: Result, style: Style) -> Specification | None:
    """Returns None for a result that is not about one unit. Those who sign it know the keys only by their labels."""
    if (subject := subject_of(result)) is None or (details := subject.rating.details) is None:
        return None
    style = replace(style, wording=by_label) if style.wording is as_written else style
    rating, given, sheet = subject.rating, subject.case.datasheet, sheet_of(result, style)
    whole = {name: " ".join((getattr(given, name) or "").split()) for name in Datasheet.keys}
    room = {name: 2 * _LETTERS - 50 if name == "remarks" else _ENTRY_LETTERS for name in whole}
    room |= {"item": 26, "client": 26, "service": 70, "project": 70, "revision": 14, "date": 24}
    entries = {name: shorten(text, room[name], placeholder=" (see overleaf)") for name, text in whole.items()}

    streams, figures = stream_rows(subject, details, style), performance(subject, style)
    pipes, hardware = pipe_rows(subject, style), hardware_pairs(subject, details.hardware, style)
    answer, names = f"{sheet.answer} {subject.which}".strip(), named_cases(rating)
    cases = _cases(rating, style) if has_a_table(rating) and len(names) <= _MOST_CASES else []
    unchecked = ", ".join(check_label(each, rating.si).lower() for each in rating.checks if each.status == "unchecked")
    notes = [Alert("plain", "Not checked", f"{capital(unchecked)}.")] if unchecked else []
    remarks = filter(None, dict.fromkeys(each.form.properties_note for each in rating.case.streams.values()))
    notes += [Alert("plain", "Properties", words) for words in remarks]

    left = _ROWS - _lines(answer, _LETTERS - 20) - ceil(len(figures) / 3) - ceil((len(hardware) + 4) / 2)
    left -= _lines_of(notes) + _lines(f"Remarks. {entries['remarks']}")
    checks = check_rows(rating, style, stated=not cases)
    for spare in _SPARE_ROWS:
        if len(streams) + len(cases) + bool(cases) + ceil(len(checks) / 2) >= left:
            streams = [row for row in streams if not row[0].endswith(spare)]
    if cases and len(streams) + len(cases) + 4 > left:
        cases, checks = [], check_rows(rating, style, stated=True)
    if has_a_table(rating) and not cases:
        notes.append(
            Alert("plain", "Operating cases", "Each check is given where it is worst. The next page has every case.")
        )
        left -= 1
    left -= len(streams) + len(cases) + bool(cases)
    if ceil(len(checks) / 2) >= left:
        kept = 2 * max(left - 2, 1)
        notes.append(Alert("plain", f"{len(checks) - kept} more checks", "See the pages that follow."))
        checks, left = checks[:kept], left - 1
    left -= ceil(len(checks) / 2)
    return Specification(
        entries,
        answer,
        {side: stream.fluid for side, stream in rating.streams.items()},
        streams,
        figures,
        pipes,
        hardware,
        *side_view(rating, details.hardware, style),
        names,
        cases,
        checks,
        [*_fitted(_alerts(sheet), left), *notes],
        [(capital(name_of(name)), text) for name, text in whole.items() if text != entries[name]],
    )
