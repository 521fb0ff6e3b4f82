"""Array types, and the few array helpers that every layer uses."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.floating[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Index: TypeAlias = NDArray[np.intp]
Number: TypeAlias = float | Array
_SHORT = 1000  # elements, below which a call costs more than its arithmetic


class _Constants(dict[float, Array]):
    def __missing__(self, value: float) -> Array:
        if len(self) > _SHORT:
            self.clear()
        constant = self[value] = np.array(value)
        constant.flags.writeable = False
        return constant


# CONST[1.5] is 1.5. NumPy makes an array of a plain number each time that it meets one, and on a single profile that
# costs half as much as the operation. So the formulas that run in every iteration take theirs from here.
CONST = _Constants()


def clip(values: Number, low: Number, high: Number) -> Array:
    """`np.clip`, by the quicker of two ways for the array's size."""
    if type(low) is float and type(high) is float:
        if type(values) is np.ndarray and values.size > _SHORT:
            return values.clip(low, high)
        low, high = CONST[low], CONST[high]
    return np.minimum(np.maximum(values, low), high)


def anywhere(mask: Mask | np.bool_ | bool) -> bool:
    """`np.any`, at a tenth of its cost on a short array."""
    return 1 in np.asarray(mask, bool).tobytes()


def throughout(mask: Mask | np.bool_ | bool) -> bool:
    return 0 not in np.asarray(mask, bool).tobytes()


def _picked(cells: NDArray[Any], places: Index) -> NDArray[Any]:
    picked: NDArray[Any] = cells[0][places] if len(cells) == 1 else cells[np.arange(len(cells)), places]
    return picked


def least(cells: NDArray[Any]) -> NDArray[Any]:
    """Of each row. NumPy finds its place sooner than its value."""
    return _picked(cells, cells.argmin(1))


def greatest(cells: NDArray[Any]) -> NDArray[Any]:
    """Of each row."""
    return _picked(cells, cells.argmax(1))


def column(values: Number) -> Array:
    """One value for each operating point, shaped to broadcast over segments."""
    return np.asarray(values, dtype=float).reshape(-1, 1)


def collapse(values: Array) -> Number:
    """A column that all points share, as a plain number: NumPy is twice as quick with those on short arrays."""
    return values.item() if values.size == 1 else values


def operand(values: Array) -> Array:
    """The same, as a `CONST` is: for one that only ever meets arrays."""
    return values.reshape(()) if values.size == 1 else values


def groups(*labels: NDArray[Any]) -> list[Index]:
    """The positions that share each distinct combination of labels."""
    if len(labels[0]) == 1 or all((label == label[0]).all() for label in labels):
        return [np.arange(len(labels[0]))]
    order = np.lexsort(labels)
    changes = np.any([label[order][1:] != label[order][:-1] for label in labels], axis=0)
    return np.split(order, np.flatnonzero(changes) + 1)
