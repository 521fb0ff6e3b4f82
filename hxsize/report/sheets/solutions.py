"""The sheet of a solve study."""

from hxsize.report.plots.response import response_panel
from hxsize.report.sheet import Block, Listing, Sheet, Style
from hxsize.report.sheets.rating import caveat, rating_sheet
from hxsize.results.solutions import Answer, Solutions
from hxsize.units import kinds


def _value(answer: Answer, style: Style) -> str:
    whole = answer.si.kind == kinds.NUMBER and answer.si.is_integer()
    return f"{answer.si:.0f}" if whole else style.amount(answer.si, answer.si.kind, 4)


def _ranges(found: Solutions, style: Style) -> str:
    """Where the target is met, in words."""
    parts, start = [], None
    for answer in found.solutions:
        if answer.met == "below":
            parts.append(f"from {start} to {_value(answer, style)}" if start else f"up to {_value(answer, style)}")
        elif start:
            parts.append(f"from {start}")
        start = _value(answer, style) if answer.met == "above" else None
    return ", and ".join([*parts, *[f"from {start} upward"] * bool(start)])


def _table(found: Solutions, style: Style) -> Listing:
    side = "annulus" if found.key.startswith("annulus") else "tube"
    rows = []
    for answer in found.solutions:
        rating = answer.rating
        stream = rating.annulus if rating.annulus and side == "annulus" else rating.tube
        doubt = "cannot flow" if not rating.feasible else "" if rating.within_limits else "exceeds a limit"
        figures = (
            (rating.si.duty, kinds.POWER),
            (stream.si.re_in, kinds.NUMBER),
            (stream.si.pressure_drop, kinds.PRESSURE_DROP),
        )
        rows.append(
            [
                _value(answer, style),
                answer.met,
                ", ".join(stream.regimes),
                *(style.number(*each) for each in figures),
                doubt,
            ]
        )
    labels = style.label("Duty", kinds.POWER), "Re in", style.label("Drop", kinds.PRESSURE_DROP)
    return Listing("Answers", [found.key, "Met", f"{side.capitalize()} regime", *labels, ""], rows, labels=3)


def solutions_sheet(found: Solutions, style: Style) -> Sheet:
    ratings = [each.rating for each in found.solutions]
    sure = f" with a probability of {100 * found.confidence:g} %" if found.confidence else ""
    answer = f"The target is met{sure} for {found.key} {_ranges(found, style)}."
    blocks: list[Block] = [response_panel(found, style)] if style.full else []
    if len(ratings) == 1:
        rated = rating_sheet(ratings[0], style, found.notices)
        answer, tone = caveat(ratings[0], answer, "good", style)
        return Sheet("", "Solution", answer, tone, rated.figures, blocks + rated.blocks)
    if unsound := sum(not rating.feasible for rating in ratings):
        answer = f"At {unsound} of the {len(ratings)} answers a stream cannot flow as stated. {answer}"
    raised = {(each.side, each.code): each for rating in ratings[::-1] for each in rating.notices[::-1]}
    blocks += [_table(found, style), *style.notices(found.notices)]
    blocks += style.notices(raised.values(), "Notices, each from the first answer that raises it")
    return Sheet("", "Solution", answer, "good" if all(each.si.workable() for each in ratings) else "warn", (), blocks)
