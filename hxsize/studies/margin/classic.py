"""The margins of one nominal calculation, and that calculation under other methods and inlets."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hxsize.case.build import Batch
from hxsize.core.problem import Problem
from hxsize.core.sizing import required_fouling
from hxsize.core.summary import summarise
from hxsize.correlations.inlets import INLETS
from hxsize.correlations.methods import METHODS
from hxsize.studies.length import try_length
from hxsize.studies.rating import Rating
from hxsize.studies.result import finite


def further_fouling(batch: Batch, rating: Rating) -> float | None:
    """The added resistance, on the outer area, at which the target is just met."""
    if batch.problem.far_temperature() is None:
        return None
    required = np.array([rating._si("required_duty")])
    return finite(max(required_fouling(batch.problem, required, np.array([rating._si("u")]))[0], 0.0))


@dataclass(frozen=True)
class Alternative:
    """The nominal unit under another method on one side, or with another inlet."""

    name: str
    side: str
    duty_W: float | None
    required_length_m: float | None
    in_range: bool

    def to_dict(self) -> dict[str, Any]:
        return dict(vars(self))


def _alternative(batch: Batch, problem: Problem, name: str, side: str, guess: float) -> Iterator[Alternative]:
    summary = summarise(problem, notices=True)
    causes = {finding.cause for finding in summary.findings if finding.side == side}
    if "situation" not in causes or name in INLETS:
        length, _ = try_length(replace(batch, problem=problem), guess, 1e-5)
        yield Alternative(name, side, finite(summary.figures["duty"][0]), length, "range" not in causes)


def methods(batch: Batch, guess: float) -> Iterator[Alternative]:
    """Each method on each side in turn, but for those never measured in this situation."""
    for side, stream in batch.problem.streams.items():
        for name, method in METHODS.items():
            offered = (side == "tube" or method.in_shell) and (method.takes_transition or not stream.transition)
            if offered and stream.coefficient is None:
                yield from _alternative(batch, batch.problem.with_stream(side, method=name), name, side, guess)


def inlets(batch: Batch, guess: float) -> Iterator[Alternative]:
    for name in INLETS:
        problem = replace(batch.problem, hardware=replace(batch.problem.hardware, inlet=name))
        yield from _alternative(batch, problem, name, "tube", guess)
