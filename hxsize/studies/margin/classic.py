"""The margins of one nominal calculation, and that calculation under other methods and inlets."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hxsize.core.operation.operate import duties
from hxsize.core.operation.resistance import ResistanceSearch, required_fouling
from hxsize.core.problem import Problem
from hxsize.core.sides import Side
from hxsize.correlations.inlets import INLETS
from hxsize.correlations.methods import METHODS
from hxsize.results.base import finite
from hxsize.results.margin import Alternative
from hxsize.results.rating import Rating
from hxsize.setup.setup import Setup
from hxsize.studies.shared.length import try_length
from hxsize.studies.shared.summary import summarise

_TOLERANCE = 5e-5  # of the solver, for figures that are only compared; a length is then good to about 1e-4
_DEVELOPING = 40.0  # the Gz from which the mean Nu is over a quarter above its developed value


def further_fouling(setup: Setup, rating: Rating) -> float:
    """The added resistance, on the outer area, at which the target is just met."""
    if setup.problem.outer.imposes_heat or not setup.aims:
        return np.nan
    search = ResistanceSearch(setup.problem.pinch().duty, whole=np.array([1.0 / rating.si.u]))
    fouling = required_fouling(
        setup.problem, setup.required_duty(), search, lambda trial, _: duties(trial, setup.warm_start)
    )
    return float(max(fouling[0], 0.0))


def _entry_rules(rating: Rating, side: Side) -> bool:
    """Returns whether the flow is laminar halfway along a leg, and its thermal layer is still far from developed."""
    assert rating.details
    stream = rating.details.streams[side]
    c = stream.conditions
    return bool(c.re <= stream.transition[0] and c.graetz(c.re) > _DEVELOPING)


def _alternative(
    setup: Setup, problem: Problem, name: str, side: Side, nominal: Rating, guess: float
) -> Iterator[Alternative]:
    setup = replace(
        setup,
        problem=problem.with_tolerance(_TOLERANCE),
        warm_start=setup.warm_start and setup.warm_start.copies(1),
    )
    summary = summarise(setup.problem, setup.warm_start, notices=True)
    causes = {finding.cause for finding in summary.findings if finding.side == side}
    if "situation" not in causes or name in INLETS:
        # The length that is needed goes about inversely as U.
        ratio = nominal.si.u / summary.figures.u[0]
        length, _ = try_length(setup, guess * (ratio if np.isfinite(ratio) else 1.0), _TOLERANCE)
        found = summary.figures.at(0)
        developed = name in METHODS and not METHODS[name].knows_the_entry and _entry_rules(nominal, side)
        walls = finite(found.tube.hottest_wall), finite(found.tube.coldest_wall)
        yield Alternative(name, side, finite(found.duty), length, "range" not in causes, developed, *walls)


def methods(setup: Setup, nominal: Rating, guess: float) -> Iterator[Alternative]:
    """Each method on each side in turn, but for those never measured in this situation."""
    for side, stream in setup.problem.streams.items():
        given = setup.case.streams[side]
        for name, method in METHODS.items():
            offered = (side == "tube" or method.in_shell) and (method.takes_transition or not given.transition)
            offered &= name == "auto" or not (side == "tube" and setup.problem.hardware.tape)
            offered &= name == "auto" or (
                method.for_a_coil == bool(setup.case.geometry.coil) and not stream.fluid.rheology
            )
            if offered and stream.coefficient is None and given.form.keeps_its_phase:
                yield from _alternative(setup, setup.problem.with_stream(side, method=name), name, side, nominal, guess)


def inlets(setup: Setup, nominal: Rating, guess: float) -> Iterator[Alternative]:
    matters = (
        setup.problem.tube.coefficient is None and setup.case.tube.form.keeps_its_phase and not setup.case.geometry.tape
    )
    for name in INLETS if matters else ():
        problem = replace(setup.problem, hardware=replace(setup.problem.hardware, inlet=name))
        yield from _alternative(setup, problem, name, "tube", nominal, guess)
