"""The operating cases side by side, against the checks."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import isfinite, nan
from typing import NamedTuple

import numpy as np

from hxsize.case.schema.operating import CLEAN
from hxsize.checks.verdict import criterion
from hxsize.core.sides import Side
from hxsize.readout.figures import Figures
from hxsize.report.check_labels import check_cells, check_label
from hxsize.report.sheet import Block, Listing, Remark, Style
from hxsize.results.checks import Check
from hxsize.results.rating import Rating
from hxsize.units import display, kinds
from hxsize.units.display import BLANK
from hxsize.units.kinds import Kind

CASES_TITLE = "Operating cases"
FAILS = " !"
_SIDE_BY_SIDE = 5
_TELLING = 0.02  # of a limit; a clean unit that uses less than this more than the fouled one needs no row of its own
Cell = Callable[[Rating], str]


class CaseRow(NamedTuple):
    """One figure in each named case. `clean` has it in that case's clean unit, or is empty where that adds nothing."""

    label: str
    unit: str
    limit: str
    fouled: list[str]
    clean: list[str]


def named_cases(rating: Rating) -> list[str]:
    return [name for name in rating.cases if not name.endswith(CLEAN)]


def has_a_table(rating: Rating) -> bool:
    """A unit that is only rated fouled and clean needs no table of cases."""
    return len(named_cases(rating)) > 1 or (rating.control is not None and len(rating.cases) > 1)


def least_overdesign(rating: Rating) -> float:
    """Returns the overdesign in the case that has least. It is NaN if no length meets some case's target."""
    aimed = [own.si.overdesign for name, own in rating.cases.items() if own and own.target and not name.endswith(CLEAN)]
    return float(np.min(aimed)) if aimed else nan


def setting(rating: Rating, style: Style) -> str:
    """Returns where the controller stands, in a few words."""
    if (control := rating.control) is None:
        return BLANK
    if control.share is None:
        return style.amount(
            rating.streams["tube" if control.side == "tube" else "annulus"].si.inlet_pressure, kinds.PRESSURE
        )
    if control.share == 1.0:
        return "wide open" if control.kind == "valve" else "shut"
    share = control.share if control.kind == "valve" else 1.0 - control.share
    return f"{100 * share:.0f} % {'of the flow' if control.kind == 'valve' else 'bypassed'}"


def _row(rating: Rating, label: str, unit: str, limit: str, cell: Cell, with_clean: bool = False) -> CaseRow:
    def of(name: str) -> str:
        return "" if name not in cases else cell(own) if (own := cases[name]) else BLANK

    cases, names = rating.cases, named_cases(rating)
    fouled, clean = [of(name) for name in names], [of(name + CLEAN) for name in names]
    differs = with_clean and any(own not in ("", BLANK, other) for own, other in zip(clean, fouled, strict=True))
    return CaseRow(label, unit, limit, fouled, clean if differs else [])


def _status(rating: Rating) -> CaseRow:
    words = {name: "FAIL" if own is None or own.status == "fail" else own.status for name, own in rating.cases.items()}
    names = named_cases(rating)
    clean = [words.get(name + CLEAN, "") for name in names]
    return CaseRow("Status", "", "", [words[name] for name in names], clean if any(clean) else [])


def _figures(rating: Rating, style: Style) -> Iterator[CaseRow]:
    def row(
        label: str, kind: Kind, read: Callable[[Figures[float]], float], path: str = "", clean: bool = False
    ) -> CaseRow:
        unit = style.row_unit(path, kind) if path else style.unit(kind)
        return _row(
            rating, label, unit, "", lambda own: display.number(read(own.si), kind, style.units, 3, unit), clean
        )

    def of_a_stream(side: Side) -> Iterator[CaseRow]:
        def whole_flow(si: Figures[float]) -> float:
            is_controlled = control and control.side == side and isfinite(si.control.share)
            return si.stream(side).flow / (si.control.share if is_controlled else 1.0)

        name = side.capitalize()
        flow = row(f"{name} flow", kinds.MASS_FLOW, whole_flow, f"{side}.flow")
        inlet = row(f"{name} inlet", kinds.TEMPERATURE, lambda si: si.stream(side).inlet_temperature)
        yield from (each for each in (flow, inlet) if len(set(each.fouled) - {BLANK}) > 1)
        is_bypassed = control and (control.side, control.kind) == (side, "bypass")
        label = f"{name} outlet" + " of the unit" * bool(is_bypassed)
        yield row(label, kinds.TEMPERATURE, lambda si: si.stream(side).outlet_temperature, clean=True)

    control = rating.control
    yield row("Duty", kinds.POWER, lambda si: si.duty)
    for side in rating.streams:
        yield from of_a_stream(side)
    if control and control.share is None:
        steam: Side = "tube" if control.side == "tube" else "annulus"
        yield row("Pressure behind the valve", kinds.PRESSURE, lambda si: si.stream(steam).inlet_pressure, clean=True)
    elif control and control.kind == "valve":
        yield row("Valve lets through", kinds.SHARE, lambda si: si.control.share, clean=True)
    elif control:
        yield row("Bypassed", kinds.SHARE, lambda si: 1.0 - si.control.share, clean=True)
    if not any(check.name == "target.overdesign" for check in rating.checks):
        yield row("Overdesign", kinds.SHARE, lambda si: si.overdesign)


