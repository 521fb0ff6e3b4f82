"""The sheet of a margin study: the verdict first, and in plain words."""

from collections.abc import Sequence
from dataclasses import replace
from math import isfinite

import numpy as np

from hxsize.report.casefile import set_words
from hxsize.report.plots.control import control_panels
from hxsize.report.plots.margin import margin_panels
from hxsize.report.sheet import Alert, Block, Code, Listing, Notes, Shares, Sheet, Style, Tone
from hxsize.report.sheets.cases import case_blocks, has_a_table, named_cases
from hxsize.report.sheets.rating import extent, hairpins, streams_table
from hxsize.report.sheets.verdict import assumptions, cautions_of, check_list, failed_checks, faults, framed, tone_of
from hxsize.results.margin import TURNDOWN_RANGE, Alternative, Margin, Turndown, Uncertainty, percentiles, wall_at_stake
from hxsize.units import kinds

_TONES: dict[str, Tone] = {"adequate": "good", "marginal": "warn", "inadequate": "bad"}
_ALIKE_DUTIES, _ALIKE_WALLS = 0.01, 0.5  # a share, and kelvins


def chance(probability: float, samples: int) -> str:
    """A sampled probability, which is never shown as surer than one sample in all."""
    least = max(1.0 / samples, 0.001)
    if min(probability, 1.0 - probability) < 0.999 * least:
        return f"over {100 * (1 - least):.1f} %" if probability > 0.5 else f"under {100 * least:.1f} %"
    return f"{100 * probability:.1f} %"


def _has_lengths(margin: Margin) -> bool:
    """Under a fixed power, as with no target, there is no length that the unit needs."""
    return margin.thermal_probability is not None and margin.case.get("outside.power") is None


def _wall_name(wall: str) -> str:
    return wall.replace("_", " ").capitalize()


def _verdict(margin: Margin, cautions: int, style: Style) -> str:
    rating, wanted = margin.rating, f"{100 * margin.confidence:g} %"
    if margin.verdict == "adequate":
        start = f"Adequate, with {cautions} caution{'s' * (cautions > 1)}. The" if cautions else "Adequate. The"
    elif margin.verdict == "marginal":
        start = "Marginal. It passes on paper, but the"
    else:
        start = f"Inadequate. Even on paper it {faults(rating)}, and the"
    odds = chance(margin.probability, margin.samples)
    words = f"{start} chance that it does the job is {odds}, against the {wanted} asked."
    if margin.verdict == "inadequate" and margin.probability >= margin.confidence:
        words = f"{start.removesuffix('and the')}though the chance that it does the job is {odds}."
    if len(named_cases(rating)) > 1:
        weakest = min(margin.case_probabilities, key=margin.case_probabilities.__getitem__)
        words += (
            f' The case "{weakest if margin.case_probabilities[weakest] < 1.0 else margin.governing_case}" governs.'
        )
    if margin.verdict == "adequate" or not _has_lengths(margin):
        return words
    if margin.area_at_confidence is None:
        return f"{words} No length reaches that."
    whole = f" ({hairpins(margin.hairpins_at_confidence)})" if margin.hairpins_at_confidence else ""
    return f"{words} That takes {extent(rating, margin.si.area_at_confidence, style)}{whole}."


def _at_risk(margin: Margin, style: Style) -> list[Alert]:
    """The checks that are kept on paper, but not surely enough. The verdict has already said so of a lone target."""
    kept = {check.label for check in margin.rating.checks if check.status == "pass"}
    risks = {name: each for name, each in margin.check_probabilities.items() if name in kept and each < 0.995}
    if margin.verdict == "adequate" or all(name.startswith("target.") for name in risks):
        return []
    return [
        Alert(
            "warn",
            f"At risk, {style.key(name)}",
            f"The chance of passing this check is {chance(each, margin.samples)}.",
        )
        for name, each in risks.items()
    ]


def _no_remedy(margin: Margin, style: Style) -> str:
    """Returns why there is none, if remedies were sought in vain."""
    if margin.remedies or not margin.remedies_were_sought:
        return ""
    weakest = min(margin.check_probabilities, key=margin.check_probabilities.__getitem__, default="the solver")
    words = " No remedy: none of the single changes that were tried both helps and passes every check."
    return f"{words} The check that fails most often is {style.key(weakest)}."


def _remedies(margin: Margin, style: Style) -> list[Block]:
    if not margin.remedies:
        return []
    drops = [
        style.label(f"{side.capitalize()} drop", kinds.PRESSURE_DROP).replace(" drop", "\ndrop")
        for side in margin.case.streams
    ]
    walls = [wall] if (wall := wall_at_stake(margin.case)) else []
    rows = [
        [
            str(number),
            style.words(each.description),
            chance(each.probability, margin.samples),
            *(style.number(stream.si.pressure_drop, kinds.PRESSURE_DROP) for stream in each.rating.streams.values()),
            *(style.number(getattr(each.rating.si.tube, wall), kinds.TEMPERATURE) for wall in walls),
        ]
        for number, each in enumerate(margin.remedies, start=1)
    ]
    title = "What would cure it" if margin.remedies[0].adequate else "No single change cures it. The nearest"
    words = "\n".join(f"{number}  {set_words(each.changes)}" for number, each in enumerate(margin.remedies, start=1))
    walls_at = (style.label(_wall_name(wall), kinds.TEMPERATURE).replace(" wall", "\nwall") for wall in walls)
    table = Listing(title, ["#", "Each alone", "Chance", *drops, *walls_at], rows, labels=2)
    return [table, *cautions_of([each.rating for each in margin.remedies], style), Code("To apply one", words)]


