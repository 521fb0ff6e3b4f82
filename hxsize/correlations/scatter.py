"""How far a method's h may be out: the standard deviation of ln h, continuous in every input."""

import numpy as np

from hxsize.arrays import Array, Number, clip
from hxsize.correlations import sources
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.joins import Fade, Join, line

# Laminar, transition, turbulent. The first two values are 1.25 times Ghajar and Tam's mean deviation;
# all the others are assumed.
MEASURED_TUBE = (0.07, 0.10, 0.08)
OTHER_TUBE = (0.15, 0.20, 0.08)
SHELL = (0.25, 0.25, 0.12)
ONSET = 0.12  # of ln Re, at which transition sets in; assumed
_BLEND = 0.1  # one value gives way to the next over this share of a limit


def _outside(source: sources.Source, c: Conditions) -> Array:
    """0 inside a source's ranges, and 1 from a tenth beyond any of them."""
    excess: Number = 1.0
    for variable, (low, high) in source.ranges.items():
        values = getattr(c, variable)
        excess = np.maximum(excess, np.maximum(values / high, low / np.maximum(values, 1e-30)))
    return clip((excess - 1.0) / _BLEND, 0.0, 1.0)


def scatter(chosen: Join, c: Conditions) -> Array:
    laminar, transition, turbulent = (np.asarray(value) for value in (OTHER_TUBE if c.shape == "tube" else SHELL))
    if isinstance(chosen, Fade) and c.heated and c.horizontal and not c.gas:
        fit = sources.GHAJAR_TAM_TRANSITION[c.inlet.name]
        unmeasured = np.maximum(_outside(sources.GHAJAR_TAM_LAMINAR, c), c.inlet.after_bend)
        laminar = MEASURED_TUBE[0] + unmeasured * (laminar - MEASURED_TUBE[0])
        unmeasured = np.maximum(_outside(fit, c), c.inlet.assumed)
        transition = MEASURED_TUBE[1] + unmeasured * (transition - MEASURED_TUBE[1])
    lower, upper = chosen.limits(c)
    below = line(c.re, (1.0 - _BLEND) * lower, lower, laminar, transition)
    # A wide blend here, or a falling deviation would make a sampled h fall as Re rises.
    return line(c.re, upper, (1.0 + 3 * _BLEND) * upper, below, turbulent)
