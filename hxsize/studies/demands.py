"""The target and the limits, and whether a set of figures keeps them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hxsize.arrays import Array
from hxsize.case.build import Batch
from hxsize.studies.notices import LIMITS

SIDES = ("tube", "annulus")
_ROUNDING = 1e-6  # a sized unit meets its target, though the root may be this far short


def meets_target(figures: Mapping[str, Any]) -> Any:
    return figures["duty"] >= figures.get("required_duty", np.nan) * (1.0 - _ROUNDING)


def limit_ratios(figures: Mapping[str, Any]) -> dict[str, Any]:
    """Each limited figure over its limit, by the limit's key."""
    return {
        f"{side}.max_{name}": figures[f"{side}.{name}"] / figures[f"{side}.max_{name}"]
        for side in SIDES
        for name in LIMITS
        if f"{side}.max_{name}" in figures
    }


def within_limits(figures: Mapping[str, Any]) -> Any:
    """True where the point solved and no limit is passed."""
    return np.all(
        [np.isfinite(figures["duty"]), *(~np.greater(ratio, 1.0) for ratio in limit_ratios(figures).values())], axis=0
    )


def demands(batch: Batch) -> dict[str, Array]:
    """The target and the limits, as figures."""
    paths = [f"{side}.max_{name}" for side in batch.case.streams for name in LIMITS]
    found = {path: batch.problem.each(limit) for path in paths if (limit := batch.values.find(path)) is not None}
    required = batch.required_duty()
    return found if required is None else found | {"required_duty": required}
