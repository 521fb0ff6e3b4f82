"""A result as the sheets of a workbook that stands alone."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from hxsize.case.case import Case
from hxsize.case.schema.keys import plain
from hxsize.case.schema.paths import flatten
from hxsize.case.writing import inline
from hxsize.errors import CaseError
from hxsize.report.check_labels import check_label
from hxsize.report.columns import case_columns, rows_in, rows_of
from hxsize.report.sheet import Sheet, Style
from hxsize.report.sheets import sheet_of
from hxsize.report.specification.checks import check_rows
from hxsize.report.specification.sheet import Specification, specification_of
from hxsize.report.specification.streams import stream_rows
from hxsize.report.specification.subject import Subject, subject_of
from hxsize.report.wording import capital, name_of
from hxsize.results.assumed import NOZZLES
from hxsize.results.base import Result
from hxsize.results.checks import kind_of
from hxsize.results.rating import Rating
from hxsize.tables.write import BoldRow
from hxsize.units.display import shown
from hxsize.version import __version__

Rows = Iterable[Sequence[Any]]


def _figures(row: Sequence[str]) -> list[str | float]:
    """A row of the specification, in which each cell that is only a number is one."""
    return [float(cell.replace(",", "")) if re.fullmatch(r"-?[\d,]+(\.\d+)?(e-?\d+)?", cell) else cell for cell in row]


def _opening(sheet: Sheet) -> Iterator[Sequence[Any]]:
    yield BoldRow([sheet.title])
    yield [f"{sheet.study}, by hxsize {__version__}"]
    yield [sheet.answer]
    yield from ([f"{each.label}. {each.words}"] for each in sheet.alerts)


def _specification(spec: Specification, subject: Subject, style: Style) -> Iterator[Sequence[Any]]:
    """A workbook has room for every row, so none is left to another page."""
    assert subject.rating.details
    given, sides = subject.case.datasheet, [side.capitalize() for side in spec.fluids]
    yield from ([], BoldRow(["Entries"]))
    yield from ([capital(name_of(name)), "", getattr(given, name) or ""] for name in given.keys)
    yield from (
        [],
        BoldRow(["Streams", "", *(f"{side}, {each}" for side in sides for each in ("specified", "calculated"))]),
    )
    yield ["Fluid", "", *(cell for fluid in spec.fluids.values() for cell in (fluid, ""))]
    yield from map(_figures, stream_rows(subject, subject.rating.details, style))
    yield from ([], BoldRow(["Performance"]))
    yield from ([label, "", value] for label, value in spec.performance)
    yield from ([], BoldRow(["Construction", "", *["Tube", "Shell"][: len(sides)]]))
    yield from map(_figures, spec.pipes)
    yield from ([label, "", value] for label, value in spec.hardware)
    yield from ([], BoldRow(["Checks, each where it is worst", "", "Value", "Limit"]))
    yield from map(_figures, check_rows(subject.rating, style, stated=True))
    yield from (
        [],
        *([f"{each.label}. {each.words}"] for each in spec.notes if each.label in ("Not checked", "Properties")),
    )
    yield ["Strength is a screening of straight, seamless pipe, and no design to a code."]


def _inputs(case: Case, assumed: dict[str, object]) -> Iterator[Sequence[Any]]:
    yield BoldRow(["key", "value", "origin"])
    for values, origin in ((dict(flatten(case.to_dict())), "stated"), (plain(assumed), "assumed")):
        for path, value in values.items():
            text = "not counted" if path == NOZZLES and value is None else inline(value)
            yield [
                path,
                value if isinstance(value, str | int | float) and not isinstance(value, bool) else text,
                origin,
            ]


def _checks(rating: Rating, style: Style) -> Iterator[Sequence[Any]]:
    yield BoldRow(["case", "check", "status", "value", "limit", "unit", "message"])
    reasons = {each.case: each.message for each in rating.notices if each.code == "has-solution"}
    for name, own in rating.cases.items():
        if own is None:
            yield [name, "Has a solution", "fail", None, None, "", style.words(reasons[name])]
            continue
        for check in own.checks:
            kind = kind_of(check, own.si)
            figures = (
                None if each is None else float(shown(each, kind, style.units)) for each in (check.value, check.limit)
            )
            yield [
                name,
                check_label(check, own.si),
                check.status,
                *figures,
                style.unit(kind),
                style.words(check.message),
            ]
        yield from ([name, each.code, "caution", None, None, "", style.words(each.message)] for each in own.cautions)


def _headed(rows: Iterator[Sequence[Any]]) -> Rows:
    yield BoldRow(next(rows))
    yield from rows


def workbook_of(result: Result, style: Style) -> dict[str, Rows]:
    """Returns the rows of each sheet, by its name."""
    sheet, subject, spec = sheet_of(result, style), subject_of(result), specification_of(result, style)
    sheets: dict[str, Rows] = {}
    if subject and spec:
        rating = subject.rating
        sheets = {
            "Specification": [*_opening(sheet), *_specification(spec, subject, style)],
            "Inputs": _inputs(rating.case.varied(subject.changes), rating.assumed),
            "Cases": _headed(rows_in(case_columns(rating), style.units)),
            "Checks": _checks(rating, style),
            "Profile": _headed(rows_of(rating, style.units, typed=True)),
        }
    if not isinstance(result, Rating):
        with suppress(CaseError):  # a margin has no rows
            sheets["Rows"] = _headed(rows_of(result, style.units, typed=True))
    if not (subject and spec) and (case := getattr(result, "case", None)):
        sheets |= {"Summary": _opening(sheet), "Inputs": _inputs(case, getattr(result, "assumed", {}))}
    return sheets
