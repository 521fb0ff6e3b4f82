"""Array types, and the few array helpers that every layer uses."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.floating[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Index: TypeAlias = NDArray[np.intp]
Number: TypeAlias = float | Array
_SHORT = 1000  # elements, below which a call costs more than its arithmetic


def clip(values: Number, low: Number, high: Number) -> Array:
    """`np.clip`, by the quicker of two ways for the array's size."""
    if type(values) is np.ndarray and values.size > _SHORT and type(low) is type(high) is float:
        return values.clip(low, high)
    return np.minimum(np.maximum(values, low), high)


def least(cells: NDArray[Any]) -> NDArray[Any]:
    """Of each row. Over many short rows, NumPy finds its place sooner than its value."""
    found: NDArray[Any] = (
        np.minimum.reduce(cells, 1) if cells.size < _SHORT else cells[np.arange(len(cells)), cells.argmin(1)]
    )
    return found


def greatest(cells: NDArray[Any]) -> NDArray[Any]:
    """Of each row."""
    found: NDArray[Any] = (
        np.maximum.reduce(cells, 1) if cells.size < _SHORT else cells[np.arange(len(cells)), cells.argmax(1)]
    )
    return found


def column(values: Number) -> Array:
    """One value for each operating point, shaped to broadcast over segments."""
    return np.asarray(values, dtype=float).reshape(-1, 1)


def collapse(values: Array) -> Number:
    """A column that all points share, as a plain number: NumPy is twice as quick with those on short arrays."""
    return values.item() if values.size == 1 else values


def groups(*labels: NDArray[Any]) -> list[Index]:
    """The positions that share each distinct combination of labels."""
    if len(labels[0]) == 1 or all((label == label[0]).all() for label in labels):
        return [np.arange(len(labels[0]))]
    order = np.lexsort(labels)
    changes = np.any([label[order][1:] != label[order][:-1] for label in labels], axis=0)
    return np.split(order, np.flatnonzero(changes) + 1)
