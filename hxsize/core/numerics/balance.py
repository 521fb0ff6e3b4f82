"""The heat balance of a chain of segments whose conductances and capacity rates are frozen."""

import numpy as np

from hxsize.arrays import Array, Number

_SLIGHT = 1e-6  # K


def inverse_rate(rise: Array, heat: Array, local_rate: Array) -> Array:
    """Returns the kelvins for each watt across a segment. Over a very slight rise, the local rate takes over."""
    inverse: Array = (np.abs(rise) + _SLIGHT) / (np.abs(heat) + _SLIGHT * local_rate)
    return inverse


def mean_decay(exponent: Array) -> Array:
    """Returns (1 - exp(-|z|))/|z|: the log mean of two differences over the greater, if their log ratio is z."""
    fall = -1e-300 - np.abs(exponent)
    return np.expm1(fall) / fall


def log_mean(first: Array, second: Array) -> Array:
    """Returns the log mean of two temperature differences of one sign, also where they are equal."""
    greater, lesser = np.maximum(first, second), np.minimum(first, second)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(lesser > 0.0, greater * mean_decay(np.log1p((greater - lesser) / lesser)), 0.0)


def exchange(
    conductance: Array, tube: Array, other: Number, counterflow: bool, tube_in_series: bool
) -> tuple[Array, Array]:
    """Returns each segment's heat for one kelvin between the inlets, and the log ratio of each section's two ends.

    Arrays run over (points, sections, segments); `tube` and `other` are inverse capacity rates. Each segment
    obeys q = UA LMTD, so the difference between the streams is an exponential of a running sum.
    """
    fall = conductance * (tube - other if counterflow else tube + other)
    fallen = fall.cumsum(axis=2)
    log_greater = np.maximum(fall, 0.0) - fallen
    # Scaled by the greatest difference, so that nothing overflows at high NTU.
    peak = log_greater.max(axis=2, keepdims=True)
    heat = conductance * np.exp(log_greater - peak) * mean_decay(fall)
    between_inlets = np.exp(-peak)
    if counterflow:
        between_inlets = between_inlets + (heat * other).sum(axis=2, keepdims=True)
    heat = heat / between_inlets
    if heat.shape[1] > 1:
        left = 1.0 - (heat * (tube if tube_in_series else other)).sum(axis=2, keepdims=True)
        heat[:, 1:] *= np.maximum(left, 0.0).cumprod(axis=1)[:, :-1]
    return heat, -fallen[:, :, -1]


def log_transfer_units(duty: Array, most: Array, rate_ratio: Number = 0.0) -> Array:
    """Returns a measure of the duty that grows about as ln(length) does, however near the duty is to the most.

    It is the logarithm of the NTU in counterflow, between streams whose capacity rates have this ratio.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        effectiveness, unlike = np.clip(duty / most, 1e-300, 1.0 - 1e-13), np.maximum(1.0 - rate_ratio, 0.01)
        units = np.log1p(unlike * effectiveness / (1.0 - effectiveness)) / unlike
        return np.log(np.where(np.isinf(most), np.maximum(duty, 1e-300), units))


def share_of(heat: Array, most: Array) -> Array:
    """Returns a heat as a share of the most, or zero for a stream whose state holds no heat."""
    return np.asarray(heat / np.where(most > 0.0, most, np.inf))
