"""What every form of stream takes from the case."""

from typing import Any

import numpy as np

from hxsize.arrays import Array, column
from hxsize.case.values import Values
from hxsize.core.sides import Side


def inlet_of(values: Values, side: Side) -> Array:
    inlet = values.inlet(side)
    assert inlet is not None, "the case was checked for what it lacks"
    return inlet


def film_keys(values: Values, side: Side) -> dict[str, Any]:
    """A given U holds the films, which then resist nothing of their own."""
    given_u = values.find("geometry.overall_coefficient") is not None
    return {
        "fouling": values[f"{side}.fouling"],
        "factor": values[f"{side}.coefficient_factor"],
        "coefficient": column(np.inf) if given_u else values.find(f"{side}.coefficient"),
    }
