"""Two laminar streams of constant properties, joined through the wall: the conjugate Graetz problem."""

import numpy as np

from tests.tools.first_principles.rings import Rings


def double_pipe(radii, wall_conductivity, length, liquids, flows, counterflow, resistance=0.0, count=40):
    """The duty for each kelvin between the inlets. `radii` are the bore's, the tube's outside's and the shell's.

    Each ring obeys C dT/dx = K T, with C negative where it flows backward. The solution is a sum of modes, each
    anchored at the end from which it decays. A side with no liquid is a well-mixed stream, whose flow is its
    capacity rate and whose film is in `resistance`.
    """
    resistance += np.log(radii[1] / radii[0]) / (2 * np.pi * wall_conductivity)
    rates, links = [], []
    for span, liquid, flow in zip([(0.0, radii[0]), radii[1:]], liquids, flows, strict=True):
        rings = Rings(*span, count)
        between, beside = rings.conductances(liquid.conductivity) if liquid else ([], np.inf)
        rates.append(rings.flow(np.ones(count))[0] * flow * liquid.specific_heat if liquid else np.array([flow]))
        links.append(between)
        resistance += 1.0 / beside
    # Exactly equal rates have a mode that is linear in x, and no exponential.
    rate = np.r_[rates[0], rates[1] * (-(1.0 + 1e-4) if counterflow else 1.0)]
    link, in_tube = np.r_[links[0], 1.0 / resistance, links[1]], np.arange(len(rate)) < len(rates[0])
    # In the heat flows between rings, the uniform mode drops out and the matrix is symmetric.
    difference = np.sqrt(link)[:, None] * np.diff(np.eye(len(rate)), axis=0)
    decay, heat_flows = np.linalg.eigh(difference / rate @ difference.T)
    modes = np.column_stack([np.ones(len(rate)), (difference / rate).T @ heat_flows])
    modes, decay = modes / np.abs(modes).max(axis=0), np.r_[0.0, decay]
    start, end = (modes * np.exp(-decay * (x - length * (decay < 0))) for x in (0.0, length))
    weights = np.linalg.solve(np.where(rate[:, None] > 0, start, end), 1.0 * ~in_tube)
    return rate[in_tube] @ (end @ weights)[in_tube]