def _classic(margin: Margin, style: Style) -> Listing:
    rows = [
        [
            "Overdesign",
            "installed length / length needed when fouled - 1",
            style.amount(margin.overdesign, kinds.SHARE),
        ],
        [
            "Oversurface",
            "installed length / length needed when clean - 1",
            style.amount(margin.oversurface, kinds.SHARE),
        ],
        [
            "Further fouling",
            "on the outer area, until the target is just met",
            style.amount(margin.si.allowable_fouling, kinds.FOULING),
        ],
    ]
    if clean := margin.clean:
        outlets = [
            style.amount(clean.si.stream(side).outlet_temperature, kinds.TEMPERATURE) for side in clean.case.streams
        ]
        rows.append(["Clean outlets", " and ".join(clean.case.streams) + ", with no fouling", ", ".join(outlets)])
    return Listing("Classic margins", ["", "", ""], rows, labels=2)


def _deviation(cause: Uncertainty, style: Style) -> str:
    return "by regime" if cause.deviation is None else style.amount(cause.deviation, cause.deviation.kind)


def _percentiles(margin: Margin, style: Style) -> Listing:
    nominal, samples = margin.rating.si, margin.si.samples
    streams = [(side.capitalize(), nominal.stream(side), samples.stream(side)) for side in margin.case.streams]
    named = [("Duty", kinds.POWER, nominal.duty, samples.duty)]
    if wall := wall_at_stake(margin.case):
        walls = _wall_name(wall), kinds.TEMPERATURE, getattr(nominal.tube, wall), getattr(samples.tube, wall)
        named = [walls, *(named if np.ptp(samples.duty) > 1e-3 * nominal.duty else [])]
    named += [
        *(
            (f"{side} outlet", kinds.TEMPERATURE, one.outlet_temperature, many.outlet_temperature)
            for side, one, many in streams
        ),
        *(
            (f"{side} pressure drop", kinds.PRESSURE_DROP, one.pressure_drop, many.pressure_drop)
            for side, one, many in streams
        ),
        *((f"{side} mean h", kinds.COEFFICIENT, one.h, many.h) for side, one, many in streams),
    ]
    rows = [
        [style.label(label, kind), *(style.number(value, kind) for value in (one, *percentiles(many).values()))]
        for label, kind, one, many in named
        if isfinite(one)
    ]
    stated = "; ".join(
        f"{style.key(each.name)} {_deviation(each, style)} ({each.origin})" for each in margin.deviations
    )
    note = f"{margin.samples} samples, seed {margin.seed}. Standard deviations: {stated}."
    return Listing("How sure", ["", "Nominal", "5 %", "50 %", "95 %"], rows, note=note)


def _outcome(margin: Margin, alternative: Alternative) -> float | None:
    """Returns the figure that an alternative changes, which is the duty unless that is imposed."""
    wall = wall_at_stake(margin.case)
    found: float | None = getattr(alternative, f"{wall}_K") if wall else alternative.duty_W
    return found


def _alternatives(margin: Margin, alternatives: Sequence[Alternative], style: Style, by_side: bool) -> Listing:
    """Returns a table with a row for each alternative. Under an imposed heat, none of them changes the length."""
    wall = wall_at_stake(margin.case)
    what, kind = (_wall_name(wall).lower(), kinds.TEMPERATURE) if wall else ("duty", kinds.POWER)
    with_lengths = not wall and any(each.required_length_m for each in alternatives)
    cells = {}
    for each in alternatives:
        own = [style.number(_outcome(margin, each), kind)]
        own += [style.number(each.required_length_m, kinds.LENGTH)] if with_lengths else []
        cells[each.name, each.side] = [*own[:-1], ("* " if by_side and not each.in_range else "") + own[-1]]
    header, blank = [""], [""] * (1 + with_lengths)
    for side in (sides := list(dict.fromkeys(each.side for each in alternatives))):
        header.append(style.label(f"In {side}: {what}" if by_side else what.capitalize(), kind))
        header += [style.label("Needs", kinds.LENGTH)] if with_lengths else []
    rows = [
        [name, *(cell for side in sides for cell in cells.get((name, side), blank))]
        for name in dict.fromkeys(name for name, _ in cells)
    ]
    return Listing("", header, rows, narrow=True)


