"""The sheet of a design search."""

from hxsize.report.casefile import toml
from hxsize.report.plots.rows import design_panels
from hxsize.report.sheet import Block, Code, Listing, Sheet, Style
from hxsize.report.sheets.margin import chance
from hxsize.report.sheets.rating import streams_table
from hxsize.results.design import Candidate, Design
from hxsize.units import kinds


def _row(candidate: Candidate, style: Style, sure: bool) -> list[str]:
    streams = candidate.rating.streams.values()
    pairs = [
        "\n".join(style.number(stream.si.pressure_drop, kinds.PRESSURE_DROP) for stream in streams),
        "\n".join(style.number(stream.si.velocity, kinds.VELOCITY) for stream in streams),
    ]
    regimes = "\n".join(", ".join(stream.regimes) for stream in streams).replace("transition", "transition*")
    margins = [
        style.number(candidate.overdesign, kinds.SHARE),
        *([chance(candidate.si.probability, candidate.si.samples)] if sure else []),
    ]
    return [
        style.words(candidate.description),
        regimes,
        style.number(candidate.si.mass, kinds.MASS),
        *margins,
        *pairs,
    ]


def design_sheet(design: Design, style: Style) -> Sheet:
    best, sure = design.candidates[0], design.confidence is not None
    units = [
        ("Mass", kinds.MASS),
        ("Over-design", kinds.SHARE),
        *[("Chance", kinds.NUMBER)] * sure,
        ("Drop", kinds.PRESSURE_DROP),
        ("Velocity", kinds.VELOCITY),
    ]
    header = ["#", "Shell x tube", "Regimes", *(style.label(name, kind).replace(", ", ",\n") for name, kind in units)]
    rows = [[str(rank), *_row(each, style, sure)] for rank, each in enumerate(design.candidates, start=1)]
    note = "Of each pair, the tube's is above the annulus's."
    if any(each.in_transition for each in design.candidates):
        note += " * Runs in transition: check it with hxsize margin."
    blocks: list[Block] = [Listing("Candidates, lightest first", header, rows, labels=3, note=note)]
    blocks += design_panels(design, style) if style.full else []
    blocks.append(Code("The lightest, to paste into the case", toml({"geometry": best.geometry})))
    blocks += [streams_table(best.rating, style)] if style.full else []
    blocks += style.notices((*design.notices, *(best.rating.notices if style.full else ())))
    mass = style.amount(best.si.mass, kinds.MASS)
    answer = f"The lightest unit that fits is {style.words(best.description)}: {mass} of metal."
    if not any(notice.code.startswith("swap") for notice in design.notices):
        answer += " Swapping the streams does no better."
    return Sheet("", "Design", answer, "warn" if best.in_transition and not sure else "good", (), blocks)
