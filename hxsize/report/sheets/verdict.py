"""The first lines of a sheet: the status, each failed check, and the cautions."""

import re
from collections.abc import Mapping, Sequence

from hxsize.checks.verdict import CRITERIA
from hxsize.report.sheet import Alert, Block, Listing, Notes, Remark, Style, Tone, named
from hxsize.results.checks import UnitStatus
from hxsize.results.notices import SURFACE_HELD, TARGET_IS_A_LOSS, Notice
from hxsize.results.rating import Rating
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase

TONES: dict[str, Tone] = {"pass": "good", "caution": "warn", "fail": "bad"}
_STATUS = {"pass": "passes", "fail": "FAILS", "accepted": "accepted", "unchecked": "not checked"}


def faults(rating: Rating) -> str:
    """What is wrong with a unit, in words that follow "it"."""
    failed = (CRITERIA[check.name.rpartition(".")[2]].fault for check in rating.checks if check.status == "fail")
    *first, last = dict.fromkeys(failed)
    return f"{', '.join(first)} and {last}" if first else last


def opening(rating: Rating, status: UnitStatus, unit: str = "the unit") -> str:
    return f"Fail: {unit} {faults(rating)}." if status == "fail" else f"{status.capitalize()}."


def failed_checks(rating: Rating, style: Style, where: str = "") -> list[Alert]:
    failed = (check for check in rating.checks if check.status == "fail")
    return [Alert("bad", f"Fails {style.key(check.label)}{where}", style.words(check.message)) for check in failed]


def framed(rating: Rating, answer: str, style: Style) -> str:
    """An answer, with what must not be missed about the question that it answers."""
    codes, case = {notice.code for notice in rating.notices}, rating.case
    if SURFACE_HELD in codes:
        held = style.amount(case.get("outside.temperature"), kinds.TEMPERATURE)
        words = ' The surface is held at {held}: for a room, add fluid = "air" to <[outside]>.'
        answer += style.words(phrase(words, held=held))
    if TARGET_IS_A_LOSS in codes:
        tube, wanted = rating.si.tube, case.target.tube_outlet_temperature
        cooled, outlet = (
            tube.outlet_temperature < tube.inlet_temperature,
            style.amount(tube.outlet_temperature, kinds.TEMPERATURE),
        )
        limit = style.key(f"tube.{'min' if cooled else 'max'}_outlet_temperature")
        if isinstance(wanted, Measure) and (stated := style.amount(wanted, kinds.TEMPERATURE)) != outlet:
            outlet += f", {'colder' if tube.outlet_temperature < wanted else 'warmer'} than the {stated} of the target"
        answer = (
            f"The stream leaves at {outlet}; to keep it {'warm' if cooled else 'cool'}, give {limit} in place of "
            f"the target. Taken as a change to be reached: {answer[0].lower()}{answer[1:]}"
        )
    return answer


def tone_of(rating: Rating, tone: Tone) -> Tone:
    """No colour is given to a question that is most likely put backwards."""
    return "warn" if any(notice.code == TARGET_IS_A_LOSS for notice in rating.notices) else tone


def check_list(rating: Rating, style: Style) -> list[Block]:
    """On a page, every check. In brief, those that could not be made."""
    if style.full:
        rows = [
            (style.heading(check.label), _STATUS[check.status], style.words(check.message)) for check in rating.checks
        ]
        note = "Strength is a screening of straight, seamless pipe. Bends, branches, flanges and closures are left out."
        return [Listing("Checks", ["", "", ""], rows, labels=3, note=note)]
    reasons: dict[str, list[str]] = {}
    for check in rating.checks:
        is_a_caution = any(notice.message == check.message for notice in rating.cautions)
        if check.status == "unchecked" and check.name in ("strength", "collapse") and not is_a_caution:
            reasons.setdefault(style.words(check.message), []).append(style.key(check.label))
    listed = (f"{', '.join(labels)} ({reason[0].lower()}{reason[1:-1]})" for reason, labels in reasons.items())
    return [Remark("Not checked:", "; ".join(listed))] if reasons else []


def assumptions(values: Mapping[str, object], style: Style) -> list[Block]:
    """Those that are nothing, such as no fouling, are named together."""

    def worded(value: object) -> object:
        return (
            style.amount(value, value.kind, 2 + (value.kind in (kinds.PRESSURE, kinds.DIAMETER)))
            if isinstance(value, Measure)
            else value
        )

    names = {path: re.sub("[._]", " ", path.removeprefix("geometry.")) for path in values}
    parts = [f"{names[path]} {worded(value)}" for path, value in values.items() if value]
    if none := [names[path] for path, value in values.items() if not value]:
        parts.append("no " + " or ".join(filter(None, (", ".join(none[:-1]), none[-1]))))
    return [Remark("Assumed:", "; ".join(parts))] if parts else []


def cautions_of(ratings: Sequence[Rating], style: Style) -> list[Block]:
    """Of numbered units. Those that share a caution share its entry, with the figures of the first."""
    found: dict[tuple[str, str | None], tuple[list[str], Notice]] = {}
    for number, rating in enumerate(ratings, start=1):
        for each in rating.cautions:
            found.setdefault((named(each), each.variable), ([], each))[0].append(f"#{number}")
    items = [
        (
            f"{', '.join(dict.fromkeys(numbers))}, {name}",
            (f"Of {numbers[0]}: " if len(set(numbers)) > 1 else "") + style.words(first.message),
        )
        for (name, _), (numbers, first) in found.items()
    ]
    return [Notes("Their cautions", items)] if items else []
