"""Records of figures: frozen dataclasses, perhaps nested or in dictionaries, of numbers or of arrays over points."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from hxsize.arrays import Index

Record = TypeVar("Record")

# The default of every figure. It has no axis, which tells "applies to no point" from "has no answer at this one".
ABSENT: Any = np.float64("nan")


def present(figure: Any) -> bool:
    """Whether a figure over many points applies to any."""
    return getattr(figure, "ndim", 0) > 0


def _nested(value: object) -> bool:
    return type(value) is dict or hasattr(value, "__dataclass_fields__")


def remade(record: Record, /, **changes: Any) -> Record:
    """`dataclasses.replace`, at a fifth of its cost."""
    made = object.__new__(type(record))
    vars(made).update(vars(record), **changes)
    return made


def mapped(record: Any, change: Callable[[Any], Any]) -> Any:
    """A record with each of its arrays changed."""
    if type(record) is dict:
        made = fields = record.copy()
    else:
        fields = vars(made := remade(record))
    for name, value in fields.items():
        if value is ABSENT:
            continue
        if type(value) is np.ndarray:
            fields[name] = change(value)
        elif _nested(value):
            fields[name] = mapped(value, change)
    return made


def filled(whole: Record, count: int, points: Index, part: Record) -> Record:
    """`whole`, over `count` points, with `part` written in at `points`. A figure is NaN wherever none was written."""
    fields = dict(vars(whole))
    for name, values in vars(part).items():
        if type(values) is np.ndarray and values.ndim:
            if not present(fields[name]):
                fields[name] = np.empty(count)
                fields[name].fill(np.nan)
            fields[name][points] = values
        elif type(values) is dict:
            own = fields[name]
            fields[name] = own | {
                key: filled(own.get(key) or type(each)(), count, points, each) for key, each in values.items()
            }
        elif values is not ABSENT and _nested(values):
            fields[name] = filled(fields[name], count, points, values)
    return remade(whole, **fields)
