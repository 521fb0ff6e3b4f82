"""How far a return bend mixes a stream. The law is a fit to computed flows in a round tube."""

import numpy as np

from hxsize.arrays import Array, Number


def unmixed_share(re: Number) -> Array:
    """Returns the share of its age that a thermal layer keeps in a bend. In creeping flow it keeps all of it."""
    return 1.0 / (1.0 + np.square(re / 7.0))


def ages(lengths: Array, re: Array) -> Array:
    """Returns the age of the thermal layer at the start of each leg, given each leg's length and the Re at its end.

    The age is the length of straight pipe that would have grown such a layer. The last axis runs along the flow.

        next age = (age + length)/(1 + (Re/7)^2)

    >>> ages(np.array([3.0, 3.0, 3.0]), np.array([7.0, 7.0, 7.0])).tolist()
    [0.0, 1.5, 2.25]
    """
    kept = unmixed_share(re)
    age, reach = np.zeros_like(kept), 1
    age[..., 1:], kept[..., 1:] = (kept * lengths)[..., :-1], kept[..., :-1].copy()
    while reach < age.shape[-1] - 1:  # each pass doubles the number of earlier legs that are counted
        age[..., reach:] += kept[..., reach:] * age[..., :-reach]
        kept[..., reach:] = kept[..., reach:] * kept[..., :-reach]
        reach *= 2
    return age
