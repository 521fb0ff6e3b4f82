"""Array types, and the few array helpers that every layer uses."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.floating[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Index: TypeAlias = NDArray[np.intp]
Number: TypeAlias = float | Array


def column(values: Number) -> Array:
    """Returns one value for each operating point, shaped to broadcast over the segments."""
    return np.asarray(values, dtype=float).reshape(-1, 1)


def collapse(values: Array) -> Number:
    """Returns a column that all operating points share as a plain number, and any other column as it is."""
    return values.item() if values.size == 1 else values


def groups(*labels: NDArray[Any]) -> list[Index]:
    """Returns the positions that share each distinct combination of labels."""
    if len(labels[0]) == 1 or all((label == label[0]).all() for label in labels):
        return [np.arange(len(labels[0]))]
    order = np.lexsort(labels)
    changes = np.any([label[order][1:] != label[order][:-1] for label in labels], axis=0)
    return np.split(order, np.flatnonzero(changes) + 1)
