"""The heat balance of a chain of segments whose conductances and capacity rates are frozen."""

import numpy as np

from hxsize.arrays import CONST, Array, Number, greatest

_SLIGHT = CONST[1e-6]  # K


def inverse_rate(rise: Array, heat: Array, local_rate: Array) -> Array:
    """Kelvins for each watt: the secant across a segment, which gives way to the local rate over a slight rise."""
    inverse: Array = (np.abs(rise) + _SLIGHT) / (np.abs(heat) + _SLIGHT * local_rate)
    return inverse


def mean_decay(exponent: Array) -> Array:
    """(1 - exp(-|z|))/|z|: the log mean of two differences, over the greater, when their log ratio is z."""
    fall = CONST[-1e-300] - np.abs(exponent)
    return np.expm1(fall) / fall


def log_mean(first: Array, second: Array) -> Array:
    """The log mean of two temperature differences of one sign, also where they are equal."""
    greater, lesser = np.maximum(first, second), np.minimum(first, second)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(lesser > 0.0, greater * mean_decay(np.log1p((greater - lesser) / lesser)), 0.0)


def exchange(
    conductance: Array, tube: Array, other: Number, counterflow: bool, tube_in_series: bool
) -> tuple[Array, Array]:
    """The heat in each segment for one kelvin between the inlets, and each section's log ratio of its ends.

    Arrays run over (points, sections, segments); `tube` and `other` are inverse capacity rates. Each segment
    obeys q = UA LMTD, so the difference between the streams is an exponential of a running sum.
    """
    fall = conductance * (tube - other if counterflow else tube + other)
    fallen = np.add.accumulate(fall, 2)
    log_greater = np.maximum(fall, CONST[0.0]) - fallen
    # Scaled by the greatest difference, so that nothing overflows at high NTU.
    peak = greatest(log_greater.reshape(-1, fall.shape[2])).reshape(len(fall), -1, 1)
    heat = conductance * np.exp(log_greater - peak) * mean_decay(fall)
    between_inlets = np.exp(-peak)
    if counterflow:
        between_inlets = between_inlets + np.add.reduce(heat * other, 2, keepdims=True)
    heat = heat / between_inlets
    if heat.shape[1] > 1:
        left = 1.0 - (heat * (tube if tube_in_series else other)).sum(axis=2, keepdims=True)
        heat[:, 1:] *= np.maximum(left, 0.0).cumprod(axis=1)[:, :-1]
    return heat, -fallen[:, :, -1]


def share_of(heat: Array, most: Array) -> Array:
    """Zero for a stream that has no state to hold."""
    return np.asarray(heat / np.where(most > 0.0, most, np.inf))