def _methods(margin: Margin, style: Style) -> list[Block]:
    if not (shown := [each for each in margin.methods if not each.ignores_the_entry]):
        return []
    note = "One side is changed at a time." if len({each.side for each in shown}) > 1 else ""
    if not all(each.in_range for each in shown):
        note += " A method that is marked * is out of its range somewhere."
    if len(shown) < len(margin.methods):
        note += " Formulas for developed flow are left out, as the thermal entry decides h in this unit."
    return [replace(_alternatives(margin, shown, style, by_side=True), title="Under each method", note=note.strip())]


def _inlets(margin: Margin, style: Style) -> list[Block]:
    """The table is left out where the inlet makes no difference that matters."""
    found = np.array([_outcome(margin, each) for each in margin.inlets], dtype=float)
    least = _ALIKE_WALLS if wall_at_stake(margin.case) else _ALIKE_DUTIES * margin.rating.si.duty
    if not len(found) or np.ptp(found) < least:
        return []
    return [replace(_alternatives(margin, margin.inlets, style, by_side=False), title="Under each inlet")]


def _turndown(turndown: Turndown, style: Style) -> str:
    def flow(value: float) -> str:
        return f"{style.amount(value, kinds.MASS_FLOW)} ({100 * value / turndown.design_flow_kg_s:,.0f} %)"

    def near(value: float) -> bool:
        return least / 1.5 <= value / turndown.design_flow_kg_s <= 1.5 * most

    least, most = TURNDOWN_RANGE
    ranges = " and ".join(f"from {flow(low)} to {flow(high)}" for low, high in turndown.ranges_kg_s)
    sentences = [f"Does the job {ranges or f'at no flow from {100 * least:.0f} to {100 * most:.0f} %'}."]
    limits = (
        ("enters transition", turndown.enters_transition_kg_s),
        ("leaves transition", turndown.leaves_transition_kg_s),
    )
    if passes := " and ".join(f"{verb} at {flow(value)}" for verb, value in limits if value and near(value)):
        sentences.append(f"Rising, it {passes}.")
    if turndown.steepest_kg_s and (turndown.steepest_slope or 0.0) > 0.005:
        sentences.append(
            f"Duty falls most steeply at {flow(turndown.steepest_kg_s)}: "
            f"{turndown.steepest_slope:.2f} % for each 1 % of flow."
        )
    return " ".join(sentences)


def _cases(margin: Margin, style: Style) -> list[Block]:
    """The cases on paper, and the chance in each."""
    if not has_a_table(margin.rating):
        return case_blocks(margin.rating, style) if margin.rating.control else []
    odds = [(name, chance(each, margin.samples)) for name, each in margin.case_probabilities.items()]
    note = "The spread and the turndown are those of the design case. The methods, the inlets and the sources of "
    note += f'the spread are those of "{margin.governing_case}"'
    note += ", wide open." if margin.rating.control else "."
    chances = Listing("The chance in each case", ["", ""], odds, note=note, narrow=True)
    return [*case_blocks(margin.rating, style), chances, *(control_panels(margin.rating, style) if style.full else [])]


def margin_sheet(margin: Margin, style: Style) -> Sheet:
    areas = (
        ("Installed", margin.rating.si.area),
        ("Needed on paper", margin.si.required_area),
        (f"Needed at {100 * margin.confidence:g} %", margin.si.area_at_confidence),
    )
    figures = [(label, extent(margin.rating, area, style)) for label, area in areas]
    figures = figures if _has_lengths(margin) else figures[:1]
    if margin.thermal_probability is not None:
        figures.append(("Chance of the duty", chance(margin.thermal_probability, margin.samples)))
    figures.append(("Chance of every check", chance(margin.probability, margin.samples)))
    turndowns = [(f"{side.capitalize()} flow", _turndown(each, style)) for side, each in margin.turndown.items()]
    panels = margin_panels(margin, style) if style.full else []
    blocks: list[Block] = [
        *_remedies(margin, style),
        *_cases(margin, style),
        *([_classic(margin, style)] if _has_lengths(margin) else []),
        _percentiles(margin, style),
        *panels[:2],
        Shares("Sources of the spread", {style.key(name): share for name, share in margin.sensitivity.items()}),
        *_methods(margin, style),
        *_inlets(margin, style),
        *([Notes("Turndown", turndowns)] if turndowns else []),
        *panels[2:],
        *check_list(margin.rating, style),
        *assumptions(margin.rating.assumed, style, margin.rating.si.least_nozzle_bore),
        *style.notices(margin.notices),
        *([streams_table(margin.rating, style)] if style.full else []),
    ]
    cautions = style.cautions(margin.notices)
    tone = "warn" if cautions and margin.verdict == "adequate" else _TONES[margin.verdict]
    answer = framed(margin.rating, _verdict(margin, len(cautions), style) + _no_remedy(margin, style), style)
    alerts = [*failed_checks(margin.rating, style), *_at_risk(margin, style), *cautions]
    return Sheet("", "Margin", answer, tone_of(margin.rating, tone), figures, blocks, alerts)
