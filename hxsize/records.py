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
    return bool(np.ndim(figure))


def _nested(value: object) -> bool:
    return type(value) is dict or hasattr(value, "__dataclass_fields__")


def mapped(record: Any, change: Callable[[Any], Any]) -> Any:
    """A record with each of its arrays changed."""
    if type(record) is dict:
        return {key: mapped(each, change) for key, each in record.items()}
    fields = {
        name: change(value) if type(value) is np.ndarray else mapped(value, change) if _nested(value) else value
        for name, value in vars(record).items()
    }
    return type(record)(**fields)


def filled(whole: Record, count: int, points: Index, part: Record) -> Record:
    """`whole`, over `count` points, with `part` written in at `points`. A figure is NaN wherever none was written."""
    fields = dict(vars(whole))
    for name, values in vars(part).items():
        if type(values) is dict:
            own = fields[name]
            fields[name] = own | {
                key: filled(own.get(key) or type(each)(), count, points, each) for key, each in values.items()
            }
        elif _nested(values):
            fields[name] = filled(fields[name], count, points, values)
        elif present(values):
            if not present(fields[name]):
                fields[name] = np.full(count, np.nan)
            fields[name][points] = values
    return type(whole)(**fields)
