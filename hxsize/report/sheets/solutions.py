"""The sheet of a solve study."""

from hxsize.report.offers import as_typed
from hxsize.report.plots.response import response_panel
from hxsize.report.sheet import Block, Listing, Sheet, Style
from hxsize.report.sheets.cases import case_blocks, governs
from hxsize.report.sheets.rating import rating_sheet
from hxsize.report.sheets.verdict import TONES, assumptions, failed_checks, framed, opening, tone_of
from hxsize.results.solutions import Answer, Solutions
from hxsize.units import kinds


def _value(answer: Answer, key: str, style: Style) -> str:
    value = as_typed(answer, key, style)
    whole = answer.si.kind == kinds.NUMBER and answer.si.is_integer()
    return f"{answer.si:.0f}" if whole else style.answer(value, value.kind, key, 4)


def _ranges(found: Solutions, style: Style) -> str:
    """Where the target is met, in words."""
    parts, start = [], None
    for answer in found.solutions:
        if answer.met == "below":
            parts.append(
                f"from {start} to {_value(answer, found.key, style)}"
                if start
                else f"up to {_value(answer, found.key, style)}"
            )
        elif start:
            parts.append(f"from {start}")
        start = _value(answer, found.key, style) if answer.met == "above" else None
    return ", and ".join([*parts, *([f"from {start} upward"] if start else [])])


def _table(found: Solutions, style: Style) -> Listing:
    side = "annulus" if found.key.startswith("annulus") else "tube"
    rows = []
    for answer in found.solutions:
        rating = answer.rating
        stream = rating.annulus if rating.annulus and side == "annulus" else rating.tube
        doubt = rating.status
        figures = (
            (rating.si.duty, kinds.POWER),
            (stream.si.re_in, kinds.NUMBER),
            (stream.si.pressure_drop, kinds.PRESSURE_DROP),
        )
        rows.append(
            [
                _value(answer, found.key, style),
                answer.met,
                ", ".join(stream.regimes),
                *(style.number(*each) for each in figures),
                doubt,
            ]
        )
    labels = style.label("Duty", kinds.POWER), "Re in", style.label("Drop", kinds.PRESSURE_DROP)
    return Listing(
        "Answers", [style.key(found.key), "Met", f"{side.capitalize()} regime", *labels, "Status"], rows, labels=3
    )


def solutions_sheet(found: Solutions, style: Style) -> Sheet:
    ratings = [each.rating for each in found.solutions]
    sure = f" with a probability of {100 * found.confidence:g} %" if found.confidence else ""
    subject = "The limits are kept" if found.by_limits else "The target is met"
    failing = sum(each.status == "fail" for each in ratings)
    ranges = f"{sure} for {style.key(found.key)} {_ranges(found, style)}."
    answer = (
        f"The {'limits alone are kept' if found.by_limits else 'target alone is met'}{ranges}"
        if failing
        else subject + ranges
    )
    answer += governs(ratings[found.chosen - 1])
    blocks: list[Block] = [response_panel(found, style)] if style.full else []
    if len(ratings) == 1:
        rated = rating_sheet(ratings[0], style, found.notices)
        status = "caution" if rated.alerts and not failing else ratings[0].status
        answer = framed(ratings[0], f"{opening(ratings[0], status, 'at the answer, the unit')} {answer}", style)
        return Sheet(
            "",
            "Solution",
            answer,
            tone_of(ratings[0], TONES[status]),
            rated.figures,
            blocks + rated.blocks,
            rated.alerts,
        )
    raised = {(each.side, each.code, each.severity): each for rating in ratings[::-1] for each in rating.notices[::-1]}
    alerts = [
        alert
        for each in found.solutions
        for alert in failed_checks(each.rating, style, f" at {_value(each, found.key, style)}")
    ]
    alerts += style.cautions((*found.notices, *raised.values()))
    status = "fail" if failing == len(ratings) else "caution" if alerts else "pass"
    start = (
        f"{status.capitalize()}: a check fails at {failing} of the {len(ratings)} answers."
        if failing
        else f"{status.capitalize()}."
    )
    blocks += [
        _table(found, style),
        *case_blocks(chosen := ratings[found.chosen - 1], style),
        *assumptions(chosen.assumed, style, chosen.si.least_nozzle_bore),
        *style.notices(found.notices),
    ]
    blocks += style.notices(raised.values(), "Notices, each from the first answer that raises it")
    answer = framed(ratings[0], f"{start} {answer}", style)
    return Sheet("", "Solution", answer, tone_of(ratings[0], TONES[status]), (), blocks, alerts)
