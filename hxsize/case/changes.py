"""Changes to a case, each named by its dotted path."""

from collections.abc import Mapping
from typing import Any

from hxsize.case.catalogue.pipes import Pipe
from hxsize.case.readers import fold
from hxsize.case.schema.alternatives import ALTERNATIVES, HEAT_AIMS, TUBE_SIZES
from hxsize.case.schema.datasheet import Datasheet
from hxsize.case.schema.keys import Faults, KeySet
from hxsize.case.schema.paths import INPUTS
from hxsize.case.schema.stream import Stream
from hxsize.errors import did_you_mean, quote

_ENTRIES = [f"datasheet.{name}" for name in Datasheet.keys]
# Each of these chooses a stream's form, unless it is false.
_FORMS = {
    "condensing": ("phase_change", "inlet_quality"),
    "phase_change": ("condensing",),
    "inlet_quality": ("condensing",),
}


def _has_all_flows(case: KeySet, changes: Mapping[str, object]) -> bool:
    streams = {side: table for side, table in case.given().items() if isinstance(table, Stream)}
    return all(changes.get(f"{side}.flow", table.flow_is_known or None) is not None for side, table in streams.items())


def changed(case: KeySet, changes: Mapping[str, object]) -> dict[str, Any]:
    """A case's keys with some replaced. A key displaces those that say the same in another way."""
    tree: dict[str, Any] = case.given()
    folded = {fold(path): value for path, value in changes.items()}
    for written, value in changes.items():
        path = fold(written)
        head, _, rest = path.partition(".")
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
