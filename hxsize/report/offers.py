"""What a result offers to put into its case, in the units that the user typed."""

from collections.abc import Iterator, Mapping
from typing import Any

from hxsize.report.sheet import Style
from hxsize.report.wording import capital, label_of
from hxsize.results.base import Result
from hxsize.results.design import Design
from hxsize.results.margin import Margin
from hxsize.results.reduction import Reduction
from hxsize.results.sizing import Sizing
from hxsize.results.solutions import Answer, Solutions
from hxsize.units import kinds
from hxsize.units.display import rounded_text
from hxsize.units.measure import Measure, read_quantity

Offered = tuple[str, dict[str, Any]]  # a label, and its changes


def _retyped(changes: Mapping[str, Any], style: Style, up: bool = True) -> dict[str, Any]:
    """With a flow or a length that was found in the user's own unit. It has digits enough to stay the same unit."""

    def retyped(path: str, value: Any) -> Any:
        kind = {"flow": kinds.MASS_FLOW, "length": kinds.LENGTH, "area": kinds.AREA}.get(path.rpartition(".")[2])
        if not (kind and isinstance(value, str) and value.endswith((" kg/s", " m", " m2"))):
            return value
        return rounded_text(read_quantity(value, kind), kind, style.unit_of(path, kind), up, 7)

    return {path: retyped(path, value) for path, value in changes.items()}


def as_typed(answer: Answer, key: str, style: Style) -> Measure:
    """Returns the value that was solved for. A flow is found by mass, but one that was typed as a volume stays one."""
    density = style.by_volume(answer.rating, key.removesuffix(".flow")) if answer.si.kind == kinds.MASS_FLOW else None
    return Measure(answer.si / density, kinds.VOLUME_FLOW) if density else answer.si


def _sized(sizing: Sizing, style: Style, exactly: bool) -> Offered:
    """A length that goes with a flow is not rounded, since more of it would need more flow."""
    changes = _retyped(sizing.changes, style, not sizing.greatest)
    flows = "".join(f", {label_of(path)} {flow}" for path, flow in changes.items() if path.endswith(".flow"))
    if count := changes.get("geometry.hairpins"):
        return f"{count} hairpin{'s' * (count != 1)}{flows}", changes
    kind, value = (kinds.LENGTH, sizing.si.length) if sizing.length else (kinds.AREA, sizing.si.area)
    text = rounded_text(value, kind, style.unit_of(path := f"geometry.{kind.name}", kind), not sizing.greatest, 4)
    return f"{kind.name.capitalize()} {text}{flows}", changes if flows or exactly else {path: text}


def offers(result: Result, style: Style, exactly: bool = False) -> Iterator[Offered]:
    """A number is rounded toward the side that meets the target: to a few digits or, `exactly`, to seven."""
    if isinstance(result, Sizing):
        yield _sized(result, style, exactly)
    elif isinstance(result, Solutions):
        for each in result.solutions:
            value = as_typed(each, result.key, style)
            unit = style.unit_of(result.key, value.kind)
            text = rounded_text(value, value.kind, unit, each.met == "above", 7 if exactly else 5)
            yield f"{capital(label_of(result.key))} {text}", {result.key: text}
    elif isinstance(result, Design):
        for rank, candidate in enumerate(result.offered, start=1):
            swapped = ", streams swapped" * candidate.is_swapped
            yield f"#{rank}: {style.words(candidate.description)}{swapped}", _retyped(candidate.changes, style)
    elif isinstance(result, Margin):
        for rank, remedy in enumerate(result.remedies, start=1):
            yield f"#{rank}: {style.words(remedy.description)}", remedy.changes
    elif isinstance(result, Reduction) and result.changes:
        listed = (f"{label_of(path)} {value}" for path, value in result.changes.items())
        yield f"The calibration: {'; '.join(listed)}", result.changes
