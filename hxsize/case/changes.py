"""Changes to a case, each named by its dotted path."""

from collections.abc import Iterable, Mapping
from typing import Any

from hxsize.case.catalogue.pipes import Pipe
from hxsize.case.readers import fold
from hxsize.case.schema.alternatives import ALTERNATIVES, HEAT_AIMS, TUBE_SIZES
from hxsize.case.schema.datasheet import Datasheet
from hxsize.case.schema.fluids.form import with_listed_units
from hxsize.case.schema.keys import Faults, KeySet
from hxsize.case.schema.operating import split_case_path
from hxsize.case.schema.paths import INPUTS, flatten
from hxsize.case.schema.search import Search
from hxsize.case.schema.stream import Stream
from hxsize.errors import did_you_mean, quote

_ENTRIES = [*(f"datasheet.{name}" for name in Datasheet.keys), *(f"search.{name}" for name in Search.keys)]
# Each of these chooses a stream's form, unless it is false.
_FORMS = {
    "condensing": ("phase_change", "inlet_quality"),
    "phase_change": ("condensing",),
    "inlet_quality": ("condensing",),
}


def _has_all_flows(case: KeySet, changes: Mapping[str, object]) -> bool:
    streams = {side: table for side, table in case.given().items() if isinstance(table, Stream)}
    return all(changes.get(f"{side}.flow", table.flow_is_known or None) is not None for side, table in streams.items())


def _with_its_unit(path: str, value: object) -> Iterable[tuple[str, object]]:
    return (with_listed_units({path: value}) if ".fluid." in path else {path: value}).items()


def _with_a_changed_case(cases: Mapping[str, Any], path: str, value: object) -> dict[str, Any]:
    """Sets one key of an operating case, or the whole case. With None, the file's own value holds again."""
    name, key = split_case_path(path) or (path.partition(".")[2], None)
    if key and isinstance(own := cases.get(name, {}), Mapping):
        keys = {fold(each): held for each, held in flatten(own)} | {key: value}
        value = {each: held for each, held in keys.items() if held is not None} or None
    return {each: table for each, table in {**cases, name: value}.items() if table is not None}


def changed(case: KeySet, changes: Mapping[str, object]) -> dict[str, Any]:
    """A case's keys with some replaced. A key displaces those that say the same in another way."""
    tree: dict[str, Any] = case.given()
    changes = {key: value for written, given in changes.items() for key, value in _with_its_unit(written, given)}
    folded = {fold(path): value for path, value in changes.items()}
    for written, value in changes.items():
        path = fold(written)
        head, _, rest = path.partition(".")
        if head == "cases" and rest:
            tree[head] = _with_a_changed_case(tree.get(head) or {}, written, value)
            continue
        if head in ("uncertainty", "columns") and rest:
            name = rest if head == "uncertainty" else written.partition(".")[2]
            pairs = {**tree.get(head, {}), name: value}
            tree[head] = {key: each for key, each in pairs.items() if each is not None}
            continue
        if path not in INPUTS and path not in (others := [*case.keys, *_ENTRIES]):
            raise Faults(f"{quote(path)[1:-1]}: there is no such key.{did_you_mean(path, [*INPUTS, *others])}")
        *parents, name = path.split(".")
        table = tree
        for parent in parents:
            held = table.get(parent)
            table[parent] = held.given() if isinstance(held, KeySet) else dict(held) if isinstance(held, dict) else {}
            table = table[parent]
        if value is not None:
            _displace(case, table, ".".join(parents), name, folded)
        table[name] = value
    return tree


def _displace(case: KeySet, table: dict[str, Any], head: str, name: str, changes: Mapping[str, object]) -> None:
    rivals = [rival for pair in ALTERNATIVES for own, other in (pair, pair[::-1]) if name in own for rival in other]
    if head == "outside":
        rivals += {"fluid": ["coefficient"], "coefficient": ["fluid", "velocity"]}.get(name, [])
    if head == "outside" and "fluid" in rivals:
        rivals.append("humidity")
    if name in HEAT_AIMS and table.get(name) is None and _has_all_flows(case, changes):
        rivals += HEAT_AIMS
    if name in _FORMS and fold(changes[f"{head}.{name}"]) not in ("false", "no"):
        rivals += _FORMS[name]
    for rival in rivals:
        dropped = None if f"{head}.{rival}" in changes else table.pop(rival, None)
        if rival == "tube_size" and isinstance(dropped, Pipe):
            table.update(tube_inner_diameter=f"{dropped.inner!r} m", tube_outer_diameter=f"{dropped.outer!r} m")
        elif isinstance(dropped, Pipe) and name != "shell_size" and (case.has("outside") or "outer" in name):
            table.update(shell_inner_diameter=f"{dropped.inner!r} m", shell_outer_diameter=f"{dropped.outer!r} m")
    if name in TUBE_SIZES and all(table.get(each) is not None for each in TUBE_SIZES if each != name):
        for rival in [each for each in TUBE_SIZES if each != name and f"{head}.{each}" not in changes][:1]:
            del table[rival]