def _utilisation(own: Rating | None, check: Check) -> float:
    readings = own.si.checks.items() if own else ()
    return next((each.utilisation for key, each in readings if key.label == check.label), nan)


def _check(rating: Rating, worst: Check, style: Style) -> CaseRow:
    def own_check(own: Rating) -> Check | None:
        return next((each for each in own.checks if each.label == worst.label and each.status != "unchecked"), None)

    def cell(own: Rating) -> str:
        if (check := own_check(own)) is None:
            return BLANK
        _, value, limit = check_cells(check, own.si, style)
        return value + (f" ({limit})" if limits[1:] else "") + FAILS * (check.status == "fail")

    made = ((own_check(own), own) for own in rating.cases.values() if own)
    limits = list(
        dict.fromkeys(check_cells(replace(check, status="pass"), own.si, style).limit for check, own in made if check)
    )
    unit, _, limit = check_cells(worst, rating.si, style)
    used = {name: _utilisation(own, worst) for name, own in rating.cases.items()}
    is_worse = (used.get(name + CLEAN, nan) > min(used[name] + _TELLING, 1.0) for name in named_cases(rating))
    with_clean = not worst.name.startswith("target.") and any(is_worse)
    return _row(rating, check_label(worst, rating.si), unit, "" if limits[1:] else limit, cell, with_clean)


def case_rows(rating: Rating, style: Style) -> list[CaseRow]:
    """Returns the status, the main figures, each stated check, and any hazard that is not kept."""
    shown = (each for each in rating.checks if "." in each.name or each.status in ("fail", "accepted"))
    checks = [_check(rating, each, style) for each in shown if each.name != "has-solution"]
    repeated = [[cell.removesuffix(FAILS) for cell in each.fouled] for each in checks]
    figures = (each for each in _figures(rating, style) if set(each.fouled) != {BLANK})
    return [_status(rating), *(each for each in figures if each.fouled not in repeated), *checks]


def governs(rating: Rating) -> str:
    """Returns a sentence that names the case which governs, if there are several with names."""
    return f' The case "{rating.governing_case}" governs.' if len(named_cases(rating)) > 1 else ""


def _in_brief(rating: Rating, style: Style) -> Iterator[Block]:
    if control := rating.control:
        words = f"the {control.side} {control.kind} is at {setting(rating, style)}"
        mixed = style.amount(control.si.mixed_outlet_temperature, kinds.TEMPERATURE)
        words = words.replace(" at wide", " wide").replace(" at shut", " shut")
        yield Remark(
            "Control:",
            words + (f", and the stream leaves at {mixed} once it is mixed." if control.kind == "bypass" else "."),
        )
    for name, own in rating.cases.items():
        if own and name.endswith(CLEAN):
            outlets = (
                f"{side} outlet {style.amount(each.si.outlet_temperature, kinds.TEMPERATURE)}"
                for side, each in own.streams.items()
            )
            yield Remark("When clean:", "; ".join([style.amount(own.si.duty, kinds.POWER), *outlets]))


def case_blocks(rating: Rating, style: Style) -> list[Block]:
    """Returns the cases side by side, a few to a table, or else a line on the clean unit and on the controller."""
    if not has_a_table(rating):
        return list(_in_brief(rating, style))
    rows, names, tables = case_rows(rating, style), named_cases(rating), list[Block]()
    for start in range(0, len(names), _SIDE_BY_SIDE):
        part, lines = slice(start, start + _SIDE_BY_SIDE), list[list[str]]()
        for row in rows:
            lines.append([row.label, row.unit, row.limit, *row.fouled[part]])
            lines += [["\u00a0\u00a0when clean", "", "", *row.clean[part]]] if any(row.clean[part]) else []
        note = (
            "A figure that is marked ! fails its check."
            if any(FAILS in cell for line in lines for cell in line)
            else ""
        )
        if any(cell.removesuffix(FAILS).endswith(")") for line in lines for cell in line[3:]):
            note += " A limit that differs between the cases stands in brackets."
        if rating.control and any(criterion(key).wide_open for key in rating.si.checks):
            note += " A limit on a pressure drop or a velocity is also held with the controller wide open."
        tables.append(
            Listing(CASES_TITLE + ", continued" * bool(start), ["", "", "Limit", *names[part]], lines, 2, note.strip())
        )
    return tables
