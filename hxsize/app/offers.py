"""What the page offers to adopt from a result, as changes to the case."""

from collections.abc import Iterator
from typing import Any

from hxsize.report.sheet import Style
from hxsize.results.base import Result
from hxsize.results.design import Design
from hxsize.results.margin import Margin
from hxsize.results.reduction import Reduction
from hxsize.results.sizing import Sizing
from hxsize.results.solutions import Solutions
from hxsize.units import kinds
from hxsize.units.display import rounded_text


def _sized(sizing: Sizing, style: Style) -> tuple[str, dict[str, Any]]:
    """A length that goes with a flow is not rounded, since more of it would need more flow."""
    changes = sizing.changes
    flows = "".join(f", {path} {flow}" for path, flow in changes.items() if path.endswith(".flow"))
    if count := changes.get("geometry.hairpins"):
        return f"{count} hairpin{'s' * (count != 1)}{flows}", changes
    kind, value = (kinds.LENGTH, sizing.si.length) if sizing.length else (kinds.AREA, sizing.si.area)
    text = rounded_text(value, kind, style.unit(kind), not sizing.greatest, 4)
    return f"{kind.name.capitalize()} {text}{flows}", changes if flows else {f"geometry.{kind.name}": text}


def offers(result: Result, style: Style) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each one's label, and its changes. A number is rounded toward the side that meets the target."""
    if isinstance(result, Sizing):
        yield _sized(result, style)
    elif isinstance(result, Solutions):
        for each in result.solutions:
            text = rounded_text(each.si, each.si.kind, style.unit(each.si.kind), each.met == "above", 5)
            yield f"{result.key} = {text}", {result.key: text}
    elif isinstance(result, Design):
        yield from (
            (f"{rank}. {style.words(each.description)}", each.changes) for rank, each in enumerate(result.candidates, 1)
        )
    elif isinstance(result, Margin):
        yield from (
            (f"{rank}. {style.words(each.description)}", each.changes) for rank, each in enumerate(result.remedies, 1)
        )
    elif isinstance(result, Reduction) and result.changes:
        yield "The calibration", result.changes
