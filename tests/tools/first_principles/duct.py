"""A tube or an annulus whose viscosity varies, against a fixed temperature behind a resistance."""

import numpy as np
from scipy.linalg import solve_banded

from tests.tools.first_principles.rings import extrapolated


def duct(rings, liquid, flow, inlet, length, outside, resistance, steps=150):
    """The duty and the friction's pressure drop, by marching. `resistance` is for a metre."""
    between, beside = rings.conductances(liquid.conductivity)
    wall, rate = 1.0 / (1.0 / beside + resistance), flow * liquid.specific_heat

    def march(count):
        temperature, drop = np.full(len(rings.centres), inlet), 0.0
        before, _ = rings.flow(liquid.viscosity(temperature))
        for step in np.diff(length * np.linspace(0.0, 1.0, count + 1) ** 3):
            shares, gradient = rings.flow(liquid.viscosity(temperature))
            # As the velocity's profile changes, flow crosses the faces and carries their temperature.
            outward = rate * (before - shares).cumsum()[:-1]
            above, below = outward / 2 - step * between, -outward / 2 - step * between
            diagonal, known = rate * before - np.r_[above, 0.0] - np.r_[0.0, below], rate * before * temperature
            diagonal[rings.heated] += step * wall
            known[rings.heated] += step * wall * outside
            temperature = solve_banded((1, 1), [np.r_[0.0, above], diagonal, np.r_[below, 0.0]], known)
            before, drop = shares, drop + step * gradient * flow / liquid.density
        return rate * abs(before @ temperature - inlet), drop

    return extrapolated(march, steps)
