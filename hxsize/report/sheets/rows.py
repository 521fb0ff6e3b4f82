"""The sheets of results that are rows: sweeps, batches and reductions."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from hxsize.arrays import Mask
from hxsize.checks.verdict import criterion
from hxsize.records import present
from hxsize.report.columns import Column, regimes
from hxsize.report.plots.rows import ratings_panels, reduction_panels
from hxsize.report.sheet import Alert, Block, Code, Listing, Notes, Sheet, Style, in_cases, named
from hxsize.report.sheets.verdict import assumptions
from hxsize.results.notices import ON_TRANSITION, Notice
from hxsize.results.reduction import Reduction
from hxsize.results.rows import BatchRatings, Ratings, Sweep
from hxsize.setup.logs.log import Log
from hxsize.units import kinds
from hxsize.units.display import BLANK
from hxsize.units.messages import phrase

_MOST_ROWS = {False: 40, True: 400}  # in the terminal, and on a page
_MOST_COLUMNS = 9  # in the terminal
_REDUCED = {
    "duty": "Duty",
    "calibrated_duty": "Calibrated",
    "calibrated_h": "Calibrated h",
    "tube_flow": "Tube flow",
    "annulus_flow": "Annulus flow",
    "loss": "Loss",
    "heat_balance_error": "Balance",
    "heat_flux": "Flux",
    "u": "U",
    "fouling": "Fouling",
    "re": "Re",
    "nu": "Nu",
    "f": "f",
}
_REDUCED_ON_A_PAGE = {"lmtd": "LMTD", "inner_wall_temperature": "Wall", "j": "j", "ra": "Ra"}


def _table(words: list[Column], figures: list[Column], count: int, style: Style) -> Listing:
    def cell(column: Column, row: int) -> str:
        value = column.values[row]
        return (
            style.number(value, column.kind) if column.kind else str(value)[:60] if value not in ("", None) else BLANK
        )

    figures = [each for each in figures if not each.kind or np.isfinite(each.values).any() or not count]
    columns, listed = words + figures, min(count, _MOST_ROWS[style.full])
    header = [style.label(each.name, each.kind).replace(", ", ",\n") if each.kind else each.name for each in columns]
    note = (
        phrase("The first {listed} of {count:,} rows. <--out> and <--json> give them all.", listed=listed, count=count)
        if listed < count
        else ""
    )
    return Listing(
        "Rows" if style.full else "",
        header,
        [[cell(each, row) for each in columns] for row in range(listed)],
        len(words),
        style.words(note),
    )


def _origin(log: Log) -> list[Column]:
    """The line number, and the first of the table's own columns: most often its time stamp."""
    others = [place for place in range(len(log.table.headers)) if place not in log.paths]
    return [
        Column("Line", log.table.lines),
        *(Column(log.table.headers[p][:40], log.table.columns[p]) for p in others[:1]),
    ]


