"""What the page offers to adopt from a result, as changes to the case."""

from collections.abc import Iterator
from typing import Any

from hxsize.report.sheet import Style
from hxsize.results.base import Result
from hxsize.results.design import Design
from hxsize.results.margin import Margin
from hxsize.results.rating import Sizing
from hxsize.results.reduction import Reduction
from hxsize.results.solutions import Solutions
from hxsize.units import kinds
from hxsize.units.display import rounded_text


def offers(result: Result, style: Style) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each one's label, and its changes. A number is rounded toward the side that meets the target."""
    if isinstance(result, Sizing) and result.installed:
        yield f"{result.hairpins} hairpin{'s' * (result.hairpins != 1)}", {"geometry.hairpins": result.hairpins}
    elif isinstance(result, Sizing):
        name, value, kind = (
            ("length", result.si.length, kinds.LENGTH) if result.length else ("area", result.si.area, kinds.AREA)
        )
        text = rounded_text(value, kind, style.unit(kind), True, 4)
        yield f"{name.capitalize()} {text}", {f"geometry.{name}": text}
    elif isinstance(result, Solutions):
        for each in result.solutions:
            text = rounded_text(each.si, each.si.kind, style.unit(each.si.kind), each.met == "above", 5)
            yield f"{result.key} = {text}", {result.key: text}
    elif isinstance(result, Design):
        yield from (
            (f"{rank}. {style.words(each.description)}", {"geometry": each.geometry})
            for rank, each in enumerate(result.candidates, 1)
        )
    elif isinstance(result, Margin):
        yield from (
            (f"{rank}. {style.words(each.description)}", each.changes) for rank, each in enumerate(result.remedies, 1)
        )
    elif isinstance(result, Reduction) and result.changes:
        yield "The calibration", result.changes
