"""Records of figures. A record is a frozen dataclass or a dictionary that holds numbers, arrays or other records."""

from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from functools import cache
from typing import Any, TypeVar

import numpy as np

from hxsize.arrays import Index

Record = TypeVar("Record")

# The default of every figure. It has no axis, which tells "applies to no point" from "has no answer at this one".
ABSENT: Any = np.float64("nan")


def present(figure: Any) -> bool:
    """Returns whether a figure over many points applies to any of them."""
    return getattr(figure, "ndim", 0) > 0


def remade(record: Record, /, **changes: Any) -> Record:
    """Returns a copy of a dataclass with some fields changed. Unlike `dataclasses.replace`, it runs no checks."""
    made = object.__new__(type(record))
    vars(made).update(vars(record), **changes)
    return made


@cache
def _is_a_record(kind: Any) -> bool:
    """A user's own callable is a leaf, whatever it is made of."""
    return kind is dict or (is_dataclass(kind) and not issubclass(kind, Callable))  # type: ignore[arg-type]


def _parts(record: Any) -> dict[Any, Any]:
    if type(record) is dict:
        return record
    if record is ABSENT:
        return {}
    held, fields = vars(record), record.__dataclass_fields__
    return held if held.keys() == fields.keys() else {name: getattr(record, name) for name in fields}


def _rebuilt(like: Any, parts: dict[Any, Any]) -> Any:
    """Returns a record of the same type with these parts. Whatever the old one had cached is left behind."""
    if type(like) is dict:
        return parts
    made = object.__new__(type(like))
    vars(made).update(parts)
    if hasattr(made, "__post_init__"):
        made.__post_init__()
    return made


def _walk(combine: Callable[..., Any], record: Any, others: Sequence[Any] = ()) -> Any:
    """Returns a record like this one, in which each leaf is combined with the leaves in that place of the others.

    A part that one of the records lacks counts as absent there. With no others, only its arrays are leaves. If no
    leaf changes, the record is not copied.
    """
    parts, beside = _parts(record), [_parts(other) for other in others]
    for other in beside:
        parts = parts | {name: _blank(part) for name, part in other.items() if name not in parts}
    changes = {}
    for name, part in parts.items():
        if beside:
            alike = [other.get(name, ABSENT) for other in beside]
            new = _walk(combine, part, alike) if _is_a_record(part.__class__) else combine(part, *alike)
        elif type(part) is np.ndarray:
            new = combine(part)
        elif part is not ABSENT and _is_a_record(part.__class__):
            new = _walk(combine, part)
        else:
            continue
        if new is not part:
            changes[name] = new
    return _rebuilt(record, parts | changes) if changes else record


def _blank(part: Any) -> Any:
    return type(part)() if _is_a_record(part.__class__) else ABSENT


def mapped(record: Any, change: Callable[[Any], Any]) -> Any:
    """Returns the record with each of its arrays changed."""
    return _walk(change, record)


def taken(record: Record, points: Index) -> Record:
    """Returns the record at some of its points. An array with a single row is shared by all points, and stays."""
    some: Record = mapped(record, lambda values: values[points] if len(values) > 1 else values)
    return some


def filled(whole: Record, count: int, points: Index, part: Record) -> Record:
    """Returns `whole`, which has `count` points, with `part` written in at `points`. Elsewhere a new figure is NaN."""

    def write(old: Any, new: Any) -> Any:
        if not present(new):
            return old
        values = old if present(old) else np.full(count, np.nan)
        values[points] = new
        return values

    written: Record = _walk(write, whole, [part])
    return written


def combined(combine: Callable[[Any, Any], Any], record: Record, other: Record) -> Record:
    """Returns a record in which each leaf is combined with the same leaf of another."""
    both: Record = _walk(combine, record, [other])
    return both


def stacked(records: Sequence[Any]) -> Any:
    """Returns one record of arrays, from the records of single points."""
    return _walk(lambda _, *leaves: np.array(leaves), records[0], records)
