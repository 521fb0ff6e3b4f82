"""Longitudinal fins."""

import numpy as np

from hxsize.arrays import Array, Number


def fin_efficiency(coefficient: Number, conductivity: Number, height: Number, thickness: Number) -> Array:
    """The efficiency of a straight fin whose tip is ignored. Inputs are SI.

        eta = tanh(m H)/(m H),    m = sqrt(2 h/(k t))

    Source: the exact solution of conduction along the fin. In the example m H = 1.

    >>> print(f"{fin_efficiency(250, 50, 0.01, 0.001):.4f}")
    0.7616
    """
    reach = height * np.sqrt(2.0 * coefficient / (conductivity * thickness))
    return np.tanh(reach) / reach
