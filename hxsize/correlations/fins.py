"""Longitudinal fins."""

import numpy as np

from hxsize.arrays import Array, Number


def fin_efficiency(coefficient: Number, conductivity: Number, height: Number, thickness: Number) -> Array:
    """tanh(mH)/(mH) for a straight fin whose tip is ignored. Inputs are SI."""
    reach = height * np.sqrt(2.0 * coefficient / (conductivity * thickness))
    return np.tanh(reach) / reach
