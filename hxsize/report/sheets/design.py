"""The sheet of a design search."""

from dataclasses import replace

from hxsize.case.catalogue.pipes import Pipe
from hxsize.case.schema.geometry import Geometry
from hxsize.report.plots.control import control_panels
from hxsize.report.plots.rows import design_panels
from hxsize.report.sheet import Block, Code, Listing, Sheet, Style
from hxsize.report.sheets.cases import case_blocks, governs
from hxsize.report.sheets.margin import chance
from hxsize.report.sheets.rating import key_figures, streams_table
from hxsize.report.sheets.verdict import TONES, assumptions, cautions_of, check_list, opening
from hxsize.results.design import Candidate, Design
from hxsize.units import kinds
from hxsize.units.display import BLANK
from hxsize.units.messages import phrase


def _pipes(geometry: Geometry, style: Style) -> list[str]:
    def named(pipe: Pipe | None, diameter: float | None) -> str:
        return pipe.text if pipe else style.amount(diameter, kinds.DIAMETER) if diameter else "as given"

    inserts = [f"{geometry.fins.count} fins"] if geometry.fins else []
    inserts += [f"tape {geometry.tape.twist_ratio:g}"] if geometry.tape else []
    tube = named(geometry.tube_size, geometry.tube_outer_diameter)
    return [tube, named(geometry.shell_size, geometry.shell_inner_diameter), *([", ".join(inserts)] if inserts else [])]


def _flows(candidate: Candidate, style: Style) -> dict[str, str]:
    """Any that was found, by its side."""
    streams = candidate.rating.case.streams.items()
    return {
        side: style.answer(each.flow or 0.0, kinds.MASS_FLOW, f"{side}.flow", 4)
        for side, each in streams
        if f"{side}.flow" in candidate.changes
    }


def _row(candidate: Candidate, style: Style, sure: bool) -> list[str]:
    """Each cell has the tube's line above the annulus's, and is short enough for 80 columns."""
    geometry, streams = candidate.rating.case.geometry, candidate.rating.streams.values()
    branches = geometry.tube_branches, geometry.annulus_branches
    regimes = ["transition*" if "transition" in each.regimes else (*each.regimes, BLANK)[0] for each in streams]
    cells = [
        [
            str(geometry.hairpins),
            geometry.leg_length.text if geometry.leg_length else "",
            *_flows(candidate, style).values(),
        ],
        _pipes(geometry, style),
        [f"{count} {regime}" for count, regime in zip(branches, regimes, strict=True)],
        [style.number(each.si.pressure_drop, kinds.PRESSURE_DROP) for each in streams],
        [style.number(each.si.velocity, kinds.VELOCITY) for each in streams],
        [style.number(candidate.si.mass, kinds.MASS)],
        [
            style.amount(candidate.overdesign, kinds.SHARE),
            *([chance(candidate.si.probability, candidate.si.samples).replace("over ", ">")] if sure else []),
        ],
    ]
    return ["\n".join(lines) for lines in cells]


def candidate_blocks(design: Design, style: Style) -> list[Block]:
    """Returns the table of candidates, and their cautions."""
    best, sure = design.chosen, design.confidence is not None
    units = ("Drop", kinds.PRESSURE_DROP), ("Velocity", kinds.VELOCITY), ("Mass", kinds.MASS)
    header = [
        "#",
        "Hairpins,\nlegs" + (",\nflow" if _flows(best, style) else ""),
        "Tube,\nshell",
        "Branches,\nregime",
    ]
    header += [
        *(style.label(*each).replace(", ", ",\n") for each in units),
        "Over-\ndesign,\nchance" if sure else "Over-\ndesign",
    ]
    rows = [
        [str(rank) + ("\n!" if each.rating.cautions else ""), *_row(each, style, sure)]
        for rank, each in enumerate(design.offered, start=1)
    ]
    note = "In each cell, the first line is for the tube and the second for the annulus."
    if any(each.in_transition for each in design.offered):
        note += style.words(
            phrase(" A stream that is marked * runs in transition, so check that unit with <hxsize margin>.")
        )
    if any(each.rating.cautions for each in design.offered):
        note += " A unit that is marked ! has a caution."
    note += " Strength is by a screening of straight pipe."
    listed = (
        ("Candidates, lightest first", rows[: len(design.candidates)]),
        ("With the streams swapped", rows[len(design.candidates) :]),
    )
    tables = [Listing(title, header, own, labels=4) for title, own in listed if own]
    return [*tables[:-1], replace(tables[-1], note=note), *cautions_of([each.rating for each in design.offered], style)]


def design_sheet(design: Design, style: Style) -> Sheet:
    best, sure, blocks = design.chosen, design.confidence is not None, candidate_blocks(design, style)
    blocks += case_blocks(best.rating, style)
    blocks += [*design_panels(design, style), *control_panels(best.rating, style)] if style.full else []
    blocks.append(
        Code("To keep one in a case file", phrase("<--pick> {number} <--save> FILE.toml", number=design.picked))
    )
    wall = {} if design.case.geometry.has("wall") else {"geometry.wall": best.geometry["wall"]}
    blocks += [
        *check_list(best.rating, style),
        *assumptions(wall | best.rating.assumed, style, best.rating.si.least_nozzle_bore),
    ]
    blocks += [streams_table(best.rating, style)] if style.full else []
    blocks += style.notices(
        (
            *(each for each in design.notices if each.code != "swap-streams"),
            *(best.rating.notices if style.full else ()),
        )
    )
    mass = style.amount(best.si.mass, kinds.MASS)
    status = opening(best.rating, best.rating.status)
    which = "The lightest unit that fits" if design.picked == 1 else f"Unit {design.picked}"
    swapped = ", with the streams swapped" * best.is_swapped
    answer = f"{status} {which} is {style.words(best.description)}{swapped}: {mass} of metal.{governs(best.rating)}"
    answer += "".join(f" Its {side} needs {flow}." for side, flow in _flows(best, style).items())
    if design.swapped and not best.is_swapped:
        answer += " One with the streams swapped is lighter."
    elif not any(notice.code.startswith("swap") for notice in design.notices):
        answer += " Swapping the streams does no better."
    tone = "warn" if best.in_transition and not sure else TONES[best.rating.status]
    figures = [each for each in key_figures(best.rating, style) if each[0] in ("Duty", "Length", "Area", "U")]
    return Sheet("", "Design", answer, tone, figures, blocks, style.cautions(best.rating.notices))
