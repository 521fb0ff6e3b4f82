"""Which unit of a result the sheet describes, and what was asked of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from hxsize.case.case import Case
from hxsize.report.sheets.margin import chance
from hxsize.results.base import Result
from hxsize.results.design import Design
from hxsize.results.margin import Margin
from hxsize.results.rating import Rating
from hxsize.results.sizing import Sizing
from hxsize.results.solutions import Solutions


@dataclass(frozen=True)
class Subject:
    """`case` is as the user gave it. `found` are the keys that the study worked out, whatever the case says of them."""

    case: Case
    rating: Rating
    found: tuple[str, ...] = ()
    chances: Mapping[str, str] = field(default_factory=dict)
    which: str = ""  # where the result has other units too
    changes: Mapping[str, object] = field(default_factory=dict)  # that put this unit into its rating's case

    def specified(self, path: str) -> Any:
        *table, name = path.split(".")
        held = self.case.get(".".join(table))
        return getattr(held, name) if held and held.has(name) and path not in self.found else None

    def is_assumed(self, path: str) -> bool:
        return path in self.rating.assumed or (path == "geometry.wall" and not self.case.geometry.has("wall"))


def _flows(changes: Mapping[str, object]) -> tuple[str, ...]:
    return tuple(path for path in changes if path.endswith(".flow"))


def subject_of(result: Result) -> Subject | None:
    """None for a result that is not about one unit."""
    if isinstance(result, Sizing):
        sized = {"Chance that it was sized for": f"{100 * result.confidence:g} %"} if result.confidence else {}
        which = "The figures are those of the whole hairpins." if result.installed else ""
        return Subject(result.case, result.installed or result, _flows(result.changes), sized, which, result.changes)
    if isinstance(result, Rating):
        return Subject(result.case, result)
    if isinstance(result, Margin):
        odds = {"Chance of the duty": result.thermal_probability, "Chance of every check": result.probability}
        chances = {name: chance(each, result.samples) for name, each in odds.items() if each is not None}
        return Subject(result.case, result.rating, (), chances)
    if isinstance(result, Design):
        best = result.chosen
        streams = {key: value for key, value in best.changes.items() if key != "geometry" and best.is_swapped}
        chances = {"Chance of every check": chance(best.si.probability, best.si.samples)} if result.confidence else {}
        return Subject(
            result.case.varied(streams) if streams else result.case, best.rating, _flows(best.changes), chances
        )
    if isinstance(result, Solutions):
        answer = result.solutions[(place := result.chosen) - 1]
        chances = {} if answer.probability is None else {"Chance of every check": chance(answer.probability, 1000)}
        which = (
            f"The figures are those of answer {place} of {len(result.solutions)}." if len(result.solutions) > 1 else ""
        )
        return Subject(result.case, answer.rating, (result.key,), chances, which)
    return None