def _failures(
    errors: Mapping[int, str], log: Log | None, style: Style, title: str = "Rows with no result"
) -> list[Block]:
    alike: dict[str, list[int]] = {}
    for row in sorted(errors):
        alike.setdefault(errors[row], []).append(int(log.table.lines[row]) if log else row + 1)

    def label(places: list[int]) -> str:
        more = f" and {len(places) - 3:,} more" if places[3:] else ""
        return f"{'Line' if log else 'Row'}{'s' * bool(places[1:])} {', '.join(map(str, places[:3]))}{more}"

    reasons = list(alike.items())
    listed, others = reasons[: (most := _MOST_ROWS[style.full] // 2)], reasons[most:]
    items = [(label(places), style.words(reason)) for reason, places in listed]
    if count := sum(len(places) for _, places in others):
        items.append(("More", style.words(phrase("{count:,} further rows. <--json> gives every reason.", count=count))))
    return [Notes(title, items)] if items else []


def _counted(verb: str, count: int, errors: Mapping[int, str]) -> str:
    return f"{count - len(errors):,} of {count:,} rows {verb}" + (
        f"; {len(errors):,} gave no result." if errors else "."
    )


def _explained(ratings: Ratings) -> set[str]:
    """The notices that only explain a failed check."""
    failed = (key for key in ratings.si.utilisations() if key.label in ratings.failed())
    return {(f"{key.side}: " if key.side else "") + (criterion(key).code or key.name) for key in failed}


def _alerts(ratings: Ratings, log: Log | None, style: Style) -> list[Alert]:
    """Each failed check with its worst row, and each caution with its first."""

    def counted(rows: Mask, row: int, which: str, words: str) -> str:
        place = f"line {log.table.lines[row]}" if log else f"row {row + 1}"
        return f"In {rows.sum():,} of {len(ratings):,} rows. The {which} is {place}: {style.words(words)}"

    alerts = []
    for key, utilisation in ratings.si.utilisations().items():
        if (rows := utilisation > 1.0).any():
            worst = int(np.nanargmax(utilisation))
            check = next(check for check in ratings[worst].checks if check.label == key.label)
            words = in_cases([check.case]) + check.message
            alerts.append(Alert("bad", f"Fails {style.key(key.label)}", counted(rows, worst, "worst", words)))
    for name, rows in ratings.flagged(only_cautions=True).items():
        first = int(rows.argmax())
        words = next(in_cases([each.case]) + each.message for each in ratings[first].cautions if named(each) == name)
        alerts.append(Alert("warn", f"Caution, {name}", counted(rows, first, "first", words)))
    return alerts


def ratings_sheet(ratings: Ratings, style: Style) -> Sheet:
    log = ratings.log if isinstance(ratings, BatchRatings) else None
    words, figures = _origin(log) if log else [], []
    if not log:
        for path, each in ratings.varied.items():
            is_sized = isinstance(ratings, Sweep) and path != ratings.key and path.startswith("geometry.")
            heading = path.removeprefix("geometry.").capitalize() if is_sized else style.heading(path)
            figures.append(Column(heading, each.listed(), each.kind))
    if ratings.solved.any():
        figures.append(Column("Duty", ratings.si.duty, kinds.POWER))
        figures.append(Column("Loss", np.broadcast_to(ratings.si.loss, len(ratings)), kinds.POWER))
        sides = list(ratings.case.streams)
        figures += [
            Column(f"{side.capitalize()} out", ratings.si.stream(side).outlet_temperature, kinds.TEMPERATURE)
            for side in sides
        ]
        figures += [
            Column(f"{side.capitalize()} quality", found.outlet_quality, kinds.NUMBER)
            for side in sides
            if present((found := ratings.si.stream(side)).subcooling)
        ]
        residuals = ratings.residuals if isinstance(ratings, BatchRatings) else ()
        figures += [
            Column(f"{'Wall' if 'wall' in each.name else each.side.capitalize()} residual", each.values, each.kind)
            for each in residuals
        ]
        # The terminal has room for one side's flow figures: the swept one's, or the tube's.
        for side in sides if style.full else [sides[isinstance(ratings, Sweep) and ratings.key.startswith("annulus")]]:
            name = side.capitalize()
            if style.full or not residuals:
                figures.append(Column(f"{name} drop", ratings.si.stream(side).pressure_drop, kinds.PRESSURE_DROP))
            figures += [Column(f"{name} Re in", ratings.si.stream(side).re_in, kinds.NUMBER)]
            if not residuals:
                figures.append(Column(f"{name} regime", regimes(ratings.si.stream(side))))
        if present(ratings.si.control.share):
            figures.append(Column("Let through", ratings.si.control.share, kinds.SHARE))
        figures.append(Column("Status", ratings.status))
        figures += [Column("Governs", ratings.governing_cases)] if ratings.case.cases else []
        if len(figures) > _MOST_COLUMNS and not (style.full or log):
            figures = [each for each in figures if not each.name.endswith(("Re in", "quality"))]
    tally = Counter(ratings.status.tolist())
    answer = _counted("rated", len(ratings), ratings.errors)
    verdicts = (("pass", "pass"), ("caution", "have a caution"), ("fail", "fail"))
    if ratings.solved.any():
        answer += f" Of the rated, {', '.join(f'{tally[name]:,} {verb}' for name, verb in verdicts if tally[name])}."
    cautions, explained = ratings.flagged(only_cautions=True), _explained(ratings)
    counts = [
        Notice(name, None, f"In {rows.sum():,} of {len(ratings):,} rows.")
        for name, rows in ratings.flagged().items()
        if name not in explained
        and name.rpartition(" ")[2] not in ON_TRANSITION
        and (name not in cautions or (rows & ~cautions[name]).any())
    ]
    blocks: list[Block] = [
        *(ratings_panels(ratings, style) if style.full else []),
        _table(words, figures, len(ratings), style),
    ]
    blocks += [*assumptions(ratings.assumed, style), *_failures(ratings.errors, log, style)]
    if isinstance(ratings, BatchRatings):
        blocks += _failures(ratings.doubts(), log, style, "Rows with a doubtful measurement")
    blocks += style.notices([*ratings.notices, *counts])
    answer += " Each has the length that it needs." if isinstance(ratings, Sweep) and ratings.sized else ""
    study = f"Sweep of {style.key(ratings.key)}" if isinstance(ratings, Sweep) else "Batch"
    alerts = [*style.cautions(ratings.notices), *_alerts(ratings, log, style)]
    return Sheet("", study, answer, "warn" if tally["pass"] < len(ratings) else "plain", (), blocks, alerts)


def reduction_sheet(reduction: Reduction, style: Style) -> Sheet:
    named = _REDUCED | (_REDUCED_ON_A_PAGE if style.full else {})
    named |= {} if np.isfinite(reduction.si.u).any() else {"lmtd": "LMTD", "ua": "UA", "effectiveness": "Effectiveness"}
    if "film-from-model" in reduction.flags:
        named = {name: label for name, label in named.items() if name not in vars(reduction.si.under_deposit)}
    named |= {"h": "h"} if np.isfinite(reduction.si.calibrated_h).any() else {}
    found = sorted(reduction.si.columns().items(), key=lambda each: each[0] not in ("duty", "calibrated_duty"))
    figures = [Column(named[name], *column) for name, column in found if name in named]
    if (doubtful := reduction.flags.get("h-uncertain")) is not None and np.isfinite(reduction.si.nu).any():
        figures.append(Column("Nu is", np.where(doubtful, "uncertain", " ")))
    answer = _counted("reduced", len(reduction), reduction.errors)
    if limits := reduction.transition:
        answer += f" Transition runs from Re {limits.start:.0f} to {limits.end:.0f}."
    if unsteady := np.count_nonzero(reduction.flags.get("unsteady", False)):
        answer += f" The unit is not steady in {unsteady:,}."
    if any(each.code == "not-calibrated" for each in reduction.notices):
        answer += " No calibration is offered."
    if unbalanced := np.count_nonzero(reduction.flags.get("heat-balance", False)):
        answer += f" The heat balance fails in {unbalanced}."
    answer += "".join(f" {style.words(each.message)}" for each in reduction.notices if each.code == "fouling-trend")
    table = _table(_origin(reduction.log), figures, len(reduction), style)
    paste: list[Block] = (
        [Code(phrase("The calibration, which <--save> puts into the case"), reduction.paste)] if reduction.paste else []
    )
    closing = [*paste, *style.notices(each for each in reduction.notices if each.code != "fouling-trend")]
    rows = [
        *([table] if len(reduction.errors) < len(reduction) else []),
        *_failures(reduction.errors, reduction.log, style),
    ]
    blocks = [*reduction_panels(reduction, style), *closing, *rows] if style.full else [*rows, *closing]
    return Sheet(
        "",
        "Reduction",
        answer,
        "warn" if reduction.errors or style.cautions(reduction.notices) else "plain",
        (),
        blocks,
        style.cautions(reduction.notices),
    )
