"""The first lines of a sheet: the status, each failed check, and the cautions."""

import re
from collections.abc import Mapping, Sequence
from math import isfinite, nan

from hxsize.checks.verdict import CRITERIA
from hxsize.report.sheet import Alert, Block, Listing, Notes, Remark, Style, Tone, in_cases, named, once_for_all_cases
from hxsize.results.assumed import NOZZLES
from hxsize.results.checks import UnitStatus
from hxsize.results.notices import SURFACE_HELD, TARGET_IS_A_LOSS
from hxsize.results.rating import Rating
from hxsize.units import kinds
from hxsize.units.display import rounded_text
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
    return [
        Alert("bad", f"Fails {style.key(check.label)}{where}", in_cases([check.case]) + style.words(check.message))
        for check in failed
    ]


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
            (style.heading(check.label), _STATUS[check.status], in_cases([check.case]) + style.words(check.message))
            for check in rating.checks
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


def nozzles(least_bore: float, style: Style) -> str:
    """Says that the shell's nozzles are not counted, and how wide they must be, if the drop has a limit."""
    if not isfinite(least_bore):
        return "not counted"
    bore = rounded_text(least_bore, kinds.DIAMETER, style.unit(kinds.DIAMETER), True, 2)
    return f"not counted, and need a bore of {bore} or more"


def assumptions(values: Mapping[str, object], style: Style, least_nozzle_bore: float = nan) -> list[Block]:
    """Those that are nothing, such as no fouling, are named together."""

    def worded(value: object) -> object:
        return (
            style.amount(value, value.kind, 2 + (value.kind in (kinds.PRESSURE, kinds.DIAMETER)))
            if isinstance(value, Measure)
            else value
        )

    names = {path: re.sub("[._]", " ", path.removeprefix("geometry.")) for path in values}
    parts = [f"{names[path]} {worded(value)}" for path, value in values.items() if value]
    if none := [names[path] for path, value in values.items() if not value and path != NOZZLES]:
        parts.append("no " + " or ".join(filter(None, (", ".join(none[:-1]), none[-1]))))
    if NOZZLES in values:
        parts.append(
            f"the shell's nozzles are {nozzles(least_nozzle_bore, style)}"
            + " to keep the allowed drop" * isfinite(least_nozzle_bore)
        )
    return [Remark("Assumed:", "; ".join(parts))] if parts else []


def cautions_of(ratings: Sequence[Rating], style: Style) -> list[Block]:
    """Of numbered units. Those that share a caution share its entry, with the figures of the first."""
    found: dict[tuple[str, str | None], tuple[list[str], str]] = {}
    for number, rating in enumerate(ratings, start=1):
        for each, where in once_for_all_cases(rating.cautions):
            found.setdefault((named(each), each.variable), ([], where + style.words(each.message)))[0].append(
                f"#{number}"
            )
    items = [
        (
            f"{', '.join(dict.fromkeys(numbers))}, {name}",
            (f"Of {numbers[0]}: " if len(set(numbers)) > 1 else "") + first,
        )
        for (name, _), (numbers, first) in found.items()
    ]
    return [Notes("Their cautions", items)] if items else []
