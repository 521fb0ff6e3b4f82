"""The verdict as a checklist, in which each failed check leads to the field that governs it."""

from hxsize.app.page.asked import Reply
from hxsize.case.case import Case
from hxsize.case.schema.operating import CLEAN
from hxsize.report.check_labels import check_label
from hxsize.report.sheet import Sheet, Style, in_cases
from hxsize.report.sheets.margin import chance
from hxsize.report.specification.checks import in_order
from hxsize.report.specification.subject import subject_of
from hxsize.results.base import Result
from hxsize.results.checks import Check
from hxsize.results.margin import Margin


def _first_given(case: Case, *paths: str) -> str:
    return next((path for path in paths if case.get(path) is not None), paths[0])


def _field_of(check: Check, case: Case) -> str:
    name = check.case.removesuffix(CLEAN)
    if check.name == "has-solution":
        return next((f"cases.{name}.{path}" for path in case.cases.get(name, ())), "tube.flow")
    if "." in check.name:
        return f"cases.{name}.{check.name}" if check.name in case.cases.get(name, ()) else check.name
    other = "annulus" if check.side == "tube" else "tube"
    pipe = "tube" if check.side == "tube" else "shell"
    if check.name in ("wall-freezing", "critical-flux"):
        levels = f"{other}.inlet_temperature", f"{other}.pressure", "outside.temperature", "outside.heat_flux"
        return _first_given(case, *levels, "outside.power")
    if check.name in ("strength", "collapse", "saturation-falls"):
        sizes = (f"geometry.{pipe}_{name}" for name in ("size", "outer_diameter", "inner_diameter"))
        return _first_given(case, *sizes)
    fields = {"insulation-limit": "geometry.insulation.material", "flooding": "geometry.orientation"}
    return fields.get(check.name, f"{check.side}.pressure")


def checklist(result: Result, sheet: Sheet, style: Style) -> list[Reply]:
    """Empty for a result that is not about one unit. In a margin, a check that is kept on paper may be at risk."""
    if (subject := subject_of(result)) is None:
        return []
    rating, items = subject.rating, list[Reply]()
    odds = result.check_probabilities if isinstance(result, Margin) and result.verdict != "adequate" else {}
    for check in in_order(rating):
        status, words = str(check.status), in_cases([check.case]) + style.words(check.message)
        if status == "pass" and isinstance(result, Margin) and odds.get(check.label, 1.0) < 0.995:
            status, words = "risk", f"The chance of passing this check is {chance(odds[check.label], result.samples)}."
        label, field = check_label(check, rating.si), _field_of(check, rating.case)
        items.append({"label": label, "status": status, "words": words, "field": field, "stated": "." in check.name})
    for caution in (each for each in sheet.alerts if each.label.startswith("Caution")):
        items.append({"label": "Caution", "status": "caution", "words": caution.words, "field": ""})
    return items
